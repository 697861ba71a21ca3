"""Selects and drags turbines, named points, shapes and their corners."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QMenu

from windplanner.drawing.colours import palette, washed
from windplanner.drawing.layers.neighbours import NEIGHBOURS, shown_turbines
from windplanner.drawing.turbine_painting import paint_ring
from windplanner.gui.map.desk import Desk
from windplanner.gui.map.picking import Handle, handle_at, point_at, ring_at, shape_at
from windplanner.gui.map.point_drag import RING_PX, PointDrag
from windplanner.gui.map.shape_drag import ShapeDrag, paint_handles
from windplanner.gui.map.tool import GRAB_PX, Tool
from windplanner.gui.map.turbine_drag import TurbineDrag
from windplanner.gui.state import selection_edits as edits
from windplanner.gui.state.document import NOTHING, SelectedShape, Selection
from windplanner.gui.state.points import SelectedPoint
from windplanner.model.layout import own_turbines, positions_m
from windplanner.model.record import Floats

_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class SelectTool(Tool):
    def __init__(self, desk: Desk) -> None:
        self.desk, self.document, self.canvas = desk, desk.document, desk.canvas
        self.reset()

    def reset(self) -> None:
        self.held: TurbineDrag | ShapeDrag | PointDrag | None = None
        self._box: QRectF | None = None
        self.hovered, self.hovered_point, self._is_dragging = None, None, False

    def hover(self, pixel: QPointF | None) -> None:
        self.hovered = None if pixel is None else self._turbine_at(pixel)
        self.hovered_point = point_at(self.desk, pixel) if pixel is not None and self.hovered is None else None
        if self.hovered is not None:
            self.desk.estimates.what_if(with_newcomer=False)
        can_grab = self.hovered is not None or self.hovered_point or (pixel is not None and handle_at(self.desk, pixel))
        self.cursor = Qt.CursorShape.SizeAllCursor if can_grab else Qt.CursorShape.ArrowCursor

    def press(self, pixel: QPointF) -> bool:
        grabbed_m, selection, at = self.canvas.projection.to_m(pixel), self.document.selection, self._turbine_at(pixel)
        self.reset()
        if self.canvas.modifiers & _ADDING:
            self._box = QRectF(pixel, pixel)
        elif handle := handle_at(self.desk, pixel, edges_too=at is None):
            self.held = ShapeDrag(self.desk, handle, grabbed_m)
        elif at is not None and self.desk.can_check_spots():
            turbine, selected = self.document.project.layout[at], self.document.selected_turbines
            others = (each for each in selected if each is not turbine) if turbine in selected else ()
            self.held = TurbineDrag(self.desk, (turbine, *others), grabbed_m)
        elif at is None and (point := point_at(self.desk, pixel)):
            self.held = PointDrag(self.desk, point, grabbed_m)
        elif isinstance(selection, SelectedShape) and shape_at(self.desk, pixel) == selection._replace(corner=None):
            self.held = ShapeDrag(self.desk, Handle(selection._replace(corner=None)), grabbed_m)
        return self.held is not None or self._box is not None

    def click(self, pixel: QPointF) -> None:
        self.reset()
        found = self._selection_at(pixel)
        if not self.canvas.modifiers & _ADDING:
            self.document.select(found)
        elif isinstance(found, frozenset):
            self.document.select(found ^ self._selected_ids())

    def drag(self, pixel: QPointF) -> None:
        self._is_dragging = True
        if self._box is not None:
            self._box.setBottomRight(pixel)
        elif self.held is not None:
            self.held.move_to(self.canvas.projection.to_m(pixel))

    def drop(self, pixel: QPointF) -> None:
        self.drag(pixel)
        held, box, layout = self.held, self._box, shown_turbines(self.document.project)
        self.reset()
        if held is not None:
            held.drop()
        elif box is not None:
            points_px = self.canvas.projection.to_px(positions_m(layout)).tolist()
            inside = {each.id for each, at in zip(layout, points_px, strict=True) if box.normalized().contains(*at)}
            self.document.select(self._selected_ids() | inside)

    def right_click(self, pixel: QPointF) -> None:
        document, found = self.document, self._selection_at(pixel)
        if not (isinstance(found, frozenset) and found and found <= self._selected_ids()):
            document.select(found)
        if not document.selection:
            return
        menu = QMenu(self.canvas)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if own_turbines(document.selected_turbines):
            title = "Unlock" if edits.are_selected_locked(document) else "Lock in place"
            menu.addAction(title, partial(edits.toggle_lock, document))
        noun = ""
        if isinstance(found, SelectedShape):
            is_point = edits.shape_of(document, found).form == "point"
            noun = " this shape" if not found.corner else " this point" if is_point else " this corner"
        menu.addAction(f"Delete{noun}", partial(edits.delete_selected, document))
        if isinstance(found, SelectedShape) and (ring := ring_at(self.desk, found, pixel)):
            menu.addAction("Fill this hole", partial(edits.fill_hole, document, found, ring))
        menu.popup(self.canvas.viewport().mapToGlobal(pixel.toPoint()))

    def key(self, key: Qt.Key) -> None:
        if key == Qt.Key.Key_Backspace:
            edits.delete_selected(self.document)
        elif key == Qt.Key.Key_Escape:
            self.reset()
            self.document.select(NOTHING)

    def dragged_m(self) -> Floats | None:
        return self.held.layout_m() if isinstance(self.held, TurbineDrag) and self._is_dragging else None

    def paint(self, painter: QPainter) -> None:
        selection = self.document.selection
        if self.held is not None and self._is_dragging:
            self.held.paint(painter)
        elif self._box is not None and self._is_dragging:
            painter.setPen(QPen(QColor(palette().accent), 1))
            painter.setBrush(washed(palette().accent, 0.12))
            painter.drawRect(self._box.normalized())
        elif isinstance(selection, SelectedShape):
            shape = edits.shape_of(self.document, selection)
            paint_handles(painter, self.canvas, shape.rings_m, shape.form, selection.corner)
        elif isinstance(selection, SelectedPoint):
            member = selection.member(self.document.project)
            paint_ring(painter, self.canvas.projection.point((member.x_m, member.y_m)), RING_PX, palette().accent)

    def _selected_ids(self) -> frozenset[str]:
        return self.document.selection if isinstance(self.document.selection, frozenset) else NOTHING

    def _turbine_at(self, pixel: QPointF) -> int | None:
        project = self.document.project
        at = self.canvas.projection.nearest(positions_m(project.layout), pixel, GRAB_PX)
        is_neighbour = at is not None and project.layout[at].role == "neighbour"
        return None if is_neighbour and not project.style_of(NEIGHBOURS).is_visible else at

    def _selection_at(self, pixel: QPointF) -> Selection:
        if handle := handle_at(self.desk, pixel, edges_too=False):
            return handle.selected
        if (at := self._turbine_at(pixel)) is not None:
            return frozenset([self.document.project.layout[at].id])
        return point_at(self.desk, pixel) or shape_at(self.desk, pixel) or NOTHING
