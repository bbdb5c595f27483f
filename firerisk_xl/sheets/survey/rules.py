"""How each row that the standard tree needs follows from what is known of a compartment."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from firerisk_xl.evidence import costs
from firerisk_xl.evidence.brigade import CONTINUOUS, brigade_outcome, design_fires
from firerisk_xl.evidence.staff import staff_probability, staff_without_alarm
from firerisk_xl.model.arithmetic import labelled
from firerisk_xl.sheets import standard_tree as tree
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.survey import columns as c
from firerisk_xl.sheets.survey import facts
from firerisk_xl.sheets.survey.compartment import Compartment
from firerisk_xl.text import Text, join

# As in report 3102, §7.4.2.
_WORKING_DAYS_A_MONTH = labelled(21, Text("Working days a month", "Arbetsdagar per månad"))
_MINUTE = labelled(60, Text("Seconds a minute", "Sekunder per minut"))

_STAFF = Text(
    "From the staff scores, by a judgement of 1999 for trained staff (report 3102, ch. 5).",
    "Beräknat ur personalpoängen, enligt en bedömning 1999 för utbildad personal (rapport 3102, "
    "kap. 5).",
)
_BRIGADE = Text(
    "From the response times and the room's size, with the smoke limits for electronics (report "
    "3102 of 1999, ch. 4 and 6).",
    "Beräknat ur insatstiderna och rummets storlek, med gränsvärden för rökskada på elektronik "
    "(rapport 3102 från 1999, kap. 4 och 6).",
)
_SURVEYED = Text("From the survey.", "Enligt inventeringen.")


@dataclass(frozen=True)
class Rule:
    """`value` gives None for no row. `source` tells the client how a computed one was found, and
    `column` is the cell that results point to."""

    value: Callable[[Compartment], Any]
    column: Column
    source: Text = _SURVEYED


def _as_typed(column: Column) -> Rule:
    return Rule(lambda known: known.value(column), column)


def _small(known: Compartment) -> Any:
    return np.maximum(1 - known.value(c.MEDIUM) - known.value(c.LARGE), 0)


def _staff(estimator: Callable[..., Any], known: Compartment) -> Any:
    error = known.fact(facts.MIDDLE_SCORE) - 2
    return estimator(*(known.value(x) + error for x in (c.EQUIPMENT, c.PRESENCE, c.VISIBILITY)))


def _brigade(result: str, is_large: bool, has_alarm: bool, known: Compartment) -> Any:
    shortest, longest = known.fact(facts.SHORTEST), known.fact(facts.LONGEST)
    if not has_alarm:
        shortest = shortest + known.fact(facts.SHORTEST_DELAY)
        longest = longest + known.fact(facts.LONGEST_DELAY)
    side = math.sqrt(known.floor_area)
    shares = known.value(c.CORROSIVE), known.value(c.MEDIUM_GROWTH)
    fires = design_fires(side, side, known.value(c.HEIGHT), *shares, is_large)
    rule = str(known.fact(facts.RULE, CONTINUOUS))
    return getattr(brigade_outcome(_MINUTE * shortest, _MINUTE * longest, fires, rule), result)


def _parameters() -> Iterator[tuple[Text, Rule]]:
    yield tree.SMALL, Rule(_small, c.LARGE)
    yield tree.MEDIUM, _as_typed(c.MEDIUM)
    yield tree.LARGE, _as_typed(c.LARGE)
    yield tree.ALARM, _as_typed(c.DETECTION)
    yield tree.SPRINKLER, _as_typed(c.SPRINKLERS)
    for alarm, estimator in ((tree.ALARM, staff_probability), (tree.NO_ALARM, staff_without_alarm)):
        yield join((tree.STAFF, alarm)), Rule(partial(_staff, estimator), c.PRESENCE, _STAFF)
        for pace, result, size in (
            (tree.FAST, "fast", tree.MEDIUM),
            (tree.FAST, "fast", tree.LARGE),
            (tree.SLOW, "slow", tree.LARGE),
        ):
            value = partial(_brigade, result, size is tree.LARGE, alarm is tree.ALARM)
            yield join((pace, size, alarm)), Rule(value, c.HEIGHT, _BRIGADE)


def _clean_up(known: Compartment) -> Any:
    contents = known.value(c.CONTENTS) * known.fact(facts.VALUE_FACTOR, 1)
    days, price = known.value(c.CLEAN_UP_DAYS), known.fact(facts.CLEAN_UP_PRICE)
    return costs.clean_up_cost(days, price, contents, known.fact(facts.REPLACED))


def _clean_up_time(known: Compartment) -> Any:
    if known.survey.stopping.get(known.name):
        return known.value(c.CLEAN_UP_DAYS) / _WORKING_DAYS_A_MONTH
    return None


def _rebuild(known: Compartment) -> Any:
    if known.has(c.BUILDING):
        value = known.value(c.BUILDING) + known.value(c.CONTENTS)
    else:
        price = known.fact(facts.BUILDING_PRICE)
        value = costs.rebuild_cost(known.floor_area, price, known.value(c.CONTENTS))
    return value * known.fact(facts.VALUE_FACTOR, 1)


def _rebuild_time(known: Compartment) -> Any:
    if known.name not in known.survey.stopping:
        known.lacks(c.PRODUCTION)
    elif known.survey.stopping[known.name]:
        return known.value(c.MONTHS) * known.fact(facts.TIME_FACTOR, 1)
    return None


def _hidden(known: Compartment) -> Any:
    if not known.has(c.HIDDEN):
        return None
    turnover = known.fact(facts.TURNOVER)
    return costs.hidden_cost(turnover, known.value(c.HIDDEN), known.fact(facts.HIDDEN))


PARAMETERS = dict(_parameters())
# By outcome and type.
COSTS = {
    (tree.SMALL_FIRE, "property"): Rule(lambda known: known.fact(facts.SMALL_COST), c.NAME),
    (tree.PUT_OUT, "property"): _as_typed(c.EARLY_COST),
    (tree.SMOKE, "property"): Rule(
        _clean_up,
        c.CONTENTS,
        Text(
            "The days of clean-up times their cost, and the contents lost to smoke.",
            "Antal saneringsdagar gånger dagskostnaden, plus de inventarier som röken förstör.",
        ),
    ),
    (tree.SMOKE, "downtime"): Rule(
        _clean_up_time,
        c.PRODUCTION,
        Text(
            "The days of clean-up, at 21 a month.",
            "Antal saneringsdagar, med 21 arbetsdagar per månad.",
        ),
    ),
    (tree.DESTROYED, "property"): Rule(
        _rebuild, c.CONTENTS, Text("The building and its contents.", "Byggnaden och inventarierna.")
    ),
    (tree.DESTROYED, "downtime"): Rule(
        _rebuild_time, c.MONTHS, Text("The months to rebuild.", "Tiden för återuppbyggnad.")
    ),
    (tree.DESTROYED, "hidden"): Rule(
        _hidden,
        c.HIDDEN,
        Text(
            "Its part of the hidden cost, which is a share of the turnover.",
            "Brandcellens del av den dolda kostnaden, som är en andel av omsättningen.",
        ),
    ),
    (tree.DESTROYED, "persons"): Rule(
        lambda known: known.value(c.PERSONS) if known.has(c.PERSONS) else None, c.PERSONS
    ),
}
