"""Results as the JSON that the command line prints and the API returns."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from windplanner.energy.wakes import BEST_VALIDATED
from windplanner.jobs.cost_figures import appraisal_json, grid_json, orientation_json, turbine_money
from windplanner.jobs.energy_yield import PROBABILITIES, YEARS, Yield
from windplanner.jobs.evaluate import Evaluation, Gain
from windplanner.jobs.long_term.facts import long_term_json
from windplanner.jobs.study.summary import row_as_dict, summarised
from windplanner.jobs.terrain_figures import mast_json, siting_columns
from windplanner.model.layout import Layout
from windplanner.model.modes import mode_names
from windplanner.model.project import Project
from windplanner.model.study import Study

if TYPE_CHECKING:
    from windplanner.jobs.optimise import Optimised
    from windplanner.jobs.study.folder import StudyFolder

_UNKNOWN = dict.fromkeys(("noise_dba", "flicker_hours", "flicker_minutes"))


def with_context(project: Project, figures: dict[str, Any], evaluation: Evaluation | None = None) -> dict[str, Any]:
    found = [] if evaluation is None else found_notes(project, evaluation)
    return figures | {"crs": project.crs, "notes": [*project.assumptions, *found]}


def found_notes(project: Project, evaluation: Evaluation) -> list[str]:
    """Those of the limits and the costs that the project does not have already."""
    notes, known = evaluation.notes, project.assumptions
    if (appraisal := evaluation.appraisal) is not None:
        notes += [*(problem.message for problem in appraisal.problems), *appraisal.notes]
    return [note for note in dict.fromkeys(notes) if note not in known]


def evaluated_json(project: Project, evaluation: Evaluation, with_orientation: object = False) -> dict[str, Any]:
    figures = evaluation_json(project, evaluation) | orientation_json(project, with_orientation)
    return with_context(project, figures, evaluation)


def evaluation_json(project: Project, evaluation: Evaluation) -> dict[str, Any]:
    energy = evaluation.energy
    figures = (energy.turbine_gross_gwh, energy.turbine_net_gwh, energy.turbine_wake_loss_percent)
    of_turbines = _modes(project, energy.turbines)
    of_turbines |= {key: values for each in evaluation.findings for key, values in each.of_turbines.items()}
    of_turbines |= turbine_money(evaluation.appraisal) if evaluation.appraisal else {}
    of_turbines |= siting_columns(project, energy.turbines, evaluation.siting)
    of_dwellings = {key: values for each in evaluation.findings for key, values in each.of_dwellings.items()}
    dwellings = [{"id": each.id} | _UNKNOWN | _row(of_dwellings, at) for at, each in enumerate(project.dwellings.each)]
    losses = [
        {"name": each.title, "percent": each.percent, "gwh": energy.net_gwh * each.percent / 100}
        for each in evaluation.derived_losses
    ]
    return {
        "gross_gwh": energy.gross_gwh,
        "net_gwh": energy.net_gwh,
        "wake_loss_percent": energy.wake_loss_percent,
        "own_wake_loss_percent": energy.wake_loss_percent - evaluation.neighbour_loss_percent,
        "neighbour_wake_loss_percent": evaluation.neighbour_loss_percent,
        "mean_power_kw": energy.mean_power_kw,
        "capacity_factor_percent": energy.capacity_factor_percent,
        "p50_gwh": evaluation.p50_gwh(project),
        "turbines": [
            {
                "id": turbine.id,
                "x": turbine.x_m,
                "y": turbine.y_m,
                "gross_gwh": float(gross_gwh),
                "net_gwh": float(net_gwh),
                "wake_loss_percent": float(loss_percent),
            }
            | _row(of_turbines, at)
            for at, (turbine, gross_gwh, net_gwh, loss_percent) in enumerate(
                zip(energy.turbines, *figures, strict=True)
            )
        ],
        **({"dwellings": dwellings} if dwellings else {}),
        **({"long_term": long_term_json(project.long_term)} if project.long_term else {}),
        **({"derived_losses": losses} if losses else {}),
        **(appraisal_json(evaluation.appraisal) if evaluation.appraisal else {}),
        **mast_json(project, evaluation.siting),
        "violations": [
            {key: _plain(value) for key, value in dataclasses.asdict(violation).items()} | {"ids": list(violation.ids)}
            for violation in evaluation.violations
        ],
    }


def _modes(project: Project, turbines: Layout) -> dict[str, Sequence[object]]:
    """Nothing for a project that knows of no limits."""
    has_sound_table = any(each.sound_file for each in project.types_in_use)
    if not (
        project.dwellings.each or project.turbulence.turbine_class or has_sound_table or project.shown_modes(turbines)
    ):
        return {}
    names = [mode_names(each, project.type_of(each)) for each in turbines]
    at_night = {"night_mode": [night for _, night in names]} if any(each.night_mode for each in turbines) else {}
    return {"mode": [day for day, _ in names], **at_night}


def _row(columns: Mapping[str, Sequence[object]], at: int) -> dict[str, Any]:
    return {key: _plain(values[at]) for key, values in columns.items()}


def _plain(value: object) -> object:
    """JSON has no NumPy numbers, and none that is not finite."""
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def search_json(result: "Optimised", best: Evaluation, gain: Gain, with_orientation: object = False) -> dict[str, Any]:
    project, run = result.project, result.run
    figures = {
        "start": evaluation_json(project, gain.start),
        "best": evaluation_json(project, best),
        "gain_percent": gain.seen_percent,
        "verified_gain_percent": gain.verified_percent,
        "best_validated": {"wake": BEST_VALIDATED, "gain_percent": gain.best_model_percent},
        "evaluations": run.evaluations,
        "search_seconds": run.seconds,
        "seed": run.settings.seed,
        "aim": run.settings.aim,
        "method": run.settings.method,
        "workers": run.settings.workers,
        "ending": result.ending,
    }
    if run.limit_costs:
        figures["limit_costs"] = [{"limit": each.title, "gwh": each.gwh} for each in run.limit_costs]
    if run.lattice is not None:
        figures["grid"] = grid_json(project, run.lattice)
    figures |= orientation_json(project, with_orientation)
    return with_context(project.with_notes("search", result.remarks), figures, best)


def report_json(project: Project, evaluation: Evaluation, energy_yield: Yield) -> dict[str, Any]:
    exceedance = [
        {"years": years, "sigma_percent": energy_yield.sigma_percent(years)}
        | {f"p{each}_gwh": energy_yield.exceeded_gwh(each, years) for each in PROBABILITIES}
        for years in YEARS
    ]
    return evaluation_json(project, evaluation) | {"exceedance": exceedance}


def study_json(project: Project, study: Study, folder: "StudyFolder") -> dict[str, Any]:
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
