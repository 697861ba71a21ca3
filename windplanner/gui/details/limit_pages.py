"""The pages on dwellings, on turbulence, and on what each limit cost."""

from PySide6.QtWidgets import QMenu, QPushButton

from windplanner.gui.details.table_page import TablePage
from windplanner.gui.state.document import Document
from windplanner.gui.state.points import DWELLING_POINTS, SelectedPoint
from windplanner.gui.widgets.fields import Choice
from windplanner.gui.work.figures import Figures
from windplanner.jobs.limit_tables.cells import found
from windplanner.jobs.limit_tables.dwellings import dwelling_table
from windplanner.jobs.limit_tables.turbulence import ratio_table
from windplanner.jobs.tables import Table, limit_cost_table
from windplanner.limits.fined import Excess
from windplanner.limits.turbulence.limit import TurbulenceFindings
from windplanner.model.errors import sentence
from windplanner.model.project import Project

_MAIN_FIGURES = (
    *("Dwelling", "Noise", "Margin\n(dB", "Night noise", "Night margin", "Loudest"),
    *("Flicker", "Margin\n(h", "Worst day", "Margin\n(min", "Most"),
)


def export_button(menu: QMenu) -> QPushButton:
    result = QPushButton("Export", autoDefault=False)
    result.setMenu(menu)
    return result


class DwellingsPage(TablePage):
    def __init__(self, document: Document, figures: Figures, exports: QMenu) -> None:
        super().__init__(document, figures, export_button(exports))
        self.choice = Choice({"main": "Main figures", "all": "All figures"})
        self.choice.currentIndexChanged.connect(self.catch_up)
        self.side.insertWidget(0, self.choice)
        self.table.picked.connect(self._select)

    @staticmethod
    def has_subject(project: Project) -> bool:
        return bool(project.dwellings.each)

    def refresh(self) -> None:
        project, figures = self.document.project, self.figures
        if not figures.is_current or figures.energy is None:
            self.show_waiting()
            return
        findings = [each for each in figures.findings if not isinstance(each, TurbulenceFindings)]
        over = {each.at for one in findings for each in one.violations if isinstance(each, Excess)}
        bold = {at for at, each in enumerate(project.dwellings.each) if each.id in over}
        hint = (
            f"In bold, over a limit: {len(bold):,} of {len(project.dwellings.each):,}."
            if bold
            else "None is over a limit."
        )
        table = dwelling_table(project, findings)
        table = table.only(*_MAIN_FIGURES) if self.choice.currentData() == "main" else table
        self.show_table(table, " ".join(map(sentence, figures.obstacles)) or hint, bold)

    def _select(self) -> None:
        if rows := self.table.selected_rows():
            self.document.select(SelectedPoint(DWELLING_POINTS, str(self.table.table.rows[rows[0]][0])))


class TurbulencePage(TablePage):
    def __init__(self, document: Document, figures: Figures, exports: QMenu) -> None:
        super().__init__(document, figures, export_button(exports))
        self.table.picked.connect(lambda: self.select_turbines(0))
        self.table.doubleClicked.connect(lambda: document.looked_up.emit())

    @staticmethod
    def has_subject(project: Project) -> bool:
        return project.turbulence.turbine_class is not None

    def refresh(self) -> None:
        figures = self.figures
        if not figures.is_current or (findings := found(figures.findings, TurbulenceFindings)) is None:
            self.show_waiting(" ".join(map(sentence, figures.obstacles)))
            return
        over = {each.at for each in findings.violations if isinstance(each, Excess)}
        bold = {at for at, each in enumerate(findings.turbines) if each.id in over}
        verdict = f"In bold, over the limit: {len(bold):,}." if bold else "None is over the limit."
        self.show_table(ratio_table(findings), f"{verdict} This is a screening, and no load calculation.", bold)


class LimitCostsPage(TablePage):
    @staticmethod
    def has_subject(project: Project) -> bool:
        return bool(project.scenario.run and project.scenario.run.limit_costs)

    def refresh(self) -> None:
        run, energy = self.document.project.scenario.run, self.figures.energy
        if run is None or energy is None or not self.figures.is_current:
            self.show_waiting()
            return
        table = limit_cost_table(run, energy.net_gwh)
        stops = [
            (each.title, energy.net_gwh * each.percent / 100, each.percent) for each in self.figures.derived_losses
        ]
        hint = "What a short search gained on the result without that limit. A long one may gain more."
        self.show_table(Table(table.columns, [*table.rows, *stops]), hint)
