"""The delta evaluator for wakes with a sharp edge, which are traced from their formula and exact to rounding."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from windplanner.energy.compiler import helper, kernel, unsigned
from windplanner.energy.delta.survey import Turbines, survey, turbines_of, wrapped
from windplanner.energy.delta.tables import CUBIC_BINS, ConeTables
from windplanner.energy.farm import Farm
from windplanner.model.record import Floats, Integers

_SUM, _KW = 0, 1


class Wakes(NamedTuple):
    """A list with an entry for each turbine and direction that a wake touches. An amount is a squared deficit."""

    length: Integers
    turbine: NDArray[np.uint16]
    direction: NDArray[np.uint16]
    amount: Floats
    power_kw: Floats


class Evaluator(NamedTuple):
    """`cells` is [turbine, direction, (sum of wakes, power under them)], so that both share a cache line.

    The rest is scratch space; `probe_cells` is the row of the turbine being probed.
    """

    tables: ConeTables
    turbines: Turbines
    cells: Floats
    lifted: Wakes
    probed: Wakes
    probe_cells: Floats
    half_width: Floats
    in_reach: Integers

    @staticmethod
    def of(farm: Farm, tables: ConeTables) -> "Evaluator":
        count, direction_count = len(farm.positions_m), tables.compass.direction_count

        def wakes() -> Wakes:
            size = count * direction_count
            indices = np.empty(size, np.uint16), np.empty(size, np.uint16)
            return Wakes(np.zeros(1, np.int64), *indices, np.empty(size), np.empty(size))

        cells, scratch = np.zeros((count, direction_count, 2)), (np.zeros(count), np.zeros(count, np.int64))
        return Evaluator(tables, turbines_of(farm), cells, wakes(), wakes(), np.zeros_like(cells[0]), *scratch)

    def turbine_gross_kw(self) -> Floats:
        return self.tables.gross_kw[self.turbines.earner]

    def turbine_power_kw(self) -> Floats:
        return self.cells[:, :, _KW].sum(axis=1)


@helper
def _note(wakes: Wakes, entry: int, turbine: int, direction: int, amount: float) -> None:
    at = unsigned(entry)
    wakes.turbine[at], wakes.direction[at], wakes.amount[at] = turbine, direction, amount


@helper
def _find_in_reach(evaluator: Evaluator, mover: int) -> int:
    """Lists the turbines that some direction's cone may touch. It has no branch for the processor to mispredict."""
    tables, turbines, half_width = evaluator.tables, evaluator.turbines, evaluator.half_width
    radius_m, steps_per_rad = tables.greatest_radius_m, tables.compass.direction_count / math.tau
    for other in range(len(half_width)):
        # A little more than the cone's half angle, atan(decay) + asin(sine).
        sine = radius_m * turbines.per_m[other]
        half_width[other] = min(tables.cone.decay + sine + sine**3 + 1e-6, 1.57) * steps_per_rad
    count = 0
    for other in range(len(half_width)):
        bearing = turbines.bearing[other]
        evaluator.in_reach[unsigned(count)] = other
        count += (abs(bearing - np.rint(bearing)) < half_width[other]) & (other != mover)
    return count


@helper
def _list_wakes(
    evaluator: Evaluator, mover: int, x_m: float, y_m: float, as_target: bool | np.bool_, wakes: Wakes
) -> None:
    """The wakes that `mover` would cast from this spot.

    With `as_target` each pair swaps rotors, which gives the wakes that it receives, under the opposite directions.
    """
    tables, turbines = evaluator.tables, evaluator.turbines
    direction_count, (decay, deficit_at_rotor) = tables.compass.direction_count, tables.cone
    survey(tables.compass, turbines, x_m, y_m)
    count = 0
    for index in range(_find_in_reach(evaluator, mover)):
        other = unsigned(evaluator.in_reach[index])
        radius_m = tables.radius_m[unsigned(turbines.rotor[other] if as_target else turbines.rotor[mover])]
        east_m, north_m = turbines.x_m[other] - x_m, turbines.y_m[other] - y_m
        bearing, half_width = turbines.bearing[other], evaluator.half_width[other]
        for step in range(math.floor(bearing - half_width) + 1, math.ceil(bearing + half_width)):
            direction = wrapped(step, direction_count)
            east, north = tables.downwind[unsigned(direction), 0], tables.downwind[unsigned(direction), 1]
            along_m, across_m = east_m * east + north_m * north, abs(east_m * north - north_m * east)
            amount = (deficit_at_rotor * (radius_m / (radius_m + decay * along_m)) ** 2) ** 2
            _note(wakes, count, other, direction, amount)
            count += across_m < radius_m + decay * along_m
            if across_m < radius_m - decay * along_m:  # The cone's tip, upstream in the opposite wind.
                _note(wakes, count, other, wrapped(direction + direction_count // 2, direction_count), amount)
                count += 1
    wakes.length[0] = count


@helper
def _power_kw(tables: ConeTables, earner: int, direction: int, wake_sum: float) -> float:
    position = min(math.sqrt(abs(wake_sum)), 1.0) * CUBIC_BINS
    row = earner * tables.rows_per_rotor + tables.direction_row[unsigned(direction)] + int(position)
    past, cubic = position - int(position), tables.cubics_kw[unsigned(row)]
    return float(cubic[0] + past * cubic[1] + past * past * (cubic[2] + past * cubic[3]))


@helper
def _fill_power(evaluator: Evaluator, turbine: int, cells: Floats) -> float:
    """Work out one turbine's row of power from its sums, and return the total."""
    total_kw, earner = 0.0, evaluator.turbines.earner[turbine]
    for direction in range(len(cells)):
        cells[direction, _KW] = _power_kw(evaluator.tables, earner, direction, cells[direction, _SUM])
        total_kw += cells[direction, _KW]
    return total_kw


@kernel
def rebuild(evaluator: Evaluator) -> float:
    turbines, wakes, cells = evaluator.turbines, evaluator.probed, evaluator.cells
    cells.fill(0.0)
    for source in range(len(cells)):
        _list_wakes(evaluator, source, turbines.x_m[source], turbines.y_m[source], np.False_, wakes)
        for entry in range(wakes.length[0]):
            cells[wakes.turbine[entry], wakes.direction[entry], _SUM] += wakes.amount[entry]
    total_kw = 0.0
    for turbine in range(len(cells)):
        total_kw += _fill_power(evaluator, turbine, cells[turbine])
    return total_kw


@helper
def _stage(evaluator: Evaluator, wakes: Wakes, sign: float) -> float:
    """Turn a list of wakes into the sums and powers that adding or removing them gives. Returns the gain.

    Fetching has a loop of its own: with so little else to do, the processor overlaps many cache misses.
    """
    gain_kw = 0.0
    for entry in range(wakes.length[0]):
        cell = evaluator.cells[wakes.turbine[entry], wakes.direction[entry]]
        wakes.amount[entry] = cell[_SUM] + sign * wakes.amount[entry]
        gain_kw -= cell[_KW]
    for entry in range(wakes.length[0]):
        earner = evaluator.turbines.earner[wakes.turbine[entry]]
        power_kw = _power_kw(evaluator.tables, earner, wakes.direction[entry], wakes.amount[entry])
        wakes.power_kw[entry] = power_kw
        gain_kw += power_kw
    return gain_kw


@helper
def _swap(evaluator: Evaluator, wakes: Wakes) -> None:
    """Exchange a staged list with the cells, so that a second exchange undoes the first exactly."""
    for entry in range(wakes.length[0]):
        cell = evaluator.cells[wakes.turbine[entry], wakes.direction[entry]]
        cell[_SUM], wakes.amount[entry] = wakes.amount[entry], cell[_SUM]
        cell[_KW], wakes.power_kw[entry] = wakes.power_kw[entry], cell[_KW]


@kernel
def lift(evaluator: Evaluator, mover: int) -> float:
    turbines, wakes, own_cells = evaluator.turbines, evaluator.lifted, evaluator.cells[mover]
    _list_wakes(evaluator, mover, turbines.x_m[mover], turbines.y_m[mover], np.False_, wakes)
    worth_kw = -_stage(evaluator, wakes, -1.0)
    _swap(evaluator, wakes)
    for direction in range(len(own_cells)):
        worth_kw += own_cells[direction, _KW]
    return worth_kw


@kernel
def probe(evaluator: Evaluator, mover: int, x_m: float, y_m: float, needed_kw: float) -> float:
    wakes, own_cells = evaluator.probed, evaluator.probe_cells
    has_mixed_rotors, half = len(evaluator.tables.radius_m) > 1, len(own_cells) // 2
    _list_wakes(evaluator, mover, x_m, y_m, has_mixed_rotors, wakes)
    own_cells.fill(0.0)
    for entry in range(wakes.length[0]):  # A wake received mirrors the one cast in the opposite wind.
        direction = int(np.int64(wakes.direction[entry]))
        own_cells[unsigned(direction - half if direction >= half else direction + half), _SUM] += wakes.amount[entry]
    own_kw = _fill_power(evaluator, mover, own_cells)
    if has_mixed_rotors:
        _list_wakes(evaluator, mover, x_m, y_m, np.False_, wakes)
    return own_kw + _stage(evaluator, wakes, 1.0)


@kernel
def settle(evaluator: Evaluator, mover: int, x_m: float, y_m: float) -> None:
    _swap(evaluator, evaluator.probed)
    own_cells = evaluator.cells[mover]
    for direction in range(len(own_cells)):
        own_cells[direction, _SUM] = evaluator.probe_cells[direction, _SUM]
        own_cells[direction, _KW] = evaluator.probe_cells[direction, _KW]
    evaluator.turbines.x_m[mover], evaluator.turbines.y_m[mover] = x_m, y_m


@kernel
def put_back(evaluator: Evaluator) -> None:
    _swap(evaluator, evaluator.lifted)
