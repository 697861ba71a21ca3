"""How a farm's power changes as each turbine moves, under Niayifar's model at one typical Ct for each rotor.

The delta evaluator adds up pairs. It cannot see that a turbine in a wake casts a weaker one, which rewards rows.
Here a walk downwind is followed by a walk back, which carries the worth of each turbine's speed and turbulence.
"""

import math
from typing import NamedTuple

import numpy as np

from windplanner.energy.compiler import helper, kernel
from windplanner.energy.directions import ABREAST_M
from windplanner.energy.wakes.niayifar_walk import (
    CRESPO_DECAY,
    GROWTH_PER_TURBULENCE,
    LEAST_GROWTH,
    stirring,
    stirring_left,
)
from windplanner.energy.wakes.shapes import covered_share, first_sigma_m
from windplanner.model.record import Floats, Integers
from windplanner.model.wind import Wind

_SIGMAS_OF_REACH = 3.5
_ROTOR_SPREAD = 0.29
"""A disc widens a Gaussian's σ² by a quarter of R², and by a little more where the wake is narrow."""


class Turbines(NamedTuple):
    radius_m: Floats
    height_m: Floats
    ct: Floats
    earner: Integers


class _Room(NamedTuple):
    """For each turbine, in one direction."""

    deficit: Floats
    added: Floats
    turbulence: Floats
    first_sigma_m: Floats
    stirring: Floats
    kw_per_deficit: Floats
    kw_per_growth: Floats
    stirrer: Integers


@helper
def _sigma_m(room: _Room, source: int, behind_m: float) -> float:
    growth = GROWTH_PER_TURBULENCE * room.turbulence[source] + LEAST_GROWTH
    return float(growth * behind_m + room.first_sigma_m[source])


@helper
def _wake(
    turbines: Turbines, source: int, sigma_m: float, radius_m: float, apart_m2: float
) -> tuple[float, float, float]:
    """A deficit, and its slopes by σ and by the square of the offset. A rotor's mean is taken as a wider Gaussian."""
    thrust_m2 = turbines.ct[source] * turbines.radius_m[source] ** 2
    wide_m2, loading = sigma_m**2 + _ROTOR_SPREAD * radius_m**2, min(thrust_m2 / (2 * sigma_m**2), 0.99)
    root = math.sqrt(1 - loading)
    deficit = (1 - root) * sigma_m**2 / wide_m2 * math.exp(-apart_m2 / (2 * wide_m2))
    by_sigma = (1 - 1 / root) / sigma_m + sigma_m * (apart_m2 / wide_m2 - 2) / wide_m2
    return deficit, deficit * by_sigma, -deficit / (2 * wide_m2)


@kernel
def _walk_down(
    ambient: float, turbines: Turbines, along_m: Floats, across_m: Floats, order: Integers, room: _Room
) -> None:
    for place in range(len(order)):
        target, deficit, added, stirrer = order[place], 0.0, 0.0, -1
        radius_m = turbines.radius_m[target]
        for before in range(place - 1, -1, -1):
            source = order[before]
            behind_m, aside_m = along_m[target] - along_m[source], across_m[target] - across_m[source]
            sigma_m = _sigma_m(room, source, behind_m)
            if abs(aside_m) > _SIGMAS_OF_REACH * sigma_m + radius_m or behind_m < ABREAST_M:
                continue
            apart_m2 = aside_m**2 + (turbines.height_m[target] - turbines.height_m[source]) ** 2
            deficit += (1 - room.deficit[source]) * _wake(turbines, source, sigma_m, radius_m, apart_m2)[0]
            if abs(aside_m) < 2 * sigma_m + radius_m:
                most = room.stirring[source] * stirring_left(behind_m / (2 * turbines.radius_m[source]))
                felt = most * covered_share(2 * sigma_m, radius_m, math.sqrt(apart_m2)) if most > added else 0.0
                if felt > added:
                    added, stirrer = felt, source
        room.deficit[target], room.added[target], room.stirrer[target] = min(deficit, 1.0), added, stirrer
        room.turbulence[target] = math.sqrt(ambient**2 + added**2)
        room.kw_per_growth[target] = 0.0


@kernel
def _walk_back(
    turbines: Turbines, along_m: Floats, across_m: Floats, order: Integers, room: _Room, slopes: Floats
) -> None:
    """Adds to `slopes`, which is [(along, across), turbine]."""
    for place in range(len(order) - 1, -1, -1):
        target = order[place]
        radius_m, kw_per_deficit = turbines.radius_m[target], room.kw_per_deficit[target]
        for source in order[:place]:
            behind_m, aside_m = along_m[target] - along_m[source], across_m[target] - across_m[source]
            sigma_m = _sigma_m(room, source, behind_m)
            if abs(aside_m) > _SIGMAS_OF_REACH * sigma_m + radius_m or behind_m < ABREAST_M:
                continue
            apart_m2 = aside_m**2 + (turbines.height_m[target] - turbines.height_m[source]) ** 2
            deficit, by_sigma, by_apart2 = _wake(turbines, source, sigma_m, radius_m, apart_m2)
            room.kw_per_deficit[source] -= kw_per_deficit * deficit
            weight_kw = kw_per_deficit * (1 - room.deficit[source])
            kw_per_sigma, kw_per_aside, kw_per_behind = weight_kw * by_sigma, weight_kw * by_apart2 * 2 * aside_m, 0.0
            if source == room.stirrer[target]:
                added, apart_m = room.added[target], math.sqrt(apart_m2) + 1e-9
                kw_per_log = room.kw_per_growth[target] * GROWTH_PER_TURBULENCE * added**2 / room.turbulence[target]
                covered = max(covered_share(2 * sigma_m, radius_m, apart_m), 1e-12)
                # Over a metre, widening the wake and moving the rotor in are nearly the same.
                kw_per_inward = kw_per_log * (covered_share(2 * sigma_m + 1, radius_m, apart_m) / covered - 1)
                kw_per_sigma += 2 * kw_per_inward
                kw_per_aside -= kw_per_inward * aside_m / apart_m
                kw_per_behind += kw_per_log * CRESPO_DECAY / behind_m
            room.kw_per_growth[source] += kw_per_sigma * behind_m
            kw_per_behind += kw_per_sigma * (sigma_m - room.first_sigma_m[source]) / behind_m
            slopes[0, target] += kw_per_behind
            slopes[0, source] -= kw_per_behind
            slopes[1, target] += kw_per_aside
            slopes[1, source] -= kw_per_aside


@kernel
def _add_slopes(
    ambient: float,
    turbines: Turbines,
    kw_per_deficit: Floats,
    along_m: Floats,
    across_m: Floats,
    order: Integers,
    sector: Integers,
    room: _Room,
    slopes: Floats,
) -> None:
    """`kw_per_deficit` is [earner, sector, bin of deficit]. The arrays after it have a row for each direction."""
    for turbine in range(len(turbines.ct)):
        room.first_sigma_m[turbine] = first_sigma_m(turbines.ct[turbine], turbines.radius_m[turbine])
    bins = kw_per_deficit.shape[2]
    for at in range(len(sector)):
        _walk_down(ambient, turbines, along_m[at], across_m[at], order[at], room)
        for turbine in range(len(turbines.ct)):
            in_bin = min(int(room.deficit[turbine] * bins), bins - 1)
            room.kw_per_deficit[turbine] = kw_per_deficit[turbines.earner[turbine], sector[at], in_bin]
        _walk_back(turbines, along_m[at], across_m[at], order[at], room, slopes[at])


def slopes_kw_per_m(
    wind: Wind, ambient: float, turbines: Turbines, kw_per_deficit: Floats, x_m: Floats, y_m: Floats, degrees: Floats
) -> Floats:
    """`kw_per_deficit` is weighted by each sector's share of the time."""
    sector_count = len(wind.sectors)
    sector = np.round((degrees - wind.first_direction_deg) / wind.sector_width_deg).astype(np.int64) % sector_count
    east, north = -np.sin(np.radians(degrees))[:, None], -np.cos(np.radians(degrees))[:, None]
    along_m, across_m = x_m * east + y_m * north, x_m * north - y_m * east
    room = _Room._make([*np.zeros((7, len(x_m))), np.zeros(len(x_m), np.int64)])
    room.stirring[:] = stirring(turbines.ct, ambient)
    slopes = np.zeros((len(degrees), 2, len(x_m)))
    _add_slopes(ambient, turbines, kw_per_deficit, along_m, across_m, np.argsort(along_m), sector, room, slopes)
    along, across = slopes[:, 0], slopes[:, 1]
    by_axis = [(along * east + across * north).mean(axis=0), (along * north - across * east).mean(axis=0)]
    return sector_count * np.column_stack(by_axis)
