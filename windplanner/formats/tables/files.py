"""Finds the table in a text file or a workbook."""

from collections.abc import Callable, Sequence

from windplanner.formats.archive import is_zip
from windplanner.formats.glance import LINE_WITH_A_NUMBER, check_count
from windplanner.formats.reading import Reading
from windplanner.formats.tables.table import Form, Headings, NoHeader, Table, find_header, parse_table
from windplanner.formats.tables.workbook import sheets_as_text


def read_table(
    content: bytes,
    reading: Reading,
    forms: Sequence[Form],
    headings: Headings | None = None,
    limit: tuple[str, int] | None = None,
) -> Table:
    """`limit` says what its rows are, and how many there may be."""
    text = table_text(content, reading, lambda sheet: find_header(sheet, forms, headings))
    if limit is not None:
        check_count(text.encode(), LINE_WITH_A_NUMBER, *limit)
    return parse_table(text, forms, headings, reading.notes)


def table_text(content: bytes, reading: Reading, find: Callable[[str], object]) -> str:
    """The file's text; or of a workbook, that of a sheet in which `find` finds a header."""
    if not is_zip(content):
        return reading.decode(content)
    sheets = {name: text for name, text in sheets_as_text(content, reading).items() if text.strip()}
    fitting = [name for name, text in sheets.items() if has_header(text, find)] or list(sheets)
    if len(fitting) > 1:
        return sheets[reading.choose("layer", fitting, why="it has several sheets that could be meant")]
    return sheets[fitting[0]] if fitting else ""


def has_header(text: str, find: Callable[[str], object]) -> bool:
    try:
        find(text)
    except NoHeader:
        return False
    return True
