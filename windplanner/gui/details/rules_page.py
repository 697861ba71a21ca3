"""The list of broken rules."""

from PySide6.QtWidgets import QListWidget, QSizePolicy

from windplanner.drawing.numbers import localised
from windplanner.gui.details.page import Page
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.plain import button, hint_label
from windplanner.gui.work.figures import Figures
from windplanner.gui.work.placing import Placer
from windplanner.limits.limit import Violation

_MOST_LISTED = 2000


class RulesPage(Page):
    def __init__(self, document: Document, figures: Figures, placer: Placer) -> None:
        super().__init__(document, figures)
        self.list, self.hint = QListWidget(), hint_label()
        self.list.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.list.setUniformItemSizes(True)
        self.repair_button = button("Repair the layout", placer.repair, "Move the turbines as little as it takes.")
        self.row.addWidget(self.list, 1)
        self.add_side_column(180, self.repair_button, self.hint).addStretch()
        self._listed: list[Violation] = []
        self.list.clicked.connect(self._go_to_place)
        self.list.activated.connect(self._go_to_place)

    def refresh(self) -> None:
        if (violations := self.figures.violations[:_MOST_LISTED]) != self._listed:
            self._listed = violations
            self.list.clear()
            self.list.addItems([localised(violation.message) for violation in violations])
        self.repair_button.setEnabled(bool(violations))
        verdict = "The layout breaks no rule." if self.figures.is_current else "Checking…"
        verdict = "Not every rule could be checked." if self.figures.problem else verdict
        self.hint.setText("Click a broken rule to go to its place." if violations else verdict)

    def _go_to_place(self) -> None:
        if 0 <= self.list.currentRow() < len(self._listed):
            self.document.select(frozenset(self._listed[self.list.currentRow()].ids))
            self.document.looked_up.emit()
