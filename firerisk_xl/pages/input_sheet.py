"""An input sheet as the user gets it: a table with help, drop-downs and room to type."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from firerisk_xl.pages import look
from firerisk_xl.pages.canvas import Block, Canvas, Cell, Prompt, Style
from firerisk_xl.pages.measure import lines, pixels, text_width
from firerisk_xl.sheets.format import SITE
from firerisk_xl.sheets.schema import Column, Entry, Sheet
from firerisk_xl.sheets.survey.columns import CHOICE, FACT, FACTS, SURVEY
from firerisk_xl.sheets.survey.facts import ALL
from firerisk_xl.text import Language, Text, say

HEADER_ROW = 3
LISTED_ROWS = 2_000  # that get drop-downs, or feed one

_SPARE_ROWS = 8
_PURPOSE_WIDTH = 110  # characters; more would run off a laptop's screen
_WIDEST = 60
_EDGE = "#E3DDBF"
_INPUT = Style(colour="#1A3FA0", fill="#FFFDF2", bottom=_EDGE, right=_EDGE)
_HINT = Text("Select a heading for help.", "Markera en rubrik för hjälp.")


def input_canvas(
    sheet: Sheet,
    entries: Sequence[Entry],
    language: Language,
    lists: Mapping[Column, str],
    shown: Sequence[Column] = (),
) -> Canvas:
    """`lists` gives the range whose cells a column's drop-down offers.

    `shown` takes the place of the sheet's own columns.
    """
    canvas = Canvas(
        sheet.name[language],
        frozen_rows=HEADER_ROW + 1,
        frozen_columns=int(sheet is SURVEY),
        repeated_row=HEADER_ROW,
        tab_colour="#E0B93C",
        landscape=True,
        footer=sheet.name[language],
    )
    columns = [
        (column, part) for column in shown or sheet.columns for part in range(column.numbered or 1)
    ]
    last = HEADER_ROW + len(entries) + (0 if sheet is SITE else _SPARE_ROWS)
    for place, (column, part) in enumerate(columns):
        heading = column.name[language] + (f" {part + 1}" if column.numbered else "")
        header = replace(
            look.HEADER, size=10, wrap=False, align="right" if column.is_number else None
        )
        # Text would run into the right-aligned number before it.
        indent = int(place > 0 and columns[place - 1][0].is_number and not column.is_number)
        header = _indented(header, indent)
        canvas.cells[HEADER_ROW, place] = Cell(heading, header)
        width = max(column.width, text_width(heading, header) / 7 + 1 + 1.5 * indent)
        for row in range(HEADER_ROW + 1, last + 1):
            entry = entries[row - HEADER_ROW - 1] if row <= HEADER_ROW + len(entries) else {}
            cell = _cell(column, part, entry, language)
            canvas.cells[row, place] = Cell(cell.value, _indented(cell.style, indent))
            if isinstance(cell.value, str):
                needed = text_width(cell.value, cell.style) / 7 + 1 + 1.5 * indent
                width = max(width, min(needed, _WIDEST))
        canvas.widths[place] = round(width, 1)
        canvas.prompts += _prompts(column, place, heading, language, lists)
    canvas.tables.append(Block(HEADER_ROW, 0, last, len(columns) - 1))
    if sheet is FACTS:
        canvas.prompts += _fact_choices(entries, language)
    _add_title(canvas, sheet, language)
    return canvas


def _indented(style: Style, indent: int) -> Style:
    return replace(style, align="left", indent=indent) if indent else style


def _cell(column: Column, part: int, entry: Entry, language: Language) -> Cell:
    value = entry.get(column)
    if isinstance(value, tuple):
        value = value[part] if part < len(value) else None
    style = replace(_INPUT, number_format="yyyy-mm-dd") if column.is_date else _INPUT
    if column.wraps:
        style = replace(style, wrap=True)
    if column.is_number:  # also for a range in one cell, which is text
        style = replace(style, align="right")
    if isinstance(value, Text):
        return Cell(say(value, language), style)
    assert value is None or isinstance(value, str | int | float | dt.date)
    if isinstance(value, int | float) and not column.is_number:
        style = replace(style, align="left")
    return Cell(value, style)


def _prompts(
    column: Column, place: int, heading: str, language: Language, lists: Mapping[Column, str]
) -> list[Prompt]:
    # Help on every cell would cover its neighbours while the user types.
    prompts = [Prompt(Block(HEADER_ROW, place, HEADER_ROW, place), heading, column.help[language])]
    below = Block(HEADER_ROW + 1, place, HEADER_ROW + LISTED_ROWS, place)
    if column in lists:
        prompts.append(Prompt(below, heading, "", choices_from=lists[column]))
    elif column.choices:
        choices = tuple(choice[language] for choice in column.choices)
        prompts.append(Prompt(below, heading, "", choices, strict=column.strict))
    return prompts


def _fact_choices(entries: Sequence[Entry], language: Language) -> Iterator[Prompt]:
    choices, place = {fact.name: fact.choices for fact in ALL}, FACTS.columns.index(CHOICE)
    for row, entry in enumerate(entries, HEADER_ROW + 1):
        if isinstance(name := entry.get(FACT), Text) and choices.get(name):
            words = tuple(choice[language] for choice in choices[name])
            yield Prompt(Block(row, place, row, place), "", "", words, strict=True)


def _add_title(canvas: Canvas, sheet: Sheet, language: Language) -> None:
    span = 1
    while (
        span < len(canvas.widths)
        and sum(canvas.widths[c] for c in range(span + 1)) < _PURPOSE_WIDTH
    ):
        span += 1
    purpose = f"{sheet.purpose[language]} {_HINT[language]}"
    style = Style(colour=look.NAVY, wrap=True, valign="top")
    room = sum(pixels(canvas.widths[place]) for place in range(span))
    canvas.cells[0, 0] = Cell(sheet.name[language], replace(look.TITLE, size=15))
    canvas.cells[1, 0] = Cell(purpose, style, span)
    canvas.heights |= {0: 24, 1: 13.5 * lines(purpose, room, style) + 2, 2: 5, HEADER_ROW: 18}
