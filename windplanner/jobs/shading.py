"""Values over the map: what one more turbine would add, and how far wakes slow the wind."""

import math
from dataclasses import dataclass

import numpy as np

from windplanner.energy.farm import build_farm
from windplanner.limits.register import allowed_spots, buildable, held_limits
from windplanner.model.errors import Checkpoint, InputError, carry_on
from windplanner.model.layout import Turbine, positions_m
from windplanner.model.project import Project
from windplanner.model.record import Bounds, Floats, Point

_MOST_CELLS, _FEWEST_CELLS = 160_000, 20_000
_CELLS_TIMES_TURBINES = 6_000_000
_SPOTS_PER_CHECKPOINT = 500
_WAKE_MARGIN_DIAMETERS = 25


@dataclass(frozen=True, eq=False)
class Shading:
    """`values` is [row from the south, column], and NaN where there is none."""

    bounds_m: Bounds
    values: Floats

    def value_at(self, point_m: Point) -> float | None:
        low_m, high_m = np.reshape(self.bounds_m, (2, 2))
        column, row = np.floor((point_m - low_m) / (high_m - low_m) * self.values.shape[::-1]).astype(int)
        is_inside = 0 <= row < self.values.shape[0] and 0 <= column < self.values.shape[1]
        return float(self.values[row, column]) if is_inside and not np.isnan(self.values[row, column]) else None

    @property
    def peak_m(self) -> Point:
        x_m, y_m = _centres_m(self.bounds_m, self.values.shape)[np.nanargmax(self.values)].tolist()
        return x_m, y_m


def where_next(project: Project, checkpoint: Checkpoint = carry_on) -> Shading:
    """The net GWh a year that one more turbine would add, wherever it may stand."""
    from windplanner.jobs.what_if import WhatIf, excess_rises, newcomer  # The window opens before numba is loaded.

    bounds_m = buildable(project, (newcomer(project),), must_exist=True).bounds
    shape = _shape(bounds_m, _CELLS_TIMES_TURBINES // max(len(project.layout), 1))
    spots_m, added_gwh = _centres_m(bounds_m, shape), np.full(math.prod(shape), np.nan)
    legal = allowed_spots(project, newcomer(project), spots_m)
    if len(legal) and held_limits(project):
        legal = legal[excess_rises(project, newcomer(project), spots_m[legal], checkpoint) <= 0]
    if not len(legal):
        raise InputError(_why_no_spot(project, newcomer(project), spots_m))
    what_if = WhatIf(project, checkpoint, with_newcomer=True)
    for batch in np.array_split(legal, len(legal) // _SPOTS_PER_CHECKPOINT + 1):
        checkpoint()
        added_gwh[batch] = what_if.added_gwh(spots_m[batch])
    return Shading(bounds_m, added_gwh.reshape(shape))


def _why_no_spot(project: Project, new: Turbine, spots_m: Floats) -> str:
    limits, free = held_limits(project), project
    for limit in limits:
        free = type(limit)(free).lifted()
    if not len(room := allowed_spots(free, new, spots_m)):
        return "there is no room for another turbine"
    alone = [each for each in limits if not each.allows(project.layout, new, spots_m[room]).any()]
    titles = " and ".join(each.title for each in alone) or " or ".join(each.title for each in limits)
    return f"wherever there is room, one more turbine would pass a limit on {titles}"


def wake_deficits(
    project: Project, direction_deg: float, speed_ms: float, checkpoint: Checkpoint = carry_on
) -> Shading:
    """In percent of the free stream. The direction counts from the rose's north."""
    from windplanner.energy.flow import deficits_at

    farm, points_m = build_farm(project, project.layout), positions_m(project.layout)
    margin_m = _WAKE_MARGIN_DIAMETERS * 2 * farm.radii_m.max()
    (west_m, south_m), (east_m, north_m) = points_m.min(axis=0) - margin_m, points_m.max(axis=0) + margin_m
    bounds_m = (west_m, south_m, east_m, north_m)
    shape = _shape(bounds_m, 8 * _CELLS_TIMES_TURBINES // len(points_m), 2 * _MOST_CELLS)
    on_map_deg = direction_deg + project.air.true_north_deg
    deficits = deficits_at(farm, on_map_deg, speed_ms, _centres_m(bounds_m, shape), checkpoint)
    return Shading(bounds_m, 100 * deficits.reshape(shape))


def _shape(bounds_m: Bounds, cell_count: int, most: int = _MOST_CELLS) -> tuple[int, int]:
    width_m, height_m = bounds_m[2] - bounds_m[0], bounds_m[3] - bounds_m[1]
    cell_m = math.sqrt(width_m * height_m / min(max(cell_count, _FEWEST_CELLS), most))
    return min(math.ceil(height_m / cell_m), 4000), min(math.ceil(width_m / cell_m), 4000)


def _centres_m(bounds_m: Bounds, shape: tuple[int, ...]) -> Floats:
    x_m, y_m = (
        low_m + (high_m - low_m) * (np.arange(count) + 0.5) / count
        for low_m, high_m, count in zip(bounds_m[:2], bounds_m[2:], shape[::-1], strict=True)
    )
    return np.stack(np.meshgrid(x_m, y_m), axis=-1).reshape(-1, 2)
