"""The chapter that sets the project's scenarios side by side."""

from functools import partial

import numpy as np

from windplanner.drawing.plots import trade_off_chart
from windplanner.drawing.subject_maps import paint_scenario_map
from windplanner.jobs.cost_tables import trade_off_table
from windplanner.jobs.tables import scenario_table
from windplanner.model.extent import extent_m
from windplanner.model.wording import listed
from windplanner.report.chapters.chapter import Chapter
from windplanner.report.contents import Contents
from windplanner.report.manuscript import Figure, Manuscript

_MOST_MAPS = 6


def _write(text: Manuscript, contents: Contents) -> None:
    project, active = contents.project, contents.project.active_scenario
    causes = ["cables"] * bool(project.cables.substations) + ["flicker stops"] * project.flicker.stops
    own_losses = f", but for those of their own {listed(causes)}" if causes else ""
    text.paragraph(
        f"All have the same site, wind and losses{own_losses}. The rest of this report is "
        "about the one in bold, and differences in net energy are from it."
    )
    text.table(scenario_table(project, contents.scenarios), "The scenarios' energy.", [active])
    _write_maps(text, contents)
    if contents.evaluation.appraisal:
        table = trade_off_table(project, contents.scenarios)
        text.heading("Energy against cost")
        text.table(table, "The scenarios' money.", [active])
        captions = {
            "Cost": "Energy against its cost. The ring marks this report's.",
            "Capital": "Energy against capital.",
        }
        charts = {words: trade_off_chart(table, heading, active) for heading, words in captions.items()}
        if figures := [Figure(chart.paint, words) for words, chart in charts.items() if chart]:
            text.figures(figures, 220)


def _write_maps(text: Manuscript, contents: Contents) -> None:
    """Of many, the report's own and the latest."""
    project, ramp = contents.project, contents.loss_ramp
    known = {at: each for at, each in enumerate(contents.scenarios) if each}
    kept = sorted(sorted(known, key=lambda at: (at == project.active_scenario, at))[-_MOST_MAPS:])
    if len(kept) < 2:
        return
    projects = {at: project.replace(active_scenario=at) for at in kept}
    extents_m = np.array([extent_m(each) for each in projects.values()])
    bounds_m = (*extents_m[:, :2].min(axis=0), *extents_m[:, 2:].max(axis=0))
    figures = [
        Figure(
            partial(paint_scenario_map, project=each, evaluation=known[at], ramp=ramp, bounds_m=bounds_m),
            f"{each.scenario.name}: {known[at].energy.net_gwh:,.2f} GWh net.",
        )
        for at, each in projects.items()
    ]
    text.heading("The layouts")
    cut = f" They show {len(kept)} of the {len(known):,} layouts." * (len(kept) < len(known))
    text.note(f"The maps have one scale and one range of colours.{cut}")
    text.in_pairs(figures, 290)


CHAPTER = Chapter(_write, lambda project: len(project.scenarios) > 1)
