"""One turbine's flicker by bearing and distance. A sum of these is never less than what the turbines give together."""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from windplanner.limits.fined import Receivers
from windplanner.limits.flicker.scene import Exposure, Rotors, homes_of, place_of
from windplanner.limits.flicker.shadows import daily_minutes
from windplanner.limits.flicker.sun import LOWEST_SUN_DEG, MINUTES_A_DAY, Place, sky_at, sun_rad
from windplanner.limits.relief import Bands, Relief, ground_m
from windplanner.model.errors import Checkpoint
from windplanner.model.layout import Layout
from windplanner.model.project import Project
from windplanner.model.record import Flags, Floats, Integers, Singles

BEARINGS, DISTANCES, SEASONS = 720, 161, 8
_PATHS_A_SEASON = 12
_DECLINATIONS_RAD = np.radians(np.linspace(-23.44, 23.44, SEASONS * _PATHS_A_SEASON + 1))
"""The sun's path on a day depends on this alone. A season is a band of them, so it joins spring days to autumn's."""
_MOST_HEIGHTS = 4
_BANDS_A_RADIUS, _MOST_BANDS = 5, 15
_RADIUS_FACTORS = (1.007, 1.018, 1.04, 1.08)
"""By caution. The first covers the scatter of whole minutes. A larger rotor tightens even a limit of nothing."""
_LEAST_SCALES = (10.0, 10.0)
"""An excess is fined as a share of its limit, which may be 0."""


def receivers_of(
    project: Project, kinds: Layout, fixed: Layout, ground: BaseGeometry, caution: int, checkpoint: Checkpoint
) -> list[Receivers]:
    """For turbines of these kinds on this ground, beside `fixed` ones: the yearly limits, and the daily ones."""
    place, homes = place_of(project), homes_of(project.dwellings, project.flicker, project.terrain)
    sky, rotors, others = sky_at(place), Rotors.of(project, kinds), Rotors.of(project, fixed)
    step_m = (float(rotors.reaches_m.max()) + 0.05) / (DISTANCES - 1)
    shapely.prepare(ground)
    is_near = shapely.dwithin(ground, shapely.points(homes.points_m[:, :2]), step_m * DISTANCES)
    near = np.flatnonzero(is_near & homes.has_limit[homes.dwelling])
    if len(near) == 0:
        return []
    limits, used = homes.limits[homes.dwelling[near]], [np.zeros((len(near), each)) for each in (1, SEASONS)]
    season = np.minimum(_path_of(sky.declinations_rad) // _PATHS_A_SEASON, SEASONS - 1).astype(int)
    exposure_of = lru_cache(maxsize=1)(lambda dwelling: Exposure.of(sky, others, homes, dwelling))
    for row, point in enumerate(near.tolist() if fixed else ()):
        checkpoint()
        exposure = exposure_of(dwelling := int(homes.dwelling[point]))
        shadows = exposure.shadows[point - homes.starts[dwelling]]
        used[0][row] = daily_minutes(sky, exposure.counted(others, shadows, 0)).sum() / 60
        np.maximum.at(used[1][row], season, daily_minutes(sky, exposure.counted(others, shadows, 1)))
    sizes = [
        (project.hub_height_m(each), *own) for each, *own in zip(kinds, rotors.radii_m, rotors.reaches_m, strict=True)
    ]
    relief, tables = None, list[tuple[Singles, ...]]()
    if (terrain := project.terrain) is None:
        heights_m, profile = _profiles(homes.points_m[near, 2])
        rises_m = -heights_m
    else:
        bases_m, least_step_m = homes.points_m[near, 2], rotors.radii_m.min() / _BANDS_A_RADIUS
        bands, alike = (
            Bands.over(terrain, ground.bounds, bases_m, least_step_m, _MOST_BANDS),
            list(dict.fromkeys(sizes)),
        )
        relief = Relief(terrain, bases_m, bands, [alike.index(each) for each in sizes])
        sizes, profile, rises_m = alike, np.zeros(len(near), np.int64), bands.edges_m
    for hub_m, radius_m, reach_m in sizes:
        by_rise = []
        for rise_m in rises_m:
            checkpoint()
            by_rise.append(single_tables(place, hub_m + rise_m, radius_m * _RADIUS_FACTORS[caution], reach_m, step_m))
        # A band holds from one edge to the next.
        tables += [tuple(map(np.maximum, *edges)) for edges in pairwise(by_rise)] if relief else by_rise
    groups = []
    for limit, most in enumerate((limits[:, :1], np.floor(limits[:, 1:]))):
        if (is_set := np.isfinite(most[:, 0])).any():
            table = np.array([each[limit] for each in tables]).reshape(len(sizes), -1, *tables[0][limit].shape)
            caps = np.maximum(most - used[limit], 0)[is_set]
            scales = np.maximum(most[is_set], _LEAST_SCALES[limit]) * np.ones_like(caps)
            points_m, own = homes.points_m[near[is_set], :2], relief and relief._replace(bases_m=relief.bases_m[is_set])
            groups.append(Receivers(points_m, profile[is_set], table, step_m, caps, scales, own))
    return groups


def passes(group: Receivers, spots_m: Floats) -> Flags:
    """For one turbine of the first kind, at each of these spots."""
    is_allowed, order = np.ones(len(spots_m), bool), np.argsort(spots_m[:, 0])
    sorted_m, reach_m = spots_m[order], group.step_m * (DISTANCES - 1.000001)
    xs_m, relief, table = sorted_m[:, 0].copy(), group.relief, group.table[0]
    grounds_m = ground_m(relief.terrain if relief else None, sorted_m)
    for at, (point_m, profile, caps) in enumerate(zip(group.points_m, group.profile, group.caps, strict=True)):
        strip = slice(*np.searchsorted(xs_m, point_m[0] + np.array([-reach_m, reach_m])))
        east_m, north_m = (point_m - sorted_m[strip]).T
        near = np.flatnonzero((east_m**2 + north_m**2 < reach_m**2) & is_allowed[order[strip]])
        east_m, north_m = east_m[near], north_m[near]
        band = profile + (relief.bands.of(grounds_m[strip][near] - relief.bases_m[at]) if relief else 0)
        bearing = np.floor(np.arctan2(east_m, north_m) / math.tau * BEARINGS).astype(int)
        step = (np.hypot(east_m, north_m) / group.step_m).astype(int)
        is_over = (np.maximum(table[band, bearing, step], table[band, bearing, step + 1]) > caps).any(axis=1)
        is_allowed[order[strip][near[is_over]]] = False
    return is_allowed


@lru_cache(maxsize=16)
def single_tables(place: Place, up_m: float, radius_m: float, reach_m: float, step_m: float) -> tuple[Singles, Singles]:
    """Hours a year, and most minutes a day in each season: [bearing, distance, channel]."""
    path, bearing, slope, days = _paths(place)
    hours, minutes = (np.zeros((BEARINGS, DISTANCES, each), np.float32) for each in (1, SEASONS))
    for step in range(min(math.ceil(reach_m / step_m) + 1, DISTANCES)):
        daily = _by_path(path, bearing, slope, max(step * step_m, 1.0), up_m, radius_m)
        hours[:, step, 0] = days @ daily / 60
        within = daily[:-1].reshape(SEASONS, _PATHS_A_SEASON, BEARINGS).max(axis=1)
        minutes[:, step] = np.maximum(within, daily[_PATHS_A_SEASON::_PATHS_A_SEASON]).T
    # An entry holds from one bearing to the next.
    return np.maximum(hours, np.roll(hours, -1, axis=0)), np.maximum(minutes, np.roll(minutes, -1, axis=0))


def _by_path(path: Integers, bearing: Floats, slope: Floats, apart_m: float, up_m: float, radius_m: float) -> Integers:
    """Shaded minutes: [path, bearing].

    With u the cosine of the angle between the shadow and the receiver, d²(1 - u²) + (d u T - h)² ≤ R² is a quadratic.
    """
    steepest = (up_m + radius_m) / math.sqrt(apart_m**2 - radius_m**2) if apart_m > radius_m else math.inf
    part = slice(*np.searchsorted(slope, ((up_m - radius_m) / apart_m, steepest)))
    a, b = apart_m**2 * (slope[part] ** 2 - 1), apart_m * up_m * slope[part]
    c = apart_m**2 + up_m**2 - radius_m**2
    root = b + np.sqrt(np.maximum(b * b - a * c, 0))
    hit = np.flatnonzero((b * b >= a * c) & (root > max(c, 0)))
    outer, inner = (
        np.arccos(np.clip(cosine, 0, 1)) * BEARINGS / math.tau
        for cosine in (c / root[hit], root[hit] / np.maximum(a[hit], 1e-9))
    )
    # Each path has two turns of bearings, so that no span wraps.
    middle, size = bearing[part][hit] + 2 * BEARINGS * path[part][hit], 2 * BEARINGS * len(_DECLINATIONS_RAD)
    starts, ends = (
        np.bincount(np.ceil(np.concatenate(edges)).astype(int), minlength=size)
        for edges in ((middle - outer, middle + inner), (middle - inner, middle + outer))
    )
    turns = np.cumsum(starts - ends).reshape(-1, 2, BEARINGS)
    return np.asarray(turns[:, 0] + turns[:, 1])


@lru_cache(maxsize=2)
def _paths(place: Place) -> tuple[Integers, Floats, Floats, Floats]:
    """By rising slope, each minute's path, its shadow's bearing in entries, and its slope. And each path's days."""
    path, minute = np.divmod(np.arange(len(_DECLINATIONS_RAD) * MINUTES_A_DAY), MINUTES_A_DAY)
    # Real days meet the clock's minutes at every phase, and so do the paths.
    phase = path * (math.sqrt(5) - 1) / 2
    azimuth_rad, elevation_rad = sun_rad(place, _DECLINATIONS_RAD[path], (minute + phase) / MINUTES_A_DAY * math.tau)
    up = np.flatnonzero(elevation_rad >= math.radians(LOWEST_SUN_DEG))
    up = up[np.argsort(elevation_rad[up])]
    apart = np.abs(_path_of(sky_at(place).declinations_rad) - np.arange(len(_DECLINATIONS_RAD))[:, None])
    days = np.maximum(1 - apart, 0).sum(axis=1)
    return path[up], (azimuth_rad[up] / math.tau + 0.5) * BEARINGS, np.tan(elevation_rad[up]), days


def _path_of(declinations_rad: Floats) -> Floats:
    return np.interp(declinations_rad, _DECLINATIONS_RAD, np.arange(len(_DECLINATIONS_RAD)))


def _profiles(heights_m: Floats) -> tuple[Floats, Integers]:
    """A few heights, and the nearest of them for each point."""
    few_m = np.unique(heights_m)
    few_m = few_m if len(few_m) <= _MOST_HEIGHTS else np.linspace(few_m[0], few_m[-1], _MOST_HEIGHTS)
    return few_m, np.abs(heights_m[:, None] - few_m).argmin(axis=1)
