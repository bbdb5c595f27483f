"""What the consultant asks of the model: tables, stress cases and maximum losses.

Each optional sheet gives the site a part. None of them changes any other result.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from firerisk_xl.model.site import Site
from firerisk_xl.text import Text


@dataclass(frozen=True)
class Input:
    """One quantity, those of a Link, or all the rows of a parameter."""

    label: Text
    members: tuple[int, ...]


@dataclass(frozen=True)
class Change:
    """Sets the input to `number`, or multiplies it by that."""

    input: Input
    number: float
    is_factor: bool


@dataclass(frozen=True)
class StressCase:
    name: str
    changes: tuple[Change, ...]


@dataclass(frozen=True)
class StressCases:
    cases: tuple[StressCase, ...]


@dataclass(frozen=True)
class TableAxis:
    """With no `values`, each uncertain member goes in equal steps from its Min to its Max."""

    input: Input
    values: tuple[float, ...] = ()


TableResult = Literal["loss", "npv"]


@dataclass(frozen=True)
class DataTable:
    """A result at each value of one input, or of two. `alternative` is a place in sheet order."""

    name: Text | str
    rows: TableAxis
    columns: TableAxis | None = None
    alternative: int = 0
    result: TableResult = "loss"


@dataclass(frozen=True)
class DataTables:
    tables: tuple[DataTable, ...]


@dataclass(frozen=True)
class LossDefinition:
    """What a maximum loss assumes. Barriers fail whose Base is at most `threshold` and below 1."""

    name: str
    threshold: float = 0.0
    works: tuple[Input, ...] = ()
    fails: tuple[Input, ...] = ()


@dataclass(frozen=True)
class LossDefinitions:
    definitions: tuple[LossDefinition, ...] = (LossDefinition("EML"), LossDefinition("MFL", 1.0))


def stress_cases_of(site: Site) -> tuple[StressCase, ...]:
    return (site.part(StressCases) or StressCases(())).cases


def tables_of(site: Site) -> tuple[DataTable, ...]:
    return (site.part(DataTables) or DataTables(())).tables


def loss_definitions_of(site: Site) -> tuple[LossDefinition, ...]:
    return (site.part(LossDefinitions) or LossDefinitions()).definitions
