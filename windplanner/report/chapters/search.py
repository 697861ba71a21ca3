"""The chapter on the search, and on whether its gain is real."""

from windplanner.drawing.plots import convergence_chart
from windplanner.energy.wakes import ERROR_MEANING
from windplanner.jobs.gain_check import verdict
from windplanner.jobs.tables import check_table, limit_cost_table
from windplanner.report.chapters.chapter import Chapter
from windplanner.report.contents import Contents
from windplanner.report.manuscript import Figure, Manuscript

_AIM_FIGURES = {
    "energy": ("net energy", "GWh a year"),
    "cost": ("cost of energy", "Cost per MWh"),
    "profit": ("net present value", "Net present value"),
}


def _write(text: Manuscript, contents: Contents) -> None:
    run = contents.project.scenario.run
    assert run is not None
    if run.history:
        figure, axis = _AIM_FIGURES[run.settings.aim]
        caption = f"Estimated {figure} over {run.evaluations:,} evaluations, which took {run.seconds:,.1f} s."
        text.figures([Figure(convergence_chart(run.history, axis).paint, caption)], 190)
    text.heading("Is the gain real?")
    text.paragraph(
        "The start and the result were scored again on wind directions that the search never saw, with each wake "
        f"model, and with the wind rose turned. {verdict(contents.checks, run.settings.aim)}"
    )
    text.table(check_table(contents.checks), f"The gain in net energy under each check. {ERROR_MEANING}", [0])
    if run.limit_costs:
        text.heading("What each limit cost")
        text.paragraph("It is what a short search gained on the result without that limit. A long one may gain more.")
        text.table(
            limit_cost_table(run, contents.evaluation.energy.net_gwh).on_one_line(),
            "Net energy given up for each limit.",
        )


CHAPTER = Chapter(_write, lambda project: project.scenario.run)
