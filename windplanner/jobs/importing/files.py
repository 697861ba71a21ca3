"""Adds one of the user's files to a project."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from windplanner.formats.crs import to_lon_lat
from windplanner.formats.disk import blaming
from windplanner.formats.maps.pictures import read_backdrop
from windplanner.formats.reading import Reading
from windplanner.formats.windio.plant import Plant
from windplanner.jobs.importing import costs
from windplanner.jobs.importing.dwellings import with_dwellings
from windplanner.jobs.importing.layers import with_layer
from windplanner.jobs.importing.layouts import with_turbines
from windplanner.jobs.importing.long_term import with_long_term
from windplanner.jobs.importing.places import places_m
from windplanner.jobs.importing.role import Role
from windplanner.jobs.importing.sound import with_mode_file, with_sound_file
from windplanner.jobs.importing.step import Content, source_of
from windplanner.jobs.importing.terrain import with_terrain
from windplanner.jobs.importing.turbine_types import with_type
from windplanner.jobs.importing.turbulence import with_turbulence
from windplanner.jobs.importing.wind import with_wind
from windplanner.model.extent import extent_m
from windplanner.model.project import Project, about_type
from windplanner.model.turbine_type import TurbineType

_MOST_ALIKE, _MOST_NOTES = 5, 40
_NAMES_AND_NUMBERS = re.compile(r"'[^']*'|\S*\d\S*")


@dataclass(frozen=True)
class Imported:
    project: Project
    content: Content
    """What the file itself held."""
    notes: list[str] = field(default_factory=list)
    about: str = ""
    """The subject of its notes."""

    @property
    def turbine_type(self) -> TurbineType:
        """That which a turbine's file became."""
        return next(each for each in self.project.turbine_types if about_type(each.name) == self.about)


def import_file(project: Project, path: Path, role: Role, reading: Reading) -> Imported:
    """A site, layout, wind or turbine replaces the project's; zones and a second turbine are added."""
    reading.crs, reading.file_name = project.crs, path.name
    reading.hub_height_m = project.turbine_type.hub_height_m if project.turbine_types else None
    places = places_m(project)
    if project.crs and places:
        reading.site_lon_lat_deg = tuple(to_lon_lat(project.crs, places[0][1].mean(axis=0)[None])[0])
    with blaming(path):
        changed, content, about = _IMPORTERS[role](project, path, reading)
        if role != "project":
            if project.crs is None and reading.crs is not None and len(places_m(changed)) > 1:
                reading.note(f"the rest of the project names no coordinate system, and is taken to be in {reading.crs}")
            changed = changed.replace(crs=reading.crs)
    if about in changed.scenario.note_subjects:
        changed, about = _with_notes_of_other_files(changed, project, about), changed.scenario.note_subjects[about]
    notes = _abridged(reading.notes)
    if about:  # An importer that names no subject has stored its notes itself.
        changed = changed.with_notes(about, [f"{path.name}: {note}" for note in notes])
    return Imported(changed, content, notes, about)


def _abridged(notes: list[str]) -> list[str]:
    """A note on each of many shapes or rows must not crowd out those of another kind."""
    kinds: dict[str, list[str]] = {}
    for note in dict.fromkeys(notes):
        kinds.setdefault(_NAMES_AND_NUMBERS.sub("", note), []).append(note)
    kept = [note for alike in kinds.values() for note in _cut(alike, _MOST_ALIKE, "notes like these")]
    return _cut(kept, _MOST_NOTES, "notes")


def _cut(notes: list[str], most: int, what: str) -> list[str]:
    return notes if len(notes) <= most else [*notes[: most - 1], f"and {len(notes) - most + 1:,} more {what}"]


def _with_notes_of_other_files(project: Project, earlier: Project, role: str) -> Project:
    """As far as a scenario still comes from them. A project in format 2 has its notes under the bare role."""
    subject = earlier.scenario.note_subjects.get(role)
    notes = (note.replace(about=subject) if subject and note.about == role else note for note in project.notes)
    in_use = {about for scenario in project.scenarios for about in scenario.note_subjects.values()}
    return project.replace(
        notes=tuple(each for each in notes if each.about in in_use or each.about.split(" ")[0] != role)
    )


def _with_backdrop(project: Project, path: Path, reading: Reading) -> tuple[Project, Content, str]:
    backdrop = read_backdrop(path, reading, extent_m(project.replace(backdrop=None)))
    return project.replace(backdrop=backdrop.replace(source=source_of(path, reading))), backdrop, "picture"


def _whole(project: Project, path: Path, reading: Reading) -> tuple[Project, Content, str]:
    reading.crs = None
    opened, source = Plant(path, reading).project(), source_of(path, reading)
    opened = opened.with_scenario(opened.scenario.replace(layout_source=source)).replace(wind_source=source)
    return opened.with_air(opened.air), opened, "project"


_IMPORTERS: dict[Role, Callable[[Project, Path, Reading], tuple[Project, Content, str]]] = {
    "site": partial(with_layer, "boundary"),
    "zones": partial(with_layer, "exclusion"),
    "reach": partial(with_layer, "reach"),
    "reference": partial(with_layer, "reference"),
    "layout": partial(with_turbines, False),
    "neighbours": partial(with_turbines, True),
    "dwellings": with_dwellings,
    "wind": with_wind,
    "long term": with_long_term,
    "turbine": partial(with_type, True),
    "second turbine": partial(with_type, False),
    "sound": with_sound_file,
    "mode": with_mode_file,
    "turbulence": with_turbulence,
    "substations": costs.with_substations,
    "cables": costs.with_cable_types,
    "access": costs.with_access,
    "depth": costs.with_depth,
    "foundations": costs.with_foundations,
    "terrain": with_terrain,
    "picture": _with_backdrop,
    "project": _whole,
}
