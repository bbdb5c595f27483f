"""Reads fault trees in the Open-PSA Model Exchange Format.

Whatever a model holds is used, named in a warning or refused.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from firerisk_xl.faulttree.house_events import constant_tree, without_house_events
from firerisk_xl.faulttree.psa_expressions import NO_UNIT, WRONG_UNITS, Evaluator, Value, product
from firerisk_xl.faulttree.psa_names import EVENTS, Definition, Definitions
from firerisk_xl.faulttree.psa_xml import (
    FREQUENCY,
    HOURS_A_YEAR,
    KIND,
    MAX_BYTES,
    NAME,
    NOT_A_NUMBER,
    UNSUPPORTED,
    Element,
    located,
    parse,
)
from firerisk_xl.faulttree.tree import (
    BasicEvent,
    FaultTree,
    Gate,
    Kind,
    Logic,
    TreeError,
    TreeSet,
    Uncertainty,
)
from firerisk_xl.problems import FileError
from firerisk_xl.text import Text, join

Warn = Callable[[Text], object]

_NEGATED = {"nand": Logic.AND, "nor": Logic.OR, "iff": Logic.XOR}
_MAX_TREE_PARTS = 2_000_000  # Many tops over one large subtree would multiply it.
_MOST_SHOWN = 10


def read_open_psa(
    *paths: Path, mission_years: float = 1.0, warn: Warn = lambda _: None
) -> list[FaultTree]:
    """A tree for each top gate of the model that the files make up together.

    `mission_years` stands in for `<system-mission-time>`. `warn` is told what the trees leave
    out. Raises FileError, with the file and the line.
    """
    roots = []
    for path in paths:
        try:
            with path.open("rb") as file:
                data = file.read(MAX_BYTES + 1)
        except OSError as error:
            raise FileError(_UNREADABLE.format(file=str(path), cause=error.strerror)) from error
        is_ambiguous = sum(each.name == path.name for each in paths) > 1
        roots.append(parse(data, str(path) if is_ambiguous else path.name))
    return _Reader(roots, mission_years, warn).trees()


def parse_open_psa(
    data: bytes, source: str, mission_years: float = 1.0, warn: Warn = lambda _: None
) -> list[FaultTree]:
    """As `read_open_psa`, for one file's bytes. Messages call the file `source`."""
    return _Reader([parse(data, source)], mission_years, warn).trees()


def listed(names: Iterable[str]) -> Text:
    """The first few names for a message, and how many more there are."""
    unique = list(dict.fromkeys(names))
    more = len(unique) - _MOST_SHOWN
    return join(unique[:_MOST_SHOWN]) + (_MORE.format(count=more) if more > 0 else "")


class _Reader:
    def __init__(self, roots: Sequence[Element], mission_years: float, warn: Warn) -> None:
        self.roots, self.warn = roots, warn
        self.definitions = Definitions(roots)
        self.evaluator = Evaluator(self.definitions, mission_years * HOURS_A_YEAR)
        self.gates: dict[str, Gate] = {}
        self.events: list[BasicEvent] = []
        self.constants: dict[str, bool] = {}  # house events, and <constant> within formulas
        self.elements: dict[str, Element] = {}  # where each gate and event was defined
        self.mixed_units: list[str] = []

    def trees(self) -> list[FaultTree]:
        for each in self.definitions.all:
            self._define(each)
        try:
            whole = self._split(TreeSet(self.gates.values(), self.events))
        except TreeError as error:
            places = ((self.elements[each.name], each) for each in error.faults[:_MOST_SHOWN])
            messages = (located(at.source, at.line, fault.message) for at, fault in places)
            raise FileError(join(messages, "\n")) from error
        if not whole:
            raise self.roots[0].refuse(_NO_TREE)
        self._warn_of_omissions()
        return [self._simplified(tree) for tree in whole]

    def _define(self, definition: Definition) -> None:
        element, name, scope = definition.element, definition.name, definition.scope
        if definition.kind == "gate":
            self._gate(name, element.exactly(1)[0], scope, element.label)
        elif definition.kind == "basic-event":
            value = self._probability(element, scope) if element.content else None
            self._basic_event(name, element, value)
        elif definition.kind == "house-event":
            self._constant(name, element.exactly(1)[0] if element.content else None, element)
        elif definition.kind == "CCF-group":
            self._beta_factor_group(definition)

    def _claim(self, name: str, element: Element) -> str:
        """A name made here, or restored from an attribute, may clash with one of the model's."""
        if name in self.elements:
            raise element.refuse(_TWICE, name=name)
        self.elements[name] = element
        return name

    def _gate(self, name: str, formula: Element, scope: str, label: str = "") -> str:
        self._claim(name, formula)
        at_least = None
        if formula.tag in ("event", "constant", *EVENTS):
            logic, operands = Logic.OR, [formula]
        elif formula.tag in _NEGATED:
            logic, operands = Logic.NOT, [replace(formula, tag=_NEGATED[formula.tag].value)]
        elif formula.tag in (each.value for each in Logic):
            logic, operands = Logic(formula.tag), formula.children
        else:
            raise formula.refuse(UNSUPPORTED)
        inputs = [
            self._input(f"{name}/{place}", each, scope) for place, each in enumerate(operands, 1)
        ]
        if logic is Logic.AT_LEAST:
            if not re.fullmatch("[0-9]{1,9}", formula["min"]):
                raise formula.refuse(NOT_A_NUMBER, value=formula["min"])
            at_least = int(formula["min"])
        elif logic in (Logic.AND, Logic.OR):
            inputs = list(dict.fromkeys(inputs))
        self.gates[name] = Gate(name, logic, tuple(inputs), at_least, label)
        return name

    def _input(self, name_if_nested: str, formula: Element, scope: str) -> str:
        if formula.tag in ("event", *EVENTS):
            return self.definitions.find(formula, scope).name
        if formula.tag == "constant":
            return self._constant(name_if_nested, formula, formula)
        return self._gate(name_if_nested, formula, scope)

    def _constant(self, name: str, constant: Element | None, defined_at: Element) -> str:
        """A house event with no constant is false. It is a basic event until `_simplified`."""
        if constant and constant.tag != "constant":
            raise constant.refuse(UNSUPPORTED)
        self.constants[name] = constant is not None and constant.truth
        self.events.append(BasicEvent(self._claim(name, defined_at)))
        return name

    def _probability(self, holder: Element, scope: str) -> Value:
        value = self.evaluator.value(holder.exactly(1)[0], scope)
        if value.unit not in NO_UNIT:
            raise holder.refuse(WRONG_UNITS, units=value.unit)
        return value

    def _basic_event(self, name: str, element: Element, value: Value | None) -> None:
        notes = element.notes
        kind = {each.value: each for each in Kind}.get(notes.get(KIND, ""))
        event = BasicEvent(self._claim(name, element), kind=kind, label=element.label)
        if value is None:
            self.events.append(replace(event, is_rate=FREQUENCY in notes))
            return
        if len(value.time_units) > 1:
            self.mixed_units.append(name)
        if value.rate_and_time and not value.rate_and_time[1].uncertainty:
            rate, time = value.rate_and_time
            a_year = 1.0 if value.time_units == {"years"} else HOURS_A_YEAR
            is_frequency = time.is_mission_time and FREQUENCY in notes
            exposure = None if is_frequency else time.number / a_year
            event, value = replace(event, is_rate=True, exposure=exposure), rate.times(a_year)
        self.events.append(replace(event, value=value.number, uncertainty=value.uncertainty))

    def _beta_factor_group(self, group: Definition) -> None:
        """Each member becomes an OR gate of its own failure, (1 − β)Q, and the group's, βQ."""
        element, scope = group.element, group.scope
        if element["model"] != "beta-factor":
            raise element.refuse(_OTHER_MODEL, model=element["model"])
        factor = element.exactly(3)[2]
        factor = factor.exactly(1)[0] if factor.tag == "factors" else factor
        if factor.tag != "factor":
            raise factor.refuse(UNSUPPORTED)
        size = len(group.members)
        if size < 2 or factor.attributes.get("level", str(size)).strip() != str(size):
            raise factor.refuse(_LEVEL, size=size)
        common = f"{group.name} (common cause)"
        total = self._probability(element.only("distribution"), scope).linked(common)
        beta = self._probability(factor, scope)
        if not (0 <= total.number <= 1 and 0 <= beta.number <= 1):
            raise element.refuse(_GROUP_RANGE, total=total.number, beta=beta.number)
        self._basic_event(common, element, product([total, beta]))
        rest = Value(1 - beta.number, beta.uncertainty and Uncertainty())
        for member in group.members:
            own = f"{member.name} (independent)"
            self._basic_event(own, member.element, product([total, rest]))
            name = self._claim(member.name, member.element)
            self.gates[name] = Gate(name, Logic.OR, (own, common))

    def _split(self, parts: TreeSet) -> list[FaultTree]:
        """The top gates of a fault tree are those that none of its other gates uses."""
        trees: dict[str, FaultTree] = {}
        size = 0
        for container, gates in self.definitions.gates_by_tree.items():
            used = {
                self.definitions.find(reference, gate.scope)
                for gate in gates
                for reference in gate.element.all_below("event", "gate")
            }
            tops = [gate.name for gate in gates if gate not in used]
            title = container.notes.get(NAME) or container["name"]
            for top in tops:
                own_name = top.removeprefix(f"{container['name']}.")
                name = f"{title}.{own_name}" if len(tops) > 1 else title
                if name in trees:
                    raise container.refuse(_TWICE, name=name)
                trees[name] = tree = parts.tree(top, name)
                size += sum(len(gate.inputs) for gate in tree.gates)
                if size > _MAX_TREE_PARTS:
                    raise container.refuse(_TOO_MANY)
        return list(trees.values())

    def _simplified(self, tree: FaultTree) -> FaultTree:
        left = without_house_events(tree, self.constants)
        if isinstance(left, bool):
            self.warn((_ALWAYS if left else _NEVER).format(name=tree.name))
            return constant_tree(tree, left)
        kept = {*self.constants, *(event.name for event in left.events)}
        if dropped := [event.name for event in tree.events if event.name not in kept]:
            self.warn(_SWITCHED_OFF.format(name=tree.name, names=listed(dropped)))
        return left

    def _warn_of_omissions(self) -> None:
        house_events = (each.name for each in self.definitions.all if each.kind == "house-event")
        attributes = (
            each.attributes.get("name", "")
            for root in self.roots
            for each in root.all_below("attribute")
        )
        for message, names in (
            (_HOUSE_EVENTS, [f"{n} = {str(self.constants[n]).lower()}" for n in house_events]),
            (_UNUSED, self.definitions.unused()),
            (_MIXED_UNITS, self.mixed_units),
            (_ATTRIBUTES, [name for name in attributes if name not in (NAME, KIND, FREQUENCY)]),
        ):
            if names:
                self.warn(message.format(names=listed(names)))


_UNREADABLE = Text(
    "{file} cannot be read: {cause}. Check the path and that you may read the file.",
    "{file} kan inte läsas: {cause}. Kontrollera sökvägen och att du får läsa filen.",
)
_NO_TREE = Text(
    "The model has no <define-fault-tree> with a gate. If its gates are in another file, give "
    "that file too.",
    "Modellen har ingen <define-fault-tree> med någon grind. Ange även filen med grindarna, om de "
    "står i en annan.",
)
_TWICE = Text(
    "'{name}' is defined more than once. Rename one of them.",
    "'{name}' definieras mer än en gång. Byt namn på en av dem.",
)
_TOO_MANY = Text(
    "The model's trees are too large together. Split the model.",
    "Modellens träd är tillsammans för stora. Dela upp modellen.",
)
_OTHER_MODEL = Text(
    "The common-cause model '{model}' is not supported. Use beta-factor, or give each common "
    "cause a basic event of its own.",
    "Modellen '{model}' för fel med gemensam orsak stöds inte. Använd beta-factor eller ge varje "
    "gemensam orsak en egen bashändelse.",
)
_LEVEL = Text(
    "A beta-factor group has two or more members, and its factor's level is their number. This "
    "group has {size}.",
    "En betafaktorgrupp har minst två medlemmar, och faktorns level är deras antal. Denna grupp "
    "har {size}.",
)
_GROUP_RANGE = Text(
    "The group's probability ({total}) and its factor ({beta}) must each be from 0 to 1.",
    "Gruppens sannolikhet ({total}) och dess faktor ({beta}) måste var för sig vara från 0 till 1.",
)
_MORE = Text(" and {count} more", " och ytterligare {count}")
_HOUSE_EVENTS = Text(
    "The trees are simplified for these states of the house events: {names}.",
    "Träden är förenklade för dessa lägen hos hushändelserna: {names}.",
)
_SWITCHED_OFF = Text(
    "In {name}, house events or constants switch off these basic events, which are left out: "
    "{names}.",
    "I {name} kopplar hushändelser eller konstanter bort dessa bashändelser, som utelämnas: "
    "{names}.",
)
_ALWAYS = Text(
    "House events or constants make the top event of {name} certain, whatever fails.",
    "Hushändelser eller konstanter gör topphändelsen i {name} säker, oavsett vad som felar.",
)
_NEVER = Text(
    "House events or constants make the top event of {name} impossible, whatever fails.",
    "Hushändelser eller konstanter gör topphändelsen i {name} omöjlig, oavsett vad som felar.",
)
_UNUSED = Text("No tree uses: {names}.", "Inget träd använder: {names}.")
_MIXED_UNITS = Text(
    "No units are converted, and these events are computed from both hours and years: {names}. "
    "Check that their expressions convert.",
    "Inga enheter räknas om, och dessa händelser beräknas ur både timmar och år: {names}. "
    "Kontrollera att deras uttryck gör omräkningen.",
)
_ATTRIBUTES = Text(
    "These <attribute> names mean nothing here, and are left out: {names}.",
    "Dessa <attribute>-namn saknar betydelse här och utelämnas: {names}.",
)
