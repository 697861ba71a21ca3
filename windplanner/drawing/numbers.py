"""Numbers as the user's locale writes them. Reports and pictures are in English, and keep its marks."""

import re

from PySide6.QtCore import QLocale

from windplanner.drawing.colours import is_on_paper
from windplanner.formats.text import parse_number, typed_number

_QUANTITY = re.compile(r"(?<![\w.,])\d[\d,]*(\.\d+)?(?=°| (m|km²|%|kW|s|evaluations)(?!\w))")


def has_decimal_comma() -> bool:
    return QLocale().decimalPoint() == "," and not is_on_paper()


def _with_local_marks(number: str) -> str:
    return number.translate({ord("."): ",", ord(","): QLocale().groupSeparator()}) if has_decimal_comma() else number


def shown(value: float, pattern: str) -> str:
    """`pattern` is one of Python's."""
    return _with_local_marks(format(value, pattern))


def localised(text: str) -> str:
    """Only its numbers with a unit: others may be part of a name."""
    return _QUANTITY.sub(lambda match: _with_local_marks(match[0]), text)


def read_number(text: str) -> float:
    """By the locale's marks; and by the other decimal mark where that is the only way to read it."""
    number = parse_number(text, "," if has_decimal_comma() else ".")
    return typed_number(text) if number is None else number
