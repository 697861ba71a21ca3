"""The base of wake models whose deficit depends on the thrust of its source."""

from abc import abstractmethod
from functools import cached_property
from typing import ClassVar

import numpy as np

from windplanner.energy.curves import tabulate_rotors
from windplanner.energy.directions import ABREAST_M, Directions
from windplanner.energy.farm import Farm, Rotor
from windplanner.energy.large_farms import Room, propagate_by_tables
from windplanner.energy.pair_tables import ONE_NODE, Nodes, PairTables, gauss_nodes, tabulate_pairs
from windplanner.energy.propagation import Deficit, Reach, Reference, Rules, propagate, sample
from windplanner.energy.speeds import speed_bins, turbine_bins
from windplanner.energy.wake_model import MOST_TURBINES_WITHOUT_TABLES, Profile, WakeModel
from windplanner.model.record import Floats

_MOST_SPEEDS_WITHOUT_TABLES = 8
"""With so few, the formulas are quick, and the tables' errors would not cancel."""
_TYPICAL_DISTANCE_RADII = 14
_TYPICAL_DEFICIT = 0.1
_SOURCE_SHARE_OF_DEFICIT = 0.5
"""A wake's source is mostly waked too: not at all in the front row, and as much as its target deep inside."""


class ThrustModel(WakeModel):
    """A subclass gives its deficit as a `callback`, that function's parameters, and how far it reaches."""

    deficit: ClassVar["staticmethod[..., None]"]
    reference = Reference.FREE_SOURCE
    greatest_widening_ct: float | None = None
    """Up to this Ct, more thrust makes a wider wake. None if a wake has one shape at every Ct."""

    def __init__(self, farm: Farm) -> None:
        super().__init__(farm)
        self._deficit: Deficit = self.deficit
        self._bins = speed_bins(farm)
        self._turbine_bins = turbine_bins(farm, self._bins)
        self._rotor_tables = tabulate_rotors(farm.rotors)
        has_many_speeds = self._bins.speeds_ms.shape[1] > _MOST_SPEEDS_WITHOUT_TABLES
        self._uses_tables = has_many_speeds and len(farm.positions_m) > MOST_TURBINES_WITHOUT_TABLES
        if self._uses_tables:
            self.relative_cost = 1

    @abstractmethod
    def parameters(self) -> Floats: ...

    @abstractmethod
    def reach(self) -> Reach: ...

    def waked_power_kw(self, directions: Directions) -> Floats:
        farm, bins = self.farm, self._turbine_bins
        rules = Rules(self.parameters(), self.reach(), self.adds_squares, self.reference)
        wind = (bins, directions.queues(farm.positions_m), self.least_deficits(directions))
        inputs = (self._deficit, rules, self._rotor_tables, farm.rotor_index, *wind)
        if not self._uses_tables:
            return propagate(*inputs)
        power_kw = np.empty((len(directions), len(farm.positions_m)))
        room = Room.room_for(len(farm.positions_m), bins.speeds_ms.shape[1])
        propagate_by_tables(*inputs, self._pair_tables, room, power_kw)
        return power_kw

    @cached_property
    def _pair_tables(self) -> PairTables:
        return tabulate_pairs(self.farm, self._sample, self.reach(), self._nodes())

    def _nodes(self) -> Nodes:
        if self.greatest_widening_ct is None:
            return ONE_NODE
        ct, weights = [], []
        for rotor, count in zip(self.farm.rotors, np.bincount(self.farm.rotor_index), strict=False):
            ct.append(rotor.ct_at(self._bins.speeds_ms * (1 - _TYPICAL_DEFICIT)))
            weights.append(count * ct[-1] * self._wake_costs_kw(rotor))
        return gauss_nodes(np.ravel(ct), np.ravel(weights), self.greatest_widening_ct)

    def free_power_kw(self) -> Floats:
        if self.farm.roses is None:
            return super().free_power_kw()
        speeds_ms, speed_ups, shares = self._turbine_bins
        free_kw = np.empty_like(speed_ups)
        for index, rotor in enumerate(self.farm.rotors):
            has_it = self.farm.rotor_index == index
            power_kw = rotor.power_at(speeds_ms[:, None] * speed_ups[:, has_it, None])
            free_kw[:, has_it] = (power_kw * shares[:, has_it]).sum(axis=2)
        return free_kw

    def least_deficits(self, directions: Directions) -> Floats:
        """What the farm as a whole takes from the wind, whatever single wakes do: [direction, turbine, speed]."""
        return np.empty((0, 0, 0))

    def wake_at(
        self, source: Rotor, speed_ms: float, remaining: float, target: Rotor, along_m: Floats, across_m: Floats
    ) -> Floats:
        ct = source.ct_at(np.array([speed_ms * remaining]))[0]
        deficits = self._wake(source, ct, target, along_m, across_m)
        return deficits * remaining if self.reference == Reference.WAKED_SOURCE else deficits

    def pair_wake(self) -> Profile:
        return lambda source, target, along_m, across_m: self._wake(
            source, self._typical_ct(source), target, along_m, across_m
        )

    def _wake(self, source: Rotor, ct: float, target: Rotor, along_m: Floats, across_m: Floats) -> Floats:
        reach = self.reach()
        reach_m = reach.source_radii * source.radius_m + reach.slope * along_m + target.radius_m
        felt = (along_m > ABREAST_M) & (across_m < reach_m)
        deficits = np.zeros_like(along_m)
        deficits[felt] = self._sample(source, target, along_m[felt], across_m[felt], np.array([ct]))[:, 0]
        return deficits * (1 if self.reference == Reference.FREE_TARGET else source.speed_factor / target.speed_factor)

    def power_by_deficit_kw(self, rotor: Rotor, deficits: Floats) -> Floats:
        rows = []
        for speeds_ms, shares in zip(*self._bins, strict=True):
            at_free_thrust = deficits[:, None] * np.interp(speeds_ms, *self._strength_by_speed)
            source_speeds_ms = speeds_ms * (1 - _SOURCE_SHARE_OF_DEFICIT * at_free_thrust)
            # The front row runs whenever its own wind allows, so a source is never taken as stopped.
            strength = np.interp(source_speeds_ms, *self._strength_by_speed)
            slowing = np.maximum(at_free_thrust, deficits[:, None] * strength) * (at_free_thrust > 0)
            if self.reference == Reference.WAKED_SOURCE:
                slowing /= 1 + _SOURCE_SHARE_OF_DEFICIT * slowing
            rows.append(rotor.power_at(speeds_ms * (1 - slowing)) @ shares)
        return np.array(rows)

    def _sample(self, source: Rotor, target: Rotor, along_m: Floats, across_m: Floats, ct: Floats) -> Floats:
        rotors = (source.radius_m, target.radius_m, source.hub_height_m, target.hub_height_m)
        pairs = np.column_stack([along_m, across_m, np.broadcast_to(rotors, (len(along_m), 4))])
        deficits = np.empty((len(pairs), len(ct)))
        sample(self._deficit, self.parameters(), np.ascontiguousarray(pairs), ct, deficits)
        return deficits

    def _wake_costs_kw(self, rotor: Rotor) -> Floats:
        """What a typical wake takes from the mean power: [sector, speed]."""
        speeds_ms = self._bins.speeds_ms
        cost_kw = np.abs(rotor.power_at(speeds_ms) - rotor.power_at(speeds_ms * (1 - _TYPICAL_DEFICIT)))
        return np.asarray(cost_kw * self._bins.shares * self.farm.wind.shares[:, None])

    def _typical_ct(self, rotor: Rotor) -> float:
        """Ct averaged over the speeds at which a wake costs energy."""
        speeds_ms, weights = self._bins.speeds_ms, self._wake_costs_kw(rotor)
        ct = np.average(rotor.ct_at(speeds_ms), weights=weights) if weights.any() else rotor.ct.mean()
        return max(float(ct), 0.05)

    @cached_property
    def _strength_by_speed(self) -> tuple[Floats, Floats]:
        """Speeds, and the farm's mean wake at each as a multiple of its wake at the typical Ct."""
        knots_ms = np.concatenate([rotor.speeds_ms for rotor in self.farm.rotors])
        speeds_ms = np.unique(np.r_[knots_ms - 1e-9, knots_ms, knots_ms + 1e-9, np.arange(0, 40, 0.1)])
        strengths = []
        for rotor in self.farm.rotors:
            ct = np.r_[self._typical_ct(rotor), rotor.ct_at(speeds_ms)]
            along_m = np.array([_TYPICAL_DISTANCE_RADII * rotor.radius_m])
            deficits = self._sample(rotor, rotor, along_m, np.zeros(1), ct)[0]
            strengths.append(deficits[1:] / deficits[0])
        return speeds_ms, np.average(
            strengths, axis=0, weights=np.bincount(self.farm.rotor_index, minlength=len(strengths))
        )
