"""Geometry that is ready to paint, and its symbol in a key."""

from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen, qGray
from shapely.geometry.base import BaseGeometry

from windplanner.drawing.colours import palette, washed
from windplanner.drawing.layers.painter import View
from windplanner.drawing.projection import Projection, qt_polygon
from windplanner.model.points import corners_of
from windplanner.model.record import Floats

_LEAST_CONTRAST = 45
"""Of 255 greys."""
_MOST_CORNERS_FOR_BOLD_EDGES = 5000
"""Qt draws a line of one pixel many times as fast as a wider one."""


class Paths(NamedTuple):
    """Each part has a path of its own, in metres, so that those out of view cost nothing."""

    paths: list[QPainterPath]
    bounds_m: Floats
    corner_count: int

    @staticmethod
    def of(geometry: BaseGeometry) -> "Paths":
        parts = shapely.get_parts(geometry)
        paths = [QPainterPath() for _ in parts]
        rings, part_of_ring = shapely.get_rings(parts, return_index=True)
        without_rings = np.flatnonzero(np.bincount(part_of_ring, minlength=len(parts)) == 0)
        for lines, owners in ((rings, part_of_ring), (parts[without_rings], without_rings)):
            for line_m, at in zip(corners_of(lines), owners.tolist(), strict=True):
                paths[at].addPolygon(qt_polygon(line_m))
        return Paths(paths, shapely.bounds(parts).reshape(-1, 4), int(shapely.get_num_coordinates(geometry)))

    def _seen(self, projection: Projection, frame: QRectF, least_px: float = 0) -> list[QPainterPath]:
        west_m, south_m, east_m, north_m = projection.bounds_m(frame)
        low_m, high_m = self.bounds_m[:, :2], self.bounds_m[:, 2:]
        is_seen = np.all((low_m <= (east_m, north_m)) & (high_m >= (west_m, south_m)), axis=1)
        is_seen &= (high_m - low_m).max(axis=1, initial=0) >= least_px * projection.metres_per_px
        return [self.paths[at] for at in np.flatnonzero(is_seen)]

    def fill(self, painter: QPainter, view: View, brush: QBrush | QColor, least_px: float = 0) -> None:
        painter.save()
        if self.corner_count >= _MOST_CORNERS_FOR_BOLD_EDGES:  # A smooth fill would hold the GIL 25 times as long.
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self._draw(painter, view, QBrush(brush), QPen(Qt.PenStyle.NoPen), least_px)
        painter.restore()

    def stroke(
        self, painter: QPainter, view: View, colour: str, width_px: float, dashes: Qt.PenStyle = Qt.PenStyle.SolidLine
    ) -> None:
        width_px *= painter.device().devicePixelRatioF()  # A cosmetic pen counts in the device's own pixels.
        pen = QPen(QColor(colour), width_px if self.corner_count < _MOST_CORNERS_FOR_BOLD_EDGES else 1, dashes)
        pen.setCosmetic(True)
        lightness = qGray(pen.color().rgb())
        if view.has_backdrop or abs(lightness - qGray(QColor(palette().land).rgb())) < _LEAST_CONTRAST:
            # Whatever lies under it, either the line or its casing stands out.
            casing = QPen(washed("#ffffff" if lightness < 128 else "#000000", 0.85), pen.widthF() + 2.4)
            casing.setCosmetic(True)
            painter.save()
            if self.corner_count >= _MOST_CORNERS_FOR_BOLD_EDGES:
                casing.setWidth(1)
                painter.translate(1, 1)
            self._draw(painter, view, QBrush(), casing)
            painter.restore()
        self._draw(painter, view, QBrush(), pen)

    def _draw(self, painter: QPainter, view: View, brush: QBrush, pen: QPen, least_px: float = 0) -> None:
        painter.save()
        painter.setTransform(view.projection.transform(), combine=True)
        painter.setBrush(brush)
        painter.setPen(pen)
        for path in self._seen(view.projection, view.frame, least_px):
            painter.drawPath(path)
        painter.restore()


def paint_swatch(
    painter: QPainter,
    centre: QPointF,
    edge: str,
    brush: QBrush | None = None,
    height_px: float = 9,
    opacity: float = 1,
    dashes: Qt.PenStyle = Qt.PenStyle.SolidLine,
) -> None:
    """With no height, it is a line."""
    painter.save()
    painter.setOpacity(opacity)
    painter.setPen(QPen(QColor(edge), 1.3, dashes))
    painter.setBrush(brush or QBrush())
    painter.drawRect(QRectF(centre.x() - 7, centre.y() - height_px / 2, 14, height_px))
    painter.restore()
