"""Each scenario's energy against its cost, to choose between them."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF

from windplanner.costs.appraisal import is_appraised
from windplanner.drawing.plots import trade_off_chart, trade_off_points
from windplanner.gui.details.page import Page
from windplanner.gui.details.scenario_actions import switch_scenario
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.chart_view import ChartView
from windplanner.gui.widgets.fields import Choice
from windplanner.gui.widgets.plain import button, hint_label
from windplanner.gui.widgets.table_view import TableView
from windplanner.gui.work.comparison import Comparison
from windplanner.gui.work.figures import Figures
from windplanner.jobs.cost_tables import MEASURES, trade_off_table
from windplanner.model.project import Project

_WITHIN_PX = 14


class TradeOffPage(Page):
    def __init__(self, document: Document, figures: Figures, comparison: Comparison) -> None:
        super().__init__(document, figures)
        self._comparison, self.table, self.chart, self.measure = comparison, TableView(), ChartView(), Choice(MEASURES)
        self.table.setSelectionMode(TableView.SelectionMode.NoSelection)
        self.chart.setMinimumWidth(240)
        self.hint = hint_label()
        self.row.addWidget(self.table, 2)
        self.row.addWidget(self.chart, 1)
        self.add_side_column(105, self.measure, self.hint, button("Copy table", self.table.copy)).insertStretch(2)
        for signal in (comparison.changed, self.measure.currentIndexChanged):
            signal.connect(self.catch_up)
        self.table.clicked.connect(lambda index: switch_scenario(document, self.table.row_at(index)))
        self.chart.clicked.connect(self._choose_nearest)

    @staticmethod
    def has_subject(project: Project) -> bool:
        return len(project.scenarios) > 1 and is_appraised(project)

    def refresh(self) -> None:
        project, heading = self.document.project, self.measure.currentData()
        table = trade_off_table(project, self._comparison.evaluations(project))
        self.table.show_table(table, [project.active_scenario])
        self.chart.show_chart(partial(trade_off_chart, table, heading, project.active_scenario))
        lacks_price = heading == "NPV" and not project.costs.price_per_mwh
        self.hint.setText(
            "This needs the price of energy, under Search."
            if lacks_price
            else "Working it out…"
            if self._comparison.is_pending
            else "Energy against cost. Click a row or a point to open that scenario."
        )

    def _choose_nearest(self, pixel: QPointF) -> None:
        if (chart := self.chart.chart) is not None:
            points = trade_off_points(self.table.table, self.measure.currentData())
            points_px = chart.axes.to_px(self.chart.plot_area, np.array(list(points.values())))
            distances_px = np.hypot(*(points_px - (pixel.x(), pixel.y())).T)
            if distances_px.min() <= _WITHIN_PX:
                switch_scenario(self.document, list(points)[distances_px.argmin()])
