"""How steep the ground is: at a spot, as an area, and all around a spot."""

from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from windplanner.model.errors import Checkpoint, carry_on
from windplanner.model.record import Floats
from windplanner.model.terrain import Terrain

RIX_SLOPE = 0.3
"""Flow separates from steeper ground."""
RIX_REACH_M = 3500.0
_RIX_RAYS = 72
_FINEST_RIX_STEP_M = 20.0


def slopes_deg(terrain: Terrain, spots_m: Floats) -> Floats:
    """Linear in the four triangles round a cell's middle, as the edge of `steep_ground` is, so that the two agree."""
    nodes_deg, corner_m = _node_slopes_deg(terrain), np.array(terrain.corner_m)
    middles_m = corner_m + (np.floor((spots_m - corner_m) / terrain.cell_m) + 0.5) * terrain.cell_m
    outwards = np.maximum(np.abs(spots_m - middles_m).max(axis=-1) / (terrain.cell_m / 2), 1e-9)
    on_side_deg = terrain.sample(nodes_deg, middles_m + (spots_m - middles_m) / outwards[..., None])
    return np.asarray(outwards * on_side_deg + (1 - outwards) * terrain.sample(nodes_deg, middles_m))


@lru_cache(maxsize=2)
def _node_slopes_deg(terrain: Terrain) -> Floats:
    """The length of the gradient, by central differences."""
    return np.degrees(np.arctan(np.hypot(*np.gradient(terrain.grid_m, terrain.cell_m))))


def steep_ground(terrain: Terrain, max_slope_deg: float) -> BaseGeometry:
    """A copy, since a prepared geometry belongs to one thread."""
    return shapely.from_wkb(_steep_wkb(terrain, max_slope_deg))


@lru_cache(maxsize=2)
def _steep_wkb(terrain: Terrain, max_slope_deg: float) -> bytes:
    import contourpy

    # The outer nodes stand for the half cell beyond them.
    slopes = np.pad(_node_slopes_deg(terrain), 1, "edge")
    x_m, y_m = (
        start_m + terrain.cell_m * np.clip(np.arange(count) - 1, -0.5, count - 2.5)
        for start_m, count in zip(terrain.corner_m, slopes.shape[::-1], strict=True)
    )
    contours = contourpy.contour_generator(x_m, y_m, slopes, fill_type="OuterOffset", quad_as_tri=True)
    found = contours.filled(max_slope_deg + 1e-6, 91)  # Rings would touch at a node that is exactly on the limit.
    rings = (np.split(np.asarray(points_m), np.asarray(ends)[1:-1]) for points_m, ends in zip(*found, strict=True))
    steep = shapely.MultiPolygon([shapely.Polygon(outline, holes) for outline, *holes in rings])
    return (steep if steep.is_valid else shapely.make_valid(steep, method="structure", keep_collapsed=False)).wkb


def rix_percent(terrain: Terrain, spots_m: Floats, checkpoint: Checkpoint = carry_on) -> Floats:
    """The ruggedness index: the share of the rays round a spot that is steep along them, as far as the terrain goes.

    After Mortensen, Bowen and Antoniou (2006).
    """
    shares = np.zeros(len(spots_m))
    if np.tan(np.radians(_node_slopes_deg(terrain).max())) < RIX_SLOPE / 3:
        return shares
    steps = max(round(RIX_REACH_M / max(terrain.cell_m, _FINEST_RIX_STEP_M)), 1)
    angles = np.linspace(0, 2 * np.pi, _RIX_RAYS, endpoint=False)
    rays_m = (
        np.column_stack([np.sin(angles), np.cos(angles)])[:, None] * np.linspace(0, RIX_REACH_M, steps + 1)[:, None]
    )
    for at, spot_m in enumerate(spots_m):
        checkpoint()
        is_known = terrain.covers(spot_m + rays_m[:, 1:])
        is_steep = np.abs(np.diff(terrain.heights_m(spot_m + rays_m))) > RIX_SLOPE * RIX_REACH_M / steps
        shares[at] = (is_steep & is_known).sum() / max(is_known.sum(), 1)
    return 100 * shares
