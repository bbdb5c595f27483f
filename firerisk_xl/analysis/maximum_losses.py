"""Maximum losses, such as EML and MFL (Johansson 2000, report 3113, §2.4.2 and §2.4.3).

Under a definition each barrier either holds or fails, so a burn-out has one burnt set. That is
found by a search of the graph, and is exact however large the building is.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.mean_risk import fire_losses
from firerisk_xl.analysis.risk_profile import RiskProfile, risk_profile
from firerisk_xl.analysis.study import Study
from firerisk_xl.arrays import Flags, Floats
from firerisk_xl.engine.cases import Cases, complete, with_changes
from firerisk_xl.engine.conditioning import Conditioning
from firerisk_xl.engine.events import CostRows, EventCosts, FixedEvents
from firerisk_xl.engine.losses import Losses
from firerisk_xl.engine.model import Model
from firerisk_xl.model.costs import DOWNTIME
from firerisk_xl.model.quantity import computing_order
from firerisk_xl.model.questions import LossDefinition, loss_definitions_of
from firerisk_xl.model.site import DESTROYED, Site

_KINDS = ("property", "interruption", "total")
_ROUNDING = 1e-6  # of a loss at its Largest, which the strata give as a difference of integrals
_FEWEST_FIRES = 10  # sampled ones, that a frequency must rest on


@dataclass(frozen=True)
class MaximumLoss:
    """The costliest outcome that a fire starting in `compartment` can reach under one definition.

    `burnt` are the compartments that burn out in it, the first one first. `months` is its longest
    downtime. Hidden costs are part of `total`.
    """

    name: str
    compartment: str
    property: float
    interruption: float
    total: float
    outcome: str
    burnt: tuple[str, ...]
    months: float


def maximum_losses(study: Study, alternative: int = 0) -> list[list[MaximumLoss]]:
    """For each definition, the loss of each compartment in which fires start, in sheet order."""
    return study.once(_maximum_losses, alternative)


def largest_losses(study: Study, alternative: int = 0) -> list[MaximumLoss]:
    """The site's own figure under each definition: that of its worst compartment."""
    return [max(each, key=lambda loss: loss.total) for each in maximum_losses(study, alternative)]


def site_value(study: Study, alternative: int = 0) -> list[float]:
    """The property, interruption and total loss if every compartment burnt out."""
    return study.once(_site_value, alternative)


def frequency_of(study: Study, alternative: int, total: float) -> float | None:
    """How often a year any fire costs that much or more, with protections as reliable as at Base.

    None where spread is sampled and too few of the fires reach it to tell.
    """
    profile = study.once(_total_profile, alternative)
    frequency = float(profile.frequency_of(total * (1 - _ROUNDING)))
    resolution = study.deterministic(alternative).losses.resolution
    return frequency if frequency >= _FEWEST_FIRES * resolution else None


def mean_frequencies(study: Study) -> list[float]:
    """The same for each of the first alternative's `largest_losses`, as a mean over the inputs."""
    totals = np.array([each.total for each in largest_losses(study)]) * (1 - _ROUNDING)
    levels = np.unique(totals)

    def reached(losses: Losses) -> list[Floats]:
        # Counted before long lists are merged, which would blur a loss that is just at a level.
        amounts = losses.amounts("total")
        return [sum((amounts >= level for level in levels), np.zeros(amounts.shape))]

    (fires,) = fire_losses(study, study.model(), reached)
    counts = np.searchsorted(levels, totals) + 0.5
    return [float((fires.frequencies * (fires.amounts > n)).sum(0) @ fires.weights) for n in counts]


def _total_profile(study: Study, alternative: int) -> RiskProfile:
    if study.settings.perspective == "total":
        return study.risk_profile(alternative)
    return risk_profile(study.deterministic(alternative).losses, "total")


def _rows(study: Study, alternative: int) -> CostRows:
    model = study.model(alternative)
    return CostRows(study.site, model.design, model.limited)


def _site_value(study: Study, alternative: int) -> list[float]:
    everything = np.ones((1, len(study.site.compartments)), np.bool_)
    return list(_costs(study.site, study.once(_rows, alternative), everything)[-1].tolist())


def _maximum_losses(study: Study, alternative: int) -> list[list[MaximumLoss]]:
    model, rows = study.model(alternative), study.once(_rows, alternative)
    return [_under(definition, model, rows) for definition in loss_definitions_of(study.site)]


def _under(definition: LossDefinition, model: Model, rows: CostRows) -> list[MaximumLoss]:
    site, quantities = model.site, model.site.quantities
    moved = {i: 1.0 for each in definition.works for i in each.members if quantities[i].base > 0}
    moved |= {index: 0.0 for each in definition.fails for index in each.members}
    case = complete(with_changes(quantities, [moved]), quantities, computing_order(quantities))

    sets = _burnt_sets(model, definition.threshold, moved)
    costs = _costs(site, rows, sets)
    events = {ending: event for event, ending in enumerate(model.limited_endings)}
    events |= {ending: rows.limited + compartment for ending, compartment in model.burn_outs}
    worst: dict[str, int] = {}
    for ending in np.flatnonzero(_can_happen(model, case)).tolist():
        leaf = model.fires.endings[ending][0]
        place = site.compartment_of(leaf) or leaf
        if place not in worst or costs[events[ending], -1] > costs[events[worst[place]], -1]:
            worst[place] = ending

    downtimes = rows.sums((DOWNTIME,), _at_largest(site))[:, 0]
    names = np.array(site.compartments, object)
    is_shown = np.array([name not in site.junctions for name in site.compartments], bool)
    found = []
    for place in (area for area in site.areas if area in worst):
        event, outcome = events[worst[place]], model.fires.endings[worst[place]][1]
        burnt: tuple[str, ...] = ()
        months = downtimes[event]
        if outcome == DESTROYED:
            members = sets[event - rows.limited]
            burnt = (place, *(name for name in names[members & is_shown] if name != place))
            months = downtimes[rows.limited :][members].max()
        property_, interruption, total = costs[event].tolist()
        found.append(
            MaximumLoss(
                definition.name,
                place,
                property_,
                interruption,
                total,
                outcome,
                burnt,
                float(months),
            )
        )
    return found


def _can_happen(model: Model, case: Cases) -> Flags:
    """Which endings a fire can reach, [endings], given that it starts in the ending's leaf."""
    possible = np.zeros(len(model.fires.endings), np.bool_)
    for weight, given in Conditioning(model.site, model.design).states(case):
        blocks = []
        for each in model.fires.trees:
            outcomes = each.outcomes(given, np.ones((len(each.leaves), 1)))
            blocks += [outcomes[outcome][:, 0] for outcome in each.tree.outcomes]
        possible |= weight[0] * np.concatenate(blocks) > 0
    return possible


def _burnt_sets(model: Model, threshold: float, moved: dict[int, float]) -> Flags:
    """What a burn-out in each compartment reaches, [starts, compartments].

    A barrier that is named under Works or Fails does as it is told there.
    """
    site = model.site
    place = {name: index for index, name in enumerate(site.compartments)}
    reach = np.eye(len(place), dtype=np.bool_)
    onward: list[list[int]] = [[] for _ in place]
    for barrier in model.design.barriers:
        holds = moved.get(barrier.quantity, site.quantities[barrier.quantity].base)
        for near, far in barrier.passages if holds <= threshold and holds < 1 else ():
            onward[place[near]].append(place[far])
    for start, reached in enumerate(reach):
        waiting = [start]
        while waiting:
            for target in onward[waiting.pop()]:
                if target < start:  # searched already
                    reached |= reach[target]
                elif not reached[target]:
                    reached[target] = True
                    waiting.append(target)
    return reach


def _costs(site: Site, rows: CostRows, sets: Flags) -> Floats:
    """[events, _KINDS], for the fires that end short of a burn-out and then for these sets."""
    costs = EventCosts(rows, FixedEvents(rows, range(rows.limited), sets), _at_largest(site))
    return np.hstack([costs.amounts(kind) for kind in _KINDS])


def _at_largest(site: Site) -> Floats:
    """The values [quantities, 1], with each cost at its Largest, or else at Base."""
    return np.array([[q.largest if q.largest < math.inf else q.base] for q in site.quantities])
