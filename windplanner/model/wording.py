"""Turns of phrase that notes and errors share."""

from collections.abc import Sequence


def first_few(names: Sequence[str], most: int = 5) -> str:
    """As in "T01, T02 and 7 more"."""
    return ", ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)


def listed(names: Sequence[str]) -> str:
    """As in "cables, roads and foundations"."""
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def storable(text: str) -> str:
    """A shell or a file's name can hold bytes that are no letters."""
    return text.encode(errors="replace").decode()
