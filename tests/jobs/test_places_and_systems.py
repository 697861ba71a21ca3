"""Distances, numbering, and coordinate systems of projects and of exports."""

import csv

import numpy as np
import pyproj
import pytest

import windplanner
from tests.builders import box, layout, project, site, steady_wind
from tests.limits.noisy import noisy
from windplanner.energy.assessment import assess
from windplanner.formats.project_file import write_project
from windplanner.jobs.coordinates import systems_for, with_crs, with_true_north
from windplanner.jobs.distances import distance_table
from windplanner.jobs.outdating import following
from windplanner.jobs.recount import recounted
from windplanner.limits.register import find_violations
from windplanner.model.dwellings import Dwelling, Dwellings
from windplanner.model.errors import InputError
from windplanner.model.layout import positions_m
from windplanner.model.numbering import renumbered
from windplanner.model.run import Run
from windplanner.model.settings import SearchSettings, WakeSettings
from windplanner.model.site import Layer, Shape
from windplanner.model.spacing import Spacing

WEST_M, SOUTH_M = 700_000, 5_900_000
"""In UTM zone 32, by its edge at 12° east."""


def in_germany(points, side_m=2000, **fields):
    ground = site(box(WEST_M, SOUTH_M, WEST_M + side_m, SOUTH_M + side_m))
    return project([(WEST_M + x, SOUTH_M + y) for x, y in points], site=ground, crs="EPSG:25832", **fields)


def test_distances_to_layers_dwellings_and_turbines():
    ground = site(box(0, 0, 1000, 1000), zones=[box(400, 400, 600, 600)])
    road = Layer("Road", "reference", (Shape("", ((0.0, -200.0), (2000.0, -200.0)), form="line"),))
    farm = project([(100, 0), (400, 400), (1030, 400), (450, 520)], site=ground.replace(layers=(*ground.layers, road)))
    table = distance_table(farm.replace(dwellings=Dwellings((Dwelling("Mill", 100, -300),))))
    assert [each.key for each in table.columns[5:]] == ["Boundary_m", "No-build zones_m", "Road_m"]
    assert table.rows[0] == ("T1", "T2", 500, "Mill", 300, 0, 500, 200)
    assert [row[5:] for row in table.rows[2:]] == [(-30, 430, 600), (450, -50, 720)]


@pytest.mark.parametrize(
    ("order", "old_numbers"),
    [("rows", [4, 5, 6, 1, 2, 3]), ("columns", [4, 1, 5, 2, 6, 3]), ("north", [1, 2, 3, 4, 5, 6])],
)
def test_slanted_rows_are_renumbered_and_keep_their_run(order, old_numbers):
    points = [(500 * east - 90 * north, 500 * north + 200 * east) for north in range(2) for east in range(3)]
    start = layout([(x + 7, y) for x, y in points])
    farm = project(points)
    farm = farm.with_layout(farm.layout, Run(start, SearchSettings(), 1, 1.0, ()))
    after = following(renumbered(farm, {each.id for each in farm.layout}, order, "WTG ", 9), farm)
    assert [each.id for each in after.layout] == [f"WTG {number:02}" for number in range(9, 15)]
    assert [(each.x_m, each.y_m) for each in after.layout] == [points[at - 1] for at in old_numbers]
    assert (positions_m(after.scenario.run.start) - positions_m(after.layout)).tolist() == [[7, 0]] * 6


def test_renumbering_some_takes_no_other_turbines_name():
    farm = renumbered(project([(0, 0), (500, 0), (1000, 0)]), {"T1"}, "east")
    with pytest.raises(InputError, match="another turbine is called T01"):
        renumbered(farm, {"T2", "T3"}, "east")


def test_systems_on_offer_fit_the_site():
    codes = [each.code for each in systems_for(in_germany([]), for_export=False)]
    assert {"EPSG:25832", "EPSG:32632", "EPSG:31468"} <= set(codes)
    assert not {"EPSG:3857", "EPSG:4326", "EPSG:27700"} & set(codes)


@pytest.mark.parametrize(
    ("points", "side_m"),
    [([(0, 0), (320, 0), (0, 320), (2000, 1000)], 2000), ([(x, y) for x in (0, 320, 640) for y in (0, 320, 640)], 640)],
)
def test_another_system_breaks_no_rule_even_in_a_packed_farm(points, side_m):
    """Zone 33 is truer here than zone 32 is 100 km further east, so distances shrink."""
    farm = with_crs(in_germany([], side_m), "EPSG:25832")
    east = site(box(WEST_M + 100_000, SOUTH_M, WEST_M + 100_000 + side_m, SOUTH_M + side_m))
    farm = farm.replace(site=east).with_layout(layout([(WEST_M + 100_000 + x, SOUTH_M + y) for x, y in points]))
    moved = with_crs(farm, "EPSG:25833")
    exact_m = np.column_stack(pyproj.Transformer.from_crs(25832, 25833).transform(*positions_m(farm.layout).T))
    assert np.hypot(*(exact_m[1] - exact_m[0])) < 319.9
    assert not find_violations(moved)
    assert np.abs(positions_m(moved.layout) - exact_m).max() < 1
    assert (moved.spacing == farm.spacing) == (side_m == 2000)


def test_another_system_keeps_a_limit_on_noise_that_was_only_just_met():
    west_m = WEST_M + 100_000
    fields = {"site": site(box(west_m, SOUTH_M, west_m + 900, SOUTH_M + 900)), "crs": "EPSG:25832"}
    farm = noisy([(west_m + 100, SOUTH_M + 400)], [(west_m - 400, SOUTH_M + 400)], fields=fields, limit_dba=30)
    (excess,) = find_violations(farm)
    moved = with_crs(farm.replace(noise=farm.noise.replace(limit_dba=excess.value + 1e-4)), "EPSG:25833")
    assert not find_violations(moved)
    assert 500 <= np.hypot(*(positions_m(moved.layout) - moved.dwellings.points_m)[0]) < 501


@pytest.mark.parametrize("is_true_north", [False, True])
def test_another_system_leaves_the_wind_as_it_blew(is_true_north):
    """The grids' norths differ by 4.8°, which would take the second turbine most of the way out of the wake."""
    farm = in_germany([(0, 500), (900, 500)], wind=steady_wind(270, 8), wake=WakeSettings(direction_step_deg=None))
    farm = with_true_north(farm, is_true_north)
    moved = with_crs(farm, "EPSG:25833")
    assert assess(moved).wake_loss_percent == pytest.approx(assess(farm).wake_loss_percent, rel=1e-3)
    assert any("from true north" in each for each in moved.assumptions) == is_true_north
    assert with_crs(moved, "EPSG:25832").air == farm.air


def test_a_turbine_that_must_pass_a_limit_is_added_where_it_harms_little():
    farm = noisy([(3000, 0)], [(-300, 0)], fields={"site": site(box(0, -20, 4000, 20))}, limit_dba=20)
    assert recounted(farm, 2)[-1].x_m > 3500


def test_the_spacing_ellipse_turns_with_the_grid():
    """The grids' norths differ by 6° × sin 53.2°."""
    moved = with_crs(in_germany([(0, 0)], spacing=Spacing.parse("5Dx3D@90")), "EPSG:25833")
    assert moved.spacing.bearing_deg == pytest.approx(94.8, abs=0.05)


@pytest.mark.parametrize(
    ("suffix", "code"), [(".csv", 25833), (".csv", 4326), (".gpkg", 25833), (".gpkg", 4326), (".dxf", 25833)]
)
def test_an_export_has_its_own_system_names_it_and_reads_back(tmp_path, capsys, code, suffix):
    farm, out = in_germany([(500, 500), (700, 500)]), tmp_path / f"out{suffix}"
    write_project(path := tmp_path / "farm.windplan", farm)
    windplanner.evaluate(path, out=out, out_crs=code, export=[("distances", tmp_path / "distances.csv")])
    assert "is written, but it breaks a rule: T1 stands 200 m from T2, needs 320" in capsys.readouterr().err
    assert "T1,T2,200,500" in (tmp_path / "distances.csv").read_text()
    assert windplanner.load(path, layout=out).positions == pytest.approx(positions_m(farm.layout), abs=0.003)
    if suffix == ".csv":
        row = next(csv.DictReader(out.read_text().splitlines()))
        expected = pyproj.Transformer.from_crs(25832, code, always_xy=True).transform(WEST_M + 500, SOUTH_M + 500)
        assert (row["crs"], [float(row["x"]), float(row["y"])]) == (f"EPSG:{code}", pytest.approx(expected, rel=2e-9))


def test_a_drawing_in_degrees_is_refused(tmp_path):
    write_project(path := tmp_path / "farm.windplan", in_germany([(500, 500)]))
    with pytest.raises(InputError, match="a drawing is in metres"):
        windplanner.evaluate(path, out=tmp_path / "out.dxf", out_crs=4326)
