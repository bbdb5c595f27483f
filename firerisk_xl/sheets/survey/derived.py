"""Gives a site the rows that follow from Survey and Facts, wherever no typed row applies."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from firerisk_xl.evidence.brigade import CONTINUOUS
from firerisk_xl.model import site as model
from firerisk_xl.model import words
from firerisk_xl.model.arithmetic import Expression
from firerisk_xl.model.costs import COST_TYPES
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.model.site import Cost, Parameter, Site
from firerisk_xl.problems import CellRef
from firerisk_xl.sheets.computed import computed, index_of
from firerisk_xl.sheets.evidence.floor_plan import FloorPlan, floor_plan
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.rows import parameter_labels
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.standard_tree import DESTROYED
from firerisk_xl.sheets.structure import TreeReader
from firerisk_xl.sheets.survey import columns as c
from firerisk_xl.sheets.survey import facts, rules
from firerisk_xl.sheets.survey.compartment import Compartment, Survey
from firerisk_xl.sheets.survey.plausibility import implausible
from firerisk_xl.sheets.survey.production import routes_of
from firerisk_xl.sheets.survey.rules import Rule
from firerisk_xl.sheets.survey.summary import SurveyedCompartment, SurveySummary
from firerisk_xl.sheets.survey.typed import SurveyCells
from firerisk_xl.text import Text, fold, join

_UNUSED = Text(
    "Nothing uses this value: no compartment needs it, or other values come first.",
    "Inget använder detta värde: ingen brandcell behöver det, eller så har andra värden företräde.",
)
_OVERRULES = Text(
    'This row also holds for "{area}", which has no such system according to Survey. If it should '
    "not, give the row an Area, or type the probability on Facts instead.",
    'Raden gäller även "{area}", som enligt Inventering saknar ett sådant system. Om den inte ska '
    "det anger du Område på raden eller skriver sannolikheten på Fakta i stället.",
)
_UNEQUAL = Text(
    'This changes a value that {cell} overrides. In "{alternative}" the survey\'s value then takes '
    "the place of that row, and the whole difference counts as the measure's effect. Give the "
    "alternative a row of its own there.",
    'Detta ändrar ett värde som {cell} går före. I "{alternative}" ersätter då inventeringens '
    "värde den raden, och hela skillnaden räknas som åtgärdens effekt. Ge alternativet en egen "
    "rad där.",
)
_NO_ORIGIN = Text(
    '"{area}" has no floor area to give its share of the fires. Give it a row on Survey or Floor '
    "areas, or an origin row on Parameters.",
    '"{area}" saknar golvarea som kan ge dess andel av bränderna. Ge det en rad på Inventering '
    "eller Golvareor, eller en rad för ursprung på Parametrar.",
)
_HAS_FLOWS = Text(
    "Production share is not used, as the sheet Flows says what stops. Clear this column.",
    "Produktionsandel används inte, eftersom bladet Flöden anger vad som stannar. Töm kolumnen.",
)
_BY_FLOOR_AREA = Text(
    "From the floor area of each use (report 3105, ch. 4).",
    "Beräknat ur golvarean för varje användning (rapport 3105, kap. 4).",
)
_STOPS = Text(
    " It stops {share:.0%} of production. If several compartments stop, the largest share counts.",
    " Stoppar {share:.0%} av produktionen. Om flera brandceller slås ut räknas den största "
    "andelen.",
)
_ADDS_UP = Text(
    " It stops {share:.0%} of production, besides what other parallel lines stop.",
    " Stoppar {share:.0%} av produktionen, utöver stopp i andra parallella linjer.",
)
_SITE_WIDE = {
    model.FREQUENCY: facts.FREQUENCY,
    model.MARGIN: facts.MARGIN,
    model.DEDUCTIBLE: facts.DEDUCTIBLE,
}


def with_survey(reading: Reading, site: Site, trees: TreeReader) -> Site:
    typed = SurveyCells(reading)
    if not trees.is_sound:
        return site
    return _Deriver(reading, site, trees, typed).site()


class _Deriver:
    def __init__(self, reading: Reading, site: Site, trees: TreeReader, typed: SurveyCells) -> None:
        self._reading, self._site, self._trees, self._typed = reading, site, trees, typed
        self._labels = parameter_labels(trees)
        self._used: set[CellRef] = set()
        self._rows: dict[tuple[Hashable, str, str], int] = {
            **{(p.name, p.area, p.alternative): p.quantity for p in site.parameters},
            **{((x.outcome, x.type), x.area, x.alternative): x.quantity for x in site.costs},
        }
        self._plan: FloorPlan | None = floor_plan(reading, site)
        self._has_flows = any(not route.alternative for route in site.routes)
        self._shares = {
            name: each.value
            for (name, _, column), each in typed.cells.items()
            if column is c.PRODUCTION and isinstance(each.value, float)
        }
        routes = () if self._has_flows else routes_of(typed.homes, self._shares)
        self._routes = {route.name: route for route in routes}
        self._survey = Survey(
            typed,
            site.settings.language,
            reading.tables[c.SURVEY].header,
            reading.header(c.FACTS),
            self._plan.totals if self._plan else {},
            self._stopping(),
        )
        changed = [*(name for _, name, _ in typed.cells), *(name for _, name in typed.facts)]
        self._changed = {key[:2] for key in typed.cells} | {("", name) for _, name in typed.facts}
        self._alternatives = list(dict.fromkeys(filter(None, changed)))

    def site(self) -> Site:
        site = self._site
        parameters = [*self._site_wide(), *self._origins()]
        costs: list[Cost] = []
        for name in self._typed.homes:
            leaves = [leaf for leaf in site.leaves if name in site.lineage(leaf)]
            trees = {site.areas[leaf].tree: site.tree_of(leaf) for leaf in leaves}.values()
            parameters += self._parameters(name, {p for tree in trees for p in tree.parameters})
            if not site.is_other_tenants(name):
                costs += self._costs(name, {o for tree in trees for o in tree.outcomes})
        self._check()
        return replace(
            site.with_part(self._summary()),
            parameters=(*site.parameters, *parameters),
            costs=(*site.costs, *costs),
            routes=(*self._routes.values(), *site.routes),
        )

    def _summary(self) -> SurveySummary:
        def typed(name: str, column: Column) -> Any:
            found = self._typed.cells.get((name, "", column))
            if found and isinstance(found.value, Expression) and found.value.quantity:
                return found.value.quantity.high > 0
            return found.value if found else None

        shown = (c.HEIGHT, c.DETECTION, c.SPRINKLERS)
        compartments = tuple(
            SurveyedCompartment(
                name, self._survey.floor_areas.get(name), *(typed(name, x) for x in shown)
            )
            for name in self._typed.homes
        )
        rule = Compartment(self._survey, "", "").fact(facts.RULE, CONTINUOUS)
        return SurveySummary(compartments, rule is CONTINUOUS)

    def _stopping(self) -> dict[str, bool]:
        site = self._site
        steps = {area for r in site.routes for step in r.steps for area in site.lineage(step)}
        if self._has_flows:
            return {name: name in steps for name in self._typed.homes}
        in_money = (model.DESTROYED, "interruption")
        found = {name: False for name in self._typed.homes if self._row_for(in_money, name, "")}
        return found | {name: share > 0 or name in steps for name, share in self._shares.items()}

    def _row_for(self, thing: Hashable, area: str, alternative: str) -> Quantity | None:
        """The typed row that overrides the survey's."""
        keys = ((thing, place, alternative) for place in (*self._site.lineage(area), ""))
        return next(
            (self._reading.quantities[self._rows[k]] for k in keys if k in self._rows), None
        )

    def _derive(
        self, thing: Hashable, area: str, rule: Rule, quantity_for: Callable[[str], Quantity]
    ) -> Iterator[tuple[str, int]]:
        """Each alternative that gets a row, first the blank one, with that row's quantity."""
        overriding = self._row_for(thing, area, "")
        for alternative in ("", *self._alternatives):
            may_differ = not self._changed.isdisjoint({(area, alternative), ("", alternative)})
            if (alternative and not may_differ) or self._row_for(thing, area, alternative):
                continue
            known = Compartment(self._survey, area, alternative)
            value = rule.value(known)
            if alternative and not known.changed:
                continue
            self._reading.problems += known.lacking
            if value is None:
                continue
            self._used.update(known.used)
            is_input = isinstance(value, Expression) and value.quantity
            if overriding and not is_input:
                message = _UNEQUAL.format(cell=str(overriding.cell), alternative=alternative)
                self._reading.warn(known.changed, message)
            if is_input:
                yield alternative, index_of(self._reading, value)
            else:
                cell = known.changed or self._typed.homes[area].cell(rule.column)
                yield alternative, self._add(replace(quantity_for(alternative), cell=cell), value)

    def _add(self, quantity: Quantity, value: Any) -> int:
        found = computed(self._reading, quantity, c.SURVEY.name[self._survey.language], value)
        self._reading.quantities.append(found)
        return len(self._reading.quantities) - 1

    def _quantity(
        self,
        what: Text | str,
        measure: Measure,
        key: str,
        area: str,
        source: Text,
        alternative: str,
    ) -> Quantity:
        """`key` is the start of the identity that a typed row for the same thing would have."""
        return Quantity(
            "",
            words.label(what, area, alternative),
            measure,
            *(0.0, 0.0, 0.0),
            alternative=alternative,
            identity=fold(f"{key}|{area}|{alternative}"),
            source=source[self._survey.language],
        )

    def _site_wide(self) -> Iterator[Parameter]:
        for name, fact in _SITE_WIDE.items():
            is_needed = name == model.MARGIN and any(self._survey.stopping.values())
            for alternative in ("", *self._alternatives):
                if self._row_for(name, "", alternative):
                    continue
                known = Compartment(self._survey, "", alternative)
                value = known.fact(fact) if is_needed else known.fact(fact, None)
                if value is not None and (known.changed or not alternative):
                    self._reading.problems += known.lacking
                    self._used.update(known.used)
                    yield Parameter(name, "", alternative, index_of(self._reading, value), True)

    def _origins(self) -> Iterator[Parameter]:
        """Among siblings, those with no typed row share what the typed ones leave."""
        reading, site, plan = self._reading, self._site, self._plan
        for children in site.children.values():
            typed = {x: self._rows.get((model.ORIGIN, x, "")) for x in children}
            others = [x for x in children if typed[x] is None]
            if not any(name in self._typed.homes for x in others for name in site.within(x)):
                continue
            lacking = [x for x in others if plan and plan.unmeasured(x)]
            for area in lacking:
                reading.error(site.areas[area].cell, _NO_ORIGIN.format(area=area))
            taken: Any = 0.0
            for index in (index for index in typed.values() if index is not None):
                stand_in = Expression(reading.quantities[index])
                reading.stand_ins[stand_in] = index
                taken = taken + stand_in
            for area in others if len(others) > 1 else ():
                share = plan.share(area, others) if plan and not lacking else np.nan
                what, key = words.PARAMETER_LABELS[model.ORIGIN], f"parameters|{model.ORIGIN}"
                quantity = self._quantity(what, Measure.PROBABILITY, key, area, _BY_FLOOR_AREA, "")
                quantity = replace(quantity, cell=site.areas[area].cell)
                index = self._add(quantity, share * np.maximum(1 - taken, 0))
                yield Parameter(model.ORIGIN, area, "", index, True)

    def _parameters(self, area: str, needed: set[str]) -> Iterator[Parameter]:
        for text, rule in rules.PARAMETERS.items():
            for name in needed.intersection(map(self._trees.parameters.find, (text.en, text.sv))):
                what, key = self._labels[name], f"parameters|{name}"
                made = partial(self._quantity, what, Measure.PROBABILITY, key, area, rule.source)
                for alternative, index in self._derive(name, area, rule, made):
                    yield Parameter(name, area, alternative, index, True)
                if rule.column in (c.DETECTION, c.SPRINKLERS):
                    self._check_system(name, area, rule)

    def _check_system(self, name: str, area: str, rule: Rule) -> None:
        """A row for many areas is likely to be meant only for those that have the system."""
        row, typed = self._row_for(name, area, ""), self._typed.cells.get((area, "", rule.column))
        if row and row.high != 0 and typed and (name, area, "") not in self._rows:
            own = typed.value.quantity if isinstance(typed.value, Expression) else None
            if own and own.high == 0:
                self._reading.warn(row.cell, _OVERRULES.format(area=area))

    def _costs(self, area: str, outcomes: set[str]) -> Iterator[Cost]:
        for (text, kind), rule in rules.COSTS.items():
            names = outcomes.intersection(map(self._trees.outcomes.find, (text.en, text.sv)))
            source = rule.source
            if kind == "downtime" and (route := self._routes.get(area)):
                source += (_STOPS if route.is_side_process else _ADDS_UP).format(share=route.share)
            # Fire can spread to a compartment whatever its own tree is.
            for outcome in [model.DESTROYED] if text is DESTROYED else names:
                what = join((words.COST_LABELS[kind], words.outcome_name(outcome)))
                key = f"costs|{outcome}|{kind}"
                made = partial(self._quantity, what, COST_TYPES[kind].measure, key, area, source)
                for alternative, index in self._derive((outcome, kind), area, rule, made):
                    yield Cost(outcome, kind, area, alternative, index, True)

    def _check(self) -> None:
        reading, typed = self._reading, self._typed
        changes = (each for (_, alternative, _), each in typed.cells.items() if alternative)
        for each in (*changes, *typed.facts.values()):
            if each.cell not in self._used and not reading.has_errors:
                reading.warn(each.cell, _UNUSED)
        if self._has_flows and self._shares:
            reading.warn(typed.homes[next(iter(self._shares))].cell(c.PRODUCTION), _HAS_FLOWS)
        if self._plan and not reading.has_errors:
            overridden = {parameter.name for parameter in self._site.parameters}
            reading.problems += implausible(typed, self._plan, overridden)
