"""Checks the values that were saved with formulas, in a file that gives reason to doubt them.

XlsxWriter stores 0 for a formula that it cannot calculate, and other programs keep an old value
and flag the file. Only plain arithmetic on numbers and cells is checked, and its result is never
used as a value.
"""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Callable, Collection
from functools import cached_property

from firerisk_xl.problems import FileError
from firerisk_xl.sheets.grid import Place, Value
from firerisk_xl.xlsx.cells import CellReader, Contents, place_of

_CELL = re.compile(r"(?<![\w.])(?:'((?:[^']|'')+)'!|([\w.]+)!)?(\$?[A-Z]{1,3}\$?\d+)(?![\w(])")
_ARITHMETIC = re.compile(r"[-+*/(). 0-9eE]+")
_LONGEST = 200  # characters
_DEEPEST = 30  # formulas that lead to formulas
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


class Recalculation:
    """`results` are the tabs of our own result sheets."""

    def __init__(self, reader: CellReader, results: Collection[str]) -> None:
        self._reader, self._package, self._results = reader, reader.package, results
        self._sheets = {s.name: s for s in reader.package.sheets if s.kind == "worksheet"}
        self._fresh: dict[tuple[str, Place], float | None] = {}

    def confirm_zeros(self, tab: str) -> None:
        """Puts back each doubtful 0 that is no placeholder."""
        contents = self._contents(tab)
        for row, column in contents.doubtful:
            found = self._result(tab, (row, column), lambda t, p: self._contents(t).at(*p))
            if found == 0 or (found is None and not self._package.never_calculated):
                contents.rows[row][column] = 0

    def stale(self, tab: str) -> dict[Place, float | None]:
        """For `Grid.stale`."""
        package, contents = self._package, self._contents(tab)
        if not (package.saved_without_calculating or package.recalculates_on_load):
            return {}
        found: dict[Place, float | None] = {}
        for place in contents.formulas:
            saved = contents.at(*place)
            if not isinstance(saved, int | float | str):
                continue
            fresh = self._afresh(tab, place)
            if isinstance(fresh, float) and not isinstance(saved, str):
                if not math.isclose(fresh, saved, rel_tol=1e-9):
                    found[place] = fresh
            elif package.saved_without_calculating or not self._is_our_flag:
                found[place] = None
        return found

    @cached_property
    def _is_our_flag(self) -> bool:
        """A run flags the file too, where the user's formulas point at its results."""
        if not self._results:
            return False
        from firerisk_xl.xlsx.references import referred_to

        parts = self._package.archive.reachable(*(self._sheets[t].part for t in self._results))
        return any(referred_to(self._package, self._results, (), parts))

    def _contents(self, tab: str) -> Contents:
        return self._reader.read(self._sheets[tab]) if tab in self._sheets else Contents()

    def _afresh(self, tab: str, place: Place, depth: int = 0) -> Value:
        """A typed value, or a formula's from typed values alone. None if we cannot tell."""
        if place not in self._contents(tab).formulas:
            return self._contents(tab).at(*place)
        if (tab, place) not in self._fresh and depth < _DEEPEST:
            self._fresh[tab, place] = None  # stays so in a circular reference
            found = self._result(tab, place, lambda t, p: self._afresh(t, p, depth + 1))
            self._fresh[tab, place] = found
        return self._fresh.get((tab, place))

    def _result(
        self, tab: str, place: Place, value_at: Callable[[str, Place], Value]
    ) -> float | None:
        def number(found: re.Match[str]) -> str:
            sheet = found[1].replace("''", "'") if found[1] else found[2] or tab
            value = value_at(sheet, place_of(found[3]))
            return f"({value})" if type(value) in (int, float) else "?"

        # Looked at before any cell is, as that may mean reading another sheet.
        formula = self._contents(tab).formula(place)
        if len(formula) > _LONGEST or not _ARITHMETIC.fullmatch(_CELL.sub("1", formula)):
            return None
        try:
            return _value(ast.parse(_CELL.sub(number, formula).strip(), mode="eval").body)
        except (SyntaxError, ArithmeticError, ValueError, FileError):
            return None


def _value(node: ast.expr) -> float:
    if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        return float(node.value)
    if isinstance(node, ast.UnaryOp):
        return _OPERATORS[type(node.op)](_value(node.operand))
    if isinstance(node, ast.BinOp) and type(node.op) in _OPERATORS:
        left, right = _value(node.left), _value(node.right)
        result = _OPERATORS[type(node.op)](left, right)
        # To a spreadsheet 1 - 0.9 - 0.1 is 0.
        cancels = isinstance(node.op, ast.Add | ast.Sub) and abs(result) < 1e-12 * abs(left)
        return 0.0 if cancels else result
    raise ValueError("more than arithmetic")
