"""From a measured record and a reference to the long-term wind, with all that the user should be told of it."""

import numpy as np

from windplanner.formats.reading import Reading
from windplanner.formats.wind.series_clock import Clock
from windplanner.formats.wind.series_weights import season_factors
from windplanner.jobs.long_term.climate import predicted_wind, scaled_wind
from windplanner.jobs.long_term.fit import fitted
from windplanner.jobs.long_term.pairing import (
    MOST_SHIFT_H,
    Paired,
    correlation,
    likeliest_shift_h,
    paired,
    possible_shifts_h,
    require_overlap,
)
from windplanner.model.errors import require
from windplanner.model.long_term import DAY_H, HOUR_S, YEAR_H, LongTerm, Steps, shift_in_words, span_in_words
from windplanner.model.record import Floats
from windplanner.model.wind import Wind

_LONGEST_STEP_FOR_A_WIND_H = 3
"""Means over longer steps lack the strong winds, and so the energy, that the measured rows have."""
_FAIR_R2, _FAIR_YEARS, _FAIR_OVERLAP_DAYS, _FAIR_CHANGE = 0.6, 10, 330, 0.15


def corrected(measured: Wind, site: Steps, reference: Steps, reading: Reading) -> tuple[Wind, LongTerm]:
    both = paired(site, reference, _shift_h(site, reference, reading))
    require_overlap(site, reference, both)
    require(
        reference.end_h - reference.first_h >= 364 * DAY_H,
        f"it covers only {span_in_words(reference.first_h, reference.end_h)}; a reference needs a year at least, "
        f"and should have {_FAIR_YEARS} or more",
    )
    fit, steps = fitted(both), both.reference
    speeds_ms = np.nan_to_num(fit.predicted_ms(steps.speeds_ms, steps.directions_deg))
    weights, overlap_h = _weights(steps, reading), steps.starts_h[both.is_pair]
    long_term = LongTerm(
        measured=measured,
        mean_speed_ms=float(np.average(speeds_ms, weights=weights)),
        overall=fit.overall,
        sectors=fit.sectors,
        step_h=steps.step_h,
        shift_h=both.shift_h,
        overlap_h=(int(overlap_h[0]), int(overlap_h[-1]) + steps.step_h),
        reference_h=(reference.first_h, reference.end_h),
        is_scaled=steps.step_h > _LONGEST_STEP_FOR_A_WIND_H,
        dots=LongTerm.dots_of(*both.speeds_ms),
    )
    reading.notes += _cautions(long_term, int(np.count_nonzero(weights)))
    if long_term.is_scaled:
        return scaled_wind(measured, long_term.mean_speed_ms), long_term
    return predicted_wind(measured, both, speeds_ms, weights), long_term


def _shift_h(site: Steps, reference: Steps, reading: Reading) -> int:
    found_h, possible_h = likeliest_shift_h(site, reference), possible_shifts_h(site, reference)
    shift_h = reading.number("time_shift", (-MOST_SHIFT_H, MOST_SHIFT_H), found_h)
    listed = ", ".join(map(str, sorted(possible_h))) if len(possible_h) < 2 * MOST_SHIFT_H else "whole"
    require(
        shift_h in possible_h, f"a shift of {shift_h:g} hours does not line the two records up; give {listed} hours"
    )
    if shift_h != found_h:
        best = f"is {shift_in_words(found_h)}" if found_h else "is the reference's"
        reading.note(
            f"a shift of {shift_h:g} hours was used, though the two fit best if the measurements' clock {best}"
        )
    elif found_h:
        before, after = (_r2(paired(site, reference, each)) for each in (possible_h[0], found_h))
        gain = f", which raises r² from {before:.3f} to {after:.3f}" * (found_h != possible_h[0])
        reading.note(
            f"the measurements' clock is {shift_in_words(found_h)}, as in another time zone, and was shifted{gain}",
            "time_shift",
        )
    return int(shift_h)


def _r2(both: Paired) -> float:
    return correlation(*both.speeds_ms) ** 2


def _weights(steps: Steps, reading: Reading) -> Floats:
    """None for a gap, and such that each calendar month has its share of a year."""
    held, weights = np.flatnonzero(np.isfinite(steps.speeds_ms)), np.zeros(len(steps.speeds_ms))
    clock = Clock(held, steps.starts_h[held] * HOUR_S, np.full(len(held), float(steps.step_h * HOUR_S)))
    factors = season_factors(clock, reading)
    weights[held] = 1 if factors is None else factors
    return weights


def _cautions(made: LongTerm, step_count: int) -> list[str]:
    years, change = step_count * made.step_h / YEAR_H, made.mean_speed_ms / made.measured.mean_speed_ms - 1
    cautions = {
        f"it follows the measured wind poorly, with an r² of {made.r2:.2f}": made.r2 < _FAIR_R2,
        f"the overlap holds {made.overlap_days:,.0f} days, so the fit has not seen every season in full": (
            made.overlap_days < _FAIR_OVERLAP_DAYS
        ),
        f"it holds {years:.1f} years of data, where the long term is usually {_FAIR_YEARS} or more": (
            round(years, 1) < _FAIR_YEARS
        ),
        f"the correction changes the mean speed by {100 * change:+.0f} %, which is a lot; check that the reference "
        "was measured alike throughout": abs(change) > _FAIR_CHANGE,
        "it has no directions, so one fit serves them all": not made.sectors,
        f"the pairs are means of {made.step_h} hours, so the measured wind keeps its rose and its shape, and is only "
        "scaled to the long-term mean": made.is_scaled,
    }
    return [text for text, holds in cautions.items() if holds]
