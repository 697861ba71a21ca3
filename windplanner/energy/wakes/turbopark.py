"""TurbOPark (Nygaard and others 2022): a Gaussian wake that widens with its own turbulence, and its ground image."""

import math

import numpy as np

from windplanner.energy.compiler import callback, helper
from windplanner.energy.propagation import DEFICIT_SIGNATURE, Pair, Reach, Reference
from windplanner.energy.thrust_model import ThrustModel
from windplanner.energy.wakes.shapes import SIGMAS_OF_REACH, centre_deficit, expansion, mean_over_rotor
from windplanner.model.record import Floats

_GROWTH_PER_TURBULENCE = 0.04
_FRANDSEN_C1, _FRANDSEN_C2 = 1.5, 0.8
_FIRST_WIDTH_FACTOR = 0.25
_GREATEST_CT_FOR_WIDTH = 0.96


@helper
def _sigma_diameters(along_diameters: float, ct: float, turbulence: float) -> float:
    """The integral of a growth that follows the ambient turbulence and Frandsen's wake turbulence together."""
    first = _FRANDSEN_C1 * turbulence
    rate = _FRANDSEN_C2 * turbulence / math.sqrt(ct)
    here = first + rate * along_diameters
    root_first, root_here = math.sqrt(1 + first**2), math.sqrt(1 + here**2)
    integral = root_here - root_first - math.log((root_here + 1) * first / ((root_first + 1) * here))
    grown = _GROWTH_PER_TURBULENCE * turbulence / rate * integral
    return _FIRST_WIDTH_FACTOR * expansion(min(ct, _GREATEST_CT_FOR_WIDTH)) + grown


@callback(DEFICIT_SIGNATURE)
def _deficit(pair: Pair, parameters: Floats, ct: Floats, deficits: Floats) -> None:
    diameter_m = 2 * pair.source_radius_m
    to_wake_m = math.sqrt(pair.across_m**2 + (pair.target_height_m - pair.source_height_m) ** 2)
    to_image_m = math.sqrt(pair.across_m**2 + (pair.target_height_m + pair.source_height_m) ** 2)
    greatest_ct = 1e-9
    for each in ct:
        greatest_ct = max(greatest_ct, each)
    widest_m = diameter_m * _sigma_diameters(pair.along_m / diameter_m, greatest_ct, parameters[0])
    if to_wake_m - pair.target_radius_m > SIGMAS_OF_REACH * widest_m:
        deficits.fill(0.0)
        return
    for speed in range(len(ct)):
        if speed and ct[speed] == ct[speed - 1]:
            deficits[speed] = deficits[speed - 1]
            continue
        sigma_m = diameter_m * _sigma_diameters(pair.along_m / diameter_m, max(ct[speed], 1e-9), parameters[0])
        wake = mean_over_rotor(pair.target_radius_m / sigma_m, to_wake_m / sigma_m)
        image = mean_over_rotor(pair.target_radius_m / sigma_m, to_image_m / sigma_m)
        deficits[speed] = centre_deficit(ct[speed], pair.source_radius_m, sigma_m) * math.sqrt(wake**2 + image**2)


class Model(ThrustModel):
    relative_cost = 30
    reference = Reference.FREE_TARGET
    greatest_widening_ct = _GREATEST_CT_FOR_WIDTH
    deficit = staticmethod(_deficit)

    def parameters(self) -> Floats:
        return np.array([self.farm.wake.turbulence])

    def reach(self) -> Reach:
        # σ is concave, and so lies under its tangent at 30 diameters for Ct = 1.
        slope = _GROWTH_PER_TURBULENCE * (self.farm.wake.turbulence + 0.04)
        return Reach(SIGMAS_OF_REACH * 1.06, SIGMAS_OF_REACH * slope)
