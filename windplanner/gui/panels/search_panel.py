"""The search's budget and parameters, and folded away, its aim and its grid."""

from PySide6.QtWidgets import QPushButton

from windplanner.drawing.numbers import localised
from windplanner.gui.panels.grid_settings import GridSettings
from windplanner.gui.panels.prices import PriceForm, aim_advice
from windplanner.gui.panels.settings_panel import SettingsPanel, replaced
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.fields import Choice, NumberField
from windplanner.gui.widgets.fold import Fold
from windplanner.gui.widgets.plain import hint_label, plain_label
from windplanner.model.settings import AIMS, METHODS, TdaSettings
from windplanner.search.budget import completed


class SearchPanel(SettingsPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.budget_hint = hint_label()
        form = self.section()
        self.add_setting(form, "Method", "search.method", Choice(METHODS), "How new layouts are tried.")
        for title, name, field, tip in (
            ("Time limit", "seconds", NumberField(0, 1e7, 5, 1, " s", "Automatic"), "Seconds of search."),
            ("Evaluations", "evaluations", NumberField(0, 1e12, 10_000, 0, "", "No limit"), "Layouts to try."),
            (
                "Patience",
                "patience",
                NumberField(0, 1e12, 1000, 0, "", "No limit"),
                "Stop after this many evaluations without gain. The paper uses 1,000.",
            ),
            ("Seed", "seed", NumberField(0, 2**53, 1), "The same seed, workers and evaluations give the same layout."),
            (
                "Workers",
                "workers",
                NumberField(0, 256, 1, 0, "", "Automatic"),
                "Searches run side by side; the best wins.",
            ),
        ):
            self.add_setting(form, title, f"search.{name}", field, tip)
        self.column.addWidget(self.budget_hint)
        self._add_tda_fields()
        self._add_folds()
        self.column.addStretch()

    def _add_folds(self) -> None:
        """Each opens by itself for a project that uses it."""
        self.aim_fold, self.prices, self.aim_hint = Fold("Aim and prices"), PriceForm(self.document), hint_label()
        tip = "What the search improves. For cost or profit, it moves turbines, cables and roads together."
        self.add_setting(self.aim_fold.form, "Aim", "search.aim", Choice(AIMS), tip)
        self.aim_fold.form.addRow(self.aim_hint)
        self.aim_fold.form.addRow(self.prices)
        self.grid_fold, self.grid = Fold("Aligned grid"), GridSettings(self.document)
        self.grid_fold.form.addRow(self.grid)
        self.column.addWidget(self.aim_fold)
        self.column.addWidget(self.grid_fold)
        self.document.opened.connect(self._open_folds_in_use)
        self._open_folds_in_use()

    def _open_folds_in_use(self) -> None:
        search = self.document.project.search
        self.aim_fold.set_open(search.aim != "energy")
        self.grid_fold.set_open(search.alignment is not None)

    def _add_tda_fields(self) -> None:
        self._tda_heading = plain_label("TDA's moves", "heading")
        self.column.addWidget(self._tda_heading)
        self._tda_form = form = self.section()
        for title, name, field, tip in (
            ("Neighbours", "neighbours", NumberField(1, 64, 1), "A move leads away from this many nearest turbines."),
            (
                "Direction σ",
                "direction_sigma_deg",
                NumberField(0, 360, 5, 1, "°"),
                "How far its direction strays, in degrees.",
            ),
            ("Reversal", "reversal_probability", NumberField(0, 1, 0.05, 2), "The chance that it leads towards them."),
            (
                "First step σ",
                "first_step_m",
                NumberField(0, 1e5, 10, 2, " m", "Automatic"),
                "Its length at first, in metres.",
            ),
            ("Least step σ", "least_step_m", NumberField(0, 1e5, 10, 2, " m", "Automatic"), "Its floor, in metres."),
            ("Growth", "step_growth", NumberField(1, 100, 0.05, 3), "Factor on a turbine's step after a success."),
            ("Shrink", "step_shrink", NumberField(0.01, 1, 0.01, 4), "Factor on its step after a failure."),
            ("Shortening", "shortening", NumberField(0.01, 0.99, 0.05, 2), "Factor on a move until it is legal."),
        ):
            self.add_setting(form, title, f"search.tda.{name}", field, tip)
        self.defaults_button = QPushButton("Restore defaults")
        self.defaults_button.clicked.connect(self._restore_defaults)
        form.addRow("", self.defaults_button)

    def refresh(self) -> None:
        super().refresh()
        project = self.document.project
        search = completed(project.search, len(project.layout))
        self._tda_heading.setVisible(search.method == "tda")
        for row in range(self._tda_form.rowCount()):
            self._tda_form.setRowVisible(row, search.method == "tda")
        ending = f"A run ends after {search.limits_text()}."
        advice = " Annealing cools to fit its budget, so let it finish." if search.method == "anneal" else ""
        self.budget_hint.setText(localised(ending + advice))
        self.aim_hint.setText(aim_advice(project))
        self.aim_fold.form.setRowVisible(self.aim_hint, bool(self.aim_hint.text()))

    def _restore_defaults(self) -> None:
        self.document.edit("the defaults", lambda project: replaced(project, ["search", "tda"], TdaSettings()))
