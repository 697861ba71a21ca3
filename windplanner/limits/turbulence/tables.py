"""The limit as the search reads it."""

import math

import numpy as np
import shapely

from windplanner.limits.fined import Surroundings
from windplanner.limits.ground import GroundLimit
from windplanner.limits.turbulence import formulas, large_farm
from windplanner.limits.turbulence.conditions import Conditions, sector_of
from windplanner.limits.turbulence.effective import Stand
from windplanner.model.errors import Checkpoint
from windplanner.model.layout import Layout
from windplanner.model.project import Project
from windplanner.model.record import Floats

_MARGINS = (0.00005, 0.001, 0.003, 0.008)
"""As shares of the limit, by caution."""
_MARGIN_FOR_CELLS = 0.001
_FEWEST_FINE_SECTORS = 36
_SAMPLES_AROUND = 360
_MOST_CELLS_ACROSS = 48
_MOST_ROWS = 400_000
"""Of one table, whose rows take 64 bytes."""
_CELLS_AT_ONCE = 128


def surroundings_of(
    project: Project, kinds: Layout, layout: Layout, caution: int, checkpoint: Checkpoint
) -> Surroundings:
    stand, ground = Stand(project, layout), GroundLimit(project).widest_area(layout)
    conditions, wind_edges_deg = stand.conditions, stand.conditions.wind_edges_deg
    is_own = np.array([each.role != "neighbour" for each in layout])
    has_depth = (np.bincount(stand.farms + 1)[1:] > formulas.DEEP_SPACINGS).any()
    is_fine = has_depth or len(conditions.mean) > 1
    split = math.ceil(_FEWEST_FINE_SECTORS / len(wind_edges_deg)) if is_fine else 1
    sectors = split * len(wind_edges_deg)
    steps = (np.arange(sectors * math.ceil(_SAMPLES_AROUND / sectors)) + 0.5).reshape(sectors, -1)
    samples_deg = wind_edges_deg[0] + steps * 360 / steps.size
    # As [sector, sample, sector of the ambient].
    mix = np.eye(len(conditions.mean))[sector_of(samples_deg, conditions.ambient_edges_deg)] / steps.shape[1]

    has_cells = has_depth or project.resource is not None or project.models_flow
    across = min(_MOST_CELLS_ACROSS, math.isqrt(_MOST_ROWS // (sectors * len(kinds))) or 1) if has_cells else 1
    outline_m = shapely.get_coordinates(ground)
    corner_m, cell_m, centres_m = _cells(np.vstack([outline_m, stand.spots_m[is_own]]), across)
    spots_m, thrusts = centres_m.reshape(-1, 2), conditions.thrusts(kinds)
    clear = np.tile(mix.sum(axis=1) @ conditions.load(conditions.ambient), (len(kinds), len(spots_m), 1, 1))
    if has_depth:
        # A first search spreads the farm over its ground. One that mends a layout hardly moves it.
        may_spread = not caution and len(outline_m) and len(set(stand.farms[is_own])) == 1
        rim_m = _rim_m(outline_m) if may_spread else np.zeros((0, 2))
        nearest = shapely.STRtree(np.asarray(shapely.points(stand.spots_m[is_own]))).nearest(shapely.points(spots_m))
        farms = stand.farms[is_own][nearest]
        for farm in np.unique(farms):
            members_m = np.vstack([stand.spots_m[stand.farms == farm], rim_m])
            spacing_m = large_farm.spacing_m(members_m, (stand.farms == farm).sum())
            rises = _rises(conditions, thrusts, spacing_m / stand.farm_diameters_m[farm])
            cells = np.flatnonzero(farms == farm)
            for part in np.array_split(cells, math.ceil(len(cells) / _CELLS_AT_ONCE)):
                checkpoint()
                deep = _depths(spots_m[part], members_m, spacing_m, samples_deg)
                clear[:, part] += (deep.transpose(1, 0, 2) @ mix).transpose(1, 0, 2) @ rises[:, None]
    shares = []
    for factor in conditions.speed_factors(kinds):
        checkpoint()
        shares.append(np.repeat(conditions.shares(np.full(len(spots_m), factor), spots_m) / split, split, axis=1))

    tighter = (1 - _MARGINS[caution] - _MARGIN_FOR_CELLS * has_cells) ** -conditions.exponent
    near = tighter * _near(conditions, thrusts, mix.sum(axis=1))
    shape = (len(kinds), *centres_m.shape[:2], sectors, -1)
    return Surroundings(
        formulas.HALF_ANGLE_DEG,
        formulas.REACH_DIAMETERS * conditions.diameters_m(kinds),
        float(wind_edges_deg[0]),
        np.broadcast_to(near.astype(np.float32)[:, None], (len(kinds), *near.shape)),
        np.array(shares, np.float32).reshape(shape),
        (tighter * clear).astype(np.float32).reshape(shape),
        (float(corner_m[0]), float(corner_m[1])),
        cell_m,
        conditions.exponent,
    )


def _cells(points_m: Floats, across: int) -> tuple[Floats, float, Floats]:
    """The corner, the size, and the centres as [column, row, (x, y)]."""
    corner_m, size_m = points_m.min(axis=0), np.maximum(np.ptp(points_m, axis=0), 1)
    cell_m = float(size_m.max() / across)
    places = np.indices(np.ceil(size_m / cell_m - 1e-9).astype(int).tolist()).transpose(1, 2, 0)
    return corner_m, cell_m, corner_m + (places + 0.5) * cell_m


def _rim_m(outline_m: Floats) -> Floats:
    rim = shapely.MultiPoint(outline_m).convex_hull.boundary
    return shapely.get_coordinates(shapely.segmentize(rim, rim.length / 100))


def _depths(spots_m: Floats, members_m: Floats, spacing_m: float, samples_deg: Floats) -> Floats:
    """[spot, sector, sample]: 1 where the farm is deep."""
    east_m, north_m = members_m.T[:, None] - spots_m.T[..., None]
    is_far = east_m**2 + north_m**2 > (formulas.DEEP_SPACINGS * spacing_m) ** 2
    arcs = large_farm.shallow_arcs(np.degrees(np.arctan2(east_m, north_m)), is_far)
    return large_farm.is_deep(samples_deg.reshape(1, -1), *arcs).reshape(-1, *samples_deg.shape).astype(float)


def _rises(conditions: Conditions, thrusts: list[tuple[float, Floats]], spacing_diameters: float) -> Floats:
    """[kind, sector of the ambient, speed]: what a deep farm adds to the load."""
    spacing, mean, spread = np.array(spacing_diameters), conditions.mean, conditions.spread
    loads = [
        share * conditions.load(formulas.in_large_farm(spacing, ct[:, None], mean, spread)) for share, ct in thrusts
    ]
    return np.asarray(np.sum(loads, axis=0) - conditions.load(conditions.ambient))


def _near(conditions: Conditions, thrusts: list[tuple[float, Floats]], mix: Floats) -> Floats:
    """[source's kind, distance, sector, speed]. A load is convex in the distance, so a chord errs on the safe side."""
    count = min(max(_MOST_ROWS // (len(thrusts[0][1]) ** 2 * len(mix)), 21), 201)
    diameters = np.linspace(0, formulas.REACH_DIAMETERS, count)[:, None, None]
    loads = [
        share * conditions.load(formulas.in_wake(diameters, ct[:, None, None], conditions.ambient))
        for share, ct in thrusts
    ]
    return np.asarray(mix @ np.sum(loads, axis=0))
