"""A site as the user gave it: layers of boundaries and no-build zones, with their setbacks."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import chain
from typing import Literal, TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from windplanner.model.errors import require, require_between
from windplanner.model.record import Floats, Point, Record, replaced_at
from windplanner.model.sizes import MAX_COORDINATE_M, MAX_CORNERS
from windplanner.model.source import Source, edited
from windplanner.model.style import Style

LayerKind = Literal["boundary", "exclusion", "reach", "reference"]
"""Turbines stand inside a boundary, outside an exclusion and within reach of a reach. A reference is only shown."""
FEWEST_CORNERS = {"area": 3, "line": 2, "point": 1}
DRAWN_LAYERS: dict[LayerKind, str] = {
    "boundary": "Boundary",
    "exclusion": "No-build zones",
    "reach": "Stay near",
    "reference": "For reference",
}
"""The name of the layer that holds drawings of each kind."""
_FIRST_REACH_M = 2000.0
Network = Literal["cables", "roads"]
Lengths = TypeVar("Lengths", float, Floats)


class Shape(Record, frozen=True, cache_hash=True, dict=True):
    name: str
    corners: tuple[Point, ...]
    holes: tuple[tuple[Point, ...], ...] = ()
    form: Literal["area", "line", "point"] = "area"

    def __post_init__(self) -> None:
        fewest = FEWEST_CORNERS[self.form]
        for ring_m in self.rings_m:
            require(len(ring_m) >= fewest, f"'{self.name}' needs at least {fewest} corners, not {len(ring_m)}")
            require(np.abs(ring_m).max() <= MAX_COORDINATE_M, f"'{self.name}' has a corner that is off the map")

    @cached_property
    def rings_m(self) -> list[Floats]:
        """The outline and the holes. They are shared, so copy one to change it."""
        return [as_array(ring) for ring in (self.corners, *self.holes)]

    def geometry(self) -> BaseGeometry:
        """The shape for shapely. An outline that crosses itself keeps all that it encloses."""
        if self.form == "point":
            return shapely.MultiPoint(self.rings_m[0])
        if self.form == "line":
            return shapely.LineString(self.rings_m[0])
        polygon = self.as_drawn()
        if polygon.is_valid:
            return polygon
        return shapely.make_valid(polygon, method="structure", keep_collapsed=False)

    def as_drawn(self) -> shapely.Polygon:
        """An area, whether or not it crosses itself."""
        return shapely.Polygon(self.rings_m[0], self.rings_m[1:])


def geometries_of(shapes: Sequence[Shape]) -> list[BaseGeometry]:
    """The `geometry` of each. Plain, valid areas are made all at once, which is many times as fast."""
    plain = [at for at, shape in enumerate(shapes) if shape.form == "area" and not shape.holes]
    if len(plain) <= 1:
        return [shape.geometry() for shape in shapes]
    corners_m = np.vstack([shapes[at].rings_m[0] for at in plain])
    ring_of_corner = np.repeat(np.arange(len(plain)), [len(shapes[at].corners) for at in plain])
    areas = np.asarray(shapely.polygons(shapely.linearrings(corners_m, indices=ring_of_corner)))
    made = {at: area for at, area, is_valid in zip(plain, areas, shapely.is_valid(areas), strict=True) if is_valid}
    return [made[at] if at in made else shape.geometry() for at, shape in enumerate(shapes)]


@lru_cache(maxsize=16)
def bounds_of(shapes: tuple[Shape, ...]) -> Floats:
    """[shape, (west, south, east, north)]"""
    if not shapes:
        return np.empty((0, 4))
    corners_m = np.vstack([shape.rings_m[0] for shape in shapes])
    firsts = np.cumsum([0, *(len(shape.corners) for shape in shapes[:-1])])
    return np.hstack([np.minimum.reduceat(corners_m, firsts), np.maximum.reduceat(corners_m, firsts)])


def as_array(corners: Iterable[Point]) -> Floats:
    """[corner, (x, y)], several times as fast as numpy or shapely read pairs."""
    return np.fromiter(chain.from_iterable(corners), float).reshape(-1, 2)


def as_corners(points_m: Floats) -> tuple[Point, ...]:
    return tuple(zip(*points_m.T.tolist(), strict=True))


class Layer(Record, frozen=True, dict=True):
    """Its setback is the sum of the three parts; for a reach, it is the greatest distance. Hidden, it still counts."""

    name: str
    kind: LayerKind
    shapes: tuple[Shape, ...] = ()
    setback_m: float = 0.0
    setback_tip_heights: float = 0.0
    setback_diameters: float = 0.0
    is_visible: bool = True
    source: Source | None = None
    colour: str | None = None
    opacity: float = 1.0
    stops_cables: bool | None = None
    stops_roads: bool | None = None

    def __post_init__(self) -> None:
        Style(self.is_visible, self.colour, self.opacity)
        require_between("a setback", self.setback_m, 0, 100_000, "m")
        require_between("a setback", self.setback_tip_heights, 0, 100, "tip heights")
        require_between("a setback", self.setback_diameters, 0, 100, "rotor diameters")

    @property
    def style(self) -> Style:
        return Style(self.is_visible, self.colour, self.opacity)

    def with_style(self, style: Style) -> "Layer":
        return self.replace(is_visible=style.is_visible, colour=style.colour, opacity=style.opacity)

    def counting_as(self, kind: LayerKind) -> "Layer":
        """A greatest distance never turns straight into a setback, nor the other way. A reference keeps either."""
        if kind == self.kind:
            return self
        has_area = any(shape.form == "area" for shape in self.shapes)
        require(has_area or kind != "boundary", f"'{self.name}' has only points and lines, so it cannot be a boundary")
        layer = self.replace(kind=kind, name=DRAWN_LAYERS[kind] if self.name == DRAWN_LAYERS[self.kind] else self.name)
        if "reach" in (kind, self.kind) and "reference" not in (kind, self.kind):
            layer = layer.replace(setback_m=0.0, setback_tip_heights=0.0, setback_diameters=0.0)
        return layer.replace(setback_m=_FIRST_REACH_M) if kind == "reach" and not layer.has_setback else layer

    @property
    def areas(self) -> tuple[Shape, ...]:
        return tuple(shape for shape in self.shapes if shape.form == "area")

    @property
    def has_setback(self) -> bool:
        return bool(self.setback_m or self.setback_tip_heights or self.setback_diameters)

    @cached_property
    def corner_count(self) -> int:
        return sum(len(ring) for shape in self.shapes for ring in (shape.corners, *shape.holes))

    @cached_property
    def geometry_key(self) -> object:
        """All of it that bears on where turbines may stand."""
        setback = (self.setback_m, self.setback_tip_heights, self.setback_diameters)
        return self.kind, setback, [(shape.corners, shape.holes, shape.form) for shape in self.shapes]

    def stops(self, network: Network) -> bool:
        """Unless the user says: the areas of no-build zones stop both, and a boundary keeps cables in."""
        if (said := self._said_to_stop(network)) is not None:
            return said
        return network == "cables" if self.kind == "boundary" else bool(self.shapes_that_stop(network))

    def shapes_that_stop(self, network: Network) -> list[Shape]:
        """Without their setback. Lines stop only if the user says so, and points never."""
        said = self._said_to_stop(network)
        forms = ("area", "line") if said else ("area",) * (said is None and self.kind == "exclusion")
        return [shape for shape in self.shapes if shape.form in forms]

    def _said_to_stop(self, network: Network) -> bool | None:
        return self.stops_cables if network == "cables" else self.stops_roads

    def whole_setback_m(self, diameter_m: Lengths, tip_height_m: Lengths) -> Lengths:
        return self.setback_m + self.setback_tip_heights * tip_height_m + self.setback_diameters * diameter_m

    def setback_text(self, written: Callable[[float, str], str] = format) -> str:
        parts = ((self.setback_m, "m"), (self.setback_tip_heights, "× tip"), (self.setback_diameters, "× rotor"))
        return " + ".join(f"{written(size, 'g')} {unit}" for size, unit in parts if size)


class Site(Record, frozen=True, cache_hash=True):
    layers: tuple[Layer, ...] = ()
    keeps_rotor_inside: bool = False

    def __post_init__(self) -> None:
        require_between("the number of corners", self.corner_count, 0, MAX_CORNERS)

    @property
    def corner_count(self) -> int:
        return sum(layer.corner_count for layer in self.layers)

    @property
    def has_boundary(self) -> bool:
        return bool(self.layers_of("boundary"))

    @property
    def follows_size(self) -> bool:
        """Whether turbines of different sizes have different ground."""
        return self.keeps_rotor_inside or any(
            each.setback_tip_heights or each.setback_diameters for each in self.layers
        )

    def layers_of(self, *kinds: LayerKind) -> list[Layer]:
        return [layer for layer in self.layers if layer.kind in kinds and layer.shapes]

    def with_shape(self, kind: LayerKind, shape: Shape) -> "Site":
        """Add to the layer that holds drawings of this kind, unless that is hidden; or start one."""
        name = DRAWN_LAYERS[kind]
        for index, layer in enumerate(self.layers):
            if (layer.kind, layer.name) == (kind, name) and layer.is_visible:
                return self.with_layer(index, layer.replace(shapes=(*layer.shapes, shape), source=edited(layer.source)))
        return self.replace(layers=(*self.layers, Layer(name, kind, (shape,), _FIRST_REACH_M * (kind == "reach"))))

    def with_shape_replaced(self, layer_index: int, shape_index: int, shape: Shape | None) -> "Site":
        """Replace a shape, or with None remove it. A layer goes with its last shape."""
        layer = self.layers[layer_index]
        shapes = replaced_at(layer.shapes, shape_index, shape)
        return self.with_layer(
            layer_index, layer.replace(shapes=shapes, source=edited(layer.source)) if shapes else None
        )

    def with_layer(self, index: int, layer: Layer | None) -> "Site":
        return self.replace(layers=replaced_at(self.layers, index, layer))
