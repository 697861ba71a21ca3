"""The pages on money, for the farm and for each turbine, and on the cable links."""

from PySide6.QtWidgets import QMenu

from windplanner.costs.appraisal import is_appraised
from windplanner.costs.links import CableBill
from windplanner.drawing.numbers import shown
from windplanner.gui.details.limit_pages import export_button
from windplanner.gui.details.table_page import TablePage
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.fields import Choice
from windplanner.gui.work.figures import Figures
from windplanner.jobs.cost_tables import bill_table, link_table, money_table, turbine_money_table
from windplanner.model.project import Project


class MoneyPage(TablePage):
    def __init__(self, document: Document, figures: Figures) -> None:
        super().__init__(document, figures)
        self.choice = Choice({"bill": "Bill of quantities", "turbines": "By turbine"})
        self.choice.currentIndexChanged.connect(self.catch_up)
        self.side.insertWidget(0, self.choice)
        self.table.picked.connect(lambda: self.select_turbines(0) if self.choice.currentData() == "turbines" else None)

    @staticmethod
    def has_subject(project: Project) -> bool:
        return is_appraised(project)

    def refresh(self) -> None:
        appraisal, energy = self.figures.appraisal, self.figures.energy
        if appraisal is None or energy is None:
            self.show_waiting(self.figures.routed.problem)
            return
        farm = money_table([appraisal.farm]).on_one_line()
        hint = "\n".join(
            f"{column.heading}: {shown(cell, column.pattern) if isinstance(cell, float) else '–'}"
            for column, cell in zip(farm.columns, farm.rows[0], strict=True)
        )
        if self.choice.currentData() == "turbines":
            self.show_table(turbine_money_table(energy.turbines, appraisal), hint)
        else:
            self.show_table(bill_table(appraisal), hint, [len(appraisal.items)])


class LinksPage(TablePage):
    def __init__(self, document: Document, figures: Figures, exports: QMenu) -> None:
        super().__init__(document, figures, export_button(exports))
        self.table.picked.connect(lambda: self.select_turbines(0, 1))
        self.table.doubleClicked.connect(lambda: document.looked_up.emit())

    @staticmethod
    def has_subject(project: Project) -> bool:
        return bool(project.cables.substations)

    def refresh(self) -> None:
        appraisal = self.figures.appraisal
        if appraisal is None or (cables := appraisal.bill(CableBill)) is None:
            self.show_waiting(self.figures.routed.problem)
            return
        length = shown(cables.length_m / 1000, ",.2f")
        self.show_table(
            link_table(cables), f"{length} km of cable. Each link runs from a turbine towards its substation."
        )
