"""A project is built a step at a time, so a limit may be set before all that it needs is there."""

from windplanner.limits.fined import FinedLimit
from windplanner.limits.register import binding_limits, limits_of
from windplanner.model.dwellings import Dwellings
from windplanner.model.errors import InputError
from windplanner.model.project import Project


def workable(project: Project) -> tuple[Project, list[str]]:
    """Without the limits that cannot yet be checked, and with the same energy; and what each of them lacks."""
    obstacles = []
    for limit in limits_of(project):
        if isinstance(limit, FinedLimit) and (obstacle := _obstacle(limit)):
            obstacles.append(obstacle)
            project = type(limit)(project).lifted().replace(scenarios=project.scenarios)
            if _obstacle(type(limit)(project)):  # Not even its figures can be worked out.
                others = [each.title for each in binding_limits(project, "dwellings") if isinstance(each, FinedLimit)]
                obstacles += [f"until then, the limit on {title} is not checked either" for title in others]
                return workable(project.replace(dwellings=Dwellings()))[0], obstacles
    return project, obstacles


def _obstacle(limit: FinedLimit) -> str:
    try:
        if limit.is_on:
            limit.require_searchable(limit.project.layout)
    except InputError as error:
        return str(error)
    return ""
