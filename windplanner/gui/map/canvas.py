"""The map's surface: axes in metres, pan and zoom. What is on it, and what the mouse does, come from outside."""

from collections.abc import Callable, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QGraphicsItem

from windplanner.drawing.colours import palette
from windplanner.drawing.numbers import shown
from windplanner.drawing.projection import Projection
from windplanner.gui.map.legend_room import fitted
from windplanner.gui.map.tool import Tool
from windplanner.gui.widgets.chart_view import small_font
from windplanner.model.record import Bounds, Floats, Point

_LEAST_METRES_PER_PX, _MOST_METRES_PER_PX = 0.05, 2000.0
_CLICK_PX = 4
_Button = Qt.MouseButton


class _MetreAxis(pg.AxisItem):
    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [shown(value, "z,.0f") for value in values]


class Canvas(pg.PlotWidget):
    """A drag that the tool does not claim pans the map, as any drag with the middle or right button does."""

    pointed_at = Signal(object)
    view_changed = Signal()
    pressed = Signal()
    used = Signal()
    """The tool has had a click, a drop or a key."""

    def __init__(self, paint: Callable[[QPainter], None]) -> None:
        super().__init__(enableMenu=False, axisItems={side: _MetreAxis(side) for side in ("left", "bottom")})
        self.hideButtons()
        self._style_axes()
        self.getAxis("left").setWidth(self.fontMetrics().horizontalAdvance("5,555,555") + 8)
        self.getPlotItem().layout.setContentsMargins(0, 0, 0, 2)
        self.setMinimumSize(280, 80)
        self.setAcceptDrops(False)  # So that a dropped file reaches the window.
        self._view = self.getViewBox()
        self._view.setAspectLocked(True)
        self._view.disableAutoRange()
        self._view.sigTransformChanged.connect(self._space_ticks)
        self._paint = paint
        self.tool, self.modifiers = Tool(), Qt.KeyboardModifier.NoModifier
        self._pressed_at: QPointF | None = None
        self._last_at = QPointF()
        self._is_claimed = self._is_drag = False
        self._fitted_m: Bounds | None = None
        self.legends_size = QSizeF(0, 0)
        """A fitted view leaves this much free in its lower right corner."""
        self._view.sigResized.connect(self.refit)

    @property
    def frame(self) -> QRectF:
        return QRectF(self._view.mapRectToScene(self._view.rect()))

    @property
    def projection(self) -> Projection:
        frame, ((west_m, east_m), (_, north_m)) = self.frame, self._view.viewRange()
        scale = (east_m - west_m) / max(frame.width(), 1)
        return Projection(west_m - frame.left() * scale, north_m + frame.top() * scale, scale)

    @property
    def is_fitted(self) -> bool:
        return self._fitted_m is not None

    def fit(self, bounds_m: Bounds) -> None:
        """West, south, east and north stay in view through resizes, until the user pans or zooms."""
        self._fitted_m = bounds_m
        self.refit()

    def refit(self) -> None:
        if self._fitted_m is not None and not (frame := self.frame).isEmpty():
            west_m, south_m, east_m, north_m = fitted(self._fitted_m, frame, self.legends_size).bounds_m(frame)
            self._view.setRange(xRange=(west_m, east_m), yRange=(south_m, north_m), padding=0)

    def follow(self, moved: Callable[[Floats], Floats]) -> None:
        """Keeps the same ground in view, when its coordinates change."""
        middle_m = np.array([self.projection.to_m(self.frame.center())])
        east_m, north_m = (moved(middle_m) - middle_m)[0].tolist()
        self._fitted_m = None
        self._view.translateBy(x=east_m, y=north_m)

    def zoom(self, factor: float, about_m: Point | None = None) -> None:
        scale = self.projection.metres_per_px
        shrink = min(max(scale / factor, _LEAST_METRES_PER_PX), _MOST_METRES_PER_PX) / scale
        self._fitted_m = None
        self._view.scaleBy((shrink, shrink), about_m and QPointF(*about_m))

    def redraw(self) -> None:
        if self.viewport().cursor().shape() != self.tool.cursor:
            self.viewport().setCursor(self.tool.cursor)
        self.viewport().update(self.frame.toAlignedRect())

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.frame.toAlignedRect().contains(event.rect()):  # Passing by the axes saves a third of a frame.
            with QPainter(self.viewport()) as painter:
                self.drawForeground(painter, self.frame)
        else:
            super().paintEvent(event)

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        painter.save()
        painter.setClipRect(self.frame.toAlignedRect())
        painter.setFont(self.font())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint(painter)
        painter.restore()

    def _style_axes(self) -> None:
        self.setBackground(palette().paper)
        for axis in map(self.getAxis, ("left", "bottom")):
            axis.setPen(palette().line)
            axis.setTextPen(palette().muted)
            axis.setStyle(tickFont=small_font(self), tickLength=3, maxTickLevel=0)
            axis.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange and "_view" in vars(self):
            self._style_axes()

    def _space_ticks(self) -> None:
        for side in ("left", "bottom"):
            self.getAxis(side).setTickSpacing(levels=[(self.projection.grid_m, 0)])
        self.view_changed.emit()
        self.viewport().update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.0015 ** event.angleDelta().y(), self.projection.to_m(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None and self.frame.contains(event.position()):
            self.setFocus()
            self.pressed.emit()
            self._pressed_at = self._last_at = event.position()
            self._is_drag, self.modifiers = False, event.modifiers()
            self._is_claimed = event.button() == _Button.LeftButton and self.tool.press(event.position())
            self.redraw()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel = event.position()
        if self._pressed_at is None:
            self.tool.hover(pixel if self.frame.contains(pixel) else None)
        elif self._is_drag or (pixel - self._pressed_at).manhattanLength() > _CLICK_PX:
            self._is_drag = True
            if self._is_claimed:
                self.tool.drag(pixel)
            else:
                shift_m = (pixel - self._last_at) * self.projection.metres_per_px
                self._fitted_m = None
                self._view.translateBy(x=-shift_m.x(), y=shift_m.y())
            self._last_at = pixel
        self.pointed_at.emit(self.projection.to_m(pixel))
        self.redraw()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None or event.buttons() != _Button.NoButton:
            return
        pressed_at, self._pressed_at = self._pressed_at, None
        if self._is_drag and self._is_claimed:
            self.tool.drop(event.position())
        elif not self._is_drag and event.button() == _Button.LeftButton:
            self.tool.click(pressed_at)
        elif not self._is_drag and event.button() == _Button.RightButton:
            self.tool.right_click(pressed_at)
        self.used.emit()
        self.redraw()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not (event.button() == _Button.LeftButton and self.tool.double_click()):
            self.mousePressEvent(event)
        self.redraw()

    def leaveEvent(self, event: QEvent) -> None:
        self.tool.hover(None)
        self.redraw()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.tool.key(Qt.Key(event.key()))
        self.used.emit()
        self.redraw()
