"""The simplified Gaussian wake of IEA Wind Task 37's case studies (Baker and others 2019)."""

import math

import numpy as np

from windplanner.energy.compiler import callback
from windplanner.energy.propagation import DEFICIT_SIGNATURE, Pair, Reach
from windplanner.energy.thrust_model import ThrustModel
from windplanner.energy.wakes.shapes import centre_deficit
from windplanner.model.record import Floats

_GROWTH = 0.0324555
_CT = 8 / 9
_FIRST_SIGMA_RADII = 2 / math.sqrt(8)
_SIGMAS_OF_REACH = 5.5


@callback(DEFICIT_SIGNATURE)
def _deficit(pair: Pair, parameters: Floats, ct: Floats, deficits: Floats) -> None:
    sigma_m = _GROWTH * pair.along_m + _FIRST_SIGMA_RADII * pair.source_radius_m
    apart_m2 = pair.across_m**2 + (pair.target_height_m - pair.source_height_m) ** 2
    deficits.fill(centre_deficit(_CT, pair.source_radius_m, sigma_m) * math.exp(-apart_m2 / (2 * sigma_m**2)))


class Model(ThrustModel):
    relative_cost = 3
    deficit = staticmethod(_deficit)

    def parameters(self) -> Floats:
        return np.empty(0)

    def reach(self) -> Reach:
        return Reach(_SIGMAS_OF_REACH * _FIRST_SIGMA_RADII, _SIGMAS_OF_REACH * _GROWTH)
