"""Labels, buttons and containers."""

import html
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QScrollArea, QWidget


def plain_label(text: str = "", role: str = "", wraps: bool = False) -> QLabel:
    """Users' text can never turn into markup."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setProperty("role", role)
    label.setWordWrap(wraps)
    label.setIndent(0)
    return label


def plain_tip(text: str) -> str:
    """A tool tip would take users' text for markup."""
    return f"<p>{html.escape(text)}</p>"


def hint_label(text: str = "") -> QLabel:
    return plain_label(text, "hint", wraps=True)


def row_in(parent: QWidget, *widgets: QWidget, margin_px: int = 0) -> QHBoxLayout:
    row = QHBoxLayout(parent)
    row.setContentsMargins(*[margin_px] * 4)
    for widget in widgets:
        row.addWidget(widget)
    return row


def side_by_side(*widgets: QWidget) -> QWidget:
    row_in(holder := QWidget(), *widgets)
    return holder


def button(title: str, act: Callable[[], object], tip: str = "") -> QPushButton:
    result = QPushButton(title, autoDefault=False)
    result.setToolTip(tip)
    result.clicked.connect(lambda: act())
    return result


def framed(role: str) -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    return frame


def scrolling(widget: QWidget) -> QScrollArea:
    scroller = QScrollArea(widgetResizable=True)
    scroller.setFrameShape(QFrame.Shape.NoFrame)
    scroller.setWidget(widget)
    return scroller


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet looks at."""
    widget.setProperty(name, value)
    widget.style().unpolish(widget)
    widget.style().polish(widget)
