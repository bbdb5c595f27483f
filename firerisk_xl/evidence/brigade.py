"""Whether the fire brigade arrives in time. Johansson 1999, report 3102, §4.1 and §6.4."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from firerisk_xl.evidence.checks import (
    Number,
    between,
    case_by_case,
    not_negative,
    plain,
    positive,
    require,
)
from firerisk_xl.evidence.names import choose
from firerisk_xl.evidence.smoke import (
    CORROSIVE,
    SOOTY,
    time_to_heat_release,
    time_to_smoke_damage,
)
from firerisk_xl.model.arithmetic import Expression, labelled
from firerisk_xl.text import Text

CONTINUOUS, THREE_POINT = Text("continuous", "kontinuerlig"), Text("three-point", "trepunkt")

_DEADLINE = Text(
    "Seconds until a design fire does smoke damage or is beyond control",
    "Sekunder tills en typbrand ger rökskada eller inte går att släcka",
)
_LEAST_SPAN = labelled(
    1e-9,
    Text(
        "Least span of the response times, seconds",
        "Minsta skillnad mellan längsta och kortaste insatstid, sekunder",
    ),
)
_NOT_ALL = Text(
    "The shares of the design fires must sum to 1, not {value}.",
    "Typbrändernas andelar måste ha summan 1, inte {value}.",
)


@dataclass(frozen=True)
class DesignFire:
    """A share of the fires, and their seconds to smoke damage and to being beyond control.

    `beyond_control` is None for a fire that has too little fuel to get there.
    """

    share: Number
    smoke_damage: Number
    beyond_control: Number | None = None


@dataclass(frozen=True)
class BrigadeOutcome:
    """Three probabilities that sum to 1.

    Attributes:
        fast: The fire is put out before it causes smoke damage.
        slow: It is put out, but after smoke damage.
        fails: It is beyond control before the brigade has water on it.
    """

    fast: Number
    slow: Number
    fails: Number


@case_by_case
def design_fires(
    width: Number,
    length: Number,
    height: Number,
    corrosive_share: Number,
    medium_share: Number,
    large: bool = True,
) -> tuple[DesignFire, ...]:
    """The four design fires of a room, to pass to `brigade_outcome`. Report 3102, table 14.

    The room is measured in metres. `corrosive_share` of the fires give corrosive smoke, and the
    rest soot; `medium_share` have medium growth, and the rest fast. Only a `large` fire has the
    fuel to grow past 11 MW.

    >>> [fire.share for fire in design_fires(100, 45, 10, corrosive_share=0.25, medium_share=0.5)]
    [0.125, 0.125, 0.375, 0.375]
    """
    corrosive = between(corrosive_share, Text("The corrosive share", "Andelen korrosiva bränder"))
    medium = between(
        medium_share, Text("The share with medium growth", "Andelen medelsnabba bränder")
    )
    return tuple(
        DesignFire(
            plain(of_fuel * of_growth),
            time_to_smoke_damage(width, length, height, fuel, growth),
            time_to_heat_release(growth) if large else None,
        )
        for fuel, of_fuel in ((CORROSIVE, corrosive), (SOOTY, 1 - corrosive))
        for growth, of_growth in (("medium", medium), ("fast", 1 - medium))
    )


@case_by_case
def brigade_outcome(
    shortest_response: Number,
    longest_response: Number,
    fires: Iterable[DesignFire],
    rule: str = "three-point",
) -> BrigadeOutcome:
    """The probabilities that a fire is put out before smoke damage, after it, or not at all.

    The responses are seconds from ignition to water on the fire, and `fires` come from
    `design_fires`. By the report's "three-point" rule a quarter of the responses take the shortest
    time, a quarter the longest and half the time midway, so the result moves in steps. By the rule
    "continuous" they are uniform between the two, which gives those three shares when each time
    is rounded to the nearest of the three.

    >>> fires = design_fires(100, 45, 10, corrosive_share=0.05, medium_share=0.3)
    >>> round(brigade_outcome(540, 1400, fires).fails, 3)
    0.925
    >>> round(brigade_outcome(540, 1400, fires, "continuous").fails, 3)
    0.85
    """
    shortest = not_negative(shortest_response, Text("The shortest response", "Kortaste insatstid"))
    longest = not_negative(longest_response, Text("The longest response", "Längsta insatstid"))
    is_continuous = rule_named(rule) is CONTINUOUS
    last = np.maximum(shortest, longest)
    span = np.maximum(last - np.minimum(shortest, longest), _LEAST_SPAN)

    def responses_by(deadline: Number) -> Number:
        deadline = labelled(deadline, _DEADLINE)
        if is_continuous:
            share: Number = np.minimum(np.maximum(1 - (last - deadline) / span, 0), 1)
            return share
        midway = (shortest + longest) / 2
        return (shortest <= deadline) / 4 + (midway <= deadline) / 2 + (longest <= deadline) / 4

    fast: Number = 0.0
    slow: Number = 0.0
    fails: Number = 0.0
    for fire in fires:
        share = between(fire.share, Text("A design fire's share", "En typbrands andel"))
        smoke = positive(fire.smoke_damage, Text("The time to smoke damage", "Tiden till rökskada"))
        put_out: Number = 1.0
        if fire.beyond_control is not None:
            what = Text(
                "The time to loss of control", "Tiden tills branden inte längre går att släcka"
            )
            limit = positive(fire.beyond_control, what)
            put_out, smoke = responses_by(limit), np.minimum(smoke, limit)
        unsoiled = responses_by(smoke)
        fast = fast + share * unsoiled
        slow = slow + share * (put_out - unsoiled)
        fails = fails + share * (1 - put_out)
    if any(isinstance(each, Expression) for each in (fast, slow, fails)):
        return BrigadeOutcome(fast, slow, fails)
    total = np.asarray(fast + slow + fails)
    require(np.abs(total - 1) < 1e-6, total, _NOT_ALL)
    return BrigadeOutcome(plain(fast / total), plain(slow / total), plain(fails / total))


def rule_named(rule: str) -> Text:
    return choose(rule, (CONTINUOUS, THREE_POINT), Text("the rules", "reglerna"))
