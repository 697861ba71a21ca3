import csv
import json
import math
import os
import signal
import subprocess
import sys

import pytest

from tests.builders import SHARED, needs_shared
from tests.formats import samples
from windplanner.cli.main import main
from windplanner.formats.project_file import read_project

TABLES = {
    "site.csv": "part,x,y\na,0,0\na,2000,0\na,2000,1500\na,0,1500\n",
    "zone.csv": "part,x,y\nlake,800,500\nlake,1200,500\nlake,1200,900\nlake,800,900\n",
    "houses.csv": "name,x,y\nfarm,0,1500\n",
    "wind.csv": "direction_deg,frequency,weibull_a_ms,weibull_k\n0,0.1,7,2\n90,0.2,8,2\n180,0.2,8,2\n270,0.5,10,2\n",
    "turbine.csv": "wind_speed_ms,power_kw,ct\n3,0,0.8\n12,2000,0.7\n25,2000,0.1\n",
    "layout.csv": "id,x,y\nA,-2,100\nB,500,100\nC,1000,700\n",
    "far.csv": "part,x,y\na,500000,6000000\na,500100,6000000\na,500000,6000100\n",
}
INPUTS = "--wind wind.csv --turbine turbine.csv --diameter 80 --hub-height 70"
PROGRAM = [sys.executable, "-m", "windplanner"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    for name, text in TABLES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def as_json(capsys):
    def run(command, *more):
        assert main([*command.split(), *map(str, more), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_evaluate_reports_figures_and_violations(as_json):
    result = as_json(f"evaluate {INPUTS} --layout layout.csv --site site.csv --exclude zone.csv")
    assert [result["turbines"][0][key] for key in ("id", "x", "y")] == ["A", -2, 100]
    assert result["net_gwh"] == pytest.approx(sum(each["net_gwh"] for each in result["turbines"]))
    assert result["net_gwh"] == pytest.approx(result["mean_power_kw"] * 8760e-6)
    assert result["wake_loss_percent"] == pytest.approx(100 * (1 - result["net_gwh"] / result["gross_gwh"]))
    assert [each["ids"] for each in result["violations"]] == [["A"], ["C"]]
    assert as_json(f"evaluate {INPUTS} --layout layout.csv")["violations"] == []


def test_optimize_repairs_writes_and_saves(as_json, folder):
    site = "--site site.csv --exclude zone.csv --setback houses.csv 600"
    command = f"optimise {INPUTS} {site} --layout layout.csv --evaluations 2000 --seed 3"
    result = as_json(f"{command} --out best.csv --save best.windplan")
    assert (result["evaluations"], result["seed"]) == (2000, 3)
    assert result["start"]["violations"] == result["best"]["violations"] == []
    assert "repaired" in result["notes"][-1]
    assert result["gain_percent"] == pytest.approx(100 * (result["best"]["net_gwh"] / result["start"]["net_gwh"] - 1))
    assert result["verified_gain_percent"] == pytest.approx(result["gain_percent"], abs=0.05)
    rows = list(csv.DictReader((folder / "best.csv").read_text().splitlines()))
    assert all(float(row["x"]) ** 2 + (float(row["y"]) - 1500) ** 2 >= 600**2 for row in rows)
    for again in (f"evaluate {INPUTS} {site} --layout best.csv", "evaluate best.windplan"):
        assert as_json(again)["turbines"] == result["best"]["turbines"]


def test_neighbours_cast_wakes_earn_nothing_and_are_reported_apart(as_json, folder):
    (folder / "others.csv").write_text("id,x,y\nA,-600,100\n")
    (folder / "all.csv").write_text(TABLES["layout.csv"] + "D,-600,100\n")
    alone, together = (as_json(f"evaluate {INPUTS} --layout {name}.csv") for name in ("layout", "all"))
    result = as_json(f"evaluate {INPUTS} --layout layout.csv --neighbours others.csv")
    assert result["net_gwh"] == pytest.approx(sum(each["net_gwh"] for each in together["turbines"][:3]))
    assert result["own_wake_loss_percent"] == pytest.approx(alone["wake_loss_percent"])
    lost_gwh = alone["net_gwh"] - result["net_gwh"]
    assert result["neighbour_wake_loss_percent"] == pytest.approx(100 * lost_gwh / alone["gross_gwh"])


def test_a_layout_names_its_types_and_locks(as_json, folder):
    (folder / "big.csv").write_text(TABLES["turbine.csv"].replace("2000", "4000"))
    (folder / "mixed.csv").write_text("id,x,y,type,locked\nA,10,10,turbine,yes\nB,900,700,big,\n")
    more = "--turbine big.csv --diameter 120 --hub-height 90 --site site.csv --evaluations 500 --out best.csv"
    small, big = as_json(f"optimize {INPUTS} {more} --layout mixed.csv")["best"]["turbines"]
    assert (small["x"], small["y"], 2 * small["gross_gwh"]) == pytest.approx((10, 10, big["gross_gwh"]))
    rows = list(csv.DictReader((folder / "best.csv").read_text().splitlines()))
    assert [(row["type"], row["hub_height_m"], row["locked"]) for row in rows] == [
        ("turbine", "70", "yes"),
        ("big", "90", "no"),
    ]


def test_wind_from_another_height_is_moved_and_says_so(as_json, folder):
    (folder / "steady.csv").write_text("direction_deg,wind_speed_ms,frequency\n0,6,1\n")
    (folder / "one.csv").write_text("x,y\n0,0\n")
    result = as_json(f"evaluate {INPUTS} --wind steady.csv --layout one.csv --wind-height 17.5 --shear 0.25")
    assert result["mean_power_kw"] == pytest.approx(2000 * (6 * 2**0.5 - 3) / 9)
    assert "shear exponent of 0.25" in result["notes"][-1]


def test_flags_override_an_example(as_json):
    assert 15 * as_json("evaluate example:paper-20")["mean_power_kw"] == pytest.approx(144_795.55)
    assert 15 * as_json("evaluate example:paper-20 --direction-step 1")["mean_power_kw"] == pytest.approx(141_535.80)
    assert 15 * as_json("evaluate example:paper-20 --count 30")["mean_power_kw"] == pytest.approx(201_533.57)


def test_every_parameter_of_tda_can_be_set(as_json):
    names = (
        "neighbours",
        "direction-sigma",
        "reversal",
        "first-step",
        "least-step",
        "step-growth",
        "step-shrink",
        "shortening",
    )
    values = (3, 45, 0.1, 80, 8, 1.2, 0.9, 0.5)
    flags = " ".join(f"--tda-{name} {value}" for name, value in zip(names, values, strict=True))
    as_json(f"optimize example:paper-10 --method tda --evaluations 10 {flags} --save a.windplan")
    tda = read_project("a.windplan").scenario.run.settings.tda
    assert tuple(getattr(tda, field) for field in tda.__struct_fields__) == values


@needs_shared
def test_horns_rev_from_the_shared_tables(as_json):
    files = [
        part
        for name in ("site", "wind", "turbine", "layout")
        for part in (f"--{name}", SHARED / "cases" / "hornsrev1" / f"{name}.csv")
    ]
    result = as_json("evaluate --diameter 80 --hub-height 70 --wake-decay 0.04", *files)
    assert result["net_gwh"] == pytest.approx(662.96, rel=5e-4)
    assert result["violations"] == []


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("evaluate", "no wind"),
        ("evaluat", "invalid choice"),
        ("evaluate example:mars", "no example 'mars'"),
        ("evaluate wind.csv", "wind.csv: this is not a Wind Planner project"),
        (f"evaluate {INPUTS}", "--layout or --count"),
        (f"evaluate {INPUTS} --layout lost.csv", "lost.csv: there is no such file"),
        (f"evaluate {INPUTS} --layout .", "folder"),
        (f"evaluate {INPUTS} --count 4", "--site"),
        ("evaluate --wind wind.csv --turbine turbine.csv --layout layout.csv", "--diameter"),
        (f"optimize {INPUTS} --layout layout.csv", "no site boundary"),
        (f"optimize {INPUTS} --site site.csv --count 90", "the most that could be placed is"),
        (f"optimize {INPUTS} --site site.csv --count 0", "between 1 and 5,000"),
        (f"optimize {INPUTS} --site site.csv --exclude site.csv --count 1", "no ground"),
        (f"evaluate {INPUTS} --site site.csv --exclude far.csv --count 1", "each file's coordinate system"),
        (f"evaluate {INPUTS} --site far.csv --crs EPSG:3413 --count 1", "off those on the ground"),
        (f"evaluate {INPUTS} --layout layout.csv --crs EPSG:4326", "lie outside EPSG:4326"),
        (f"evaluate {INPUTS} --layout layout.csv --crs EPSG:1", "not a known"),
        ("evaluate example:woolnorth --wake-decay nan", "--wake-decay"),
        ("evaluate example:woolnorth --diameter -3", "--diameter"),
        ("evaluate example:woolnorth --spacing 4", "--spacing"),
        ("evaluate example:woolnorth --direction-step 0", "--direction-step"),
        ("optimize example:woolnorth --seconds -1", "--seconds"),
        ("optimize example:woolnorth --out lost/best.csv", "does not exist"),
        ("optimize example:woolnorth --out best.doc", ".csv"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(capsys, command, message):
    assert main(command.split()) == 2
    out, err = capsys.readouterr()
    errors = [line for line in err.splitlines() if not line.startswith(("warning:", "Compiling"))]
    assert out == ""
    assert len(errors) == 1
    assert message in errors[0]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl+C to one process")
def test_an_interrupt_still_writes_the_best_layout(folder):
    command = [*PROGRAM, "optimize", "example:woolnorth", "--seconds", "300", "--out", "best.csv", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        while process.stderr.read(1) not in (b"%", b""):
            pass
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=120)
    assert process.returncode == 130
    assert json.loads(out)["ending"] == "stopped"
    assert len((folder / "best.csv").read_text().splitlines()) == 38


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a display")
def test_without_a_display_the_example_runs_on_the_command_line():
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and "QT_" not in name}
    result = subprocess.run(PROGRAM, env=bare, capture_output=True, text=True, check=True)
    assert "no display" in result.stderr
    assert "Verified gain" in result.stdout


@pytest.mark.parametrize(
    ("arguments", "unwanted"), [("--help", ("numba", "PySide6")), ("evaluate example:paper-10", ("PySide6",))]
)
def test_commands_import_only_what_they_need(arguments, unwanted):
    command = [sys.executable, "-X", "importtime", *PROGRAM[1:], *arguments.split()]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "windplanner.cli" in imports
    assert not [name for name in unwanted if name in imports]


def test_inspect_tells_what_each_kind_of_file_holds(as_json):
    assert as_json("inspect site.csv").items() >= {"kind": "site", "parts": 1, "area_km2": 3, "crs": None}.items()
    assert as_json("inspect layout.csv").items() >= {"kind": "layout", "count": 3, "crs": None}.items()
    assert as_json("inspect turbine.csv").items() >= {"kind": "turbine", "rated_kw": 2000, "diameter_m": None}.items()
    assert (
        as_json("inspect wind.csv --as wind").items() >= {"kind": "wind", "sectors": 4, "prevailing_deg": 270}.items()
    )


def test_from_a_consultants_files_to_a_clients(as_json, folder, capsys):
    for name, text in (("field.kml", samples.KML), ("atlas.lib", samples.LIB), ("maker.wtg", samples.WTG)):
        (folder / name).write_text(text, "utf-8")
    command = "optimize --site field.kml --wind atlas.lib --turbine maker.wtg --count 6 --evaluations 500"
    assert main(command.split()) == 2
    assert "--roughness" in capsys.readouterr().err
    best = as_json(f"{command} --roughness 0.03 --out best.gpkg --out best.yaml")
    assert best["crs"] == "EPSG:32632"
    again = as_json("evaluate --layout best.gpkg --wind atlas.lib --roughness 0.03 --turbine maker.wtg")
    assert [again["net_gwh"], as_json("evaluate best.yaml")["net_gwh"]] == pytest.approx([best["best"]["net_gwh"]] * 2)


def test_one_file_gives_the_site_and_its_houses_by_layer(as_json, folder):
    (folder / "all.kml").write_text(samples.KML)
    layers = "--site all.kml --setback all.kml 900 --layer Site --layer Turbines"
    turbines = as_json(f"evaluate {INPUTS} {layers} --count 2")["turbines"]
    assert all(math.hypot(each["x"] - 500_000, each["y"] - 4_982_950) > 899 for each in turbines)


def test_a_picture_needs_no_display_and_no_widgets(folder):
    script = "import sys; from windplanner.cli.main import main; main(sys.argv[1:])"
    script += "; assert 'PySide6.QtWidgets' not in sys.modules"
    bare = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")}
    subprocess.run(
        [sys.executable, "-c", script, "evaluate", "example:hornsrev1", "--out", "map.png"], env=bare, check=True
    )
    assert (folder / "map.png").read_bytes().startswith(b"\x89PNG")


def test_true_north_turns_the_rose_by_the_convergence(as_json, folder):
    # 3° east of the central meridian at 60° north, true north bears −atan(tan 3° × sin 60°) = −2.60° on the map.
    (folder / "pair.csv").write_text("id,lon,lat\nA,11.999,60\nB,11.999,59.99\n")
    (folder / "north.csv").write_text("direction_deg,wind_speed_ms,frequency\n0,8,1\n")
    command = (
        f"evaluate {INPUTS} --wind north.csv --layout pair.csv --direction-step native --wake gauss --wake-decay 0.001"
    )
    by_map, by_true = as_json(command), as_json(f"{command} --true-north")
    assert by_true["wake_loss_percent"] > 2 * by_map["wake_loss_percent"]
    assert any("2.6° off true north" in note for note in by_map["notes"])
    assert any("turned by -2.60°" in note for note in by_true["notes"])


def test_a_long_term_factor_scales_the_speeds(as_json, folder):
    (folder / "steady.csv").write_text("direction_deg,wind_speed_ms,frequency\n0,6.25,1\n")
    result = as_json(f"evaluate {INPUTS} --wind steady.csv --layout houses.csv --wind-scale 1.2")
    assert result["mean_power_kw"] == pytest.approx(1000)


def test_a_working_system_in_false_metres_is_only_that_of_the_files(as_json, folder):
    (folder / "web.csv").write_text("x,y\n1000000,8399738\n1001000,8399738\n")  # At 60° north, 1,000 stands for 501 m.
    result = as_json(f"evaluate {INPUTS} --layout web.csv --crs EPSG:3857")
    one, other = result["turbines"]
    assert (result["crs"], other["x"] - one["x"]) == ("EPSG:32632", pytest.approx(501.1, abs=0.2))


def test_evaluating_a_project_loads_no_reader_no_writer_and_nothing_that_only_compiling_needs(folder):
    script = "import sys; from windplanner.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    for _ in range(2):  # The first may compile.
        done = subprocess.run([sys.executable, "-c", script, "evaluate", "example:woolnorth"], capture_output=True)
    loaded = set(done.stdout.decode("ascii", "replace").split())  # A pipe has its own code page on Windows.
    assert "windplanner.energy.wakes.park" in loaded
    ours = ("jobs.importing.files", "jobs.study.folder", "formats.windio.export", "formats.maps.gdal")
    assert not loaded & {"numba.np.linalg", "scipy.linalg", *(f"windplanner.{each}" for each in ours)}
