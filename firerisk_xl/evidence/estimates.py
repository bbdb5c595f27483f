"""What a site's estimators gave. The reader attaches it to the site."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from firerisk_xl.model.arithmetic import Expression
from firerisk_xl.model.distributions import Distribution
from firerisk_xl.model.quantity import Measure
from firerisk_xl.problems import CellRef
from firerisk_xl.text import Text, join

Range = tuple[float, float, float]  # Min, Base and Max


@dataclass(frozen=True, eq=False)
class Result:
    """`measures` are those of the rows that may use it. With no `values`, `remark` says why.

    It is triangular unless it has a `distribution`, or an `expression` in its inputs.
    """

    label: Text | str
    measures: tuple[Measure, ...]
    values: Range | None
    part: Text | None = None  # what follows the colon in Computed from
    distribution: Distribution | None = None
    remark: Text | str = ""
    expression: Expression | None = None

    def reference(self, estimate: Text | str) -> Text:
        """What to type in Computed from."""
        return join((estimate, self.part) if self.part else (estimate,), ": ")


@dataclass(frozen=True, eq=False)
class Estimate:
    name: Text | str
    method: Text
    source: Text
    results: tuple[Result, ...]
    cell: CellRef


@dataclass(frozen=True)
class Estimates:
    estimates: tuple[Estimate, ...]
    users: Mapping[Result, tuple[int, ...]]  # quantities
