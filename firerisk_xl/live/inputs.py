"""The cells to change: a few on the front sheet, and all the others on the second."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from xlsxwriter.utility import xl_rowcol_to_cell

from firerisk_xl.analysis.valuation import is_appraised
from firerisk_xl.limits import YEARS
from firerisk_xl.live import formulas as f
from firerisk_xl.live import tabs
from firerisk_xl.live.calculation import TOP_ROWS, cell_at, fit_numbers, put, range_at, titled
from firerisk_xl.live.formulas import Formula
from firerisk_xl.live.plan import Plan
from firerisk_xl.model.arithmetic import is_estimated
from firerisk_xl.pages import look, phrases
from firerisk_xl.pages.canvas import Block, Canvas, Cell, Highlight, Style
from firerisk_xl.pages.measure import lines, pixels
from firerisk_xl.pages.variation import remark_on
from firerisk_xl.sheets.format import LIFETIME, SOURCE
from firerisk_xl.sheets.setting_table import SETTINGS
from firerisk_xl.text import Language, Text, join, say

STUDY = Text("Study", "Utredning")
CHANGED = Text("Changed", "Ändrat")
OUTSIDE = Text("Outside Min–Max", "Utanför Min–Max")
INVALID = Text("Not a valid value", "Ogiltigt värde")
HELD = Text("Cannot be changed", "Kan inte ändras")
HEADINGS: tuple[Text | str, ...] = (
    "Min",
    Text("Base", "Grund"),
    "Max",
    Text("Your value", "Ditt värde"),
    "Status",
)
GOOD, WARNING, BAD = "#DDF0E3", "#FFE699", "#F4B6A8"
LINE = Style(bottom=look.RULE)

_EDGE = "#C9A227"
_TO_CHANGE = Style(
    colour="#0000FF", fill="#FFFBE6", top=_EDGE, bottom=_EDGE, left=_EDGE, right=_EDGE
)
_STATUS = replace(LINE, size=9, indent=1)
_WRAPPED = replace(LINE, size=9, wrap=True)
_LINE_HEIGHT, _TALLEST = 12.75, 400  # points
_YEARS = Text("years", "år")
_LONGEST_NAME = 240


@dataclass(frozen=True)
class Input:
    """`ends` are Min and Max, and `valid` the values that mean anything."""

    name: str  # defined in the workbook
    code: str
    label: Text
    unit: Text | str
    base: float
    ends: tuple[float, float] | None
    valid: tuple[float, float]
    is_whole: bool = False
    is_positive: bool = False
    is_held: bool = False
    remark: Text | str = ""
    source: str = ""


@dataclass(frozen=True)
class InputCells:
    low: Formula
    base: Formula
    high: Formula
    typed: Formula

    @property
    def is_blank(self) -> Formula:
        return f.call("ISBLANK", 1.0, self.typed)


class Inputs:
    """An input's key is a quantity's index, or the name of a setting or a lifetime."""

    def __init__(self, plan: Plan) -> None:
        self._language = plan.site.settings.language
        self.all: dict[int | str, Input] = dict([*_settings(plan), *_quantities(plan)])
        self.on_front: list[int | str] = [*plan.front, *({"discount_rate"} & self.all.keys())]
        self.cells: dict[int | str, InputCells] = {}
        self._tables: list[tuple[str, int, int, int]] = []

    def write(self, canvas: Canvas, keys: Sequence[int | str], top: int, left: int) -> None:
        """The columns of `HEADINGS`, for these inputs."""
        for row, key in enumerate(keys, top):
            each = self.all[key]
            low, high = each.ends or (None, None)
            for column, value in enumerate((low, each.base, high), left):
                shown = replace(LINE, number_format=look.number_format("typed", value or 0))
                canvas.cells[row, column] = Cell(value, shown)
            canvas.cells[row, left + 3] = Cell(None, LINE if each.is_held else _TO_CHANGE)
            canvas.names[each.name] = row, left + 3
            values = low or 0, each.base, high or 0, 0
            cells = InputCells(
                *(cell_at(canvas.name, row, c, x) for c, x in enumerate(values, left))
            )
            self.cells[key] = cells
            put(canvas, row, left + 4, _status(each, cells, self._language), _STATUS)
        if keys:
            self._tables.append((canvas.name, top, left + 3, len(keys)))
            status = xl_rowcol_to_cell(top, left + 4, col_abs=True)
            block = Block(top, left + 3, top + len(keys) - 1, left + 3)
            for text, fill in ((INVALID, BAD), (HELD, BAD), (OUTSIDE, WARNING), (CHANGED, GOOD)):
                test = f'={status}="{text[self._language]}"'
                canvas.highlights.append(Highlight(block, test, fill))

    def second_sheet(self) -> Canvas:
        language = self._language
        keys = [key for key in self.all if key not in self.on_front]
        has_sources = any(each.source for each in self.all.values())
        headings: list[Text | str] = [
            Text("Code", "Kod"),
            Text("Input", "Variabel"),
            Text("Unit", "Enhet"),
            *HEADINGS,
        ]
        headings += [Text("Remark", "Kommentar"), *[SOURCE.name] * has_sources]
        purpose = Text(
            "Type in a yellow cell to try another value. Clear the cell to get Base back.",
            "Skriv i en gul cell för att pröva ett annat värde. Töm cellen för att återgå till "
            "grundvärdet.",
        )
        said = [say(each, language) for each in headings]
        canvas = titled(tabs.OTHER_INPUTS[language], purpose[language], said)
        canvas.tab_colour = look.ORANGE
        canvas.widths = dict(enumerate((9, 50, 8, 9, 9, 9, 10, 16, 30, 52)[: len(headings)]))
        for column in range(len(headings)):
            align: Literal["left", "right"] = "right" if 3 <= column < 7 else "left"
            heading = replace(look.HEADER, align=align, indent=int(column == 7))
            canvas.cells[TOP_ROWS - 1, column].style = heading
        for row, each in enumerate((self.all[key] for key in keys), TOP_ROWS):
            tallest = 1
            texts: dict[int, Text | str] = {
                0: each.code,
                1: each.label,
                2: each.unit,
                8: each.remark,
            }
            for column, text in (texts | ({9: each.source} if has_sources else {})).items():
                canvas.cells[row, column] = Cell(shown := say(text, language), _WRAPPED)
                tallest = max(tallest, lines(shown, pixels(canvas.widths[column]), _WRAPPED))
            canvas.heights[row] = min(tallest * _LINE_HEIGHT + 2, _TALLEST)
        self.write(canvas, keys, TOP_ROWS, 3)
        return canvas

    def add_loss(self, second_sheet: Canvas, label: Text, now: Formula, study: float) -> None:
        """Above the cells to change, so that one can see what they do without leaving the sheet."""
        amount = Style(number_format=look.amount_format([study]), align="right")
        strong, muted = look.toned(amount, "strong"), look.toned(amount, "muted")
        second_sheet.cells[0, 2] = Cell(label[self._language], strong, span=4)
        second_sheet.cells[1, 5] = Cell(STUDY[self._language], muted)
        put(second_sheet, 0, 6, now, strong)
        put(second_sheet, 1, 6, f.number(study), muted)
        fit_numbers(second_sheet)

    def count(self, *statuses: Text) -> Formula:
        """How many inputs have one of these. The workbook is written with none changed."""
        return f.added(
            f.call("COUNTIF", 0.0, range_at(tab, top, typed + 1, [0] * rows), f.words(status))
            for tab, top, typed, rows in self._tables
            for status in (each[self._language] for each in statuses)
        )

    def count_typed(self) -> Formula:
        cells = [range_at(tab, top, typed, [0] * rows) for tab, top, typed, rows in self._tables]
        return f.call("COUNTA", 0.0, *cells)


def _status(each: Input, cells: InputCells, language: Language) -> Formula:
    typed, (lowest, highest) = cells.typed, each.valid
    changed, outside, invalid, held = (
        f.words(text[language]) for text in (CHANGED, OUTSIDE, INVALID, HELD)
    )
    if each.is_held:
        return f.if_(cells.is_blank, f.words(""), held)
    faults = []
    if lowest > -math.inf:
        faults.append(typed <= f.number(lowest) if each.is_positive else typed < f.number(lowest))
    if highest < math.inf:
        faults.append(typed > f.number(highest))
    if each.is_whole:
        faults.append(typed.differs_from(f.call("INT", 0.0, typed)))
    if each.ends:
        changed = f.if_(f.or_(typed < cells.low, typed > cells.high), outside, changed)
    if faults:
        changed = f.if_(f.or_(*faults), invalid, changed)
    typed_status = f.if_(f.call("ISNUMBER", 0.0, typed), changed, invalid)
    return f.if_(cells.is_blank, f.words(""), typed_status)


def lifetime_key(alternative: int) -> str:
    return f"lifetime_{alternative + 1}"


def _settings(plan: Plan) -> Iterator[tuple[int | str, Input]]:
    settings = plan.site.settings
    if not is_appraised(plan.site):
        return

    def years(name: str, label: Text, base: float) -> Input:
        return Input(name, "", label, _YEARS, base, None, (1, YEARS), is_whole=True)

    assert settings.discount_rate is not None and settings.horizon is not None
    is_endless = settings.horizon == math.inf
    key = "discount_rate"
    yield (
        key,
        Input(
            key, "", SETTINGS[key].name, "", settings.discount_rate, None, (0, 1), False, is_endless
        ),
    )
    if not is_endless:
        yield "horizon", years("horizon", SETTINGS["horizon"].name, settings.horizon)
    if (tolerance := settings.risk_tolerance) is not None:
        key, valid = "risk_tolerance", (0, math.inf)
        label = SETTINGS[key].name
        yield key, Input(key, "", label, settings.unit, tolerance, None, valid, is_positive=True)
    for index, alternative in enumerate(plan.site.alternatives):
        if alternative.lifetime is not None:
            key, label = lifetime_key(index), LIFETIME.name + f" ({alternative.name})"
            yield key, years(key, label, alternative.lifetime)


def _quantities(plan: Plan) -> Iterator[tuple[int | str, Input]]:
    quantities = plan.site.quantities
    names = defined_names([each.code for each in quantities])
    for index, (each, name) in enumerate(zip(quantities, names, strict=True)):
        if index in plan.passages:
            continue
        yield (
            index,
            Input(
                name,
                each.code,
                each.label,
                phrases.unit_of(each.measure, plan.site.settings),
                each.base,
                plan.ranges.get(index),
                each.measure.range,
                is_held=plan.is_held(index),
                remark=join(_remarks(plan, index), " "),
                source=each.source,
            ),
        )


def _remarks(plan: Plan, index: int) -> Iterator[Text]:
    quantities = plan.site.quantities
    quantity = quantities[index]
    if index in plan.held_barriers:
        yield Text("Held fixed: the building is too large.", "Låst: byggnaden är för stor.")
    elif index in plan.upstream:
        users = [q.code for q in quantities if q.formula and index in q.formula.inputs]
        yield Text(
            "Held fixed. It is used to compute: {codes}.",
            "Låst. Används för att beräkna: {codes}.",
        ).format(codes=", ".join(users))
    if quantity.formula:
        said = Text("From the fault tree {name}.", "Ur felträdet {name}.")
        if is_estimated(quantity):
            said = Text(
                "Follows {codes}, unless typed over.",
                "Följer {codes}, om du inte skriver över värdet.",
            )
        codes = ", ".join(quantities[each].code for each in quantity.formula.inputs)
        yield said.format(name=quantity.formula.name, codes=codes)
    if any(update.code == quantity.code for update in plan.site.updates):
        yield Text("Updated with observations.", "Uppdaterat med observationer.")
    if (varies := remark_on(quantity)).en:
        yield Text(varies.en.strip(), varies.sv.strip())


def defined_names(codes: Sequence[str]) -> list[str]:
    """`input_` and the code. Where two would be alike, a code that is unchanged keeps the name, or
    else the first, and the others get a number."""
    plain = [
        "".join(c if c.isalpha() or c in "0123456789" else "_" for c in code)[:_LONGEST_NAME]
        for code in codes
    ]
    owners: dict[str, int] = {}
    for place in sorted(range(len(codes)), key=lambda place: plain[place] != codes[place]):
        owners.setdefault(plain[place].casefold(), place)
    names = []
    for place, stem in enumerate(plain):
        name, count = stem, 1
        while owners.setdefault(name.casefold(), place) != place:
            count += 1
            name = f"{stem}_{count}"
        names.append(f"input_{name}")
    return names
