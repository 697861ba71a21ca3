"""What the search needs: the modes on offer, and sound over distance."""

from itertools import pairwise, product

import numpy as np
import shapely

from windplanner.limits.fined import Receivers
from windplanner.limits.ground import GroundLimit
from windplanner.limits.noise.emitters import Emitters, blocks
from windplanner.limits.noise.hill_factors import hill_factors
from windplanner.limits.noise.listeners import DAY, NIGHT, listeners_of, periods_of
from windplanner.limits.noise.quick import energy_at
from windplanner.limits.relief import Bands, Relief
from windplanner.model.errors import Checkpoint
from windplanner.model.layout import Layout, Turbine, neighbours_of, own_turbines, positions_m
from windplanner.model.project import Project
from windplanner.model.record import Floats, Integers
from windplanner.model.turbine_type import TurbineType

_MARGINS_DB = (0.0005, 0.005, 0.03, 0.15)
"""By caution."""
_STEP_M, _MOST_STEPS = 5.0, 4000
_MOST_PROFILES = 24
_BAND_M, _MOST_BANDS, _MOST_STEPS_ON_HILLS = 2.0, 192, 600
"""The profiles share these bands. One of 2 m is worth about 0.01 dB at 500 m."""
_RANKING_SPEEDS_MS = np.arange(0.25, 30, 0.5)
_RANKING_WEIGHTS = _RANKING_SPEEDS_MS * np.exp(-((_RANKING_SPEEDS_MS / 8.5) ** 2))
"""A Rayleigh wind, which only puts modes in order."""


def quieter_modes(turbine_type: TurbineType) -> dict[str, float]:
    """How loud each is, in dB(A)."""
    if (normal := turbine_type.sound) is None:
        return {}
    levels = {
        each.name: each.sound.total_dba + each.sound.tonal_penalty_db for each in turbine_type.modes if each.sound
    }
    return {name: level for name, level in levels.items() if level < normal.total_dba + normal.tonal_penalty_db}


def ways_to_run(project: Project, turbine: Turbine) -> Layout:
    turbine_type, limits_dba = project.type_of(turbine), listeners_of(project.dwellings, project.noise).limits_dba
    loudness: dict[str | None, float] = {None: np.inf}
    loudness.update(quieter_modes(turbine_type).items())
    days = list(loudness) if np.isfinite(limits_dba[DAY]).any() else [None]
    is_night_stricter = (limits_dba[NIGHT] < limits_dba[DAY]).any()
    pairs = [
        (day, night)
        for day in days
        for night in loudness
        if night == day or (is_night_stricter and loudness[night] < loudness[day])
    ]
    curves = {mode: turbine_type.curve_in(project.air.density_kg_m3, mode).T for mode in loudness}
    energy = {
        mode: np.interp(_RANKING_SPEEDS_MS, each[0], each[1], 0, 0) @ _RANKING_WEIGHTS for mode, each in curves.items()
    }
    share = project.noise.night_share
    pairs.sort(key=lambda pair: -(1 - share) * energy[pair[0]] - share * energy[pair[1]])
    return tuple(turbine.replace(mode=day, night_mode=None if night == day else night) for day, night in pairs)


def receivers(project: Project, kinds: Layout, layout: Layout, caution: int, checkpoint: Checkpoint) -> list[Receivers]:
    listeners, own = listeners_of(project.dwellings, project.noise), own_turbines(layout)
    limits = listeners.limits
    caps = limits * 10 ** (-_MARGINS_DB[caution] / 10)
    caps = np.maximum(caps - listeners.counted(energy_at(project, neighbours_of(layout), listeners)), 0)
    periods = periods_of(kinds)
    if len(periods) == 1:
        tighter = caps.argmin(axis=0)[None]
        caps, limits = (np.take_along_axis(each, tighter, axis=0) for each in (caps, limits))
    elif np.isinf(caps[DAY]).all():
        periods, caps, limits = periods[NIGHT:], caps[NIGHT:], limits[NIGHT:]
    corners_m = np.vstack([shapely.get_coordinates(GroundLimit(project).widest_area(layout)), positions_m(own)])
    hull = shapely.MultiPoint(corners_m).convex_hull
    nearest_m = np.asarray(shapely.distance(hull, shapely.points(listeners.points_m)))
    emitters, can_bind = [Emitters(project, each) for each in periods], np.zeros(len(nearest_m), bool)
    for part in blocks(len(nearest_m), len(kinds)):
        checkpoint()
        distances_m = np.repeat(nearest_m[part, None], len(kinds), axis=1)
        loudest = np.array([each.at_most(distances_m, listeners.heights_m[part]).max(axis=1) for each in emitters])
        # A little more, since over hard ground a level can rise with distance.
        can_bind[part] = (1.1 * len(own) * loudest > caps[:, part]).any(axis=0)
    if not can_bind.any():
        return []
    farthest_m = nearest_m[can_bind].max() + np.hypot(*np.ptp(corners_m, axis=0))
    step_m = max(_STEP_M, float(farthest_m) / (_MOST_STEPS if project.terrain is None else _MOST_STEPS_ON_HILLS))
    distances_m = np.repeat(step_m * np.arange(int(farthest_m / step_m) + 3)[:, None], len(kinds), axis=1)
    points_m, heights_m = listeners.points_m[can_bind], listeners.heights_m[can_bind]
    (profile, spans_m), relief, bands_m = _profiles(heights_m), None, [(0.0, 0.0)]
    if (terrain := project.terrain) is not None:
        bases_m = terrain.heights_m(points_m)
        bands = Bands.over(terrain, hull.bounds, bases_m, _BAND_M, _MOST_BANDS // len(spans_m))
        factors = hill_factors(project, kinds, points_m, heights_m, hull.bounds, caution, checkpoint)
        relief, bands_m = Relief(terrain, bases_m, bands, range(len(kinds)), factors), list(pairwise(bands.edges_m))
    table = np.zeros((len(kinds), len(spans_m) * len(bands_m), 1, len(distances_m), len(periods)), np.float32)
    for at, (span_m, band_m) in enumerate(product(spans_m, bands_m)):
        for channel, each in enumerate(emitters):
            checkpoint()
            # Within a band, the path is shortest where the hub is most nearly level with the listener.
            ends = [
                each.over_distance(distances_m, np.array([end]), np.clip(end - each.hubs_m, *band_m)) for end in span_m
            ]
            table[:, at, 0, :, channel] = np.max(ends, axis=0).T
    return [Receivers(points_m, profile * len(bands_m), table, step_m, caps.T[can_bind], limits.T[can_bind], relief)]


def _profiles(heights_m: Floats) -> tuple[Integers, list[set[float]]]:
    """Of very many heights, like ones share a profile, which is the louder of their lowest and highest."""
    distinct_m, profile = np.unique(heights_m, return_inverse=True)
    if len(distinct_m) > _MOST_PROFILES:
        edges_m = np.geomspace(distinct_m[0], distinct_m[-1], _MOST_PROFILES + 1)[1:-1]
        profile = np.unique(np.searchsorted(edges_m, heights_m), return_inverse=True)[1]
    groups_m = (heights_m[profile == at] for at in range(profile.max() + 1))
    return profile, [{each.min(), each.max()} for each in groups_m]
