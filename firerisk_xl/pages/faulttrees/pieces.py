"""Cuts a tree that is too large for a page into pieces that refer to each other."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def pieces(below: dict[Node, list[Node]], leaves: int, levels: int) -> dict[Node, int]:
    """The nodes that start a piece, numbered from 1 in reading order.

    `below` maps each node to its children, and lists children before parents, so the root is last.
    A node that is not a key is a leaf. A piece is at most `levels` deep and has at most `leaves`
    leaves, unless one node alone has more children.
    """
    cut: set[Node] = set()
    widths: dict[Node, int] = {}
    depths: dict[Node, int] = {}
    for node, children in below.items():
        cut.update(child for child in children if depths.get(child, 0) >= levels)
        drawn = sorted((c for c in children if c in below and c not in cut), key=widths.__getitem__)
        while drawn and widths[drawn[-1]] > 1 and _width(children, widths, cut) > leaves:
            cut.add(drawn.pop())
        widths[node] = _width(children, widths, cut)
        depths[node] = 1 + max((depths[child] for child in drawn if child not in cut), default=0)
    numbers = {next(reversed(below)): 1}
    starts = list(numbers)
    for start in starts:
        waiting = list(reversed(below[start]))
        while waiting:
            node = waiting.pop()
            if node not in cut:
                waiting += reversed(below.get(node, ()))
            elif node not in numbers:
                numbers[node] = len(numbers) + 1
                starts.append(node)
    return numbers


def _width(children: Iterable[Node], widths: Mapping[Node, int], cut: set[Node]) -> int:
    return sum(1 if child in cut else widths.get(child, 1) for child in children)
