"""Boundaries and zones as tables: `part,x,y`, with a row for each corner."""

import re
from itertools import groupby

import shapely

from windplanner.formats.disk import blaming
from windplanner.formats.maps.positions import POSITION_FORMS, position_headings, table_positions_m
from windplanner.formats.reading import Reading
from windplanner.formats.tables.columns import Column
from windplanner.formats.tables.files import read_table
from windplanner.formats.tables.table import Table
from windplanner.model.errors import require, require_between
from windplanner.model.limits import MAX_CORNERS
from windplanner.model.record import Point
from windplanner.model.site import Shape

PART = Column("part", "part partid partname polygon polygonid zone region ring area boundary shape feature")
LABEL = Column("name", "name id label")


def table_shapes(content: bytes, stem: str, has_setback: bool, reading: Reading) -> list[Shape]:
    """With a setback, a part of one corner is a point, and a part of two is a line."""
    table = read_table(content, reading, POSITION_FORMS, position_headings, ("corners", MAX_CORNERS))
    require_between("the number of corners", len(table.rows), 1, MAX_CORNERS)
    points_m, names = table_positions_m(table, reading), _part_names(table, stem, has_setback)
    parts = [(name, list(rows)) for name, rows in groupby(range(len(names)), key=names.__getitem__)]
    form = "areas"
    if has_setback and any(len(rows) > 2 for _, rows in parts):
        is_a_list = set(names) == {stem} and tuple(points_m[0]) != tuple(points_m[-1])
        form = reading.choose("features", ("areas", "lines", "points"), "points" if is_a_list else "areas")
        reading.note(f"its rows were taken as {'separate points' if is_a_list else 'corners of areas'}", "features")
    shapes = []
    for name, rows in parts:
        reading.report(rows[0] / len(names))
        corners = [corner for corner, _ in groupby((x_m, y_m) for x_m, y_m in points_m[rows].tolist())]
        with blaming(f"line {table.rows[rows[0]].line}"):
            shapes.append(_shape(name, corners, form, has_setback, reading.notes))
    if len({shape.name for shape in shapes}) < len(shapes):
        reading.note("a part's name comes up again further down; each run of rows is a part of its own")
    return shapes


def _part_names(table: Table, default: str, may_be_points: bool) -> list[str]:
    names = [""] * len(table.rows)
    if table.has(PART):
        names = table.texts(PART)
    elif table.has(LABEL):
        labels = table.texts(LABEL)
        # Labels that nearly all differ number the corners, unless each row can be a house.
        if may_be_points or len(set(labels)) <= len(labels) / 2:
            names = labels
    for index, name in enumerate(names):  # A spreadsheet often names only a part's first row.
        names[index] = name or (names[index - 1] if index else default)
    return names


def _shape(name: str, corners: list[Point], form: str, has_setback: bool, notes: list[str]) -> Shape:
    if form == "points" or (has_setback and len(corners) == 1):
        return Shape(name, tuple(corners), form="point")
    if form == "lines" or (has_setback and shapely.MultiPoint(corners).convex_hull.area == 0):
        return Shape(name, tuple(corners), form="line")
    shape = Shape(name, tuple(corners[:-1] if len(corners) > 1 and corners[0] == corners[-1] else corners))
    require(shape.geometry().area > 0, f"'{name}' encloses no area; check its corners")
    note_crossing(shape, notes)
    return shape


def note_crossing(shape: Shape, notes: list[str]) -> None:
    polygon = shapely.Polygon(shape.corners, shape.holes)
    if not polygon.is_valid:
        place = ", ".join(re.findall(r"-?\d[\d.e+-]*", str(shapely.is_valid_reason(polygon))))
        notes.append(f"the outline of '{shape.name}' crosses itself at ({place}); all that it encloses is used")


def with_holes(shapes: list[Shape], notes: list[str]) -> list[Shape]:
    """A part inside another would add nothing to the site, so it can only mean a hole, or an island in one."""
    areas = [shape.geometry() for shape in shapes]
    around: dict[int, list[int]] = {index: [] for index in range(len(shapes))}
    for outer, inner in shapely.STRtree(areas).query(areas, "contains").T.tolist():
        if areas[inner].area < areas[outer].area * (1 - 1e-9):
            around[inner].append(outer)
    kept = {index: shape for index, shape in enumerate(shapes) if len(around[index]) % 2 == 0}
    for index, shape in enumerate(shapes):
        if index not in kept:
            owner = min((outer for outer in around[index] if outer in kept), key=lambda outer: areas[outer].area)
            kept[owner] = kept[owner].replace(holes=(*kept[owner].holes, shape.corners))
            notes.append(f"'{shape.name}' lies inside '{kept[owner].name}', and was taken as a hole in it")
    return list(kept.values())
