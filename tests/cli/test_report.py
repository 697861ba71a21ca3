import hashlib
import json
import subprocess
import sys
import unicodedata

import pypdf
import pytest

from tests.builders import box, project, searching, site
from windplanner import __version__
from windplanner.cli.main import main
from windplanner.formats.project_file import write_project
from windplanner.jobs.optimise import optimise

pytestmark = pytest.mark.usefixtures("qapp")


def text_of(path):
    text = " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    return " ".join(unicodedata.normalize("NFKC", text).split())


def test_a_report_holds_what_is_needed_to_repeat_it(tmp_path, capsys):
    farm = project([(100, 100), (600, 100), (1100, 100)], site=site(box(0, 0, 1500, 1500)))
    write_project(tmp_path / "a.windplan", result := optimise(searching(farm, evaluations=300, seed=4711)).project)
    flags = ["--client", "<b>Łódź & Co</b>", "--author", "Ωμέγα Ветер", "--loss", "availability=10", "--json"]
    assert main(["report", str(tmp_path / "a.windplan"), "--out", str(tmp_path / "a.pdf"), *flags]) == 0
    printed, text = json.loads(capsys.readouterr().out), text_of(tmp_path / "a.pdf")
    assert printed["p50_gwh"] == pytest.approx(printed["net_gwh"] * 0.9 * 0.98 * 0.99 * 0.985)
    expected = [flags[1], flags[3], "seed 4711", __version__, "Electrical *", "Is the gain real?", "Park (Jensen)"]
    expected += [
        f"{printed['exceedance'][2]['p90_gwh']:.2f}",
        *(f"{each.x_m:.3f} {each.y_m:.3f}" for each in result.layout),
    ]
    assert [each for each in expected if each not in text] == []
    assert "Availability *" not in text


def test_500_turbines_are_all_listed_with_their_file_and_names_in_any_script_print_with_no_display(tmp_path):
    rows = "".join(f"W{at},{at % 25 * 400},{at // 25 * 400}\n" for at in range(500))
    (layout := tmp_path / "layout.csv").write_text("id,x,y\n" + rows)
    title = "风电场 ふうりょく 풍력 مزرعة חוות पवन ฟาร์ม"
    command = [sys.executable, "-m", "windplanner", "report", "example:paper-500", "--layout", layout, "--title", title]
    done = subprocess.run([*command, "--out", tmp_path / "a.pdf"], capture_output=True, text=True, check=True)
    text = text_of(tmp_path / "a.pdf")
    assert "no font" not in done.stderr
    assert all(f"W{at} {at % 25 * 400}.000" in text for at in range(500))
    assert "风电场" in text
    assert hashlib.sha256(layout.read_bytes()).hexdigest()[:32] in text


@pytest.mark.parametrize(("flags", "message"), [("--out a.doc", ".pdf"), ("--out a.pdf --loss rain=3", "availability")])
def test_a_bad_request_writes_nothing(tmp_path, monkeypatch, capsys, flags, message):
    monkeypatch.chdir(tmp_path)
    assert main(["report", "example:woolnorth", *flags.split()]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
