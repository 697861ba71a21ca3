import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.peers import iea37, plain, pywake
from tests.builders import NREL5, ROSE, V80, layout, project, steady_wind
from windplanner.energy.assessment import assess, verified_net_gwh
from windplanner.energy.directions import split_sectors, unseen_directions
from windplanner.energy.wakes import WAKE_MODELS
from windplanner.jobs.examples import load_example
from windplanner.model.air import Air
from windplanner.model.errors import InputError
from windplanner.model.settings import WakeSettings
from windplanner.model.turbine_type import CurvePoint, TurbineType
from windplanner.model.wind import WeibullSector

SCATTER_M = np.array([(0, 0), (420, 90), (130, 560), (900, 480), (640, 1100), (1500, 130), (1330, 870)], dtype=float)
SPEEDOMETER = TurbineType("1 kW for each m/s", 40, 50, (CurvePoint(0, 0, 8 / 9), CurvePoint(25, 25, 8 / 9)))
every_model = pytest.mark.parametrize("model", WAKE_MODELS)


@pytest.mark.parametrize(
    ("columns", "rows", "at_centres", "split_in_15"),
    [
        (1, 1, 7315.378395, 7315.378395),
        (5, 4, 144_795.55, 141_535.80),
        (6, 5, 201_533.57, 207_403.09),
        (10, 9, 520_676.06, 533_769.24),
        (10, 10, 553_467.20, 582_121.35),
    ],
)
def test_kusiak_gives_the_papers_figures(columns, rows, at_centres, split_in_15):
    paper = load_example("paper-10")
    grid = [(x, y) for x in np.linspace(0, 3000, columns) for y in np.linspace(0, 3000, rows)]
    paper = paper.with_layout(layout(grid, paper.turbine_types[0]))
    split = paper.replace(wake=paper.wake.replace(direction_step_deg=1))
    assert 15 * assess(paper).mean_power_kw == pytest.approx(at_centres, rel=1e-7)
    assert 15 * assess(split).mean_power_kw == pytest.approx(split_in_15, rel=1e-7)
    assert plain.paper_power(paper) == pytest.approx(at_centres, rel=1e-7)


def test_kusiak_integrates_any_power_curve():
    farm = project([(0, 0), (500, 0)], wake=WakeSettings("kusiak", fixed_ct=0.75, direction_step_deg=None))
    farm = farm.replace(wind=ROSE.replace(sectors=(WeibullSector(1, 9, 2.3),), first_direction_deg=270))
    a_ms = 9 * (1 - 0.5 / (1 + 0.075 * 500 / 40) ** 2)
    speeds_ms = np.linspace(3, 25, 220_001)
    density = 2.3 / a_ms * (speeds_ms / a_ms) ** 1.3 * np.exp(-((speeds_ms / a_ms) ** 2.3))
    mean_kw = np.trapezoid(density * np.interp(speeds_ms, *np.array(V80.curve).T[:2]), speeds_ms)
    assert assess(farm).turbine_net_gwh[1] == pytest.approx(mean_kw * 8760e-6, rel=1e-6)


@pytest.mark.parametrize(("decay", "net_gwh"), [(0.04, 662.96), (0.075, 691.48)])
def test_park_agrees_with_pywake_on_horns_rev(decay, net_gwh):
    farm = load_example("hornsrev1").replace(wake=WakeSettings(decay=decay))
    result = assess(farm)
    assert result.gross_gwh == pytest.approx(743.91, rel=1e-5)
    assert result.net_gwh == pytest.approx(net_gwh, rel=5e-4)
    np.testing.assert_allclose(result.turbine_net_gwh, pywake.turbine_net_gwh(farm), rtol=5e-4)


@pytest.mark.parametrize(("model", "net_gwh"), [("gauss", 674.40), ("turbopark", 634.33)])
def test_the_gaussian_models_give_pywakes_figures_for_horns_rev(model, net_gwh):
    assert assess(load_example("hornsrev1").replace(wake=WakeSettings(model))).net_gwh == pytest.approx(
        net_gwh, rel=3e-4
    )


@pytest.mark.parametrize(
    ("wake", "net_gwh", "in_line_ms"),
    [
        (WakeSettings("park2", 0.06), 659.66, [8, 6.6778, 6.2761]),
        (WakeSettings("niayifar"), 689.72, [8, 6.3932, 6.5219]),
    ],
)
def test_park2_and_niayifar_give_pywakes_figures(wake, net_gwh, in_line_ms):
    assert assess(load_example("hornsrev1").replace(wake=wake)).net_gwh == pytest.approx(net_gwh, rel=5e-4)
    speedometer = V80.replace(curve=tuple(CurvePoint(speed_ms, speed_ms, ct) for speed_ms, _, ct in V80.curve))
    wake = wake.replace(turbulence=0.07, direction_step_deg=None)
    line = project([(0, 0), (560, 0), (1120, 0)], speedometer, wind=steady_wind(270, 8), wake=wake)
    np.testing.assert_allclose(assess(line).turbine_net_gwh / 8760e-6, in_line_ms, atol=2e-4)


@pytest.mark.parametrize("aside_m", [0, 25])
@pytest.mark.parametrize(("behind_m", "radius_m"), [(100, 45), (100, 20), (400, 20), (1500, 20)])
def test_niayifar_averages_a_wake_of_any_width_over_the_rotor(behind_m, radius_m, aside_m):
    other = SPEEDOMETER.replace(name="Behind", diameter_m=2 * radius_m)
    wake = WakeSettings("niayifar", turbulence=0.07, direction_step_deg=None)
    farm = project([(0, 0), (behind_m, aside_m)], SPEEDOMETER, wind=steady_wind(270, 8), wake=wake)
    farm = farm.replace(turbine_types=(SPEEDOMETER, other))
    farm = farm.with_layout((farm.layout[0], farm.layout[1].replace(type=other.name)))
    sigma_m = (0.3837 * 0.07 + 0.003678) * behind_m + 0.2 * 40 * math.sqrt(2)
    rings_m, angles = radius_m * np.sqrt((np.arange(2000)[:, None] + 0.5) / 2000), np.radians(np.arange(360))
    mean = np.exp(-(np.abs(aside_m + rings_m * np.exp(1j * angles)) ** 2) / (2 * sigma_m**2)).mean()
    deficit = (1 - math.sqrt(1 - 8 / 9 * 20**2 / (2 * sigma_m**2))) * mean
    assert assess(farm).turbine_net_gwh[1] / 8760e-6 == pytest.approx(8 * (1 - deficit), abs=2e-4)


@pytest.mark.parametrize("model", ["park", "park2", "niayifar", "gauss", "turbopark"])
@pytest.mark.parametrize("air", [Air(), Air(wind_height_m=80, shear=0.2)])
def test_pywake_agrees_on_mixed_rotors_heights_and_shear(model, air):
    wake, wind = WakeSettings(model, decay=0.05, turbulence=0.07), load_example("hornsrev1").wind
    farm = project(SCATTER_M, turbine_types=(V80, NREL5), wind=wind, wake=wake, air=air)
    first, second, *rest = farm.layout
    farm = farm.with_layout((first.replace(hub_height_m=120.0), second, *(t.replace(type=NREL5.name) for t in rest)))
    np.testing.assert_allclose(assess(farm).turbine_net_gwh, pywake.turbine_net_gwh(farm, bin_ms=0.1), rtol=5e-4)


@pytest.mark.parametrize(
    ("count", "mwh"), [(16, 366_941.571), (36, 737_883.099), (64, 1_294_974.298), (81, 2_851_096.413)]
)
def test_iea37_gives_the_case_studies_figures(count, mwh):
    case = iea37.case_4() if count == 81 else iea37.case_1(count)
    assert 1000 * assess(case).net_gwh == pytest.approx(mwh, rel=1e-6)


@pytest.mark.parametrize(("speed_ms", "power_kw"), [(8 / 0.9, 696), (24.9, 2000), (25.1, 0)])
def test_thin_air_shifts_the_curve_and_keeps_rated_power_and_cut_out(speed_ms, power_kw):
    farm = project([(0, 0)], wind=steady_wind(0, speed_ms), air=Air(1.225 * 0.9**3))
    assert assess(farm).mean_power_kw == pytest.approx(power_kw)


@pytest.mark.parametrize(("behind_m", "speed_ms"), [(40, 4.35), (100, 5.7)])
def test_park_gives_jensens_own_example(behind_m, speed_ms):
    wake = WakeSettings(decay=0.1, direction_step_deg=None)
    farm = project([(0, 0), (behind_m, 0)], SPEEDOMETER, wind=steady_wind(270, 8.1), wake=wake)
    np.testing.assert_allclose(assess(farm).turbine_net_gwh / 8760e-6, [8.1, speed_ms])


@pytest.mark.parametrize("direction_deg", range(0, 360, 15))
def test_turbines_abreast_cast_no_wake_on_each_other(direction_deg):
    angle_rad = math.radians(direction_deg)
    points = [(0, 0), (30 * math.cos(angle_rad), -30 * math.sin(angle_rad))]
    farm = project(points, SPEEDOMETER, wind=steady_wind(direction_deg, 8), wake=WakeSettings(direction_step_deg=None))
    assert assess(farm).wake_loss_percent == 0


@pytest.mark.parametrize(("speed_ms", "power_kw"), [(2.9, 0), (4.5, 110.3), (25, 2000), (25.1, 0)])
@every_model
def test_the_curve_is_linear_within_and_stopped_outside(model, speed_ms, power_kw):
    farm = project([(0, 0)], wind=steady_wind(0, speed_ms), wake=WakeSettings(model))
    assert assess(farm).mean_power_kw == pytest.approx(power_kw)


@every_model
def test_one_turbine_loses_nothing_and_none_is_an_error(model):
    result = assess(project([(0, 0)], wake=WakeSettings(model)))
    assert result.net_gwh == result.gross_gwh > 0
    with pytest.raises(InputError, match="no turbines"):
        assess(project(wake=WakeSettings(model)))


@every_model
@given(turn_deg=st.floats(0, 360), order=st.permutations(range(len(SCATTER_M))))
def test_turning_shifting_and_shuffling_change_nothing(model, turn_deg, order):
    farm = project(SCATTER_M, wake=WakeSettings(model, direction_step_deg=5))
    cosine, sine = math.cos(math.radians(turn_deg)), math.sin(math.radians(turn_deg))
    moved = layout(SCATTER_M @ [[cosine, -sine], [sine, cosine]] + (500_000, 6_000_000))
    other = farm.replace(wind=ROSE.replace(first_direction_deg=turn_deg)).with_layout(tuple(moved[at] for at in order))
    np.testing.assert_allclose(assess(other).turbine_net_gwh, assess(farm).turbine_net_gwh[list(order)], rtol=1e-8)


@every_model
@given(
    bearings_deg=st.lists(st.integers(0, 359), min_size=1, max_size=12, unique=True),
    distance_m=st.floats(15_000, 100_000),
    spacing_m=st.floats(240, 560),
)
def test_distant_turbines_add_no_energy_to_the_others(model, bearings_deg, distance_m, spacing_m):
    grid_m = [(spacing_m * column, spacing_m * row) for column in range(-3, 3) for row in range(-3, 3)]
    far_m = [(distance_m * math.sin(each), distance_m * math.cos(each)) for each in np.radians(bearings_deg)]
    wake = WakeSettings(model, turbulence=0.06, direction_step_deg=10)
    alone, among = (assess(project(points, wake=wake)).turbine_net_gwh[:36] for points in (grid_m, grid_m + far_m))
    # A slower wind on the front row weakens its wakes, which may give a turbine behind it a trifle.
    assert np.all(among <= alone * (1 + 1e-5))
    assert among.sum() <= alone.sum() * (1 + 1e-12)


@every_model
def test_a_sector_that_never_blows_adds_nothing(model):
    with_zeros, with_figures = (ROSE.with_sector(2, WeibullSector(0, a, k)) for a, k in ((0, 0), (9, 2)))
    results = [assess(project(SCATTER_M, wind=wind, wake=WakeSettings(model))) for wind in (with_zeros, with_figures)]
    assert results[0].net_gwh == pytest.approx(results[1].net_gwh)


def test_a_stepped_curve_loses_as_much_as_the_line_through_it():
    paper = load_example("paper-30").replace(wake=WakeSettings())
    line = (CurvePoint(3.55, 0, 0.8), CurvePoint(14.1, 1500, 0.8), CurvePoint(100, 1500, 0.8))
    smooth = paper.with_turbine_type(paper.turbine_types[0].replace(curve=line))
    assert assess(paper).wake_loss_percent == pytest.approx(assess(smooth).wake_loss_percent, rel=0.03)


@given(
    count=st.integers(1, 40),
    step_deg=st.sampled_from([None, 0.1, 0.5, 1, 7, 360]),
    first_deg=st.sampled_from([0, 0.25, 7.5]),
)
def test_splitting_keeps_each_sectors_share_and_verifying_uses_other_directions(count, step_deg, first_deg):
    wind = ROSE.with_sector_count(count).replace(first_direction_deg=first_deg)
    seen, unseen = split_sectors(wind, step_deg), unseen_directions(wind, step_deg)
    for directions in (seen, unseen):
        np.testing.assert_allclose(np.bincount(directions.sector, directions.share), wind.shares)
    np.testing.assert_allclose(np.diff(seen.degrees), 360 / len(seen))
    assert not set(np.round(seen.degrees % 360, 6)) & set(unseen.degrees)


def test_verifying_scores_at_quarter_degrees():
    paper = load_example("paper-30")
    assert verified_net_gwh(paper, paper.layout) / 8760e-6 * 15 == pytest.approx(plain.paper_power(paper, parts=30))
