"""The turbines' sound, and their quieter modes."""

from typing import TYPE_CHECKING, Annotated, TypedDict

from windplanner.formats.disk import blaming
from windplanner.formats.held import Table
from windplanner.jobs.options.option import Option, Several, WithEach, each_of, group, pairs_of
from windplanner.jobs.options.turbines import TurbineOptions, turbine_file_names
from windplanner.model.errors import require

if TYPE_CHECKING:
    from windplanner.jobs.intake import Intake
    from windplanner.model.project import Project

_EACH = "once or for each --turbine"


@group("the turbine's sound")
class _OwnOptions(TypedDict, total=False):
    sound: Annotated[
        Several[Table],
        Option("F", f"mode,lwa_63,...,lwa_8000, the normal mode first; {_EACH}", repeats=True, data=0, rivals="sound"),
    ]
    sound_power: Annotated[Several[float], Option("DBA", f"one total; {_EACH}", float, repeats=True, rivals="sound")]
    mode: Annotated[
        WithEach[Table], Option(("NAME", "F"), "the curves of a quieter mode that --sound names; may repeat", data=1)
    ]
    neighbour_sound_power: Annotated[
        float | None, Option("DBA", "one total, for neighbours of a type that has no sound", float)
    ]


class SoundOptions(TurbineOptions, _OwnOptions):
    pass


def with_sound(project: "Project", request: SoundOptions, intake: "Intake") -> "Project":
    """A mode goes to the first type whose table names it."""
    if not {"sound", "sound_power", "mode"} & request.keys():
        return project
    from windplanner.jobs.importing.sound import mode_names_of, with_sound_power

    require(project.turbine_types, "there is no turbine type for this sound; give its curves with --turbine")
    files = turbine_file_names(request)
    others = (each.name for each in project.turbine_types if each.file and each.file.file_name in files)
    names = list(dict.fromkeys((project.turbine_type.name, *others)))
    tables, totals_dba = each_of(request.get("sound")), each_of(request.get("sound_power"))
    require(
        len(tables or totals_dba) in (0, 1, len(names)),
        "give --sound or --sound-power once for all turbine files, or once for each",
    )
    for at, name in enumerate(names):
        if tables:
            project = intake.add(project, tables[at % len(tables)], "sound", of_type=[name])
        elif totals_dba:
            with blaming("--sound-power"):
                project = with_sound_power(project, totals_dba[at % len(totals_dba)], name)
    modes = pairs_of(request.get("mode"))
    require(len({mode.casefold() for mode, _ in modes}) == len(modes), "--mode: two modes have the same name")
    for mode, curves in modes:
        naming = (each for each in names if mode.casefold() in map(str.casefold, mode_names_of(project, each)))
        project = intake.add(project, curves, "mode", of_type=[next(naming, names[0])], mode_name=[mode])
    return project


def with_neighbour_sound(project: "Project", request: SoundOptions, intake: "Intake") -> "Project":
    if (total_dba := request.get("neighbour_sound_power")) is None:
        return project
    from windplanner.jobs.importing.sound import with_sound_power

    mute = {each.type for each in project.layout if each.role == "neighbour" and project.type_of(each).sound is None}
    with blaming("--neighbour-sound-power"):
        require(mute, "no neighbour lacks sound; leave it out")
        require(project.turbine_type.name not in mute, "the neighbours have the farm's own type; give --sound-power")
        for name in sorted(mute):
            project = with_sound_power(project, total_dba, name)
    return project
