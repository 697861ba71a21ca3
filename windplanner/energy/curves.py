"""Turbines' curves as kernels read them."""

from typing import NamedTuple

import numpy as np

from windplanner.energy.compiler import helper, unsigned
from windplanner.energy.farm import Rotor
from windplanner.energy.speeds import TurbineBins
from windplanner.model.record import Floats, Integers, Singles

_BUCKETS_PER_MS = 32


class RotorTables(NamedTuple):
    """`curve` is [rotor, segment, (from m/s, kW, kW per m/s, Ct, Ct per m/s)], with stopped ends.

    `first_segment` is [rotor, bucket of speeds], so that no look-up needs a search.
    """

    radius_m: Floats
    hub_height_m: Floats
    speed_factor: Floats
    curve: Floats
    first_segment: Integers


def tabulate_rotors(rotors: tuple[Rotor, ...]) -> RotorTables:
    curve = np.zeros((len(rotors), max(len(rotor.speeds_ms) for rotor in rotors) + 2, 5))
    curve[:, 1:, 0] = np.inf
    fastest_ms = max(rotor.speeds_ms[-1] for rotor in rotors)
    bucket_speeds_ms = np.arange(int(fastest_ms * _BUCKETS_PER_MS) + 2) / _BUCKETS_PER_MS
    for rows, rotor in zip(curve, rotors, strict=True):
        count = len(rotor.speeds_ms)
        widths_ms = np.maximum(np.diff(rotor.speeds_ms), 1e-12)
        rows[1 : count + 1, 0] = rotor.speeds_ms
        rows[count, 0] = np.nextafter(rows[count, 0], np.inf)  # The turbine still runs at its last speed.
        for column, values in ((1, rotor.power_kw), (3, rotor.ct)):
            rows[1:count, column] = values[:-1]
            rows[1:count, column + 1] = np.diff(values) / widths_ms
    return RotorTables(
        np.array([rotor.radius_m for rotor in rotors], dtype=float),
        np.array([rotor.hub_height_m for rotor in rotors], dtype=float),
        np.array([rotor.speed_factor for rotor in rotors], dtype=float),
        curve,
        np.array([np.searchsorted(rows[:, 0], bucket_speeds_ms, side="right") - 1 for rows in curve]),
    )


@helper
def speed_up_at(bins: TurbineBins, sector: int, turbine: int) -> float:
    return float(bins.speed_ups[sector, min(turbine, bins.speed_ups.shape[1] - 1)])


@helper
def run_turbine(
    rotors: RotorTables,
    rotor: int,
    bins: TurbineBins,
    sector: int,
    turbine: int,
    remaining: Floats | Singles,
    ct: Floats | Singles,
) -> float:
    """The mean power where wakes leave these shares of a sector's speeds. It fills in the Ct at each."""
    speeds_ms, shares = bins.speeds_ms[sector], bins.shares[sector, min(turbine, bins.shares.shape[1] - 1)]
    curve, first_segment = rotors.curve[rotor], rotors.first_segment[rotor]
    speed_up, last_bucket, mean_kw = speed_up_at(bins, sector, turbine), float(len(first_segment) - 1), 0.0
    for speed in range(len(speeds_ms)):
        waked_ms = speeds_ms[speed] * speed_up * remaining[speed]
        segment = first_segment[unsigned(int(min(waked_ms * _BUCKETS_PER_MS, last_bucket)))]
        while curve[unsigned(segment + 1), 0] <= waked_ms:
            segment += 1
        row = curve[unsigned(segment)]
        past_ms = waked_ms - row[0]
        mean_kw += shares[speed] * (row[1] + row[2] * past_ms)
        ct[speed] = min(max(row[3] + row[4] * past_ms, 0.0), 1.0)
    return mean_kw
