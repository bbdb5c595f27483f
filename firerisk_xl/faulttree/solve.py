"""Solves a fault tree exactly: the top event alone, or with its minimal cut sets."""

from __future__ import annotations

from dataclasses import dataclass

from firerisk_xl.faulttree.cut_sets import CutSets
from firerisk_xl.faulttree.limits import DEFAULT_LIMITS, Limits, build_within
from firerisk_xl.faulttree.rates import frequencies
from firerisk_xl.faulttree.top_event import TopEvent
from firerisk_xl.faulttree.tree import FaultTree


@dataclass(frozen=True)
class Solution:
    top: TopEvent
    cut_sets: CutSets


def compile_tree(tree: FaultTree, limits: Limits = DEFAULT_LIMITS) -> TopEvent:
    """The top event as a function of its basic events. Raises TreeError or TreeTooLarge."""
    frequencies(tree)
    (diagram,) = build_within(tree, False, limits)
    return TopEvent(tree, diagram)


def solve(tree: FaultTree, limits: Limits = DEFAULT_LIMITS) -> Solution:
    """The top event and its minimal cut sets. Raises TreeTooLarge.

    Numbers are not looked at until a result needs them, so a tree without any can be solved.
    Where the cut sets are too much, `compile_tree` may still give the top event.
    """
    diagram, cut_sets = build_within(tree, True, limits)
    return Solution(TopEvent(tree, diagram), CutSets(tree, cut_sets))
