"""Features from GIS and CAD files, through GDAL.

GDAL picks a driver by content, and some of its drivers follow links to other files and hosts. So it is given only
copies, in a folder of their own, of files that begin as their format must.
"""

import json
import re
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from windplanner.formats import crs
from windplanner.formats.archive import is_zip, unzipped
from windplanner.formats.disk import read_bytes
from windplanner.formats.glance import check_count, past_limit
from windplanner.formats.maps import dxf, kml
from windplanner.formats.maps.positions import in_project
from windplanner.formats.reading import Reading
from windplanner.model.errors import InputError, require, require_between
from windplanner.model.limits import MAX_CORNERS

_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
_SINGLE_FILES = (".gpkg", ".geojson", ".json", ".kml", ".dxf")
GIS_SUFFIXES = (".shp", ".zip", ".kmz", *_SINGLE_FILES, *_SIDECARS)
_ALL = "All layers"
_CORNER_PATTERNS = {
    ".geojson": rb"\[\s*-?\d",
    ".json": rb"\[\s*-?\d",
    ".kml": rb",-?\d[^\s<]*",
    ".dxf": rb"\n *10\r?\n",
}
_MOST_GEOMETRY_BYTES = 100 * MAX_CORNERS
_GDAL_OPTIONS = {"SHAPE_RESTORE_SHX": True, "DXF_INLINE_BLOCKS": False, "OGR_GPKG_FOREIGN_KEY_CHECK": False}


@dataclass(frozen=True)
class Features:
    """Single points, lines and polygons in the project's system, each with its feature's attributes as text."""

    geometries: NDArray[np.object_]
    attributes: list[dict[str, str]]
    is_drawing: bool = False
    """CAD and KML draw an area as a closed line."""


@dataclass(frozen=True)
class _Layer:
    crs: str | None
    features: Features


def read_features(path: Path, reading: Reading, dimensions: tuple[int, ...]) -> Features:
    """Of a layer that holds any points (0), lines (1) or areas (2), as `dimensions` asks."""
    with tempfile.TemporaryDirectory() as folder:
        layers = dict(_layers(_sources(path), Path(folder), reading))
    require(layers, "it holds no points, lines or areas")
    names = _chosen_names(layers, dimensions, reading)
    chosen = [layers[name].features for name in names]
    geometries = np.concatenate([each.geometries for each in chosen])
    corners = shapely.get_coordinates(geometries)
    require_between("the number of corners", len(corners), 1, MAX_CORNERS)
    source = layers[names[0]].crs
    if source and crs.is_geographic(source) and np.any(np.abs(corners) > (360, 90)):
        reading.note("its coordinates cannot be the longitudes and latitudes that it declares")
        source = None
    geometries = shapely.set_coordinates(geometries, in_project(corners, source, reading, usual_order="lon,lat"))
    return Features(geometries, [row for each in chosen for row in each.attributes], chosen[0].is_drawing)


def _chosen_names(layers: dict[str, _Layer], dimensions: tuple[int, ...], reading: Reading) -> list[str]:
    dimensions_of = {name: shapely.get_dimensions(each.features.geometries) for name, each in layers.items()}
    names = [name for name, found in dimensions_of.items() if np.isin(found, dimensions).any()] or list(layers)
    if len(layers) == 1:
        return names
    can_join = len(names) > 1 and all(layers[name].features.is_drawing for name in names)
    default = _ALL if can_join else names[0] if len(names) == 1 else None
    name = reading.choose("layer", [_ALL] * can_join + names, default, "it has several layers")
    chosen = names if name == _ALL else [name]
    if name == default:
        reading.notes.append(f"of its layers, it was read from {', '.join(chosen)}")
    return chosen


def _sources(path: Path) -> dict[PurePosixPath, bytes]:
    if path.suffix.lower() in (".shp", *_SIDECARS):
        read_bytes(path)
        mates = [each for each in path.parent.iterdir() if each.stem.lower() == path.stem.lower()]
        files = {each.name: read_bytes(each) for each in mates if each.suffix.lower() in (".shp", *_SIDECARS)}
    elif is_zip(content := read_bytes(path)):
        files = unzipped(content, lambda name: name.endswith((".shp", *_SINGLE_FILES, *_SIDECARS)))
    else:
        files = {path.name: content}
    return {PurePosixPath(name).with_suffix(PurePosixPath(name).suffix.lower()): each for name, each in files.items()}


def _layers(sources: dict[PurePosixPath, bytes], folder: Path, reading: Reading) -> Iterator[tuple[str, _Layer]]:
    mains = [name for name in sources if name.suffix not in _SIDECARS]
    require(mains, "there is no shapefile (.shp), GeoPackage, GeoJSON, KML or DXF here")
    taken: set[str] = set()
    for index, name in enumerate(mains):
        reading.report(index / len(mains))
        copy = folder / f"{index}{name.suffix}"
        copy.write_bytes(_vetted(name.suffix, sources[name], reading))
        for mate, content in sources.items():
            if mate.suffix in _SIDECARS and str(mate.with_suffix("")).lower() == str(name.with_suffix("")).lower():
                copy.with_suffix(mate.suffix).write_bytes(content)
        for title, layer in _read_copy(copy, sources[name], reading):
            title = name.stem if title == copy.stem else title
            while title in taken:
                title += "+"
            if len(layer.features.geometries):
                taken.add(title)
                yield title, layer


def _vetted(suffix: str, content: bytes, reading: Reading) -> bytes:
    if suffix in _CORNER_PATTERNS:
        check_count(content, _CORNER_PATTERNS[suffix], "corners", MAX_CORNERS)
    require(suffix != ".shp" or len(content) <= _MOST_GEOMETRY_BYTES, past_limit("corners", MAX_CORNERS))
    if suffix == ".kml":
        return kml.plain_kml(reading.decode(content))
    if suffix in (".geojson", ".json"):
        return _plain_geojson(reading.decode(content))
    start = {".shp": rb"\0\0\x27\x0a", ".gpkg": rb"SQLite format 3\0", ".dxf": dxf.START}.get(suffix)
    require(start and re.match(start, content), f"this is not a {suffix} file, or it is damaged; export it again")
    return content


def _plain_geojson(text: str) -> bytes:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not GeoJSON, or it is damaged ({error})") from error
    require(isinstance(document, dict), "this is not GeoJSON")
    kept = {key: document[key] for key in ("type", "features", "properties", "geometry") if key in document}
    if document.get("type") not in ("FeatureCollection", "Feature"):
        kept = {"type": "Feature", "geometry": document}
    named = re.search(r"EPSG\W+(?:[\d.]+:)?(\d{4,6})", str(document.get("crs")), re.IGNORECASE)
    # Any other `crs` member could be a link, which GDAL would fetch.
    plain = json.dumps(kept).replace('"crs":', '"crs ":')
    system = named and json.dumps({"type": "name", "properties": {"name": f"EPSG:{named[1]}"}})
    return (f'{plain[:-1]}, "crs": {system}}}' if system else plain).encode()


@contextmanager
def gdal(failure: str) -> Iterator[Any]:
    """pyogrio, with GDAL's errors as ours."""
    import pyogrio

    earlier = {name: pyogrio.get_gdal_config_option(name) for name in _GDAL_OPTIONS}
    pyogrio.set_gdal_config_options(_GDAL_OPTIONS)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield pyogrio
    except InputError:
        raise
    except (RuntimeError, ValueError, IndexError, shapely.errors.GEOSException) as error:
        cause = re.sub(r"'?\S*[/\\]\S*", "it", str(error).splitlines()[0] if str(error) else "")
        raise InputError(f"{failure} ({cause.split(';')[0][:120]})") from error
    finally:
        pyogrio.set_gdal_config_options(earlier)


def _read_copy(copy: Path, content: bytes, reading: Reading) -> Iterator[tuple[str, _Layer]]:
    found: list[tuple[str, str | None, NDArray[np.object_], list[dict[str, str]]]] = []
    with gdal("it is damaged, or not in this format") as pyogrio:
        for title, geometry_type in pyogrio.list_layers(copy):
            if geometry_type is not None and not (copy.suffix == ".dxf" and title == "blocks"):
                about, _, wkb, columns = pyogrio.raw.read(
                    copy, layer=title, force_2d=True, datetime_as_string=True, max_features=MAX_CORNERS + 1
                )
                require(
                    sum(len(each or b"") for each in wkb) <= _MOST_GEOMETRY_BYTES, past_limit("corners", MAX_CORNERS)
                )
                geometries, feature = _single_parts(shapely.from_wkb(wkb, on_invalid="fix"))
                if lacking := len(wkb) - len(set(feature.tolist())):
                    reading.note(f"{lacking:,} features have no shape that could be read, and were left out")
                rows = [_attributes(about["fields"], columns, index) for index in feature.tolist()]
                is_placed = about["crs"] and not re.match(r'LOCAL_CS|ENGCRS|\w+\["Undefined', about["crs"])
                found.append((title, about["crs"] if is_placed else None, geometries, rows))
    for title, system, geometries, rows in found:
        if copy.suffix == ".dxf":
            for name, drawn, labels in dxf.drawing_layers(content, geometries, rows, reading):
                yield name, _Layer(None, Features(drawn, labels, is_drawing=True))
        else:
            yield title, _Layer(system, Features(geometries, rows, is_drawing=copy.suffix == ".kml"))


def _single_parts(geometries: NDArray[np.object_]) -> tuple[NDArray[np.object_], NDArray[np.intp]]:
    feature = np.arange(len(geometries))
    while True:
        geometries, whole = shapely.get_parts(geometries, return_index=True)
        feature = feature[whole]
        if np.all(shapely.get_type_id(geometries) < shapely.GeometryType.MULTIPOINT):
            is_kept = ~shapely.is_empty(geometries)
            return geometries[is_kept], feature[is_kept]


def _attributes(names: NDArray[np.object_], columns: list[NDArray[Any]], index: int) -> dict[str, str]:
    values = {name: column[index] for name, column in zip(names, columns, strict=True)}
    return {
        name: f"{value:.15g}" if isinstance(value, np.floating) else str(value)
        for name, value in values.items()
        if value is not None and not (isinstance(value, np.floating) and np.isnan(value))
    }
