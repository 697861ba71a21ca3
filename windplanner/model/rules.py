"""Which rules a layout breaks, judged with shapely."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from windplanner.model.layout import Layout, positions_m
from windplanner.model.project import Project
from windplanner.model.record import Flags, Floats, Integers

TOLERANCE_M = 0.001
"""Layouts are written to the millimetre, so less than one is no fault."""


@dataclass(frozen=True)
class Violation:
    rule: Literal["boundary", "exclusion", "resource", "spacing"]
    ids: tuple[str, ...]
    shortfall_m: float
    message: str


def clearances_m(project: Project, layout: Layout) -> Floats:
    """The short axis of each turbine's spacing ellipse."""
    return np.array([project.spacing.short_axis_m(project.type_of(each).diameter_m) for each in layout])


def point_tree(points_m: Floats) -> shapely.STRtree:
    return shapely.STRtree(np.asarray(shapely.points(points_m)))


def crowded_pairs(squeezed_m: Floats, clearance_m: Floats) -> tuple[Integers, Integers, Floats]:
    """The pairs that are nearer than the larger of their clearances, and by how much."""
    tree = point_tree(squeezed_m)
    first, second = tree.query(tree.geometries, "dwithin", distance=clearance_m.max(initial=0))
    distance_m = np.hypot(*(squeezed_m[first] - squeezed_m[second]).T)
    shortfall_m = np.maximum(clearance_m[first], clearance_m[second]) - distance_m
    crowded = (first < second) & (shortfall_m > 0)
    return first[crowded], second[crowded], shortfall_m[crowded]


def covered(area: BaseGeometry, points_m: Floats) -> Flags:
    """Which points are inside the area or on its edge."""
    shapely.prepare(area)
    return np.asarray(shapely.intersects_xy(area, points_m[:, 0], points_m[:, 1]))


def find_violations(project: Project, layout: Layout | None = None) -> list[Violation]:
    layout = project.layout if layout is None else layout
    if not layout:
        return []
    return _site_violations(project, layout) + outside_resource(project, layout) + _spacing_violations(project, layout)


def _site_violations(project: Project, layout: Layout) -> list[Violation]:
    site, ground = project.site, project.ground(layout)
    on_good_ground = covered(ground.buildable(), positions_m(layout))
    suspects = [
        turbine
        for turbine, is_fine in zip(layout, on_good_ground, strict=True)
        if not is_fine and turbine.role != "neighbour"
    ]
    if not suspects:
        return []
    boundary, zones = ground.area_of("boundary"), ground.area_of("exclusion")
    has_margin = site.keeps_rotor_inside or any(each.has_setback for each in site.layers if each.kind == "boundary")
    in_zone, zone_edges = covered(zones, positions_m(tuple(suspects))), zones.boundary
    violations = []
    for turbine, is_in_zone in zip(suspects, in_zone, strict=True):
        point = shapely.Point(turbine.x_m, turbine.y_m)
        if site.has_boundary and boundary.is_empty:
            violations.append(Violation("boundary", (turbine.id,), 0.0, f"the setbacks leave {turbine.id} no ground"))
        elif site.has_boundary and (outside_m := boundary.distance(point)) > TOLERANCE_M:
            limit = "the boundary's setback" if has_margin else "the boundary"
            message = f"{turbine.id} stands {_metres(outside_m)} outside {limit}"
            violations.append(Violation("boundary", (turbine.id,), outside_m, message))
        elif is_in_zone and (inside_m := zone_edges.distance(point)) > TOLERANCE_M:
            message = f"{turbine.id} stands {_metres(inside_m)} inside a no-build zone"
            violations.append(Violation("exclusion", (turbine.id,), inside_m, message))
    return violations


def outside_resource(project: Project, layout: Layout) -> list[Violation]:
    if project.resource is None:
        return []
    gaps_m = shapely.distance(project.resource.field().coverage(), shapely.points(positions_m(layout)))
    return [
        Violation("resource", (turbine.id,), gap_m, f"{turbine.id} stands {_metres(gap_m)} outside the resource grid")
        for turbine, gap_m in zip(layout, np.ravel(gaps_m).tolist(), strict=True)
        if gap_m > TOLERANCE_M and turbine.role != "neighbour"
    ]


def _spacing_violations(project: Project, layout: Layout) -> list[Violation]:
    pairs = crowded_pairs(positions_m(layout) @ project.spacing.squeeze(), clearances_m(project, layout))
    violations = []
    for first, second, shortfall_m in sorted(zip(*(column.tolist() for column in pairs), strict=True)):
        one, other = layout[first], layout[second]
        if shortfall_m > TOLERANCE_M and not one.role == other.role == "neighbour":
            message = f"{one.id} and {other.id} are {_metres(shortfall_m)} too close for a spacing of {project.spacing}"
            violations.append(Violation("spacing", (one.id, other.id), shortfall_m, message))
    return violations


def _metres(length_m: float) -> str:
    return f"{length_m:.3f} m" if length_m < 1 else f"{length_m:,.1f} m"


class SpotCheck:
    """Whether some turbines may stand at new spots while the others stay put. Quick enough to follow the mouse."""

    def __init__(self, project: Project, movers: Layout) -> None:
        ids = {turbine.id for turbine in movers}
        self._others = tuple(other for other in project.layout if other.id not in ids)
        layout = (*self._others, *movers)
        self._has_boundary, self._squeeze = project.site.has_boundary, project.spacing.squeeze()
        self.buildable, self._zones = project.buildable(layout), project.ground(layout).area_of("exclusion")
        self._known = None if project.resource is None else project.resource.field().coverage()
        self._is_own = np.array([turbine.role != "neighbour" for turbine in movers])
        self._others_m = positions_m(self._others) @ self._squeeze
        self._tree, self._other_clearances_m = point_tree(self._others_m), clearances_m(project, self._others)
        self.clearances_m = clearances_m(project, movers)

    def allows(self, spots_m: Floats) -> Flags:
        """For a single mover, at each of many spots."""
        is_allowed = covered(self.buildable, spots_m)
        on_ground = np.flatnonzero(is_allowed)
        is_allowed[on_ground[self._crowding(spots_m[on_ground], self.clearances_m.repeat(len(on_ground)))[0]]] = False
        return is_allowed

    def _crowding(self, spots_m: Floats, clearances_m: Floats) -> tuple[Integers, Integers]:
        """Pairs of a spot and a standing turbine that are too close."""
        squeezed_m = spots_m @ self._squeeze
        reach_m = max(self.clearances_m.max(), self._other_clearances_m.max(initial=0))
        spots, others = self._tree.query(shapely.points(squeezed_m), "dwithin", distance=reach_m)
        needed_m = np.maximum(clearances_m[spots], self._other_clearances_m[others])
        is_crowded = np.hypot(*(squeezed_m[spots] - self._others_m[others]).T) < needed_m - TOLERANCE_M
        return spots[is_crowded], others[is_crowded]

    def objections(self, spots_m: Floats) -> dict[int, str]:
        """With a spot for each mover: why not, by the place among the movers of each that may not."""
        objections = {}
        for mover, other in np.column_stack(self._crowding(spots_m, self.clearances_m)).tolist():
            if self._is_own[mover] or self._others[other].role != "neighbour":
                objections[mover] = f"too close to {self._others[other].id}"
        for mover in np.flatnonzero(self._is_own & ~covered(self.buildable, spots_m)).tolist():
            spot_m = spots_m[mover : mover + 1]
            if covered(self._zones, spot_m)[0]:
                objections[mover] = "inside a no-build zone"
            elif self._known is not None and not covered(self._known, spot_m)[0]:
                objections[mover] = "outside the resource grid"
            elif self._has_boundary:
                objections[mover] = "outside the buildable area"
        return objections
