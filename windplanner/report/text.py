"""A text set in lines, for the PDF."""

from functools import cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QTextLayout, QTextOption

from windplanner.drawing.fonts import print_font
from windplanner.report.look import Style, printable

_Align = Qt.AlignmentFlag


@cache
def _option(is_right: bool) -> QTextOption:
    option = QTextOption((_Align.AlignRight if is_right else _Align.AlignLeft) | _Align.AlignAbsolute)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    option.setUseDesignMetrics(True)
    return option


class Text:
    """Wrapped to a width. Names in a right-to-left script keep the place that any other name has."""

    def __init__(self, text: str, width_px: float, style: Style, is_right: bool = False) -> None:
        self._style, self._layout = style, QTextLayout(printable(text), print_font(style.size_px, style.is_bold))
        self._layout.setTextOption(_option(is_right))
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
