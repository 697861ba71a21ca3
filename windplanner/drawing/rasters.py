"""Pictures that lie on the map: backgrounds, a resource grid's wind, and shadings."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter, QPolygonF, QTransform

from windplanner.drawing.colours import DARK, palette
from windplanner.drawing.projection import Projection
from windplanner.drawing.scales import Ramp, round_up
from windplanner.jobs.shading import Shading
from windplanner.model.backdrop import Backdrop
from windplanner.model.record import Floats
from windplanner.model.resource import Resource

WIND_COLOURS = ("#f6fbf3", "#d3eed6", "#a3dacb", "#72bfd4", "#5a9bd4")
_ADDED_ENERGY = ("#3b528b", "#21918c", "#5ec962", "#fde725")
_WAKES = ("#7fb8e6", "#3277bd", "#173a80", "#0a1445")
_FINE_STEPS = (1, 2, 3, 4, 5, 6, 8, 10)


class Raster(NamedTuple):
    """`corners_m` are the image's own, clockwise from its first pixel."""

    image: QImage
    corners_m: Floats
    ramp: Ramp | None = None

    def paint(self, painter: QPainter, projection: Projection) -> None:
        whole, placed = QRectF(self.image.rect()), QTransform()
        corners = QPolygonF([whole.topLeft(), whole.topRight(), whole.bottomRight(), whole.bottomLeft()])
        if QTransform.quadToQuad(corners, projection.polygon(self.corners_m), placed):
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # Or tiles would show their seams.
            painter.setTransform(placed, combine=True)
            painter.drawImage(QPointF(), self.image)
            painter.restore()

    def paint_pale(self, painter: QPainter, projection: Projection) -> None:
        """For a pale fill, on which the dark theme's light lines would not show unless it is dimmed."""
        painter.save()
        painter.setOpacity(painter.opacity() * _pale_opacity())
        self.paint(painter, projection)
        painter.restore()

    def pale_ramps(self, opacity: float = 1) -> list[Ramp]:
        if self.ramp is None:
            return []
        low, high = (each * opacity * _pale_opacity() for each in self.ramp.opacities)
        return [self.ramp._replace(opacities=(low, high))]


def _pale_opacity() -> float:
    return 0.3 if palette() is DARK else 1.0


def backdrop_raster(backdrop: Backdrop) -> Raster:
    return Raster(_decoded(backdrop.image), backdrop.corners_m)


@lru_cache(maxsize=1)
def _decoded(image: bytes) -> QImage:
    return QImage.fromData(image)


@lru_cache(maxsize=2)
def wind_raster(resource: Resource) -> Raster:
    speeds_ms = resource.field().mean_speeds_ms
    low_ms, high_ms = math.floor(5 * np.nanmin(speeds_ms)) / 5, math.floor(5 * np.nanmax(speeds_ms) + 1) / 5
    ramp = Ramp("Mean wind (m/s)", WIND_COLOURS, low_ms, high_ms)
    return shading_raster(Shading(resource.field().coverage().bounds, speeds_ms), ramp)


def where_next_raster(added_gwh: Shading) -> Raster:
    """The colours are spent on the better spots: the worst lie deep in a wake, and nobody asks for them."""
    low_gwh, high_gwh = np.nanpercentile(added_gwh.values, (5, 100))
    step_gwh = round_up(max(high_gwh - low_gwh, 1e-3) / 10)
    low_gwh, high_gwh = step_gwh * math.floor(low_gwh / step_gwh), step_gwh * math.floor(high_gwh / step_gwh + 1)
    return shading_raster(added_gwh, Ramp("One more (GWh)", _ADDED_ENERGY, low_gwh, high_gwh, (0.85, 0.85)))


def wake_raster(deficits_percent: Shading) -> Raster:
    waked = deficits_percent.values[deficits_percent.values > 1]
    top_percent = round_up(float(np.percentile(waked, 99)) if len(waked) else 10, _FINE_STEPS)
    return shading_raster(deficits_percent, Ramp("Wind slowed (%)", _WAKES, 0, top_percent, (0, 0.8)))


def shading_raster(shading: Shading, ramp: Ramp) -> Raster:
    west_m, south_m, east_m, north_m = shading.bounds_m
    corners_m = np.array([(west_m, south_m), (east_m, south_m), (east_m, north_m), (west_m, north_m)])
    return Raster(ramp.image(shading.values), corners_m, ramp)
