"""Another number of turbines, with those that stay left where they stand."""

import math

import numpy as np

from windplanner.energy.assessment import assess
from windplanner.limits.register import buildable, held_limits, room_for
from windplanner.model.errors import Checkpoint, carry_on, require_between
from windplanner.model.layout import Layout, Turbine, own_turbines, positions_m, unused_ids, with_neighbours_apart
from windplanner.model.project import Project
from windplanner.model.record import Floats
from windplanner.model.sizes import MAX_TURBINES
from windplanner.search.free_spots import FreeSpots

_ROUNDS = 12
"""A greater change goes several turbines at a time."""
_SPOTS_TIMES_TURBINES, _FEWEST_SPOTS = 3_000_000, 1_000
_LEAST_HARMFUL_SHARE = 0.1
_SPREAD = 0.8
"""Turbines of one round cannot see each other's wakes, so they keep this share of the farm's mean spacing."""


def recounted(project: Project, count: int, checkpoint: Checkpoint = carry_on) -> Layout:
    """With turbines added at the best spots, as many as find room; or with the worst of the free ones taken away."""
    own = own_turbines(project.layout)
    require_between("the number of turbines", count, sum(each.role == "locked" for each in own), MAX_TURBINES)
    at_a_time = math.ceil(abs(count - len(own)) / _ROUNDS)
    spot_count = max(_SPOTS_TIMES_TURBINES // max(count * min(count - len(own), _ROUNDS), 1), _FEWEST_SPOTS)
    while missing := count - len(own_turbines(project.layout)):
        checkpoint()
        if missing < 0:
            layout = _without_worst(project, min(-missing, at_a_time), checkpoint)
        elif (layout := _with_best(project, min(missing, at_a_time), count, spot_count, checkpoint)) == project.layout:
            break
        project = project.with_layout(layout)
    return project.layout


def _without_worst(project: Project, count: int, checkpoint: Checkpoint) -> Layout:
    """The worst yields least for its rated power."""
    energy = assess(project, None, checkpoint)
    rated_kw = np.array([project.type_of(each).rated_kw for each in energy.turbines])
    worst_first = (energy.turbines[at] for at in np.argsort(energy.turbine_net_gwh / rated_kw, kind="stable"))
    leaving = set([each.id for each in worst_first if each.role == "free"][:count])
    return tuple(each for each in project.layout if each.id not in leaving)


def _with_best(project: Project, count: int, final_count: int, spot_count: int, checkpoint: Checkpoint) -> Layout:
    from windplanner.jobs.what_if import WhatIf, excess_rises, newcomer  # The window opens before numba loads.

    layout, new = project.layout, newcomer(project)
    area, (squeeze, clearances_m, _) = buildable(project, (new,), must_exist=True), room_for(project, (*layout, new))
    clearance_m = float(clearances_m[-1])
    free = FreeSpots(area, squeeze, clearance_m, positions_m(layout), np.maximum(clearances_m[:-1], clearance_m))
    spots_m = free.samples_m[:: len(free.samples_m) // spot_count + 1]
    if len(spots_m) and held_limits(project):
        # With no spot within such limits, a turbine still comes where it harms little, and the results say so.
        rises = excess_rises(project, new, spots_m, checkpoint)
        spots_m = spots_m[rises <= (0 if rises.min() <= 0 else np.quantile(rises, _LEAST_HARMFUL_SHARE))]
    if len(spots_m) == 0:
        return layout
    best_first_m = spots_m[np.argsort(-WhatIf(project, checkpoint, with_newcomer=True).added_gwh(spots_m))]
    apart_m = max(clearance_m, _SPREAD * math.sqrt(free.squeezed_area.area / final_count))
    ids = unused_ids(each.id for each in own_turbines(layout))
    added = (Turbine(next(ids), x_m, y_m, new.type) for x_m, y_m in _spread(best_first_m, squeeze, apart_m, count))
    return with_neighbours_apart((*layout, *added))


def _spread(spots_m: Floats, squeeze: Floats, apart_m: float, most: int) -> list[list[float]]:
    chosen: list[list[float]] = []
    while len(spots_m) and len(chosen) < most:
        chosen.append(spots_m[0].tolist())
        spots_m = spots_m[np.hypot(*((spots_m - spots_m[0]) @ squeeze).T) > apart_m]
    return chosen
