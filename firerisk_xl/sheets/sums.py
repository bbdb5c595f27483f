"""The rule for shares that must sum to 1."""

from __future__ import annotations

from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.text import Text

_TOLERANCE = 0.01
_ROUNDING = 1e-9


def check_sum(total: float, has_remainder: bool, what: Text, cell: CellRef | None) -> list[Problem]:
    """A NaN total has been reported where it arose, and passes."""
    off = total - 1 if has_remainder else abs(total - 1)
    if not off > _ROUNDING:
        return []
    is_error = has_remainder or off > _TOLERANCE + _ROUNDING
    if has_remainder:
        cure = Text("which is above 1. Lower them.", "vilket är över 1. Sänk dem.")
    elif is_error:
        cure = Text("not to 1. Correct them.", "inte 1. Rätta dem.")
    else:
        cure = Text("and are scaled to sum to 1.", "och skalas om till summan 1.")
    message = Text("{what} sum to {total}, {cure}", "{what} har summan {total}, {cure}")
    return [Problem(cell, message.format(what=what, total=total, cure=cure), is_error)]
