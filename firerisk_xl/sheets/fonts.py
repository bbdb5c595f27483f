"""Text that is partly struck through or raised."""

from __future__ import annotations

from firerisk_xl.sheets.grid import RAISED, STRUCK, Value

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_RAISE = str.maketrans("0123456789-+−–", SUPERSCRIPTS + "⁻⁻")


def is_struck(font: str | None) -> bool:
    return bool(font) and set(font or "") == {STRUCK}


def font_of(text: str, letters: str) -> str:
    """The entry for `Grid.fonts`, from a letter for each character. Blank for ordinary text."""
    seen = {letter for character, letter in zip(text, letters, strict=False) if character.strip()}
    if seen == {STRUCK}:
        return STRUCK
    return letters if STRUCK in seen or (RAISED in seen and len(seen) > 1) else ""


def as_it_stands(value: Value, font: str) -> Value:
    """Without what is struck, and with raised digits as superscripts. Other raised marks go.

    A cell that is struck as a whole stays, as its row decides what that means.
    """
    if not isinstance(value, str) or is_struck(font) or len(font) != len(value):
        return value
    kept = []
    for character, letter in zip(value, font, strict=True):
        if letter == RAISED:
            raised = character.translate(_RAISE)
            kept.append(raised if raised in SUPERSCRIPTS or character in ".," else "")
        elif letter != STRUCK:
            kept.append(character)
    return "".join(kept)
