"""Is the gain real?"""

from functools import partial

from windplanner.drawing.numbers import shown
from windplanner.energy.wakes import ERROR_MEANING
from windplanner.gui.details.page import Page
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.plain import button, hint_label, plain_label
from windplanner.gui.widgets.table_view import TableView
from windplanner.gui.work.derived import Derived
from windplanner.gui.work.figures import Figures
from windplanner.jobs.gain_check import TURN_DEG, Check, check_gain, verdict
from windplanner.jobs.tables import check_table


class GainPage(Page):
    def __init__(self, document: Document, figures: Figures) -> None:
        super().__init__(document, figures)
        self.table, self.verdict = TableView(), plain_label(role="heading", wraps=True)
        method = hint_label(
            "The start and the result are scored again on wind directions that the search never saw: with each wake "
            f"model, and with the rose turned by {TURN_DEG}° either way. Quote a gain only "
            "if it holds in all."
        )
        self.table.setToolTip(f"<p>{ERROR_MEANING}")
        self.row.addWidget(self.table, 1)
        self.add_side_column(380, self.verdict, method, button("Copy table", self.table.copy)).insertStretch(2)
        self._checks = Derived[list[Check]](self, "Checking the gain")
        self._checks.changed.connect(self.catch_up)

    def refresh(self) -> None:
        project = self.document.project
        if (run := project.scenario.run) is None:
            self._checks.drop()
        elif self.figures.is_current:
            self._checks.want((project.energy_inputs, run.start), partial(check_gain, project, run.start))
        checks = self._checks.current if self.figures.is_current else None
        self.table.show_table(check_table(checks or []), [0])
        waiting = "This scenario is not the result of a search. Press Run." if run is None else "Checking…"
        self.verdict.setText(
            verdict(checks, run.settings.aim, shown) if checks and run else self._checks.problem or waiting
        )
