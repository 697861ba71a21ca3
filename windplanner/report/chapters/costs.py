"""The chapter on cables, roads, foundations and money."""

from functools import partial

from windplanner.costs.appraisal import Appraisal, is_appraised
from windplanner.costs.links import CableBill
from windplanner.costs.roads import RoadBill
from windplanner.drawing.subject_maps import paint_network_map
from windplanner.jobs.cost_tables import bill_table, link_table, turbine_money_table
from windplanner.model.costs import Costs
from windplanner.model.project import Project
from windplanner.model.typical_prices import PLACEHOLDER, basis_of
from windplanner.report.chapters.chapter import Chapter, counted, for_a_client
from windplanner.report.contents import Contents, Files
from windplanner.report.manuscript import Figure, Manuscript

_MONEY = (
    "Money is in one currency, in real terms and before tax. Capital is spent at the start, and the running cost and "
    "the income fall at the end of each year. The energy is the P50."
)
_TYPICAL = "Typical prices and placeholders are no quotations, and were not converted between years or currencies."


def _appraisal(contents: Contents) -> Appraisal:
    assert contents.evaluation.appraisal is not None
    return contents.evaluation.appraisal


def _verdict(contents: Contents) -> str:
    appraisal = _appraisal(contents)
    farm, bases = appraisal.farm, {item.basis for item in appraisal.items} - {""}
    words = f"The capital is {farm.capital / 1e6:,.1f} million"
    words += "." if farm.cost_per_mwh is None else f", and energy costs {farm.cost_per_mwh:,.2f} per MWh."
    if farm.net_present_value is not None:
        words += f" The net present value is {farm.net_present_value / 1e6:z,.1f} million."
    if bases:
        words += f" Some prices are {'placeholders' if PLACEHOLDER in bases else 'typical ones'}."
    if cut_off := {name for each in appraisal.problems if each.is_cut_off for name in each.ids}:
        words += f" {counted(len(cut_off), 'turbine')} cannot be reached, so the cost is too low."
    return words


def _write(text: Manuscript, contents: Contents) -> None:
    appraisal, project = _appraisal(contents), contents.project
    farm, cables, roads = appraisal.farm, appraisal.bill(CableBill), appraisal.bill(RoadBill)
    text.paragraph(_verdict(contents))
    text.headlines(
        (
            ("Capital", f"{farm.capital / 1e6:,.1f}", "million"),
            ("Cost of energy", _shown(farm.cost_per_mwh, ",.2f"), "per MWh"),
            ("Net present value", _shown(farm.net_present_value and farm.net_present_value / 1e6, "z,.1f"), "million"),
            ("Rate of return", _shown(farm.return_percent, "z.1f"), "% a year, internal"),
        )
    )
    for problem in appraisal.problems:
        if problem.is_cut_off:
            text.paragraph(for_a_client(problem.message), "warning")
    if appraisal.bills:
        named = ((cables, "cables"), (roads, "new roads"))
        lengths = " and ".join(f"{bill.length_m / 1000:,.2f} km of {name}" for bill, name in named if bill)
        paint = partial(paint_network_map, project=project, evaluation=contents.evaluation)
        text.figures([Figure(paint, f"The farm, with {lengths or 'the depth of the water'}.")])
    if roads and roads.steepest_percent is not None:
        text.note(
            "Roads are measured over the terrain, but not routed by it. "
            f"Their steepest gradient is {roads.steepest_percent:.0f} %."
        )
    text.heading("Bill of quantities")
    bill = bill_table(appraisal)
    text.table(bill, "What the capital buys.", [len(bill.rows) - 1])
    text.heading("Terms and notes")
    text.facts(_terms(project.costs, farm.yearly_cost))
    doubts = [each.message for each in appraisal.problems if not each.is_cut_off]
    is_typical = any(item.basis for item in appraisal.items)
    text.bullets(map(for_a_client, (_MONEY, *[_TYPICAL] * is_typical, *appraisal.notes, *doubts)))
    text.heading("Money by turbine")
    caption = "Each turbine's share. Capital holds its share of the cost by capacity too."
    text.table(turbine_money_table(contents.evaluation.energy.turbines, appraisal), caption)
    if cables and cables.links:
        text.heading("Cable links")
        text.table(link_table(cables), "Each link, from a turbine towards its substation.")


def _shown(figure: float | None, pattern: str) -> str:
    return "–" if figure is None else format(figure, pattern)


def _terms(costs: Costs, yearly_cost: float) -> list[tuple[str, str]]:
    source = f" ({basis})" if (basis := basis_of(costs, "yearly_per_mw")) else ""
    price = f"{costs.price_per_mwh:,.2f} per MWh" if costs.price_per_mwh else "none, so there is no value and no return"
    return [
        ("Running cost", f"{yearly_cost:,.0f} a year, at {costs.yearly_per_mw:,.0f} per MW{source}"),
        ("Price of energy", price),
        ("Discount rate", f"{costs.discount_percent:g} %"),
        ("Life", f"{costs.life_years:g} years"),
    ]


def _files(project: Project) -> Files:
    return [
        ("Substations", project.cables.substation_source),
        ("Cable types", project.cables.type_source),
        ("Existing roads", project.access.source),
        ("Water depth", project.depth.source if project.depth else None),
        ("Foundations", project.foundations.source),
    ]


CHAPTER = Chapter(_write, is_appraised, _verdict, _files)
