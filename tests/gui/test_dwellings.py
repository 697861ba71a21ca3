"""Dwellings on the map, and the layers that come with them."""

import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from tests.builders import project
from tests.gui.user import CONTROL, LEFT, NEAR_M
from windplanner.drawing.colours import SERIES
from windplanner.drawing.layers.dwellings import OVER, DwellingPainter
from windplanner.gui.map.readings import hover_label
from windplanner.gui.state.workable import workable
from windplanner.gui.widgets import dialogs
from windplanner.jobs.importing.sound import with_sound_power
from windplanner.model.dwellings import Dwelling, Dwellings
from windplanner.model.flicker import FlickerSettings

Key = Qt.Key
BLUE, ORANGE = SERIES[5], SERIES[1]


def with_homes(user, *dwellings):
    user.window.document.edit("homes", lambda project: project.replace(dwellings=Dwellings(dwellings)))
    user.wait_for_figures()


def choose_layer(user, name):
    user.open_tab("Site")
    layers = user.window.site_panel.layers
    [item] = layers.tree.findItems(name, Qt.MatchFlag.MatchExactly)
    layers.tree.scrollToItem(item)
    user.qtbot.mouseClick(layers.tree.viewport(), LEFT, pos=layers.tree.visualItemRect(item).center())
    return layers.settings


def sign_at(user, point_m):
    pixel = user.pixel(point_m)
    return user.surface.grab().toImage().pixelColor(pixel.x() + 3, pixel.y() + 1).name()


def hovering(user, point_m):
    user.qtbot.mouseMove(user.surface, user.pixel((0, 0)))
    user.qtbot.mouseMove(user.surface, user.pixel(point_m))
    user.wait_until(lambda: hover_label(user.project, user.window.figures, user.canvas.tool))
    return "\n".join(hover_label(user.project, user.window.figures, user.canvas.tool).lines)


def test_dwellings_are_placed_moved_renamed_and_deleted_and_all_is_undone(field):
    user, layers, bar = field, field.window.site_panel.layers, field.window.map.selection_bar
    before = user.project
    assert not {"Dwellings", "Noise", "Flicker"} & {row.name for row in layers.tree.rows.values()}
    user.choose_from_menu(layers.add_button, layers.add_button.menu(), "Place dwellings")
    user.come_back()
    user.click((500, 3000), (2000, 2000))
    user.key_on_map(Key.Key_Escape)
    assert [each.id for each in user.project.dwellings.each] == ["D01", "D02"]
    assert {"Dwellings", "Noise", "Flicker"} <= {row.name for row in layers.tree.rows.values()}
    user.drag((500, 3000), (700, 2800), (900, 2600))
    assert math.dist(user.project.dwellings.points_m[0], (900, 2600)) < NEAR_M
    user.type_into(bar.name, "D02")
    assert "Two dwellings have the id 'D02'" in user.message
    user.type_into(bar.name, "Mill")
    user.type_into(bar.east, "950")
    assert (user.project.dwellings.each[0].id, user.project.dwellings.each[0].x_m) == ("Mill", 950)
    user.qtbot.mouseClick(bar.delete_button, LEFT)
    assert [each.id for each in user.project.dwellings.each] == ["D02"] and not user.window.document.selection
    for _ in range(6):
        user.canvas.setFocus()
        user.key(Key.Key_Z, CONTROL)
    assert user.project == before


def test_the_guide_tells_of_dwellings_that_no_limit_protects(field):
    for limit_hours, is_told in ((None, True), (0, False)):
        with_homes(field, Dwelling("A", 500, 3000, flicker_limit_hours=limit_hours))
        assert ("no limit yet" in field.window.map.guide.label.text()) == is_told


def test_a_dwelling_has_limits_of_its_own_and_its_outline_moves_with_it(field):
    with_homes(field, Dwelling("A", 500, 3000, ((400, 2900), (600, 2900), (500, 3200))), Dwelling("B", 2000, 2000))
    field.open_tab("Wind")
    field.drag((500, 3000), (600, 3000), (900, 3000))
    moved = field.project.dwellings.each[0]
    assert moved.outline[2] == pytest.approx((moved.x_m, moved.y_m + 200)) and moved.x_m > 850
    field.qtbot.mouseClick(field.window.map.selection_bar.settings_button, LEFT)
    fields = field.window.site_panel.layers.settings.fields
    for name, text in (("noise_limit_dba", "45"), ("flicker_limit_hours", "0"), ("height_m", "7")):
        field.type_into(fields[name], text)
    one, other = field.project.dwellings.each
    assert (one.noise_limit_dba, one.flicker_limit_hours, one.height_m, other.height_m) == (45, 0, 7, None)
    field.type_into(fields["flicker_limit_hours"], " ")
    assert field.project.dwellings.each[0].flicker_limit_hours is None


def test_limits_that_cannot_work_say_why_and_leave_the_figures_and_drags(field):
    user, results, net_gwh = field, field.window.results, field.window.figures.energy.net_gwh
    with_homes(user, Dwelling("A", 1000, 1600))
    noise = choose_layer(user, "Noise")
    user.type_into(noise.fields["limit_dba"], "40")
    assert "has no sound data" in noise.lacking.text()
    flicker = choose_layer(user, "Flicker")
    user.type_into(flicker.fields["limit_hours"], "30")
    assert "place on the globe" in flicker.lacking.text()
    assert user.wait_for_figures().net_gwh == net_gwh
    assert "no sound data" in results.broken_rules.text() and "on the globe" in results.broken_rules.text()
    user.drag((1500, 1000), (1800, 1000), (2000, 1000))
    assert user.project.layout[1].x_m > 1950
    user.type_into(flicker.place, "52.5, 13.25")
    assert (user.project.flicker.latitude_deg, user.project.flicker.longitude_deg) == (52.5, 13.25)
    user.open_tab("Turbine")
    user.type_into(user.window.turbine_panel.sound.total, "100")
    user.wait_for_figures()
    assert not user.window.figures.obstacles
    assert "under its limit of 40" in hovering(user, (1000, 1600))


def test_a_site_outside_its_coordinate_system_keeps_its_figures(field):
    far = field.project.replace(
        crs="EPSG:25832", dwellings=Dwellings((Dwelling("A", 9e7, 0),)), site=type(field.project.site)()
    )
    far = far.with_layout(tuple(each.replace(x_m=each.x_m + 9e7) for each in far.layout))
    field.window.document.open(far, None)
    assert field.wait_for_figures().net_gwh > 0 and "lies outside" in field.window.results.broken_rules.text()
    field.wait_for_rest()


def test_colours_and_contours_follow_a_drag_and_a_loud_spot_is_named(field):
    user, home_m = field, (3000, 1000)
    with_homes(user, Dwelling("Mill", *home_m, noise_limit_dba=40))
    user.open_tab("Turbine")
    user.type_into(user.window.turbine_panel.sound.total, "106")
    user.wait_for_figures()
    before = user.picture()
    assert sign_at(user, home_m) == BLUE
    user.qtbot.mousePress(user.surface, LEFT, pos=user.pixel((1500, 1000)))
    user.qtbot.mouseMove(user.surface, user.pixel((3000, 1250)))
    user.wait_until(lambda: abs(QColor(sign_at(user, home_m)).hue() - QColor(ORANGE).hue()) < 5)  # Under a red circle.
    # The 35 dB line of one such turbine lies some 700 m out, where there was bare ground.
    during, pixels = user.surface.grab().toImage(), [user.pixel((3000 + east_m, 1250)) for east_m in range(450, 980, 4)]
    tinted = [
        [picture.pixelColor(at).red() > picture.pixelColor(at).green() + 20 for at in pixels]
        for picture in (before, during)
    ]
    assert not any(tinted[0]) and any(tinted[1])
    user.qtbot.mouseRelease(user.surface, LEFT, pos=user.pixel((3000, 1250)))
    assert "Mill would get" in user.message and "dB over its limit of 40" in user.message
    user.key(Key.Key_Z, CONTROL)
    assert user.project.layout[1].x_m == 1500 and sign_at(user, home_m) == BLUE


def test_flicker_settings_are_typed_and_its_map_shades_the_ground(field):
    with_homes(field, Dwelling("A", 600, 1100))
    bare = field.colour_at((780, 1080))
    flicker = choose_layer(field, "Flicker")
    field.type_into(flicker.place, "52 13")
    assert field.colour_at((780, 1080)) != bare
    assert not flicker.sunshine.isVisible()
    field.qtbot.mouseClick(flicker.more.button, LEFT)
    field.type_into(flicker.sunshine, "40")
    field.type_into(flicker.time_zone, "Europe/Nowhere")
    assert "is no time zone" in field.message and flicker.time_zone.text() == "UTC"
    field.choose(flicker.reach_unit, "m")
    settings = field.project.flicker
    assert settings.sunshine_percent == (40,) * 12 and settings.reach == 10 * field.project.turbine_type.diameter_m
    field.type_into(flicker.fields["limit_hours"], "1")
    field.wait_for_figures()
    assert sign_at(field, (600, 1100)) == ORANGE and "over its limit of 1" in hovering(field, (600, 1100))
    field.choose(flicker.met_by, "stops")
    energy, results = field.wait_for_figures(), field.window.results
    [stops] = field.window.figures.derived_losses
    assert stops.percent > 0.05 and "Flicker stops take" in results.costs.text() and not results.rules_box.isVisible()
    p50_gwh = energy.net_gwh * field.project.losses.share_left * (1 - stops.percent / 100)
    assert results.p50.text == f"{p50_gwh:.2f}"


def test_a_dwelling_in_flicker_clears_while_the_turbine_is_still_held(field):
    with_homes(field, Dwelling("A", 600, 1100, flicker_limit_hours=1))
    place = FlickerSettings(reach=600, reach_unit="m", latitude_deg=52, longitude_deg=13)
    field.window.document.edit("place", lambda project: project.replace(flicker=place))
    field.wait_for_figures()
    field.wait_for_rest()
    assert sign_at(field, (600, 1100)) == ORANGE
    field.qtbot.mousePress(field.surface, LEFT, pos=field.pixel((1000, 1000)))
    field.qtbot.mouseMove(field.surface, field.pixel((2000, 3000)))
    field.wait_until(lambda: sign_at(field, (600, 1100)) == BLUE)
    field.key_on_map(Key.Key_Escape)
    field.qtbot.mouseRelease(field.surface, LEFT, pos=field.pixel((2000, 3000)))
    assert sign_at(field, (600, 1100)) == ORANGE


def test_where_next_keeps_to_the_noise_limit_and_says_when_that_leaves_no_spot(field):
    with_homes(field, Dwelling("Mill", 3000, 1000, noise_limit_dba=40))
    field.window.document.edit("sound", lambda project: with_sound_power(project, 106))
    field.key_on_map(Key.Key_N)
    where_next = field.window.map.overlays.where_next
    field.wait_until(lambda: where_next.current)
    # By spreading alone, 106 dB is 47 dB at 250 m.
    assert [where_next.current.shading.value_at(at) is None for at in ((3000, 1250), (500, 3500))] == [True, False]
    with_homes(field, Dwelling("Mill", 3000, 1000, noise_limit_dba=10))
    field.wait_until(lambda: "would pass a limit on noise" in field.message)


def test_dwellings_sound_and_turbulence_are_imported(field, drop):
    for name, role, text in (
        ("homes.csv", "dwellings", "name,x,y,noise_limit_dba\nMill,3000,1000,40\nInn,200,3000,\n"),
        (
            "sound.csv",
            "sound",
            ",".join(f"lwa_{hz}" for hz in (63, 125, 250, 500, 1000, 2000, 4000, 8000)) + "\n" + "95," * 7 + "95\n",
        ),
        ("ambient.csv", "turbulence", "speed,ti\n4,0.12\n25,0.08\n"),
    ):
        dialog = drop(name, text)
        field.choose(dialog.role, role)
        field.wait_for_preview()
        assert dialog.preview.imported, dialog.problem.text()
        field.accept_import(dialog)
    project, settings = field.project, field.window.wake_panel.turbulence
    assert [each.id for each in project.dwellings.each] == [
        "Mill",
        "Inn",
    ] and project.turbine_type.sound.total_dba == pytest.approx(95 + 10 * math.log10(8), abs=0.01)
    assert "ambient.csv" in settings.source.text()
    field.choose(settings.turbine_class, "IIA")
    field.wait_for_figures()
    assert "Turbulence:" in hovering(field, (1000, 1000)) and "ambient.csv" in field.notes
    field.qtbot.mouseClick(settings.remove_button, LEFT)
    assert field.project.turbulence.table is None and settings.fields["turbulence"].isVisible()


def test_an_exported_map_marks_a_dwelling_that_is_over_its_flicker_limit(field, tmp_path, monkeypatch):
    with_homes(field, Dwelling("A", 600, 1100, noise_limit_dba=80, flicker_limit_hours=1))
    place = FlickerSettings(reach=600, reach_unit="m", latitude_deg=52, longitude_deg=13)
    field.window.document.edit("place", lambda each: with_sound_power(each, 106).replace(flicker=place))
    field.wait_for_figures()
    field.wait_for_rest()
    assert field.window.figures.violations
    printed, paint = [], DwellingPainter.paint

    def watched(self, painter, stand):
        paint(self, painter, stand)
        if not stand.is_on_screen:
            printed.append(self.grades.tolist())

    monkeypatch.setattr(DwellingPainter, "paint", watched)
    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda *_: tmp_path / "map.png")
    field.window.exports.export(".png")
    assert printed == [[OVER]]


def test_a_noise_limit_is_not_dropped_in_silence_where_flicker_has_no_place():
    homes = Dwellings((Dwelling("A", 9e7 + 200, 0, noise_limit_dba=35),))
    checkable, obstacles = workable(with_sound_power(project([(9e7, 0)], crs="EPSG:25832", dwellings=homes), 106))
    assert checkable.dwellings.each or any("noise" in each for each in obstacles)
