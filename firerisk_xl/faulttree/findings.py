"""A tree's top event and, where they can be found, its cut sets, for the command and pages."""

from __future__ import annotations

from dataclasses import dataclass

from firerisk_xl.faulttree.cut_sets import CutSets
from firerisk_xl.faulttree.limits import TreeTooLarge
from firerisk_xl.faulttree.solve import compile_tree, solve
from firerisk_xl.faulttree.top_event import TopEvent
from firerisk_xl.faulttree.tree import FaultTree


@dataclass(frozen=True)
class Findings:
    """The results of one fault tree. `cut_sets` is None where they are too large to find."""

    top: TopEvent
    cut_sets: CutSets | None

    @property
    def value(self) -> float | None:
        """None for a tree without numbers."""
        return self.top.value if self.top.tree.has_numbers else None

    @property
    def rare_event(self) -> float | None:
        return self.cut_sets.rare_event() if self.cut_sets and self.top.tree.has_numbers else None

    @property
    def count(self) -> int | None:
        return self.cut_sets.count if self.cut_sets else None


def findings_of(tree: FaultTree) -> Findings:
    """Raises TreeTooLarge only if not even the top event can be found."""
    try:
        solution = solve(tree)
    except TreeTooLarge:
        # Try again without the cut sets, but only under NOT or XOR, where they are the hard part.
        if not (tree.has_negation and tree.has_numbers):
            raise
        return Findings(compile_tree(tree), None)
    return Findings(solution.top, solution.cut_sets)
