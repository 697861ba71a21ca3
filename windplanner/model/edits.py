"""Edits of scenarios and turbines."""

import re
from collections.abc import Callable, Collection
from itertools import count

from windplanner.model.errors import require
from windplanner.model.layout import Layout, Turbine
from windplanner.model.modes import of_type
from windplanner.model.project import Project
from windplanner.model.record import replaced_at
from windplanner.model.run import Run
from windplanner.model.scenario import Scenario, free_name
from windplanner.model.turbine_type import TurbineType


def with_new_scenario(project: Project, scenario: Scenario) -> Project:
    """Added under a free name, and made the active one."""
    named = scenario.replace(name=free_name(scenario.name, (each.name for each in project.scenarios)))
    return project.replace(scenarios=(*project.scenarios, named), active_scenario=len(project.scenarios))


def with_copied_scenario(project: Project) -> Project:
    return with_new_scenario(project, project.scenario.replace(name=f"Copy of {project.scenario.name}"))


def with_scenario_renamed(project: Project, index: int, name: str) -> Project:
    others = replaced_at(project.scenarios, index, None)
    require(all(each.name != name for each in others), f"there is already a scenario called '{name}'")
    return project.replace(scenarios=replaced_at(project.scenarios, index, project.scenarios[index].replace(name=name)))


def without_scenario(project: Project) -> Project:
    require(len(project.scenarios) > 1, "a project keeps at least one scenario")
    scenarios = replaced_at(project.scenarios, project.active_scenario, None)
    return project.replace(scenarios=scenarios, active_scenario=max(project.active_scenario - 1, 0))


def with_result(project: Project, layout: Layout, run: Run) -> Project:
    """A search's result becomes a scenario of its own, so the layout that it started from stays."""
    stem, taken = re.sub(r", run \d+$", "", project.scenario.name), {each.name for each in project.scenarios}
    name = next(name for number in count(1) if (name := f"{stem}, run {number}") not in taken)
    project = project.with_notes("modes", [])
    return with_new_scenario(project, project.scenario.replace(name=name, layout=layout, run=run))


def with_grid(project: Project, layout: Layout) -> Project:
    """A new start, which owes nothing to any file."""
    project = project.with_layout(layout).with_notes("layout", []).with_notes("modes", [])
    return project.with_scenario(project.scenario.replace(layout_source=None))


def without_resource(project: Project) -> Project:
    return project.replace(resource=None).with_notes("wind", ["The wind is the mean rose of a resource grid."])


def without_depth(project: Project) -> Project:
    """A farm that has cables is still at sea, and so are its typical ones."""
    if project.depth is not None and project.cables.substations:
        project = project.replace(cables=project.cables.replace(place=project.cables.place or "sea"))
    return project.replace(depth=None).with_notes("depth", [])


def with_turbines_changed(
    project: Project, ids: Collection[str], change: Callable[[Turbine], Turbine | None]
) -> Project:
    """None removes a turbine. A run still holds if only names and locks change."""
    changed = [change(turbine) if turbine.id in ids else turbine for turbine in project.layout]
    layout = tuple(turbine for turbine in changed if turbine is not None)
    return project.with_layout(layout, project.scenario.run if _stands(layout) == _stands(project.layout) else None)


def with_turbines_retyped(project: Project, ids: Collection[str], turbine_type: TurbineType) -> Project:
    project, name = project.knowing_type(turbine_type)
    known = project.type_named(name)
    changed = with_turbines_changed(project, ids, lambda turbine: of_type(turbine, known).replace(hub_height_m=None))
    return changed.telling_of_lost_modes(project.layout)


def _stands(layout: Layout) -> list[object]:
    return [
        (each.x_m, each.y_m, each.type, each.hub_height_m, each.role == "neighbour", each.mode, each.night_mode)
        for each in layout
    ]
