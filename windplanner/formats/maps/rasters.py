"""Grids of numbers: GeoTIFF, SRTM, ESRI's and Surfer's grids, and NetCDF."""

import re
from collections.abc import Callable
from pathlib import Path, PurePath
from typing import NamedTuple

import numpy as np

from windplanner.formats.archive import gunzipped, is_gzip, is_zip, member_names, unzipped
from windplanner.formats.crs import WGS84, metres_per_unit
from windplanner.formats.disk import read_bytes
from windplanner.formats.maps.georeference import Placement, is_tiff, opened, placement_of, projection_file
from windplanner.formats.maps.text_grids import MOST_CELLS, TOO_LARGE, text_grid
from windplanner.formats.netcdf import floats_of, is_netcdf, netcdf_variables
from windplanner.formats.reading import Reading
from windplanner.model.errors import InputError, require
from windplanner.model.record import Floats

GRID_SUFFIXES = (".hgt", ".asc", ".grd")
_SURFER_DRIVERS = {b"DSBB": "GSBG", b"DSRB": "GS7BG"}
_SRTM_NAME = re.compile(r"[NS]\d\d[EW]\d{3}", re.IGNORECASE)
_MOST_CELLS_IN_PARTS = 1_000_000_000
_METRES_IN = {"m": 1.0, "ft": 0.3048}
_UNIT_WORDS = {
    "ft": re.compile(r"(?<![a-z])(ft|ftus|usft)(?![a-z])|foot|feet", re.IGNORECASE),
    "m": re.compile(r"(?<![a-z])(m|masl|met(er|re)s?)(?![a-z])", re.IGNORECASE),
}
_AXES = (("x", "lon", "longitude", "easting"), ("y", "lat", "latitude", "northing"))


class Raster(NamedTuple):
    """`crs` and `unit` are those that the file names, if any."""

    shape: tuple[int, int]
    read: Callable[[slice, slice], Floats]
    """A copy of these rows and columns, with NaN where there is no value. A large file is never whole in memory."""
    placement: Placement
    crs: str | None
    unit: str = ""

    @staticmethod
    def of(values: Floats, placement: Placement, crs: str | None) -> "Raster":
        return Raster((len(values), values.shape[1]), lambda *part: values[part].copy(), placement, crs)

    def points(self, rows: Floats, columns: Floats) -> Floats:
        """The middles of these cells."""
        return np.asarray((np.column_stack([columns, rows]) + 0.5) @ self.placement[:2] + self.placement[2])

    def cells(self, points: Floats) -> Floats:
        """The reverse of `points`, as [point, (row, column)]."""
        return np.asarray((points - self.placement[2]) @ np.linalg.inv(self.placement[:2]) - 0.5)[:, ::-1]


def read_raster(path: Path, reading: Reading) -> Raster | None:
    """None for a file of another kind."""
    content, name = _unpacked(read_bytes(path), path.name, reading)
    if is_netcdf(content):
        raster = _netcdf(content, reading)
    elif driver := "GTiff" if is_tiff(content) else _SURFER_DRIVERS.get(content[:4]):
        raster = _through_gdal(path, content, driver, "grid")
    elif name.lower().endswith(".hgt"):
        if (corner := _SRTM_NAME.search(name)) is None:
            raise InputError("only its name says where an SRTM tile lies; give it back a name like N54E009.hgt")
        raster = _through_gdal(path, content, "SRTMHGT", f"{corner[0].upper()}.hgt")
    elif grid := text_grid(content, reading):
        raster = Raster.of(*grid, projection_file(path))
    else:
        return None
    has_size = np.abs(raster.placement).max() < 1e12 and abs(np.linalg.det(raster.placement[:2])) > 1e-20
    require(has_size, "its cells have no size, or lie off the map; export it again")
    return raster


def metres_per_height_unit(stated: str, reading: Reading) -> float:
    """Of the heights or depths, in a file whose coordinates have been read."""
    system = reading.file_system
    if stated.strip():
        unit = next((unit for unit, words in _UNIT_WORDS.items() if words.search(stated)), None)
        why = f"it gives its unit as '{stated[:40]}', which is not known"
    else:
        unit = None if system is not None and metres_per_unit(system) != 1 else "m"
        why = "its coordinates are in feet, and it does not say whether its heights are too"
    return _METRES_IN[reading.choose("height_unit", list(_METRES_IN), unit, why, "m" if stated else "ft")]


def grids_in(archive: bytes) -> list[str]:
    return [name for name in member_names(archive) if name.lower().endswith((*GRID_SUFFIXES, ".tif", ".tiff"))]


def _unpacked(content: bytes, name: str, reading: Reading) -> tuple[bytes, str]:
    """Tiles are often downloaded in an archive."""
    if is_gzip(content):
        return gunzipped(content), PurePath(name).stem
    if is_zip(content) and (names := grids_in(content)):
        name = reading.choose("layer", names, why="it holds several grids") if names[1:] else names[0]
        return unzipped(content, name.lower().__eq__)[name], PurePath(name).name
    return content, name


def _through_gdal(path: Path, content: bytes, driver: str, name: str) -> Raster:
    with opened(content, driver, name) as dataset:
        require(dataset.count < 3 and "complex" not in dataset.dtypes[0], "it holds colours, not numbers")
        require(dataset.height * dataset.width <= _MOST_CELLS_IN_PARTS, "it is too large; export a smaller part")
        shape, unit, (placement, crs) = dataset.shape, dataset.units[0] or "", placement_of(path, dataset)
    if placement is None:
        raise InputError("it does not say where it lies; export it as a GeoTIFF, or put its world file beside it")

    def read(rows: slice, columns: slice) -> Floats:
        window = rows.indices(shape[0])[:2], columns.indices(shape[1])[:2]
        require(np.prod(np.diff(window)) <= MOST_CELLS, TOO_LARGE)
        with opened(content, driver, name) as dataset:
            values = dataset.read(1, window=window, masked=True)[:: rows.step, :: columns.step]
            return values.astype(float).filled(np.nan) * dataset.scales[0] + dataset.offsets[0]

    return Raster(shape, read, placement, crs, unit)


def _netcdf(content: bytes, reading: Reading) -> Raster:
    with netcdf_variables(content) as variables:
        axes = [next((v for name, v in variables.items() if name.lower() in of and v.ndim == 1), None) for of in _AXES]
        east, north = axes
        if east is None or north is None:
            raise InputError("it has no axes called x and y, or lon and lat")
        spans = sorted((*north.dimensions, *east.dimensions))
        names = [name for name, each in variables.items() if sorted(each.dimensions) == spans]
        require(names, "it has no grid of values over its two axes")
        grid = variables[reading.choose("layer", names, None if names[1:] else names[0], "it has several grids")]
        require(grid.size <= MOST_CELLS, TOO_LARGE)
        values = floats_of(grid) if grid.dimensions[0] == north.dimensions[0] else floats_of(grid).T
        unit = str(getattr(grid, "units", ""))
        x, y, crs = floats_of(east), floats_of(north), WGS84 if east.name.lower().startswith("lon") else None
    for axis in (x, y):
        is_even = len(axis) > 1 and np.ptp(np.diff(axis)) < 0.05 * abs(axis[1] - axis[0])
        require(is_even, "its cells are not of one size; export it as a regular grid, or as a table")
    steps = np.array([np.diff(x).mean(), np.diff(y).mean()])
    placement = np.vstack([np.diag(steps), np.array([x[0], y[0]]) - steps / 2])
    return Raster.of(values, placement, crs)._replace(unit=unit)
