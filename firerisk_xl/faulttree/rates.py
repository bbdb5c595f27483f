"""Failure rates in a tree, by the gate rules of Nystedt 2000 (report 7011, equations 7 to 20)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from firerisk_xl.arrays import Floats
from firerisk_xl.faulttree.tree import FaultTree, Logic, TreeError, fault, value_faults
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text


def frequencies(tree: FaultTree) -> frozenset[str]:
    """The gates and events that are frequencies. Raises TreeError if a gate mixes wrongly."""
    found = {event.name for event in tree.events if event.is_frequency}
    spoilt: set[str] = set()  # Gates above a fault have no known unit, so they are not blamed.
    faults = []
    for gate in tree.gates:
        rates = [name for name in gate.inputs if name in found]
        others = [name for name in gate.inputs if name not in found]
        if not spoilt.isdisjoint(gate.inputs):
            spoilt.add(gate.name)
            continue
        if not rates:
            continue
        if gate.logic is Logic.OR or gate.at_least == 1:
            message, other = _OR, others[:1]
        elif gate.logic is Logic.AND or gate.at_least == len(gate.inputs):
            message, other = _AND, rates[1:2]
        else:
            message, other = _OTHER, rates[:1]
        if other:
            spoilt.add(gate.name)
            faults.append(fault(gate.name, "inputs", message + _CURE, a=rates[0], b=other[0]))
        else:
            found.add(gate.name)
    if faults:
        raise TreeError(faults)
    return frozenset(found)


def gate_inputs(tree: FaultTree, values: ArrayLike | None = None) -> Floats:
    """Checked values, [events] or [events, cases], with exposed rates made probabilities.

    Without `values`, the events' own are used.
    """
    if values is None:
        if missing := [event for event in tree.events if event.value is None]:
            raise TreeError(fault(event.name, "value", _NO_NUMBER) for event in missing)
        values = [event.value or 0.0 for event in tree.events]
    inputs = np.array(values, dtype=np.float64)
    if inputs.ndim not in (1, 2) or len(inputs) != len(tree.events):
        raise ValueError(f"Expected a row for each of {len(tree.events)} events: {inputs.shape}")
    rows = inputs if inputs.ndim == 2 else inputs[:, None]
    extremes = zip(rows.min(1, initial=0).tolist(), rows.max(1, initial=0).tolist(), strict=True)
    faults = []
    for event, (low, high) in zip(tree.events, extremes, strict=True):
        faults += value_faults(event, low) or value_faults(event, high)
    if faults:
        raise TreeError(faults)
    for row, event in zip(rows, tree.events, strict=True):
        if event.exposure is not None:
            row[:] = unreliability(row, event.exposure)
    return inputs


def reliability(frequency: ArrayLike, years: ArrayLike) -> Floats:
    """R(t): the probability of no failure in `years` at a constant frequency."""
    return np.asarray(np.exp(-_expected_failures(frequency, years)))


def unreliability(frequency: ArrayLike, years: ArrayLike) -> Floats:
    """Q(t) = 1 − R(t), precise also for rare failures."""
    return np.asarray(-np.expm1(-_expected_failures(frequency, years)))


def _expected_failures(frequency: ArrayLike, years: ArrayLike) -> Floats:
    factors = np.asarray(frequency, dtype=np.float64), np.asarray(years, dtype=np.float64)
    if not all(np.all(np.isfinite(each) & (each >= 0)) for each in factors):
        raise FireRiskError(_NEGATIVE)
    with np.errstate(over="ignore"):
        return factors[0] * factors[1]


_OR = Text(
    "Gate '{name}' adds the frequency '{a}' to the probability '{b}'. "
    "An OR gate takes only frequencies or only probabilities.",
    "Grinden '{name}' adderar frekvensen '{a}' och sannolikheten '{b}'. "
    "En ELLER-grind tar enbart frekvenser eller enbart sannolikheter.",
)
_AND = Text(
    "Gate '{name}' multiplies the frequencies '{a}' and '{b}'. "
    "An AND gate takes one frequency at most.",
    "Grinden '{name}' multiplicerar frekvenserna '{a}' och '{b}'. "
    "En OCH-grind tar högst en frekvens.",
)
_OTHER = Text(
    "Gate '{name}' has the frequency '{a}' as an input, but takes only probabilities.",
    "Grinden '{name}' har frekvensen '{a}' som ingång men tar enbart sannolikheter.",
)
_CURE = Text(
    " Give a failure rate an exposure time to make it a probability, or rebuild the gate.",
    " Gör om en felfrekvens till en sannolikhet genom att ange en exponeringstid, eller bygg om "
    "grinden.",
)
_NO_NUMBER = Text(
    "'{name}' has no number. Enter a probability or a failure rate.",
    "'{name}' saknar värde. Ange en sannolikhet eller en felfrekvens.",
)
_NEGATIVE = Text(
    "A failure frequency and a time must be finite numbers, 0 or more.",
    "En felfrekvens och en tid måste vara ändliga tal, 0 eller större.",
)
