"""Warns of text around a table that is not read, but would change the figures if it were."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.sheets import cells, synonyms
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import Value
from firerisk_xl.sheets.setting_table import SETTINGS
from firerisk_xl.sheets.sheet_layout import SheetLayout
from firerisk_xl.sheets.spelling import by_spelling, words_of
from firerisk_xl.sheets.table import InputTable
from firerisk_xl.sheets.tabs import is_withdrawn
from firerisk_xl.text import Text, fold, tidy

# The settings that bear on figures. A title block may well repeat the others.
_SETTINGS = by_spelling(
    {key: each.name for key, each in SETTINGS.items() if each.since == 1 and key != "name"}
)

_FAILS = Text(
    '"{text}" speaks of failing, but the numbers are read as the chance that a barrier holds. '
    "Type that chance, and say so here.",
    '"{text}" tyder på att talen avser att brandcellsgränsen brister, men de läses som '
    "sannolikheten att den håller. Skriv in den sannolikheten och ändra texten.",
)
_STRAY_SETTING = Text(
    '"{text}" is not read as a setting. If it is one, type its name under Setting and its value '
    "under Value.",
    '"{text}" läses inte som en inställning. Om det är en skriver du namnet under Inställning och '
    "värdet under Värde.",
)
_STILL_COUNTS = Text(
    'The column "{heading}" is not read, so this row counts in spite of "{text}". To withdraw the '
    "row, delete it or strike it through.",
    'Kolumnen "{heading}" läses inte, så raden räknas trots "{text}". Ta bort raden eller stryk '
    "över den om den ska utgå.",
)
_ONE_FIRE = Text(
    'The column "{heading}" is not read, so this row counts as one fire and not {text}. Give each '
    "fire a row of its own.",
    'Kolumnen "{heading}" läses inte, så raden räknas som en brand och inte {text}. Ge varje brand '
    "en egen rad.",
)

_Found = Iterator[tuple[int, int, Text]]  # row, column and message


def side_remarks(layout: SheetLayout, table: InputTable) -> Iterator[Problem]:
    found = [*_own_columns(layout, table)]
    if table.sheet is f.BARRIERS:
        found += _titles_of_failing(layout)
    if table.sheet is f.SITE:
        found += _stray_settings(layout, table)
    for row, place, message in found:
        yield Problem(CellRef(layout.grid.name, row, place), message, is_error=False)


def _titles_of_failing(layout: SheetLayout) -> _Found:
    columns = layout.blocks[0].columns
    for base in columns.places.get(f.BASE, ()):
        for index in range(columns.cell(base).row):
            for place, text in layout.rows.get(index, {}).items():
                words = set(words_of(str(text)))
                is_failing = words & synonyms.FAILING and not words & synonyms.HOLDING
                if place <= base and is_failing and words & synonyms.CHANCES:
                    yield index, place, _FAILS.format(text=tidy(str(text))[:80])


def _stray_settings(layout: SheetLayout, table: InputTable) -> _Found:
    """Those with a value after a colon or to their right, that the table itself leaves unset."""
    given = {_setting(row.value(f.SETTING)) for row in table.rows if row.has(f.VALUE)}
    headers = {index for block in layout.blocks for index in range(block.first, block.last + 1)}
    for index, row in layout.rows.items():
        for place, text in () if index in headers else row.items():
            if _setting(text) in {None, *given} or layout.grid.fonts.get((index, place)):
                continue
            is_listed = index > table.header.row and place in table.places[f.SETTING]
            # In the table a setting may be blank, and have a help text or a unit beside it.
            beside = row.get(place + 2 if is_listed else place + 1)
            is_headed = is_listed and place + 2 in layout.blocks[0].columns.headings
            has_value = beside is not None and not cells.is_dash(beside) and not is_headed
            if has_value or str(text).partition(":")[2].strip():
                yield index, place, _STRAY_SETTING.format(text=tidy(str(text))[:80])


def _setting(text: Value) -> str | None:
    return _SETTINGS.get(fold(str(text).partition("(")[0].partition(":")[0]))


def _own_columns(layout: SheetLayout, table: InputTable) -> _Found:
    """The first row that each column such as Include or Number of fires speaks against."""
    is_log = table.sheet.name.en == "Fire log"
    for block in layout.blocks:
        for place, heading in block.columns.headings.items():
            name = " ".join(words_of(heading.text))
            is_count = is_log and name in synonyms.FIRE_COUNTS
            if place in block.taken or not (is_count or name in synonyms.SWITCHES):
                continue
            for row in table.rows:
                value = block.body.get(row.index, {}).get(place)
                text = cells.canonical(value)
                if is_count:
                    is_against = isinstance(value, int | float) and value != 1
                else:
                    is_against = fold(text) in ("no", "nej", "false", "0") or is_withdrawn(text)
                if is_against:
                    message = _ONE_FIRE if is_count else _STILL_COUNTS
                    yield row.index, place, message.format(heading=tidy(heading.text), text=text)
                    break
