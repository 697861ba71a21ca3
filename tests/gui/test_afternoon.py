"""A consultant's afternoon, from loose files to the client's report."""

import pytest
import shapely
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication

from tests.builders import SHARED, needs_shared
from tests.cli.test_report import text_of
from tests.formats import samples
from tests.gui.user import LEFT, SHIFT
from windplanner.gui.widgets import dialogs
from windplanner.jobs.shading import where_next
from windplanner.model.layout import positions_m

OURS = {
    "site.csv": "part,x,y\na,0,0\na,4000,0\na,4000,3000\na,0,3000\n",
    "house_zones.csv": "part,x,y\nh,0,0\nh,900,0\nh,900,900\nh,0,900\n",
    "road.csv": "name,x,y\n" + "".join(f"r{at},{2000 + at},{50 * at}\n" for at in range(60)),
    "mast.tab": samples.TAB,
    "maker.wtg": samples.WTG,
}
POLAND = [f"gis/poland/{name}.shp" for name in ("buildable_area_net", "700m_housholds", "existing_roads")]
POLAND += ["tab/winds100.tab", "wtg/Vestas V112-3.0 MW.wtg"]


@pytest.mark.parametrize("is_real", [False, pytest.param(True, marks=needs_shared)])
def test_from_files_to_a_report(user, tmp_path, monkeypatch, is_real):
    window, guide, click = user.window, user.window.map.guide, user.qtbot.mouseClick
    for name, text in OURS.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    paths = [SHARED / "files" / name for name in POLAND] if is_real else [tmp_path / name for name in OURS]
    user.press_button(window.commands.new)
    assert "Start with the site's boundary" in guide.label.text()
    for at, path in enumerate(paths):
        monkeypatch.setattr(dialogs, "ask_files_to_open", lambda *_, path=path: [path])
        user.press_button(window.commands.import_)
        dialog = user.wait_for_preview()
        if at == 2:
            user.qtbot.keyClicks(dialog.questions.fields["setback"], "50")
        user.accept_import(dialog)
    user.open_tab("Site")
    user.choose(window.site_panel.layers.settings.setback_unit, "setback_tip_heights")
    user.type_into(window.site_panel.layers.settings.setback, "0.5")
    assert [layer.setback_text() for layer in user.project.site.layers] == ["", "", "0.5 × tip"]

    click(guide.buttons["count"], LEFT)
    user.type_into(window.layout_panel.count, "12")
    grid = user.wait_for_figures().turbines
    user.start_search(evaluations=20_000)
    user.wait_for_result()
    assert user.project.scenarios[0].layout == grid
    click(window.results.check_button, LEFT)
    user.wait_until(lambda: "checks" in window.docks.details.page("Is the gain real?").verdict.text())

    spots_m = positions_m(user.project.layout)
    user.click(*spots_m[:3], modifier=SHIFT)
    click(window.map.selection_bar.locked, LEFT, pos=window.map.selection_bar.locked.rect().center())
    user.key_on_map(Qt.Key.Key_Escape)
    window.map.snap_action.trigger()
    target_m = where_next(user.project.replace(spacing=user.project.spacing.replace(long=4.6, short=4.6))).peak_m
    user.drag(spots_m[5], spots_m[5] + 200, target_m)
    assert positions_m(user.project.layout)[5] == pytest.approx(target_m, abs=120)
    user.press_button(window.commands.run)
    user.wait_for_result()
    assert positions_m(user.project.layout)[:3].tolist() == spots_m[:3].tolist()
    roads = shapely.union_all([shape.geometry() for shape in user.project.site.layers[2].shapes])
    half_tip_m = (user.project.turbine_type.hub_height_m + user.project.turbine_type.diameter_m / 2) / 2
    assert roads.distance(shapely.MultiPoint(positions_m(user.project.layout))) >= half_tip_m

    user.open_tab("Turbine")
    user.choose_from_menu(window.turbine_panel.compare_button, window.turbine_panel.compare_menu, "Generic 1.5 MW")
    user.press_button(window.commands.run)
    user.wait_for_result()
    user.open_details("Scenarios")
    assert [row[3] for row in window.docks.details.page("Scenarios").table.table.rows][-2:] == [18, 18]

    def fill_in_the_title_block():
        dialog = QApplication.activeModalWidget()
        user.qtbot.keyClicks(dialog.client, "A client")
        click(dialog.write_button, LEFT)

    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda *_: tmp_path / "report.pdf")
    QTimer.singleShot(0, fill_in_the_title_block)
    click(guide.buttons["report"], LEFT)
    text = text_of(opened[0].toLocalFile())
    expected = [
        "A client",
        "12 × Generic 1.5 MW",
        window.results.net.text,
        "0.5 × tip",
        *(path.name for path in paths[:4]),
    ]
    assert [each for each in expected if each not in text] == []
