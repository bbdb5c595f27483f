"""Simplify a tree, split it into independent modules and propose variable orders."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass

from firerisk_xl.faulttree.tree import FaultTree, Logic


@dataclass
class Clause:
    """A gate whose inputs are given by number, as in `Graph`."""

    logic: Logic
    inputs: list[int]
    at_least: int = 0


# Basic events are 0, 1, ... in the tree's order; the gates, which are the keys, follow.
Graph = dict[int, Clause]


@dataclass(frozen=True)
class Module:
    """A gate whose events occur nowhere else. The modules below it are among its leaves."""

    top: int
    gates: Graph
    leaves: tuple[int, ...]


def split(tree: FaultTree) -> list[Module]:
    """The tree's modules, each after those below it."""
    names = [event.name for event in tree.events] + [gate.name for gate in tree.gates]
    number = {name: index for index, name in enumerate(names)}
    graph: Graph = {}
    for gate in tree.gates:
        logic = gate.logic
        if gate.at_least in (1, len(gate.inputs)):
            logic = Logic.OR if gate.at_least == 1 else Logic.AND
        inputs = [number[name] for name in gate.inputs]
        graph[number[gate.name]] = Clause(logic, inputs, int(gate.at_least or 0))
    top = len(names) - 1
    graph = _flatten(graph, top)
    _group_common_inputs(graph, top)
    tops = _module_tops(graph, top)
    modules = []
    for each in tops:
        below = walk(graph, each, stop=tops)
        gates = {node: graph[node] for node in below if node in graph and node not in tops}
        leaves = tuple(node for node in below[:-1] if node not in gates)
        modules.append(Module(each, gates | {each: graph[each]}, leaves))
    return modules


def walk(
    graph: Graph, top: int, stop: Container[int] = (), key: Callable[[int], float] | None = None
) -> list[int]:
    """Depth first from `top`, each node after its inputs, which are taken in order of `key`."""

    def inputs(node: int) -> Iterator[int]:
        return iter(sorted(graph[node].inputs, key=key) if key else graph[node].inputs)

    seen, order = {top}, []
    stack = [(top, inputs(top))]
    while stack:
        node = next(stack[-1][1], None)
        if node is None:
            order.append(stack.pop()[0])
        elif node not in seen:
            seen.add(node)
            if node in graph and node not in stop:
                stack.append((node, inputs(node)))
            else:
                order.append(node)
    return order


def variable_orders(module: Module) -> list[tuple[int, ...]]:
    """Depth-first orders of the leaves. No one order is best on every tree, so all are tried."""
    gates = module.gates
    parents = Counter(node for gate in gates.values() for node in gate.inputs)
    weight = dict.fromkeys(module.leaves, 1.0)
    for node, gate in gates.items():
        weight[node] = sum(weight[each] for each in gate.inputs)
    share = dict.fromkeys(weight, 0.0) | {module.top: 1.0}
    for node, gate in reversed(gates.items()):
        for each in gate.inputs:
            share[each] += share[node] / len(gate.inputs)
    keys: list[Callable[[int], float] | None] = [
        lambda node: -weight[node],
        lambda node: -parents[node],
        lambda node: weight[node],
        lambda node: -share[node],
        None,
    ]
    orders = (
        tuple(node for node in walk(gates, module.top, key=key) if node not in gates)
        for key in keys
    )
    return list(dict.fromkeys(orders))


def _flatten(graph: Graph, top: int) -> Graph:
    """Merge gates that are the same, and lift an only child into a parent of its own logic."""
    same: dict[int, int] = {}
    known: dict[tuple[Logic, int, tuple[int, ...]], int] = {}
    for node, gate in graph.items():
        gate.inputs = [same.get(each, each) for each in gate.inputs]
        if gate.logic in (Logic.AND, Logic.OR):
            gate.inputs = list(dict.fromkeys(gate.inputs))
            if len(gate.inputs) == 1:
                same[node] = gate.inputs[0]
                continue
        same[node] = known.setdefault((gate.logic, gate.at_least, tuple(sorted(gate.inputs))), node)
    used = [node for node in walk(graph, top) if node in graph]
    parents = Counter(each for node in used for each in graph[node].inputs)
    lifted = set()
    for node in reversed(used):
        gate = graph[node]
        if node in lifted or gate.logic not in (Logic.AND, Logic.OR):
            continue
        inputs, pending = [], gate.inputs[::-1]
        while pending:
            each = pending.pop()
            if each in graph and parents[each] == 1 and graph[each].logic is gate.logic:
                lifted.add(each)
                pending += graph[each].inputs[::-1]
            else:
                inputs.append(each)
        gate.inputs = list(dict.fromkeys(inputs))
    return {node: graph[node] for node in used if node not in lifted}


def _group_common_inputs(graph: Graph, top: int) -> None:
    """Give independent inputs that always occur together a gate, and so a module, of their own."""
    independent = _module_tops(graph, top)
    parents = defaultdict(list)
    for node, gate in graph.items():
        for each in gate.inputs:
            parents[each].append(node)
    by_parents = defaultdict(list)
    for node, above in parents.items():
        if node not in graph or node in independent:
            by_parents[tuple(above)].append(node)
    group: dict[int, int] = {}
    for new, (shared, members) in enumerate(by_parents.items(), start=top + 1):
        logics = {graph[node].logic for node in shared}
        if len(members) > 1 and logics in ({Logic.AND}, {Logic.OR}):
            graph[new] = Clause(logics.pop(), members)
            group |= dict.fromkeys(members, new)
    for node, gate in graph.items():
        if node <= top and gate.logic in (Logic.AND, Logic.OR):
            gate.inputs = list(dict.fromkeys(group.get(each, each) for each in gate.inputs))


def _module_tops(graph: Graph, top: int) -> dict[int, None]:
    """Gates whose descendants are all visited between entering and leaving them, lowest first.

    This is the linear-time test of Dutuit and Rauzy.
    """
    first, last, left = {top: 0}, {top: 0}, {}
    stack = [(top, iter(graph[top].inputs))]
    clock = 0
    while stack:
        clock += 1
        node = next(stack[-1][1], None)
        if node is None:
            left[stack.pop()[0]] = clock
            continue
        last[node] = clock
        if node not in first:
            first[node] = clock
            if node in graph:
                stack.append((node, iter(graph[node].inputs)))
    tops: dict[int, None] = {}
    for node, leaving in left.items():
        earliest = min(first[each] for each in graph[node].inputs)
        latest = max(last[each] for each in graph[node].inputs)
        if first[node] < earliest and latest < leaving:
            tops[node] = None
        first[node], last[node] = min(first[node], earliest), max(last[node], latest)
    return tops
