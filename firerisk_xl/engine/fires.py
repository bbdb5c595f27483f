"""Where fires start and how they end: origins and event trees."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases
from firerisk_xl.engine.conditioning import Conditioning
from firerisk_xl.engine.forks import Fork
from firerisk_xl.model.design import Design
from firerisk_xl.model.site import FREQUENCY, Branch, Site, Tree


class Origins:
    """The share of the site's fires that starts in each leaf."""

    def __init__(self, site: Site, design: Design, base: Floats) -> None:
        self._leaves = site.leaves
        self.forks: list[tuple[str, list[str], Fork]] = []
        parents = [""]
        for parent in parents:
            children = site.children[parent]
            given = [area for area in children if area in design.origins]
            rest = [area for area in children if area not in design.origins]
            quantities = np.array([design.origins[area].quantity for area in given], dtype=np.intp)
            self.forks.append((parent, given + rest, Fork(quantities[:, None], bool(rest), base)))
            parents += [area for area in children if area in site.children]

    def shares(self, cases: Cases) -> Floats:
        """[leaves, cases]"""
        found: dict[str, Floats] = {"": np.ones(len(cases))}
        for parent, children, fork in self.forks:
            for child, share in zip(children, fork.shares(cases), strict=True):
                found[child] = found[parent] * share[0]
        return np.array([found[leaf] for leaf in self._leaves])


class EventTree:
    """One tree, for all the leaves that use it."""

    def __init__(self, tree: Tree, leaves: list[str], design: Design, base: Floats) -> None:
        self.tree = tree
        self.leaves = leaves
        self.nodes: list[tuple[str, list[Branch], Fork]] = []
        for node in tree.order:
            given = [branch for branch in tree.nodes[node] if not branch.is_remainder]
            rest = [branch for branch in tree.nodes[node] if branch.is_remainder]
            quantities = np.array(
                [[branch_quantity(design, leaf, branch) for leaf in leaves] for branch in given],
                dtype=np.intp,
            ).reshape(len(given), len(leaves))
            self.nodes.append((node, given + rest, Fork(quantities, bool(rest), base)))

    def branch_shares(self, cases: Cases) -> Iterator[tuple[str, list[tuple[Branch, Floats]]]]:
        """Each node, root first, with the probability [leaves, cases] of each of its branches."""
        for node, branches, fork in self.nodes:
            yield node, list(zip(branches, fork.shares(cases), strict=True))

    def outcomes(self, cases: Cases, starting: Floats) -> dict[str, Floats]:
        """Divide the fires `starting` in each leaf [leaves, cases] among the outcomes."""
        arriving = {self.tree.order[0]: starting}
        for node, shares in self.branch_shares(cases):
            here = arriving.pop(node)
            for branch, share in shares:
                if branch.next in arriving:
                    arriving[branch.next] += here * share
                else:
                    arriving[branch.next] = here * share
        return arriving


def branch_quantity(design: Design, leaf: str, branch: Branch) -> int:
    """The quantity behind a branch that is not the remainder."""
    if branch.quantity is not None:
        return branch.quantity
    return design.parameters[leaf, branch.parameter].quantity


class Fires:
    """How often a year a fire starts in a leaf and ends in an outcome, for all such `endings`."""

    def __init__(self, site: Site, design: Design, base: Floats) -> None:
        self.origins = Origins(site, design, base)
        self.conditioning = Conditioning(site, design)
        self._frequency = design.site_wide[FREQUENCY].quantity
        users: dict[str, list[int]] = {}
        for index, leaf in enumerate(site.leaves):
            users.setdefault(site.areas[leaf].tree, []).append(index)
        self._users = list(users.values())
        self.trees = [
            EventTree(site.trees[name], [site.leaves[i] for i in indexes], design, base)
            for name, indexes in users.items()
        ]
        self.endings = [
            (leaf, outcome)
            for each in self.trees
            for outcome in each.tree.outcomes
            for leaf in each.leaves
        ]

    def frequencies(self, cases: Cases) -> Floats:
        """[endings, cases]"""
        origins, total = self.origins.shares(cases), None
        for weight, given in self.conditioning.states(cases):
            starting = origins * (weight * given.values[self._frequency])
            blocks = []
            for each, users in zip(self.trees, self._users, strict=True):
                outcomes = each.outcomes(given, starting[users])
                blocks += [outcomes[outcome] for outcome in each.tree.outcomes]
            total = np.concatenate(blocks) if total is None else total + np.concatenate(blocks)
        assert total is not None
        return total

    def branch_probabilities(self, leaf: str, case: Cases) -> dict[tuple[str, Branch], float]:
        """By node and branch: its probability in one case, for a fire that has come to the node."""
        tree = next(each for each in self.trees if leaf in each.leaves)
        place = tree.leaves.index(leaf)
        taking: dict[tuple[str, Branch], float] = defaultdict(float)
        coming: dict[str, float] = defaultdict(float)
        for weight, given in self.conditioning.states(case):
            reach = defaultdict(float, {tree.tree.order[0]: given.values[self._frequency, 0]})
            for node, shares in tree.branch_shares(given):
                coming[node] += weight[0] * reach[node]
                for branch, share in shares:
                    reach[branch.next] += reach[node] * share[place, 0]
                    taking[node, branch] += weight[0] * reach[node] * share[place, 0]
        # A node that no fire comes to keeps its own numbers.
        return {
            (node, branch): float(
                taking[node, branch] / coming[node] if coming[node] else share[place, 0]
            )
            for node, shares in tree.branch_shares(case)
            for branch, share in shares
        }
