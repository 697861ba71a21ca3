"""How the report looks, as a PDF and in Word alike. Lengths are in 1/96 inch."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QImage, QPainter

from windplanner.drawing.colours import LIGHT
from windplanner.drawing.fonts import print_font
from windplanner.jobs.tables import Table
from windplanner.model.errors import require
from windplanner.report.manuscript import WIDTH_PX, Role

MARGIN_PX, TOP_PX, BOTTOM_PX = 64, 60, 1050
LOGO_TOP_PX, TOP_UNDER_LOGO_PX = 30, 84
LABEL_PX, CELL_GAP_PX = 176, 18
MOST_ROWS_KEPT_WHOLE = 16
_LOGO_ROOM_PX = QSizeF(200, 42)


class Style(NamedTuple):
    size_px: int
    colour: str = LIGHT.ink
    is_bold: bool = False
    above_px: float = 0
    below_px: float = 0


STYLES: dict[Role, Style] = {
    "subtitle": Style(13, LIGHT.accent, True, below_px=7),
    "title": Style(26, is_bold=True, below_px=19),
    "section": Style(17, LIGHT.accent, True, 16, 5),
    "heading": Style(12, LIGHT.ink, True, 10, 5),
    "body": Style(12, below_px=7),
    "note": Style(10, LIGHT.muted, below_px=7),
    "warning": Style(12, LIGHT.danger, True, below_px=7),
    "bullet": Style(11, below_px=3),
}
CAPTION, CELL, FACT, HEADLINE = Style(10, LIGHT.muted, below_px=4), Style(10), Style(11), Style(22, is_bold=True)


def printable(text: str) -> str:
    """The joiners stay, since they shape letters."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() or each in "\u200c\u200d" else " " for each in text)


def logo_picture(png: bytes) -> tuple[QImage, QSizeF]:
    """With its size on the page."""
    image = QImage.fromData(png)
    require(not image.isNull(), "the report's logo is damaged; choose it again")
    return image, QSizeF(image.size()).scaled(_LOGO_ROOM_PX, Qt.AspectRatioMode.KeepAspectRatio)


def paint_figure(paint: Callable[[QPainter, QRectF], object], frame: QRectF, painter: QPainter) -> None:
    painter.save()
    painter.setFont(print_font(10))
    paint(painter, frame)
    painter.restore()


def column_widths_px(table: Table, cells: list[list[str]]) -> list[float]:
    """Spare room is shared out. Where there is too little, the widest texts wrap, and numbers never do."""
    metrics = QFontMetricsF(print_font(CELL.size_px))
    wanted_px = [
        max(map(metrics.horizontalAdvance, {*column.heading.split("\n"), *(row[at] for row in cells)})) * 1.08
        + CELL_GAP_PX
        + 1
        for at, column in enumerate(table.columns)
    ]
    widths_px, most_px = wanted_px, max(wanted_px)
    while sum(widths_px) > WIDTH_PX and most_px > 40:
        most_px = min(most_px * 0.97, WIDTH_PX)
        widths_px = [
            each if column.pattern else min(each, most_px)
            for each, column in zip(wanted_px, table.columns, strict=True)
        ]
    return [each + (WIDTH_PX - sum(widths_px)) / len(widths_px) for each in widths_px]
