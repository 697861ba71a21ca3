"""The water's depth."""

import math

import numpy as np
from PySide6.QtGui import QPainter

from windplanner.costs.soundings import soundings_of
from windplanner.drawing.layers.painter import StillPainter, View
from windplanner.drawing.rasters import shading_raster
from windplanner.drawing.scales import Ramp
from windplanner.jobs.shading import Shading
from windplanner.model.project import Project

DEPTH = "depth"
_WATER = ("#e3f3fa", "#9fd0ea", "#5a9fd4", "#2f66ad")
_FEWEST_CELLS_ACROSS, _MOST_CELLS_ACROSS = 100, 250
_OPACITY = 0.55
"""The buildable area must show through."""


class DepthPainter(StillPainter):
    @staticmethod
    def inputs(project: Project) -> object:
        style = project.style_of(DEPTH)
        return (project.depth, style) if project.depth and style.is_visible else None

    def __init__(self, project: Project) -> None:
        assert project.depth is not None
        soundings, points_m, known_m = soundings_of(project.depth), project.depth.points_m, project.depth.depths_m
        low_m, high_m = points_m.min(axis=0) - 1, points_m.max(axis=0) + 1
        longest_m = float((high_m - low_m).max())
        across = np.clip(2 * longest_m / max(soundings.step_m, 1), _FEWEST_CELLS_ACROSS, _MOST_CELLS_ACROSS)
        counts = np.ceil(across * (high_m - low_m) / longest_m).astype(int)
        xs_m, ys_m = (np.linspace(low_m[at], high_m[at], 2 * counts[at] + 1)[1::2] for at in (0, 1))
        depths_m, is_known = soundings.at(np.dstack(np.meshgrid(xs_m, ys_m)).reshape(-1, 2))
        values_m = np.where(is_known, depths_m, np.nan).reshape(len(ys_m), len(xs_m))
        span_m = 2 * math.floor(known_m.min() / 2), 2 * math.floor(known_m.max() / 2 + 1)
        ramp = Ramp("Water depth (m)", _WATER, *span_m, (_OPACITY * project.style_of(DEPTH).opacity,) * 2)
        self._raster = shading_raster(Shading((low_m[0], low_m[1], high_m[0], high_m[1]), values_m), ramp)

    def paint_fills(self, painter: QPainter, view: View) -> None:
        self._raster.paint_pale(painter, view.projection)

    def ramps(self) -> list[Ramp]:
        return self._raster.pale_ramps()
