"""What the importers of all roles share."""

import hashlib
from pathlib import Path

from windplanner.formats.disk import read_bytes
from windplanner.formats.reading import Question, Reading
from windplanner.formats.topics import TOPICS
from windplanner.formats.turbines.sheet import Sheet
from windplanner.formats.wind.climate import Climate
from windplanner.formats.windio.document import WINDIO_SUFFIXES
from windplanner.model.backdrop import Backdrop
from windplanner.model.dwellings import Dwellings
from windplanner.model.layout import Layout
from windplanner.model.long_term import LongTerm
from windplanner.model.networks import Access, Cables
from windplanner.model.project import Project
from windplanner.model.seabed import Depth, Foundations
from windplanner.model.site import Layer
from windplanner.model.sound import Sound
from windplanner.model.source import Source
from windplanner.model.terrain import Terrain
from windplanner.model.turbine_type import Mode
from windplanner.model.turbulence import AmbientTable
from windplanner.model.wording import storable

SoundTable = dict[str, Sound]
_OfLimits = Dwellings | AmbientTable | SoundTable | Mode
_OfCosts = Cables | Access | Depth | Foundations
Content = Layer | Layout | Climate | LongTerm | Sheet | Backdrop | Terrain | Project | _OfLimits | _OfCosts
_SHOWN_ELSEWHERE = ("setback", "diameter", "hub_height", "of_type", "mode_name")


def is_windio(path: Path) -> bool:
    return path.suffix.lower() in WINDIO_SUFFIXES


def source_of(path: Path, reading: Reading) -> Source:
    """A pipe can be read only once, and so has no checksum."""
    digest = hashlib.sha256(read_bytes(path)).hexdigest() if path.is_file() else ""
    choices = [
        _in_words(question)
        for question in reading.asked
        if question.answer not in (None, "", "0") and question.topic not in _SHOWN_ELSEWHERE
        if not question.subject or reading.given.get(question.topic)
    ]
    of_columns = (each for each in reading.given.get("column", []) if each in reading.heeded)
    choices += [
        f"Column “{name}”: {use.replace(',', ', ')}" for name, _, use in (each.rpartition("=") for each in of_columns)
    ]
    return Source(storable(path.name), digest, tuple(map(storable, choices)))


def _in_words(question: Question) -> str:
    topic, subject = TOPICS[question.topic], f" “{question.subject}”" if question.subject else ""
    return f"{topic.title}{subject}: {question.answer} {topic.unit}".strip()
