"""Time series in tables: plain CSV, logger and Windographer exports, and SAM's `.srw`. Built for millions of rows."""

import re

import numpy as np

from windplanner.formats.reading import Reading
from windplanner.formats.wind import timestamps
from windplanner.formats.wind.channels import (
    DIRECTIONS,
    NO_VANE,
    Channel,
    as_said,
    chosen_pair,
    reference_pair,
    seen_table,
)
from windplanner.formats.wind.climate import Climate
from windplanner.formats.wind.coverage import Fate
from windplanner.formats.wind.headings import wind_role_in, words_of
from windplanner.formats.wind.resource_grid import nearest_height_m
from windplanner.formats.wind.series import MISSING_ABOVE, Series, series_climate
from windplanner.formats.wind.series_bins import CALM_MS
from windplanner.formats.wind.series_head import Head
from windplanner.formats.wind.series_marks import FLAG_ROLES, Marks, marks_for, subject_of
from windplanner.formats.wind.series_rows import blocks_of, fits, is_record, sample_rows, texts_in, values_in
from windplanner.formats.wind.series_stamps import seconds_in
from windplanner.model.errors import require, require_between
from windplanner.model.record import Floats
from windplanner.model.sizes import MAX_SERIES_ROWS
from windplanner.model.wording import first_few

_WEIGHTS = re.compile(r"freq|probab|occurrence|häufigkeit|^(f|p|share|hours|%)\s*([(\[].*)?$", re.IGNORECASE)
_MOST_NAMED = 6
_MOST_FLAG_CODES = 20


def read_series(text: str, head: Head, reading: Reading) -> Climate:
    return series_climate(series_in(text, head, reading), reading)


def series_in(text: str, head: Head, reading: Reading, is_reference: bool = False) -> Series:
    """A reference needs times, but neither directions nor a height."""
    text = text[head.first_letter :]
    line_count = max(text.count("\n"), text.count("\r"), 1)
    require_between("the number of rows", line_count - head.rows_above_data, 0, MAX_SERIES_ROWS)
    samples = sample_rows(text, head)
    channels, stamps = _with_times(as_said(head.channels, reading), head.stamps)
    values = {each.column: values_in(samples, each) for each in channels if each.role != "time"}
    channels = [_unless_measured(each, values[each.column]) if each.role == "status" else each for each in channels]
    reading.table = seen_table(channels, samples)
    if not stamps:
        require(not is_reference, "it has no column of times, which a long-term reference needs")
        _require_equal_rows(channels)
    pair = (reference_pair if is_reference else chosen_pair)(
        _working_channels(channels, values, reading), reading, values
    )
    marks = marks_for(pair, channels, samples)
    reading.table = seen_table(_as_used(channels, pair, marks), samples)
    blocks, misshapen, deviations = [], 0, []
    spread = next((each for each in _as_used(channels, pair, marks) if each.role == "speed_sd"), None)
    for rows in blocks_of(text, head):
        reading.report(rows[-1].line / line_count)
        records = [row.cells for row in rows if is_record(row.cells, head)]
        cells = [each for each in records if fits(each, head)]
        misshapen += len(records) - len(cells)
        for mark in marks:
            mark.add(texts_in(cells, mark.channel.column))
        if spread is not None:
            deviations.append(values_in(cells, spread) * (spread if spread.speed_unit else pair[0]).to_ms)
        blocks.append(
            np.column_stack([*(values_in(cells, each) for each in pair), seconds_in(cells, head.names, stamps)])
        )
    if misshapen:
        reading.note(f"{misshapen:,} rows do not have the header's {len(head.names)} columns, and were left out")
    table = np.vstack(blocks)
    require(len(table), f"no row has the header's {len(head.names)} columns; check the separator and the decimal mark")
    series = Series(*pair, table[:, 0], table[:, 1], timestamps.likelier(table[:, 2:]))
    series = _marked(series._replace(deviations_ms=np.hstack(deviations) if spread else None), marks, channels, reading)
    if not is_reference:
        series = series._replace(first=series.first._replace(height_m=head.title.height_m(series.first, reading)))
    used = _as_used(channels, (series.first, series.second), marks)
    reading.table = seen_table(used, samples)
    _note_unused(used, pair, reading)
    return series


def _with_times(channels: list[Channel], found: list[int]) -> tuple[list[Channel], list[int]]:
    said = [each.column for each in channels if each.role == "time"]
    kept = [column for column in found if channels[column].role == "time" or not channels[column].said]
    stamps = kept if set(said) <= set(kept) else said
    return [each._replace(role="time") if each.column in stamps else each for each in channels], stamps


def _unless_measured(flag: Channel, values: Floats) -> Channel:
    """WS80_QC may flag the speeds, or be the speeds that passed."""
    role = wind_role_in(words_of(flag.name))
    is_measured = np.any(values % 1 > 0) or len(np.unique(values)) > _MOST_FLAG_CODES
    return flag._replace(role=role) if role and is_measured and not flag.said and np.nanmax(values) != 100 else flag


def _require_equal_rows(channels: list[Channel]) -> None:
    """A rose whose headings were not understood must not pass for a record, in which each row counts alike."""
    weights = next((each.name for each in channels if not each.said and _WEIGHTS.search(each.name)), None)
    require(
        weights is None,
        f"its column '{weights}' shows a rose, which needs the columns direction, frequency, A and k; "
        "or direction, speed and frequency, with a row for each speed",
    )


def _working_channels(channels: list[Channel], values: dict[int, Floats], reading: Reading) -> list[Channel]:
    """Those that hold numbers. A sensor that mostly failed while another worked is taken only on request."""
    sizes = {each: np.abs(values[each.column]) for each in channels if each.column in values}
    live = [each for each in sizes if np.any(sizes[each] < MISSING_ABOVE) or (each.said and each.role)]
    failed = []
    for roles, least in ((("speed",), CALM_MS), (DIRECTIONS, 0)):
        alike = [each for each in live if each.role in roles]
        counts = {each: np.sum((sizes[each] >= least) & (sizes[each] < MISSING_ABOVE)) for each in alike}
        failed += [each for each in alike if counts[each] < max(counts.values()) / 2 and not each.said]
    if failed:
        names = ", ".join(each.name for each in failed)[:200]
        reading.note(f"columns that are mostly empty or still were passed over: {names}", "speed_column")
    return [each._replace(role=None) if each in failed else each for each in live]


def _marked(series: Series, marks: list[Marks], channels: list[Channel], reading: Reading) -> Series:
    fates, is_wanted = np.zeros(len(series.seconds), np.int64), None
    for mark in marks:
        role = mark.channel.role
        if role == "weight" and (weights := mark.weights(reading)) is not None:
            series = series._replace(weights=weights)
        elif role == "height":
            heights_m = mark.heights_m(reading)
            height_m = nearest_height_m(np.unique(heights_m[heights_m > 0]).tolist(), reading)
            series = series._replace(first=series.first._replace(height_m=height_m, is_height_bare=False))
            is_wanted = heights_m == height_m
        elif role != "weight":
            is_bad = mark.bad_rows(reading) if role in FLAG_ROLES else mark.scarce_rows(reading)
            subject = subject_of(mark.channel, (series.first, series.second), channels)
            if subject is not None and subject.role in DIRECTIONS:
                series.second_values[is_bad] = np.nan
            else:
                fates[is_bad] = Fate.FLAGGED if role in FLAG_ROLES else Fate.LOW_AVAILABILITY
    series = series._replace(fates=fates)
    return series if is_wanted is None else series.only(is_wanted)


def _as_used(channels: list[Channel], pair: tuple[Channel, Channel], marks: list[Marks]) -> list[Channel]:
    """With no role for those that were passed over."""
    used = {each.column: each for each in (*pair, *(mark.channel for mark in marks))}
    spreads = [each for each in channels if each.role == "speed_sd"]
    speed, said = channels[pair[0].column], [each for each in spreads if each.said]
    own = [each for each in said or spreads if each.name.startswith(speed.name)]
    level = [each for each in said or spreads if each.height_m == speed.height_m]
    used |= {each.column: each for each in (own or level or said)[:1]}
    return [
        used.get(each.column, each if each.role == "time" or each.said else each._replace(role=None))
        for each in channels
    ]


def _note_unused(used: list[Channel], pair: tuple[Channel, Channel], reading: Reading) -> None:
    names = [
        each.name for each in used if each.role is None and not each.said and each.name != f"column {each.column + 1}"
    ]
    if names:
        chosen = (
            f"column {pair[0].name} was" if pair[1] == NO_VANE else f"columns {pair[0].name} and {pair[1].name} were"
        )
        reading.note(f"the {chosen} used, and not {first_few(names, _MOST_NAMED)}", "speed_column")
