"""Binary decision diagrams (BDD) of a fault tree, built with relibmss and copied into tables.

Each independent module gets its own diagram. Minimal cut sets are kept as a zero-suppressed
diagram (ZBDD).
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from operator import and_, or_
from typing import Any

from firerisk_xl.faulttree.modules import Clause, Module, split, variable_orders, walk
from firerisk_xl.faulttree.tree import FaultTree, Logic

Node = Any  # A node of relibmss, which has no type information.

FALSE, TRUE, FIRST_EVENT = 0, 1, 2
_FIRST_BUDGET = 30_000
_BUDGET_GROWTH = 1.5


class OverLimit(Exception):
    """The diagram outgrew what it was allowed."""


@dataclass(frozen=True)
class NodeLimits:
    """`nodes` bounds the working store, `kept` the result and `variables` a module's leaves.

    `before_step` is told the most nodes that the next call into the library can start from.
    """

    nodes: int
    kept: int
    variables: int
    before_step: Callable[[int], None]


@dataclass
class NodeTable:
    """A diagram as rows: false, true, the basic events, then the nodes, children first.

    A node takes its `high` row if its `condition` row occurs and its `low` row if not. The
    condition is a basic event or the root of a module.
    """

    events: int
    root: int = FALSE
    condition: array[int] = field(default_factory=lambda: array("i"))
    low: array[int] = field(default_factory=lambda: array("i"))
    high: array[int] = field(default_factory=lambda: array("i"))

    @property
    def first_node(self) -> int:
        return FIRST_EVENT + self.events

    def nodes(self) -> Iterator[tuple[int, int, int]]:
        return zip(self.condition, self.low, self.high, strict=True)

    def append(self, root: Node, leaf_rows: dict[int, int], limit: int) -> int:
        """Copy a module's diagram, and return the row of its root."""
        if len(self.low) + root.size()[0] > limit:
            raise OverLimit
        rows = {FALSE: FALSE, TRUE: TRUE}
        for node, leaf, low, high in _bottom_up(root):
            rows[node] = self.first_node + len(self.low)
            self.condition.append(leaf_rows[int(leaf)])
            self.low.append(rows[low])
            self.high.append(rows[high])
        return rows[root.get_id()]


def build(tree: FaultTree, with_cut_sets: bool, allowance: NodeLimits) -> list[NodeTable]:
    """The binary decision diagram and, if asked for, the zero-suppressed one of the cut sets."""
    tables = [NodeTable(len(tree.events)) for _ in range(1 + with_cut_sets)]
    rows = [{event: FIRST_EVENT + event for event in range(len(tree.events))} for _ in tables]
    inverted: set[int] = set()
    modules = split(tree)
    for module in modules:
        if len(module.leaves) > allowance.variables:
            raise OverLimit
        builder, root = _build_in_best_order(module, inverted, allowance)
        # Substituting a module's cut sets for it needs it to be false when no event occurs. If it
        # is true then, store its negation, and negate that again where it is used.
        if module is not modules[-1] and _true_while_all_works(root):
            inverted.add(module.top)
            root = builder.negate(root)
        for index, table in enumerate(tables):
            diagram = builder.cut_sets(root) if index else root
            table.root = table.append(diagram, rows[index], allowance.kept)
            rows[index][module.top] = table.root
    return tables


def _build_in_best_order(
    module: Module, inverted: set[int], allowance: NodeLimits
) -> tuple[_Builder, Node]:
    """The module's BDD, under whichever variable order finishes first.

    The orders take turns, each up to a number of nodes that grows with every round. When memory
    runs short, the one that has built the fewest gates is dropped.
    """
    waiting = variable_orders(module)
    running: list[_Builder] = []
    budget: float = _FIRST_BUDGET

    def builders() -> Iterator[_Builder]:
        yield from running
        while waiting:
            running.append(_Builder(module, waiting.pop(0), inverted, allowance))
            yield running[-1]

    while True:
        for builder in builders():
            if builder.advance(min(budget, allowance.nodes / max(len(running), 1))):
                return builder, builder.made[module.top]
        running.sort(key=lambda builder: -len(builder.made))
        budget *= _BUDGET_GROWTH
        if budget * len(running) > allowance.nodes:
            if len(running) == 1 and running[0].stored > allowance.nodes:
                raise OverLimit
            if len(running) > 1:
                running.pop()


class _Builder:
    """One module under one variable order. It can be paused between gates' inputs."""

    def __init__(
        self, module: Module, order: tuple[int, ...], inverted: set[int], allowance: NodeLimits
    ) -> None:
        import relibmss

        self.store = relibmss.BDD()
        self.allowance = allowance
        # The library puts the variable that is defined last at the root.
        self.variables = {str(leaf): self.store.defvar(str(leaf)) for leaf in reversed(order)}
        self.made: dict[int, Node] = {}
        for leaf in order:
            variable = self.variables[str(leaf)]
            self.made[leaf] = self.store.Not(variable) if leaf in inverted else variable
        self.steps = _steps(module, self.store, self.made)

    @property
    def stored(self) -> int:
        return int(self.store.info()["nodes"])

    def advance(self, budget: float) -> bool:
        """Work until the store holds `budget` nodes. True once the top is reached."""
        while (stored := self.stored) <= budget:
            self.allowance.before_step(stored)
            if next(self.steps, True):
                return True
        return False

    def negate(self, root: Node) -> Node:
        self._check()
        return self.store.Not(root)

    def cut_sets(self, root: Node) -> Node:
        self._check()
        family = root.minpath()
        if family is not None:
            return family
        # The function is not monotone. Take its monotone closure, which has the same minimal sets.
        closed = {FALSE: self.store.const(False), TRUE: self.store.const(True)}
        for node, leaf, low, high in _bottom_up(root):
            self._check()
            closed[node] = self.variables[leaf].ifelse(closed[low] | closed[high], closed[low])
        self._check()
        return closed[root.get_id()].minpath()

    def _check(self) -> None:
        if (stored := self.stored) > self.allowance.nodes:
            raise OverLimit
        self.allowance.before_step(stored)


def _steps(module: Module, store: Any, made: dict[int, Node]) -> Iterator[bool]:
    """Fill `made` with the gates, pausing after each operation."""
    for node in walk(module.gates, module.top):
        if node in module.gates:
            for partial in _combine(module.gates[node], store, made):
                made[node] = partial
                yield False


def _combine(gate: Clause, store: Any, made: dict[int, Node]) -> Iterator[Node]:
    """The gate's partial results, one an operation; the last is the gate."""
    # Adding inputs from the bottom of the order upwards leaves what is built untouched.
    inputs = sorted((made[each] for each in gate.inputs), key=lambda node: node.get_level() or 0)
    if gate.logic is Logic.NOT:
        yield store.Not(inputs[0])
    elif gate.logic is Logic.XOR:
        yield inputs[0] ^ inputs[1]
    elif gate.logic is Logic.AT_LEAST:
        reached = [store.const(True)] + [store.const(False)] * gate.at_least
        for index, node in enumerate(inputs):
            fewest = max(1, gate.at_least - (len(inputs) - 1 - index))
            for count in range(min(index + 1, gate.at_least), fewest - 1, -1):
                reached[count] = node.ifelse(reached[count - 1], reached[count])
                yield reached[count]
    else:
        yield from accumulate(inputs, and_ if gate.logic is Logic.AND else or_)


def _true_while_all_works(node: Node) -> bool:
    while node.get_id() > TRUE:
        node = node.get_children()[0]
    return bool(node.get_id() == TRUE)


def _bottom_up(root: Node) -> Iterator[tuple[int, str, int, int]]:
    """The id, variable and children's ids of each node, children first."""
    seen = {FALSE, TRUE}
    stack: list[tuple[int, Node, tuple[int, int] | None]] = [(root.get_id(), root, None)]
    while stack:
        number, node, children = stack.pop()
        if children:
            yield number, node.get_label(), *children
        elif number not in seen:
            seen.add(number)
            low, high = node.get_children()
            children = low.get_id(), high.get_id()
            stack += (number, node, children), (children[0], low, None), (children[1], high, None)
