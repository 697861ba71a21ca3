"""The chapter on the project's study."""

from windplanner.drawing.plots import study_chart
from windplanner.jobs.study.summary import EXPLANATION, cost_basis, study_table, summarised
from windplanner.report.chapters.chapter import Chapter
from windplanner.report.contents import Contents
from windplanner.report.manuscript import Figure, Manuscript


def _write(text: Manuscript, contents: Contents) -> None:
    project, study = contents.project, contents.project.study
    assert study is not None
    rows, seeds = summarised(project, study), study.seeds
    which = f"seed {seeds[0]}" if len(seeds) == 1 else f"seeds {seeds[0]} to {seeds[-1]}"
    limit = study.search.limits_text() or "0.4 s a turbine, from 5 to 45 s"
    summary = f"Each count and type was searched from a grid, with {which}, one worker, and a limit of {limit}."
    if len(study.runs) < study.run_count:
        summary += f" The study was stopped after {len(study.runs):,} of its {study.run_count:,} runs."
    for row in rows:
        if row.is_cheapest and row.figures:
            cost = f"{row.figures.cost_per_mwh:,.2f} per MWh"
            summary += f" Energy is cheapest with {row.run.count} × {row.run.turbine}, at {cost}."
    text.paragraph(summary)
    captions = {"net_gwh": "Net energy, with the spread between seeds.", "cost_per_mwh": "The ring marks the cheapest."}
    if figures := [
        Figure(chart.paint, words) for name, words in captions.items() if (chart := study_chart(rows, name))
    ]:
        text.figures(figures, 220)
    text.table(
        study_table(rows).only(
            "Type", "Turbines", "Net", "Spread", "Wake", "Capacity\nfactor", "Added", "Each", "Cost", "Remark"
        ),
        "The best run of each count and type. The cheapest is in bold.",
        [at for at, row in enumerate(rows) if row.is_cheapest],
    )
    text.note(f"{EXPLANATION} {cost_basis(project)}")


CHAPTER = Chapter(_write, lambda project: project.study and project.study.runs and not project.study.is_outdated)
