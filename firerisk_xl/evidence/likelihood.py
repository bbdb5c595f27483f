"""The likelihood of one logged fire: the summed probability of the paths that it can have taken."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.evidence.siblings import Siblings

END = -1  # in place of a next question: the path is complete

# A branch is given by its place among the members of its Siblings, with the remainder last.
Answer = tuple[Siblings, int]


@dataclass(frozen=True)
class Question:
    """A node on a fire's paths. With no `siblings`, each of its branches has the probability 1."""

    siblings: Siblings | None
    onward: tuple[tuple[int, int], ...]  # each branch that fits the fire, and the next question


@dataclass(frozen=True)
class Paths:
    """A graph of questions. Each leads only to earlier ones or to END, and the last is the root."""

    questions: tuple[Question, ...]

    @classmethod
    def only(cls, siblings: Siblings, branch: int) -> Paths:
        return cls((Question(siblings, ((branch, END),)),))

    @property
    def siblings(self) -> list[Siblings]:
        return list(dict.fromkeys(each.siblings for each in self.questions if each.siblings))

    def probability(self, shares: Mapping[Siblings, Sequence[Floats]]) -> Floats:
        """[cases], given the probability [cases] of each branch."""
        found: dict[int, Floats] = {END: np.ones(1)}
        for index, question in enumerate(self.questions):
            siblings = question.siblings
            first, *rest = (
                shares[siblings][branch] * found[after] if siblings else found[after]
                for branch, after in question.onward
            )
            found[index] = sum(rest, first)
        return found[len(self.questions) - 1]


def factorise(paths: Paths, possible: Mapping[Siblings, int]) -> tuple[Counter[Answer], Paths]:
    """The answers that are the same on every path, and the paths without them.

    The likelihood is the product of the two. `possible` is the number of branches, of each node,
    whose probability can be above 0.
    """
    paths = _simplified(paths.questions, possible)
    fewest: dict[int, Counter[Answer]] = {END: Counter()}
    most: dict[int, Counter[Answer]] = {END: Counter()}
    for index, question in enumerate(paths.questions):
        for branch, after in question.onward:
            own = Counter([(question.siblings, branch)] if question.siblings else [])
            fewest[index] = fewest.get(index, own + fewest[after]) & (own + fewest[after])
            most[index] = most.get(index, Counter()) | (own + most[after])
    root = len(paths.questions) - 1
    unknown = {siblings for siblings, _ in most[root] - fewest[root]}
    known = Counter({answer: n for answer, n in fewest[root].items() if answer[0] not in unknown})
    rest = (
        Question(each.siblings if each.siblings in unknown else None, each.onward)
        for each in paths.questions
    )
    return known, _simplified(rest, possible)


def _simplified(questions: Iterable[Question], possible: Mapping[Siblings, int]) -> Paths:
    """With equal questions merged, and without those whose answer makes no difference."""
    kept: dict[Question, int] = {}
    places = {END: END}
    for index, question in enumerate(questions):
        onward = tuple((branch, places[after]) for branch, after in question.onward)
        is_whole = len(onward) == (possible[question.siblings] if question.siblings else 1)
        if is_whole and len({after for _, after in onward}) == 1:
            places[index] = onward[0][1]
        else:
            places[index] = kept.setdefault(Question(question.siblings, onward), len(kept))
    return Paths(tuple(kept))
