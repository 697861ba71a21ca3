import math

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from tests.builders import box
from tests.gui.user import CONTROL, LEFT, NEAR_M
from windplanner.drawing.colours import palette
from windplanner.drawing.turbine_painting import LOSS_RAMP
from windplanner.gui.widgets import dialogs
from windplanner.model.layout import positions_m


def shapes(user, kind):
    return [shape for layer in user.project.site.layers if layer.kind == kind for shape in layer.shapes]


@pytest.mark.parametrize("ending", ["double click", "first corner", "enter", "right click"])
def test_a_boundary_by_its_corners(user, ending):
    user.press_button(user.window.commands.new)
    user.choose_tool("boundary")
    user.click((1000, 1000), (5000, 1000), (3000, 300))
    user.key(Qt.Key.Key_Backspace)
    user.click((5000, 4000))
    if ending == "double click":
        user.qtbot.mouseDClick(user.surface, LEFT, pos=user.pixel((5000, 4000)))
    elif ending == "enter":
        user.key(Qt.Key.Key_Return)
    else:
        user.click((1000, 1000), button=LEFT if ending == "first corner" else Qt.MouseButton.RightButton)
    (shape,) = shapes(user, "boundary")
    assert sum(shape.corners, ()) == pytest.approx((1000, 1000, 5000, 1000, 5000, 4000), abs=NEAR_M)
    assert user.window.map.tool_actions["select"].isChecked()


def test_a_zone_freehand(field):
    field.choose_tool("zone")
    field.drag(*((1200 + 700 * math.cos(step / 10), 2800 + 700 * math.sin(step / 10)) for step in range(61)))
    assert shapes(field, "exclusion")[1].geometry().area == pytest.approx(math.pi * 700**2, rel=0.03)


def test_escape_drops_a_drawing_and_two_corners_are_too_few(field):
    before = field.project
    field.choose_tool("zone")
    field.click((500, 2000), (1500, 2000))
    field.key(Qt.Key.Key_Return)
    assert "three corners" in field.message
    field.key(Qt.Key.Key_Escape)
    assert field.project is before


def test_corners_are_moved_added_and_deleted_and_undo_takes_it_all_back(field):
    before = field.project
    field.click((3000, 3000))
    field.drag((2500, 2500), (2300, 2300), (2000, 2000))
    field.drag((3000, 3500), (3000, 3700), (3000, 3800))
    field.click((3500, 2500))
    field.key(Qt.Key.Key_Delete)
    expected = (2000, 2000, 3500, 3500, 3000, 3800, 2500, 3500)
    assert sum(shapes(field, "exclusion")[0].corners, ()) == pytest.approx(expected, abs=NEAR_M)
    after = field.project
    for _ in range(3):
        field.key(Qt.Key.Key_Z, CONTROL)
    assert field.project == before
    for _ in range(3):
        field.press_button(field.window.commands.redo)
    assert field.project == after


def test_a_zone_is_moved_and_deleted_whole(field):
    field.click((3000, 3000))
    field.drag((3000, 3000), (2000, 3000), (1000, 3000))
    assert shapes(field, "exclusion")[0].corners[0] == pytest.approx((500, 2500), abs=NEAR_M)
    field.qtbot.mouseClick(field.window.map.selection_bar.delete_button, LEFT)
    assert not shapes(field, "exclusion")


def test_turbines_are_added_dragged_and_deleted(field):
    loss_percent = field.wait_for_figures().wake_loss_percent
    field.drag((1500, 1000), (2500, 900), (3500, 500))
    assert field.wait_for_figures().wake_loss_percent < loss_percent / 2
    field.choose_tool("turbine")
    field.click((500, 3000))
    field.click((1000, 1000))
    field.key(Qt.Key.Key_Delete)
    assert positions_m(field.project.layout).ravel() == pytest.approx([3500, 500, 500, 3000], abs=NEAR_M)


@pytest.mark.parametrize(
    ("spot", "reason"),
    [
        ((3000, 3000), "inside a no-build zone"),
        ((-200, 500), "outside the boundary"),
        ((1200, 1100), "from T1, needs 320"),
    ],
)
def test_a_turbine_may_be_tried_on_a_forbidden_spot_and_shows_in_red(field, spot, reason):
    field.drag((1500, 1000), (1800, 1500), spot)
    assert reason in field.message
    field.wait_for_figures()
    assert ["T2" in each.ids for each in field.window.figures.violations] == [True]
    assert field.colour_at(positions_m(field.project.layout)[1]).name() == palette().danger


def test_a_zone_over_a_turbine_is_flagged_exported_and_repaired(field, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda *_: tmp_path / "out.csv")
    results = field.window.results
    field.choose_tool("zone")
    field.click(*box(850, 800, 1200, 1200), (850, 800))
    field.wait_for_figures()
    field.export(".csv")
    assert "it breaks a rule: T1 stands" in field.message
    assert (tmp_path / "out.csv").read_text().count("\nT") == 2
    assert "T1" in results.broken_rules.text()
    field.qtbot.mouseClick(results.repair_button, LEFT)
    field.wait_for_figures()
    assert not results.rules_box.isVisible()
    assert "1 turbine moved" in field.message


def test_pan_zoom_and_fit_keep_the_axes_equal(field):
    field.window.map.fit()  # Now that the legend is there.
    fitted, spot = field.canvas.projection, field.pixel((3000, 1000))
    field.drag((2000, 2000), (2200, 2000), (2500, 2000))
    assert field.canvas.projection.west_m == pytest.approx(fitted.west_m - 500, abs=NEAR_M)
    under_mouse_m = field.canvas.projection.to_m(QPointF(spot))
    wheel = QWheelEvent(
        spot,
        spot,
        QPoint(),
        QPoint(0, 480),
        Qt.MouseButton.NoButton,
        Qt.KeyboardModifier.NoModifier,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(field.surface, wheel)
    assert field.canvas.projection.metres_per_px < fitted.metres_per_px / 1.5
    assert field.canvas.projection.to_m(QPointF(spot)) == pytest.approx(under_mouse_m, abs=1)
    east_m_per_px, north_m_per_px = field.canvas.getViewBox().viewPixelSize()
    assert east_m_per_px == pytest.approx(north_m_per_px, rel=0.01)
    field.press_button(field.window.map.fit_action)
    assert field.canvas.projection == pytest.approx(fitted)


def test_a_turbines_colour_shows_its_wake_loss(field):
    def colour_at(spot_m):
        return field.surface.grab().toImage().pixelColor(field.pixel(spot_m))

    assert colour_at((1500, 1000)).lightness() < colour_at((1000, 1000)).lightness()
    field.click((1500, 1000))
    field.key(Qt.Key.Key_Delete)
    field.wait_for_figures()
    assert colour_at((1000, 1000)).name() == LOSS_RAMP[0]


def test_a_turbine_locked_from_its_menu_sits_out_the_search(field):
    field.click((1000, 1000), button=Qt.MouseButton.RightButton)
    menu = QApplication.activePopupWidget()
    field.qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[0]).center())
    field.start_search(evaluations=500)
    field.wait_for_result()
    locked, free = positions_m(field.project.layout).tolist()
    assert locked == [1000, 1000]
    assert free != [1500, 1000]
