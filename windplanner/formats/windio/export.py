"""Writes a project as one windIO file, in which other programs find the same energy."""

from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from windplanner.costs.links import CableBill
from windplanner.flow.field import site_wind
from windplanner.formats.disk import write_atomically
from windplanner.formats.windio.analysis import analysis_of, fingerprint, fixed_thrust
from windplanner.formats.windio.cables import written_cables
from windplanner.formats.windio.extras import Extras
from windplanner.formats.windio.left_out import caveats
from windplanner.formats.windio.wind_export import written_wind
from windplanner.limits.register import buildable
from windplanner.model.errors import require
from windplanner.model.ground import polygons_of
from windplanner.model.layout import Layout, neighbours_of, own_turbines, positions_m
from windplanner.model.project import Project
from windplanner.model.record import Floats

_STOPPING_MS = 0.001
_SLIVER_M = 0.01
_MARGIN_M = 100


def write_windio(path: Path, project: Project, cables: CableBill | None = None) -> None:
    import yaml

    require(project.wind is not None and own_turbines(project.layout), f"{path}: windIO needs a wind and turbines")
    assert project.wind is not None
    own, neighbours = own_turbines(project.layout), neighbours_of(project.layout)
    rotors = list(dict.fromkeys((each.type, project.hub_height_m(each)) for each in (*own, *neighbours)))
    turbines = {index: _turbine(project, *rotor) for index, rotor in enumerate(rotors)}
    thrust = []
    for performance in (each["performance"] for each in turbines.values()):
        if fixed := fixed_thrust(project.wake, performance["cutout_wind_speed"]):
            thrust.append(performance["Ct_curve"])
            performance["Ct_curve"] = fixed
    farm: dict[str, Any] = {
        "name": project.name,
        "layouts": [_layout(project, each, rotors) for each in (own, neighbours) if each],
    }
    farm |= {"turbine_types": turbines} if len(rotors) > 1 else {"turbines": turbines[0]}
    farm |= written_cables(project, cables)
    analysis, wind = analysis_of(project.wake), written_wind(project, site_wind(project))
    run = {"wind_speeds_run": {"all_values": True}, "directions_run": {"specific_values": wind.directions_to_run_deg}}
    outputs = {"model_outputs_specification": {"run_configuration": run}} if wind.directions_to_run_deg else {}
    system = {
        "name": project.name,
        "site": _site(project) | {"energy_resource": {"name": project.name, "wind_resource": wind.resource}},
        "wind_farm": farm,
        "attributes": {"analysis": analysis} | outputs,
    }
    locked = tuple(each.id for each in own if each.role == "locked")
    extras = Extras(
        project.spacing,
        project.wake,
        fingerprint(analysis),
        project.wind.calm_share,
        locked,
        bool(neighbours),
        wind.sectors,
        wind.padding,
        tuple(thrust),
    )

    class Dumper(yaml.SafeDumper):
        pass

    def quoted(dumper: Dumper, text: str) -> Any:
        """YAML 1.1 and 1.2 differ on which bare words are numbers, such as 008 and 1e3."""
        return dumper.represent_scalar("tag:yaml.org,2002:str", text, None if text.isidentifier() else '"')

    Dumper.add_representer(str, quoted)
    text = yaml.dump(system, Dumper=Dumper, sort_keys=False, default_flow_style=None, width=120)
    warning = "".join(f"# Note: {each}.\n" for each in caveats(project))
    write_atomically(path, extras.comment() + (warning + text).encode())


def _coordinates(project: Project, points_m: Floats) -> dict[str, Any]:
    return {"x": points_m[:, 0].tolist(), "y": points_m[:, 1].tolist()} | ({"crs": project.crs} if project.crs else {})


def _layout(project: Project, layout: Layout, rotors: list[tuple[str, float]]) -> dict[str, Any]:
    types = {"turbine_types": [rotors.index((each.type, project.hub_height_m(each))) for each in layout]}
    named = {
        "coordinates": _coordinates(project, positions_m(layout)),
        "turbine_identifiers": [each.id for each in layout],
    }
    return named | (types if len(rotors) > 1 else {})


def _turbine(project: Project, name: str, hub_height_m: float) -> dict[str, Any]:
    """With its curves for the site's air, since windIO has no tables by density."""
    turbine_type = next(each for each in project.turbine_types if each.name == name)
    curve = turbine_type.curve_in(project.air.density_kg_m3)
    cut_in_ms, cut_out_ms = curve[[0, -1], 0].tolist()
    # Some programs carry a curve's end values on, so it ends in zeros.
    before = [(cut_in_ms - _STOPPING_MS, 0, 0)] * (cut_in_ms >= _STOPPING_MS)
    speeds_ms, power_kw, ct = np.array([*before, *curve, (cut_out_ms + _STOPPING_MS, 0, 0)]).T
    performance = {
        "cutin_wind_speed": cut_in_ms,
        "cutout_wind_speed": cut_out_ms,
        "power_curve": {"power_values": (1000 * power_kw).round(6).tolist(), "power_wind_speeds": speeds_ms.tolist()},
        "Ct_curve": {"Ct_values": ct.tolist(), "Ct_wind_speeds": speeds_ms.tolist()},
    }
    name = name if hub_height_m == turbine_type.hub_height_m else f"{name} at {hub_height_m:g} m"
    return {
        "name": name,
        "performance": performance,
        "hub_height": float(hub_height_m),
        "rotor_diameter": float(turbine_type.diameter_m),
    }


def _site(project: Project) -> dict[str, Any]:
    """windIO needs a boundary, so a project without one gets the box around its turbines."""
    boundary: BaseGeometry = project.ground().area_of("boundary")
    if boundary.is_empty:
        boundary = shapely.MultiPoint(positions_m(own_turbines(project.layout))).buffer(_MARGIN_M).envelope
    site: dict[str, Any] = {"name": project.name}
    excluded = project.ground().area_of("exclusion")
    # windIO knows only zones and resource grids, so the ground that any other limit takes becomes a zone.
    if not (allowed := buildable(project.replace(resource=None))).is_empty:
        parts = shapely.get_parts(polygons_of(boundary.difference(excluded).difference(allowed)))
        if taken := [part for part in parts if not part.buffer(-_SLIVER_M).is_empty]:
            excluded = shapely.union_all([excluded, *taken])
    for key, area in (("boundaries", boundary), ("exclusions", excluded)):
        rings = [shapely.get_coordinates(each)[:-1] for each in _without_holes(area)]
        site |= {key: {"polygons": [_coordinates(project, ring) for ring in rings]}} if rings else {}
    return site


def _without_holes(area: BaseGeometry) -> list[shapely.Polygon]:
    """windIO's polygons have none, so a polygon is cut in two through a hole until none is left."""
    whole, waiting = [], list(polygons_of(area).geoms)
    while waiting:
        polygon = waiting.pop(0)
        if not polygon.interiors:
            whole.append(polygon)
            continue
        west_m, south_m, east_m, north_m = polygon.bounds
        cut_m = shapely.Polygon(polygon.interiors[len(polygon.interiors) // 2]).representative_point().x
        for box in (shapely.box(west_m, south_m, cut_m, north_m), shapely.box(cut_m, south_m, east_m, north_m)):
            waiting += polygons_of(polygon.intersection(box)).geoms
    return whole
