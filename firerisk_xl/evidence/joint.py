"""The joint posterior of the probabilities that logged fires tie together.

A fire at a node with several uncertain branches, or one whose path is unknown, has a likelihood
that does not split into one factor a quantity. Such quantities are sampled together. Their prior
here is what `updating` has made of all the evidence that does split.
"""

from __future__ import annotations

import datetime as dt
import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases
from firerisk_xl.engine.forks import Fork
from firerisk_xl.evidence import smc
from firerisk_xl.evidence.likelihood import Paths
from firerisk_xl.evidence.observations import Tally
from firerisk_xl.evidence.record import Evidence
from firerisk_xl.evidence.siblings import Siblings, with_updates
from firerisk_xl.evidence.updating import Update, update
from firerisk_xl.model.distributions import Discrete, Distribution, JointSample, Marginal
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text, fold

# A sample has about this many values in all, so that one of many quantities has fewer draws.
_VALUES, _FEWEST_DRAWS, _MOST_DRAWS = 300_000, 5_000, 60_000
_EARLIER_YEARS_EFFORT = 0.2
_SCORES = np.linspace(-8, 8, 2049)  # the normal scores at which a prior is tabulated
_RULED_OUT = 1e-30  # stands for a probability of 0, whose logarithm the sampler cannot use

_IMPOSSIBLE = Text(
    "The logged fires cannot all have happened at any values that the ranges in {cells} allow. "
    "Widen the ranges, or correct the log.",
    "De loggade bränderna är omöjliga vid alla värden som intervallen i {cells} tillåter. Vidga "
    "intervallen eller rätta loggen.",
)


def known_on(evidence: Evidence, day: dt.date) -> tuple[Quantity, ...] | None:
    """The site's quantities with the evidence up to that day; None if it gives no estimate."""
    updates = {}
    try:
        for index, own in evidence.seen.items():
            prior = evidence.typed[index]
            if so_far := [s.observation for s in own if s.order[0] <= day and not s.is_joint]:
                updates[index] = update(prior.distribution, prior.measure, so_far)
        updates = with_joint_updates(evidence, updates, day, _EARLIER_YEARS_EFFORT)
    except FireRiskError:
        return None
    quantities = with_updates(evidence.typed, updates, evidence.siblings)
    is_overfull = any(group.is_overfull(quantities, updates) for group in evidence.siblings)
    return None if is_overfull else quantities


def with_joint_updates(
    evidence: Evidence, separate: Mapping[int, Update], day: dt.date, effort: float = 1.0
) -> dict[int, Update]:
    """The `separate` updates, by quantity, carried on with the joint terms up to that day.

    `effort` scales the number of draws.
    """
    updates = dict(separate)
    quantities = with_updates(evidence.typed, separate, ())
    uses = Counter(index for siblings in evidence.siblings for index in siblings.members)
    for terms in _blocks(_weighted_terms(evidence, day), quantities):
        for index, marginal in _Block(terms, quantities).posterior(uses, effort).items():
            typed = evidence.typed[index]
            assert typed.distribution is not None
            so_far = separate.get(index) or Update(
                typed.distribution, marginal, Tally(typed.measure)
            )
            updates[index] = replace(so_far, posterior=marginal)
    return dict(sorted(updates.items()))


def _weighted_terms(evidence: Evidence, day: dt.date) -> dict[Paths, float]:
    """The power to which each likelihood is raised: its number of fires, less any decay.

    A term cannot be forgotten for one of its quantities only, so the strongest decay counts.
    """
    decays = {
        index: [(s.order[0], s.observation.decay) for s in own if s.observation.decay < 1]
        for index, own in evidence.seen.items()
    }
    weights: dict[Paths, float] = {}
    for date, paths in evidence.joint_terms:
        weight = min(
            math.prod(decay for when, decay in decays.get(index, ()) if date <= when <= day)
            for siblings in paths.siblings
            for index in siblings.members
        )
        if date <= day and weight:
            weights[paths] = weights.get(paths, 0) + weight
    return weights


def _dimension(quantities: Sequence[Quantity], index: int) -> str:
    """Linked rows share a percentile, and so one dimension. Sorting the rows changes no name."""
    quantity = quantities[index]
    return f"link {fold(quantity.link)}" if quantity.link else quantity.identity or f"row {index}"


def _blocks(
    terms: Mapping[Paths, float], quantities: Sequence[Quantity]
) -> list[dict[Paths, float]]:
    """The terms in groups that have no dimension in common, and so are independent."""
    blocks: list[tuple[set[str], dict[Paths, float]]] = []
    for paths, weight in terms.items():
        members = (index for siblings in paths.siblings for index in siblings.members)
        names = {_dimension(quantities, i) for i in members if quantities[i].distribution}
        joined = {paths: weight}
        for block in [each for each in blocks if not names.isdisjoint(each[0])]:
            blocks.remove(block)
            names, joined = names | block[0], block[1] | joined
        blocks.append((names, joined))
    return [joined for _, joined in blocks]


class _Block:
    """Terms and their quantities. A point holds the prior's normal score in each dimension."""

    def __init__(self, terms: Mapping[Paths, float], quantities: Sequence[Quantity]) -> None:
        self._terms = terms
        groups = dict.fromkeys(siblings for paths in terms for siblings in paths.siblings)
        members = sorted({index for siblings in groups for index in siblings.members})
        self._rows = {index: row for row, index in enumerate(members)}
        self._quantities = {index: quantities[index] for index in members}
        self._base = np.array([quantities[index].base for index in members])
        self._moved = np.array(
            [bool(q.distribution or q.formula) for q in self._quantities.values()]
        )
        self._priors = {
            index: _by_normal_score(each.distribution)
            for index, each in self._quantities.items()
            if each.distribution
        }
        names = {index: _dimension(quantities, index) for index in self._priors}
        self._names = sorted(set(names.values()))
        self._dimensions = {index: self._names.index(name) for index, name in names.items()}
        self._groups = {
            siblings: np.array([self._rows[index] for index in siblings.members])
            for siblings in groups
        }

    def posterior(self, uses: Mapping[int, int], effort: float) -> dict[int, Marginal]:
        """By quantity. `uses` is the number of the site's groups of siblings that each is in."""
        count = min(max(_VALUES // len(self._names), _FEWEST_DRAWS), _MOST_DRAWS)
        count = max(round(count * effort), _FEWEST_DRAWS)
        points, weights = smc.sample(self._log_likelihood, len(self._names), count)
        values = self._values(points)
        shares = self._shares(values)
        if any((paths.probability(shares) * weights).sum() <= _RULED_OUT for paths in self._terms):
            cells = ", ".join(str(self._quantities[index].cell) for index in [*self._priors][:8])
            raise FireRiskError(_IMPOSSIBLE.format(cells=cells))
        # The fires tell of the shares as scaled to sum to 1, so those are what is reported. That
        # needs every member to be sampled, and none to be used beside other siblings too.
        for siblings, rows in self._groups.items():
            if all(index in self._priors and uses[index] == 1 for index in siblings.members):
                values[rows] = shares[siblings][: len(rows)]
        joint = JointSample(self._names[0], weights)
        return {index: Marginal(joint, values[self._rows[index]]) for index in self._priors}

    def _values(self, points: Floats) -> Floats:
        """[members, particles]"""
        values = np.repeat(self._base[:, None], points.shape[1], axis=1)
        for index, prior in self._priors.items():
            values[self._rows[index]] = prior(points[self._dimensions[index]])
        return values

    def _shares(self, values: Floats) -> dict[Siblings, list[Floats]]:
        """Each branch's probability [particles], by the rule that the model itself uses."""
        cases = Cases(values, np.broadcast_to(self._moved[:, None], values.shape))
        found = {}
        for siblings, rows in self._groups.items():
            fork = Fork(rows[:, None], siblings.has_remainder, self._base)
            found[siblings] = shares = [share[0] for share in fork.shares(cases)]
            if siblings.has_remainder and len(rows) > 1:
                # Where the others leave the remainder nothing, a steep slope leads the sampler
                # back, even if that is so in nearly all of the prior.
                excess = np.maximum(values[rows].sum(axis=0) - 1, 0)
                shares[-1] = np.maximum(shares[-1], _RULED_OUT * np.exp(-100 * excess))
        return found

    def _log_likelihood(self, points: Floats) -> Floats:
        shares = self._shares(self._values(points))
        logs = np.zeros(points.shape[1])
        for paths, weight in self._terms.items():
            logs += weight * np.log(np.maximum(paths.probability(shares), 1e-300))
        return logs


def _by_normal_score(prior: Distribution) -> Callable[[Floats], Floats]:
    """The prior's value at each normal score. A table spares its slow inverse."""
    from scipy.special import ndtr

    if isinstance(prior, Discrete):
        return lambda scores: prior.ppf(ndtr(scores))
    table = prior.ppf(ndtr(_SCORES))
    slopes = np.diff(table, append=table[-1])

    def interpolated(scores: Floats) -> Floats:
        places = np.clip((scores - _SCORES[0]) / (_SCORES[1] - _SCORES[0]), 0, len(table) - 1)
        below = places.astype(np.intp)
        return np.asarray(table[below] + (places - below) * slopes[below])

    return interpolated
