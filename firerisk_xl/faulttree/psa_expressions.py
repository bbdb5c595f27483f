"""Evaluates the expressions of an Open-PSA model, with each distribution at its mean."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from firerisk_xl.faulttree.psa_names import Definition, Definitions
from firerisk_xl.faulttree.psa_operations import (
    DISTRIBUTIONS,
    LAWS,
    OPERATIONS,
    histogram_mean,
    scaled,
    switch,
)
from firerisk_xl.faulttree.psa_xml import NOT_A_NUMBER, UNSUPPORTED, Element
from firerisk_xl.faulttree.tree import Uncertainty
from firerisk_xl.text import Text

NO_UNIT = (None, "bool", "int", "float", "demands")
_TIME_UNITS = {"hours": "hours", "hours-1": "hours", "years": "years", "years-1": "years"}
_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_SIGNATURES = (*OPERATIONS, *LAWS, *DISTRIBUTIONS)


@dataclass(frozen=True)
class Value:
    """What an expression comes to.

    Attributes:
        number: Its value, with each distribution at its mean.
        uncertainty: None if no distribution enters into it.
        unit: The unit that the model states for it. Arithmetic gives none.
        time_units: "hours" and "years", as far as they are stated for it or for its operands.
        rate_and_time: The arguments, if it is an exponential law.
    """

    number: float
    uncertainty: Uncertainty | None = None
    unit: str | None = None
    time_units: frozenset[str] = frozenset()
    rate_and_time: tuple[Value, Value] | None = None
    is_mission_time: bool = False

    def times(self, factor: float) -> Value:
        """A multiple, which keeps the distribution."""
        uncertainty = self.uncertainty and replace(
            self.uncertainty, distribution=scaled(self.uncertainty.distribution, factor)
        )
        return Value(self.number * factor, uncertainty, time_units=self.time_units)

    def linked(self, name: str) -> Value:
        """All events that get their number from this value will share its draws."""
        if self.uncertainty is None or self.uncertainty.link:
            return self
        return replace(self, uncertainty=replace(self.uncertainty, link=name))


def product(values: Sequence[Value]) -> Value:
    """The distribution is kept if just one of the factors has one."""
    uncertain = [place for place, each in enumerate(values) if each.uncertainty]
    result = _combined(math.prod(each.number for each in values), values)
    if len(uncertain) != 1:
        return result
    others = math.prod(each.number for place, each in enumerate(values) if place != uncertain[0])
    return replace(result, uncertainty=values[uncertain[0]].times(others).uncertainty)


class Evaluator:
    def __init__(self, definitions: Definitions, mission_hours: float) -> None:
        self._definitions = definitions
        self._mission_time = Value(
            mission_hours, unit="hours", time_units=frozenset(["hours"]), is_mission_time=True
        )
        self._parameters: dict[Definition, Value] = {}

    def value(self, expression: Element, scope: str) -> Value:
        """`scope` is the path of the container in which the expression stands."""
        if expression.tag in ("float", "int", "bool"):
            return Value(_constant(expression))
        if expression.tag == "parameter":
            return _with_unit(
                self._parameter(self._definitions.find(expression, scope)), expression
            )
        if expression.tag == "system-mission-time":
            expression.exactly(0)
            return _with_unit(self._mission_time, expression)
        values = [self.value(each, scope) for each in _operands(expression)]
        try:
            result = _apply(expression, values)
            if math.isfinite(result.number):
                return result
        except (ArithmeticError, ValueError):
            pass
        raise expression.refuse(_UNDEFINED, values=", ".join(f"{v.number:g}" for v in values))

    def _parameter(self, wanted: Definition) -> Value:
        """Depth first with a stack of its own, as a long chain would be too deep to recurse."""
        pending, begun = [wanted], set()
        while pending:
            parameter = pending.pop()
            if parameter in self._parameters:
                continue
            element, scope = parameter.element, parameter.scope
            used = (self._definitions.find(each, scope) for each in element.all_below("parameter"))
            unknown = [each for each in used if each not in self._parameters]
            if not unknown:
                value = _with_unit(self.value(element.exactly(1)[0], scope), element)
                self._parameters[parameter] = value.linked(parameter.name)
            elif parameter in begun:
                raise element.refuse(_CIRCULAR, name=parameter.name)
            else:
                begun.add(parameter)
                pending += [parameter, *unknown]
        return self._parameters[wanted]


def _constant(element: Element) -> float:
    if element.tag == "bool":
        return float(element.truth)
    element.exactly(0)
    if not (_NUMBER.fullmatch(element["value"]) and math.isfinite(float(element["value"]))):
        raise element.refuse(NOT_A_NUMBER, value=element["value"])
    return float(element["value"])


def _with_unit(value: Value, element: Element) -> Value:
    unit = element.attributes.get("unit")
    if unit is None:
        return value
    if value.unit not in (None, unit):
        raise element.refuse(WRONG_UNITS, units=f"{value.unit}, {unit}")
    if unit not in _TIME_UNITS:
        return replace(value, unit=unit)
    return replace(value, unit=unit, time_units=frozenset([_TIME_UNITS[unit]]))


def _operands(expression: Element) -> list[Element]:
    """In the order of the file, with each <bin> or <case> replaced by the two that it holds."""
    tag, content = expression.tag, expression.content
    if tag == "histogram" and len(content) > 1:
        return [content[0], *_pairs(content[1:], "bin")]
    if tag == "switch" and content:
        return [*_pairs(content[:-1], "case"), content[-1]]
    counts = [count for name, count in _SIGNATURES if name == tag]
    if not counts and tag not in ("histogram", "switch"):
        raise expression.refuse(UNSUPPORTED)
    if len(content) not in counts and not (content and None in counts):
        raise expression.refuse(_COUNT, found=len(content))
    return content


def _pairs(elements: Sequence[Element], tag: str) -> list[Element]:
    for each in elements:
        if each.tag != tag:
            raise each.refuse(UNSUPPORTED)
    return [operand for each in elements for operand in each.exactly(2)]


def _apply(expression: Element, values: Sequence[Value]) -> Value:
    tag, numbers = expression.tag, [each.number for each in values]
    key = tag, len(values)
    if key in DISTRIBUTIONS:
        distribution = DISTRIBUTIONS[key](*numbers)
        result = _combined(distribution.mean, values)
        return replace(result, uncertainty=result.uncertainty or Uncertainty(distribution))
    if tag == "histogram":
        return replace(_combined(histogram_mean(*numbers), values), uncertainty=Uncertainty())
    if key in LAWS:
        _check_units(expression, values)
        result = _combined(LAWS[key](*numbers), values)
        is_exponential = tag == "exponential"
        return replace(result, rate_and_time=(values[0], values[1])) if is_exponential else result
    if tag == "mul":
        return product(values)
    operation: Callable[..., float] = (
        switch if tag == "switch" else OPERATIONS.get(key) or OPERATIONS[tag, None]
    )
    result = _combined(float(operation(*numbers)), values)
    if tag == "div" and not any(each.uncertainty for each in values[1:]):
        return replace(result, uncertainty=values[0].times(operation(1, *numbers[1:])).uncertainty)
    return result


def _combined(number: float, operands: Sequence[Value]) -> Value:
    """A result that is uncertain if any operand is, but has no known distribution."""
    uncertainty = Uncertainty() if any(each.uncertainty for each in operands) else None
    time_units = frozenset(unit for each in operands for unit in each.time_units)
    return Value(number, uncertainty, time_units=time_units)


def _check_units(law: Element, arguments: Sequence[Value]) -> None:
    """The format converts no units, so tools disagree on a mixture. A law's time comes last."""
    units = {str(each.unit) for each in arguments if each.unit not in NO_UNIT}
    if (
        not (units <= {"hours-1", "hours"} or units <= {"years-1", "years"})
        or (law.tag != "Weibull" and arguments[0].unit in ("hours", "years"))
        or arguments[-1].unit in ("hours-1", "years-1")
    ):
        raise law.refuse(WRONG_UNITS, units=", ".join(sorted(units)))


WRONG_UNITS = Text(
    "The units do not fit ({units}). A probability has none; a rate and its time are both in "
    "hours or both in years.",
    "Enheterna går inte ihop ({units}). En sannolikhet saknar enhet; en felfrekvens och dess tid "
    "anges båda i timmar eller båda i år.",
)
_CIRCULAR = Text(
    "Parameter '{name}' is defined by itself. Give it a number.",
    "Parametern '{name}' hänvisar till sig själv. Ge den ett värde.",
)
_COUNT = Text(
    "<{tag}> is not supported with {found} arguments.", "<{tag}> stöds inte med {found} argument."
)
_UNDEFINED = Text(
    "<{tag}> has no value for the arguments {values}. Check their order and their ranges.",
    "<{tag}> saknar värde för argumenten {values}. Kontrollera deras ordning och storlek.",
)
