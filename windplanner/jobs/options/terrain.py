"""The terrain, its slope limit, and the mast from which the wind is carried over it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, TypedDict

from windplanner.formats.disk import blaming
from windplanner.formats.held import Table
from windplanner.formats.text import typed_point
from windplanner.jobs.options.option import Option, group, require_use, with_fields

if TYPE_CHECKING:
    from windplanner.jobs.intake import Intake
    from windplanner.model.project import Project

_FIELDS = {"max_slope_deg": "max_slope", "roughness_m": "terrain_roughness"}
_FORMATS = "a GeoTIFF, .hgt, .asc, Surfer grid, x,y,z table, contour lines or WAsP .map"


@group("the terrain")
class TerrainOptions(TypedDict, total=False):
    terrain: Annotated[Table | None, Option("F", f"the ground's heights: {_FORMATS}", data=0)]
    max_slope: Annotated[float | None, Option("DEG", "steeper ground is a no-build zone (default: no limit)", float)]
    mast: Annotated[
        str | Sequence[float] | None, Option("X,Y", "where the wind was measured; it turns the flow model on")
    ]
    terrain_roughness: Annotated[
        float | None, Option("M", "the roughness length in the flow model (default: 0.03)", float)
    ]


def with_terrain(project: "Project", request: TerrainOptions, intake: "Intake") -> "Project":
    """The mast comes first, so that the part of a large file that is kept takes it in."""
    settings = with_fields(project.terrain_settings, request, _FIELDS)
    if (mast := request.get("mast")) is not None:
        with blaming("--mast"):
            settings = settings.replace(mast_m=typed_point(str(mast)))
    project = project.replace(terrain_settings=settings)
    if (terrain := request.get("terrain")) is not None:
        project = intake.add(project, terrain, "terrain")
    require_use(request, ["max_slope"], project.terrain, "a terrain; give --terrain")
    require_use(request, ["terrain_roughness"], project.terrain and settings.mast_m, "--terrain and --mast")
    if mast is not None:
        from windplanner.jobs.importing.terrain import require_on_terrain

        with blaming("--mast"):
            require_on_terrain(project)
    return project
