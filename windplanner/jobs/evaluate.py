"""The figures of a layout."""

from dataclasses import dataclass

from windplanner.costs.appraisal import Appraisal, appraise, is_appraised, with_cable_loss
from windplanner.energy.assessment import Assessment, assess, percent_gain, verified_net_gwh
from windplanner.flow.siting import Siting, siting_of
from windplanner.jobs.energy_yield import derived_losses
from windplanner.limits.fined import Findings
from windplanner.limits.limit import Violation
from windplanner.limits.register import check_fined, misplacements
from windplanner.model.errors import Checkpoint, InputError, carry_on
from windplanner.model.layout import Layout, own_turbines
from windplanner.model.losses import Losses, NamedLoss
from windplanner.model.project import Project


@dataclass(frozen=True)
class Evaluation:
    energy: Assessment
    violations: list[Violation]
    neighbour_loss_percent: float
    """The part of the wake loss that would go if the neighbouring farms did."""
    findings: list[Findings]
    appraisal: Appraisal | None = None
    """None for a project that has only a cost by capacity."""
    siting: Siting | None = None
    """None without a terrain."""

    @property
    def notes(self) -> list[str]:
        """Those of the limits and the flow model."""
        return [note for each in self.findings for note in each.notes] + (self.siting.warnings if self.siting else [])

    @property
    def derived_losses(self) -> tuple[NamedLoss, ...]:
        return derived_losses(self.energy, self.findings)

    def losses_of(self, project: Project) -> Losses:
        """With the cables' own in place of a typical electrical loss."""
        return with_cable_loss(project.losses, self.appraisal.cable_loss_percent if self.appraisal else None)

    def p50_gwh(self, project: Project) -> float:
        return self.energy.net_gwh * self.losses_of(project).share_left_with(self.derived_losses)


@dataclass(frozen=True)
class Gain:
    """Of a layout over its search's start: at the search's own directions, and at ones that it never saw."""

    start: Evaluation
    seen_percent: float
    verified_percent: float
    best_model_percent: float | None = None
    """Verified under the best-validated wake model, which is slower and so is asked for afterwards."""


def evaluate(
    project: Project,
    layout: Layout | None = None,
    checkpoint: Checkpoint = carry_on,
    with_costs: bool = True,
    with_same_energy: Evaluation | None = None,
) -> Evaluation:
    """Routing cables takes far longer than all the rest, so the window asks for the costs afterwards.

    After an edit that leaves `energy_inputs` alone, it gives the earlier evaluation too.
    """
    layout = project.layout if layout is None else layout
    siting = siting_of(project, own_turbines(layout), checkpoint)  # First, since here the flow model can be cancelled.
    if with_same_energy is None:
        energy = assess(project, layout, checkpoint)
        alone = energy if len(energy.turbines) == len(layout) else assess(project, energy.turbines, checkpoint)
        neighbour_loss_percent = energy.wake_loss_percent - alone.wake_loss_percent
    else:
        energy, neighbour_loss_percent = with_same_energy.energy, with_same_energy.neighbour_loss_percent
    findings = check_fined(project, layout, checkpoint)
    violations = misplacements(project, layout) + [violation for each in findings for violation in each.violations]
    stops = [loss for each in findings for loss in each.losses]
    appraisal = appraise(project, energy, checkpoint, stops) if with_costs and is_appraised(project) else None
    return Evaluation(energy, violations, neighbour_loss_percent, findings, appraisal, siting)


def evaluate_scenario(project: Project, index: int, checkpoint: Checkpoint = carry_on) -> Evaluation | None:
    """None if it has no figures, as when it has no turbines."""
    try:
        return evaluate(project.replace(active_scenario=index), None, checkpoint)
    except InputError:
        return None


def gain_over(project: Project, start: Layout, result: Evaluation, checkpoint: Checkpoint = carry_on) -> Gain:
    """`result` is the evaluation of the project's layout."""
    before = evaluate(project, start, checkpoint, with_costs=result.appraisal is not None)
    verified_gwh = [verified_net_gwh(project, layout, checkpoint) for layout in (start, project.layout)]
    return Gain(before, percent_gain(before.energy.net_gwh, result.energy.net_gwh), percent_gain(*verified_gwh))
