"""Offers the estimators' results to the rows that name them in Computed from."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from firerisk_xl.evidence.estimates import Estimate, Estimates, Result
from firerisk_xl.model import words
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.model.site import ORIGIN, Site
from firerisk_xl.problems import CellRef
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.computed import computed, with_range
from firerisk_xl.sheets.evidence import estimate_columns as e
from firerisk_xl.sheets.evidence.estimates import INPUTS_SINCE, Variables, examples, read_estimates
from firerisk_xl.sheets.evidence.floor_areas import read_floor_areas, waiting_rows
from firerisk_xl.sheets.evidence.incidents import example, read_incidents
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.reader import start_reading
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Entry, Sheet
from firerisk_xl.sheets.spelling import spellings
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Language, Text, fold, join, say

_MEASURES = {
    Measure.PROBABILITY: Text("a probability", "en sannolikhet"),
    Measure.FREQUENCY: Text("a frequency", "en frekvens"),
    Measure.MONEY: Text("money", "ett belopp"),
    Measure.MONTHS: Text("months", "månader"),
    Measure.PERSONS: Text("persons", "personer"),
}
_TAKEN = Text(
    'A fault tree or another estimate is also called "{name}". Rename one of them.',
    'Ett felträd eller en annan skattning heter också "{name}". Byt namn på den ena.',
)
_WHICH = Text(
    '"{name}" has no such result. Type one of: {choices}.',
    '"{name}" har inget sådant resultat. Skriv något av: {choices}.',
)
_UNFIT = Text(
    'This row needs {needed}, which "{typed}" does not give. Name another estimate.',
    'Raden behöver {needed}, vilket "{typed}" inte ger. Ange en annan skattning.',
)
_ABOVE_ONE = Text(
    '"{typed}" reaches {high:.4g}, and a probability is at most 1. Lower its factor.',
    '"{typed}" når {high:.4g}, och en sannolikhet är högst 1. Sänk dess faktor.',
)
_LINKED = Text(
    'With a Link, this row is one quantity over the range of "{typed}", and does not follow that '
    "estimate's inputs in the tornado, simulation or stress cases. Clear the Link, and link the "
    "inputs on Estimates instead.",
    'Med en Koppling är raden en egen variabel över intervallet för "{typed}", och följer inte '
    "skattningens indata i tornadodiagram, simulering eller stressfall. Töm Koppling och koppla "
    "indata på Skattningar i stället.",
)
_ONLY_ORIGIN = Text(
    "Floor areas gives shares of the fires, so only an origin row on Parameters can use it.",
    "Golvareor ger andelar av bränderna och kan därför bara användas på en rad för ursprung på "
    "Parametrar.",
)


@dataclass
class _Offer:
    """A source for Computed from. An estimate that is None has had its faults reported."""

    reading: Reading
    language: Language
    estimate: Estimate | None
    variables: Variables | None = None
    uses: dict[CellRef | None, Result] = field(default_factory=dict)

    def __call__(self, quantity: Quantity, row: Row) -> Quantity:
        result = self.pick(self.estimate, row) if self.estimate else None
        if result is None:
            return quantity
        typed = row.name(f.COMPUTED_FROM)
        if quantity.measure in _MEASURES and quantity.measure not in result.measures:
            row.error(
                f.COMPUTED_FROM, _UNFIT.format(needed=_MEASURES[quantity.measure], typed=typed)
            )
        elif result.values is None:
            row.error(f.COMPUTED_FROM, Text("", "") + result.remark)
        elif result.values[2] > quantity.measure.range[1] + 1e-12:
            row.error(f.COMPUTED_FROM, _ABOVE_ONE.format(typed=typed, high=result.values[2]))
        else:
            self.uses[quantity.cell] = result
            if self.reading.format >= INPUTS_SINCE and not quantity.source:
                quantity = replace(quantity, source=self._source(result))
            # A row with a Link asks to move with other rows, so it must be a quantity of its own.
            if result.expression is not None and not quantity.link:
                return computed(self.reading, quantity, typed, result.expression)
            if result.expression is not None:
                row.warn(f.LINK, _LINKED.format(typed=typed))
            low, base, high = (min(x, quantity.measure.range[1]) for x in result.values)
            quantity = with_range(quantity, low, base, high)
            if result.distribution and quantity.distribution:
                return replace(quantity, distribution=result.distribution)
        return quantity

    def _source(self, result: Result) -> str:
        assert self.estimate is not None
        method = Text("Estimated: ", "Skattat: ") + self.estimate.method
        parts = (method, self.estimate.source, result.remark)
        return ". ".join(filter(None, (say(part, self.language) for part in parts)))

    def pick(self, estimate: Estimate, row: Row) -> Result | None:
        name = str(estimate.name)
        part = fold(row.name(f.COMPUTED_FROM)).removeprefix(fold(name)).strip(" :")
        for result in estimate.results:
            if part in (spellings(result.part) if result.part else {""}):
                return result
        choices = dict.fromkeys(result.reference(name) for result in estimate.results)
        row.error(f.COMPUTED_FROM, _WHICH.format(name=name, choices=join(choices, "; ")))
        return None


class _OriginOffer(_Offer):
    def pick(self, estimate: Estimate, row: Row) -> Result | None:
        is_parameter = row.table.sheet is f.PARAMETERS
        if is_parameter and fold(row.name(f.PARAMETER)) in spellings(words.PARAMETERS[ORIGIN]):
            area = fold(row.name(f.AREA))
            return next((each for each in estimate.results if fold(str(each.label)) == area), None)
        row.error(f.COMPUTED_FROM, _ONLY_ORIGIN)
        return None


def offer(reading: Reading, site: Site) -> None:
    taken = set(map(fold, reading.sources))
    offers: dict[str, _Offer] = {}
    language = site.settings.language
    variables = Variables(reading) if reading.format >= INPUTS_SINCE else None
    if e.FLOOR_AREAS in reading.tables:
        origins = _OriginOffer(reading, language, read_floor_areas(reading, site))
        names = (e.FLOOR_AREAS.name.en, e.FLOOR_AREAS.name.sv)
        reading.sources |= dict.fromkeys(names, origins)
        taken |= set(map(fold, names))
    for name, row, estimate in [*read_estimates(reading, variables), *read_incidents(reading)]:
        if fold(name) in taken:
            row.error(e.NAME, _TAKEN.format(name=name))
        else:
            taken.add(fold(name))
            reading.sources[name] = offers[fold(name)] = _Offer(
                reading, language, estimate, variables
            )
    # "Name: part" goes to Name whatever the part, so that it can list the parts that it has.
    for row in reading.computed.values():
        typed = row.name(f.COMPUTED_FROM)
        if fold(typed) not in taken and (own := offers.get(fold(typed.rpartition(":")[0]))):
            reading.sources[typed] = own


def finish(reading: Reading, site: Site) -> Site:
    offers = {id(each): each for each in reading.sources.values() if isinstance(each, _Offer)}
    estimates = tuple(
        each.estimate
        for each in offers.values()
        if each.estimate and any(result.values for result in each.estimate.results)
    )
    uses = {cell: result for each in offers.values() for cell, result in each.uses.items()}
    users: dict[Result, tuple[int, ...]] = {}
    for index in reading.computed:
        if result := uses.get(site.quantities[index].cell):
            users[result] = (*users.get(result, ()), index)
    derived = {p.area: p.quantity for p in site.parameters if p.is_derived and p.name == ORIGIN}
    for each in offers.values():
        for result in (
            each.estimate.results if isinstance(each, _OriginOffer) and each.estimate else ()
        ):
            users |= {result: (derived[str(result.label)],)} if result.label in derived else {}
    for variables in {each.variables for each in offers.values() if each.variables}:
        variables.warn_of_repeats()
    if reading.format >= INPUTS_SINCE:
        site = _with_shared_draws(reading, site, users.values())
    return site.with_part(Estimates(estimates, users)) if estimates else site


def _with_shared_draws(reading: Reading, site: Site, users: Iterable[Sequence[int]]) -> Site:
    """Rows that use one fit or one published figure are linked, under the name of that result."""
    quantities = list(site.quantities)
    for indexes in users:
        loose = [i for i in indexes if quantities[i].distribution and not quantities[i].link]
        for index in loose if loose[1:] else ():
            link = reading.links.add(reading.computed[loose[0]].name(f.COMPUTED_FROM))
            quantities[index] = replace(quantities[index], link=link)
    return replace(site, quantities=tuple(quantities))


def starter(sheet: Sheet, grids: Sequence[Grid]) -> list[Entry]:
    if sheet is e.FLOOR_AREAS:
        return list(waiting_rows(start_reading(grids)))
    return list(examples() if sheet is e.ESTIMATES else example())
