"""Single gates, reliability over time and human error. Whole trees have a sheet of their own."""

from __future__ import annotations

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.evidence import checks
from firerisk_xl.excel.functions import arguments as a
from firerisk_xl.excel.functions.declare import Argument, FunctionGroup
from firerisk_xl.faulttree import rates
from firerisk_xl.faulttree import teseo as human_error
from firerisk_xl.faulttree.solve import compile_tree
from firerisk_xl.faulttree.tree import BasicEvent, Gate, Logic, TreeSet
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text, join

GROUP = FunctionGroup(Text("Fault trees", "Felträd"))

_INPUTS = a.numbers(
    "The probabilities of independent events.", "Sannolikheterna för oberoende händelser."
)
_TOO_MANY = Text(
    "k must be from 1 to {n}, the number of probabilities.",
    "k måste vara från 1 till {n}, antalet sannolikheter.",
)
_OVER_TIME = (
    a.number("Failures a year.", "Fel per år."),
    a.number("The time in years.", "Tiden i år."),
)


def _gate(logic: Logic, probabilities: list[float], at_least: int | None = None) -> float:
    checks.between(np.array(probabilities), Text("A probability", "En sannolikhet"))
    events = [BasicEvent(str(place), value) for place, value in enumerate(probabilities, 1)]
    gate = Gate("FR_GATE", logic, tuple(event.name for event in events), at_least)
    return compile_tree(TreeSet([gate], events).tree(gate.name)).value


def _level(factor: human_error.Factor) -> Argument:
    levels = join((level.name for level in factor.levels), "; ")
    help = Text("{name}: a number, or {levels}.", "{name}: ett tal, eller {levels}.")
    filled = help.format(name=factor.name, levels=levels)
    return a.name_or_number(filled.en, filled.sv)


@GROUP.function(
    Text("The probability that all events occur.", "Sannolikheten att alla händelser inträffar."),
    _INPUTS,
    example=([[0.1, 0.2]],),
)
def gate_and(probabilities: list[float]) -> float:
    return _gate(Logic.AND, probabilities)


@GROUP.function(
    Text(
        "The exact probability that some event occurs.",
        "Den exakta sannolikheten att någon händelse inträffar.",
    ),
    _INPUTS,
    example=([[0.1, 0.2]],),
)
def gate_or(probabilities: list[float]) -> float:
    return _gate(Logic.OR, probabilities)


@GROUP.function(
    Text(
        "The probability that at least k of the events occur.",
        "Sannolikheten att minst k av händelserna inträffar.",
    ),
    a.number("How many must occur.", "Hur många som måste inträffa."),
    _INPUTS,
    example=(2, [[0.1, 0.1, 0.1]]),
)
def gate_at_least(k: float, probabilities: list[float]) -> float:
    needed = checks.count(k, Text("k", "k"))
    if not 1 <= needed <= len(probabilities):
        raise FireRiskError(_TOO_MANY.format(n=len(probabilities)))
    return _gate(Logic.AT_LEAST, probabilities, needed)


@GROUP.function(
    Text(
        "R(t): the probability of no failure, at a constant frequency.",
        "R(t): sannolikheten att inget fel inträffar, vid konstant frekvens.",
    ),
    *_OVER_TIME,
    example=(0.1, 5),
)
def reliability(frequency: float, years: float) -> Floats:
    return rates.reliability(frequency, years)


@GROUP.function(
    Text(
        "Q(t): the probability of at least one failure, or fire, at a constant frequency.",
        "Q(t): sannolikheten för minst ett fel eller minst en brand, vid konstant frekvens.",
    ),
    *_OVER_TIME,
    example=(0.1, 5),
)
def unreliability(frequency: float, years: float) -> Floats:
    return rates.unreliability(frequency, years)


@GROUP.function(
    Text(
        "TESEO's stress factor, K2, from the time available.",
        "TESEO:s stressfaktor, K2, ur den tillgängliga tiden.",
    ),
    a.number("Seconds available.", "Tillgängliga sekunder."),
    a.flag("Is the task routine?", "Är uppgiften rutin?"),
    example=(30, False),
)
def teseo_stress(seconds: float, routine: bool) -> Floats:
    return human_error.stress_factor(seconds, routine)


@GROUP.function(
    Text(
        "The probability that an operator fails, by the TESEO method.",
        "Sannolikheten att en operatör gör fel, enligt TESEO-metoden.",
    ),
    *map(_level, human_error.FACTORS),
    example=("simple routine", 1, "average", "looming emergency", "good"),
)
def teseo(
    activity: str | float,
    stress: str | float,
    training: str | float,
    situation: str | float,
    ergonomics: str | float,
) -> Floats:
    return human_error.teseo(activity, stress, training, situation, ergonomics)
