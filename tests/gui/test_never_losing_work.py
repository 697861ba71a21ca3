import subprocess
import sys
import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox

from windplanner.energy.assessment import assess
from windplanner.formats.data_folder import data_folder
from windplanner.formats.project_file import read_project, write_project
from windplanner.gui.storage import recovery
from windplanner.gui.widgets import dialogs
from windplanner.gui.work.faults import log_path, reporting_faults
from windplanner.jobs import optimise
from windplanner.limits.register import find_violations

Button = QMessageBox.StandardButton
CRASH_IN_MID_SEARCH = """
import os, sys
from windplanner.gui.storage import recovery
from windplanner.gui.app import make_application
from windplanner.gui.shell.window import MainWindow

recovery.AUTOSAVE_MS, write = 100, recovery.write_atomically

def write_and_crash(path, content):
    write(path, content)
    if path.suffix != ".windplan":
        return
    if (progress := window.runner.progress) and progress.chart_figure > 1.01 * progress.start_net_gwh:
        crashes.append(path)
        if len(crashes) == 2:  # The first may hold an earlier moment of the search.
            os._exit(9)

application, window, crashes, recovery.write_atomically = make_application(), MainWindow(), [], write_and_crash
window.files.open(sys.argv[1])
search = window.document.project.search.replace(method="tda", seconds=900)
window.document.edit("", lambda each: each.replace(client="Unsaved", search=search))
window.engine.start()
window.runner.run()
application.exec()
"""


def autosaves():
    return list((data_folder() / "recovery").glob("*.windplan"))


def test_after_a_crash_in_mid_search_the_edits_and_the_best_layout_are_offered(user, tmp_path):
    window, start = user.window, user.project
    write_project(path := tmp_path / "a.windplan", start)
    assert subprocess.run([sys.executable, "-c", CRASH_IN_MID_SEARCH, path]).returncode == 9
    asked = user.answer_next_question(Button.Cancel)
    window.recovery.offer()
    assert ("a.windplan" in asked[0], user.project) == (True, start)
    user.answer_next_question("Recover")
    window.recovery.offer()
    assert (user.project.client, user.project.scenarios[0], window.isWindowModified()) == (
        "Unsaved",
        start.scenario,
        True,
    )
    assert assess(user.project).net_gwh > 1.005 * assess(start).net_gwh
    assert not find_violations(user.project)
    user.press_button(window.commands.save)
    assert read_project(path) == user.project
    user.wait_until(lambda: not autosaves())


def test_a_running_windows_autosave_is_not_offered_and_goes_when_its_work_is_discarded(user, monkeypatch):
    monkeypatch.setattr(recovery, "AUTOSAVE_MS", 1)
    user.window.recovery._soon.stop()
    user.type_into(user.window.site_panel.name, "Edited")
    user.wait_until(autosaves)
    assert read_project(autosaves()[0]) == user.project
    monkeypatch.setattr(dialogs, "ask_choice", lambda *_: pytest.fail("it was offered"))
    user.window.recovery.offer()
    user.answer_next_question(Button.Discard)
    assert user.window.close()
    assert not list((data_folder() / "recovery").iterdir())


def test_a_file_that_changed_on_disk_is_overwritten_only_on_request(user, tmp_path):
    write_project(path := tmp_path / "a.windplan", user.project)
    user.window.files.open(str(path))
    write_project(path, theirs := user.project.replace(author="A colleague"))
    asked = user.answer_next_question(Button.Cancel)
    user.press_button(user.window.commands.save)
    assert ("changed on disk" in asked[0], read_project(path)) == (True, theirs)
    user.answer_next_question("Overwrite")
    user.press_button(user.window.commands.save)
    assert user.window.files.save()
    assert read_project(path) == user.project


@pytest.mark.parametrize("place", ["window", "search", "thread"])
def test_an_unexpected_error_is_shown_and_logged_and_the_project_can_still_be_saved(user, tmp_path, monkeypatch, place):
    def fail(*_):
        raise RuntimeError("<b>planted</b>")

    monkeypatch.setattr(optimise, "optimise", fail)
    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda *_: tmp_path / "a.windplan")
    with reporting_faults(user.window):
        asked = user.answer_next_question(Button.Ok)
        {
            "window": lambda: QTimer.singleShot(0, fail),
            "search": user.start_search,
            "thread": threading.Thread(target=fail).start,
        }[place]()
        user.wait_until(lambda: asked and user.window.runner.state == "idle")
    assert "RuntimeError: <b>planted</b>" in asked[0]
    assert "in fail" in log_path().read_text(encoding="utf-8")
    user.press_button(user.window.commands.save)
    assert read_project(tmp_path / "a.windplan") == user.project
