"""The terrain, the mast, and the wind that is carried from the one over the other."""

from functools import cached_property, partial

from windplanner.drawing.layers.hill_wind import HILL_WIND, MAST
from windplanner.drawing.layers.terrain import TERRAIN
from windplanner.drawing.numbers import shown
from windplanner.formats.text import typed_point
from windplanner.gui.layers.kind import Addition, Kind, Row, Ways
from windplanner.gui.layers.limit_settings import LimitSettings
from windplanner.gui.state.document import NOTHING, Document, Selection
from windplanner.gui.state.points import MAST_POINT, SelectedPoint
from windplanner.gui.widgets.fields import NumberField, OptionalField, text_field
from windplanner.gui.widgets.plain import button, hint_label, side_by_side
from windplanner.model.errors import sentence
from windplanner.model.project import Project
from windplanner.model.terrain import TerrainSettings
from windplanner.model.terrain_notes import why_no_flow


class TerrainPanel(LimitSettings):
    def __init__(self, document: Document, ways: Ways) -> None:
        super().__init__(document)
        self._form, self.hint = self.section(), hint_label()
        slope = OptionalField(0.1, 89, 1, 1, "°", "No limit", usual=15)
        tip = "Steeper ground is a no-build zone. Usual limits are 10° to 15°."
        self.add_setting(self._form, "Greatest slope", "terrain_settings.max_slope_deg", slope, tip)
        self.mast = text_field("East, north", "Where the wind was measured, in the map's coordinates")
        self.place_button = button("Place", partial(ways.use_tool, MAST_POINT.noun), "Click on the map to place it")
        self._form.addRow("Mast", side_by_side(self.mast, self.place_button))
        self.bind(self.mast, "placing the mast", _mast_text, _with_typed_mast)
        roughness = NumberField(0.0001, 3, 0.01, 4, " m")
        tip = "0.03 m for open farmland, and 0.1 m with hedges. It sets how much a hill speeds the wind up."
        self.add_setting(self._form, "Roughness", "terrain_settings.roughness_m", roughness, tip)
        self.column.addWidget(self.hint)

    def refresh(self) -> None:
        super().refresh()
        project = self.document.project
        self.show_lacking(sentence(why) if (why := why_no_flow(project)) else "")
        self._form.setRowVisible(self.fields["roughness_m"], project.models_flow)
        self.hint.setVisible(not why)
        if not project.models_flow:
            self.hint.setText("With a mast, a flow model carries its wind over the hills.")
        else:
            height = f"{shown(height_m, 'g')}\u00a0m" if (height_m := project.air.wind_height_m) else "hub height"
            self.hint.setText(f"A screening model. The mast measured at {height}; see Wind.")


def _mast_text(project: Project) -> str:
    return "; ".join(shown(each, "z.0f") for each in project.terrain_settings.mast_m or ())


def _with_typed_mast(project: Project, text: str) -> Project:
    return MAST_POINT.with_new(project, typed_point(text)) if text else MAST_POINT.with_members(project, ())


class _WithPanel(Kind):
    @cached_property
    def settings(self) -> TerrainPanel:
        return TerrainPanel(self.document, self.ways)


class TerrainKind(_WithPanel):
    style_name = TERRAIN

    def rows(self, project: Project) -> list[Row]:
        if project.terrain is None:
            return []
        grid_m = project.terrain.grid_m
        detail = f"{shown(grid_m.min(), 'z,.0f')} to {shown(grid_m.max(), 'z,.0f')} m"
        return [Row("Terrain", "terrain", project.style_of(TERRAIN), "contour", detail)]

    def additions(self) -> list[Addition]:
        return [("Import a terrain, for slopes and hills…", partial(self.ways.import_as, "terrain"))]

    def removed(self, project: Project, at: int) -> Project:
        """The slope limit and the mast go with it."""
        return project.replace(terrain=None, terrain_settings=TerrainSettings()).with_notes("terrain", [])


class MastKind(_WithPanel):
    style_name = MAST

    def rows(self, project: Project) -> list[Row]:
        return [Row("Mast", "mast", project.style_of(MAST), "ink")] if MAST_POINT.of(project) else []

    def removed(self, project: Project, at: int) -> Project:
        return MAST_POINT.with_members(project, ())

    def selection_of(self, at: int, part: int | None) -> Selection:
        return next((SelectedPoint(MAST_POINT, each.id) for each in MAST_POINT.of(self.document.project)), NOTHING)


class HillWindKind(_WithPanel):
    style_name, can_remove = HILL_WIND, False

    def rows(self, project: Project) -> list[Row]:
        return [Row("Wind over hills", "grid", project.style_of(HILL_WIND))] if project.models_flow else []
