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
from firerisk_xl.problems import Problem, warning
from firerisk_xl.sheets.alternative_warnings import alternative_warnings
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
    yield from alternative_warnings(site, designs)
    checks = (_burn_out_costs, _one_stop_charged_twice, _downtimes)
    found = [[problem for check in checks for problem in check(site, each)] for each in designs]
    yield from in_alternatives(site, found)


def _unused_rows(site: Site, designs: Sequence[Design]) -> Iterator[Problem]:
    used = {index for design in designs for index in design.quantities}
    used.update(index for q in site.quantities if q.formula for index in q.formula.inputs)
    reserved = [spelt for word in words.PARAMETERS.values() for spelt in (word.en, word.sv)]
    parameters = Names([*reserved, *(name for t in site.trees.values() for name in t.parameters)])
    outcomes = Names(name for tree in site.trees.values() for name in tree.outcomes)
    rows: list[Parameter | Cost | Barrier] = [*site.parameters, *site.costs, *site.barriers]
    for row in rows:
        if row.quantity in used or (not isinstance(row, Barrier) and row.is_derived):
            continue
        why = Text(
            "Wherever it could apply, another row comes first or no fire gets there.",
            "Överallt där den skulle kunna gälla har en annan rad företräde, eller så når ingen "
            "brand dit.",
        )
        if isinstance(row, Parameter) and not parameters.find(row.name):
            why = Text('No tree names "{name}".', 'Inget träd nämner "{name}".').format(
                name=row.name
            )
            why += parameters.suggestion(row.name)
        elif isinstance(row, Cost) and not outcomes.find(row.outcome):
            why = Text('No tree ends in "{name}".', 'Inget träd har utfallet "{name}".').format(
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
                'Utfallet förstörd räknas per brandcell, och "{area}" är ingen brandcell.',
            ).format(area=row.area)
        unused = Text("Nothing uses this row. {why}", "Inget använder denna rad. {why}")
        yield warning(site.quantities[row.quantity].cell, unused, why=why)


def _unused_nodes(site: Site) -> Iterator[Problem]:
    in_use = {site.areas[leaf].tree for leaf in site.leaves}
    for tree in site.trees.values():
        if tree.name not in in_use:
            message = Text(
                'No area uses the tree "{name}".', 'Inget område använder trädet "{name}".'
            )
            yield warning(next(tree.branches()).cell, message, name=tree.name)
        reached = set(tree.order)
        for node, branches in tree.nodes.items():
            if node not in reached:
                message = Text(
                    'No fire reaches the node "{name}". A tree starts at its first row.',
                    'Ingen brand når noden "{name}". Ett träd börjar på sin första rad.',
                )
                yield warning(branches[0].cell, message, name=node)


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
            yield warning(quantity.cell, message, code=quantity.code)


def _hidden_rows(site: Site, general: Design, design: Design) -> Iterator[Problem]:
    pairs: list[tuple[Parameter | Cost, Parameter | Cost | None]] = [
        *((row, general.parameters.get(key)) for key, row in design.parameters.items()),
        *((row, general.costs.get(key)) for key, row in design.costs.items()),
    ]
    hidden: dict[int, dict[str, None]] = {}
    for row, own in pairs:
        if row.alternative and own and own.area != row.area and not own.is_derived:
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
        yield warning(cell, message, alternative=design.name, areas=listed(areas))


def _burn_out_costs(site: Site, design: Design) -> Iterator[Problem]:
    burning = can_burn(site, design)
    charged: dict[Cost, list[str]] = {}
    for compartment in filter(burning.__contains__, site.compartments):
        costs = [c for t in COST_TYPES if (c := design.costs.get((compartment, DESTROYED, t)))]
        if not costs and not (compartment in site.junctions or site.is_other_tenants(compartment)):
            message = Text(
                '"{area}" can burn out but has no destroyed row on Costs, so that costs nothing.',
                '"{area}" kan totalskadas men saknar en rad för förstörd på Kostnader, så '
                "totalskadan kostar inget.",
            )
            yield warning(site.areas[compartment].cell, message, _FREE_BURN_OUT, area=compartment)
        for cost in costs:
            charged.setdefault(cost, []).append(compartment)
    for cost, compartments in charged.items():
        # A row with no area is plainly meant for each; a parent's may be meant as their sum.
        if len(compartments) > 1 and cost.area:
            message = Text(
                "{areas} all take this row, and each is charged the whole of it when it burns. "
                "If it is their sum, give each its own row.",
                "{areas} ärver alla denna rad, och var och en belastas med hela beloppet när den "
                "brinner. Ge dem var sin rad om beloppet är deras summa.",
            )
            cell = site.quantities[cost.quantity].cell
            yield warning(cell, message, _EACH_CHARGED, areas=listed(compartments))


def _one_stop_charged_twice(site: Site, design: Design) -> Iterator[Problem]:
    """Compartments that one fire can destroy, and that are on one route or have one amount."""
    routes = routes_within(site, design)
    charged = {
        compartment: site.quantities[cost.quantity]
        for compartment in site.compartments
        if (cost := design.costs.get((compartment, DESTROYED, "interruption")))
        and site.quantities[cost.quantity].base > 0
    }
    for building in _buildings(design):
        lines: dict[object, list[str]] = {}
        for compartment in filter(building.__contains__, charged):
            for line in routes.get(compartment) or [("amount", charged[compartment].base)]:
                lines.setdefault(line, []).append(compartment)
        if areas := max((each for each in lines.values() if each[1:]), key=len, default=None):
            yield warning(charged[areas[1]].cell, *_CHARGED_TWICE, areas=listed(areas))


def _buildings(design: Design) -> list[set[str]]:
    """The groups of compartments that barriers join."""
    group_of: dict[str, set[str]] = {}
    for barrier in design.barriers:
        one, other = (group_of.setdefault(end, {end}) for end in (barrier.between, barrier.and_))
        if one is not other:
            small, large = sorted((one, other), key=len)
            large |= small
            group_of |= dict.fromkeys(small, large)
    return list({id(group): group for group in group_of.values()}.values())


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
                "Detta stillestånd kostar inget, eftersom Parametrar saknar en rad för "
                "täckningsbidrag.",
            )
            yield warning(cell, message, _FREE_STOP, areas=listed(sorted(areas)))
        if areas.isdisjoint(within):
            message = Text(
                "This downtime stops no route: no step on Flows is {areas} or a part of it.",
                "Detta stillestånd stoppar inget flöde: inget steg på Flöden är {areas} eller en "
                "del av det.",
            )
            yield warning(cell, message, _FREE_STOP, areas=listed(sorted(areas)))
    for name in (WAITING_PERIOD, INDEMNITY_PERIOD):
        if name in design.site_wide and not stops:
            message = Text(
                "The period applies only to the loss from downtime, and Costs has no downtime.",
                "Tiden gäller bara kostnaden för stillestånd, och Kostnader har inget stillestånd.",
            )
            yield warning(site.quantities[design.site_wide[name].quantity].cell, message)


_CHARGED_TWICE = (
    Text(
        "{areas} each have interruption as money, and a fire that destroys several of them is "
        "charged the sum. If they are on one production line, that counts one stop several times: "
        "give them downtime in months instead, with the line on Flows.",
        "{areas} har var för sig avbrott angivet som belopp, och en brand som förstör flera av "
        "dem belastas med summan. Om de ligger på samma produktionslinje räknas då ett stopp "
        "flera gånger: ange i stället stillestånd i månader, och linjen på Flöden.",
    ),
    Text(
        "The interruption losses of {areas} are added when they burn together. If they are on one "
        "production line, that overstates the loss.",
        "Avbrottskostnaderna för {areas} läggs ihop när de brinner samtidigt. Om de ligger på "
        "samma produktionslinje överskattas skadekostnaden.",
    ),
)
_FREE_BURN_OUT = Text(
    'No cost is counted for the destruction of "{area}" itself, so the loss may be understated.',
    "Ingen kostnad räknas för att själva ”{area}” förstörs, så skadekostnaden kan vara "
    "underskattad.",
)
_EACH_CHARGED = Text(
    "One amount is counted in full for each of {areas} that burns. If it is their combined value, "
    "the loss is overstated.",
    "Ett och samma belopp räknas fullt ut för var och en av {areas} som brinner. Om det är deras "
    "sammanlagda värde är skadekostnaden överskattad.",
)
_FREE_STOP = Text(
    "No lost production is counted for a stop in {areas}, so the loss may be understated.",
    "Inget produktionsbortfall räknas för ett stopp i {areas}, så skadekostnaden kan vara "
    "underskattad.",
)
