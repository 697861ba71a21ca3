"""Runs a study off the window's thread, and shows its table and plot as they fill."""

import threading
from functools import partial

from PySide6.QtCore import QModelIndex, QSize, Signal
from PySide6.QtWidgets import QCheckBox, QDialog, QHBoxLayout, QVBoxLayout, QWidget

from windplanner.drawing.numbers import has_decimal_comma
from windplanner.drawing.plots import STUDY_MEASURES, study_chart
from windplanner.gui.state.document import Document
from windplanner.gui.storage.files import Files
from windplanner.gui.study.form import StudyForm
from windplanner.gui.widgets import dialogs
from windplanner.gui.widgets.actions import finish_typing
from windplanner.gui.widgets.chart_view import ChartView
from windplanner.gui.widgets.fields import Choice, show_in
from windplanner.gui.widgets.plain import button, framed, hint_label, plain_label, row_in, side_by_side
from windplanner.gui.widgets.progress_line import ProgressLine
from windplanner.gui.widgets.small_screens import lay_out_dialog
from windplanner.gui.widgets.table_view import TableView
from windplanner.gui.work.background import Background
from windplanner.gui.work.waiting import wait_for
from windplanner.jobs.study.folder import StudyFolder, default_folder
from windplanner.jobs.study.plan import with_run_opened
from windplanner.jobs.study.pools import open_pool
from windplanner.jobs.study.run import StudyProgress, run_study
from windplanner.jobs.study.summary import EXPLANATION, Row, study_table, summarised, write_study_table
from windplanner.model.errors import Checkpoint, InputError, sentence

_MEASURE_OF_AIM = {"energy": "net_gwh", "cost": "cost_per_mwh", "profit": "net_present_value"}


class StudyDialog(QDialog):
    _progressed = Signal(object)

    def __init__(self, parent: QWidget, document: Document, files: Files) -> None:
        super().__init__(parent)
        self.setWindowTitle("Study: how many turbines, and which?")
        self._document, self._files, self._background = document, files, Background(self)
        self._study, self._rows = document.project.study, list[Row]()
        self._must_stop, self._must_close, self.is_running = threading.Event(), False, False
        self.form, self.table, self.chart = StudyForm(document), TableView(), ChartView("Press Run to start")
        self.measure, self.every_seed = Choice(STUDY_MEASURES), QCheckBox("List every seed")
        self.progress, self.status = ProgressLine(), plain_label(wraps=True)
        self.run_button, self.export_button = button("Run", self._run_or_stop), button("Export table…", self._export)
        self.table.setSelectionMode(TableView.SelectionMode.NoSelection)
        show_in(self.measure, _MEASURE_OF_AIM[(self._study or document.project).search.aim])
        self._lay_out()
        self._progressed.connect(self._show_progress)
        self.measure.activated.connect(self._show_results)
        self.every_seed.clicked.connect(self._show_results)
        self.table.clicked.connect(self._open_run)
        document.changed.connect(self._show_results)
        self._show_results()
        self._show_rest()

    def _lay_out(self) -> None:
        page, top, results, bottom = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(), QHBoxLayout()
        self.form.setFixedWidth(21 * self.fontMetrics().height())
        self.measure.setMinimumContentsLength(24)
        controls = QHBoxLayout()
        for widget in (plain_label("Plot"), self.measure, self.every_seed):
            controls.addWidget(widget)
        controls.insertStretch(2)
        self.warning = framed("warning")
        text = (
            "The site, wind, wakes or costs have changed since this study, so the report leaves it out. Run it again."
        )
        row_in(self.warning, plain_label(text, wraps=True), margin_px=8)
        results.addWidget(self.warning)
        results.addLayout(controls)
        results.addWidget(self.chart, 1)
        results.addWidget(self.table, 1)
        results.addWidget(hint_label(EXPLANATION))
        top.setSpacing(18)
        results.setSpacing(6)
        top.addWidget(self.form)
        top.addLayout(results, 1)
        bottom.addWidget(self.status, 1)
        copy_button, close_button = button("Copy table", self.table.copy), button("Close", self.reject)
        bottom.addWidget(side_by_side(self.run_button, copy_button, self.export_button, close_button))
        page.addLayout(top, 1)
        page.addWidget(self.progress)
        lay_out_dialog(self, page, bottom, QSize(1250, 710))

    def reject(self) -> None:
        """A running study is stopped first, and its finished runs are kept."""
        finish_typing()
        if self.is_running:
            self._must_close = True
            self._must_stop.set()
        else:
            super().reject()

    def done(self, outcome: int) -> None:
        self._background.close()
        super().done(outcome)

    def _run_or_stop(self) -> None:
        if self.is_running:
            self._must_stop.set()
            return
        finish_typing()
        try:
            study = self.form.study()
        except InputError as error:
            self.status.setText(sentence(str(error)))
            return
        project, scheduler = self._document.project, self.form.scheduler.text().strip() or None

        def work(checkpoint: Checkpoint) -> StudyProgress:
            def should_stop() -> bool:
                checkpoint()
                return self._must_stop.is_set()

            with open_pool(scheduler) as pool:
                folder = StudyFolder(default_folder(project), study)
                return run_study(project, study, folder, pool, self._progressed.emit, should_stop)

        self._must_stop.clear()
        self._set_running(True)
        self.status.setText("Starting…")
        self.progress.show_share(None)
        self._background.submit(work, self._finish, self._fail)

    def _set_running(self, is_running: bool) -> None:
        self.is_running = is_running
        self.run_button.setText("Stop" if is_running else "Run")
        self.form.setEnabled(not is_running)

    def _show_progress(self, progress: StudyProgress) -> None:
        self._study = study = progress.study
        self.progress.show_share(len(study.runs) / study.run_count or None)
        at_once = f"{progress.slot_count} at a time" if progress.slot_count else "waiting for a worker to join"
        self.status.setText(f"{len(study.runs):,} of {study.run_count:,} runs are done; {at_once}.")
        self._show_results()

    def _finish(self, progress: StudyProgress) -> None:
        self._study = progress.study
        self._end()

    def _fail(self, problem: str) -> None:
        self._end()
        self.status.setText(sentence(problem))

    def _end(self) -> None:
        self._set_running(False)
        if (study := self._study) is not None and study.runs:
            self._document.edit("the study", lambda project: project.replace(study=study))
        self._show_results()
        self._show_rest()
        if self._must_close:
            self.reject()

    def _show_rest(self) -> None:
        self.progress.show_share(0)
        if (study := self._study) is None:
            self.status.setText("Every count is searched with every ticked type. Locked turbines stay where they are.")
        else:
            missing = study.run_count - len(study.runs)
            self.status.setText(
                "Click a row to open it as a scenario." + f" Run does the {missing:,} missing runs." * bool(missing)
            )

    def _show_results(self) -> None:
        if not self.is_running:
            self._study = self._document.project.study
        project, study = self._document.project, self._study
        self._rows = summarised(project, study, self.every_seed.isChecked()) if study else []
        self.table.show_table(study_table(self._rows), [at for at, row in enumerate(self._rows) if row.is_cheapest])
        self.chart.show_chart(
            partial(study_chart, summarised(project, study) if study else [], self.measure.currentData())
        )
        self.warning.setVisible(bool(study and study.is_outdated))
        self.export_button.setEnabled(bool(self._rows))

    def _open_run(self, index: QModelIndex) -> None:
        run, study = self._rows[self.table.row_at(index)].run, self._study
        if run.outcome is None:
            self.status.setText(sentence(run.problem))
        elif self.is_running:
            self.status.setText("Runs open once the study has ended, or is stopped.")
        elif study and self._document.edit("opening a run", lambda project: with_run_opened(project, study, run)):
            self.accept()

    def _export(self) -> None:
        kind = dialogs.ask_choice(self, "Export the table as:", "Excel workbook", "CSV table")
        if kind and (
            path := self._files.ask_target("Export the table", ".csv" if "CSV" in kind else ".xlsx", kind, " study")
        ):
            rows, has_comma = self._rows, has_decimal_comma()

            def work(_: Checkpoint) -> str:
                write_study_table(path, rows, has_comma)
                return f"Exported {path}"

            self.status.setText(wait_for(self, "Exporting", "The table could not be exported.", work) or "")
