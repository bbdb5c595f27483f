"""What a site's first alternative is made of, each part under a key that says what it is about.

Two sites' parts can then be set against each other, and mixed into a site between the two.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from firerisk_xl.model.quantity import Quantity, with_computed_bases
from firerisk_xl.model.shared_events import EventLaw, TreeQuantities
from firerisk_xl.model.site import (
    Alternative,
    Area,
    Barrier,
    Branch,
    Cost,
    GroupWall,
    Parameter,
    Site,
    Tree,
)
from firerisk_xl.text import fold

Key = tuple[str, ...]
SiteRow = Parameter | Cost | Barrier

# Other keys start with "parameter", "cost" or "barrier" for a row, or else with "quantity".
STRUCTURE, ROUTES, PERSPECTIVE = ("structure",), ("routes",), ("perspective",)
_FIRST = "first"  # stands for the first alternative's name, which may have changed


class Inputs:
    """Names are folded and everything is sorted, so that neither spelling nor order matters.

    Rows and branches keep the site's own indexes of their quantities, which `keys` translates.
    """

    def __init__(self, site: Site) -> None:
        self.site = site
        first = site.alternatives[0].name
        self.keys = _quantity_keys(site)
        areas = sorted(map(_folded_area, site.areas.values()), key=lambda area: area.name)
        self.areas = {area.name: area for area in areas if not area.wall}
        # They belong to a wall between groups, and come and go with its rows.
        self.junctions = {area.name: area for area in areas if area.wall}
        used = sorted({site.areas[leaf].tree for leaf in site.leaves}, key=fold)
        self.trees = {fold(name): _folded_tree(site.trees[name]) for name in used}
        rows: list[SiteRow] = [*site.parameters, *site.costs, *site.barriers]
        self.rows = dict(_folded_row(row) for row in rows if row.alternative in ("", first))
        routes = [r for r in site.routes if r.alternative == first]
        folded = (
            replace(r, name="", steps=tuple(sorted({*map(fold, r.steps)})), alternative="")
            for r in routes or [r for r in site.routes if not r.alternative]
        )
        self.routes = sorted(folded, key=lambda r: (r.steps, r.is_side_process, r.share))
        reached = [row.quantity for row in self.rows.values()]
        branches = (b for tree in self.trees.values() for b in tree.branches())
        reached += [b.quantity for b in branches if b.quantity is not None]
        self.indexes: dict[Key, int] = {}
        for index in reached:
            formula = site.quantities[index].formula
            reached += formula.inputs if formula and self.keys[index] not in self.indexes else ()
            self.indexes[self.keys[index]] = index

    def quantity(self, key: Key) -> Quantity:
        """The quantity with this key, or that of the row with it."""
        index = self.rows[key].quantity if key in self.rows else self.indexes[key]
        return self.site.quantities[index]

    def has(self, key: Key) -> bool:
        return key in self.rows or key in self.indexes

    def shape_of(self, tree: str) -> object:
        """All but the numbers that are typed in the tree; None if it is not in use."""
        if tree not in self.trees:
            return None
        nodes = self.trees[tree].nodes
        return next(iter(nodes)), {
            node: [
                (b.next, b.parameter, b.quantity is not None and self.keys[b.quantity])
                for b in each
            ]
            for node, each in nodes.items()
        }


def _quantity_keys(site: Site) -> list[Key]:
    first = site.alternatives[0].name
    names = [
        each.identity.removesuffix(fold(first)) + "*"
        if each.alternative == first
        else each.identity
        for each in site.quantities
    ]
    for tree in site.trees.values():
        for node, branches in tree.nodes.items():
            for branch in branches:
                if branch.quantity is not None:
                    parts = ("tree", tree.name, node, branch.name or branch.next)
                    names[branch.quantity] = fold("|".join(parts))
    seen: Counter[str] = Counter()
    keys: list[Key] = []
    for name in names:
        seen[name] += 1
        keys.append(("quantity", name, str(seen[name])))
    return keys


def _folded_area(area: Area) -> Area:
    if wall := area.wall:
        wall = GroupWall.of(map(fold, wall.between), map(fold, wall.and_), wall.one_way)
    name, part_of, tree = map(fold, (area.name, area.part_of, area.tree))
    return replace(area, name=name, part_of=part_of, tree=tree, cell=None, position=None, wall=wall)


def _folded_tree(tree: Tree) -> Tree:
    def folded(branch: Branch) -> Branch:
        return Branch(fold(branch.name), fold(branch.next), fold(branch.parameter), branch.quantity)

    nodes = {
        fold(node): tuple(sorted(map(folded, tree.nodes[node]), key=lambda b: (b.name, b.next)))
        for node in (tree.order[0], *sorted(tree.order[1:], key=fold))
    }
    return Tree(fold(tree.name), nodes)


def _folded_row(row: SiteRow) -> tuple[Key, SiteRow]:
    own = _FIRST if row.alternative else ""
    if isinstance(row, Barrier):
        ends = [fold(row.between), fold(row.and_)]
        first, second = ends if row.one_way else sorted(ends)
        key = ("barrier", first, second, "one way" * row.one_way, own)
        return key, replace(row, between=first, and_=second, alternative=own)
    row = replace(row, area=fold(row.area), alternative=own)
    if isinstance(row, Cost):
        key = ("cost", fold(row.outcome), row.area, row.type, own)
        return key, replace(row, outcome=key[1])
    return ("parameter", fold(row.name), row.area, own), replace(row, name=fold(row.name))


def differences(old: Inputs, new: Inputs) -> dict[Key, bool]:
    """The parts that differ, each with whether it is only in a quantity's Base.

    A computed quantity differs only if its formula does: else the change is in its inputs.
    """
    found: dict[Key, bool] = {}
    if old.areas != new.areas or any(old.shape_of(t) != new.shape_of(t) for t in old.trees):
        found[STRUCTURE] = False
    routes = ([replace(r, share=round(r.share, 12)) for r in side.routes] for side in (old, new))
    if next(routes) != next(routes):
        found[ROUTES] = False
    if old.site.settings.perspective != new.site.settings.perspective:
        found[PERSPECTIVE] = False
    for key in old.rows.keys() | new.rows.keys():
        used = {
            side.keys[side.rows[key].quantity] if key in side.rows else None for side in (old, new)
        }
        if len(used) > 1:
            found[key] = False
    for key in old.indexes.keys() & new.indexes.keys():
        was, now = old.quantity(key), new.quantity(key)
        varies_alike = (was.variation, was.largest) == (now.variation, now.largest)
        if not varies_alike or not _same_formula(old, new, key):
            found[key] = False
        elif not was.formula and abs(was.base - now.base) > 1e-13 * abs(was.base):
            found[key] = True
    return dict(sorted(found.items()))


def _same_formula(old: Inputs, new: Inputs, key: Key) -> bool:
    """Judged by its results, as the same one may be written with its terms in another order."""
    was, now = old.quantity(key).formula, new.quantity(key).formula
    if was is None or now is None:
        return was is now
    before, after = [old.keys[i] for i in was.inputs], [new.keys[i] for i in now.inputs]
    if set(before) != set(after):
        return False
    random = np.random.default_rng(0)
    trials = {}
    for each in sorted(set(before)):
        ends = [old.quantity(each).base, new.quantity(each).base]
        trials[each] = [*ends, *random.uniform(0.8, 1, 4) * ends[0]]
    with np.errstate(all="ignore"):
        results = [
            formula.compute(np.array([trials[each] for each in inputs]))
            for formula, inputs in ((was, before), (now, after))
        ]
    return bool(np.allclose(results[0], results[1], rtol=1e-12, atol=0, equal_nan=True))


def mixed(old: Inputs, new: Inputs, changed: Collection[Key]) -> tuple[Site, dict[Key, int]]:
    """The old site with these parts of the new, and the index of each of its quantities."""

    def side(key: Key) -> Inputs:
        return new if key in changed else old

    indexes = {key: place for place, key in enumerate(sorted({*old.indexes, *new.indexes}))}
    quantities, gates = [], {}
    events: dict[int, EventLaw] = {}
    for key, place in indexes.items():
        holders = [each for each in (old, new) if key in each.indexes]
        source = side(key) if len(holders) == 2 else holders[0]
        quantity, bases = source.quantity(key), [each.quantity(key).base for each in holders]
        # Its range must hold both values, or a barrier that never fails is left out of the model.
        quantity = replace(quantity, low=min(bases), high=max(bases), distribution=None)
        if formula := quantity.formula:
            inputs = tuple(indexes[source.keys[index]] for index in formula.inputs)
            quantity = replace(quantity, formula=replace(formula, inputs=inputs))
            trees = source.site.part(TreeQuantities)
            if trees and source.indexes[key] in trees.gates:
                gates[place] = trees.gates[source.indexes[key]]
                events |= {
                    i: trees.events[own] for i, own in zip(inputs, formula.inputs, strict=True)
                }
        quantities.append(quantity)

    rows = [
        replace(row, quantity=indexes[side(key).keys[row.quantity]])
        for key in sorted({*old.rows, *new.rows})
        if (row := side(key).rows.get(key))
    ]
    structure, junctions = side(STRUCTURE), old.junctions | new.junctions
    ends = {end for row in rows if isinstance(row, Barrier) for end in (row.between, row.and_)}
    site = Site(
        replace(side(PERSPECTIVE).site.settings, risk_tolerance=None, seed=1),
        with_computed_bases(quantities),
        (Alternative(_FIRST),),
        structure.areas | {name: junctions[name] for name in sorted(ends & junctions.keys())},
        dict(_trees(structure, indexes)),
        tuple(row for row in rows if isinstance(row, Parameter)),
        tuple(row for row in rows if isinstance(row, Cost)),
        tuple(row for row in rows if isinstance(row, Barrier)),
        tuple(side(ROUTES).routes),
    )
    return site.with_part(TreeQuantities(events, gates)) if gates else site, indexes


def _trees(inputs: Inputs, indexes: dict[Key, int]) -> Iterator[tuple[str, Tree]]:
    def moved(branch: Branch) -> Branch:
        if branch.quantity is None:
            return branch
        return replace(branch, quantity=indexes[inputs.keys[branch.quantity]])

    for name, tree in inputs.trees.items():
        yield name, Tree(name, {node: tuple(map(moved, each)) for node, each in tree.nodes.items()})
