"""Round numbers and colour ramps for plots and legends."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QColor, QImage

from windplanner.model.record import Floats

_SHADES = 64


def round_up(value: float, steps: Sequence[float] = (1, 2, 5, 10)) -> float:
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in steps if step * decade >= value * (1 - 1e-9))


def ramp_colour(stops: Sequence[str], share: float) -> QColor:
    position = min(max(share, 0.0), 1.0) * (len(stops) - 1)
    index = min(int(position), len(stops) - 2)
    low, high, past = QColor(stops[index]), QColor(stops[index + 1]), position - index
    channels = ((low.red(), high.red()), (low.green(), high.green()), (low.blue(), high.blue()))
    return QColor(*(round(start + past * (end - start)) for start, end in channels))


class Ramp(NamedTuple):
    """Colours for a span of values, as a legend shows them."""

    title: str
    stops: Sequence[str]
    low: float
    high: float
    opacities: tuple[float, float] = (1.0, 1.0)
    """At the low end, and from a quarter of the way up."""

    def colour(self, share: float) -> QColor:
        colour = ramp_colour(self.stops, share)
        colour.setAlphaF(float(np.interp(share, (0, 0.25), self.opacities)))
        return colour

    def image(self, values: Floats) -> QImage:
        """A pixel for each value, and a clear one for NaN."""
        rgba = np.array([*(self.colour(shade / _SHADES).rgba() for shade in range(_SHADES + 1)), 0], np.uint32)
        shares = np.clip((values - self.low) / (self.high - self.low), 0, 1)
        shades = np.nan_to_num(_SHADES * shares, nan=-1).round().astype(int)
        return QImage(rgba[shades].tobytes(), values.shape[1], values.shape[0], QImage.Format.Format_ARGB32).copy()
