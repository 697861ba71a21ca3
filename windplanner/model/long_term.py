"""A measured record in even steps of time, and its correction to the long term."""

import zlib
from typing import NamedTuple

import numpy as np

from windplanner.model.errors import require, require_between
from windplanner.model.packed import inflated
from windplanner.model.record import Floats, Record
from windplanner.model.source import Source
from windplanner.model.wind import Wind

LONG_TERM = "long term"
"""The subject of its notes."""
HOUR_S, DAY_H, YEAR_H = 3600, 24, 8766
MOST_KEPT_STEPS = 100_000
MOST_DOTS = 2000
_LAST_HOUR = 10_000 * YEAR_H
_GAP = 0xFFFF


class Steps(NamedTuple):
    """Means over even steps, from `first_h` hours after 1970. NaN is a gap, or an unknown direction."""

    first_h: int
    step_h: int
    speeds_ms: Floats
    directions_deg: Floats

    @property
    def starts_h(self) -> Floats:
        return self.first_h + self.step_h * np.arange(len(self.speeds_ms), dtype=float)

    @property
    def end_h(self) -> int:
        return self.first_h + self.step_h * len(self.speeds_ms)


class WindRecord(Record, frozen=True):
    """The latest steps of the time series that the wind was made from, kept so that it can be corrected later.

    `packed` is zlib of little-endian 16-bit numbers: each speed in cm/s, then each direction in whole degrees,
    rounded down. 65535 is a gap.
    """

    first_h: int
    step_h: int
    packed: bytes

    def __post_init__(self) -> None:
        require_between("the first hour of the wind's record", self.first_h, -_LAST_HOUR, _LAST_HOUR)
        require_between("the step of the wind's record", self.step_h, 1, DAY_H, "hours")
        _unpacked(self.packed, MOST_KEPT_STEPS)

    @staticmethod
    def of(steps: Steps) -> "WindRecord":
        dropped = max(len(steps.speeds_ms) - MOST_KEPT_STEPS, 0)
        rows = np.array([100 * steps.speeds_ms, np.floor(steps.directions_deg.round(6)) % 360])[:, dropped:]
        return WindRecord(steps.first_h + dropped * steps.step_h, steps.step_h, _packed(rows))

    def steps(self) -> Steps:
        speeds_cm_s, directions_deg = _unpacked(self.packed, MOST_KEPT_STEPS)
        return Steps(self.first_h, self.step_h, speeds_cm_s / 100, directions_deg + 0.5)


class SectorFit(Record, frozen=True):
    """The site's speed is `slope` times the reference's, plus `offset_ms`."""

    pairs: int
    slope: float
    offset_ms: float
    r2: float | None
    """None where the sector has too few pairs, and takes the fit of all."""


class LongTerm(Record, frozen=True, kw_only=True):
    """How the project's wind was made from `measured`. Times are hours after 1970, by the reference's clock."""

    measured: Wind
    mean_speed_ms: float
    overall: SectorFit
    sectors: tuple[SectorFit, ...]
    """The reference's, clockwise from north; none if it has no directions."""
    step_h: int
    shift_h: int
    """By which the measured record's clock is ahead of the reference's."""
    overlap_h: tuple[int, int]
    reference_h: tuple[int, int]
    is_scaled: bool
    """The measured wind was only scaled to the long-term mean, as the reference's steps are too long to make one."""
    dots: bytes
    """Some of the pairs, packed as a `WindRecord` is: the reference's speeds, and then the site's."""
    source: Source | None = None

    def __post_init__(self) -> None:
        require_between("the long-term mean speed", self.mean_speed_ms, 0, 100, "m/s")
        require_between("the step of the long-term correction", self.step_h, 1, DAY_H, "hours")
        require_between("the r² of the long-term correction", self.r2, 0, 1)
        require(self.measured.mean_speed_ms > 0, "the measured wind has no speed")
        for hours in (*self.overlap_h, *self.reference_h):
            require_between("a time of the long-term correction", hours, -_LAST_HOUR, _LAST_HOUR)
        _unpacked(self.dots, MOST_DOTS)

    @staticmethod
    def dots_of(reference_ms: Floats, site_ms: Floats) -> bytes:
        """Spread evenly over the overlap."""
        kept = np.linspace(0, len(site_ms) - 1, min(len(site_ms), MOST_DOTS)).astype(int)
        return _packed(100 * np.array([reference_ms[kept], site_ms[kept]]))

    @property
    def dots_ms(self) -> Floats:
        """[pair, (the reference's speed, the site's)]"""
        return np.nan_to_num(_unpacked(self.dots, MOST_DOTS).T / 100)

    @property
    def r2(self) -> float:
        return self.overall.r2 or 0.0

    @property
    def overlap_days(self) -> float:
        """Without its gaps."""
        return self.overall.pairs * self.step_h / DAY_H

    @property
    def reference_years(self) -> float:
        return (self.reference_h[1] - self.reference_h[0]) / YEAR_H


def day_of(hours: float) -> str:
    return str(np.datetime64(int(hours), "h").astype("M8[D]"))


def shift_in_words(shift_h: int) -> str:
    hours = f"{abs(shift_h)} hour{'s' * (abs(shift_h) != 1)}"
    return f"{hours} {'ahead of' if shift_h > 0 else 'behind'} the reference's"


def span_in_words(first_h: float, end_h: float) -> str:
    return f"{day_of(first_h)} to {day_of(end_h - 1)}"


def _packed(rows: Floats) -> bytes:
    return zlib.compress(np.nan_to_num(rows.round(), nan=_GAP).astype("<u2").tobytes())


def _unpacked(packed: bytes, most: int) -> Floats:
    damaged = "the wind's record is damaged"
    content = inflated(packed, 4 * most, damaged)
    require(content and len(content) % 4 == 0, damaged)
    rows = np.frombuffer(content, "<u2").reshape(2, -1)
    return np.where(rows == _GAP, np.nan, rows)
