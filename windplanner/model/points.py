"""Questions about many points at once, answered by shapely."""

from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from windplanner.model.record import Flags, Floats, Integers

TOLERANCE_M = 0.001
"""Layouts are written to the millimetre, so less than one is no fault."""


def point_tree(points_m: Floats) -> shapely.STRtree:
    return shapely.STRtree(np.asarray(shapely.points(points_m)))


def crowded_pairs(squeezed_m: Floats, clearance_m: Floats) -> tuple[Integers, Integers, Floats]:
    """The pairs that are nearer than the larger of their clearances, and by how much."""
    tree = point_tree(squeezed_m)
    first, second = tree.query(tree.geometries, "dwithin", distance=clearance_m.max(initial=0))
    distance_m = np.hypot(*(squeezed_m[first] - squeezed_m[second]).T)
    shortfall_m = np.maximum(clearance_m[first], clearance_m[second]) - distance_m
    crowded = (first < second) & (shortfall_m > 0)
    return first[crowded], second[crowded], shortfall_m[crowded]


def covered(area: BaseGeometry, points_m: Floats) -> Flags:
    """Which points are inside the area or on its edge."""
    shapely.prepare(area)
    return np.asarray(shapely.intersects_xy(area, points_m[:, 0], points_m[:, 1]))


def corners_of(lines: NDArray[np.object_]) -> list[Floats]:
    """Of each line or ring."""
    corners_m, ends = shapely.get_coordinates(lines), np.cumsum(shapely.get_num_coordinates(lines)).tolist()
    return [corners_m[first:end] for first, end in pairwise([0, *ends])]


def metres(length_m: float) -> str:
    return f"{length_m:.3f} m" if length_m < 1 else f"{length_m:,.1f} m"


def told_apart(length_m: float, limit_m: float) -> tuple[str, str]:
    """A length and its limit, in whole metres unless it takes decimals to show that they differ."""
    digits = next((each for each in (0, 1, 2) if abs(length_m - limit_m) > 10**-each), 3)
    return f"{length_m:z,.{digits}f} m", f"{round(limit_m, digits):,.10g}"


def too_near(distance_m: float, name: str, needed_m: float) -> str:
    distance, needed = told_apart(distance_m, needed_m)
    return f"{distance} from {name}, needs {needed}"
