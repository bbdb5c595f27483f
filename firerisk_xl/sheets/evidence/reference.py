"""Fills the sheet Reference data from the library. The sheet is never read back."""

from __future__ import annotations

from collections.abc import Sequence

from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.schema import Entry, Sheet
from firerisk_xl.text import significant


def starter(sheet: Sheet, grids: Sequence[Grid]) -> list[Entry]:
    # This module is imported at every run of a workbook that has the sheet.
    from firerisk_xl.evidence.library import TOPICS

    rows: list[Sequence[object]] = []
    for topic in TOPICS:
        rows.append([topic.name, *[None] * (len(sheet.columns) - 2), topic.about])
        for figure in topic.figures:
            counts, source = figure.counts, figure.source
            interval = counts.exact_interval if counts and counts.trials else (None, None)
            rows.append(
                [
                    topic.name,
                    figure.subject,
                    figure.measure,
                    *map(_rounded, (figure.value, *interval)),
                    figure.printed,
                    source.sample,
                    source.period,
                    source.table,
                    source.report,
                    figure.note if figure.note.en else None,
                ]
            )
    return [dict(zip(sheet.columns, row, strict=True)) for row in rows]


def _rounded(value: float | None) -> float | None:
    return None if value is None else significant(value)
