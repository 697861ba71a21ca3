"""How long the router tries. Work is counted, not timed, so that the same inputs give the same network."""

import itertools
import math

import numpy as np

from windplanner.costs.cables.anneal import anneal
from windplanner.costs.cables.farm import Farm
from windplanner.costs.cables.forest import NONE
from windplanner.costs.cables.laying import Laid, lay, link_prices
from windplanner.costs.visibility import Indices
from windplanner.costs.ways import Passage, Ways
from windplanner.energy.dice import seeded_dice
from windplanner.model.errors import Checkpoint

_HOT, _WARM, _COOL, _COLD = 0.8, 0.2, 0.02, 0.01
"""In usual links."""
_SEVERITY, _HARSHNESS = 1.5, 8.0
"""What fines are multiplied by: as a rule, and after detours have proved much longer than the fines guessed."""
_FIRST_TRIALS = 40
_ROUNDS = ((16, 130, _HOT), (6, 150, _WARM), (3, 200, _WARM), (1, 100, _COOL))
"""For each round: how many of the best networks go on, their trials for each turbine, and the heat."""
_USUAL_COUNT = 120
"""A larger farm has fewer rivals in each round. A much smaller one has fewer trials for each turbine."""


def best_network(farm: Farm, ways: Ways, passage: Passage, checkpoint: Checkpoint) -> Laid:
    count, dice = len(farm.weights), seeded_dice(0, 0)

    def run(parents: Indices, trials: float, heat: float, severity: float = _SEVERITY) -> Laid:
        heats = np.geomspace(heat, _COLD, math.ceil(trials * count))
        parents = anneal(farm, ways, parents, heats, severity, dice, checkpoint)
        laid = lay(farm, ways, passage, parents, checkpoint)
        if severity < _HARSHNESS and laid.cost > 1.02 * _unbent_cost(farm, parents):
            return min(laid, run(parents, trials / 4, min(heat, _WARM), _HARSHNESS), key=_cost)
        return laid

    rivals = [run(np.full(count, NONE), _FIRST_TRIALS, _COOL)]
    share = min(1, max(0.25, _USUAL_COUNT / count))
    for places, trials, heat in _ROUNDS:
        chosen = itertools.islice(itertools.cycle(rivals), math.ceil(places * share))
        rivals += [run(rival.parents, trials * min(1, 3 * count / _USUAL_COUNT), heat) for rival in list(chosen)]
        rivals = sorted({round(rival.cost, 3): rival for rival in rivals}.values(), key=_cost)
    return rivals[0]


def _unbent_cost(farm: Farm, parents: Indices) -> float:
    return float(link_prices(farm, parents) @ farm.lengths_m[range(len(parents)), parents])


def _cost(laid: Laid) -> float:
    return laid.cost
