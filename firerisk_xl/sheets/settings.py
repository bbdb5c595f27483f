"""Reads the sheet Site, and checks its settings against each other."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from firerisk_xl.model import words
from firerisk_xl.model.settings import FORMAT, Settings
from firerisk_xl.problems import CellRef, InputError, Problem
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.cells import canonical
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import needs_format
from firerisk_xl.sheets.setting_table import HIGHEST_FORMAT, SETTINGS
from firerisk_xl.sheets.spelling import by_spelling, is_slip, suggestion
from firerisk_xl.sheets.survey.columns import PERSONS, SURVEY
from firerisk_xl.sheets.table import Row
from firerisk_xl.sheets.units import MONEY, StatedUnit
from firerisk_xl.text import Text, fold, join

# A setting on the left means nothing without those on the right.
_NEEDS = {
    "upper_loss_line": ("reference_loss", "lower_loss_line"),
    "lower_loss_line": ("reference_loss", "upper_loss_line"),
    "reference_loss": ("upper_loss_line", "lower_loss_line"),
    "upper_fn_line": ("lower_fn_line",),
    "lower_fn_line": ("upper_fn_line",),
    "exposed_hours": ("exposed_population",),
}
_IDLE = ("", "%", "year", "years", "yr", "yrs", "år", "per year", "per år")
_BY_SPELLING = by_spelling({key: setting.name for key, setting in SETTINGS.items()})
_BY_SPELLING |= {"color": "colour", "time horizon": "horizon"}


def read_settings(reading: Reading, name: str) -> Settings:
    """`name` serves where the sheet gives none."""
    values: dict[str, Any] = {"name": name}
    cells: dict[str, CellRef] = {}
    for row in reading.rows(f.SITE):
        key = _which(row)
        if key and SETTINGS[key].since > reading.format:
            if row.has(f.VALUE):
                unread = Text("This setting is not used. ", "Inställningen används inte. ")
                row.warn(f.SETTING, unread + needs_format(SETTINGS[key].since))
            continue
        if not key or not reading.is_first(row, f.SETTING, key) or not row.has(f.VALUE):
            continue
        cells[key] = row.cell(f.VALUE)
        # Messages then name the setting, and not just "Value".
        column = replace(f.VALUE, name=SETTINGS[key].name)
        row.places = {**row.places, column: row.places[f.VALUE]}
        value = SETTINGS[key].read(reading, row, column)
        if key == "format":
            _refuse_newer(row, value)
        elif value is not None:
            values[key] = value
    if "language" not in values and _is_swedish(reading):
        values["language"] = "sv"
    _check_together(reading, values, cells)
    _warn_of_unused(reading, cells)
    return Settings(**values, cells=cells)


def read_format(rows: Iterable[Row]) -> int:
    """From the rows of Site. One that is too new is left for `read_settings` to refuse."""
    for row in rows:
        if _which(row) == "format":
            return min(row.whole_number(f.VALUE, 1, HIGHEST_FORMAT) or 1, FORMAT)
    return 1


def _check_together(reading: Reading, values: dict[str, Any], cells: dict[str, CellRef]) -> None:
    told: set[str] = set()
    for key, needed in _NEEDS.items():
        if key in cells and (lacking := [each for each in needed if each not in {*cells, *told}]):
            told.update(lacking)
            message = Text(
                "{name} also needs {others}. Fill that in, or leave this blank.",
                "{name} kräver också {others}. Fyll i det eller lämna detta tomt.",
            )
            reading.error(cells[key], message.format(name=_names([key]), others=_names(lacking)))
    if values.get("horizon") == math.inf and values.get("discount_rate") == 0:
        message = Text(
            "A Horizon of forever needs a Discount rate above 0. Raise it, or give the years.",
            'Tidshorisonten "för alltid" kräver en Kalkylränta över 0. Höj den eller ange antal '
            "år.",
        )
        reading.error(cells["horizon"], message)
    for line in ("loss_line", "fn_line"):
        lower, upper = f"lower_{line}", f"upper_{line}"
        if values.get(lower, 0) > values.get(upper, math.inf):
            message = Text(
                "{lower} ({low}) is above {upper} ({high}). Swap them.",
                "{lower} ({low}) ligger över {upper} ({high}). Byt plats på dem.",
            ).format(
                lower=_names([lower]), low=values[lower], upper=_names([upper]), high=values[upper]
            )
            reading.error(cells[lower], message)


def _warn_of_unused(reading: Reading, cells: dict[str, CellRef]) -> None:
    alternatives = reading.rows(f.ALTERNATIVES)
    prices = [
        row.cell(column)
        for row in alternatives
        for column in (f.INVESTMENT, f.ANNUAL_COST)
        if row.has(column) and row.value(column) != 0
    ]
    lacking = [key for key in ("discount_rate", "horizon") if key not in cells]
    if len(alternatives) > 1 and prices and lacking:
        message = Text(
            "No investment is appraised, as the sheet Site lacks {settings}.",
            "Ingen investering värderas, eftersom bladet Anläggning saknar {settings}.",
        )
        reading.warn(prices[0], message.format(settings=_names(lacking)))
    types = by_spelling(words.COST_TYPES)
    typed = (types.get(fold(str(row.value(f.TYPE)))) for row in reading.rows(f.COSTS))
    if "persons" not in typed and not any(row.has(PERSONS) for row in reading.rows(SURVEY)):
        for key in ("upper_fn_line", "exposed_population"):
            if key in cells:
                message = Text(
                    "{name} is not used, as no row on Costs has the type persons.",
                    "{name} används inte, eftersom ingen rad på Kostnader har typen personer.",
                )
                reading.warn(cells[key], message.format(name=_names([key])))


def _names(keys: list[str]) -> Text:
    return join(SETTINGS[key].name for key in keys)


def _is_swedish(reading: Reading) -> bool:
    """Whether all tabs are. One that has neither of our names, such as Väggar, has no say."""

    def has(tab: str, name: str) -> bool:
        return bool(re.search(rf"\b{fold(name)}\b", fold(tab)))

    tabs = [(table.header.sheet, sheet.name) for sheet, table in reading.tables.items()]
    said = [has(tab, name.sv) for tab, name in tabs if has(tab, name.sv) or has(tab, name.en)]
    return bool(said) and all(said)


def _which(row: Row) -> str | None:
    typed = row.name(f.SETTING)
    key = _BY_SPELLING.get(fold(typed)) or _adorned(row, typed)
    if typed and not key and row.has(f.VALUE):
        message = Text(
            '"{typed}" is not a setting, and is not used.',
            '"{typed}" är ingen inställning och används inte.',
        ).format(typed=typed)
        message += suggestion(
            typed, (s.name[each] for s in SETTINGS.values() for each in ("en", "sv"))
        )
        # Those for the report change no figure, and are like words that a user may add.
        vital = (spelt for spelt, each in _BY_SPELLING.items() if SETTINGS[each].since == 1)
        is_misspelt = any(is_slip(fold(typed), spelt) for spelt in vital)
        (row.error if is_misspelt else row.warn)(f.SETTING, message)
    return key


def _adorned(row: Row, typed: str) -> str | None:
    """The setting in "Horizon (years)", "Budget, kSEK", "Unit:" or "Name / Namn"."""
    name, *rest = (part.strip() for part in re.split(r"[(\[,:/]", fold(typed).rstrip(")]")))
    key = _BY_SPELLING.get(name)
    is_idle = (
        _BY_SPELLING.get(part) == key or part in _IDLE or MONEY.fullmatch(part) for part in rest
    )
    plain = (fold(canonical(other.value(f.SETTING))) for other in row.table.rows)
    if not key or not all(is_idle) or key in map(_BY_SPELLING.get, plain):
        return None
    if "%" in rest and key != "discount_rate":
        return None
    row.table.units.append(StatedUnit(row.cell(f.SETTING), typed, is_heading=True))
    return key


def _refuse_newer(row: Row, version: object) -> None:
    """Nothing else is reported: it may be right in that format."""
    if isinstance(version, int) and version > FORMAT:
        message = Text(
            "The workbook has format {version}, and this release reads up to format {ours}. "
            "Upgrade firerisk_xl.",
            "Arbetsboken har format {version}, och den här versionen läser högst format {ours}. "
            "Uppgradera firerisk_xl.",
        )
        raise InputError([Problem(row.cell(f.VALUE), message.format(version=version, ours=FORMAT))])
