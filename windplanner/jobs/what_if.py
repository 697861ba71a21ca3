"""Estimates by the delta evaluator, quick enough to follow the mouse: moved turbines, and one turbine more."""

import math

import numpy as np

from windplanner.energy.assessment import GWH_PER_KW_YEAR
from windplanner.energy.delta.evaluator import make_evaluator, move, probe_spots
from windplanner.energy.delta.survey import turbines_of
from windplanner.energy.delta.tables import tabulate
from windplanner.energy.farm import build_farm
from windplanner.energy.wake_model import wake_model
from windplanner.limits.register import room_for
from windplanner.model.errors import Checkpoint, carry_on, require_between
from windplanner.model.layout import Turbine, positions_m, unused_ids
from windplanner.model.project import Project
from windplanner.model.record import Floats, Integers
from windplanner.model.sizes import MAX_ROTORS_IN_SEARCH
from windplanner.search.fines import fines_of, try_spots

_FAR_AWAY_M = 1e9
_SPOTS_PER_CHECKPOINT = 2000


class WhatIf:
    """Each answer leaves the layout as it was. It belongs to one thread at a time."""

    def __init__(self, project: Project, checkpoint: Checkpoint = carry_on, with_newcomer: bool = False) -> None:
        layout = (*project.layout, newcomer(project)) if with_newcomer else project.layout
        farm = build_farm(project, layout)
        require_between("the number of different types and hub heights", len(farm.rotors), 1, MAX_ROTORS_IN_SEARCH)
        tables = tabulate(wake_model(farm), room_for(project, layout).clearances_m.min(), checkpoint)
        self._evaluator, self._origin_m, self._homes_m = make_evaluator(farm, tables), farm.origin_m, farm.positions_m
        # The window asks on its own thread, which must find the kernel loaded.
        if with_newcomer:
            self.added_gwh(np.zeros((0, 2)))
        self.gain_gwh(np.zeros(0, np.int64), np.zeros((0, 2)))

    def gain_gwh(self, movers: Integers, spots_m: Floats) -> float:
        """Of moving the turbines at these places in the layout."""
        gain_kw = move(self._evaluator, movers, spots_m - self._origin_m)
        move(self._evaluator, movers, self._homes_m[movers])
        return gain_kw * GWH_PER_KW_YEAR

    def added_gwh(self, spots_m: Floats) -> Floats:
        """What the newcomer would add at each spot: its own energy, less what its wakes take from the others."""
        worths_kw = np.empty(len(spots_m))
        probe_spots(self._evaluator, len(self._homes_m) - 1, spots_m - self._origin_m, worths_kw)
        return worths_kw * GWH_PER_KW_YEAR


def excess_rises(project: Project, new: Turbine, spots_m: Floats, checkpoint: Checkpoint) -> Integers:
    """How much further over the fined limits one turbine more would put the farm, at each spot."""
    layout = (*project.layout, new)
    farm = build_farm(project, layout)
    turbines, rises = turbines_of(farm), np.zeros(len(spots_m), np.int64)
    turbines.x_m[-1] = _FAR_AWAY_M
    fines = fines_of(project, layout, farm, 0, checkpoint).following(turbines)
    for first in range(0, len(spots_m) * fines.is_on, _SPOTS_PER_CHECKPOINT):
        checkpoint()
        batch = slice(first, first + _SPOTS_PER_CHECKPOINT)
        try_spots(fines, turbines, len(layout) - 1, spots_m[batch] - farm.origin_m, rises[batch])
    return rises


def newcomer(project: Project) -> Turbine:
    """A turbine of the scenario's type, anywhere that the wind is known."""
    near_m = project.resource.points_m if project.resource else _near_the_site_m(project)
    x_m, y_m = (near_m[0] + 0.01 * math.pi).tolist()
    return Turbine(next(unused_ids(each.id for each in project.layout)), x_m, y_m, project.turbine_type.name)


def _near_the_site_m(project: Project) -> Floats:
    corners_m = [shape.corners[0] for layer in project.site.layers for shape in layer.shapes[:1]]
    return np.array([*positions_m(project.layout[:1]), *corners_m, (0.0, 0.0)])
