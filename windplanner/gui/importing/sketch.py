"""A picture of what a file holds: a map, curves, or a rose with the times that it covers."""

from functools import partial

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from windplanner.drawing.coverage import paint_coverage
from windplanner.drawing.long_term import paint_scatter
from windplanner.drawing.picture import paint_map
from windplanner.drawing.plots import curve_chart, mode_chart
from windplanner.formats.turbines.sheet import Sheet
from windplanner.formats.wind.climate import Climate
from windplanner.gui.panels.rose_plot import RosePlot
from windplanner.gui.widgets.chart_view import ChartView, FigureView
from windplanner.gui.work.derived import Derived
from windplanner.jobs.importing.files import Imported
from windplanner.model.errors import Checkpoint
from windplanner.model.long_term import LongTerm
from windplanner.model.project import Project
from windplanner.model.turbine_type import Mode
from windplanner.model.wind import Wind


class Sketch(QStackedWidget):
    def __init__(self, any_wind: Wind) -> None:
        super().__init__()
        self.setMinimumSize(300, 160)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._map, self._rose, self._curves = FigureView(), RosePlot(any_wind), ChartView()
        self._wind, self.coverage = QWidget(), FigureView()
        self.coverage.setFixedHeight(6 * self.fontMetrics().height())
        column = QVBoxLayout(self._wind)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self._rose, 1)
        column.addWidget(self.coverage)
        for page in (self._map, self._wind, self._curves):
            self.addWidget(page)
        self._picture = Derived[QImage](self)
        self._picture.changed.connect(lambda: self._map.show_figure(self._paint_picture))

    def _paint_picture(self, painter: QPainter, frame: QRectF) -> None:
        if (picture := self._picture.value) is not None:
            size = picture.deviceIndependentSize().scaled(frame.size(), Qt.AspectRatioMode.KeepAspectRatio)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(QRectF(frame.topLeft(), size), picture)

    def show_import(self, imported: Imported | None) -> None:
        content = imported and imported.content
        if imported and isinstance(content, Sheet):
            self._curves.show_chart(partial(curve_chart, imported.turbine_type))
            self.setCurrentWidget(self._curves)
        elif imported and isinstance(content, Mode):
            turbine_type = next(each for each in imported.project.turbine_types if content in each.modes)
            self._curves.show_chart(partial(mode_chart, turbine_type, content.name))
            self.setCurrentWidget(self._curves)
        elif isinstance(content, LongTerm):
            self._picture.drop()
            self._map.show_figure(partial(paint_scatter, long_term=content))
            self.setCurrentWidget(self._map)
        elif isinstance(content, Climate) and content.resource is None:
            self._rose.show_wind(content.wind)
            if content.coverage is not None:
                self.coverage.show_figure(partial(paint_coverage, coverage=content.coverage))
            self.coverage.setVisible(content.coverage is not None)
            self.setCurrentWidget(self._wind)
        else:
            self._map.show_figure(None)
            self._picture.drop()
            if imported is not None:
                work = partial(_map_picture, imported.project, self.size(), self.devicePixelRatioF())
                self._picture.want(imported.project, work)
            self.setCurrentWidget(self._map)


def _map_picture(project: Project, size: QSize, pixel_ratio: float, _: Checkpoint) -> QImage:
    picture = QImage(size * pixel_ratio, QImage.Format.Format_RGB32)
    picture.setDevicePixelRatio(pixel_ratio)
    with QPainter(picture) as painter:
        paint_map(painter, QRectF(0, 0, size.width(), size.height()), project)
    return picture
