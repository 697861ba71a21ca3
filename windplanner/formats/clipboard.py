"""Cells pasted from a spreadsheet into a wind rose or a turbine's curves."""

import math

import numpy as np

from windplanner.formats.disk import blaming
from windplanner.formats.reading import Reading
from windplanner.formats.tables.table import Row, parse_table, split_rows
from windplanner.formats.text import EITHER_MARK, is_number, parse_number, proven_mark, typed_number
from windplanner.formats.turbines.curve_table import CURVE_FORM, curve_from
from windplanner.formats.wind.rose_columns import ROSE_FORM, TABLE_FORM
from windplanner.formats.wind.rose_table import wind_from
from windplanner.model.errors import InputError, require
from windplanner.model.turbine_type import CurvePoint, TurbineType
from windplanner.model.wind import WeibullSector, Wind, WindRose

Block = list[list[float]]


def paste_into_wind(wind: Wind, text: str, row: int, column: int) -> tuple[Wind, list[str]]:
    """The columns are frequency in percent, A and k. A whole table replaces the wind; less fills in cells."""
    pasted = _pasted_rows(text)
    if _has_headings(pasted):
        table = parse_table(text, (ROSE_FORM, TABLE_FORM, ROSE_FORM[1:]))
        if table.form != ROSE_FORM[1:]:
            return wind_from(table), table.notes
        block, row, column = np.transpose([table.numbers(each) for each in table.form]).tolist(), 0, 0
    else:
        block = _numbers(pasted)
    if len(block[0]) == len(ROSE_FORM):
        lines = [",".join(each.title for each in ROSE_FORM), *(",".join(map(repr, line)) for line in block)]
        table = parse_table("\n".join(lines), (ROSE_FORM,))
        return wind_from(table), table.notes
    is_whole = (row, column, len(block[0])) == (0, 0, 3) and len(block) >= min(4, len(wind.sectors))
    if column == 0 and (is_whole or len(block) == len(wind.sectors)):
        _frequencies_to_percent(block)
    if is_whole and (len(block) != len(wind.sectors) or not isinstance(wind, WindRose)):
        rose = WindRose(sectors=_weibull_sectors(block))
        return rose, [f"the {len(block)} pasted rows were taken as sectors clockwise from north"]
    if isinstance(wind, WindRose):
        rows = [[100 * sector.frequency, sector.a_ms, sector.k] for sector in wind.sectors]
        return wind.replace(sectors=_weibull_sectors(_filled(rows, block, row, column))), []
    rows = _filled([[100 * sector.frequency] for sector in wind.sectors], block, row, column)
    sectors = (sector.replace(frequency=percent / 100) for sector, (percent,) in zip(wind.sectors, rows, strict=True))
    return wind.replace(sectors=tuple(sectors)), []


def paste_into_curve(turbine_type: TurbineType, text: str, row: int, column: int) -> tuple[TurbineType, list[str]]:
    """The columns are speed, kW and Ct. A whole table replaces the curves; less fills in cells."""
    pasted = _pasted_rows(text)
    if _has_headings(pasted):
        table = parse_table(text, (CURVE_FORM,))
        reading = Reading(speaks_of_flags=False, notes=table.notes)
        return turbine_type.replace(curve=curve_from(table, turbine_type.diameter_m, reading)), table.notes
    block = _numbers(pasted)
    if (row, column, len(block[0])) != (0, 0, 3) or len(block) < 3:
        block = _filled([list(point) for point in turbine_type.curve], block, row, column)
    points = sorted((CurvePoint(*line) for line in block), key=lambda point: point.speed_ms)
    return turbine_type.replace(curve=tuple(points)), []


def _pasted_rows(text: str) -> list[Row]:
    require(text.strip(), "the clipboard holds no text; copy cells in a spreadsheet first")
    is_comma_separated = any(line.count(",") > 1 and " " not in line.replace(", ", "") for line in text.splitlines())
    separator = next((mark for mark in "\t;" if mark in text), "," if is_comma_separated else " ")
    return list(split_rows(text, separator))


def _has_headings(pasted: list[Row]) -> bool:
    return len(pasted) != 1 and not any(is_number(cell) for row in pasted[:1] for cell in row.cells)


def _numbers(pasted: list[Row]) -> Block:
    cells = [row.cells for row in pasted]
    for number, row in enumerate(pasted, 1):
        # To leave it out would move the rest up.
        require(row.line == number, f"pasted row {number} is empty; fill it in, or copy the cells without it")
    texts = [cell.removesuffix("%") for line in cells for cell in line]
    mark = proven_mark(texts)
    for text in texts:
        if mark is None and "," in text and EITHER_MARK.fullmatch(text):
            raise InputError(f"the comma in '{text}' could mark thousands; copy the cells without separators")
    block = []
    for number, line in enumerate(cells, 1):
        with blaming(f"pasted row {number}"):
            require(len(line) == len(cells[0]), f"it has {len(line)} cells, where the first has {len(cells[0])}")
            block.append([_number(cell, mark or ".") for cell in line])
    return block


def _number(text: str, decimal_mark: str) -> float:
    number = parse_number(text.removesuffix("%"), decimal_mark)
    return typed_number(text) if number is None else number


def _frequencies_to_percent(block: Block) -> None:
    total = sum(line[0] for line in block)
    for usual_total in (1, 1000):
        if math.isclose(total, usual_total, rel_tol=0.05):
            for line in block:
                line[0] *= 100 / usual_total


def _filled(rows: Block, block: Block, row: int, column: int) -> Block:
    require(
        row + len(block) <= len(rows) and column + len(block[0]) <= len(rows[0]),
        f"{len(block)} rows of {len(block[0])} cells do not fit there; paste at the first cell, or with headings",
    )
    for line, pasted in zip(rows[row:], block, strict=False):
        line[column : column + len(pasted)] = pasted
    return rows


def _weibull_sectors(rows: Block) -> tuple[WeibullSector, ...]:
    sectors = []
    for number, (percent, a_ms, k) in enumerate(rows, 1):
        with blaming(f"row {number}"):
            sectors.append(WeibullSector(percent / 100, a_ms, k))
    return tuple(sectors)
