"""Gathers the parts that differ into changes, each of which can be made with or without the others.

Parts belong together where the site would be incomplete with only some of them, and where one
typed fact lies behind them all.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from firerisk_xl.comparison.edits import Shown
from firerisk_xl.comparison.inputs import PERSPECTIVE, ROUTES, STRUCTURE, Inputs, Key, mixed
from firerisk_xl.model import words
from firerisk_xl.model.design import design_of
from firerisk_xl.model.site import DESTROYED, ORIGIN, SITE_WIDE
from firerisk_xl.text import Text, fold, join

_MOST_NAMED = 4
_NO_ROW = Text("no row", "ingen rad")


@dataclass(frozen=True)
class Change:
    """`old` and `new` are given where it is a change in one value."""

    keys: frozenset[Key]
    label: Text
    old: Shown | Text = None
    new: Shown | Text = None
    code: str = ""


def changes_of(
    old: Inputs, new: Inputs, differing: Mapping[Key, bool], facts: Sequence[Change]
) -> list[Change]:
    """In the order of their keys. Each of the `facts` has the parts that one typed fact altered."""
    groups = _joined(
        [
            *([key] for key in differing),
            *_needed_together(old, new, differing),
            *(f.keys for f in facts),
        ]
    )
    found, junctions = [], {*old.junctions, *new.junctions}
    for keys in groups:
        own = [fact for fact in facts if fact.keys <= keys]
        explained = {key for fact in own for key in fact.keys}
        rest = [STRUCTURE] if STRUCTURE in keys - explained else sorted(keys - explained)
        # Of a wall between groups, the way in and the way out are no inputs.
        rest = [key for key in rest if len(junctions.intersection(key[1:3])) != 1] or rest
        named = [*own, *(_single(old, new, key) for key in rest)]
        only = named[0]
        if len(named) == 1:
            found.append(Change(keys, only.label, only.old, only.new, only.code))
        else:
            found.append(Change(keys, listed([each.label for each in named], "; ")))
    return found


def listed(names: Sequence[Text | str], separator: str = ", ") -> Text:
    distinct = list(dict.fromkeys(names))
    more = Text(" and {n} more", " och ytterligare {n}").format(n=len(distinct) - _MOST_NAMED)
    return join(distinct[:_MOST_NAMED], separator) + (more if distinct[_MOST_NAMED:] else "")


def _joined(sets: Iterable[Collection[Key]]) -> list[frozenset[Key]]:
    """The unions of the sets that overlap."""
    group_of: dict[Key, frozenset[Key]] = {}
    for keys in sets:
        group = frozenset(keys).union(*{group_of[key] for key in keys if key in group_of})
        group_of |= dict.fromkeys(group, group)
    return sorted(set(group_of.values()), key=min)


def _needed_together(
    old: Inputs, new: Inputs, differing: Mapping[Key, bool]
) -> Iterable[list[Key]]:
    """Of the rows that were added or removed, and the routes."""
    areas = old.areas.keys() & new.areas.keys()
    trees = [list(side.trees.values()) for side in (old, new)]
    outcomes, parameters = (
        set.intersection(
            *({name for tree in each for name in getattr(tree, what)} for each in trees)
        )
        for what in ("outcomes", "parameters")
    )
    compartments = {a for a in areas if old.areas[a].is_compartment and new.areas[a].is_compartment}
    is_rebuilt = STRUCTURE in differing
    lone = [key for key in differing if (key in old.rows) != (key in new.rows)]
    groups: dict[Key, list[Key]] = defaultdict(list)
    groups[STRUCTURE] += [STRUCTURE] * is_rebuilt
    if any(not areas.issuperset(route.steps) for route in (*old.routes, *new.routes)):
        groups[STRUCTURE] += [ROUTES] * (ROUTES in differing)
    # The shares of the fires that are computed from the areas' sizes change with the areas.
    origins = {
        side.keys[row.quantity]
        for side in (old, new)
        for key, row in side.rows.items()
        if key[:2] == ("parameter", ORIGIN)
    }
    groups[STRUCTURE] += [key for key in origins if is_rebuilt and differing.get(key) is False]
    junctions = old.junctions | new.junctions
    for key in lone:
        kind, name, place = key[:3]
        wall = next((junctions[end].wall for end in (name, place) if end in junctions), None)
        parted = (*wall.between, *wall.and_) if wall else (name, place)
        if kind == "barrier":
            is_in_both = compartments.issuperset(parted)
        else:
            known = {*outcomes, DESTROYED} if kind == "cost" else {*parameters, *SITE_WIDE}
            is_in_both = name in known and (not place or place in areas)
        if is_rebuilt and not is_in_both:
            groups[STRUCTURE].append(key)
        elif kind == "barrier":
            groups[kind, *sorted(parted)].append(key)
    loose = [key for key in lone if key not in groups[STRUCTURE]]
    needed = {ORIGIN, *_lacking_without(old, new, loose, groups[STRUCTURE])}
    for key in loose:
        if key[0] == "parameter" and key[1] in needed:
            groups[STRUCTURE if is_rebuilt else key[:2]].append(key)
    return groups.values()


def _lacking_without(
    old: Inputs, new: Inputs, rows: Collection[Key], structure: Collection[Key]
) -> Iterator[str]:
    """The parameters that some area would lack without these added and removed rows."""
    removed = {key for key in rows if key in old.rows}
    for changed in (removed, {*removed, *structure}):
        site = mixed(old, new, changed)[0]
        design = design_of(site, site.alternatives[0].name)
        yield from (name for name in SITE_WIDE[:1] if name not in design.site_wide)
        for leaf in site.leaves:
            yield from (
                n for n in site.tree_of(leaf).parameters if (leaf, n) not in design.parameters
            )


def _single(old: Inputs, new: Inputs, key: Key) -> Change:
    keys = frozenset([key])
    if key == STRUCTURE:
        return Change(keys, join(_structure(old, new), "; "))
    if key == ROUTES:
        return Change(keys, Text("Material flows", "Materialflöden"))
    if key == PERSPECTIVE:
        was, now = (words.PERSPECTIVES[side.site.settings.perspective] for side in (old, new))
        return Change(keys, Text("Perspective", "Perspektiv"), was, now)
    side = new if new.has(key) else old
    quantity = side.quantity(key)
    label = quantity.label
    if any(update.code == quantity.code for update in side.site.updates):
        label += Text(", with the evidence", ", med erfarenhetsdata")
    both = [each.quantity(key) for each in (old, new) if each.has(key)]
    if len({(each.variation, each.largest) for each in both}) > 1:
        label += Text(
            ", with another Variation or Largest", ", med annan variation eller annat skadetak"
        )
    if not old.has(key):
        label += Text(" (row added)", " (rad tillagd)")
    elif not new.has(key):
        label += Text(" (row removed)", " (rad borttagen)")
    before, after = (each.quantity(key).base if each.has(key) else _NO_ROW for each in (old, new))
    return Change(keys, label, before, after, quantity.code)


def _structure(old: Inputs, new: Inputs) -> Iterator[Text]:
    def names(keys: Iterable[str], *among: Mapping[str, object]) -> Text:
        typed = {fold(name): name for each in among for name in each}
        return listed([typed[key] for key in sorted(keys)])

    both = old.areas.keys() & new.areas.keys()
    for what, areas in (
        (Text("Areas added: ", "Nya områden: "), new.areas.keys() - both),
        (Text("Areas removed: ", "Borttagna områden: "), old.areas.keys() - both),
        (
            Text("Areas changed: ", "Ändrade områden: "),
            {a for a in both if old.areas[a] != new.areas[a]},
        ),
    ):
        if areas:
            yield what + names(areas, old.site.areas, new.site.areas)
    if trees := {t for t in (*old.trees, *new.trees) if old.shape_of(t) != new.shape_of(t)}:
        what = Text("Event trees changed: ", "Ändrade händelseträd: ")
        yield what + names(trees, old.site.trees, new.site.trees)
