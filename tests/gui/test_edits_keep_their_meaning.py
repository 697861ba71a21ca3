import numpy as np
import pytest

from tests.builders import NREL5, box, project, site
from tests.gui.test_dwellings import choose_layer
from tests.gui.test_study import open_study
from windplanner.gui.details.scenario_actions import switch_scenario
from windplanner.gui.layers.depth import FoundationTable
from windplanner.gui.layers.kind import Ways
from windplanner.gui.panels.turbine_panel import _with_scenario_of
from windplanner.jobs.importing.sound import with_sound_power
from windplanner.jobs.study.plan import plan_study
from windplanner.model.edits import with_copied_scenario
from windplanner.model.networks import Cables, CableType, Substation
from windplanner.model.resource import Resource


def pick(choice, key):
    choice.setCurrentIndex(choice.findData(key))
    choice.activated.emit(choice.currentIndex())


def with_cables(user, *types):
    cables = Cables((Substation("S", 2500, 1000),), types)
    assert user.window.document.edit("cables", lambda each: each.replace(cables=cables))
    user.wait_for_rest()


def on_a_small_grid(points_m):
    nodes_m = np.array([(x, y) for x in range(0, 1201, 200) for y in range(0, 1201, 200)], float)
    grid = Resource.of(nodes_m, np.tile([0.25, 8.0, 2.0], (len(nodes_m), 4, 1)))
    return project(points_m, site=site(box(0, 0, 4000, 4000)), wind=grid.mean_rose(), resource=grid)


def test_a_new_count_never_lands_on_a_scenario_that_was_opened_meanwhile(field):
    document = field.window.document
    document.edit("the copy", with_copied_scenario)
    switch_scenario(document, 0)
    field.wait_for_figures()
    other = field.project.scenarios[1].layout
    field.window.placer.set_count(1)
    switch_scenario(document, 1)
    field.wait_for_figures()
    assert field.project.scenarios[1].layout == other


def test_the_spacing_keeps_its_distance_in_metres_in_a_scenario_of_another_type(field):
    field.window.document.edit("the comparison", lambda each: _with_scenario_of(NREL5, each))
    before_m = field.project.spacing.short_axis_m(NREL5.diameter_m)
    field.open_tab("Layout")
    pick(field.window.layout_panel.spacing_unit, "m")
    assert (field.project.spacing.unit, field.project.spacing.short) == ("m", pytest.approx(before_m))


def test_a_turbine_off_the_resource_grid_is_not_said_to_break_no_rule(field):
    field.window.document.open(on_a_small_grid([(500, 500), (2500, 500)]), None)
    field.wait_for_figures()
    details = field.window.docks.details
    details.open_page("Broken rules")
    field.wait_for_rest()
    page = details.page("Broken rules")
    assert "breaks no rule" not in page.hint.text() and page.repair_button.isEnabled()
    basis = field.window.results.basis
    assert "could not be worked out" in basis.text() and "outside the resource grid" in basis.toolTip()


def test_a_typed_coordinate_off_the_resource_grid_is_refused_as_a_drop_is(field):
    field.window.document.open(on_a_small_grid([(500, 500), (1000, 500)]), None)
    field.wait_for_figures()
    field.window.document.select(frozenset(["T2"]))
    field.type_into(field.window.map.selection_bar.east, "2500")
    assert field.project.layout[1].x_m == 1000


def test_a_price_typed_in_the_studys_dialog_outdates_a_study_for_cost_there_too(field):
    with_cables(field, CableType("thin", 100_000, 5))
    document = field.window.document
    document.edit("the aim", lambda each: each.replace(search=each.search.replace(aim="cost")))
    document.edit("the study", lambda each: each.replace(study=plan_study(each, (2,), (each.turbine_type,), 1)))
    dialog = open_study(field)
    assert dialog.warning.isHidden()
    dialog.form.prices.fields["per_mw"].setValue(field.project.costs.per_mw + 500_000)
    is_outdated, is_told = field.project.study.is_outdated, not dialog.warning.isHidden()
    dialog.reject()
    assert is_outdated and is_told


def test_an_empty_cell_in_a_pasted_column_keeps_its_row(field):
    with_cables(field, *(CableType(name, 100_000 * size, 3 * size) for size, name in enumerate("abc", 1)))
    choose_layer(field, "Cables").types.table.pasted.emit(0, 3, "10\r\n\r\n30\r\n")
    assert [each.capacity_mw for each in field.project.cables.types] == [10, None, 30]


def test_a_paste_of_foundations_with_a_gap_is_refused_without_a_traceback(field):
    prices = FoundationTable(field.window.document, Ways(print, print))
    field.qtbot.addWidget(prices)
    prices._paste(len(prices.rows_of(field.project)) - 1, 0, "200\t\n300\t900000\n")
    assert "needs a depth and a cost" in prices.problem.text()


def test_choosing_the_type_that_is_already_chosen_keeps_its_sound(field):
    field.window.document.edit("sound", lambda each: with_sound_power(each, 101))
    before = field.project.turbine_type
    field.open_tab("Turbine")
    pick(field.window.turbine_panel.library, before.name)
    assert field.project.turbine_type == before


def test_a_setback_keeps_its_distance_in_another_unit(field):
    settings = choose_layer(field, field.project.site.layers[1].name)
    settings.setback.setValue(800)
    pick(settings.setback_unit, "setback_tip_heights")
    whole_m = field.project.site.layers[1].whole_setback_m(*field.project.largest_rotor_m())
    assert whole_m == pytest.approx(800, abs=0.001)
