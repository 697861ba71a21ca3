"""`Receivers` as kernels read them. Sums are whole numbers, so taking a turbine's part away leaves no residue."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from windplanner.energy.compiler import helper, kernel, unsigned
from windplanner.energy.delta.survey import bearing_rad
from windplanner.limits.fined import Receivers
from windplanner.model.record import Floats, Integers, Singles

UNITS = 2.0**30
"""A whole limit, in the units of a sum and of an excess."""
_RECEIVER = np.dtype(
    [(name, np.float64) for name in ("x_m", "y_m", "reach_m2", "steps_per_m", "bearings_per_rad")]
    + [(name, np.int64) for name in ("start", "per_kind", "per_bearing", "channels", "first_sum")]
    + [(name, np.float64) for name in ("lowest_m", "bands_per_m", "west_m", "south_m", "cells_per_m")]
    + [(name, np.int64) for name in ("last_band", "per_band", "first_kind")]
    + [(name, np.int64) for name in ("first_factor", "factors_per_kind", "columns", "rows")]
)


class Hills(NamedTuple):
    """All limits' `Relief`. On flat ground the arrays are empty."""

    ground_m: Floats
    west_m: float
    south_m: float
    nodes_per_m: float
    table_kinds: Integers
    factors: Singles


class Sums(NamedTuple):
    """All limits' tables end to end. `totals` and `trial` belong to one chain; `touched` lists the latter's entries."""

    receivers: NDArray[np.void]
    table: Singles
    units_per_value: Floats
    caps: Integers
    hills: Hills
    totals: Integers
    trial: Integers
    touched: Integers
    touched_count: Integers

    def fresh(self) -> "Sums":
        totals, trial, touched = np.zeros((3, len(self.caps)), np.int64)
        return self._replace(totals=totals, trial=trial, touched=touched, touched_count=np.zeros(1, np.int64))


def sums_of(groups: Sequence[Receivers], origin_m: Floats) -> Sums:
    records, start, first_sum = [np.zeros(0, _RECEIVER)], 0, 0
    for group in groups:
        _, profiles, bearings, distances, channels = group.table.shape
        record = np.zeros(len(group.points_m), _RECEIVER)
        record["x_m"], record["y_m"] = (group.points_m - origin_m).T
        record["reach_m2"], record["steps_per_m"] = ((distances - 1.000001) * group.step_m) ** 2, 1 / group.step_m
        record["bearings_per_rad"] = (bearings - 1e-6) / math.tau * (bearings > 1)
        record["channels"], record["per_bearing"] = channels, distances * channels
        record["per_kind"] = profiles * bearings * distances * channels
        record["start"] = start + group.profile * bearings * distances * channels
        record["first_sum"] = first_sum + channels * np.arange(len(record))
        records.append(record)
        start, first_sum = start + group.table.size, first_sum + group.caps.size
    table, caps, scales = (
        np.concatenate([np.zeros(0, np.float32), *(getattr(group, name).ravel() for group in groups)])
        for name in ("table", "caps", "scales")
    )
    has_cap = np.isfinite(caps)
    units_per_value = has_cap * UNITS / np.where(has_cap, scales, 1).astype(float)
    whole_caps = np.where(has_cap, caps, 0) * units_per_value
    state = [np.zeros(0, np.int64)] * 4
    hills = _hills(groups, records[1:], origin_m)
    return Sums(
        np.concatenate(records),
        table.astype(np.float32, copy=False),
        units_per_value,
        whole_caps.astype(np.int64),
        hills,
        *state,
    )


def _hills(groups: Sequence[Receivers], records: Sequence[NDArray[np.void]], origin_m: Floats) -> Hills:
    """Also fills in the receivers' records."""
    terrain, kinds, factors = None, list[int](), [np.zeros(0, np.float32)]
    for group, record in zip(groups, records, strict=True):
        if (relief := group.relief) is None:
            continue
        terrain, bands = relief.terrain, relief.bands
        record["lowest_m"], record["bands_per_m"] = relief.bases_m + bands.lowest_m, 1 / bands.step_m
        record["last_band"], record["per_band"], record["first_kind"] = (
            bands.number - 1,
            group.table[0, 0].size,
            len(kinds),
        )
        kinds += relief.table_kinds
        if relief.factors is not None:
            corner_m, cell_m, values = relief.factors
            (record["west_m"], record["south_m"]), record["cells_per_m"] = corner_m - origin_m, 1 / cell_m
            (record["rows"], record["columns"]), record["factors_per_kind"] = values.shape[2:], values[0].size
            record["first_factor"] = sum(map(len, factors)) + values[0, 0].size * np.arange(len(record))
            factors.append(values.ravel())
    ground_m = np.zeros((0, 0)) if terrain is None else terrain.grid_m.copy()
    west_m, south_m = (0.0, 0.0) if terrain is None else (terrain.corner_m - origin_m).tolist()
    nodes_per_m = 0.0 if terrain is None else 1 / terrain.cell_m
    return Hills(ground_m, west_m, south_m, nodes_per_m, np.array(kinds, np.int64), np.concatenate(factors))


@helper
def _ground_m(hills: Hills, x_m: float, y_m: float) -> float:
    grid_m, (rows, columns) = hills.ground_m, hills.ground_m.shape
    east = min(max((x_m - hills.west_m) * hills.nodes_per_m, 0.0), columns - 1.000001)
    north = min(max((y_m - hills.south_m) * hills.nodes_per_m, 0.0), rows - 1.000001)
    column, row = int(east), int(north)
    below_m = grid_m[row, column] + (east - column) * (grid_m[row, column + 1] - grid_m[row, column])
    above_m = grid_m[row + 1, column] + (east - column) * (grid_m[row + 1, column + 1] - grid_m[row + 1, column])
    return float(below_m + (north - row) * (above_m - below_m))


@helper
def _on_hills(
    hills: Hills, receiver: np.void, kind: int, x_m: float, y_m: float, ground_m: float
) -> tuple[int, float, float]:
    """What `_place` gives, in the band of the turbine's ground; and the factor on the look-up."""
    if receiver["bands_per_m"]:
        kind = hills.table_kinds[receiver["first_kind"] + kind]
    at, past = _place(receiver, kind, x_m, y_m)
    if at < 0:
        return at, past, 1.0
    band = int((ground_m - receiver["lowest_m"]) * receiver["bands_per_m"])
    at += min(max(band, 0), receiver["last_band"]) * receiver["per_band"]
    if not receiver["cells_per_m"]:
        return at, past, 1.0
    column = min(max(int((x_m - receiver["west_m"]) * receiver["cells_per_m"]), 0), receiver["columns"] - 1)
    row = min(max(int((y_m - receiver["south_m"]) * receiver["cells_per_m"]), 0), receiver["rows"] - 1)
    cell = receiver["first_factor"] + kind * receiver["factors_per_kind"] + row * receiver["columns"] + column
    return at, past, float(hills.factors[cell])


@helper
def _place(receiver: np.void, kind: int, x_m: float, y_m: float) -> tuple[int, float]:
    """Where in the table a turbine falls, or -1 if it is out of reach; and how far towards the next distance."""
    east_m, north_m = receiver["x_m"] - x_m, receiver["y_m"] - y_m
    apart_m2 = east_m * east_m + north_m * north_m
    if apart_m2 >= receiver["reach_m2"]:
        return -1, 0.0
    steps = math.sqrt(apart_m2) * receiver["steps_per_m"]
    at = receiver["start"] + kind * receiver["per_kind"] + int(steps) * receiver["channels"]
    if receiver["bearings_per_rad"]:
        at += int(bearing_rad(east_m, north_m) * receiver["bearings_per_rad"]) * receiver["per_bearing"]
    return at, steps - int(steps)


@helper
def _part(sums: Sums, at: int, past: float, factor: float, channels: int, channel: int, which: int) -> int:
    if at < 0:
        return 0
    nearer, farther = sums.table[unsigned(at + channel)], sums.table[unsigned(at + channels + channel)]
    return int((nearer + past * (farther - nearer)) * factor * sums.units_per_value[which])


@kernel
def try_move(sums: Sums, kind: int, x_m: float, y_m: float, new_kind: int, new_x_m: float, new_y_m: float) -> int:
    """The rise in excess. A turbine that comes from infinity is a new one."""
    if len(sums.hills.ground_m):
        return _try_move(sums, kind, x_m, y_m, new_kind, new_x_m, new_y_m, True)
    return _try_move(sums, kind, x_m, y_m, new_kind, new_x_m, new_y_m, False)


@helper
def _try_move(
    sums: Sums, kind: int, x_m: float, y_m: float, new_kind: int, new_x_m: float, new_y_m: float, is_hilly: bool
) -> int:
    """Compiled in twice, so that flat ground pays nothing for hills."""
    rise = count = 0
    old_factor = new_factor = 1.0
    old_ground_m = _ground_m(sums.hills, x_m, y_m) if is_hilly else 0.0
    new_ground_m = _ground_m(sums.hills, new_x_m, new_y_m) if is_hilly else 0.0
    for index in range(len(sums.receivers)):
        receiver = sums.receivers[index]
        if is_hilly:
            old_at, old_past, old_factor = _on_hills(sums.hills, receiver, kind, x_m, y_m, old_ground_m)
            new_at, new_past, new_factor = _on_hills(sums.hills, receiver, new_kind, new_x_m, new_y_m, new_ground_m)
        else:
            old_at, old_past = _place(receiver, kind, x_m, y_m)
            new_at, new_past = _place(receiver, new_kind, new_x_m, new_y_m)
        if old_at < 0 and new_at < 0:
            continue
        channels = receiver["channels"]
        for channel in range(channels):
            which = unsigned(receiver["first_sum"] + channel)
            total, cap = sums.totals[which], sums.caps[which]
            after = total - _part(sums, old_at, old_past, old_factor, channels, channel, which)
            after += _part(sums, new_at, new_past, new_factor, channels, channel, which)
            rise += max(after, cap) - max(total, cap)
            sums.touched[unsigned(count)], sums.trial[unsigned(count)] = which, after
            count += 1
    sums.touched_count[0] = count
    return rise


@kernel
def relief(sums: Sums, kind: int, x_m: float, y_m: float) -> int:
    """The excess that would go if a turbine of this kind left this spot. On hills, all that there is."""
    if len(sums.hills.ground_m):
        return excess(sums)
    total = 0
    for receiver in sums.receivers:
        for channel in range(receiver["channels"]):
            which = unsigned(receiver["first_sum"] + channel)
            over = sums.totals[which] - sums.caps[which]
            if over > 0:
                at, past = _place(receiver, kind, x_m, y_m)
                total += min(over, _part(sums, at, past, 1.0, receiver["channels"], channel, which))
    return total


@helper
def commit(sums: Sums) -> None:
    """Makes the move that was tried last."""
    for entry in range(sums.touched_count[0]):
        sums.totals[unsigned(sums.touched[entry])] = sums.trial[entry]


@helper
def excess(sums: Sums) -> int:
    total = 0
    for which in range(len(sums.totals)):
        total += max(sums.totals[which] - sums.caps[which], 0)
    return total
