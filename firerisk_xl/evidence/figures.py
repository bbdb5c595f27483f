"""One figure of the reference library, and where it comes from."""

from __future__ import annotations

from dataclasses import dataclass

from firerisk_xl.evidence.names import Row
from firerisk_xl.evidence.proportion import Proportion
from firerisk_xl.text import Text

NOT_STATED = Text("not stated", "anges inte")
NO_NOTE = Text("", "")

_NO_TABLE = "–"
_YEARS = {"3102": 1999, "3105": 1999, "3113": 2000}
_REPORT = Text("Johansson {year}, report {number}", "Johansson {year}, rapport {number}")
_AFTER = Text(", after {study}", ", efter {study}")


@dataclass(frozen=True)
class Source:
    """`period` and `sample` are NOT_STATED where the report gives none."""

    report: Text
    table: str
    period: str | Text
    sample: int | Text

    @property
    def is_from_the_reports(self) -> bool:
        return self.table != _NO_TABLE

    @classmethod
    def of(cls, row: Row) -> Source:
        """A row that names no report cites its study directly."""
        sample = int(row["sample"]) if row["sample"] else NOT_STATED
        if "report" not in row:
            return cls(
                Text(row["study"], row["study"]), _NO_TABLE, row["period"] or NOT_STATED, sample
            )
        report = _REPORT.format(year=_YEARS[row["report"]], number=row["report"])
        if row["study"]:
            report += _AFTER.format(study=row["study"])
        return cls(report, row["table"], row["period"] or NOT_STATED, sample)


@dataclass(frozen=True)
class Figure:
    """`value` is recomputed from `counts` where the report gives them, else as printed.

    It is None where no fire got far enough to estimate it. `printed` is the report's value
    where the two differ by more than its rounding.
    """

    subject: Text
    measure: Text
    value: float | None
    source: Source
    counts: Proportion | None = None
    printed: float | None = None
    note: Text = NO_NOTE


def differs(printed: str, value: float | None) -> bool:
    """Whether a printed number is something other than `value` rounded."""
    places = len(printed.partition(".")[2])
    return value is None or abs(float(printed) - value) > 0.5 / 10**places + 1e-12
