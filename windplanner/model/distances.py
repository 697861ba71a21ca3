"""True distances from points to shapes as they were given, without setbacks."""

from functools import lru_cache

import numpy as np
import shapely

from windplanner.model.ground import Outline
from windplanner.model.points import corners_of, covered
from windplanner.model.record import Floats
from windplanner.model.site import Shape

_CORNERS_PER_PIECE = 32
"""A long line is cut into pieces, so that a tree can pass most of it by."""


class Ruler:
    """It belongs to one thread."""

    def __init__(self, shapes: tuple[Shape, ...]) -> None:
        areas = tuple(shape for shape in shapes if shape.form == "area")
        self._area = Outline("boundary", areas, 0).geometry()
        self._rims, self._others = _trees(areas, tuple(shape for shape in shapes if shape.form != "area"))

    def outside_m(self, points_m: Floats) -> Floats:
        """To the nearest shape. Inside an area it is negative, and to that area's edge."""
        to_rim_m = _nearest_m(self._rims, points_m)
        return np.where(
            covered(self._area, points_m), -to_rim_m, np.minimum(to_rim_m, _nearest_m(self._others, points_m))
        )


def _nearest_m(tree: shapely.STRtree, points_m: Floats) -> Floats:
    if len(tree) == 0 or len(points_m) == 0:
        return np.full(len(points_m), np.inf)
    return tree.query_nearest(np.asarray(shapely.points(points_m)), return_distance=True, all_matches=False)[1]


@lru_cache(maxsize=32)
def _trees(areas: tuple[Shape, ...], others: tuple[Shape, ...]) -> tuple[shapely.STRtree, shapely.STRtree]:
    rings = shapely.get_rings(shapely.get_parts(Outline("boundary", areas, 0).geometry()))
    lines_m = [np.array(shape.corners) for shape in others if shape.form == "line"]
    points = [shapely.Point(corner) for shape in others if shape.form == "point" for corner in shape.corners]
    rims = _pieces(corners_of(rings))
    return shapely.STRtree(rims), shapely.STRtree([*_pieces(lines_m), *points])


def _pieces(lines_m: list[Floats]) -> list[shapely.LineString]:
    pieces_m = [
        line_m[first : first + _CORNERS_PER_PIECE + 1]
        for line_m in lines_m
        for first in range(0, len(line_m) - 1, _CORNERS_PER_PIECE)
    ]
    if not pieces_m:
        return []
    piece_of_corner = np.repeat(np.arange(len(pieces_m)), [len(piece_m) for piece_m in pieces_m])
    return list(np.asarray(shapely.linestrings(np.vstack(pieces_m), indices=piece_of_corner)))
