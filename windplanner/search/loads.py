"""`Surroundings` as kernels read them, with all channels side by side in two sets of lanes."""

import math
from typing import NamedTuple

import numpy as np

from windplanner.energy import lanes
from windplanner.energy.compiler import helper, kernel, unsigned
from windplanner.energy.delta.survey import Turbines, bearing_rad
from windplanner.energy.farm import Farm
from windplanner.energy.lanes import WIDTH, Lanes
from windplanner.limits.fined import MOST_LOAD_CHANNELS, Surroundings
from windplanner.model.record import Flags, Floats, Integers, Point, Singles
from windplanner.search.sums import UNITS


class Around(NamedTuple):
    """Room to list the turbines that reach one. Bearings are in sectors."""

    turbine: Integers
    apart_m: Floats
    bearing: Floats
    channels: Singles


class Loads(NamedTuple):
    """With no such limit, `bears` is empty. `clear_total` is [kind, column, row, channel].

    From `excess` on, the arrays belong to one chain; `touched` lists the turbines whose excess is in `trial`.
    """

    bears: Flags
    half_angle: float
    first_edge_rad: float
    root: float
    reach_m: Floats
    near: Singles
    shares: Singles
    clear: Singles
    clear_total: Singles
    corner_m: Point
    cell_m: float
    excess: Integers
    trial: Integers
    touched: Integers
    touched_count: Integers
    around: Around

    def fresh(self) -> "Loads":
        count = len(self.bears)
        excess, trial, touched, turbine = np.zeros((4, count), np.int64)
        around = Around(turbine, np.zeros(count), np.zeros(count), np.zeros(MOST_LOAD_CHANNELS, np.float32))
        return self._replace(
            excess=excess, trial=trial, touched=touched, touched_count=np.zeros(1, np.int64), around=around
        )


def loads_of(given: Surroundings | None, farm: Farm) -> Loads:
    bears, nothing = farm.earns if given else np.zeros(0, bool), np.zeros((0, 0, 0, 0, 1), np.float32)
    given = given or Surroundings(0, np.zeros(0), 0, nothing, nothing, nothing, (0, 0), 1, 1)
    near, shares, clear = (
        np.pad(each.astype(np.float32), [(0, 0)] * 4 + [(0, MOST_LOAD_CHANNELS - each.shape[-1])])
        for each in (given.near, given.shares, given.clear)
    )
    west_m, south_m = (given.corner_m - farm.origin_m).tolist()
    whole, real = np.zeros(0, np.int64), np.zeros(0)
    return Loads(
        bears=bears,
        half_angle=given.half_angle_deg / 360 * near.shape[3],
        first_edge_rad=math.radians(given.first_edge_deg % 360),
        root=1 / given.exponent,
        reach_m=given.reach_m.astype(float),
        near=near,
        shares=shares,
        clear=clear,
        clear_total=(shares * clear).sum(axis=3),
        corner_m=(west_m, south_m),
        cell_m=float(given.cell_m),
        excess=whole,
        trial=whole,
        touched=whole,
        touched_count=whole,
        around=Around(whole, real, real, np.zeros(0, np.float32)),
    )


@helper
def _list_around(loads: Loads, turbines: Turbines, target: int) -> int:
    around, sectors = loads.around, loads.near.shape[3]
    x_m, y_m, count = turbines.x_m[target], turbines.y_m[target], 0
    for other in range(len(turbines.x_m)):
        around.turbine[unsigned(count)] = other
        apart_m2 = (turbines.x_m[other] - x_m) ** 2 + (turbines.y_m[other] - y_m) ** 2
        count += (apart_m2 < loads.reach_m[unsigned(turbines.rotor[other])] ** 2) & (other != target)
    for entry in range(count):
        other = unsigned(around.turbine[entry])
        east_m, north_m = turbines.x_m[other] - x_m, turbines.y_m[other] - y_m
        turns = (bearing_rad(east_m, north_m) - loads.first_edge_rad) / math.tau
        around.bearing[entry] = (turns + 1 if turns < 0 else turns) * sectors
        around.apart_m[entry] = math.sqrt(east_m**2 + north_m**2)
    return count


@helper
def _arc(loads: Loads, entry: int, count: int) -> tuple[float, float]:
    """The directions in which this one is the nearest. Arcs are equally wide, so nearer ones only clip its ends."""
    around, half, sectors = loads.around, loads.half_angle, loads.near.shape[3]
    low, high = -half, half
    for other in range(count):
        turn = around.bearing[other] - around.bearing[entry]
        turn -= sectors * np.rint(turn / sectors)
        is_nearer = around.apart_m[other] + 1e-9 * (other - entry) < around.apart_m[entry]
        low = max(low, turn + half if is_nearer & (turn <= 0) else -half)
        high = min(high, turn - half if is_nearer & (turn > 0) else half)
    return around.bearing[entry] + low, around.bearing[entry] + high


@helper
def _added(loads: Loads, near_at: int, past: float, cell_at: int) -> Lanes:
    nearer = lanes.load(loads.near, near_at)
    farther = lanes.load(loads.near, near_at + loads.near.shape[3] * MOST_LOAD_CHANNELS)
    above_clear = nearer + (farther - nearer) * past - lanes.load(loads.clear, cell_at)
    return lanes.within(above_clear, 0.0, 1e30) * lanes.load(loads.shares, cell_at)


@kernel
def _excess_of(loads: Loads, turbines: Turbines, target: int) -> int:
    _, kinds, distances, sectors, _ = loads.near.shape
    _, columns, rows, _ = loads.clear_total.shape
    around, kind, count = loads.around, turbines.rotor[target], _list_around(loads, turbines, target)
    column = min(max(int((turbines.x_m[target] - loads.corner_m[0]) / loads.cell_m), 0), columns - 1)
    row = min(max(int((turbines.y_m[target] - loads.corner_m[1]) / loads.cell_m), 0), rows - 1)
    cell = (kind * columns + column) * rows + row
    first = lanes.load(loads.clear_total, cell * MOST_LOAD_CHANNELS)
    second = lanes.load(loads.clear_total, cell * MOST_LOAD_CHANNELS + WIDTH)
    for entry in range(count):
        low, high = _arc(loads, entry, count)
        source_kind = turbines.rotor[around.turbine[entry]]
        steps = around.apart_m[entry] / loads.reach_m[source_kind] * (distances - 1.000001)
        near_row = ((source_kind * kinds + kind) * distances + int(steps)) * sectors
        while low < high:
            edge = math.floor(low)
            sector = edge + sectors if edge < 0 else edge - sectors if edge >= sectors else edge
            near_at, cell_at = (near_row + sector) * MOST_LOAD_CHANNELS, (cell * sectors + sector) * MOST_LOAD_CHANNELS
            part = min(high, edge + 1.0) - low
            first += _added(loads, near_at, steps - int(steps), cell_at) * part
            second += _added(loads, near_at + WIDTH, steps - int(steps), cell_at + WIDTH) * part
            low = edge + 1.0
    over = lanes.within(first, 1.0, 1e30) + lanes.within(second, 1.0, 1e30)
    if lanes.total(over) <= MOST_LOAD_CHANNELS:
        return 0
    lanes.store(around.channels, 0, first)
    lanes.store(around.channels, WIDTH, second)
    most = 1.0
    for load in around.channels:
        most = max(most, load)
    return int((most**loads.root - 1) * UNITS)


@helper
def _is_reached(loads: Loads, turbines: Turbines, other: int, kind: int, x_m: float, y_m: float) -> bool:
    return bool((turbines.x_m[other] - x_m) ** 2 + (turbines.y_m[other] - y_m) ** 2 < loads.reach_m[kind] ** 2)


@helper
def relief(loads: Loads, turbines: Turbines, mover: int, kind: int, x_m: float, y_m: float) -> int:
    """The most that can be gained by taking a turbine of this kind away from this spot."""
    total = 0
    for other in range(len(loads.bears)):
        total += loads.excess[other] * (_is_reached(loads, turbines, other, kind, x_m, y_m) | (other == mover))
    return total


@kernel
def try_move(loads: Loads, turbines: Turbines, mover: int, kind: int, x_m: float, y_m: float, affordable: float) -> int:
    """The rise in excess, or some figure over `affordable`. The mover has come from this spot, and was of this kind."""
    new_kind, new_x_m, new_y_m = turbines.rotor[mover], turbines.x_m[mover], turbines.y_m[mover]
    count = rise = 0
    for step in range(len(loads.bears)):  # The mover first, as it is the likeliest to fail.
        other = mover + step - len(loads.bears) * (mover + step >= len(loads.bears))
        # Among turbines of one kind, taking one away adds no load. Among several, it may uncover a stronger wake.
        may_change = (loads.excess[other] > 0) | (len(loads.reach_m) > 1)
        is_left = may_change & _is_reached(loads, turbines, other, kind, x_m, y_m)
        is_touched = loads.bears[other] & (is_left | _is_reached(loads, turbines, other, new_kind, new_x_m, new_y_m))
        loads.touched[unsigned(count)] = other
        count += is_touched
        rise -= loads.excess[other] * is_touched
    loads.touched_count[0] = count
    for entry in range(count):
        loads.trial[entry] = _excess_of(loads, turbines, loads.touched[entry])
        rise += loads.trial[entry]
        if rise > affordable:
            break
    return rise


@helper
def commit(loads: Loads) -> None:
    """Makes the move that was tried last."""
    for entry in range(loads.touched_count[0]):
        loads.excess[loads.touched[entry]] = loads.trial[entry]


@helper
def recount(loads: Loads, turbines: Turbines) -> int:
    total = 0
    for turbine in range(len(loads.bears)):
        loads.excess[turbine] = _excess_of(loads, turbines, turbine) if loads.bears[turbine] else 0
        total += loads.excess[turbine]
    return total
