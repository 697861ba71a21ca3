"""One headline figure with its caption."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from windplanner.drawing.colours import palette
from windplanner.drawing.numbers import shown

NO_FIGURE = "–"


class Readout(QWidget):
    """Painted, because a label's new text would lay out the whole window again on every frame of a search."""

    def __init__(self, caption: str, unit: str, tip: str, scale: float = 1.4) -> None:
        super().__init__()
        self._caption, self._unit, self._scale = caption, unit, scale
        self.text, self._colour = NO_FIGURE, "faint"
        self.setToolTip(tip)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName(caption)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def show_figure(self, value: float | None, pattern: str, colour: str = "ink") -> None:
        """`colour` names one of the palette's."""
        figure = (NO_FIGURE, "faint") if value is None else (shown(value, pattern), colour)
        if figure != (self.text, self._colour):
            self.text, self._colour = figure
            self.setAccessibleDescription(f"{self.text} {self._unit}")
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(120, self.fontMetrics().height() + QFontMetrics(self._figure_font()).height() + 2)

    def _figure_font(self) -> QFont:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * self._scale)
        font.setWeight(QFont.Weight.DemiBold)
        return font

    def paintEvent(self, event: QPaintEvent) -> None:
        figure_font = self._figure_font()
        metrics = QFontMetrics(figure_font)
        baseline_px = self.fontMetrics().height() + metrics.ascent() + 1
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(palette().paper))
            painter.setPen(QColor(palette().muted))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignTop, self._caption)
            if self.text != NO_FIGURE:
                painter.drawText(metrics.horizontalAdvance(self.text) + 4, baseline_px, self._unit)
            painter.setFont(figure_font)
            painter.setPen(QColor(getattr(palette(), self._colour)))
            painter.drawText(0, baseline_px, self.text)
