"""Reads the sheet Incident counts."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.evidence.development import BUILDINGS, INDUSTRY, ON_ARRIVAL, fire_development
from firerisk_xl.evidence.estimates import Estimate, Result
from firerisk_xl.evidence.incidents import counts_of
from firerisk_xl.evidence.proportion import Proportion
from firerisk_xl.model.quantity import Measure
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.evidence import estimate_columns as e
from firerisk_xl.sheets.evidence.estimates import agreed, rows_by_name
from firerisk_xl.sheets.evidence.methods import report
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column, Entry
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, join

_MOST = 10**9
_SOURCES = {INDUSTRY: report(3113, "§3.1"), BUILDINGS: report(3105, "§3.1")}
_SMALL = Text("The fire stays small", "Branden förblir liten")
_SECOND = {
    INDUSTRY: Text("If not, it stays in its room", "Annars stannar den i startrummet"),
    BUILDINGS: Text("If not, there is no flashover", "Annars uteblir övertändning"),
}
_THIRD = Text("If not, it stays in its compartment", "Annars stannar den i brandcellen")
_LARGE = Text("It gets past the first two steps", "Den passerar de två första stegen")
_LACKING = Text(
    '"{name}" lacks rows for: {rows}. Add them, with 0 where there were no fires.',
    '"{name}" saknar rader för: {rows}. Lägg till dem, med 0 där inga bränder fanns.',
)
_COUNTED = Text(
    "{n:,} of {of:,} {of:fire|fires}. Min to Max is the exact 95 % interval; ",
    "{n:,} av {of:,} {of:brand|bränder}. Min till Max är det exakta 95-procentiga "
    "konfidensintervallet; ",
)
_NORMAL = Text(
    "the reports' is {low:.2f} to {high:.2f}.", "rapporternas är {low:.2f} till {high:.2f}."
)
_NO_NORMAL = Text("the reports' rule allows none.", "rapporternas regel medger inget.")
_NO_FIRES = Text("No fire got this far.", "Ingen brand nådde så långt.")


def read_incidents(reading: Reading) -> Iterator[tuple[str, Row, Estimate | None]]:
    """Each name with its first row. An estimate with faults is None."""
    for name, rows in rows_by_name(reading, e.INCIDENTS).items():
        kind = agreed(rows, e.CLASSIFICATION, {each: each for each in _SOURCES}) or INDUSTRY
        counts = {}
        for row in rows:
            extent = row.choice(e.ARRIVAL, {each: each for each in ON_ARRIVAL})
            fires = [row.whole_number(column, 0, _MOST) or 0 for column in e.COUNTS]
            if extent and reading.is_first(row, e.ARRIVAL, name, extent):
                counts[extent] = fires
        if len(counts) == len(rows) and (lacking := [x for x in ON_ARRIVAL if x not in counts]):
            rows[0].error(e.NAME, _LACKING.format(name=name, rows=join(lacking, "; ")))
        if not all(row.is_sound for row in rows):
            yield name, rows[0], None
            continue
        found = fire_development([counts[extent] for extent in ON_ARRIVAL], kind.en)
        results = (
            _result(Text("p1", "p1"), _SMALL, found.p1),
            _result(Text("p2", "p2"), _SECOND[kind], found.p2),
            _result(Text("p3", "p3"), _THIRD, found.p3),
            _result(Text("large", "stor"), _LARGE, found.large),
        )
        method = join((e.INCIDENTS.name, kind))
        yield name, rows[0], Estimate(name, method, _SOURCES[kind], results, rows[0].cell(e.NAME))


def _result(part: Text, label: Text, counts: Proportion) -> Result:
    if counts.estimate is None:
        return Result(label, (Measure.PROBABILITY,), None, part, remark=_NO_FIRES)
    low, high = counts.exact_interval
    normal = counts.normal_interval
    remark = _COUNTED.format(n=counts.successes, of=counts.trials) + (
        _NORMAL.format(low=normal[0], high=normal[1]) if normal else _NO_NORMAL
    )
    return Result(label, (Measure.PROBABILITY,), (low, counts.estimate, high), part, remark=remark)


def example() -> Iterator[Entry]:
    note = Text(
        "Metal industry without sprinklers, 1996 to 1998 (report 3113)",
        "Metallindustri utan sprinkler, 1996 till 1998 (rapport 3113)",
    )
    for extent, fires in zip(ON_ARRIVAL, counts_of("Metal and machinery", "no"), strict=True):
        entry: dict[Column, object] = dict(zip(e.COUNTS, fires, strict=True))
        entry |= {e.NAME: Text("Example metal", "Exempel metall"), e.ARRIVAL: extent}
        yield entry | (
            {e.CLASSIFICATION: INDUSTRY, f.NOTE: note} if extent is ON_ARRIVAL[0] else {}
        )
