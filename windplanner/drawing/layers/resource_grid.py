"""A resource grid's mean wind."""

from PySide6.QtGui import QPainter

from windplanner.drawing.layers.painter import StillPainter, View
from windplanner.drawing.rasters import wind_raster
from windplanner.drawing.scales import Ramp
from windplanner.model.project import Project

RESOURCE_GRID = "resource grid"


class ResourcePainter(StillPainter):
    @staticmethod
    def inputs(project: Project) -> object:
        style = project.style_of(RESOURCE_GRID)
        return (project.resource, style) if project.resource and style.is_visible else None

    def __init__(self, project: Project) -> None:
        assert project.resource is not None
        self._raster, self._opacity = wind_raster(project.resource), project.style_of(RESOURCE_GRID).opacity

    def paint_fills(self, painter: QPainter, view: View) -> None:
        painter.setOpacity(self._opacity)
        self._raster.paint_pale(painter, view.projection)

    def ramps(self) -> list[Ramp]:
        return self._raster.pale_ramps(self._opacity)
