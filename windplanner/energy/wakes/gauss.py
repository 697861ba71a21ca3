"""The Gaussian wake of Bastankhah and Porté-Agel (2014), felt at the hub and added linearly."""

import math

import numpy as np

from windplanner.energy.compiler import callback
from windplanner.energy.propagation import DEFICIT_SIGNATURE, Pair, Reach, Reference
from windplanner.energy.thrust_model import ThrustModel
from windplanner.energy.wakes.shapes import GREATEST_CT_FOR_WIDTH, SIGMAS_OF_REACH, centre_deficit, first_sigma_m
from windplanner.model.record import Floats


@callback(DEFICIT_SIGNATURE)
def _deficit(pair: Pair, parameters: Floats, ct: Floats, deficits: Floats) -> None:
    apart_m2 = pair.across_m**2 + (pair.target_height_m - pair.source_height_m) ** 2
    for speed in range(len(ct)):
        if speed and ct[speed] == ct[speed - 1]:
            deficits[speed] = deficits[speed - 1]
            continue
        sigma_m = parameters[0] * pair.along_m + first_sigma_m(ct[speed], pair.source_radius_m)
        centre = centre_deficit(ct[speed], pair.source_radius_m, sigma_m)
        deficits[speed] = centre * math.exp(-apart_m2 / (2 * sigma_m**2))


class Model(ThrustModel):
    adds_squares = False
    relative_cost = 20
    reference = Reference.WAKED_SOURCE
    greatest_widening_ct = GREATEST_CT_FOR_WIDTH
    deficit = staticmethod(_deficit)

    def parameters(self) -> Floats:
        return np.array([self.decay])

    def reach(self) -> Reach:
        # The first σ is at most 0.58 radii.
        return Reach(SIGMAS_OF_REACH * 0.58, SIGMAS_OF_REACH * self.decay)
