"""`windplanner report`"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from windplanner.cli.console import AddCommand, printable, tell
from windplanner.cli.inputs import add_input_flags, add_loss_flags, project_from, with_flags, with_loss_flags
from windplanner.cli.outputs import check_save, needing_qt
from windplanner.formats.disk import check_writable
from windplanner.model.errors import require

if TYPE_CHECKING:
    from windplanner.model.project import Project

_TITLE_FLAGS = {"name": "--title", "client": "--client", "author": "--author"}


def register(add_command: AddCommand) -> None:
    parser = add_command("report", help="a PDF for the client", description="Write the client's report on a layout.")
    add_input_flags(parser)
    add = parser.add_argument_group("the report").add_argument
    add("--out", metavar="FILE.pdf", required=True, help="where to write it")
    add("--save", metavar="F.windplan", help="write the project too")
    add_title_flags(parser)
    add_loss_flags(parser)
    parser.set_defaults(run=run)


def add_title_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the title block").add_argument
    add("--title", metavar="TEXT", type=_storable, help="default: the project's name")
    add("--client", metavar="NAME", type=_storable)
    add("--author", metavar="NAME", type=_storable)


def _storable(text: str) -> str:
    """A shell can pass bytes that are no letters."""
    return text.encode(errors="replace").decode()


def with_report_flags(project: "Project", options: argparse.Namespace) -> "Project":
    return with_flags(with_loss_flags(project, options), options, _TITLE_FLAGS)


def run(options: argparse.Namespace) -> int:
    from windplanner.cli.results import print_json, report_json
    from windplanner.formats.project_file import write_project

    path = Path(options.out)
    require(path.suffix.lower() == ".pdf", f"--out {path}: end the name in .pdf")
    check_writable(path)
    check_save(options)
    with needing_qt(path):
        from windplanner.report.pdf import write_report

    project = with_report_flags(project_from(options), options)
    if project.scenario.run is not None:
        tell("Checking the gain with every wake model; a farm of hundreds takes a minute or so.")
    contents, page_count, warnings = write_report(path, project)
    if options.save is not None:
        write_project(options.save, project)
    for warning in warnings:
        tell(f"warning: {warning}")
    if options.json:
        print_json(
            project,
            report_json(contents.evaluation, contents.energy_yield) | {"report": str(path), "pages": page_count},
        )
    else:
        print(
            printable(
                f"Wrote {path}: {page_count} pages, with a P50 of {contents.energy_yield.p50_gwh:,.2f} GWh a year"
            )
        )
    return 0
