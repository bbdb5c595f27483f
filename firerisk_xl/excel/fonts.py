"""Finds struck and raised text in an open sheet, with a bounded number of questions to Excel.

Excel answers for a whole range at once: True, False, or None where the fonts are mixed. So a
clean sheet costs two questions, and a mixed range is halved until it answers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from firerisk_xl.excel import native
from firerisk_xl.excel.values import Rows
from firerisk_xl.sheets.cells import looks_like_number
from firerisk_xl.sheets.grid import NORMAL, RAISED, STRUCK, UNKNOWN, Place

QUESTIONS = 600  # for one sheet
_SPOT_CHECKS = 60
_LONGEST = 255  # characters; Excel tells nothing of the parts of a longer text
_PROPERTIES = {RAISED: "Superscript", STRUCK: "Strikethrough"}

Item = TypeVar("Item")


class _TooMany(Exception):
    """The questions are used up."""


class FontSearch:
    """`fonts` has a letter for each character, or STRUCK or UNKNOWN for a whole cell."""

    def __init__(self, sheet: Any, rows: Rows) -> None:
        self._sheet, self._rows, self._left = sheet, rows, QUESTIONS
        self.fonts: dict[Place, str] = {}
        self.is_complete = True
        filled = [
            [(r, c) for c, v in enumerate(row) if v is not None] for r, row in enumerate(rows)
        ]
        filled = [row for row in filled if row]
        try:
            for letter in _PROPERTIES:
                self._search(letter, filled)
            for place in self._suspects(filled)[:_SPOT_CHECKS]:
                for letter in () if place in self.fonts else _PROPERTIES:
                    self._search(letter, [[place]])
        except _TooMany:
            self.is_complete = False

    def _suspects(self, filled: Sequence[Sequence[Place]]) -> list[Place]:
        """Cells to ask one by one, where what a range answers for them is not documented.

        These are texts in which a mark would change a number, and on macOS a cell of each row.
        """
        texts = ((r, c) for row in filled for r, c in row if isinstance(self._rows[r][c], str))
        numbers = [(r, c) for r, c in texts if looks_like_number(self._rows[r][c])]
        return numbers + [row[len(row) // 2] for row in filled if native.ON_MAC]

    def _ask(self, owner: Any, letter: str) -> bool | None:
        self._left -= 1
        if self._left < 0:
            raise _TooMany
        answer = native.get(owner.font, _PROPERTIES[letter])
        return answer if isinstance(answer, bool) else None

    def _search(self, letter: str, filled: Sequence[Sequence[Place]]) -> None:
        def of_cells(places: Sequence[Place]) -> bool | None:
            left, right = min(c for _, c in places), max(c for _, c in places)
            cells = self._sheet.range((places[0][0] + 1, left + 1), (places[-1][0] + 1, right + 1))
            return self._ask(cells, letter)

        for row, answer in _halving(filled, lambda rows: of_cells([p for r in rows for p in r])):
            asked = (
                _halving(row, of_cells)
                if answer is None and row[1:]
                else ((p, answer) for p in row)
            )
            for place, is_marked in asked:
                if is_marked is None and place not in self.fonts:
                    self.fonts[place] = UNKNOWN  # stays so if the questions run out
                    self.fonts[place] = self._letters(place)
                elif is_marked and letter == STRUCK:
                    self.fonts[place] = STRUCK
                    if len(filled) == len(row) == 1:
                        self._finish_row(place[0])

    def _finish_row(self, row: int) -> None:
        """A spot check has found a struck cell that the search by ranges did not."""
        for column, value in enumerate(self._rows[row]):
            is_new = value is not None and (row, column) not in self.fonts
            if is_new and self._ask(self._sheet.range((row + 1, column + 1)), STRUCK):
                self.fonts[row, column] = STRUCK

    def _letters(self, place: Place) -> str:
        text = self._rows[place[0]][place[1]]
        # AppleScript cannot reach a cell's characters, and Excel counts an emoji as two.
        if (
            native.ON_MAC
            or not isinstance(text, str)
            or len(text) > _LONGEST
            or max(text) > "\uffff"
        ):
            return UNKNOWN
        characters = self._sheet.range((place[0] + 1, place[1] + 1)).characters
        letters = [NORMAL] * len(text)
        for letter in _PROPERTIES:

            def of_part(part: Sequence[int], letter: str = letter) -> bool | None:
                return self._ask(characters[part[0] : part[-1] + 1], letter)

            for index, _ in _halving(range(len(text)), of_part):
                letters[index] = letter
        return "".join(letters)


def _halving(
    items: Sequence[Item], ask: Callable[[Sequence[Item]], bool | None]
) -> Iterator[tuple[Item, bool | None]]:
    """Bisection: each item for which the answer is not False, with that answer."""
    answer = ask(items) if items else False
    if answer is None and len(items) > 1:
        yield from _halving(items[: len(items) // 2], ask)
        yield from _halving(items[len(items) // 2 :], ask)
    elif answer is not False:
        yield from ((item, answer) for item in items)
