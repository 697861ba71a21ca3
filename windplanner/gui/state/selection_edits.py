"""Edits of what is selected, which the map, its menu and the bar above it share."""

from collections.abc import Callable
from typing import Any

from windplanner.energy.farm import outside_resource
from windplanner.gui.state.document import ACCESS_LAYER, Document, SelectedShape
from windplanner.gui.state.points import SelectedPoint
from windplanner.gui.state.workable import workable
from windplanner.limits.register import SpotCheck
from windplanner.model.edits import with_turbines_changed
from windplanner.model.errors import InputError, require
from windplanner.model.layout import Layout, Turbine, own_turbines, positions_m, unused_ids, with_neighbours_apart
from windplanner.model.networks import Access
from windplanner.model.project import Project
from windplanner.model.record import Point, replaced_at
from windplanner.model.site import FEWEST_CORNERS, Shape
from windplanner.model.source import edited


def place_turbines(document: Document, turbines: Layout) -> bool:
    """Moves those whose ids the layout has, and adds the others. They may break rules, if their wind is known."""
    placed = {turbine.id: turbine for turbine in turbines}
    standing = {turbine.id for turbine in document.project.layout}
    new = tuple(turbine for turbine in turbines if turbine.id not in standing)

    def change(project: Project) -> Project:
        if new:
            return with_turbines_added(project, new)
        _require_known_wind(project, turbines)
        return with_turbines_changed(project, placed, lambda turbine: placed[turbine.id])

    objections = SpotCheck(workable(document.project)[0], turbines).objections(positions_m(turbines))
    is_placed = document.edit("adding a turbine" if new else "moving turbines", change)
    if is_placed and objections:
        at, reason = next(iter(objections.items()))
        document.told.emit(f"{turbines[at].id} breaks a rule there: {reason}. Undo takes it back.")
    return is_placed


def with_turbines_added(project: Project, turbines: Layout) -> Project:
    """They take the first free ids."""
    ids = unused_ids(turbine.id for turbine in own_turbines(project.layout))
    added = tuple(turbine.replace(id=next(ids)) for turbine in turbines)
    _require_known_wind(project, added)
    return project.with_layout(with_neighbours_apart((*project.layout, *added)))


def _require_known_wind(project: Project, turbines: Layout) -> None:
    for _, _, words in outside_resource(project, turbines):
        raise InputError(f"{words}, where the wind is not known")


def change_selected(document: Document, label: str, change: Callable[[Turbine], Turbine | None]) -> bool:
    ids = {turbine.id for turbine in document.selected_turbines}
    return document.edit(label, lambda project: with_turbines_changed(project, ids, change))


def are_selected_locked(document: Document) -> bool:
    return {turbine.role for turbine in own_turbines(document.selected_turbines)} == {"locked"}


def toggle_lock(document: Document) -> None:
    label, role = ("unlocking", "free") if are_selected_locked(document) else ("locking", "locked")
    change_selected(
        document, label, lambda turbine: turbine if turbine.role == "neighbour" else turbine.replace(role=role)
    )


def change_point(document: Document, verb: str, selected: SelectedPoint, change: Callable[[Any], Any]) -> bool:
    among, name = selected
    return document.edit(f"{verb} a {among.noun}", lambda project: among.with_changed(project, name, change))


def move_point(document: Document, selected: SelectedPoint, point_m: Point) -> None:
    if change_point(document, "moving", selected, lambda member: selected.among.moved(member, point_m)):
        document.select(selected)


def rename_point(document: Document, selected: SelectedPoint, name: str) -> None:
    if change_point(document, "renaming", selected, lambda member: member.replace(id=name)):
        document.select(selected._replace(id=name))


def shape_of(document: Document, selected: SelectedShape) -> Shape:
    project = document.project
    return (project.access if selected.layer == ACCESS_LAYER else project.site.layers[selected.layer]).shapes[
        selected.shape
    ]


def with_shape_replaced(project: Project, selected: SelectedShape, shape: Shape | None) -> Project:
    if selected.layer != ACCESS_LAYER:
        return project.replace(site=project.site.with_shape_replaced(selected.layer, selected.shape, shape))
    if shapes := replaced_at(project.access.shapes, selected.shape, shape):
        return project.replace(access=Access(shapes, edited(project.access.source)))
    return project.replace(access=Access()).with_notes("access", [])


def rings_of(shape: Shape) -> list[list[Point]]:
    return [list(ring) for ring in (shape.corners, *shape.holes)]


def with_rings(shape: Shape, rings: list[list[Point]]) -> Shape:
    return shape.replace(corners=tuple(rings[0]), holes=tuple(map(tuple, rings[1:])))


def replace_shape(document: Document, label: str, selected: SelectedShape, shape: Shape | None) -> None:
    """It stays selected. None removes it."""

    drawn = shape.as_drawn() if shape and shape.form == "area" else None

    def change(project: Project) -> Project:
        if shape and drawn:  # Mending a long outline that crosses itself is slow, and seldom needed to tell.
            require(drawn.area > 1 or shape.geometry().area > 0, "that would leave no area")
        return with_shape_replaced(project, selected, shape)

    if document.edit(label, change) and shape is not None:
        document.select(selected)
        if drawn and not drawn.exterior.is_simple:
            document.told.emit("This outline now crosses itself. All that it encloses counts.")


def delete_selected(document: Document) -> None:
    selection = document.selection
    if isinstance(selection, frozenset):
        change_selected(document, "deleting turbines", lambda _: None)
    elif isinstance(selection, SelectedPoint):
        change_point(document, "deleting", selection, lambda _: None)
    elif selection.corner is None:
        replace_shape(document, "deleting a shape", selection, None)
    else:
        shape, (ring, index) = shape_of(document, selection), selection.corner
        rings = rings_of(shape)
        del rings[ring][index]
        if len(rings[ring]) >= FEWEST_CORNERS[shape.form]:
            replace_shape(document, "deleting a corner", selection._replace(corner=None), with_rings(shape, rings))
        elif ring > 0:
            fill_hole(document, selection, ring)
        elif shape.form == "point":
            replace_shape(document, "deleting a point", selection, None)
        else:
            document.refuse("the shape needs this corner; click elsewhere on it to delete the whole of it")


def fill_hole(document: Document, selected: SelectedShape, ring: int) -> None:
    shape = shape_of(document, selected)
    filled = shape.replace(holes=replaced_at(shape.holes, ring - 1, None))
    replace_shape(document, "filling a hole", selected._replace(corner=None), filled)
