import csv

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication

from tests.builders import box, layout, project, site, steady_wind
from tests.costs.farms import appraised, with_everything
from tests.gui.user import LEFT
from tests.report.documents import logo, paragraphs
from windplanner.gui.widgets import dialogs
from windplanner.model.scenario import Scenario

ALWAYS = {"Turbines", "Scenarios", "Broken rules", "Losses and P90", "Is the gain real?", "Assumptions"}


def opened(user, farm):
    appraised(farm)  # The router compiles at its first use, for longer than the waits allow.
    user.window.document.open(farm, None)
    user.wait_for_figures()
    user.wait_for_rest()


def page_of(user, title):
    user.window.docks.details.open_page(title)
    page = user.window.docks.details.page(title)
    user.wait_for_rest()
    return page


def offered(user):
    tabs = user.window.docks.details.tabs
    return {title for at, title in enumerate(user.window.docks.details.titles) if tabs.isTabVisible(at)}


def test_dwellings_and_turbulence_have_pages_only_where_they_are_the_subject_and_export(user, tmp_path, monkeypatch):
    at_first = offered(user)
    assert at_first >= ALWAYS and not at_first & {"Dwellings", "Turbulence", "Money", "Cables", "Cost of limits"}
    user.window.files.open("example:village")
    user.wait_for_figures()
    assert offered(user) - at_first == {"Dwellings", "Turbulence"}
    over = {each.at for each in user.window.figures.violations}
    for title, count in (("Turbulence", 12), ("Dwellings", 20)):
        table = page_of(user, title).table
        names = [row[0] for row in table.table.rows]
        assert len(names) == count and {names[at] for at in table.model().bold} == over & set(names) != set()
    user.click_cell(table, 2, 1)
    assert user.window.document.selection.id == "H03"
    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda *_: tmp_path / "a.csv")
    user.window.exports.results.menus["dwellings"].actions()[0].trigger()
    written = list(csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines()))
    assert [float(each["noise_dba"]) for each in written] == pytest.approx(
        [row[1] for row in table.table.rows], abs=1e-4
    )
    opened(user, project([(0, 0)]))
    assert offered(user) == at_first and user.window.docks.details.page("Turbines").isVisible()


def test_a_page_that_is_newly_offered_has_its_tab_in_sight(user):
    user.window.resize(1366, 730)
    opened(user, project([(0, 0)]))
    user.wait_for_rest()
    details = user.window.docks.details
    details.offer_pages(with_everything())
    user.qtbot.wait(20)
    assert "Cables" in offered(user)
    assert details.tabs.width() >= min(details.tabs.sizeHint().width(), details.width() - 60)


def test_money_and_links_follow_prices_and_a_click_on_the_chart_chooses_a_layout(user):
    near = with_everything()
    opened(user, near.replace(scenarios=(*near.scenarios, Scenario("Two", layout([(1000, 0), (2000, 0)])))))
    links = page_of(user, "Cables").table.table.only("From", "To", "Length", "Cost")
    assert sorted(links.rows) == [("T1", "S1", 1000, 150_000), ("T2", "T1", 1000, 150_000), ("T3", "T2", 1000, 100_000)]
    # The fixed cost, 6 MW, foundations at 20, 30 and 40 m, the cables, and 3 km of road.
    capital = 1e6 + 6e6 + 2 * (200_000 + 300_000 + 400_000) + 400_000 + 240_000
    money = page_of(user, "Money")
    assert money.table.table.only("Cost").rows[-1] == pytest.approx((capital,))
    user.choose(money.choice, "turbines")
    assert sum(row[0] for row in money.table.table.only("Capital").rows) == pytest.approx(capital / 1e6)
    exceedance = page_of(user, "Losses and P90").table.table
    assert exceedance.only("P50").rows[0] == pytest.approx((user.window.figures.appraisal.farm.yearly_mwh / 1000,))
    page = page_of(user, "Trade-off")
    user.window.document.edit("a price", lambda each: each.replace(costs=each.costs.replace(fixed=2e6)))
    user.wait_for_rest()
    assert page.table.table.only("Capital").rows[0] == pytest.approx((capital / 1e6 + 1,))
    page.chart.repaint()
    point_px = page.chart.chart.axes.to_px(page.chart.plot_area, np.array(page.table.table.only("P50", "Cost").rows[1]))
    user.qtbot.mouseClick(page.chart, LEFT, pos=QPointF(*point_px).toPoint())
    assert user.project.scenario.name == "Two"


def test_warnings_come_first_and_each_assumption_leads_to_its_input(user):
    farm, window = with_everything(), user.window
    farm = farm.with_air(farm.air).with_notes("depth", ["wind.csv: 3 rows had no value"])
    opened(user, farm.replace(costs=type(farm.costs)()))
    assert window.results.notes_button.text().startswith("1 warning and ")
    user.qtbot.mouseClick(window.results.notes_button, LEFT)
    page = window.docks.details.page("Assumptions")

    def follow(words):
        row = next(at for at in range(page.table.rowCount()) if words in page.table.item(at, 1).text())
        page.table.scrollToItem(page.table.item(row, 1))
        user.qtbot.mouseClick(
            page.table.viewport(), LEFT, pos=page.table.visualItemRect(page.table.item(row, 1)).center()
        )
        return row

    assert follow("placeholder") == 0 and window.search_panel.prices.fields["per_mw"].hasFocus()
    assert follow("at hub height") > 0 and window.wake_panel.fields["wind_height_m"].hasFocus()
    follow("had no value")
    assert window.site_panel.isVisible() and window.site_panel.layers.tree.current_layer.kind.style_name == "depth"


def test_the_wake_loss_has_one_scale_for_all_scenarios_even_those_not_yet_seen(user):
    apart = project([(0, 0), (3000, 0)], site=site(box(-100, -100, 4000, 100)), wind=steady_wind(270, 8))
    opened(user, apart)
    alone = user.window.map.scene.ramp.high
    opened(user, apart.replace(scenarios=(*apart.scenarios, Scenario("Close", layout([(0, 0), (400, 0)])))))
    shared = user.window.map.scene.ramp.high
    user.window.document.edit("the other", lambda each: each.replace(active_scenario=1))
    worst = user.wait_for_figures().turbine_wake_loss_percent.max()
    assert alone < worst <= shared == user.window.map.scene.ramp.high


def test_the_dialog_writes_for_word_with_the_chosen_chapters_and_logo(field, tmp_path, monkeypatch):
    def choose():
        dialog = QApplication.activeModalWidget()
        dialog.chapters["wind"].click()
        defaults.append(dialog.write_button.isDefault())
        for each in (dialog.logo_button, dialog.word_button):
            field.qtbot.mouseClick(each, LEFT)

    defaults = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: None)
    monkeypatch.setattr(dialogs, "ask_file_to_open", lambda *_: logo(tmp_path))
    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda _, __, suggestion, ___: tmp_path / f"a{suggestion.suffix}")
    QTimer.singleShot(0, choose)
    field.window.commands.report.trigger()
    assert defaults == [True]
    assert field.project.report.left_out == ("wind",) and field.project.report.logo
    titles = paragraphs(tmp_path / "a.docx", "Heading 1")
    assert "Turbine types" in titles and "Wind and wakes" not in titles
