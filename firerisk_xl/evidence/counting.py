"""What logged fires say about each origin share and branch probability."""

from __future__ import annotations

import datetime as dt
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from firerisk_xl.evidence.likelihood import Answer, Paths, Question, factorise
from firerisk_xl.evidence.observations import Observation
from firerisk_xl.evidence.record import DatedObservation
from firerisk_xl.evidence.siblings import Siblings
from firerisk_xl.evidence.tracing import Fact, Trace, trace
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.model.site import Tree
from firerisk_xl.problems import CellRef

_BARELY = 1e-9  # the probability of a branch that is 0 at Base but may be more

Branches = Sequence[int | None]  # the quantity of each; None is the remainder


@dataclass(frozen=True, eq=False)
class Account:
    """What the log tells of a fire's course, in the tree and with the rows of its area.

    `typed` are the site's quantities before any update. Fires that are logged alike share one.
    """

    tree: Tree
    nodes: Mapping[str, Branches]
    outcome: str
    facts: Sequence[tuple[str, Fact]]  # each with the words that were typed
    typed: Sequence[Quantity]

    def trace(self, quantities: Sequence[Quantity]) -> Trace:
        """At Base. Raises FireRiskError if no path fits."""
        chances = {node: chances_at_base(each, quantities) for node, each in self.nodes.items()}
        return trace(self.tree, chances, self.outcome, [fact for _, fact in self.facts])

    @cached_property
    def factors(self) -> tuple[Counter[Answer], Paths]:
        """The branches that the fire is known to have taken, and the paths that remain open."""
        questions = tuple(
            Question(
                Siblings.of(self.nodes[node]),
                tuple((_answer(self.nodes[node], place)[1], after) for place, after in onward),
            )
            for node, onward in self.trace(self.typed).graph
        )
        possible = {
            Siblings.of(branches): sum(map(bool, chances_at_base(branches, self.typed)))
            for branches in self.nodes.values()
        }
        return factorise(Paths(questions), possible)


def chances_at_base(branches: Branches, quantities: Sequence[Quantity]) -> list[float]:
    """They sum to 1, and are 0 only for a branch that no draw can take."""
    given = {index: quantities[index] for index in branches if index is not None}
    loose = {index for index, each in given.items() if each.is_uncertain or each.formula}
    rest = round(1 - math.fsum(given[index].base for index in branches if index is not None), 12)
    chances = [
        max(rest, _BARELY * bool(loose))
        if index is None
        else max(given[index].base, _BARELY * (index in loose))
        for index in branches
    ]
    return [chance / (sum(chances) or 1) for chance in chances]


class Fire:
    """A logged fire's likelihood, split into binomial trials and `joint_terms`.

    `origins` has, for each level of its area, the sibling areas and its own place among them.
    Raises FireRiskError if no path fits the account.
    """

    def __init__(
        self,
        date: dt.date,
        cell: CellRef,
        origins: Sequence[tuple[Branches, int]],
        account: Account | None,
        typed: Sequence[Quantity],
    ) -> None:
        self.date, self.cell, self.account = date, cell, account
        self._origins = origins
        known = Counter(
            _answer(areas, place)
            for areas, place in origins
            if len(areas) > 1 and chances_at_base(areas, typed)[place]
        )
        terms = []
        if account:
            answers, unknown = account.factors
            known += answers
            terms.append(unknown)
        self._trials: list[tuple[Siblings, int, bool]] = []
        for siblings, branch in known.elements():
            if (index := siblings.binomial_member(typed)) is None:
                terms.append(Paths.only(siblings, branch))
            else:
                self._trials.append((siblings, index, branch == siblings.members.index(index)))
        self.joint_terms = [
            paths
            for paths in terms
            if any(typed[index].distribution for each in paths.siblings for index in each.members)
        ]

    def counts(self, traced: Trace | None) -> Iterator[DatedObservation]:
        """Its trials, and for all other quantities the share of a trial that `traced` gives."""
        for _, index, is_success in self._trials:
            yield DatedObservation(
                index, self.date, _trial(is_success, 1), self.cell, is_logged=True
            )
        binomial = {(siblings, index) for siblings, index, _ in self._trials}
        nodes: list[tuple[Branches, Sequence[float]]] = [
            (areas, [each == place for each in range(len(areas))]) for areas, place in self._origins
        ]
        if self.account and traced:
            nodes += [(self.account.nodes[node], shares) for node, shares in traced.shares.items()]
        for branches, shares in nodes:
            siblings, trials = Siblings.of(branches), sum(shares)
            for member, share in zip(branches, shares, strict=True):
                if member is not None and (siblings, member) not in binomial:
                    trial = _trial(share, trials)
                    yield DatedObservation(
                        member, self.date, trial, self.cell, is_logged=True, is_joint=True
                    )


@lru_cache(maxsize=256)  # an Observation checks its numbers, which a long log would feel
def _trial(successes: float, trials: float) -> Observation:
    return Observation(events=float(successes), exposure=float(trials))


def _answer(branches: Branches, place: int) -> Answer:
    siblings = Siblings.of(branches)
    if branches[place] is None:
        return siblings, len(siblings.members)
    return siblings, sum(index is not None for index in branches[:place])
