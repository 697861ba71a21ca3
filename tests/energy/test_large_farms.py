"""The short cuts for large farms, against the long ways round."""

import numpy as np
import pytest

from tests.builders import box, searching, steady_wind
from windplanner.energy import thrust_model
from windplanner.energy.assessment import assess
from windplanner.energy.cores import shared_out
from windplanner.energy.wakes import WAKE_MODELS, kusiak
from windplanner.formats.turbines.library import turbine_library
from windplanner.jobs.examples import load_example
from windplanner.jobs.optimise import optimise
from windplanner.jobs.place import grid_layout
from windplanner.model.errors import Cancelled
from windplanner.model.resource import Resource
from windplanner.model.settings import WakeSettings
from windplanner.model.site import Shape, Site
from windplanner.search import aim
from windplanner.search.problem import pose_problem

LIBRARY = {each.name: each for each in turbine_library()}


def square_farm(count, model="park", make="Vestas V80 2 MW", step_deg=1.0):
    side_m = 6 * LIBRARY[make].diameter_m * count**0.5
    square = Shape("Square", ((0.0, 0.0), (side_m, 0.0), (side_m, side_m), (0.0, side_m)))
    project = load_example("hornsrev1").with_layout(())
    project = project.replace(
        site=Site().with_shape("boundary", square),
        turbine_types=(LIBRARY[make],),
        wake=WakeSettings(model, direction_step_deg=step_deg),
    )
    return project.with_layout(grid_layout(project, count))


def assert_tables_change_little(farm, monkeypatch):
    quick = assess(farm)
    for module in (thrust_model, kusiak):
        monkeypatch.setattr(module, "MOST_TURBINES_WITHOUT_TABLES", len(farm.layout))
    plain = assess(farm)
    assert quick.net_gwh != plain.net_gwh
    assert quick.net_gwh == pytest.approx(plain.net_gwh, rel=1e-4)
    assert np.allclose(quick.turbine_net_gwh, plain.turbine_net_gwh, rtol=5e-4, atol=0)


@pytest.mark.parametrize("make", ["Vestas V80 2 MW", "NREL 5 MW reference", "DTU 10 MW reference"])
@pytest.mark.parametrize("model", [name for name in WAKE_MODELS if name != "niayifar"])
def test_tables_give_the_energy_of_the_formulas(model, make, monkeypatch):
    assert_tables_change_little(square_farm(205, model, make, 11), monkeypatch)


@pytest.mark.parametrize("model", ["park", "gauss", "turbopark"])
def test_so_they_do_among_more_rotors_than_have_tables_and_with_turbines_that_nearly_touch(model, monkeypatch):
    farm = square_farm(205, model, step_deg=11)
    makes = ("Vestas V80 2 MW", "NREL 5 MW reference")
    mixed = [each.replace(type=makes[at % 2], hub_height_m=80.0 + at % 3 * 15) for at, each in enumerate(farm.layout)]
    mixed[1] = mixed[1].replace(x_m=mixed[0].x_m + 110, y_m=mixed[0].y_m)
    farm = farm.replace(turbine_types=tuple(LIBRARY[each] for each in makes)).with_layout(tuple(mixed))
    assert_tables_change_little(farm, monkeypatch)


def test_so_they_do_on_a_resource_grid(monkeypatch):
    farm = square_farm(205, "gauss", step_deg=11)
    roses = np.tile([(each.frequency, each.a_ms, each.k) for each in farm.wind.sectors], (4, 1, 1))
    roses[:, :, 1] *= np.array([[1], [0.8], [1.1], [0.9]])
    farm = farm.replace(resource=Resource.of(np.array(box(0, 0, 9000, 9000), float), roses))
    assert_tables_change_little(farm, monkeypatch)


def test_a_large_farm_in_one_wind_gives_its_front_rows_what_they_get_alone():
    farm = square_farm(205, "turbopark", step_deg=None).replace(wind=steady_wind(270, 13))
    farm = farm.with_layout(tuple(sorted(farm.layout, key=lambda each: each.x_m)))
    assert np.allclose(assess(farm).turbine_net_gwh[:150], assess(farm, farm.layout[:150]).turbine_net_gwh, rtol=1e-12)


def test_shared_work_keeps_its_order_and_heeds_a_cancel():
    assert list(shared_out(lambda part: part * part, range(50), lambda: None)) == [each**2 for each in range(50)]
    done = []

    def checkpoint():
        if len(done) >= 5:
            raise Cancelled

    with pytest.raises(Cancelled):
        list(shared_out(done.append, range(5000), checkpoint))
    assert len(done) < 300


def test_a_search_with_a_horizon_gains_as_much_as_one_without(monkeypatch):
    farm = searching(square_farm(420), evaluations=60_000, workers=1)
    assert pose_problem(farm, farm.layout).aim.tables.horizon_m < 5000
    start_gwh, gwh = assess(farm).net_gwh, assess(optimise(farm).project).net_gwh
    monkeypatch.setattr(aim, "_MOST_TURBINES_WITHOUT_HORIZON", 420)
    assert gwh - start_gwh > 0.8 * (assess(optimise(farm).project).net_gwh - start_gwh) > 0


def test_forty_hub_heights_share_wake_tables_and_keep_their_energy():
    farm = square_farm(40)
    farm = farm.with_layout(tuple(each.replace(hub_height_m=60.0 + at) for at, each in enumerate(farm.layout)))
    problem, energy = pose_problem(farm, farm.layout), assess(farm)
    assert len(problem.aim.tables.deficits) == 16
    estimate_gwh = problem.aim.new_evaluator().turbine_power_kw() * 8760 / 1e6
    assert np.allclose(estimate_gwh, energy.turbine_net_gwh, rtol=0.005)
    assert assess(optimise(searching(farm, evaluations=5000)).project).net_gwh > energy.net_gwh
