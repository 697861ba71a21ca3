"""One run of the chains from a start, told in layouts and the aim's own figure."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from windplanner.costs.prices import NET_ENERGY, LinkPrices
from windplanner.energy.assessment import GWH_PER_KW_YEAR, Assessment
from windplanner.model.layout import Layout, moved_to, positions_m
from windplanner.model.record import Floats, Integers
from windplanner.model.settings import SearchSettings
from windplanner.search.chain import Placing
from windplanner.search.matching import matched_m
from windplanner.search.problem import Problem
from windplanner.search.run import Ending, Snapshot, Status, run_search
from windplanner.search.trees import NO_PART, ROOT


@dataclass(frozen=True)
class Progress:
    """A layout in mid-search, on legal spots. While it is hot, it may pass the limits that are held by a fine.

    Its energy and its figures are estimates: the start's, plus the search's gain. Figures are in the aim's unit.
    """

    leader: Snapshot
    kinds: Layout
    energy: Assessment
    start: Layout
    start_net_gwh: float
    start_figure: float
    chart_figure: float
    """The best so far, once that beats the start. Until then it is this layout's, so that the chart moves."""
    evaluations: int
    seconds: float
    share_done: float
    networks: list[LinkPrices]

    @property
    def positions_m(self) -> Floats:
        return self.leader.placing.positions_m

    @cached_property
    def links_m(self) -> dict[str, Floats]:
        """[link, end, (x, y)], by the name of each network that the search prices. They are straight, and may cross."""
        pairs = zip(self.networks, self.leader.placing.parents, strict=True)
        return {each.name: _links_m(self.positions_m, parents, each.roots_m) for each, parents in pairs}

    @cached_property
    def layout(self) -> Layout:
        return _placed(self.start, self.leader.placing, self.kinds)

    @cached_property
    def best_layout(self) -> Layout:
        return _placed(self.start, self.leader.best_placing, self.kinds)


class Found(NamedTuple):
    layout: Layout
    ending: Ending
    last: Progress
    history: list[tuple[int, float]]
    rival: Layout | None = None
    """Another chain's, where the search's straight links cannot tell which of the two is cheaper as routed."""


def search_once(
    problem: Problem,
    start: Layout,
    start_energy: Assessment,
    settings: SearchSettings,
    report: Callable[[Progress], None],
    should_stop: Callable[[], bool],
) -> Found:
    earns, pricing, history = problem.farm.earns, problem.aim.pricing, list[tuple[int, float]]()
    start_figure = start_energy.net_gwh if pricing is NET_ENERGY else pricing.figure
    first: Snapshot | None = None

    def progress_of(status: Status) -> Progress:
        nonlocal first
        leader, first = status.leader, first or status.leader
        bias_gwh = (first.turbine_power_kw[earns] * GWH_PER_KW_YEAR - start_energy.turbine_net_gwh).sum()
        gross_per_kw = start_energy.gross_gwh / max(first.turbine_gross_kw[earns].sum(), 1e-300)
        gross_gwh = leader.turbine_gross_kw[earns] * gross_per_kw
        # The bias belongs to the spots, not to the turbines, so once they move it is shared evenly.
        net_gwh = leader.turbine_power_kw[earns] * GWH_PER_KW_YEAR - bias_gwh * gross_gwh / max(gross_gwh.sum(), 1e-300)
        energy = Assessment(start_energy.turbines, gross_gwh, net_gwh, start_energy.rated_kw)
        is_better = (
            leader.best_kw > first.score_kw + 1e-6 * abs(first.score_kw) or leader.best_excess < first.best_excess
        )
        gain_kw = (leader.best_kw if is_better else leader.score_kw) - first.score_kw
        history.append((status.evaluations, start_figure + pricing.figure_per_kw * gain_kw))
        figures = (start_energy.net_gwh, start_figure, history[-1][1])
        counts = (status.evaluations, status.seconds, status.share_done)
        return Progress(leader, problem.farm.kinds, energy, start, *figures, *counts, pricing.links)

    status, ending = run_search(problem, settings, lambda status: report(progress_of(status)), should_stop)

    def layout_of(chain: Snapshot) -> Layout:
        best = _matched(problem, start, chain.best_placing) if settings.method == "anneal" else chain.best_placing
        return _placed(start, best, problem.farm.kinds)

    last, second = progress_of(status), status.runner_up
    rival = layout_of(second) if second and pricing.links and not (second.best_excess or problem.grids) else None
    return Found(layout_of(status.leader), ending, last, history[:-1], rival)


def _matched(problem: Problem, start: Layout, placing: Placing) -> Placing:
    """Turbines that differ only in their modes may swap spots, and a mode stays with its spot."""
    farm = problem.farm
    makes = [(kind.type, rotor.hub_height_m) for kind, rotor in zip(farm.kinds, farm.rotors, strict=True)]
    alike = np.where(problem.rules.is_free, np.array([makes.index(make) for make in makes])[placing.rotors], -1)
    spots_m = matched_m(positions_m(start), placing.positions_m, alike)
    rotor_at = dict(zip(map(tuple, placing.positions_m.tolist()), placing.rotors.tolist(), strict=True))
    return placing._replace(positions_m=spots_m, rotors=np.array([rotor_at[tuple(each)] for each in spots_m.tolist()]))


def _placed(start: Layout, placing: Placing, kinds: Layout) -> Layout:
    modes = [(kind.mode, kind.night_mode) for kind in kinds]
    return tuple(
        each if (each.mode, each.night_mode) == modes[at] else each.replace(mode=modes[at][0], night_mode=modes[at][1])
        for each, at in zip(moved_to(start, placing.positions_m), placing.rotors.tolist(), strict=True)
    )


def _links_m(positions_m: Floats, parents: Integers, roots_m: Floats) -> Floats:
    ends_m, feeds_a_root = positions_m[np.maximum(parents, 0)], parents == ROOT
    apart_m = np.linalg.norm(positions_m[feeds_a_root, None] - roots_m, axis=2)
    ends_m[feeds_a_root] = roots_m[apart_m.argmin(axis=1)]
    return np.stack([positions_m, ends_m], axis=1)[parents != NO_PART]
