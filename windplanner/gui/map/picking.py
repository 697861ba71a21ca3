"""What lies under the mouse: a named point, a shape, or a corner."""

from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtCore import QPointF

from windplanner.drawing.layers.access import ACCESS
from windplanner.gui.map.desk import Desk
from windplanner.gui.map.tool import GRAB_PX
from windplanner.gui.state import selection_edits as edits
from windplanner.gui.state.document import ACCESS_LAYER, SelectedShape
from windplanner.gui.state.points import POINT_SETS, SelectedPoint
from windplanner.model.record import Point
from windplanner.model.site import Shape, bounds_of


class Handle(NamedTuple):
    """What a drag takes hold of. A corner that `is_new` is not yet in the shape."""

    selected: SelectedShape
    is_new: bool = False


def point_at(desk: Desk, pixel: QPointF) -> SelectedPoint | None:
    project = desk.document.project
    for among in POINT_SETS:
        if (at := desk.canvas.projection.nearest(among.shown_m(project), pixel, GRAB_PX)) is not None:
            return SelectedPoint(among, among.of(project)[at].id)
    return None


def shape_at(desk: Desk, pixel: QPointF) -> SelectedShape | None:
    """The smallest, so that a zone can be picked inside a boundary. Other areas are picked by their edge."""
    point_m, reach_m = desk.canvas.projection.to_m(pixel), _edge_reach_m(desk)
    project, hits = desk.document.project, []
    layers = {at: (each.shapes, each.kind) for at, each in enumerate(project.site.layers) if each.is_visible}
    if project.access.shapes and project.style_of(ACCESS).is_visible:
        layers[ACCESS_LAYER] = (project.access.shapes, "reference")
    for layer_index, (shapes, kind) in layers.items():
        low_m, high_m = np.hsplit(bounds_of(shapes), 2)
        is_near = np.all((low_m - reach_m <= point_m) & (high_m + reach_m >= point_m), axis=1)
        for index in np.flatnonzero(is_near).tolist():
            shape = shapes[index]
            area = shape.as_drawn() if shape.form == "area" else shapely.Polygon()
            if shape.form == "point":
                is_hit = desk.canvas.projection.nearest(shape.rings_m[0], pixel, GRAB_PX) is not None
            else:
                is_hit = kind == "exclusion" and bool(shapely.contains_xy(area, *point_m))
            if is_hit or _edge_at(shape, point_m, reach_m):
                only_corner = (0, 0) if len(shape.corners) == 1 else None
                hits.append((area.area, SelectedShape(layer_index, index, only_corner)))
    return min(hits)[1] if hits else None


def handle_at(desk: Desk, pixel: QPointF, edges_too: bool = True) -> Handle | None:
    """A corner of the selected shape, or a new one on its edge."""
    selection, projection = desk.document.selection, desk.canvas.projection
    if not isinstance(selection, SelectedShape):
        return None
    shape = edits.shape_of(desk.document, selection)
    for ring, ring_m in enumerate(shape.rings_m):
        if (index := projection.nearest(ring_m, pixel, GRAB_PX)) is not None:
            return Handle(selection._replace(corner=(ring, index)))
    corner = _edge_at(shape, projection.to_m(pixel), _edge_reach_m(desk)) if edges_too else None
    return corner and Handle(selection._replace(corner=corner), is_new=True)


def ring_at(desk: Desk, selected: SelectedShape, pixel: QPointF) -> int:
    """0 for the outline, and more at a hole's corner or edge."""
    shape, point_m = edits.shape_of(desk.document, selected), desk.canvas.projection.to_m(pixel)
    return (selected.corner or _edge_at(shape, point_m, _edge_reach_m(desk)) or (0, 0))[0]


def _edge_reach_m(desk: Desk) -> float:
    return GRAB_PX * desk.canvas.projection.metres_per_px * 2 / 3


def _edge_at(shape: Shape, point_m: Point, reach_m: float) -> tuple[int, int] | None:
    """The ring, and the place in it that a new corner would take."""
    for ring, ring_m in enumerate(shape.rings_m if shape.form != "point" else []):
        ends_m = ring_m.view(complex).ravel() - complex(*point_m)
        ends_m = np.append(ends_m, ends_m[: shape.form == "area"])
        starts_m, ways_m = ends_m[:-1], np.diff(ends_m)
        shares = np.divide(-starts_m, ways_m, out=np.zeros_like(ways_m), where=ways_m != 0).real.clip(0, 1)
        if (distances_m := np.abs(starts_m + shares * ways_m)).min() <= reach_m:
            return ring, int(distances_m.argmin()) + 1
    return None
