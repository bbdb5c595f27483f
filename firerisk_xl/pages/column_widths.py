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
_LONGEST_WORD = 130  # pixels; a longer one is broken


class ColumnWidths:
    """All widths are in pixels. `wanted` gives the proportions."""

    def __init__(self, wanted: Sequence[float]) -> None:
        self._wanted = list(wanted)
        self._least = [1.0] * len(wanted)  # below this a number or a word is cut
        self._ample = [0.0] * len(wanted)  # above this no text needs to wrap

    @property
    def least(self) -> float:
        return sum(map(math.ceil, self._least))

    def hold(self, column: int, cells: Iterable[Cell], may_wrap: bool = False) -> None:
        """Make room for cells that start in `column`. Text that spans columns needs none."""
        texts: dict[tuple[str, int], Style] = {}
        numbers: dict[tuple[int, bool], tuple[float, Style]] = {}
        for cell in cells:
            value, style = cell.value, cell.style
            if value is None or cell.span > 1:
                continue
            if isinstance(value, int | float):
                kind = id(style), value < 0
                if kind not in numbers or abs(value) > abs(numbers[kind][0]):
                    numbers[kind] = value, style
            else:
                texts[str(value), id(style)] = style
        least, ample = self._least[column], self._ample[column]
        for value, style in numbers.values():
            least = max(least, _room_for(as_text(value, style.number_format, "en"), style))
        for (text, _), style in texts.items():
            whole = _room_for(text, style)
            ample = ample if may_wrap else max(ample, whole)
            if whole > least and style.wrap and len(text) > _SHORT:
                word = max(text.replace("\n", " ").split(" "), key=len)
                least = max(least, min(_room_for(word, style), _LONGEST_WORD))
            elif whole > least:
                least = whole
        self._least[column], self._ample[column] = (
            least,
            max(ample, least + _AIR if least > 1 else 0),
        )

    def keep_proportions(self) -> None:
        """For a drawing, whose empty columns matter as much as the others."""
        self._ample = list(self._wanted)

    def fitted(self, room: int) -> list[int]:
        """Widths that sum to `room`, or to more if even the least ones do."""
        widths = list(map(max, self._wanted, self._least))
        # Columns with room to spare give that up before any text is made to wrap.
        spare = [max(w - a, 0) if a else 0 for w, a in zip(widths, self._ample, strict=True)]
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
