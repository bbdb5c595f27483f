"""Warnings for fault trees that are legal but probably not used as meant."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations

from firerisk_xl.faulttree.site_trees import SiteTrees
from firerisk_xl.faulttree.tree import Logic
from firerisk_xl.model.design import Design
from firerisk_xl.model.site import DESTROYED, FREQUENCY, Site, Tree
from firerisk_xl.problems import Problem
from firerisk_xl.sheets.checks import listed
from firerisk_xl.text import Text, fold

# Parameters of the standard tree that are chances of success, though a fire can end badly anyway.
_ALARMS = ("alarm", "larm")

_GatesOnPath = dict[str, int]  # the gates on a path so far, each with a quantity computed from it


def shared_events(site: Site, design: Design, trees: SiteTrees) -> Iterator[Problem]:
    """Warns where two trees on one fire's path share a basic event.

    The numbers along a path are multiplied, which is right only if they are independent.
    """
    gates = {use.gate for use in trees.uses.values()}
    events = {gate: [event.name for event in trees.parts.tree(gate).events] for gate in gates}
    reported = set()
    for earlier, later in _on_one_path(site, design, trees):
        first, second = trees.uses[earlier].gate, trees.uses[later].gate
        if frozenset((first, second)) in reported:
            continue
        reported.add(frozenset((first, second)))
        others = set(events[second])
        if shared := [name for name in events[first] if name in others]:
            message = (_SAME_TREE if first == second else _SHARED).format(
                first=first,
                second=second,
                cell=site.quantities[earlier].cell,
                events=listed(shared),
            )
            yield Problem(site.quantities[later].cell, message + _CURE, is_error=False)


def _on_one_path(site: Site, design: Design, trees: SiteTrees) -> Iterator[tuple[int, int]]:
    """Pairs of computed quantities that one fire can meet, the earlier first."""

    def gates_of(quantities: Iterable[int]) -> _GatesOnPath:
        return {trees.uses[each].gate: each for each in quantities if each in trees.uses}

    burn_outs: dict[str, _GatesOnPath] = {}
    for leaf in site.leaves:
        opening = [design.site_wide.get(FREQUENCY)]
        for area in reversed(list(site.lineage(leaf))):
            siblings = [area] if area in design.origins else site.children[site.areas[area].part_of]
            opening += [design.origins.get(each) for each in siblings]
        start = [row.quantity for row in opening if row and row.quantity in trees.uses]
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
    if any(barrier.quantity in trees.uses for barrier in design.barriers):
        for compartment, earlier in burn_outs.items():
            seen: _GatesOnPath = {}
            for quantity in _barriers_reached(compartment, onward):
                if quantity in trees.uses:
                    yield from ((each, quantity) for each in (*earlier.values(), *seen.values()))
                    seen.setdefault(trees.uses[quantity].gate, quantity)


def _barriers_reached(start: str, onward: Mapping[str, list[tuple[str, int]]]) -> list[int]:
    waiting, reached, barriers = [start], {start}, set()
    for compartment in waiting:
        for target, quantity in onward.get(compartment, ()):
            barriers.add(quantity)
            if target not in reached:
                reached.add(target)
                waiting.append(target)
    return sorted(barriers)


def missing_negations(site: Site, trees: SiteTrees) -> Iterator[Problem]:
    """Warns where a chance of success is computed from a tree without "not", and is below 0.5.

    A tree gives the chance of failing, so the negation has probably been forgotten.
    """
    successes = {name for tree in site.trees.values() for name in _successes(tree)}
    rows = {row.quantity for row in site.parameters if row.name in successes}
    rows |= {row.quantity for row in site.barriers}
    for index, use in trees.uses.items():
        quantity = site.quantities[index]
        is_negated = use.is_negated or trees.parts.gates[use.gate].logic is Logic.NOT
        if index in rows and not is_negated and quantity.base < 0.5:
            message = _NOT_NEGATED.format(name=use.gate, value=quantity.base)
            yield Problem(quantity.cell, message, is_error=False)


def _successes(tree: Tree) -> Iterator[str]:
    """The parameters of branches that avert a burn-out which is still possible at their node."""
    at_risk = {DESTROYED}
    for node in reversed(tree.order):
        branches = tree.nodes[node]
        if any(branch.next in at_risk for branch in branches):
            at_risk.add(node)
            yield from (
                branch.parameter
                for branch in branches
                if branch.next not in at_risk or fold(branch.parameter) in _ALARMS
            )


_SHARED = Text(
    'One fire can meet both "{second}" here and "{first}" at {cell}, and the two fault trees '
    "share {events}.",
    'En brand kan möta både "{second}" här och "{first}" i {cell}, och de två felträden delar '
    "{events}.",
)
_SAME_TREE = Text(
    'One fire can meet the fault tree "{first}" both here and at {cell}, so both rest on {events}.',
    'En brand kan möta felträdet "{first}" både här och i {cell}, så båda bygger på {events}.',
)
_CURE = Text(
    " They are taken as independent, so a failure of both at once is likely to be understated. "
    "Make a shared cause a node of the event tree, or give separate parts separate names.",
    " De räknas som oberoende, så samtidiga fel i båda underskattas troligen. Gör en gemensam "
    "orsak till en nod i händelseträdet, eller ge skilda delar skilda namn.",
)
_NOT_NEGATED = Text(
    "This row is the chance that something works or holds, but gets only {value:.3g} from the "
    'fault tree "{name}". If the tree describes a failure, type "not {name}".',
    "Denna rad är sannolikheten att något fungerar eller håller, men får bara {value:.3g} från "
    'felträdet "{name}". Om trädet beskriver ett fel, så skriv "inte {name}".',
)
