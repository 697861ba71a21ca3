"""Results on standard output, as JSON for scripts or as text for people."""

import dataclasses
import json
from typing import Any

from windplanner.cli.console import printable
from windplanner.energy.wakes import wake_entry
from windplanner.jobs.energy_yield import PROBABILITIES, YEARS, Yield
from windplanner.jobs.evaluate import Evaluation
from windplanner.model.project import Project

_MOST_VIOLATIONS_SHOWN = 20


def print_json(project: Project, result: dict[str, Any]) -> None:
    print(json.dumps(result | {"crs": project.crs, "notes": project.assumptions}, indent=2))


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
                "gross_gwh": gross_gwh,
                "net_gwh": net_gwh,
                "wake_loss_percent": loss_percent,
            }
            for turbine, gross_gwh, net_gwh, loss_percent in zip(energy.turbines, *figures, strict=True)
        ],
        "violations": [dataclasses.asdict(violation) for violation in evaluation.violations],
    }


def report_json(evaluation: Evaluation, energy_yield: Yield) -> dict[str, Any]:
    exceedance = [
        {"years": years, "sigma_percent": energy_yield.sigma_percent(years)}
        | {f"p{each}_gwh": energy_yield.exceeded_gwh(each, years) for each in PROBABILITIES}
        for years in YEARS
    ]
    return evaluation_json(evaluation) | {"p50_gwh": energy_yield.p50_gwh, "exceedance": exceedance}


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
