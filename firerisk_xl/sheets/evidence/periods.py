"""The periods in which a fire log is complete, and what they say about the frequency."""

from __future__ import annotations

import datetime as dt
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence

from firerisk_xl.evidence.observations import Observation
from firerisk_xl.evidence.record import DatedObservation, Period, years_between
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.evidence import columns as c
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text

_NO_END = Text(
    'This period has no end. Add a row "log ends" with the last day for which the log is complete.',
    'Perioden har inget slut. Lägg till en rad "loggen slutar" med den sista dag som loggen är '
    "komplett för.",
)
_NO_START = Text(
    'This period has no start. Add a row "log starts" with an earlier date.',
    'Perioden har ingen början. Lägg till en rad "loggen börjar" med ett tidigare datum.',
)
_NOT_A_FIRE = Text(
    "This row marks a period and is not counted as a fire. Put the fire on a row of its own.",
    "Raden markerar en period och räknas inte som en brand. Skriv branden på en egen rad.",
)
_FUTURE = Text(
    "The log ends in the future, so days that have not come count as free from fire. Type the "
    "last day for which it is complete.",
    "Loggen slutar i framtiden, så framtida dagar räknas som brandfria. Skriv den sista dag som "
    "den är komplett för.",
)


def read_periods(reading: Reading, rows: Sequence[tuple[Row, str]]) -> Iterator[Period]:
    """`rows` are marked "start" or "end". One with no date is waiting to be filled in."""
    marks = []
    for row, entry in rows:
        for column in (c.LOG_AREA, c.OUTCOME, c.WORKED, c.FAILED, c.BRANCH):
            for part in row.parts(column):
                if row.has(column, part):
                    row.error(column, _NOT_A_FIRE, part)
        if date := row.date(c.LOG_DATE):
            is_year = len(row.name(c.LOG_DATE)) == 4
            first = dt.date(date.year, 1, 1) if is_year else date
            marks.append((first if entry == "start" else date, entry == "end", row))
    if not all(row.is_sound for row, _ in rows):
        return
    opened: tuple[dt.date, Row] | None = None
    for date, is_end, row in sorted(marks, key=lambda mark: mark[:2]):
        if not is_end:
            if opened:
                opened[1].error(c.LOG_DATE, _NO_END)
            opened = date, row
        elif opened:
            if date > dt.date.today():
                row.warn(c.LOG_DATE, _FUTURE)
            names = [
                each.one_of(c.LOG_ALTERNATIVE, reading.alternatives, f.ALTERNATIVES)
                for each in (opened[1], row)
            ]
            yield Period(opened[0], date, names[0] or names[1], opened[1].cell(c.LOG_DATE))
            opened = None
        else:
            row.error(c.LOG_DATE, _NO_START)
    if opened:
        opened[1].error(c.LOG_DATE, _NO_END)


def count_fires(
    period: Period, quantity: int, fires: Sequence[dt.date], cuts: Iterable[dt.date]
) -> Iterator[DatedObservation]:
    """Year by year, and divided at `cuts` so that a Decay scales only what came before it.

    `fires` are in order.
    """
    year_ends = (dt.date(year, 12, 31) for year in range(period.first.year, period.last.year))
    ends = sorted({period.last, *year_ends, *(d for d in cuts if period.first <= d < period.last)})
    starts = [period.first, *(end + dt.timedelta(1) for end in ends[:-1])]
    for first, last in zip(starts, ends, strict=True):
        events = bisect_right(fires, last) - bisect_left(fires, first)
        observation = Observation(events=events, exposure=years_between(first, last))
        yield DatedObservation(quantity, last, observation, period.cell, is_logged=True)
