"""Layers of shapes: boundaries, no-build zones, greatest distances and references."""

from functools import cached_property, partial

from windplanner.drawing.layers.shapes import INKS
from windplanner.drawing.numbers import shown
from windplanner.gui.layers.kind import Addition, Kind, Row
from windplanner.gui.layers.shape_settings import ShapeSettings
from windplanner.gui.state.document import ACCESS_LAYER, NOTHING, SelectedShape, Selection
from windplanner.model.project import Project
from windplanner.model.site import Layer, Shape
from windplanner.model.style import Style

_ICONS = {"boundary": "boundary", "exclusion": "zone", "reach": "reach", "reference": "reference"}
_MOST_SHAPES_LISTED = 200


class ShapeKind(Kind):
    can_rename = True

    @cached_property
    def settings(self) -> ShapeSettings:
        return ShapeSettings(self.document)

    def rows(self, project: Project) -> list[Row]:
        return [_row(layer) for layer in project.site.layers]

    def additions(self) -> list[Addition]:
        use_tool, import_as = self.ways.use_tool, self.ways.import_as
        return [
            ("Draw a boundary", partial(use_tool, "boundary")),
            ("Draw a no-build zone", partial(use_tool, "zone")),
            ("Draw a line with a setback", partial(use_tool, "line")),
            ("Draw points with a setback", partial(use_tool, "point")),
            ("Draw something to stay near", partial(use_tool, "reach")),
            ("Draw for reference only", partial(use_tool, "reference")),
            ("Import a boundary…", partial(import_as, "site")),
            ("Import zones, or features to keep clear of…", partial(import_as, "zones")),
            ("Import something to stay near…", partial(import_as, "reach")),
            ("Import shapes for reference only…", partial(import_as, "reference")),
        ]

    def show_settings(self, at: int) -> None:
        self.settings.show_layer(at)

    def restyled(self, project: Project, at: int, style: Style) -> Project:
        return project.replace(site=project.site.with_layer(at, project.site.layers[at].with_style(style)))

    def renamed(self, project: Project, at: int, part: int | None, name: str) -> Project:
        site, layer = project.site, project.site.layers[at]
        if part is None:
            return project.replace(site=site.with_layer(at, layer.replace(name=name)))
        return project.replace(site=site.with_shape_replaced(at, part, layer.shapes[part].replace(name=name)))

    def removed(self, project: Project, at: int) -> Project:
        layer = project.site.layers[at]
        about = "site" if layer.kind == "boundary" else f"zone {layer.name}"
        return project.replace(site=project.site.with_layer(at, None)).with_notes(about, [])

    def selection_of(self, at: int, part: int | None) -> Selection:
        return NOTHING if part is None else SelectedShape(at, part)

    def place_of(self, selection: Selection) -> tuple[int, int] | None:
        return selection[:2] if isinstance(selection, SelectedShape) and selection.layer != ACCESS_LAYER else None


def _row(layer: Layer) -> Row:
    distance = layer.setback_text(shown)
    setback = distance and f"Setback {distance}"
    detail = {"reach": f"Within {distance or '0 m'}", "reference": "Reference"}.get(layer.kind, setback)
    return Row(layer.name, _ICONS[layer.kind], layer.style, INKS[layer.kind], detail, listed(layer.shapes))


def listed(shapes: tuple[Shape, ...]) -> list[str]:
    return [shape.name for shape in shapes] if len(shapes) <= _MOST_SHAPES_LISTED else []
