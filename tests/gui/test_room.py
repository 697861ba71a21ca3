"""Nothing that the user needs is covered or squeezed out."""

import numpy as np
import pytest
from PySide6.QtCore import QRectF, QSizeF

from windplanner.drawing.furniture import places_for_legends
from windplanner.drawing.turbine_names import place_names
from windplanner.gui.map import scene
from windplanner.gui.map.legend_room import freest_corner
from windplanner.gui.widgets.fields import NumberField
from windplanner.model.dwellings import Dwelling, Dwellings
from windplanner.model.layout import Turbine, positions_m


def test_legends_go_to_a_free_corner():
    frame, size = QRectF(0, 0, 600, 500), QSizeF(150, 100)
    for marks_px, corner_px in (([[300, 250]], (440, 390)), ([[500, 450], [50, 400]], (10, 60))):
        hidden_count, at = freest_corner(frame, size, np.array(marks_px))
        assert (hidden_count, places_for_legends(frame, size)[at].topLeft().toTuple()) == (0, corner_px)


def test_a_name_keeps_out_from_under_the_legends():
    legends = QRectF(120, 0, 150, 200)
    (place,) = place_names(QRectF(0, 0, 300, 200), np.array([[100, 100]]), 5, np.array([50]), 10, [legends]).values()
    assert place.right() < 100


@pytest.mark.parametrize("size", [(1366, 700), (1200, 900)])
def test_a_fitted_view_makes_room_when_a_key_appears(field, monkeypatch, size):
    places = []
    monkeypatch.setattr(scene, "paint_furniture", lambda *arguments: places.append(arguments[-1]))
    field.window.resize(*size)
    spots_m = 800.0 * np.indices((6, 6)).reshape(2, -1).T
    layout = tuple(
        Turbine(f"T{at}", *spot_m, field.project.turbine_type.name) for at, spot_m in enumerate(spots_m.tolist())
    )
    homes = Dwellings((Dwelling("D", 400, 400),))
    field.window.document.edit("filling", lambda each: each.with_layout(layout).replace(dwellings=homes))
    field.wait_for_figures()
    field.wait_for_rest()
    points_px = field.canvas.projection.to_px(positions_m(layout)).tolist()
    assert places[-1].height() > 60
    assert all(field.canvas.frame.contains(*each) and not places[-1].contains(*each) for each in points_px)


def test_all_layers_stay_in_view_with_the_details_open(user):
    user.window.files.open("example:village")
    user.open_details("Distances")
    tree = user.window.site_panel.layers.tree
    last = tree.visualItemRect(tree.topLevelItem(tree.topLevelItemCount() - 1))
    assert tree.topLevelItemCount() > 3
    assert tree.viewport().visibleRegion().boundingRect().bottom() >= last.bottom()


@pytest.mark.parametrize("tool", ["boundary", "line", "point"])
def test_a_corners_coordinates_show_whole_on_a_small_screen(qtbot, window, tool):
    window.resize(910, 445)
    window.map.tool_actions[tool].trigger()
    fields = window.map.canvas.tool.fields()
    fields.show_corner((305_555.55, 5_495_555.55))
    qtbot.wait(20)
    for each in (*fields.findChildren(NumberField), window.results.notes_button):
        assert each.visibleRegion().boundingRect().width() == each.width() or not each.isVisible()
    for each in fields.findChildren(NumberField):
        assert each.lineEdit().width() >= each.fontMetrics().horizontalAdvance(each.text()) + 4, each.text()
