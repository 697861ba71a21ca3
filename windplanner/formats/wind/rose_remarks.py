"""What the lines above and below a rose say of it: its unit, its height, its calms and the sense of its directions."""

import re

from windplanner.formats.column_uses import Use
from windplanner.formats.reading import Reading
from windplanner.formats.tables.columns import LENGTH_UNITS, Column
from windplanner.formats.tables.table import Table
from windplanner.formats.wind.labels import CALM, bin_unit

_UNITS = {
    "m/s": r"\bm ?/ ?s|\bm s-1",
    "km/h": r"\bkm ?/? ?h|\bkph",
    "knots": r"\bkno[tp]|\bkts?\b|\bkn\b|n(oe|œ)uds|\bnudos",
    "mph": r"\bmph|miles per hour",
}
_OTHER_UNITS = re.compile(r"beaufort|\bbft\b|\b(ft|cm) ?/ ?s", re.IGNORECASE)
_LENGTH = re.compile(r"(?<![\d.,])(\d{1,3}(?:[.,]\d+)?) ?(m|ft|feet|met(?:er|re)s?)\b(?! ?/| s-1)", re.IGNORECASE)
_OF_WIND = re.compile(r"height|h(ö|oe)he|hauteur|altura|\bhub|\bat\b|@|a\.?g\.?l|above ground|wind|rose", re.IGNORECASE)
_OF_OTHERS = re.compile(
    r"elevation|altitude|a\.?m?\.?s\.?l\b|sea level|\bN[NH]N?\b|rough|\bz0|rotor|diameter"
    r"|resolution|grid|depth|distance",
    re.IGNORECASE,
)
_TOWARDS = re.compile(r"(blow|go|flow)(ing|s|es) to|flow vector|direction:? \(?to(wards?)?\)?$", re.IGNORECASE)


def _lines(table: Table) -> list[str]:
    return [*table.above, *table.below]


def settle_speed_unit(table: Table, column: Column) -> None:
    """Where the heading gives none, from the bins' labels or else from the remarks."""
    if table.unit(column):
        return
    at = table.index(column)
    in_labels = " ".join({bin_unit(label) for label in table.texts(column)}).strip()
    words = in_labels or " ".join(line for line in _lines(table) if not CALM.search(line))
    units = [unit for unit, pattern in _UNITS.items() if re.search(pattern, words, re.IGNORECASE)]
    if len(units) > 1 or _OTHER_UNITS.search(words) or (in_labels and not units):
        role = column.as_role
        why = f"'{table.names[at]}' gives no unit, and the rest of the file names several, or one that is not known"
        table.ask(why, "put one in the heading", table.names[at], *(Use(role.name, unit) for unit in role.units))
    if units and units != ["m/s"]:
        table.notes.append(f"its speeds were read as {units[0]}, as its {'labels' if in_labels else 'remarks'} say")
        table.take(column, at, units[0])


def stated_height_m(table: Table, reading: Reading) -> float | None:
    clauses = [clause for line in _lines(table) for clause in re.split(r"[;|]|, (?=[^\W\d])", line)]
    heights_m = {
        round(float(size.replace(",", ".")) * LENGTH_UNITS[unit.lower()], 2)
        for clause in clauses
        if _OF_WIND.search(clause) and not _OF_OTHERS.search(clause)
        for size, unit in _LENGTH.findall(clause)
    }
    if not (likely_m := sorted(each for each in heights_m if 2 <= each <= 500)):
        return None
    if len(likely_m) > 1:
        why = f"its remarks name several heights ({', '.join(f'{each:g}' for each in likely_m)} m)"
        return reading.number("wind_height", (0, 500), None, why, likely_m[0]) or None
    reading.note(f"its remarks give the wind's height as {likely_m[0]:g} m", "wind_height")
    return likely_m[0]


def stated_calm_percent(table: Table) -> float | None:
    for line in _lines(table):
        if (word := CALM.search(line)) and (found := re.search(r"(\d{1,2}(?:[.,]\d+)?) ?%", line[word.end() :])):
            return float(found[1].replace(",", "."))
    return None


def blows_towards(table: Table) -> bool:
    return any(_TOWARDS.search(line) and "from" not in line.lower() for line in _lines(table))
