"""The ground: its system, its boundary, and what to keep from or near."""

from typing import TYPE_CHECKING, Annotated, TypedDict

from windplanner.formats.disk import blaming
from windplanner.formats.held import Places
from windplanner.formats.text import typed_number
from windplanner.jobs.options.option import Option, Several, WithEach, each_of, group, pairs_of
from windplanner.model.errors import require_between

if TYPE_CHECKING:
    from windplanner.jobs.intake import Intake
    from windplanner.model.project import Project

_FILE_AND_METRES = ("F", "METRES")


@group("the site")
class SiteOptions(TypedDict, total=False):
    site: Annotated[Places | None, Option("F", "where turbines may stand: a GIS file, or a table of part,x,y", data=0)]
    exclude: Annotated[Several[Places], Option("F", "no-build zones; may repeat", repeats=True, data=0)]
    setback: Annotated[
        WithEach[float | str], Option(_FILE_AND_METRES, "features to keep a distance from; may repeat", data=0)
    ]
    within: Annotated[
        WithEach[float | str], Option(_FILE_AND_METRES, "features to stay this near to, at most; may repeat", data=0)
    ]
    reference: Annotated[Several[Places], Option("F", "shapes that are only shown; may repeat", repeats=True, data=0)]
    rotor_inside: Annotated[bool | None, Option(help="keep the whole rotor inside the boundary, not just the hub")]
    crs: Annotated[str | int | None, Option("EPSG:CODE", "the coordinate system to work in")]


def with_system(project: "Project", request: SiteOptions, intake: "Intake") -> "Project":
    """A system that is not in ground metres can only be that of the files."""
    from windplanner.formats.crs import can_work_in, crs_title
    from windplanner.jobs.coordinates import with_crs

    if request.get("crs") is None:
        return project
    if not can_work_in(code := str(request["crs"])):
        intake.answers.setdefault("file_crs", [code])
        note = f"{crs_title(code)} is not in ground metres, so files are read in it, and results are in another system"
        return project.with_notes("crs", [note])
    moved = with_crs(project, code)
    # On another site, the old one's north means nothing.
    is_elsewhere = request.get("site") is not None and moved.air.has_earlier_north
    return moved.with_air(moved.air.from_north(0.0)) if is_elsewhere else moved


def with_site(project: "Project", request: SiteOptions, intake: "Intake") -> "Project":
    """A boundary replaces the project's, and all other layers add to it."""
    if request.get("rotor_inside"):
        project = project.replace(site=project.site.replace(keeps_rotor_inside=True))
    if (site := request.get("site")) is not None:
        project = intake.add(project, site, "site")
    for given in each_of(request.get("exclude")):
        project = intake.add(project, given, "zones", setback=["0.0"])
    for given, metres in pairs_of(request.get("setback")):
        project = intake.add(project, given, "zones", setback=[repr(_metres("--setback", metres))])
    for given, metres in pairs_of(request.get("within")):
        greatest_m = _metres("--within", metres)
        require_between("--within", greatest_m, 1, 100_000, "m")
        project = intake.add(project, given, "reach", setback=[repr(greatest_m)])
    for given in each_of(request.get("reference")):
        project = intake.add(project, given, "reference")
    return project


def _metres(flag: str, text: str) -> float:
    with blaming(flag):
        return typed_number(text.removesuffix("m"))
