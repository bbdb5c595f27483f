"""What each barrier and protection system would save if it never failed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from firerisk_xl.analysis.appraisal import MOST_TOLERANCES, premium_of
from firerisk_xl.analysis.mean_risk import mean_by_event, mean_event_losses
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import risk_values
from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases, at_means, complete
from firerisk_xl.engine.events import EventCosts
from firerisk_xl.engine.fires import branch_quantity
from firerisk_xl.engine.losses import standard_error
from firerisk_xl.engine.model import Model
from firerisk_xl.model.quantity import computing_order
from firerisk_xl.model.standard_labels import is_fire_potential, standard_label
from firerisk_xl.text import Text, join

_ROUNDING = 1e-10
_CELLS = 2_000_000  # quantities × cases, at a time
_STAGE = Text("Protection", "Skydd")


@dataclass(frozen=True)
class Protection:
    """`low` to `high` is how often it works now, in the places that it covers.

    `avoided` is expected loss a year, and `worth` the fall in the annual value of the risk.
    `error` is the standard error of `avoided` from sampled spread. `is_one_of_many` marks a branch
    of a node with three or more, which may stand for a kind of fire and not for a system.
    """

    name: Text | str
    is_barrier: bool
    low: float
    high: float
    avoided: float
    worth: float
    error: float
    is_one_of_many: bool = False


@dataclass(frozen=True)
class _Trial:
    """One way to make a protection perfect, by these `changes` to quantities. A system's trials
    name its `node`, and the `branch` that is made certain."""

    name: Text | str
    works: list[float]
    changes: dict[int, float]
    node: object = None
    branch: int = 0
    branches: int = 2


def protections(study: Study) -> list[Protection]:
    """Of the first alternative, the most valuable first.

    The share of the loss that each avoids is found with the inputs at their means, and is applied
    to the simulation's mean. A payer's part and a risk value are not linear in the costs, so where
    spread is exact each event's is averaged over the iterations.
    """
    model, mean = study.model(), study.simulation().mean
    # Where spread is sampled, every barrier that moves has its fires run again.
    case = at_means(study.site.quantities, model.barrier_quantities if model.is_estimated else ())
    values = complete(case, study.site.quantities, computing_order(study.site.quantities)).values
    trials = [*_systems(model, values[:, 0]), *_barriers(model, values[:, 0])]
    is_averse = study.settings.risk_tolerance is not None
    if model.is_estimated or (study.settings.perspective == "total" and not is_averse):
        found = _results(study, model.expected_and_noise, case, trials)
        expected = risks = found[:, 0]
        errors = standard_error((found[1:, 1:] - found[0, 1:]).T)
        if is_averse:
            risks = _results(study, partial(risk_values, model), case, trials)
    else:
        expected, risks = _results(study, _by_event(study), case, trials).T
        errors = np.zeros(len(trials))
    if not expected[0]:
        return []
    gains = np.column_stack([expected[0] - expected[1:], risks[0] - risks[1:], errors])
    gains *= mean / expected[0]
    success = _successes(trials, gains[:, 0])
    return sorted(
        (
            Protection(
                each.name,
                each.node is None,
                min(each.works),
                max(each.works),
                avoided,
                worth,
                error,
                each.branches > 2,
            )
            for each, (avoided, worth, error) in zip(trials, gains.tolist(), strict=True)
            if avoided > _ROUNDING * mean and each.branch == success[each.node]
        ),
        key=lambda protection: -protection.worth,
    )


def _by_event(study: Study) -> Callable[[Cases], Floats]:
    """The expected loss and the risk value, [cases, 2], from each event's mean ones."""
    losses = values = study.once(mean_event_losses)
    if tolerance := study.settings.risk_tolerance:

        def premiums(costs: EventCosts) -> Floats:
            amounts = costs.amounts(study.settings.perspective)
            return premium_of(np.minimum(amounts, MOST_TOLERANCES * tolerance), tolerance)

        values = losses + mean_by_event(study, premiums)
    both = np.column_stack([losses, values])
    return lambda cases: np.vstack(
        [each.event_frequencies.T @ both for each in study.model().in_chunks(cases)]
    )


def _results(
    study: Study, result: Callable[[Cases], Floats], case: Cases, trials: list[_Trial]
) -> Floats:
    """`result` of the case as it is, and then with each trial's changes."""
    changes, found = [{}, *(each.changes for each in trials)], []
    step = max(1, _CELLS // len(case.values))
    for first in range(0, len(changes), step):
        study.progress(_STAGE, first / len(changes))
        part = changes[first : first + step]
        cases = Cases(case.values.repeat(len(part), 1), case.moved.repeat(len(part), 1))
        for column, change in enumerate(part):
            for quantity, value in change.items():
                cases.set(quantity, value, column)
        found.append(result(cases))
    return np.concatenate(found)


def _successes(trials: list[_Trial], avoided: Floats) -> dict[object, int]:
    """A tree does not say which branch of a node is success. It is the one that avoids most loss
    in all places together, so a second best, such as a slow brigade, is never a protection."""
    sums: dict[object, dict[int, float]] = {}
    for trial, gain in zip(trials, avoided.tolist(), strict=True):
        branches = sums.setdefault(trial.node, {})
        branches[trial.branch] = branches.get(trial.branch, 0) + gain
    return {node: max(branches, key=branches.__getitem__) for node, branches in sums.items()}


def _barriers(model: Model, values: Floats) -> Iterator[_Trial]:
    for barrier in model.design.barriers:
        wall = model.site.wall_of(barrier)
        if wall and (holds := float(values[barrier.quantity])) < 1:
            yield _Trial(wall.name, [holds], {barrier.quantity: 1.0})


def _systems(model: Model, values: Floats) -> Iterator[_Trial]:
    """The systems in the event trees, with each branch in turn made certain.

    A node with three or more branches and no remainder sorts fires by kind, and is no system.
    Nor is the standard tree's first node, which beside a survey has a remainder.
    """
    site = model.site
    # By the names of a node's given branches: its quantities in each place, and the name of its
    # remainder, if it has one.
    nodes: dict[tuple[Text | str, ...], tuple[set[tuple[int, ...]], list[Text]]] = {}
    labels: dict[Text | str, Text | None] = {}
    for leaf in site.leaves:
        tree = site.tree_of(leaf)
        for node in tree.order:
            given = [branch for branch in tree.nodes[node] if not branch.is_remainder]
            rest = [join((node, b.name), ": ") for b in tree.nodes[node] if b.is_remainder]
            sorts_by_size = all(is_fire_potential(branch.parameter) for branch in given)
            if not sorts_by_size and (rest or len(given) == 2):
                names = tuple(b.parameter or join((node, b.name), ": ") for b in given)
                labels |= {b.parameter: standard_label(b.parameter, b.name) for b in given}
                places, _ = nodes.setdefault(names, (set(), rest))
                places.add(tuple(branch_quantity(model.design, leaf, b) for b in given))
    for names, (places, rest) in nodes.items():
        chances = {place: values[list(place)].tolist() for place in places}
        for branch, name in enumerate((*names, *rest)):
            shown = labels.get(name) or name
            works = {p: [*each, max(1 - sum(each), 0)][branch] for p, each in chances.items()}
            # Where it never works there is none, and installing one is another question.
            for is_there in (True, False):
                if covered := [place for place in places if (works[place] > 0) == is_there]:
                    changes = {q: float(i == branch) for p in covered for i, q in enumerate(p)}
                    now = [works[place] for place in covered]
                    yield _Trial(shown, now, changes, names, branch, len(names) + len(rest))
