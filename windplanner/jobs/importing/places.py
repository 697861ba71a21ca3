"""Where the parts of a project lie, and whether they lie together."""

import numpy as np

from windplanner.formats.crs import check_true_to_scale
from windplanner.model.errors import require
from windplanner.model.layout import neighbours_of, own_turbines, positions_m
from windplanner.model.project import Project
from windplanner.model.record import Floats

_FARTHEST_FROM_SITE_M = 200_000


def places_m(project: Project) -> list[tuple[str, Floats]]:
    """Some points of each thing that has coordinates, the boundary first."""
    places = [
        (f"'{layer.name}'", np.array([shape.corners[0] for shape in layer.shapes]))
        for layer in sorted(project.site.layers, key=lambda layer: layer.kind)
        if layer.shapes
    ]
    neighbours = neighbours_of(project.layout)
    for name, turbines in (("the layout", own_turbines(project.layout)), ("the neighbouring farm", neighbours)):
        if turbines:
            places.append((name, positions_m(turbines)))
    if project.dwellings.each:
        places.append(("the nearest dwelling", project.dwellings.points_m))
    others = {"the substation": project.cables.substations_m, "the access": project.access.corners_m}
    others |= {"the depth data": project.depth.points_m} if project.depth else {}
    places += [(name, points_m) for name, points_m in others.items() if len(points_m)]
    if project.terrain is not None:
        corners_m = np.reshape(project.terrain.bounds_m, (2, 2))
        places.append(("the terrain", np.vstack([corners_m.mean(axis=0), corners_m])))
    if project.backdrop is not None and project.backdrop.has_scale and project.crs is not None:
        corners_m = project.backdrop.corners_m
        places.append(("the background", np.vstack([corners_m.mean(axis=0), corners_m])))
    return places + ([] if project.resource is None else [("the resource grid", project.resource.points_m)])


def middle_m(project: Project) -> Floats | None:
    places = places_m(project)
    return places[0][1].mean(axis=0) if places else None


def check_coordinates(project: Project) -> None:
    """A zone in another system would land far away, and exclude nothing without a word."""
    if not (places := places_m(project)):
        return
    first_name, first_m = places[0]
    if project.crs is not None:
        check_true_to_scale(project.crs, first_m[0])
    for name, points_m in places[1:]:
        apart_m = np.hypot(*(points_m - first_m[0]).T).min()
        require(
            apart_m < _FARTHEST_FROM_SITE_M + np.ptp(first_m, axis=0).sum(),
            f"{name} lies {apart_m / 1000:,.0f} km from {first_name}; check each file's coordinate system, "
            "and that x is east and y north",
        )
