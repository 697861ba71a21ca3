"""Heights that are on no grid of their own: tables of x, y and z, and contour lines and points in map files."""

import io
import re
from contextlib import suppress
from pathlib import Path

import numpy as np
import shapely

from windplanner.formats.disk import read_bytes
from windplanner.formats.maps.features import Geometries
from windplanner.formats.maps.gis import read_features
from windplanner.formats.maps.positions import POSITION_FORMS, table_positions_m
from windplanner.formats.reading import Reading
from windplanner.formats.tables.columns import LENGTH_UNITS, Column
from windplanner.formats.tables.files import read_table
from windplanner.formats.text import parse_number
from windplanner.model.errors import require
from windplanner.model.record import Floats
from windplanner.model.sizes import MAX_CORNERS

_NAMES = "elevation elev z height altitude alt level ground groundlevel contour hohe hoehe hoyde cota kote ele h"
HEIGHT = Column("elevation", _NAMES, LENGTH_UNITS)
_LIKE_A_HEIGHT = re.compile(
    r"elev|height|contour|h(o|oe|ö)he|alti|^(z|h|alt|ele|level|cota|kote|prop_value)(_|$)", re.I
)
_NO_HEIGHT = re.compile(r"interval|type|id$|units?$|mode$", re.IGNORECASE)
_IN_FEET = re.compile(r"(ft|feet)\W*$", re.IGNORECASE)
_PLAIN_HEADER = re.compile(rb"\s*x[ \t,]+y[ \t,]+z\s*\n", re.IGNORECASE)
_OF_SHAPES = "the shapes' own z"
_FAR_ABOVE_ZERO_M = 50


def plain_xyz(content: bytes) -> Floats | None:
    """The rows of a file of nothing but three plain numbers a line, which may be millions. Else None."""
    start = found.end() if (found := _PLAIN_HEADER.match(content)) else 0
    if re.match(rb"\s*-?\d", content[start : start + 100]):
        for separator in (None, ","):
            with suppress(ValueError):
                rows = np.loadtxt(io.BytesIO(content[start:]), delimiter=separator, ndmin=2, comments=None)
                return rows if rows.shape[1] == 3 else None
    return None


def table_heights(path: Path, reading: Reading) -> tuple[Floats, str]:
    """Rows of x, y and z in the project's system, and the unit of z if that is known."""
    forms = [(*form, HEIGHT) for form in POSITION_FORMS]
    table = read_table(read_bytes(path), reading, forms, _headings, ("heights", MAX_CORNERS))
    table.form, at = table.form[:2], table.index(HEIGHT)
    for row in table.rows:  # A grid that is written out as a table marks its voids so.
        row.cells[at : at + 1] = ["" if cell.lower() == "nan" else cell for cell in row.cells[at : at + 1]]
    rows = np.column_stack([table_positions_m(table, reading), table.numbers(HEIGHT, np.nan)])
    table.note_unused()
    return rows, "m" if table.unit(HEIGHT) else ""


def _headings(cells: list[list[str]]) -> list[str] | None:
    return ["x", "y", "z"] if all(len(row) == 3 for row in cells) else None


def map_heights(path: Path, reading: Reading) -> tuple[Geometries, str]:
    """Lines and points with z in the project's system, and the unit of z if that is known."""
    reading.keeps_heights = True
    features = read_features(path, reading, (0, 1), "reference", asks=True)
    shapes = features.geometries.copy()
    is_area = shapely.get_dimensions(shapes) == 2
    shapes[is_area] = shapely.get_exterior_ring(shapes[is_area])
    fields = {
        name: np.array([parse_number(row.get(name, "").replace(",", "."), ".") for row in features.attributes], float)
        for name in dict.fromkeys(name for row in features.attributes for name in row)
    }
    names = [name for name, values in fields.items() if np.isfinite(values).mean() > 0.5]
    likely = [name for name in names if _LIKE_A_HEIGHT.search(name) and not _NO_HEIGHT.search(name)]
    own = [_OF_SHAPES] * bool(np.nan_to_num(shapely.get_coordinates(shapes, include_z=True)[:, 2]).any())
    require(names or own, "its shapes have no heights, as z or as an attribute; export them with their elevation")
    options, likely = list(dict.fromkeys([*likely, *own, *names])), likely or own
    why = "it is not clear which attribute holds the heights"
    name = reading.choose("height_field", options, likely[0] if len(likely) == 1 else None, why)
    if name != _OF_SHAPES:
        is_known = np.isfinite(fields[name])
        reading.notes += [f"{(~is_known).sum():,} shapes have no '{name}', and were left out"] * (not is_known.all())
        shapes = shapely.force_3d(shapely.force_2d(shapes[is_known]), fields[name][is_known])
    if features.is_drawing:
        shapes = _without_flat_drawing(shapes, reading)
    return shapes, "ft" if _IN_FEET.search(name) else "m" if name[-2:].lower() == "_m" else ""


def _without_flat_drawing(shapes: Geometries, reading: Reading) -> Geometries:
    """Frames, roads and labels lie at 0, where they would cut trenches through the hills."""
    corners, shape = shapely.get_coordinates(shapes, include_z=True, return_index=True)
    is_raised = np.bincount(shape, np.nan_to_num(corners[:, 2]) != 0, len(shapes)) > 0
    if is_raised.all() or not is_raised.any() or corners[is_raised[shape], 2].min() < _FAR_ABOVE_ZERO_M:
        return shapes
    reading.note(f"{(~is_raised).sum():,} shapes lie at a height of 0, far below the others, and were left out")
    return shapes[is_raised]
