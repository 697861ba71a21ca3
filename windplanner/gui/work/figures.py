"""The figures of the layout on show, kept up to date off the window's thread."""

import time
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QObject, Signal

from windplanner.costs.appraisal import Appraisal, appraise, is_appraised, with_cable_loss
from windplanner.costs.register import cost_inputs
from windplanner.drawing.layers.painter import Routed
from windplanner.energy.assessment import Assessment, percent_gain, verified_net_gwh
from windplanner.flow.field import hill_field
from windplanner.flow.siting import Siting
from windplanner.gui.state.document import Document
from windplanner.gui.state.workable import workable
from windplanner.gui.work.background import Background
from windplanner.gui.work.derived import Derived
from windplanner.gui.work.engine import Engine
from windplanner.gui.work.runner import Runner
from windplanner.jobs.appraise import aim_figure
from windplanner.jobs.evaluate import Evaluation, Gain, evaluate, gain_over
from windplanner.jobs.gain_check import best_model_gain_percent
from windplanner.limits.fined import Findings
from windplanner.limits.limit import Violation
from windplanner.limits.register import limit_inputs, misplacements
from windplanner.model.errors import Checkpoint, InputError
from windplanner.model.layout import own_turbines
from windplanner.model.losses import Losses, NamedLoss
from windplanner.model.project import Project

_REST_PER_LIVE_CHECK = 40
"""Verifying during a search takes no more than one part in this many of a core."""


class Figures(QObject):
    """`energy` stays while newer figures are on their way, and `is_current` is then false."""

    changed = Signal()

    def __init__(self, document: Document, engine: Engine, runner: Runner) -> None:
        super().__init__(document)
        self._document, self._engine, self._runner = document, engine, runner
        self._background = Background(self, "Working out the energy")
        self.energy: Assessment | None = None
        self.is_current = False
        self.violations: list[Violation] = []
        self.findings: list[Findings] = []
        """They stay as `energy` does, and do not follow a search."""
        self.problem = ""
        """Why the layout has no figures."""
        self.siting: Siting | None = None
        self._hills = Derived[object](self, "Modelling the wind over the hills")
        """Only for the status bar: whoever needs the flow waits for the first thread that asked."""
        self.derived_losses: tuple[NamedLoss, ...] = ()
        self.obstacles: list[str] = []
        """What is missing for a limit that is set. The figures are then without it."""
        self.neighbour_loss_percent = 0.0
        self.seen_gain_percent: float | None = None
        self.verified_gain_percent: float | None = None
        self._best_model_gain = Derived[float | None](self, "Checking the gain")
        self._best_model_gain.changed.connect(self.changed)
        self.routed = Derived[Routed](self, "Routing and pricing")
        """It follows the energy, and its value too stays while a newer one is on its way."""
        self.routed.changed.connect(self._on_routed)
        self._cable_loss_percent: float | None = None
        self.was_start_over_a_limit = False
        self.start_figure: float | None = None
        """After a search for cost or profit, the start's, in the aim's unit."""
        self._assessed: Project | None = None
        self._last: tuple[object, Evaluation | None] = (None, None)
        """The latest evaluation, after the inputs of its energy."""
        self._verified_start_gwh: list[float] = []
        self._next_live_check = self._asked_at = 0.0
        self._assessing_s = 1.0
        self._edition = 0
        document.changed.connect(self._refresh_if_unlocked)
        document.lock_changed.connect(self._refresh_if_unlocked)
        document.opened.connect(self._forget)
        engine.changed.connect(self._refresh)
        runner.state_changed.connect(self._on_state)
        runner.progressed.connect(self._on_progress)

    @property
    def best_model_gain_percent(self) -> float | None:
        return self._best_model_gain.current

    @property
    def appraisal(self) -> Appraisal | None:
        """Only while it is that of `energy`, and for a project with more than a cost by capacity."""
        routed = self.routed.current if self.is_current and self._runner.progress is None else None
        return routed.appraisal if routed and self.energy and routed.turbines == self.energy.turbines else None

    @property
    def losses(self) -> Losses:
        """With the cables' own, as last routed, in place of a typical electrical loss."""
        project = self._document.project
        return with_cable_loss(project.losses, self._cable_loss_percent if project.cables.substations else None)

    def _on_routed(self) -> None:
        """The loss outlasts the networks, which a search takes off the map."""
        self._cable_loss_percent = self.routed.value.appraisal.cable_loss_percent if self.routed.value else None
        self.changed.emit()

    def _forget(self) -> None:
        if not self.is_current:
            self.routed.drop()
            self._cable_loss_percent = None
            self.energy, self.findings, self.derived_losses = None, [], ()
            self.changed.emit()

    def _refresh_if_unlocked(self) -> None:
        if self._runner.progress is None:  # A search's result is assessed once the search has ended.
            self._refresh()

    def _refresh(self) -> None:
        project = self._document.project
        if self._assessed is not None and _same_figures(project, self._assessed):
            if self.is_current and self._appraise():
                self.changed.emit()
            return
        self._background.cancel()
        self._next_live_check = 0.0
        self._assessed = self.start_figure = self.seen_gain_percent = self.verified_gain_percent = None
        self.is_current, self.violations, self.siting, self.problem = False, [], None, ""
        self._best_model_gain.drop()
        if project.models_flow:
            self._hills.want(
                (project.flow_inputs, project.air, project.usual_hub_height_m), partial(hill_field, project)
            )
        self.was_start_over_a_limit = False
        checkable, self.obstacles = workable(project)
        if not own_turbines(project.layout):
            self.energy, self.is_current, self.findings, self.derived_losses = None, True, [], ()
            self.routed.drop()
        elif self._engine.is_ready:
            self._assessed = project
            self._asked_at = time.monotonic()
            inputs, last = self._last
            known = last if inputs == checkable.energy_inputs else None
            work = partial(evaluate, checkable, None, with_costs=False, with_same_energy=known)
            self._background.submit(work, partial(self._on_evaluation, checkable.energy_inputs), self._on_problem)
        self.changed.emit()

    def _on_evaluation(self, energy_inputs: object, evaluation: Evaluation) -> None:
        if energy_inputs != self._last[0]:
            self._assessing_s = time.monotonic() - self._asked_at
        self._last = (energy_inputs, evaluation)
        self.energy, self.violations, self.is_current = evaluation.energy, evaluation.violations, True
        self.neighbour_loss_percent = evaluation.neighbour_loss_percent
        self.findings, self.derived_losses = evaluation.findings, evaluation.derived_losses
        self.siting = evaluation.siting
        self._edition += 1
        project = self._document.project
        if (run := project.scenario.run) is not None:
            work = partial(gain_over, workable(project)[0], run.start, evaluation)
            self._background.submit(work, self._on_gain, self._on_problem)
        self._appraise()
        self.changed.emit()

    def _appraise(self) -> bool:
        """Whether the costs on show have lapsed."""
        project, energy, had = self._document.project, self.energy, self.routed.current
        if energy is None or not is_appraised(project):
            self.routed.drop()
        else:
            stops = [loss for each in self.findings for loss in each.losses]
            typical = (project.cables.types, project.foundations.rows)
            self.routed.want(
                (
                    self._edition,
                    cost_inputs(project),
                    project.cables.substations,
                    typical,
                    project.costs,
                    project.losses,
                ),
                lambda checkpoint: Routed(energy.turbines, appraise(project, energy, checkpoint, stops)),
            )
        return self.routed.current is not had

    def _on_gain(self, gain: Gain) -> None:
        self.seen_gain_percent, self.verified_gain_percent = gain.seen_percent, gain.verified_percent
        self.was_start_over_a_limit = bool(gain.start.violations)
        project = workable(self._document.project)[0]
        if (run := project.scenario.run) is not None and run.settings.aim != "energy":
            work = partial(aim_figure, project.replace(search=run.settings), run.start, gain.start.energy)
            self._background.submit(work, self._on_start_figure, self._on_problem)
        self._check_gain()
        self.changed.emit()

    def _check_gain(self) -> None:
        """Under the best-validated model. It gives way to a search: the two together would stall the window."""
        project, percent = self._assessed, self.verified_gain_percent
        if self._runner.state != "idle":
            self._best_model_gain.drop()
        elif project is not None and (run := project.scenario.run) is not None and percent is not None:
            check = partial(best_model_gain_percent, workable(project)[0], run.start, percent)
            self._best_model_gain.want(self._edition, check)

    def _on_start_figure(self, figure: float) -> None:
        self.start_figure = figure
        self.changed.emit()

    def _on_problem(self, problem: str) -> None:
        self.energy, self.is_current, self.findings, self.derived_losses = None, True, [], ()
        self.problem = problem
        with suppress(InputError):  # A turbine off the resource grid has no figure, but can be repaired.
            self.violations = misplacements(self._document.project, self._document.project.layout)
        self.routed.drop()
        self._document.refuse(problem)
        self.changed.emit()

    def _on_state(self) -> None:
        self._check_gain()
        if self._runner.state == "idle":
            self._verified_start_gwh = []
        elif self._runner.state == "paused":
            self._verify_live()

    def _on_progress(self) -> None:
        progress, run = self._runner.progress, self._document.project.scenario.run
        assert progress is not None
        if self._assessed is not None:
            self._background.cancel()
            self.routed.drop()
            self._assessed = None
            self._rest_after(4 * self._assessing_s)  # Two layouts, at twice the directions.
        self.energy, self.violations, self.is_current = progress.energy, [], True
        start_gwh = (
            run.history[0][1] if run and run.history and run.settings.aim == "energy" else progress.start_net_gwh
        )
        self.seen_gain_percent = percent_gain(start_gwh, progress.energy.net_gwh)
        if self._runner.state == "paused" or time.monotonic() > self._next_live_check:
            self._verify_live()
        self.changed.emit()

    def _verify_live(self) -> None:
        project, progress, known_gwh = self._document.project, self._runner.progress, self._verified_start_gwh
        if progress is None:
            return
        start = project.scenario.run.start if project.scenario.run else progress.start

        def work(checkpoint: Checkpoint) -> tuple[float, float]:
            if not known_gwh:
                known_gwh.append(verified_net_gwh(project, start, checkpoint))
            began = time.monotonic()
            now_gwh = verified_net_gwh(project, progress.layout, checkpoint)
            return percent_gain(known_gwh[0], now_gwh), time.monotonic() - began

        self._next_live_check = float("inf")
        self._background.cancel()
        self._background.submit(work, self._on_live_gain, self._on_problem)

    def _on_live_gain(self, answer: tuple[float, float]) -> None:
        self.verified_gain_percent, took_s = answer
        self._rest_after(took_s)
        self.changed.emit()

    def _rest_after(self, work_s: float) -> None:
        self._next_live_check = time.monotonic() + max(1.0, _REST_PER_LIVE_CHECK * work_s)


def _same_figures(one: Project, other: Project) -> bool:
    inputs = [
        (
            *each.energy_inputs,
            each.site,
            each.terrain,
            each.dwellings,
            each.flicker,
            limit_inputs(each),
            each.scenario.run,
        )
        for each in (one, other)
    ]
    return inputs[0] == inputs[1]
