"""The chapter on noise."""

from functools import partial

import numpy as np

from windplanner.drawing.subject_maps import paint_noise_map
from windplanner.jobs.limit_tables.dwellings import name_table
from windplanner.jobs.limit_tables.noise import level_table, mode_table, path_table, spectrum_table
from windplanner.jobs.tables import Column, Table
from windplanner.limits.fined import Excess
from windplanner.limits.noise.findings import TOLERANCE_DB, NoiseFindings, Period
from windplanner.limits.noise.limit import NoiseLimit
from windplanner.model.noise import NOISE_METHODS
from windplanner.model.project import Project
from windplanner.report.chapters.chapter import Chapter, cost_words, counted, whole, write_settings, write_worst_rows
from windplanner.report.contents import Contents
from windplanner.report.manuscript import Figure, Manuscript, folded

_MOST_PATHS = 24
_MOST_NAMED = 6
_REMARKS = (
    "A turbine is a point at its hub. In each octave, the level is the sound power less Adiv, Aatm and Agr, after the "
    "general method of ISO 9613-2. Octaves and turbines add as energy. An area has the level of its loudest point.",
    "Buildings, reflections, the weather's correction, limits that follow the background noise, and low frequencies "
    "indoors were left out.",
    "No compliance with a standard is claimed.",
)


def _verdict(contents: Contents) -> str:
    findings = contents.findings(NoiseFindings)
    project = contents.project
    homes, periods = project.dwellings.each, (findings.day, findings.night)
    if not NoiseLimit(project).is_held:
        levels_dba = np.maximum(findings.day.total_dba, findings.night.total_dba)
        return f"No limit is set. The most is {levels_dba.max():.1f} dB(A), at {homes[levels_dba.argmax()].id}."
    margins_db = np.minimum(*(each.margins_db for each in periods))
    least_db, name, cost = margins_db.min(), homes[margins_db.argmin()].id, cost_words(contents, NoiseLimit.title)
    if findings.violations:
        where = f"{len(findings.violations):,} of {counted(len(homes), 'dwelling')}"
        return f"The limit is not met at {where}. {name} is furthest over, by {max(-least_db, 0.01):.2f} dB."
    if excused := int((findings.day.is_over_already | findings.night.is_over_already).sum()):
        cost = f" At {counted(excused, 'dwelling')} the existing turbines alone pass it, and only the new count.{cost}"
    return f"The limit is met. The least margin is {least_db:z.2f} dB, at {name}.{cost}"


def _write(text: Manuscript, contents: Contents) -> None:
    findings = contents.findings(NoiseFindings)
    project, day, night = contents.project, findings.day, findings.night
    text.paragraph(_verdict(contents))
    measure = f"{NOISE_METHODS[project.noise.method].measure} in dB(A), at {project.noise.used_height_m:g} m"
    maps = {"": None} if day.layout == night.layout else {" by day": False, " at night": True}
    for when, is_night in maps.items():
        paint = partial(paint_noise_map, project=project, is_night=is_night)
        marks = " Dwellings are marked by the worse of day and night." * findings.has_night
        text.figures([Figure(paint, f"Noise{when} from all turbines together, as {measure}.{marks}")])
    for when, period in ({" by day": day, " at night": night} if findings.has_night else {"": day}).items():
        text.heading(f"Levels at the dwellings{when}")
        _write_levels(text, project, period, f"Noise{when}, with limits and margins.")
    _write_faults(text, findings)
    _write_sources(text, project, findings)
    _write_paths(text, project, findings)
    write_settings(text, NoiseLimit(project), findings, _REMARKS)


def _write_levels(text: Manuscript, project: Project, period: Period, caption: str) -> None:
    if any(each.role == "neighbour" for each in period.layout):
        excused = " At a dwelling marked *, the existing alone pass the limit, and the margin is that of the new."
        words = "Noise is that of the new turbines and the existing ones together."
        text.note(words + excused * bool(period.is_over_already.any()))
    names = name_table(project)
    names = names._replace(
        rows=[(f"{name}{' *' * bool(mark)}",) for (name,), mark in zip(names.rows, period.is_over_already, strict=True)]
    )
    # Those with no limit come last, and of them the loudest first.
    margins = np.where(np.isfinite(period.limits_dba), period.margins_db + TOLERANCE_DB, 1000 - period.total_dba)
    write_worst_rows(text, names.beside(level_table(period)), caption, margins.tolist(), "dwellings")


def _write_faults(text: Manuscript, findings: NoiseFindings) -> None:
    if excesses := [each for each in findings.violations if isinstance(each, Excess)]:
        text.heading("Turbines at fault")
        columns = (Column("Dwelling"), Column("Over by (dB)", ".2f"), Column("Half of the new turbines' sound is from"))
        table = Table(
            columns,
            [
                (
                    each.at,
                    each.value - each.limit,
                    ", ".join(each.ids[:_MOST_NAMED]) + " …" * bool(each.ids[_MOST_NAMED:]),
                )
                for each in excesses[:_MOST_PATHS]
            ],
        )
        text.table(table, "The dwellings over their limit, and the turbines that they hear most.")
        if len(excesses) > _MOST_PATHS:
            text.note(f"These are the worst {_MOST_PATHS} of {len(excesses):,}. {whole('noise-paths')}")


def _write_sources(text: Manuscript, project: Project, findings: NoiseFindings) -> None:
    text.heading("Sound power and modes")
    caption = "Sound power in dB(A), in all and by octave in Hz, with the number of turbines in each mode."
    text.table(spectrum_table(project, findings), caption)
    if (modes := mode_table(project)).rows:
        caption = "The turbines that leave their normal mode. All energies allow for that."
        text.table(folded(modes, 2) if len(modes.rows) > 5 else modes, caption)


def _write_paths(text: Manuscript, project: Project, findings: NoiseFindings) -> None:
    period = min((findings.day, findings.night), key=lambda each: each.margins_db.min())
    at = int(period.margins_db.argmin() if np.isfinite(period.margins_db).any() else period.total_dba.argmax())
    when = "night" if period is findings.night else "day"
    table = path_table(project, findings, places=[at])
    rows = sorted((row for row in table.rows if row[2] in ("all", when)), key=lambda row: -float(row[-1] or -999))
    at_time = {"day": " by day", "night": " at night"}.get(str(rows[0][2]), "")
    text.heading(f"From each turbine to {project.dwellings.each[at].id}{at_time}")
    cut = f" These are the loudest {_MOST_PATHS} of {len(rows):,} turbines." * (len(rows) > _MOST_PATHS)
    text.note(
        "This is the worst dwelling. The level is LWA less Adiv, Aatm and Agr, plus what the method adds, with its "
        f"margin and any correction for hills. Aatm and Agr are for the whole spectrum.{cut} {whole('noise-paths')}"
    )
    text.table(
        Table(table.columns, rows[:_MOST_PATHS]).only("Turbine", "LWA", "d\n", "A", "Level"),
        "The terms of each path, loudest first.",
    )


def _applies(project: Project) -> bool:
    limit = NoiseLimit(project)
    return limit.is_on and not limit.obstacle(project.layout)


CHAPTER = Chapter(_write, _applies, _verdict, unassessed="noise")
