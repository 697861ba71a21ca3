"""`windplanner study`"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from windplanner.cli.console import INTERRUPTED, AddCommand, printable, tell
from windplanner.cli.inputs import add_input_flags, add_loss_flags, project_from, with_loss_flags, with_named_numbers
from windplanner.cli.optimize import add_search_flags, with_search_flags
from windplanner.cli.outputs import check_save
from windplanner.formats.disk import blaming
from windplanner.model.costs import Costs
from windplanner.model.errors import require

if TYPE_CHECKING:
    from collections.abc import Callable

    from windplanner.jobs.study.run import StudyProgress
    from windplanner.model.project import Project


def register(add_command: AddCommand) -> None:
    parser = add_command(
        "study",
        help="how many turbines, and which?",
        description="Optimise every combination of counts, turbine types (repeat --turbine) and seeds. Each run is "
        "saved as it ends; after Ctrl+C, the same command does only the missing runs.",
    )
    add = parser.add_argument_group("the study").add_argument
    add("--counts", metavar="N,N,...", help="numbers of turbines, such as 60,70,80 or 60-80:10")
    add("--seeds", metavar="N", type=int, default=1, help="runs of each combination, from --seed up (default: 1)")
    add("--out", metavar="FOLDER", help="for study.csv and the layouts (default: in the program's data folder)")
    add("--scheduler", metavar="ADDRESS", help="a Dask scheduler, such as tcp://10.0.0.5:8786 (default: local cores)")
    add("--save", metavar="F.windplan", help="the project, with the study for its report")
    defaults = ", ".join(f"{name} ({getattr(Costs(), name):.0f})" for name in Costs.__struct_fields__)
    add("--cost", metavar="NAME=VALUE", action="append", default=[], help=f"one of {defaults}; may repeat")
    add_input_flags(parser)
    add_search_flags(parser, "search, for each run", "runs side by side on this computer (default: all cores)")
    add_loss_flags(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from windplanner.cli.progress import StudyBar
    from windplanner.cli.results import print_json, print_study

    with StudyBar(options.scheduler is None) as bar:
        project, figures = studied(options, None, bar.show, bar.should_stop)
    assert project.study is not None
    if options.json:
        print_json(project, figures)
    else:
        print_study(project, project.study)
        print("\n" + printable(f"The table and the layouts are in {figures['folder']}"))
    if figures["missing_runs"]:
        tell(f"Stopped with {figures['missing_runs']:,} runs to go. The same command does the rest.")
    return INTERRUPTED if bar.is_interrupted else 0


def studied(
    options: argparse.Namespace,
    opened: "Project | None",
    report: "Callable[[StudyProgress], None]" = lambda progress: None,
    should_stop: "Callable[[], bool]" = lambda: False,
) -> tuple["Project", dict[str, Any]]:
    from windplanner.cli.results import study_json
    from windplanner.formats.project_file import write_project
    from windplanner.jobs.study.folder import StudyFolder, default_folder
    from windplanner.jobs.study.plan import plan_study
    from windplanner.jobs.study.pools import open_pool
    from windplanner.jobs.study.run import run_study
    from windplanner.jobs.study.summary import summarised, write_study_table
    from windplanner.model.study import parse_counts

    require((options.counts is None) != (options.count is None), "give --counts, such as --counts 60,70,80")
    with blaming("--counts"):
        counts, options.count = parse_counts(str(options.count) if options.counts is None else options.counts), None
    check_save(options)
    project = with_search_flags(with_loss_flags(project_from(options, opened, needs_turbines=False), options), options)
    project = project.replace(costs=with_named_numbers(project.costs, options, "--cost"))
    files = {Path(path).name for path in options.turbine}
    others = (each for each in project.turbine_types if each.file and each.file.file_name in files)
    study = plan_study(project, counts, (project.turbine_type, *others), options.seeds)
    for text in project.replace(study=study).assumptions:
        if text not in project.assumptions:
            tell(f"warning: {text}")
    folder = StudyFolder(default_folder(project) if options.out is None else Path(options.out), study)
    with open_pool(options.scheduler, options.workers) as pool:
        study, reused_count, _ = run_study(project, study, folder, pool, report, should_stop)
    project = project.replace(study=study)
    if study.runs:
        write_study_table(folder.table_path, summarised(project, study))
    if options.save is not None:
        write_project(options.save, project)
    return project, study_json(project, study, folder) | {"reused_runs": reused_count}
