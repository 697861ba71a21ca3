"""Substations, cables, roads and depths on the map, their prices, and the search's aim and grid."""

import csv
import math

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication

from tests.gui.test_dwellings import choose_layer
from tests.gui.test_study import open_study
from tests.gui.user import CONTROL, LEFT, NEAR_M
from windplanner.costs.links import CableBill
from windplanner.costs.roads import RoadBill
from windplanner.drawing.colours import palette
from windplanner.gui.widgets import dialogs
from windplanner.model.layout import positions_m
from windplanner.model.networks import Access, Cables, CableType, Substation
from windplanner.model.site import Shape

Key = Qt.Key
BOX = QPoint(8, 8)


def appraisal_of(user):
    user.wait_until(lambda: user.window.figures.appraisal)
    return user.window.figures.appraisal


def has_cable(picture, pixel):
    around = [picture.pixelColor(pixel + QPoint(x, y)) for x in range(-2, 3) for y in range(-2, 3)]
    return any(each.blue() > each.green() + 15 for each in around)


@pytest.fixture
def cabled(field):
    """A substation 1 km east of the two turbines' row, and a cable of 100 a metre."""
    cables = Cables((Substation("S", 2500, 1000),), (CableType("thin", 100_000, 5),))
    field.window.document.edit("cables", lambda project: project.replace(cables=cables))
    appraisal_of(field)
    return field


def test_a_placed_substation_brings_cables_and_money_and_takes_them_away_again(field):
    user, layers, money = field, field.window.site_panel.layers, field.window.results.money
    assert not money.isVisible() and not layers.settings.stops["cables"].isVisible()
    assert not user.window.commands.networks.menuAction().isVisible()
    user.choose_from_menu(layers.add_button, layers.add_button.menu(), "Place substations")
    user.come_back()
    user.click((2500, 1000))
    user.key_on_map(Key.Key_Escape)
    assert appraisal_of(user).bill(CableBill).length_m == pytest.approx(1500, abs=NEAR_M)
    assert has_cable(user.picture(), user.pixel((2100, 1000))) and money.cost.isVisible()
    assert "placeholder" in user.notes and "typical" in choose_layer(user, "Cables").basis.text()
    user.drag((2500, 1000), (2000, 1500), (1500, 2000))
    assert appraisal_of(user).bill(CableBill).length_m == pytest.approx(1500, abs=NEAR_M)
    assert not has_cable(user.picture(), user.pixel((2100, 1000)))
    choose_layer(user, "Substations")
    user.qtbot.mouseClick(layers.remove_button, LEFT)
    assert not has_cable(user.picture(), user.pixel((1500, 1500))) and not money.isVisible()


def test_a_drag_stretches_the_cable_and_shows_its_cost(cabled):
    user = cabled
    user.qtbot.mousePress(user.surface, LEFT, pos=user.pixel((1000, 1000)))
    user.qtbot.mouseMove(user.surface, user.pixel((200, 1000)))
    user.wait_until(lambda: user.canvas.tool.held.change_gwh() is not None)
    _, capital, per_mwh = user.canvas.tool.held.worth()
    assert float(capital.split()[0].replace(",", "")) == pytest.approx(80_000, abs=100 * NEAR_M) and "MWh" in per_mwh
    assert has_cable(user.surface.grab().toImage(), user.pixel((800, 1000)))
    user.qtbot.mouseRelease(user.surface, LEFT, pos=user.pixel((200, 1000)))


def test_turbines_that_are_cut_off_are_named_until_cables_may_cross(cabled):
    user, results = cabled, cabled.window.results
    user.drag((2500, 1000), (2800, 2000), (3000, 3000))
    user.wait_until(results.rules_box.isVisible)
    assert "No cable reaches T1, T2" in results.broken_rules.text()
    stops = choose_layer(user, user.project.site.layers[1].name).stops
    assert stops["cables"].isChecked() and not stops["roads"].isVisible()
    user.qtbot.mouseClick(stops["cables"], LEFT, pos=BOX)
    assert appraisal_of(user).bill(CableBill).length_m == pytest.approx(3000, abs=NEAR_M)
    assert not results.rules_box.isVisible()


def test_types_of_cable_are_typed_pasted_and_given_up(cabled):
    user, settings = cabled, choose_layer(cabled, "Cables")
    user.qtbot.mouseClick(settings.types_button, LEFT)
    prices = settings.types
    user.wait_until(prices.isActiveWindow)
    user.type_into_cell(prices.table, 0, 1, "200000")
    assert appraisal_of(user).bill(CableBill).capital == pytest.approx(300_000)
    user.type_into_cell(prices.table, 0, 2, "2.5")
    assert "whole number" in prices.problem.text() and user.project.cables.types[0].turbines == 5
    for pasted, types in (
        ("fat\t9000\t7\nfatter\t9500\t8", [("fat", 9000, 7), ("fatter", 9500, 8)]),
        ("name\tturbines\tcost_per_km\none\t3\t8000", [("one", 8000, 3)]),
    ):
        QGuiApplication.clipboard().setText(pasted)
        user.click_cell(prices.table, 0, 0)
        user.key(Key.Key_V, CONTROL)
        assert user.project.cables.types == tuple(CableType(*each) for each in types)
    user.qtbot.mouseClick(prices.typical_button, LEFT)
    assert "typical on land" in prices.basis.text() and not user.project.cables.types
    user.qtbot.mouseClick(prices.close_button, LEFT)
    assert not prices.isVisible()


def test_a_drawn_road_is_joined_priced_and_exported(field, tmp_path, monkeypatch):
    user, layers, commands = field, field.window.site_panel.layers, field.window.commands
    user.choose_from_menu(layers.add_button, layers.add_button.menu(), "Draw an existing road")
    user.come_back()
    user.click((0, 200), (0, 2000))
    user.key_on_map(Key.Key_Return)
    roads = choose_layer(user, "New roads")
    assert roads.basis.isVisible()
    user.type_into(roads.fields["road_per_km"], "10000")
    assert appraisal_of(user).bill(RoadBill).capital == pytest.approx(15_000, abs=10 * NEAR_M)
    assert user.colour_at((500, 1000)).name() == palette().road and not roads.basis.isVisible()
    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda parent, title, suggestion, _: tmp_path / suggestion.name)
    commands.networks.actions()[0].trigger()
    rows = csv.DictReader((tmp_path / "Untitled networks.csv").read_text(encoding="utf-8-sig").splitlines())
    assert sum(float(row["length_m"]) for row in rows) == pytest.approx(1500, abs=NEAR_M)


def test_all_five_files_are_imported_and_foundations_follow_the_depth(field, drop):
    bare = field.colour_at((3500, 500))
    for role, text in (
        ("substations", "id,x,y\nHub,2500,1000\n"),
        ("cables", "name,turbines,cost_per_km\nthin,5,100000\n"),
        ("access", "x,y\n0,1000\n"),
        ("foundations", "depth_m,cost_per_mw\n0,100000\n40,500000\n"),
        ("depth", "x,y,depth_m\n0,0,0\n4000,0,40\n0,4000,0\n4000,4000,40\n"),
    ):
        dialog = drop(f"{role}.csv", text, waits=False)
        if dialog.role.currentData() != role:
            field.choose(dialog.role, role)
        field.accept_import(dialog)
    mw = field.project.turbine_type.rated_kw / 1000
    capitals = {name: bill.capital for name, bill in appraisal_of(field).bills.items()}
    assert capitals == pytest.approx({"foundations": (200_000 + 250_000) * mw, "cables": 150_000, "roads": 75_000})
    assert field.colour_at((3500, 500)).red() < bare.red() - 40
    assert choose_layer(field, "Water depth").basis.text() == "From foundations.csv."
    again = drop("substations.csv", "id,x,y\nHub,2400,900\n")
    assert "replaces the present substations" in again.problem.text()
    again.reject()


def test_a_search_for_cost_draws_its_networks_and_charts_its_aim(cabled):
    user, panel, results = cabled, cabled.window.search_panel, cabled.window.results
    entry = Access((Shape("gate", ((2000, 0),), form="point"),))
    user.window.document.edit("roads", lambda project: project.replace(access=entry))
    user.open_tab("Search")
    assert not panel.fields["aim"].isVisible()
    user.qtbot.mouseClick(panel.aim_fold.button, LEFT)
    user.choose(panel.prices.basis, "land")
    assert user.project.costs.per_mw == 1_968_000 and "NREL" in panel.prices.hint.text()
    user.choose(panel.fields["aim"], "profit")
    assert "needs the price" in panel.aim_hint.text()
    user.type_into(panel.prices.fields["price_per_mwh"], "90")
    before = appraisal_of(user).farm.net_present_value
    assert results.money.value.text == f"{before / 1e6:,.1f}"
    user.start_search(seconds=30)
    user.wait_for_evaluations(2000)
    user.press_button(user.window.commands.pause)
    user.wait_for_rest()
    links_m, picture = user.window.runner.progress.links_m["cables"], user.picture()
    longest_m = max(links_m, key=lambda link: math.dist(*link))
    assert has_cable(picture, user.pixel(longest_m.mean(axis=0)))
    assert "Net present value" in results.chart.chart.axes.left.title
    user.press_button(user.window.commands.stop)
    user.wait_until(lambda: "At the start" in results.costs.text())
    assert f"{before / 1e6:,.1f} million" in results.costs.text()


def test_a_grid_is_bounded_field_by_field_and_its_rows_are_told(field):
    user, panel = field, field.window.search_panel
    user.open_tab("Layout")
    user.type_into(user.window.layout_panel.count, "12")
    user.wait_for_figures()
    user.open_tab("Search")
    user.qtbot.mouseClick(panel.grid_fold.button, LEFT)
    user.qtbot.mouseClick(panel.grid.is_on, LEFT, pos=BOX)
    user.qtbot.mouseClick(panel.grid.is_right_angled, LEFT, pos=BOX)
    spans = panel.grid.spans
    for name, end, text in (("first", 0, "800"), ("second", 0, "700"), ("second", 1, "900"), ("node_x_m", 0, "5")):
        user.type_into(spans[name][end], text)
    user.type_into(spans["first_bearing_deg"][0], "0")
    user.type_into(spans["node_x_m"][0], " ")
    user.type_into(spans["first"][1], "600")
    assert "lesser first" in user.message and str(user.project.search.alignment) == "800x700..900@0"
    user.start_search(evaluations=40)
    user.wait_for_result()
    north_m = positions_m(user.project.layout)[:, 1]
    assert (north_m - north_m[0] + 400) % 800 == pytest.approx(400, abs=0.01)
    lane_m = 800 - user.project.turbine_type.diameter_m
    assert f"90.0°, with lanes of {lane_m:.0f} m" in user.window.results.costs.text()


def test_a_study_counts_the_cables(cabled):
    dialog = open_study(cabled)
    cabled.type_into(dialog.form.counts, "3")
    cabled.type_into(dialog.form.seeds, "1")
    cabled.choose(dialog.form.aim, "cost")
    cabled.choose(dialog.form.budget_unit, "evaluations")
    cabled.type_into(dialog.form.budget, "300")
    cabled.qtbot.mouseClick(dialog.run_button, LEFT)
    cabled.wait_until(lambda: not dialog.is_running)
    table = dialog.table.table
    row = dict(zip((column.heading for column in table.columns), table.rows[0], strict=True))
    cabled.click_cell(dialog.table, 0, 1)
    appraisal = appraisal_of(cabled)
    assert cabled.project.scenario.run.settings.aim == "cost" and appraisal.bill(CableBill).capital > 0
    assert row["Capital"] == pytest.approx(appraisal.farm.capital)


def test_a_turbine_that_is_being_added_shows_its_cost(cabled):
    cabled.choose_tool("turbine")

    def capital_at(point_m):
        cabled.qtbot.mouseMove(cabled.surface, cabled.pixel(point_m))
        cabled.wait_until(lambda: len(cabled.canvas.tool.newcomer.worth()) == 3)
        return float(cabled.canvas.tool.newcomer.worth()[1].split()[0].replace(",", ""))

    assert capital_at((1000, 3000)) - capital_at((1000, 2000)) == pytest.approx(100_000, abs=200 * NEAR_M)


def test_one_existing_road_is_reshaped_or_deleted(field):
    roads = tuple(Shape(name, ((x_m, 500), (x_m, 2000)), form="line") for name, x_m in (("West", 300), ("East", 3700)))
    field.window.document.edit("roads", lambda project: project.replace(access=Access(roads)))
    field.click((3700, 1200))
    field.drag((3700, 2000), (3600, 2000), (3300, 2000))
    assert field.project.access.shapes[1].corners[1] == pytest.approx((3300, 2000), abs=NEAR_M)
    layers = field.window.site_panel.layers
    layers.tree.expandAll()
    field.click((300, 1200))
    field.qtbot.mouseClick(layers.remove_button, LEFT)
    assert [each.name for each in field.project.access.shapes] == ["East"]
    field.click((3500, 1250))
    field.key_on_map(Key.Key_Delete)
    assert field.project.access == Access()
