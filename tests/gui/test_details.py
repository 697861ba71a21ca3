import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtGui import QGuiApplication

from tests.gui.user import CONTROL, LEFT
from windplanner.drawing.chart import Axis
from windplanner.drawing.colours import DARK, on_paper
from windplanner.drawing.numbers import localised
from windplanner.gui.shell.window import MainWindow
from windplanner.gui.widgets import dialogs, theme
from windplanner.model.edits import with_turbines_changed


def column(table, at):
    return [table.model().index(row, at).data() for row in range(table.model().rowCount())]


def test_the_table_sorts_follows_the_map_both_ways_and_copies(field):
    document, table = field.window.document, field.window.docks.details.page("Turbines").table
    document.edit("name", lambda each: with_turbines_changed(each, {"T2"}, lambda turbine: turbine.replace(id="=A1")))
    field.open_details("Turbines")
    header = table.horizontalHeader()
    for _ in range(2):
        field.qtbot.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(1) + 20, 8))
    assert (column(table, 0), column(table, 9), column(table, 10)) == (["=A1", "T1"], ["T1", "=A1"], ["500", "500"])
    field.click((1000, 1000))
    assert {index.row() for index in table.selectedIndexes()} == {1}
    field.click_cell(table, 0, 2)
    assert document.selection == {"=A1"}
    field.key(Qt.Key.Key_C, CONTROL)
    headings, row = (line.split("\t") for line in QGuiApplication.clipboard().text().splitlines())
    assert row[:3] == ["'=A1", "1500", "1000"]
    assert float(row[headings.index("Net (GWh)")]) == pytest.approx(field.window.figures.energy.turbine_net_gwh[1])


def test_a_click_on_a_broken_rule_goes_to_its_place(field):
    field.click((1500, 1000))
    field.type_into(field.window.map.selection_bar.east, "4100")
    field.click((2000, 2000))
    field.wait_for_figures()
    field.qtbot.mouseClick(field.window.results.rules_button, LEFT)
    rules = field.window.docks.details.page("Broken rules").list
    assert rules.item(0).text() == "T2 stands 100 m outside the boundary"
    field.qtbot.mouseClick(rules.viewport(), LEFT, pos=QPoint(20, 8))
    assert field.window.document.selection == {"T2"}
    assert field.canvas.projection.to_m(field.canvas.frame.center()) == pytest.approx((4100, 1000), abs=5)


def test_a_typed_loss_is_no_longer_marked_typical_and_moves_p50(field):
    page, net_gwh = field.window.docks.details.page("Losses and P90"), field.wait_for_figures().net_gwh
    field.open_details("Losses and P90")
    assert page.fields["losses", "availability"].text() == "3 % *"
    field.type_into(page.fields["losses", "availability"], "10")
    field.type_into(page.fields["losses", "electrical"], "2")
    assert [page.fields["losses", name].text() for name in ("availability", "electrical")] == ["10 %", "2 %"]
    assert column(page.table, 1) == [f"{net_gwh * 0.9 * 0.98 * 0.99 * 0.985:.2f}"] * 3
    assert field.window.results.p50.text == column(page.table, 1)[0]


def test_scenarios_are_copied_renamed_compared_and_opened(field, monkeypatch):
    page = field.window.docks.details.page("Scenarios")
    monkeypatch.setattr(dialogs, "ask_text", lambda *_: "Wide")
    field.open_details("Scenarios")
    field.qtbot.mouseClick(page.copy_button, LEFT)
    field.qtbot.mouseClick(page.rename_button, LEFT)
    field.drag((1500, 1000), (2000, 1000), (3500, 500))
    alone = field.picture()
    assert column(page.table, 0) == ["Layout", "Wide"]
    assert float(column(page.table, 5)[0]) < 0
    field.qtbot.mouseClick(page.table.viewport(), LEFT, pos=QPoint(10, 10))
    assert (field.project.active_scenario, field.picture() != alone) == (1, True)
    field.click_cell(page.table, 0, 2)
    assert field.project.layout[1].x_m == 1500


def test_numbers_are_typed_and_shown_in_the_users_locale(field):
    QLocale.setDefault(QLocale("de_DE"))
    try:
        setback = field.window.site_panel.layers.settings.setback
        field.type_into(setback, "1.000,5")
        assert (field.project.site.layers[1].setback_m, setback.text()) == (1000.5, "1000,5")
        field.type_into(setback, "12.5")
        assert field.project.site.layers[1].setback_m == 12.5
        field.type_into(setback, "-3")
        assert setback.text() == "12,5"
        assert localised("IEA 3.4 MW, T1.5 is 1,234.5 m off") == "IEA 3.4 MW, T1.5 is 1.234,5 m off"
        assert Axis("", 0, 1, 0.5).ticks()[1][1] == "0,5"
        with on_paper():
            assert Axis("", 0, 1, 0.5).ticks()[1][1] == "0.5"
        field.open_details("Turbines")
        assert column(field.window.docks.details.page("Turbines").table, 1) == ["1000,0", "1500,0"]
    finally:
        QLocale.setDefault(QLocale.c())


def test_the_theme_the_docks_and_recent_files_are_remembered(field, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda *_: tmp_path / "R&D.windplan")
    field.press_button(field.window.commands.save)
    field.open_details("Scenarios")
    field.window.docks.results.close()
    try:
        field.window.commands.themes.actions()[2].trigger()
        assert field.colour_at((2200, 1700)).name() == DARK.buildable
        assert field.window.close()
        later = MainWindow()
        later.show_as_remembered()
        assert (
            later.docks.results.isVisible(),
            later.docks.details.page("Scenarios").isVisible(),
            theme.chosen_theme(),
        ) == (False, True, "dark")
        later.commands.recent.aboutToShow.emit()
        later.commands.recent.actions()[0].trigger()
        assert later.document.project == field.project
        assert later.close()
        later.deleteLater()
    finally:
        theme.choose_theme("light")
