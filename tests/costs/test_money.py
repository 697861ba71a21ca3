import msgspec
import numpy as np
import pytest

from tests.builders import SHARED, V80, box, needs_shared, project, searching, site
from tests.costs.farms import NO_LOSSES, ROW, TERMS, THICK, appraised, cables, entry, with_everything
from tests.formats.reading import imported
from windplanner.costs.appraisal import appraise
from windplanner.costs.money import Money
from windplanner.energy.assessment import Assessment, assess
from windplanner.formats.project_file import read_project, write_project
from windplanner.jobs.appraise import CostWatch, NewcomerWatch, aim_figure, pricing_of
from windplanner.jobs.coordinates import with_crs
from windplanner.jobs.evaluate import evaluate
from windplanner.jobs.outdating import following
from windplanner.jobs.study.plan import bare_project, plan_study, with_run_opened
from windplanner.jobs.study.run import _tasks
from windplanner.jobs.study.summary import row_as_dict, study_table, summarised
from windplanner.jobs.study.worker import Answer, run_task
from windplanner.model.costs import Costs
from windplanner.model.errors import InputError
from windplanner.model.extent import extent_m
from windplanner.model.layout import Turbine, moved_to, positions_m
from windplanner.model.run import Run
from windplanner.model.settings import SearchSettings
from windplanner.model.typical_prices import with_typical_prices


def test_value_and_return_agree_with_cash_flows_discounted_year_by_year():
    money = Money(32e6, 0.8e6, 60_000, TERMS)

    def value(rate):
        return sum((70 * 60_000 - 0.8e6) / (1 + rate) ** year for year in range(1, 21)) - 32e6

    assert money.cost_per_mwh == pytest.approx(56.129, abs=1e-3)
    assert money.net_present_value == pytest.approx(value(0.05))
    assert value(money.return_percent / 100) == pytest.approx(0, abs=1)


@pytest.mark.parametrize(("price", "percent"), [(110, 10), (100, 0), (80, -20), (0, None)])
def test_the_return_of_one_year(price, percent):
    found = Money(100, 0, 1, Costs(life_years=1, price_per_mwh=price)).return_percent
    assert found == (None if percent is None else pytest.approx(percent, abs=1e-6))


def test_a_farm_that_never_covers_its_running_cost_has_no_return():
    assert Money(100, 80, 1, TERMS).return_percent is None


def test_the_capital_of_a_row_and_each_turbines_share_by_hand():
    appraisal = appraised(with_everything())
    by_capacity, foundations = 2e6 + 1e6 / 3, np.array([400e3, 600e3, 800e3])
    cable, roads = np.cumsum([150e3 / 3, 150e3 / 2, 100e3]), np.cumsum([80e3 / 3, 80e3 / 2, 80e3])
    assert [each.capital for each in appraisal.turbines] == pytest.approx(by_capacity + foundations + cable + roads)
    assert appraisal.farm.capital == pytest.approx(7e6 + 1.8e6 + 400e3 + 240e3)
    assert sum(item.cost for item in appraisal.items) == pytest.approx(appraisal.farm.capital)
    for name in ("yearly_mwh", "yearly_cost", "net_present_value"):
        assert sum(getattr(each, name) for each in appraisal.turbines) == pytest.approx(getattr(appraisal.farm, name))
    assert not appraisal.problems and not any(item.basis for item in appraisal.items)


def test_only_a_project_with_costs_is_appraised_and_neighbours_cost_nothing():
    assert evaluate(project(ROW)).appraisal is None
    farm = with_everything()
    crowded = farm.with_layout((Turbine("N", 1500, 900, V80.name, role="neighbour"), *farm.layout))
    assert evaluate(crowded).appraisal.farm.capital == evaluate(farm).appraisal.farm.capital


def test_typical_prices_give_up_what_is_priced_by_itself():
    land = project(ROW, costs=with_typical_prices(Costs(), "land"))
    assert appraised(land).farm.capital == 6 * 1_968_000
    joined = appraised(land.replace(cables=cables(types=()), access=entry((0, 0))))
    assert joined.items[0].cost == 6 * (1_968_000 - 72_000 - 47_000)
    assert joined.farm.capital == pytest.approx(joined.items[0].cost + 3 * 19_700 + 3 * 50_000)
    assert all("typical" in item.basis for item in joined.items) and "twice" in joined.notes[0]


@pytest.mark.parametrize("aim", ["cost", "profit"])
def test_the_searchs_prices_foretell_the_exact_change(aim):
    farm = searching(with_everything(), aim=aim)
    moved = moved_to(farm.layout, np.array([(1000, 0), (2000, 0), (3020, 0)]))
    before, after = assess(farm), assess(farm, moved)
    pricing = pricing_of(farm, farm.layout, before)
    [spots], (cable, roads) = pricing.spots, pricing.links
    columns_m = spots.corner_m[0] + spots.cell_m * np.arange(len(spots.capital_per_kw))
    assert np.interp(2500, columns_m, spots.capital_per_kw[:, 0]) == pytest.approx(350)
    assert cable.capital_per_m.tolist() == [100, 150, 150] and roads.capital_per_m.tolist() == [80]
    capital = 20 * (100 + 80) + 2000 * 2
    gain_kw = after.mean_power_kw - before.mean_power_kw - 20 * cable.loss_kw_per_m[0]
    exact = aim_figure(farm, moved, after) - aim_figure(farm, farm.layout, before)
    assert pricing.figure == pytest.approx(aim_figure(farm, farm.layout, before))
    assert pricing.figure_per_kw * (gain_kw - pricing.kw_per_capital * capital) == pytest.approx(exact, rel=0.01)


def test_profit_needs_a_price():
    farm = searching(project(ROW), aim="profit")
    with pytest.raises(InputError, match="price_per_mwh"):
        pricing_of(farm, farm.layout, assess(farm))


@pytest.mark.parametrize(("count", "spots"), [(1, [(3300, 400)]), (1, [(500, 10)]), (2, [(2100, 0), (3200, 0)])])
def test_a_drag_foretells_the_change_in_capital(count, spots):
    farm = with_everything(cables=cables(), losses=NO_LOSSES)
    moved = farm.with_layout(moved_to(farm.layout, np.array([*ROW[:-count], *spots], dtype=float)))
    before, after, movers = evaluate(farm), evaluate(moved), farm.layout[-count:]
    watch = CostWatch(farm, before.energy, before.appraisal, movers)
    change = watch.change(np.array(spots, dtype=float), after.energy.net_gwh - before.energy.net_gwh)
    then, now = before.appraisal.farm, after.appraisal.farm
    assert change.capital == pytest.approx(now.capital - then.capital, rel=0.01)
    assert change.cost_per_mwh == pytest.approx(now.cost_per_mwh - then.cost_per_mwh, rel=0.02)
    assert watch.change(positions_m(movers)) == pytest.approx((0, 0, 0), abs=1e-6)


def test_the_cost_of_one_more_turbine_is_foretold():
    fields = {"cables": cables(types=(THICK.replace(turbines=4),)), "losses": NO_LOSSES}
    farm, spot_m = with_everything(**fields), (2000, 700)
    before, after = evaluate(farm), evaluate(with_everything((*ROW, spot_m), **fields))
    watch = NewcomerWatch(farm, before.energy, before.appraisal)
    change = watch.change(np.array([spot_m], dtype=float), after.energy.net_gwh - before.energy.net_gwh)
    # 2 MW at 1,000,000 and at 300,000 for 30 m of water, and 700 m of cable at 150 and of road at 80.
    assert change.capital == pytest.approx(2_600_000 + 700 * 230, rel=0.002)
    then, now = before.appraisal.farm, after.appraisal.farm
    assert change.net_present_value == pytest.approx(now.net_present_value - then.net_present_value, rel=0.02)


def test_costs_are_saved_shown_and_projected(tmp_path):
    farm = with_everything(cables=cables((-900, 0)), access=entry((1000, 1500)))
    write_project(tmp_path / "a.windplan", farm)
    assert read_project(tmp_path / "a.windplan") == farm
    assert extent_m(farm) == (-1000, -100, 3100, 1600)
    # This system's origin is at 0° and 0°, and the other's scale there is 1.001.
    there = with_crs(farm.replace(crs="EPSG:3395"), "32631")
    assert there.cables.substations[0].x_m == pytest.approx(166_021 - 901, abs=1)
    for name, bill in appraised(there).bills.items():
        assert bill.capital == pytest.approx(appraised(farm).bills[name].capital, rel=0.002) and not bill.problems


def test_a_change_of_costs_outdates_what_rested_on_them():
    farm = with_everything(site=site(box(0, -900, 3500, 900)))
    dearer, moved = {"costs": TERMS.replace(per_mw=2e6)}, {"cables": cables((0, 100))}

    def outdated(aim, change):
        before = searching(farm, aim=aim).with_layout(farm.layout, Run(farm.layout, SearchSettings(aim=aim), 1, 1, ()))
        before = before.replace(study=plan_study(before, (3,), (V80,), 1))
        after = following(before.replace(**change), before)
        assert (bare_project(after) != bare_project(before)) == after.study.is_outdated
        return after.scenario.run is None, after.study.is_outdated

    assert outdated("energy", dearer) == outdated("cost", {"name": "Other"}) == (False, False)
    assert outdated("energy", moved) == (False, True)
    assert outdated("cost", dearer) == outdated("profit", moved) == (True, True)


def test_a_study_gives_the_money_of_its_layouts():
    farm = searching(with_everything((), site=site(box(0, -900, 3500, 900))), evaluations=0)
    study = plan_study(farm, (3, 4), (V80,), 1)
    answers = {run: msgspec.json.decode(run_task(task), type=Answer) for run, task in _tasks(farm, study)}
    study = study.replace(runs=tuple(run.replace(outcome=answer.outcome) for run, answer in answers.items()))
    rows = summarised(farm, study)
    for row in rows:
        exact = evaluate(with_run_opened(farm, study, row.run)).appraisal.farm
        assert row.figures.cost_per_mwh == pytest.approx(exact.cost_per_mwh)
        assert row_as_dict(row)["net_present_value"] == pytest.approx(exact.net_present_value)
    assert len(rows) == 2 and study_table(rows).rows[0][-3] == rows[0].money.capital


@needs_shared
def test_the_cost_case_of_iea_740_10():
    """With PyWake's energy, as the reference has it."""
    farm, case = project(costs=Costs(0, 4_145_000, 135_000), losses=NO_LOSSES), SHARED / "cases" / "iea740"
    farm = imported(case / "turbine.csv", "turbine", farm, diameter=198, hub_height=119).project
    for role in ("site", "substations", "cables", "depth", "foundations"):
        farm = imported(case / f"{role}.csv", role, farm).project
    for name, gwh, depth_m, cost in (("regular", 3420.7, 34.0, 113.25), ("irregular", 3461.9, 33.8, 111.81)):
        farm = imported(case / f"{name}.csv", "layout", farm).project
        each_gwh = np.full(74, gwh / 74)
        appraisal = appraise(farm, Assessment(farm.layout, each_gwh, each_gwh, 740_000))
        assert appraisal.bills["foundations"].depths_m.mean() == pytest.approx(depth_m, abs=0.06)
        assert appraisal.farm.cost_per_mwh == pytest.approx(cost, abs=0.03)
