"""At 150 %, a screen of 1366 × 768 leaves a window about 910 × 445, and every button must stay in sight."""

from collections.abc import Sequence

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QBoxLayout, QDialog, QHBoxLayout, QLayout, QVBoxLayout, QWidget

from windplanner.gui.widgets.plain import scrolling

_FRAME = QSize(16, 40)
"""Room for a window's border and title."""
_LEAST_ROOMY_HEIGHT_PX = 620


def room_for(window: QWidget) -> QSize:
    return window.screen().availableSize() - _FRAME


def with_footer(body: QWidget, footer: QWidget) -> QWidget:
    """The body scrolls if it must, and the footer stays in sight."""
    column = QVBoxLayout(holder := QWidget())
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    column.addWidget(scrolling(body), 1)
    column.addWidget(footer)
    return holder


def lay_out_dialog(dialog: QDialog, body: QLayout, footer: QLayout | QWidget, wanted: QSize | None = None) -> None:
    """On a small screen the body scrolls, and the footer with its buttons does not."""
    page, holder, room = QVBoxLayout(dialog), QWidget(), room_for(dialog)
    is_small = room.height() < _LEAST_ROOMY_HEIGHT_PX
    page.setContentsMargins(*((10, 8, 10, 8) if is_small else (16, 16, 16, 12)))
    body.setContentsMargins(0, 0, 0, 0)
    holder.setLayout(body)
    page.addWidget(scrolling(holder) if is_small else holder, 1)
    if isinstance(footer, QLayout):
        page.addLayout(footer)
    else:
        page.addWidget(footer)
    if wanted is not None or is_small:
        dialog.resize((wanted or holder.sizeHint() + QSize(50, 70)).boundedTo(room))


class FoldingRow(QBoxLayout):
    """Two groups of widgets, each with its stretch: side by side, or else one above the other."""

    def __init__(self, parent: QWidget, *groups: Sequence[tuple[QWidget, int]]) -> None:
        super().__init__(QBoxLayout.Direction.LeftToRight, parent)
        self.setContentsMargins(0, 0, 0, 0)
        for group in groups:
            self.addLayout(row := QHBoxLayout(), max(stretch for _, stretch in group))
            for widget, stretch in group:
                row.addWidget(widget, stretch)

    def set_folded(self, is_folded: bool) -> None:
        self.setDirection(QBoxLayout.Direction.TopToBottom if is_folded else QBoxLayout.Direction.LeftToRight)
        self.setSpacing(2 if is_folded else 6)
