"""Results on standard output, as JSON for scripts or as text for people."""

import dataclasses
import json
import textwrap
from typing import Any

from windplanner.cli.console import printable
from windplanner.energy.wakes import wake_entry
from windplanner.jobs.energy_yield import PROBABILITIES, YEARS, Yield
from windplanner.jobs.evaluate import Evaluation
from windplanner.jobs.study.folder import StudyFolder
from windplanner.jobs.study.summary import EXPLANATION, row_as_dict, study_table, summarised
from windplanner.model.project import Project
from windplanner.model.study import Study

_MOST_VIOLATIONS_SHOWN = 20


def with_context(project: Project, figures: dict[str, Any]) -> dict[str, Any]:
    return figures | {"crs": project.crs, "notes": project.assumptions}


def print_json(project: Project, figures: dict[str, Any]) -> None:
    print(json.dumps(with_context(project, figures), indent=2))


def evaluation_json(evaluation: Evaluation) -> dict[str, Any]:
    energy = evaluation.energy
    figures = (energy.turbine_gross_gwh, energy.turbine_net_gwh, energy.turbine_wake_loss_percent)
    return {
        "gross_gwh": energy.gross_gwh,
        "net_gwh": energy.net_gwh,
        "wake_loss_percent": energy.wake_loss_percent,
        "own_wake_loss_percent": energy.wake_loss_percent - evaluation.neighbour_loss_percent,
        "neighbour_wake_loss_percent": evaluation.neighbour_loss_percent,
        "mean_power_kw": energy.mean_power_kw,
        "capacity_factor_percent": energy.capacity_factor_percent,
        "turbines": [
            {
                "id": turbine.id,
                "x": turbine.x_m,
                "y": turbine.y_m,
                "gross_gwh": float(gross_gwh),
                "net_gwh": float(net_gwh),
                "wake_loss_percent": float(loss_percent),
            }
            for turbine, gross_gwh, net_gwh, loss_percent in zip(energy.turbines, *figures, strict=True)
        ],
        "violations": [
            dataclasses.asdict(violation) | {"ids": list(violation.ids)} for violation in evaluation.violations
        ],
    }


def report_json(evaluation: Evaluation, energy_yield: Yield) -> dict[str, Any]:
    exceedance = [
        {"years": years, "sigma_percent": energy_yield.sigma_percent(years)}
        | {f"p{each}_gwh": energy_yield.exceeded_gwh(each, years) for each in PROBABILITIES}
        for years in YEARS
    ]
    return evaluation_json(evaluation) | {"p50_gwh": energy_yield.p50_gwh, "exceedance": exceedance}


def study_json(project: Project, study: Study, folder: StudyFolder) -> dict[str, Any]:
    runs = [
        row_as_dict(row)
        | {
            "layout": str(folder.layout_path(row.run).absolute()) if row.figures else None,
            "problem": row.run.problem or None,
            "evaluations": row.run.outcome.evaluations if row.run.outcome else None,
        }
        for row in summarised(project, study, every_seed=True)
    ]
    summary = list(map(row_as_dict, summarised(project, study)))
    return {"runs": runs, "summary": summary, "folder": str(folder.path), "missing_runs": study.run_count - len(runs)}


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
    print("\n" + textwrap.fill(f"{EXPLANATION} It assumes {project.costs.described()}; see --cost.", 100))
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
    for label, name, digits, unit in (
        ("Gross energy", "gross_gwh", 3, "GWh a year"),
        ("Net energy", "net_gwh", 3, "GWh a year, after wakes"),
        ("Wake loss", "wake_loss_percent", 2, "%"),
        *[("  to neighbours", "neighbour_wake_loss_percent", 2, "%")] * (count < len(project.layout)),
        ("Capacity factor", "capacity_factor_percent", 2, "%"),
        ("Mean power", "mean_power_kw", 1, "kW"),
    ):
        values = "".join(f"{evaluation_json(each)[name]:>z14,.{digits}f}" for each in columns.values())
        print(f"{label:<16}{values} {unit}")
    if last.violations:
        print(f"\nBroken rules: {len(last.violations)}")
        for violation in last.violations[:_MOST_VIOLATIONS_SHOWN]:
            print(f"  {printable(violation.message)}")
        if len(last.violations) > _MOST_VIOLATIONS_SHOWN:
            print("  ... --json lists them all")
