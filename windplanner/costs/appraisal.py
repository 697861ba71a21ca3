"""A layout's bills and its money, for the farm and for each turbine."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from windplanner.costs.cost import Bill, Item, Problem, rated_mw
from windplanner.costs.money import Money
from windplanner.costs.register import costs_of
from windplanner.energy.assessment import Assessment
from windplanner.limits.fined import DerivedLoss
from windplanner.model.costs import Costs
from windplanner.model.errors import Checkpoint, carry_on
from windplanner.model.losses import Losses
from windplanner.model.project import Project
from windplanner.model.typical_prices import basis_of, typical_farm
from windplanner.model.wording import listed

Kind = TypeVar("Kind", bound=Bill)


@dataclass(frozen=True)
class Appraisal:
    bills: dict[str, Bill]
    """By the name of each cost that is on."""
    items: list[Item]
    """The whole bill of quantities, which sums to the capital."""
    farm: Money
    turbines: list[Money]
    """In the assessment's order. Their capital, running cost and energy sum to the farm's."""
    losses: Losses
    """The project's, with the cables' own in place of a typical electrical loss."""
    cable_loss_percent: float | None
    """Of net energy, where resistances are known."""
    notes: list[str]
    share_after_stops: float = 1.0
    """Of the energy, once turbines are stopped to meet a limit."""

    @property
    def problems(self) -> list[Problem]:
        return [problem for bill in self.bills.values() for problem in bill.problems]

    def bill(self, kind: type[Kind]) -> Kind | None:
        return next((bill for bill in self.bills.values() if isinstance(bill, kind)), None)


def is_appraised(project: Project) -> bool:
    """Whether there is more to say than the placeholders' cost by capacity."""
    return bool(costs_of(project) or project.costs != Costs() or project.search.aim != "energy")


def appraise(
    project: Project, energy: Assessment, checkpoint: Checkpoint = carry_on, stops: Sequence[DerivedLoss] = ()
) -> Appraisal:
    """Every loss takes its share of what the others leave, as on the way to P50."""
    bills: dict[str, Bill] = {cost.name: cost.bill(energy, checkpoint) for cost in costs_of(project)}
    terms, turbines_mw, net_gwh = project.costs, rated_mw(project, energy.turbines), energy.turbine_net_gwh
    capacity_mw = float(turbines_mw.sum())
    items = _items_by_capacity(project, capacity_mw)
    capital = sum(item.cost for item in items) * turbines_mw / capacity_mw
    lost_gwh = [bill.turbine_loss_gwh for bill in bills.values() if bill.turbine_loss_gwh is not None]
    loss_percent = 100 * float(np.sum(lost_gwh)) / energy.net_gwh if lost_gwh and energy.net_gwh > 0 else None
    losses = with_cable_loss(project.losses, loss_percent)
    if losses != project.losses:
        net_gwh = np.maximum(net_gwh - np.sum(lost_gwh, axis=0), 0)
    running = math.prod(
        1 - float(each.turbine_shares @ energy.turbine_net_gwh) / (energy.net_gwh or 1) for each in stops
    )
    net_gwh = net_gwh * np.prod([1 - each.turbine_shares for each in stops], axis=0)
    billed = sum(each.capital for each in bills.values())
    farm = farm_money(project, capacity_mw, energy.net_gwh * running, billed, loss_percent)
    yearly_mwh = net_gwh * farm.yearly_mwh / max(net_gwh.sum(), 1e-300)
    for bill in bills.values():
        items, capital = items + bill.items, capital + bill.turbine_capital
    shares = zip(capital.tolist(), (terms.yearly_per_mw * turbines_mw).tolist(), yearly_mwh.tolist(), strict=True)
    turbines = [Money(*share, terms) for share in shares]
    return Appraisal(bills, items, farm, turbines, losses, loss_percent, _notes(project, bills, loss_percent), running)


def farm_money(
    project: Project, capacity_mw: float, net_gwh: float, billed: float, cable_loss_percent: float | None
) -> Money:
    """`billed` is the capital of the costs that are priced by themselves."""
    capital = sum(item.cost for item in _items_by_capacity(project, capacity_mw)) + billed
    yearly_mwh = 1000 * net_gwh * with_cable_loss(project.losses, cable_loss_percent).share_left
    return Money(capital, project.costs.yearly_per_mw * capacity_mw, yearly_mwh, project.costs)


def with_cable_loss(losses: Losses, percent: float | None) -> Losses:
    """An electrical loss that the user gave stays, and is taken to hold the cables'."""
    return losses if percent is None or losses.electrical is not None else losses.replace(electrical=min(percent, 99))


def _items_by_capacity(project: Project, capacity_mw: float) -> list[Item]:
    terms = project.costs
    cost = (terms.per_mw - sum(_parts_taken_out(project).values())) * capacity_mw
    items = [Item("Turbines, and all else by capacity", capacity_mw, "MW", cost, basis_of(terms, "per_mw"))]
    return items + [Item("Fixed cost", 1, "farm", terms.fixed, basis_of(terms, "fixed"))] * (terms.fixed > 0)


def _parts_taken_out(project: Project) -> dict[str, float]:
    typical = typical_farm(project.costs)
    parts = typical.parts_per_mw if typical else {}
    return {cost.name: parts[cost.name] for cost in costs_of(project) if cost.name in parts}


def _notes(project: Project, billed: Collection[str], loss_percent: float | None) -> list[str]:
    notes = []
    if parts := _parts_taken_out(project):
        taken = listed([f"{part:,.0f} for {name}" for name, part in parts.items()])
        notes.append(f"so that nothing counts twice, {taken} came off the {project.costs.per_mw:,.0f} per MW")
    elif billed:
        notes.append(f"the {project.costs.per_mw:,.0f} per MW is taken to leave out {listed(list(billed))}")
    if loss_percent is not None:
        notes.append(
            f"the cables lose {loss_percent:.2f} %, which "
            + (
                "replaces the typical electrical loss, and leaves out transformers and the line to the grid"
                if project.losses.electrical is None
                else f"is taken to be part of the electrical loss of {project.losses.electrical:g} % that was given"
            )
        )
    return notes
