"""The kernel that walks a farm downwind, reading each turbine's Ct at its own waked speed."""

import math
from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

import numba
import numpy as np

from windplanner.energy.compiler import allocating_kernel, kernel
from windplanner.energy.curves import RotorTables, run_turbine, speed_up_at
from windplanner.energy.directions import ABREAST_M, Queues
from windplanner.energy.speeds import TurbineBins
from windplanner.model.record import Floats, Integers


class Reach(NamedTuple):
    """No wake is felt beyond `source_radii × radius + slope × along` from its axis."""

    source_radii: float
    slope: float


class Pair(NamedTuple):
    """A target turbine as seen from the source of a wake."""

    along_m: float
    across_m: float
    source_radius_m: float
    target_radius_m: float
    source_height_m: float
    target_height_m: float


class Reference(IntEnum):
    """The speed of which a model's deficit is a share."""

    FREE_SOURCE = 0
    WAKED_SOURCE = 1
    FREE_TARGET = 2


Deficit = Callable[[Pair, Floats, Floats, Floats], None]
"""From a pair, the model's parameters and a row of Ct values, fills a row of deficits."""

_ROW = numba.float64[::1]
DEFICIT_SIGNATURE = numba.void(numba.types.NamedUniTuple(numba.float64, 6, Pair), _ROW, _ROW, _ROW)


class Rules(NamedTuple):
    """All of a wake model but its `Deficit`."""

    parameters: Floats
    reach: Reach
    adds_squares: bool
    reference: Reference


@allocating_kernel
def propagate(
    deficit: Deficit,
    rules: Rules,
    rotors: RotorTables,
    rotor_index: Integers,
    bins: TurbineBins,
    queues: Queues,
    least_deficits: Floats,
) -> Floats:
    """Mean power as [direction, turbine]. `least_deficits` is [direction, turbine, speed], or empty."""
    direction_count, count = queues.turbines.shape
    speed_count = bins.speeds_ms.shape[1]
    power_kw = np.empty((direction_count, count))
    ct, reference_speed = np.empty((count, speed_count)), np.empty((count, speed_count))
    deficits, totals, remaining = np.empty(speed_count), np.empty(speed_count), np.empty(speed_count)
    radius_m, height_m = np.empty(count), np.empty(count)
    for direction in range(direction_count):
        along, across, sector = queues.along_m[direction], queues.across_m[direction], queues.sector[direction]
        for target in range(count):
            turbine = queues.turbines[direction, target]
            rotor = rotor_index[turbine]
            own_m = radius_m[target] = rotors.radius_m[rotor]
            hub_m = height_m[target] = rotors.hub_height_m[rotor]
            totals.fill(0.0)
            for source in range(target):
                behind_m, aside_m = along[target] - along[source], abs(across[target] - across[source])
                reach_m = rules.reach.source_radii * radius_m[source] + rules.reach.slope * behind_m
                if aside_m - own_m >= reach_m or behind_m < ABREAST_M:
                    continue
                pair = Pair(behind_m, aside_m, radius_m[source], own_m, height_m[source], hub_m)
                deficit(pair, rules.parameters, ct[source], deficits)
                for speed in range(speed_count):
                    slowing = deficits[speed] * reference_speed[source, speed]
                    totals[speed] += slowing**2 if rules.adds_squares else slowing
            free = rotors.speed_factor[rotor] * speed_up_at(bins, sector, turbine)
            free = 1.0 if rules.reference == Reference.FREE_TARGET else free
            for speed in range(speed_count):
                left = max(1 - (math.sqrt(totals[speed]) if rules.adds_squares else totals[speed]) / free, 0.0)
                if len(least_deficits):
                    left = min(left, 1 - least_deficits[direction, turbine, speed])
                remaining[speed] = left
                reference_speed[target, speed] = free * (left if rules.reference == Reference.WAKED_SOURCE else 1.0)
            power_kw[direction, turbine] = run_turbine(rotors, rotor, bins, sector, turbine, remaining, ct[target])
    return power_kw


@kernel
def sample(deficit: Deficit, parameters: Floats, pairs: Floats, ct: Floats, deficits: Floats) -> None:
    """Fills in deficits as [pair, Ct], for rows that hold the fields of a `Pair`."""
    for index in range(len(pairs)):
        row = pairs[index]
        deficit(Pair(row[0], row[1], row[2], row[3], row[4], row[5]), parameters, ct, deficits[index])
