"""The search's running excess beside plain sums, for made-up limits of both shapes with random tables."""

import math
from functools import cache

import numpy as np
import pytest

from tests.builders import V80, box, project, searching, site
from windplanner.energy.assessment import assess
from windplanner.energy.delta.evaluator import rebuild
from windplanner.energy.delta.survey import turbines_of
from windplanner.jobs.optimise import optimise
from windplanner.limits import register
from windplanner.limits.fined import Findings, FinedLimit, Receivers, Surroundings
from windplanner.limits.limit import Violation
from windplanner.limits.turbulence.limit import TurbulenceLimit
from windplanner.model.layout import Turbine, positions_m
from windplanner.model.project import Project
from windplanner.model.settings import SearchSettings, WakeSettings
from windplanner.model.turbine_type import CurvePoint, DensityTable, Mode, TurbineType
from windplanner.model.turbulence import TurbulenceSettings
from windplanner.model.wind import WeibullSector, WindRose
from windplanner.search import fines
from windplanner.search.anneal import AnnealChain
from windplanner.search.chain import Budget
from windplanner.search.problem import pose_problem
from windplanner.search.sums import UNITS
from windplanner.search.tda import TdaChain

HALF = Mode("half", (DensityTable(1.225, tuple(CurvePoint(v, kw / 2, ct / 2) for v, kw, ct in V80.curve)),))
TYPE = V80.replace(modes=(HALF,))
HOUSE_M = np.array([[900.0, -300.0]])


def farm(**fields):
    points = [(200 + 450 * (at % 4), 200 + 450 * (at // 4)) for at in range(12)]
    base = project(points, TYPE, site=site(box(0, 0, 1800, 1400)), client="limited", **fields)
    first, second, *rest = base.layout
    return base.with_layout((first.replace(role="neighbour"), second.replace(role="locked"), *rest))


class MadeUp(FinedLimit):
    fields, title = (), "made up"
    is_on = is_held = property(lambda self: self.project.client == "limited")

    def watch(self, others, movers):
        return lambda spots_m: {}

    def check(self, layout, checkpoint=None):
        return Findings(violations=[])

    def lifted(self):
        return self.project.replace(client="").with_layout(tuple(t.replace(mode=None) for t in self.project.layout))

    def ways_to_run(self, turbine):
        return turbine.replace(mode=None), turbine.replace(mode="half")


@cache
def random_tables():
    random = np.random.default_rng(1)
    caps = random.uniform(1, 3, (7, 3))
    caps[0, 0] = np.inf
    table = random.random((2, 2, 5, 9, 3)).astype(np.float32)
    table[0] *= 3
    receivers = Receivers(random.uniform(0, 1500, (7, 2)), random.integers(0, 2, 7), table, 100.0, caps, 2 * caps)
    falling = np.linspace(3, 0.9, 6)[:, None, None] * random.uniform(0.8, 1.2, (8, 11)) * np.ones((2, 2, 1, 1, 1))
    shares, clear = random.uniform(0.1, 0.15, (2, 3, 2, 8, 11)), random.uniform(0.6, 1.0, (2, 3, 2, 8, 11))
    return receivers, Surroundings(17.0, np.array([700.0, 700.0]), -22.5, falling, shares, clear, (0, 0), 650.0, 4.0)


class Random(MadeUp):
    def receivers(self, kinds, layout, caution, checkpoint):
        return [random_tables()[0]]

    def surroundings(self, kinds, layout, caution, checkpoint):
        return random_tables()[1]


def plain_excess(points_m, kinds):
    """The first turbine is a neighbour."""
    receivers, around = random_tables()
    excess = 0.0
    for point_m, profile, caps in zip(receivers.points_m, receivers.profile, receivers.caps, strict=True):
        sums = np.zeros(3)
        for (east_m, north_m), kind in zip(point_m - points_m[1:], kinds[1:], strict=True):
            rows = receivers.table[kind, profile, int(np.degrees(np.arctan2(east_m, north_m)) % 360 / 72)]
            sums += [np.interp(np.hypot(east_m, north_m) / 100, range(9), column, right=0) for column in rows.T]
        excess += np.maximum(sums / (2 * caps) - 0.5, 0).sum()
    for at in range(1, len(points_m)):
        east_m, north_m = np.delete(points_m - points_m[at], at, axis=0).T
        apart_m, bearings = np.hypot(east_m, north_m), np.degrees(np.arctan2(east_m, north_m))
        cell, load = (kinds[at], int(points_m[at, 0] // 650), min(int(points_m[at, 1] // 650), 1)), np.zeros(11)
        for degrees in np.arange(-22.45, 337.5, 0.1):
            sector = int((degrees + 22.5) // 45)
            nearest_m = apart_m[np.abs((bearings - degrees + 180) % 360 - 180) <= 17].min(initial=700)
            low, past = divmod(nearest_m / 140, 1)
            rows = around.near[0, 0, :, sector]
            near = rows[int(low)] * (1 - past) + rows[int(low) + 1] * past if nearest_m < 700 else 0
            load += around.shares[cell][sector] / 450 * np.maximum(near, around.clear[cell][sector])
        excess += max(load.max() ** 0.25 - 1, 0)
    return excess


@pytest.mark.parametrize(("chain_type", "model"), [(AnnealChain, "park"), (AnnealChain, "kusiak"), (TdaChain, "park")])
def test_a_chain_keeps_its_excess_and_its_power_through_moves_and_changes_of_mode(monkeypatch, chain_type, model):
    monkeypatch.setattr(register, "LIMITS", (*register.LIMITS, Random))
    base = farm(wake=WakeSettings(model))
    chain = chain_type(pose_problem(base, base.layout), SearchSettings(), 0)
    assert chain.tally["excess"][0] / UNITS == pytest.approx(plain_excess(*chain.placing()[:2]), abs=0.002)
    chain.advance(3000, Budget(3000, 0.0))
    assert chain.placing().rotors.any()
    assert chain.placing().positions_m[:2] == pytest.approx(positions_m(base.layout[:2]))
    assert chain.tally["excess"][0] / UNITS == pytest.approx(plain_excess(*chain.placing()[:2]), abs=0.002)
    assert chain.score_kw == pytest.approx(rebuild(chain.evaluator), rel=1e-5)


def loudness(distance_m, mode):
    return (0.5 if mode else 1) * 1e6 / np.maximum(distance_m, 1) ** 2


def loudness_of(layout):
    return sum(loudness(np.hypot(*(HOUSE_M[0] - (t.x_m, t.y_m))), t.mode) for t in layout if t.role != "neighbour")


def house(cap, tables_say=1.0):
    class House(MadeUp):
        def check(self, layout, checkpoint=None):
            return Findings(violations=[Violation("house", (), 0, "too loud")] * bool(loudness_of(layout) > cap))

        def receivers(self, kinds, layout, caution, checkpoint):
            table = np.array([loudness(5.0 * np.arange(800), kind.mode) for kind in kinds], np.float32)
            caps = np.array([[cap * (1 - 0.02 * caution - 1e-6)]])
            return [Receivers(HOUSE_M, np.zeros(1, int), tables_say * table[:, None, None, :, None], 5.0, caps, caps)]

    return House


@pytest.mark.parametrize(("method", "tables_say"), [("anneal", 1.0), ("tda", 1.0), ("anneal", 0.97)])
def test_a_search_ends_within_the_exact_limit_from_a_start_beyond_it_and_tells_the_cost(
    monkeypatch, method, tables_say
):
    monkeypatch.setattr(register, "LIMITS", (*register.LIMITS, house(7.0, tables_say)))
    base = searching(farm(), method=method, evaluations=30_000)
    result = optimise(base)
    assert loudness_of(base.layout) > 7 >= loudness_of(result.project.layout) > 6.5
    assert not result.unmet
    [cost] = result.run.limit_costs
    free_gwh = assess(optimise(base.replace(client="")).project).net_gwh
    assert cost.gwh == pytest.approx(free_gwh - assess(result.project).net_gwh, rel=0.25)


def test_a_limit_that_no_layout_meets_gives_the_closest_and_says_so(monkeypatch):
    monkeypatch.setattr(register, "LIMITS", (*register.LIMITS, house(1.0)))
    result = optimise(searching(farm(), method="anneal", evaluations=20_000))
    assert {each.mode for each in result.project.layout[1:]} == {"half"}
    assert "No layout was found within the limits. This is the closest: too loud." in result.remarks


def test_modes_are_chosen_for_a_farm_in_which_nothing_may_move(monkeypatch):
    base = farm()
    monkeypatch.setattr(register, "LIMITS", (*register.LIMITS, house(loudness_of(base.layout) - 1)))
    built = base.with_layout((base.layout[0], *(each.replace(role="locked") for each in base.layout[1:])))
    result = optimise(searching(built, method="anneal", evaluations=5000)).project
    assert positions_m(result.layout).tolist() == positions_m(built.layout).tolist()
    assert [each.mode for each in result.layout].count("half") == 1


def test_the_running_excess_knows_that_a_small_turbine_hid_a_larger_one():
    curve = (CurvePoint(3, 100, 0.8), CurvePoint(25, 2000, 0.8))
    small = TurbineType("Small", 100, 100, curve).replace(diameter_m=80.0)
    large = small.replace(name="Large", diameter_m=160.0)
    layout = (
        Turbine("T1", 0.0, 0.0, "Small"),
        Turbine("T2", -790.0, 0.0, "Small"),
        Turbine("N", -1440.0, 0.0, "Large", role="neighbour"),
    )
    base = Project(
        site=site(box(-1000, -500, 500, 2500)),
        wind=WindRose(sectors=tuple(WeibullSector(float(at == 27), 9, 2) for at in range(36))),
        turbine_types=(small, large),
        wake=WakeSettings(turbulence=0.1048),
        turbulence=TurbulenceSettings("IA", counts_large_farm=False),
    ).with_layout(layout)
    moved = (layout[0], layout[1].replace(x_m=0.0, y_m=2000.0), layout[2])
    before, after = (TurbulenceLimit(base).check(each).turbines[0].ratio for each in (layout, moved))
    assert before < 1 < after, "the set-up"

    problem = pose_problem(base, layout)
    turbines = turbines_of(problem.farm)
    running = problem.fines.following(turbines)
    x_m, y_m = (np.array([0.0, 2000.0]) - problem.farm.origin_m).tolist()
    believed = int(running.excess.sum()) + fines.try_move(running, turbines, 1, turbines.rotor[1], x_m, y_m, math.inf)
    turbines.x_m[1], turbines.y_m[1] = x_m, y_m
    assert believed == fines.recount(running, turbines)
