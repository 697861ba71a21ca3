"""Puts files that come together in an order in which each finds what it builds on."""

from pathlib import Path

from windplanner.formats.project_file import SUFFIX
from windplanner.formats.reading import Reading
from windplanner.jobs.importing.mode_guess import holds_back, look_at
from windplanner.jobs.importing.role import Role
from windplanner.jobs.recognise import guess_role
from windplanner.model.errors import Checkpoint, InputError

_FIRST: tuple[Role, ...] = ("project", "site", "turbine", "sound", "mode", "wind")
"""A site may start a new project, sound belongs to a type, a mode needs its sound, and wind is for the hub's height."""


def in_order(paths: list[Path], checkpoint: Checkpoint) -> list[Path]:
    roles = {path: _role(path, checkpoint) for path in paths}
    sheets = {path: sheet for path in paths if roles[path] == "turbine" and (sheet := look_at(path))}
    for path, sheet in sheets.items():
        if any(holds_back(sheet, other) for other in sheets.values()):
            roles[path] = "mode"
    return sorted(paths, key=lambda path: _FIRST.index(role) if (role := roles[path]) in _FIRST else len(_FIRST))


def _role(path: Path, checkpoint: Checkpoint) -> Role | None:
    checkpoint()
    if path.suffix.lower() == SUFFIX:
        return "project"
    try:
        return guess_role(path, Reading(report=lambda _: checkpoint()))
    except InputError:  # Its dialog will say why.
        return None
