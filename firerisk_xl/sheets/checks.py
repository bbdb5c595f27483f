"""Errors that show only when the sheets are put together."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from firerisk_xl.model import words
from firerisk_xl.model.design import Design, quantity_of
from firerisk_xl.model.site import DESTROYED, FREQUENCY, NO_LOSS, Site
from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.sheets import cells
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.spelling import Names, suggestion
from firerisk_xl.sheets.structure import RESERVED_OUTCOMES, TreeReader
from firerisk_xl.sheets.sums import check_sum
from firerisk_xl.text import Text, fold


def listed(names: Iterable[str], most: int = 6) -> str:
    found = list(names)
    return ", ".join(f'"{name}"' for name in found[:most]) + (", …" if found[most:] else "")


def in_alternatives(site: Site, found: Sequence[Iterable[Problem]]) -> Iterator[Problem]:
    """Each alternative's problems, told once, and with its name unless all have them."""
    havers: dict[Problem, dict[str, None]] = {}
    for alternative, problems in zip(site.alternatives, found, strict=True):
        for problem in problems:
            havers.setdefault(problem, {})[alternative.name] = None
    for problem, names in havers.items():
        where = Text(" (In {names}.)", " (I {names}.)").format(names=listed(names))
        if len(names) < len(found):
            limitation = problem.limitation and problem.limitation + where
            problem = replace(problem, message=problem.message + where, limitation=limitation)
        yield problem


def check_outcomes(reading: Reading, trees: TreeReader, costed: Iterable[str]) -> None:
    """`costed` are the outcomes of the site's costs, which a survey adds to."""
    priced = [cells.canonical(row.value(f.OUTCOME)) for row in reading.rows(f.COSTS)]
    priced += costed
    named = Names(priced)
    reserved = {RESERVED_OUTCOMES.get(fold(name)) for name in priced} | {NO_LOSS}
    nodes = [node for tree in trees.trees.values() for node in tree.nodes]
    for outcome, row in trees.ends.items():
        if outcome not in reserved and not named.find(outcome):
            message = Text(
                '"{name}" is neither a node of this tree nor an outcome on Costs. Correct it, or '
                "add a row for it on Costs.",
                '"{name}" är varken en nod i detta träd eller ett utfall på Kostnader. Rätta det '
                "eller lägg till en rad för det på Kostnader.",
            ).format(name=words.outcome_name(outcome))
            row.error(f.NEXT, message + suggestion(outcome, [*priced, *nodes, *RESERVED_OUTCOMES]))


def check_compartments(site: Site) -> Iterator[Problem]:
    for leaf in site.leaves:
        if DESTROYED in site.tree_of(leaf).outcomes and not site.compartment_of(leaf):
            message = Text(
                'A fire in "{area}" can end as destroyed, but the area lies in no compartment. Set '
                "Compartment to yes here or on an area that it is part of.",
                'En brand i "{area}" kan få utfallet förstörd, men området ligger inte i någon '
                "brandcell. Sätt Brandcell till ja här eller på ett överordnat område.",
            )
            yield Problem(site.areas[leaf].cell, message.format(area=leaf))


def check_design(site: Site, design: Design, header: CellRef | None) -> Iterator[Problem]:
    """`header` is that of Parameters, for a row that is missing there."""
    if FREQUENCY not in design.site_wide:
        yield Problem(
            header,
            Text(
                "No row gives frequency, the number of fires a year in the whole site. Add one.",
                "Ingen rad anger frekvens, antalet bränder per år i hela anläggningen. Lägg till "
                "en.",
            ),
        )
    yield from _origins(site, design)
    yield from _missing_parameters(site, design)
    yield from _branch_sums(site, design)


def _origins(site: Site, design: Design) -> Iterator[Problem]:
    for parent, children in site.children.items():
        without = [area for area in children if area not in design.origins]
        given = [
            site.quantities[design.origins[a].quantity] for a in children if a in design.origins
        ]
        if len(without) > 1:
            message = Text(
                "{areas} have no origin row on Parameters, and only one of them can take the "
                "remainder. Add rows with their shares of the fires.",
                "{areas} saknar en rad för ursprung på Parametrar, och bara ett av dem kan ta "
                "resten. Lägg till rader med deras andelar av bränderna.",
            )
            yield Problem(site.areas[without[-1]].cell, message.format(areas=listed(without)))
        elif given:
            what = (
                Text('The origin shares within "{area}"', 'Andelarna (ursprung) inom "{area}"')
                if parent
                else Text("The site's origin shares", "Anläggningens andelar (ursprung)")
            ).format(area=parent)
            total = math.fsum(quantity.base for quantity in given)
            yield from check_sum(total, bool(without), what, given[0].cell)


def _missing_parameters(site: Site, design: Design) -> Iterator[Problem]:
    lacking: dict[tuple[str, str], list[str]] = {}
    for leaf in site.leaves:
        tree = site.tree_of(leaf)
        for name in tree.parameters:
            if (leaf, name) not in design.parameters:
                lacking.setdefault((tree.name, name), []).append(leaf)
    given = {parameter.name for parameter in site.parameters}
    for (tree_name, name), leaves in lacking.items():
        message = Text(
            'No row of Parameters gives "{name}" for {areas}. Add one for the area, or one with '
            "Area blank for all.",
            'Ingen rad på Parametrar anger "{name}" för {areas}. Lägg till en för området, eller '
            "en som gäller alla, med Område tomt.",
        ).format(name=name, areas=listed(leaves))
        branch = next(b for b in site.trees[tree_name].branches() if b.parameter == name)
        yield Problem(branch.cell, message if name in given else message + suggestion(name, given))


def _branch_sums(site: Site, design: Design) -> Iterator[Problem]:
    seen = set()
    for leaf in site.leaves:
        tree = site.tree_of(leaf)
        for node in tree.order:
            given = tuple(
                quantity_of(design, leaf, b) for b in tree.nodes[node] if not b.is_remainder
            )
            has_remainder = len(given) < len(tree.nodes[node])
            is_free = has_remainder and len(given) <= 1
            if is_free or None in given or (given, has_remainder) in seen:
                continue
            seen.add((given, has_remainder))
            values = [site.quantities[index] for index in given if index is not None]
            what = Text(
                'For "{area}", the branches of "{node}" ({cells})',
                'För "{area}": grenarna i "{node}" ({cells})',
            ).format(area=leaf, node=node, cells=", ".join(str(q.cell) for q in values))
            total = math.fsum(value.base for value in values)
            yield from check_sum(total, has_remainder, what, values[0].cell)
