"""The water's depth, and what a foundation costs at each depth."""

import zlib
from functools import lru_cache
from itertools import pairwise

import numpy as np

from windplanner.model.errors import require, require_between
from windplanner.model.packed import inflated
from windplanner.model.record import Floats, Record
from windplanner.model.sizes import MAX_COORDINATE_M, MAX_SOUNDINGS
from windplanner.model.source import Source

DEEPEST_M = 9000.0
_SOUNDING_BYTES = 24


class Depth(Record, frozen=True):
    """Soundings on a grid or scattered, positive downwards.

    `packed` is zlib of little-endian 64-bit millimetres, as [(x, y, depth), point], each less the one before it.
    """

    packed: bytes
    source: Source | None = None

    def __post_init__(self) -> None:
        _unpacked(self.packed)

    @staticmethod
    def of(points_m: Floats, depths_m: Floats, source: Source | None = None) -> "Depth":
        require_between("the number of depths", len(depths_m), 1, MAX_SOUNDINGS)
        _check(rows_m := np.vstack([points_m.T, depths_m]))
        steps_mm = np.diff(np.round(1000 * rows_m).astype(np.int64), prepend=0)
        return Depth(zlib.compress(steps_mm.astype("<i8").tobytes()), source)

    @property
    def points_m(self) -> Floats:
        return _unpacked(self.packed)[:2].T

    @property
    def depths_m(self) -> Floats:
        return np.asarray(_unpacked(self.packed)[2])


@lru_cache(maxsize=2)
def _unpacked(packed: bytes) -> Floats:
    damaged = "the water depths are damaged"
    content = inflated(packed, MAX_SOUNDINGS * _SOUNDING_BYTES, damaged)
    require(content and len(content) % _SOUNDING_BYTES == 0, damaged)
    rows_m = np.frombuffer(content, "<i8").reshape(3, -1).cumsum(axis=1) / 1000
    _check(rows_m)
    rows_m.flags.writeable = False
    return rows_m


def _check(rows_m: Floats) -> None:
    require(np.all(np.abs(rows_m[:2]) <= MAX_COORDINATE_M), "a point of the water depths is off the map")
    require(np.all(np.abs(rows_m[2]) <= DEEPEST_M), f"a water depth is missing, or over {DEEPEST_M:,.0f} m")


class Foundations(Record, frozen=True):
    """Each row is a depth in metres and a cost per MW. With no rows, the typical ones hold."""

    rows: tuple[tuple[float, float], ...] = ()
    source: Source | None = None

    def __post_init__(self) -> None:
        require(len(self.rows) != 1, "foundations need prices at two depths or more")
        for depth_m, cost_per_mw in self.rows:
            require_between("a foundation's depth", depth_m, 0, DEEPEST_M, "m")
            require_between("a foundation's cost per MW", cost_per_mw, 0, 1e13)
        for (depth_m, _), (next_m, _) in pairwise(self.rows):
            require(depth_m < next_m, f"the foundations' depths must rise, but {next_m:g} m follows {depth_m:g} m")
