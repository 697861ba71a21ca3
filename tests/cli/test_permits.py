"""The flags of noise, flicker and turbulence, each against a plain version of its model."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

from benchmarks.peers import plain_flicker, turbulence
from benchmarks.peers.noise import noise_dba
from windplanner.cli.main import main
from windplanner.formats.project_file import read_project

BANDS = "mode,lwa_63,lwa_125,lwa_250,lwa_500,lwa_1000,lwa_2000,lwa_4000,lwa_8000\n"
TABLES = {
    "site.csv": "part,x,y\na,0,0\na,900,0\na,900,300\na,0,300\n",
    "wind.csv": "direction_deg,frequency,weibull_a_ms,weibull_k\n90,0.3,8,2\n270,0.7,10,2\n",
    "turbine.csv": "wind_speed_ms,power_kw,ct\n3,0,0.8\n12,2000,0.8\n25,2000,0.8\n",
    "quiet.csv": "wind_speed_ms,power_kw,ct\n3,0,0.8\n12,1700,0.8\n25,1700,0.8\n",
    "sound.csv": BANDS + "normal,85,93,97,99,99,97,93,85\nquiet,79,87,91,93,93,91,87,79\n",
    "layout.csv": "id,x,y\nA,0,100\nB,400,100\nC,800,100\n",
    "homes.csv": "id,x,y,noise_limit_dba,flicker_limit_hours\nmill,1250,250,,\nowner,-300,250,55,500\n",
    "ambient.csv": "wind_speed_ms,turbulence\n5,0.12\n25,0.12\n",
}
FARM = "--site site.csv --layout layout.csv --wind wind.csv --turbine turbine.csv --diameter 80 --hub-height 70"
HOMES = f"{FARM} --dwellings homes.csv --no-limit flicker"
NOISY = f"{HOMES} --sound sound.csv --mode quiet quiet.csv"
SUNNY = f"{FARM} --dwellings homes.csv --no-limit noise --latitude 52 --longitude 10"
SEARCH = "--evaluations 3000 --workers 1"
SPOTS = [(0, 100), (400, 100), (800, 100)]


pytestmark = pytest.mark.usefixtures("among_tables")


@pytest.fixture
def as_json(capsys):
    def run(command, status=0):
        assert main(f"{command} --json --save a.windplan".split()) == status
        return json.loads(capsys.readouterr().out)

    return run


def broken(figures):
    return [(each["rule"], each["at"]) for each in figures["violations"]]


@pytest.mark.parametrize(
    ("flags", "method", "ground"),
    [
        ("--sound-power 105", "iso", 0.5),
        ("--sound sound.csv --ground 1", "iso", 1),
        ("--sound sound.csv --noise-method uk", "uk", 0.5),
        ("--sound sound.csv --noise-method germany", "germany", 0.5),
    ],
)
def test_noise(as_json, flags, method, ground):
    figures = as_json(f"evaluate {HOMES} {flags} --noise-limit 37")
    saved = read_project("a.windplan")
    assert (saved.noise.method, saved.noise.ground) == (method, ground)
    assert [each["noise_dba"] for each in figures["dwellings"]] == pytest.approx(noise_dba(saved), abs=0.01)
    assert broken(figures) == [("noise", "mill")]


@pytest.mark.parametrize(("flag", "key"), [("--noise-limit", "mode"), ("--night-noise-limit", "night_mode")])
def test_a_search_chooses_modes_and_a_layout_keeps_them(as_json, flag, key):
    figures = as_json(f"optimize {NOISY} {flag} 34 {SEARCH} --out best.csv")
    assert noise_dba(read_project("a.windplan"), is_night=True)[0] <= 34.001
    modes = [each[key] for each in figures["best"]["turbines"]]
    assert "quiet" in modes and figures["limit_costs"][0]["gwh"] > 0
    again = as_json(f"evaluate {NOISY} {flag} 34 --layout best.csv")
    assert [each[key] for each in again["turbines"]] == modes and not again["violations"]


def test_a_limit_out_of_reach_writes_the_closest_layout(as_json):
    figures = as_json(f"optimize {NOISY} --noise-limit 20 {SEARCH} --out closest.csv", status=3)
    (violation,) = figures["best"]["violations"]
    assert (violation["rule"], violation["at"], violation["limit"]) == ("noise", "mill", 20)
    assert violation["value"] == pytest.approx(noise_dba(read_project("a.windplan"))[0], abs=0.01)
    assert {each["mode"] for each in csv.DictReader(Path("closest.csv").read_text().splitlines())} == {"quiet"}


@pytest.mark.parametrize(
    ("flags", "reach_m"), [("--flicker-limit 5", 800), ("--flicker-minutes 10 --flicker-reach 1620m", 1620)]
)
def test_flicker(as_json, flags, reach_m):
    figures = as_json(f"evaluate {SUNNY} {flags}")
    hours, minutes, _ = plain_flicker.flicker((52, 10), (1250, 250, 2), [(*at, 70, 80, reach_m) for at in SPOTS])
    assert figures["dwellings"][0]["flicker_hours"] == pytest.approx(hours, abs=0.3)
    assert figures["dwellings"][0]["flicker_minutes"] == pytest.approx(minutes, abs=1)
    assert ("flicker", "mill") in broken(figures)
    stopped = as_json(f"evaluate {SUNNY} {flags} --flicker-stops")
    assert not stopped["violations"] and stopped["p50_gwh"] < figures["p50_gwh"]


@pytest.mark.parametrize("ambient", ["0.12", "ambient.csv"])
def test_turbulence(as_json, ambient):
    figures = as_json(
        f"evaluate {FARM} --turbine-class IB --turbulence {ambient} --turbulence-spread 0.03 --no-large-farm"
    )
    rose = [(0.3, 8, 2), (0.7, 10, 2)]
    ratios = turbulence.ratios(
        SPOTS, 80, "IB", lambda _: 0.8, lambda _, speed: turbulence.weibull_weights(rose, speed, 90), 0.12, 0.03
    )
    found = [each["turbulence_ratio"] for each in figures["turbines"]]
    assert found == pytest.approx(np.max(ratios, axis=1), abs=0.008)
    assert {rule for rule, _ in broken(figures)} == {"turbulence"}
