"""Shares the paper's width among a page's columns, so that no page needs scaling."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from firerisk_xl.pages.canvas import Cell, Style
from firerisk_xl.pages.measure import INDENT, text_width
from firerisk_xl.pages.numbers import as_text

_PADDING = 9  # pixels
_AIR = 10  # pixels that a column of numbers keeps if it can
_SHORT = 8  # characters that stay on one line
_TWO_LINES = 0.65  # of a heading's length
_LONGEST_WORD = 130  # pixels; a longer one is broken


class ColumnWidths:
    """All widths are in pixels. `wanted` gives the proportions."""

    def __init__(self, wanted: Sequence[float]) -> None:
        self._wanted = list(wanted)
        self._least = [1.0] * len(wanted)  # below this a number or a word is cut
        self._ample = [0.0] * len(wanted)  # above this no text needs to wrap
        self._spanning: list[tuple[range, float]] = []  # what text over several columns needs

    @property
    def least(self) -> float:
        return sum(map(math.ceil, self._least))

    def hold(self, column: int, cells: Iterable[Cell], is_header: bool = False) -> None:
        """Make room for cells that start in `column`."""
        texts: dict[tuple[str, int], Style] = {}
        numbers: dict[tuple[int, bool], tuple[float, Style]] = {}
        span = 1
        for cell in cells:
            value, style, span = cell.value, cell.style, cell.span
            if isinstance(value, int | float):
                kind = id(style), value < 0
                if kind not in numbers or abs(value) > abs(numbers[kind][0]):
                    numbers[kind] = value, style
            elif value is not None:
                texts[str(value), id(style)] = style
        least, ample = 1.0, 0.0
        for value, style in numbers.values():
            least = max(least, _room_for(as_text(value, style.number_format, "en"), style))
        for (text, _), style in texts.items():
            whole = _room_for(text, style)
            ample = max(ample, whole * (_TWO_LINES if is_header else 1))
            if whole > least and style.wrap and len(text) > _SHORT:
                word = max(text.replace("\n", " ").split(" "), key=len)
                least = max(least, min(_room_for(word, style), _LONGEST_WORD))
            elif whole > least:
                least = whole
        if span > 1:
            self._spanning.append((range(column, column + span), ample))
        else:
            self._least[column] = max(self._least[column], least)
            self._ample[column] = max(self._ample[column], ample, least + _AIR)

    def keep_proportions(self) -> None:
        """For a drawing, whose empty columns matter as much as the others."""
        self._ample = list(self._wanted)

    def fitted(self, room: int) -> list[int]:
        """Widths that sum to `room`, or to more if even the least ones do."""
        widths = list(map(max, self._wanted, self._least))
        ample = list(map(max, self._ample, self._least))
        for columns, needed in self._spanning:
            widest = max(columns, key=self._wanted.__getitem__)
            ample[widest] += max(needed - sum(ample[each] for each in columns), 0)
        # Columns with room to spare give that up before any text is made to wrap.
        spare = [max(width - enough, 0) for width, enough in zip(widths, ample, strict=True)]
        if (excess := sum(widths) - room) > 0 and any(spare):
            share = min(excess / sum(spare), 1)
            widths = [w - share * each for w, each in zip(widths, spare, strict=True)]
        low, high = 0.0, room / sum(widths)
        for _ in range(20):
            scale = (low + high) / 2
            total = sum(
                max(scale * w, math.ceil(least))
                for w, least in zip(widths, self._least, strict=True)
            )
            low, high = (scale, high) if total <= room else (low, scale)
        return [
            max(int(high * w), math.ceil(least))
            for w, least in zip(widths, self._least, strict=True)
        ]


def _room_for(text: str, style: Style) -> float:
    return text_width(text, style) + _PADDING + INDENT * style.indent
