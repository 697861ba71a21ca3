"""`windplanner optimize`"""

import argparse
import json
from typing import TYPE_CHECKING, Any, NamedTuple

from windplanner.cli.console import INTERRUPTED, AddCommand, printable, tell
from windplanner.cli.inputs import add_input_flags, project_from, with_flags
from windplanner.cli.outputs import add_output_flags, check_outputs, write_outputs
from windplanner.model.settings import METHODS, SearchSettings, TdaSettings

if TYPE_CHECKING:
    from windplanner.cli.progress import SearchBar
    from windplanner.jobs.evaluate import Evaluation, Gain
    from windplanner.jobs.optimise import Optimised
    from windplanner.model.project import Project

_SEARCH_FIELDS = ("method", "evaluations", "seconds", "patience", "seed", "workers")
_TDA_FLAGS = {
    "neighbours": ("--tda-neighbours", "NN", "how many nearest turbines a move leads away from"),
    "direction_sigma_deg": ("--tda-direction-sigma", "DEG", "standard deviation of a move's direction"),
    "reversal_probability": ("--tda-reversal", "P", "probability that a move is reversed"),
    "first_step_m": ("--tda-first-step", "M", "first standard deviation of a move's length"),
    "least_step_m": ("--tda-least-step", "M", "least standard deviation of a move's length"),
    "step_growth": ("--tda-step-growth", "X", "factor on that deviation after a success"),
    "step_shrink": ("--tda-step-shrink", "X", "factor on it after a failure"),
    "shortening": ("--tda-shortening", "X", "factor on an illegal move's length, until it is legal"),
}


def register(add_command: AddCommand) -> None:
    parser = add_command(
        "optimize",
        aliases=["optimise"],
        help="search for a better layout",
        description="Search for a better layout. Ctrl+C ends the search early and keeps the best so far.",
    )
    add_input_flags(parser)
    add_output_flags(parser)
    add_search_flags(parser, "search", "searches side by side (default: all cores; 1 for tda)")
    parser.set_defaults(run=run)


def add_search_flags(parser: argparse.ArgumentParser, title: str, workers_help: str) -> None:
    add = parser.add_argument_group(title).add_argument
    add("--method", choices=list(METHODS), help=f"default: {SearchSettings().method}")
    add("--evaluations", metavar="N", type=int, help="stop after N candidates, over all workers")
    add("--seconds", metavar="S", type=float, help="stop after S seconds of search (default: 5 to 45, by size)")
    add("--patience", metavar="N", type=int, help="stop after N evaluations without gain; the paper uses 1000")
    add("--seed", metavar="N", type=int, help="default: 1")
    add("--workers", metavar="N", type=int, help=workers_help)
    add = parser.add_argument_group("parameters of --method tda").add_argument
    for field, (flag, metavar, meaning) in _TDA_FLAGS.items():
        default = getattr(TdaSettings(), field)
        kind = int if isinstance(default, int) else float
        add(flag, metavar=metavar, type=kind, help=f"{meaning} (default: {default or 'from the layout'})")


class Searched(NamedTuple):
    result: "Optimised"
    best: "Evaluation"
    gain: "Gain"
    written: list[str]

    def as_json(self) -> dict[str, Any]:
        from windplanner.cli.results import evaluation_json, with_context

        run = self.result.run
        figures = {
            "start": evaluation_json(self.gain.start),
            "best": evaluation_json(self.best),
            "gain_percent": self.gain.seen_percent,
            "verified_gain_percent": self.gain.verified_percent,
            "evaluations": run.evaluations,
            "search_seconds": run.seconds,
            "seed": run.settings.seed,
            "method": run.settings.method,
            "workers": run.settings.workers,
            "ending": self.result.ending,
        }
        return with_context(self.result.project.with_notes("search", self.result.remarks), figures)


def run(options: argparse.Namespace) -> int:
    from windplanner.cli.progress import SearchBar

    with SearchBar() as bar:
        searched = optimised(options, None, bar)
        for remark in searched.result.remarks:
            tell(f"warning: {remark}")
        if options.json:
            print(json.dumps(searched.as_json(), indent=2))
        else:
            _print(*searched)
    return INTERRUPTED if bar.is_interrupted else 0


def optimised(options: argparse.Namespace, opened: "Project | None", bar: "SearchBar | None" = None) -> Searched:
    from windplanner.jobs.evaluate import evaluate, gain_over
    from windplanner.jobs.optimise import optimise

    project = with_search_flags(project_from(options, opened), options)
    check_outputs(options, project)
    result = optimise(project) if bar is None else bar.follow(project)
    best = evaluate(result.project)
    written = write_outputs(options, result.project, best.energy)
    return Searched(result, best, gain_over(result.project, result.run.start, best), written)


def with_search_flags(project: "Project", options: argparse.Namespace) -> "Project":
    saved = project.search
    if options.evaluations is not None or options.seconds is not None:
        saved = saved.replace(evaluations=None, seconds=None)
    tda = with_flags(saved.tda, options, {field: flag for field, (flag, _, _) in _TDA_FLAGS.items()})
    return project.replace(
        search=with_flags(saved.replace(tda=tda), options, {field: f"--{field}" for field in _SEARCH_FIELDS})
    )


def _print(result: "Optimised", best: "Evaluation", gain: "Gain", written: list[str]) -> None:
    from windplanner.cli.results import print_figures

    run = result.run
    print_figures(result.project, {"Start": gain.start, "Best": best})
    print(f"\nVerified gain   {gain.verified_percent:>+z14.2f} %, on wind directions that the search never saw")
    print(f"Gain in search  {gain.seen_percent:>+z14.2f} %")
    print(
        f"\n{run.evaluations:,} evaluations in {run.seconds:.1f} s with {run.settings.method}, seed {run.settings.seed}"
    )
    print(printable(f"Wrote {' and '.join(written)}") if written else "Add --out FILE.csv to keep the layout.")
