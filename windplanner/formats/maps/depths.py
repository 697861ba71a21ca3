"""Water depths, from a grid, a table or the points of a map file."""

import math
from pathlib import Path

import numpy as np

from windplanner.formats.disk import read_bytes
from windplanner.formats.maps.gis import is_map_file
from windplanner.formats.maps.points import read_points
from windplanner.formats.maps.positions import POSITION_FORMS, in_project, table_positions_m
from windplanner.formats.maps.rasters import Raster, metres_per_height_unit, read_raster
from windplanner.formats.price_tables import DEPTH
from windplanner.formats.reading import Reading
from windplanner.formats.tables.columns import LENGTH_UNITS, Column
from windplanner.formats.tables.files import read_table
from windplanner.formats.tables.table import Table
from windplanner.model.errors import require
from windplanner.model.record import Bounds, Flags, Floats, Integers
from windplanner.model.seabed import DEEPEST_M, Depth
from windplanner.model.sizes import MAX_CORNERS, MAX_SOUNDINGS

_DEPTH = Column(DEPTH.title, f"{DEPTH.names} seabed elevation z", LENGTH_UNITS)
_LIMIT = ("depths", MAX_CORNERS)
_MARGIN_M = 5000.0
_PROBES_ACROSS = 300


def read_depth(path: Path, reading: Reading, site_m: Bounds | None) -> Depth:
    """Of a large survey, only the part about the site is kept."""
    if (raster := read_raster(path, reading)) is not None:
        points_m, depths_m = _of_raster(raster, reading, site_m)
        depths_m = depths_m * metres_per_height_unit(raster.unit, reading)
    else:
        table, points_m = _table(path, reading)
        at = table.index(_DEPTH)
        for row in table.rows:  # A grid that is written out as a table marks its gaps so.
            row.cells[at : at + 1] = ["" if cell.lower() == "nan" else cell for cell in row.cells[at : at + 1]]
        depths_m = table.numbers(_DEPTH, math.nan) * (
            1.0 if table.unit(_DEPTH) else metres_per_height_unit("", reading)
        )
        table.note_unused()
    is_known = np.abs(depths_m) < DEEPEST_M
    require(is_known.any(), "it holds no depths")
    if not is_known.all():
        reading.note(f"{(~is_known).sum():,} of its {len(is_known):,} points have no depth, and were left out")
    points_m, depths_m = points_m[is_known], depths_m[is_known]
    at_site_m = depths_m[_near(points_m, site_m, 0)]
    if np.median(at_site_m if len(at_site_m) else depths_m) < 0:
        depths_m = -depths_m
        reading.note("its values are mostly negative, and were taken as levels below the sea")
    if len(depths_m) > MAX_SOUNDINGS and (is_near := _near(points_m, site_m, _MARGIN_M)).any():
        points_m, depths_m = points_m[is_near], depths_m[is_near]
        reading.notes += [f"only the part within {_MARGIN_M / 1000:g} km of the site was kept"] * (not is_near.all())
    return Depth.of(*_one_for_each_spot(points_m, depths_m, reading))


def _table(path: Path, reading: Reading) -> tuple[Table, Floats]:
    if is_map_file(path):
        points = read_points(path, reading, _LIMIT, (_DEPTH,))
        return points.table, points.points_m
    forms = [(*form, _DEPTH) for form in POSITION_FORMS]
    table = read_table(read_bytes(path), reading, forms, _headings, _LIMIT)
    table.form = table.form[:2]
    return table, table_positions_m(table, reading)


def _headings(cells: list[list[str]]) -> list[str] | None:
    return ["x", "y", "depth"] if all(len(row) == 3 for row in cells) else None


def _of_raster(raster: Raster, reading: Reading, site_m: Bounds | None) -> tuple[Floats, Floats]:
    def cells(window: Floats, step: int) -> tuple[Floats, Floats, Floats]:
        rows, columns = np.mgrid[window[0, 0] : window[1, 0] : step, window[0, 1] : window[1, 1] : step].reshape(2, -1)
        return rows, columns, in_project(raster.points(rows, columns), raster.crs, reading, usual_order="lon,lat")

    window = np.array([(0, 0), raster.shape])
    if math.prod(raster.shape) > MAX_SOUNDINGS and site_m is not None:
        step = math.ceil(max(raster.shape) / _PROBES_ACROSS)
        rows, columns, probes_m = cells(window, step)
        reach_m = np.hypot(*np.ptp(probes_m, axis=0)) / _PROBES_ACROSS
        near = np.column_stack([rows, columns])[_near(probes_m, site_m, _MARGIN_M + reach_m)]
        require(len(near), "it does not reach the site; check its coordinate system")
        window = np.array([near.min(axis=0), np.minimum(near.max(axis=0) + step, raster.shape)])
        if np.prod(window[1] - window[0]) < math.prod(raster.shape):
            reading.note("only the part about the site was kept")
    step = 1
    while np.prod(np.ceil((window[1] - window[0]) / step)) > MAX_SOUNDINGS:
        step += 1
    if step > 1:
        reading.note(f"one row and column in {step} was kept, to stay within {MAX_SOUNDINGS:,} depths")
    return cells(window, step)[2], raster.read(*(slice(first, end, step) for first, end in window.T.tolist())).ravel()


def _near(points_m: Floats, site_m: Bounds | None, margin_m: float) -> Flags:
    low_m, high_m = np.reshape(site_m or (-np.inf, -np.inf, np.inf, np.inf), (2, 2))
    return np.asarray(((points_m >= low_m - margin_m) & (points_m <= high_m + margin_m)).all(axis=1))


def _one_for_each_spot(points_m: Floats, depths_m: Floats, reading: Reading) -> tuple[Floats, Floats]:
    """Row by row, which packs best. Where there are too many, a spot is a square."""
    size_m = 0.001
    while len(counts := (found := _squares(points_m, size_m))[1]) > MAX_SOUNDINGS:
        size_m = max(1.3 * size_m, math.sqrt(np.prod(np.ptp(points_m, axis=0)) / MAX_SOUNDINGS) / 2)
    if len(counts) < len(depths_m):
        where = "on one spot" if size_m == 0.001 else f"in each square of {size_m:,.0f} m"
        reading.note(f"the depths {where} were averaged, which leaves {len(counts):,} of {len(depths_m):,}")
    x_m, y_m, means_m = (np.bincount(found[0], values) / counts for values in (*points_m.T, depths_m))
    return np.column_stack([x_m, y_m]), means_m


def _squares(points_m: Floats, size_m: float) -> tuple[Integers, Integers]:
    """Each point's square, and the number of points in each square."""
    _, square, counts = np.unique(np.round(points_m / size_m) @ (1j, 1), return_inverse=True, return_counts=True)
    return square, counts
