"""Substations, and the cables that lead to them."""

from collections.abc import Sequence
from functools import cached_property, partial
from itertools import count

from PySide6.QtWidgets import QCheckBox

from windplanner.costs.cabling import CableCost
from windplanner.drawing.layers.networks import CABLES
from windplanner.drawing.numbers import shown
from windplanner.formats.reading import Reading
from windplanner.gui.layers.kind import Addition, Kind, Row, Ways
from windplanner.gui.layers.points import PointKind
from windplanner.gui.layers.price_table import PriceTable, Rows
from windplanner.gui.panels.number_table import Cell
from windplanner.gui.panels.settings_panel import SettingsPanel, replaced
from windplanner.gui.state.document import Document
from windplanner.gui.state.points import SUBSTATION_POINTS
from windplanner.gui.widgets.fields import Choice, NumberField
from windplanner.gui.widgets.plain import button, hint_label
from windplanner.model.errors import require
from windplanner.model.networks import CableType
from windplanner.model.project import Project
from windplanner.model.source import Source, edited
from windplanner.model.typical_prices import CABLE_SOURCES


class SubstationKind(PointKind):
    among, title, ink = SUBSTATION_POINTS, "Substations", "cable"
    style_name = among.style_name

    def additions(self) -> list[Addition]:
        return [
            ("Place substations, for cables", partial(self.ways.use_tool, self.among.noun)),
            ("Import substations…", partial(self.ways.import_as, "substations")),
        ]


class CableTable(PriceTable):
    title, role, text_columns = "Types of cable", "cables", 1
    columns = (("Name", 0), ("Cost per km", 0), ("Turbines", 0), ("Capacity (MW)", 1), ("Ω per km", 4), ("kV", 1))
    advice = (
        "Each link gets the cheapest cable that carries its load. Give prices with laying, and a capacity in turbines, "
        "in MW or in both. If every cable has a resistance and a voltage, their loss replaces the typical one."
    )

    def rows_of(self, project: Project) -> Rows:
        return _rows(CableCost(project).types)

    def with_rows(self, project: Project, rows: Rows) -> Project:
        types = []
        for name, per_km, turbines, *others in rows:
            require(per_km is not None, f"'{name}' needs a cost per km")
            require(turbines is None or turbines % 1 == 0, "a cable carries a whole number of turbines")
            types.append(CableType(name, per_km, None if turbines is None else int(turbines), *others))
        source = edited(project.cables.type_source) if rows else None
        project = project.replace(cables=project.cables.replace(types=tuple(types), type_source=source))
        return project if rows else project.with_notes("cables", [])

    def read(self, content: bytes, reading: Reading) -> Rows:
        from windplanner.formats.price_tables import read_cable_types

        return _rows(read_cable_types(content, reading))

    def row_after(self, rows: Rows) -> Sequence[Cell]:
        taken = {row[0] for row in rows}
        return next(name for at in count(len(rows) + 1) if (name := f"Cable {at}") not in taken), *rows[-1][1:]

    def typical_source(self, project: Project) -> str:
        return "" if project.cables.types else CABLE_SOURCES[CableCost(project).place]

    def file_of(self, project: Project) -> Source | None:
        return project.cables.type_source


def _rows(types: Sequence[CableType]) -> Rows:
    return [(each.name, each.cost_per_km, each.turbines, each.capacity_mw, each.ohm_per_km, each.kv) for each in types]


class CableSettings(SettingsPanel):
    def __init__(self, document: Document, ways: Ways) -> None:
        super().__init__(document)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.types, self.basis, form = CableTable(document, ways), hint_label(), self.section()
        self.types_button = button("Capacities and prices…", lambda: self.types.open_over(self))
        self.place = Choice({"land": "Typical on land", "sea": "Typical at sea", "own": "Your own"})
        form.addRow("Types", self.place)
        form.addRow("", self.types_button)
        form.addRow(self.basis)
        self.bind(self.place, "the types of cable", _place, self._with_place)
        tip = "For the cables' electrical loss."
        self.add_setting(form, "Power factor", "cables.power_factor", NumberField(0.5, 1, 0.01, 3), tip)
        self.may_branch = QCheckBox("Feeders may branch")
        self.may_branch.setToolTip("Without this, each feeder is one string, with at most two cables at a turbine.")
        form.addRow(self.may_branch)
        self.bind(
            self.may_branch,
            "the rule for feeders",
            lambda project: project.cables.may_branch,
            lambda project, is_on: replaced(project, ["cables", "may_branch"], is_on),
        )

    def _with_place(self, project: Project, place: str) -> Project:
        if place == _place(project):
            return project
        if place == "own":
            return self.types.with_rows(project, self.types.rows_of(project))
        return replaced(self.types.with_rows(project, []), ["cables", "place"], place)

    def refresh(self) -> None:
        super().refresh()
        self.basis.setText(self.types.basis_of(self.document.project))


def _place(project: Project) -> str:
    return "own" if project.cables.types else CableCost(project).place


class CableKind(Kind):
    style_name = CABLES
    can_remove = False

    @cached_property
    def settings(self) -> CableSettings:
        return CableSettings(self.document, self.ways)

    def rows(self, project: Project) -> list[Row]:
        """Types that were imported before any substation have a row too, so that they can be seen."""
        own = len(project.cables.types)
        detail = f"{shown(own, ',')} type{'s' * (own != 1)}" if own else "Typical types"
        row = Row(
            "Cables",
            "cable",
            project.style_of(CABLES),
            "cable",
            detail if CableCost(project).is_on else "No substation",
        )
        return [row] if own or CableCost(project).is_on else []
