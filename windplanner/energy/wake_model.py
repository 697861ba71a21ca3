"""What a wake model gives to the assessment and to the delta evaluator."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

import numpy as np

from windplanner.energy.directions import Directions
from windplanner.energy.farm import Farm, Rotor
from windplanner.energy.wakes import wake_entry
from windplanner.model.record import Floats

MOST_TURBINES_WITHOUT_TABLES = 200
"""A larger farm is assessed with tables in place of some formulas."""


class Cone(NamedTuple):
    """A wake with a sharp edge, felt at the hub. No table can hold the edge, so it is traced exactly."""

    decay: float
    deficit_at_rotor: float


Profile = Callable[[Rotor, Rotor, Floats, Floats], Floats]
"""A smooth wake: the deficit at a typical thrust, from source, target, and metres along and across."""


Slopes = Callable[[Floats, Floats, Floats], Floats]
"""From the turbines' x and y and evenly spaced wind directions, the farm's kW for each metre: [turbine, (x, y)]."""


class WakeModel(ABC):
    """A wake model applied to one farm. A deficit is a share of the free stream's speed."""

    adds_squares = True
    """Whether wakes add as a root sum of squares, and not linearly."""
    relative_cost = 1
    """Of an assessment, beside Park's; it sets how often a cancel is looked for."""

    def __init__(self, farm: Farm) -> None:
        self.farm = farm
        self.decay = farm.wake.decay or wake_entry(farm.wake.model).default_decay

    def free_power_kw(self) -> Floats:
        """What `waked_power_kw` would give with no wakes: [sector, turbine]."""
        free_kw = np.hstack([self.power_by_deficit_kw(rotor, np.zeros(1)) for rotor in self.farm.rotors])
        return free_kw[:, self.farm.rotor_index]

    def slopes(self) -> Slopes | None:
        """For a model whose `pair_wake` misses so much that a search should end on these."""
        return None

    @abstractmethod
    def waked_power_kw(self, directions: Directions) -> Floats:
        """The full model's mean power while the wind blows from each direction: [direction, turbine]."""

    @abstractmethod
    def wake_at(
        self, source: Rotor, speed_ms: float, remaining: float, target: Rotor, along_m: Floats, across_m: Floats
    ) -> Floats:
        """The deficits from one turbine, at which other wakes leave the share `remaining` of the wind as given."""

    @abstractmethod
    def pair_wake(self) -> Cone | Profile:
        """The wake of one turbine on another, whatever the rest do."""

    @abstractmethod
    def power_by_deficit_kw(self, rotor: Rotor, deficits: Floats) -> Floats:
        """Mean power under each total of `pair_wake` deficits, exact at 0: [sector, deficit]."""


def wake_model(farm: Farm) -> WakeModel:
    """Imported only now, because a model's file loads numba."""
    wake_entry(farm.wake.model)
    model: WakeModel = import_module(f"windplanner.energy.wakes.{farm.wake.model.replace('-', '_')}").Model(farm)
    return model
