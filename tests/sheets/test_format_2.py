"""What format 2 adds is read only where Format says so."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from firerisk_xl.analysis.collect import results_of
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.book import result_canvases
from firerisk_xl.pages.client_copy import client_copy
from firerisk_xl.pages.template import template
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.reader import fetch_grids, read_site
from tests.sites import SIMPLE, grids_of, problems_of, site_of

TWO = {"Site": "Setting,Value\nFormat,2"}
ADDED = SIMPLE | {
    "Costs": """
        Code,Outcome,Type,Min,Base,Max,Variation,Largest,Source,Note
        C1,small,property,,10,,Claims,,Loss adjuster,SECRET
        C2,medium,property,,20,,,,,
        C3,destroyed,property,50,100,200,2,150,,
    """,
    "Losses": "Set,Amount\nClaims,1\nClaims,4\nClaims,25",
    "Correlations": "Code,With,Correlation\nS,K,0.8",
}


def figures(tables):
    return results_of(Study(site_of(tables), iterations=50)).alternatives


def texts(canvases):
    return " ".join(str(cell.value) for each in canvases for cell in each.cells.values())


def costs(row, settings=""):
    head = "Outcome,Type,Min,Base,Max,Distribution,Variation,Largest\n"
    return SIMPLE | {
        "Site": f"Setting,Value\nFormat,2\n{settings}",
        "Costs": f"{head}small,property,{row}\nmedium,property,,20\ndestroyed,property,,100",
    }


@pytest.mark.parametrize("site", [None, "Setting,Value\nFormat,1"])
def test_in_format_1_the_additions_are_the_users_own(site):
    tables = ADDED | {"Site": site}
    assert figures(tables) == figures(SIMPLE) != figures(ADDED | TWO)
    told = problems_of(tables)
    assert [each.split(":")[0] for each in told] == ["Costs!G1", "Costs!H1", "Correlations!A1"]
    assert all("set Format to 2" in each for each in told)
    assert not problems_of(ADDED | TWO)


def test_additions_that_would_change_no_figure_get_no_warning():
    blank = SIMPLE["Costs"].replace("Max", "Max,Variation,Source").replace("200", "200,,Survey")
    own = {"Costs": blank, "Losses": ADDED["Losses"], "Correlations": "Code,With,Correlation"}
    assert not problems_of(SIMPLE | own)


@pytest.mark.parametrize("heading", ["Maximum loss", "Största", "Största skada (tkr)"])
def test_a_second_maximum_on_costs_may_be_meant_as_largest(heading):
    beside = SIMPLE["Costs"].replace("Max", f"Max,{heading}").replace("200", "200,150")
    tables = SIMPLE | {"Costs": beside}
    (told,) = problems_of(tables | TWO)
    assert f'"{heading}" is not read. If it is meant as "Largest"' in told
    assert figures(tables | TWO) == figures(SIMPLE)
    assert not problems_of(tables)
    assert not problems_of(SIMPLE | TWO | {"Costs": beside.replace(heading, f"{heading} (own)")})


def test_in_format_1_a_tab_called_losses_may_still_hold_the_costs():
    grids = {
        grid.name: grid for grid in grids_of(SIMPLE | {"Costs": None, "3. Losses": SIMPLE["Costs"]})
    }
    fetched = fetch_grids(list(grids), lambda tab: Grid(tab, grids[tab].rows[:2]), grids.get)
    assert Study(read_site(fetched, "")).expected() == approx(15.6)


def test_source_reaches_the_client_only_in_format_2_and_note_never():
    old, new = (
        texts(client_copy(Study(site_of(each), iterations=20), ["summary"], assumptions=True))
        for each in (ADDED, ADDED | TWO)
    )
    assert "Loss adjuster" not in old and "SECRET" not in old + new
    assert all(x in new for x in ("Loss adjuster", "(Variation 2, Largest 150)", "K – S"))


def test_a_set_is_shown_beside_its_lognormal():
    canvases, _ = result_canvases(Study(site_of(ADDED | TWO), iterations=20), "deterministic")
    (page,) = (each for each in canvases if each.name == "Cost variation")
    assert "type 1.07 under Variation" in texts([page])
    median = 10 / np.hypot(1, stats.variation([1, 4, 25]))
    assert approx(median) in [cell.value for cell in page.cells.values()]


@pytest.mark.parametrize("language", ["en", "sv"])
def test_a_new_template_has_format_2(language):
    cells = template(language)[1].cells
    (row,) = (row for (row, _), cell in cells.items() if cell.value == "Format")
    assert cells[row, 1].value == 2


def test_swedish_names():
    swedish = {
        "Anläggning": "Inställning,Värde\nFormat,2",
        "Costs": ADDED["Costs"].replace("Largest,Source", "Skadetak (tkr),Källa"),
        "Losses": None,
        "Skadebelopp": ADDED["Losses"].replace("Set,Amount", "Serie,Belopp"),
        "Correlations": None,
        "Korrelationer": "Kod,Med,Korrelation\nS,K,80 %",
    }
    assert figures(ADDED | swedish) == figures(ADDED | TWO)


@pytest.mark.parametrize(
    ("kind", "low", "high"),
    [("normal", 80, 120), ("normal", 10, 200), ("lognormal", 10, 1000), ("lognormal", 5, 6)],
)
def test_min_and_max_are_percentiles_of_what_is_drawn(kind, low, high):
    (cost,) = (q for q in site_of(costs(f"{low},,{high},{kind}")).quantities if q.code == "C1")
    assert cost.distribution.ppf(np.array([0.05, 0.95])) == approx([low, high])
    middles = (np.arange(200_000) + 0.5) / 200_000
    assert cost.base == approx(cost.distribution.ppf(middles).mean(), rel=1e-3)


def test_a_probability_keeps_its_percentiles_and_a_typed_base():
    rows = "Parameter,Min,Base,Max,Distribution\nfrequency,,1\nstaff,0.2,0.5,0.9,lognormal"
    site = site_of(SIMPLE | TWO | {"Parameters": rows + "\nsprinkler,0.9,0.96,0.99,normal"})
    for each in site.quantities[1:3]:
        assert each.distribution.ppf(np.array([0.05, 0.95])) == approx([each.low, each.high])
    assert [each.base for each in site.quantities[1:3]] == [0.5, 0.96]


@pytest.mark.parametrize(
    ("tables", "told"),
    [
        (costs("5,,20,normal") | {"Site": None, "Losses": None}, "set Format to 2"),
        (costs("0,,20,lognormal"), "C2: Min must be above 0"),
        (costs("0,,20,normal"), "F2: No such distribution"),
        (costs(",10,,normal"), "F2: This distribution needs A and B, or else"),
        (costs(",10,,,-1"), "G2: Variation (-1) must be at least 0"),
        (costs(",10,,,50"), "For 50 %, type 0.5"),
        (costs(",,,,Claims"), 'G2: "Claims" is neither a number nor a set'),
        (costs(",,,,2"), "D2: Base is blank"),
        (costs(",10,,,,5"), "H2: Largest (5) is below Base (10)"),
        (costs(",10,,,,many"), "H2:"),
        (costs(",10,,,2", "Risk tolerance,1000"), "G2: With a Risk tolerance"),
        (costs("20,,30,,A") | {"Losses": "Set,Amount\nA,5"}, "C2: Min (20) is above Base (5)"),
        (costs(",,,,A") | {"Losses": "Set,Amount\nA,0"}, "Losses!B2: All amounts"),
        (costs(",,,,A") | {"Losses": "Set,Amount\nA,1\nA,-2"}, "Losses!B3:"),
        (costs(",10") | {"Losses": "Set,Amount\nA,1"}, "Losses!A2: Nothing uses the set"),
        (costs(",10") | {"Losses": "Set,Amount\n2019,1"}, "Losses!A2: Under Variation this name"),
        (SIMPLE | {"Site": "Setting,Value\nFormat,3"}, "Site!B2: The workbook has format 3"),
    ],
)
def test_each_fault_is_told_once(tables, told):
    (problem,) = problems_of(tables)
    assert told in problem


def test_an_alternatives_row_that_drops_the_variation():
    rows = "Outcome,Type,Alternative,Base,Variation\nsmall,property,,10\nmedium,property,,20\n"
    rows += "destroyed,property,,100,2\ndestroyed,property,Walls,80,"
    tables = SIMPLE | TWO | {"Alternatives": "Alternative\nToday\nWalls", "Costs": rows}
    (problem,) = problems_of(tables)
    assert "D5: This row has no Variation, but Costs!D4 has one" in problem
    assert not problems_of(tables | {"Costs": rows + "1"})
