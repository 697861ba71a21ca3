"""What is made of a folder of files: the project's name, their order, and which curves are modes."""

from pathlib import Path

import pytest

from windplanner.formats.reading import Reading
from windplanner.jobs.examples import blank_project
from windplanner.jobs.importing.naming import project_name
from windplanner.jobs.importing.order import in_order
from windplanner.jobs.preview import preview_import
from windplanner.model.errors import carry_on

NORMAL_KW = (0, 150, 300, 800, 1600, 2000, 2000)


def curve(*powers_kw):
    rows = zip((3, 5, 6, 8, 10, 12, 25), powers_kw, strict=True)
    return "wind_speed_ms,power_kw,ct\n" + "".join(f"{speed},{power},0.7\n" for speed, power in rows)


FILES = {
    "a_capped.csv": curve(0, 150, 300, 800, 1500, 1700, 1700),
    "layout.csv": "id,x,y\nA,100,100\n",
    "maker.csv": curve(*NORMAL_KW),
    "nonsense.csv": "what",
    "site.csv": "part,x,y\n1,0,0\n1,900,0\n1,900,900\n",
    "sound.csv": "mode,lwa_63,lwa_125,lwa_250,lwa_500,lwa_1000,lwa_2000,lwa_4000,lwa_8000\n"
    + "".join(f"{mode}{f',{level}' * 8}\n" for mode, level in (("normal", 96), ("SO 1", 94), ("SO 12", 90))),
}


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def preview(project, path, **given):
    return preview_import(project, path, None, Reading(given, speaks_of_flags=False))


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("/jobs/black_hill/site.csv", "Black hill"),
        ("/jobs/Łąka/GIS/shp/Site boundary v2.shp", "Łąka"),
        ("/jobs/other/Black Hill boundary.kml", "Black Hill boundary"),
        ("/media/someone/Downloads/site.csv", "site"),
        ("~/data/site.csv", "site"),
    ],
)
def test_a_general_name_gives_way_to_the_folders(path, name):
    assert project_name(Path(path).expanduser()) == name


def test_each_file_comes_after_what_it_builds_on(folder):
    names = [each.stem for each in in_order([folder / name for name in FILES], carry_on)]
    assert names == ["site", "maker", "sound", "a_capped", "layout", "nonsense"]


@pytest.mark.parametrize(
    ("name", "powers_kw", "role", "mode"),
    [
        ("maker_so12.csv", (0, 120, 250, 700, 1200, 1400, 1400), "mode", "SO 12"),
        ("held back.csv", (0, 150, 300, 800, 1500, 1700, 1700), "mode", None),
        ("smaller.csv", (0, 120, 250, 700, 1200, 1400, 1400), "turbine", None),
        ("uprated.csv", (0, 150, 300, 800, 1600, 2200, 2200), "turbine", None),
        ("again.csv", NORMAL_KW, "turbine", None),
    ],
)
def test_a_quieter_mode_is_told_from_another_turbine(folder, name, powers_kw, role, mode):
    farm = preview(blank_project(), folder / "maker.csv", diameter=["90"], hub_height=["80"]).imported.project
    farm = preview(farm, folder / "sound.csv").imported.project
    (folder / name).write_text(curve(*powers_kw))
    seen = preview(farm, folder / name)
    assert seen.role == role
    assert (seen.imported and seen.imported.project.turbine_type.modes[0].name) == mode
