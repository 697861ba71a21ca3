import csv
import json

import numpy as np
import pytest
from PySide6.QtCore import QProcess, Qt, QThread
from PySide6.QtWidgets import QMessageBox

from benchmarks.peers.plain import is_legal
from tests.builders import V80, box
from tests.gui.user import User
from windplanner.cli.main import main
from windplanner.formats.project_file import read_project
from windplanner.gui.widgets import dialogs
from windplanner.gui.work import engine
from windplanner.model.layout import moved_to, positions_m

Button = QMessageBox.StandardButton


def test_from_an_empty_map_to_an_exported_layout(user, tmp_path, monkeypatch):
    window = user.window
    user.press_button(window.commands.new)
    user.press_button(window.commands.run)
    assert "Draw a boundary first" in user.message
    user.choose_tool("boundary")
    user.drag(*((1000 + 200 * np.sin(y_m / 300), y_m) for y_m in range(1000, 4001, 50)))
    user.click((5000, 4000), (5000, 1000), (1000 + 200 * np.sin(1000 / 300), 1000))
    user.choose_tool("zone")
    user.click(*box(2500, 2000, 3500, 3000), (2500, 2000))
    user.open_tab("Wind")
    plot = window.wind_panel.plot
    user.drag_pixels(plot, [plot.point_at(270, share) for share in (0.08, 0.1, 0.12)])
    user.open_tab("Turbine")
    user.choose(window.turbine_panel.library, V80.name)
    user.open_tab("Search")
    user.type_into(window.search_panel.fields["evaluations"], "40000")
    user.open_tab("Layout")
    user.type_into(window.layout_panel.count, "30", enter=False)

    frames = []
    window.runner.progressed.connect(lambda: frames.append(window.map.scene.positions_m))
    user.press_button(window.commands.run)
    user.wait_for_result()
    assert len({frame.tobytes() for frame in frames}) > 2
    assert all(is_legal(user.project.with_layout(moved_to(user.project.layout, frame))) for frame in frames)
    evaluations, net_gwh = window.results.chart.chart.lines[0].points.T
    assert evaluations[-1] == 40_000
    assert net_gwh[-1] > net_gwh[0]
    assert float(window.results.verified_gain.text) > 0.1

    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda *_: tmp_path / "layout.csv")
    user.export(".csv")
    user.wait_until(lambda: "Exported 30" in user.message)
    rows = list(csv.DictReader((tmp_path / "layout.csv").read_text().splitlines()))
    assert [[float(row["x"]), float(row["y"])] for row in rows] == positions_m(user.project.layout).tolist()
    assert sum(float(row["net_gwh"]) for row in rows) == pytest.approx(float(window.results.net.text), abs=0.006)


def test_the_window_and_the_command_line_give_the_same_result(user, capsys):
    user.start_search(evaluations=5000, seed=4)
    user.wait_for_result()
    main(["optimize", "example:woolnorth", "--evaluations", "5000", "--seed", "4", "--json"])
    printed = json.loads(capsys.readouterr().out)
    assert user.window.figures.energy.net_gwh == printed["best"]["net_gwh"]
    assert user.window.figures.verified_gain_percent == printed["verified_gain_percent"]
    user.wait_until(lambda: "Under Niayifar" in user.window.results.costs.text())
    assert user.window.figures.best_model_gain_percent == printed["best_validated"]["gain_percent"]


def test_pause_stop_continue_and_undo(user):
    window, commands, start = user.window, user.window.commands, user.project.layout
    user.start_search(seconds=600)
    user.wait_for_evaluations(2000)
    assert not window.site_panel.isEnabled()
    assert not commands.undo.isEnabled()
    user.press_button(commands.pause)
    user.wait_until(lambda: window.figures.verified_gain_percent is not None)
    user.qtbot.wait(500)
    paused_at = window.runner.progress.evaluations
    user.qtbot.wait(200)
    assert window.runner.progress.evaluations == paused_at
    user.press_button(commands.run)
    user.wait_for_evaluations(paused_at)
    user.press_button(commands.stop)
    user.wait_for_result()
    first_run, first_gwh = user.project.scenario.run, window.figures.energy.net_gwh
    assert window.figures.verified_gain_percent > 0

    assert commands.run.iconText() == "Continue"
    user.press_button(commands.run)
    user.wait_for_evaluations(2000)
    user.press_button(commands.stop)
    user.wait_for_result()
    assert user.project.scenario.run.start == start
    assert user.project.scenario.run.evaluations > first_run.evaluations + 2000
    assert window.figures.energy.net_gwh >= first_gwh * (1 - 1e-4)
    user.press_button(commands.undo)
    user.press_button(commands.undo)
    assert user.project.layout == start


def test_a_change_of_input_takes_the_old_gain_away(user):
    user.start_search(evaluations=1000)
    user.wait_for_result()
    user.open_tab("Turbine")
    user.type_into(user.window.turbine_panel.diameter, "70")
    user.wait_for_figures()
    assert user.window.results.verified_gain.text == "–"
    assert user.window.results.chart.chart is None


@pytest.mark.parametrize("is_paused", [False, True])
def test_closing_during_a_run_of_1000_turbines_offers_to_save_its_result(user, tmp_path, monkeypatch, is_paused):
    window = user.window
    window.files.open("example:paper-1000")
    user.start_search(seconds=600)
    user.wait_for_evaluations(500)
    if is_paused:
        user.press_button(window.commands.pause)
    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda *_: tmp_path / "kept.windplan")
    user.answer_next_question(Button.Save)
    assert window.close()
    assert not any(thread.isRunning() for thread in window.findChildren(QThread))
    assert read_project(tmp_path / "kept.windplan").scenario.run.evaluations > 500


@pytest.mark.parametrize("act", ["run", "pause", "stop", "stop_and_wait"])
def test_a_command_between_a_result_and_the_end_of_its_search_loses_nothing(user, act):
    window, runner, start = user.window, user.window.runner, user.project.layout
    runner._ending.setInterval(500)
    user.start_search(seconds=600)
    user.wait_for_evaluations(2000)
    with user.qtbot.waitSignal(window.document.changed, timeout=60_000):
        runner.stop()
    assert runner.state == "running"
    getattr(runner, act)()
    user.wait_for_result()
    assert [scenario.layout == start for scenario in user.project.scenarios] == [True, False]
    assert window.figures.verified_gain_percent > 0
    assert window.site_panel.isEnabled()


def test_an_open_page_never_takes_the_estimates_of_a_search_for_its_result(user, monkeypatch):
    window, estimates, shown = user.window, [], []
    window.docks.details.open_page("Turbines")
    window.runner.progressed.connect(lambda: estimates.append(window.runner.progress.energy))
    user.start_search(seconds=600)
    user.wait_for_evaluations(2000)
    figures = window.figures
    monkeypatch.setattr(
        window.docks.details.page("Turbines"), "refresh", lambda: shown.append(figures.is_current and figures.energy)
    )
    user.press_button(window.commands.stop)
    user.wait_for_result()
    assert shown[-1] is figures.energy
    assert not any(energy is estimate for energy in shown for estimate in estimates)


def test_while_the_engine_compiles_the_window_says_so_works_and_closes(qtbot, window, monkeypatch, tmp_path):
    monkeypatch.setattr(engine, "has_search_kernels", lambda: False)
    monkeypatch.setenv("WINDPLANNER_CACHE", str(tmp_path))
    window.engine.start()
    user = User(qtbot, window)
    user.wait_until(lambda: "Compiling" in window.status.message.text())
    user.press_button(window.commands.run)
    assert "Waiting for the engine" in window.results.status.text()
    user.press_button(window.commands.stop)
    assert window.close()
    assert window.findChild(QProcess).state() == QProcess.ProcessState.NotRunning


def test_the_window_says_nothing_of_compiling_once_the_command_line_has_searched(qtbot, window):
    assert main(["optimize", "example:woolnorth", "--evaluations", "40"]) == 0
    said = []
    window.engine.changed.connect(lambda: said.append(window.engine.status))
    window.engine.start()
    User(qtbot, window).wait_until(lambda: window.engine.is_ready)
    assert said == [""]


def test_save_new_and_open_with_their_questions(user, tmp_path, monkeypatch):
    window, path = user.window, tmp_path / "site.windplan"
    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda *_: path)
    monkeypatch.setattr(dialogs, "ask_file_to_open", lambda *_: path)
    user.type_into(window.site_panel.name, "<b>Cape</b>")
    edited = user.project
    assert window.isWindowModified()
    asked = user.answer_next_question(Button.Cancel)
    user.press_button(window.commands.new)
    assert "<b>Cape</b>" in asked[0]
    user.press_button(window.commands.save)
    assert not window.isWindowModified()
    user.press_button(window.commands.new)
    assert not user.project.layout
    user.press_button(window.commands.open)
    assert user.project == edited

    path.write_text("{")
    asked = user.answer_next_question(Button.Ok)
    user.press_button(window.commands.open)
    assert "damaged" in asked[0]
    assert user.project == edited


def test_an_example_opens_from_its_menu(user):
    menu = user.window.commands.examples
    menu.popup(user.window.pos())
    user.qtbot.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(menu.actions()[1]).center())
    assert user.wait_for_figures().net_gwh == pytest.approx(662.96, rel=5e-4)


def test_the_check_of_the_gain_gives_way_to_a_search_and_comes_back_if_that_never_begins(field):
    window = field.window
    window.document.edit("", lambda each: each.replace(search=each.search.replace(evaluations=200)))
    field.press_button(window.commands.run)
    field.wait_until(lambda: window.figures.best_model_gain_percent is not None)
    checked_percent = window.figures.best_model_gain_percent
    window.runner.run()
    assert window.figures.best_model_gain_percent is None
    window.runner.stop()
    field.wait_until(lambda: window.figures.best_model_gain_percent is not None)
    assert window.figures.best_model_gain_percent == checked_percent
