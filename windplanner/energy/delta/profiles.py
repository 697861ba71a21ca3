"""The delta evaluator for smooth wakes, which are read from a table a block of directions at a time."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from windplanner.energy import lanes
from windplanner.energy.compiler import helper, kernel, unsigned
from windplanner.energy.delta.spots import read_spot
from windplanner.energy.delta.survey import Turbines, bearing_steps, turbines_of, wrapped
from windplanner.energy.delta.tables import DISTANCE_BINS, LINE_BINS, NO_HORIZON_M, ProfileTables
from windplanner.energy.farm import Farm
from windplanner.energy.lanes import WIDTH, Lanes
from windplanner.model.record import Floats, Integers, Singles

_UNITS = 2.0**28
"""Sums of wakes are whole numbers of this many to 1, so that taking a wake away leaves no residue."""
_LINEAR_UNITS = 2.0**24
_WHOLE_VECTORS = 8
"""A loop of a multiple of this leaves no rest to be done slowly, one at a time."""


class Blocks(NamedTuple):
    """A list of wakes, each on one turbine over `WIDTH` directions from `direction`."""

    length: Integers
    turbine: Integers
    direction: Integers
    amounts: Singles
    earlier_kw: Singles
    """The losses that each replaced."""


class Places(NamedTuple):
    """The turbines within the horizon of a spot, and where each falls in a table of deficits.

    `nearer` and `later` are how far it lies towards the next distance and phase.
    """

    length: Integers
    turbine: Integers
    east_m: Floats
    north_m: Floats
    distance: Integers
    row_start: Integers
    before: Integers
    nearer: Singles
    later: Singles


class Evaluator(NamedTuple):
    """`sums`, `losses_kw` and `weights` are [turbine, direction], with `WIDTH` calm directions more.

    They and `gross_kw` have a last row for the spot being probed. Only a resource grid uses the weights.
    """

    tables: ProfileTables
    turbines: Turbines
    sums: NDArray[np.int32]
    losses_kw: Singles
    weights: Singles
    gross_kw: Floats
    places: Places
    lifted: Blocks
    probed: Blocks
    received: NDArray[np.int32]

    @staticmethod
    def of(farm: Farm, tables: ProfileTables) -> "Evaluator":
        count = len(farm.positions_m)
        shape = (count + 1, tables.compass.direction_count + WIDTH)
        capacity = count * (tables.deficits.shape[-1] // WIDTH + 3)

        def blocks() -> Blocks:
            turbine, direction = np.zeros((2, capacity), np.int64)
            return Blocks(np.zeros(1, np.int64), turbine, direction, *lanes.rows_of_lanes(2, capacity, WIDTH))

        kinds = (np.int64, float, float, np.int64, np.int64, np.int64, np.float32, np.float32)
        places = Places._make([np.zeros(1, np.int64), *(np.zeros(count + _WHOLE_VECTORS, kind) for kind in kinds)])
        places.turbine[:count] = range(count)
        rows = np.zeros(shape, np.int32), np.zeros(shape, np.float32), np.zeros(shape, np.float32), np.zeros(count + 1)
        return Evaluator(tables, turbines_of(farm), *rows, places, blocks(), blocks(), np.zeros(2 * shape[1], np.int32))

    def turbine_gross_kw(self) -> Floats:
        return self.gross_kw[:-1].copy()

    def turbine_power_kw(self) -> Floats:
        return (self.gross_kw - self.losses_kw.sum(axis=1, dtype=float))[:-1]


@helper
def _survey(evaluator: Evaluator, x_m: float, y_m: float) -> None:
    """Fills in the places of all turbines that one at this spot can feel."""
    tables, turbines, places = evaluator.tables, evaluator.turbines, evaluator.places
    phase_count, row_length = tables.deficits.shape[3:]
    count, horizon_m2 = len(turbines.x_m), tables.horizon_m**2
    for other in range(count):
        places.east_m[other], places.north_m[other] = turbines.x_m[other] - x_m, turbines.y_m[other] - y_m
    if tables.horizon_m < NO_HORIZON_M:
        count = 0
        for other in range(len(turbines.x_m)):
            east_m, north_m, at = places.east_m[other], places.north_m[other], unsigned(count)
            places.turbine[at], places.east_m[at], places.north_m[at] = other, east_m, north_m
            count += east_m**2 + north_m**2 < horizon_m2
    places.length[0] = count
    # This loop is on its own so that it compiles to vector instructions.
    for near in range((count + _WHOLE_VECTORS - 1) // _WHOLE_VECTORS * _WHOLE_VECTORS):
        east_m, north_m = places.east_m[near], places.north_m[near]
        bearing, apart_m = bearing_steps(tables.compass, east_m, north_m), math.sqrt(east_m**2 + north_m**2)
        closeness = DISTANCE_BINS * math.sqrt(tables.nearest_m / max(apart_m, tables.nearest_m))
        before = np.floor(bearing)
        phase = (bearing - before) * (phase_count - 1)
        places.distance[near], places.before[near] = int(closeness), int(before)
        places.row_start[near] = (int(closeness) * phase_count + int(phase)) * row_length
        places.nearer[near], places.later[near] = closeness - np.floor(closeness), phase - np.floor(phase)


@helper
def _list_wakes(evaluator: Evaluator, mover: int, as_target: bool | np.bool_, blocks: Blocks) -> None:
    """The wakes that `mover` casts from the spot surveyed last.

    With `as_target` each pair swaps rotors, which gives the wakes that it receives, under the opposite directions.
    """
    tables, turbines, places = evaluator.tables, evaluator.turbines, evaluator.places
    deficits, direction_count = tables.deficits, tables.compass.direction_count
    _, shape_count, distance_count, phase_count, row_length = deficits.shape
    to_nearer = phase_count * row_length
    own_start = tables.shape_of[turbines.rotor[mover]] * distance_count * (1 if as_target else shape_count)
    count, per_shape = 0, distance_count * (shape_count if as_target else 1)
    for near in range(places.length[0]):
        other, pair_start = places.turbine[near], own_start
        if shape_count > 1:
            pair_start += tables.shape_of[unsigned(turbines.rotor[unsigned(other)])] * per_shape
        side = 0 if other == mover else tables.side[unsigned(pair_start + places.distance[near])]
        at, left = pair_start * to_nearer + places.row_start[near] + row_length // 2 - side, 2 * side
        direction = wrapped(places.before[near] + 1 - side, direction_count)
        nearer, later = places.nearer[near], places.later[near]
        while left > 0:
            far = _between(lanes.load(deficits, at), lanes.load(deficits, at + row_length), later)
            close = _between(
                lanes.load(deficits, at + to_nearer), lanes.load(deficits, at + to_nearer + row_length), later
            )
            deficit = _between(far, close, nearer)
            amounts = deficit * deficit * _UNITS if tables.adds_squares else deficit * _LINEAR_UNITS
            taken = min(left, WIDTH, direction_count - direction)
            lanes.store(blocks.amounts, count * WIDTH, lanes.first(lanes.rounded(amounts), taken))
            blocks.turbine[unsigned(count)], blocks.direction[unsigned(count)] = other, direction
            count, at, left = count + 1, at + taken, left - taken
            direction = direction + taken if direction + taken < direction_count else 0
    blocks.length[0] = count


@helper
def _between(start: Lanes, end: Lanes, share: float) -> Lanes:
    return start + (end - start) * share


@helper
def _losses_kw(evaluator: Evaluator, turbine: int, row: int, direction: int, sums: Lanes) -> Lanes:
    tables = evaluator.tables
    if tables.adds_squares:
        bins = lanes.root(lanes.within(sums, 0.0, _UNITS)) * (LINE_BINS / math.sqrt(_UNITS))
    else:
        bins = lanes.within(sums, 0.0, _LINEAR_UNITS) * (LINE_BINS / _LINEAR_UNITS)
    first_line = evaluator.turbines.earner[unsigned(turbine)] * tables.rows_per_rotor
    losses_kw = lanes.on_lines(tables.losses_kw, first_line, tables.direction_row, direction, bins)
    if len(tables.spots.gross_kw):
        return losses_kw * lanes.load(evaluator.weights, row * evaluator.weights.shape[1] + direction)
    return losses_kw


@helper
def _fill_row(evaluator: Evaluator, turbine: int, row: int, x_m: float, y_m: float) -> float:
    """Work out a row from its sums, for this turbine at this spot, and return its power."""
    tables, earner = evaluator.tables, evaluator.turbines.earner[turbine]
    gross_kw = tables.gross_kw[earner]
    if len(tables.spots.gross_kw):
        gross_kw = read_spot(tables.spots, earner, x_m, y_m, evaluator.weights[row])
    evaluator.gross_kw[row], lost_kw = gross_kw, lanes.filled(0.0)
    for direction in range(0, tables.compass.direction_count, WIDTH):
        block_kw = _losses_kw(evaluator, turbine, row, direction, lanes.load_whole(evaluator.sums[row], direction))
        lanes.store(evaluator.losses_kw[row], direction, block_kw)
        lost_kw += block_kw
    return float(gross_kw - lanes.total(lost_kw))


@helper
def _apply(evaluator: Evaluator, blocks: Blocks, sign: float) -> float:
    """Add the wakes or take them away, and return the rise in losses."""
    rise_kw = lanes.filled(0.0)
    for block in range(blocks.length[0]):
        turbine, direction = blocks.turbine[block], blocks.direction[block]
        cell = turbine * evaluator.sums.shape[1] + direction
        lanes.add_whole(evaluator.sums, cell, lanes.load(blocks.amounts, block * WIDTH) * sign)
        block_kw = _losses_kw(evaluator, turbine, turbine, direction, lanes.load_whole(evaluator.sums, cell))
        earlier_kw = lanes.load(evaluator.losses_kw, cell)
        rise_kw += block_kw - earlier_kw
        lanes.store(blocks.earlier_kw, block * WIDTH, earlier_kw)
        lanes.store(evaluator.losses_kw, cell, block_kw)
    return float(lanes.total(rise_kw))


@helper
def _cost_kw(evaluator: Evaluator, blocks: Blocks, affordable_kw: float) -> float:
    """The rise in losses that these wakes would cause; or, once that is plainly too much, the part found so far."""
    rise_kw = lanes.filled(0.0)
    for block in range(blocks.length[0]):
        turbine, direction = blocks.turbine[block], blocks.direction[block]
        cell = turbine * evaluator.sums.shape[1] + direction
        sums = lanes.load_whole(evaluator.sums, cell) + lanes.load(blocks.amounts, block * WIDTH)
        rise_kw += _losses_kw(evaluator, turbine, turbine, direction, sums) - lanes.load(evaluator.losses_kw, cell)
        if block % 16 == 15 and lanes.total(rise_kw) > affordable_kw:
            break
    return float(lanes.total(rise_kw))


@kernel
def rebuild(evaluator: Evaluator) -> float:
    turbines, blocks = evaluator.turbines, evaluator.probed
    evaluator.sums.fill(0)
    for source in range(len(turbines.x_m)):
        _survey(evaluator, turbines.x_m[source], turbines.y_m[source])
        _list_wakes(evaluator, source, np.False_, blocks)
        for block in range(blocks.length[0]):
            row = evaluator.sums[blocks.turbine[block]]
            lanes.add_whole(row, blocks.direction[block], lanes.load(blocks.amounts, block * WIDTH))
    total_kw = 0.0
    for turbine in range(len(turbines.x_m)):
        total_kw += _fill_row(evaluator, turbine, turbine, turbines.x_m[turbine], turbines.y_m[turbine])
    return total_kw


@kernel
def lift(evaluator: Evaluator, mover: int) -> float:
    tables, turbines = evaluator.tables, evaluator.turbines
    _survey(evaluator, turbines.x_m[mover], turbines.y_m[mover])
    _list_wakes(evaluator, mover, np.False_, evaluator.lifted)
    lost_kw = lanes.filled(0.0)
    for direction in range(0, tables.compass.direction_count, WIDTH):
        lost_kw += lanes.load(evaluator.losses_kw[mover], direction)
    return float(evaluator.gross_kw[mover] - lanes.total(lost_kw) + _apply(evaluator, evaluator.lifted, -1.0))


@kernel
def probe(evaluator: Evaluator, mover: int, x_m: float, y_m: float, needed_kw: float) -> float:
    tables, blocks, received = evaluator.tables, evaluator.probed, evaluator.received
    has_mixed_rotors, half = len(tables.deficits) > 1, tables.compass.direction_count // 2
    _survey(evaluator, x_m, y_m)
    _list_wakes(evaluator, mover, has_mixed_rotors, blocks)
    # A wake received mirrors the one cast in the opposite wind, half a turn on. What runs past the end wraps.
    received.fill(0)
    for block in range(blocks.length[0]):
        lanes.add_whole(received, blocks.direction[block] + half, lanes.load(blocks.amounts, block * WIDTH))
    row = len(evaluator.sums) - 1
    for direction in range(2 * half):
        evaluator.sums[row, direction] = received[direction] + received[unsigned(direction + 2 * half)]
    own_kw = _fill_row(evaluator, mover, row, x_m, y_m)
    if has_mixed_rotors:
        _list_wakes(evaluator, mover, np.False_, blocks)
    return own_kw - _cost_kw(evaluator, blocks, own_kw - needed_kw)


@kernel
def settle(evaluator: Evaluator, mover: int, x_m: float, y_m: float) -> None:
    _apply(evaluator, evaluator.probed, 1.0)
    for direction in range(evaluator.tables.compass.direction_count):
        evaluator.sums[mover, direction] = evaluator.sums[-1, direction]
        evaluator.losses_kw[mover, direction] = evaluator.losses_kw[-1, direction]
        evaluator.weights[mover, direction] = evaluator.weights[-1, direction]
    evaluator.gross_kw[mover] = evaluator.gross_kw[-1]
    evaluator.turbines.x_m[mover], evaluator.turbines.y_m[mover] = x_m, y_m


@kernel
def put_back(evaluator: Evaluator) -> None:
    blocks = evaluator.lifted
    for block in range(blocks.length[0] - 1, -1, -1):  # Backwards, since blocks may overlap.
        cell = blocks.turbine[unsigned(block)] * evaluator.sums.shape[1] + blocks.direction[unsigned(block)]
        lanes.add_whole(evaluator.sums, cell, lanes.load(blocks.amounts, block * WIDTH))
        lanes.store(evaluator.losses_kw, cell, lanes.load(blocks.earlier_kw, block * WIDTH))
