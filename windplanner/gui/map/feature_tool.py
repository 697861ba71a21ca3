"""Draws a line or points that turbines keep clear of, with the setback on show."""

from functools import cached_property
from typing import Literal

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QPainter, QPen, QResizeEvent
from PySide6.QtWidgets import QWidget

from windplanner.drawing.colours import washed
from windplanner.drawing.layers.shapes import edge_colour
from windplanner.gui.map.desk import Desk
from windplanner.gui.map.draw_tool import DrawTool
from windplanner.gui.widgets.fields import NumberField, show_in
from windplanner.model.errors import require
from windplanner.model.project import Project
from windplanner.model.record import Point
from windplanner.model.site import Shape
from windplanner.model.site_edits import feature_layers, with_feature

_FIRST_SETBACKS_M = {"line": 150, "point": 500}
_WIDEST_PX = 10_000


class _SetbackField(NumberField):
    """In a narrow bar its word gives way to a sign, so that the coordinates beside it stay whole."""

    def __init__(self) -> None:
        super().__init__(1, 100_000, 10, 2, " m")
        self.setButtonSymbols(NumberField.ButtonSymbols.NoButtons)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("±5555 m") + 10)
        self.setMaximumWidth(self.fontMetrics().horizontalAdvance("Setback 5555 m") + 12)
        self.setToolTip("The setback: how far turbines keep away. Change it later, or use tip heights, under Site.")

    def sizeHint(self) -> QSize:
        return QSize(self.maximumWidth(), super().sizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.setPrefix("Setback " if self.width() == self.maximumWidth() else "±")


class FeatureTool(DrawTool):
    """A line ends as any drawing does. Each point is a step of its own, and the tool stays in hand."""

    _can_close = False

    def __init__(self, desk: Desk, form: Literal["line", "point"]) -> None:
        super().__init__(desk, "exclusion", form)
        self._form, self._takes_any_form = form, True

    @cached_property
    def setback(self) -> NumberField:
        field = _SetbackField()
        field.setValue(_FIRST_SETBACKS_M[self._form])
        field.valueChanged.connect(self._canvas.redraw)
        field.lineEdit().returnPressed.connect(self._canvas.setFocus, Qt.ConnectionType.QueuedConnection)
        return field

    def _own_fields(self) -> list[QWidget]:
        return [self.setback]

    def pick_up(self) -> None:
        project = self._document.project
        for layer in list(feature_layers(project.site, self._form).values())[-1:]:
            show_in(self.setback, layer.whole_setback_m(*project.largest_rotor_m()))

    def caption(self) -> str:
        if self._form == "point":
            return "Click each point, or type it. Esc ends."
        return super().caption() if self._corners else "Click along the line, or type its corners."

    def press(self, pixel: QPointF) -> bool:
        return self._form == "line" and super().press(pixel)

    def _add_corner(self, corner_m: Point) -> None:
        super()._add_corner(corner_m)
        if self._form == "point":
            self._document.edit("drawing a point", lambda project: self._with_shape(False, project))
            self._corners.clear()

    def _finish(self, is_closed: bool = False) -> None:
        if self._form == "point":
            self._done()
        else:
            super()._finish(is_closed)

    def _added(self, project: Project, shape: Shape) -> Project:
        require(shape.form == self._form, "a line needs at least two corners")
        return project.replace(site=with_feature(project.site, shape, self.setback.value(), project.largest_rotor_m()))

    def paint(self, painter: QPainter) -> None:
        outline, wash = self._outline(), washed(edge_colour("exclusion"), 0.18)
        radius_px = min(self.setback.value() / self._canvas.projection.metres_per_px, _WIDEST_PX)
        if outline.size() > 1 and not outline.boundingRect().isNull():
            ends = (Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)
            painter.setPen(QPen(wash, 2 * radius_px, *ends))
            painter.drawPolyline(outline)
        elif not outline.isEmpty():
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(wash)
            painter.drawEllipse(outline.at(0), radius_px, radius_px)
        super().paint(painter)
