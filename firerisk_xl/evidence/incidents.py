"""The library's figures on fire development, recomputed from the reports' incident counts."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from firerisk_xl.evidence.development import FireDevelopment, fire_development
from firerisk_xl.evidence.figures import Figure, Source, differs
from firerisk_xl.evidence.names import Row, named, read_rows
from firerisk_xl.evidence.proportion import Proportion
from firerisk_xl.text import Text, join

_PUT_OUT = ("not_stated", "object", "room", "compartment", "building", "other_buildings")
_POOLED = "All industry"

_ONLY_PRINTED = Text(
    "As printed: the report gives no counts.", "Enligt rapporten, som inte anger några antal."
)
_SUMMED = Text(
    "Summed over the groups whose counts are printed.",
    "Summerat över de grupper där rapporten anger antal.",
)
_NO_FIRES = Text("No fire got this far.", "Ingen brand nådde så långt.")
_FEW_FIRES = Text("Rests on fewer than 10 fires.", "Bygger på färre än 10 bränder.")
_OTHER_VALUE = Text("The report prints {value}.", "Rapporten anger {value}.")
_OTHER_INTERVAL = Text(
    "The report's interval, {low} to {high}, does not follow from its counts.",
    "Rapportens intervall, {low} till {high}, följer inte av dess antal.",
)
_FORBIDDEN_INTERVAL = Text(
    "The report gives the interval {low} to {high}, although its own rule allows none.",
    "Rapporten anger intervallet {low} till {high}, trots att dess egen regel inte medger något.",
)


def development_figures(sprinklers: str) -> Iterator[Figure]:
    """p1, p2 and p3 of industry with ("yes") or without ("no") sprinklers, or of buildings ("")."""
    for group in read_rows("incident_groups"):
        if group["sprinklers"] == sprinklers:
            development = _development(group)
            for measure in ("p1", "p2", "p3"):
                if development:
                    yield _recomputed(group, measure, getattr(development, measure))
                elif group[measure]:
                    yield _as_printed(group, measure)


def counts_of(group: str, sprinklers: str) -> list[list[int]]:
    """A group's fires as `fire_development` takes them; empty where the report prints none."""
    by_arrival: dict[str, list[Row]] = {}
    for row in _count_rows():
        if row["sprinklers"] == sprinklers and group in (row["group"], _POOLED):
            by_arrival.setdefault(row["on_arrival"], []).append(row)
    return [
        [sum(int(row[column]) for row in rows) for column in _PUT_OUT]
        for rows in by_arrival.values()
    ]


@cache
def _count_rows() -> list[Row]:
    return read_rows("incident_counts")


def _development(group: Row) -> FireDevelopment | None:
    classification = "industry" if group["report"] == "3113" else "buildings"
    table = counts_of(group["group"], group["sprinklers"])
    return fire_development(table, classification) if table else None


def _source(group: Row, sample: str) -> Source:
    return Source.of({**group, "study": "Räddningsverket", "sample": sample})


def _as_printed(group: Row, measure: str) -> Figure:
    subject, value = named(group["group"]), float(group[measure])
    return Figure(subject, Text(measure, measure), value, _source(group, ""), note=_ONLY_PRINTED)


def _recomputed(group: Row, measure: str, counts: Proportion) -> Figure:
    notes = [_SUMMED] if group["group"] == _POOLED else []
    if counts.trials < 10:
        notes.append(_FEW_FIRES if counts.trials else _NO_FIRES)
    printed = None
    if group[measure] and differs(group[measure], counts.estimate):
        printed = float(group[measure])
        notes.append(_OTHER_VALUE.format(value=printed))
    low, high = group[f"{measure}_low"], group[f"{measure}_high"]
    interval = counts.normal_interval
    if low and (interval is None or differs(low, interval[0]) or differs(high, interval[1])):
        remark = _OTHER_INTERVAL if interval else _FORBIDDEN_INTERVAL
        notes.append(remark.format(low=float(low), high=float(high)))
    source = _source(group, str(counts.trials))
    subject, note = named(group["group"]), join(notes, " ")
    return Figure(subject, Text(measure, measure), counts.estimate, source, counts, printed, note)
