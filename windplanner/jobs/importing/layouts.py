"""Imports a layout, or a neighbouring farm."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from windplanner.formats.disk import blaming
from windplanner.formats.maps.layouts import StatedLayout, check_spread, read_layout
from windplanner.formats.maps.makes import Make
from windplanner.formats.maps.slips import listed
from windplanner.formats.reading import Reading
from windplanner.formats.windio.plant import Plant
from windplanner.jobs.importing.layout_modes import with_stated_modes
from windplanner.jobs.importing.step import Content, is_windio, source_of
from windplanner.jobs.importing.type_choice import chosen_types
from windplanner.model.errors import InputError, require
from windplanner.model.layout import Layout, neighbours_of, own_turbines, with_neighbours_apart
from windplanner.model.plausible import checked, hub_doubts
from windplanner.model.project import Project


def layout_in(
    path: Path, reading: Reading, are_neighbours: bool = False, type_names: Collection[str] = ()
) -> StatedLayout:
    id_prefix = "N" if are_neighbours else "T"
    stated = _windio_layout(path, reading) if is_windio(path) else read_layout(path, reading, type_names, id_prefix)
    check_spread(stated.turbines, are_neighbours, reading)
    return stated


def with_turbines(are_neighbours: bool, project: Project, path: Path, reading: Reading) -> tuple[Project, Content, str]:
    """Replaces either the farm's own turbines or its neighbours."""
    require(project.turbine_types, "there is no turbine type; give its curves with --turbine")
    stated = layout_in(path, reading, are_neighbours, [each.name for each in project.turbine_types])
    project, read = _typed(stated, project, are_neighbours, reading)
    own = own_turbines(project.layout) if are_neighbours else read
    others = read if are_neighbours else neighbours_of(project.layout)
    layout = with_neighbours_apart((*own, *(each.replace(role="neighbour") for each in others)))
    project = project.with_layout(layout).with_notes("modes", [])
    source = {"neighbour_source" if are_neighbours else "layout_source": source_of(path, reading)}
    return project.with_scenario(project.scenario.replace(**source)), read, "neighbours" if are_neighbours else "layout"


def _windio_layout(path: Path, reading: Reading) -> StatedLayout:
    plant = Plant(path, reading)
    sheets = plant.sheets()
    labels = {key: sheet.name or key for key, sheet in sheets.items()}
    turbines = plant.layout(labels)
    makes = {
        labels[key]: Make(labels[key], round(max(point.power_kw for point in sheet.curve)), sheet.diameter_m or 0)
        for key, sheet in sheets.items()
    }
    types = []
    for key, sheet in sheets.items():
        with suppress(InputError):  # One that lacks a size is not offered.
            types.append(sheet.turbine_type(path.name, Reading()).replace(name=labels[key]))
    return StatedLayout(turbines, {turbine.type: makes[turbine.type] for turbine in turbines}, types=tuple(types))


def _typed(stated: StatedLayout, project: Project, are_neighbours: bool, reading: Reading) -> tuple[Project, Layout]:
    """The project with the types that the turbines need, and the turbines."""
    types, names = chosen_types(stated, project, are_neighbours, reading), {}
    for label, chosen in types.items():
        if chosen in project.turbine_types:
            names[label] = chosen.name
        elif chosen is not None:
            project, names[label] = project.knowing_type(chosen)
    layout = []
    for turbine in (each for each in stated.turbines if each.type in names):
        ours = project.type_named(names[turbine.type])
        height_m = None if turbine.hub_height_m == ours.hub_height_m else turbine.hub_height_m
        if height_m is not None:
            with blaming(f"turbine {turbine.id}, as a '{ours.name}'"):
                reading.notes += checked(hub_doubts(height_m, ours.diameter_m))
        with blaming(f"turbine {turbine.id}"):
            layout.append(with_stated_modes(turbine.replace(type=ours.name, hub_height_m=height_m), ours, reading))
    require(layout, "all its turbines were left out; choose a type for some")
    if heights_m := [turbine.hub_height_m for turbine in layout if turbine.hub_height_m]:
        told = listed([f"{each:g} m" for each in sorted(set(heights_m))])
        reading.note(f"{len(heights_m)} turbines keep the hub height in their rows ({told}), and not their type's")
    return project, tuple(layout)
