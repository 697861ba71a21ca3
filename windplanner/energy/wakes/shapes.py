"""The geometry of top-hat and Gaussian wakes. Importing it compiles nothing, as importing a model does."""

import math

from windplanner.energy.compiler import helper

SIGMAS_OF_REACH = 4.5
FIRST_SIGMA_RADII = 0.4
"""With no thrust."""
GREATEST_CT_FOR_WIDTH = 0.899
"""The width's formula holds only below Ct = 0.9."""


@helper
def covered_share(wake_radius_m: float, rotor_radius_m: float, apart_m: float) -> float:
    """The share of a rotor's disc that lies inside a wake's circle."""
    if apart_m >= wake_radius_m + rotor_radius_m:
        return 0.0
    if apart_m <= abs(wake_radius_m - rotor_radius_m):
        return min(1.0, (wake_radius_m / rotor_radius_m) ** 2)
    # The lens is two circular segments, either side of the common chord.
    wake_to_chord_m = (apart_m**2 + wake_radius_m**2 - rotor_radius_m**2) / (2 * apart_m)
    lens_m2 = _segment_m2(wake_radius_m, wake_to_chord_m) + _segment_m2(rotor_radius_m, apart_m - wake_to_chord_m)
    return lens_m2 / (math.pi * rotor_radius_m**2)


@helper
def _segment_m2(radius_m: float, to_chord_m: float) -> float:
    cosine = min(max(to_chord_m / radius_m, -1.0), 1.0)
    return radius_m**2 * (math.acos(cosine) - cosine * math.sqrt(1 - cosine**2))


@helper
def expansion(ct: float) -> float:
    """√β: a wake's diameter just behind the rotor, over the rotor's."""
    remaining = math.sqrt(1 - ct)
    return math.sqrt((1 + remaining) / (2 * remaining))


@helper
def centre_deficit(ct: float, radius_m: float, sigma_m: float) -> float:
    """What conserves momentum in a Gaussian wake of this width."""
    return 1 - math.sqrt(max(1 - ct * radius_m**2 / (2 * sigma_m**2), 0.0))


@helper
def first_sigma_m(ct: float, radius_m: float) -> float:
    """Bastankhah and Porté-Agel's width of a wake just behind its rotor."""
    return FIRST_SIGMA_RADII * radius_m * expansion(min(ct, GREATEST_CT_FOR_WIDTH))


@helper
def mean_over_rotor(radius_sigmas: float, apart_sigmas: float) -> float:
    """The mean of a unit Gaussian over a disc off its centre, by the series of the non-central χ² distribution."""
    if apart_sigmas - radius_sigmas > SIGMAS_OF_REACH:
        return 0.0
    disc, offset = radius_sigmas**2 / 2, apart_sigmas**2 / 2
    weight, disc_term = math.exp(-offset), math.exp(-disc)
    within, total, order = 1 - disc_term, 0.0, 0
    while within > 1e-9 and order < 1000:
        total += weight * within
        order += 1
        weight, disc_term = weight * offset / order, disc_term * disc / order
        within -= disc_term
    return total / disc
