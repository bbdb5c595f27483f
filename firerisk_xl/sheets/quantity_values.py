"""Reads Min, Base, Max and the distribution of a row."""

from __future__ import annotations

import math
from itertools import combinations

from firerisk_xl import limits
from firerisk_xl.model import distributions as shapes
from firerisk_xl.model import words
from firerisk_xl.model.distributions import Distribution, percentile
from firerisk_xl.model.quantity import Measure
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column, needs_format
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold

Ends = tuple[Column, Column, Column]
ENDS: Ends = (f.MIN, f.BASE, f.MAX)
_USING_A_AND_B = ("beta", "gamma", "normal", "lognormal")
_LEAST_KEPT = 1e-3
_SMALLEST = 1e-12
UNKNOWN = (math.nan, math.nan, math.nan, None)

_FROM_PERCENTILES = ("normal", "lognormal")
_PERCENTILES_SINCE = 2


_NO_NUMBERS = Text(
    "This distribution needs A and B, or else Min and Max as its 5th and 95th percentiles.",
    "Denna fördelning behöver A och B, eller också Min och Max som 5:e och 95:e percentil.",
)
_NO_PERCENTILES = Text(
    "A and B are blank. Fill them in, or let Min and Max be the 5th and 95th percentiles. ",
    "A och B är tomma. Fyll i dem, eller låt Min och Max vara 5:e och 95:e percentil. ",
)
_CUT_SHORT = Text(
    "No such distribution has Min and Max as its 5th and 95th percentiles and stays within what "
    "the quantity can be. It is cut off there, which moves them to {low:.3g} and {high:.3g}. "
    "Another distribution may fit better.",
    "Ingen sådan fördelning har Min och Max som 5:e och 95:e percentil och håller sig inom "
    "variabelns möjliga värden. Den trunkeras, vilket flyttar dem till {low:.3g} och {high:.3g}. "
    "En annan fördelning kan passa bättre.",
)

Values = tuple[float, float, float, Distribution | None]


def read_values(
    reading: Reading, row: Row, code: str, measure: Measure, ends: Ends, default_base: float | None
) -> Values:
    if ends[1] in row.distributions:
        return _from_formula(row, measure, ends)
    low, base, high = typed = [row.number(column, *measure.range) for column in ends]
    kind = row.choice(f.DISTRIBUTION, words.DISTRIBUTIONS)
    if (kind is None and row.has(f.DISTRIBUTION)) or not _are_in_order(row, ends, typed):
        return UNKNOWN
    if kind not in _USING_A_AND_B and (row.has(f.A) or row.has(f.B)):
        row.warn(
            f.A if row.has(f.A) else f.B,
            Text(
                "A and B are not used, as the distribution is not beta, gamma, normal or "
                "lognormal.",
                "A och B används inte, eftersom fördelningen inte är beta, gamma, normal eller "
                "lognormal.",
            ),
        )
    if kind != "discrete" and kind not in _USING_A_AND_B:
        base = default_base if base is None else base
        if not _are_in_order(row, ends, [low, base, high]):
            return UNKNOWN
        return _from_three_points(row, kind, ends, low, base, high)
    if kind in _FROM_PERCENTILES and not (row.has(f.A) or row.has(f.B)):
        if low is not None and high is not None:
            base = default_base if base is None else base
            if not _are_in_order(row, ends, [low, base, high]):
                return UNKNOWN
            return _from_percentiles(reading, row, kind, measure, low, base, high)
        if reading.format >= _PERCENTILES_SINCE:
            row.error(f.DISTRIBUTION, _NO_NUMBERS)
            return UNKNOWN
    shape = (
        _discrete(reading, row, code, measure) if kind == "discrete" else _shape(row, kind, measure)
    )
    if shape is None:
        return UNKNOWN
    # A discrete quantity is known to reach its outermost points.
    tail = 0.0 if kind == "discrete" else 0.05
    low = percentile(shape, tail) if low is None else low
    high = percentile(shape, 1 - tail) if high is None else high
    if not _are_in_order(row, ends, [low, None, high]):
        return UNKNOWN
    return low, shape.mean if base is None else base, high, shape


def _from_percentiles(
    reading: Reading,
    row: Row,
    kind: str,
    measure: Measure,
    low: float,
    base: float | None,
    high: float,
) -> Values:
    """A normal or lognormal with Min and Max as its 5th and 95th percentiles."""
    if reading.format < _PERCENTILES_SINCE:
        row.error(f.A, _NO_PERCENTILES + needs_format(_PERCENTILES_SINCE))
        return UNKNOWN
    if math.isclose(low, high, rel_tol=1e-12):
        return low, low, low, None
    if kind == "lognormal" and low < high * _SMALLEST:
        message = Text(
            "Min must be above 0, as no lognormal has 0 as its 5th percentile.",
            "Min måste vara större än 0, eftersom ingen lognormalfördelning har 0 som 5:e "
            "percentil.",
        )
        row.error(f.MIN, message)
        return UNKNOWN
    shape, is_exact = shapes.from_percentiles(kind == "lognormal", low, high, *measure.range)
    if not is_exact:
        moved = {"low": percentile(shape, 0.05), "high": percentile(shape, 0.95)}
        row.warn(f.DISTRIBUTION, _CUT_SHORT.format(**moved))
    return low, shape.mean if base is None else base, high, shape


def _from_formula(row: Row, measure: Measure, ends: Ends) -> Values:
    """For an @RISK formula in place of Base. It outweighs whatever else the row says."""
    kind, numbers = row.distributions[ends[1]]
    least, most = measure.range
    values: Values = UNKNOWN
    if not all(abs(number) <= limits.NUMBER for number in numbers):
        pass
    elif kind in _USING_A_AND_B:
        mean, deviation = numbers
        is_valid = deviation >= _SMALLEST and (kind == "normal" or mean >= _SMALLEST)
        if is_valid and (shape := _truncated(kind, mean, deviation, measure)):
            values = percentile(shape, 0.05), shape.mean, percentile(shape, 0.95), shape
    else:
        low, high = numbers[0], numbers[-1]
        base = (low + high) / 2 if kind == "uniform" else numbers[1]
        if least <= low <= base <= high <= most:
            values = _from_three_points(row, kind, ends, low, base, high)
    if values is UNKNOWN:
        message = Text(
            "The formula's numbers are out of order, or outside what the quantity can be. Check "
            "them; probabilities run from 0 to 1.",
            "Formelns tal står i fel ordning eller ligger utanför variabelns möjliga värden. "
            "Kontrollera dem; sannolikheter går från 0 till 1.",
        )
        row.error(ends[1], message)
        return values
    same = {ends[0]: values[0], ends[2]: values[2]}
    for column in (ends[0], ends[2], f.DISTRIBUTION, f.A, f.B):
        if row.has(column) and row.value(column) != same.get(column):
            message = Text(
                "{column} is not used, as the row has an @RISK formula. Clear one of them.",
                "{column} används inte, eftersom raden har en @RISK-formel. Töm det ena.",
            )
            row.warn(column, message.format(column=column.name))
    return values


def _are_in_order(row: Row, ends: Ends, values: list[float | None]) -> bool:
    given = [(column, v) for column, v in zip(ends, values, strict=True) if v is not None]
    for (lower, a), (upper, b) in combinations(given, 2):
        # Formulas such as 0.1 + 0.2 miss 0.3 in a digit that Excel does not show.
        if a > b and not math.isclose(a, b, rel_tol=1e-14):
            row.error(
                upper if lower is ends[1] else lower,
                Text(
                    "{lower} ({a}) is above {upper} ({b})",
                    "{lower} ({a}) är större än {upper} ({b})",
                ).format(lower=lower.name, a=a, upper=upper.name, b=b),
            )
            return False
    return not any(math.isnan(value) for _, value in given)


def _from_three_points(
    row: Row,
    kind: str | None,
    ends: Ends,
    low: float | None,
    base: float | None,
    high: float | None,
) -> Values:
    if base is None:
        row.need(ends[1])
        return UNKNOWN
    if low is None and high is None:
        return base, base, base, None
    if low is None or high is None:
        lacking = ends[0] if low is None else ends[2]
        if lacking not in row.places:
            row.need(lacking)
            return UNKNOWN
        row.error(
            lacking,
            Text(
                "Only one of {low} and {high} is given. Give both, or neither if the value is "
                "certain.",
                "Bara det ena av {low} och {high} är angivet. Ange båda, eller inget av dem om "
                "värdet är säkert.",
            ).format(low=ends[0].name, high=ends[2].name),
        )
        return UNKNOWN
    low, high = min(low, base), max(high, base)
    if low == high or kind == "fixed":
        return low, base, high, None
    if kind == "uniform":
        return low, base, high, shapes.Uniform(low, high)
    shape = shapes.Beta.pert if kind == "pert" else shapes.Triangular
    return low, base, high, shape(low, base, high)


def _shape(row: Row, kind: str, measure: Measure) -> Distribution | None:
    a, b = (_shape_number(row, c, kind == "normal" and c is f.A) for c in (f.A, f.B))
    if math.isnan(a + b):
        return None
    if kind == "beta":
        return shapes.Beta(a, b)
    shape = _truncated(kind, a, b, measure)
    if shape is None:
        row.error(
            f.A,
            Text(
                "With these A and B nearly all of the distribution lies outside what the "
                "quantity can be. Check them; probabilities run from 0 to 1.",
                "Med dessa A och B ligger nästan hela fördelningen utanför variabelns möjliga "
                "värden. Kontrollera dem; sannolikheter går från 0 till 1.",
            ),
        )
    return shape


def _truncated(kind: str, a: float, b: float, measure: Measure) -> Distribution | None:
    """Truncated to what the quantity can be. None if that leaves almost nothing."""
    low, high = measure.range
    shape: shapes.Gamma | shapes.Normal | shapes.Lognormal
    if kind == "normal":
        shape = shapes.Normal(a, b, low, high)
    else:
        shape = (shapes.Gamma if kind == "gamma" else shapes.Lognormal)(a, b, 0.0, high)
    return None if shape.kept < _LEAST_KEPT else shape


def _shape_number(row: Row, column: Column, may_be_zero: bool) -> float:
    value = row.number(column)
    if value is None:
        row.need(column)
        return math.nan
    if value < _SMALLEST and not may_be_zero:
        row.error(
            column,
            Text(
                "{column} ({value}) must be above 0.", "{column} ({value}) måste vara större än 0."
            ).format(column=column.name, value=value),
        )
        return math.nan
    return value


def _discrete(reading: Reading, row: Row, code: str, measure: Measure) -> Distribution | None:
    weights: dict[float, float] = {}
    points = reading.points.pop(fold(code), [])
    for point in points:
        value, weight = point.number(f.POINT_VALUE, *measure.range), point.number(f.WEIGHT, 0)
        if value is not None and weight:
            weights[value] = weights.get(value, 0) + weight
    if not all(point.is_sound for point in points):
        return None
    if not weights:
        row.error(
            f.DISTRIBUTION,
            Text(
                "A discrete row needs a Code, and points with that code and a Weight above 0 on "
                "the sheet Distributions.",
                "En diskret rad behöver en Kod, och punkter med den koden och en Vikt över 0 på "
                "bladet Fördelningar.",
            ),
        )
        return None
    values = tuple(sorted(weights))
    return shapes.Discrete(values, tuple(weights[value] for value in values))
