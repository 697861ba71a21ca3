"""The walk downwind for Niayifar's model, in which each turbine's wake follows the turbulence that it stands in.

It takes eight speeds at a time, in single precision.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from windplanner.energy.compiler import helper, kernel, unsigned
from windplanner.energy.curves import RotorTables, run_turbine, speed_up_at
from windplanner.energy.directions import Queues
from windplanner.energy.lanes import (
    WIDTH,
    Lanes,
    as_lines,
    below,
    filled,
    greatest,
    load,
    on_line,
    root,
    rows_of_lanes,
    store,
    within,
)
from windplanner.energy.speeds import TurbineBins
from windplanner.energy.upwind import Cones, cast_cone, find_sources
from windplanner.energy.wakes.shapes import FIRST_SIGMA_RADII, GREATEST_CT_FOR_WIDTH, mean_over_rotor
from windplanner.model.record import Floats, Integers, Singles

GROWTH_PER_TURBULENCE, LEAST_GROWTH = 0.3837, 0.003678
CRESPO_DECAY = -0.32
_FADE_FROM_DIAMETERS, _FADE_TO_DIAMETERS = 100.0, 150.0
"""Crespo's fit never dies away. Left so, a turbine 40 km upwind would stir a farm's air and raise its energy."""
_SIGMAS_OF_REACH = 4.0
"""Of the widest wake at any speed."""
_PIECES = 2048.0
_LEAST_ROOT = math.sqrt(1 - GREATEST_CT_FOR_WIDTH)
_ENDLESS = 1e30


class Air(NamedTuple):
    """The ambient turbulence, and two functions as lines over 0 to 1."""

    ambient: float
    stirring: Singles
    """By the induction, 1 − √(1 − Ct)."""
    segment: Singles
    """A circle's segment by its depth in diameters: its area in squared radii, over that depth to the power 1.5."""


class Room(NamedTuple):
    """The wakes of the turbines passed so far, as [place in the queue, speed], and rows of speeds for the target."""

    cones: Cones
    rotor: Integers
    growth: Singles
    first_sigma_m: Singles
    thrust_m2: Singles
    """Ct R²."""
    speed: Singles
    """At the source, as a share of the wind as given."""
    stirring: Singles
    slowing: Singles
    added: Singles
    remaining: Singles
    ct: Singles

    @staticmethod
    def room_for(count: int, speed_count: int) -> "Room":
        wakes, rows = rows_of_lanes(5, count, speed_count), rows_of_lanes(4, speed_count)
        return Room._make([Cones.room_for(count), np.zeros(count, np.int64), *wakes, *rows])


def stirring(ct: Floats, ambient: float) -> Floats:
    """The turbulence that a wake adds one diameter downwind, by Crespo and Hernández."""
    return np.asarray(0.73 * ambient**0.0325 * ((1 - np.sqrt(1 - ct)) / 2) ** 0.8325)


@cache
def air_of(ambient: float) -> Air:
    shares = np.linspace(0, 1, int(_PIECES) + 1)
    depths = np.maximum(shares, 1e-6)
    angles = 2 * np.arccos(1 - 2 * depths)
    segments = (angles - np.sin(angles)) / 2 / depths**1.5
    return Air(float(ambient), as_lines(stirring(1 - (1 - shares) ** 2, ambient)), as_lines(segments))


@helper
def stirring_left(diameters: float) -> float:
    fade = (_FADE_TO_DIAMETERS - diameters) / (_FADE_TO_DIAMETERS - _FADE_FROM_DIAMETERS)
    return float(min(fade, 1.0) * np.float32(diameters) ** np.float32(CRESPO_DECAY))


@helper
def _quick_mean(disc: Lanes, offset: Lanes, terms: int) -> Lanes:
    """`mean_over_rotor` from R²/2σ² and d²/2σ², as a series of Laguerre polynomials."""
    weight, before, polynomial = disc * -0.5, filled(1.0), 1.0 - offset
    total = 1.0 + weight * polynomial
    for order in range(1, terms):
        following = ((2.0 * order + 1.0 - offset) * polynomial - before * float(order)) * (1 / (order + 1))
        before, polynomial, weight = polynomial, following, weight * disc * (-1 / (order + 2))
        total += weight * polynomial
    # exp(−offset), as the 32nd power of a short series.
    part = offset * (-1 / 32)
    gaussian = 1.0 + part * (1.0 + part * (1 / 2 + part * (1 / 6 + part * (1 / 24))))
    for _ in range(5):
        gaussian = gaussian * gaussian
    return gaussian * total


@helper
def _slow(room: Room, source: int, behind_m: float, apart_m: float, radius_m: float, terms: int) -> None:
    """Adds one wake, averaged over a rotor by so many terms of the series."""
    row, radius_m2, apart_m2 = len(room.slowing), radius_m * radius_m, apart_m * apart_m
    for speed in range(0, row, WIDTH):
        at = source * row + speed
        sigma_m = load(room.growth, at) * behind_m + load(room.first_sigma_m, at)
        per_m2 = 0.5 / (sigma_m * sigma_m)
        mean = _quick_mean(per_m2 * radius_m2, within(per_m2 * apart_m2, 0.0, 20.0), terms)
        centre = 1.0 - root(within(1.0 - load(room.thrust_m2, at) * per_m2, 0.0, 1.0))
        store(room.slowing, speed, load(room.slowing, speed) + load(room.speed, at) * mean * centre)


@helper
def _slow_narrowly(room: Room, source: int, behind_m: float, apart_m: float, radius_m: float) -> None:
    """For a wake so much narrower than the rotor that the series fails."""
    for speed in range(len(room.slowing)):
        sigma_m = room.growth[source, speed] * behind_m + room.first_sigma_m[source, speed]
        centre = 1 - math.sqrt(max(1 - room.thrust_m2[source, speed] / (2 * sigma_m**2), 0.0))
        mean = mean_over_rotor(radius_m / sigma_m, apart_m / sigma_m)
        room.slowing[speed] += room.speed[source, speed] * centre * mean


@helper
def _segment_m2(air: Air, radius_m: Lanes, other_m: Lanes, apart_m: float) -> Lanes:
    """The part of the first circle that lies beyond the chord that it shares with the other."""
    depth_m = (other_m + radius_m - apart_m) * (other_m - radius_m + apart_m) * (0.5 / apart_m)
    depth = within(depth_m / (radius_m + radius_m), 0.0, 1.0)
    return radius_m * radius_m * depth * root(depth) * on_line(air.segment, depth * _PIECES)


@helper
def _stir(air: Air, room: Room, source: int, behind_m: float, left: float, apart_m: float, radius_m: float) -> None:
    """Keeps the most turbulence that any wake adds, weighted by the share of the rotor within 2σ."""
    row, rotor_m, apart_m = len(room.added), filled(radius_m), max(apart_m, 1e-3)
    for speed in range(0, row, WIDTH):
        at, added = source * row + speed, load(room.added, speed)
        most = load(room.stirring, at) * left
        wake_m = (load(room.growth, at) * behind_m + load(room.first_sigma_m, at)) * 2.0
        if below(added, most) & below(apart_m - radius_m, wake_m):
            if below(wake_m, apart_m + radius_m):
                lens_m2 = _segment_m2(air, wake_m, rotor_m, apart_m) + _segment_m2(air, rotor_m, wake_m, apart_m)
                most = most * lens_m2 * (1 / (math.pi * radius_m**2))
            store(room.added, speed, within(most, added, _ENDLESS))


@helper
def _cast(air: Air, room: Room, place: int, radius_m: float, free: float) -> tuple[float, float]:
    """Returns the greatest first σ and growth at any speed."""
    row, widest_m, fastest = len(room.ct), filled(0.0), filled(0.0)
    for speed in range(0, row, WIDTH):
        at, ct, added = place * row + speed, load(room.ct, speed), load(room.added, speed)
        growth = root(added * added + air.ambient**2) * GROWTH_PER_TURBULENCE + LEAST_GROWTH
        ct_root = root(1.0 - ct)
        first_m = root(0.5 + 0.5 / within(ct_root, _LEAST_ROOT, 1.0)) * (FIRST_SIGMA_RADII * radius_m)
        store(room.growth, at, growth)
        store(room.first_sigma_m, at, first_m)
        store(room.thrust_m2, at, ct * radius_m**2)
        store(room.speed, at, load(room.remaining, speed) * free)
        store(room.stirring, at, on_line(air.stirring, (1.0 - ct_root) * _PIECES))
        widest_m, fastest = within(first_m, widest_m, _ENDLESS), within(growth, fastest, _ENDLESS)
    return greatest(widest_m), greatest(fastest)


@helper
def _feel_wakes(air: Air, rotors: RotorTables, room: Room, target: int, along_m: Floats, across_m: Floats) -> None:
    rotor, cones = room.rotor[target], room.cones
    radius_m, least_growth = rotors.radius_m[rotor], GROWTH_PER_TURBULENCE * air.ambient + LEAST_GROWTH
    for speed in range(0, len(room.slowing), WIDTH):
        store(room.slowing, speed, filled(0.0))
        store(room.added, speed, filled(0.0))
    # The nearest first, since they stir most, and the others can then be passed over.
    for source in cones.found[: find_sources(cones, target, along_m, across_m, radius_m)][::-1]:
        place = unsigned(source)
        other, behind_m = unsigned(room.rotor[place]), along_m[target] - along_m[place]
        above_m = rotors.hub_height_m[rotor] - rotors.hub_height_m[other]
        apart_m = math.sqrt((across_m[target] - across_m[place]) ** 2 + above_m**2)
        narrowest_m = least_growth * behind_m + FIRST_SIGMA_RADII * rotors.radius_m[other]
        # Each series is good to 0.00004 of the deficit on the wake's axis.
        if narrowest_m > 2.3 * radius_m:
            _slow(room, source, behind_m, apart_m, radius_m, 2)
        elif narrowest_m > 0.4 * radius_m:
            _slow(room, source, behind_m, apart_m, radius_m, 6 if narrowest_m > 0.7 * radius_m else 13)
        else:
            _slow_narrowly(room, source, behind_m, apart_m, radius_m)
        widest_m = (cones.width_m[place] + cones.slope[place] * along_m[target]) / _SIGMAS_OF_REACH
        diameters = behind_m / (2 * rotors.radius_m[other])
        if apart_m - radius_m < 2 * widest_m and diameters < _FADE_TO_DIAMETERS:
            _stir(air, room, source, behind_m, stirring_left(diameters), apart_m, radius_m)


@kernel
def walk(
    air: Air,
    rotors: RotorTables,
    rotor_index: Integers,
    bins: TurbineBins,
    queues: Queues,
    room: Room,
    power_kw: Floats,
) -> None:
    """Fills in the mean power as [direction, turbine]."""
    for direction in range(len(queues.sector)):
        along_m, across_m, sector = queues.along_m[direction], queues.across_m[direction], queues.sector[direction]
        for target in range(len(along_m)):
            turbine = queues.turbines[direction, target]
            rotor = room.rotor[target] = rotor_index[turbine]
            _feel_wakes(air, rotors, room, target, along_m, across_m)
            free = rotors.speed_factor[rotor] * speed_up_at(bins, sector, turbine)
            for speed in range(0, len(room.slowing), WIDTH):
                store(room.remaining, speed, within(1.0 - load(room.slowing, speed) * (1 / free), 0.0, 1.0))
            power_kw[direction, turbine] = run_turbine(rotors, rotor, bins, sector, turbine, room.remaining, room.ct)
            first_m, growth = _cast(air, room, target, rotors.radius_m[rotor], free)
            reach_m, slope = _SIGMAS_OF_REACH * first_m, _SIGMAS_OF_REACH * growth
            cast_cone(room.cones, target, along_m[target], across_m[target], reach_m, slope)
