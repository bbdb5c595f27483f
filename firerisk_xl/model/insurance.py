"""Insurance programmes to compare. Each replaces the site's own deductible and limit."""

from __future__ import annotations

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Programme:
    """`deductible` and `limit` are for one fire, and `premium` for a year; None if not given."""

    name: str
    deductible: float = 0.0
    limit: float = math.inf
    premium: float | None = None


@dataclass(frozen=True)
class Programmes:
    """The part of a site that the sheet Insurance adds."""

    each: tuple[Programme, ...]
