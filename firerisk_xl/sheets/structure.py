"""Reads the site's skeleton: its trees and its hierarchy of areas."""

from __future__ import annotations

import math
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from firerisk_xl import limits
from firerisk_xl.model import words
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.model.site import Area, Branch, Tree
from firerisk_xl.problems import CellRef
from firerisk_xl.sheets import cells, standard_tree
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.spelling import Names, by_spelling
from firerisk_xl.sheets.survey import columns as survey
from firerisk_xl.sheets.table import InputTable, Row
from firerisk_xl.text import Language, Text, fold, say

RESERVED_OUTCOMES = by_spelling(words.OUTCOMES)
RESERVED_PARAMETERS = by_spelling(words.PARAMETERS)
_UNNAMED_TREE = "Standard"
_SURVEYED = Text(
    "Every row of Survey is a compartment. Clear this cell, or remove the area from Survey.",
    "Varje rad på Inventering är en brandcell. Töm cellen eller ta bort området från Inventering.",
)


class TreeReader:
    """`parameters` and `outcomes` are the names in use, and `ends` where each outcome is first."""

    def __init__(self, reading: Reading, language: Language = "en") -> None:
        self._reading = reading
        self.names, self.parameters, self.outcomes = Names(), Names(), Names()
        self.ends: dict[str, Row] = {}
        rows_of: dict[str, list[Row]] = {}
        rows = reading.rows(f.TREE) or _standard_rows(reading, language)
        is_named = any(row.has(f.TREE_NAME) for row in rows)
        for row in rows:
            if not is_named or row.need(f.TREE_NAME):
                name = self.names.add(row.name(f.TREE_NAME) or _UNNAMED_TREE)
                rows_of.setdefault(name, []).append(row)
        self.trees = {name: self._tree(name, rows) for name, rows in rows_of.items()}
        if reading.surveyed:
            for parameter in standard_tree.TREE_PARAMETERS:
                self.parameters.add_spellings(parameter)
            for outcome in (standard_tree.SMALL_FIRE, standard_tree.PUT_OUT, standard_tree.SMOKE):
                self.outcomes.add_spellings(outcome)
        nodes = sum(len(tree.nodes) for tree in self.trees.values())
        reading.limit(f.TREE, nodes, Text("nodes", "noder"), limits.TREE_NODES)
        self.is_sound = bool(rows) and all(row.is_sound for row in rows)

    def _tree(self, name: str, rows: list[Row]) -> Tree:
        names = Names(filter(None, (row.name(f.NODE) for row in rows)))
        nodes: dict[str, list[Branch]] = {}
        links: dict[tuple[str, str], Row] = {}
        for row in rows:
            node = names.find(row.name(f.NODE)) or ""
            if fold(node) in RESERVED_OUTCOMES:
                row.error(f.NODE, _reserved(node))
            following = names.find(row.name(f.NEXT)) or self._outcome(row)
            branch = self._branch(row, node, following)
            if branch.name:
                self._reading.is_first(row, f.BRANCH, name, node, fold(branch.name))
            if branch.is_remainder and any(b.is_remainder for b in nodes.get(node, ())):
                row.error(
                    f.PROBABILITY,
                    Text(
                        'The node "{node}" already has a branch that takes the remainder. Give '
                        "one of them a probability.",
                        'Noden "{node}" har redan en gren som tar resten. Ge den ena en '
                        "sannolikhet.",
                    ).format(node=node),
                )
            nodes.setdefault(node, []).append(branch)
            if node:
                links[node, following] = row
        if loop := _loop({node: [b.next for b in nodes[node]] for node in nodes if node}):
            last = max((links[pair] for pair in pairwise(loop)), key=lambda r: r.index)
            last.error(f.NEXT, _loop_message(loop))
        return Tree(name, {node: tuple(branches) for node, branches in nodes.items()})

    def _outcome(self, row: Row) -> str:
        typed = row.name(f.NEXT)
        outcome = RESERVED_OUTCOMES.get(fold(typed)) or (typed and self.outcomes.add(typed))
        if outcome:
            self.ends.setdefault(outcome, row)
        return outcome

    def _branch(self, row: Row, node: str, following: str) -> Branch:
        branch = Branch(row.name(f.BRANCH), following, cell=row.cell(f.PROBABILITY))
        if not row.has(f.PROBABILITY):
            return branch
        if cells.looks_like_number(row.value(f.PROBABILITY)):
            value = row.number(f.PROBABILITY, 0, 1)
            value = math.nan if value is None else value
            label = words.label(f"{node}: {branch.name or following}")
            quantity = Quantity("", label, Measure.PROBABILITY, value, value, value)
            self._reading.quantities.append(replace(quantity, identity="tree", cell=branch.cell))
            return replace(branch, quantity=len(self._reading.quantities) - 1)
        typed = row.name(f.PROBABILITY)
        if fold(typed) in RESERVED_PARAMETERS:
            row.error(f.PROBABILITY, _reserved(typed))
        return replace(branch, parameter=self.parameters.add(typed))


class _StandardRow(Row):
    """It stands on no sheet, so what is said of it points to the header of Survey."""

    def cell(self, column: Column, part: int = 0) -> CellRef:
        return self.header


def _standard_rows(reading: Reading, language: Language) -> list[Row]:
    """The tree of a survey that has none of its own."""
    if not reading.surveyed:
        return []
    header = reading.tables[survey.SURVEY].header
    places = {column: (place,) for place, column in enumerate(f.TREE.columns)}
    table = InputTable(f.TREE, header, places, reading.problems)
    return [
        _StandardRow(
            table,
            index,
            {places[c][0]: say(x, language) for c, x in entry.items() if isinstance(x, Text | str)},
            header,
            places,
        )
        for index, entry in enumerate(standard_tree.standard_tree(small_is_remainder=True))
    ]


def surveyed_rows(reading: Reading) -> dict[str, Row]:
    """Each compartment's own row of Survey. The other rows there are measures."""
    return {
        reading.areas.add(name): row
        for row in reading.rows(survey.SURVEY)
        if not row.has(survey.ALTERNATIVE)
        and (name := row.name(survey.NAME))
        and reading.is_first(row, survey.NAME, fold(name))
    }


def leaf_names(reading: Reading) -> list[str]:
    """The areas where fires start, as far as the cells show before they are checked."""
    rows = reading.rows(f.AREAS)
    parents = {fold(row.remark(f.PART_OF)) for row in rows}
    homes = (row for row in reading.rows(survey.SURVEY) if not row.has(survey.ALTERNATIVE))
    names = [
        *(row.remark(survey.NAME) for row in homes),
        *(row.remark(f.AREA_NAME) for row in rows),
    ]
    return [name for name in dict.fromkeys(names) if name and fold(name) not in parents]


def read_areas(reading: Reading, trees: TreeReader) -> dict[str, Area]:
    """A compartment on Survey needs a row on Areas only for a Part of or a Tree."""
    rows = reading.surveyed | {
        reading.areas.add(name): row
        for row in reading.rows(f.AREAS)
        if (name := row.name(f.AREA_NAME)) and reading.is_first(row, f.AREA_NAME, fold(name))
    }
    reading.limit(f.AREAS, len(rows), Text("areas", "områden"), limits.AREAS)
    parents = {name: row.one_of(f.PART_OF, reading.areas, f.AREAS) for name, row in rows.items()}
    while loop := _loop({name: [parent] for name, parent in parents.items()}):
        last = max(loop, key=lambda name: rows[name].index)
        rows[last].error(f.PART_OF, _loop_message(loop))
        parents[last] = ""
    tree_of = {"": next(iter(trees.trees), "")}
    for name in TopologicalSorter({name: [parents[name]] for name in rows}).static_order():
        if name:
            own = rows[name].one_of(f.AREA_TREE, trees.names, f.TREE) if trees.trees else ""
            tree_of[name] = own or tree_of[parents[name]]
    areas = {}
    for name, row in rows.items():
        said = row.flag(f.COMPARTMENT)
        home = reading.surveyed.get(name, row)
        if said is False and home is not row:
            row.error(f.COMPARTMENT, _SURVEYED)
        is_compartment = name in reading.surveyed or (not parents[name] if said is None else said)
        is_other_tenant = bool(row.flag(f.OTHER_TENANT) or home.flag(f.OTHER_TENANT))
        cell, position = (
            row.cell(f.AREA_NAME),
            _position(home, is_compartment) or _position(row, is_compartment),
        )
        areas[name] = Area(
            name, parents[name], is_compartment, tree_of[name], cell, position, is_other_tenant
        )
    count = sum(area.is_compartment for area in areas.values())
    reading.limit(f.AREAS, count, Text("compartments", "brandceller"), limits.COMPARTMENTS)
    return areas


def _position(row: Row, is_compartment: bool) -> tuple[float, float] | None:
    x, y = row.number(f.MAP_X), row.number(f.MAP_Y)
    if x is not None and y is not None and is_compartment:
        return x, y
    if x is not None or y is not None:
        message = Text(
            "This position is not used. The map takes one with both Map X and Map Y, for a "
            "compartment.",
            "Detta läge används inte. Kartan kräver både Karta X och Karta Y, för en brandcell.",
        )
        row.warn(f.MAP_Y if x is None else f.MAP_X, message)
    return None


def _loop(following: dict[str, list[str]]) -> list[str]:
    """One loop, ending where it starts; empty if there is none."""
    try:
        TopologicalSorter(following).prepare()
    except CycleError as error:
        return list(reversed(error.args[1]))
    return []


def _loop_message(loop: list[str]) -> Text:
    return Text(
        "This makes a loop: {loop}. Change one of its steps.",
        "Detta ger en cirkelreferens: {loop}. Ändra ett av dess steg.",
    ).format(loop=" → ".join(loop[:20]))


def _reserved(name: str) -> Text:
    return Text(
        '"{name}" is a reserved word and cannot be used here. Choose another name.',
        '"{name}" är ett reserverat ord och kan inte användas här. Välj ett annat namn.',
    ).format(name=name)
