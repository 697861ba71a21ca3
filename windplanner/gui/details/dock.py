"""The dock under the map, which folds down to its tabs."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QStackedWidget, QTabBar, QToolButton, QWidget

from windplanner.gui.details.page import Page
from windplanner.gui.state.document import Document
from windplanner.gui.widgets import theme
from windplanner.gui.widgets.actions import make_action
from windplanner.gui.widgets.late_scroller import LateScroller
from windplanner.gui.widgets.plain import framed, restyle, row_in
from windplanner.gui.widgets.preferences import recalled, remember
from windplanner.gui.work.figures import Figures
from windplanner.model.project import Project

_UNLIMITED_PX = 2**24 - 1


class DetailsDock(QDockWidget):
    def __init__(self, window: QMainWindow, document: Document, figures: Figures) -> None:
        super().__init__("Details", window)
        self._window, self._document, self._figures, self._stack = window, document, figures, QStackedWidget()
        self.titles: list[str] = []
        self._pages: list[tuple[Callable[[Project], bool], LateScroller[Page]]] = []
        self.tabs = QTabBar(drawBase=False, expanding=False, elideMode=Qt.TextElideMode.ElideRight)
        self.tabs.setProperty("role", "details")
        self.fold_action = make_action(
            self, "Unfold the details", lambda: self.set_folded(not self.is_folded), keys="Ctrl+D"
        )
        fold_button, bar, holder = QToolButton(), framed("panel"), QWidget()
        fold_button.setDefaultAction(self.fold_action)
        row_in(bar, self.tabs, fold_button).insertStretch(1)
        row_in(holder, self._stack)
        self.setTitleBarWidget(bar)
        self.setWidget(holder)
        self.is_folded = True
        self._height_px = recalled("details_height", 9 * (self.fontMetrics().height() + 7) + 52)
        self.tabs.currentChanged.connect(self._stack.setCurrentIndex)
        self.tabs.tabBarClicked.connect(self._on_tab)
        self.set_folded(True)
        document.changed.connect(lambda: self.offer_pages(document.project))

    def add_page(self, title: str, kind: type[Page], *own_arguments: object) -> None:
        """It is built when it is first shown, from the document, the figures and its own arguments."""
        scroller = LateScroller[Page](partial(kind, self._document, self._figures, *own_arguments))
        self.titles.append(title)
        self._pages.append((kind.has_subject, scroller))
        self._stack.addWidget(scroller)
        self.tabs.setTabToolTip(self.tabs.addTab(title), title)

    def page(self, title: str) -> Page:
        return self._pages[self.titles.index(title)][1].content

    def open_page(self, title: str) -> None:
        self.show()
        self.tabs.setCurrentIndex(self.titles.index(title))
        self.set_folded(False)

    def offer_pages(self, project: Project) -> None:
        for index, (has_subject, _) in enumerate(self._pages):
            if (is_offered := has_subject(project)) != self.tabs.isTabVisible(index):
                if not is_offered and index == self.tabs.currentIndex():
                    self.tabs.setCurrentIndex(0)
                self.tabs.setTabVisible(index, is_offered)
                self.tabs.updateGeometry()  # Qt leaves the bar as wide as it was.

    def set_title(self, title: str, shown_title: str) -> None:
        if self.tabs.tabText(index := self.titles.index(title)) != shown_title:
            self.tabs.setTabText(index, shown_title)

    def set_folded(self, is_folded: bool) -> None:
        was_folded, self.is_folded = self.is_folded, is_folded
        if is_folded and not was_folded:
            self._height_px = self.height()
        self._stack.setVisible(not is_folded)
        self.widget().setMaximumHeight(0 if is_folded else _UNLIMITED_PX)
        restyle(self.tabs, "folded", is_folded)
        self.fold_action.setText("Unfold the details" if is_folded else "Fold the details")
        theme.set_icon(self.fold_action, "unfold" if is_folded else "fold")
        if was_folded and not is_folded:
            self.layout().activate()  # type: ignore[union-attr]
            self._window.resizeDocks(
                [self], [min(self._height_px, self._window.height() * 2 // 5)], Qt.Orientation.Vertical
            )

    def remember(self) -> None:
        remember("details_height", self._height_px if self.is_folded else self.height())
        remember("details_page", -1 if self.is_folded else self.tabs.currentIndex())

    def recall(self) -> None:
        if 0 <= (index := recalled("details_page", -1)) < len(self._pages) and self.tabs.isTabVisible(index):
            self.tabs.setCurrentIndex(index)
            self.set_folded(False)

    def _on_tab(self, index: int) -> None:
        if index >= 0:
            self.set_folded(index == self.tabs.currentIndex() and not self.is_folded)
