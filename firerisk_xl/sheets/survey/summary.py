"""What a survey says of the site as it is, beyond its quantities. The reader attaches it."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class SurveyedCompartment:
    """None where the cell is blank, as it may be if typed rows take its place."""

    name: str
    floor_area: float | None
    height: float | None
    has_alarm: bool | None
    has_sprinklers: bool | None


@dataclass(frozen=True)
class SurveySummary:
    compartments: tuple[SurveyedCompartment, ...]
    is_continuous: bool  # the rule for the brigade's response time
