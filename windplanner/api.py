"""The Python API. Its options are the command line's flags, and its figures are the command line's JSON."""

import argparse
import os
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from windplanner.cli import evaluate as evaluate_command
from windplanner.cli import optimize as optimize_command
from windplanner.cli import study as study_command
from windplanner.cli.console import Parser
from windplanner.cli.inputs import add_input_flags, add_loss_flags, project_from
from windplanner.cli.outputs import check_outputs, needing_qt, write_outputs
from windplanner.cli.report import add_title_flags, with_report_flags
from windplanner.cli.results import evaluation_json, with_context
from windplanner.formats.disk import FilePath
from windplanner.formats.project_file import SUFFIX, write_project
from windplanner.jobs import evaluate as evaluating
from windplanner.model import project as model
from windplanner.model.errors import InputError, require
from windplanner.model.layout import own_turbines

__all__ = ["InputError", "Project", "Result", "evaluate", "load", "optimise", "save", "study"]


class Project:
    """A project, as `load` gives it. It never changes, and has no public parts."""

    def __init__(self, _content: model.Project) -> None:
        self._content = _content

    def __repr__(self) -> str:
        return f"<Project {self._content.name!r} with {len(own_turbines(self._content.layout))} turbines>"


class Result(NamedTuple):
    project: Project
    figures: dict[str, Any]


Source = Project | FilePath | None


def load(project: Source = None, **options: Any) -> Project:
    """A project from a file, from "example:NAME" or from another project, with these inputs in place of its own."""
    parser = Parser()
    for add_flags in (add_input_flags, add_title_flags, add_loss_flags):
        add_flags(parser)
    parsed, opened = _parse(parser, project, options)
    return Project(with_report_flags(project_from(parsed, opened, needs_turbines=False), parsed))


def evaluate(project: Source = None, **options: Any) -> dict[str, Any]:
    """The figures of `windplanner evaluate --json`."""
    parsed, opened = _parsed(evaluate_command, project, options)
    content = project_from(parsed, opened)
    check_outputs(parsed, content)
    evaluation = evaluating.evaluate(content)
    write_outputs(parsed, content, evaluation.energy)
    return with_context(content, evaluation_json(evaluation))


def optimise(project: Source = None, **options: Any) -> Result:
    """The project with its best layout as a new scenario, and the figures of `windplanner optimize --json`."""
    searched = optimize_command.optimised(*_parsed(optimize_command, project, options))
    return Result(Project(searched.result.project), searched.as_json())


def study(project: Source = None, **options: Any) -> Result:
    """The project with its study, and the figures of `windplanner study --json`."""
    if not isinstance(counts := options.get("counts"), str | int | None):
        options["counts"] = ",".join(map(str, counts))
    content, figures = study_command.studied(*_parsed(study_command, project, options))
    return Result(Project(content), with_context(content, figures))


def save(project: Project, path: FilePath) -> None:
    """By the name's extension: the project, its report as a PDF, or any format of `--out`."""
    require(isinstance(project, Project), "save takes a project, as load gives it, and then a path")
    if (suffix := Path(path).suffix.lower()) == SUFFIX:
        write_project(path, project._content)
    elif suffix == ".pdf":
        require(own_turbines(project._content.layout), "there are no turbines to report on")
        with needing_qt(Path(path)):
            from windplanner.report.pdf import write_report
        write_report(Path(path), project._content)
    else:
        evaluate(project, out=path)


def _parsed(
    command: ModuleType, project: Source, options: dict[str, Any]
) -> tuple[argparse.Namespace, model.Project | None]:
    parser = Parser()
    command.register(lambda *_, **__: parser)
    return _parse(parser, project, options)


def _parse(parser: Parser, project: Source, options: dict[str, Any]) -> tuple[argparse.Namespace, model.Project | None]:
    arguments = [word for name, value in options.items() for word in _words(f"--{name.replace('_', '-')}", value)]
    parser.prog = "windplanner COMMAND"
    parsed = parser.parse_args(arguments)
    if isinstance(project, Project):
        return parsed, project._content
    parsed.project = None if project is None else os.fspath(project)
    return parsed, None


def _words(flag: str, value: Any) -> list[str]:
    if value is None or isinstance(value, bool):
        return [flag] * bool(value)
    if isinstance(value, dict):
        pairs = (
            [flag, str(Path(key).absolute()), str(each)] if flag == "--setback" else [f"{flag}={key}={each}"]
            for key, each in value.items()
        )
        return [word for pair in pairs for word in pair]
    return [f"{flag}={each}" for each in (value if isinstance(value, list | tuple) else [value])]
