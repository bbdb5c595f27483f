"""The paths that a real fire can have taken through an event tree, from what is known about it.

A fire whose path is unknown still counts. Leaving it out would bias the result, as the path is
best known for the fires that went worst.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from firerisk_xl.evidence.likelihood import END
from firerisk_xl.model.site import Tree
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text, fold

Step = tuple[str, int]  # a node, and the place of one of its branches
_Met = frozenset[int]  # the indexes of the facts whose nodes a path has passed

_NO_WAY = Text(
    "No way through the tree ends in this outcome and agrees with Worked, Failed and Branch. "
    "Correct the row, or add the way to the tree.",
    "Ingen väg genom trädet slutar i detta utfall och stämmer med Fungerade, Fallerade och Gren. "
    "Rätta raden eller lägg till vägen i trädet.",
)
_IMPOSSIBLE = Text(
    "This fire took a branch whose probability is 0 in its area, as when a sprinkler works where "
    "there is none. Correct the row or the probability, or name the Alternative that then stood.",
    "Branden tog en gren vars sannolikhet är 0 i dess område, som när sprinkler fungerar där den "
    "saknas. Rätta raden eller sannolikheten, eller ange det Alternativ som då gällde.",
)
_WHICH_NODE = Text(
    'Several nodes have the branch "{typed}". Say which, as in "{example}".',
    'Flera noder har grenen "{typed}". Ange vilken, som i "{example}".',
)


@dataclass(frozen=True)
class Fact:
    """An entry under Worked, Failed or Branch.

    If the fire came to any of `nodes`, it took one of `steps` there. If `is_required`, it is also
    known to have come to one of them.
    """

    nodes: frozenset[str]
    steps: frozenset[Step]
    is_required: bool = False


@dataclass(frozen=True)
class Trace:
    """What is known of a fire's path.

    `shares` has each node that the fire says something about, with the probability that it took
    each branch. `graph` lists the nodes of all its possible paths, the root last. Each has the
    branches that fit the fire, paired with the place in the list to which they lead, or END.
    """

    shares: Mapping[str, Sequence[float]]
    graph: Sequence[tuple[str, Sequence[tuple[int, int]]]]
    unasked: tuple[int, ...]  # the facts that the tree never asks of such a fire


def family(name: str) -> str:
    """The words before a comma: "Staff, large" and "Staff, medium" ask the same question."""
    return name.partition(",")[0].strip()


def _steps(tree: Tree) -> Iterator[tuple[Step, str, str]]:
    """Every step of the tree, with its branch's folded name and parameter."""
    for node in tree.order:
        for place, branch in enumerate(tree.nodes[node]):
            yield (node, place), fold(branch.name), fold(branch.parameter)


def system_fact(tree: Tree, typed: str, worked: bool) -> Fact | None:
    """That a parameter's branch was taken, or was not. None if the tree has no such parameter."""
    name, every = fold(typed), list(_steps(tree))
    named = [(step, branch) for step, branch, parameter in every if parameter == name]
    named = named or [(step, branch) for step, branch, p in every if p and family(p) == name]
    if not named:
        return None
    # The same answer may be the remainder at another node of the family.
    answers = {(fold(family(node)), branch) for (node, _), branch in named if branch}
    taken = {step for step, _ in named} | {
        step
        for step, branch, parameter in every
        if not parameter and (fold(family(step[0])), branch) in answers
    }
    nodes = frozenset(node for node, _ in taken)
    others = {step for step, _, _ in every if step[0] in nodes} - taken
    return Fact(nodes, frozenset(taken if worked else others))


def branch_fact(tree: Tree, typed: str) -> Fact | None:
    """From "node: branch", or a branch's name alone. None if the tree has no such branch."""
    name, every = fold(typed), list(_steps(tree))
    steps = [step for step, branch, _ in every if branch == name]
    if len({fold(family(node)) for node, _ in steps}) > 1:
        example = f"{family(steps[0][0])}: {typed}"
        raise FireRiskError(_WHICH_NODE.format(typed=typed, example=example))
    asked, _, answer = (part.strip() for part in name.rpartition(":"))
    answers = [step for step, branch, _ in every if branch == answer]
    steps = steps or [step for step in answers if fold(step[0]) == asked]
    steps = steps or [step for step in answers if fold(family(step[0])) == asked]
    nodes = frozenset(node for node, _ in steps)
    return Fact(nodes, frozenset(steps), is_required=True) if steps else None


def trace(
    tree: Tree, chances: Mapping[str, Sequence[float]], outcome: str, facts: Sequence[Fact]
) -> Trace:
    """The forward-backward algorithm, given the probability of each branch of each node.

    Of the paths that contradict no fact, those that come to the most of the facts count.
    """

    def onward(node: str, met: _Met) -> Iterator[tuple[int, str, _Met]]:
        asked = {index for index, fact in enumerate(facts) if node in fact.nodes}
        for place, branch in enumerate(tree.nodes[node]):
            if all((node, place) in facts[index].steps for index in asked):
                yield place, branch.next, met | asked

    arriving: dict[str, dict[_Met, float]] = {tree.order[0]: {frozenset(): 1.0}}
    for node in tree.order:
        for met, chance in arriving.get(node, {}).items():
            for place, following, after in onward(node, met):
                there = arriving.setdefault(following, {})
                there[after] = there.get(after, 0) + chance * chances[node][place]
    required = {index for index, fact in enumerate(facts) if fact.is_required}
    ends = [met for met in arriving.get(outcome, {}) if met >= required]
    if not ends:
        raise FireRiskError(_NO_WAY)
    most = max(map(len, ends))
    ends = [met for met in ends if len(met) == most]
    total = sum(arriving[outcome][met] for met in ends)
    if not total:
        raise FireRiskError(_IMPOSSIBLE)

    fits = {(outcome, met): 1.0 for met in ends}  # the chance of going on as the row says
    shares: dict[str, list[float]] = {}
    graph: list[tuple[str, list[tuple[int, int]]]] = []
    listed = dict.fromkeys(fits, END)
    for node in reversed(tree.order):
        for met, chance in arriving.get(node, {}).items():
            by_branch = [0.0] * len(chances[node])
            fitting = []
            for place, following, after in onward(node, met):
                by_branch[place] = fits.get((following, after), 0.0)
                if chance and chances[node][place] and (following, after) in listed:
                    fitting.append((place, listed[following, after]))
            if fitting:
                listed[node, met] = len(graph)
                graph.append((node, fitting))
            weights = [own * fit for own, fit in zip(chances[node], by_branch, strict=True)]
            fits[node, met] = sum(weights)
            # Where every branch fits equally well, the fire says nothing about the node.
            if chance and any(weights) and not math.isclose(min(by_branch), max(by_branch)):
                found = shares.setdefault(node, [0.0] * len(weights))
                for place, weight in enumerate(weights):
                    found[place] += chance * weight / total
    unasked = tuple(i for i in range(len(facts)) if not any(i in met for met in ends))
    return Trace({node: shares[node] for node in tree.order if node in shares}, graph, unasked)
