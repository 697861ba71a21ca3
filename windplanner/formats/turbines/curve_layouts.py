"""The ways in which makers lay out their curves, each turned into the plain table."""

import numpy as np

from windplanner.formats.reading import Reading
from windplanner.formats.tables.columns import WIND_SPEED
from windplanner.formats.tables.files import has_header, settled_table
from windplanner.formats.tables.table import SEPARATORS, Row, Table, find_header, parse_table, table_under, top_rows
from windplanner.formats.text import is_number
from windplanner.formats.turbines.curve_columns import CP, CT, NAMED_POWER, POWER, SPEED, is_harmless
from windplanner.formats.turbines.curve_remarks import curve_density_kg_m3
from windplanner.formats.turbines.curve_table import CURVE_FORM, curve_from
from windplanner.formats.turbines.curve_values import read_speeds_ms
from windplanner.formats.turbines.density_table import density_sheets
from windplanner.formats.turbines.sheet import GENERIC_CT_NOTE, Sheet, joined_curve
from windplanner.formats.turbines.stacked_curves import chosen_curves
from windplanner.model.errors import require
from windplanner.model.turbine_type import DensityTable

_FORMS = ((SPEED, POWER), (SPEED, CP))


def read_curve_table(text: str, reading: Reading, diameter_m: float | None) -> Sheet:
    if _is_explained(text, reading):
        return _plain(text, reading, diameter_m)
    if (found := density_sheets(text, reading.notes)) is not None:
        tables: dict[float | None, Table] = {
            density: Table(header, rows, _FORMS[0], found.separator, reading.notes)
            for density, (header, *rows) in found.by_density.items()
        }
        return _sheet("", tables, reading, diameter_m)
    names_power = has_header(text, lambda each: find_header(each, (CURVE_FORM,)))
    for layout in (_side_by_side,) if names_power else (_by_name, _by_column):
        if (sheet := layout(text, reading, diameter_m)) is not None:
            return sheet
    return _plain(text, reading, diameter_m)


def _is_explained(text: str, reading: Reading) -> bool:
    """Whether the user has said which column is the power."""
    said = [each.rpartition("=")[2].partition(",")[0].strip().lower() for each in reading.given.get("column", [])]
    return bool({"power", "cp"} & set(said)) and has_header(text, lambda each: find_header(each, _FORMS, None, reading))


def _plain(text: str, reading: Reading, diameter_m: float | None) -> Sheet:
    table = settled_table(text, reading, _FORMS, _headings, (CT,))
    _drop_closing_facts(table)
    name, tables = chosen_curves(table, reading)
    table.note_unused(is_harmless)
    return _sheet(name, tables, reading, diameter_m)


def _drop_closing_facts(table: Table) -> None:
    """Such as "Cut-out speed,25": words where a speed would be, under the last speed."""
    speeds = table.texts(SPEED)
    end = max((at + 1 for at, text in enumerate(speeds) if text[:1].isdigit()), default=0)
    if end > 1 and speeds[end:] and all(sum(map(str.isalpha, text)) > 2 for text in speeds[end:]):
        table.set_below(end)


def _headings(cells: list[list[str]]) -> list[str] | None:
    """A third column with no heading could as well be Cp, so only two are guessed."""
    return ["speed", "power"] if all(len(row) == 2 and all(map(is_number, row)) for row in cells) else None


def _sheet(name: str, tables: dict[float | None, Table], reading: Reading, diameter_m: float | None) -> Sheet:
    """`tables` are by air density, which is None where only the words around a table can tell it."""
    curves = []
    for stated_kg_m3, table in tables.items():
        density_kg_m3 = stated_kg_m3 or _density_kg_m3(table, name, reading)
        curves.append(DensityTable(density_kg_m3, curve_from(table, diameter_m, reading, density_kg_m3)))
    asked = {question.topic for question in reading.asked}
    is_relative = any(topic in asked and not reading.given.get(topic) for topic in ("rated_power", "diameter"))
    return Sheet(name, tuple(curves), facts={"rated_kw": None} if is_relative else {})


def _density_kg_m3(table: Table, name: str, reading: Reading) -> float:
    heading = table.header.cells[table.index(POWER if table.has(POWER) else CP)]
    return curve_density_kg_m3([*table.above, name, heading, *table.below], reading)


def _by_name(text: str, reading: Reading, diameter_m: float | None) -> Sheet | None:
    """Speeds along the top, and a row of power for each turbine, or rows named power and Ct."""
    for separator in SEPARATORS:
        rows = list(top_rows(text, separator))
        header = next(
            (row for row in rows if len(row.cells) > 5 and all(map(is_number, filter(None, row.cells[1:])))), None
        )
        if header is None or is_number(header.cells[0]):
            continue
        named = {row.cells[0]: row for row in rows if row.line > header.line and not is_number(row.cells[0])}
        if not named:
            continue
        if any(NAMED_POWER.match(name) for name in named):
            name, chosen, headings = "", list(named.values()), list(named)
        else:
            name = reading.choose(
                "turbine_name",
                list(named),
                next(iter(named)) if len(named) == 1 else None,
                f"it has {len(named)} turbines",
            )
            chosen, headings = [named[name]], ["power"]
        columns = zip(header.cells[1:], *(row.cells[1:] for row in chosen), strict=False)
        body = [Row(chosen[0].line, list(cells)) for cells in columns if all(cells)]  # A blank is not a zero.
        speed = header.cells[0] if SPEED.match(header.cells[0]) else "speed"
        above = [" ".join(row.cells) for row in rows if row.line < header.line]
        table = Table(Row(header.line, [speed, *headings]), body, _FORMS[0], separator, reading.notes, above)
        return _sheet(name, {None: table}, reading, diameter_m)
    return None


def _by_column(text: str, reading: Reading, diameter_m: float | None) -> Sheet | None:
    """Speeds down the side, and a column of power for each turbine or mode. Only the user can say which is power."""
    if not has_header(text, lambda each: find_header(each, [(WIND_SPEED,)])):
        return None
    table = parse_table(text, [(WIND_SPEED,)])
    headings = table.header.cells
    others = [at for at, each in enumerate(headings) if each and not (WIND_SPEED.match(each) or CT.match(each))]
    powers = [at for at in others if POWER.match(headings[at])]
    is_plain = table.count(POWER) == 1 or (
        not powers and table.has(CP) and all(is_harmless(headings[at]) for at in others)
    )
    if len(others) < 2 or (is_plain and not reading.given.get("turbine_name")):
        return None
    reading.notes += table.notes
    table.settle(reading, (POWER, CT))
    why = f"it has {len(powers)} columns of power" if powers else "no heading says power"
    names = [table.names[at] for at in sorted(others, key=lambda at: at not in powers)]
    name = reading.choose("turbine_name", names, why=f"{why}, so say which column is the turbine's")
    at, thrusts = table.names.index(name), [at for at, each in enumerate(headings) if CT.match(each)]
    table.take(POWER, at)
    if len(thrusts) == len(powers) > 1 and at in powers and not table.is_said(CT):
        table.take(CT, thrusts[powers.index(at)])
        reading.note(f"its Ct was taken from '{table.names[table.index(CT)]}'")
    filled = [row for row, cell in zip(table.rows, table.cells(at), strict=True) if cell]
    return _sheet(name, {None: table.with_rows(filled)}, reading, diameter_m)


def _side_by_side(text: str, reading: Reading, diameter_m: float | None) -> Sheet | None:
    """A power curve and a thrust curve, each with its own speeds to its left."""
    header, _, separator, rows_above = find_header(text, (CURVE_FORM,))
    speeds, powers, cts = (
        [at for at, each in enumerate(header.cells) if column.match(each)] for column in (WIND_SPEED, POWER, CT)
    )
    if not (
        len(speeds) == 2
        and len(powers) == len(cts) == 1
        and speeds[0] < min(powers + cts) < speeds[1] < max(powers + cts)
    ):
        return None
    whole = table_under(header, text, (), separator, rows_above, [])
    for at in (*powers, *cts):
        for row, speed, value in zip(whole.rows, whole.cells(speeds[at > speeds[1]]), whole.cells(at), strict=True):
            require(speed or not is_number(value), f"line {row.line}: '{header.cells[at]}' has no speed beside it")
    power, thrust = (
        whole.part({each: header.cells[each] for each in (speeds[at > speeds[1]], at)}, (WIND_SPEED, column), notes)
        for at, column, notes in ((powers[0], POWER, reading.notes), (cts[0], CT, []))
    )
    power.above = thrust.above = whole.above
    density_kg_m3 = _density_kg_m3(power, "", reading)
    speeds_ms, power_kw, _ = np.array(curve_from(power, diameter_m, reading)).T
    reading.notes.remove(GENERIC_CT_NOTE)
    if not thrust.unit(SPEED) and (unit := SPEED.spelt(power.unit(SPEED))) not in ("", "m/s"):
        thrust.take(SPEED, thrust.index(SPEED), unit)
        reading.note(f"the speeds of its Ct were taken in {unit}, as those of its power are")
    curve = joined_curve((speeds_ms, power_kw), (read_speeds_ms(thrust, reading), thrust.numbers(CT)), reading)
    return Sheet("", (DensityTable(density_kg_m3, curve),))
