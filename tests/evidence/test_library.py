import re
from collections import Counter

import pytest
from pytest import approx

from firerisk_xl.evidence import library
from firerisk_xl.evidence.library import TOPICS, look_up
from firerisk_xl.evidence.names import read_rows
from firerisk_xl.problems import FireRiskError
from tests.shared import SHARED, needs_shared

PUT_OUT = ("not_stated", "object", "room", "compartment", "building", "other_buildings")
REPORTS = {"3113": "000_*", "3105": "001_*", "3102": "004_*"}


def counts_of(group):
    key = group["group"], group["sprinklers"]
    return [row for row in read_rows("incident_counts") if (row["group"], row["sprinklers"]) == key]


def counted_groups():
    return [group for group in read_rows("incident_groups") if group["printed_total"]]


def test_incident_counts_add_up_to_the_printed_totals():
    assert len(counted_groups()) == 9 + 5 + 23
    for group in counted_groups():
        rows = counts_of(group)
        sums = [sum(int(row[column]) for column in PUT_OUT) for row in rows]
        assert sums == [int(row["printed_total"]) for row in rows]
        assert sum(sums) == int(group["printed_total"])


def test_origin_counts_add_up_to_the_printed_totals():
    fires = Counter()
    for figure in library.ORIGIN.figures:
        fires[figure.subject.en, figure.source.sample] += figure.counts.successes
    assert len(fires) == 20
    assert all(total == printed for (_, printed), total in fires.items())


def test_sprinkler_counts_add_up_to_the_printed_total():
    *groups, total = (figure.counts for figure in library.SPRINKLERS.figures if figure.counts)
    assert sum(group.trials for group in groups) == total.trials == 66_945
    assert sum(group.trials - group.successes for group in groups) == 1127


def test_the_recomputed_values_are_the_printed_ones_but_for_four():
    differing = {
        (figure.subject.en, figure.measure.en, figure.printed)
        for topic in TOPICS
        for figure in topic.figures
        if figure.printed is not None and f"prints {figure.printed}" in figure.note.en
    }
    assert differing == {
        ("All industry", "p3", 0.34),
        ("Care of the elderly", "p1", 0.705),
        ("Care of the elderly", "p2", 0.775),
        ("Care of the elderly", "p3", 0.813),
    }
    assert sum(f.printed is not None for topic in TOPICS for f in topic.figures) == 4


@pytest.mark.parametrize("topic", TOPICS, ids=lambda topic: topic.name.en)
def test_every_figure_has_a_source_and_is_found_in_both_languages(topic):
    assert topic.figures
    for figure in topic.figures:
        assert figure.source.table
        assert ("Johansson" in figure.source.report.en) == figure.source.is_from_the_reports
        assert figure.source.is_from_the_reports or figure.note.en
        assert bool(figure.note.en) == bool(figure.note.sv)
        for language in ("en", "sv"):
            found = library.topic_named(topic.name[language])
            assert found.figure(figure.subject[language], figure.measure[language]) is figure


def test_look_up():
    assert look_up("industry without sprinklers", "metal", "P1") == approx(425 / 852)
    assert look_up("Sprinkler", "Trävaruindustri") == approx(1 - 199 / 5353)
    assert look_up("Doors", "warehouse") == 0.63
    assert look_up("Casualties", "Care of the elderly", "Dead") == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("Sprinkles", "NFPA"), 'Did you mean "Sprinklers"'),
        (("Rutstein", "Hotel"), "Name one of: a; b"),
        (("Other buildings", "Hotel", "p4"), "Choose one of: p1; p2; p3"),
        (("Industry with sprinklers", "Storage", "p1"), 'There is no "Storage"'),
    ],
)
def test_a_failed_look_up_says_what_there_is(arguments, cause):
    with pytest.raises(FireRiskError, match=cause):
        look_up(*arguments)


def printed_table(report, number, first_cell):
    """The rows of cells that start as `first_cell`. Captions stand above in 3113, else below."""
    text = next((SHARED / "reports").glob(REPORTS[report])).read_text(encoding="utf-8")
    parts = re.split(r"^Tabell (\d+) (?=[A-ZÅÄÖ*])", text, flags=re.MULTILINE)
    body = parts[2 * parts[1::2].index(str(number)) + (2 if report == "3113" else 0)]
    rows = (line.split("\t") for line in body.splitlines())
    return [row for row in rows if len(row) > 1 and re.match(first_cell, row[0])]


def numbers(cells, length):
    filled = [float(cell.replace(",", ".")) if cell.strip(" -") else 0 for cell in cells]
    return filled + [0] * (length - len(filled))


@needs_shared
def test_incident_counts_are_the_reports_cell_by_cell():
    for group in counted_groups():
        rows = printed_table(group["report"], group["table"], r"(Brand|Endast).*\(\d\)")
        printed = [numbers(row[1:], 7) for row in rows]
        if group["report"] == "3105":  # has "already out" and "not stated" last
            printed = [[row[0], row[6], *row[1:6]] for row in (printed[5], *printed[:5])]
        ours = [[int(row[c]) for c in ("printed_total", *PUT_OUT)] for row in counts_of(group)]
        assert ours == printed, group["group"]


@needs_shared
@pytest.mark.parametrize("table", ["51", "52"])
def test_origin_shares_are_the_reports_cell_by_cell(table):
    figures = [figure for figure in library.ORIGIN.figures if figure.source.table == table]
    buildings = list(dict.fromkeys(figure.subject for figure in figures))
    printed = {
        (building, row[0][:4].lower(), percent)
        for row in printed_table("3105", table, r"(?!Antal)\w")
        for building, percent in zip(buildings, numbers(row[1:], 9), strict=True)
        if percent
    }
    ours = {(f.subject, f.measure.sv[:4].lower(), int(1000 * f.value + 0.5) / 10) for f in figures}
    assert ours == printed
