"""What the figures on show rest on, each with the input that settles it."""

import re
from typing import NamedTuple

from windplanner.costs.appraisal import Appraisal
from windplanner.gui.work.figures import Figures
from windplanner.model.plausible import doubts_of
from windplanner.model.project import Project
from windplanner.model.typical_prices import PLACEHOLDER

_MOST_DOUBTS = 20
_WARNING = re.compile(
    r"unlikely|placeholder|is still that of|not (?:be )?(?:used|checked|worked out)|no file had a use"
    r"|peaks and falls|(?:beyond|outside) the terrain|\balone\b|shorter than a year|have no setback|leaves out \d"
)
_BY_WORDS = (
    (r"EPSG|coordinate system", "crs"),
    (r"wind is (?:taken to be at hub|moved from)|wind's height|as its height|, which was overridden", "wind height"),
    (r"wind speeds are multiplied", "long-term factor"),
    (r"shorter than a year|long[ -]term", "long term"),
    (r"true north|map's north", "north"),
    (r"\b(?:pitch|stall)\b", "regulation"),
    (r"hub height of|strike the ground", "hub height"),
    (r"given a diameter", "diameter"),
    (r"sound power|for tones", "sound"),
    (r"turbulence", "turbulence"),
)
"""The surest signs, which win over what a note is about."""
_BY_LESSER_WORDS = (
    (r"flat ground", "terrain"),
    (r"flicker", "flicker"),
    (r"noise", "noise"),
    (r"terrain|\bmast\b|flow model|hills|slope", "terrain"),
    (r"per MW", "prices"),
    (r"cable|substation", "cables"),
    (r"depth|foundation", "depth"),
    (r"\broad", "access"),
    (r"dwelling", "dwellings"),
    (r"\bCt\b|curve|power|kW|tables", "turbine"),
    (r"wind|Weibull|sector|resource grid", "wind"),
    (r"wake", "wakes"),
)
_BY_SUBJECT = {"datum": "crs", "foundations": "depth", "modes": "sound", "project": "", "flags": ""}


class Assumption(NamedTuple):
    """`lead` names an input, or is "zone" and the name of a layer."""

    text: str
    is_warning: bool
    lead: str


def assumptions_of(project: Project, figures: Figures) -> list[Assumption]:
    """Warnings come first. Notes are stored as plain text, so what they lead to is known by subject and words."""
    subjects, doubts = {note.text: note.about for note in project.notes}, {each.text for each in doubts_of(project)}
    texts = [*project.assumptions, *(note for each in figures.findings for note in each.notes)]
    found = [Assumption(text, True, _lead(text)) for text in figures.obstacles]
    found += [
        Assumption(text, text in doubts or bool(_WARNING.search(text)), _lead(text, subjects.get(text, "")))
        for text in texts
    ]
    found += [Assumption(text, True, "terrain") for text in (figures.siting.warnings if figures.siting else ())]
    found += _of_costs(figures.appraisal) if figures.appraisal else []
    return sorted({each.text: each for each in found}.values(), key=lambda each: not each.is_warning)


def _of_costs(appraisal: Appraisal) -> list[Assumption]:
    bases = {item.basis for item in appraisal.items}
    doubts = [
        Assumption(each.message, True, {"roads": "access", "foundations": "depth"}.get(name, name))
        for name, bill in appraisal.bills.items()
        for each in bill.problems[:_MOST_DOUBTS]
    ]
    return [
        *doubts,
        *[Assumption("some prices are placeholders; give yours", True, "prices")] * (PLACEHOLDER in bases),
        *[Assumption("some prices are typical ones, and no quotation", False, "prices")]
        * bool(bases - {"", PLACEHOLDER}),
        *(Assumption(text, False, _lead(text)) for text in appraisal.notes),
    ]


def _lead(text: str, about: str = "") -> str:
    subject = about.partition(" ")[0] if about.startswith(("turbine ", "layout ", "neighbours ")) else about
    said = text.partition(": ")[2] if about and ": " in text else text  # A file's name says nothing.
    by_words, by_lesser_words = (
        next((lead for form, lead in table if re.search(form, said)), "") for table in (_BY_WORDS, _BY_LESSER_WORDS)
    )
    return by_words or _BY_SUBJECT.get(subject, subject) or by_lesser_words
