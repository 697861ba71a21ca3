"""The ground that a site leaves for a turbine of a given size, worked out with shapely."""

import math
import threading
from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import NamedTuple, cast

import shapely
from shapely.geometry.base import BaseGeometry

from windplanner.model.site import Layer, LayerKind, Shape, Site, geometries_of

_MOST_JOINED_PLAINLY = 100
_SEGMENTS_PER_QUARTER_CIRCLE = 16
_CHORD_MARGIN = 1 / math.cos(math.pi / 2 / _SEGMENTS_PER_QUARTER_CIRCLE * 0.75)
"""Shapely's arcs are chords, and it merges short ones; this keeps them outside the true circle."""


class Outline(NamedTuple):
    """All of a layer that bears on its geometry."""

    kind: LayerKind
    shapes: tuple[Shape, ...]
    setback_m: float

    @staticmethod
    def of(layer: Layer, diameter_m: float = 0, tip_height_m: float = 0) -> "Outline":
        return Outline(layer.kind, layer.shapes, layer.whole_setback_m(diameter_m, tip_height_m))

    def geometry(self) -> BaseGeometry:
        """A boundary shrunk by its setback, or a zone grown by it."""
        return shapely.from_wkb(_outline_wkb(self))


class Ground(NamedTuple):
    """Each geometry is the caller's own: shapely's prepared geometries are not safe to share by threads."""

    outlines: tuple[Outline, ...]
    rotor_radius_m: float
    """How far inside the boundaries a hub must stand."""

    @staticmethod
    def of(site: Site, diameter_m: float, tip_height_m: float) -> "Ground":
        outlines = tuple(Outline.of(layer, diameter_m, tip_height_m) for layer in site.layers)
        return Ground(outlines, diameter_m / 2 * site.keeps_rotor_inside)

    def area_of(self, kind: LayerKind) -> BaseGeometry:
        outlines = tuple(each for each in self.outlines if each.kind == kind)
        return shapely.from_wkb(_area_wkb(outlines, self.rotor_radius_m * (kind == "boundary")))

    def buildable(self) -> BaseGeometry:
        return shapely.from_wkb(_buildable_wkb(self))


def polygons_of(geometry: BaseGeometry) -> shapely.MultiPolygon:
    """Points and lines cover no ground."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    areas = parts[shapely.area(parts) > 0]
    return cast(shapely.MultiPolygon, shapely.multipolygons(areas)) if len(areas) else shapely.MultiPolygon()


def _shared(size: int) -> Callable[[Callable[..., bytes]], Callable[..., bytes]]:
    """A cache in which threads that want the same wait for the first, and do not all work it out."""

    def decorate(function: Callable[..., bytes]) -> Callable[..., bytes]:
        cached, lock_for = lru_cache(size)(function), lru_cache(size)(lambda *_: threading.Lock())

        def shared(*arguments: Hashable) -> bytes:
            with lock_for(*arguments):
                return cached(*arguments)

        return shared

    return decorate


@_shared(4)
def _buildable_wkb(ground: Ground) -> bytes:
    # In a list, since shapely holds the GIL for a lone geometry, and the window would stall.
    return polygons_of(shapely.difference([ground.area_of("boundary")], ground.area_of("exclusion"))[0]).wkb


@_shared(8)
def _area_wkb(outlines: tuple[Outline, ...], inset_m: float) -> bytes:
    parts = [part for each in outlines for part in shapely.get_parts(each.geometry())]
    return polygons_of(_shrunk(_union(parts), inset_m)).wkb


@_shared(32)
def _outline_wkb(outline: Outline) -> bytes:
    geometries = geometries_of(outline.shapes)
    if outline.kind == "boundary" or outline.setback_m == 0:
        return _shrunk(_union(geometries), outline.setback_m).wkb
    grown = shapely.buffer(geometries, outline.setback_m * _CHORD_MARGIN, quad_segs=_SEGMENTS_PER_QUARTER_CIRCLE)
    return _union(list(grown)).wkb


def _union(geometries: list[BaseGeometry]) -> BaseGeometry:
    """Many zones mostly lie apart, and are then joined up to a hundred times as fast."""
    if len(geometries) > _MOST_JOINED_PLAINLY and shapely.geos_version >= (3, 12):
        return shapely.disjoint_subset_union_all(geometries)
    return shapely.union_all(geometries)


def _shrunk(area: BaseGeometry, inset_m: float) -> BaseGeometry:
    return area.buffer(-inset_m * _CHORD_MARGIN, quad_segs=_SEGMENTS_PER_QUARTER_CIRCLE) if inset_m else area
