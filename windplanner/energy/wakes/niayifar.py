"""Niayifar and Porté-Agel (2016): a Gaussian wake that grows with the turbulence at its source, added linearly."""

import dataclasses
import math
from functools import partial

import numpy as np

from windplanner.energy.compiler import callback
from windplanner.energy.directions import Directions
from windplanner.energy.farm import Rotor
from windplanner.energy.propagation import DEFICIT_SIGNATURE, Pair, Reach, Reference
from windplanner.energy.thrust_model import ThrustModel
from windplanner.energy.wake_model import Profile, Slopes
from windplanner.energy.wakes.niayifar_slopes import Turbines, slopes_kw_per_m
from windplanner.energy.wakes.niayifar_walk import GROWTH_PER_TURBULENCE, LEAST_GROWTH, Room, air_of, walk
from windplanner.energy.wakes.shapes import SIGMAS_OF_REACH, centre_deficit, first_sigma_m, mean_over_rotor
from windplanner.model.record import Floats

_PAIR_POWER = 1.4
"""Pairs add as this power, since a wake that meets another turbine weakens the next wake."""
_PAIR_TURBULENCE_SHARE = 0.7
"""For the same reason a pair's wake is drawn narrower. Both were chosen by what searches of Horns Rev 1 gained."""
_PAIR_DEPTH = 0.88
"""A narrower wake is deeper. This gives a farm its loss back."""
_DEFICITS = np.linspace(0, 1, 129)


@callback(DEFICIT_SIGNATURE)
def _deficit(pair: Pair, parameters: Floats, ct: Floats, deficits: Floats) -> None:
    apart_m = math.sqrt(pair.across_m**2 + (pair.target_height_m - pair.source_height_m) ** 2)
    for speed in range(len(ct)):
        sigma_m = parameters[0] * pair.along_m + first_sigma_m(ct[speed], pair.source_radius_m)
        mean = mean_over_rotor(pair.target_radius_m / sigma_m, apart_m / sigma_m)
        deficits[speed] = centre_deficit(ct[speed], pair.source_radius_m, sigma_m) * mean


class Model(ThrustModel):
    adds_squares = False
    relative_cost = 5
    reference = Reference.WAKED_SOURCE
    deficit = staticmethod(_deficit)

    def parameters(self) -> Floats:
        return np.array([GROWTH_PER_TURBULENCE * self.farm.wake.turbulence + LEAST_GROWTH])

    def reach(self) -> Reach:
        # The first σ is at most 0.58 radii.
        return Reach(SIGMAS_OF_REACH * 0.58, SIGMAS_OF_REACH * self.parameters()[0])

    def waked_power_kw(self, directions: Directions) -> Floats:
        farm, bins = self.farm, self._turbine_bins
        inputs = (self._rotor_tables, farm.rotor_index, bins, directions.queues(farm.positions_m))
        power_kw = np.empty((len(directions), len(farm.positions_m)))
        walk(air_of(farm.wake.turbulence), *inputs, Room.room_for(power_kw.shape[1], bins.speeds_ms.shape[1]), power_kw)
        return power_kw

    def pair_wake(self) -> Profile:
        calmer = self.farm.wake.replace(turbulence=max(_PAIR_TURBULENCE_SHARE * self.farm.wake.turbulence, 0.01))
        wake = ThrustModel.pair_wake(Model(dataclasses.replace(self.farm, wake=calmer)))
        return lambda source, target, along_m, across_m: (
            (_PAIR_DEPTH * wake(source, target, along_m, across_m)) ** _PAIR_POWER
        )

    def power_by_deficit_kw(self, rotor: Rotor, deficits: Floats) -> Floats:
        return super().power_by_deficit_kw(rotor, deficits ** (1 / _PAIR_POWER))

    def slopes(self) -> Slopes | None:
        farm, tables = self.farm, self._rotor_tables
        if farm.field is not None:  # They would lack the slope of the wind itself.
            return None
        kw_per_deficit = np.zeros((len(farm.rotors) + 1, len(farm.wind.sectors), len(_DEFICITS) - 1))
        for sector, (speeds_ms, shares) in enumerate(zip(*self._bins, strict=True)):
            waked_ms = speeds_ms * (1 - _DEFICITS[:, None] * np.interp(speeds_ms, *self._strength_by_speed))
            for index, rotor in enumerate(farm.rotors):
                kw_per_deficit[index, sector] = np.diff(rotor.power_at(waked_ms) @ shares) / np.diff(_DEFICITS)
        ct = np.array([self._typical_ct(rotor) for rotor in farm.rotors])
        by_rotor = (tables.radius_m, tables.hub_height_m, ct)
        turbines = Turbines._make([*(each[farm.rotor_index] for each in by_rotor), farm.earner_index])
        kw_per_deficit *= farm.wind.shares[:, None]
        return partial(slopes_kw_per_m, farm.wind, float(farm.wake.turbulence), turbines, kw_per_deficit)
