"""A correction in figures and in words, for scripts, the window and the report alike."""

from windplanner.model.long_term import DAY_H, LongTerm, day_of, shift_in_words, span_in_words


def long_term_json(made: LongTerm) -> dict[str, object]:
    return {
        "mean_speed_ms": made.mean_speed_ms,
        "r2": made.r2,
        "pairs": made.overall.pairs,
        "measured_mean_speed_ms": made.measured.mean_speed_ms,
        "step_hours": made.step_h,
        "shift_hours": made.shift_h,
        "overlap_days": made.overlap_days,
        "overlap_from": day_of(made.overlap_h[0]),
        "overlap_to": day_of(made.overlap_h[1] - 1),
        "reference_years": made.reference_years,
        "slope": made.overall.slope,
        "offset_ms": made.overall.offset_ms,
        "sectors": [
            {"direction_deg": 360 * at / len(made.sectors), "pairs": each.pairs, "r2": each.r2}
            | {"slope": each.slope, "offset_ms": each.offset_ms}
            for at, each in enumerate(made.sectors)
        ],
    }


def long_term_facts(made: LongTerm) -> list[tuple[str, str]]:
    change_percent = 100 * (made.mean_speed_ms / made.measured.mean_speed_ms - 1)
    means = {1: "hourly means", DAY_H: "daily means"}.get(made.step_h, f"means of {made.step_h} hours")
    return [
        ("Long-term mean", f"{made.mean_speed_ms:.2f} m/s ({change_percent:+z.1f} %)"),
        ("Measured mean", f"{made.measured.mean_speed_ms:.2f} m/s"),
        ("r²", f"{made.r2:.3f}"),
        ("Pairs", f"{made.overall.pairs:,} {means}, or {made.overlap_days:,.0f} days"),
        ("Overlap", span_in_words(*made.overlap_h)),
        ("Reference period", f"{span_in_words(*made.reference_h)}, {made.reference_years:.1f} years"),
        ("Measurements' clock", shift_in_words(made.shift_h) if made.shift_h else "not shifted"),
        ("Method", "variance ratio, " + (f"in {len(made.sectors)} sectors" if made.sectors else "without directions")),
    ]
