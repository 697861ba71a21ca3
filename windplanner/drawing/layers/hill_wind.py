"""The mast, and the mean wind that the flow model carries from it."""

import math

import numpy as np
import shapely
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from windplanner.drawing.colours import palette
from windplanner.drawing.furniture import KeyEntry
from windplanner.drawing.layers.painter import FollowingPainter, Stand, StillPainter, View
from windplanner.drawing.rasters import WIND_COLOURS, shading_raster
from windplanner.drawing.scales import Ramp
from windplanner.flow.field import hill_field
from windplanner.jobs.shading import Shading
from windplanner.model.project import Project
from windplanner.model.site import Shape

MAST, HILL_WIND = "mast", "wind over hills"
_MOST_PIXELS_ACROSS = 400
_OPACITY = 0.7
"""The buildable area must show through."""
_SIGN_PX = ((0, -8), (7, 5), (-7, 5))


class HillWindPainter(StillPainter):
    @staticmethod
    def inputs(project: Project) -> object:
        style = project.style_of(HILL_WIND)
        if not (style.is_visible and project.models_flow and project.wind and project.turbine_types):
            return None
        return project.flow_inputs, project.wind, project.air, project.usual_hub_height_m, _boundaries(project), style

    def __init__(self, project: Project) -> None:
        field, hub_m = hill_field(project), project.usual_hub_height_m
        assert field is not None
        terrain, rose = field.flow.terrain, field.rose
        west_m, south_m, east_m, north_m = terrain.covered_m
        rows, columns = np.minimum(terrain.grid_m.shape, _MOST_PIXELS_ACROSS)
        x_m, y_m = np.meshgrid(
            np.linspace(west_m, east_m, 2 * columns + 1)[1::2], np.linspace(south_m, north_m, 2 * rows + 1)[1::2]
        )
        parts_ms = project.air.speed_factor(hub_m) * rose.shares * [each.mean_speed_ms for each in rose.sectors]
        speeds_ms = np.array([field.speed_ups(row_m) @ parts_ms for row_m in np.dstack([x_m, y_m])])
        # The colours are spent on the site.
        corners_m = np.array([corner for shape in _boundaries(project) for corner in shape.corners]).reshape(-1, 2)
        is_on_site = shapely.intersects_xy(shapely.MultiPoint(corners_m).envelope, x_m, y_m)
        low_ms, high_ms = np.percentile(speeds_ms[is_on_site] if is_on_site.any() else speeds_ms, (0.5, 99.9))
        span_ms = math.floor(5 * low_ms) / 5, math.floor(5 * high_ms + 1) / 5
        opacity = _OPACITY * project.style_of(HILL_WIND).opacity
        ramp = Ramp(f"Wind at {hub_m:.0f} m (m/s)", WIND_COLOURS, *span_ms, (opacity, opacity))
        self._raster = shading_raster(Shading(terrain.covered_m, speeds_ms), ramp)

    def paint_fills(self, painter: QPainter, view: View) -> None:
        self._raster.paint_pale(painter, view.projection)

    def ramps(self) -> list[Ramp]:
        return self._raster.pale_ramps()


def _boundaries(project: Project) -> list[Shape]:
    return [shape for layer in project.site.layers_of("boundary") for shape in layer.shapes]


class MastPainter(FollowingPainter):
    has_key_on_screen = True

    @staticmethod
    def is_shown(project: Project) -> bool:
        return project.terrain_settings.mast_m is not None and project.style_of(MAST).is_visible

    def __init__(self, project: Project) -> None:
        assert project.terrain_settings.mast_m is not None
        self._mast_m, self._style = project.terrain_settings.mast_m, project.style_of(MAST)

    def paint(self, painter: QPainter, stand: Stand) -> None:
        painter.save()
        painter.setOpacity(self._style.opacity)
        self._paint_sign(painter, stand.projection.point(self._mast_m))
        painter.restore()

    def key(self) -> list[KeyEntry]:
        return [("Mast", self._paint_sign)]

    def _paint_sign(self, painter: QPainter, centre: QPointF) -> None:
        painter.setPen(QPen(QColor(palette().paper), 1))
        painter.setBrush(QColor(self._style.colour or palette().ink))
        painter.drawPolygon(QPolygonF([centre + QPointF(*each) for each in _SIGN_PX]))
        painter.setBrush(QColor(palette().paper))
        painter.drawEllipse(centre + QPointF(0, 0.5), 1.2, 1.2)
