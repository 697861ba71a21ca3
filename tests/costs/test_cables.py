import itertools
import math

import numpy as np
import pytest
import shapely

from benchmarks.peers.networks import network_faults, total_length_m
from windplanner.costs.cables.network import Cable
from windplanner.costs.cables.routing import route
from windplanner.costs.ways import Passage
from windplanner.model.errors import Cancelled, InputError

CABLES = [Cable(1, 10), Cable(2, 13), Cable(3, 19)]


@pytest.fixture
def first_try(monkeypatch):
    """A first network has more to untangle than the best of many."""
    monkeypatch.setattr("windplanner.costs.cables.efforts._ROUNDS", ())


def faults(network, turbines_m, substations_m, capacity, **rules):
    return network_faults(np.vstack([turbines_m, substations_m]), network.parents, network.paths_m, capacity, **rules)


def scattered_m(seed, count):
    return np.random.default_rng(seed).uniform(0, 5000, (count, 2))


def cheapest_by_brute_force(points_m, count, may_branch):
    """Of all networks of straight links."""
    costs = []
    for parents in itertools.product(range(len(points_m)), repeat=count):
        loads = [0] * count
        for node in range(count):
            while node < count and loads[node] <= 3:
                loads[node], node = loads[node] + 1, parents[node]
        if max(loads) <= 3:
            lengths_m = [math.dist(points_m[i], points_m[parents[i]]) for i in range(count)]
            costs.append((np.dot(lengths_m, [CABLES[load - 1].price_per_m for load in loads]), parents))
    for cost, parents in sorted(costs):
        if not network_faults(
            points_m, parents, [points_m[[*link]] for link in enumerate(parents)], 3, None, None, may_branch
        ):
            return cost
    return math.inf


@pytest.mark.parametrize("seed", range(8))
def test_tiny_farms_get_the_optimum(seed):
    points_m, may_branch = scattered_m(seed, 6 + seed % 2), seed < 4
    network = route(points_m[:5], points_m[5:], CABLES, may_branch=may_branch)
    assert network.cost == pytest.approx(cheapest_by_brute_force(points_m, 5, may_branch))


def test_a_string_gets_the_cheapest_cable_for_each_load():
    network = route([(300, 0), (100, 0), (200, 0)], [(0, 0)], [Cable(3, 19), Cable(2, 25), Cable(1, 10)])
    assert (network.parents.tolist(), network.loads.tolist()) == ([2, 3, 1], [1, 3, 2])
    assert (network.cables.tolist(), network.length_m, network.cost) == ([2, 0, 0], 300, 4800)


@pytest.mark.parametrize("seed", range(30))
def test_networks_are_legal_on_awkward_ground(seed, first_try):
    random = np.random.default_rng(seed)
    site = shapely.box(0, 0, 5000, 5000).difference(shapely.box(2000, 1500, 3000, 5000))
    lakes = shapely.union_all(
        shapely.buffer(shapely.points(random.uniform(700, 1300, (2, 2)) * (1, 3)), 300, quad_segs=3)
    )
    area = site.difference(lakes)
    grid_m = 500.0 * np.array(list(itertools.product(range(11), repeat=2)))
    points_m = random.permutation(grid_m) if seed % 2 else scattered_m(seed, 120)
    points_m = points_m[shapely.intersects_xy(area, *points_m.T)]
    turbines_m, substations_m = points_m[:45], points_m[45 : 46 + seed % 3]
    capacity, weights, may_branch = int(random.integers(2, 12)), random.choice([1, 1.5], 45), seed % 4 < 2
    passage = Passage(site, lakes, substations_m)
    network = route(turbines_m, substations_m, [Cable(capacity)], passage, weights=weights, may_branch=may_branch)
    assert not faults(network, turbines_m, substations_m, capacity, area=area, weights=weights, may_branch=may_branch)
    assert network.cost == pytest.approx(total_length_m(network.paths_m))


def test_feeders_along_a_row_bend_round_its_turbines():
    row_m = [(500 * place, 0) for place in range(1, 13)]
    network = route(row_m, [(0, 0)], [Cable(3)], Passage(shapely.box(0, 0, 6000, 500)))
    assert not faults(network, row_m, [(0, 0)], 3, area=shapely.box(0, 0, 6000, 500))
    assert network.length_m == pytest.approx(1500 + 3000 + 4500 + 6000, rel=0.002)


@pytest.mark.parametrize("seed", range(3))
def test_feeders_that_find_no_detour_share_trenches_without_crossing(seed, monkeypatch, first_try):
    monkeypatch.setattr("windplanner.costs.cables.laying.detour_m", lambda *_: None)
    points_m = 500.0 * np.random.default_rng(seed).permutation(list(itertools.product(range(12), range(3))))
    network = route(points_m[1:], points_m[:1], [Cable(2)])
    assert max(len(path_m) for path_m in network.paths_m) > 2
    assert not faults(network, points_m[1:], points_m[:1], 2)


def test_the_order_of_the_inputs_does_not_matter():
    points_m, order = scattered_m(0, 32), np.r_[np.random.default_rng(0).permutation(30), 31, 30]
    first, second = (route(m[:30], m[30:], CABLES) for m in (points_m, points_m[order]))
    assert np.array_equal(order[second.parents], first.parents[order[:30]])


def test_unreachable_turbines_and_neighbours_get_no_cable():
    moat = shapely.box(900, -100, 1100, 100).difference(shapely.box(950, -50, 1050, 50))
    network = route([(500, 0), (1000, 0), (0, 700)], [(0, 0)], CABLES, Passage(None, moat), weights=[1, 1, 0])
    assert (network.parents.tolist(), network.length_m) == ([3, -1, -1], 500)
    assert route([(0, 0)], [(1000, 0)], CABLES, Passage(None, moat)).parents.tolist() == [-1]
    assert route([], [(0, 0)], CABLES).cost == 0


def test_each_side_of_a_river_goes_to_its_own_substation():
    turbines_m = [(450, 100), (450, 900), (550, 100), (550, 900)]
    passage = Passage(shapely.box(0, 0, 2000, 1000), shapely.box(490, 0, 510, 1000))
    network = route(turbines_m, [(400, 0), (2000, 0)], [Cable(4)], passage)
    assert network.parents.tolist() == [4, 0, 5, 2]


def test_turbines_on_one_spot_are_all_joined():
    network = route([(0, 0), (100, 0), (100, 0), (100, 1)], [(0, 0)], [Cable(2)])
    assert network.loads[network.parents == 4].sum() == 4 and network.loads.max() <= 2


def test_routing_can_be_cancelled_midway():
    calls = itertools.count()

    def checkpoint():
        if next(calls) == 150:
            raise Cancelled

    with pytest.raises(Cancelled):
        route(scattered_m(0, 40), [(0, 0)], CABLES, checkpoint=checkpoint)


@pytest.mark.parametrize(
    ("substations_m", "cables", "message"),
    [([], CABLES, "need a substation"), ([(0, 0)], [], "no type"), ([(0, 0)], [Cable(0.5)], "larger cable")],
)
def test_impossible_requests_are_refused(substations_m, cables, message):
    with pytest.raises(InputError, match=message):
        route([(100, 0)], substations_m, cables)


def test_the_plain_check_tells_crossing_from_touching():
    points_m = np.array([(0, 100), (100, 100), (100, 0), (0, 0)], float)
    for bends_m, expected in (([], ["0 crosses 1"]), ([(50, 50)], ["0 crosses 1"])):
        paths_m = [[points_m[0], *bends_m, points_m[2]], [points_m[1], *bends_m, points_m[3]]]
        assert network_faults(points_m, [2, 3], paths_m, 1) == expected
    touching_m = [[points_m[0], (50, 50), points_m[3]], [points_m[1], (50, 50), points_m[2]]]
    assert network_faults(points_m, [3, 2], touching_m, 1) == []
