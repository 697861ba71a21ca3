"""The window's three docks, and where the user left them."""

from PySide6.QtCore import QByteArray, QObject, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from windplanner.gui.details.dock import DetailsDock
from windplanner.gui.widgets.actions import make_action
from windplanner.gui.widgets.preferences import recalled, remember

_Area = Qt.DockWidgetArea
_LEAST_ROOMY_WIDTH_PX = 1100


class Docks(QObject):
    def __init__(self, window: QMainWindow, inputs: QWidget, results: QWidget, details: DetailsDock) -> None:
        super().__init__(window)
        self._window, self.details = window, details
        self.inputs, self.results = QDockWidget("Inputs", window), QDockWidget("Results", window)
        for dock, content in ((self.inputs, inputs), (self.results, results)):
            dock.setWidget(content)
            dock.setAllowedAreas(_Area.LeftDockWidgetArea | _Area.RightDockWidgetArea)
        details.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        self._all = (self.inputs, self.results, details)
        for dock in self._all:
            dock.setObjectName(dock.windowTitle())
        self.move_action = make_action(
            self, "Let panels be moved", self._show_handles, tip="Give them a bar to drag by"
        )
        self.move_action.setCheckable(True)
        self.reset_action = make_action(self, "Reset the panels", self.reset)
        self.actions = [
            *(dock.toggleViewAction() for dock in self._all),
            details.fold_action,
            self.move_action,
            self.reset_action,
        ]
        self._no_handles = {dock: QWidget(dock) for dock in (self.inputs, self.results)}
        for dock in self._no_handles:
            dock.topLevelChanged.connect(self._show_handles)
        self.share_corner()
        window.setAnimated(False)
        self.reset()

    def reset(self) -> None:
        areas = (_Area.LeftDockWidgetArea, _Area.RightDockWidgetArea, _Area.BottomDockWidgetArea)
        for dock, area in zip(self._all, areas, strict=True):
            dock.setFloating(False)
            self._window.addDockWidget(area, dock)
            dock.show()
        self.details.set_folded(True)
        self._show_handles()
        em_px = self._window.fontMetrics().horizontalAdvance("m")
        self._window.resizeDocks(
            [self.inputs, self.results], [max(335, 27 * em_px), max(285, 23 * em_px)], Qt.Orientation.Horizontal
        )

    def remember(self) -> None:
        remember("docks", self._window.saveState())
        self.details.remember()

    def recall(self) -> None:
        self.details.recall()
        self._window.restoreState(recalled("docks", QByteArray()))
        self.share_corner()

    def share_corner(self) -> None:
        """In a narrow window the details need the whole width, for the titles of their tabs."""
        is_narrow = self._window.width() < _LEAST_ROOMY_WIDTH_PX
        self._window.setCorner(
            Qt.Corner.BottomRightCorner, _Area.BottomDockWidgetArea if is_narrow else _Area.RightDockWidgetArea
        )

    def _show_handles(self) -> None:
        """A title bar takes room that a laptop lacks, so it shows only where it is needed."""
        for dock, nothing in self._no_handles.items():
            dock.setTitleBarWidget(None if self.move_action.isChecked() or dock.isFloating() else nothing)  # type: ignore[arg-type]
