"""Whether turbines may move to new spots: not if that puts a dwelling over its limit, or further over it."""

import numpy as np

from windplanner.limits.noise.emitters import Emitters, blocks
from windplanner.limits.noise.findings import excess_words
from windplanner.limits.noise.listeners import DAY, NIGHT, Listeners, listeners_of, periods_of
from windplanner.limits.noise.propagation import level_of
from windplanner.limits.noise.quick import energy_at
from windplanner.model.layout import Layout, Turbine, neighbours_of, own_turbines
from windplanner.model.project import Project
from windplanner.model.record import Flags, Floats

_UNNOTICED = 10 ** (0.005 / 10)
"""Or one dwelling over its limit would bar every move towards it, however far away."""


def _most(listeners: Listeners, held: Floats) -> Floats:
    """The energy that each point may get, by [period, point]."""
    worst, limits = listeners.loudest(held)[:, listeners.dwelling], listeners.limits
    return np.where(worst > limits, worst * _UNNOTICED, limits * (1 + 1e-9))


class NoiseWatch:
    """A mover that the project's layout does not hold is a newcomer, and made no sound before."""

    def __init__(self, project: Project, others: Layout, movers: Layout) -> None:
        self._dwellings, self._listeners = project.dwellings, listeners_of(project.dwellings, project.noise)
        self._own, self._neighbours = self._apart(project, others)
        ids = {each.id for each in movers} - {each.id for each in others}
        own, neighbours = self._apart(project, tuple(each for each in project.layout if each.id in ids))
        self._most = _most(self._listeners, self._held(self._own + own, self._neighbours + neighbours))
        self._movers = [Emitters(project, each) for each in periods_of(movers)]
        self._is_own = np.array([each.role != "neighbour" for each in movers], dtype=bool)

    def _apart(self, project: Project, layout: Layout) -> list[Floats]:
        return [energy_at(project, each, self._listeners) for each in (own_turbines(layout), neighbours_of(layout))]

    def _held(self, own: Floats, neighbours: Floats) -> Floats:
        return own + self._listeners.counted(neighbours)

    def _from_movers(self, spots_m: Floats, part: slice) -> Floats:
        """[period, point, mover], with one period if the two are alike."""
        points_m, heights_m = self._listeners.points_m[part], self._listeners.heights_m[part]
        return np.array([each.quickly(spots_m, points_m, heights_m) for each in self._movers])

    def objections(self, spots_m: Floats) -> dict[int, str]:
        """To the mover that is loudest at the dwelling that is furthest over."""
        listeners, own, neighbours = self._listeners, self._own.copy(), self._neighbours.copy()
        for part in blocks(len(listeners.points_m), len(spots_m)):
            energy = self._from_movers(spots_m, part)
            own[:, part] += np.einsum("pdm,m->pd", energy, self._is_own)
            neighbours[:, part] += np.einsum("pdm,m->pd", energy, ~self._is_own)
        held = self._held(own, neighbours)
        is_refused = held > self._most
        if not (is_refused.any() and len(spots_m)):
            return {}
        period, point = divmod(int((is_refused * held / listeners.limits).argmax()), held.shape[1])
        mover = int(self._from_movers(spots_m, slice(point, point + 1))[-period, 0].argmax())
        at, when = listeners.dwelling[point], " at night" * (period == NIGHT)
        words = excess_words(float(level_of(held[period, point])), listeners.limits_dba[period, at], when)
        return {mover: f"{self._dwellings.each[at].id} would get {words}"}


def quiet_spots(project: Project, others: Layout, newcomer: Turbine, spots_m: Floats) -> Flags:
    """Where one turbine more puts no dwelling over its limit, or further over it."""
    listeners, is_quiet = listeners_of(project.dwellings, project.noise), np.ones(len(spots_m), bool)
    if not len(spots_m):
        return is_quiet
    own, neighbours = (energy_at(project, each, listeners) for each in (own_turbines(others), neighbours_of(others)))
    held = own + listeners.counted(neighbours)
    left = _most(listeners, held) - held
    layouts, middle_m = periods_of((newcomer,)), (spots_m.min(axis=0) + spots_m.max(axis=0)) / 2
    gaps_m = np.maximum(np.abs(listeners.points_m - middle_m) - np.ptp(spots_m, axis=0) / 2, 0)
    for layout, room in zip(layouts, [left[DAY], left[NIGHT]] if layouts[1:] else [left.min(axis=0)], strict=True):
        emitter = Emitters(project, layout)
        # Doubled, since over hard ground a level can rise a little with distance.
        shares = room / (2 * emitter.at_most(np.hypot(*gaps_m.T)[:, None], listeners.heights_m)[:, 0] + 1e-30)
        for point in np.argsort(shares)[: np.count_nonzero(shares < 1)]:
            open_spots = np.flatnonzero(is_quiet)
            at = slice(point, point + 1)
            energy = emitter.quickly(spots_m[open_spots], listeners.points_m[at], listeners.heights_m[at])
            is_quiet[open_spots] = energy[0] <= room[point]
    return is_quiet
