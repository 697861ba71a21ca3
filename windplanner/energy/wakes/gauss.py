"""The Gaussian wake of Bastankhah and Porté-Agel (2014), felt at the hub and added linearly."""

import math

import numpy as np

from windplanner.energy.compiler import callback, helper
from windplanner.energy.propagation import DEFICIT_SIGNATURE, Pair, Reach, Reference
from windplanner.energy.thrust_model import ThrustModel
from windplanner.model.record import Floats

_FIRST_WIDTH_FACTOR = 0.2
_GREATEST_CT_FOR_WIDTH = 0.899
"""The width's formula holds only below Ct = 0.9."""
_SIGMAS_OF_REACH = 4.5


@helper
def expansion(ct: float) -> float:
    """√β: a wake's diameter just behind the rotor, over the rotor's."""
    remaining = math.sqrt(1 - ct)
    return math.sqrt((1 + remaining) / (2 * remaining))


@helper
def centre_deficit(ct: float, radius_m: float, sigma_m: float) -> float:
    """What conserves momentum in a Gaussian wake of this width."""
    return 1 - math.sqrt(max(1 - ct * radius_m**2 / (2 * sigma_m**2), 0.0))


@callback(DEFICIT_SIGNATURE)
def _deficit(pair: Pair, parameters: Floats, ct: Floats, deficits: Floats) -> None:
    apart_m2 = pair.across_m**2 + (pair.target_height_m - pair.source_height_m) ** 2
    for speed in range(len(ct)):
        if speed and ct[speed] == ct[speed - 1]:
            deficits[speed] = deficits[speed - 1]
            continue
        first_sigma_m = (
            _FIRST_WIDTH_FACTOR * 2 * pair.source_radius_m * expansion(min(ct[speed], _GREATEST_CT_FOR_WIDTH))
        )
        sigma_m = parameters[0] * pair.along_m + first_sigma_m
        centre = centre_deficit(ct[speed], pair.source_radius_m, sigma_m)
        deficits[speed] = centre * math.exp(-apart_m2 / (2 * sigma_m**2))


class Model(ThrustModel):
    adds_squares = False
    relative_cost = 20
    reference = Reference.WAKED_SOURCE
    deficit = staticmethod(_deficit)

    def parameters(self) -> Floats:
        return np.array([self.decay])

    def reach(self) -> Reach:
        # The first σ is at most 0.58 radii.
        return Reach(_SIGMAS_OF_REACH * 0.58, _SIGMAS_OF_REACH * self.decay)
