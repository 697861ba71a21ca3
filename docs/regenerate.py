"""Makes the manual's screenshots, by doing its tutorial, and the project file's schema.

.venv/bin/python -m docs.regenerate
"""

import json
from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from benchmarks.window import open_window, wait_until
from windplanner.formats.project_file import file_schema
from windplanner.gui.shell.window import MainWindow
from windplanner.gui.study.dialog import StudyDialog
from windplanner.gui.work.background import Background
from windplanner.model.record import Point

HERE = Path(__file__).parent
LEFT = Qt.MouseButton.LeftButton
BOUNDARY_M = [(700, 900), (2600, 400), (5000, 900), (5400, 2900), (3900, 4500), (2400, 3700), (900, 3900)]
ZONE_M = [(2500, 1700), (3400, 1600), (3600, 2500), (2700, 2700)]
DWELLINGS_M = [(300, 2300), (1500, 200), (5900, 2300), (5100, 4100), (2300, 4300)]
SUBSTATION_M = (3100, 3300)
ROSE = "6\t6.5\t2\n7\t6.5\t2\n9\t7\t2\n7\t7\t2\n12\t8\t2.2\n25\t9.5\t2.3\n23\t9.5\t2.3\n11\t8\t2.1\n"


def rest(window: MainWindow) -> None:
    for _ in range(3):
        wait_until(lambda: not any(each.job_count for each in window.findChildren(Background)), 150)


def shoot(window: MainWindow, name: str, widget: QWidget | None = None) -> None:
    rest(window)
    window.map.toast.hide()
    (widget or window).grab().save(str(HERE / "pictures" / f"{name}.png"))


def pixel(window: MainWindow, point_m: Point) -> QPoint:
    return window.map.canvas.projection.point(point_m).toPoint()


def search(window: MainWindow) -> None:
    window.commands.run.trigger()
    wait_until(lambda: window.runner.state == "idle" and window.figures.verified_gain_percent is not None)


def do_the_tutorial(window: MainWindow) -> None:
    surface = window.map.canvas.viewport()
    for tool, corners_m in (("boundary", BOUNDARY_M), ("zone", ZONE_M)):
        window.map.tool_actions[tool].trigger()
        for corner_m in (*corners_m, corners_m[0]):
            QTest.mouseClick(surface, LEFT, pos=pixel(window, corner_m))
    window.site_panel.layers.settings.setback.setValue(200)
    shoot(window, "site")
    window.tabs.setCurrentIndex(1)
    window.wind_panel.table.pasted.emit(0, 0, ROSE)
    window.layout_panel.count.setValue(12)
    rest(window)
    search(window)
    window.map.overlays.start_action.trigger()
    shoot(window, "search")
    window.map.overlays.start_action.trigger()
    window.map.overlays.where_next_action.trigger()
    rest(window)
    turbine = min(window.document.project.layout, key=lambda each: each.y_m)
    QTest.mousePress(surface, LEFT, pos=(held := pixel(window, (turbine.x_m, turbine.y_m))))
    QTest.mouseMove(surface, held + QPoint(30, -35))
    shoot(window, "drag")
    QTest.keyClick(window.map.canvas, Qt.Key.Key_Escape)
    QTest.mouseRelease(surface, LEFT, pos=held)
    window.map.overlays.where_next_action.trigger()
    window.commands.study.trigger()
    dialog = window.findChild(StudyDialog)
    dialog.resize(1270, 680)
    dialog.form.counts.setText("8-32:6")
    dialog.form.types.item(3).setCheckState(Qt.CheckState.Checked)
    dialog.form.budget.setValue(1)
    dialog.measure.setCurrentIndex(1)
    dialog.run_button.click()
    shoot(window, "study", dialog)
    dialog.reject()


def place(window: MainWindow, entry: str, points_m: list[Point]) -> None:
    next(each for each in window.site_panel.layers.add_button.menu().actions() if entry in each.text()).trigger()
    for point_m in points_m:
        QTest.mouseClick(window.map.canvas.viewport(), LEFT, pos=pixel(window, point_m))
    QTest.keyClick(window.map.canvas, Qt.Key.Key_Escape)


def choose_layer(window: MainWindow, name: str) -> None:
    window.tabs.setCurrentIndex(0)
    tree = window.site_panel.layers.tree
    tree.setCurrentItem(tree.findItems(name, Qt.MatchFlag.MatchExactly)[0])


def add_dwellings_and_cables(window: MainWindow) -> None:
    place(window, "Place dwellings", DWELLINGS_M)
    window.tabs.setCurrentIndex(2)
    window.turbine_panel.sound.total.setValue(105)
    choose_layer(window, "Noise")
    window.site_panel.layers.settings.fields["limit_dba"].setValue(38)
    shoot(window, "dwellings")
    search(window)
    assert not window.figures.violations, "the tutorial says that the search meets the limit"
    place(window, "Place substations", [SUBSTATION_M])
    choose_layer(window, "Cables")
    window.docks.details.open_page("Cables")
    shoot(window, "cables")


def main() -> None:
    schema = json.dumps(file_schema(), indent=1, ensure_ascii=False)
    (HERE / "windplan.schema.json").write_text(schema + "\n", encoding="utf-8")
    with open_window() as window:
        window.resize(1366, 730)
        wait_until(lambda: window.engine.is_ready)
        do_the_tutorial(window)
        add_dwellings_and_cables(window)
        window.document.undo_stack.setClean()
        window.files.open("example:woolnorth")
        window.docks.reset()
        search(window)
        window.map.overlays.wakes_action.trigger()
        shoot(window, "window")


if __name__ == "__main__":
    main()
