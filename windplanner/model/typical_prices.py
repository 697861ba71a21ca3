"""Typical prices, with their sources. Saved projects rely on them, so changing one needs a migration."""

import math
from typing import Literal, NamedTuple

from windplanner.model.costs import Costs
from windplanner.model.networks import CableType, Place

PLACEHOLDER = "a placeholder"
_NREL = "NREL's Cost of Wind Energy Review 2024, in 2023 USD"
_RATING_POWER_FACTOR = 0.95
_LAYING_AT_SEA_PER_KM = 216_000


class TypicalFarm(NamedTuple):
    per_mw: float
    yearly_per_mw: float
    parts_per_mw: dict[str, float]
    """What `per_mw` holds of each cost that can be priced by itself."""
    source: str


FARMS: dict[Place, TypicalFarm] = {
    "land": TypicalFarm(
        1_968_000, 43_000, {"foundations": 120_000, "cables": 72_000, "roads": 47_000}, f"typical on land: {_NREL}"
    ),
    # Its installation holds the laying of cables, here at the 189 m a MW of the IEA 740-10 plant, but not their supply.
    "sea": TypicalFarm(4_934_000, 135_000, {"foundations": 789_000, "cables": 41_000}, f"typical at sea: {_NREL}"),
}


def _cable(kv: float, mm2: int, amperes: float, ohm_per_km: float, cost_per_km: float) -> CableType:
    capacity_mw = round(math.sqrt(3) * kv * amperes * _RATING_POWER_FACTOR / 1000, 1)
    return CableType(f"{kv:g} kV, {mm2} mm²", float(cost_per_km), None, capacity_mw, ohm_per_km, float(kv))


CABLES: dict[Place, tuple[CableType, ...]] = {
    "land": (
        _cable(36, 120, 300, 0.253, 19_700),
        _cable(36, 240, 440, 0.125, 29_500),
        _cable(36, 500, 640, 0.0605, 42_700),
        _cable(36, 800, 830, 0.0367, 52_500),
    ),
    "sea": (
        _cable(66, 185, 445, 0.128, 241_542 + _LAYING_AT_SEA_PER_KM),
        _cable(66, 630, 775, 0.04, 650_000 + _LAYING_AT_SEA_PER_KM),
    ),
}
CABLE_SOURCES: dict[Place, str] = {
    "land": "typical on land: NREL's LandBOSSE 2.3, in 2017 USD, without trenching",
    "sea": "typical at sea: NREL's ORBIT 1.3.1, in 2024 USD, with laying",
}
FOUNDATIONS = ((10.0, 523_000.0), (20.0, 595_000.0), (30.0, 672_000.0), (40.0, 752_000.0), (50.0, 835_000.0))
FOUNDATION_SOURCE = "typical: monopiles for 12 MW by NREL's ORBIT 1.3.1, in 2024 USD"
ROAD_SOURCE = "typical: an unsealed road, from an example by Traverse, in USD of no stated year"


def with_typical_prices(costs: Costs, place: Place) -> Costs:
    return costs.replace(fixed=0.0, per_mw=float(FARMS[place].per_mw), yearly_per_mw=float(FARMS[place].yearly_per_mw))


def typical_farm(costs: Costs) -> TypicalFarm | None:
    """Unless the cost per MW may be the user's own. The placeholders divide up as a farm on land does.

    Theirs is so round a figure that a user may mean it too, so it counts only beside their fixed cost.
    """
    if (costs.fixed, costs.per_mw) == (Costs().fixed, Costs().per_mw):
        land = FARMS["land"]
        parts = {name: round(part * costs.per_mw / land.per_mw, -3) for name, part in land.parts_per_mw.items()}
        return TypicalFarm(costs.per_mw, Costs().yearly_per_mw, parts, PLACEHOLDER)
    return next((farm for farm in FARMS.values() if farm.per_mw == costs.per_mw), None)


def basis_of(costs: Costs, name: Literal["fixed", "per_mw", "yearly_per_mw"]) -> str:
    """Where one of the farm's prices comes from; empty for the user's own."""
    price, typical = getattr(costs, name), typical_farm(costs)
    if price == getattr(Costs(), name):
        return PLACEHOLDER
    return typical.source if typical and price == getattr(typical, name, None) else ""
