"""Warnings for input that is legal but probably unmeant."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from firerisk_xl.model import words
from firerisk_xl.model.costs import COST_TYPES
from firerisk_xl.model.design import Design, can_burn, design_of, routes_within, stopped_area
from firerisk_xl.model.site import (
    DESTROYED,
    INDEMNITY_PERIOD,
    MARGIN,
    WAITING_PERIOD,
    Barrier,
    Cost,
    Parameter,
    Site,
)
from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.sheets.checks import in_alternatives, listed
from firerisk_xl.sheets.spelling import Names
from firerisk_xl.text import Text, fold


def site_warnings(site: Site, designs: Sequence[Design]) -> Iterator[Problem]:
    yield from _unused_rows(site, designs)
    yield from _unused_nodes(site)
    yield from _links(site)
    general = design_of(site, "")
    for design in designs:
        yield from _hidden_rows(site, general, design)
    yield from in_alternatives(
        site, [[*_burn_out_costs(site, each), *_downtimes(site, each)] for each in designs]
    )


def _doubt(cell: CellRef | None, message: Text, **values: object) -> Problem:
    return Problem(cell, message.format(**values), is_error=False)


def _unused_rows(site: Site, designs: Sequence[Design]) -> Iterator[Problem]:
    used = {index for design in designs for index in design.quantities}
    used.update(index for q in site.quantities if q.formula for index in q.formula.inputs)
    reserved = [spelt for word in words.PARAMETERS.values() for spelt in (word.en, word.sv)]
    parameters = Names([*reserved, *(name for t in site.trees.values() for name in t.parameters)])
    outcomes = Names(name for tree in site.trees.values() for name in tree.outcomes)
    rows: list[Parameter | Cost | Barrier] = [*site.parameters, *site.costs, *site.barriers]
    for row in rows:
        if row.quantity in used:
            continue
        why = Text(
            "Wherever it could apply, another row comes first or no fire gets there.",
            "Överallt där den kunde gälla går en annan rad först, eller så når ingen brand dit.",
        )
        if isinstance(row, Parameter) and not parameters.find(row.name):
            why = Text('No tree names "{name}".', 'Inget träd nämner "{name}".').format(
                name=row.name
            )
            why += parameters.suggestion(row.name)
        elif isinstance(row, Cost) and not outcomes.find(row.outcome):
            why = Text('No tree ends in "{name}".', 'Inget träd slutar i "{name}".').format(
                name=words.outcome_name(row.outcome)
            ) + outcomes.suggestion(row.outcome)
        elif (
            isinstance(row, Cost)
            and row.outcome == DESTROYED
            and row.area
            and not site.areas[row.area].is_compartment
        ):
            why = Text(
                'destroyed is charged by compartment, and "{area}" is not one.',
                'förstörd räknas per brandcell, och "{area}" är ingen.',
            ).format(area=row.area)
        unused = Text("Nothing uses this row. {why}", "Inget använder denna rad. {why}")
        yield _doubt(site.quantities[row.quantity].cell, unused, why=why)


def _unused_nodes(site: Site) -> Iterator[Problem]:
    in_use = {site.areas[leaf].tree for leaf in site.leaves}
    for tree in site.trees.values():
        if tree.name not in in_use:
            message = Text(
                'No area uses the tree "{name}".', 'Inget område använder trädet "{name}".'
            )
            yield _doubt(next(tree.branches()).cell, message, name=tree.name)
        reached = set(tree.order)
        for node, branches in tree.nodes.items():
            if node not in reached:
                message = Text(
                    'No fire reaches the node "{name}". A tree starts at its first row.',
                    'Ingen brand når noden "{name}". Ett träd börjar på sin första rad.',
                )
                yield _doubt(branches[0].cell, message, name=node)


def _links(site: Site) -> Iterator[Problem]:
    links = {fold(quantity.link) for quantity in site.quantities}
    for quantity in site.quantities:
        if fold(quantity.code) in links and fold(quantity.code) != fold(quantity.link):
            message = Text(
                'Other rows have "{code}" as their Link, but this row with that code does not, so '
                "it does not move with them. Give it the same Link if it should.",
                'Andra rader har "{code}" som Koppling, men inte denna rad med den koden, så den '
                "följer dem inte. Ge den samma Koppling om den ska det.",
            )
            yield _doubt(quantity.cell, message, code=quantity.code)


def _hidden_rows(site: Site, general: Design, design: Design) -> Iterator[Problem]:
    pairs: list[tuple[Parameter | Cost, Parameter | Cost | None]] = [
        *((row, general.parameters.get(key)) for key, row in design.parameters.items()),
        *((row, general.costs.get(key)) for key, row in design.costs.items()),
    ]
    hidden: dict[int, dict[str, None]] = {}
    for row, own in pairs:
        if row.alternative and own and own.area != row.area:
            is_wider = own.area and row.area in (*site.lineage(own.area), "")
            if is_wider:
                hidden.setdefault(row.quantity, {})[own.area] = None
    for quantity, areas in hidden.items():
        message = Text(
            'In "{alternative}" this row also replaces the own rows of {areas}. To keep one, '
            "repeat it for the alternative.",
            'I "{alternative}" ersätter denna rad också de egna raderna för {areas}. Upprepa en '
            "rad för alternativet för att behålla den.",
        )
        cell = site.quantities[quantity].cell
        yield _doubt(cell, message, alternative=design.name, areas=listed(areas))


def _burn_out_costs(site: Site, design: Design) -> Iterator[Problem]:
    burning = can_burn(site, design)
    charged: dict[Cost, list[str]] = {}
    for compartment in filter(burning.__contains__, site.compartments):
        costs = [c for t in COST_TYPES if (c := design.costs.get((compartment, DESTROYED, t)))]
        if not costs:
            message = Text(
                '"{area}" can burn out but has no destroyed row on Costs, so that costs nothing.',
                '"{area}" kan brinna ut men saknar raden förstörd på Kostnader, så det '
                "kostar inget.",
            )
            yield _doubt(site.areas[compartment].cell, message, area=compartment)
        for cost in costs:
            charged.setdefault(cost, []).append(compartment)
    for cost, compartments in charged.items():
        # A row with no area is plainly meant for each; a parent's may be meant as their sum.
        if len(compartments) > 1 and cost.area:
            message = Text(
                "{areas} all take this row, and each is charged the whole of it when it burns. "
                "If it is their sum, give each its own row.",
                "{areas} tar alla denna rad, och var och en belastas med hela när den brinner. "
                "Är det deras summa, så ge var och en sin egen rad.",
            )
            yield _doubt(site.quantities[cost.quantity].cell, message, areas=listed(compartments))


def _downtimes(site: Site, design: Design) -> Iterator[Problem]:
    within = routes_within(site, design)
    stops: dict[Cost, set[str]] = {}
    for (area, _, kind), cost in design.costs.items():
        if kind == "downtime" and site.quantities[cost.quantity].high != 0:
            stops.setdefault(cost, set()).add(stopped_area(site, area, cost))
    for cost, areas in stops.items():
        cell = site.quantities[cost.quantity].cell
        if MARGIN not in design.site_wide:
            message = Text(
                "This downtime costs nothing, as Parameters has no margin row.",
                "Detta stillestånd kostar inget, eftersom Parametrar saknar raden täckningsbidrag.",
            )
            yield _doubt(cell, message)
        if areas.isdisjoint(within):
            message = Text(
                "This downtime stops no route: no step on Flows is {areas} or a part of it.",
                "Detta stillestånd stoppar inget flöde: inget steg på Flöden är {areas} eller en "
                "del av det.",
            )
            yield _doubt(cell, message, areas=listed(sorted(areas)))
    for name in (WAITING_PERIOD, INDEMNITY_PERIOD):
        if name in design.site_wide and not stops:
            message = Text(
                "The period applies only to the loss from downtime, and Costs has no downtime.",
                "Tiden gäller bara skadan av stillestånd, och Kostnader har inget stillestånd.",
            )
            yield _doubt(site.quantities[design.site_wide[name].quantity].cell, message)
