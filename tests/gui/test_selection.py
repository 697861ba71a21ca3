import pytest
from PySide6.QtCore import Qt

from tests.builders import NREL5, V80
from tests.gui.user import CONTROL, LEFT, NEAR_M, SHIFT
from windplanner.drawing.colours import LIGHT
from windplanner.energy.assessment import assess
from windplanner.model.layout import positions_m


def test_several_turbines_are_selected_moved_locked_retyped_and_deleted(field):
    document, bar = field.window.document, field.window.map.selection_bar
    field.drag((700, 700), (1200, 1200), (1800, 1300), modifier=SHIFT)
    assert document.selection == {"T1", "T2"}
    field.drag((1000, 1000), (1000, 1500), (1000, 2000))
    assert positions_m(field.project.layout).ravel() == pytest.approx([1000, 2000, 1500, 2000], abs=NEAR_M)
    field.key(Qt.Key.Key_L)
    field.click((1000, 2000), modifier=CONTROL)
    field.choose(bar.type, NREL5.name)
    assert [(each.role, each.type) for each in field.project.layout] == [("locked", V80.name), ("locked", NREL5.name)]
    field.canvas.setFocus()
    field.key(Qt.Key.Key_A, CONTROL)
    field.qtbot.mouseClick(bar.delete_button, LEFT)
    assert (field.project.layout, document.selection) == ((), frozenset())


def test_a_turbine_and_a_corner_take_a_name_and_exact_coordinates(field):
    bar = field.window.map.selection_bar
    field.click((1500, 1000))
    field.type_into(bar.name, "T1")
    assert "two turbines have the id" in field.message.lower()
    field.type_into(bar.name, "WTG 7")
    field.type_into(bar.east, "1600.125")
    field.type_into(bar.north, "2,000.5")
    assert (field.project.layout[1].id, *positions_m(field.project.layout)[1]) == ("WTG 7", 1600.125, 2000.5)
    field.click((3000, 3000), (2500, 2500))
    field.type_into(bar.east, "2222")
    assert field.project.site.layers[1].shapes[0].corners[0] == (2222, 2500)


def test_a_drag_shows_its_worth_and_turns_red_where_it_breaks_a_rule(field):
    before_gwh = field.wait_for_figures().net_gwh
    field.qtbot.mousePress(field.surface, LEFT, pos=field.pixel((1500, 1000)))
    field.qtbot.mouseMove(field.surface, field.pixel((1200, 1100)))
    assert field.colour_at((1200, 1100)).name() == LIGHT.danger
    field.qtbot.mouseMove(field.surface, field.pixel((1000, 3000)))
    assert field.colour_at((1000, 3000)).name() == LIGHT.accent
    drag = field.canvas.tool.held
    field.wait_until(lambda: drag.change_gwh() is not None)
    change_gwh = drag.change_gwh()
    field.qtbot.mouseRelease(field.surface, LEFT, pos=field.pixel((1000, 3000)))
    assert change_gwh == pytest.approx(assess(field.project).net_gwh - before_gwh, rel=0.05)


def test_snapping_finds_edges_round_numbers_and_corners(field):
    field.press_button(field.window.map.snap_action)
    field.drag((1500, 1000), (3000, 1000), (4040, 1500))
    field.drag((1000, 1000), (900, 1500), (1210, 1790))
    assert positions_m(field.project.layout).ravel() == pytest.approx([1200, 1800, 4000, 1500], abs=NEAR_M)
    assert (positions_m(field.project.layout)[0].tolist(), field.project.layout[1].x_m) == ([1200, 1800], 4000)
    field.choose_tool("zone")
    field.click((2470, 2530), (2470, 3470), (2000, 3000), (2470, 2530))
    assert field.project.site.layers[1].shapes[1].corners == ((2500, 2500), (2500, 3500), (2000, 3000))


def test_a_measure_between_turbines(field):
    field.choose_tool("measure")
    field.click((1020, 1020), (1480, 1000))
    assert field.canvas.tool.reading() == "500.0 m\n6.25 rotor diameters, bearing 90°"


def test_a_typed_value_shows_as_typed_and_is_undone_by_the_keyboard(field):
    before, north = field.project, field.window.map.selection_bar.north
    field.click((1500, 1000))
    field.type_into(north, "550100.56")
    assert north.text() == "N 550100.56"
    field.key(Qt.Key.Key_Z, CONTROL)
    assert field.project == before
