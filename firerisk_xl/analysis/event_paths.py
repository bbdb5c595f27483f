"""One area's event tree with its numbers, at Base."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from firerisk_xl.analysis.study import Study
from firerisk_xl.engine.cases import at_base
from firerisk_xl.model.site import DESTROYED, Branch


@dataclass(frozen=True)
class AreaTree:
    frequency: float  # fires a year that start in the area
    nodes: dict[str, list[tuple[Branch, float]]]  # each before those that it leads to
    reach: Mapping[str, float]  # the share of the fires that gets to each node and outcome
    losses: Mapping[str, float]  # a fire, by outcome, from the site's perspective

    @property
    def mean_loss(self) -> float:
        return sum(self.reach[outcome] * loss for outcome, loss in self.losses.items())


def area_tree(study: Study, leaf: str, alternative: int) -> AreaTree:
    site, kind = study.site, study.settings.perspective
    model, result = study.model(alternative), study.deterministic(alternative)
    base = at_base(site.quantities)
    tree, found = site.tree_of(leaf), model.fires.branch_probabilities(leaf, base)
    nodes, reach = {}, {tree.order[0]: 1.0}
    for node in tree.order:
        nodes[node] = [(branch, found[node, branch]) for branch in tree.nodes[node]]
        for branch, share in nodes[node]:
            reach[branch.next] = reach.get(branch.next, 0.0) + reach[node] * share

    amounts = result.losses.mean_amounts(kind)[:, 0]
    losses = {
        outcome: float(amounts[index])
        for index, (area, outcome) in enumerate(model.limited)
        if area == leaf
    }
    if DESTROYED in tree.outcomes:
        compartment = site.compartments.index(site.compartment_of(leaf))
        losses[DESTROYED] = result.compartments()[compartment].with_spread[kind]
    share = float(model.fires.origins.shares(base)[site.leaves.index(leaf), 0])
    return AreaTree(result.fire_frequency * share, nodes, reach, losses)
