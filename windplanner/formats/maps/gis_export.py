"""Writes layers of points or lines in a GIS format, through GDAL."""

import io
import tempfile
import zipfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from windplanner.formats.crs import WGS84, to_lon_lat
from windplanner.formats.disk import blaming, write_atomically, write_together
from windplanner.formats.tables.export import Columns

_DRIVERS = {".geojson": "GeoJSON", ".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".kml": "KML"}
IN_DEGREES = (".geojson", ".kml", ".kmz")
_SHAPEFILE_MATES = (".shx", ".dbf", ".cpg", ".prj", ".qix", ".sbn", ".sbx")
_SHAPEFILE_NAMES = {"hub_height_m": "hub_height", "wake_loss_percent": "wake_loss", "mean_speed_ms": "mean_speed"}
"""A shapefile's field names have ten letters at most."""


class GisLayer(NamedTuple):
    name: str
    shapes: Sequence[BaseGeometry]
    columns: Columns


def write_gis(path: Path, layers: list[GisLayer], crs: str | None) -> None:
    """A shapefile holds only the first layer. GeoJSON and KML hold all as one."""
    suffix = {".zip": ".shp", ".kmz": ".kml"}.get(path.suffix.lower(), path.suffix.lower())
    layers = layers if suffix == ".gpkg" else layers[:1] if suffix == ".shp" else [_as_one(layers)]
    with blaming(path), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for layer in layers:
            _write_layer(Path(folder) / f"{layers[0].name}{suffix}", layer, crs)
        files = {each.suffix: each.read_bytes() for each in Path(folder).iterdir()}
    write_files(path, files)


def _as_one(layers: list[GisLayer]) -> GisLayer:
    columns = {
        name: [value for layer in layers for value in layer.columns.get(name, [None] * len(layer.shapes))]
        for name in layers[0].columns
    }
    return GisLayer(layers[0].name, [shape for layer in layers for shape in layer.shapes], columns)


def _write_layer(path: Path, layer: GisLayer, crs: str | None) -> None:
    from windplanner.formats.maps.gdal import gdal

    shapes, suffix = np.array(layer.shapes), path.suffix
    if suffix in IN_DEGREES and crs is not None:
        shapes, crs = shapely.transform(shapes, partial(to_lon_lat, crs)), WGS84
    columns = {name: values for name, values in layer.columns.items() if values[0] is not None}
    renamed = _SHAPEFILE_NAMES if suffix == ".shp" else {"id": "Name"} if suffix == ".kml" else {}
    fields = [np.array(values, dtype=object if isinstance(values[0], str) else float) for values in columns.values()]
    forms = {shape.geom_type for shape in layer.shapes}
    with gdal("it could not be written") as pyogrio:
        pyogrio.raw.write(
            str(path),
            shapely.to_wkb(shapes),
            fields,
            [renamed.get(name, name) for name in columns],
            layer=layer.name,
            driver=_DRIVERS[suffix],
            geometry_type=forms.pop() if len(forms) == 1 else "Unknown",
            crs=crs,
            encoding="UTF-8",
        )


def write_files(path: Path, files: dict[str, bytes]) -> None:
    """By suffix. A `.zip` or `.kmz` holds them all."""
    if path.suffix.lower() in (".zip", ".kmz"):
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            for suffix, member in files.items():
                archive.writestr(f"{'doc' if suffix == '.kml' else path.stem}{suffix}", member)
        write_atomically(path, content.getvalue())
        return
    # An earlier shapefile's system and indexes go, or they would be taken for this one's.
    write_together({part: files.get(part.suffix.lower()) for part in parts_of(path)})


def parts_of(path: Path) -> list[Path]:
    """Every file that a write to this path replaces or removes."""
    return [path, *(path.with_suffix(suffix) for suffix in _SHAPEFILE_MATES if path.suffix.lower() == ".shp")]
