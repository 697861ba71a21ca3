"""The program as it starts in a process of its own, with its real event loop."""

import os
import subprocess
import sys

import pytest
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QDialog

from tests.builders import project
from windplanner.formats.project_file import write_project
from windplanner.gui.work.faults import log_path

WITH_LETTERS = """
from PySide6.QtGui import QRawFont
from windplanner.gui.app import make_application
from windplanner.gui.shell.window import MainWindow

application, window = make_application(), MainWindow()
window.grab()
print(QRawFont.fromFont(window.site_panel.name.font()).familyName())
window.close()
"""
WITH_A_FAULT_IN_PAINTING = """
from windplanner.gui import app
from windplanner.gui.widgets import dialogs

class Faulty(app.MainWindow):
    def paintEvent(self, event):
        raise RuntimeError("planted")

def show_error(window, title, advice):
    print(advice)
    window.close()

app.MainWindow, dialogs.show_error = Faulty, show_error
raise SystemExit(app.run_window("example:hornsrev1"))
"""
UNTIL_THE_WINDOW_SHOWS = """
import sys
from windplanner.cli.main import main
from windplanner.gui.work.engine import Engine
from PySide6.QtWidgets import QWidget

def list_and_close(engine):
    print(*sys.modules, *sorted(type(each).__name__ for each in engine.parent().findChildren(QWidget)))
    engine.parent().close()

Engine.start = list_and_close
main([])
"""
LOADED_LATER = (
    *("numba", "llvmlite", "scipy", "pandas", "pyogrio", "rasterio", "netCDF4", "openpyxl", "ezdxf", "docx", "yaml"),
    *("PIL", "contourpy", "tqdm", "distributed", "windplanner.report", "windplanner.commands", "windplanner.gui.study"),
    *(f"windplanner.jobs.{each}" for each in ("optimise", "build", "importing.files", "long_term.correction")),
    *(f"windplanner.formats.{each}" for each in ("wind", "windio.export", "maps.gdal", "maps.layout_export")),
)


def printed_by(script, **variables):
    command = [sys.executable, "-c", script]
    return subprocess.run(command, env=os.environ | variables, stdout=subprocess.PIPE, text=True, check=True).stdout


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux may have no fonts")
def test_a_system_without_fonts_gets_the_bundled_ones(tmp_path):
    (config := tmp_path / "fonts.conf").write_text("<fontconfig/>")
    assert printed_by(WITH_LETTERS, FONTCONFIG_FILE=str(config)) == "Noto Sans\n"


def test_a_fault_in_painting_is_shown_once_and_logged():
    assert printed_by(WITH_A_FAULT_IN_PAINTING).count("RuntimeError: planted") == 1
    assert "in paintEvent" in log_path().read_text(encoding="utf-8")


def test_a_file_that_macos_hands_over_opens_once_no_dialog_is_up(qapp, qtbot, window, tmp_path):
    write_project(path := tmp_path / "handed.windplan", project([(0, 0)], name="Handed over"))
    qapp.sendEvent(qapp, QFileOpenEvent(str(path)))
    dialog = QDialog(window, modal=True)
    dialog.show()
    qapp.open_files_with(window.files.open)
    qtbot.wait(250)
    assert window.document.path is None
    dialog.close()
    qtbot.waitUntil(lambda: window.document.path == path, timeout=60_000)
    qapp.open_files_with(None)
    assert window.document.project.name == "Handed over"


def test_the_window_opens_without_what_is_out_of_sight():
    loaded = printed_by(UNTIL_THE_WINDOW_SHOWS).split()
    assert [name for name in loaded if name.endswith(("Panel", "Page"))] == ["ResultsPanel", "SitePanel"]
    assert not [name for name in loaded if f"{name}.".startswith(tuple(f"{each}." for each in LOADED_LATER))]
    assert "windplanner.gui.map.scene" in loaded
