"""Starting values for a site with no data of its own.

All but FR_ORIGIN_SHARES are made from the declarations of the sheet Estimates.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from firerisk_xl.evidence import origin
from firerisk_xl.evidence.checks import Number
from firerisk_xl.excel.functions import arguments as a
from firerisk_xl.excel.functions.declare import Argument, Function, FunctionGroup
from firerisk_xl.excel.values import Rows
from firerisk_xl.sheets import cells
from firerisk_xl.sheets.evidence.estimator import Formula, Input, WorksheetFunction
from firerisk_xl.sheets.evidence.methods import ESTIMATORS
from firerisk_xl.text import Text, fold

_KINDS = {"number": a.number, "word": a.name, "word or number": a.name_or_number, "flag": a.flag}
_TRUE_FOR = Text(" TRUE means {word}.", " SANT betyder {word}.")
_INTERVAL = {
    "mean": a.number("The mean.", "Medelvärdet."),
    "low": a.number("The low end of the interval.", "Intervallets nedre gräns."),
    "high": a.number("The high end of the interval.", "Intervallets övre gräns."),
}


def _arguments(declared: Input) -> Iterator[Argument]:
    if declared.kind == "interval":
        yield from (replace(argument, name=name) for name, argument in _INTERVAL.items())
        return
    help = declared.help
    if declared.kind == "flag":
        help += _TRUE_FOR.format(word=declared.example)
    argument = _KINDS[declared.kind](help.en, help.sv)
    yield replace(argument, name=declared.argument, is_optional=declared.default is not None)


def _function(formula: Formula, declared: WorksheetFunction) -> Function:
    arguments = tuple(argument for each in formula.inputs for argument in _arguments(each))
    defaults = {each.argument: each.default for each in formula.inputs}

    def run(**given: object) -> object:
        values = defaults | given
        result = formula.rule(*(values[each.name] for each in arguments))
        return [list(result)] if isinstance(result, tuple) else result

    return Function(declared.name, declared.help, arguments, run, declared.example, False)


GROUP = FunctionGroup(
    Text("Estimators and reference data", "Skattningar och referensdata"),
    [
        _function(formula, formula.function)
        for estimator in ESTIMATORS
        for formula in estimator.formulas
        if formula.function
    ],
)


@GROUP.function(
    Text(
        "Each area's share of the fires, from its floor area of each use. Rows of area and share.",
        "Varje områdes andel av bränderna, ur dess golvarea per användning. Rader med område "
        "och andel.",
    ),
    a.table(3, 3, "Rows of area, use and m².", "Rader med område, användning och m²."),
    a.table(
        1,
        2,
        "Rows of use and weight, or the name of a building type in the library.",
        "Rader med användning och vikt, eller namnet på en byggnadstyp i biblioteket.",
    ),
    example=(
        [["Hall", "shop", 900], ["Annex", "shop", 300], ["Annex", "store", 200]],
        [["shop", 4], ["store", 1]],
    ),
)
def origin_shares(floor_areas: Rows, weights: Rows) -> list[list[str | Number]]:
    spelt: dict[str, str] = {}
    areas: dict[str, dict[str, float]] = {}
    for area, use, size in floor_areas:
        uses = areas.setdefault(spelt.setdefault(fold(cells.name(area)), cells.name(area)), {})
        uses[cells.name(use)] = uses.get(cells.name(use), 0) + a.needed(size)
    is_named = len(weights) == 1 and weights[0][1] is None
    by_use = cells.name(weights[0][0]) if is_named else a.by_name(weights)
    return [[area, share] for area, share in origin.origin_shares(areas, by_use).items()]
