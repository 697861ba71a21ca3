"""The chapter on shadow flicker."""

import math
from functools import partial

from windplanner.drawing.flicker_calendar import paint_calendar
from windplanner.drawing.subject_maps import paint_flicker_map
from windplanner.jobs.limit_tables.cells import DWELLING, TURBINE
from windplanner.jobs.limit_tables.dwellings import name_table
from windplanner.jobs.limit_tables.flicker import hours_table
from windplanner.jobs.tables import Cell, Column, Table
from windplanner.limits.flicker.findings import AtDwelling, FlickerFindings
from windplanner.limits.flicker.limit import FlickerLimit
from windplanner.model.wording import first_few
from windplanner.report.chapters.chapter import Chapter, cost_words, counted, whole, write_settings, write_worst_rows
from windplanner.report.contents import Contents
from windplanner.report.manuscript import Figure, Manuscript, folded

_MOST_CALENDARS = 6
_MOST_CAUSED = 24
_MOST_NAMED = 5
_LAST = ("Days", "Expected", "No stops")
_REMARKS = (
    "In the worst case the sky is always clear, and every rotor always turns and faces the sun. A minute counts once, "
    "however many turbines shade it. An area has the figures of its worst point.",
    "Expected hours, where given, allow for each month's sunshine, the wind's direction and the time at a standstill.",
    "Nothing screens a dwelling, not even a hill. Towers, refraction, the width of the sun and of the blades, and the "
    "size and facing of windows were left out.",
    "No compliance with a guideline is claimed.",
)


def _margin(dwelling: AtDwelling) -> float:
    """As a share of the nearer limit. Those with no limit come last, and of them the most shaded first."""
    pairs = ((dwelling.hours, dwelling.limit_hours), (dwelling.most_minutes, dwelling.limit_minutes))
    return min(
        ((most - value) / max(most, 1) for value, most in pairs if most < math.inf), default=1e4 - dwelling.hours
    )


def _stop_costs_gwh(contents: Contents, findings: FlickerFindings) -> list[float]:
    """By the farm's own turbine."""
    return [float(each) for each in findings.losses[0].turbine_shares * contents.evaluation.energy.turbine_net_gwh]


def _verdict(contents: Contents) -> str:
    findings = contents.findings(FlickerFindings)
    homes = findings.dwellings
    worst, longest = max(homes, key=lambda each: each.hours), max(homes, key=lambda each: each.most_minutes)
    most = f" The most is {worst.hours:.1f} hours a year, at {worst.id}, and {longest.most_minutes} minutes a day"
    most = most + f", at {longest.id}" * (longest is not worst) + "." if worst.hours else " No dwelling gets any."
    if all(math.isinf(each.limit_hours) and math.isinf(each.limit_minutes) for each in homes):
        return f"No limit is set.{most}"
    if over := {getattr(each, "at", "") for each in findings.violations}:
        return f"The limit is not met at {len(over):,} of {counted(len(homes), 'dwelling')}.{most}"
    if excused := sum(each.is_excused for each in homes):
        most += f" At {counted(excused, 'dwelling')} the existing turbines alone pass it, and only the new count."
    if not findings.losses:
        return f"The limit is met.{most}{cost_words(contents, FlickerLimit.title)}"
    if len(findings.stops) == 0:
        return f"The limit is met, and no turbine needs to stop.{most}"
    gwh = sum(_stop_costs_gwh(contents, findings))
    percent = 100 * gwh / (contents.evaluation.energy.net_gwh or 1)
    return f"The limit is met by stopping turbines, which costs {gwh:,.3f} GWh a year, or {percent:.2f} %.{most}"


def _write(text: Manuscript, contents: Contents) -> None:
    findings = contents.findings(FlickerFindings)
    project, homes = contents.project, findings.dwellings
    text.paragraph(_verdict(contents))
    paint = partial(paint_flicker_map, project=project, findings=findings)
    caption = f"Hours of flicker a year in the worst case, at {project.flicker.height_m:g} m, with no turbine stopped."
    text.figures([Figure(paint, caption)])
    text.heading("Flicker at the dwellings")
    has_neighbours = any(each.role == "neighbour" for each in project.layout)
    words = "The worst case" + ", of new and existing turbines together" * has_neighbours
    caption = words + ", after the stops" * bool(findings.losses) + "."
    table = name_table(project).beside(hours_table(findings))
    table = table.only("Dwelling", "Flicker", "Limit\n(h", "Margin\n(h", "Worst", "Limit\n(m", "Margin\n(m", *_LAST)
    write_worst_rows(text, table, caption, list(map(_margin, homes)), "dwellings")
    shaded = sorted((each for each in homes if each.hours), key=_margin)
    if shaded:
        _write_causes(text, shaded, has_neighbours)
        _write_calendars(text, findings, shaded)
    _write_turbines(text, contents, findings)
    write_settings(text, FlickerLimit(project), findings, _REMARKS)


def _write_causes(text: Manuscript, shaded: list[AtDwelling], has_neighbours: bool) -> None:
    def causes(dwelling: AtDwelling) -> str:
        named = [f"{name} ({hours:.1f})" for name, hours in dwelling.turbine_hours.items()]
        return first_few(named, _MOST_NAMED)

    kept = shaded[:_MOST_CAUSED]
    columns: dict[Column, list[Cell]] = {
        DWELLING: [each.id for each in kept],
        Column("All (h)", ".1f"): [each.hours for each in kept],
    }
    if has_neighbours:
        columns[Column("New (h)", ".1f")] = [each.own_hours for each in kept]
        columns[Column("Existing (h)", ".1f")] = [each.neighbour_hours for each in kept]
    text.heading("Which turbines cause it")
    text.table(
        Table.of(columns | {Column("Turbines, with their hours a year"): list(map(causes, kept))}),
        "The turbines that shade each dwelling.",
    )
    if len(kept) < len(shaded):
        cut = f"These are the worst {len(kept)} of {len(shaded):,} shaded dwellings."
        text.note(f"{cut} {whole('flicker-times')}")


def _write_calendars(text: Manuscript, findings: FlickerFindings, shaded: list[AtDwelling]) -> None:
    text.heading(f"Calendar, by the clocks of {findings.time_zone}")
    cut = f" These are the worst {_MOST_CALENDARS} of {len(shaded):,} shaded dwellings." * bool(
        shaded[_MOST_CALENDARS:]
    )
    after = ", after the stops" * bool(findings.losses)
    text.note(f"When flicker may start and end on each day{after}.{cut} {whole('flicker-times')}")
    figures = [
        Figure(
            partial(paint_calendar, spells=findings.calendar(each.spells)),
            f"{each.id}: {each.hours:.1f} hours, on {counted(each.days, 'day')}.",
        )
        for each in shaded[:_MOST_CALENDARS]
    ]
    text.in_pairs(figures, 175)


def _write_turbines(text: Manuscript, contents: Contents, findings: FlickerFindings) -> None:
    layout = contents.project.layout
    names = [each.id + " (existing)" * (each.role == "neighbour") for each in layout]
    rows: list[tuple[Cell, ...]] = [row for row in zip(names, findings.turbine_hours.tolist(), strict=True) if row[1]]
    if rows:
        text.heading("Flicker by turbine")
        text.table(
            folded(Table((TURBINE, Column("Hours", ".1f")), rows), min(len(rows), 3)),
            "Hours a year in which each turbine shades any dwelling.",
        )
    if len(findings.stops) == 0:
        return
    own = [at for at, each in enumerate(layout) if each.role != "neighbour"]
    still_hours, stops = findings.of_turbines["flicker_stop_hours"], findings.stops
    rows = [
        (layout[at].id, len(spells), int((spells[:, 2] - spells[:, 1]).sum()) / 60, hours, 1000 * gwh)
        for at, hours, gwh in zip(own, still_hours, _stop_costs_gwh(contents, findings), strict=True)
        if len(spells := stops[stops[:, 0] == at])
    ]
    rows.append(("All", *(sum(float(row[at] or 0) for row in rows) for at in range(1, 5))))
    text.heading("Stops and their cost, in a year")
    text.note(
        "A turbine stands still in a planned stop only while the sun shines, and loses its mean net power. The cost is "
        f"among the losses that lead to P50. {whole('flicker-stops')}"
    )
    figures = (("Stops", ",.0f"), ("Planned (h)", ",.1f"), ("Standing still (h)", ",.1f"), ("Cost (MWh)", ",.1f"))
    text.table(Table((TURBINE, *(Column(*each) for each in figures)), rows), "Stops for flicker.", [len(rows) - 1])


CHAPTER = Chapter(_write, lambda project: FlickerLimit(project).is_on, _verdict, unassessed="shadow flicker")
