"""What each barrier and protection system would save if it never failed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.tornado import results_of
from firerisk_xl.analysis.valuation import risk_values
from firerisk_xl.engine.fires import branch_quantity
from firerisk_xl.engine.losses import standard_error
from firerisk_xl.engine.model import Model
from firerisk_xl.text import Text, join

_ROUNDING = 1e-10


@dataclass(frozen=True)
class Protection:
    """`low` to `high` is how often it works now, in the places that it covers.

    `avoided` is expected loss a year, and `worth` the fall in the annual value of the risk.
    `error` is the standard error of `avoided` from sampled spread.
    """

    name: Text | str
    is_barrier: bool
    low: float
    high: float
    avoided: float
    worth: float
    error: float


@dataclass(frozen=True)
class _Trial:
    """One way to make a protection perfect, by these `changes` to quantities. Of trials with
    equal `rivals`, only the one that avoids most loss is reported."""

    name: Text | str
    rivals: object
    works: list[float]
    changes: dict[int, float]
    is_barrier: bool = False


def protections(study: Study) -> list[Protection]:
    """Of the first alternative at Base, the most valuable first."""
    model, site = study.model(), study.site
    trials = [*_systems(model), *_barriers(model)]
    changes = [{}, *(trial.changes for trial in trials)]
    found = results_of(site, model.expected_and_noise, changes, study.progress)
    expected = risks = found[:, 0]
    errors = standard_error((found[1:, 1:] - found[0, 1:]).T)
    if site.settings.risk_tolerance is not None:
        risks = results_of(site, partial(risk_values, model), changes, study.progress)
    best: dict[object, Protection] = {}
    gains = np.column_stack([expected[0] - expected[1:], risks[0] - risks[1:], errors])
    for trial, (avoided, worth, error) in zip(trials, gains.tolist(), strict=True):
        least = best[trial.rivals].avoided if trial.rivals in best else _ROUNDING * expected[0]
        if avoided > least:
            ends = min(trial.works), max(trial.works)
            best[trial.rivals] = Protection(
                trial.name, trial.is_barrier, *ends, avoided, worth, error
            )
    return sorted(best.values(), key=lambda protection: -protection.worth)


def _barriers(model: Model) -> Iterator[_Trial]:
    for barrier in model.design.barriers:
        if (holds := model.site.quantities[barrier.quantity].base) < 1:
            name = (" → " if barrier.one_way else " | ").join((barrier.between, barrier.and_))
            yield _Trial(name, barrier, [holds], {barrier.quantity: 1.0}, is_barrier=True)


def _systems(model: Model) -> Iterator[_Trial]:
    """The systems in the event trees. A tree does not say which branch is success, so each in
    turn is made certain.

    A node with three or more branches and no remainder sorts fires by kind, and is no system.
    """
    site = model.site
    # By the node's given branches: their quantities in each place, and its remainder if any.
    nodes: dict[tuple[Text | str, ...], tuple[set[tuple[int, ...]], bool]] = {}
    for leaf in site.leaves:
        tree = site.tree_of(leaf)
        for node in tree.order:
            given = [branch for branch in tree.nodes[node] if not branch.is_remainder]
            has_remainder = len(given) < len(tree.nodes[node])
            if given and (has_remainder or len(given) == 2):
                names = tuple(b.parameter or join((node, b.name), ": ") for b in given)
                places, _ = nodes.setdefault(names, (set(), has_remainder))
                places.add(tuple(branch_quantity(model.design, leaf, b) for b in given))
    for names, (places, has_remainder) in nodes.items():
        bases = {place: [site.quantities[index].base for index in place] for place in places}
        for chosen in range(len(names) + has_remainder):
            # Past the last given branch comes the remainder: the parameters are then failures.
            works = {p: [*base, max(1 - sum(base), 0)][chosen] for p, base in bases.items()}
            # Where it never works there is none, and installing one is another question.
            for is_there in (True, False):
                if covered := [place for place in places if (works[place] > 0) == is_there]:
                    yield _Trial(
                        names[chosen] if chosen < len(names) else join(names, "; "),
                        (names, is_there),
                        [works[place] for place in covered],
                        {q: float(i == chosen) for place in covered for i, q in enumerate(place)},
                    )
