"""The figures that are always in view, the energy chart, and what the user should know about them."""

import time
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton, QVBoxLayout, QWidget

from windplanner.drawing.numbers import localised, shown
from windplanner.drawing.plots import aim_chart
from windplanner.energy.wakes import BEST_VALIDATED, WAKE_MODELS
from windplanner.gui.panels.money_readouts import MoneyReadouts
from windplanner.gui.panels.readout import Readout
from windplanner.gui.panels.verdicts import aim_text, broken_rules_text, costs_text, rows_text
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.chart_view import ChartView
from windplanner.gui.widgets.plain import (
    button,
    framed,
    hint_label,
    plain_label,
    plain_tip,
    restyle,
    row_in,
    side_by_side,
)
from windplanner.gui.widgets.progress_line import ProgressLine
from windplanner.gui.work.assumptions import assumptions_of
from windplanner.gui.work.engine import Engine
from windplanner.gui.work.figures import Figures
from windplanner.gui.work.placing import Placer
from windplanner.gui.work.runner import Runner
from windplanner.jobs.gain_check import best_model_text
from windplanner.limits.fined import Excess
from windplanner.model.errors import sentence
from windplanner.model.run import thinned

_START_WAS_OVER = "The start yields more, but is over a limit."
_READABLE_S = 0.3
"""Numbers that change faster cannot be read, and painting them slows the search."""


class ResultsPanel(QWidget):
    def __init__(self, document: Document, engine: Engine, runner: Runner, figures: Figures, placer: Placer) -> None:
        super().__init__()
        self._document, self._engine, self._runner, self._figures = document, engine, runner, figures
        self._next_reading = 0.0
        self._history: list[tuple[int, float]] = []
        self._aim = "energy"
        self.basis, self.status = hint_label(), hint_label()
        for label in (self.basis, self.status):  # Fixed, so that new text moves nothing else.
            label.setFixedHeight(2 * label.fontMetrics().lineSpacing() + 2)
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.chart, self.progress_bar = ChartView("Press Run to start"), ProgressLine()

        column = QVBoxLayout(self)
        column.setContentsMargins(16, 12, 14, 4)
        column.setSpacing(6)
        column.addLayout(self._build_readouts())
        self.money = MoneyReadouts()
        column.addWidget(self.money)
        column.addWidget(self.basis)
        self.costs = plain_label(wraps=True)
        self.costs.setToolTip("A limit's cost is what a short search gained on the result, once that limit was lifted.")
        column.addWidget(self.costs)
        column.addWidget(self._build_rules_box(placer))
        self.check_button = QPushButton("Is the gain real?")
        self.check_button.setToolTip("Score the start and the result with every wake model, and with the rose turned.")
        column.addWidget(self.check_button)
        column.addWidget(self.chart, 1)
        column.addWidget(self.progress_bar)
        column.addWidget(self.status)
        self.notes_button, self._notes_box = QPushButton(), framed("")
        self.notes_button.setToolTip("See what the figures rest on.")
        row_in(self._notes_box, self.notes_button, margin_px=3)
        self.footer = framed("panel")
        """To stand below the panel, where it cannot scroll out of sight."""
        row_in(self.footer, self._notes_box).setContentsMargins(16, 2, 14, 8)

        figures.changed.connect(self._show_figures)
        runner.advanced.connect(self._show_progress)
        for signal in (document.changed, engine.changed, runner.state_changed):
            signal.connect(self._show_run)

    def _build_readouts(self) -> QGridLayout:
        self.net = Readout("Net energy", "GWh", "A year's energy after wakes, and before all other losses.")
        self.p50 = Readout(
            "P50, after losses", "GWh", "After all losses. Edit them under Losses and P90, below the map."
        )
        self.gross = Readout("Gross energy", "GWh", "A year's energy if there were no wakes.")
        self.wake_loss = Readout("Wake loss", "%", "The share of the gross energy that wakes take.")
        self.capacity_factor = Readout("Capacity factor", "%", "Net energy, as a share of a year at rated power.")
        self.capacity = Readout("Capacity", "MW", "The rated power of all turbines.")
        tip = "The gain over the start, after any repair, on wind directions that the search never saw. Quote this one."
        self.verified_gain = Readout("Verified gain", "%", tip)
        self.seen_gain = Readout("Gain in search", "%", "The gain over the start, on the search's own directions.")
        grid = QGridLayout()
        grid.setVerticalSpacing(9)
        pairs = (
            (self.net, self.p50),
            (self.verified_gain, self.seen_gain),
            (self.gross, self.wake_loss),
            (self.capacity_factor, self.capacity),
        )
        for row, pair in enumerate(pairs):
            for column, readout in enumerate(pair):
                grid.addWidget(readout, row, column)
        return grid

    def _build_rules_box(self, placer: Placer) -> QFrame:
        self.rules_box, self.broken_rules = framed("warning"), plain_label(wraps=True)
        self.rules_box.hide()
        self.rules_button = QPushButton("Show")
        self.repair_button = button(
            "Repair", placer.repair, "Move the turbines as little as it takes. Run does this too."
        )
        tip = "A repair cannot mend noise, flicker or turbulence. A search looks for a layout within all limits."
        self.search_button = button("Search", self._runner.run, tip)
        inside = QVBoxLayout(self.rules_box)
        inside.addWidget(self.broken_rules)
        inside.addWidget(side_by_side(self.rules_button, self.repair_button, self.search_button))
        return self.rules_box

    def _show_figures(self) -> None:
        figures = self._figures
        if self._runner.state == "running" and self._document.shows_search and time.monotonic() < self._next_reading:
            return
        self._next_reading = time.monotonic() + _READABLE_S
        energy, colour = figures.energy, "ink" if figures.is_current else "faint"
        energy_pattern = ",.1f" if energy and energy.gross_gwh >= 1000 else ",.2f"
        share_left = figures.losses.share_left_with(figures.derived_losses)
        self.net.show_figure(energy.net_gwh if energy else None, energy_pattern, colour)
        self.p50.show_figure(energy.net_gwh * share_left if energy else None, energy_pattern, colour)
        self.gross.show_figure(energy.gross_gwh if energy else None, energy_pattern, colour)
        self.wake_loss.show_figure(energy.wake_loss_percent if energy else None, "z.2f", colour)
        self.capacity_factor.show_figure(energy.capacity_factor_percent if energy else None, ".1f", colour)
        self.capacity.show_figure(energy.rated_kw / 1000 if energy else None, ",.1f", colour)
        project, progress = self._document.project, self._runner.progress
        self.money.show_money(project, figures, progress.chart_figure if progress else None)
        search = project.scenario.run.settings if project.scenario.run and not progress else project.search
        may_lose = search.aim != "energy" or search.alignment or figures.was_start_over_a_limit
        gain_colour = "accent" if (figures.verified_gain_percent or 0) >= 0 else "ink" if may_lose else "danger"
        self.verified_gain.show_figure(figures.verified_gain_percent, "+z.2f", gain_colour)
        self.seen_gain.show_figure(figures.seen_gain_percent, "+z.2f")
        self.basis.setText(self._basis())
        self.basis.setToolTip(plain_tip(sentence(self._figures.problem)) if self._figures.problem else "")
        self._show_limits()
        self._show_notes()
        self._show_status()

    def _show_limits(self) -> None:
        figures, run, is_idle = self._figures, self._document.project.scenario.run, self._runner.state == "idle"
        violations, lines = figures.violations, [localised(sentence(each)) for each in figures.obstacles]
        lines += [broken_rules_text(violations, run is not None)] if violations else []
        problems = figures.appraisal.problems if figures.appraisal else []
        lines += [localised(sentence(each.message)) for each in problems if each.is_cut_off]
        lines += [figures.routed.problem] * bool(figures.routed.problem)
        self.broken_rules.setText("\n".join(lines))
        self.rules_box.setVisible(bool(lines) and is_idle)
        self.check_button.setVisible(run is not None or self.rules_box.isHidden())
        can_repair = not all(isinstance(each, Excess) for each in violations)
        self.rules_button.setVisible(bool(violations))
        self.repair_button.setVisible(can_repair)
        self.search_button.setVisible(bool(violations) and not can_repair)
        if is_idle:
            best_percent, is_best = figures.best_model_gain_percent, self._document.project.wake.model == BEST_VALIDATED
            texts = (
                "" if best_percent is None or is_best else best_model_text(best_percent, shown),
                _START_WAS_OVER * (figures.was_start_over_a_limit and (figures.verified_gain_percent or 0) < 0),
                aim_text(run, figures.start_figure),
                rows_text(self._document.project),
                costs_text(run, figures.derived_losses),
            )
            self.costs.setText("\n".join(filter(None, texts)))
        self.costs.setVisible(bool(self.costs.text()) and is_idle)

    def _show_notes(self) -> None:
        if self._runner.progress is None:
            found = assumptions_of(self._document.project, self._figures)
            warnings = sum(each.is_warning for each in found)
            counts = ((warnings, "warning"), (len(found) - warnings, "assumption"))
            text = " and ".join(f"{count:,} {noun}{'s' * (count > 1)}" for count, noun in counts if count)
            self.notes_button.setText(text)
            self._notes_box.setVisible(bool(found))
            if (role := "warning" * bool(warnings)) != self._notes_box.property("role"):
                restyle(self._notes_box, "role", role)

    def _basis(self) -> str:
        if self._runner.progress is not None:
            return "Estimates while the search runs. The full model follows when it stops."
        if not self._figures.is_current:
            return (
                "Working out the energy…" if self._engine.is_ready else "The figures follow once the engine is ready."
            )
        if self._figures.problem:
            return "The figures could not be worked out."
        if self._figures.energy is None:
            return "The figures appear once there are turbines."
        basis = f"{WAKE_MODELS[self._document.project.wake.model].title} wakes. Energy is for a year."
        percent = self._figures.neighbour_loss_percent
        return f"{basis} Neighbours take {shown(percent, '.2f')} points." if percent else basis

    def _show_run(self) -> None:
        project, state = self._runner.searched, self._runner.state
        run = project.scenario.run
        self.check_button.setEnabled(run is not None and state == "idle")
        self._show_figures()
        if self._runner.latest is not None:
            self._show_status()
            return
        self._aim = run.settings.aim if run and state == "idle" else project.search.aim
        self._history = list(run.history) if run and run.settings.aim == self._aim else []
        self._show_history()
        self.progress_bar.show_share(0)
        if state != "idle":
            self.status.setText("Preparing the search…" if self._engine.is_ready else "Waiting for the engine…")
        elif run is not None:
            self.status.setText(f"{_effort(run.evaluations, run.seconds)}. Continue goes on from here.")
        else:
            self.status.setText("")

    def _show_progress(self) -> None:
        progress, earlier = self._runner.latest, self._runner.searched.scenario.run
        assert progress is not None
        evaluations = progress.evaluations + (earlier.evaluations if earlier else 0)
        self._history = list(thinned([*self._history, (evaluations, progress.chart_figure)]))
        self._show_history()
        self.progress_bar.show_share(progress.share_done)
        if not self._document.shows_search:
            self._show_status()

    def _show_history(self) -> None:
        self.chart.show_chart(partial(aim_chart, self._history, self._aim) if self._history else None)

    def _show_status(self) -> None:
        if (progress := self._runner.latest) is not None:
            verb = "Paused" if self._runner.state == "paused" else "Searching"
            self.status.setText(f"{verb}: {_effort(progress.evaluations, progress.seconds)}")


def _effort(evaluations: int, seconds: float) -> str:
    return f"{shown(evaluations, ',')} evaluations in {shown(seconds, '.1f')}\u00a0s"
