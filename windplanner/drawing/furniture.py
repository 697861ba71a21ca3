"""Paints what a map has besides its content: scale bar, north arrow, legends and captions."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QLinearGradient, QPainter, QPen, QPolygonF

from windplanner.drawing.colours import palette, washed
from windplanner.drawing.numbers import shown
from windplanner.drawing.scales import Ramp, round_up

_MARGIN_PX, _GAP_PX = 10, 6
_LEAST_LEGEND_PX, _LONGEST_KEY_PX = 136, 170
_SCALE_BAR_PX, _ARROW_PX = 38, 50
_Align = Qt.AlignmentFlag

KeyEntry = tuple[str, Callable[[QPainter, QPointF], None]]
"""A title, and what paints its symbol around a point."""


def paint_furniture(
    painter: QPainter,
    frame: QRectF,
    metres_per_px: float,
    ramps: Sequence[Ramp],
    key: Sequence[KeyEntry] = (),
    legends: QRectF | None = None,
) -> None:
    """`legends` is one of `places_for_legends`, and else the first."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    _paint_scale_bar(painter, frame, metres_per_px)
    _paint_north_arrow(painter, frame)
    metrics = painter.fontMetrics()
    box = QRectF(legends or places_for_legends(frame, legends_size(metrics, ramps, key))[0])
    for ramp in ramps:
        top_px = box.bottom() - _ramp_size(metrics, ramp).height()
        _paint_ramp(painter, QRectF(QPointF(box.left(), top_px), box.bottomRight()), ramp)
        box.setBottom(top_px - _GAP_PX)
    if key:
        _paint_key(painter, box, key)


def legends_size(metrics: QFontMetrics, ramps: Sequence[Ramp], key: Sequence[KeyEntry]) -> QSizeF:
    """Of the key and the ramps, one above the other."""
    sizes = [_ramp_size(metrics, ramp) for ramp in ramps]
    if key:
        width_px = max(metrics.horizontalAdvance(title) for title in _titles(metrics, key)) + 40
        sizes.append(QSizeF(max(_LEAST_LEGEND_PX, width_px), len(key) * (metrics.height() + 2) + 10))
    height_px = sum(each.height() + _GAP_PX for each in sizes) - _GAP_PX
    return QSizeF(max(each.width() for each in sizes), height_px) if sizes else QSizeF(0, 0)


def places_for_legends(frame: QRectF, size: QSizeF) -> list[QRectF]:
    """The frame's corners, clear of the arrow, the scale bar and any controls. The usual one comes first."""
    inside = frame.adjusted(_MARGIN_PX, _MARGIN_PX, -_MARGIN_PX, -_MARGIN_PX)
    right_px, low_px = inside.right() - size.width(), inside.bottom() - size.height()
    usual, *others = (
        QRectF(QPointF(*corner), size)
        for corner in (
            (right_px, low_px),
            (inside.left(), low_px - _SCALE_BAR_PX),
            (inside.left(), inside.top() + _ARROW_PX),
            (right_px, inside.top() + _ARROW_PX),
        )
    )
    return [usual, *others * (size.height() + _ARROW_PX + _SCALE_BAR_PX <= inside.height())]


def _ramp_size(metrics: QFontMetrics, ramp: Ramp) -> QSizeF:
    return QSizeF(max(_LEAST_LEGEND_PX, metrics.horizontalAdvance(ramp.title) + 20), 2 * metrics.height() + 22)


def _titles(metrics: QFontMetrics, key: Sequence[KeyEntry]) -> list[str]:
    return [metrics.elidedText(title, Qt.TextElideMode.ElideMiddle, _LONGEST_KEY_PX) for title, _ in key]


def _paint_scale_bar(painter: QPainter, frame: QRectF, metres_per_px: float) -> None:
    length_m, colours = round_up(60 * metres_per_px), palette()
    bar = QRectF(frame.left() + _MARGIN_PX + 6, frame.bottom() - _MARGIN_PX - 11, length_m / metres_per_px, 5)
    _paint_card(painter, bar.adjusted(-6, -painter.fontMetrics().height() - 5, 6, 6))
    painter.setBrush(QColor(colours.paper))
    painter.drawRect(bar)
    painter.fillRect(bar.adjusted(0, 0, -bar.width() / 2, 0), QColor(colours.ink))
    text = f"{length_m / 1000:g} km" if length_m >= 1000 else f"{length_m:g} m"
    painter.drawText(bar.adjusted(0, -24, 0, -7), _Align.AlignHCenter | _Align.AlignBottom, text)


def _paint_north_arrow(painter: QPainter, frame: QRectF) -> None:
    tip, colours = QPointF(frame.right() - _MARGIN_PX - 12, frame.top() + _MARGIN_PX + 18), palette()
    painter.setPen(QPen(QColor(colours.ink), 1))
    for side_px, colour in ((-7, colours.ink), (7, colours.paper)):
        painter.setBrush(QColor(colour))
        painter.drawPolygon(QPolygonF([tip, tip + QPointF(side_px, 24), tip + QPointF(0, 18)]))
    painter.drawText(QRectF(tip.x() - 10, tip.y() - 22, 20, 20), _Align.AlignHCenter | _Align.AlignBottom, "N")


def _paint_ramp(painter: QPainter, box: QRectF, ramp: Ramp) -> None:
    line_px = painter.fontMetrics().height()
    _paint_card(painter, box)
    inside = box.adjusted(9, 5, -9, -4)
    bar = QRectF(inside.left(), inside.top() + line_px + 3, inside.width(), 8)
    gradient = QLinearGradient(bar.topLeft(), bar.topRight())
    for step in range(13):
        gradient.setColorAt(step / 12, ramp.colour(step / 12))
    painter.fillRect(bar, gradient)
    painter.drawText(inside, _Align.AlignTop, ramp.title)
    for share, side in ((0, _Align.AlignLeft), (0.5, _Align.AlignHCenter), (1, _Align.AlignRight)):
        painter.drawText(inside, _Align.AlignBottom | side, shown(ramp.low + share * (ramp.high - ramp.low), "z.5g"))


def _paint_key(painter: QPainter, box: QRectF, key: Sequence[KeyEntry]) -> None:
    titles, line_px = _titles(painter.fontMetrics(), key), painter.fontMetrics().height() + 2
    _paint_card(painter, box)
    for row, (title, (_, paint_symbol)) in enumerate(zip(titles, key, strict=True)):
        line = QRectF(box.left() + 28, box.top() + 5 + row * line_px, box.width() - 28, line_px)
        paint_symbol(painter, QPointF(box.left() + 15, line.center().y()))
        painter.setPen(QColor(palette().ink))
        painter.drawText(line, _Align.AlignVCenter, title)


def paint_label(painter: QPainter, frame: QRectF, foot: QPointF, text: str, colour: str | None = None) -> None:
    """A card that stands on a point, as far as the frame lets it."""
    box = painter.boundingRect(frame, _Align.AlignCenter, text).adjusted(-9, -5, 9, 5)
    box.moveCenter(foot - QPointF(0, box.height() / 2))
    box.moveLeft(max(min(box.left(), frame.right() - box.width() - 2), frame.left() + 2))
    box.moveTop(max(min(box.top(), frame.bottom() - box.height() - 2), frame.top() + 2))
    _paint_card(painter, box)
    painter.setPen(QColor(colour or palette().ink))
    painter.drawText(box, _Align.AlignCenter, text)


def _paint_card(painter: QPainter, box: QRectF) -> None:
    painter.setPen(QPen(QColor(palette().line), 1))
    painter.setBrush(washed(palette().paper, 0.92))
    painter.drawRoundedRect(box, 5, 5)
    painter.setPen(QColor(palette().ink))
