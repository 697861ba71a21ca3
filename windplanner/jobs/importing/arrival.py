"""Keeps the work in hand from an import in the window, and tells what the import does to it."""

from windplanner.formats.turbines.library import turbine_library
from windplanner.jobs.importing.long_term import without_long_term
from windplanner.jobs.importing.role import Role
from windplanner.jobs.outdating import following
from windplanner.model.edits import with_new_scenario
from windplanner.model.layout import own_turbines
from windplanner.model.project import Project
from windplanner.model.site import Layer
from windplanner.model.wind import Wind

_MOST_NAMED = 3


def with_room_for(role: Role, project: Project, name: str) -> Project:
    """With a copy of the active scenario to import into, if the file would overwrite something of it."""
    if not _overwrites_scenario(role, project):
        return project
    name = name if role == "layout" else f"{project.scenario.name}, with {name}"
    return with_new_scenario(project, project.scenario.replace(name=name, run=None))


def _overwrites_scenario(role: Role, project: Project) -> bool:
    own, has_run = own_turbines(project.layout), project.scenario.run is not None
    if role == "layout":
        return bool(own)
    if role == "neighbours":
        return has_run or len(own) < len(project.layout)
    return role == "turbine" and (has_run or project.turbine_type not in turbine_library())


def boundaries(project: Project) -> list[Layer]:
    return [layer for layer in project.site.layers if layer.kind == "boundary" and layer.shapes]


def with_boundaries_of(earlier: Project, project: Project) -> Project:
    """Beside its own, and with what was assumed about them."""
    notes = dict.fromkeys((*(note for note in earlier.notes if note.about == "site"), *project.notes))
    site = project.site.replace(layers=(*boundaries(earlier), *project.site.layers))
    return project.replace(site=site, notes=tuple(notes))


def replaced(earlier: Project, project: Project, has_own_wind: bool) -> list[str]:
    """In words, all that the scenarios share and that `project` has lost."""
    lost = [f"the boundary “{each.name}”" for each in boundaries(earlier) if each not in project.site.layers]
    if len(lost) > _MOST_NAMED:
        lost = [f"{len(lost)} boundaries"]
    if has_own_wind and (_uncorrected(earlier), earlier.resource) != (_uncorrected(project), project.resource):
        lost.append("the present wind")
    if earlier.long_term not in (None, project.long_term):
        lost.append("the present long-term correction")
    if earlier.air.wind_scale != project.air.wind_scale:
        lost.append(f"the long-term factor of {earlier.air.wind_scale:g}")
    if earlier.air.true_north_deg != project.air.true_north_deg:
        lost.append("the rose's turn" if earlier.air.has_earlier_north else "the turn to true north")
    if earlier.dwellings.each and earlier.dwellings != project.dwellings:
        lost.append("the present dwellings")
    if earlier.turbulence.table not in (None, project.turbulence.table):
        lost.append("the table of turbulence")
    sounds = {each.name: each.sound for each in project.turbine_types if each.sound_file}
    lost += [
        f"the sound of {each.name}"
        for each in earlier.turbine_types
        if each.sound not in (None, sounds.get(each.name, each.sound))
    ]
    for words, then, now in (
        ("the present substations", earlier.cables.substations, project.cables.substations),
        ("the present types of cable", earlier.cables.types, project.cables.types),
        ("the present roads and entry points", earlier.access.shapes, project.access.shapes),
        ("the present water depths", earlier.depth, project.depth),
        ("the present prices of foundations", earlier.foundations.rows, project.foundations.rows),
    ):
        lost += [words] * bool(then and then != now)
    if earlier.terrain not in (None, project.terrain):
        lost.append("the present terrain")
    if earlier.backdrop not in (None, project.backdrop):
        lost.append("the background picture")
    return lost


def _uncorrected(project: Project) -> Wind | None:
    return without_long_term(project).wind


def outdated(earlier: Project, project: Project) -> list[str]:
    """In words, the results that no longer hold. Their layouts stay."""
    project = following(project, earlier)
    pairs = zip(earlier.scenarios, project.scenarios, strict=False)
    results = ["the gains of earlier searches"] * any(then.run and not now.run for then, now in pairs)
    if earlier.study and project.study and earlier.study.is_outdated != project.study.is_outdated:
        results.append("the study")
    return results
