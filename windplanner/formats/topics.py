"""What a file can leave open. The command line makes a flag of each, and the window a field."""

from typing import NamedTuple


class Topic(NamedTuple):
    title: str
    flag: str
    metavar: str
    help: str
    unit: str = ""


TOPICS = {
    "diameter": Topic("Rotor diameter", "--diameter", "M", "rotor diameter, once or for each --turbine", "m"),
    "hub_height": Topic("Hub height", "--hub-height", "M", "hub height, once or for each --turbine", "m"),
    "turbine_name": Topic("Turbine", "--turbine-name", "NAME", "which turbine or mode, in a file of several"),
    "power_unit": Topic("Unit of power", "--power-unit", "UNIT", "W, kW or MW, for a curve that does not show it"),
    "rated_power": Topic("Rated power", "--rated-power", "KW", "for a curve given as shares of it", "kW"),
    "wind_height": Topic("Wind's height", "--wind-height", "M", "the wind's height, or which to take", "m"),
    "roughness": Topic("Roughness", "--roughness", "M", "the ground's roughness length, for a .lib file", "m"),
    "speed_column": Topic("Speed column", "--speed-column", "NAME", "in a time series; or its u component"),
    "direction_column": Topic("Direction column", "--direction-column", "NAME", "in a time series; or its v component"),
    "column": Topic("Column", "--column", "HEADING=ROLE,UNIT,HEIGHT", "what a column holds, or ignore; may repeat"),
    "wind_point": Topic("Grid point", "--wind-point", "LAT,LON", "in a NetCDF file (default: nearest the site)"),
    "sectors": Topic("Sectors", "--sectors", "N", "for a time series (default: 12, or its 16 compass points)"),
    "wind_as": Topic("Keep speeds as", "--wind-as", "FORM", "a time series as a table (default) or a weibull fit"),
    "least_availability": Topic(
        "Least availability", "--least-availability", "PERCENT", "of the rows of a time series that count", "%"
    ),
    "stuck": Topic("Stuck readings", "--stuck", "WHAT", "drop (default) or keep a sensor's long runs of one value"),
    "weighting": Topic("Weight rows by", "--weighting", "HOW", "season (default), time or rows, in a time series"),
    "time_shift": Topic(
        "Measurements' clock ahead by",
        "--long-term-shift",
        "HOURS",
        "by which the measured clock is ahead (default: the best fit)",
        "h",
    ),
    "type": Topic("Turbine type", "--type", "THEIRS=OURS", "our type for one that a layout names; may repeat"),
    "kind": Topic("Kind", "--kind", "NAME=KIND", "what a group of rows or shapes is, in a mixed file; may repeat"),
    "regulation": Topic("Regulation", "--regulation", "HOW", "pitch or stall, which decides how air density acts"),
    "curve_density": Topic("Curve's air density", "--curve-density", "KG_M3", "the air that a curve is for", "kg/m³"),
    "sound_weighting": Topic("Bands' weighting", "--sound-weighting", "HOW", "A or none, where a sound table omits it"),
    "mode_name": Topic("Mode", "--mode", "NAME F", ""),
    "of_type": Topic("For the type", "--turbine", "F", ""),
    "drawing_unit": Topic("Drawing's unit", "--drawing-unit", "UNIT", "of a DXF file (default: as its header says)"),
    "height_field": Topic("Heights are in", "--height-field", "NAME", "the attribute that holds contours' heights"),
    "height_unit": Topic("Unit of heights", "--height-unit", "UNIT", "m or ft, of terrain or depths (default: m)"),
    "layer": Topic("Layer or sheet", "--layer", "NAME", "in a file of several; repeat it for several such files"),
    "features": Topic("Rows are", "--features", "FORM", "areas, lines or points, in a table with a setback"),
    "setback": Topic("Setback", "--setback", "METRES", "", "m"),
    "file_crs": Topic("File's coordinates", "--file-crs", "EPSG:CODE", "of files that name no system (default: --crs)"),
    "axis_order": Topic("Order of degrees", "--axis-order", "ORDER", "lon,lat or lat,lon, where headings do not tell"),
    "encoding": Topic("Text encoding", "--encoding", "NAME", "of text that is not UTF-8 (default: windows-1252)"),
}
