"""Sets text, tables and figures on A4 pages, in pixels of 1/96 inch. Text is always plain, never markup."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QTextLayout, QTextOption

from windplanner.drawing.colours import LIGHT
from windplanner.drawing.fonts import print_font
from windplanner.jobs.tables import Column, Table

BODY = QRectF(64, 60, 666, 990)
_CELL_GAP_PX = 18
_ROW_PADDING_PX = 2.5
_Align = Qt.AlignmentFlag

Stroke = Callable[[QPainter], object]
Figure = tuple[Callable[[QPainter, QRectF], object], str]
"""What paints it in a frame, and its caption."""


class Style(NamedTuple):
    size_px: int = 12
    colour: str = LIGHT.ink
    is_bold: bool = False
    alignment: Qt.AlignmentFlag = _Align.AlignLeft


PLAIN, SMALL, CELL = Style(), Style(10, LIGHT.muted), Style(10)


class Text:
    """Wrapped to a width. Names in a right-to-left script keep the place that any other name has."""

    def __init__(self, text: str, width_px: float, style: Style) -> None:
        text = "".join(each if each.isprintable() or each in "\u200c\u200d" else " " for each in text)
        self._style, self._layout = style, QTextLayout(text, print_font(style.size_px, style.is_bold))
        option = QTextOption(style.alignment | _Align.AlignAbsolute)
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setUseDesignMetrics(True)
        self._layout.setTextOption(option)
        self._layout.setCacheEnabled(True)
        self.line_px = round(1.4 * style.size_px)
        self._layout.beginLayout()
        while (line := self._layout.createLine()).isValid():
            line.setLineWidth(width_px)
            line.setPosition(QPointF(0, 1.05 * style.size_px - line.ascent()))
        self._layout.endLayout()
        self.line_count = self._layout.lineCount()
        self.height_px = self.line_count * self.line_px

    def lacks_glyphs(self) -> bool:
        return not self._layout.text().isascii() and any(0 in run.glyphIndexes() for run in self._layout.glyphRuns())

    def paint_line(self, index: int, corner: QPointF, painter: QPainter) -> None:
        painter.setPen(QColor(self._style.colour))
        self._layout.lineAt(index).draw(painter, corner)


class Pages:
    """`sheets` holds what paints each page, so that the number of pages is known before the first is painted."""

    def __init__(self) -> None:
        self.sheets: list[list[Stroke]] = [[]]
        self.y_px = BODY.top()
        self.unprintable: list[str] = []
        self._waiting: list[tuple[Text, float]] = []
        self._section = 0

    @property
    def room_px(self) -> float:
        return BODY.bottom() - self.y_px

    def new_page(self) -> None:
        self.sheets.append([])
        self.y_px = BODY.top()

    def make_room(self, height_px: float) -> None:
        """Headings wait for this, so that none stands alone at the foot of a page."""
        waiting, self._waiting = self._waiting, []
        if height_px + sum(text.height_px + gap_px + 5 for text, gap_px in waiting) > self.room_px and self.sheets[-1]:
            self.new_page()
        for text, gap_px in waiting:
            self.y_px += gap_px * (self.y_px > BODY.top())
            self.put(text, BODY.left(), self.y_px)
            self.y_px += text.height_px + 5

    def text(self, words: str, width_px: float, style: Style) -> Text:
        text = Text(words, width_px, style)
        if text.lacks_glyphs():
            self.unprintable.append(words)
        return text

    def put(self, text: Text, x_px: float, y_px: float) -> None:
        for index in range(text.line_count):
            self.sheets[-1].append(partial(text.paint_line, index, QPointF(x_px, y_px + index * text.line_px)))

    def fill(self, box: QRectF, colour: str) -> None:
        self.sheets[-1].append(lambda painter: painter.fillRect(box, QColor(colour)))

    def section(self, title: str) -> None:
        self._section += 1
        self._waiting.append((self.text(f"{self._section}  {title}", BODY.width(), Style(17, LIGHT.accent, True)), 16))

    def heading(self, title: str) -> None:
        self._waiting.append((self.text(title, BODY.width(), Style(12, is_bold=True)), 2 if self._waiting else 8))

    def paragraph(self, words: str, style: Style = PLAIN, bullet: bool = False) -> None:
        indent_px = 14 * bullet
        for part in filter(str.strip, words.splitlines()):
            text = self.text(part, BODY.width() - indent_px, style)
            self.make_room(min(text.line_count, 3) * text.line_px)
            if bullet:
                self.put(self.text("•", indent_px, style), BODY.left(), self.y_px)
            for index in range(text.line_count):
                self.make_room(text.line_px)
                self.sheets[-1].append(partial(text.paint_line, index, QPointF(BODY.left() + indent_px, self.y_px)))
                self.y_px += text.line_px
            self.y_px += 3 if bullet else 7

    def facts(self, pairs: Sequence[tuple[str, str]], size_px: int = 11) -> None:
        label_px = 140
        for label, value in pairs:
            texts = (
                self.text(label, label_px - _CELL_GAP_PX, Style(size_px, LIGHT.muted)),
                self.text(value, BODY.width() - label_px, Style(size_px)),
            )
            height_px = max(text.height_px for text in texts)
            self.make_room(height_px)
            self.put(texts[0], BODY.left(), self.y_px)
            self.put(texts[1], BODY.left() + label_px, self.y_px)
            self.y_px += height_px + 3
        self.y_px += 6

    def figures(self, figures: Sequence[Figure], height_px: float) -> None:
        """Side by side."""
        width_px = (BODY.width() - 20 * (len(figures) - 1)) / len(figures)
        captions = [self.text(caption, width_px, SMALL) for _, caption in figures]
        whole_px = height_px + 5 + max(caption.height_px for caption in captions)
        self.make_room(whole_px)
        for index, ((paint, _), caption) in enumerate(zip(figures, captions, strict=True)):
            frame = QRectF(BODY.left() + index * (width_px + 20), self.y_px, width_px, height_px)
            self.sheets[-1].append(partial(_paint_figure, paint, frame))
            self.put(caption, frame.left(), frame.bottom() + 5)
        self.y_px += whole_px + 10

    def table(self, table: Table, bold_rows: Sequence[int] = ()) -> None:
        """Its headings are repeated on each page. A short one is never split."""
        cells = [[column.text(cell) for column, cell in zip(table.columns, row, strict=True)] for row in table.rows]
        widths_px = _column_widths_px(table, cells)
        sides = [_Align.AlignRight if column.pattern else _Align.AlignLeft for column in table.columns]

        def set_row(words: Sequence[str], style: Style) -> list[list[Text]]:
            return [
                [self.text(line, width_px - _CELL_GAP_PX, style._replace(alignment=side)) for line in cell.split("\n")]
                for cell, width_px, side in zip(words, widths_px, sides, strict=True)
            ]

        head = set_row([column.heading for column in table.columns], SMALL)
        rows = [set_row(row, CELL._replace(is_bold=at in bold_rows)) for at, row in enumerate(cells)]
        self.make_room(sum(map(_row_height_px, [head, *rows[: 16 if len(rows) <= 16 else 4]])))
        self._put_row(head, widths_px, LIGHT.wash)
        for row in rows:
            if _row_height_px(row) > self.room_px:
                self.new_page()
                self._put_row(head, widths_px, LIGHT.wash)
            self._put_row(row, widths_px)
        self.y_px += 10

    def _put_row(self, row: list[list[Text]], widths_px: list[float], colour: str | None = None) -> None:
        x_px, height_px = BODY.left() + _CELL_GAP_PX / 2, _row_height_px(row)
        if colour is not None:
            self.fill(QRectF(BODY.left(), self.y_px, BODY.width(), height_px), colour)
        for texts, width_px in zip(row, widths_px, strict=True):
            y_px = self.y_px + _ROW_PADDING_PX
            for text in texts:
                self.put(text, x_px, y_px)
                y_px += text.height_px
            x_px += width_px
        self.y_px += height_px
        self.fill(QRectF(BODY.left(), self.y_px - 0.5, BODY.width(), 0.5), LIGHT.line)


def folded(table: Table, folds: int) -> Table:
    """A long, narrow table in several runs side by side."""
    length, blank = math.ceil(len(table.rows) / folds), ("",) * len(table.columns)
    rows = [*table.rows, *[blank] * (length * folds - len(table.rows))]
    gap = ("",)
    runs = [sum(((*row, *gap) for row in rows[at::length]), ())[:-1] for at in range(length)]
    return Table(((*table.columns, Column("")) * folds)[:-1], runs)


def _paint_figure(paint: Callable[[QPainter, QRectF], object], frame: QRectF, painter: QPainter) -> None:
    painter.save()
    painter.setFont(print_font(10))
    paint(painter, frame)
    painter.restore()


def _row_height_px(row: list[list[Text]]) -> float:
    return max(sum(text.height_px for text in texts) for texts in row) + 2 * _ROW_PADDING_PX


def _column_widths_px(table: Table, cells: list[list[str]]) -> list[float]:
    """Spare room is shared out. Where there is too little, the widest texts wrap, and numbers never do."""
    metrics = QFontMetricsF(print_font(CELL.size_px))
    wanted_px = [
        max(map(metrics.horizontalAdvance, {*column.heading.split("\n"), *(row[at] for row in cells)})) * 1.08
        + _CELL_GAP_PX
        + 1
        for at, column in enumerate(table.columns)
    ]
    widths_px, most_px = wanted_px, max(wanted_px)
    while sum(widths_px) > BODY.width() and most_px > 40:
        most_px = min(most_px * 0.97, BODY.width())
        widths_px = [
            each if column.pattern else min(each, most_px)
            for each, column in zip(wanted_px, table.columns, strict=True)
        ]
    return [each + (BODY.width() - sum(widths_px)) / len(widths_px) for each in widths_px]
