"""The charts of a project."""

from collections.abc import Sequence

import numpy as np

from windplanner.drawing.chart import Axes, Axis, Chart, Line
from windplanner.drawing.colours import SERIES, palette
from windplanner.jobs.study.summary import Row, row_as_dict
from windplanner.jobs.tables import Table
from windplanner.model.air import STANDARD_DENSITY_KG_M3
from windplanner.model.record import Point
from windplanner.model.turbine_type import CurvePoint, TurbineType

_FASTEST_SHOWN_MS = 35
_AIM_AXES = {"energy": ("Net GWh a year", 1), "cost": ("Cost a MWh", 1), "profit": ("Net present value, million", 1e6)}
STUDY_MEASURES = {
    "net_gwh": "Net energy (GWh a year)",
    "cost_per_mwh": "Cost of energy, per MWh",
    "net_present_value": "Net present value",
    "return_percent": "Rate of return (%)",
    "wake_loss_percent": "Wake loss (%)",
    "capacity_factor_percent": "Capacity factor (%)",
    "added_per_turbine_gwh": "Added per turbine (GWh)",
    "spread_gwh": "Spread of seeds (GWh)",
}


def curve_chart(turbine_type: TurbineType) -> Chart:
    colours, points = palette(), turbine_type.curve
    curve = np.array([(points[0].speed_ms, 0, 0), *points, (points[-1].speed_ms, 0, 0)], dtype=float)
    last_ms = min(curve[-1, 0] + 1, _FASTEST_SHOWN_MS)
    power = Axis.over("Power (kW)", 0, 1.02 * turbine_type.rated_kw)._replace(colour=colours.accent)
    thrust = Axis.over("Thrust, Ct", 0, max(curve[:, 2].max(), 1), 0.2)._replace(colour=colours.thrust)
    lines = (Line(curve[:, ::2], colours.thrust, on_right=True), Line(curve[:, :2], colours.accent))
    return Chart(Axes(Axis("Wind speed (m/s)", 0, last_ms, 5), power, thrust), lines)


def mode_chart(turbine_type: TurbineType, mode: str) -> Chart:
    """A mode's curves, over the normal power in grey."""
    normal, curve = curve_chart(turbine_type), turbine_type.curve_in(STANDARD_DENSITY_KG_M3, mode)
    own = curve_chart(turbine_type.replace(curve=tuple(map(CurvePoint._make, curve.tolist()))))
    return Chart(normal.axes, (normal.lines[-1]._replace(colour=palette().faint), *own.lines))


def convergence_chart(history: Sequence[tuple[int, float]], title: str = "") -> Chart:
    points = np.array(history, dtype=float)
    evaluations, net_gwh = points.T
    axes = Axes(
        Axis.over("Evaluations", 0, max(evaluations[-1], 10), steps=4), Axis.over(title, net_gwh.min(), net_gwh.max())
    )
    return Chart(axes, (Line(points, palette().accent),))


def aim_chart(history: Sequence[tuple[int, float]], aim: str) -> Chart:
    title, unit = _AIM_AXES[aim]
    return convergence_chart([(count, figure / unit) for count, figure in history], title)


def trade_off_points(table: Table, heading: str) -> dict[int, Point]:
    """By row, each scenario's P50 and its figure under this heading, where it has both."""
    pairs = enumerate(table.only("P50", heading).rows)
    return {at: (float(row[0] or 0), float(row[1] or 0)) for at, row in pairs if len(row) == 2 and None not in row}


def trade_off_chart(table: Table, heading: str, ringed_row: int) -> Chart | None:
    if not (known := trade_off_points(table, heading)):
        return None
    points, columns = np.array(list(known.values())), table.only("P50", heading).on_one_line().columns
    margins = np.maximum(0.08 * np.ptp(points, axis=0), 1e-3 * np.abs(points).max(axis=0))
    low, high = points.min(axis=0) - margins, points.max(axis=0) + margins
    bottom, left = (Axis.over(columns[at].heading, low[at], high[at], steps=4) for at in (0, 1))
    lines = (Line(point[None], SERIES[at % len(SERIES)], series=at) for at, point in enumerate(points))
    names = tuple(str(table.rows[at][0]) for at in known)
    return Chart(Axes(bottom, left, key=names), tuple(lines), known.get(ringed_row))


def study_chart(rows: Sequence[Row], measure: str) -> Chart | None:
    """A line for each type, with a ring on the cheapest run. None if no row has this measure."""
    known = [(row, value) for row in rows if (value := row_as_dict(row).get(measure)) is not None]
    if not known:
        return None
    names = tuple(dict.fromkeys(row.run.turbine for row, _ in known))
    points = np.array([(row.run.count, value) for row, value in known], dtype=float)
    spreads = np.array([getattr(row.figures, "spread_gwh", None) or 0 for row, _ in known]) * (measure == "net_gwh")
    spans, lines = np.column_stack([points[:, 1] - spreads, points[:, 1]]), []
    for series, name in enumerate(names):
        has_it = [row.run.turbine == name for row, _ in known]
        lines.append(Line(points[has_it], SERIES[series % len(SERIES)], series=series, spans=spans[has_it]))
    counts = Axis.over("Turbines", points[:, 0].min(), points[:, 0].max(), least_step=1, steps=8)
    axes = Axes(counts, Axis.over(STUDY_MEASURES[measure], spans.min(), spans.max()), key=names)
    cheapest = next(((row.run.count, float(value)) for row, value in known if row.is_cheapest), None)
    return Chart(axes, tuple(lines), cheapest)
