"""Writes a result in the format that a file's name asks for. The writers load on first use."""

from pathlib import Path

from windplanner.costs.appraisal import appraise
from windplanner.costs.links import CableBill
from windplanner.energy.assessment import Assessment
from windplanner.formats.maps.export_system import ExportSystem
from windplanner.formats.maps.gis_export import IN_DEGREES
from windplanner.formats.windio.document import WINDIO_SUFFIXES
from windplanner.limits.limit import Violation
from windplanner.model.errors import InputError, require
from windplanner.model.project import Project
from windplanner.model.terrain_notes import why_no_flow
from windplanner.model.wind import FrequencyTable

EXPORTS = {
    ".csv": "CSV table",
    ".xlsx": "Excel workbook",
    ".gpkg": "GeoPackage",
    ".shp": "Shapefile",
    ".zip": "Zipped shapefile",
    ".geojson": "GeoJSON",
    ".kml": "Google Earth",
    ".kmz": "Google Earth, zipped",
    ".dxf": "CAD drawing",
    ".yaml": "windIO project",
    ".wrg": "Resource grid of the flow model",
    ".png": "Picture of the map",
    ".svg": "Vector picture of the map",
}
PICTURE_SUFFIXES = (".png", ".svg")


def check_export(path: Path, project: Project) -> None:
    suffix = path.suffix.lower()
    require(suffix in (*EXPORTS, *WINDIO_SUFFIXES), f"{path}: end the name in one of {', '.join(EXPORTS)}")
    check_degrees(path, project)
    if suffix == ".wrg" and not project.models_flow:
        raise InputError(f"{path}: {why_no_flow(project) or 'only a terrain and a mast make a resource grid'}")


def check_degrees(path: Path, project: Project) -> None:
    ExportSystem.of(path, project)
    if path.suffix.lower() in IN_DEGREES and project.crs is None:
        raise InputError(
            f"{path}: this format holds longitude and latitude, and the project's coordinates are local; "
            "give it a coordinate system, or choose another format"
        )


def export_caveat(path: Path, project: Project) -> str:
    """What the user should know of a file that was written; often nothing."""
    from windplanner.formats.windio.left_out import caveats

    if path.suffix.lower() == ".wrg" and isinstance(project.wind, FrequencyTable):
        return "its sectors are Weibull fits to the mast's table, whose energy they can miss by several per cent"
    if path.suffix.lower() == ".wrg" and project.wind and project.wind.calm_share:
        return "the format has no calms, so A was lowered by as much as takes their energy at the mast"
    return "; ".join(caveats(project)) if path.suffix.lower() in WINDIO_SUFFIXES else ""


def rules_warning(violations: list[Violation]) -> str:
    """A layout is written even so, since an as-built farm may break today's rules."""
    if len(violations) < 2:
        return "".join(f"it breaks a rule: {each.message}" for each in violations)
    return f"it breaks {len(violations):,} rules, first of all: {violations[0].message}"


def export_data(path: Path, project: Project, energy: Assessment, has_decimal_comma: bool = False) -> None:
    """Any format but a picture, which `drawing` makes."""
    from windplanner.formats.maps.layout_export import write_layout
    from windplanner.formats.wind.resource_export import write_wrg
    from windplanner.formats.windio.export import write_windio

    check_export(path, project)
    if path.suffix.lower() in WINDIO_SUFFIXES:
        write_windio(path, project, appraise(project, energy).bill(CableBill) if project.cables.substations else None)
    elif path.suffix.lower() == ".wrg":
        write_wrg(path, project)
    else:
        write_layout(path, project, energy, has_decimal_comma)


def export_networks(path: Path, project: Project, energy: Assessment, has_decimal_comma: bool = False) -> None:
    """Cables and roads, as a table of links or as lines. A windIO file holds the whole project, with its cables."""
    from windplanner.formats.maps.network_export import write_networks

    check_export(path, project)
    require(path.suffix.lower() not in PICTURE_SUFFIXES, f"{path}: for a picture, export the map")
    require(path.suffix.lower() != ".wrg", f"{path}: a resource grid holds no cables or roads")
    if path.suffix.lower() in WINDIO_SUFFIXES:
        export_data(path, project, energy)
    else:
        write_networks(path, project, appraise(project, energy), has_decimal_comma)
