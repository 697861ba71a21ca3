"""Brings a file's coordinates into the project's system."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from windplanner.formats import crs
from windplanner.formats.maps.headings import WordedColumn
from windplanner.formats.maps.slips import unswapped, with_hemispheres
from windplanner.formats.maps.utm_zones import zoned
from windplanner.formats.reading import Reading
from windplanner.formats.tables.columns import ANGLE_UNITS, LENGTH_UNITS, Column
from windplanner.formats.tables.table import Table
from windplanner.formats.text import is_number, parse_number, proven_mark
from windplanner.model.errors import InputError, require
from windplanner.model.record import Floats
from windplanner.model.sizes import MAX_COORDINATE_M


class _AngleColumn(WordedColumn):
    def unit_in(self, heading: str) -> str:
        """A hemisphere in brackets is no unit; `with_hemispheres` heeds it."""
        unit = super().unit_in(heading)
        return "" if re.fullmatch(r"(deg(rees)?)?([nsew]|north|south|east|west)", unit) else unit


_EAST = "x easting eastings east utmx xutm utmeasting utme xcoord xcoordinate xpos posx pointx rechtswert ostwert e"
_NORTH = "y northing northings north utmy yutm utmnorthing utmn ycoord ycoordinate ypos posy pointy hochwert nordwert n"
X, Y = Column("x", _EAST, LENGTH_UNITS), Column("y", _NORTH, LENGTH_UNITS)
LONGITUDE = _AngleColumn(
    "longitude",
    "longitude lon long lng xlong xlon longitud longitudine langengrad laengengrad",
    ANGLE_UNITS | {"e": 1.0},
    words=r"^(\w+ )?(longitude?|lon|long|lng)( (dd|deg|dec|decimal|degrees|[ewx]|east|west|wgs|84))*$",
    unless=r"\b(min|max|mast|ref)\b|\be w$",
)
LATITUDE = _AngleColumn(
    "latitude",
    "latitude lat ylat latitud latitudine breitengrad",
    ANGLE_UNITS,
    words=r"^(\w+ )?(latitude?|lat)( (dd|deg|dec|decimal|degrees|[nsy]|north|south|wgs|84))*$",
    unless=r"\b(min|max|mast|ref)\b|\bn s$",
)
SYSTEM = WordedColumn("crs", "crs", label="Coordinate system", is_hint=True)
POSITION_FORMS = ((X, Y), (LONGITUDE, LATITUDE))
_SMALLEST_FARM_M = 5.0
_HIGHEST_GROUND_M, _MOST_RELIEF_M = 9000, 300


def position_headings(cells: list[list[str]]) -> list[str] | None:
    """For a table with no header: a name, the first two numbers that are no names, and a last type."""
    columns = list(zip(*cells, strict=False))
    numeric = [at for at, column in enumerate(columns) if all(map(is_number, column))]
    if len(numeric) > 2 and _are_names(*(columns[at] for at in numeric[:3])):
        numeric = numeric[1:]
    if len(numeric) < 2 or numeric[1] != numeric[0] + 1:
        return None
    headings = dict(zip((numeric[0] - 1, *numeric[:2]), ("id", "x", "y"), strict=True))
    if len(columns) - 1 not in numeric and len(columns) > numeric[1] + 1:
        headings[len(columns) - 1] = "type"
    return [headings.get(at, "-") for at in range(max(map(len, cells)))]


def _are_names(first: Sequence[str], *others: Sequence[str]) -> bool:
    """Of three columns of numbers: whether they are a name, x and y, and not x, y and a height."""
    if not all(cell.isdigit() and len(cell) < 16 for cell in first):
        return False
    names = [int(cell) for cell in first]
    second, third = (
        np.array([parse_number(cell, proven_mark(list(each)) or ".") or 0 for cell in each]) for each in others
    )
    span, count = max(names) - min(names), len(set(names))
    if span < 2 * count and (min(names) <= 1 or count == len(names) > 1):
        return True
    if np.abs(third).min() > _HIGHEST_GROUND_M or _look_like_degrees(np.column_stack([second, third])):
        return True
    return names == sorted(set(names)) and span < np.ptp(third) / 2 and np.ptp(third) > _MOST_RELIEF_M


def table_positions_m(table: Table, reading: Reading, ids: list[str] | None = None) -> Floats:
    """`ids` are those of a list of places. In a table of corners, a column called zone means something else."""
    points = np.column_stack([table.numbers(column) for column in table.form])
    if X not in table.form:
        points = with_hemispheres(table, points, reading)
    points = unswapped(table, points, ids or [""] * len(points), X not in table.form or np.abs(points).max() <= 180)
    limits = (MAX_COORDINATE_M, MAX_COORDINATE_M) if X in table.form else (360, 90)
    for row, axis in np.argwhere(np.abs(points) > limits)[:1]:
        raise InputError(
            f"line {table.rows[row].line}: {table.form[axis].title} of {points[row, axis]:g} is off the map; "
            "check the value and the order of the columns"
        )
    if X not in table.form:
        return in_project(points, _system_of_degrees(reading), reading)
    named = named_system(table.texts(SYSTEM)) if table.has(SYSTEM) else None
    if ids is not None and not reading.given.get("file_crs") and named:
        return in_project(points, named, reading, is_in_metres=bool(table.unit(X)))
    if reading.crs and not reading.given.get("file_crs") and (degrees := _degrees_beside(table)) is not None:
        apart_m = np.hypot(*(crs.reproject(crs.WGS84, reading.crs, degrees) - points).T)
        if apart_m.min() > 1000:
            reading.note(f"x and y are not in {reading.crs}, so the longitudes and latitudes were used")
            return in_project(degrees, crs.WGS84, reading)
    points, source = zoned(table, points, reading, has_column=ids is not None)
    return in_project(points, source, reading, is_in_metres=bool(table.unit(X)))


def in_project(
    points: Floats, source: str | None, reading: Reading, is_in_metres: bool = False, usual_order: str | None = None
) -> Floats:
    """`source` is the system that the file names, if any, and `usual_order` its format's order of degrees."""
    require(np.all(np.abs(points) <= MAX_COORDINATE_M), "a coordinate is missing or off the map")
    reading.file_crs = source
    if source is None:
        source = reading.text("file_crs", "") or None
        if source is None and _look_like_degrees(points):
            points, source = _as_lon_lat(points, usual_order, reading), crs.WGS84
        if source is None:
            if reading.crs is not None:
                reading.note(f"it names no coordinate system, and was taken to be in {reading.crs}", "file_crs")
            return points
    if is_in_metres:  # Its heading gave a unit, and it has been converted from that.
        points = points / crs.metres_per_unit(source)
    reading.crs = reading.crs or crs.fitting_crs(source, points)
    if crs.are_alike(source, reading.crs):
        return points
    reading.note(f"it was projected from {crs.crs_title(source)} to {reading.crs}")
    return np.round(crs.reproject(source, reading.crs, points), 3)


def _system_of_degrees(reading: Reading) -> str:
    given = reading.given.get("file_crs")
    return given[0] if given and crs.is_geographic(given[0]) else crs.WGS84


def named_system(cells: Iterable[str]) -> str | None:
    """As our own exports name it, in every row."""
    texts = {text.strip().upper() for text in cells}
    return text if len(texts) == 1 and re.fullmatch(r"EPSG:\d+", text := texts.pop()) else None


def _degrees_beside(table: Table) -> Floats | None:
    if not all(table.has(each) and all(map(is_number, table.texts(each))) for each in (LONGITUDE, LATITUDE)):
        return None
    degrees = np.column_stack([table.numbers(LONGITUDE), table.numbers(LATITUDE)])
    return degrees if np.all(np.abs(degrees) <= (360, 90)) else None


def _look_like_degrees(points: Floats) -> bool:
    return bool(np.abs(points).max() <= 360 and 0 < np.ptp(points, axis=0).max() < _SMALLEST_FARM_M)


def _as_lon_lat(points: Floats, usual_order: str | None, reading: Reading) -> Floats:
    can_be_latitude = np.abs(points).max(axis=0) <= 90
    require(can_be_latitude.any(), "the coordinates look like degrees, but neither can be a latitude")
    only = usual_order if can_be_latitude.all() else "lat,lon" if can_be_latitude[0] else "lon,lat"
    why = "the coordinates look like degrees, not metres, and either could be the latitude"
    return points if reading.choose("axis_order", ("lon,lat", "lat,lon"), only, why) == "lon,lat" else points[:, ::-1]
