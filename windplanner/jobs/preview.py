"""An import as the window tries it, before the user accepts it."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from windplanner.formats.column_uses import SeenTable
from windplanner.formats.reading import Question, Reading
from windplanner.jobs.examples import BORROWED_WIND, has_stand_in_wind
from windplanner.jobs.importing.arrival import outdated, replaced, with_boundaries_of, with_room_for
from windplanner.jobs.importing.files import Imported, import_file
from windplanner.jobs.importing.mode_guess import is_mode_file
from windplanner.jobs.importing.naming import project_name
from windplanner.jobs.importing.places import check_coordinates
from windplanner.jobs.importing.role import Role
from windplanner.jobs.inspect import described, facts_of
from windplanner.jobs.long_term.facts import long_term_facts
from windplanner.jobs.recognise import guess_role
from windplanner.limits.register import buildable
from windplanner.model.errors import InputError
from windplanner.model.long_term import LongTerm
from windplanner.model.project import Project, about_type
from windplanner.model.wording import listed, storable

_FAR_AWAY = "It lies far from the present site, so it starts a new project, with the same wind and turbine types."


@dataclass(frozen=True)
class Preview:
    """Either `imported`, or a `problem`, which an answer to one of the questions may settle."""

    role: Role | None
    questions: list[Question]
    imported: Imported | None = None
    facts: list[tuple[str, str]] = field(default_factory=list)
    problem: str = ""
    table: SeenTable | None = None
    starts_project: bool = False
    caution: str = ""
    """What the import does to the work in hand."""
    new_scenario: str = ""


def preview_import(
    project: Project, path: Path, role: Role | None, reading: Reading, keeps_boundaries: bool = False
) -> Preview:
    try:
        role = role or _guessed_role(project, path, reading)
    except InputError as error:
        return Preview(None, [], problem=_cause(error, path))
    name = storable(path.stem)
    again = Reading({topic: list(given) for topic, given in reading.given.items()}, False, report=reading.report)
    if role in ("site", "layout") and project.name == Project().name:
        project = project.replace(name=project_name(path))
    preview = _attempt(with_room_for(role, project, name), path, role, reading, keeps_boundaries and role == "site")
    if role == "project":
        return replace(preview, starts_project=True, caution="It opens as a new project.")
    if preview.imported is not None:
        return _with_effects(preview, project, preview.imported.project)
    if role in ("site", "layout", "picture") and reading.open_question is None:
        # A site on the other side of the world can only be meant for a new project.
        afresh = _attempt(_without_map(project, project_name(path)), path, role, again)
        if afresh.imported is not None or again.open_question is not None:
            return replace(afresh, starts_project=True, caution=_FAR_AWAY)
    return preview


def _guessed_role(project: Project, path: Path, reading: Reading) -> Role:
    role = guess_role(path, reading)
    return "mode" if role == "turbine" and is_mode_file(project, path) else role


def _with_effects(preview: Preview, earlier: Project, project: Project) -> Preview:
    sentences = []
    if lost := replaced(earlier, project, not has_stand_in_wind(earlier)):
        sentences.append(f"It replaces {listed(lost)}.")
    if results := outdated(earlier, project):
        sentences.append(f"It outdates {listed(results)}; the layouts stay.")
    return replace(
        preview,
        caution=" ".join([*sentences, "Undo takes that back."]) if sentences else "",
        new_scenario=project.scenario.name if len(project.scenarios) > len(earlier.scenarios) else "",
    )


def _without_map(project: Project, name: str) -> Project:
    types = (project.turbine_type, *(each for each in project.turbine_types if each != project.turbine_type))
    emptied = Project(
        name,
        wind=project.wind,
        wind_source=project.wind_source,
        author=project.author,
        turbine_types=types,
        spacing=project.spacing,
        wake=project.wake,
        notes=tuple(note for note in project.notes if note.about in {about_type(each.name) for each in types}),
    )
    emptied = emptied.with_air(project.air.from_north(0.0))
    return emptied.with_notes("wind", [f"{BORROWED_WIND} “{project.name}”; import this site's own."])


def _attempt(project: Project, path: Path, role: Role, reading: Reading, keeps_boundaries: bool = False) -> Preview:
    try:
        imported = import_file(project, path, role, reading)
        if keeps_boundaries:
            imported = replace(imported, project=with_boundaries_of(project, imported.project))
        check_coordinates(imported.project)
    except InputError as error:
        return Preview(role, reading.asked, problem=_cause(error, path), table=reading.table)
    # Worked out here, off the window's thread, these are remembered for when it draws.
    buildable(imported.project)
    if imported.project.resource is not None:
        imported.project.resource.field().mean_speeds_ms  # noqa: B018
    content = imported.content
    facts = (
        long_term_facts(content)
        if isinstance(content, LongTerm)
        else described(facts_of(content, imported.project.crs))
    )
    return Preview(role, reading.asked, imported, facts, table=reading.table)


def _cause(error: InputError, path: Path) -> str:
    return str(error).removeprefix(f"{path}: ")
