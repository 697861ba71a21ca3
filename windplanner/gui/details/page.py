"""The base of the pages of results."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from windplanner.gui.state.document import Document
from windplanner.gui.work.figures import Figures
from windplanner.model.project import Project


class Page(QWidget):
    """It works nothing out while it is hidden, and rests during a search."""

    rests_in_search = True

    def __init__(self, document: Document, figures: Figures) -> None:
        super().__init__()
        self.document, self.figures = document, figures
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(12, 6, 12, 8)
        self.row.setSpacing(12)
        for signal in (document.changed, document.refused, document.lock_changed, figures.changed):
            signal.connect(self.catch_up)

    def add_side_column(self, width_px: int, *widgets: QWidget) -> QVBoxLayout:
        side = QWidget()
        side.setFixedWidth(width_px * self.fontMetrics().height() // 14)
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        for widget in widgets:
            column.addWidget(widget)
        self.row.addWidget(side)
        return column

    @staticmethod
    def has_subject(project: Project) -> bool:
        """Otherwise it has no tab. Quick, as each edit asks."""
        return True

    def refresh(self) -> None:
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        self.catch_up()

    def catch_up(self) -> None:
        if self.isVisible():
            self.setEnabled(not (self.rests_in_search and self.document.shows_search))
            if self.isEnabled():
                self.refresh()
