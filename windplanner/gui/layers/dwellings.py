"""The homes that noise and flicker must spare, and each one's own limits."""

from functools import cached_property, partial

from windplanner.drawing.layers.dwellings import DWELLINGS
from windplanner.gui.layers.kind import Addition
from windplanner.gui.layers.limit_settings import LimitSettings, hours_field, minutes_field, noise_limit_field
from windplanner.gui.layers.points import PointKind
from windplanner.gui.state.document import Document
from windplanner.gui.state.points import DWELLING_POINTS, SelectedPoint
from windplanner.gui.widgets.fields import OptionalField
from windplanner.gui.widgets.plain import hint_label, plain_label
from windplanner.model.dwellings import Dwelling
from windplanner.model.project import Project

_SHARED = "As for all"


class DwellingSettings(LimitSettings):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._form, self.name = self.section(), plain_label(role="heading", wraps=True)
        self.hint = hint_label(
            "Click a dwelling to give it limits of its own. Those for all are under Noise and Flicker."
        )
        self.column.addWidget(self.hint)
        self._form.addRow(self.name)
        for title, name, field in (
            ("Noise limit", "noise_limit_dba", noise_limit_field(_SHARED)),
            ("At night", "night_noise_limit_dba", noise_limit_field(_SHARED)),
            ("Flicker limit", "flicker_limit_hours", hours_field(_SHARED)),
            ("Daily limit", "flicker_limit_minutes", minutes_field(_SHARED)),
            ("Height", "height_m", OptionalField(0.5, 100, 0.5, 1, " m", _SHARED, usual=4)),
        ):
            self.fields[name] = field
            self._form.addRow(title, field)
            label = "the dwelling's height" if name == "height_m" else "the dwelling's limit"
            self.bind(field, label, partial(self._read, name, field), partial(self._write, name, field))
        document.selection_changed.connect(self._catch_up)

    def _selected(self, project: Project) -> Dwelling | None:
        selection = self.document.selection
        is_ours = isinstance(selection, SelectedPoint) and selection.among is DWELLING_POINTS
        return selection.member(project) if isinstance(selection, SelectedPoint) and is_ours else None

    def _read(self, name: str, field: OptionalField, project: Project) -> float:
        value = getattr(self._selected(project), name, None)
        return field.minimum() if value is None else value

    def _write(self, name: str, field: OptionalField, project: Project, value: float) -> Project:
        if (dwelling := self._selected(project)) is None:  # A field that loses the focus may report late.
            return project
        changed = dwelling.replace(**{name: None if value == field.minimum() else value})
        return DWELLING_POINTS.with_changed(project, dwelling.id, lambda _: changed)

    def refresh(self) -> None:
        super().refresh()
        dwelling = self._selected(self.document.project)
        self.name.setText(dwelling.id[:100] if dwelling else "")
        self.hint.setVisible(dwelling is None)
        for row in range(self._form.rowCount()):
            self._form.setRowVisible(row, dwelling is not None)


class DwellingKind(PointKind):
    among, title, ink = DWELLING_POINTS, "Dwellings", "faint"
    style_name = DWELLINGS

    @cached_property
    def settings(self) -> DwellingSettings:
        return DwellingSettings(self.document)

    def additions(self) -> list[Addition]:
        return [
            ("Place dwellings, for noise and flicker", partial(self.ways.use_tool, DWELLING_POINTS.noun)),
            ("Import dwellings…", partial(self.ways.import_as, "dwellings")),
        ]

    def removed(self, project: Project, at: int) -> Project:
        """The limits that they shared go with them."""
        return DWELLING_POINTS.with_members(project, ()).replace(
            noise=project.noise.replace(limit_dba=None, night_limit_dba=None),
            flicker=project.flicker.replace(limit_hours=None, limit_minutes=None),
        )
