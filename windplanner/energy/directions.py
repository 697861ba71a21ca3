"""The wind directions at which a layout is scored."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from windplanner.model.record import Floats, Integers
from windplanner.model.wind import Wind, overlap_deg

ABREAST_M = 1e-6
"""Nearer than this along the wind, two turbines are abreast, and neither wakes the other."""


class Queues(NamedTuple):
    """For each direction: its sector, and the turbines in the order in which the wind meets them, with their places."""

    sector: Integers
    turbines: Integers
    along_m: Floats
    across_m: Floats


@dataclass(frozen=True)
class Directions:
    """For each direction: the sector whose speeds it has, and its share of all time."""

    degrees: Floats
    sector: Integers
    share: Floats

    def __len__(self) -> int:
        return len(self.degrees)

    def __getitem__(self, which: slice | Integers) -> "Directions":
        return Directions(self.degrees[which], self.sector[which], self.share[which])

    @property
    def downwind(self) -> Floats:
        """Unit vectors of where the wind goes: [direction, (east, north)]."""
        radians = np.radians(self.degrees)
        return -np.column_stack([np.sin(radians), np.cos(radians)])

    def queues(self, positions_m: Floats) -> Queues:
        east, north = self.downwind.T[..., None]
        x_m, y_m = positions_m.T
        turbines = np.argsort(x_m * east + y_m * north, axis=1)
        x_m, y_m = x_m[turbines], y_m[turbines]
        return Queues(self.sector, turbines, x_m * east + y_m * north, x_m * north - y_m * east)


def split_sectors(wind: Wind, step_deg: float | None) -> Directions:
    """Each sector in equal parts no wider than the step, so the directions are evenly spaced all round."""
    parts = 1 if step_deg is None else math.ceil(wind.sector_width_deg / step_deg - 1e-9)
    offsets_deg = ((np.arange(parts) + 0.5) / parts - 0.5) * wind.sector_width_deg
    sector = np.repeat(np.arange(len(wind.sectors)), parts)
    return Directions((wind.directions_deg[:, None] + offsets_deg).ravel(), sector, wind.shares[sector] / parts)


def unseen_directions(wind: Wind, search_step_deg: float | None) -> Directions:
    """0.25°, 0.75° and so on; or twice as fine, where the search itself used some of those."""
    seen = set(np.round(split_sectors(wind, search_step_deg).degrees % 360, 6))
    for step_deg in (0.5, 0.25, 0.125, 0.0625):
        centres_deg = (np.arange(round(360 / step_deg)) + 0.5) * step_deg
        if seen.isdisjoint(centres_deg):
            break
    shares = overlap_deg(centres_deg, step_deg, wind) * wind.shares / wind.sector_width_deg
    # A direction on the border of two sectors appears once for each.
    direction, sector = np.nonzero(shares)
    return Directions(centres_deg[direction], sector, shares[direction, sector])
