"""Writes a layout with its results, in the format that the file's name asks for."""

import csv
import io
import re
import tempfile
import zipfile
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from windplanner.energy.assessment import Assessment
from windplanner.formats.crs import WGS84, to_lon_lat
from windplanner.formats.disk import blaming, check_writable, write_atomically
from windplanner.formats.maps.dxf import points_as_dxf
from windplanner.formats.maps.gis import gdal
from windplanner.formats.text import as_spreadsheet_text
from windplanner.model.layout import positions_m
from windplanner.model.project import Project

Columns = dict[str, list[Any]]

_DECIMALS = {"x": 3, "y": 3, "latitude": 8, "longitude": 8, "gross_gwh": 6, "net_gwh": 6, "wake_loss_percent": 3}
_DRIVERS = {".geojson": "GeoJSON", ".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".kml": "KML"}
IN_DEGREES = (".geojson", ".kml", ".kmz")
_SHAPEFILE_NAMES = {"hub_height_m": "hub_height", "wake_loss_percent": "wake_loss"}
"""A shapefile's field names have ten letters at most."""
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def write_layout(path: Path, project: Project, energy: Assessment, has_decimal_comma: bool = False) -> None:
    columns, suffix = _columns(project, energy), path.suffix.lower()
    if suffix == ".csv":
        write_atomically(path, _csv(columns, has_decimal_comma))
    elif suffix == ".xlsx":
        write_atomically(path, _workbook(columns))
    elif suffix == ".dxf":
        labels: Any = {
            name: values for name, values in columns.items() if name not in ("x", "y", "latitude", "longitude")
        }
        write_atomically(path, points_as_dxf(positions_m(energy.turbines), labels, project.turbine_type.diameter_m / 2))
    else:
        with blaming(path):
            files = _gis_files({".zip": ".shp", ".kmz": ".kml"}.get(suffix, suffix), project, energy, columns)
        _write_files(path, files)


def _columns(project: Project, energy: Assessment) -> Columns:
    turbines, points_m = energy.turbines, positions_m(energy.turbines)
    degrees = [[None, None]] * len(turbines) if project.crs is None else to_lon_lat(project.crs, points_m).tolist()
    columns: Columns = {
        "id": [turbine.id for turbine in turbines],
        "x": points_m[:, 0].tolist(),
        "y": points_m[:, 1].tolist(),
        "latitude": [latitude for _, latitude in degrees],
        "longitude": [longitude for longitude, _ in degrees],
        "type": [turbine.type for turbine in turbines],
        "hub_height_m": [float(project.hub_height_m(turbine)) for turbine in turbines],
        "gross_gwh": energy.turbine_gross_gwh.tolist(),
        "net_gwh": energy.turbine_net_gwh.tolist(),
        "wake_loss_percent": energy.turbine_wake_loss_percent.tolist(),
    }
    if any(turbine.role == "locked" for turbine in turbines):
        columns["locked"] = ["yes" if turbine.role == "locked" else "no" for turbine in turbines]
    # Coordinates keep every digit that they came with.
    for name in _DECIMALS.keys() - {"x", "y"}:
        columns[name] = [value and round(value, _DECIMALS[name]) for value in columns[name]]
    return columns


def _csv(columns: Columns, has_decimal_comma: bool) -> bytes:
    def cell(name: str, value: Any) -> str:
        if not isinstance(value, float):
            return as_spreadsheet_text(value or "")
        text = np.format_float_positional(value + 0.0, min_digits=_DECIMALS.get(name, 0)).removesuffix(".")
        return text.replace(".", ",") if has_decimal_comma else text

    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if has_decimal_comma else ",", lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(map(cell, columns, row) for row in zip(*columns.values(), strict=True))
    # Excel needs the mark to read anything but ASCII; scripts are better off without it.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _workbook(columns: Columns) -> bytes:
    import openpyxl
    from openpyxl.styles import Font

    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Turbines", "B2"
    for column, (name, values) in enumerate(columns.items(), 1):
        heading = sheet.cell(1, column, name)
        heading.font = Font(bold=True)
        widest = max(len(each) for each in (name, *values, " " * 11) if isinstance(each, str))
        sheet.column_dimensions[heading.column_letter].width = min(widest + 3, 40)
        for row, value in enumerate(values, 2):
            if isinstance(value, str):
                cell = sheet.cell(row, column, _CONTROL_CHARACTERS.sub(" ", value))
                cell.data_type, cell.number_format = "s", "@"  # Never a formula or a number, even once edited.
            else:
                sheet.cell(row, column, value).number_format = f"0.{'0' * _DECIMALS.get(name, 1)}"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _gis_files(suffix: str, project: Project, energy: Assessment, columns: Columns) -> dict[str, bytes]:
    """By suffix, since a shapefile is several."""
    points, system = positions_m(energy.turbines), project.crs
    if suffix in IN_DEGREES and system is not None:
        points, system = to_lon_lat(system, points), WGS84
    columns = {name: values for name, values in columns.items() if values[0] is not None}
    renamed = _SHAPEFILE_NAMES if suffix == ".shp" else {"id": "Name"} if suffix == ".kml" else {}
    fields = [np.array(values, dtype=object if isinstance(values[0], str) else float) for values in columns.values()]
    with tempfile.TemporaryDirectory() as folder, gdal("it could not be written") as pyogrio:
        pyogrio.raw.write(
            str(Path(folder) / f"turbines{suffix}"),
            shapely.to_wkb(shapely.points(points)),
            fields,
            [renamed.get(name, name) for name in columns],
            layer="turbines",
            driver=_DRIVERS[suffix],
            geometry_type="Point",
            crs=system,
            encoding="UTF-8",
        )
        return {each.suffix: each.read_bytes() for each in Path(folder).iterdir()}


def _write_files(path: Path, files: dict[str, bytes]) -> None:
    if path.suffix.lower() in (".zip", ".kmz"):
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            for suffix, member in files.items():
                archive.writestr(f"{'doc' if suffix == '.kml' else path.stem}{suffix}", member)
        write_atomically(path, content.getvalue())
        return
    targets = {
        path if suffix == path.suffix.lower() else path.with_suffix(suffix): each for suffix, each in files.items()
    }
    for target in targets:
        check_writable(target)
    for target, member in targets.items():
        write_atomically(target, member)
    if ".shp" in files:  # An earlier shapefile's system and indexes would be taken for this one's.
        for suffix in {".prj", ".qix", ".sbn", ".sbx"} - files.keys():
            path.with_suffix(suffix).unlink(missing_ok=True)
