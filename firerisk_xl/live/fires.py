"""Origins and event trees as formulas, from the forks of `engine.fires`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases
from firerisk_xl.engine.fires import EventTree
from firerisk_xl.engine.forks import Fork
from firerisk_xl.engine.model import Model
from firerisk_xl.live import formulas as f
from firerisk_xl.live.calculation import Row, total
from firerisk_xl.live.formulas import ONE, ZERO, Formula
from firerisk_xl.live.tabs import Tabs
from firerisk_xl.live.values import Values
from firerisk_xl.model.shared_events import dependence
from firerisk_xl.model.site import FREQUENCY
from firerisk_xl.model.words import outcome_name
from firerisk_xl.text import Text

_SITE = Text("Whole site", "Hela anläggningen")
_SUM = Text(": sum of the shares", ": summan av andelarna")
_LEFT = Text(": left for the unchanged shares", ": kvar till de oändrade andelarna")
_UNCHANGED = Text(": Base of the unchanged shares", ": Grund för de oändrade andelarna")
_UNSCALED = Text(": share before scaling", ": andel före skalning")
_STATE = Text(" (state {n} of the shared events)", " (tillstånd {n} för de gemensamma händelserna)")


@dataclass(frozen=True)
class _State:
    """Of the basic events that fault trees share, with the values of the quantities that follow."""

    label: Text | str
    probability: Formula
    values: dict[int, Formula]


_ANY_STATE = _State("", ONE, {})


class FireFormulas:
    """`endings` are fires a year, by leaf and outcome.

    Each of `excesses` is above 0 where a fork has had to scale values that were set.
    """

    def __init__(self, model: Model, cases: Cases, values: Values, tabs: Tabs) -> None:
        self._model, self._cases, self._values, self._tabs = model, cases, values, tabs
        self._sheet = tabs.fires
        self._frequency = model.design.site_wide[FREQUENCY].quantity
        self._dependants = dependence(model.site, model.design).dependants
        self.excesses: list[tuple[Text, Formula]] = []
        self.endings: dict[tuple[str, str], Formula] = {}
        origins = self._origins()
        for tree in model.fires.trees:
            for place, leaf in enumerate(tree.leaves):
                self._add_endings(tree, place, origins[leaf])

    def _origins(self) -> dict[str, Formula]:
        self._sheet.heading(Text("Share of the site's fires", "Andel av anläggningens bränder"))
        found: dict[str, Formula] = {"": ONE}
        for parent, children, fork in self._model.fires.origins.forks:
            shares = self._shares(fork, 0, _ANY_STATE, Text("", "") + (parent or _SITE), children)
            for child, share in zip(children, shares, strict=True):
                found[child] = self._sheet.row(child, found[parent] * share)
        return found

    def _add_endings(self, tree: EventTree, place: int, origin: Formula) -> None:
        leaf = tree.leaves[place]
        used = {i for _, _, fork in tree.nodes for i in fork.quantities[:, place].tolist()}
        is_free = {self._frequency, *used}.isdisjoint(self._dependants)
        states = [_ANY_STATE] if is_free else self._states
        self._sheet.heading(Text("Fires a year: ", "Bränder per år: ") + leaf)
        outcomes = [self._outcomes(tree, place, origin, state) for state in states]
        for outcome in tree.tree.outcomes:
            label = Text("{leaf}: outcome {outcome}", "{leaf}: utfall {outcome}")
            self.endings[leaf, outcome] = self._sheet.row(
                label.format(leaf=leaf, outcome=outcome_name(outcome)),
                total(row for each in outcomes for row in each[outcome]),
            )

    def _outcomes(
        self, tree: EventTree, place: int, origin: Formula, state: _State
    ) -> dict[str, list[Row]]:
        """The branches that end in each outcome."""
        sheet, leaf = self._sheet, Text("", "") + tree.leaves[place] + state.label
        starting = origin * state.probability * self._value(self._frequency, state)
        arriving: dict[str, list[Row]] = defaultdict(list)
        arriving[tree.tree.order[0]].append(sheet.row(leaf + Text(": all", ": alla"), starting))
        for node, branches, fork in tree.nodes:
            label, ways = leaf + f": {node}", arriving.pop(node)
            here = ways[0] if len(ways) == 1 else sheet.row(label, total(ways))
            shares = self._shares(fork, place, state, label, [each.name for each in branches])
            for branch, share in zip(branches, shares, strict=True):
                name = label + f", {branch.name} → " + outcome_name(branch.next)
                arriving[branch.next].append(sheet.row(name, here * share))
        return arriving

    def _value(self, quantity: int, state: _State) -> Formula:
        return state.values.get(quantity) or self._values[quantity]

    def _shares(
        self, fork: Fork, place: int, state: _State, label: Text, names: Sequence[str]
    ) -> list[Formula]:
        """As `Fork.shares`."""
        quantities = fork.quantities[:, place].tolist()
        given = [self._value(index, state) for index in quantities]
        if len(names) == 1:
            return [ONE]
        if fork.has_remainder and len(given) == 1:
            return [given[0], ONE - given[0]]
        if fork.has_remainder:
            whole = self._sheet.row(label + _SUM, total(given))
            self.excesses.append((label, whole - ONE))
            return [*(each / f.max_(whole, ONE) for each in given), f.max_(ONE - whole, ZERO)]
        unscaled = [
            self._sheet.row(label + f", {name}" + _UNSCALED, share)
            for name, share in zip(
                names, self._kept_or_shared(quantities, state, label), strict=True
            )
        ]
        whole = self._sheet.row(label + _SUM, total(unscaled))
        self.excesses.append((label, f.abs_(whole - ONE)))
        return [each / whole for each in unscaled]

    def _kept_or_shared(self, quantities: list[int], state: _State, label: Text) -> list[Formula]:
        """Moved branches keep their values, and the others share the rest as at Base."""
        sheet, values = self._sheet, self._values
        given = [self._value(index, state) for index in quantities]
        bases = [values.base(index) for index in quantities]
        moved = [ONE if index in state.values else values.moved(index) for index in quantities]
        codes = [values.label(index) for index in quantities]

        def summed(heading: Text, terms: list[Formula]) -> Formula:
            if len(terms) <= 4:
                return f.added(terms)
            return f.sum_(sheet.block(label + heading, zip(codes, terms, strict=True)))

        taken = summed(
            Text(": changed shares", ": ändrade andelar"),
            [flag * value for flag, value in zip(moved, given, strict=True)],
        )
        left = sheet.row(label + _LEFT, f.max_(ONE - taken, ZERO))
        weights = [(ONE - flag) * base for flag, base in zip(moved, bases, strict=True)]
        free = sheet.row(label + _UNCHANGED, summed(_UNCHANGED, weights))
        shared = [left * base / free for base in bases]
        if not all(base.value for base in bases):
            # Where all the others are 0 at Base they have no proportions, and share equally.
            counted = Text(": number of unchanged shares", ": antal oändrade andelar")
            others = sheet.row(label + counted, summed(counted, [ONE - flag for flag in moved]))
            shared = [f.if_(free > ZERO, each, left / others) for each in shared]
        return [
            value if flag is ONE else f.if_(flag, value, share)
            for flag, value, share in zip(moved, given, shared, strict=True)
        ]

    @cached_property
    def _states(self) -> list[_State]:
        """The engine's states, with those that give the same values as one."""
        merged: dict[bytes, tuple[Floats, Floats]] = {}
        for weight, given in self._model.fires.conditioning.states(self._cases):
            numbers = given.values[self._dependants]
            before = merged.get(numbers.tobytes(), (0.0,))[0]
            merged[numbers.tobytes()] = before + weight, numbers
        values, sheet, states = self._values, self._tabs.values, []
        sheet.heading(Text("Shared basic events", "Gemensamma bashändelser"))
        for count, (weight, numbers) in enumerate(merged.values(), 1):
            label, following = _STATE.format(n=count), {}
            probability = values.given(Text("Probability", "Sannolikhet") + label, weight)
            for index, row in zip(self._dependants, numbers, strict=True):
                name = values.label(index) + label
                computed = values.given(name + Text(", computed", ", beräknat"), row)
                # A typed value stands in every state.
                follows = values[index].equals(values.computed[index])
                following[index] = sheet.row(name, f.if_(follows, computed, values[index]))
            states.append(_State(label, probability, dict(following)))
        return states
