"""The height of the ground, and what the user has set about it."""

import zlib
from functools import lru_cache

import numpy as np

from windplanner.model.errors import require, require_between
from windplanner.model.packed import inflated
from windplanner.model.record import Bounds, Flags, Floats, Point, Record
from windplanner.model.sizes import MAX_COORDINATE_M
from windplanner.model.source import Source

LOWEST_M, HIGHEST_M = -500.0, 9000.0
MAX_NODES = 1_000_000
_DAMAGED = "the terrain is damaged"


class Terrain(Record, frozen=True):
    """Heights above the sea on a square grid, whose south-west node is at `corner_m`.

    `packed` is zlib of little-endian 32-bit centimetres, row by row from the south, each less the one before it.
    Every node has a height. `filled` is zlib of a byte for each node, which is 1 where the source had a void.
    """

    corner_m: Point
    cell_m: float
    columns: int
    packed: bytes
    filled: bytes = b""
    source: Source | None = None

    def __post_init__(self) -> None:
        require_between("the terrain's cell", self.cell_m, 0.01, 100_000, "m")
        require(self.is_filled.shape == self.grid_m.shape, _DAMAGED)
        require(all(abs(each) <= MAX_COORDINATE_M for each in self.bounds_m), "the terrain is off the map")

    @staticmethod
    def of(
        corner_m: Point, cell_m: float, grid_m: Floats, is_filled: Flags | None = None, source: Source | None = None
    ) -> "Terrain":
        """From heights as [row from the south, column]."""
        _check(grid_m)
        steps_cm = np.diff(np.round(100 * grid_m).astype(np.int64).ravel(), prepend=0)
        filled = zlib.compress(is_filled.tobytes()) if is_filled is not None and is_filled.any() else b""
        packed = zlib.compress(steps_cm.astype("<i4").tobytes())
        return Terrain((float(corner_m[0]), float(corner_m[1])), float(cell_m), grid_m.shape[1], packed, filled, source)

    @property
    def grid_m(self) -> Floats:
        """[row from the south, column]."""
        return _heights(self.packed, self.columns)

    @property
    def is_filled(self) -> Flags:
        if not self.filled:
            return np.zeros(self.grid_m.shape, bool)
        flags = np.frombuffer(inflated(self.filled, MAX_NODES, _DAMAGED), np.uint8)
        require(len(flags) == self.grid_m.size, _DAMAGED)
        return flags.reshape(self.grid_m.shape) > 0

    @property
    def bounds_m(self) -> Bounds:
        """Of its nodes."""
        (west_m, south_m), (rows, columns) = self.corner_m, self.grid_m.shape
        return west_m, south_m, west_m + (columns - 1) * self.cell_m, south_m + (rows - 1) * self.cell_m

    @property
    def geometry_key(self) -> tuple[Point, float, int, bytes]:
        """All that results depend on."""
        return self.corner_m, self.cell_m, self.columns, self.packed

    @property
    def covered_m(self) -> Bounds:
        """To half a cell beyond its nodes."""
        (west_m, south_m, east_m, north_m), half_m = self.bounds_m, self.cell_m / 2
        return west_m - half_m, south_m - half_m, east_m + half_m, north_m + half_m

    def heights_m(self, points_m: Floats) -> Floats:
        """At points as [..., (x, y)]: bilinear, and beyond the grid that of its nearest edge. Never NaN."""
        return self.sample(self.grid_m, points_m)

    def sample(self, values: Floats | Flags, points_m: Floats) -> Floats:
        """As `heights_m`, for any quantity that is known at the nodes."""
        last = np.array(values.shape[::-1]) - 1
        place = np.clip((np.asarray(points_m, float) - self.corner_m) / self.cell_m, 0, last)
        node = np.minimum(place.astype(int), last - 1)
        (column, row), (east, north) = np.moveaxis(node, -1, 0), np.moveaxis(place - node, -1, 0)
        below = values[row, column] * (1 - east) + values[row, column + 1] * east
        above = values[row + 1, column] * (1 - east) + values[row + 1, column + 1] * east
        return below * (1 - north) + above * north

    def covers(self, points_m: Floats) -> Flags:
        low_m, high_m = np.reshape(self.covered_m, (2, 2))
        return np.asarray(((points_m >= low_m) & (points_m <= high_m)).all(axis=-1))


class TerrainSettings(Record, frozen=True):
    max_slope_deg: float | None = None
    mast_m: Point | None = None
    """Where the wind was measured. On a terrain, it turns the flow model on."""
    roughness_m: float = 0.03

    def __post_init__(self) -> None:
        if self.max_slope_deg is not None:
            require_between("the greatest slope", self.max_slope_deg, 0.1, 89, "degrees")
        require(all(abs(each) <= MAX_COORDINATE_M for each in self.mast_m or ()), "the mast is off the map")
        require_between("the roughness", self.roughness_m, 0.0001, 3, "m")


@lru_cache(maxsize=3)
def _heights(packed: bytes, columns: int) -> Floats:
    content = inflated(packed, 4 * MAX_NODES, _DAMAGED)
    require(2 <= columns <= MAX_NODES and len(content) % (4 * columns) == 0, _DAMAGED)
    grid_m = np.frombuffer(content, "<i4").cumsum(dtype=np.int64).reshape(-1, columns) / 100
    _check(grid_m)
    grid_m.flags.writeable = False
    return grid_m


def _check(grid_m: Floats) -> None:
    require(min(grid_m.shape) >= 2, "a terrain needs heights in two rows and two columns at least")
    require(grid_m.size <= MAX_NODES, f"a terrain may have {MAX_NODES:,} heights at most")
    is_possible = np.all((grid_m >= LOWEST_M) & (grid_m <= HIGHEST_M))
    require(is_possible, f"a height of the ground is missing, or outside {LOWEST_M:,.0f} to {HIGHEST_M:,.0f} m")
