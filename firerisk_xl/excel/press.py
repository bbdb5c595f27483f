"""One press of a button."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from firerisk_xl.excel.buttons import TITLE
from firerisk_xl.excel.stopping import IsStopped, Stopped, how_to_stop
from firerisk_xl.text import Language, Text, say


@dataclass
class Press:
    """`language` is the ribbon's, which a workbook need not share. `choice` is a menu's item."""

    book: Any
    language: Language
    choice: str = ""
    is_stopped: IsStopped = lambda: False
    _shown: str = ""

    def status(self, doing: Text | str) -> None:
        line = f"{TITLE[self.language]}: {say(doing, self.language)}"
        if line != self._shown:
            self.book.app.status_bar = self._shown = line

    def progress(self, stage: Text, done: float) -> None:
        """Only a calculation is stopped, never the writing, so no sheet is left half done."""
        if self.is_stopped():
            raise Stopped
        # In steps of 5 %, as each change is a call to Excel.
        self.status(stage + f" {5 * int(20 * done)} % (" + how_to_stop() + ")")

    def writing(self, tab: str) -> None:
        self.status(Text("Writing {tab}", "Skriver {tab}").format(tab=tab))
