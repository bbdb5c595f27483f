"""Finds header rows on a sheet, and the text of each heading where a header has two rows."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from firerisk_xl.sheets import cells, fonts
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import Grid, Value
from firerisk_xl.sheets.headings import Fit, Match, is_unit, match
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.sheets.spelling import spellings, words_of
from firerisk_xl.text import fold

_HEADER_WITHIN = 200  # rows with text

Cells = Mapping[int, Value]  # the filled cells of a row, by column


@dataclass(frozen=True)
class Heading:
    """`text` is what names the column, and `whole` has the units above and below it too."""

    row: int
    text: str
    whole: str


def filled_cells(grid: Grid, row: int) -> dict[int, Value]:
    """Without the struck parts of a text, and with its raised parts as superscripts."""
    values = grid.rows[row] if 0 <= row < len(grid.rows) else ()
    found = {place: value for place, value in enumerate(values) if not cells.is_blank(value)}
    for place in found if grid.fonts else ():
        if font := grid.fonts.get((row, place)):
            found[place] = fonts.as_it_stands(found[place], font)
    return found


def matches(sheet: Sheet, row: Cells) -> dict[Column, Fit]:
    """The columns that a row names, each with its best fit."""
    found: dict[Column, Fit] = {}
    for value in row.values():
        if isinstance(value, str) and (each := match(sheet, value)):
            found[each.column] = min(each.fit, found.get(each.column, each.fit))
    return found


def has_required(sheet: Sheet, found: Collection[Column]) -> bool:
    return all(column in found for column in sheet.columns if column.required)


def header_row(sheet: Sheet, grid: Grid) -> int | None:
    """The row that names most of the table's columns. The first that names all it needs wins."""
    best, most, seen, is_title = None, 0, 0, False
    for index in range(len(grid.rows)):
        row = filled_cells(grid, index)
        if not any(isinstance(value, str) for value in row.values()):
            continue
        found = {column: fit for column, fit in matches(sheet, row).items() if fit <= Fit.GUESS}
        exact = {column: fit for column, fit in found.items() if fit is Fit.EXACT}
        if len(exact) > 1 and has_required(sheet, exact):
            return index
        # One of our words alone may be a title, or a heading on a sheet of the user's own.
        score = len(found) + len(exact)
        is_alone = len(found) == 1 and next(iter(found)).required
        if (len(found) > 1 or is_alone) and (
            score > most or is_title or (exact and score == most == 2)
        ):
            best, most = index, score
            is_title = (
                len(row) == 1 and fold(str(*row.values())) in spellings(sheet.name) and not exact
            )
        seen += 1
        if seen > _HEADER_WITHIN or (len(found) > 2 and has_required(sheet, found)):
            break
    return best


def table_headed(row: Cells, sheets: Sequence[Sheet]) -> Sheet | None:
    """The table that these cells are unmistakably the headings of. The first wins a tie."""
    # Every row of a table is put to this test, so most must fail it quickly.
    texts = [words_of(value) for value in row.values() if isinstance(value, str)]
    if _count_names(texts, _openings(tuple(sheets))) < 2:
        return None
    best, most = None, 0
    for sheet in (each for each in sheets if _count_names(texts, _openings((each,)))):
        found = matches(sheet, row)
        named = sum(fit <= Fit.PLAIN and not column.is_remark for column, fit in found.items())
        needs_base = f.BASE in sheet.columns and sheet in f.TEMPLATE_SHEETS
        if (
            named >= (2 if sheet in f.TEMPLATE_SHEETS else 3)
            and len(found) > most
            and 2 * len(found) >= min(len(row), 8)
            and has_required(sheet, found)
            and (f.BASE in found or not needs_base)
        ):
            best, most = sheet, len(found)
    return best


@lru_cache(maxsize=256)
def _openings(sheets: tuple[Sheet, ...]) -> set[tuple[str, ...]]:
    """The first two words of each column's name, which for a numbered one ends in 1."""
    return {
        words_of(spelt + " 1" * bool(column.numbered))[:2]
        for sheet in sheets
        for column in sheet.original_columns
        for spelt in spellings(column.name)
        if not column.is_remark and len(spelt) > 1
    }


def _count_names(texts: Sequence[tuple[str, ...]], openings: set[tuple[str, ...]]) -> int:
    """How many open as a column's name. Whereas "Base kSEK" may be a heading, "Area 12" is data."""
    return sum(
        words[:2] in openings or (words[:1] in openings and not words[-1].isdigit())
        for words in texts
    )


def groups(row: Cells) -> Iterator[dict[int, Value]]:
    """The runs of cells that blank ones set apart."""
    for _, run in groupby(enumerate(sorted(row)), lambda pair: pair[1] - pair[0]):
        yield {place: row[place] for _, place in run}


def headings_at(sheet: Sheet, grid: Grid, top: int) -> tuple[dict[int, Heading], int, int]:
    """The headings by column, and the first and last row of the header that has the row `top`."""
    first = last = top
    own, above = _texts(grid, top), _texts(grid, top - 1)
    below = _texts(grid, top + 1)
    if _is_lower_row(sheet, own, filled_cells(grid, top + 1)):
        last, headings = top + 1, _joined(sheet, top, own, below)
    elif _is_upper_row(sheet, above, own):
        first, headings = top - 1, _joined(sheet, top - 1, above, own)
    else:
        return {place: Heading(top, text, text) for place, text in own.items()}, top, top
    units = filled_cells(grid, last + 1)
    if (
        units
        and sheet is not f.SITE
        and all(isinstance(value, str) and is_unit(value) for value in units.values())
    ):
        last += 1
        for place, each in headings.items():
            whole = f"{each.whole} {units.get(place, '')}".strip()
            headings[place] = Heading(each.row, each.text, whole)
    return headings, first, last


def _texts(grid: Grid, row: int) -> dict[int, str]:
    return {
        place: value.strip() if isinstance(value, str) else cells.canonical(value)
        for place, value in filled_cells(grid, row).items()
    }


def _over(upper: Mapping[int, str], place: int) -> int | None:
    """A heading reaches over the blank cells to its right, whether or not they are merged."""
    return max((each for each in upper if each <= place), default=None)


def _sure(sheet: Sheet, text: str) -> Match | None:
    found = match(sheet, text)
    return found if found and found.fit <= Fit.SYNONYM else None


def _together(sheet: Sheet, upper: str, lower: str) -> Match | None:
    """As "Investment" over "Min", or "Step" over "2"."""
    found = _sure(sheet, f"{upper} {lower}")
    if found and found.column.numbered:
        return found if lower.isdigit() and not any(map(str.isdigit, upper)) else None
    return found if found and found.column.is_number and _sure(f.COSTS, lower) else None


def _is_lower_row(sheet: Sheet, upper: Mapping[int, str], lower: Cells) -> bool:
    """Whether the row under the headings is more of the header: further headings, or units."""
    named = units = 0
    for place, value in lower.items():
        text, start = cells.canonical(value), _over(upper, place)
        over = "" if start is None else upper[start]
        found, same = _sure(sheet, text), _sure(sheet, over)
        if found or _together(sheet, over, text):
            is_again = found and found.fit <= Fit.PLAIN and same and same.column is found.column
            named += 2 if is_again or (found and found.column.is_number) else 1
        elif isinstance(value, str) and is_unit(value) and not text.isdigit():
            is_of_number = same.column.is_number if same else sheet is not f.SITE
            units += is_of_number and not cells.is_dash(value)
        elif same or not isinstance(value, str):
            return False
    return named > 1 or (units > 0 and not named)


def _is_upper_row(sheet: Sheet, upper: Mapping[int, str], lower: Mapping[int, str]) -> bool:
    """Whether the row over the headings adds a column to them, or says what their numbers are."""
    if any(map(cells.looks_like_number, upper.values())):
        return False
    for place, text in upper.items():
        found = _sure(sheet, lower.get(place, ""))
        if place not in lower and len(upper) > 1 and _sure(sheet, text):
            return True
        if place in lower and _together(sheet, text, lower[place]):
            return True
        if found and found.column.is_number:
            return True
    return False


def _joined(
    sheet: Sheet, top: int, upper: Mapping[int, str], lower: Mapping[int, str]
) -> dict[int, Heading]:
    headings = {}
    for place in sorted({*upper, *lower}):
        start, text = _over(upper, place), lower.get(place, "")
        over = "" if start is None else upper[start]
        whole = text if over == text else f"{over} {text}".strip()
        if text and _together(sheet, over, text):
            headings[place] = Heading(top + 1, whole, whole)
        elif text and (_sure(sheet, text) or not (_sure(sheet, over) or is_unit(text))):
            headings[place] = Heading(top + 1, text, whole)
        elif start == place:
            headings[place] = Heading(top, over, whole)
        else:
            headings[place] = Heading(top + 1, text, whole)
    return headings
