import datetime as dt
import textwrap

import pytest
from pytest import approx

from firerisk_xl.analysis.study import Study
from firerisk_xl.hazards.matrix import Level
from firerisk_xl.hazards.register import Register
from firerisk_xl.hazards.scenarios import placed
from firerisk_xl.pages.hazards.matrix import site_ratings
from tests.engine.random_sites import as_sheets, random_site
from tests.hazards.tables import TABLES
from tests.sites import SIMPLE, problems_of, site_of

HEAD = "Hazard,Frequency,Consequence,Action,Due,Status\n"
CLASSES = "Class,Frequency,Times a year from,Consequence,Loss from,Medium from,High from\n"


def register_of(tables):
    return site_of(SIMPLE | tables).part(Register)


def test_all_worksheets_come_together_in_one_ranking():
    register = register_of(TABLES)
    rated = [(each.frequency.number, each.consequence.number) for each in register.hazards]
    assert rated == [(3, 5), (4, 4), (2, 5), (3, 4), (2, 4), (3, 3), (4, 2), (1, 4), (2, 3), (2, 2)]
    levels = [each.rating.level for each in register.hazards]
    assert levels == [Level.HIGH] * 2 + [Level.MEDIUM] * 5 + [Level.LOW] * 3
    assert [(str(c.method), c.hazards, c.cleared, c.unexamined) for c in register.coverage] == [
        ("Hazards", 3, 1, 1),
        ("What-if", 2, 0, 0),
        ("HazOp", 2, 1, 1),
        ("FMECA", 1, 0, 0),
        ("Checklist", 2, 2, 1),
    ]


def test_open_and_overdue_actions():
    hazards = register_of(TABLES).hazards
    assert [n for n, each in enumerate(hazards, 1) if each.has_open_action] == [1, 2, 4, 5, 6]
    late = [each.action for each in hazards if each.is_overdue(dt.date(2021, 1, 1))]
    assert late == ["Move the pallets"]


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        ("Sparks,often,3", "B2", "is not a class"),
        ("Sparks,3,6", "C2", "is not a class"),
        ("Sparks,3,", "C2", "unrated"),
        ("Sparks,3,3,Mend it,soon", "E2", "date"),
        ("Sparks,3,3,Mend it,,finished", "F2", "not one of"),
        ("Sparks,3,3,,,open", "D2", "what is to be done"),
        (",3,3", "A2", "no description"),
    ],
)
def test_a_faulty_row_is_warned_of_and_kept(row, cell, words):
    site = site_of(SIMPLE | {"Hazards": HEAD + row})
    (problem,) = site.problems
    assert str(problem).startswith(f"Hazards!{cell}:") and words in str(problem)
    assert len(site.part(Register).hazards) == 1


def test_the_user_sets_the_classes_and_their_colours():
    register = register_of(
        {
            "Matrix classes": CLASSES + "1,seldom,,slight,,2\n2,often,0.1,grave,50,1,2",
            "Hazards": HEAD + "A,seldom,slight\nB,OFTEN,1\nC,1,grave\nD,2,2",
        }
    )
    assert [(str(each.description), each.rating.level) for each in register.hazards] == [
        ("D", Level.HIGH),
        ("C", Level.MEDIUM),
        ("B", Level.MEDIUM),
        ("A", Level.LOW),
    ]


def test_limits_that_do_not_rise_keep_the_scenarios_off_the_matrix():
    tables = {"Matrix classes": CLASSES + "1,a,,x\n2,b,0.1,y,50\n3,c,1,z,40"}
    (problem,) = problems_of(SIMPLE | tables)
    assert problem.startswith("'Matrix classes'!E4") and not register_of(tables).matrix.has_limits


def scenarios_of(tables):
    site = site_of(tables | {"Matrix classes": TABLES["Matrix classes"]})
    result = Study(site).deterministic()
    return placed(result, site.part(Register).matrix), result


def test_the_simple_trees_scenarios_fall_in_their_classes():
    found = {
        each.outcome: (each.frequency, each.rating.frequency.number, each.rating.consequence.number)
        for each in scenarios_of(SIMPLE)[0]
    }
    # 10 and 100 lie on the limits, and belong to the classes that start there.
    assert found == {
        "small": (approx(0.6), 4, 2),
        "medium": (approx(0.38), 4, 2),
        "destroyed": (approx(0.02), 3, 3),
    }


@pytest.mark.parametrize("seed", range(6))
def test_the_placed_scenarios_hold_the_whole_expected_loss(seed):
    found, result = scenarios_of(as_sheets(random_site(seed)))
    assert sum(each.frequency * each.loss for each in found) == approx(result.expected["total"])


def test_the_whole_site_is_rated_however_finely_it_is_divided():
    halls = "Area\n" + "\n".join("ABCD")
    origins = "".join(f"\n,origin,{hall},,,0.25," for hall in "ABC")
    parameters = textwrap.dedent(SIMPLE["Parameters"]).strip() + origins
    scenarios, _ = scenarios_of(SIMPLE | {"Areas": halls, "Parameters": parameters})
    burn_outs = [each for each in scenarios if each.outcome == "destroyed"]
    assert [each.rating.frequency.number for each in burn_outs] == [2] * 4
    costs = SIMPLE["Costs"].replace("50,100,200", ",100,")
    certain = "Parameter,Area,Base\nfrequency,,1\nstaff,,0.6\nsprinkler,,0.95\n"
    certain += "\n".join(f"origin,{hall},0.25" for hall in "ABC")
    found = whole_site_of(SIMPLE | {"Areas": halls, "Parameters": certain, "Costs": costs})
    assert found == approx({(3, 3): 0.02, (2, 5): 1})


def whole_site_of(tables):
    matrix = register_of({"Matrix classes": TABLES["Matrix classes"]}).matrix
    return {
        (rating.consequence.number, rating.frequency.number): frequency
        for rating, frequency in site_ratings(
            Study(site_of(tables), iterations=500), matrix
        ).items()
    }


@pytest.mark.parametrize("variation, share", [("", 1 / 6), ("Past", (0 + 4 / 9) / 2)])
def test_the_whole_site_reaches_a_class_that_its_mean_cost_does_not(variation, share):
    """The class starts at 100. The cost is uniform up to 120, times 0.5 or 1.5 if it varies."""
    sheets = {
        "Site": "Setting,Value\nFormat,2",
        "Parameters": "Parameter,Base\nfrequency,1\nstaff,0.6\nsprinkler,0.95",
        "Costs": f"""
            Outcome,Type,Min,Base,Max,Distribution,Variation
            small,property,,0
            medium,property,,0
            destroyed,property,0,60,120,uniform,{variation}
        """,
        "Losses": "Set,Amount\nPast,1\nPast,3",
    }
    assert whole_site_of(SIMPLE | sheets)[3, 2] == approx(0.02 * share, rel=0.01)


def test_fires_whose_cost_varies_are_divided_among_the_classes():
    sheets = {
        "Site": "Setting,Value\nFormat,2",
        "Costs": """
            Outcome,Type,Base,Variation
            small,property,0
            medium,property,0
            destroyed,property,,Past
        """,
        "Losses": "Set,Amount\nPast,20\nPast,30\nPast,40\nPast,300",
    }
    found = sorted((each.loss, each.frequency) for each in scenarios_of(SIMPLE | sheets)[0])
    assert found == [approx((30, 0.015)), approx((300, 0.005))]
