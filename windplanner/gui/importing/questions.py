"""The fields for what a file leaves open."""

from contextlib import suppress
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from windplanner.drawing.numbers import read_number
from windplanner.formats.reading import Question
from windplanner.formats.topics import TOPICS
from windplanner.gui.fields import Choice
from windplanner.gui.widgets import plain_label
from windplanner.model.errors import InputError

_PLACEHOLDERS = {"file_crs": "As the project's, or such as EPSG:25832", "wind_point": "Latitude, longitude"}
_ZERO_MEANS = {"wind_height": "Hub height", "setback": "None"}


class QuestionForm(QWidget):
    """A field stays once it is shown, so that typing is never cut short by a new reading."""

    answered = Signal()
    typed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.fields: dict[str, Choice | QLineEdit] = {}
        self.answers: dict[str, str] = {}

    def clear(self) -> None:
        self.answers.clear()
        while self.fields:
            self.form.removeRow(self.fields.popitem()[1])

    def show_questions(self, questions: list[Question]) -> None:
        for question in questions:
            field = self.fields.get(question.topic) or self._add(question)
            with QSignalBlocker(field):
                if isinstance(field, Choice):
                    field.clear()
                    for option in question.options:
                        field.addItem(option, option)
                    field.setCurrentIndex(field.findData(question.answer))
                elif question.topic not in self.answers:
                    is_none = question.answer == "0" and question.topic in _ZERO_MEANS
                    if not (field.hasFocus() and field.isModified()):
                        field.setText("" if is_none else question.answer or "")
            if question.answer is None and not any(each.hasFocus() for each in self.fields.values()):
                field.setFocus()

    def _add(self, question: Question) -> Choice | QLineEdit:
        topic, field = TOPICS[question.topic], Choice({}) if question.options else QLineEdit()
        field.setMinimumHeight(26)
        if isinstance(field, Choice):
            field.setPlaceholderText("Choose…")
            field.activated.connect(partial(self._on_choice, question.topic))
        else:
            field.setPlaceholderText((_PLACEHOLDERS | _ZERO_MEANS).get(question.topic, ""))
            field.textEdited.connect(partial(self._on_text, question.topic))
        self.form.addRow(plain_label(f"{topic.title} ({topic.unit})" if topic.unit else topic.title), field)
        self.fields[question.topic] = field
        return field

    def _on_choice(self, topic: str, _: int) -> None:
        field = self.fields[topic]
        assert isinstance(field, Choice)
        self.answers[topic] = field.currentData()
        self.answered.emit()

    def _on_text(self, topic: str, text: str) -> None:
        self.answers.pop(topic, None)
        if text.strip():
            self.answers[topic] = f"EPSG:{text}" if topic == "file_crs" and text.isdigit() else text.strip()
            with suppress(InputError):
                if TOPICS[topic].unit:
                    self.answers[topic] = f"{read_number(text):.12g}"
        self.typed.emit()
