"""A shape or one of its corners following the mouse, and a selected shape's handles."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPen

from windplanner.drawing.colours import palette
from windplanner.gui.map.canvas import Canvas
from windplanner.gui.map.desk import Desk
from windplanner.gui.map.picking import Handle
from windplanner.gui.state.selection_edits import replace_shape, rings_of, shape_of, with_rings
from windplanner.model.record import Bounds, Floats, Point
from windplanner.model.site import as_corners

_MOST_BOLD_CORNERS = 500
_MOST_HANDLES = 2000
"""More than these in view would hide the outline. Each can still be dragged."""
_MARGIN_PX = 10


class ShapeDrag:
    """One corner of a shape, or with no corner selected the whole of it. The shape is made anew only on the drop."""

    def __init__(self, desk: Desk, handle: Handle, grabbed_m: Point) -> None:
        self._desk, self._handle, self._grabbed_m = desk, handle, grabbed_m
        self._shape = shape_of(desk.document, handle.selected)
        self._rings_m = [ring_m.copy() for ring_m in self._shape.rings_m]
        if handle.is_new and handle.selected.corner:
            ring, index = handle.selected.corner
            self._rings_m[ring] = np.insert(self._rings_m[ring], index, grabbed_m, axis=0)

    def move_to(self, mouse_m: Point) -> None:
        if (corner := self._handle.selected.corner) is None:
            shift_m = np.subtract(mouse_m, self._grabbed_m)
            self._rings_m = [(ring_m + shift_m).round(3) for ring_m in self._shape.rings_m]
        else:
            pixel = self._desk.canvas.projection.point(mouse_m)
            self._rings_m[corner[0]][corner[1]] = self._desk.snapper.point_m(pixel)

    def drop(self) -> None:
        selected, is_new = self._handle
        if selected.corner is None:
            rings = [list(as_corners(ring_m)) for ring_m in self._rings_m]
        else:  # The other corners are shared with the shape as it was, which keeps a long undo stack small.
            rings, (ring, index) = rings_of(self._shape), selected.corner
            rings[ring][index : index + (not is_new)] = as_corners(self._rings_m[ring][[index]])
        replace_shape(self._desk.document, "reshaping", selected, with_rings(self._shape, rings))

    def paint(self, painter: QPainter) -> None:
        paint_handles(painter, self._desk.canvas, self._rings_m, self._shape.form, self._handle.selected.corner)


def paint_handles(
    painter: QPainter, canvas: Canvas, rings_m: list[Floats], form: str, corner: tuple[int, int] | None
) -> None:
    colours, projection = palette(), canvas.projection
    view_m = projection.bounds_m(canvas.frame.adjusted(-_MARGIN_PX, -_MARGIN_PX, _MARGIN_PX, _MARGIN_PX))
    lines_m = [_as_seen(ring_m, view_m, projection.metres_per_px) for ring_m in rings_m if form != "point"]
    painter.setPen(QPen(QColor(colours.accent), 2 if sum(map(len, lines_m)) < _MOST_BOLD_CORNERS else 1))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for line_m in lines_m:
        (painter.drawPolygon if form == "area" else painter.drawPolyline)(projection.polygon(line_m))
    corners_m = np.concatenate(rings_m)
    if len(seen := np.flatnonzero(_sides_beyond(corners_m, view_m) == 0)) <= _MOST_HANDLES:
        for size_px, colour in ((8, colours.accent), (5, colours.paper)):
            painter.setPen(QPen(QColor(colour), size_px))
            painter.drawPoints(projection.polygon(corners_m[seen]))
    if corner is not None:
        painter.setPen(QPen(QColor(colours.thrust), 10))
        painter.drawPoints(projection.polygon(rings_m[corner[0]][corner[1]]))


def _sides_beyond(points_m: Floats, view_m: Bounds) -> NDArray[np.uint8]:
    """A bit for each side of the view that a point lies beyond."""
    (x_m, y_m), (west_m, south_m, east_m, north_m) = points_m.T, view_m
    sides = (x_m < west_m, y_m < south_m, x_m > east_m, y_m > north_m)
    return np.asarray(sum(side.view(np.uint8) << bit for bit, side in enumerate(sides)))


def _as_seen(line_m: Floats, view_m: Bounds, pixel_m: float) -> Floats:
    """Without the corners that change nothing on the screen: those in the last one's pixel, or well out of view."""
    if len(line_m) < _MOST_BOLD_CORNERS:
        return line_m
    sides, (columns, rows) = _sides_beyond(line_m, view_m), np.floor(line_m.T / pixel_m)
    is_elsewhere = (columns[1:-1] != columns[:-2]) | (rows[1:-1] != rows[:-2])
    is_far_out = (sides[1:-1] != 0) & (sides[1:-1] == sides[:-2]) & (sides[1:-1] == sides[2:])
    return line_m[np.concatenate([[True], is_elsewhere & ~is_far_out, [True]])]
