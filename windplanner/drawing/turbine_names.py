"""Writes each turbine's name where it covers no other name or turbine."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from windplanner.drawing.colours import palette, washed
from windplanner.model.record import Floats

_MOST_NAMES = 600
_LEAST_SHARE_NAMED = 0.75
_LONGEST_NAME_PX = 110


def paint_names(
    painter: QPainter,
    frame: QRectF,
    names: Sequence[str],
    points_px: Floats,
    radius_px: float,
    taken: Sequence[QRectF] = (),
) -> bool:
    """Too many names, or too few with room, would be clutter, so then there are none. Returns whether there are any."""
    is_seen = (points_px > (frame.left(), frame.top())) & (points_px < (frame.right(), frame.bottom()))
    seen = np.flatnonzero(is_seen.all(axis=1))
    if len(seen) > _MOST_NAMES:
        return False
    metrics, texts = painter.fontMetrics(), [names[at] for at in seen.tolist()]
    widths_px = np.array([metrics.horizontalAdvance(text) for text in texts], dtype=float)
    for at in np.flatnonzero(widths_px >= _LONGEST_NAME_PX).tolist():
        texts[at] = metrics.elidedText(texts[at], Qt.TextElideMode.ElideRight, _LONGEST_NAME_PX)
        widths_px[at] = metrics.horizontalAdvance(texts[at])
    places = place_names(frame, points_px[seen], radius_px, widths_px, metrics.ascent() * 0.9, taken)
    if len(places) < _LEAST_SHARE_NAMED * len(seen):
        return False
    painter.setPen(QColor(palette().ink))
    backing = washed(palette().paper, 0.7)
    for at, place in places.items():
        painter.fillRect(place.adjusted(-1, 0, 1, 1), backing)
        painter.drawText(place.bottomLeft() - QPointF(0, 1), texts[at])
    return True


def squares_around(points_px: Floats, radius_px: float = 7) -> list[QRectF]:
    return [QRectF(x_px, y_px, 2 * radius_px, 2 * radius_px) for x_px, y_px in (points_px - radius_px).tolist()]


def place_names(
    frame: QRectF,
    points_px: Floats,
    radius_px: float,
    widths_px: Floats,
    height_px: float,
    taken: Sequence[QRectF] = (),
) -> dict[int, QRectF]:
    """Each turbine in turn takes the first of its sides that is still free, if any is. `taken` is kept clear too."""
    boxes = _sides(points_px, radius_px + 3, widths_px, height_px)
    left, top, right, bottom = boxes
    is_free = (left > frame.left()) & (top > frame.top()) & (right < frame.right()) & (bottom < frame.bottom())
    dots = np.vstack([points_px.T - radius_px, points_px.T + radius_px])
    is_free &= ~_overlap(boxes[..., None], dots).any(axis=-1)
    for each in taken:
        is_free &= ~_overlap(boxes, np.array(each.getCoords()))
    places = {}
    for at, sides in enumerate(is_free):
        if sides[side := sides.argmax()]:
            box = boxes[:, at, side]
            is_free &= ~_overlap(boxes, box)
            places[at] = QRectF(box[0], box[1], widths_px[at], height_px)
    return places


def _sides(points_px: Floats, gap_px: float, widths_px: Floats, height_px: float) -> Floats:
    """Boxes by edge, turbine and side: upper right, left, lower right, above, and below."""
    width_px = widths_px[:, None]
    left = points_px[:, :1] + gap_px * np.array([1, -1, 1, 0, 0]) - width_px * np.array([0, 1, 0, 0.5, 0.5])
    top = points_px[:, 1:] + np.array([-height_px, -height_px / 2, 0, -gap_px - height_px, gap_px])
    return np.array([left, top, left + width_px, top + height_px])


def _overlap(one: Floats, other: Floats) -> NDArray[np.bool_]:
    """The first axis holds left, top, right and bottom."""
    return (one[0] < other[2]) & (one[1] < other[3]) & (one[2] > other[0]) & (one[3] > other[1])
