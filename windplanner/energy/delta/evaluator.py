"""The delta evaluator's moves, for either kind of wake.

A move is `lift`, one `probe` or more, and then either `settle` at the last probe or `put_back`.
"""

import math

from windplanner.energy.compiler import by_first_argument, kernel
from windplanner.energy.delta import cones, profiles
from windplanner.energy.delta.tables import ConeTables, Tables
from windplanner.energy.farm import Farm
from windplanner.model.record import Floats, Integers

Evaluator = cones.Evaluator | profiles.Evaluator

rebuild = by_first_argument({cones.Evaluator: cones.rebuild, profiles.Evaluator: profiles.rebuild})
"""Work out all sums afresh, which clears the drift of rounding. Returns the farm's mean power."""

lift = by_first_argument({cones.Evaluator: cones.lift, profiles.Evaluator: profiles.lift})
"""Take a turbine out of the farm. Returns what it was worth: its power, less the cost of its wakes."""

probe = by_first_argument({cones.Evaluator: cones.probe, profiles.Evaluator: profiles.probe})
"""What the lifted turbine would be worth at a spot. Short of `needed_kw`, it may be any figure short of that."""

settle = by_first_argument({cones.Evaluator: cones.settle, profiles.Evaluator: profiles.settle})
"""Stand the lifted turbine on the spot that was probed last."""

put_back = by_first_argument({cones.Evaluator: cones.put_back, profiles.Evaluator: profiles.put_back})
"""Return the lifted turbine to where it stood."""


def make_evaluator(farm: Farm, tables: Tables) -> Evaluator:
    """Evaluators may share their tables, but each belongs to one thread."""
    evaluator = (
        cones.Evaluator.of(farm, tables) if isinstance(tables, ConeTables) else profiles.Evaluator.of(farm, tables)
    )
    rebuild(evaluator)
    return evaluator


@kernel
def move(evaluator: Evaluator, movers: Integers, spots_m: Floats) -> float:
    """Move any number of turbines, and return the gain in kW. Moving them back rejects the move."""
    gain_kw = 0.0
    for index in range(len(movers)):
        mover, x_m, y_m = movers[index], spots_m[index, 0], spots_m[index, 1]
        gain_kw -= lift(evaluator, mover)
        gain_kw += probe(evaluator, mover, x_m, y_m, -math.inf)
        settle(evaluator, mover, x_m, y_m)
    return gain_kw


@kernel
def probe_spots(evaluator: Evaluator, mover: int, spots_m: Floats, worths_kw: Floats) -> None:
    """Fills in what one turbine would be worth at each spot, and leaves it where it is."""
    lift(evaluator, mover)
    for index in range(len(spots_m)):
        worths_kw[index] = probe(evaluator, mover, spots_m[index, 0], spots_m[index, 1], -math.inf)
    put_back(evaluator)
