"""The columns and kinds of column that many sheets have."""

from __future__ import annotations

from firerisk_xl.model import words
from firerisk_xl.sheets.schema import Column
from firerisk_xl.text import Text

YES_NO = (words.YES, words.NO)


def number(name: Text, help: Text, width: float = 10, required: bool = False) -> Column:
    return Column(name, help, width, required, is_number=True)


def yes_no(name: Text, help: Text) -> Column:
    return Column(name, help, 13, choices=YES_NO, strict=True)


NOTE = Column(
    Text("Note", "Kommentar"),
    Text(
        "Where the estimate comes from. Never shown in the client's copy.",
        "Varifrån skattningen kommer. Visas aldrig i kundkopian.",
    ),
    48,
    is_remark=True,
)
SOURCE = Column(
    Text("Source", "Källa"),
    Text(
        "Like Note, but shown in the client's table of assumptions. Read from Format 2 on.",
        "Som Kommentar, men visas i kundens tabell över antaganden. Läses från och med Format 2.",
    ),
    30,
    is_remark=True,
    since=2,
)
