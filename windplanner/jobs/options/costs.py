"""Foundations, prices, and turning a cost off."""

from typing import TYPE_CHECKING, Annotated, TypedDict

from windplanner.formats.held import Table
from windplanner.jobs.options.option import (
    NamedNumbers,
    Option,
    Several,
    each_of,
    group,
    require_use,
    with_named_numbers,
)
from windplanner.model.costs import Costs
from windplanner.model.errors import require

if TYPE_CHECKING:
    from windplanner.jobs.intake import Intake
    from windplanner.model.project import Project

_COSTS = ", ".join(f"{name} ({getattr(Costs(), name):.0f})" for name in Costs.__struct_fields__)
_TURNED_ON_BY = {"cables": "substations", "roads": "access", "foundations": "depth"}


@group("costs")
class CostOptions(TypedDict, total=False):
    depth: Annotated[Table | None, Option("F", "the water's: a grid, or x,y,depth_m; it turns foundations on", data=0)]
    foundations: Annotated[Table | None, Option("F", "depth_m,cost_per_mw (default: typical monopiles)", data=0)]
    typical_prices: Annotated[
        str | None, Option(help="for capital, running and cables; --cost overrides them", choices=("land", "sea"))
    ]
    cost: Annotated[NamedNumbers, Option("NAME=VALUE", f"one of {_COSTS}; may repeat", repeats=True)]
    leave_out: Annotated[
        Several[str], Option(help="turn this off in a project; may repeat", repeats=True, choices=tuple(_TURNED_ON_BY))
    ]


def without_costs(project: "Project", request: CostOptions, intake: "Intake") -> "Project":
    """Before other flags find a use in what goes. The tables of prices stay."""
    from windplanner.model.edits import without_depth  # `--help` needs no geometry.

    names = each_of(request.get("leave_out"))
    for name in names:
        require(_TURNED_ON_BY[name] not in request, f"give --leave-out {name} or --{_TURNED_ON_BY[name]}, not both")
    if "cables" in names:
        project = project.replace(cables=project.cables.replace(substations=(), substation_source=None))
    if "roads" in names:
        project = project.replace(access=project.access.replace(shapes=(), source=None))
    if "foundations" in names:
        project = without_depth(project)
    for name in names:
        project = project.with_notes(_TURNED_ON_BY[name], [])
    return project


def with_costs(project: "Project", request: CostOptions, intake: "Intake") -> "Project":
    """After the site and the layout, since a large survey is cut to them."""
    from windplanner.model.typical_prices import FARMS, with_typical_prices  # `--help` needs no geometry.

    if (depth := request.get("depth")) is not None:
        project = intake.add(project, depth, "depth")
    require_use(request, ("foundations",), project.depth, "the water's depth; give --depth")
    if (foundations := request.get("foundations")) is not None:
        project = intake.add(project, foundations, "foundations")
    for place in FARMS:
        if place == request.get("typical_prices"):
            typical = with_typical_prices(project.costs, place)
            project = project.replace(costs=typical, cables=project.cables.replace(place=place))
    costs = with_named_numbers(project.costs, request.get("cost"), "--cost")
    if costs.road_per_km != project.costs.road_per_km and not project.access.shapes:
        intake.tell("warning: road_per_km counts only where there are roads to build; give --access")
    return project.replace(costs=costs)
