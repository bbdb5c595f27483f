"""The button that compares the active site with the other one that is open."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from firerisk_xl.comparison import compare as comparing
from firerisk_xl.comparison.pages import TITLE, comparison_canvases
from firerisk_xl.excel.press import Press
from firerisk_xl.excel.staging import new_book
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.text import Text

_NO_OTHER = Text(
    "Open the earlier version of this site too. Then switch back to {book} and press Compare. If "
    "the two files have the same name, Excel needs one of them renamed.",
    "Öppna även den tidigare versionen av anläggningen. Växla sedan tillbaka till {book} och tryck "
    "på Jämför. Har filerna samma namn måste den ena få ett nytt för att Excel ska öppna båda.",
)
_SEVERAL = Text(
    "Several other sites are open: {books}. Close all but the one to compare {book} with.",
    "Flera andra anläggningar är öppna: {books}. Stäng alla utom den som {book} ska jämföras med.",
)
_DONE = Text(
    "The changes from {old} to {new} are open as a new workbook. Neither site was changed.",
    "Ändringarna från {old} till {new} är öppna som en ny arbetsbok. Ingen av anläggningarna har "
    "ändrats.",
)


def compare(press: Press, grids: Sequence[Grid], others: Mapping[str, Sequence[Grid]]) -> Text:
    """`grids` are the inputs of the active workbook, which is the newer; `others` are by name."""
    name = press.book.name
    if len(others) != 1:
        names = ", ".join(others)
        raise FireRiskError((_SEVERAL if others else _NO_OTHER).format(book=name, books=names))
    old = comparing.workbook(*next(iter(others.items())))
    new = comparing.workbook(name, grids)
    canvases = comparison_canvases(comparing.compare(old, new, press.progress))
    new_book(press.book.app, canvases, TITLE[new.site.settings.language])
    return _DONE.format(old=old.file, new=name)
