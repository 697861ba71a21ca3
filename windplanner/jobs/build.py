"""Builds the project that a request describes, on top of another or from nothing."""

import os
from pathlib import Path

from windplanner.formats.disk import FilePath
from windplanner.jobs.examples import open_project
from windplanner.jobs.importing.naming import project_name
from windplanner.jobs.importing.places import check_coordinates
from windplanner.jobs.intake import Intake
from windplanner.jobs.options.answers import answers_in
from windplanner.jobs.options.layout import with_count
from windplanner.jobs.options.losses import with_uncertainties
from windplanner.jobs.options.report import with_report
from windplanner.jobs.options.title import with_title
from windplanner.jobs.outdating import following
from windplanner.jobs.requests import LATE_STEPS, STEPS, Inputs, LoadRequest
from windplanner.jobs.telling import Tell
from windplanner.model.errors import require
from windplanner.model.layout import own_turbines
from windplanner.model.project import Project

Start = Project | FilePath | None


def built(start: Start, request: Inputs, tell: Tell, needs_turbines: bool = True) -> Project:
    """Also tells every assumption made."""
    opened = start if isinstance(start, Project) else Project() if start is None else open_project(os.fspath(start))
    project, intake = opened, Intake(answers_in(request), tell)
    for step in STEPS:
        project = step(project, request, intake)
    project = intake.closed(project)
    check_coordinates(project)
    for step in LATE_STEPS:
        project = step(project, request, intake)
    project = following(project, opened)
    if start is None and (paths := [each for each in map(request.get, ("site", "layout")) if isinstance(each, str)]):
        project = project.replace(name=project_name(Path(paths[0])))
    require(project.wind, "there is no wind; give --wind, or a project")
    require(project.turbine_types, "there is no turbine type; give --turbine, --diameter and --hub-height")
    project = with_count(project, request)
    require(own_turbines(project.layout) or not needs_turbines, "there are no turbines; give --layout or --count")
    for text in project.assumptions:
        tell(f"warning: {text}")
    return project


def loaded(start: Start, request: LoadRequest, tell: Tell, needs_turbines: bool = True) -> Project:
    """With all that a report shows."""
    project = with_uncertainties(built(start, request, tell, needs_turbines), request)
    return with_report(with_title(project, request), request)
