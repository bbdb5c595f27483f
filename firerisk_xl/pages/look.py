"""Colours, text styles and number formats, the same on every page."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import Literal

from firerisk_xl.pages.canvas import Style
from firerisk_xl.text import decimals, significant

NAVY, BLUE, ORANGE, TEAL, GREY = "#1F3A5F", "#3F7CB8", "#D9622B", "#2A8C82", "#6B7280"
PALE_BLUE, RULE, PANEL = "#9DC0E0", "#DADFE6", "#F1F4F8"
LESSER_TAB = "#9CA3AF"
# In the order that series take them; neighbours differ also to the colour-blind.
SERIES = (NAVY, ORANGE, TEAL, "#C9A227", "#8E5BA6", BLUE, "#B23A48", GREY)
# Measures taken together are none of the alternatives.
BEST_PACKAGE, OTHER_PACKAGE = "#A3266F", "#A9B0BB"

Tone = Literal["plain", "strong", "muted", "good", "warning", "bad"]

# Nothing is smaller than a table's type, and no page is scaled.
TABLE_SIZE, CHART_TITLE_SIZE = 9, 10
BODY = Style()
TITLE = Style(size=18, bold=True, colour=NAVY)
SUBTITLE = Style(size=11, colour=NAVY)
SMALL = Style(size=TABLE_SIZE, colour=GREY)
HEADING = Style(size=12, bold=True, colour=NAVY, valign="bottom")
HEADER = Style(size=TABLE_SIZE, bold=True, colour="#FFFFFF", fill=NAVY, wrap=True)


def toned(style: Style, tone: Tone) -> Style:
    """The style made bold, grey or filled with a colour, as the tone says."""
    if tone == "strong":
        return replace(style, bold=True)
    if tone == "muted":
        return replace(style, colour=GREY)
    fill = {"good": "#DDF0E3", "warning": "#FFF2CC", "bad": "#F9DAD2"}.get(tone)
    return replace(style, fill=fill) if fill else style


# amount: money, with the decimals that suit the column's largest. figure: three significant digits.
# frequency: with the decimals that the column's smallest needs. typed: as an input was typed.
# count: a whole number. `numbers.column_format` gives a column the same decimals throughout.
# range: an input's Min, Base or Max, as typed and with the same decimals along its row.
Shown = Literal[
    "text", "amount", "figure", "typed", "range", "frequency", "percent", "change", "count", "year"
]

_FIXED = {"percent": "0.0 %", "change": "+0.0 %;-0.0 %;0.0 %", "count": "#,##0", "year": "0"}
EXPONENT = "0.0E+00"
_HUGE = 1e15  # Excel has no more digits


def with_decimals(places: int) -> str:
    return "#,##0." + "0" * places if places > 0 else "#,##0"


def amount_format(values: Iterable[float]) -> str:
    """One number format for a column of amounts, which gives the largest three digits or more."""
    largest = max(map(abs, values), default=0)
    places = decimals(largest)
    return EXPONENT if places > 7 or largest >= _HUGE else with_decimals(places)


def axis_format(low: float, high: float) -> str:
    """Just enough decimals to tell apart the ticks of an axis."""
    if max(abs(low), abs(high)) >= _HUGE:
        return EXPONENT
    return with_decimals(min(decimals((high - low) / 10 or high, 1), 12))


@lru_cache(maxsize=4096)
def number_format(shown: Shown, value: float) -> str:
    """Excel's format code for one value. For an `amount`, use `amount_format` on its column."""
    if shown in _FIXED:
        return _FIXED[shown]
    if value and not 1e-5 <= abs(value) < _HUGE:
        return EXPONENT
    if shown == "typed":
        # What nobody typed, such as a posterior mean, gets three digits unless it is near 1.
        is_computed = significant(value, 8) != significant(value, 12) and not 0.99 < value < 1
        digits = f"{value:.{max(decimals(value, 3 if is_computed else 5), 0)}f}".partition(".")[2]
        return with_decimals(len(digits.rstrip("0")))
    return with_decimals(decimals(significant(value)))
