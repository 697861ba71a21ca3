"""A study's figures for each type and count."""

import math
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from windplanner.costs.appraisal import farm_money
from windplanner.costs.money import Money
from windplanner.costs.register import costs_of
from windplanner.energy.assessment import GWH_PER_KW_YEAR, percent_gain
from windplanner.formats.tables.export import write_table
from windplanner.jobs.tables import Cell, Column, Table
from windplanner.model.costs import Costs
from windplanner.model.project import Project
from windplanner.model.study import Outcome, Study, StudyRun
from windplanner.model.typical_prices import PLACEHOLDER, basis_of
from windplanner.model.wording import listed


class Figures(NamedTuple):
    capacity_mw: float
    net_gwh: float
    spread_gwh: float | None
    wake_loss_percent: float
    capacity_factor_percent: float
    added_gwh: float | None
    """Over the next smaller count of the same type."""
    added_per_turbine_gwh: float | None
    cost_per_mwh: float | None


class Row(NamedTuple):
    run: StudyRun
    figures: Figures | None
    is_cheapest: bool = False
    money: Money | None = None
    """None for a project that has only a cost by capacity."""
    is_most_profitable: bool = False

    @property
    def remark(self) -> str:
        if self.run.outcome and self.run.outcome.unmet:
            return f"over a limit: {self.run.outcome.unmet}"
        if self.run.outcome is None:
            return "does not fit" if "do not fit" in self.run.problem else self.run.problem
        praise = ["cheapest" * self.is_cheapest, "most profitable" * self.is_most_profitable]
        return "; ".join(filter(None, [*praise, self.run.outcome.cost_problem]))


COLUMNS = {
    "capacity_mw": Column("Capacity\n(MW)", ",.1f"),
    "net_gwh": Column("Net\n(GWh)", ",.2f"),
    "spread_gwh": Column("Spread\n(GWh)", ",.3f"),
    "wake_loss_percent": Column("Wake\nloss (%)", "z.2f"),
    "capacity_factor_percent": Column("Capacity\nfactor (%)", ".1f"),
    "added_gwh": Column("Added\n(GWh)", "z,.2f"),
    "added_per_turbine_gwh": Column("Each\n(GWh)", "z,.2f"),
    "cost_per_mwh": Column("Cost per\nMWh", ",.2f"),
}
MONEY_COLUMNS = {
    "capital": Column("Capital", ",.0f"),
    "net_present_value": Column("Net present\nvalue", "z,.0f"),
    "return_percent": Column("Rate of\nreturn (%)", "z.2f"),
}
EXPLANATION = (
    "Each row is the best of its seeds, and the spread runs from their worst to their best. Added is the net energy "
    "over the row before, in all and for each further turbine. The cost is per MWh after all losses."
)


def cost_basis(project: Project) -> str:
    """What a study's costs rest on."""
    costs, priced = project.costs, [cost.name for cost in costs_of(project)]
    words = f"It assumes {costs.described()}."
    if PLACEHOLDER in (basis_of(costs, "fixed"), basis_of(costs, "per_mw"), basis_of(costs, "yearly_per_mw")):
        which = "These" if costs.described() == Costs().described() else "Some of these"
        words += f" {which} are placeholders, not assessed for this site."
    return f"{words} Each layout's own {listed(priced)} are priced too." if priced else words


def summarised(project: Project, study: Study, every_seed: bool = False) -> list[Row]:
    rows: list[Row] = []
    for _, of_type in groupby(study.runs, lambda run: run.turbine):
        smaller: StudyRun | None = None
        for _, of_count in groupby(of_type, lambda run: run.count):
            runs = list(of_count)
            nets_gwh = [run.outcome.net_gwh for run in runs if run.outcome]
            spread_gwh = max(nets_gwh) - min(nets_gwh) if len(nets_gwh) > 1 else None
            best = max(runs, key=lambda run: _merit(project, study.search.aim, run))
            rows += [_row(project, run, smaller, spread_gwh) for run in (runs if every_seed else [best])]
            smaller = best if best.outcome else smaller
    costs = {at: row.figures.cost_per_mwh for at, row in enumerate(rows) if row.figures and row.figures.cost_per_mwh}
    cheapest = min((at for at in costs if _is_within_limits(rows[at].run)), key=costs.__getitem__, default=None)
    values = {at: row.money.net_present_value for at, row in enumerate(rows) if row.money}
    profits = {at: value for at, value in values.items() if value and value > 0 and _is_within_limits(rows[at].run)}
    richest = max(profits, key=profits.__getitem__, default=None)
    return [row._replace(is_cheapest=at == cheapest, is_most_profitable=at == richest) for at, row in enumerate(rows)]


def _left_gwh(outcome: Outcome) -> float:
    return outcome.net_gwh * outcome.share_after_stops


def _is_within_limits(run: StudyRun) -> bool:
    return run.outcome is not None and not run.outcome.unmet


def _money(project: Project, outcome: Outcome) -> Money:
    billed = outcome.billed or 0.0
    return farm_money(project, outcome.rated_kw / 1000, _left_gwh(outcome), billed, outcome.cable_loss_percent)


def _merit(project: Project, aim: str, run: StudyRun) -> tuple[bool, float]:
    if run.outcome is None:
        return False, -math.inf
    money = _money(project, run.outcome)
    merits = {"energy": _left_gwh(run.outcome), "cost": -(money.cost_per_mwh or math.inf)}
    return _is_within_limits(run) and not run.outcome.is_cut_off, merits.get(aim, money.net_present_value or 0.0)


def _row(project: Project, run: StudyRun, smaller: StudyRun | None, spread_gwh: float | None) -> Row:
    """A farm with a turbine that is cut off has no cost to compare."""
    if (outcome := run.outcome) is None:
        return Row(run, None)
    added_gwh = each_gwh = None
    if smaller is not None and smaller.outcome is not None:
        added_gwh = outcome.net_gwh - smaller.outcome.net_gwh
        each_gwh = added_gwh / (run.count - smaller.count)
    money = None if outcome.is_cut_off else _money(project, outcome)
    figures = Figures(
        outcome.rated_kw / 1000,
        outcome.net_gwh,
        spread_gwh,
        0.0 - percent_gain(outcome.gross_gwh, outcome.net_gwh),
        100 * outcome.net_gwh / GWH_PER_KW_YEAR / outcome.rated_kw,
        added_gwh,
        each_gwh,
        money.cost_per_mwh if money else None,
    )
    return Row(run, figures, money=money if outcome.billed is not None or project.costs.price_per_mwh else None)


def _money_names(rows: list[Row]) -> list[str]:
    return [name for name in MONEY_COLUMNS if any(getattr(each.money, name, None) is not None for each in rows)]


def study_table(rows: list[Row]) -> Table:
    columns = (Column("Type"), Column("Turbines", ",.0f"), Column("Seed", "d"), *COLUMNS.values(), Column("Remark"))
    cells: list[tuple[Cell, ...]] = [
        (row.run.turbine, row.run.count, row.run.seed, *(row.figures or [None] * len(COLUMNS)), row.remark)
        for row in rows
    ]
    names = _money_names(rows)
    cells = [
        (*line, *(getattr(row.money, name, None) for name in names)) for line, row in zip(cells, rows, strict=True)
    ]
    return Table((*columns, *(MONEY_COLUMNS[name] for name in names)), cells)


def row_as_dict(row: Row) -> dict[str, Cell]:
    figures = row.figures._asdict() if row.figures else dict.fromkeys(COLUMNS)
    named = {"turbine": row.run.turbine, "count": row.run.count, "seed": row.run.seed}
    money = {name: getattr(row.money, name) for name in _money_names([row])}
    return {**named, **figures, "remark": row.remark, **money}


def write_study_table(path: Path, rows: list[Row], has_decimal_comma: bool = False) -> None:
    lines = list(map(row_as_dict, rows))
    names = dict.fromkeys(name for line in lines for name in line)
    write_table(path, {name: [line.get(name) for line in lines] for name in names}, "Study", has_decimal_comma)
