"""Input that is legal but misleads, and how its warning reaches the client."""

import pytest

from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.client_copy import client_copy
from tests.sites import problems_of, site_of

SITE = {
    "Site": "Setting,Value\nIterations,100",
    "Alternatives": "Alternative\nNow\nMeasure",
    "Areas": "Area\nHall\nStore",
    "Tree": "Tree,Node,Branch,Probability,Next\n"
    "Main,S,works,sprinkler,no loss\nMain,S,fails,,destroyed",
    "Costs": "Outcome,Type,Area,Base\ndestroyed,property,,1000",
    "Parameters": "Parameter,Area,Alternative,Min,Base,Max,Link\nfrequency,,,,1\norigin,Hall,,,0.5",
}
SPRINKLERS = "sprinkler,,,,0.9"
STOPS = {
    "Costs": SITE["Costs"] + "\ndestroyed,interruption,Hall,600\ndestroyed,interruption,Store,{}",
    "Barriers": "Between,And,Base\nHall,Store,0.5",
}


def site(*rows, **tables):
    return SITE | {"Parameters": "\n".join([SITE["Parameters"], *rows])} | tables


def stops(second, **tables):
    return site(SPRINKLERS, **STOPS | {"Costs": STOPS["Costs"].format(second)} | tables)


def cover(tables):
    cells = client_copy(Study(site_of(tables)), ["Summary"])[0].cells.values()
    return " ".join(str(cell.value) for cell in cells)


@pytest.mark.parametrize(
    ("tables", "cell", "to_the_author", "to_the_client"),
    [
        (
            site(SPRINKLERS, "deductible,,,,100", "deductible,,Measure,,900"),
            "Parameters!E6",
            "Set Perspective to owner",
            "does not show what the change in cover means",
        ),
        (
            site(SPRINKLERS, "insurance limit,,Measure,,500"),
            "Parameters!E5",
            "Set Perspective to owner",
            '"Measure" has other insurance terms',
        ),
        (
            site("sprinkler,,,0.7,0.8,0.9", "sprinkler,,Measure,0.8,0.9,0.95"),
            "Parameters!E5",
            "replaces the uncertain row Parameters!E4",
            "taken to err independently",
        ),
        (
            site("sprinkler,,,,0", "sprinkler,Hall,,,0.8", "sprinkler,,Measure,,0.95"),
            "Parameters!E6",
            'also gives "sprinkler" to "Store", where it is 0',
            "its benefit is overstated",
        ),
        (stops(600), "Costs!D4", "counts one stop several times", "overstates the loss"),
        (
            stops(900, Flows="Route,Share,Step 1,Step 2\nLine,1,Hall,Store"),
            "Costs!D4",
            "counts one stop several times",
            '"Hall", "Store" are added when they burn together',
        ),
    ],
)
def test_a_trap_is_told_to_the_author_and_the_client(tables, cell, to_the_author, to_the_client):
    assert any(each.startswith(cell) and to_the_author in each for each in problems_of(tables))
    assert to_the_client in cover(tables) and cell not in cover(tables)


@pytest.mark.parametrize(
    "tables",
    [
        site(SPRINKLERS, "deductible,,Measure,,900", Site=SITE["Site"] + "\nPerspective,owner"),
        site(SPRINKLERS, "deductible,,,,100", "deductible,,Measure,,100"),
        site("sprinkler,,,0.7,0.8,0.9,S", "sprinkler,,Measure,0.8,0.9,0.95,S"),
        site("sprinkler,,,0.7,0.8,0.9,Old", "sprinkler,,Measure,0.8,0.9,0.95,New"),
        site("sprinkler,,,,0", "sprinkler,,Measure,0.8,0.9,0.95"),
        stops(600, Barriers="Between,And,Base"),
        stops(600, Flows="Route,Share,Step 1\nOne,0.5,Hall\nOther,0.5,Store"),
    ],
)
def test_its_sound_neighbour_gets_no_warning_and_no_limitation(tables):
    assert problems_of(tables) == []
    assert "Limitations" not in cover(tables)


def test_any_other_warning_reaches_the_client_as_a_count_without_its_text():
    tables = site(SPRINKLERS, "private idea,,,,0.5")
    assert "private idea" in problems_of(tables)[0]
    assert "Remarks not described here: 1." in cover(tables) and "private" not in cover(tables)
