import math
from pathlib import Path

import numpy as np
import pytest
import shapely

import windplanner
from tests.builders import NREL5, ROSE, V80, box, project, searching, site, steady_wind
from tests.costs.farms import ROW, THICK, THIN, appraised, cables, entry, road, slope, with_everything
from windplanner.costs.cables import routing
from windplanner.costs.cabling import CableCost
from windplanner.costs.ohmic import rms_power_kw
from windplanner.costs.road_tree import spanning_tree
from windplanner.costs.roads import RoadCost
from windplanner.costs.soundings import Soundings
from windplanner.energy.assessment import assess
from windplanner.jobs.appraise import aim_figure
from windplanner.jobs.cost_export import check_cost_result
from windplanner.model.costs import Costs
from windplanner.model.errors import InputError
from windplanner.model.losses import Losses
from windplanner.model.networks import CableType
from windplanner.model.seabed import Depth
from windplanner.model.site import Layer, Shape, Site
from windplanner.model.terrain import Terrain
from windplanner.model.typical_prices import PLACEHOLDER

LAKE = Shape("lake", box(400, -300, 600, 300))
ROUND_THE_LAKE_M = 1200


def bill(name, points, **fields):
    return appraised(project(points, **fields)).bills[name]


def test_links_get_the_cheapest_cable_and_lose_what_ohms_law_says():
    """2 MW at 20 kV is 57.7 A, which loses 3 × 57.7² × 0.2 = 2 kW in a km of thin cable; thick loses 4 and 9."""
    farm = project(ROW, cables=cables(), wind=steady_wind(0, 20))
    appraisal = appraised(farm)
    links = [(each.from_id, each.to_id, each.cable, each.loss_gwh) for each in appraisal.bills["cables"].links]
    by_hand = [("T1", "S1", THICK, 9), ("T2", "T1", THICK, 4), ("T3", "T2", THIN, 2)]
    assert links == [(*ends, pytest.approx(kw * 0.00876)) for *ends, kw in by_hand]
    assert appraisal.losses.electrical == pytest.approx(100 * 15 / 6000)
    assert appraisal.farm.yearly_mwh == pytest.approx(5985 * 8.76 * 0.97 * 0.99 * 0.985)
    assert appraised(farm.replace(losses=Losses(electrical=3))).losses.electrical == 3
    unknown = appraised(farm.replace(cables=cables(types=(CableType("any", 1, 3),))))
    assert unknown.losses == Losses() and unknown.bills["cables"].loss_gwh is None


def test_the_mean_square_of_power_agrees_with_a_plain_sum():
    farm, speeds_ms = project([(0, 0)]), np.arange(0.005, 40, 0.01)
    power_kw = np.interp(speeds_ms, *np.array(V80.curve)[:, :2].T, left=0, right=0)
    shares = sum(
        s.frequency * 0.01 * s.k / s.a_ms * (speeds_ms / s.a_ms) ** (s.k - 1) * np.exp(-((speeds_ms / s.a_ms) ** s.k))
        for s in ROSE.sectors
    )
    assert rms_power_kw(farm, assess(farm)) == pytest.approx([math.sqrt(shares @ power_kw**2)], rel=1e-3)


@pytest.mark.parametrize(("capacity_mw", "feeders"), [(9.1, 1), (8.9, 2), (4.9, None)])
def test_a_capacity_in_mw_counts_each_turbine_at_its_own_size(capacity_mw, feeders):
    farm = project(ROW, turbine_types=(V80, NREL5), cables=cables(types=(CableType("one", 1e5, None, capacity_mw),)))
    found = appraised(farm.with_layout((*farm.layout[:2], farm.layout[2].replace(type=NREL5.name))))
    links = found.bills["cables"].links
    assert max(link.load_mw for link in links) <= capacity_mw
    if feeders:
        assert sum(link.to_id == "S1" for link in links) == feeders
    else:
        assert [(each.ids, "larger cable" in each.message) for each in found.problems] == [(("T3",), True)]


def test_a_link_close_to_another_turbine_is_told():
    found = bill("cables", [(1000, 40), (2000, 0), (1000, -60)], cables=cables(types=(THIN,)))
    assert [each.message for each in found.problems] == ["the cable from T2 to S1 passes within 50 m of T1"]


@pytest.mark.parametrize("name", ["cables", "roads"])
@pytest.mark.parametrize(
    ("kind", "shape", "stops", "length_m"),
    [
        ("exclusion", LAKE, None, ROUND_THE_LAKE_M),
        ("exclusion", LAKE, False, 1000),
        ("reference", LAKE, None, 1000),
        ("reference", LAKE, True, ROUND_THE_LAKE_M),
        ("exclusion", Shape("house", ((500, 10),), form="point"), True, 1000),
        ("exclusion", Shape("rail", ((500, -375), (500, 375)), form="line"), None, 1000),
        ("exclusion", Shape("rail", ((500, -375), (500, 375)), form="line"), True, 1250),
    ],
)
def test_shapes_stop_networks_and_setbacks_do_not(name, kind, shape, stops, length_m):
    layer = Layer("layer", kind, (shape,), 200, **{f"stops_{name}": stops})
    found = bill(name, [(1000, 0)], site=Site((layer,)), cables=cables(), access=entry((0, 0)))
    assert found.length_m == pytest.approx(length_m, abs=1.5)


def test_roads_keep_inside_the_boundary_only_if_told():
    bay = site(((0, 0), (0, 900), (1000, 900), (1000, 0), (900, 0), (900, 300), (100, 300), (100, 0)))
    kept_in = Site((bay.layers[0].replace(stops_roads=True),))
    lengths_m = [bill("roads", [(900, 0)], site=each, access=entry((100, 0))).length_m for each in (bay, kept_in)]
    assert lengths_m == pytest.approx([800, 1400], abs=0.1)
    from_outside = bill("roads", [(500, 800)], site=kept_in, access=road((-900, 1200), (2000, 1200)))
    assert from_outside.length_m == pytest.approx(400, abs=0.1)


def test_a_turbine_on_an_island_is_named_and_earns_nothing_in_the_aim():
    moat = Shape("moat", box(2500, -500, 3500, 500), (box(2900, -100, 3100, 100),))
    farm = searching(project(ROW, site=site(zones=[moat]), cables=cables(), access=entry((0, 0))), aim="cost")
    appraisal = appraised(farm)
    assert [(each.ids, each.is_cut_off) for each in appraisal.problems] == [(("T3",), True)] * 2
    assert aim_figure(farm, farm.layout, assess(farm)) == pytest.approx(1.5 * appraisal.farm.cost_per_mwh, rel=0.02)


def test_nothing_is_routed_twice(monkeypatch):
    calls, route = [], routing.route
    monkeypatch.setattr(routing, "route", lambda *given, **named: calls.append(1) or route(*given, **named))
    farm = project([(123, 456), (789, 12)], cables=cables())
    for each in (farm, farm.replace(wind=steady_wind(0, 9)), farm.replace(cables=cables((5, 5))), farm):
        appraised(each)
    assert len(calls) == 2


@pytest.mark.parametrize(
    ("points", "access", "length_m"),
    [
        ([(1000, 0), (500, 500 * math.sqrt(3))], entry((0, 0)), 1000 * math.sqrt(3)),
        ([(1000, 0), (1000, 1000), (0, 1000)], entry((0, 0)), 1000 * (1 + math.sqrt(3))),
        ([(0, 300), (2000, -400)], road((-900, 0), (5000, 0)), 700),
        ([(-500, 2000), (500, 2000)], road((-900, 0), (5000, 0)), 2000 + 500 * math.sqrt(3)),
        ([(0, 0), (300, 0)], entry((0, 0)), 300),
        ([(0, 0)], road((-900, 0), (5000, 0)), 0),
    ],
)
def test_roads_match_known_steiner_trees(points, access, length_m):
    assert bill("roads", points, access=access).length_m == pytest.approx(length_m, abs=0.5)


@pytest.mark.parametrize("seed", range(12))
def test_roads_reach_every_turbine_round_the_zones(seed):
    dice = np.random.default_rng(seed)
    zones = [
        box(x, y, x + w, y + h) for x, y, w, h in dice.uniform((0, 0, 50, 50), (4e3, 4e3, 700, 700), (seed, 4)).tolist()
    ]
    blocked = shapely.union_all([shapely.Polygon(each) for each in zones])
    points = [each for each in dice.uniform(0, 5000, (25, 2)) if not blocked.intersects(shapely.Point(each))]
    access = road((-200, -200), (2000, 1500), (5200, -100)) if seed % 2 else entry((-100, 0), (5100, 5000))
    found, existing = bill("roads", points, site=site(zones=zones), access=access), access.shapes[0].geometry()
    roads = shapely.MultiLineString(found.paths_m)
    whole = shapely.union_all([roads.buffer(0.01), existing.buffer(0.01)])
    assert not found.problems and not roads.intersects(blocked.buffer(-0.01))
    assert all(part.intersects(existing) for part in shapely.get_parts(whole))
    assert whole.covers(shapely.multipoints(points))
    assert found.length_m == pytest.approx(shapely.union_all(roads).length)
    assert found.turbine_capital.sum() == pytest.approx(found.capital)
    spots = np.array(points) @ (1, 1j)
    _, straight_m = spanning_tree(abs(spots[:, None] - spots), shapely.distance(existing, shapely.points(points)))
    assert 0.866 * straight_m < found.length_m < straight_m * (1.05 if zones else 0.995)


@pytest.mark.parametrize("is_grid", [True, False])
def test_depths_on_a_plane_are_exact_between_soundings(is_grid):
    dice = np.random.default_rng(1)
    points_m = 250.0 * np.indices((17, 17)).reshape(2, -1).T if is_grid else dice.uniform(0, 4000, (300, 2))
    spots_m, origin_m = np.vstack([dice.uniform(800, 3200, (50, 2)), (4200, 0)]), (480_000, 5_700_000)
    soundings = Soundings(Depth.of(points_m + origin_m, 20 + points_m @ (0.004, -0.002)))
    depths_m, is_known = soundings.at(spots_m + origin_m)
    assert depths_m[:-1] == pytest.approx(20 + spots_m[:-1] @ (0.004, -0.002), abs=0.002)
    assert is_known.tolist() == [True] * 50 + [False]


def test_a_turbine_off_the_depths_or_the_table_is_told():
    points_m = slope().points_m
    found = bill(
        "foundations", [(0, 0), (1250, 0), (3000, 0), (1000, 3000)], depth=Depth.of(points_m, points_m[:, 0] / 50)
    )
    assert found.turbine_capital / 2 == pytest.approx([523_000, 633_500, 918_000, 595_000])
    told = [
        (each.ids, next(w for w in ("cover", "shallower", "deeper") if w in each.message)) for each in found.problems
    ]
    assert told == [(("T4",), "cover"), (("T1",), "shallower"), (("T3",), "deeper")]


def test_a_road_is_as_long_as_the_ground_that_it_crosses():
    """Over a ridge of 300 m in 800 m it is two sides of 500 m, and along the foot it is level."""
    ridge = Terrain.of((0, 0), 400, np.array([[0.0, 300, 0]] * 3))
    farm = project([(800, 0)], access=entry((0, 0)), terrain=ridge)
    cost, energy = RoadCost(farm), assess(farm)
    found, per_m = appraised(farm).bills["roads"], farm.costs.road_per_km / 1000
    assert (found.length_m, found.steepest_percent, found.capital) == pytest.approx((1000, 75, 1000 * per_m))
    assert cost.watch(farm.layout, found, np.array([0]))(np.array([[0.0, 700]])) == pytest.approx(-300 * per_m)
    assert cost.prices(energy).capital_per_m == pytest.approx([1.25 * per_m])
    assert bill("roads", [(800, 0)], access=entry((0, 0))).length_m == pytest.approx(800)


def test_a_placeholder_is_never_billed_as_given():
    items = appraised(project(ROW, costs=Costs(per_mw=1_200_000.0))).items
    assert next(each for each in items if each.title == "Fixed cost").basis == PLACEHOLDER
    assert appraised(project(ROW, costs=Costs(fixed=0.0))).items[0].basis == PLACEHOLDER


def test_leaving_foundations_out_keeps_the_cables_at_sea():
    farm = project(ROW, cables=cables(types=()), depth=slope())
    assert CableCost(farm).place == "sea"
    assert CableCost(windplanner.load(windplanner.Project(farm), leave_out="foundations")._content).place == "sea"


def test_networks_as_a_resource_grid_are_refused_before_the_search():
    with pytest.raises(InputError):
        check_cost_result("networks", Path("n.wrg"), with_everything())
