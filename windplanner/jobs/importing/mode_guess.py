"""Tells a quieter mode's curves from those of another turbine, since both come in the same formats."""

from pathlib import Path

import numpy as np

from windplanner.formats.reading import Reading
from windplanner.formats.turbines.sheet import Sheet
from windplanner.jobs.importing.sound import mode_named_in, mode_names_of
from windplanner.jobs.importing.turbine_types import sheet_in
from windplanner.model.errors import InputError
from windplanner.model.project import Project
from windplanner.model.turbine_type import TurbineType

_SPEEDS_MS = np.arange(3, 15.1, 0.5)
_SAME_SHARE = 0.01
_LIGHT_WIND_MS = (5, 6)
"""Here a quieter mode has little to hold back, and another rotor already differs."""


def look_at(path: Path) -> Sheet | None:
    try:
        return sheet_in(path, Reading(takes_suggestions=True, file_name=path.name))
    except InputError:
        return None


def is_mode_file(project: Project, path: Path) -> bool:
    """Of the scenario's type: it is named after a row of the sound table, or it holds the type's own curve back."""
    if not project.turbine_types or (sheet := look_at(path)) is None or not _may_be_mode(sheet, project.turbine_type):
        return False
    names = mode_names_of(project, project.turbine_type.name)
    return mode_named_in(path, names) is not None or holds_back(sheet, project.turbine_type)


def holds_back(sheet: Sheet, normal: Sheet | TurbineType) -> bool:
    """The same power in a light wind, less in a stronger one, and nowhere more."""
    curves = (np.array(sheet.curve), np.array(normal.curve))
    ours_kw, normal_kw = (np.interp(_SPEEDS_MS, each[:, 0], each[:, 1], 0, 0) for each in curves)
    less_kw, is_light = normal_kw - ours_kw, np.isin(_SPEEDS_MS, _LIGHT_WIND_MS)
    starts_alike = np.all(np.abs(less_kw[is_light]) <= 3 * _SAME_SHARE * normal_kw[is_light])
    is_lower = -less_kw.min() <= _SAME_SHARE * normal_kw.max() < less_kw.max()
    return bool(starts_alike and is_lower and _may_be_mode(sheet, normal))


def _may_be_mode(sheet: Sheet, normal: Sheet | TurbineType) -> bool:
    diameters_m = [each.diameter_m for each in (sheet, normal) if each.diameter_m]
    return not sheet.modes and max(diameters_m, default=0) - min(diameters_m, default=0) < 1
