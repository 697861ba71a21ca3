"""A terrain from any file of heights, as a square grid in the project's system."""

import math
from pathlib import Path

import numpy as np
import shapely

from windplanner.formats import crs
from windplanner.formats.datums import placing_cautions
from windplanner.formats.disk import read_bytes
from windplanner.formats.maps.features import Geometries
from windplanner.formats.maps.georeference import foreign_system, projection_file
from windplanner.formats.maps.gis import is_map_file
from windplanner.formats.maps.gridding import block_means, sampled, triangulated, without_voids
from windplanner.formats.maps.positions import in_project
from windplanner.formats.maps.rasters import Raster, metres_per_height_unit, read_raster
from windplanner.formats.maps.spot_heights import map_heights, plain_xyz, table_heights
from windplanner.formats.maps.wasp_map import wasp_contours
from windplanner.formats.reading import Reading
from windplanner.model.errors import InputError, require
from windplanner.model.record import Bounds, Floats, Integers
from windplanner.model.resource import pitch_m
from windplanner.model.terrain import HIGHEST_M, LOWEST_M, MAX_NODES, Terrain

_MARGIN_M = 5000.0
"""Of a large file, this much is kept round the site."""
_WIDEST_M = 500_000
_VOID_MARKS = (-999, -9999, -99999, -999999, -32767, -32768, 9999, 32767, 65535)
_CELLS_PER_STRIP = 4_000_000
_MOST_TRIANGULATED = 250_000
_COARSEST_SCATTERED_CELL_M = 50
_SEA_BED_M = -20
_CUT = f"only the part within {_MARGIN_M / 1000:g} km of the site was kept"
_NO_AREA = "its heights lie on one line or spot; a terrain needs them over an area"
_OFF_SITE = "it does not reach the site; check its coordinate system"


def read_terrain(path: Path, reading: Reading, site_m: Bounds | None) -> Terrain:
    raster = read_raster(path, reading)
    terrain = _of_raster(raster, reading, site_m) if raster else _of_other_file(path, reading, site_m)
    require(site_m is None or shapely.box(*site_m).intersects(shapely.box(*terrain.covered_m)), _OFF_SITE)
    reading.notes += placing_cautions(reading, np.reshape(terrain.bounds_m, (2, 2)).mean(axis=0)[None])
    if (lowest_m := terrain.grid_m.min()) < _SEA_BED_M:
        reading.note(f"it goes down to {lowest_m:,.0f} m; a sea bed would be taken for dry ground, so set that to 0")
    return terrain


def moved_terrain(terrain: Terrain, source: str, target: str) -> Terrain:
    """To another coordinate system."""
    placement = np.vstack([terrain.cell_m * np.eye(2), np.subtract(terrain.corner_m, terrain.cell_m / 2)])
    raster = Raster.of(np.where(terrain.is_filled, np.nan, terrain.grid_m), placement, source)
    return _of_raster(raster, Reading(crs=target), None, 1.0).replace(source=terrain.source)


def _of_other_file(path: Path, reading: Reading, site_m: Bounds | None) -> Terrain:
    content = read_bytes(path)
    if is_map_file(path):
        shapes, unit = map_heights(path, reading)
        return _of_shapes(shapes, reading, site_m, metres_per_height_unit(unit, reading))
    if path.suffix.lower() == ".map":
        shapes = wasp_contours(reading.decode(content), reading)
        corners = shapely.get_coordinates(shapes, include_z=True)
        corners[:, :2] = in_project(corners[:, :2], projection_file(path), reading, usual_order="lon,lat")
        return _of_shapes(
            shapely.set_coordinates(shapes, corners), reading, site_m, metres_per_height_unit("m", reading)
        )
    if reading.given.get("column") or (rows := plain_xyz(content)) is None:
        rows, unit = table_heights(path, reading)
        system, unit_m = reading.crs, 1.0 if unit else metres_per_height_unit(unit, reading)
    else:
        system, unit_m = projection_file(path), None
    require(np.all(np.abs(rows[:, :2]) < 1e9), "a coordinate is missing or off the map")
    if raster := _as_raster(rows, system):
        return _of_raster(raster, reading, site_m, unit_m)
    rows[:, :2] = in_project(rows[:, :2], system, reading)
    return _of_shapes(np.asarray(shapely.points(rows)), reading, site_m, unit_m or metres_per_height_unit("", reading))


def _as_raster(rows: Floats, system: str | None) -> Raster | None:
    """If the points are most of the nodes of a grid."""
    corner, steps = rows[:, :2].min(axis=0), np.array([pitch_m(axis) for axis in rows.T[:2]])
    if not steps.all():
        return None
    nodes = np.round((rows[:, :2] - corner) / steps).astype(int)
    if len(nodes) < 0.6 * np.prod(nodes.max(axis=0) + 1.0):
        return None
    values = np.full(nodes.max(axis=0)[::-1] + 1, np.nan)
    values[*nodes.T[::-1]] = rows[:, 2]
    return Raster.of(values, np.vstack([np.diag(steps), corner - steps / 2]), system)


def _of_raster(raster: Raster, reading: Reading, site_m: Bounds | None, unit_m: float | None = None) -> Terrain:
    window = np.array([(0, 0), raster.shape])
    # Only a grid's extent tells degrees from metres, but the far corners of a large one may fit no projection.
    probes = raster.points(*(window if raster.crs is None else window.mean(axis=0)[None]).T)
    system = foreign_system(probes, raster.crs, reading)

    def on_map_m(cells: Floats) -> Floats:
        points = raster.points(*cells.T)
        return crs.reproject(system, reading.crs, points) if system and reading.crs else points

    def in_file(points_m: Floats) -> Floats:
        return crs.reproject(reading.crs, system, points_m) if system and reading.crs else points_m

    if site_m is not None and math.prod(raster.shape) > MAX_NODES:
        cells = raster.cells(in_file(_outline(_around(site_m))))
        window = np.clip([np.floor(cells.min(axis=0)), np.ceil(cells.max(axis=0)) + 1], 0, raster.shape).astype(int)
        require(np.diff(window, axis=0).min() > 0, _OFF_SITE)
        reading.notes += [_CUT] * bool(np.any(np.diff(window, axis=0) < raster.shape))
    outline_m = on_map_m(_outline(window - [[0], [1]]))
    box_m = np.array([outline_m.min(axis=0), outline_m.max(axis=0)])
    middle_m, *next_m = on_map_m(window.mean(axis=0) + np.array([(0, 0), (0, 1), (1, 0)]))
    sides_m = np.hypot(*(next_m - middle_m).T)
    is_square = system is None and np.ptp(sides_m) < 1e-6 * sides_m[0] and not raster.placement[0, 1]
    cell_m = _cell_m(box_m, round(sides_m[0], 6) if is_square else float(f"{math.sqrt(sides_m.prod()):.2g}"))
    if cell_m > 1.2 * sides_m.max():
        remedy = "; import it again once there is a site, to keep more" * (site_m is None)
        reading.note(f"its cells of {sides_m.max():.3g} m were averaged to {cell_m:g} m{remedy}")
    step = max(1, int(cell_m / sides_m.max() + 1e-6))
    means_m = _block_means_m(raster, window, step, unit_m or metres_per_height_unit(raster.unit, reading), reading)
    if (share := np.isnan(means_m).mean()) > 0:
        reading.note(f"{100 * share:.2g} % of its cells had no height, and were filled from the ground around")
    nodes_m = box_m[0] + cell_m * np.moveaxis(np.indices(_shape(box_m, cell_m))[::-1], 0, -1)
    cells = (raster.cells(in_file(nodes_m.reshape(-1, 2))) - window[0] - (step - 1) / 2) / step
    return _filled(box_m[0], cell_m, sampled(means_m, cells).reshape(nodes_m.shape[:2]))


def _block_means_m(raster: Raster, window: Integers, step: int, unit_m: float, reading: Reading) -> Floats:
    (top, left), (bottom, right) = window.tolist()
    rows, strips = step * max(1, _CELLS_PER_STRIP // (step * (right - left))), []
    for first in range(top, bottom, rows):
        reading.report((first - top) / (bottom - top))
        values = raster.read(slice(first, min(first + rows, bottom)), slice(left, right))
        strips.append(block_means(_checked_m(values, unit_m), step))
    return np.vstack(strips)


def _of_shapes(shapes: Geometries, reading: Reading, site_m: Bounds | None, unit_m: float) -> Terrain:
    rows = shapely.get_coordinates(shapes, include_z=True)
    box_m = np.array([rows[:, :2].min(axis=0), rows[:, :2].max(axis=0)])
    spacing_m = math.sqrt(np.prod(box_m[1] - box_m[0]) / len(rows))
    require(spacing_m > 0.01, _NO_AREA)
    finest_m = float(f"{min(spacing_m / 3, _COARSEST_SCATTERED_CELL_M):.1g}")
    if site_m is not None and math.prod(_shape(box_m, finest_m)) > MAX_NODES:
        whole_m, box_m = box_m, np.clip(_around(site_m), *box_m)
        require(np.diff(box_m, axis=0).min() > 0, _OFF_SITE)
        reading.notes += [_CUT] * bool(np.any(box_m != whole_m))
    cell_m = _cell_m(box_m, finest_m)
    # With only their corners, triangles would cut across long stretches of contour.
    stretch_m = max(2 * cell_m, shapely.length(shapes).sum() / (4 * _MOST_TRIANGULATED))
    is_long = shapely.length(shapes) > stretch_m
    shapes = np.concatenate([shapes[~is_long], shapely.segmentize(shapes[is_long], stretch_m)])
    rows = shapely.get_coordinates(shapes, include_z=True)
    heights_m = _checked_m(rows[:, 2], unit_m)
    is_near = np.all((rows[:, :2] >= box_m[0] - _MARGIN_M / 5) & (rows[:, :2] <= box_m[1] + _MARGIN_M / 5), axis=1)
    is_kept = is_near & np.isfinite(heights_m)
    require(is_kept.sum() >= 3, "it has fewer than three heights" + " near the site" * (not is_near.all()))
    cells, heights_m, square = (rows[is_kept, :2] - box_m[0])[:, ::-1] / cell_m, heights_m[is_kept], 0.25
    while len(kept := np.unique(np.round(cells / square) @ (1, 1j), return_index=True)[1]) > _MOST_TRIANGULATED:
        square *= 1.5
    reading.report(0.5)
    reading.note(f"its heights were interpolated onto cells of {cell_m:g} m, and smoothly beyond the outermost")
    require(len(kept) >= 3, _NO_AREA)
    return _filled(box_m[0], cell_m, triangulated(cells[kept], heights_m[kept], _shape(box_m, cell_m)))


def _checked_m(values: Floats, unit_m: float) -> Floats:
    """Many files do not declare the number that marks their voids."""
    is_void = ~(np.abs(values) < 1e30) | np.isin(values, _VOID_MARKS)
    heights_m = np.where(is_void, np.nan, values) * unit_m
    for height_m in heights_m[(heights_m < LOWEST_M) | (heights_m > HIGHEST_M)][:1]:
        raise InputError(
            f"it has a height of {height_m:,.6g} m, and ground lies between {LOWEST_M:,.0f} and {HIGHEST_M:,.0f} m; "
            "check its unit, and the value that marks its voids"
        )
    return heights_m


def _filled(corner_m: Floats, cell_m: float, grid_m: Floats) -> Terrain:
    require(np.isfinite(grid_m).any(), "it has no heights over an area, or none near the site")
    return Terrain.of((corner_m[0], corner_m[1]), cell_m, without_voids(grid_m), np.isnan(grid_m))


def _cell_m(box_m: Floats, finest_m: float) -> float:
    """The finest, or a whole multiple of it."""
    require(finest_m >= 0.01, "its cells are smaller than a centimetre; check its coordinate system")
    too_wide = f"it is over {_WIDEST_M / 1000:g} km wide; give the site first, or export a smaller part"
    require(np.ptp(box_m, axis=0).max() <= _WIDEST_M, too_wide)
    times = max(1, int(math.sqrt(math.prod(_shape(box_m, finest_m)) / MAX_NODES)))
    while math.prod(_shape(box_m, times * finest_m)) > MAX_NODES:
        times += 1
    return times * finest_m


def _shape(box_m: Floats, cell_m: float) -> tuple[int, int]:
    columns, rows = np.floor((box_m[1] - box_m[0]) / cell_m + 1e-3).tolist()
    return int(rows) + 1, int(columns) + 1


def _around(site_m: Bounds) -> Floats:
    return np.reshape(site_m, (2, 2)) + np.array([[-_MARGIN_M], [_MARGIN_M]])


def _outline(box: Floats | Integers) -> Floats:
    """Enough points of a box to follow its sides through a projection."""
    return box[0] + (box[1] - box[0]) * np.indices((9, 9)).reshape(2, -1).T / 8
