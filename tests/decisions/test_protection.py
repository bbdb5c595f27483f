import math

from pytest import approx

from firerisk_xl.analysis.decisions.protection import protections
from firerisk_xl.analysis.mean_risk import breakdown
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.decisions.reasons import without_choice
from tests.sites import SIMPLE, site_of

FIXED = SIMPLE | {
    "Parameters": "Parameter,Base\nfrequency,1\nstaff,0.6\nsprinkler,0.95",
    "Costs": "Outcome,Type,Base\nsmall,property,10\nmedium,property,20\ndestroyed,property,100",
}


def avoided(tables):
    return {(str(p.name), p.high): p.avoided for p in protections(Study(site_of(tables)))}


def test_the_simple_tree_of_report_3113():
    assert avoided(FIXED) == approx({("staff", 0.6): 15.6 - 10, ("sprinkler", 0.95): 15.6 - 14})


def test_the_gain_is_a_mean():
    works, burn_out = (0.9 + 0.95 + 0.99) / 3, (50 + 100 + 200) / 3
    gain = 0.4 * (1 - works) * (burn_out - 20)
    assert list(avoided(SIMPLE).values()) == approx([gain + 4, gain], rel=1e-3)


def test_a_parameter_that_is_the_chance_of_failing_does_not_name_the_protection():
    tree = "Node,Branch,Probability,Next\nS,fails,staff,destroyed\nS,works,,small"
    assert avoided(FIXED | {"Tree": tree}) == approx({("S: works", 0.4): 0.6 * 90})


def test_of_three_branches_only_the_best_counts_and_it_takes_all():
    tree = "Node,Branch,Probability,Next\nB,fast,0.5,small\nB,slow,0.3,medium\nB,late,,destroyed"
    assert avoided(FIXED | {"Tree": tree}) == approx({("B: fast", 0.5): 5 + 6 + 20 - 10})


def test_a_slow_brigade_is_no_protection_even_where_it_is_never_slow():
    found = avoided(
        FIXED
        | {
            "Areas": "Area\nA\nB",
            "Parameters": """
                Parameter,Area,Base
                frequency,,1
                origin,A,0.5
                fast,,0.5
                slow,,0.3
                slow,B,0
            """,
            "Tree": "Node,Branch,Probability,Next\nB,a,fast,small\nB,b,slow,medium\nB,c,,destroyed",
        }
    )
    assert found == approx({("fast", 0.5): (31 + 55) / 2 - 10})


def test_kinds_of_fire_are_no_protection():
    tree = "Node,Branch,Probability,Next\nB,a,0.5,small\nB,b,0.3,medium\nB,c,0.2,destroyed"
    assert avoided(FIXED | {"Tree": tree}) == {}


def test_a_kind_of_fire_beside_a_remainder_is_not_called_a_system():
    tree = "Node,Branch,Probability,Next\nB,a,0.5,small\nB,b,0.3,medium\nB,c,,destroyed"
    (sentence,) = without_choice(Study(site_of(FIXED | {"Tree": tree})))
    assert sentence.en.startswith("If the event tree always took the branch “B: a”")


def test_the_insurers_shares_count_a_cost_whose_mean_is_below_the_deductible():
    # The insurer pays 10 of each burn-out in A, and of B's 0 to 200 on average 25.
    sheets = {
        "Site": "Setting,Value\nPerspective,insurer\nRisk tolerance,100",
        "Areas": "Area\nA\nB",
        "Parameters": "Parameter,Area,Base\nfrequency,,1\norigin,A,0.5\ndeductible,,100\n"
        "sprinkler,A,0\nsprinkler,B,0.5",
        "Costs": "Outcome,Area,Type,Min,Base,Max,Distribution\ndestroyed,A,property,,110\n"
        "destroyed,B,property,0,100,200,uniform",
        "Tree": "Node,Branch,Probability,Next\nS,on,sprinkler,no loss\nS,off,,destroyed",
    }
    study = Study(site_of(sheets), iterations=1000)
    areas = {each.name: each.expected["insurer"] for each in breakdown(study).by_area()}
    assert areas == approx({"A": 5, "B": 6.25}, rel=0.002)
    found = {each.high: (each.avoided, each.worth) for each in protections(study)}
    assert found[0.5] == approx((6.25, 0.25 * 50 * (math.e - 2)), rel=0.002)


def test_barriers_and_a_system_that_one_area_lacks():
    found = avoided(
        {
            "Areas": "Area\nA\nB",
            "Parameters": """
                Parameter,Area,Base
                frequency,,1
                origin,A,0.25
                sprinkler,,0.9
                sprinkler,B,0
            """,
            "Costs": "Outcome,Area,Type,Base\ndestroyed,A,property,100\ndestroyed,B,property,10",
            "Barriers": "Between,And,Base\nA,B,0.8",
            "Tree": "Node,Branch,Probability,Next\nS,on,sprinkler,no loss\nS,off,,destroyed",
        }
    )
    assert found == approx(
        {
            ("sprinkler", 0): 0.75 * (10 + 20),
            ("A | B", 0.8): 0.2 * (0.025 * 10 + 0.75 * 100),
            ("sprinkler", 0.9): 0.025 * (100 + 2),
        }
    )
