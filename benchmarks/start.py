"""From the start of the process to the first painted frame, beside a bare window of PySide6 and pyqtgraph."""

import os
import subprocess
import sys
import tempfile
import time
from statistics import median

from benchmarks.measure import Row, print_table
from windplanner.cli.window import has_display

ROUNDS = 7
_BARE = """
import os
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
import pyqtgraph
class Plot(pyqtgraph.PlotWidget):
    def paintEvent(self, event):
        super().paintEvent(event)
        QTimer.singleShot(0, lambda: (print(flush=True), os._exit(0)))
application = QApplication([])
plot = Plot()
plot.showMaximized()
application.exec()
"""
_OURS = """
import gc, os
from windplanner.cli.main import main
gc.disable()  # As `main` does before it loads what is loaded early here, to be watched.
from PySide6.QtCore import QTimer
from windplanner.gui.map.scene import Scene
paint, told = Scene.paint, []
def watched(scene, painter):
    paint(scene, painter)
    if not told and not scene.is_behind:
        told.append(QTimer.singleShot(0, lambda: print(flush=True)))
    if scene._figures.energy is not None:
        print(flush=True), os._exit(0)
Scene.paint = watched
main([])
"""


def run() -> bool:
    _seconds_to_lines(_OURS)  # Leaves our bytecode in its cache, where pip has put that of the libraries.
    rounds = [(*_seconds_to_lines(_BARE), *_seconds_to_lines(_OURS)) for _ in range(ROUNDS)]
    bare_s, ready_s, figures_s = map(median, zip(*rounds, strict=True))
    rows = [
        Row(
            (
                "the window, with the example on its map and ready for input",
                f"{ready_s:.2f} s",
                f"{ready_s / bare_s:.2f}",
                "2",
            ),
            ready_s <= 2 * bare_s,
        ),
        Row(
            (
                "its first energy figure, once numba has loaded",
                f"{figures_s:.2f} s",
                f"{figures_s / bare_s:.2f}",
                "none",
            )
        ),
    ]
    return print_table(("until", "time", f"over the bare window's {bare_s:.2f} s", "target"), rows)


def _seconds_to_lines(script: str) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        own = {"WINDPLANNER_DATA": folder, "PYTHONDONTWRITEBYTECODE": ""} | (
            {} if has_display() else {"QT_QPA_PLATFORM": "offscreen"}
        )
        began = time.perf_counter()
        with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, env=os.environ | own) as process:
            return [time.perf_counter() - began for _ in process.stdout]
