"""What the words around a power curve say of it: the air that it is for, and its units."""

import re
from collections.abc import Iterable

from windplanner.formats.reading import Reading
from windplanner.formats.turbines.curve_columns import words
from windplanner.model.air import STANDARD_DENSITY_KG_M3

DENSITY_WORD = re.compile(r"densit|densid|dicht|tathet|tetthe|gestosc|masse volumique|\brho\b|ρ", re.IGNORECASE)
_NUMBER = r"(?<![\d.])(\d+(?:[.,]\d+)?)"
_IN_A_UNIT = re.compile(rf"{_NUMBER}[\s,;\"(\[]*(kg|lbs?|g) ?(?:[/ ·]|per) ?(?:m|ft|cu)", re.IGNORECASE)
_AFTER_THE_WORD = re.compile(
    rf"(?:{DENSITY_WORD.pattern})(?:[^\d]|(?<=[mt^-])3){{0,40}}?{_NUMBER}(?![)\]])", re.IGNORECASE
)
_TO_KG_M3 = {"kg": 1.0, "g": 0.001, "lb": 16.018463, "lbs": 16.018463}
_SPAN_KG_M3 = (0.5, 1.6)
_SPEED_UNITS = {
    "m/s": r"m/s|m s-1",
    "km/h": r"km/?h|kph",
    "knots": r"knot(s|en)?|knopen|kts?|nudos|n(oe|œ)uds",
    "mph": "mph",
}


def densities_in(lines: Iterable[str]) -> list[float]:
    found = []
    for line in (each[:500] for each in lines):
        stated = [(number, _TO_KG_M3[unit.lower()]) for number, unit in _IN_A_UNIT.findall(line)]
        stated = stated or [(number, 1.0) for number in _AFTER_THE_WORD.findall(re.sub(r"m\^?-?3", "m", line))]
        found += [round(float(number.replace(",", ".")) * factor, 4) for number, factor in stated]
    return list(dict.fromkeys(each for each in found if _SPAN_KG_M3[0] <= each <= _SPAN_KG_M3[1]))


def curve_density_kg_m3(lines: list[str], reading: Reading) -> float:
    """Standard air, unless the file or the user says otherwise."""
    stated = densities_in(lines)
    is_unread = not stated and any(
        DENSITY_WORD.search(line) and not re.search(r"(?i)standard|\b(ISA|IEC)\b|(power|energy) dens", line)
        for line in lines
    )
    if len(stated) > 1 or reading.given.get("curve_density"):
        why = f"it names the air densities {' and '.join(f'{each:g}' for each in stated)} kg/m³ for one curve"
        return reading.number("curve_density", _SPAN_KG_M3, None, why, stated[0] if stated else None)
    if is_unread:
        reading.note("it speaks of air density but gives none, so its curve was taken for 1.225 kg/m³", "curve_density")
    if not stated or abs(stated[0] - STANDARD_DENSITY_KG_M3) < 0.001:
        return STANDARD_DENSITY_KG_M3
    reading.note(f"its curve is for air of {stated[0]:g} kg/m³, as it says", "curve_density")
    return reading.number("curve_density", _SPAN_KG_M3, stated[0])


def speed_units_in(lines: list[str]) -> list[str]:
    return _units_in(lines, _SPEED_UNITS)


def power_units_in(lines: list[str]) -> list[str]:
    return _units_in(
        [line for line in lines if not re.search(r"(?i)rated|nominal|nenn", line)], {"W": "w", "kW": "kw", "MW": "mw"}
    )


def _units_in(lines: list[str], patterns: dict[str, str]) -> list[str]:
    """A unit beside a number, as in "3 MW" or "rated [kW]: 3000", belongs to that number."""
    text = "\n".join(map(words, lines))
    return [
        unit
        for unit, pattern in patterns.items()
        if re.search(rf"(?<!\d)(?<!\d[ ,;\t-])\b({pattern})\b(?!/|[^\w\n]*\d)", text)
    ]
