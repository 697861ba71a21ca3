"""Joins turbines to substations by the cheapest network found."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from windplanner.costs.cables.efforts import best_network
from windplanner.costs.cables.farm import farm_of
from windplanner.costs.cables.forest import NONE
from windplanner.costs.cables.laying import length_m, loads_of
from windplanner.costs.cables.network import Cable, Network
from windplanner.costs.visibility import Indices
from windplanner.costs.ways import Passage, as_points_m
from windplanner.model.errors import Checkpoint, carry_on, require, require_between
from windplanner.model.record import Floats

_ROUNDING = 1 + 1e-9


def route(
    turbines_m: ArrayLike,
    substations_m: ArrayLike,
    cables: Sequence[Cable],
    passage: Passage | None = None,
    checkpoint: Checkpoint = carry_on,
    *,
    weights: ArrayLike = 1.0,
    may_branch: bool = True,
) -> Network:
    """A turbine's weight is the load that it adds; one that weighs 0, such as a neighbour's, gets no link.

    Nor does one that has no way to a substation. Give `passage` the substations as its outposts.
    """
    turbines_m, substations_m = as_points_m(turbines_m), as_points_m(substations_m)
    count, points_m = len(turbines_m), np.vstack([turbines_m, substations_m])
    weights = np.broadcast_to(np.asarray(weights, np.float64), count)
    _check(points_m, cables, weights)
    useful = _useful(cables)
    capacities, prices = np.array([cables[index] for index in useful], np.float64).T.copy()
    capacities *= _ROUNDING
    passage = passage or Passage()

    # Nodes go in the order of their positions, so that the order given cannot matter.
    stations = count + np.unique(substations_m, axis=0, return_index=True)[1]
    wanted = np.lexsort((weights, *turbines_m.T))
    wanted = wanted[weights[wanted] > 0]
    ways = passage.ways(points_m[np.r_[wanted, stations]], checkpoint)
    is_reached = np.isfinite(ways.lengths_m[: len(wanted), len(wanted) :]).any(axis=1)
    served = wanted[is_reached]
    nodes = np.r_[served, stations]
    if not is_reached.all():
        ways = passage.ways(points_m[nodes], checkpoint)

    parents, loads, paths_m = np.full(count, NONE), np.zeros(count), [np.empty((0, 2))] * count
    if len(served):
        farm = farm_of(ways.lengths_m, weights[served], capacities, prices, bool(may_branch))
        laid = best_network(farm, ways, passage, checkpoint)
        parents[served], loads[served] = nodes[laid.parents], loads_of(laid.parents, farm.weights)
        for node, turbine in enumerate(served):
            paths_m[turbine] = ways.with_leads_m(node, laid.parents[node], laid.paths_m[node])
    sizes, lengths_m = np.searchsorted(capacities, loads), np.array([length_m(path_m) for path_m in paths_m])
    chosen, cost = np.where(parents == NONE, NONE, useful[sizes]), float(prices[sizes[served]] @ lengths_m[served])
    return Network(parents, loads, chosen, tuple(paths_m), lengths_m, cost)


def _check(points_m: Floats, cables: Sequence[Cable], weights: Floats) -> None:
    require(len(points_m) > len(weights), "cables need a substation; add one")
    require(cables, "there is no type of cable; add one")
    require(np.isfinite(points_m).all(), "every turbine and substation needs a position")
    for cable in cables:
        require_between("a cable's capacity", cable.capacity, 0)
        require_between("a cable's price", cable.price_per_m, 0)
    require((weights >= 0).all(), "a turbine's load on a cable must be at least 0")
    most, heaviest = max(cable.capacity for cable in cables), weights.max(initial=0)
    require(heaviest <= most * _ROUNDING, f"no cable carries a turbine's load of {heaviest:g}; add a larger cable")


def _useful(cables: Sequence[Cable]) -> Indices:
    """The cables that are cheaper than all larger ones, by rising capacity."""
    useful: list[int] = []
    for index in sorted(range(len(cables)), key=lambda i: (-cables[i].capacity, cables[i].price_per_m)):
        if not useful or cables[index].price_per_m < cables[useful[-1]].price_per_m:
            useful.append(index)
    return np.array(useful[::-1])
