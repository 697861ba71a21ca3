"""Turbines that follow the mouse, with the room that they need and what the move is worth."""

import textwrap

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QTransform

from windplanner.drawing.colours import palette, washed
from windplanner.drawing.furniture import paint_label
from windplanner.drawing.numbers import localised
from windplanner.drawing.turbine_painting import paint_cross
from windplanner.gui.map.desk import Desk
from windplanner.gui.map.estimates import cost_lines
from windplanner.gui.state.selection_edits import place_turbines
from windplanner.gui.state.workable import workable
from windplanner.jobs.appraise import CostWatch
from windplanner.limits.register import SpotCheck
from windplanner.model.layout import Layout, moved_to, positions_m
from windplanner.model.record import Floats, Point

_LABEL_LETTERS = 42
_MOST_OUTLINED = 30
_MOST_ESTIMATED = 60
"""More than these would take longer than a frame."""


class TurbineDrag:
    """Turbines of the layout, or a new one. The first is the one that is held."""

    def __init__(self, desk: Desk, movers: Layout, grabbed_m: Point) -> None:
        self._desk, self._movers, self._homes_m = desk, movers, positions_m(movers)
        self._check = SpotCheck(workable(desk.document.project)[0], movers)
        place = {turbine.id: at for at, turbine in enumerate(desk.document.project.layout)}
        self._is_new = movers[0].id not in place
        self._places = np.array([place.get(turbine.id, -1) for turbine in movers])
        self._offset_m = self._homes_m[0] - grabbed_m
        self._spots_m, self.objections = self._homes_m, dict[int, str]()
        self._cost_watch: CostWatch | None = None

    def move_to(self, mouse_m: Point) -> None:
        x_m, y_m = (mouse_m + self._offset_m).tolist()
        self._spots_m = self._homes_m - self._homes_m[0] + self._desk.snapper.spot_m((x_m, y_m), self._check.buildable)
        self.objections = self._check.objections(self._spots_m)

    def layout_m(self) -> Floats | None:
        """Where the layout's turbines would stand after a drop. A new turbine is none of them."""
        if self._is_new:
            return None
        layout_m = positions_m(self._desk.document.project.layout).copy()
        layout_m[self._places] = self._spots_m
        return layout_m

    def change_gwh(self) -> float | None:
        if len(self._movers) > _MOST_ESTIMATED or (what_if := self._desk.estimates.what_if(self._is_new)) is None:
            return None
        return (
            float(what_if.added_gwh(self._spots_m)[0])
            if self._is_new
            else what_if.gain_gwh(self._places, self._spots_m)
        )

    def worth(self) -> list[str]:
        """In words."""
        change_gwh, estimates = self.change_gwh(), self._desk.estimates
        lines = [] if change_gwh is None else [estimates.in_words(change_gwh)]
        if self._cost_watch is None and not self._is_new:
            self._cost_watch = estimates.cost_watch(self._movers)
        if (watch := estimates.newcomer_watch() if self._is_new else self._cost_watch) is not None:
            lines += cost_lines(watch.change(self._spots_m, change_gwh or 0.0), change_gwh is not None)
        return lines

    def drop(self) -> None:
        document = self._desk.document
        if place_turbines(document, moved_to(self._movers, self._spots_m)) and not self._is_new:
            document.select(frozenset(turbine.id for turbine in self._movers))

    def paint(self, painter: QPainter) -> None:
        projection, room = self._desk.canvas.projection, self._check.room
        points_px, radii_px = projection.to_px(self._spots_m).tolist(), room.clearances_m / projection.metres_per_px
        (xx, xy), (_, yy) = np.linalg.inv(room.squeeze).tolist()
        unsqueeze = QTransform(xx, -xy, -xy, yy, 0, 0)  # The screen's y runs south.
        for at, point_px in enumerate(points_px):
            colour = palette().danger if at in self.objections else palette().accent
            painter.save()
            painter.translate(*point_px)
            painter.setPen(QPen(QColor(colour), 1))
            painter.setBrush(QColor(colour))
            painter.drawEllipse(QPointF(), 4.5, 4.5)
            if at in self.objections:
                paint_cross(painter, QPointF(), 6)
            if len(points_px) <= _MOST_OUTLINED:
                outline = QPainterPath()
                outline.addEllipse(QPointF(), radii_px[at], radii_px[at])
                painter.setPen(QPen(QColor(colour), 1))
                painter.setBrush(washed(colour, 0.12))
                painter.drawPath(unsqueeze.map(outline))
            painter.restore()
        lines = self.worth()
        for at, reason in list(self.objections.items())[:1]:
            words = f"{self._movers[at].id}: {reason}" if len(points_px) > 1 else reason[0].upper() + reason[1:]
            lines += textwrap.wrap(localised(words), _LABEL_LETTERS)
        if lines:
            foot, colour = (
                QPointF(*points_px[0]) - QPointF(0, 18),
                palette().danger if self.objections else palette().ink,
            )
            paint_label(painter, self._desk.canvas.frame, foot, "\n".join(lines), colour)
