"""A project's coordinate system, and which north its wind counts from."""

import numpy as np

from windplanner.formats.crs import reproject, system_of, to_lon_lat, true_north_deg, working_crs
from windplanner.formats.crs_choice import System, systems_at
from windplanner.formats.datums import cautions
from windplanner.jobs.importing.places import check_coordinates, middle_m
from windplanner.jobs.keeping_rules import keeping_rules
from windplanner.model.dwellings import Dwelling
from windplanner.model.errors import Checkpoint, InputError, carry_on, require
from windplanner.model.layout import moved_to, positions_m
from windplanner.model.project import Project
from windplanner.model.record import Point
from windplanner.model.seabed import Depth
from windplanner.model.site import Shape

_LEAST_TURN_DEG = 0.01


def with_crs(project: Project, text: str) -> Project:
    """Local coordinates are declared to be in this system, and others are projected to it. No text makes them local."""
    source, target = project.crs, working_crs(_spelt_out(text)) if text else None
    if source is not None and target not in (None, source):
        require(project.resource is None, "a resource grid cannot be moved to another system; remove it first")
        before, project = project, _projected(project, source, str(target)).replace(crs=target)
        check_coordinates(project)
        if (point_m := middle_m(before)) is not None:
            project = keeping_rules(_keeping_wind(project, before), before, point_m)
    project = project.replace(crs=target, export_crs=project.export_crs if target else None)
    check_coordinates(project)
    if target != source:
        project = project.with_notes("datum", _cautions(project, source))
    return with_true_north(project, True) if target and _has_true_north(project) else project


def _has_true_north(project: Project) -> bool:
    return bool(project.air.true_north_deg) and not project.air.has_earlier_north


def _keeping_wind(projected: Project, before: Project) -> Project:
    """The map's north turns, but the wind must blow over the ground as it did."""
    if before.wind is None:
        return projected
    turn_deg = (north_offset_deg(projected) or 0) - (north_offset_deg(before) or 0)
    bearing_deg = round((before.air.true_north_deg + turn_deg + 180) % 360 - 180, 3)
    air = before.air.from_north(
        bearing_deg if abs(bearing_deg) >= _LEAST_TURN_DEG else 0.0, not _has_true_north(before)
    )
    return projected.with_air(air)


def with_export_crs(project: Project, text: str) -> Project:
    """No text is the project's own system."""
    if not text:
        return project.replace(export_crs=None).with_notes("export datum", [])
    if project.crs is None:
        raise InputError("an export can have a system of its own only if the project has one; give that first")
    target, point_m = system_of(_spelt_out(text)).to_string(), middle_m(project)
    found = [] if point_m is None else cautions(project.crs, target, reproject(project.crs, target, point_m[None])[0])
    return project.replace(export_crs=target).with_notes("export datum", [f"exports: {each}" for each in found])


def systems_for(project: Project, for_export: bool, checkpoint: Checkpoint = carry_on) -> list[System]:
    """Those that fit the site; or all, if its place on the globe is not known."""
    if project.crs is None or (point_m := middle_m(project)) is None:
        return systems_at(None, not for_export, checkpoint)
    east_deg, north_deg = to_lon_lat(project.crs, point_m[None])[0].tolist()
    return systems_at((east_deg, north_deg), not for_export, checkpoint)


def _spelt_out(text: str) -> str:
    return f"EPSG:{text}" if text.isdigit() else text


def _cautions(project: Project, source: str | None) -> list[str]:
    """A rough shift stays in the coordinates, so its note outlives later changes of system."""
    if project.crs is None or (point_m := middle_m(project)) is None:
        return []
    earlier = [note.text for note in project.notes if note.about == "datum" and "change of datum" in note.text]
    found = [f"the project: {text}" for text in cautions(source or project.crs, project.crs, point_m)]
    return list(dict.fromkeys(earlier + found))


def _projected(project: Project, source: str, target: str) -> Project:
    from windplanner.formats.maps.terrain import moved_terrain

    def ring(corners: tuple[Point, ...]) -> tuple[Point, ...]:
        return tuple((x_m, y_m) for x_m, y_m in reproject(source, target, np.array(corners)).round(3).tolist())

    def shape(old: Shape) -> Shape:
        return old.replace(corners=ring(old.corners), holes=tuple(map(ring, old.holes)))

    def dwelling(old: Dwelling) -> Dwelling:
        (x_m, y_m), *outline = ring(((old.x_m, old.y_m), *old.outline))
        return old.replace(x_m=x_m, y_m=y_m, outline=tuple(outline))

    layers = tuple(layer.replace(shapes=tuple(map(shape, layer.shapes))) for layer in project.site.layers)
    project = _with_networks_projected(project, source, target, tuple(map(shape, project.access.shapes)))
    mast_m = project.terrain_settings.mast_m
    project = project.replace(
        terrain=project.terrain and moved_terrain(project.terrain, source, target),
        terrain_settings=project.terrain_settings.replace(mast_m=mast_m and ring((mast_m,))[0]),
    )
    backdrop = project.backdrop and project.backdrop.with_corners(reproject(source, target, project.backdrop.corners_m))
    scenarios = tuple(
        each.replace(layout=moved_to(each.layout, reproject(source, target, positions_m(each.layout))), run=None)
        for each in project.scenarios
    )
    if (grid := project.search.alignment) and grid.node_x_m and grid.node_y_m:
        xs_m, ys_m = zip(*ring(tuple(zip(grid.node_x_m, grid.node_y_m, strict=True))), strict=True)
        grid = grid.replace(node_x_m=(min(xs_m), max(xs_m)), node_y_m=(min(ys_m), max(ys_m)))
    else:
        require(not (grid and (grid.node_x_m or grid.node_y_m)), "the grid's node has only one coordinate; give both")
    project = project.replace(search=project.search.replace(alignment=grid))
    dwellings = project.dwellings.replace(each=tuple(map(dwelling, project.dwellings.each)))
    site = project.site.replace(layers=layers)
    return project.replace(site=site, scenarios=scenarios, backdrop=backdrop, dwellings=dwellings, study=None)


def _with_networks_projected(project: Project, source: str, target: str, roads: tuple[Shape, ...]) -> Project:
    cables, depth = project.cables, project.depth
    pairs = zip(cables.substations, reproject(source, target, cables.substations_m).round(3).tolist(), strict=True)
    return project.replace(
        cables=cables.replace(substations=tuple(each.replace(x_m=x_m, y_m=y_m) for each, (x_m, y_m) in pairs)),
        access=project.access.replace(shapes=roads),
        depth=depth and Depth.of(reproject(source, target, depth.points_m), depth.depths_m, depth.source),
    )


def north_offset_deg(project: Project) -> float | None:
    """None where the site's place on the globe is not known."""
    point_m = middle_m(project)
    return None if project.crs is None or point_m is None else round(true_north_deg(project.crs, point_m), 3)


def grid_north_deg(project: Project) -> float:
    """The bearing on the map of a grid's north. It is taken at a given node, so that all sites on one grid agree."""
    grid = project.search.alignment
    if project.crs is not None and grid and grid.node_x_m and grid.node_y_m:
        return true_north_deg(project.crs, np.mean([grid.node_x_m, grid.node_y_m], axis=1))
    corners_m = [
        corner
        for each in project.site.layers
        if each.kind == "boundary"
        for shape in each.shapes
        for corner in shape.corners
    ]
    if project.crs is None or not corners_m:
        return north_offset_deg(project) or 0.0
    return true_north_deg(project.crs, (np.min(corners_m, axis=0) + np.max(corners_m, axis=0)) / 2)


def with_true_north(project: Project, is_chosen: bool) -> Project:
    offset_deg = north_offset_deg(project) if is_chosen else 0.0
    if offset_deg is None:
        raise InputError("true north needs a site with a coordinate system")
    return project.with_air(project.air.from_north(offset_deg))
