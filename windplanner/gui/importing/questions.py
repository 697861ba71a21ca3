"""The fields for what a file leaves open."""

from contextlib import suppress
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QFormLayout, QLabel, QLineEdit, QWidget

from windplanner.drawing.numbers import read_number
from windplanner.formats.reading import Question
from windplanner.formats.topics import TOPICS, Topic
from windplanner.gui.widgets.fields import Choice
from windplanner.gui.widgets.plain import plain_label, plain_tip
from windplanner.model.errors import InputError

_PLACEHOLDERS = {"file_crs": "As the project's, or such as EPSG:25832", "wind_point": "Latitude, longitude"}
_ZERO_MEANS = {"wind_height": "Hub height", "setback": "None"}
_ABOVE_SUBJECTS = {"type": "The turbine types that it names, and ours for each:", "kind": "What each thing in it is:"}
_UNNAMED = (("type", "turbines"), ("type", "neighbours"))
_OPTION_TITLES = {"ignore": "Leave out", "boundary": "Boundary", "exclusion": "No-build zone", "turbine": "Turbine"}
_WIDEST_SUBJECT_PX = 190

Key = str | tuple[str, str]
"""A topic, or a topic and one of its subjects."""


class QuestionForm(QWidget):
    """A field stays while the reading stops short of it, so that typing is never cut short by a new reading."""

    answered = Signal()
    typed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.fields: dict[Key, Choice | QLineEdit] = {}
        self.own_topics: dict[str, Topic] = {}
        """Those that this kind of import words in its own way."""
        self._answers: dict[Key, str] = {}
        self._headings: dict[str, QLabel] = {}

    @property
    def given(self) -> dict[str, list[str]]:
        """As a `Reading` takes them."""
        given: dict[str, list[str]] = {}
        for key, answer in self._answers.items():
            given.setdefault(_topic_of(key), []).append(answer if isinstance(key, str) else f"{key[1]}={answer}")
        return given

    def clear(self) -> None:
        self._remove(list(self.fields))

    def drop_changed(self, questions: list[Question]) -> bool:
        """Whether an answer went too: a height chosen among a mast's must not become that of another column."""
        asked = ((_key_of(each), bool(each.options)) for each in questions)
        changed = [
            key for key, is_choice in asked if key in self.fields and isinstance(self.fields[key], Choice) != is_choice
        ]
        had_answer = any(key in self._answers for key in changed)
        self._remove(changed)
        return had_answer

    def show_questions(self, questions: list[Question], are_all: bool) -> None:
        """`are_all` if the reading came to its end."""
        by_key = {_key_of(each): each for each in questions}
        if are_all:
            in_use = {*self._answers, *(key for key, field in self.fields.items() if field.hasFocus())}
            self._remove(
                [key for key in self.fields.keys() - by_key.keys() if isinstance(key, tuple) or key not in in_use]
            )
        for key, question in by_key.items():
            field = self.fields.get(key) or self._add(key, question)
            with QSignalBlocker(field):
                if isinstance(field, Choice):
                    titles = _OPTION_TITLES if question.subject else {}
                    field.offer({option: titles.get(option, option) for option in question.options})
                    field.setCurrentIndex(field.findData(question.answer))
                elif key not in self._answers:
                    is_none = question.answer == "0" and question.topic in _ZERO_MEANS
                    if not (field.hasFocus() and field.isModified()):
                        field.setText("" if is_none else question.answer or "")
        unanswered = [key for key, question in by_key.items() if question.answer is None]
        if unanswered and not any(each.hasFocus() for each in self.fields.values()):
            self.fields[unanswered[0]].setFocus()

    def _remove(self, keys: list[Key]) -> None:
        for key in keys:
            self._answers.pop(key, None)
            self.form.removeRow(self.fields.pop(key))
        for topic in set(self._headings) - {_topic_of(key) for key in self.fields if key not in _UNNAMED}:
            self.form.removeRow(self._headings.pop(topic))

    def _add(self, key: Key, question: Question) -> Choice | QLineEdit:
        topic, field = (TOPICS | self.own_topics)[question.topic], Choice({}) if question.options else QLineEdit()
        field.setMinimumHeight(26)
        if isinstance(field, Choice):
            field.setPlaceholderText("Choose…")
            field.activated.connect(partial(self._on_choice, key))
        else:
            if question.topic not in self.own_topics:
                field.setPlaceholderText((_PLACEHOLDERS | _ZERO_MEANS).get(question.topic, ""))
            field.textEdited.connect(partial(self._on_text, key))
        if question.subject and key not in _UNNAMED:
            self.form.insertRow(self._row_for_subject(question.topic), self._subject_label(question.subject), field)
        else:
            label = plain_label(f"{topic.title} ({topic.unit})" if topic.unit else topic.title)
            first_heading = min((self._row_of(each) for each in self._headings.values()), default=-1)
            self.form.insertRow(first_heading, label, field)
        self.fields[key] = field
        return field

    def _row_for_subject(self, topic: str) -> int:
        """After the topic's other subjects, under one heading."""
        if topic not in self._headings:
            self._headings[topic] = plain_label(_ABOVE_SUBJECTS.get(topic, f"{TOPICS[topic].title}:"), "hint")
            self._headings[topic].setContentsMargins(0, 8, 0, 0)
            self.form.addRow(self._headings[topic])
        others = sum(isinstance(key, tuple) and key[0] == topic and key not in _UNNAMED for key in self.fields)
        return self._row_of(self._headings[topic]) + others + 1

    def _row_of(self, widget: QWidget) -> int:
        row: int = self.form.getWidgetPosition(widget)[0]  # type: ignore[index]
        return row

    def _subject_label(self, subject: str) -> QLabel:
        words = " ".join(subject.split())
        label = plain_label(self.fontMetrics().elidedText(words, Qt.TextElideMode.ElideMiddle, _WIDEST_SUBJECT_PX))
        label.setToolTip(plain_tip(subject) if label.text() != words else "")
        return label

    def _on_choice(self, key: Key, _: int) -> None:
        field = self.fields[key]
        assert isinstance(field, Choice)
        self._answers[key] = field.currentData()
        self.answered.emit()

    def _on_text(self, key: Key, text: str) -> None:
        self._answers.pop(key, None)
        if text.strip():
            self._answers[key] = f"EPSG:{text}" if key == "file_crs" and text.isdigit() else text.strip()
            with suppress(InputError):
                if TOPICS[_topic_of(key)].unit:
                    self._answers[key] = f"{read_number(text):.12g}"
        self.typed.emit()


def _key_of(question: Question) -> Key:
    return (question.topic, question.subject) if question.subject else question.topic


def _topic_of(key: Key) -> str:
    return key if isinstance(key, str) else key[0]
