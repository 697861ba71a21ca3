"""A tab or a page that is built only once it is wanted, so that the window opens sooner."""

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import Generic, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

Content = TypeVar("Content", bound=QWidget)


class LateScroller(QScrollArea, Generic[Content]):
    built = Signal()

    def __init__(self, build: Callable[[], Content]) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._build = build

    @cached_property
    def content(self) -> Content:
        self.setWidget(content := self._build())
        put_in_tab_order(content, after=self)
        self.built.emit()
        return content

    def showEvent(self, event: QShowEvent) -> None:
        self.content.show()


def put_in_tab_order(newcomer: QWidget, after: QWidget) -> None:
    """Qt would let the Tab key reach its fields only after all the rest of the window."""
    stops, widget = [after], newcomer.nextInFocusChain()
    while widget is not None and widget is not newcomer:
        if newcomer.isAncestorOf(widget) and widget.focusPolicy() != Qt.FocusPolicy.NoFocus and not widget.focusProxy():
            stops.append(widget)
        widget = widget.nextInFocusChain()
    for first, second in pairwise(stops):
        QWidget.setTabOrder(first, second)
