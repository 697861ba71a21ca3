"""No file that cannot be written, and no closed pipe, costs the work of a search or a study."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import windplanner
from tests.builders import box, project, site
from windplanner.cli.main import main
from windplanner.commands import searched
from windplanner.formats.project_file import read_project, write_project
from windplanner.jobs.optimise import optimise
from windplanner.jobs.study.requested import studied
from windplanner.model.errors import InputError
from windplanner.model.settings import SearchSettings

FARM = project([(100, 100), (500, 100)], site=site(box(0, 0, 1500, 1500)), search=SearchSettings(evaluations=200))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_project("farm.windplan", FARM)


def never(*_):
    pytest.fail("the work began")


def kept_in(error):
    return read_project(re.search(r"kept in (.*\.windplan)", str(error.value))[1])


@pytest.mark.parametrize(
    ("outputs", "cause"),
    [
        ({"out": ["a.shp"]}, "a.dbf: this is a folder"),
        ({"out": ["b.csv", "./b.csv"]}, "two results"),
        ({"out": ["x" * 300 + ".csv"]}, "cannot be written"),
        ({"save": "nowhere/a.windplan"}, "does not exist"),
    ],
)
def test_a_search_does_not_begin_if_a_file_cannot_be_written(outputs, cause):
    Path("a.dbf").mkdir()
    with pytest.raises(InputError, match=cause):
        searched(FARM, outputs, print, never)
    assert sorted(os.listdir()) == ["a.dbf", "farm.windplan"]  # noqa: PTH208


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks an open file")
@pytest.mark.parametrize("outputs", [{"out": ["a.csv"]}, {"save": "a.windplan"}])
def test_a_search_does_not_begin_while_its_file_is_open(outputs):
    name = outputs.get("save", "a.csv")
    with Path(name).open("wb"), pytest.raises(InputError, match="open in another program"):
        searched(FARM, outputs, print, never)


@pytest.mark.parametrize("save", [{}, {"save": "own.windplan"}])
def test_a_write_that_fails_after_the_search_spares_the_other_files_and_the_result(save):
    results = []

    def search(start):
        Path("a.csv").mkdir()
        results.append(optimise(start))
        return results[0]

    with pytest.raises(InputError, match=r"a\.csv") as error:
        searched(FARM, {"out": ["a.csv", "b.csv"]} | save, print, search)
    assert kept_in(error).layout == results[0].project.layout != FARM.layout
    assert Path("b.csv").is_file()
    assert len(list(Path().glob("rescued*"))) == (0 if save else 1)


def test_a_temporary_folder_that_takes_no_draft_spares_the_result(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "gone"))
    with pytest.raises(InputError, match="gpkg: cannot be written") as error:
        searched(FARM, {"out": ["a.gpkg", "b.csv"]}, print, optimise)
    assert kept_in(error).layout != FARM.layout
    assert Path("b.csv").is_file()


def test_a_study_checks_its_layouts_first_and_goes_on_past_one_that_fails_later():
    request = {"counts": "3,4", "out": "out", "workers": 1}
    first = Path(windplanner.study("farm.windplan", **request).figures["runs"][1]["layout"])
    first.unlink()
    first.mkdir()
    with pytest.raises(InputError, match="this is a folder"):
        studied(FARM, request | {"evaluations": 201}, print, never)
    first.rmdir()
    with pytest.raises(InputError, match="this is a folder") as error:
        studied(FARM, request | {"evaluations": 201}, print, lambda _: first.mkdir(exist_ok=True))
    assert [run.count for run in kept_in(error).study.runs] == [3, 4]


@pytest.mark.parametrize("command", ["optimize farm.windplan --out a.csv --json", "--help"])
@pytest.mark.parametrize("closed", [["stdout"], ["stdout", "stderr"]])
def test_a_closed_pipe_is_no_error_and_the_layout_is_still_written(command, closed):
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stderr": subprocess.PIPE} | dict.fromkeys(closed, writer)
    done = subprocess.run([sys.executable, "-m", "windplanner", *command.split()], text=True, **streams)
    os.close(writer)
    assert (done.returncode, "Error" in (done.stderr or "")) == (0, False)
    assert Path("a.csv").exists() == ("--out" in command)


@pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full")
def test_results_printed_to_a_full_disk_are_an_error(monkeypatch, capsys):
    with Path("/dev/full").open("w") as full:
        monkeypatch.setattr(sys, "stdout", full)
        assert main(["evaluate", "farm.windplan"]) == 2
    assert "could not be printed (No space left on device)" in capsys.readouterr().err
