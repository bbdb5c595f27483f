"""Removes house events, which are fixed as true or false, from a tree by constant propagation."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from firerisk_xl.faulttree.tree import BasicEvent, FaultTree, Gate, Logic, TreeSet


def without_house_events(tree: FaultTree, states: Mapping[str, bool]) -> FaultTree | bool:
    """The tree that is left, or the state of the top event if the house events decide it.

    `states` says which of the tree's basic events are house events, and how they are set.
    """
    known = {event.name: states[event.name] for event in tree.events if event.name in states}
    if not known:
        return tree
    gates = []
    for gate in tree.gates:
        simplified = _simplified(gate, known)
        if isinstance(simplified, Gate):
            gates.append(simplified)
        else:
            known[gate.name] = simplified
    if tree.top.name in known:
        return known[tree.top.name]
    return TreeSet(gates, tree.events).tree(tree.top.name, tree.name)


def constant_tree(tree: FaultTree, occurs: bool) -> FaultTree:
    """A stand-in with the tree's names: one certain cut set, or none."""
    event = BasicEvent(f"{tree.top.name}/fixed", float(occurs))
    negated = Gate(f"{tree.top.name}/not", Logic.NOT, (event.name,))
    inputs = (event.name,) if occurs else (event.name, negated.name)
    top = Gate(tree.top.name, Logic.AND, inputs, label=tree.top.label)
    return TreeSet([negated, top], [event]).tree(top.name, tree.name)


def _simplified(gate: Gate, known: Mapping[str, bool]) -> Gate | bool:
    inputs = tuple(name for name in gate.inputs if name not in known)
    true_inputs = sum(known.get(name, False) for name in gate.inputs)
    if inputs == gate.inputs:
        return gate
    if gate.logic is Logic.NOT:
        return not true_inputs
    if gate.logic is Logic.XOR:
        if not inputs:
            return true_inputs == 1
        return replace(gate, logic=Logic.NOT if true_inputs else Logic.OR, inputs=inputs)
    needed = gate.at_least or (1 if gate.logic is Logic.OR else len(gate.inputs))
    needed -= true_inputs
    if not 0 < needed <= len(inputs):
        return needed <= 0
    return replace(gate, inputs=inputs, at_least=gate.at_least and needed)
