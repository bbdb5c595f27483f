from itertools import product

import pytest
from pytest import approx

from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.book import result_canvases
from tests.sites import problems_of, site_of

VALUES = {"A": 1, "B": 10, "C": 100, "D": 1000, "E": 10_000}
HEAD = "Between,And,Base,One way,Alternative,Construction\n"


def building(*barriers, areas="Area\nA\nB\nC\nD\nE"):
    return {
        "Site": "Setting,Value\nFormat,2",
        "Alternatives": "Alternative,Investment\nToday\nNew,0",
        "Areas": areas,
        "Parameters": [
            ["Parameter", "Area", "Base"],
            ["frequency", None, 5],
            *(["origin", x, 0.2] for x in VALUES),
        ],
        "Costs": [
            ["Outcome", "Area", "Type", "Base"],
            *(["destroyed", x, "property", v] for x, v in VALUES.items()),
        ],
        "Tree": "Node,Probability,Next\nFire,,destroyed",
        "Barriers": HEAD + "\n".join(barriers),
    }


def brute_force(*walls):
    """Each wall is its two sides, its chance of holding and whether it is one-way."""
    total = 0
    for fails in product((True, False), repeat=len(walls)):
        chance, passages = 1, set()
        for failed, (one, other, holds, is_one_way) in zip(fails, walls, strict=True):
            chance *= 1 - holds if failed else holds
            if failed:
                passages |= {*product(one, other), *(() if is_one_way else product(other, one))}
        for start in VALUES:
            burnt = {start}
            for _ in VALUES:
                burnt |= {target for source, target in passages if source in burnt}
            total += chance * sum(VALUES[each] for each in burnt)
    return total


@pytest.mark.parametrize("one_way", ["", "yes"])
def test_a_wall_between_groups_holds_or_fails_as_one(one_way):
    site = site_of(building(f"B; A,C;D,0.9,{one_way}", "A,B,0.6", "D,E,0.5"))
    assert site.problems == ()
    walls = ("AB", "CD", 0.9, bool(one_way)), ("A", "B", 0.6, False), ("D", "E", 0.5, False)
    assert Study(site).expected() == approx(brute_force(*walls))


def test_a_new_wall_replaces_the_barriers_between_its_pairs():
    study = Study(site_of(building("A,C,0.3", "B,D,0.4", "A,B,0.6", "A;B,C;D,0.95,,New")))
    inner = ("A", "B", 0.6, False)
    assert study.expected(0) == approx(
        brute_force(("A", "C", 0.3, False), ("B", "D", 0.4, False), inner)
    )
    assert study.expected(1) == approx(brute_force(("AB", "CD", 0.95, False), inner))


def test_an_area_stands_for_its_compartments():
    tables = building(
        "West,C,0.9", areas="Area,Part of,Compartment\nWest,,no\nA,West,yes\nB,West,yes\nC\nD\nE"
    )
    tables["Parameters"] = (
        "Parameter,Area,Base\nfrequency,,5\norigin,West,0.4\norigin,A,0.5\norigin,C,0.2\norigin,D,0.2"
    )
    assert Study(site_of(tables)).expected() == approx(brute_force(("AB", "C", 0.9, False)))


@pytest.mark.slow
def test_no_page_shows_a_junction():
    site = site_of(building("A;B,C;D,0.9", "D,E,0.5"))
    canvases, _ = result_canvases(Study(site, iterations=100))
    texts = [str(cell.value) for canvas in canvases for cell in canvas.cells.values()]
    assert any("A; B | C; D" in text for text in texts)
    assert not [text for text in texts if any(name in text for name in site.junctions)]


def test_a_construction_takes_the_librarys_figures_unless_a_number_is_typed():
    kind = ",,,,klassad vägg med branddörrar"
    site = site_of(building("E,D" + kind, "E,C" + kind, "C,D,0.4,,,brick"))
    first, second, third = (site.quantities[each.quantity] for each in site.barriers)
    assert (first.low, first.base, first.high) == approx((0.9 * 0.63, 0.9 * 0.85, 0.9), abs=5e-4)
    assert first.link == second.link != third.link and "1996" in first.source
    assert third.base == 0.4


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["A;X,C,0.9"], 'Barriers!A2: "X" is not on the sheet Areas'),
        (["A;B,B,0.9"], "Barriers!B2: A barrier stands between two different"),
        (["A;B,C,0.9", "C,A,0.5"], "Barriers!A3: Row 2 is for the same thing"),
        (
            ["A;B,C,0.9", "C,A,0.5,,New"],
            "Barriers!A3: This replaces only a part of the wall on row 2",
        ),
        (["C,D,,,,brick"], 'Barriers!F2: "brick" is not one of: rated wall'),
    ],
)
def test_bad_walls(rows, said):
    (problem,) = problems_of(building(*rows))
    assert problem.startswith(said)


def test_another_tenant_on_areas_takes_no_general_cost():
    tables = building("A,B,0.5", areas="Area,Other tenant\nA\nB,yes\nC,yes\nD,yes\nE,yes")
    tables["Costs"] = "Outcome,Area,Type,Base\ndestroyed,,property,100\ndestroyed,E,property,7"
    site = site_of(tables)
    assert site.problems == ()
    assert Study(site).expected() == approx(100 + 0.5 * 100 + 7)
