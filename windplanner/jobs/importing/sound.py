"""Gives a turbine type its sound and its quieter modes. The type keeps its name, so all turbines of it share them."""

import re
from pathlib import Path

from windplanner.formats.reading import Reading
from windplanner.formats.turbines.sound_table import read_sound, require_likely_total
from windplanner.jobs.importing.step import Content, source_of
from windplanner.jobs.importing.turbine_types import sheet_in
from windplanner.model.errors import require
from windplanner.model.project import Project, about_type
from windplanner.model.sound import Sound
from windplanner.model.turbine_type import Mode, TurbineType

_MOST_OVER_RATED = 1.25
_LEAST_OF_RATED = 0.05
_NO_CURVES = "there are no curves for"


def with_sound_file(project: Project, path: Path, reading: Reading) -> tuple[Project, Content, str]:
    """Its rows go by name to the modes that the type has. The others wait for their curves."""
    old, table = _asked_type(project, reading), read_sound(path, reading)
    (normal, sound), *others = table.items()
    sounds, known = {name.casefold(): each for name, each in others}, {each.name.casefold() for each in old.modes}
    require(normal.casefold() not in known, f"'{normal}' comes first, and so is the normal mode; put that one first")
    if loud := [f"'{name}'" for name, each in others if each.total_dba > sound.total_dba]:
        reading.note(f"its first row, '{normal}', was taken as the normal mode, though {loud[0]} is louder")
    modes = tuple(each.replace(sound=sounds.get(each.name.casefold(), each.sound)) for each in old.modes)
    if mute := [f"'{each.name}'" for each in modes if each.sound is None]:
        reading.note(f"it has no row for {', '.join(mute)}, which a search therefore cannot choose")
    spare = tuple((name, each) for name, each in others if name.casefold() not in known)
    new = old.replace(
        sound=sound, modes=modes, normal_mode=normal, sound_file=source_of(path, reading), spare_sounds=spare
    )
    reading.notes += _idle_notes(new, reading)
    return _with_type(project, new, [f"{path.name}: {note}" for note in dict.fromkeys(reading.notes)]), table, ""


def with_sound_power(project: Project, total_dba: float, type_name: str | None = None) -> Project:
    require_likely_total(total_dba)
    old = project.type_named(type_name) if type_name else project.turbine_type
    return _with_type(project, old.replace(sound=Sound(total_dba), sound_file=None, spare_sounds=()), [])


def with_mode_file(project: Project, path: Path, reading: Reading) -> tuple[Project, Content, str]:
    """Curves from any turbine file. Its sound is its row of the type's sound table, or else the file's own."""
    old, sheet = _asked_type(project, reading), sheet_in(path, reading)
    sounds = {each.name: each.sound for each in old.modes} | dict(old.spare_sounds)
    name = _asked_name(old, list(sounds), sheet.sound is not None, path, reading)
    mode = Mode(name, sheet.tables, dict(old.spare_sounds).get(name) or sheet.sound or sounds.get(name))
    require(mode.sound, f"the mode '{name}' has curves, but no sound; give a sound table with a row for it")
    require(
        _LEAST_OF_RATED <= mode.rated_kw / old.rated_kw <= _MOST_OVER_RATED,
        f"the mode '{name}' reaches {mode.rated_kw:,.0f} kW, and {old.name} {old.rated_kw:,.0f} kW; "
        "check the file and its unit of power",
    )
    modes = {each.name: each for each in (*old.modes, mode)}
    new = old.replace(
        modes=tuple(modes.values()), spare_sounds=tuple(each for each in old.spare_sounds if each[0] != name)
    )
    table_name = f"{old.sound_file.file_name}: " if old.sound_file else ""
    notes = [note.text for note in project.notes if note.about == about_type(old.name) and _NO_CURVES not in note.text]
    notes += [f"{path.name}: {note}" for note in reading.notes]
    notes += [table_name + note for note in _idle_notes(new, reading)]
    return _with_type(project, new, []).with_notes(about_type(new.name), list(dict.fromkeys(notes))), mode, ""


def mode_names_of(project: Project, type_name: str) -> list[str]:
    """Those with curves, and those that wait for them."""
    turbine_type = project.type_named(type_name)
    return [*(each.name for each in turbine_type.modes), *dict(turbine_type.spare_sounds)]


def mode_named_in(path: Path, names: list[str]) -> str | None:
    return max((each for each in names if _words(each) in _words(path.stem)), key=len, default=None)


def _words(name: str) -> str:
    """Between spaces, so that "mode 1" is not found in "mode 12"."""
    return " ".join(["", *re.findall(r"[^\W\d_]+|\d+", name.casefold()), ""])


def _asked_type(project: Project, reading: Reading) -> TurbineType:
    require(project.turbine_types, "there is no turbine type for this sound; give its curves first")
    names, main = [each.name for each in project.turbine_types], project.turbine_type
    return project.type_named(reading.choose("of_type", names, main.name)) if names[1:] else main


def _asked_name(old: TurbineType, names: list[str], has_sound: bool, path: Path, reading: Reading) -> str:
    """One that the type has keeps its spelling, by which turbines know it."""
    spelt = {each.casefold(): each for each in names}
    if not (has_sound or reading.speaks_of_flags):
        require(names, "a mode needs its sound; first import a sound table with a row for it")
        likely = mode_named_in(path, names)
        return reading.choose("mode_name", names, likely, "choose the mode that these curves are for")
    said = reading.text("mode_name", path.stem).strip()
    require(said.casefold() != old.normal_mode.casefold(), f"'{said}' is the normal mode, which has its curves")
    require(
        has_sound or said.casefold() in spelt or not names,
        f"the mode '{said}' has no row in the sound table; add one, or use one of the names: {', '.join(names)}",
    )
    return spelt.get(said.casefold(), said)


def _idle_notes(turbine_type: TurbineType, reading: Reading) -> list[str]:
    idle = ", ".join(f"'{name}'" for name, _ in turbine_type.spare_sounds)
    return [f"{_NO_CURVES} {idle}, so no turbine can run that way{' (see --mode)' * reading.speaks_of_flags}"] * bool(
        idle
    )


def _with_type(project: Project, new: TurbineType, notes: list[str]) -> Project:
    """The notes replace those on the type's earlier sound table."""
    old, about = project.type_named(new.name), about_type(new.name)
    project = project.replace(turbine_types=tuple(new if each is old else each for each in project.turbine_types))
    outdated = (f"{old.sound_file.file_name}: ",) if old.sound_file else ()
    kept = [note.text for note in project.notes if note.about == about and not note.text.startswith(outdated)]
    return project.with_notes(about, kept + notes)
