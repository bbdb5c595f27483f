"""The model of a fault tree: gates, basic events, and the checks on how they fit together."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Literal

from firerisk_xl.model.distributions import Distribution
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text, join


class Logic(Enum):
    AND = "and"
    OR = "or"
    AT_LEAST = "atleast"
    NOT = "not"
    XOR = "xor"


class Kind(Enum):
    """What fails, from the likeliest to the least likely (Nystedt 2000, report 7011)."""

    HUMAN = "human"
    ACTIVE = "active"
    PASSIVE = "passive"


@dataclass(frozen=True)
class Uncertainty:
    """What a file says about an event's uncertain value. Events with one `link` share their draws.

    `distribution` is None where it has no standard form, as for a sum of two distributions.
    """

    distribution: Distribution | None = None
    link: str = ""


@dataclass(frozen=True)
class BasicEvent:
    """`value` is a probability or, with `is_rate`, failures a year; None if not known.

    A rate with an `exposure` in years enters the tree as the probability of failing in that time.
    """

    name: str
    value: float | None = None
    is_rate: bool = False
    exposure: float | None = None
    kind: Kind | None = None
    label: str = ""
    uncertainty: Uncertainty | None = None

    @property
    def is_frequency(self) -> bool:
        return self.is_rate and self.exposure is None


@dataclass(frozen=True)
class Gate:
    """`inputs` name gates and basic events. `at_least` is the k of a k-of-n gate."""

    name: str
    logic: Logic
    inputs: tuple[str, ...]
    at_least: int | None = None
    label: str = ""


Field = Literal["name", "inputs", "at_least", "value", "exposure"]


@dataclass(frozen=True)
class Fault:
    """What is wrong with which field of which gate or basic event."""

    name: str
    field: Field
    message: Text


class TreeError(FireRiskError):
    """The tree is wrongly built or lacks numbers. `faults` lists all that was found."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(join((fault.message for fault in self.faults), "\n"))

    def __reduce__(self) -> tuple[type[TreeError], tuple[tuple[Fault, ...]]]:
        return TreeError, (self.faults,)


@dataclass(frozen=True)
class FaultTree:
    """A top gate and all below it. Made by `TreeSet`, which has checked it.

    Each gate comes after its inputs. `events` gives the rows of every matrix of values.
    """

    name: str
    gates: tuple[Gate, ...]
    events: tuple[BasicEvent, ...]

    @property
    def top(self) -> Gate:
        return self.gates[-1]

    @property
    def has_numbers(self) -> bool:
        return all(event.value is not None for event in self.events)

    @property
    def has_negation(self) -> bool:
        return any(gate.logic in (Logic.NOT, Logic.XOR) for gate in self.gates)


class TreeSet:
    """The gates and basic events of a sheet or a file. Its trees may share both."""

    def __init__(self, gates: Iterable[Gate], events: Iterable[BasicEvent]) -> None:
        gates, events = tuple(gates), tuple(events)
        self.gates = {gate.name: gate for gate in gates}
        self.events = {event.name: event for event in events}
        names = Counter([gate.name for gate in gates] + [event.name for event in events])
        faults = [fault(name, "name", _TWICE) for name, count in names.items() if count > 1]
        for gate in gates:
            faults += _gate_faults(gate, names)
        for event in events:
            faults += _event_faults(event)
        faults += _walk(self.gates, self.gates)[1]
        if faults:
            raise TreeError(faults)

    @property
    def tops(self) -> tuple[str, ...]:
        """The gates that are the input of no other."""
        used = {name for gate in self.gates.values() for name in gate.inputs}
        return tuple(name for name in self.gates if name not in used)

    def tree(self, top: str, name: str | None = None) -> FaultTree:
        """The tree below any gate."""
        if top not in self.gates:
            raise TreeError([fault(top, "name", _NO_GATE)])
        gates = _walk(self.gates, [top])[0]
        used = dict.fromkeys(each for gate in gates for each in gate.inputs)
        events = tuple(self.events[each] for each in used if each in self.events)
        return FaultTree(name or top, tuple(gates), events)


def fault(name: str, field: Field, message: Text, **values: object) -> Fault:
    return Fault(name, field, message.format(name=name, **values))


def value_faults(event: BasicEvent, value: float) -> list[Fault]:
    """Why the event cannot take this value; also serves for a Min or a Max."""
    if event.is_rate:
        return [] if 0 <= value < math.inf else [fault(event.name, "value", _RATE, value=value)]
    return [] if 0 <= value <= 1 else [fault(event.name, "value", _PROBABILITY, value=value)]


def _event_faults(event: BasicEvent) -> Iterator[Fault]:
    if event.value is not None:
        yield from value_faults(event, event.value)
    if event.exposure is not None and not event.is_rate:
        yield fault(event.name, "exposure", _EXPOSURE_UNUSED)
    elif event.exposure is not None and not 0 <= event.exposure < math.inf:
        yield fault(event.name, "exposure", _EXPOSURE, value=event.exposure)


def _gate_faults(gate: Gate, names: Mapping[str, int]) -> Iterator[Fault]:
    count = len(gate.inputs)
    for name, times in Counter(gate.inputs).items():
        if name not in names:
            yield fault(gate.name, "inputs", _UNKNOWN, input=name)
        if times > 1:
            yield fault(gate.name, "inputs", _REPEATED, input=name)
    if not count:
        yield fault(gate.name, "inputs", _NO_INPUTS)
    elif gate.logic is Logic.NOT and count != 1:
        yield fault(gate.name, "inputs", _NOT, count=count)
    elif gate.logic is Logic.XOR and count != 2:
        yield fault(gate.name, "inputs", _XOR, count=count)
    elif gate.logic is Logic.AT_LEAST and gate.at_least not in range(1, count + 1):
        yield fault(gate.name, "at_least", _K, count=count)
    if gate.logic is not Logic.AT_LEAST and gate.at_least is not None:
        yield fault(gate.name, "at_least", _K_UNUSED)


def _walk(gates: Mapping[str, Gate], tops: Iterable[str]) -> tuple[list[Gate], list[Fault]]:
    """The gates below `tops`, inputs first, and the first loop under each top."""
    done: dict[str, Gate] = {}
    loops = []
    for top in tops:
        path = {} if top in done else {top: iter(gates[top].inputs)}
        stack = list(path)
        has_loop = False
        while stack:
            name = next(path[stack[-1]], None)
            if name is None:
                finished = stack.pop()
                del path[finished]
                done[finished] = gates[finished]
            elif name in path:
                if not has_loop:
                    loop = [stack[-1], *stack[stack.index(name) :]]
                    shown = loop if len(loop) <= 12 else [*loop[:6], "…", *loop[-5:]]
                    loops.append(fault(stack[-1], "inputs", _LOOP, loop=" → ".join(shown)))
                has_loop = True
            elif name in gates and name not in done:
                path[name] = iter(gates[name].inputs)
                stack.append(name)
    return list(done.values()), loops


_TWICE = Text(
    "'{name}' is defined more than once. Give each gate and basic event a name of its own.",
    "'{name}' definieras mer än en gång. Ge varje grind och bashändelse ett eget namn.",
)
_NO_GATE = Text(
    "There is no gate '{name}'. A top event must be a gate.",
    "Det finns ingen grind '{name}'. En topphändelse måste vara en grind.",
)
_RATE = Text(
    "'{name}' has the failure rate {value}. Enter a finite number, 0 or more.",
    "'{name}' har felfrekvensen {value}. Ange ett ändligt tal, 0 eller större.",
)
_PROBABILITY = Text(
    "'{name}' has the probability {value}. Enter a number from 0 to 1, or make it a failure rate.",
    "'{name}' har sannolikheten {value}. Ange ett tal från 0 till 1 eller byt till felfrekvens.",
)
_EXPOSURE = Text(
    "'{name}' has the exposure time {value}. Enter a finite number of years, 0 or more.",
    "'{name}' har exponeringstiden {value}. Ange ett ändligt antal år, 0 eller fler.",
)
_EXPOSURE_UNUSED = Text(
    "'{name}' is a probability but has an exposure time. Remove it, or enter a failure rate.",
    "'{name}' är en sannolikhet men har en exponeringstid. Ta bort den eller ange en felfrekvens.",
)
_UNKNOWN = Text(
    "Gate '{name}' has the input '{input}', which is not defined. Add it or correct the name.",
    "Grinden '{name}' har ingången '{input}', som inte finns. Lägg till den eller rätta namnet.",
)
_REPEATED = Text(
    "Gate '{name}' lists '{input}' more than once. Two like components need a name each.",
    "Grinden '{name}' har '{input}' mer än en gång. Två lika komponenter behöver var sitt namn.",
)
_NO_INPUTS = Text(
    "Gate '{name}' has no inputs. List them, or make it a basic event.",
    "Grinden '{name}' saknar ingångar. Ange dem eller gör den till en bashändelse.",
)
_NOT = Text(
    "NOT gate '{name}' takes one input, not {count}. Join them in a gate below it.",
    "ICKE-grinden '{name}' ska ha en ingång, inte {count}. Samla dem i en grind under den.",
)
_XOR = Text(
    "XOR gate '{name}' takes two inputs, not {count}. Build other cases from AND, OR and NOT.",
    "XOR-grinden '{name}' ska ha två ingångar, inte {count}. "
    "Bygg andra fall av OCH, ELLER och ICKE.",
)
_K = Text(
    "Gate '{name}' needs k, the number of inputs that must occur: a whole number, 1 to {count}.",
    "Grinden '{name}' behöver k, antalet ingångar som måste inträffa: ett heltal, 1 till {count}.",
)
_K_UNUSED = Text(
    "Gate '{name}' has a k but is not a k-of-n gate. Remove k or change the gate.",
    "Grinden '{name}' har ett k men är ingen k-av-n-grind. Ta bort k eller byt grind.",
)
_LOOP = Text(
    "Gate '{name}' is its own cause: {loop}. Remove one of these inputs.",
    "Grinden '{name}' är sin egen orsak: {loop}. Ta bort en av dessa ingångar.",
)
