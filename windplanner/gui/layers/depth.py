"""The water's depth, and what foundations cost in it."""

from collections.abc import Sequence
from functools import cached_property, partial

from windplanner.drawing.layers.depth import DEPTH
from windplanner.drawing.numbers import shown
from windplanner.formats.reading import Reading
from windplanner.gui.layers.kind import Addition, Kind, Row, Ways
from windplanner.gui.layers.price_table import PriceTable, Rows
from windplanner.gui.panels.number_table import Cell
from windplanner.gui.panels.panel import Panel
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.plain import button, hint_label
from windplanner.model.edits import without_depth
from windplanner.model.errors import require
from windplanner.model.project import Project
from windplanner.model.seabed import Foundations
from windplanner.model.source import Source, edited
from windplanner.model.typical_prices import FOUNDATION_SOURCE, FOUNDATIONS


class FoundationTable(PriceTable):
    title, role = "Prices of foundations", "foundations"
    columns = (("Depth (m)", 1), ("Cost per MW", 0))
    advice = "The price is linear between rows. In deeper water than the last, it goes on rising as it did."

    def rows_of(self, project: Project) -> Rows:
        return project.foundations.rows or FOUNDATIONS

    def with_rows(self, project: Project, rows: Rows) -> Project:
        if not rows:
            return project.replace(foundations=Foundations()).with_notes("foundations", [])
        require(all(None not in row for row in rows), "each row needs a depth and a cost")
        ordered = tuple(sorted((depth_m, per_mw) for depth_m, per_mw in rows))
        return project.replace(foundations=Foundations(ordered, edited(project.foundations.source)))

    def read(self, content: bytes, reading: Reading) -> Rows:
        from windplanner.formats.price_tables import read_foundations

        return read_foundations(content, reading).rows

    def row_after(self, rows: Rows) -> Sequence[Cell]:
        pairs = zip(*rows[-2:], strict=True)
        return [None if None in (before, last) else max(2 * last - before, 0.0) for before, last in pairs]

    def typical_source(self, project: Project) -> str:
        return "" if project.foundations.rows else FOUNDATION_SOURCE

    def file_of(self, project: Project) -> Source | None:
        return project.foundations.source


class DepthSettings(Panel):
    def __init__(self, document: Document, ways: Ways) -> None:
        super().__init__(document)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.prices, self.basis = FoundationTable(document, ways), hint_label()
        self.prices_button = button("Prices by depth…", lambda: self.prices.open_over(self))
        self.section().addRow("Foundations", self.prices_button)
        self.column.addWidget(self.basis)

    def refresh(self) -> None:
        self.basis.setText(self.prices.basis_of(self.document.project))


class DepthKind(Kind):
    style_name = DEPTH

    @cached_property
    def settings(self) -> DepthSettings:
        return DepthSettings(self.document, self.ways)

    def rows(self, project: Project) -> list[Row]:
        """Prices that were imported before any depths have a row too, so that they can be seen."""
        detail = "No depths"
        if project.depth is not None:
            depths_m = project.depth.depths_m
            detail = f"{shown(depths_m.min(), 'z,.0f')} to {shown(depths_m.max(), 'z,.0f')} m"
        row = Row("Water depth", "depth", project.style_of(DEPTH), None, detail)
        return [row] if project.depth or project.foundations.rows else []

    def additions(self) -> list[Addition]:
        return [("Import water depths, for foundations…", partial(self.ways.import_as, "depth"))]

    def removed(self, project: Project, at: int) -> Project:
        """The prices go with it."""
        return without_depth(project).replace(foundations=Foundations()).with_notes("foundations", [])
