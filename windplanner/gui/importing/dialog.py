"""The import's dialog. It reads the file off the window's thread, and again after each answer."""

from pathlib import Path
from textwrap import wrap

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from windplanner.drawing.numbers import localised
from windplanner.formats.reading import Question, Reading
from windplanner.formats.topics import TOPICS
from windplanner.gui.importing.columns import ColumnList
from windplanner.gui.importing.questions import QuestionForm
from windplanner.gui.importing.sketch import Sketch
from windplanner.gui.widgets.fields import Choice, show_in
from windplanner.gui.widgets.plain import hint_label, plain_label
from windplanner.gui.widgets.progress_line import ProgressLine
from windplanner.gui.widgets.small_screens import lay_out_dialog
from windplanner.gui.work.background import Background
from windplanner.jobs.importing.arrival import boundaries
from windplanner.jobs.importing.role import Role
from windplanner.jobs.preview import Preview, preview_import
from windplanner.model.errors import Checkpoint, sentence
from windplanner.model.project import Project

_ROLES: dict[str, str] = {
    "site": "Site boundary",
    "zones": "No-build zones, or features to keep clear of",
    "reach": "Something to stay near, such as a grid connection",
    "reference": "Shapes for reference only",
    "layout": "Turbine layout",
    "neighbours": "Neighbouring farm",
    "dwellings": "Dwellings",
    "wind": "Wind",
    "long term": "Long-term reference",
    "turbulence": "Ambient turbulence",
    "turbine": "Turbine type, in place of this scenario's",
    "second turbine": "A further turbine type, for a mixed layout",
    "sound": "A turbine type's sound table",
    "mode": "A quieter mode's curves",
    "substations": "Substations",
    "cables": "Types of cable, with their prices",
    "access": "Existing roads or entry points",
    "depth": "Water depths",
    "foundations": "Prices of foundations by depth",
    "terrain": "Terrain: the heights of the ground",
    "picture": "Background picture",
    "project": "Whole project (windIO)",
}
_OWN_TOPICS = {"reach": {"setback": TOPICS["setback"]._replace(title="Greatest distance")}}
_TYPING_PAUSE_MS = 450
_FACT_LETTERS = 44
_IN_THE_COLUMNS = ("speed_column", "direction_column", "power_unit")


class ImportDialog(QDialog):
    _progressed = Signal(float)

    def __init__(
        self, parent: QWidget, background: Background, project: Project, path: Path, role: Role | None = None
    ) -> None:
        super().__init__(parent)
        assert project.wind is not None
        self._background, self._project, self._path = background, project, path
        self.preview: Preview | None = None
        self.setWindowTitle(f"Import {path.name}")
        self.role, self.questions, self.sketch = Choice(_ROLES), QuestionForm(), Sketch(project.wind)
        self.role.setPlaceholderText("Choose…")
        show_in(self.role, role)
        self.questions.form.addRow("Import as", self.role)
        self.columns, self.keeps_boundaries = ColumnList(), QCheckBox("Keep the present boundary beside it")
        self.keeps_boundaries.hide()
        self._fact_names, self.facts = plain_label(role="hint"), plain_label()
        self.facts.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.notes, self.problem = hint_label(), plain_label(wraps=True)
        self.progress, self.status = ProgressLine(), hint_label()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self.buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out()

        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._read)
        self.role.activated.connect(self._on_role)
        self.keeps_boundaries.toggled.connect(self._read)
        for fields in (self.questions, self.columns):
            fields.answered.connect(self._read)
            fields.typed.connect(self._on_typed)
        self._progressed.connect(self.progress.show_share)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(self._stop)
        self._on_role()

    def start_from(self, project: Project) -> None:
        """Work that lands while the dialog is open must not be overwritten by an import into what went before."""
        self._project = project
        self._read()

    def _lay_out(self) -> None:
        self._problem_box, details, scroller = QFrame(), QWidget(), QScrollArea(widgetResizable=True)
        self._problem_box.setProperty("role", "warning")
        self._problem_box.hide()
        QVBoxLayout(self._problem_box).addWidget(self.problem)
        column = QVBoxLayout(details)
        column.setContentsMargins(0, 0, 10, 0)
        column.setSpacing(12)
        facts = QHBoxLayout()
        facts.setSpacing(16)
        facts.addWidget(self._fact_names)
        facts.addWidget(self.facts, 1)
        column.addWidget(self.questions)
        column.addWidget(self._problem_box)
        column.addWidget(self.keeps_boundaries)
        column.addLayout(facts)
        column.addWidget(self.notes)
        column.addStretch()
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroller.setWidget(details)
        page, top, bottom = QVBoxLayout(), QHBoxLayout(), QHBoxLayout()
        top.addWidget(scroller, 1)
        top.addWidget(self.sketch, 1)
        bottom.addWidget(self.status, 1)
        bottom.addWidget(self.buttons)
        page.addLayout(top, 1)
        page.addWidget(self.columns)
        page.addWidget(self.progress)
        lay_out_dialog(self, page, bottom, QSize(960, 660))

    def _on_role(self) -> None:
        self.questions.clear()
        self.questions.own_topics = _OWN_TOPICS.get(self.role.currentData(), {})
        self.columns.forget()
        self._read()

    def _on_typed(self) -> None:
        self._stop()
        self.import_button.setEnabled(False)
        self._pause.start()

    def _stop(self) -> None:
        self._pause.stop()
        self._background.cancel()

    def _read(self) -> None:
        self._stop()
        self.preview = None
        self.import_button.setEnabled(False)
        self.status.setText(f"Reading {self._path.name}…")
        role: Role | None = self.role.currentData()
        project, given, keeps_boundaries = self._project, self.questions.given, self.keeps_boundaries.isChecked()
        if statements := self.columns.statements:
            given["column"] = statements

        def work(checkpoint: Checkpoint) -> Preview:
            shown = 0.0

            def report(share_done: float) -> None:
                nonlocal shown
                checkpoint()
                if abs(share_done - shown) >= 0.01:
                    self._progressed.emit(shown := share_done)

            reading = Reading(given, speaks_of_flags=False, report=report)
            return preview_import(project, self._path, role, reading, keeps_boundaries)

        self._background.submit(work, self._show, lambda problem: self._show(Preview(role, [], problem=problem)))

    def _show(self, preview: Preview) -> None:
        if self.questions.drop_changed(preview.questions):
            self._read()
            return
        self.preview, imported = preview, preview.imported
        show_in(self.role, preview.role)
        self._show_questions(preview)
        has_rival = preview.role == "site" and not preview.starts_project and boundaries(self._project)
        self.keeps_boundaries.setVisible(bool(has_rival and (imported or self.keeps_boundaries.isChecked())))
        self.sketch.show_import(imported)
        warning = sentence(preview.problem) if preview.problem else preview.caution
        self.problem.setText(warning)
        self._problem_box.setVisible(bool(warning))
        self._show_facts(preview)
        self.notes.setText("\n".join(f"• {localised(sentence(note))}" for note in (imported.notes if imported else [])))
        self.progress.show_share(0)
        arrival = f" It arrives as a new scenario, “{preview.new_scenario}”." if preview.new_scenario else ""
        self.status.setText(f"Nothing changes until you press Import.{arrival}" if imported else "")
        self.import_button.setEnabled(imported is not None)
        self.import_button.setDefault(True)

    def _show_facts(self, preview: Preview) -> None:
        """Wrapped here, since names and values are two labels that must keep in step."""
        names, values = [], []
        for name, text in preview.facts:
            lines = wrap(localised(" ".join(text.split())), _FACT_LETTERS, max_lines=4, placeholder=" …") or [""]
            names += [name] + [""] * (len(lines) - 1)
            values += lines
        self._fact_names.setText("\n".join(names))
        self.facts.setText("\n".join(values))

    def _show_questions(self, preview: Preview) -> None:
        def needs_field(question: Question) -> bool:
            is_in_columns = preview.table and question.topic in _IN_THE_COLUMNS and question.answer is not None
            return question.topic != "column" and (not is_in_columns or question.topic in self.questions.fields)

        self.questions.show_questions(list(filter(needs_field, preview.questions)), preview.imported is not None)
        if preview.table is not None:
            in_doubt = [heading for each in preview.questions if each.topic == "column" for heading in each.options]
            self.columns.show_table(preview.table, in_doubt)
        elif preview.imported is not None:  # After a problem the list stays, as a change in it may be the cause.
            self.columns.forget()
