"""Layouts from a table, or from the points of a GIS file."""

from pathlib import Path

import numpy as np
import shapely

from windplanner.formats.disk import blaming, read_bytes
from windplanner.formats.maps.gis import GIS_SUFFIXES, read_features
from windplanner.formats.maps.positions import POSITION_FORMS, position_headings, table_positions_m
from windplanner.formats.reading import Reading
from windplanner.formats.tables.columns import LENGTH_UNITS, Column
from windplanner.formats.tables.files import read_table
from windplanner.formats.tables.table import Row, Table
from windplanner.formats.text import as_spreadsheet_text
from windplanner.formats.turbines.library import turbine_library
from windplanner.model.errors import require, require_between
from windplanner.model.layout import Layout, Role, Turbine, check_layout, unused_ids
from windplanner.model.limits import MAX_TURBINES
from windplanner.model.record import Floats
from windplanner.model.turbine_type import TurbineType

ID = Column("id", "id turbineid wtgid name turbinename windturbinename label turbine wtg turbineno number no nr")
TYPE = Column("type", "type turbinetype wtgtype model")
HUB_HEIGHT = Column("hub_height_m", "hubheight hh", LENGTH_UNITS)
LOCKED = Column("locked", "locked fixed lock")
SUBSTATION = Column("substation_id", "substationid substation")
_IS_LOCKED = dict.fromkeys(("yes", "y", "true", "1", "x", "locked"), True) | dict.fromkeys(
    ("no", "n", "false", "0", ""), False
)
_WIDEST_SYMBOL_M = 400


def read_layout(path: Path, types: tuple[TurbineType, ...], reading: Reading) -> Layout:
    """A turbine has the type that its row names. With only one type to choose from, all have that one."""
    if path.suffix.lower() in GIS_SUFFIXES:
        table, points_m = _gis_points(path, reading)
        return _turbines(table, points_m, _distinct(_texts(table, ID), reading), types, "point")
    table = read_table(read_bytes(path), reading, POSITION_FORMS, position_headings, ("turbines", MAX_TURBINES))
    _leave_out_substations(table)
    require_between("the number of turbines", len(table.rows), 1, MAX_TURBINES)
    return _turbines(table, table_positions_m(table, reading), _texts(table, ID), types, "line")


def _gis_points(path: Path, reading: Reading) -> tuple[Table, Floats]:
    features = read_features(path, reading, (0,))
    geometries = features.geometries
    is_turbine = shapely.get_dimensions(geometries) == 0
    if not is_turbine.any() and features.is_drawing:
        is_small = shapely.minimum_bounding_radius(geometries) < _WIDEST_SYMBOL_M / 2
        is_turbine = is_small & (shapely.is_closed(geometries) | (shapely.area(geometries) > 0))
        reading.note("it has no points, so the centres of its circles were taken as turbines")
    require(is_turbine.any(), "it has no points; give lines and areas as a site or as zones")
    require_between("the number of turbines", int(is_turbine.sum()), 1, MAX_TURBINES)
    if not is_turbine.all():
        reading.note(f"{(~is_turbine).sum()} lines and areas are no turbines, and were left out")
    attributes = [features.attributes[at] for at in np.flatnonzero(is_turbine)]
    names = list({name.lower(): name for row in attributes for name, text in row.items() if text}.values())
    rows = [
        Row(at + 1, [*(as_spreadsheet_text(row.get(name, "")) for name in names), ""])
        for at, row in enumerate(attributes)
    ]
    table = Table(Row(0, [*names, "-"]), rows, (), "\t", reading.notes)
    return table, shapely.get_coordinates(shapely.centroid(geometries[is_turbine]))


def _texts(table: Table, column: Column) -> list[str]:
    return table.texts(column) if table.has(column) else [""] * len(table.rows)


def _distinct(ids: list[str], reading: Reading) -> list[str]:
    """A map's points often share one name."""
    named = [each for each in ids if each]
    if len(set(named)) == len(named):
        return ids
    reading.note("its points' names repeat, so they were numbered")
    return [f"{each} {at + 1}".strip() for at, each in enumerate(ids)]


def _leave_out_substations(table: Table) -> None:
    """A table of cables lists a substation as a row that is connected to itself."""
    if table.has(SUBSTATION) and table.has(ID):
        pairs = list(zip(table.rows, table.texts(ID), table.texts(SUBSTATION), strict=True))
        table.rows = [row for row, name, substation in pairs if not name or name != substation]
        table.notes += [f"{name} is a substation, and was left out" for _, name, other in pairs if name == other != ""]


def _turbines(table: Table, points_m: Floats, ids: list[str], types: tuple[TurbineType, ...], noun: str) -> Layout:
    heights_m = table.numbers(HUB_HEIGHT, blank=0).tolist() if table.has(HUB_HEIGHT) else [0] * len(ids)
    spare_ids, layout = unused_ids(ids), []
    columns = (ids, _types(table, types), points_m.tolist(), heights_m, _texts(table, LOCKED))
    for row, name, turbine_type, (x_m, y_m), height_m, lock in zip(table.rows, *columns, strict=True):
        own_height_m = None if height_m in (0, turbine_type.hub_height_m) else height_m
        with blaming(f"{noun} {row.line}"):
            require(lock.lower() in _IS_LOCKED, f"'{lock}' does not say if the turbine is locked; write yes or no")
            role: Role = "locked" if _IS_LOCKED[lock.lower()] else "free"
            layout.append(Turbine(name or next(spare_ids), x_m, y_m, turbine_type.name, own_height_m, role))
    if differing := sum(turbine.hub_height_m is not None for turbine in layout):
        table.notes.append(f"{differing} turbines keep the hub height in their rows, and not their type's")
    check_layout(tuple(layout))
    return tuple(layout)


def _types(table: Table, types: tuple[TurbineType, ...]) -> list[TurbineType]:
    """A mixed layout also finds its types in the library. A plain one takes the type that the user chose."""
    names, known = _texts(table, TYPE), {each.name: each for each in types}
    library = {each.name: each for each in turbine_library()}
    if len(set(names)) > 1 and set(names) <= {*known, *library}:
        table.notes += [f"the type {name} was taken from the library" for name in sorted(set(names) - set(known))]
        known = library | known
    if unknown := sorted(set(names) - set(known) - {""}):
        require(len(types) == 1, f"the type '{unknown[0]}' is none of those given: {', '.join(known)}")
        table.notes.append(f"turbines of type {', '.join(unknown[:5])} were given the type {types[0].name}")
    elif len(types) > 1 and "" in names:
        table.notes.append(f"{names.count('')} turbines name no type, and were given the type {types[0].name}")
    return [known.get(name, types[0]) for name in names]
