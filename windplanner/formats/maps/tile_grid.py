"""The grid of web map tiles: squares of Web Mercator, halved at each zoom level."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from windplanner.formats.crs import reproject
from windplanner.model.errors import InputError
from windplanner.model.record import Bounds, Floats

_MERCATOR = "EPSG:3857"
_WORLD_M = 2 * math.pi * 6_378_137
_TILE_PX = 256
_ZOOMS = (5, 19)
"""Farther out, a tile is too curved to be drawn by its corners."""
_MOST_TILES = 200
_CORNERS = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])


class Tile(NamedTuple):
    zoom: int
    column: int
    row: int


def tiles_over(crs: str, bounds_m: Bounds, metres_per_px: float) -> dict[Tile, Floats]:
    """Those in view, each with its corners on the map, clockwise from the top left. None off the globe."""
    low_m, high_m = np.reshape(bounds_m, (2, 2))
    try:
        places = reproject(crs, _MERCATOR, low_m + _CORNERS * (high_m - low_m)) / (_WORLD_M, -_WORLD_M) + 0.5
        width_px = (high_m[0] - low_m[0]) / metres_per_px
        zoom = min(round(math.log2(width_px / _TILE_PX / max(math.dist(places[0], places[1]), 1e-12))), _ZOOMS[1])
        first, last = (
            np.clip(each(places, axis=0) * 2.0**zoom, 0, 2.0**zoom - 1).astype(int) for each in (np.min, np.max)
        )
        if zoom < _ZOOMS[0] or np.prod(last - first + 1) > _MOST_TILES:
            return {}
        cells = list(product(range(first[0], last[0] + 1), range(first[1], last[1] + 1)))
        corners = (np.array(cells)[:, None] + _CORNERS).reshape(-1, 2) / 2**zoom - 0.5
        corners_m = reproject(_MERCATOR, crs, corners * (_WORLD_M, -_WORLD_M)).reshape(-1, 4, 2)
    except InputError:
        return {}
    return {Tile(zoom, *cell): each for cell, each in zip(cells, corners_m, strict=True)}
