"""The list of results that can be exported besides the layout."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from windplanner.flow.siting import siting_of
from windplanner.formats.maps.export_system import ExportSystem
from windplanner.formats.maps.line_export import LINE_SUFFIXES, Line, write_lines
from windplanner.formats.tables.export import write_table
from windplanner.jobs.distances import distance_table
from windplanner.jobs.export import check_degrees
from windplanner.jobs.limit_tables import flicker, noise, turbulence
from windplanner.jobs.limit_tables.cells import found
from windplanner.jobs.limit_tables.dwellings import dwelling_table
from windplanner.jobs.tables import Cell, Column, Table
from windplanner.jobs.terrain_figures import siting_table
from windplanner.limits.fined import Findings
from windplanner.limits.flicker.findings import FlickerFindings
from windplanner.limits.flicker.limit import FlickerLimit
from windplanner.limits.noise.findings import NoiseFindings
from windplanner.limits.noise.limit import NoiseLimit
from windplanner.limits.turbulence.limit import TurbulenceFindings, TurbulenceLimit
from windplanner.model.errors import Checkpoint, carry_on, require
from windplanner.model.layout import own_turbines
from windplanner.model.project import Project

TABLE_SUFFIXES = (".csv", ".xlsx")
_MOST_SHEET_ROWS = 2**20 - 1
_DECIMALS = 4


class Result(NamedTuple):
    """`make` takes the project, the findings of this `kind` or else all of them, and a checkpoint."""

    title: str
    lack: Callable[[Project], str]
    """What the project needs for it; empty if nothing."""
    kind: type[Findings] | None
    make: Callable[[Project, Any, Checkpoint], Table | list[Line]]
    suffixes: tuple[str, ...] = TABLE_SUFFIXES


def _lack_of_dwellings(project: Project) -> str:
    return "" if project.dwellings.each else "there are no dwellings; give some"


def _lack_of_noise(project: Project) -> str:
    return _lack_of_dwellings(project) or NoiseLimit(project).obstacle(project.layout)


def _lack_of_flicker(project: Project) -> str:
    no_place = "the site has no place on the globe; give a coordinate system, or a latitude and a longitude"
    return _lack_of_dwellings(project) or no_place * (not FlickerLimit(project).is_on)


def _lack_of_stops(project: Project) -> str:
    return _lack_of_flicker(project) or "no turbine stops for flicker; turn the stops on" * (not project.flicker.stops)


def _lack_of_class(project: Project) -> str:
    return "" if TurbulenceLimit(project).is_on else "there is no turbine class; give one"


def _lack_of_terrain(project: Project) -> str:
    return "" if project.terrain else "there is no terrain; give one"


def _terrain_table(project: Project, _: object, checkpoint: Checkpoint) -> Table:
    siting = siting_of(project, own_turbines(project.layout), checkpoint)
    assert siting is not None
    return siting_table(project, siting)


RESULTS = {
    "distances": Result("Distances", lambda _: "", None, lambda project, _, check: distance_table(project, check)),
    "dwellings": Result("Dwellings", _lack_of_dwellings, None, lambda project, each, _: dwelling_table(project, each)),
    "noise-paths": Result("Noise from each turbine", _lack_of_noise, NoiseFindings, noise.path_table),
    "noise-contours": Result("Noise contours", _lack_of_noise, NoiseFindings, noise.contour_lines, LINE_SUFFIXES),
    "flicker-times": Result("Flicker times", _lack_of_flicker, FlickerFindings, flicker.time_table),
    "flicker-stops": Result("Flicker stops", _lack_of_stops, FlickerFindings, flicker.stop_table),
    "flicker-contours": Result(
        "Flicker contours", _lack_of_flicker, FlickerFindings, flicker.contour_lines, LINE_SUFFIXES
    ),
    "terrain": Result("Ground by turbine", _lack_of_terrain, None, _terrain_table),
    "turbulence": Result(
        "Turbulence", _lack_of_class, TurbulenceFindings, lambda _, each, __: turbulence.whole_table(each)
    ),
}


def check_result(name: str, path: Path, project: Project) -> None:
    result = RESULTS[name]
    require(path.suffix.lower() in result.suffixes, f"{path}: end the name in one of {', '.join(result.suffixes)}")
    lack = result.lack(project)
    require(not lack, f"--export {name}: {lack}")
    check_degrees(path, project)


def export_result(
    name: str,
    path: Path,
    project: Project,
    findings: Sequence[Findings],
    has_decimal_comma: bool = False,
    checkpoint: Checkpoint = carry_on,
) -> None:
    check_result(name, path, project)
    result = RESULTS[name]
    made = result.make(project, found(findings, result.kind) if result.kind else findings, checkpoint)
    if not isinstance(made, Table):
        require(made, f"{path}: nowhere is the lowest contour's level reached, so there is no line to write")
        write_lines(path, made, name.replace("-", "_"), ExportSystem.of(path, project))
        return
    is_too_long = path.suffix.lower() == ".xlsx" and len(made.rows) > _MOST_SHEET_ROWS
    require(not is_too_long, f"{path}: {len(made.rows):,} rows do not fit in a workbook; end the name in .csv")
    columns = {each.key: [_rounded(each, row[at]) for row in made.rows] for at, each in enumerate(made.columns)}
    if "x" in columns and (system := ExportSystem.of(path, project)).crs != project.crs:
        columns["x"], columns["y"] = system.moved(np.array([columns["x"], columns["y"]]).T).T.tolist()
        columns |= system.column(len(made.rows))
    write_table(path, columns, result.title, has_decimal_comma)


def _rounded(column: Column, cell: Cell) -> Cell:
    """Coordinates keep every digit that they came with."""
    return round(cell, _DECIMALS) if isinstance(cell, float) and column.key not in ("x", "y") else cell
