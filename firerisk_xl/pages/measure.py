"""How much room text takes in Calibri, since no host fits the height of merged cells."""

from __future__ import annotations

import math
from functools import lru_cache

from firerisk_xl.pages.canvas import Style

# In thousandths of the font size, a little on the wide side.
_WIDTHS = {
    **dict.fromkeys(" il.,:;'|!jI\u00a0", 250),
    **dict.fromkeys('frt()-[]"/J', 350),
    **dict.fromkeys("cszxvykL", 450),
    **dict.fromkeys("ABCDGHKNOQRUVXÅÄÖ&%w", 670),
    **dict.fromkeys("mMW@→…", 880),
}
_USUAL = 530
_PADDING, INDENT = 7, 9  # pixels


class _Letters(dict[str, int]):
    def __missing__(self, letter: str) -> int:
        self[letter] = _USUAL if letter < "\u2e80" else 1000
        return self[letter]


_LETTERS = _Letters(_WIDTHS)


def pixels(characters: float) -> int:
    """The width in pixels of a column whose width is given in characters."""
    return int(characters * 7 + 0.5) + 5 if characters >= 1 else int(characters * 12 + 0.5)


def characters(width: int) -> float:
    """The reverse of `pixels`."""
    return (width - 5) / 7 if width >= 12 else width / 12


def text_width(text: str, style: Style) -> float:
    return _thousandths(text) * style.size / 750 * (1.08 if style.bold else 1.03)


@lru_cache(maxsize=8192)
def _thousandths(text: str) -> int:
    return sum(map(_LETTERS.__getitem__, text))


def lines(text: str, room: float, style: Style) -> int:
    """How many lines the text takes when wrapped in a cell `room` pixels wide."""
    room = max(room - _PADDING, 10)
    if text_width(text, style) <= room and "\n" not in text:
        return 1
    scale = text_width(" ", style) / _thousandths(" ")
    count, space = 0, _thousandths(" ") * scale
    for paragraph in text.split("\n"):
        used = math.inf
        for word in paragraph.split(" "):
            width = _thousandths(word) * scale
            if used + space + width > room:
                count += max(1, math.ceil(width / room))
                used = width % room
            else:
                used += space + width
    return count
