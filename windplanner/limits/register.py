"""The list of limits, and all that is asked of them together."""

from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from windplanner.limits.fined import Findings, FinedLimit
from windplanner.limits.flicker.limit import FlickerLimit
from windplanner.limits.ground import GroundLimit
from windplanner.limits.known_wind import KnownWindLimit
from windplanner.limits.limit import Clearances, Limit, Violation
from windplanner.limits.noise.limit import NoiseLimit
from windplanner.limits.reach import ReachLimit
from windplanner.limits.slope import SlopeLimit
from windplanner.limits.spacing import SpacingLimit
from windplanner.limits.turbulence.limit import TurbulenceLimit
from windplanner.model.errors import Checkpoint, carry_on, require
from windplanner.model.ground import polygons_of
from windplanner.model.layout import Layout, Turbine, own_turbines
from windplanner.model.points import covered
from windplanner.model.project import Project
from windplanner.model.record import Floats, Integers

LIMITS: tuple[type[Limit], ...] = (
    GroundLimit,
    KnownWindLimit,
    ReachLimit,
    SlopeLimit,
    SpacingLimit,
    NoiseLimit,
    FlickerLimit,
    TurbulenceLimit,
)
"""Violations are listed in this order, and of several objections to a spot the first is shown."""


def limits_of(project: Project) -> list[Limit]:
    return [limit for kind in LIMITS if (limit := kind(project)).is_on]


def held_limits(project: Project) -> list[FinedLimit]:
    """Those that a search holds by a fine."""
    return [limit for limit in limits_of(project) if isinstance(limit, FinedLimit) and limit.is_held]


def binding_limits(project: Project, reading: str | None = None) -> list[Limit]:
    """Those that do more than give figures. `reading` keeps those that read this field of the project."""
    return [limit for limit in limits_of(project) if limit.binds and reading in (None, *limit.fields)]


def limit_inputs(project: Project) -> list[object]:
    """All that the limits depend on, besides the turbines and the wind."""
    return [limit.inputs() for limit in limits_of(project)]


def find_violations(project: Project, layout: Layout | None = None) -> list[Violation]:
    layout = project.layout if layout is None else layout
    return [violation for limit in limits_of(project) if layout for violation in limit.violations(layout)]


def misplacements(project: Project, layout: Layout) -> list[Violation]:
    """The violations that a repair can mend. The others take a search."""
    limits = [limit for limit in limits_of(project) if layout and not isinstance(limit, FinedLimit)]
    return [violation for limit in limits for violation in limit.violations(layout)]


def check_fined(project: Project, layout: Layout, checkpoint: Checkpoint = carry_on) -> list[Findings]:
    return [limit.check(layout, checkpoint) for limit in limits_of(project) if isinstance(limit, FinedLimit)]


def buildable(project: Project, layout: Layout | None = None, must_exist: bool = False) -> BaseGeometry:
    """The ground that every limit allows to every one of the layout's own turbines."""
    layout = project.layout if layout is None else layout
    require(project.site.has_boundary or not must_exist, "there is no site boundary to place turbines in")
    left: BaseGeometry | None = None
    for limit in limits_of(project):
        if (area := limit.area(layout)) is not None:
            left = area if left is None else polygons_of(shapely.intersection([left], area)[0])
            require(not (must_exist and left.is_empty), limit.no_ground)
    assert left is not None
    return left


def own_grounds(project: Project, layout: Layout) -> tuple[list[BaseGeometry], Integers]:
    """Buildable areas, of which the first is open to all, and the place among them of each free turbine's own."""
    areas, places = [buildable(project, layout, must_exist=True)], np.zeros(len(layout), np.int64)
    if project.site.follows_size and len(np.unique(project.rotor_sizes_m(own_turbines(layout)).T, axis=0)) > 1:
        free = np.flatnonzero([turbine.role == "free" for turbine in layout])
        sizes_m = project.rotor_sizes_m(layout).T[free]
        _, firsts, kinds = np.unique(sizes_m, axis=0, return_index=True, return_inverse=True)
        areas += [buildable(project, (layout[at],)) for at in free[firsts]]
        places[free] = 1 + kinds.ravel()
    return areas, places


def room_for(project: Project, layout: Layout) -> Clearances:
    """One limit sets it, since two ellipses do not make a third."""
    [room] = [room for limit in limits_of(project) if (room := limit.room(layout)) is not None]
    return room


def allowed_spots(project: Project, newcomer: Turbine, spots_m: Floats) -> Integers:
    """The places, among very many spots, of those where one turbine more may stand."""
    allowed = np.flatnonzero(covered(buildable(project, (newcomer,)), spots_m))
    for limit in limits_of(project):
        allowed = allowed[limit.allows(project.layout, newcomer, spots_m[allowed])]
    return allowed


class SpotCheck:
    """Whether some turbines may stand at new spots while the others stay put. Quick enough to follow the mouse."""

    def __init__(self, project: Project, movers: Layout) -> None:
        ids = {turbine.id for turbine in movers}
        others = tuple(other for other in project.layout if other.id not in ids)
        self._project, self._movers = project, movers
        self._watches = [limit.watch(others, movers) for limit in limits_of(project)]
        self.room = room_for(project, movers)

    @cached_property
    def buildable(self) -> BaseGeometry:
        return buildable(self._project, self._movers[:1])

    def objections(self, spots_m: Floats) -> dict[int, str]:
        """With a spot for each mover: why not, by the place among the movers of each that may not."""
        found: dict[int, str] = {}
        for watch in self._watches:
            if len(found) < len(spots_m):
                found = watch(spots_m) | found
        return found
