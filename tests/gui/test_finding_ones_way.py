"""Systems by name, types, numbers, distances, the manual, and what must stay in sight."""

import pyproj
import pytest
from PySide6.QtCore import QSize, Qt, QTimer, QUrl
from PySide6.QtWidgets import QAbstractButton, QApplication, QPushButton

from tests.builders import NREL5, box, project, site
from tests.gui.user import LEFT
from windplanner.cli.window import without_qt_flags
from windplanner.gui.panels.system_dialog import SystemDialog
from windplanner.gui.shell.renumber_dialog import RenumberDialog
from windplanner.gui.shell.report_dialog import ReportDialog
from windplanner.gui.study.dialog import StudyDialog
from windplanner.gui.widgets import dialogs, small_screens
from windplanner.model.edits import with_turbines_retyped


def test_a_system_is_chosen_by_name_and_the_view_stays_through_undo(qtbot, window):
    canvas, before = window.map.canvas, window.document.project.crs

    def middle_deg():
        to_degrees = pyproj.Transformer.from_crs(window.document.project.crs, 4326)
        return to_degrees.transform(*canvas.projection.to_m(canvas.frame.center()))

    def choose():
        if not isinstance(dialog := QApplication.activeModalWidget(), SystemDialog):
            QTimer.singleShot(10, choose)
            return
        qtbot.keyClicks(dialog.search, "gda2020 mga 55")
        qtbot.keyClick(dialog.search, Qt.Key.Key_Return)

    QTimer.singleShot(0, choose)
    qtbot.mouseClick(window.site_panel.crs_button, LEFT)
    assert window.document.project.crs == "EPSG:7855"
    seen_deg = middle_deg()
    window.site_panel._change_crs("32754")
    assert middle_deg() == pytest.approx(seen_deg, abs=1e-4)
    window.document.undo_stack.setIndex(0)
    assert (window.document.project.crs, middle_deg()) == (before, pytest.approx(seen_deg, abs=1e-4))


def test_types_numbers_and_distances(field):
    window = field.window
    window.document.edit("mixing", lambda each: with_turbines_retyped(each, {"T2"}, NREL5))
    field.open_tab("Turbine")
    types = window.turbine_panel.types
    assert types.item(1).text() == f"{NREL5.name}\n1 in Layout"
    field.qtbot.mouseClick(types.viewport(), LEFT, pos=types.visualItemRect(types.item(1)).center())
    assert window.document.selection == {"T2"}
    window.commands.renumber.trigger()
    dialog = window.findChild(RenumberDialog)
    dialog.order.setCurrentIndex(dialog.order.findData("west"))
    field.qtbot.mouseClick(dialog.renumber_button, LEFT)
    field.open_details("Distances")
    assert window.docks.details.page("Distances").table.table.rows[1] == (
        "T02",
        "T01",
        500,
        1000,
        pytest.approx(1500 * 2**0.5),
    )


def test_help_opens_the_manual_follows_links_and_lists_the_keys(qtbot, window):
    qtbot.keyClick(window, Qt.Key.Key_F1)
    manual = window.commands.manual
    manual.page.anchorClicked.emit(QUrl("window.md#never-losing-work"))
    assert manual.page.toPlainText().startswith("The window")
    assert manual.page.verticalScrollBar().value() > 0
    manual.open_page("keys")
    assert "Run\nF5" in manual.page.toPlainText()


def test_qts_flags_are_told_from_a_project():
    arguments = ["-style=Windows", "farm.windplan", "--platform", "xcb", "-reverse"]
    assert without_qt_flags(arguments) == (["farm.windplan"], ["-style", "Windows", "-platform", "xcb", "-reverse"])


def test_every_button_stays_in_sight_on_a_small_screen(qtbot, window, monkeypatch, tmp_path):
    def assert_in_sight(holder, buttons):
        assert holder.size().boundedTo(room) == holder.size()
        for each in filter(QAbstractButton.isVisible, buttons):
            assert each.visibleRegion().boundingRect() == each.rect(), each.text()
            assert each.width() >= each.minimumSizeHint().width(), each.text()

    room, document = QSize(910, 445), window.document
    monkeypatch.setattr(small_screens, "room_for", lambda _: room)
    window.resize(room)
    window.docks.details.set_folded(False)
    for prepare in (
        lambda: document.select(frozenset(["T01"])),
        lambda: document.open(project(site=site(box(0, 0, 900, 900))), None),
    ):
        prepare()
        qtbot.wait(20)
        assert window.map.canvas.geometry().bottom() < window.map.height()
        assert_in_sight(
            window, [b for each in (window.map, window.commands.tool_bar) for b in each.findChildren(QAbstractButton)]
        )
    for dialog in (StudyDialog(window, document, window.files), ReportDialog(window, document.project, 1, tmp_path)):
        dialog.show()
        assert_in_sight(
            dialog, [each for each in dialog.findChildren(QPushButton) if each.text() in ("Run", "Close", "Cancel")]
        )
        dialog.reject()


def test_an_outline_of_the_grounds_own_shade_gets_a_casing(field):
    def greys_across_the_edge():
        picture, middle = field.picture(), field.pixel((0, 2000))
        return [picture.pixelColor(middle.x() + step, middle.y()).lightness() for step in range(-3, 4)]

    layer = field.project.site.layers[0].replace(colour="#ffffff")
    field.window.document.edit("white", lambda each: each.replace(site=each.site.with_layer(0, layer)))
    assert min(greys_across_the_edge()) < 130


def test_exports_get_a_system_of_their_own_from_the_menu(user, tmp_path, monkeypatch):
    def choose():
        if not isinstance(dialog := QApplication.activeModalWidget(), SystemDialog):
            QTimer.singleShot(10, choose)
            return
        user.qtbot.keyClicks(dialog.search, "4326")
        user.qtbot.keyClick(dialog.search, Qt.Key.Key_Return)

    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda *_: tmp_path / "out.csv")
    commands = user.window.commands
    QTimer.singleShot(0, choose)
    user.choose_from_menu(commands.tool_bar.widgetForAction(commands.export), commands.exports, "Coordinates")
    user.come_back()
    user.export(".csv")
    assert "in WGS 84 (EPSG:4326)" in user.message
    _, x, y, latitude, longitude, *_, system = (tmp_path / "out.csv").read_text().splitlines()[1].split(",")
    assert (float(x), float(y), system) == (float(longitude), float(latitude), "EPSG:4326")
    assert user.project.crs == "EPSG:32755"
