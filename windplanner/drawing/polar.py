"""Polar plots: the wind rose, and the wake loss by direction."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from windplanner.drawing.colours import palette, washed
from windplanner.drawing.numbers import shown
from windplanner.drawing.scales import ramp_colour, round_up
from windplanner.energy.assessment import DirectionLosses
from windplanner.model.wind import Wind

_SPEED_RAMP = ("#cfe8f0", "#56aac6", "#1a7c9c", "#1d4a6e")
_MARGIN_PX = 20


class Polar(NamedTuple):
    """Rings at every `ring_percent`, up to `outer_percent`."""

    centre: QPointF
    radius_px: float
    ring_percent: float
    outer_percent: float

    @staticmethod
    def fitting(frame: QRectF, greatest_percent: float, rings: int = 5) -> "Polar":
        ring_percent = round_up(1.05 * max(greatest_percent, 0.5) / rings)
        outer_percent = ring_percent * math.ceil(1.05 * max(greatest_percent, 0.5) / ring_percent)
        return Polar(frame.center(), min(frame.width(), frame.height()) / 2 - _MARGIN_PX, ring_percent, outer_percent)

    def length_px(self, percent: float) -> float:
        return self.radius_px * percent / self.outer_percent

    def point(self, direction_deg: float, percent: float) -> QPointF:
        angle_rad = math.radians(direction_deg)
        return self.centre + QPointF(math.sin(angle_rad), -math.cos(angle_rad)) * self.length_px(percent)

    def rings_percent(self) -> list[float]:
        return [self.ring_percent * ring for ring in range(1, round(self.outer_percent / self.ring_percent) + 1)]

    def paint_rings(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(palette().line), 1))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for percent in self.rings_percent():
            painter.drawEllipse(self.centre, self.length_px(percent), self.length_px(percent))
        for direction_deg in range(0, 360, 45):
            painter.drawLine(self.centre, self.point(direction_deg, self.outer_percent))

    def paint_labels(self, painter: QPainter, along_deg: float) -> None:
        def write(text: str, at: QPointF) -> None:
            painter.drawText(QRectF(at.x() - 30, at.y() - 10, 60, 20), Qt.AlignmentFlag.AlignCenter, text)

        painter.setPen(QColor(palette().muted))
        for percent in self.rings_percent():
            write(shown(percent, "g") + "%", self.point(along_deg, percent))
        painter.setPen(QColor(palette().ink))
        for quarter, letter in enumerate("NESW"):
            write(letter, self.point(90 * quarter, self.outer_percent * (1 + 11 / self.radius_px)))


def rose_polar(frame: QRectF, wind: Wind) -> Polar:
    return Polar.fitting(frame, 100 * float(wind.shares.max()))


def paint_rose(painter: QPainter, polar: Polar, wind: Wind, marked_sector: int | None = None) -> None:
    """A petal's length is its share of the wind, and its shade is its mean speed."""
    polar.paint_rings(painter)
    fastest_ms = max(max(sector.mean_speed_ms for sector in wind.sectors), 1.0)
    width_deg, has_gaps = wind.sector_width_deg, len(wind.sectors) <= 72
    for index, (direction_deg, share) in enumerate(zip(wind.directions_deg, wind.shares, strict=True)):
        radius_px = polar.length_px(100 * share)
        box = QRectF(polar.centre - QPointF(radius_px, radius_px), QSizeF(2 * radius_px, 2 * radius_px))
        colour = ramp_colour(_SPEED_RAMP, wind.sectors[index].mean_speed_ms / fastest_ms * 1.2 - 0.4)
        colour = QColor(palette().thrust) if index == marked_sector else colour
        painter.setBrush(colour)
        painter.setPen(QPen(QColor(palette().paper) if has_gaps else colour, 1))
        painter.drawPie(box, round(16 * (90 - direction_deg - width_deg / 2)), round(16 * width_deg))
    polar.paint_labels(painter, min((45, 135, 225, 315), key=lambda direction: wind.shares[wind.sector_at(direction)]))


def paint_direction_losses(painter: QPainter, frame: QRectF, losses: DirectionLosses) -> None:
    polar = Polar.fitting(frame, float(losses.percent.max()), rings=4 if frame.height() > 200 else 3)
    polar.paint_rings(painter)
    half_deg = 180 / len(losses.degrees)
    arc_deg = np.linspace(-half_deg, half_deg, math.ceil(half_deg) + 1) if half_deg > 1 else [0.0]
    outline = [
        polar.point(direction_deg + offset_deg, max(percent, 0))
        for direction_deg, percent in zip(*losses, strict=True)
        for offset_deg in arc_deg
    ]
    painter.setPen(QPen(QColor(palette().thrust), 1))
    painter.setBrush(washed(palette().thrust, 0.3))
    painter.drawPolygon(QPolygonF(outline))
    polar.paint_labels(
        painter, min((45, 135, 225, 315), key=lambda at: losses.percent[abs(losses.degrees - at) < 20].max(initial=0))
    )
