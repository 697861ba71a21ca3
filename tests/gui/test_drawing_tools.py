"""Holes, lines and points with setbacks, typed corners, and rows and grids of turbines."""

import math

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QApplication, QMenu

from tests.builders import box, buildable, project, site
from tests.gui.user import CONTROL, LEFT, NEAR_M
from windplanner.drawing.colours import palette
from windplanner.gui.map.rows import FreeGround, row_spots_m
from windplanner.limits.register import find_violations
from windplanner.model.layout import positions_m
from windplanner.model.site import Shape

ENTER = Qt.Key.Key_Return


def choose(user, button_name, title):
    """By the arrow on a button of the tool bar."""
    button = user.window.map.tool_bar.widgetForAction(user.window.map.tool_actions[button_name])
    [action] = [each for each in button.menu().actions() if title in each.text()]
    menu = button.menu()
    QTimer.singleShot(0, lambda: user.qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center()))
    user.qtbot.mouseClick(button, LEFT, pos=QPoint(button.width() - 6, button.height() // 2))
    user.wait_until(action.isChecked)
    user.come_back()
    return user.canvas.tool


def type_corners(user, *corners):
    for corner in corners:
        for number in corner:
            for letter in str(number):
                user.qtbot.keyClicks(QApplication.focusWidget(), letter)
            user.key(ENTER)


def layer_named(user, name):
    return next(layer for layer in user.project.site.layers if layer.name == name)


def test_typed_corners_are_exact_and_come_into_view(user):
    corners = box(500000.25, -6100000, 503000.25, -6098000)
    user.press_button(user.window.commands.new)
    user.choose_tool("boundary")
    type_corners(user, *corners[:2], (1, 2))
    user.key(Qt.Key.Key_Z, CONTROL)
    type_corners(user, *corners[2:])
    assert all(user.canvas.frame.contains(user.pixel(corner)) for corner in corners[2:])
    user.key(ENTER)
    assert [shape.corners for shape in layer_named(user, "Boundary").shapes] == [corners]


def test_a_mistyped_corner_is_not_added_and_escape_keeps_the_drawing(field):
    field.choose_tool("zone")
    type_corners(field, (100, 2000), (600, 2000), (600, "2x00"))
    field.key(Qt.Key.Key_Escape)
    type_corners(field, (600, 2500), (100, 2000))
    assert layer_named(field, "No-build zones").shapes[1].corners == ((100, 2000), (600, 2000), (600, 2500))


def test_a_corner_that_stands_is_moved_by_typing(field):
    field.click((3000, 3000), (2500, 2500))
    field.type_into(field.window.map.selection_bar.east, "2400.5")
    field.type_into(field.window.map.selection_bar.north, "2300")
    assert layer_named(field, "No-build zones").shapes[0].corners[0] == (2400.5, 2300)


def test_a_line_has_its_own_setback_and_leaves_the_zones_theirs(field):
    field.type_into(choose(field, "zone", "Line").setback, "200")
    field.wait_until(field.canvas.hasFocus)
    type_corners(field, (-500, 1150), (4500, 1150))
    field.key(ENTER)
    assert buildable(field.project.site).area == pytest.approx(4000**2 - 1000**2 - 4000 * 400, rel=0.001)
    assert find_violations(field.project)[0].message == "T1 stands 150 m from Drawn lines, needs 200"
    choose(field, "zone", "Line")
    field.click((500, 3000))
    field.key(ENTER)
    assert "two corners" in field.message
    field.click((1500, 3000), (1500, 3500), (500, 3000))
    field.key(ENTER)
    assert [shape.form for shape in layer_named(field, "Drawn lines").shapes] == ["line", "line"]


def test_points_share_a_layer_while_their_setback_is_the_same(field):
    tool = choose(field, "zone", "Points")
    field.click((700, 3000), (3000, 700))
    field.type_into(tool.setback, "100")
    field.click((2000, 2000))
    free_m2 = 4000**2 - 1000**2 - math.pi * (2 * 500**2 + 100**2)
    assert buildable(field.project.site).area == pytest.approx(free_m2, rel=0.001)
    assert [len(layer_named(field, name).shapes) for name in ("Drawn points", "Drawn points 2")] == [2, 1]
    field.key(Qt.Key.Key_Escape)
    field.click((700, 3000))
    field.type_into(field.window.map.selection_bar.east, "650")
    assert layer_named(field, "Drawn points").shapes[0].corners[0][0] == 650
    field.qtbot.mouseClick(field.window.map.selection_bar.delete_button, LEFT)
    assert len(layer_named(field, "Drawn points").shapes) == 1


@pytest.mark.parametrize(
    ("button", "hole", "change_m2", "hole_counts"),
    [
        ("boundary", box(500, 2000, 1000, 2400), -500 * 400, [1, 0]),
        ("boundary", box(-100, 2000, 1000, 2400), -1000 * 400, [0, 0]),
        ("boundary", box(-100, 2000, 4100, 2400), -4000 * 400, [0, 0, 0]),
        ("zone", box(2800, 2800, 3200, 3100), 400 * 300, [0, 1]),
    ],
)
def test_a_hole_a_notch_and_a_cut_right_across(field, button, hole, change_m2, hole_counts):
    before = field.project
    choose(field, button, "hole")
    type_corners(field, *hole, hole[0])
    assert buildable(field.project.site).area == pytest.approx(4000**2 - 1000**2 + change_m2)
    assert [len(shape.holes) for layer in field.project.site.layers for shape in layer.shapes] == hole_counts
    field.key(Qt.Key.Key_Z, CONTROL)
    assert field.project == before


def test_a_hole_goes_through_boundaries_that_overlap(field):
    field.window.document.open(project(site=site(box(0, 0, 3000, 3000), box(1000, 0, 4000, 3000))), None)
    choose(field, "boundary", "hole")
    type_corners(field, *box(1500, 1000, 2500, 2000), (1500, 1000))
    assert buildable(field.project.site).area == pytest.approx(4000 * 3000 - 1000**2)


@pytest.mark.parametrize(
    ("hole", "reason"), [(box(500, 2000, 1500, 3000), "nothing to cut"), (box(2300, 2300, 3700, 3700), "at all")]
)
def test_a_hole_that_misses_or_takes_all_is_refused(field, hole, reason):
    before = field.project
    choose(field, "zone", "hole")
    field.click(*hole, hole[0])
    assert reason in field.message
    assert field.project is before


def test_a_hole_is_filled_from_the_menu_on_its_edge(field):
    whole = layer_named(field, "Boundary").shapes
    choose(field, "boundary", "hole")
    field.click(*box(500, 2000, 1500, 3000), (500, 2000))
    assert layer_named(field, "Boundary").shapes != whole
    field.click((1000, 2000), button=Qt.MouseButton.RightButton)
    menu = field.canvas.findChildren(QMenu)[-1]
    field.qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[-1]).center())
    assert layer_named(field, "Boundary").shapes == whole


def test_a_dragged_row_goes_on_from_a_turbine_at_the_typed_step(field):
    field.type_into(choose(field, "turbine", "Row").steps[0], "5")
    field.drag((1500, 1000), (2000, 1000), (2800, 1000))
    expected_m = [(1000, 1000), (1500, 1000), (1900, 1000), (2300, 1000), (2700, 1000)]
    assert positions_m(field.project.layout) == pytest.approx(np.array(expected_m), abs=NEAR_M)
    assert math.dist(*positions_m(field.project.layout)[-2:]) == pytest.approx(400, abs=0.002)


def test_a_grid_is_shown_first_leaves_out_forbidden_spots_and_is_one_step(field):
    before, tool = field.project, choose(field, "turbine", "Grid")
    for step, diameters in zip(tool.steps, ("12.5", "10"), strict=True):
        field.type_into(step, diameters)
    field.window.map.snap_action.trigger()
    field.click((200, 3800), (2000, 2000))
    field.key(Qt.Key.Key_Z, CONTROL)
    field.click((4300, 3800))
    field.qtbot.mouseMove(field.surface, field.pixel((2000, 2100)))
    assert field.colour_at((1200, 3000)).name() == palette().accent
    assert field.colour_at((3200, 3000)).name() != palette().accent
    assert field.project is before
    field.click((2000, 2100))
    spots = [[x, y] for y in (3800, 3000, 2200) for x in (200, 1200, 2200, 3200) if (x, y) != (3200, 3000)]
    assert positions_m(field.project.layout)[2:].tolist() == spots
    field.key(Qt.Key.Key_Z, CONTROL)
    assert field.project == before


def test_a_row_wholly_in_a_zone_is_refused(field):
    choose(field, "turbine", "Row")
    field.click((2600, 3000), (3400, 3000))
    assert "None of these spots is free" in field.message


@pytest.mark.parametrize("bearing_deg", range(0, 360, 37))
def test_a_grid_at_exactly_the_least_spacing_keeps_it(bearing_deg):
    end_m = 1500 * np.array([math.sin(math.radians(bearing_deg)), math.cos(math.radians(bearing_deg))])
    clicks_m = [(0.0004, 0.0006), tuple(end_m), (end_m[1], -end_m[0])]
    rows_m = row_spots_m(clicks_m, 320, 320)
    assert rows_m.shape == (5, 5, 2)
    assert not find_violations(project(rows_m.reshape(-1, 2)))
    assert not FreeGround(project()).is_crowded(rows_m)
    assert FreeGround(project()).is_crowded(row_spots_m(clicks_m, 320, 319))


def test_a_long_outline_shows_and_a_drag_changes_only_one_corner(field):
    angles_rad = np.linspace(0, 2 * np.pi, 5000, endpoint=False)
    ring = tuple((2000 * math.cos(each), 2000 * math.sin(each)) for each in angles_rad)
    field.window.document.open(project(site=site(Shape("Coast", ring))), None)
    field.click((2000, 0))
    field.drag((2000, 0), (2200, 0), (2400, 0))
    field.canvas.fit((1900, -200, 2500, 200))
    field.drag((2200, 0), (2200, 80), (2200, 150))
    corners = layer_named(field, "Boundary").shapes[0].corners
    assert (len(corners), len(set(corners) - set(ring))) == (5001, 2)
    assert field.colour_at(ring[20]).name() in (palette().accent, palette().paper)


def test_a_new_zone_has_its_rules_checked_without_the_energy_being_worked_out_again(field):
    before = field.window.figures.energy
    field.choose_tool("zone")
    field.click((800, 800), (1200, 800), (1200, 1200), (800, 1200), (800, 800))
    assert field.wait_for_figures() is before
    assert [each.rule for each in field.window.figures.violations] == ["exclusion"]
