"""From a terrain and a mast to figures, exports, the search and the report."""

import csv
import json
import math

import numpy as np
import pypdf
import pytest
import shapely

import windplanner
from tests.builders import ROSE, V80, box, project, searching, site
from tests.formats.reading import is_noted
from tests.terrain.hills import HILL, as_asc, bell, shaped
from windplanner.cli.main import main
from windplanner.energy.assessment import assess
from windplanner.flow.field import hill_field
from windplanner.flow.slopes import slopes_deg
from windplanner.formats.project_file import write_project
from windplanner.jobs.evaluate import evaluate
from windplanner.jobs.optimise import optimise
from windplanner.limits.register import buildable
from windplanner.limits.slope import SlopeLimit
from windplanner.model.air import Air
from windplanner.model.errors import Cancelled, InputError
from windplanner.model.layout import positions_m
from windplanner.model.resource import Resource
from windplanner.model.terrain import TerrainSettings
from windplanner.model.wind import BinnedSector, FrequencyTable, WeibullSector, WindRose

WESTERLY = WindRose(sectors=(WeibullSector(1, 8, 2),), first_direction_deg=270)
MEAN_MS = 8 * math.gamma(1.5)
SPOTS_M = [(0, 0), (-500, 0), (700, 400)]


def on_hill(points=SPOTS_M, terrain=HILL, mast_m=(-1000, 0), max_slope_deg=None, **fields):
    return project(points, terrain=terrain, terrain_settings=TerrainSettings(max_slope_deg, mast_m), **fields)


@pytest.fixture
def saved(tmp_path):
    def save(content):
        write_project(tmp_path / "a.windplan", content)
        return tmp_path / "a.windplan"

    return save


def test_a_search_shows_the_gross_energy_of_a_masts_table():
    """It works with a Weibull fit, whose error must not show as wake loss."""
    table = FrequencyTable(sectors=(BinnedSector(1.0, (3, 4, 14, 15), (0.4, 0.1, 0.1, 0.4)),), first_direction_deg=270)
    farm, seen = on_hill(wind=table, site=site(box(-900, -900, 900, 900))), []
    optimise(searching(farm, evaluations=10), seen.append)
    assert seen[0].energy.gross_gwh == pytest.approx(assess(farm).gross_gwh, rel=1e-6)


def test_the_flags_give_the_reference_hills_wind(saved, tmp_path, capsys):
    (tmp_path / "hill.asc").write_text(as_asc(shaped(bell, count=240)))
    flat = saved(project(SPOTS_M[:2], V80.replace(hub_height_m=100), wind=WESTERLY))
    flags = ["--terrain", tmp_path / "hill.asc", "--mast", "-1000,0", "--max-slope", "6", "--out", tmp_path / "a.csv"]
    main(["evaluate", *map(str, (flat, *flags)), "--export", "terrain", str(tmp_path / "t.csv"), "--json"])
    figures = json.loads(capsys.readouterr().out)
    top, side = figures["turbines"]
    assert (top["ground_m"], side["ground_m"]) == pytest.approx((100, 100 / math.sqrt(math.e)), abs=0.01)
    speeds_ms = MEAN_MS * np.array([1.1242, 1.0375]) / 0.9620
    assert (top["mean_speed_ms"], side["mean_speed_ms"]) == pytest.approx(speeds_ms, rel=5e-4)
    assert side["inflow_deg"] == pytest.approx(4.85, abs=0.02)
    assert [(each["rule"], each["ids"]) for each in figures["violations"]] == [("slope", ["T2"])]
    assert is_noted(figures["notes"], "screening model")
    for name in ("a.csv", "t.csv"):
        row = next(csv.DictReader((tmp_path / name).read_text().splitlines()))
        assert (float(row["ground_m"]), float(row["mean_speed_ms"])) == pytest.approx((100, speeds_ms[0]), rel=1e-3)


def test_without_a_terrain_there_is_a_wind_but_no_level(saved):
    [turbine] = windplanner.evaluate(saved(project([(0, 0)], wind=WESTERLY)))["turbines"]
    assert turbine["ground_m"] is None and turbine["mean_speed_ms"] == pytest.approx(MEAN_MS)


def test_a_turbine_at_the_mast_gets_its_wind_and_flat_ground_only_the_shear():
    assert assess(on_hill([(300, 100)], mast_m=(300, 100))).net_gwh == pytest.approx(
        assess(project([(300, 100)])).net_gwh, rel=1e-4
    )
    air = Air(wind_height_m=40, shear=0.2, wind_scale=1.03)
    plain = on_hill(terrain=shaped(lambda x, y: 55.0), air=air)
    assert assess(plain).net_gwh == pytest.approx(assess(project(SPOTS_M, air=air)).net_gwh, rel=1e-3)


def test_a_low_mast_on_the_summit_overstates_the_wind_at_the_hub():
    """A hill's speed-up fades with height."""
    siting = evaluate(on_hill([(0, 0)], mast_m=(0, 0), air=Air(wind_height_m=10))).siting
    assert 0.8 < siting.speed_up[0] < 0.95


def test_a_frequency_table_keeps_its_mean_speed_and_energy(saved):
    table = FrequencyTable(sectors=(BinnedSector(1, (4.0, 8.0, 13.0), (0.3, 0.5, 0.2)),), calm_share=0.1)
    [turbine] = windplanner.evaluate(saved(on_hill([(-1000, 0)], wind=table)))["turbines"]
    assert turbine["mean_speed_ms"] == pytest.approx(0.9 * 7.8)
    assert turbine["gross_gwh"] == pytest.approx(assess(project([(0, 0)], wind=table)).gross_gwh)


def test_the_users_grid_wins():
    roses = np.tile([(each.frequency, each.a_ms, each.k) for each in ROSE.sectors], (4, 1, 1))
    grid = Resource.of(np.array(box(-2000, -2000, 2000, 2000), float), roses)
    both = on_hill(resource=grid)
    assert assess(both).net_gwh == assess(project(SPOTS_M, resource=grid)).net_gwh < assess(on_hill()).net_gwh
    assert is_noted(both.assumptions, "the mast and the flow model are not used")


@pytest.mark.parametrize("wind", [ROSE, ROSE.replace(first_direction_deg=22.5, calm_share=0.04)])
@pytest.mark.parametrize("suffix", [".wrg", ".yaml"])
def test_an_export_gives_the_same_energy(saved, tmp_path, suffix, wind):
    # The format has no calms, so of a wind with some, a .wrg keeps only the energy at the mast.
    is_whole = not wind.calm_share or suffix != ".wrg"
    spots_m = SPOTS_M if is_whole else [(-1000, 0)]
    hilly = on_hill(
        spots_m, wind=wind, air=Air(wind_height_m=40, wind_scale=1.05), site=site(box(-900, -900, 900, 900))
    )
    before = windplanner.evaluate(saved(hilly), out=(path := tmp_path / f"a{suffix}"))
    after = windplanner.evaluate(saved(project(spots_m)), wind=path)
    for key in ("gross_gwh", "mean_speed_ms") if is_whole else ("gross_gwh",):
        ours, theirs = ([each[key] for each in figures["turbines"]] for figures in (before, after))
        assert theirs == pytest.approx(ours, rel=0.007)


def test_steep_ground_is_a_ring_round_the_hill():
    radii_m = np.arange(1, 2000.0)
    inner_m, *_, outer_m = radii_m[bell(radii_m, 0) * radii_m / 500**2 > math.tan(math.radians(5))]
    left = buildable(on_hill(site=site(box(-2000, -2000, 2000, 2000)), max_slope_deg=5))
    assert 4000**2 - left.area == pytest.approx(math.pi * (outer_m**2 - inner_m**2), rel=0.02)


def test_a_search_climbs_the_hill_and_keeps_off_its_slopes(saved):
    start = on_hill([(-1800, -1800), (1800, 1800)], site=site(box(-2000, -2000, 2000, 2000)))
    result = windplanner.optimise(saved(start), mast=(-1500, 0), max_slope=5, evaluations=4000, seed=1, workers=1)
    assert result.figures["best"]["violations"] == [] and result.figures["verified_gain_percent"] > 0
    assert np.hypot(*result.project.positions.T).max() < 250
    assert not result.project.buildable_area.contains(shapely.Point(500, 0))


def test_rugged_ground_is_warned_of_in_the_result_and_the_report(saved, tmp_path, qapp):
    cone = shaped(lambda x, y: 0.4 * np.maximum(1400 - np.hypot(x, y), 0), count=200)
    path = saved(on_hill([(0, 0), (700, 0)], cone, mast_m=(-4900, 0)))
    figures = windplanner.evaluate(path)
    assert figures["mast"]["rix_percent"] == 0
    assert is_noted(figures["notes"], "(RIX) at T1 and 1 more", "likely too high", "inflow at T2")
    windplanner.save(windplanner.load(path), tmp_path / "a.pdf")
    words = " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "a.pdf").pages).split())
    assert "which is a screening model. The ground is too steep" in words and "Ground by turbine" in words
    assert not evaluate(on_hill()).siting.warnings


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mast": "9.5,9000"}, "--mast: the mast stands outside the terrain"),
        ({"mast": "12"}, "--mast: write east and north"),
        ({"max_slope": 95}, "--max-slope: the greatest slope must be between"),
        ({"out": "a.wrg"}, "only a terrain and a mast"),
    ],
)
def test_bad_options_are_explained(saved, options, message):
    with pytest.raises(InputError, match=message):
        windplanner.evaluate(saved(on_hill(mast_m=None)), **options)


def test_the_flow_model_can_be_cancelled():
    def cancel():
        raise Cancelled

    with pytest.raises(Cancelled):
        hill_field(on_hill(terrain=shaped(bell, count=43)), cancel)


def test_a_turbine_whose_slope_is_over_the_limit_breaks_the_rule():
    random = np.random.default_rng(0)
    rough = shaped(lambda x, y: 200 + random.normal(0, 8, x.shape), count=40)
    points_m = [(x + 17.0, y + 21.0) for x in range(-800, 800, 50) for y in range(-800, 800, 50)]
    base = project(points_m, terrain=rough, terrain_settings=TerrainSettings(max_slope_deg=8))
    at_fault = {each.ids[0] for each in SlopeLimit(base).violations(base.layout)}
    slopes = slopes_deg(rough, positions_m(base.layout))
    assert 100 < len(at_fault) < 900
    assert at_fault == {each.id for each, slope in zip(base.layout, slopes, strict=True) if slope > 8}
