"""Where a part of a project came from, so that a report can name it."""

from windplanner.model.record import Record


class Source(Record, frozen=True):
    """`choices` says how what the file left open was settled."""

    file_name: str
    sha256: str
    choices: tuple[str, ...] = ()
    is_edited: bool = False


def edited(source: Source | None) -> Source | None:
    return source and source.replace(is_edited=True)
