"""Turbines stand within a greatest distance of each layer of this kind, such as a grid connection or a road."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from windplanner.limits.limit import Limit, Objections, Violation
from windplanner.model.distances import Ruler
from windplanner.model.layout import Layout, own_turbines, positions_m
from windplanner.model.points import TOLERANCE_M, told_apart
from windplanner.model.record import Floats
from windplanner.model.site import Layer, geometries_of

_SEGMENTS_PER_QUARTER_CIRCLE = 64
"""Shapely's arcs are chords, which lie inside the true circle: these by less than a ten-thousandth of its radius."""


class _Tether(NamedTuple):
    """With a greatest distance for each of some turbines."""

    layer: Layer
    greatest_m: Floats

    def too_far(self, ruler: Ruler, points_m: Floats) -> Iterator[tuple[int, float, str]]:
        """The place of each point that is, by how much, and the same in words."""
        distances_m = ruler.outside_m(points_m)
        for at in np.flatnonzero(distances_m > self.greatest_m + TOLERANCE_M).tolist():
            distance, greatest = told_apart(distances_m[at], self.greatest_m[at])
            words = f"{distance} from {self.layer.name}, needs {greatest} or less"
            yield at, float(distances_m[at] - self.greatest_m[at]), words

    def in_words(self) -> str:
        ends = dict.fromkeys(f"{each_m:,.10g}" for each_m in (self.greatest_m.min(), self.greatest_m.max()))
        return f"{' to '.join(ends)} m from {self.layer.name}"

    def area(self) -> BaseGeometry:
        shapes = geometries_of(self.layer.shapes)
        return shapely.union_all(shapely.buffer(shapes, self.greatest_m.min(), quad_segs=_SEGMENTS_PER_QUARTER_CIRCLE))


class ReachLimit(Limit):
    fields = ("site",)
    no_ground = "no buildable ground lies within the greatest distance that was set; lengthen it"

    @property
    def is_on(self) -> bool:
        return bool(self.project.site.layers_of("reach"))

    def inputs(self) -> object:
        return [layer.geometry_key for layer in self.project.site.layers_of("reach")]

    def facts(self) -> list[tuple[str, str]]:
        tethers = self._tethers(own_turbines(self.project.layout))
        return [("Greatest distance", "; ".join(each.in_words() for each in tethers))]

    def violations(self, layout: Layout) -> list[Violation]:
        own = own_turbines(layout)
        return [
            Violation("reach", (own[at].id,), excess_m, f"{own[at].id} stands {words}")
            for tether in self._tethers(own)
            for at, excess_m, words in tether.too_far(Ruler(tether.layer.shapes), positions_m(own))
        ]

    def watch(self, others: Layout, movers: Layout) -> Objections:
        tethers = [(each, Ruler(each.layer.shapes)) for each in self._tethers(movers)]
        return lambda spots_m: {
            at: words
            for tether, ruler in tethers
            for at, _, words in tether.too_far(ruler, spots_m)
            if movers[at].role != "neighbour"
        }

    def area(self, layout: Layout) -> BaseGeometry:
        return shapely.intersection_all([each.area() for each in self._tethers(own_turbines(layout))])

    def _tethers(self, turbines: Layout) -> list[_Tether]:
        """Without turbines, for a new one."""
        project = self.project
        sizes_m = project.rotor_sizes_m(turbines) if turbines else np.array([project.largest_rotor_m(())]).T
        return [_Tether(each, each.whole_setback_m(*sizes_m)) for each in project.site.layers_of("reach")]
