"""Existing roads and entry points, and the new roads that lead from them."""

from functools import cached_property, partial

from windplanner.drawing.layers.access import ACCESS
from windplanner.drawing.layers.networks import ROADS
from windplanner.drawing.numbers import shown
from windplanner.gui.layers.kind import Addition, Kind, Row
from windplanner.gui.layers.shapes import listed
from windplanner.gui.panels.prices import money_field
from windplanner.gui.panels.settings_panel import SettingsPanel
from windplanner.gui.state.document import ACCESS_LAYER, NOTHING, Document, SelectedShape, Selection
from windplanner.gui.widgets.plain import hint_label
from windplanner.model.costs import Costs
from windplanner.model.errors import sentence
from windplanner.model.networks import Access
from windplanner.model.project import Project
from windplanner.model.typical_prices import ROAD_SOURCE


class AccessKind(Kind):
    style_name = ACCESS

    def rows(self, project: Project) -> list[Row]:
        shapes = project.access.shapes
        title = "Entry points" if all(each.form == "point" for each in shapes) else "Existing roads"
        row = Row(title, "access", project.style_of(ACCESS), "muted", shown(len(shapes), ","), listed(shapes))
        return [row] if shapes else []

    def additions(self) -> list[Addition]:
        return [
            ("Draw an existing road or an entry point", partial(self.ways.use_tool, "access")),
            ("Import existing roads or entry points…", partial(self.ways.import_as, "access")),
        ]

    def removed(self, project: Project, at: int) -> Project:
        return project.replace(access=Access()).with_notes("access", [])

    def selection_of(self, at: int, part: int | None) -> Selection:
        return NOTHING if part is None else SelectedShape(ACCESS_LAYER, part)

    def place_of(self, selection: Selection) -> tuple[int, int] | None:
        if isinstance(selection, SelectedShape) and selection.layer == ACCESS_LAYER:
            return 0, selection.shape
        return None


class RoadSettings(SettingsPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.column.setContentsMargins(0, 0, 0, 0)
        tip = "Of new road. Existing roads are free."
        self.add_setting(self.section(), "Cost", "costs.road_per_km", money_field(5000, " per km"), tip)
        self.basis = hint_label(sentence(f"this price is {ROAD_SOURCE}"))
        self.column.addWidget(self.basis)

    def refresh(self) -> None:
        super().refresh()
        self.basis.setVisible(_is_typical(self.document.project))


def _is_typical(project: Project) -> bool:
    return project.costs.road_per_km == Costs().road_per_km


class RoadKind(Kind):
    style_name = ROADS
    can_remove = False

    @cached_property
    def settings(self) -> RoadSettings:
        return RoadSettings(self.document)

    def rows(self, project: Project) -> list[Row]:
        row = Row("New roads", "road", project.style_of(ROADS), "road", "Typical price" * _is_typical(project))
        return [row] if project.access.shapes else []
