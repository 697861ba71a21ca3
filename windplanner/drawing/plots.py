"""The charts of a project."""

from collections.abc import Sequence

import numpy as np

from windplanner.drawing.chart import Axes, Axis, Chart, Line
from windplanner.drawing.colours import palette
from windplanner.model.turbine_type import TurbineType

_FASTEST_SHOWN_MS = 35


def curve_chart(turbine_type: TurbineType) -> Chart:
    colours, points = palette(), turbine_type.curve
    curve = np.array([(points[0].speed_ms, 0, 0), *points, (points[-1].speed_ms, 0, 0)], dtype=float)
    last_ms = min(curve[-1, 0] + 1, _FASTEST_SHOWN_MS)
    power = Axis.over("Power (kW)", 0, 1.02 * turbine_type.rated_kw)._replace(colour=colours.accent)
    thrust = Axis.over("Thrust, Ct", 0, max(curve[:, 2].max(), 1), 0.2)._replace(colour=colours.thrust)
    lines = (Line(curve[:, ::2], colours.thrust, on_right=True), Line(curve[:, :2], colours.accent))
    return Chart(Axes(Axis("Wind speed (m/s)", 0, last_ms, 5), power, thrust), lines)


def convergence_chart(history: Sequence[tuple[int, float]], title: str = "") -> Chart:
    points = np.array(history, dtype=float)
    evaluations, net_gwh = points.T
    axes = Axes(
        Axis.over("Evaluations", 0, max(evaluations[-1], 10), steps=4), Axis.over(title, net_gwh.min(), net_gwh.max())
    )
    return Chart(axes, (Line(points, palette().accent),))
