import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage

from tests.formats import samples
from tests.gui.user import LEFT
from windplanner.drawing import colours
from windplanner.gui.importing import dialog as dialog_module
from windplanner.gui.widgets import dialogs


def test_a_dropped_site_far_away_starts_a_new_project_and_can_be_undone(user, drop, tmp_path):
    before, user.window.document.path = user.project, tmp_path / "earlier.windplan"
    dialog = drop("field.geojson", samples.GEOJSON)
    assert (dialog.role.currentData(), user.project) == ("site", before)
    assert "1.752 km²" in dialog.facts.text()
    assert "new project" in dialog.problem.text()
    user.accept_import(dialog)
    assert (user.project.crs, user.project.layout, user.project.wind) == ("EPSG:32632", (), before.wind)
    assert user.window.document.path is None
    user.click((500_000, 4_983_500))
    assert "E 500,0" in user.window.status.pointer.text() or "E 499,99" in user.window.status.pointer.text()
    assert "45.00" in user.window.status.pointer.text()
    user.press_button(user.window.commands.undo)
    assert (user.project, user.window.document.path) == (before, tmp_path / "earlier.windplan")


def test_what_a_file_leaves_open_is_asked(user, drop):
    dialog = drop("atlas.lib", samples.LIB)
    assert "roughness" in dialog.problem.text()
    assert "--" not in dialog.problem.text()
    assert not dialog.import_button.isEnabled()
    user.qtbot.keyClicks(dialog.questions.fields["roughness"], "0,1")
    user.accept_import(dialog)
    assert user.project.wind.shares.tolist() == pytest.approx([0.1, 0.2, 0.3, 0.4])
    assert "roughness 0.1 m" in user.notes


def test_a_bad_file_is_explained_and_changes_nothing(user, drop):
    before, dialog = user.project, drop("mast.tab", samples.TAB.replace("\n8 ", "\n3 "))
    assert dialog.problem.text() == "Line 7: the speeds must rise."
    assert not dialog.import_button.isEnabled()
    user.qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    assert (user.window.importer.dialog, user.project) == (None, before)


def test_an_imported_turbine_joins_the_library(user, drop):
    user.accept_import(drop("maker.wtg", samples.WTG))
    assert user.window.turbine_panel.library.currentText() == "Mølle 2 MW"


def test_cancel_ends_a_long_read_which_runs_off_the_windows_thread(user, drop, monkeypatch):
    threads, ended = [], threading.Event()

    def endless(project, path, role, reading, keeps_boundaries):
        threads.append(threading.current_thread())
        try:
            while not ended.wait(0.001):
                reading.report(0.5)
        finally:
            ended.set()

    monkeypatch.setattr(dialog_module, "preview_import", endless)
    dialog = drop("mast.csv", samples.SERIES, waits=False)
    user.wait_until(lambda: threads)
    user.qtbot.mouseClick(dialog.buttons.button(dialog.buttons.StandardButton.Cancel), LEFT)
    user.wait_until(ended.is_set)
    assert threads != [threading.main_thread()]


def test_a_resource_grid_is_a_layer_that_can_be_hidden(user, drop):
    user.window.files.new()
    user.accept_import(drop("hill.wrg", samples.WRG))

    def shade(point_m):
        return user.colour_at(point_m).lightness()

    assert shade((1930, 730)) < shade((130, 230)) - 40
    assert not user.window.wind_panel.table.isEnabled()
    user.window.map.overlays.wind_action.trigger()
    assert shade((1930, 730)) == shade((130, 230))


def test_the_winds_shading_stays_dark_under_the_dark_themes_light_lines(user, drop, monkeypatch):
    user.window.files.new()
    user.accept_import(drop("hill.wrg", samples.WRG))
    monkeypatch.setattr(colours, "_on_screen", colours.DARK)
    assert user.colour_at((130, 230)).lightness() < QColor(colours.DARK.boundary).lightness() - 50


@pytest.mark.parametrize("suffix", [".png", ".svg", ".xlsx", ".yaml"])
def test_the_export_menu(user, tmp_path, monkeypatch, suffix):
    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda parent, title, suggestion, _: tmp_path / suggestion.name)
    user.export(suffix)
    user.wait_until(lambda: "Exported 37" in user.message)
    (path,) = tmp_path.glob(f"*{suffix}")
    assert path.stat().st_size > 3000
    assert suffix != ".png" or QImage(path).width() == 2500
    assert suffix != ".svg" or path.read_text().count("<circle") == 37
