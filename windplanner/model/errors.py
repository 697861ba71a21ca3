"""The errors that are meant for users."""

import math
from collections.abc import Callable


class InputError(ValueError):
    """Bad input or an impossible request. Its message is one line, fit to show as it is."""


class Cancelled(Exception):
    """Raised by a checkpoint to abandon work that nobody waits for any more."""


Checkpoint = Callable[[], None]
"""Called every few milliseconds by long work; it may raise `Cancelled`."""


def carry_on() -> None:
    """The checkpoint of work that cannot be cancelled."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise InputError(message)


def require_between(name: str, value: float, low: float, high: float = math.inf, unit: str = "") -> None:
    if not (low <= value <= high and abs(value) < math.inf):
        span = f"at least {low:,.12g}" if high == math.inf else f"between {low:,.12g} and {high:,.12g}"
        shown = f"{value:,.12g}" if isinstance(value, float) else value
        raise InputError(f"{name} must be {span}{' ' + unit if unit else ''}, not {shown}")


def sentence(text: str) -> str:
    """A message as a window or a page shows it. A file's name at its start keeps its case."""
    first_word = text.split(" ", 1)[0]
    text = text[0].upper() + text[1:] if first_word.isalpha() else text
    return text if text.endswith(".") else f"{text}."
