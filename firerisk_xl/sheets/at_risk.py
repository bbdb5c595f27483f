"""Formulas of the Excel add-in @RISK, whose saved value is one random draw."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from firerisk_xl.sheets.grid import Grid, Place

# These describe an output or an input, and draw nothing.
_IDLE = ("output", "name", "category", "units", "static", "collect", "seed")
CALL = re.compile(rf"(?<![a-z0-9])(risk(?!(?:{'|'.join(_IDLE)})\()[a-z0-9]+)\(", re.IGNORECASE)
# How the names of @RISK's distributions begin. A function such as RiskScore may be the user's own.
DRAWS = re.compile(
    r"risk(?:bernoulli|beta|binom|burr|cauchy|chisq|compound|cumul|dagum|discrete|doubletriang|"
    r"duniform|erf|erlang|expon|extvalue|fatigue|frechet|gamma|general|geomet|histog|hyp|"
    r"intuniform|inv|johnson|kumaraswamy|laplace|levy|log|makeinput|negbin|normal|pareto|pearson|"
    r"pert|poisson|rayleigh|reciprocal|resample|simtable|splice|student|tri|uniform|vary|weibull)",
    re.IGNORECASE,
)
# Our distribution for each, and its number of arguments.
_KINDS = {
    "risktriang": ("triangular", 3),
    "riskpert": ("pert", 3),
    "riskuniform": ("uniform", 2),
    "risknormal": ("normal", 2),
    "risklognorm": ("lognormal", 2),
}


class RiskDistribution(NamedTuple):
    """Min, mode and max; min and max; or the mean and standard deviation of the value itself."""

    kind: str
    arguments: tuple[float, ...]


def _tokens(formula: str) -> list[Any]:
    # openpyxl takes long to import, and few workbooks have such formulas.
    from openpyxl.formula.tokenizer import Tokenizer, TokenizerError

    try:
        return [token for token in Tokenizer(f"={formula}").items if token.type != "WHITE-SPACE"]
    except (TokenizerError, IndexError):
        return []


def _function(token: Any) -> str:
    """Without what Excel puts before an add-in's function: _xll., @ or the add-in's path."""
    is_call = token.type == "FUNC" and token.subtype == "OPEN"
    return re.split(r"[.!@]", token.value)[-1].removesuffix("(").lower() if is_call else ""


def distribution_of(formula: str) -> RiskDistribution | None:
    """None unless the formula is one call that we know, with plain numbers."""
    tokens = _tokens(formula.lstrip("+"))
    while idle := next((i for i, t in enumerate(tokens) if _function(t)[4:] in _IDLE), 0):
        end = next((i for i in range(idle, len(tokens)) if tokens[i].subtype == "CLOSE"), idle)
        del tokens[idle - 1 : end + 1]
    kind, count = _KINDS.get(_function(tokens[0]), ("", 0)) if tokens else ("", 0)
    arguments = "".join(token.value for token in tokens[1:-1]).split(",")
    if not kind or len(arguments) != count or tokens[-1].subtype != "CLOSE":
        return None
    try:
        numbers = [float(a[:-1]) / 100 if a.endswith("%") else float(a) for a in arguments]
    except ValueError:
        return None
    return RiskDistribution(kind, tuple(numbers))


class Draws:
    """Follows a formula's references to find out whether its value depends on a draw."""

    def __init__(self, grids: Sequence[Grid]) -> None:
        self._formulas = {grid.name.casefold(): grid.formulas for grid in grids}
        self._exist = any(CALL.search(each) for g in grids for each in g.formulas.values())
        self._clean: set[tuple[str, Place]] = set()

    def behind(self, tab: str, place: Place) -> str:
        """The name of an @RISK function that the cell's value depends on, or blank."""
        start = (tab.casefold(), place)
        if not self._exist or place not in self._formulas[start[0]]:
            return ""
        seen, waiting = {start}, [start]
        while waiting:
            sheet, cell = waiting.pop()
            formula = self._formulas[sheet][cell]
            if found := CALL.search(re.sub(r'"[^"]*"', "", formula)):
                return found[1]
            new = set(self._precedents(sheet, formula)) - seen - self._clean
            seen |= new
            waiting += sorted(new)
        self._clean |= seen
        return ""

    def _precedents(self, own: str, formula: str) -> Iterator[tuple[str, Place]]:
        """Those that are formulas. Defined names and references to tables are not followed."""
        from openpyxl.utils.cell import range_boundaries

        for token in _tokens(formula):
            tab, _, address = token.value.rpartition("!")
            tab = tab.strip("'").replace("''", "'").casefold() or own
            if token.subtype != "RANGE" or tab not in self._formulas:
                continue
            try:
                left, top, right, bottom = range_boundaries(address)
            except ValueError:
                continue
            rows = range((top or 1) - 1, bottom or 2**20)
            columns = range((left or 1) - 1, right or 2**14)
            few = len(rows) * len(columns) < len(self._formulas[tab])
            places = ((r, c) for r in rows for c in columns) if few else self._formulas[tab]
            for row, column in places:
                if row in rows and column in columns and (row, column) in self._formulas[tab]:
                    yield tab, (row, column)
