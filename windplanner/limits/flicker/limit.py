"""No dwelling gets more shadow flicker than its limits, in hours a year and minutes a day."""

import numpy as np
import shapely

from windplanner.limits.fined import FinedLimit, Receivers
from windplanner.limits.flicker.findings import UNITS, FlickerFindings, find_flicker
from windplanner.limits.flicker.scene import has_place, place_of
from windplanner.limits.flicker.sun import LOWEST_SUN_DEG, YEAR
from windplanner.limits.flicker.tables import passes, receivers_of
from windplanner.limits.flicker.watch import FlickerWatch
from windplanner.limits.limit import Objections
from windplanner.model.errors import Checkpoint, carry_on, require
from windplanner.model.layout import Layout, Turbine, neighbours_of, own_turbines, positions_m
from windplanner.model.project import Project
from windplanner.model.record import Flags, Floats


class FlickerLimit(FinedLimit):
    fields = ("flicker", "dwellings", "crs", "site", "terrain")
    title = "flicker"

    @property
    def is_on(self) -> bool:
        return self._has_limit or self._can_count

    @property
    def is_held(self) -> bool:
        return self._has_limit and not self.project.flicker.stops

    @property
    def binds(self) -> bool:
        return self._has_limit

    def inputs(self) -> object:
        project = self.project
        dwellings = [
            (each.x_m, each.y_m, each.outline, each.height_m, each.flicker_limit_hours, each.flicker_limit_minutes)
            for each in project.dwellings.each
        ]
        return (
            project.flicker.replace(time_zone="UTC"),
            project.crs,
            dwellings,
            project.terrain and project.terrain.geometry_key,
        )

    def facts(self) -> list[tuple[str, str]]:
        settings = self.project.flicker
        given = zip((settings.limit_hours, settings.limit_minutes), UNITS, strict=True)
        limits = [f"{most:g} {unit}" for most, unit in given if most is not None]
        count = self._own_limit_count
        own = "1 dwelling has its own" if count == 1 else f"{count} dwellings have their own"
        limits += [own] * bool(count)
        facts = [
            ("Flicker limit", "; ".join(limits) or "none"),
            *[("Flicker is limited by", "stopping turbines" if settings.stops else "the layout")] * bool(limits),
            ("Reach of a shadow", f"{settings.reach:,g} {'rotor diameters' if settings.reach_unit == 'D' else 'm'}"),
            ("Flicker is counted", f"at {settings.height_m:g} m, open to all sides, each minute of {YEAR}"),
            ("Ground for flicker", "flat" if self.project.terrain is None else "at the terrain's heights"),
            ("Lowest sun", f"{LOWEST_SUN_DEG:g}° above the horizon"),
            ("Sunshine by month (%)", ", ".join(f"{each:g}" for each in settings.sunshine_percent) or "not given"),
            ("Time zone", settings.time_zone),
        ]
        if self._can_count:
            north_deg, east_deg, turn_deg = place_of(self.project)
            where = f"{abs(north_deg):.3f}° {'NS'[north_deg < 0]}, {abs(east_deg):.3f}° {'EW'[east_deg < 0]}"
            facts.append(("Place of the sun's path", f"{where}; true north bears {turn_deg:+z.2f}° on the map"))
        return facts

    def check(self, layout: Layout, checkpoint: Checkpoint = carry_on) -> FlickerFindings:
        self.require_searchable(layout)
        return find_flicker(self.project, layout, checkpoint)

    def require_searchable(self, layout: Layout) -> None:
        require(self.project.dwellings.each, "a limit on flicker needs dwellings; add some, or remove the limit")
        place_of(self.project)

    def lifted(self) -> Project:
        project = self.project
        each = tuple(
            one.replace(flicker_limit_hours=None, flicker_limit_minutes=None) for one in project.dwellings.each
        )
        settings = project.flicker.replace(limit_hours=None, limit_minutes=None)
        return project.replace(flicker=settings, dwellings=project.dwellings.replace(each=each))

    def watch(self, others: Layout, movers: Layout) -> Objections:
        return FlickerWatch(self.project, others, movers) if self.is_held and self._can_count else lambda spots_m: {}

    def allows(self, others: Layout, newcomer: Turbine, spots_m: Floats) -> Flags:
        is_allowed = np.ones(len(spots_m), bool)
        if self.is_held and len(spots_m):
            self.require_searchable(others)
            ground = shapely.multipoints([spots_m.min(axis=0) - 1, spots_m.max(axis=0) + 1]).envelope
            for group in receivers_of(self.project, (newcomer,), others, ground, 0, carry_on):
                is_allowed[is_allowed] = passes(group, spots_m[is_allowed])
        return is_allowed

    def receivers(self, kinds: Layout, layout: Layout, caution: int, checkpoint: Checkpoint) -> list[Receivers]:
        self.require_searchable(layout)
        project, own = self.project, own_turbines(layout)
        # The search never looks up a kind that only neighbours have, so it needs no table of its own.
        ours = {(each.type, project.hub_height_m(each)) for each in own}
        kinds = tuple(each if (each.type, project.hub_height_m(each)) in ours else own[0] for each in kinds)
        parts = [shape.geometry() for layer in project.site.layers_of("boundary") for shape in layer.shapes]
        ground = shapely.GeometryCollection([*parts, shapely.MultiPoint(positions_m(own))])
        neighbours = neighbours_of(layout)
        return receivers_of(project, kinds, neighbours, ground, caution, checkpoint)

    @property
    def _can_count(self) -> bool:
        return bool(self.project.dwellings.each) and has_place(self.project)

    @property
    def _has_limit(self) -> bool:
        settings = self.project.flicker
        return (settings.limit_hours, settings.limit_minutes) != (None, None) or self._own_limit_count > 0

    @property
    def _own_limit_count(self) -> int:
        return sum(
            each.flicker_limit_hours is not None or each.flicker_limit_minutes is not None
            for each in self.project.dwellings.each
        )
