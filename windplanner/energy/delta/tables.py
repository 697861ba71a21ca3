"""A wake model as the tables that the delta evaluator's kernels read."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from windplanner.energy.delta.likeness import wake_shapes
from windplanner.energy.delta.spots import SpotTables, tabulate_spots
from windplanner.energy.delta.survey import Compass, compass_of
from windplanner.energy.directions import Directions, split_sectors
from windplanner.energy.farm import Rotor
from windplanner.energy.lanes import WIDTH, as_lines
from windplanner.energy.wake_model import Cone, Profile, WakeModel
from windplanner.model.errors import Checkpoint
from windplanner.model.record import Bounds, Floats, Integers, Singles

CUBIC_BINS = 128
LINE_BINS = 256
DISTANCE_BINS = 192
NO_HORIZON_M = 1e12
_FADING_SHARE = 0.3
_ANGLE_RESOLUTION_DEG = 0.125
_NEGLIGIBLE_DEFICIT = 2e-5
_NEGLIGIBLE_AMONG_SQUARES = 3e-4
"""Over many directions long runs cost time, and a faint wake's square nearly always drowns in another's."""


class ConeTables(NamedTuple):
    """`cubics_kw` is a direction's part of a turbine's mean power, as a cubic in each bin of deficit.

    Its row is `earner * rows_per_rotor + direction_row + bin`. `gross_kw` is for each rotor.
    """

    compass: Compass
    downwind: Floats
    cone: Cone
    radius_m: Floats
    greatest_radius_m: float
    cubics_kw: Floats
    rows_per_rotor: int
    direction_row: Integers
    gross_kw: Floats


class ProfileTables(NamedTuple):
    """`deficits` is one turbine's wake on another, as [source's shape, target's shape, distance, phase, direction].

    Distance runs as √(nearest_m / distance), phase is where the pair's bearing falls between two directions, and
    the last axis is centred on those two. `side` is how many directions count to either side, for each
    of the first three axes in turn. `shape_of` gives each rotor's shape, and no wake is felt beyond `horizon_m`.

    `losses_kw` is a direction's part of a turbine's loss, as a line in each bin of deficit. Its row is
    `earner * rows_per_rotor + direction_row + bin`. `gross_kw` is for each rotor.
    """

    compass: Compass
    adds_squares: bool
    nearest_m: float
    horizon_m: float
    shape_of: Integers
    deficits: Singles
    side: Integers
    losses_kw: Singles
    rows_per_rotor: int
    direction_row: NDArray[np.int32]
    gross_kw: Floats
    spots: SpotTables


Tables = ConeTables | ProfileTables


def tabulate(
    model: WakeModel,
    nearest_m: float,
    checkpoint: Checkpoint,
    site_m: Bounds | None = None,
    horizon_m: float = NO_HORIZON_M,
) -> Tables:
    """`nearest_m` is the least distance at which the tables must hold, and `site_m` bounds where they must."""
    directions, wake = _paired_directions(model), model.pair_wake()
    if isinstance(wake, Cone):
        return _cone_tables(model, wake, directions, checkpoint)
    power_kw = _power_kw(model, directions, LINE_BINS, checkpoint)
    rows_per_rotor, direction_row = _rows(model, directions, LINE_BINS + 1)
    calm_row = len(model.farm.wind.sectors) * (LINE_BINS + 1)
    shapes, shape_of = wake_shapes(model.farm.rotors)
    return ProfileTables(
        compass_of(directions),
        model.adds_squares,
        float(nearest_m),
        float(horizon_m),
        shape_of,
        *_tabulate_profile(model, wake, shapes, len(directions), (nearest_m, horizon_m), checkpoint),
        as_lines(power_kw[..., :1] - power_kw).reshape(-1, 2),
        rows_per_rotor,
        np.pad(direction_row, (0, WIDTH), constant_values=calm_row).astype(np.int32),
        power_kw.reshape(len(power_kw), -1)[:, direction_row].sum(axis=1),
        tabulate_spots(model.farm, directions.sector, site_m, checkpoint),
    )


def _paired_directions(model: WakeModel) -> Directions:
    """Every direction needs its opposite, so an odd number gains calm ones in between."""
    wind = model.farm.wind
    directions = split_sectors(wind, model.farm.wake.direction_step_deg)
    if len(directions) % 2 == 0:
        return directions
    steps = np.arange(2 * len(directions))
    is_real = steps % 2 == 0
    return Directions(
        directions.degrees[0] + steps * 360 / len(steps),
        np.where(is_real, directions.sector[steps // 2], len(wind.sectors)),
        np.where(is_real, directions.share[steps // 2], 0.0),
    )


def _cone_tables(model: WakeModel, cone: Cone, directions: Directions, checkpoint: Checkpoint) -> ConeTables:
    nodes = np.minimum(3 * np.arange(CUBIC_BINS + 1)[:, None] + np.arange(4), 3 * CUBIC_BINS)
    to_cubic = np.linalg.inv(np.vander(np.arange(4) / 3, increasing=True))
    cubics_kw = _power_kw(model, directions, 3 * CUBIC_BINS, checkpoint)[..., nodes] @ to_cubic.T
    rows_per_rotor, direction_row = _rows(model, directions, CUBIC_BINS + 1)
    # Exact opposites make a pair's wake the same from either end, so what is added can be taken away.
    half = directions.downwind[: len(directions) // 2]
    return ConeTables(
        compass_of(directions),
        np.vstack([half, -half]),
        Cone(*map(float, cone)),
        model.farm.radii_m,
        float(model.farm.radii_m.max()),
        cubics_kw.reshape(-1, 4),
        rows_per_rotor,
        direction_row,
        cubics_kw[..., 0].reshape(len(cubics_kw), -1)[:, direction_row].sum(axis=1),
    )


def _tabulate_profile(
    model: WakeModel,
    wake: Profile,
    rotors: list[Rotor],
    direction_count: int,
    range_m: tuple[float, float],
    checkpoint: Checkpoint,
) -> tuple[Singles, Integers]:
    nearest_m, horizon_m = range_m
    phases = math.ceil(360 / direction_count / _ANGLE_RESOLUTION_DEG)
    # Up to a right angle, and one direction beyond it.
    angles_rad = np.arange((direction_count // 4 + 2) * phases + 1) * (math.tau / direction_count / phases)
    # The last distances are never used: they let lanes read past the end of a row.
    distances_m = (
        nearest_m / (np.clip(np.arange(DISTANCE_BINS + 2 + WIDTH), 0.5, DISTANCE_BINS)[:, None] / DISTANCE_BINS) ** 2
    )
    along_m, across_m = distances_m * np.cos(angles_rad), distances_m * np.abs(np.sin(angles_rad))
    along_m[:, angles_rad > math.pi / 2 - 1e-9] = 0
    by_angle = np.empty((len(rotors), len(rotors), *along_m.shape), np.float32)
    for source, target in np.ndindex(len(rotors), len(rotors)):
        checkpoint()
        by_angle[source, target] = wake(rotors[source], rotors[target], along_m, across_m)
    # A wake fades out, or turbines would learn to hide just beyond the horizon.
    by_angle *= np.clip((1 - distances_m / horizon_m) / _FADING_SHARE, 0, 1) ** (0.5 if model.adds_squares else 1)
    is_dense = model.adds_squares and direction_count > 100
    by_angle[by_angle < (_NEGLIGIBLE_AMONG_SQUARES if is_dense else _NEGLIGIBLE_DEFICIT)] = 0

    first_zero = np.max(np.where(by_angle > 0, np.arange(len(angles_rad), dtype=np.int32) + 1, 0), axis=-1)
    side = np.ceil(np.maximum(first_zero, np.roll(first_zero, -1, axis=-1)) / phases).astype(np.int64).ravel()
    most = max(int(side.max()), 1)
    offsets = phases * np.arange(1 - most, most + 1) - np.arange(phases + 1)[:, None]
    return np.ascontiguousarray(by_angle[..., np.minimum(np.abs(offsets), len(angles_rad) - 1)]), side


def _power_kw(model: WakeModel, directions: Directions, bins: int, checkpoint: Checkpoint) -> Floats:
    """One direction's part of the mean power, at deficits from 0 to 1: [rotor, sector, deficit].

    An added last rotor earns nothing, and an added last sector is calm.
    """
    farm = model.farm
    power_kw = np.zeros((len(farm.rotors) + 1, len(farm.wind.sectors) + 1, bins + 1))
    direction_share = np.zeros(power_kw.shape[1])
    direction_share[directions.sector] = directions.share
    for index, rotor in enumerate(farm.rotors):
        checkpoint()
        power_kw[index, :-1] = model.power_by_deficit_kw(rotor, np.linspace(0, 1, bins + 1))
    return power_kw * direction_share[:, None]


def _rows(model: WakeModel, directions: Directions, rows_per_sector: int) -> tuple[int, Integers]:
    return (len(model.farm.wind.sectors) + 1) * rows_per_sector, directions.sector * rows_per_sector
