"""Named places from a table or from the points of a map file, whatever stands on them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import shapely

from windplanner.formats.column_uses import IGNORE
from windplanner.formats.datums import placing_cautions
from windplanner.formats.disk import read_bytes
from windplanner.formats.maps.features import WIDEST_SYMBOL_M, Features, Geometries
from windplanner.formats.maps.gis import is_map_file, read_features
from windplanner.formats.maps.headings import WordedColumn, show_as, words_of
from windplanner.formats.maps.positions import POSITION_FORMS, SYSTEM, position_headings, table_positions_m
from windplanner.formats.maps.slips import EAST_OR_WEST, NORTH_OR_SOUTH
from windplanner.formats.maps.utm_zones import ZONE
from windplanner.formats.reading import Reading
from windplanner.formats.tables.columns import Column
from windplanner.formats.tables.files import read_table
from windplanner.formats.tables.table import Row, Table
from windplanner.formats.text import as_spreadsheet_text
from windplanner.model.errors import require, require_between
from windplanner.model.record import Flags, Floats, Point

ID = Column("id", "id turbineid wtgid name turbinename windturbinename label turbine wtg turbineno number no nr")
_LIKE_AN_ID = WordedColumn(
    "id",
    "",
    words=r"\b(id|name|no|nr|num|number|numero|nummer|nom|nombre|nome|naam|navn|nazwa|code|ref|label|tag)\b"
    r"|bezeichn|kennung|^(wea|wt|wtg|eolienne|aerogenerador|anlage)$",
)
_OF_NO_ACCOUNT = re.compile(
    r"^(z|fid|objectid|ele|time|sym|layer|text|icon|tessellate|extrude|visibility|draw order|column \d+|)$"
    r"|elev|altit|ground|gelande|depth|remark|comment|\bnotes?\b|descr|bemerk"
)
"""Ground levels, remarks, and what map formats add to every point."""


@dataclass(frozen=True)
class Points:
    """A map file's attributes make a table too. An id is empty where the file gives none."""

    table: Table
    points_m: Floats
    ids: list[str]
    places: list[str]
    """Where each is in the file, as an error names it."""
    outlines: dict[int, tuple[Point, ...]] = field(default_factory=dict)
    """By their place in the list, of those that are areas. Their points lie inside them."""


def read_points(
    path: Path,
    reading: Reading,
    limit: tuple[str, int],
    optional: Sequence[Column] = (),
    wanted: Callable[[Table, list[str]], list[bool]] = lambda table, ids: [True] * len(ids),
    keeps_areas: bool = False,
) -> Points:
    """`limit` says what they are, and how many there may be. `wanted` picks rows by the table and its ids."""
    if is_map := is_map_file(path):
        table, shapes = _map_places(path, reading, limit, keeps_areas)
        table.settle(reading, (ID, *optional))
    else:
        columns = (ID, *optional, ZONE, SYSTEM, NORTH_OR_SOUTH, EAST_OR_WEST)
        table = read_table(read_bytes(path), reading, POSITION_FORMS, position_headings, limit, columns)
    ids = _ids(table, reading)
    kept = np.flatnonzero(wanted(table, ids))
    table.rows, ids = [table.rows[at] for at in kept], [ids[at] for at in kept]
    require_between(f"the number of {limit[0]}", len(ids), 1, limit[1])
    places = [f"{'point' if is_map else 'line'} {row.line}" for row in table.rows]
    if is_map:
        points_m = shapely.get_coordinates(shapely.point_on_surface(shapes[kept]))
        areas = ((at, each) for at, each in enumerate(shapes[kept]) if isinstance(each, shapely.Polygon))
        outlines = {at: tuple((x_m, y_m) for x_m, y_m, *_ in each.exterior.coords[:-1]) for at, each in areas}
        return Points(table, points_m, _distinct(ids, reading), places, outlines)
    points_m = table_positions_m(table, reading, ids)
    reading.notes += placing_cautions(reading, points_m)
    return Points(table, points_m, ids, places)


def note_unused(table: Table, reading: Reading, harmless: str = "$^") -> None:
    """Names the columns that were not understood. `harmless` is a pattern for more that were."""
    shown = {each.heading for each in reading.table.columns if each.use.role != IGNORE} if reading.table else set()
    known = (ID, _LIKE_AN_ID, *(column for form in POSITION_FORMS for column in form))

    def is_harmless(name: str) -> bool:
        words, is_told = words_of(name), name in shown or any(f"'{name}'" in note for note in reading.notes)
        is_understood = _OF_NO_ACCOUNT.search(words) or re.search(harmless, words)
        return bool(is_told or is_understood or any(column.match(name) for column in known))

    table.note_unused(is_harmless)


def texts_of(table: Table, column: Column) -> list[str]:
    return table.texts(column) if table.has(column) else [""] * len(table.rows)


def _ids(table: Table, reading: Reading) -> list[str]:
    """Under a strange heading, ids are known by being all different, and by a word in it or by coming first."""
    if table.has(ID):
        return table.texts(ID)
    for at in (table.names.index(name) for name in table.unused()):
        cells = table.cells(at)
        is_code = at == 0 and all(cell[:1].isalpha() and cell[-1].isdigit() and len(cell) < 20 for cell in cells)
        if all(cells) and len(set(cells)) == len(cells) and (is_code or _LIKE_AN_ID.match(table.header.cells[at])):
            show_as(ID, at, reading)
            return cells
    return [""] * len(table.rows)


def _map_places(path: Path, reading: Reading, limit: tuple[str, int], keeps_areas: bool) -> tuple[Table, Geometries]:
    if not keeps_areas:
        return _map_points(path, reading, limit)
    features = read_features(path, reading, (0, 1, 2), asks=True)
    shapes = features.geometries.copy()
    is_ring = shapely.is_closed(shapes) & (shapely.get_num_points(shapes) > 3)
    for at in np.flatnonzero(is_ring):
        shapes[at] = shapely.Polygon(shapes[at].coords)
    is_kept = shapely.get_dimensions(shapes) != 1
    require(is_kept.any(), f"it has only open lines; give {limit[0]} as points or areas")
    require_between(f"the number of {limit[0]}", int(is_kept.sum()), 1, limit[1])
    if not is_kept.all():
        reading.note(f"{(~is_kept).sum()} open lines are no {limit[0]}, and were left out")
    return _attribute_table(features, is_kept, reading), shapes[is_kept]


def _map_points(path: Path, reading: Reading, limit: tuple[str, int]) -> tuple[Table, Geometries]:
    features = read_features(path, reading, (0,))
    geometries, (what, most) = features.geometries, limit
    is_point = shapely.get_dimensions(geometries) == 0
    if not is_point.any() and features.is_drawing:
        is_small = shapely.minimum_bounding_radius(geometries) < WIDEST_SYMBOL_M / 2
        is_point = is_small & (shapely.is_closed(geometries) | (shapely.area(geometries) > 0))
        reading.note(f"it has no points, so the centres of its circles were taken as {what}")
    require(is_point.any(), "it has no points; give lines and areas as a site or as zones")
    require_between(f"the number of {what}", int(is_point.sum()), 1, most)
    if not is_point.all():
        reading.note(f"{(~is_point).sum()} lines and areas are no {what}, and were left out")
    return _attribute_table(features, is_point, reading), shapely.centroid(geometries[is_point])


def _attribute_table(features: Features, is_kept: Flags, reading: Reading) -> Table:
    attributes = [features.attributes[at] for at in np.flatnonzero(is_kept)]
    names = list({name.lower(): name for row in attributes for name, text in row.items() if text}.values())
    lowered = ({name.lower(): text for name, text in row.items() if text} for row in attributes)
    rows = [
        Row(at + 1, [as_spreadsheet_text(row.get(name.lower(), "")) for name in names])
        for at, row in enumerate(lowered)
    ]
    # A table drops a row that repeats its header, so the rows go in afterwards.
    table = Table(Row(0, names), [Row(0, [""] * (len(names) + 1))], (), "\t", reading.notes)
    table.rows = rows
    return table


def _distinct(ids: list[str], reading: Reading) -> list[str]:
    """A map's points often share one name."""
    named = [each for each in ids if each]
    if len(set(named)) == len(named):
        return ids
    reading.note("its points' names repeat, so they were numbered")
    return [f"{each} {at + 1}".strip() for at, each in enumerate(ids)]
