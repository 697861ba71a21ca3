"""Ground that is steeper than the user allows is a no-build zone."""

from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from windplanner.flow.slopes import slopes_deg, steep_ground
from windplanner.limits.limit import Limit, Objections, Violation
from windplanner.model.ground import Ground, polygons_of
from windplanner.model.layout import Layout, own_turbines, positions_m
from windplanner.model.points import TOLERANCE_M, covered
from windplanner.model.record import Floats
from windplanner.model.terrain import Terrain


class SlopeLimit(Limit):
    fields = ("terrain", "terrain_settings")
    no_ground = "all the buildable ground is steeper than the greatest slope that was set; raise it"

    @property
    def is_on(self) -> bool:
        return self.project.terrain is not None and self.project.terrain_settings.max_slope_deg is not None

    @property
    def _setting(self) -> tuple[Terrain, float]:
        terrain, max_slope_deg = self.project.terrain, self.project.terrain_settings.max_slope_deg
        assert terrain is not None and max_slope_deg is not None
        return terrain, max_slope_deg

    def inputs(self) -> object:
        terrain, max_slope_deg = self._setting
        return terrain.geometry_key, max_slope_deg

    def facts(self) -> list[tuple[str, str]]:
        terrain, max_slope_deg = self._setting
        return [("Greatest slope", f"{max_slope_deg:g}°, on cells of {terrain.cell_m:.4g} m")]

    def violations(self, layout: Layout) -> list[Violation]:
        (terrain, max_slope_deg), own = self._setting, own_turbines(layout)
        steep, spots_m, found = steep_ground(terrain, max_slope_deg), positions_m(own), []
        edge = steep.boundary if len(suspects := np.flatnonzero(covered(steep, spots_m))) else steep
        for at in suspects:
            if (inside_m := edge.distance(shapely.Point(spots_m[at]))) > TOLERANCE_M:
                message = f"{own[at].id} stands {self._too_steep(spots_m[at])}"
                found.append(Violation("slope", (own[at].id,), inside_m, message))
        return found

    def watch(self, others: Layout, movers: Layout) -> Objections:
        steep, is_own = steep_ground(*self._setting), np.array([each.role != "neighbour" for each in movers])
        return lambda spots_m: {
            at: self._too_steep(spots_m[at]) for at in np.flatnonzero(is_own & covered(steep, spots_m)).tolist()
        }

    def _too_steep(self, spot_m: Floats) -> str:
        terrain, max_slope_deg = self._setting
        return f"on a slope of {float(slopes_deg(terrain, spot_m)):.1f}°, and the limit is {max_slope_deg:g}°"

    def area(self, layout: Layout) -> BaseGeometry:
        return shapely.from_wkb(_gentle_wkb(self.project.ground(layout), *self._setting))


@lru_cache(maxsize=2)
def _gentle_wkb(ground: Ground, terrain: Terrain, max_slope_deg: float) -> bytes:
    """Only round the site, since steep ground has very many corners."""
    if (site := ground.buildable()).is_empty:
        return site.wkb
    around = site.envelope.buffer(terrain.cell_m, join_style="mitre")
    return polygons_of(around.difference(steep_ground(terrain, max_slope_deg))).wkb
