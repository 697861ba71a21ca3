"""Jobs from request to written files, for the command line and the API. They lie above `jobs`, since some draw."""

import dataclasses
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from windplanner.formats.project_file import write_project
from windplanner.jobs.build import Start, built
from windplanner.jobs.coordinates import with_export_crs
from windplanner.jobs.cost_export import COST_RESULTS, check_cost_result, export_cost_result
from windplanner.jobs.evaluate import Evaluation, Gain, evaluate, gain_over
from windplanner.jobs.export import PICTURE_SUFFIXES, check_export, export_caveat, export_data, rules_warning
from windplanner.jobs.figures import found_notes
from windplanner.jobs.gain_check import best_model_gain_percent
from windplanner.jobs.limit_tables.register import RESULTS, check_result, export_result
from windplanner.jobs.options.option import each_of, pairs_of
from windplanner.jobs.options.outputs import OutputOptions, check_save
from windplanner.jobs.options.search import with_search
from windplanner.jobs.requests import EvaluateRequest, OptimiseRequest
from windplanner.jobs.saving import Writes, check_targets, write_all
from windplanner.jobs.telling import Tell
from windplanner.model.errors import InputError, require
from windplanner.model.project import Project

if TYPE_CHECKING:
    from windplanner.jobs.optimise import Optimised


class Searched(NamedTuple):
    result: "Optimised"
    best: Evaluation
    gain: Gain


def evaluated(start: Start, request: EvaluateRequest, tell: Tell) -> tuple[Project, Evaluation]:
    project = _for_export(built(start, request, tell), request)
    _check_outputs(request, project)
    return project, _finished(request, project, tell)


def searched(start: Start, request: OptimiseRequest, tell: Tell, search: Callable[[Project], "Optimised"]) -> Searched:
    project = with_search(_for_export(built(start, request, tell), request), request)
    _check_outputs(request, project)
    result = search(project)
    best = _finished(request, result.project, tell, is_searched=True)
    gain = gain_over(result.project, result.run.start, best)
    best_model_percent = best_model_gain_percent(result.project, result.run.start, gain.verified_percent)
    return Searched(result, best, dataclasses.replace(gain, best_model_percent=best_model_percent))


@contextmanager
def needing_qt(path: Path) -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        raise InputError(f"{path}: pictures and reports need Qt's system libraries ({error})") from error


def _for_export(project: Project, request: OutputOptions) -> Project:
    return project if (code := request.get("out_crs")) is None else with_export_crs(project, str(code))


def _exports(request: OutputOptions) -> list[Path]:
    return list(map(Path, each_of(request.get("out"))))


def _check_outputs(request: OutputOptions, project: Project) -> None:
    """So that a mistake shows before a long search, and not after it."""
    check_save(save := request.get("save"))
    for name, target in (results := pairs_of(request.get("export"))):
        names = dict.fromkeys((*RESULTS, *COST_RESULTS))
        require(name in names, f"--export {name}: there is no such result; choose from {', '.join(names)}")
        (check_cost_result if name in COST_RESULTS else check_result)(name, Path(target), project)
    for path in _exports(request):
        check_export(path, project)
        if path.suffix.lower() in PICTURE_SUFFIXES:
            with needing_qt(path):
                import windplanner.drawing.picture  # noqa: F401
    check_targets([*filter(None, [save]), *_exports(request), *(target for _, target in results)])


def _finished(request: OutputOptions, project: Project, tell: Tell, is_searched: bool = False) -> Evaluation:
    """Evaluates the layout, and writes the files."""
    evaluation, has_decimal_comma = evaluate(project), bool(request.get("decimal_comma"))
    for note in found_notes(project, evaluation):
        tell(f"warning: {note}")
    if _exports(request) and (warning := rules_warning(evaluation.violations)):
        tell(f"warning: the layout is written, but {warning}")

    def export(path: Path, name: str | None = None) -> None:
        if name in COST_RESULTS:
            export_cost_result(name, path, project, evaluation, has_decimal_comma)
        elif name is not None:
            export_result(name, path, project, evaluation.findings, has_decimal_comma)
        elif path.suffix.lower() in PICTURE_SUFFIXES:
            from windplanner.drawing.picture import write_picture

            write_picture(path, project, evaluation.energy, evaluation.findings)
        else:
            export_data(path, project, evaluation.energy, has_decimal_comma)
        if caveat := export_caveat(path, project):
            tell(f"note: {path}: {caveat}")

    save = request.get("save")
    writes: Writes = {} if save is None else {Path(save): partial(write_project, save, project)}
    writes |= {path: partial(export, path) for path in _exports(request)}
    writes |= {Path(path): partial(export, Path(path), name) for name, path in pairs_of(request.get("export"))}
    write_all(writes, project if is_searched else None)
    return evaluation
