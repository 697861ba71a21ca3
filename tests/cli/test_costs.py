"""Cables, roads, money and grids, as a user asks for them. Shapely and hand calculations check the answers."""

import csv
import json
import math
from pathlib import Path

import numpy as np
import pytest
import shapely
import yaml

import windplanner
from benchmarks.peers.networks import network_faults, total_length_m
from windplanner.cli.main import main

SPOTS = {"A": (400, 400), "B": (1000, 300), "C": (1600, 400), "D": (2400, 700), "E": (2500, 1500), "F": (1500, 1700)}
STATION = (200, 1000)
SITE, LAKE = shapely.box(0, 0, 3000, 2000), shapely.box(700, 600, 1300, 1800)


def ring(name, area):
    return "".join(f"{name},{x},{y}\n" for x, y in area.exterior.coords[:-1])


TABLES = {
    "site.csv": "part,x,y\n" + ring("a", SITE),
    "lake.csv": "part,x,y\n" + ring("lake", LAKE),
    "moat.csv": "part,x,y\n"
    + "".join(
        ring(name, shapely.box(*corners))
        for name, corners in enumerate(
            [(2300, 1300, 2700, 1350), (2300, 1650, 2700, 1700), (2300, 1300, 2350, 1700), (2650, 1300, 2700, 1700)]
        )
    ),
    "wind.csv": "direction_deg,frequency,weibull_a_ms,weibull_k\n0,0.1,7,2\n90,0.2,8,2\n180,0.2,8,2\n270,0.5,10,2\n",
    "turbine.csv": "wind_speed_ms,power_kw,ct\n3,0,0.8\n12,2000,0.7\n25,2000,0.1\n",
    "large.csv": "wind_speed_ms,power_kw,ct\n3,0,0.8\n13,2500,0.7\n25,2500,0.1\n",
    "layout.csv": "id,x,y\n" + "".join(f"{name},{x},{y}\n" for name, (x, y) in SPOTS.items()),
    "substations.csv": "id,x,y\nS,200,1000\n",
    "cables.csv": "name,turbines,cost_per_km,ohm_per_km,kv\nthin,1,100000,0.25,33\nthick,3,130000,0.1,33\n",
    "access.csv": "id,x,y\ngate,0,1000\n",
    "depth.csv": "x,y,depth_m\n0,0,10\n3000,0,40\n0,2000,10\n3000,2000,40\n",
    "foundations.csv": "depth_m,cost_per_mw\n10,100000\n40,400000\n",
}
FARM = "--site site.csv --wind wind.csv --turbine turbine.csv --diameter 80 --hub-height 70"
CABLED = f"{FARM} --substations substations.csv --cables cables.csv"
PRICES = "--cost fixed=1000000 --cost per_mw=1000000 --cost road_per_km=80000 --cost price_per_mwh=70"
SEABED = "--depth depth.csv --foundations foundations.csv"
WHOLE = f"{CABLED} --layout layout.csv --exclude lake.csv --access access.csv {SEABED} {PRICES}"


pytestmark = pytest.mark.usefixtures("among_tables")


@pytest.fixture
def printed(capsys):
    def run(command):
        assert main(command.split()) == 0
        return capsys.readouterr().out

    return run


@pytest.fixture
def as_json(printed):
    return lambda command: json.loads(printed(f"{command} --json"))


def rows_of(name):
    return list(csv.DictReader(Path(name).read_text(encoding="utf-8-sig").splitlines()))


def cable_faults(figures, area, station=STATION, capacity=3, **rules):
    ids, links = (
        [each["id"] for each in figures["turbines"]],
        {each["from"]: each for each in figures["cables"]["links"]},
    )
    points_m = np.array([*((each["x"], each["y"]) for each in figures["turbines"]), station])
    parents = [ids.index(links[each]["to"]) if links[each]["to"] in ids else len(ids) for each in ids]
    return network_faults(points_m, parents, [links[each]["path"] for each in ids], capacity, area, **rules)


def lines_of(figures, network):
    paths = figures["roads"]["paths"] if network == "roads" else [each["path"] for each in figures["cables"]["links"]]
    return shapely.MultiLineString(paths)


def test_networks_keep_their_rules_and_the_money_adds_up(as_json):
    figures = as_json(f"evaluate {WHOLE} --no-branches")
    cables, roads = figures["cables"], figures["roads"]
    assert cable_faults(figures, SITE - LAKE, may_branch=False) == []
    assert cables["length_m"] == pytest.approx(lines_of(figures, "cables").length)
    assert all(each["type"] == ("thin" if each["turbines"] == 1 else "thick") for each in cables["links"])
    per_m = {"thin": 100, "thick": 130}
    assert cables["cost"] == pytest.approx(sum(per_m[x["type"]] * total_length_m([x["path"]]) for x in cables["links"]))
    paved = lines_of(figures, "roads")
    assert paved.buffer(0.01).geom_type == "Polygon" and not paved.intersects(LAKE.buffer(-0.01))
    assert shapely.distance(paved, shapely.points([*SPOTS.values(), (0, 1000)])).max() < 0.01
    assert (roads["length_m"], roads["cost"]) == pytest.approx((paved.length, 80 * paved.length))

    foundations = sum(2 * (100_000 + 100 * x) for x, _ in SPOTS.values())
    capital = 1e6 + 12e6 + foundations + cables["cost"] + roads["cost"]
    years, mwh, running = sum(1.06**-year for year in range(1, 26)), 1000 * figures["p50_gwh"], 12 * 45_000
    assert figures["capital"] == pytest.approx(capital) == sum(each["cost"] for each in figures["bill"])
    assert figures["cost_per_mwh"] == pytest.approx((capital / years + running) / mwh)
    assert figures["net_present_value"] == pytest.approx((70 * mwh - running) * years - capital)
    rate = 1 + figures["return_percent"] / 100
    assert sum((70 * mwh - running) * rate**-year for year in range(1, 26)) == pytest.approx(capital)
    for key in ("capital", "net_present_value"):
        assert sum(each[key] for each in figures["turbines"]) == pytest.approx(figures[key])
    assert [each["depth_m"] for each in figures["turbines"]] == pytest.approx([10 + x / 100 for x, _ in SPOTS.values()])


@pytest.mark.parametrize(
    ("flags", "crossing"),
    [
        ("--exclude lake.csv --cables-cross lake.csv", {"cables"}),
        ("--exclude lake.csv --roads-cross lake", {"roads"}),
        ("--reference lake.csv", {"cables", "roads"}),
        ("--reference lake.csv --stops-cables lake --stops-roads lake.csv", set()),
    ],
)
def test_the_user_says_which_layers_stop_what(as_json, flags, crossing):
    Path("layout.csv").write_text("id,x,y\nA,1600,1200\n")
    figures = as_json(f"evaluate {CABLED} --layout layout.csv --access access.csv {flags}")
    assert {each for each in ("cables", "roads") if lines_of(figures, each).intersects(LAKE.buffer(-1))} == crossing


def test_a_turbine_that_cannot_be_reached_is_named(as_json):
    figures = as_json(f"evaluate {WHOLE} --exclude moat.csv")
    assert figures["cables"]["unreached"] == figures["roads"]["unreached"] == ["E"]
    assert sum("reach" in note and " E" in f" {note}" for note in figures["notes"]) == 2


def test_only_typical_prices_are_marked_as_typical(as_json):
    figures = as_json(f"evaluate {CABLED} --layout layout.csv --typical-prices land")
    by_capacity, *cables = figures["bill"]
    assert by_capacity["cost"] == 12 * (1_968_000 - 72_000)
    assert by_capacity["basis"].startswith("typical on land") and "2023" in by_capacity["basis"]
    assert [each["basis"] for each in cables] == [None, None]


def test_a_saved_project_keeps_its_costs_and_can_lose_them(as_json):
    figures = as_json(f"evaluate {WHOLE} --power-factor 0.9 --save a.windplan")
    assert as_json("evaluate a.windplan") == figures == windplanner.evaluate("a.windplan")
    at_unity = windplanner.evaluate("a.windplan", power_factor=1)
    assert at_unity["cables"]["loss_gwh"] == pytest.approx(0.81 * figures["cables"]["loss_gwh"])
    bare = windplanner.evaluate("a.windplan", leave_out=["cables", "roads", "foundations"])
    assert bare["capital"] == 13e6 and not {"cables", "roads", "foundations"} & bare.keys()


def test_networks_and_bills_export(as_json):
    import pyogrio.raw

    Path("layout.csv").write_text("id,x,y\nA,500400,6000400\nB,501000,6000300\n")
    Path("substations.csv").write_text("id,x,y\nS,500000,6000000\n")
    Path("access.csv").write_text("id,x,y\ngate,500000,6001000\n")
    suffixes = ("csv", "xlsx", "gpkg", "shp", "geojson", "kml", "dxf", "yaml")
    exports = " ".join(f"--export networks n.{each}" for each in suffixes)
    inputs = CABLED.removeprefix("--site site.csv") + " --layout layout.csv --access access.csv --crs EPSG:25832"
    figures = as_json(f"evaluate {inputs} {exports} --export bill b.csv --export turbine-costs t.csv")
    links = [(each["from"], each["to"], each["type"]) for each in rows_of("n.csv") if each["kind"] == "cable"]
    assert sorted(links) == [("A", "S", "thick"), ("B", "A", "thin")]
    length_m = math.hypot(400, 400) + math.hypot(600, 100) + figures["roads"]["length_m"]
    for suffix in ("gpkg", "shp", "dxf"):
        shapes = shapely.from_wkb(pyogrio.raw.read(f"n.{suffix}", layer=0)[2])
        assert shapely.length(shapes).sum() == pytest.approx(length_m, abs=0.01)
    edges = yaml.safe_load(Path("n.yaml").read_text())["wind_farm"]["electrical_collection_array"]["edges"]
    assert sorted(sorted(edge[:2]) for edge in edges) == [[0, 1], [0, 2]]
    for name, column in (("b.csv", "cost"), ("t.csv", "capital")):
        assert sum(float(each[column]) for each in rows_of(name)) == pytest.approx(figures["capital"])


@pytest.mark.parametrize(("aim", "key", "sign"), [("cost", "cost_per_mwh", -1), ("profit", "net_present_value", 1)])
def test_a_search_improves_its_aim(as_json, aim, key, sign):
    figures = as_json(f"optimize {WHOLE} --aim {aim} --evaluations 3000 --workers 1")
    assert figures["aim"] == aim and sign * (figures["best"][key] - figures["start"][key]) > 0
    assert figures["best"]["violations"] == cable_faults(figures["best"], SITE - LAKE) == []


@pytest.mark.parametrize(
    ("flags", "bounds"),
    [
        ("--aligned", {}),
        ("--grid 700x500@0+100,200", {"first_spacing_m": (700, 700), "second_bearing_deg": (90, 90)}),
        ("--grid 500..600x*@10..20/70..80", {"first_spacing_m": (500, 600), "second_bearing_deg": (70, 80)}),
    ],
)
def test_an_aligned_search_keeps_to_its_grid(as_json, flags, bounds):
    figures = as_json(f"optimize {FARM} --count 12 {flags} --evaluations 300 --workers 1")
    grid, points_m = figures["grid"], np.array([(each["x"], each["y"]) for each in figures["best"]["turbines"]])
    steps = (points_m - grid["origin"]) @ np.linalg.inv([grid["first"], grid["second"]])
    assert len(steps) == 12 and np.abs(steps - steps.round()).max() < 1e-5
    assert grid["first_spacing_m"] == pytest.approx(math.hypot(*grid["first"]))
    assert all(low - 1e-6 <= grid[key] <= high + 1e-6 for key, (low, high) in bounds.items())
    assert [each["limit"] for each in figures["limit_costs"]] == ["alignment"] and "lines_of_orientation" in figures
    if "+" in flags:
        assert np.abs((points_m - (100, 200) + 1) % (500, 700) - 1).max() < 0.001


def test_people_can_read_the_results(printed):
    text = printed(f"optimize {WHOLE} --aim cost --grid 700x500@0 --evaluations 100 --workers 1")
    for words in ("Cost of energy", "Bill of quantities", "700.0 m at 0.00°", "Change in cost", "alignment"):
        assert words in text


def test_a_study_compares_counts_and_types_on_the_same_costs(as_json):
    inputs = f"{CABLED} {SEABED} {PRICES}"
    search = "--aim profit --evaluations 300 --workers 1"
    figures = as_json(f"study {inputs} --turbine large.csv --counts 4,8 {search} --out study")
    rows = figures["summary"]
    assert len(rows) == 4 and "most profitable" in max(rows, key=lambda row: row["net_present_value"])["remark"]
    assert "cheapest" in min(rows, key=lambda row: row["cost_per_mwh"])["remark"]
    run = next(each for each in figures["runs"] if (each["turbine"], each["count"]) == ("turbine", 8))
    alone = as_json(f"evaluate {inputs} --layout {run['layout']}")
    for key in ("capital", "cost_per_mwh", "net_present_value"):
        assert run[key] == pytest.approx(alone[key], rel=1e-5)


def test_the_second_horns_rev_has_cables_and_the_same_energy():
    first, second = (
        windplanner.evaluate(f"example:{name}", orientation=True) for name in ("hornsrev1", "hornsrev1-cables")
    )
    assert second["net_gwh"] == first["net_gwh"] and "capital" not in first
    assert cable_faults(second, None, (426_733, 6_149_502), capacity=42) == []
    assert all(each["basis"].startswith("typical") for each in second["bill"])
    # Its rows run east to west, 556 m apart, and its rotors are 80 m across.
    assert second["lines_of_orientation"][0]["lane_m"] == pytest.approx(556 - 80, abs=2)


@pytest.mark.parametrize("kind", ["substations", "cables", "access", "depth", "foundations"])
def test_inspect_knows_each_file(as_json, kind):
    assert as_json(f"inspect {kind}.csv")["kind"] == kind
    Path(f"{kind}.csv").rename("a.csv")
    assert as_json(f"inspect a.csv --as {kind}")["kind"] == kind


def test_a_layout_with_depths_is_still_a_layout(as_json):
    Path("layout_depths.csv").write_text("id,x,y,depth_m\nA,0,0,20\nB,900,0,25\n")
    assert as_json("inspect layout_depths.csv")["kind"] == "layout"


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--cables cables.csv", "--cables needs a substation"),
        ("--foundations foundations.csv", "give --depth"),
        ("--substations substations.csv --stops-cables pond", "there is no such layer; the project has 'site'"),
        ("--aim profit", "price"),
        ("--grid 700", "--grid"),
        ("--aligned --method tda", "cannot keep to a grid"),
        ("--export networks n.csv", "give --substations or --access"),
        ("--export bill b.dxf", "end the name in one of .csv"),
        ("--export wires w.csv", "networks"),
    ],
)
def test_a_request_that_cannot_work_says_why(capsys, flags, message):
    assert main(f"optimize {FARM} --layout layout.csv --evaluations 10 {flags}".split()) == 2
    assert message in capsys.readouterr().err
