"""Warnings about a survey whose cells are each valid, but which is unlikely to be as meant."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping

from firerisk_xl.evidence import defaults
from firerisk_xl.model.arithmetic import Expression
from firerisk_xl.model.site import FREQUENCY, ORIGIN
from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.sheets.evidence.floor_plan import FloorPlan
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.survey import columns as c
from firerisk_xl.sheets.survey import facts
from firerisk_xl.sheets.survey.typed import SurveyCells, TypedCell
from firerisk_xl.text import Text

# Buildings over contents. Real plants are far below, and a price in SEK for kSEK far above.
_LARGEST_RATIO = 100
_SMALL_ROOM, _MOST_FIRES = 0.05, 0.5  # shares of the site's floor and of its fires

_COUNTED = Text(
    " Of the fires that the brigade was called to, {share:.0%} got past their room although people "
    "fought them: {source}",
    " Av de bränder som räddningstjänsten larmades till spred sig {share:.0%} ut ur rummet trots "
    "släckförsök: {source}",
)
_JUDGED = Text(
    " More would if nobody acted. Where Fires a year also counts the smallest fires, the share is "
    "lower: report 3102 judged 0.05 to 0.1 for an electronics plant.",
    " Fler skulle göra det om ingen ingrep. Om Bränder per år omfattar även de minsta bränderna "
    "är andelen lägre: rapport 3102 bedömde 0,05 till 0,1 för en elektronikfabrik.",
)
_FEW_LARGE = Text(
    "So low a share suits a record that counts even the smallest fires, but Fires a year is blank "
    "and takes a low default. Type the site's own, or raise the share.",
    "En så låg andel passar statistik som räknar även de minsta bränderna, men Bränder per år är "
    "tomt och får ett lågt standardvärde. Ange anläggningens eget värde, eller höj andelen.",
)
_DEAR_BUILDINGS = Text(
    "This makes the buildings worth {ratio:,.0f} times their contents. Check that it is in the "
    "same unit as the other amounts.",
    "Med detta värde är byggnaderna värda {ratio:,.0f} gånger så mycket som inventarierna. "
    "Kontrollera att enheten är densamma som för övriga belopp.",
)
_CROWDED = Text(
    '"{name}" has {floor:.1%} of the floor but gets {fires:.0%} of the fires, as each use gets the '
    "share that it has in a whole factory. If that is wrong here, give it an origin row on "
    "Parameters, or the uses weights on Floor areas.",
    '"{name}" har {floor:.1%} av golvarean men får {fires:.0%} av bränderna, eftersom varje '
    "användning får den andel som den har i en hel fabrik. Om det inte stämmer här lägger du till "
    "en rad för ursprung på Parametrar, eller anger vikter på Golvareor.",
)
_HIDDEN_SUM = Text(
    "The hidden shares sum to {total:.3g}, so a fire that destroys all is charged more than the "
    "whole hidden cost. Lower them.",
    "Andelarna av den dolda kostnaden har summan {total:.3g}, så en brand som förstör allt "
    "belastas med mer än hela den dolda kostnaden. Sänk dem.",
)


def large_fire_guidance(industry: str) -> Text:
    return _counted(industry) + _JUDGED


def _counted(industry: str) -> Text:
    _, past_room, source = defaults.extents(industry)
    return _COUNTED.format(share=past_room.successes / past_room.trials, source=source)


def implausible(
    typed: SurveyCells, plan: FloorPlan, overridden: Container[str]
) -> Iterator[Problem]:
    """Of the site as it is. `overridden` are the parameters that have rows on Parameters."""
    found = [*_hidden_sum(typed), *_dear_buildings(typed, plan.totals)]
    if ORIGIN not in overridden:
        found += _small_room_with_most_fires(typed, plan)
    if FREQUENCY not in overridden and (facts.FREQUENCY, "") not in typed.facts:
        found += _few_large_fires(typed)
    return (Problem(cell, message, is_error=False) for cell, message in found)


def _base(typed: TypedCell) -> float:
    assert isinstance(typed.value, Expression) and typed.value.quantity
    return typed.value.quantity.base


def _filled(typed: SurveyCells, column: Column) -> dict[str, TypedCell]:
    return {name: x for name in typed.homes if (x := typed.cells.get((name, "", column)))}


def _hidden_sum(typed: SurveyCells) -> Iterator[tuple[CellRef, Text]]:
    shares = list(_filled(typed, c.HIDDEN).values())
    if (total := sum(map(_base, shares))) > 1 + 1e-9:
        yield shares[0].cell, _HIDDEN_SUM.format(total=total)


def _dear_buildings(
    typed: SurveyCells, floor_areas: Mapping[str, float]
) -> Iterator[tuple[CellRef, Text]]:
    contents = _filled(typed, c.CONTENTS)
    worth, price = sum(map(_base, contents.values())), typed.facts.get((facts.BUILDING_PRICE, ""))
    if price and worth:
        ratio = _base(price) * sum(floor_areas.get(name, 0) for name in contents) / worth
        if ratio > _LARGEST_RATIO:
            yield price.cell, _DEAR_BUILDINGS.format(ratio=ratio)


def _small_room_with_most_fires(
    typed: SurveyCells, plan: FloorPlan
) -> Iterator[tuple[CellRef, Text]]:
    weights = {use: each.quantity for use, each in plan.weights.items() if each.quantity}
    if not all(each.source for each in weights.values()):
        return  # some weight is the user's own judgement
    for name, row in typed.homes.items():
        held = plan.held.get(name, {})
        fires = sum(weights[use].base * share for use, share in held.items())
        fires /= sum(each.base for each in weights.values()) or 1
        floor = plan.totals.get(name, 0) / (sum(plan.totals.values()) or 1)
        if floor < _SMALL_ROOM and fires > _MOST_FIRES:
            yield row.cell(c.USE), _CROWDED.format(name=name, floor=floor, fires=fires)


def _few_large_fires(typed: SurveyCells) -> Iterator[tuple[CellRef, Text]]:
    large, industry = (typed.facts.get((fact, "")) for fact in (facts.LARGE, facts.INDUSTRY))
    if large and industry:
        least, _ = defaults.extents(str(industry.value)).past_room.exact_interval
        if _base(large) < least:
            yield large.cell, _FEW_LARGE + _counted(str(industry.value))
