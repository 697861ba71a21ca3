"""Numbers as the user's locale writes them."""

from PySide6.QtCore import QLocale

from windplanner.formats.text import parse_number, typed_number


def has_decimal_comma() -> bool:
    return QLocale().decimalPoint() == ","


def shown(value: float, pattern: str) -> str:
    """`pattern` is one of Python's."""
    text = format(value, pattern)
    return text.translate({ord("."): ",", ord(","): QLocale().groupSeparator()}) if has_decimal_comma() else text


def read_number(text: str) -> float:
    """By the locale's marks; and by the other decimal mark where that is the only way to read it."""
    number = parse_number(text, "," if has_decimal_comma() else ".")
    return typed_number(text) if number is None else number
