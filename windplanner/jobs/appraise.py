"""A project's aim in money: exactly, to first order for the search, and quickly for a drag."""

import math
from typing import NamedTuple

import numpy as np

from windplanner.costs.appraisal import Appraisal, appraise, farm_money
from windplanner.costs.cost import rated_mw
from windplanner.costs.money import Money
from windplanner.costs.prices import NET_ENERGY, LinkPrices, Pricing, SpotPrices
from windplanner.costs.register import costs_of
from windplanner.energy.assessment import GWH_PER_KW_YEAR, Assessment, assess
from windplanner.limits.register import check_fined
from windplanner.model.errors import Checkpoint, carry_on, require
from windplanner.model.layout import Layout, own_turbines, positions_m
from windplanner.model.project import Project
from windplanner.model.record import Floats


def require_aim(project: Project) -> None:
    has_price = project.search.aim != "profit" or project.costs.price_per_mwh > 0
    require(has_price, "a search for profit needs the price of energy; set the cost price_per_mwh")


def aim_figure(project: Project, layout: Layout, energy: Assessment, checkpoint: Checkpoint = carry_on) -> float:
    """Net GWh, cost a MWh or net present value. A turbine that is cut off earns nothing, so that it never pays."""
    require_aim(project)
    energy = _of(project, layout, energy, checkpoint)
    if project.search.aim == "energy":
        return energy.net_gwh
    appraisal = _appraised(project, layout, energy, checkpoint)
    ids = {each for problem in appraisal.problems if problem.is_cut_off for each in problem.ids}
    pairs = zip(energy.turbines, appraisal.turbines, strict=True)
    return _figure(project, appraisal.farm._replace(yearly_mwh=sum(m.yearly_mwh for t, m in pairs if t.id not in ids)))


def pricing_of(project: Project, layout: Layout, energy: Assessment, checkpoint: Checkpoint = carry_on) -> Pricing:
    """For the project's aim, about this layout."""
    require_aim(project)
    energy = _of(project, layout, energy, checkpoint)
    if project.search.aim == "energy":
        return NET_ENERGY
    appraisal, terms = _appraised(project, layout, energy, checkpoint), project.costs
    for problem in appraisal.problems:
        require(not problem.is_cut_off or len(problem.ids) < len(energy.turbines), problem.message)
    farm, figure = appraisal.farm, _figure(project, appraisal.farm)
    require(farm.yearly_mwh > 0, "the turbines make no energy in this wind, so it has no cost to improve")
    # Where the cables' own loss counts, the search takes it from the power, link by link.
    counts_loss = appraisal.losses != project.losses
    losses = project.losses.replace(electrical=0.0) if counts_loss else project.losses
    mwh_per_kw = 1000 * GWH_PER_KW_YEAR * losses.share_left * appraisal.share_after_stops
    if project.search.aim == "cost":
        require(figure > 0, "all costs are zero, so there is no cost of energy to improve")
        worth_per_kw, figure_per_kw = figure * mwh_per_kw, -figure * mwh_per_kw / farm.yearly_mwh
    else:
        worth_per_kw = terms.price_per_mwh * mwh_per_kw
        figure_per_kw = worth_per_kw / terms.annuity
    prices = [cost.prices(energy) for cost in costs_of(project)]
    spots = [each for each in prices if isinstance(each, SpotPrices)]
    links = [
        each._replace(loss_kw_per_m=each.loss_kw_per_m * counts_loss) for each in prices if isinstance(each, LinkPrices)
    ]
    return Pricing(spots, links, terms.annuity / worth_per_kw, figure, figure_per_kw)


def _appraised(project: Project, layout: Layout, energy: Assessment, checkpoint: Checkpoint) -> Appraisal:
    findings = check_fined(project, layout, checkpoint) if project.flicker.stops else []
    return appraise(project, energy, checkpoint, [loss for each in findings for loss in each.losses])


def _of(project: Project, layout: Layout, energy: Assessment, checkpoint: Checkpoint) -> Assessment:
    return energy if energy.turbines == own_turbines(layout) else assess(project, layout, checkpoint)


def _figure(project: Project, money: Money) -> float:
    figure = money.cost_per_mwh if project.search.aim == "cost" else money.net_present_value
    return math.inf if figure is None else figure


class CostChange(NamedTuple):
    """A figure is None where the farm has none."""

    capital: float
    cost_per_mwh: float | None
    net_present_value: float | None


class CostWatch:
    """What moving some turbines does to the money, without routing anew. Quick enough to follow the mouse."""

    def __init__(self, project: Project, energy: Assessment, appraisal: Appraisal, movers: Layout) -> None:
        place = {turbine.id: at for at, turbine in enumerate(energy.turbines)}
        self._own = [at for at, mover in enumerate(movers) if mover.id in place]
        moving = np.array([place[movers[at].id] for at in self._own], dtype=np.int64)
        costs = costs_of(project) if self._own else []
        self._estimates = [cost.watch(energy.turbines, appraisal.bills[cost.name], moving) for cost in costs]
        self._farm, self._mwh_per_gwh = appraisal.farm, 1000 * appraisal.losses.share_left * appraisal.share_after_stops

    def change(self, spots_m: Floats, gained_net_gwh: float = 0.0) -> CostChange:
        """With a spot for each mover, and what the farm's net energy gains there."""
        before, capital = self._farm, float(sum(estimate(spots_m[self._own]) for estimate in self._estimates))
        yearly_mwh = before.yearly_mwh + gained_net_gwh * self._mwh_per_gwh
        after = before._replace(capital=before.capital + capital, yearly_mwh=yearly_mwh)
        return _change(before, after)


class NewcomerWatch:
    """What one more turbine of the scenario's type does to the money, at the search's prices. Slow only to make.

    Each network reaches it in a straight line from its nearest point, and no link on from there is made larger.
    """

    def __init__(self, project: Project, energy: Assessment, appraisal: Appraisal) -> None:
        self._rated_kw, self._turbines_m = project.turbine_type.rated_kw, positions_m(energy.turbines)
        self._prices = [cost.prices(energy) for cost in costs_of(project)]
        self._farm, self._mwh_per_gwh = appraisal.farm, 1000 * appraisal.losses.share_left * appraisal.share_after_stops
        capacity_mw = float(rated_mw(project, energy.turbines).sum()) + self._rated_kw / 1000
        billed = sum(each.capital for each in appraisal.bills.values())
        self._larger = farm_money(project, capacity_mw, 0, billed, None)

    def change(self, spots_m: Floats, gained_net_gwh: float = 0.0) -> CostChange:
        capital = self._larger.capital + sum(self._capital(each, spots_m[0]) for each in self._prices)
        yearly_mwh = self._farm.yearly_mwh + gained_net_gwh * self._mwh_per_gwh
        return _change(self._farm, self._larger._replace(capital=capital, yearly_mwh=yearly_mwh))

    def _capital(self, prices: SpotPrices | LinkPrices, spot_m: Floats) -> float:
        if isinstance(prices, LinkPrices):
            nearest_m = np.hypot(*(np.vstack([self._turbines_m, prices.roots_m]) - spot_m).T).min()
            return float(nearest_m * prices.capital_per_m[:1].sum())
        last = np.subtract(prices.capital_per_kw.shape, 1)
        column, row = np.rint((spot_m - prices.corner_m) / prices.cell_m).clip(0, last).astype(int)
        return float(prices.capital_per_kw[column, row] * self._rated_kw)


def _change(before: Money, after: Money) -> CostChange:
    pairs = ((after.cost_per_mwh, before.cost_per_mwh), (after.net_present_value, before.net_present_value))
    changes = (None if now is None or then is None else now - then for now, then in pairs)
    return CostChange(after.capital - before.capital, *changes)
