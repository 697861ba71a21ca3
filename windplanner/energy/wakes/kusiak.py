"""The model of the TDA paper, after Kusiak and Song (2010), with its quirks; see docs/models.md."""

import math
from functools import partial

import numpy as np

from windplanner.energy.compiler import allocating_kernel
from windplanner.energy.directions import Directions
from windplanner.energy.farm import Farm, Rotor
from windplanner.energy.speeds import slowed_mean_power_kw
from windplanner.energy.wake_model import MOST_TURBINES_WITHOUT_TABLES, Cone, WakeModel
from windplanner.model.errors import require
from windplanner.model.record import Floats
from windplanner.model.wind import FrequencyTable

_DEFICITS = np.linspace(0, 1, 2049)


class Model(WakeModel):
    def __init__(self, farm: Farm) -> None:
        require(
            farm.field is None,
            "the paper's model, kusiak, takes one rose for the whole site; on a resource grid or hills, choose another",
        )
        super().__init__(farm)
        self._tables_kw: dict[tuple[int, int], Floats] = {}

    def pair_wake(self) -> Cone:
        return Cone(self.decay, 1 - math.sqrt(1 - self.farm.wake.fixed_ct))

    def wake_at(
        self, source: Rotor, speed_ms: float, remaining: float, target: Rotor, along_m: Floats, across_m: Floats
    ) -> Floats:
        decay, deficit_at_rotor = self.pair_wake()
        in_cone = across_m < source.radius_m + decay * along_m
        return in_cone * deficit_at_rotor / (1 + decay * np.abs(along_m) / source.radius_m) ** 2

    def power_by_deficit_kw(self, rotor: Rotor, deficits: Floats) -> Floats:
        return np.array([slowed_mean_power_kw(rotor, each, 1 - deficits) for each in self.farm.wind.sectors])

    def waked_power_kw(self, directions: Directions) -> Floats:
        farm, cone = self.farm, self.pair_wake()
        radii_m = farm.radii_m[farm.rotor_index]
        deficits = cone.deficit_at_rotor * _shelter(farm.positions_m, radii_m, directions.downwind, cone.decay)
        power_kw = np.empty_like(deficits)
        for sector in np.unique(directions.sector):
            for index in range(len(farm.rotors)):
                block = np.ix_(directions.sector == sector, farm.rotor_index == index)
                power_kw[block] = self._mean_power_kw(index, sector, deficits[block])
        return power_kw

    def _mean_power_kw(self, rotor: int, sector: int, deficits: Floats) -> Floats:
        exact_kw = partial(slowed_mean_power_kw, self.farm.rotors[rotor], self.farm.wind.sectors[sector])
        if len(self.farm.positions_m) <= MOST_TURBINES_WITHOUT_TABLES or isinstance(self.farm.wind, FrequencyTable):
            return exact_kw(1 - deficits)
        if (rotor, sector) not in self._tables_kw:
            self._tables_kw[rotor, sector] = exact_kw(1 - _DEFICITS)
        return np.interp(deficits, _DEFICITS, self._tables_kw[rotor, sector])


@allocating_kernel
def _shelter(positions_m: Floats, radii_m: Floats, downwind: Floats, decay: float) -> Floats:
    """Each hub's total deficit, as a multiple of the deficit just behind a rotor: [direction, turbine]."""
    count = len(positions_m)
    shelter = np.empty((len(downwind), count))
    along_m, across_m = np.empty(count), np.empty(count)
    for direction in range(len(downwind)):
        east, north = downwind[direction, 0], downwind[direction, 1]
        for turbine in range(count):
            along_m[turbine] = positions_m[turbine, 0] * east + positions_m[turbine, 1] * north
            across_m[turbine] = positions_m[turbine, 0] * north - positions_m[turbine, 1] * east
        for target in range(count):
            squares = 0.0
            for source in range(count):
                # The distance is signed, so the cone reaches upstream of its rotor, as in the paper.
                behind_m = along_m[target] - along_m[source]
                in_cone = abs(across_m[target] - across_m[source]) < radii_m[source] + decay * behind_m
                narrowing = radii_m[source] / (radii_m[source] + decay * abs(behind_m))
                squares += narrowing**4 if in_cone & (source != target) else 0.0
            shelter[direction, target] = math.sqrt(squares)
    return shelter
