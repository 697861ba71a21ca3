"""Layers of shapes: boundaries, no-build zones, greatest distances and references."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen
from shapely.geometry.base import BaseGeometry

from windplanner.drawing.colours import palette, washed
from windplanner.drawing.furniture import KeyEntry
from windplanner.drawing.layers.painter import StillPainter, View
from windplanner.drawing.layers.paths import Paths, paint_swatch
from windplanner.model.ground import Ground, Outline, polygons_of
from windplanner.model.project import Project
from windplanner.model.record import Floats
from windplanner.model.site import Layer, LayerKind, Shape, geometries_of
from windplanner.model.style import Style

INKS: dict[LayerKind, str] = {"boundary": "boundary", "exclusion": "zone", "reach": "reach", "reference": "muted"}
"""The palette's name for each kind's own colour."""
_LEAST_HATCHED_PX = 16
_MOST_QUICK_CORNERS = 300


def edge_colour(kind: LayerKind) -> str:
    return str(getattr(palette(), INKS[kind]))


def has_few_corners(project: Project) -> bool:
    return project.site.corner_count <= _MOST_QUICK_CORNERS and project.terrain_settings.max_slope_deg is None


class _Group(NamedTuple):
    """Layers of one style, which are painted as one. `lines` and `points_m` are shapes as they were given."""

    names: str
    style: Style
    area: Paths
    lines: Paths
    points_m: Floats

    def paint_features(self, painter: QPainter, view: View, colour: str, point_px: float = 4) -> None:
        self.lines.stroke(painter, view, colour, 1.4)
        painter.setPen(QPen(QColor(colour), point_px))
        painter.drawPoints(view.projection.polygon(self.points_m))


class _ShapePainter(StillPainter):
    kind: LayerKind
    is_quick = staticmethod(has_few_corners)

    @classmethod
    def inputs(cls, project: Project) -> object:
        layers = cls._shown(project)
        return (layers, any(each.has_setback for each in layers) and project.largest_rotor_m()) if layers else None

    @classmethod
    def _shown(cls, project: Project) -> list[Layer]:
        return [each for each in project.site.layers_of(cls.kind) if each.is_visible]

    def __init__(self, project: Project) -> None:
        by_style: dict[Style, list[Layer]] = {}
        for layer in self._shown(project):
            by_style.setdefault(layer.style, []).append(layer)
        rotor_m = project.largest_rotor_m()
        self._groups = [self._group(layers, rotor_m) for layers in by_style.values()]

    def _group(self, layers: list[Layer], rotor_m: tuple[float, float]) -> _Group:
        outlines = tuple(Outline.of(each, *rotor_m) for each in layers)
        features = [shape for each in outlines for shape in each.shapes if self._is_feature(shape, each)]
        lines = shapely.GeometryCollection(geometries_of([shape for shape in features if shape.form != "point"]))
        return _Group(
            ", ".join(each.name for each in layers),
            layers[0].style,
            Paths.of(self._area(outlines)),
            Paths.of(shapely.GeometryCollection(list(shapely.get_parts(shapely.get_parts(lines))))),
            np.array([each for shape in features if shape.form == "point" for each in shape.corners]).reshape(-1, 2),
        )

    def _area(self, outlines: Sequence[Outline]) -> BaseGeometry:
        return Ground(tuple(outlines), 0).area_of(self.kind)

    def _is_feature(self, shape: Shape, outline: Outline) -> bool:
        return shape.form != "area" or outline.setback_m > 0

    def _coloured(self) -> list[tuple[_Group, str]]:
        return [(group, group.style.colour or edge_colour(self.kind)) for group in self._groups]

    def _in_turn(self, painter: QPainter) -> Iterator[tuple[_Group, str]]:
        for group, colour in self._coloured():
            painter.setOpacity(group.style.opacity)
            yield group, colour

    def _title(self, group: _Group, of_kind: str) -> str:
        """Layers are named once they look different from others of their kind."""
        return group.names if group.style.colour or (len(self._groups) > 1 and group.style != Style()) else of_kind


class BoundaryPainter(_ShapePainter):
    kind = "boundary"

    def _area(self, outlines: Sequence[Outline]) -> BaseGeometry:
        return super()._area([each._replace(setback_m=0) for each in outlines])

    def _is_feature(self, shape: Shape, outline: Outline) -> bool:
        return shape.form != "area"

    def paint_lines(self, painter: QPainter, view: View) -> None:
        for group, colour in self._in_turn(painter):
            group.paint_features(painter, view, palette().muted)
            group.area.stroke(painter, view, colour, 1.7)

    def key(self) -> list[KeyEntry]:
        return [
            (self._title(group, "Boundary"), partial(paint_swatch, edge=colour, opacity=group.style.opacity))
            for group, colour in self._coloured()
        ]


class ZonePainter(_ShapePainter):
    kind = "exclusion"

    def paint_lines(self, painter: QPainter, view: View) -> None:
        for group, colour in self._in_turn(painter):
            group.area.fill(painter, view, washed(colour, 0.1))
            group.area.fill(painter, view, _hatch(colour, 0.3), _LEAST_HATCHED_PX)
            group.area.stroke(painter, view, colour, 1.1)
            group.paint_features(painter, view, group.style.colour or palette().muted)

    def key(self) -> list[KeyEntry]:
        key: list[KeyEntry] = []
        for group, colour in self._coloured():
            swatch = partial(paint_swatch, edge=colour, opacity=group.style.opacity)
            if group.area.paths:
                key.append((self._title(group, "No-build zone"), partial(swatch, brush=_hatch(colour, 0.6))))
            elif group.style.colour:
                key.append((group.names, partial(swatch, height_px=0)))
        if any(group.lines.paths and not group.style.colour for group in self._groups):
            key.append(("Setback's origin", partial(paint_swatch, edge=palette().muted, height_px=0)))
        return key


class ReachPainter(_ShapePainter):
    kind = "reach"

    def _area(self, outlines: Sequence[Outline]) -> BaseGeometry:
        """Each layer is a limit of its own, so their edges do not merge."""
        return shapely.GeometryCollection([part for each in outlines for part in polygons_of(each.geometry()).geoms])

    def paint_lines(self, painter: QPainter, view: View) -> None:
        for group, colour in self._in_turn(painter):
            group.area.stroke(painter, view, colour, 1.4, Qt.PenStyle.DashLine)
            group.paint_features(painter, view, colour, 7)

    def key(self) -> list[KeyEntry]:
        swatch = partial(paint_swatch, dashes=Qt.PenStyle.DashLine)
        return [
            (self._title(group, "Greatest distance"), partial(swatch, edge=colour, opacity=group.style.opacity))
            for group, colour in self._coloured()
        ]


class ReferencePainter(_ShapePainter):
    kind = "reference"

    def _area(self, outlines: Sequence[Outline]) -> BaseGeometry:
        """Parcels keep the edges between them."""
        areas = geometries_of([shape for each in outlines for shape in each.shapes if shape.form == "area"])
        return shapely.GeometryCollection(list(shapely.get_parts(areas)) if areas else [])

    def _is_feature(self, shape: Shape, outline: Outline) -> bool:
        return shape.form != "area"

    def paint_lines(self, painter: QPainter, view: View) -> None:
        for group, colour in self._in_turn(painter):
            group.area.fill(painter, view, washed(colour, 0.08))
            group.area.stroke(painter, view, colour, 1)
            group.paint_features(painter, view, colour, 5)

    def key(self) -> list[KeyEntry]:
        key: list[KeyEntry] = []
        for group, colour in self._coloured():
            swatch = partial(paint_swatch, edge=colour, brush=QBrush(washed(colour, 0.08)), opacity=group.style.opacity)
            key.append((group.names, partial(swatch, height_px=9 if group.area.paths else 0)))
        return key


def _hatch(colour: str, opacity: float) -> QBrush:
    return QBrush(washed(colour, opacity), Qt.BrushStyle.BDiagPattern)
