"""Is the gain real? A search's start and result under every wake model, and with the rose turned."""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from windplanner.energy.assessment import percent_gain, verified_net_gwh
from windplanner.energy.wakes import BEST_VALIDATED, WAKE_MODELS
from windplanner.model.errors import Cancelled, Checkpoint, InputError, carry_on
from windplanner.model.layout import Layout
from windplanner.model.project import Project

TURN_DEG = 5
MOST_FOR_A_PROMPT_CHECK = 200
"""Turbines. A larger farm is scored under the best-validated model only when its gain is checked."""

_Variant = tuple[str, str | None, Project]


@dataclass(frozen=True)
class Check:
    """Without figures if the model cannot score this project."""

    title: str
    start_gwh: float | None = None
    result_gwh: float | None = None
    model: str | None = None
    """The wake model that it tries; None for a turned rose."""

    @property
    def error_points(self) -> float | None:
        return None if self.model is None else WAKE_MODELS[self.model].error_points

    @property
    def gain_percent(self) -> float | None:
        return (
            None if self.start_gwh is None or self.result_gwh is None else percent_gain(self.start_gwh, self.result_gwh)
        )


def check_gain(project: Project, start: Layout, checkpoint: Checkpoint = carry_on) -> list[Check]:
    """The first is the verified gain itself."""
    return _checks(_variants(project), (start, project.layout), checkpoint)


def _checks(variants: Iterable[_Variant], layouts: tuple[Layout, Layout], checkpoint: Checkpoint) -> list[Check]:
    has_ended = threading.Event()

    def own_checkpoint() -> None:
        if has_ended.is_set():
            raise Cancelled
        checkpoint()

    def score_gwh(variant: Project, layout: Layout) -> float | None:
        try:
            return verified_net_gwh(variant, layout, own_checkpoint)
        except InputError:
            return None

    with ThreadPoolExecutor(len(layouts), thread_name_prefix="check") as pool:
        try:
            checks = []
            for title, model, variant in variants:
                start_gwh, result_gwh = pool.map(score_gwh, (variant, variant), layouts)
                checks.append(Check(title, start_gwh, result_gwh, model))
            return checks
        finally:
            has_ended.set()  # So that Ctrl+C need not wait for a large farm.


def verdict(checks: list[Check], aim: str = "energy", written: Callable[[float, str], str] = format) -> str:
    gains = [gain for check in checks if (gain := check.gain_percent) is not None]
    if not gains:
        return "The gain could not be checked."
    span = f"from {written(min(gains), '+z.2f')} to {written(max(gains), '+z.2f')} %"
    held, under_best = sum(gain >= 0.005 for gain in gains), under_best_model(checks, written)
    if aim != "energy":
        why = f"The search was for {aim}, and may give up energy to save capital."
        return f"{why} The {len(gains)} checks score energy alone, and run {span}.{under_best}"
    if held == len(gains):
        return f"The gain holds in all {len(gains)} checks, {span}.{under_best}"
    return f"There is a gain in {held} of {len(gains)} checks, {span}. Do not rely on it.{under_best}"


def best_model_gain_percent(
    project: Project, start: Layout, verified_percent: float, checkpoint: Checkpoint = carry_on
) -> float | None:
    """The verified gain under the wake model that is closest to measured farms; None where that would take long."""
    if project.wake.model == BEST_VALIDATED:
        return verified_percent
    if len(project.layout) > MOST_FOR_A_PROMPT_CHECK:
        return None
    variant = project.replace(wake=project.wake.replace(model=BEST_VALIDATED))
    return _checks([("", BEST_VALIDATED, variant)], (start, project.layout), checkpoint)[0].gain_percent


def under_best_model(checks: list[Check], written: Callable[[float, str], str] = format) -> str:
    """A sentence to append, if one of the checks has the figure."""
    percent = next((each.gain_percent for each in checks if each.model == BEST_VALIDATED), None)
    return "" if percent is None else f" {best_model_text(percent, written)}"


def best_model_text(gain_percent: float, written: Callable[[float, str], str] = format) -> str:
    title = WAKE_MODELS[BEST_VALIDATED].title
    return f"Under {title}, the best-validated wake model, the gain is {written(gain_percent, '+z.2f')}\u00a0%."


def _variants(project: Project) -> Iterator[_Variant]:
    wake, air = project.wake, project.air
    own = WAKE_MODELS[wake.model]
    yield f"{own.title}, as searched", wake.model, project
    for name, entry in WAKE_MODELS.items():
        if name != wake.model:
            # A decay carries over only between models in which it means the same.
            decay = wake.decay if entry.default_decay == own.default_decay and "decay" in own.settings else None
            yield entry.title, name, project.replace(wake=wake.replace(model=name, decay=decay))
    for turn_deg in (-TURN_DEG, TURN_DEG):
        north_deg = (air.true_north_deg + turn_deg + 180) % 360 - 180
        yield (
            f"Rose turned {TURN_DEG}° {'anti' * (turn_deg < 0)}clockwise",
            None,
            project.replace(air=air.replace(true_north_deg=north_deg)),
        )
