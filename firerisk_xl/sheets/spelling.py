"""Names as people type them: in either language, in any case, and now and then misspelt."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import lru_cache
from typing import TypeVar

from firerisk_xl.text import Text, fold

Key = TypeVar("Key")

_PLAIN_LETTERS = str.maketrans("åäöé", "aaoe")
_WORD = re.compile(r"[a-z]+|[0-9]+|[^\W\d_a-z¹²³⁰-⁹]+")


def spellings(name: Text) -> set[str]:
    return {fold(name.en), fold(name.sv)}


@lru_cache(maxsize=8192)
def words_of(text: str) -> tuple[str, ...]:
    """The words and numbers in a text, in lower case and without dots and rings."""
    return tuple(_WORD.findall(fold(text).translate(_PLAIN_LETTERS)))


def by_spelling(words: Mapping[Key, Text]) -> dict[str, Key]:
    return {fold(spelt): key for key, word in words.items() for spelt in (word.en, word.sv)}


def suggestion(typed: str, known: Iterable[str]) -> Text:
    """A sentence to append that names the nearest match; empty if none is near."""
    folded = {fold(name): name for name in known}
    nearest = get_close_matches(fold(typed)[:100], folded, n=1, cutoff=0.6)
    if not nearest:
        return Text("", "")
    return Text(' Did you mean "{name}"?', ' Menade du "{name}"?').format(name=folded[nearest[0]])


def is_slip(typed: str, meant: str) -> bool:
    """Whether a slip of the keyboard, or two in a long word, separates two folded names."""
    allowed = 0 if len(meant) < 3 else 1 if len(meant) < 9 else 2
    typed, meant = _bare(typed), _bare(meant)
    return abs(len(typed) - len(meant)) <= allowed and _edits(typed, meant, allowed)


def _bare(name: str) -> str:
    return "".join(filter(str.isalnum, name)).translate(_PLAIN_LETTERS)


def _edits(a: str, b: str, allowed: int) -> bool:
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    if not a or not b or not allowed:
        return len(a) + len(b) <= allowed
    rests = [(a[1:], b), (a, b[1:]), (a[1:], b[1:])]
    if a[:2] == b[1::-1]:
        rests.append((a[2:], b[2:]))
    return any(_edits(*rest, allowed - 1) for rest in rests)


class Names:
    """The user's names of one kind. Each keeps the spelling with which it was first typed."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._spelt: dict[str, str] = {}
        self._suggestions: dict[str, Text] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> str:
        return self._spelt.setdefault(fold(name), name)

    def add_spellings(self, name: Text) -> None:
        """Lets a name that is there in one language be found in the other too."""
        if known := self.find(name.en) or self.find(name.sv):
            self._spelt = dict.fromkeys(spellings(name), known) | self._spelt

    def find(self, name: str) -> str | None:
        return self._spelt.get(fold(name))

    def suggestion(self, name: str) -> Text:
        # Searching is slow, and a few hundred hints are more than anyone reads.
        if name not in self._suggestions and len(self._suggestions) < 200:
            self._suggestions[name] = suggestion(name, self._spelt.values())
        return self._suggestions.get(name, Text("", ""))
