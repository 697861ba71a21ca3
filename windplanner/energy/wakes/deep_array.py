"""Park, joined with the boundary layers that grow behind each turbine as behind a patch of rough ground.

docs/models.md says which parts are Openwind's, and which are ours.
"""

import math
from functools import cached_property

import numpy as np

from windplanner.energy.compiler import kernel, unsigned
from windplanner.energy.directions import Directions, Queues
from windplanner.energy.farm import Rotor
from windplanner.energy.upwind import Cones, cast_cone, find_sources
from windplanner.energy.wakes import park
from windplanner.model.record import Floats, Integers

_KARMAN = 0.4
_SPACING_DIAMETERS = 7.0
"""A patch is as rough as a farm of this spacing."""
_SPREAD = math.tan(math.radians(7.5))
_FADING_DIAMETERS = 80.0
"""With this, an endless farm at that spacing settles a little above Frandsen's speed."""
_USUAL_CT, _USUAL_DIAMETERS = 0.8, 20.0
_PIECES, _MIDDLE_RADII = 1024, 30.0
"""A table's pieces are even in `along / (along + _MIDDLE_RADII × radius)`."""


def _slowing(along_m: Floats, patch: Rotor, target_height_m: float, ct: Floats, decay: float) -> Floats:
    """−ln of the share of the wind that is left under one patch's two layers."""
    radius_m, height_m = patch.radius_m, patch.hub_height_m
    # Each is ln(hub height / roughness length): of the ground, and of the patch as Frandsen has it.
    ground_log = 0.5 / decay
    patch_log = _KARMAN / np.sqrt(math.pi * ct / (8 * _SPACING_DIAMETERS**2) + (_KARMAN / ground_log) ** 2)
    growth = (height_m * np.exp(-patch_log)) ** 0.2
    # The slowed layer starts at the patch's front and the rotor's top; the recovering one at its back and bottom.
    slowed_top_m = height_m + radius_m + growth * (along_m + radius_m) ** 0.8
    recovering_top_m = height_m - radius_m + growth * np.maximum(along_m - radius_m, 0.0) ** 0.8
    hub_m = max(height_m, target_height_m)
    upper, lower = (np.log(np.maximum(top_m, hub_m) / height_m) for top_m in (slowed_top_m, recovering_top_m))
    # Three logarithmic profiles meet at the two tops.
    ratio = (upper + patch_log) * (lower + ground_log) / ((upper + ground_log) * (lower + patch_log))
    return np.asarray(np.log(ratio))


@kernel
def _add_slowing(
    slowings: Floats, radii_m: Floats, rotor_index: Integers, queues: Queues, cones: Cones, sums: Floats
) -> None:
    """Sums the patches upwind, as [direction, turbine, the patches' rotor]."""
    for direction in range(len(queues.sector)):
        along_m, across_m, turbines = queues.along_m[direction], queues.across_m[direction], queues.turbines[direction]
        for target in range(len(turbines)):
            own, own_sums = rotor_index[turbines[target]], sums[direction, turbines[target]]
            own_radius_m, own_slowings = radii_m[own], slowings[own]
            for found in cones.found[: find_sources(cones, target, along_m, across_m, own_radius_m)]:
                source = unsigned(found)
                rotor, behind_m = unsigned(rotor_index[unsigned(turbines[source])]), along_m[target] - along_m[source]
                half_width_m, aside_m = radii_m[rotor] + _SPREAD * behind_m, abs(across_m[target] - across_m[source])
                covered_m = min(half_width_m - aside_m, own_radius_m) + min(half_width_m + aside_m, own_radius_m)
                place = _PIECES * behind_m / (behind_m + _MIDDLE_RADII * radii_m[rotor])
                near, far = own_slowings[rotor, unsigned(int(place))], own_slowings[rotor, unsigned(int(place) + 1)]
                own_sums[rotor] += covered_m / (2 * own_radius_m) * (near + (far - near) * (place - int(place)))
            cast_cone(cones, target, along_m[target], across_m[target], own_radius_m, _SPREAD)


class Model(park.Model):
    """Park's wake alone steers a search."""

    def least_deficits(self, directions: Directions) -> Floats:
        farm = self.farm
        sums = np.zeros((len(directions), len(farm.positions_m), len(farm.rotors)))
        queues, cones = directions.queues(farm.positions_m), Cones.room_for(len(farm.positions_m))
        _add_slowing(self._slowings, farm.radii_m, farm.rotor_index, queues, cones, sums)
        return 1 - np.exp(np.einsum("dtr,rds->dts", -sums, self._strengths[:, directions.sector], order="C"))

    @cached_property
    def _slowings(self) -> Floats:
        """At the usual Ct, as [target's rotor, patch's rotor, distance]. The last distance is infinite."""
        rotors, pieces = self.farm.rotors, np.arange(_PIECES)
        radii = _MIDDLE_RADII * pieces / (_PIECES - pieces)
        slowings = np.zeros((len(rotors), len(rotors), _PIECES + 1))
        for own, other in np.ndindex(len(rotors), len(rotors)):
            patch, hub_m = rotors[other], rotors[own].hub_height_m
            slowing = _slowing(radii * patch.radius_m, patch, hub_m, np.array(_USUAL_CT), self.decay)
            slowings[own, other, :-1] = slowing * np.exp(-radii / (2 * _FADING_DIAMETERS))
        return slowings

    @cached_property
    def _strengths(self) -> Floats:
        """A patch's slowing as a multiple of that at the usual Ct: [rotor, sector, speed]."""

        def at(rotor: Rotor, ct: Floats) -> Floats:
            return _slowing(np.array(2 * rotor.radius_m * _USUAL_DIAMETERS), rotor, rotor.hub_height_m, ct, self.decay)

        speeds_ms = self._turbine_bins.speeds_ms
        return np.array([at(each, each.ct_at(speeds_ms)) / at(each, np.array(_USUAL_CT)) for each in self.farm.rotors])
