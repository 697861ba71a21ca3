"""Draws the mouse to a turbine, a corner, an edge or round coordinates."""

import numpy as np
import shapely
from PySide6.QtCore import QPointF
from shapely.geometry.base import BaseGeometry

from windplanner.drawing.layers.neighbours import shown_turbines
from windplanner.gui.map.canvas import Canvas
from windplanner.gui.map.tool import GRAB_PX
from windplanner.gui.state.document import Document
from windplanner.model.layout import positions_m
from windplanner.model.points import covered
from windplanner.model.record import Floats, Point
from windplanner.model.site import Site

_STEPS_PER_GRID_SQUARE = 10
_NUDGES_M = 0.003 * np.array([(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)])
"""An edge's own point, rounded to the millimetre, may lie just outside."""


class Snapper:
    def __init__(self, document: Document, canvas: Canvas) -> None:
        self._document, self._canvas = document, canvas
        self.is_on = False
        self._corners: tuple[Site | None, Floats] = (None, np.empty((0, 2)))

    def point_m(self, pixel: QPointF, always_to_turbines: bool = False) -> Point:
        """For a corner, or the end of a measure."""
        projection = self._canvas.projection
        turbines_m = [positions_m(shown_turbines(self._document.project))] * (self.is_on or always_to_turbines)
        for targets_m in (*turbines_m, *([self._corners_m()] if self.is_on else [])):
            if (index := projection.nearest(targets_m, pixel, GRAB_PX)) is not None:
                return float(targets_m[index, 0]), float(targets_m[index, 1])
        return self._rounded_m(projection.to_m(pixel))

    def spot_m(self, spot_m: Point, buildable: BaseGeometry) -> Point:
        """For a turbine, which is drawn to just inside the buildable area's edge."""
        reach_m, point = GRAB_PX * self._canvas.projection.metres_per_px, shapely.Point(spot_m)
        if self.is_on and not buildable.is_empty and (edge := buildable.boundary).dwithin(point, reach_m):
            near_m = (shapely.get_coordinates(shapely.shortest_line(edge, point))[0] + _NUDGES_M).round(3)
            x_m, y_m = near_m[covered(buildable, near_m).argmax()].tolist()
            return x_m, y_m
        return self._rounded_m(spot_m)

    def _rounded_m(self, point_m: Point) -> Point:
        step_m = self._canvas.projection.grid_m / _STEPS_PER_GRID_SQUARE if self.is_on else 0.001
        return round(round(point_m[0] / step_m) * step_m, 3), round(round(point_m[1] / step_m) * step_m, 3)

    def _corners_m(self) -> Floats:
        if (site := self._document.project.site) is not self._corners[0]:
            shapes = (shape for layer in site.layers if layer.is_visible for shape in layer.shapes)
            self._corners = (site, np.vstack([np.empty((0, 2)), *(ring for shape in shapes for ring in shape.rings_m)]))
        return self._corners[1]
