"""Results on standard output, as JSON for scripts or as text for people."""

import json
import textwrap
from typing import Any

from windplanner.cli.cost_lines import bill_lines, money_lines
from windplanner.cli.limit_lines import limit_lines
from windplanner.energy.wakes import wake_entry
from windplanner.jobs.evaluate import Evaluation
from windplanner.jobs.figures import evaluation_json
from windplanner.jobs.long_term.facts import long_term_facts
from windplanner.jobs.study.summary import EXPLANATION, cost_basis, study_table, summarised
from windplanner.jobs.telling import printable
from windplanner.jobs.terrain_figures import terrain_lines
from windplanner.model.losses import Losses
from windplanner.model.project import Project
from windplanner.model.study import Study

_MOST_VIOLATIONS_SHOWN = 20


def print_json(figures: dict[str, Any]) -> None:
    print(json.dumps(figures, indent=2))


def print_study(project: Project, study: Study) -> None:
    table = study_table(rows := summarised(project, study))
    lines = [[(column.heading + "\n").split("\n")[at] for column in table.columns] for at in (0, 1)]
    lines += [
        [printable(column.text(cell)).replace("–", "-") for column, cell in zip(table.columns, row, strict=True)]
        for row in table.rows
    ]
    widths = [max(map(len, cells)) for cells in zip(*lines, strict=True)]
    for line in lines:
        cells = zip(line, widths, table.columns, strict=True)
        print(
            "  ".join(
                text.rjust(width) if column.pattern else text.ljust(width) for text, width, column in cells
            ).rstrip()
        )
    print("\n" + textwrap.fill(f"{EXPLANATION} {cost_basis(project)} Give prices with --cost.", 100))
    for row in rows:
        if row.run.problem:
            print(printable(f"{row.run.turbine}: {row.run.problem}"))


def print_figures(project: Project, columns: dict[str, Evaluation]) -> None:
    """The evaluations side by side under their headings, and the rules that the last one breaks."""
    *_, last = columns.values()
    wake, count = project.wake, len(last.energy.turbines)
    directions = "sector centres only" if wake.direction_step_deg is None else f"{wake.direction_step_deg:g}° steps"
    print(f"{count} turbine{'s' * (count != 1)}, {last.energy.rated_kw / 1000:,.1f} MW, spacing {project.spacing}")
    print(f"{wake_entry(wake.model).described(wake)}, {directions}, air of {project.air.density_kg_m3:g} kg/m3\n")
    if any(columns):
        print(" " * 16 + "".join(f"{heading:>14}" for heading in columns))
    figures = [evaluation_json(project, each) for each in columns.values()]
    for label, name, digits, unit in (
        ("Gross energy", "gross_gwh", 3, "GWh a year"),
        ("Net energy", "net_gwh", 3, "GWh a year, after wakes"),
        ("Wake loss", "wake_loss_percent", 2, "%"),
        *[("  to neighbours", "neighbour_wake_loss_percent", 2, "%")] * (count < len(project.layout)),
        ("Capacity factor", "capacity_factor_percent", 2, "%"),
        ("Mean power", "mean_power_kw", 1, "kW"),
    ):
        values = "".join(f"{each[name]:>z14,.{digits}f}" for each in figures)
        print(f"{label:<16}{values} {unit}")
    if lines := list(limit_lines(figures, bool(project.shown_modes(last.energy.turbines)))):
        print("", *map(printable, lines), sep="\n")
    if last.appraisal or project.losses != Losses():
        print("", *money_lines(figures), sep="\n")
    if lines := list(bill_lines(figures[-1])):
        print("\nBill of quantities", *map(printable, lines), sep="\n")
    if last.siting is not None:
        print("", *(f"{label:<16}{text}" for label, text in terrain_lines(project, last.siting)), sep="\n")
    if project.long_term is not None:
        print("", *(printable(f"{label:<21}{text}") for label, text in long_term_facts(project.long_term)), sep="\n")
    if last.violations:
        print(f"\nBroken rules: {len(last.violations)}")
        for violation in last.violations[:_MOST_VIOLATIONS_SHOWN]:
            print(f"  {printable(violation.message)}")
        if len(last.violations) > _MOST_VIOLATIONS_SHOWN:
            print("  ... --json lists them all")
