"""Fields for the next corner of a drawing. A digit typed on the map starts in them."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from windplanner.gui.widgets.fields import NumberField, coordinate_field, show_in
from windplanner.gui.widgets.plain import row_in
from windplanner.model.record import Point

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_STARTS_OF_NUMBERS = set("-0123456789")


class CornerFields(QWidget):
    entered = Signal(object)

    def __init__(self, canvas: QWidget, *before: QWidget) -> None:
        super().__init__()
        self._canvas = canvas
        self.east, self.north = coordinate_field("E"), coordinate_field("N")
        row_in(self, *before, self.east, self.north).setSpacing(3)
        for field in (self.east, self.north):
            field.setMinimumWidth(field.fontMetrics().horizontalAdvance("N 5555555.55") + 10)
            field.setToolTip("Type the next corner in metres: east, Enter, north, Enter.")
        for watched in (canvas, self.east, self.north):
            watched.installEventFilter(self)

    def show_corner(self, corner_m: Point) -> None:
        for field, value_m in zip((self.east, self.north), corner_m, strict=True):
            show_in(field, value_m)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent) or not self.isVisible():
            return False
        if not isinstance(watched, NumberField):
            if event.text() not in _STARTS_OF_NUMBERS:
                return False
            _start_in(self.east)
            self.east.keyPressEvent(event)
        elif event.key() in _ENTER:
            self._enter(watched)
        elif event.key() == Qt.Key.Key_Escape:
            show_in(watched, watched.value())
            self._canvas.setFocus()
        else:
            return False
        return True

    def _enter(self, field: NumberField) -> None:
        if not field.hasAcceptableInput():
            field.fixup(field.text())
        elif field is self.east:
            _start_in(self.north)
        else:
            self._canvas.setFocus()
            self.entered.emit((self.east.value(), self.north.value()))


def _start_in(field: NumberField) -> None:
    field.setFocus()
    field.selectAll()
