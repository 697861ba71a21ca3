"""Writes a project as one windIO file, in which other programs find the same energy."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from windplanner.energy.wakes import wake_entry
from windplanner.formats.disk import write_atomically
from windplanner.formats.windio.extras import WAKE_NAMES, Extras
from windplanner.model.errors import require
from windplanner.model.ground import polygons_of
from windplanner.model.layout import Layout, own_turbines, positions_m
from windplanner.model.project import Project
from windplanner.model.record import Floats
from windplanner.model.wind import Wind, WindRose

_IEA37_GROWTH = 0.0324555
_MARGIN_M = 100


def write_windio(path: Path, project: Project) -> None:
    import yaml

    require(project.wind is not None and own_turbines(project.layout), f"{path}: windIO needs a wind and turbines")
    assert project.wind is not None
    own, neighbours = own_turbines(project.layout), tuple(each for each in project.layout if each.role == "neighbour")
    rotors = list(dict.fromkeys((each.type, project.hub_height_m(each)) for each in project.layout))
    turbines = {index: _turbine(project, *rotor) for index, rotor in enumerate(rotors)}
    farm: dict[str, Any] = {
        "name": project.name,
        "layouts": [_layout(project, each, rotors) for each in (own, neighbours) if each],
    }
    farm |= {"turbine_types": turbines} if len(rotors) > 1 else {"turbines": turbines[0]}
    analysis = _analysis(project)
    system = {
        "name": project.name,
        "site": _site(project, project.wind),
        "wind_farm": farm,
        "attributes": {"analysis": analysis},
    }
    locked = tuple(each.id for each in own if each.role == "locked")
    extras = Extras(
        project.spacing,
        project.wake,
        json.dumps(analysis, sort_keys=True),
        project.wind.calm_share,
        locked,
        bool(neighbours),
    )

    class Dumper(yaml.SafeDumper):
        pass

    def quoted(dumper: Dumper, text: str) -> Any:
        """YAML 1.1 and 1.2 differ on which bare words are numbers, such as 008 and 1e3."""
        return dumper.represent_scalar("tag:yaml.org,2002:str", text, None if text.isidentifier() else '"')

    Dumper.add_representer(str, quoted)
    text = yaml.dump(system, Dumper=Dumper, sort_keys=False, default_flow_style=None, width=120)
    write_atomically(path, extras.comment() + text.encode())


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
    speeds_ms, power_kw, ct = turbine_type.curve_in(project.air.density_kg_m3).T
    performance = {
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


def _site(project: Project, wind: Wind) -> dict[str, Any]:
    """windIO needs a boundary, so a project without one gets the box around its turbines."""
    boundary: BaseGeometry = project.ground().area_of("boundary")
    if boundary.is_empty:
        boundary = shapely.MultiPoint(positions_m(own_turbines(project.layout))).buffer(_MARGIN_M).envelope
    site: dict[str, Any] = {"name": project.name}
    for key, area in (("boundaries", boundary), ("exclusions", project.ground().area_of("exclusion"))):
        rings = [shapely.get_coordinates(each)[:-1] for each in _without_holes(area)]
        site |= {key: {"polygons": [_coordinates(project, ring) for ring in rings]}} if rings else {}
    return site | {"energy_resource": {"name": project.name, "wind_resource": _wind_resource(project, wind)}}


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


def _wind_resource(project: Project, wind: Wind) -> dict[str, Any]:
    air, axes = project.air, ["wind_direction"]

    def data(values: Floats, dims: list[str]) -> dict[str, Any]:
        return {"data": values.tolist(), "dims": list(dims)}

    resource: dict[str, Any] = {"wind_direction": ((wind.directions_deg + air.true_north_deg) % 360).tolist()}
    if isinstance(wind, WindRose):
        roses = np.array([(each.frequency / wind.total_frequency, each.a_ms, each.k) for each in wind.sectors])
        if project.resource is not None:
            x_m, y_m = project.resource.points_m.T
            resource |= {
                "wind_turbine": list(range(len(x_m))),
                "x": data(x_m, ["wind_turbine"]),
                "y": data(y_m, ["wind_turbine"]),
            }
            roses, axes = project.resource.rose_array.astype(float).round(7), ["wind_turbine", *axes]
        values = np.moveaxis(roses * (1 - wind.calm_share, air.wind_scale, 1), -1, 0)
        resource |= {
            key: data(each, axes)
            for key, each in zip(("sector_probability", "weibull_a", "weibull_k"), values, strict=True)
        }
    else:
        speeds_ms = np.unique([speed_ms for sector in wind.sectors for speed_ms in sector.speeds_ms])
        shares = np.zeros((len(wind.sectors), len(speeds_ms)))
        for row, sector, share in zip(shares, wind.sectors, wind.shares, strict=True):
            np.add.at(row, np.searchsorted(speeds_ms, sector.speeds_ms), share * np.array(sector.shares))
        resource |= {
            "wind_speed": (air.wind_scale * speeds_ms).tolist(),
            "probability": data(shares, [*axes, "wind_speed"]),
        }
    resource["turbulence_intensity"] = {"data": project.wake.turbulence, "dims": []}
    return resource | ({"shear": {"alpha": air.shear, "h_ref": air.wind_height_m}} if air.wind_height_m else {})


def _analysis(project: Project) -> dict[str, Any]:
    wake = project.wake
    growth = _IEA37_GROWTH if wake.model == "iea37" else wake_entry(wake.model).values(wake).get("decay")
    model = {"name": WAKE_NAMES.get(wake.model, "Jensen")} | (
        {"wake_expansion_coefficient": {"k_a": growth}} if growth else {}
    )
    return {"wind_deficit_model": model}
