"""Park: the top-hat wake of Jensen (1983) and Katić, Højstrup and Jensen (1986)."""

import math

import numpy as np

from windplanner.energy.compiler import callback
from windplanner.energy.propagation import DEFICIT_SIGNATURE, Pair, Reach
from windplanner.energy.thrust_model import ThrustModel
from windplanner.energy.wakes.shapes import covered_share
from windplanner.model.record import Floats


@callback(DEFICIT_SIGNATURE)
def _deficit(pair: Pair, parameters: Floats, ct: Floats, deficits: Floats) -> None:
    wake_radius_m = pair.source_radius_m + parameters[0] * pair.along_m
    apart_m = math.sqrt(pair.across_m**2 + (pair.target_height_m - pair.source_height_m) ** 2)
    dilution = (pair.source_radius_m / wake_radius_m) ** 2
    geometry = dilution * covered_share(wake_radius_m, pair.target_radius_m, apart_m)
    for speed in range(len(ct)):
        deficits[speed] = (1 - math.sqrt(1 - ct[speed])) * geometry


class Model(ThrustModel):
    deficit = staticmethod(_deficit)

    def parameters(self) -> Floats:
        return np.array([self.decay])

    def reach(self) -> Reach:
        return Reach(source_radii=1.0, slope=self.decay)
