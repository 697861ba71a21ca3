"""Dwellings from a table, or from the points and areas of a map file."""

import math
from pathlib import Path

from windplanner.formats.disk import blaming
from windplanner.formats.maps.points import note_unused, read_points
from windplanner.formats.reading import Reading
from windplanner.formats.tables.columns import LENGTH_UNITS, Column
from windplanner.model.dwellings import Dwelling, Dwellings
from windplanner.model.layout import unused_ids
from windplanner.model.sizes import MAX_DWELLINGS

_EACH_YEAR, _EACH_DAY = ("", "a", "y", "yr", "year", "ayear", "peryear"), ("", "d", "day", "aday", "perday")
_DECIBELS = dict.fromkeys(("dba", "db", "a"), 1.0)
_HOURS = dict.fromkeys([f"{hours}{year}" for hours in ("h", "hr", "hrs", "hours") for year in _EACH_YEAR], 1.0)
_MINUTES = dict.fromkeys([f"{minutes}{day}" for minutes in ("min", "mins", "minutes") for day in _EACH_DAY], 1.0)
_COLUMNS = {
    "height_m": Column("height_m", "height receiverheight receptorheight", LENGTH_UNITS),
    "noise_limit_dba": Column("noise_limit_dba", "noiselimit daynoiselimit noiselimi", _DECIBELS, "noise_limit"),
    "night_noise_limit_dba": Column(
        "night_noise_limit_dba", "nightnoiselimit noiselimitnight nightlimit nightnois", _DECIBELS, "night_noise_limit"
    ),
    "flicker_limit_hours": Column(
        "flicker_limit_hours", "flickerlimithours flickerlimith flickerlimit flickerh", _HOURS
    ),
    "flicker_limit_minutes": Column(
        "flicker_limit_minutes", "flickerlimitminutes flickerlimitmin flickermin", _MINUTES
    ),
}
"""By the field that each fills. The shortest names fit the ten letters of a shapefile's headings."""
LIMIT_COLUMNS = tuple(column for field, column in _COLUMNS.items() if "limit" in field)


def read_dwellings(path: Path, reading: Reading) -> Dwellings:
    points = read_points(path, reading, ("dwellings", MAX_DWELLINGS), tuple(_COLUMNS.values()), keeps_areas=True)
    table, spare_ids, dwellings = points.table, unused_ids(points.ids, "H"), []
    given = {field: table.numbers(column, math.nan).tolist() for field, column in _COLUMNS.items() if table.has(column)}
    for at, (x_m, y_m) in enumerate(points.points_m.tolist()):
        own = {field: values[at] for field, values in given.items() if not math.isnan(values[at])}
        with blaming(points.places[at]):
            dwellings.append(Dwelling(points.ids[at] or next(spare_ids), x_m, y_m, points.outlines.get(at, ()), **own))
    if "height_m" in given:
        heading = table.names[table.index(_COLUMNS["height_m"])]
        reading.note(f"'{heading}' was taken as the height above the ground at which noise and flicker are judged")
    note_unused(table, reading)
    return Dwellings(tuple(dwellings))
