"""Finds the turbines whose wakes may reach another, eight at a time."""

from typing import NamedTuple

import numpy as np

from windplanner.energy.compiler import helper, unsigned
from windplanner.energy.directions import ABREAST_M
from windplanner.energy.lanes import WIDTH, below, load, lowest_bit, rows_of_lanes
from windplanner.model.record import Floats, Integers, Singles

_BITS = 64


class Cones(NamedTuple):
    """For each place in a queue: its wake reaches `width_m + slope × along` to each side of `axis_m`."""

    axis_m: Singles
    width_m: Singles
    slope: Singles
    found: Integers
    """Places in the queue, upwind first."""

    @staticmethod
    def room_for(count: int) -> "Cones":
        return Cones._make([*rows_of_lanes(3, count + _BITS), np.zeros(count + _BITS, np.int64)])


@helper
def cast_cone(cones: Cones, place: int, along_m: float, across_m: float, first_width_m: float, slope: float) -> None:
    cones.axis_m[place], cones.width_m[place], cones.slope[place] = across_m, first_width_m - slope * along_m, slope


@helper
def find_sources(cones: Cones, target: int, along_m: Floats, across_m: Floats, radius_m: float) -> int:
    """Lists those whose cones touch the target's rotor, and returns their number."""
    count, own_along_m, own_across_m = 0, along_m[target], across_m[target]
    for first in range(0, target, _BITS):
        touching = 0
        for bit in range(0, _BITS, WIDTH):
            aside_m = load(cones.axis_m, first + bit) - own_across_m
            reach_m = load(cones.width_m, first + bit) + load(cones.slope, first + bit) * own_along_m + radius_m
            touching |= below(aside_m * aside_m, reach_m * reach_m) << bit
        while touching:
            cones.found[unsigned(count)] = first + lowest_bit(touching)
            count, touching = count + 1, touching & (touching - 1)
    # The last may be abreast of the target, or behind it in the queue.
    while count and own_along_m - along_m[min(cones.found[count - 1], target)] < ABREAST_M:
        count -= 1
    return count
