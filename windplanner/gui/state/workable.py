"""A project is built a step at a time, so a limit may be set before all that it needs is there."""

from windplanner.limits.fined import FinedLimit
from windplanner.limits.noise.limit import NoiseLimit
from windplanner.limits.register import limits_of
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
                if NoiseLimit(project).is_held:
                    obstacles.append("until then, the limit on noise is not checked either")
                return workable(project.replace(dwellings=Dwellings()))[0], obstacles
    return project, obstacles


def _obstacle(limit: FinedLimit) -> str:
    try:
        if limit.is_on:
            limit.require_searchable(limit.project.layout)
    except InputError as error:
        return str(error)
    return ""
