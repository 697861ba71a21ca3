"""Levels that are quick enough to follow a drag or a search: at the dwellings, on a grid, and as contours."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windplanner.limits.noise.emitters import Emitters
from windplanner.limits.noise.hills import COARSE
from windplanner.limits.noise.listeners import Listeners, listeners_of, periods_of
from windplanner.limits.noise.propagation import level_of
from windplanner.model.layout import Layout, at_night, positions_m
from windplanner.model.project import Project
from windplanner.model.record import Bounds, Floats

_USUAL_CONTOURS_DBA = (35.0, 40.0, 45.0)
_MOST_CONTOURS = 8


class Grid(NamedTuple):
    """`energy` is [y, x]. Those of two sets of turbines add, so a drag need only work out its movers' anew."""

    x_m: Floats
    y_m: Floats
    energy: Floats

    @property
    def levels_dba(self) -> Floats:
        return level_of(np.maximum(self.energy, 1e-10))

    def contours(self, levels_dba: Sequence[float]) -> dict[float, list[Floats]]:
        """Each level's lines, as [corner, (x, y)]. A closed one ends at its start."""
        from contourpy import contour_generator

        lines = contour_generator(self.x_m, self.y_m, self.levels_dba, line_type="Separate")
        return {level: [np.asarray(line, float) for line in lines.lines(level)] for level in levels_dba}


def energy_at(project: Project, layout: Layout, listeners: Listeners) -> Floats:
    """[period, point]"""
    where = positions_m(layout), listeners.points_m, listeners.heights_m
    sums = [Emitters(project, each).summed(*where) for each in periods_of(layout)]
    return np.array([sums[0], sums[-1]])


def noise_grid(project: Project, layout: Layout, bounds: Bounds, nodes: int = 6400, is_night: bool = False) -> Grid:
    """At the project's height for noise, with about so many nodes."""
    west, south, east, north = bounds
    cell_m = math.sqrt(max((east - west) * (north - south), 1) / nodes)
    x_m, y_m = (
        np.linspace(low, high, min(max(round((high - low) / cell_m), 2), nodes))
        for low, high in ((west, east), (south, north))
    )
    points_m = np.stack(np.meshgrid(x_m, y_m), axis=-1).reshape(-1, 2)
    emitters = Emitters(project, at_night(layout) if is_night else layout, COARSE)
    energy = emitters.summed(positions_m(layout), points_m, np.full(len(points_m), project.noise.used_height_m))
    return Grid(x_m, y_m, energy.reshape(len(y_m), len(x_m)))


def contour_levels_dba(project: Project) -> list[float]:
    """The usual ones, and the limits unless they are many."""
    limits = {project.noise.limit_dba, project.noise.night_limit_dba}
    every = limits | set(np.unique(listeners_of(project.dwellings, project.noise).limits_dba).tolist())
    levels = {*_USUAL_CONTOURS_DBA, *(every if len(every) <= _MOST_CONTOURS else limits)}
    return sorted(each for each in levels if each is not None and each < math.inf)


def audible_bounds(project: Project, layout: Layout, level_dba: float) -> Bounds:
    """A box that holds this level's whole contour, for a layout with turbines."""
    spots_m, distances_m = positions_m(layout), np.geomspace(100, 50_000, 60)
    heights_m = np.full(len(distances_m), project.noise.used_height_m)
    emitters = [Emitters(project, each) for each in periods_of(layout)]
    sides_m = []
    for along_m in (*-spots_m.T, *spots_m.T):
        # No point beyond a side is nearer to a turbine than the line along that side is.
        least_m = distances_m[:, None] + along_m.max() - along_m
        loudest = np.max([each.at_most(least_m, heights_m).sum(axis=1) for each in emitters], axis=0)
        clear = min(int(np.flatnonzero(level_of(loudest) >= level_dba).max(initial=-1)) + 1, len(distances_m) - 1)
        sides_m.append(float(along_m.max() + distances_m[clear]))
    return -sides_m[0], -sides_m[1], sides_m[2], sides_m[3]
