"""Finds the basic events that two fault trees share on one fire's path."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.model.design import Design
from firerisk_xl.model.site import DESTROYED, FREQUENCY, Site

MOST_SHARED_EVENTS = 8  # each one doubles the work on the event trees

_GatesOnPath = dict[str, int]  # the gates on a path so far, each with a quantity computed from it


@dataclass(frozen=True)
class EventLaw:
    """How a basic event's quantity, a probability or a failure rate, gives its `probability`,
    both [cases]. At the value `certain` the event is sure to happen, and at 0 it never does.
    """

    probability: Callable[[Floats], Floats]
    certain: float


@dataclass(frozen=True)
class TreeQuantities:
    """The part of a `Site` that tells which of its quantities belong to fault trees."""

    events: Mapping[int, EventLaw]
    gates: Mapping[int, str]  # the gate that each computed quantity comes from


@dataclass(frozen=True)
class LeftOut:
    """Two computed quantities that are taken as independent, though they share `events`."""

    earlier: int
    later: int
    events: list[int]
    is_over_limit: bool


@dataclass(frozen=True)
class Dependence:
    """The `events` to condition on, and the computed quantities that follow their states."""

    events: Mapping[int, EventLaw]
    dependants: list[int]
    left_out: list[LeftOut]


def dependence(site: Site, design: Design) -> Dependence:
    trees = site.part(TreeQuantities)
    if not trees:
        return Dependence({}, [], [])
    formulas = {index: site.quantities[index].formula for index in trees.gates}
    inputs = {index: set(formula.inputs) for index, formula in formulas.items() if formula}
    shared = {
        pair: common
        for pair in _on_one_path(site, design, trees.gates)
        if (common := inputs[pair[0]] & inputs[pair[1]])
    }
    independent = _kept_independent(site, design)
    wanted = {i for pair in shared if independent.isdisjoint(pair) for i in shared[pair]}

    def at_base(event: int) -> float:
        return float(trees.events[event].probability(np.array([site.quantities[event].base]))[0])

    chosen = sorted(sorted(wanted), key=at_base, reverse=True)[:MOST_SHARED_EVENTS]
    left_out = []
    for pair, common in shared.items():
        may_depend = independent.isdisjoint(pair)
        if left := common.difference(chosen) if may_depend else common:
            left_out.append(LeftOut(*pair, sorted(left), is_over_limit=may_depend))
    in_use = sorted(design.quantities.intersection(inputs) - independent)
    return Dependence(
        {event: trees.events[event] for event in chosen},
        [index for index in in_use if not inputs[index].isdisjoint(chosen)],
        left_out,
    )


def _kept_independent(site: Site, design: Design) -> set[int]:
    """Barriers fail independently by definition. An origin, or one of three or more branches,
    cannot go to 1 in some state without changing the numbers typed for the others.
    """
    found = {row.quantity for row in design.barriers}
    found.update(row.quantity for row in design.origins.values())
    for leaf in site.leaves:
        for branches in site.tree_of(leaf).nodes.values():
            if len(branches) > 2:
                rows = (design.parameters.get((leaf, branch.parameter)) for branch in branches)
                found.update(row.quantity for row in rows if row)
    return found


def _on_one_path(site: Site, design: Design, gates: Mapping[int, str]) -> Iterator[tuple[int, int]]:
    """Pairs of computed quantities that one fire can meet, the earlier first."""

    def gates_of(quantities: Iterable[int]) -> _GatesOnPath:
        return {gates[each]: each for each in quantities if each in gates}

    burn_outs: dict[str, _GatesOnPath] = {}
    for leaf in site.leaves:
        opening = [design.site_wide.get(FREQUENCY)]
        for area in reversed(list(site.lineage(leaf))):
            siblings = [area] if area in design.origins else site.children[site.areas[area].part_of]
            opening += [design.origins.get(each) for each in siblings]
        start = [row.quantity for row in opening if row and row.quantity in gates]
        yield from combinations(start, 2)
        tree = site.tree_of(leaf)
        before = {tree.order[0]: gates_of(start)}
        for node in tree.order:
            rows = [design.parameters.get((leaf, each.parameter)) for each in tree.nodes[node]]
            whole = gates_of(row.quantity for row in rows if row)
            yield from ((a, b) for a in before[node].values() for b in whole.values())
            for branch, row in zip(tree.nodes[node], rows, strict=True):
                own = whole if branch.is_remainder else gates_of([row.quantity] if row else [])
                before.setdefault(branch.next, {}).update(before[node] | own)
        if DESTROYED in before:
            burn_outs.setdefault(site.compartment_of(leaf), {}).update(before[DESTROYED])

    onward: dict[str, list[tuple[str, int]]] = {}
    for barrier in design.barriers:
        for source, target in barrier.passages:
            onward.setdefault(source, []).append((target, barrier.quantity))
    if any(barrier.quantity in gates for barrier in design.barriers):
        for compartment, earlier in burn_outs.items():
            seen: _GatesOnPath = {}
            for quantity in _barriers_reached(compartment, onward):
                if quantity in gates:
                    yield from ((each, quantity) for each in (*earlier.values(), *seen.values()))
                    seen.setdefault(gates[quantity], quantity)


def _barriers_reached(start: str, onward: Mapping[str, list[tuple[str, int]]]) -> list[int]:
    waiting, reached, barriers = [start], {start}, set()
    for compartment in waiting:
        for target, quantity in onward.get(compartment, ()):
            barriers.add(quantity)
            if target not in reached:
                reached.add(target)
                waiting.append(target)
    return sorted(barriers)
