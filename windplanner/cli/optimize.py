"""`windplanner optimize`"""

import argparse
from typing import TYPE_CHECKING, Any

from windplanner.cli.console import INTERRUPTED, LIMITS_UNMET, AddCommand
from windplanner.cli.flags import add_project_flags, request_from
from windplanner.cli.prepare import compiling_the_check
from windplanner.jobs.requests import OptimiseRequest
from windplanner.jobs.telling import printable, tell

if TYPE_CHECKING:
    from windplanner.jobs.evaluate import Evaluation, Gain
    from windplanner.jobs.optimise import Optimised


def register(add_command: AddCommand) -> None:
    parser = add_command(
        "optimize",
        aliases=["optimise"],
        help="search for a better layout",
        description="Search for a better layout. Ctrl+C ends the search early and keeps the best so far.",
    )
    add_project_flags(parser, OptimiseRequest)
    parser.set_defaults(run=run)


def run(flags: argparse.Namespace) -> int:
    from windplanner.cli.progress import SearchBar
    from windplanner.cli.results import print_json
    from windplanner.commands import searched
    from windplanner.jobs.figures import search_json

    with compiling_the_check(), SearchBar() as bar:
        result, best, gain = searched(flags.project, request_from(flags, OptimiseRequest), tell, bar.follow)
        for remark in result.remarks:
            tell(f"warning: {remark}")
        figures = search_json(result, best, gain, flags.orientation)
        if flags.json:
            print_json(figures)
        else:
            written = [*(flags.out or []), *(path for _, path in flags.export or []), *filter(None, [flags.save])]
            _print(result, best, gain, figures, written)
    return INTERRUPTED if bar.is_interrupted else LIMITS_UNMET if result.unmet else 0


def _print(result: "Optimised", best: "Evaluation", gain: "Gain", figures: dict[str, Any], written: list[str]) -> None:
    from windplanner.cli.cost_lines import aim_lines, grid_lines
    from windplanner.cli.limit_lines import limit_cost_lines
    from windplanner.cli.results import print_figures
    from windplanner.energy.wakes import BEST_VALIDATED

    run = result.run
    print_figures(result.project, {"Start": gain.start, "Best": best})
    for line in (*grid_lines(figures), "", *aim_lines(figures)):
        print(line)
    print(f"Verified gain   {gain.verified_percent:>+z14.2f} %, on wind directions that the search never saw")
    if gain.best_model_percent is not None and result.project.wake.model != BEST_VALIDATED:
        print(f"{'Under ' + BEST_VALIDATED:<16}{gain.best_model_percent:>+z14.2f} %, the best-validated wake model")
    print(f"Gain in search  {gain.seen_percent:>+z14.2f} %")
    for line in limit_cost_lines(run.limit_costs):
        print(line)
    print(
        f"\n{run.evaluations:,} evaluations in {run.seconds:.1f} s with {run.settings.method}, seed {run.settings.seed}"
    )
    print(printable(f"Wrote {' and '.join(written)}") if written else "Add --out FILE.csv to keep the layout.")
