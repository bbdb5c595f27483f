import itertools
import random

import pytest
from pytest import approx

from firerisk_xl.analysis.history import history
from firerisk_xl.analysis.study import Study
from firerisk_xl.evidence.record import Evidence
from firerisk_xl.evidence.tracing import Fact, trace
from firerisk_xl.model.distributions import Beta, Gamma
from firerisk_xl.model.site import Branch, Tree
from firerisk_xl.problems import FireRiskError
from tests.evidence.sites import conjugate, logged, observed, quantity, run, worked_tables
from tests.sites import problems_of, site_of

PERIOD = ("2019,log starts", "2022,log ends")
FIRES = ("2019-03-01,,Hall,small", "2020-06-01,,Hall,medium", "2020-07-01,fire,Hall,förstörd")
AREAS = {"Areas": "Area,Part of\nHall,\nPress,Hall\nOven,Hall\nStore,"}
ORIGINS = ("H,origin,Hall,,,,,beta,6,4", "P,origin,Press,,,,,beta,1,1")


def shapes(tables, *codes):
    site = site_of(tables)
    return [quantity(site, code).distribution for code in codes]


def tallies(tables):
    """Successes and trials, by label."""
    site = site_of(tables)
    return {
        site.quantities[index].label.en: (u.tally.events, u.tally.events + u.tally.failures)
        for index, u in site.part(Evidence).updates.items()
    }


@pytest.mark.slow
def test_the_log_gives_what_counting_by_hand_gives(tmp_path):
    by_log = run(conjugate() | logged(*PERIOD, *FIRES), tmp_path)
    by_hand = run(conjugate() | observed("2022,F,3,4", "2022,S,1,3", "2022,K,1,2"), tmp_path)
    assert by_log == by_hand
    assert [update["mean"] for update in by_log["updates"]] == approx([4 / 6, 4 / 8, 10 / 12])


def test_years_with_no_fire_count_but_a_gap_in_the_log_does_not():
    marks = ("2010,log starts", "2011,log ends", "2020-01-01,log starts", "2020-07-01,log ends")
    assert shapes(conjugate() | logged(*marks), "F") == [Gamma(1, 2 + 2 + 183 / 366)]


def test_a_fire_outside_the_period_counts_only_for_branches():
    tables = conjugate() | logged(*PERIOD, "2005-01-01,,Hall,destroyed")
    assert shapes(tables, "F", "K") == [Gamma(1, 6), Beta(9, 2)]
    assert "outside the log's period" in problems_of(tables)[0]


def test_a_decay_scales_only_the_part_of_the_year_before_it():
    tables = conjugate() | logged("2020,log starts", "2020,log ends", "2020-02-01", "2020-09-01")
    (found,) = shapes(tables | observed("2020-07-01,F,,1,1,0.5"), "F")
    assert (found.shape, found.rate) == approx(((1 + 1) / 2 + 1 + 1, (2 + 0.5) / 2 + 1 + 0.5))


def test_origins_are_counted_level_by_level_as_far_as_the_area_is_known():
    fires = ("2020-01-01,,Press", "2020-01-02,,Oven", "2020-01-03,,Store", "2020-01-04,,Hall")
    tables = conjugate(*ORIGINS) | AREAS | logged(*PERIOD, *fires, "2020-01-05")
    assert shapes(tables, "F", "H", "P", "S") == [Gamma(6, 6), Beta(9, 5), Beta(2, 2), Beta(3, 2)]


def test_a_fire_updates_the_row_that_its_area_uses():
    fires = ("2020-01-01,,Press,small", "2020-01-02,,Hall,small", "2020-01-03,,Store,medium")
    tables = conjugate(*ORIGINS, "SH,staff,Hall,,,,,beta,1,1") | AREAS | logged(*PERIOD, *fires)
    assert shapes(tables, "SH", "S", "K") == [Beta(3, 1), Beta(3, 3), Beta(10, 1)]


def test_an_area_whose_parts_differ_is_too_vague():
    tables = conjugate(*ORIGINS, "SP,staff,Press,,,0.1") | AREAS
    (problem,) = problems_of(tables | logged(*PERIOD, "2020-01-01,,Hall,small"))
    assert problem.startswith("'Fire log'!C4: The probabilities differ between")


def test_only_the_design_that_stood_is_updated():
    tables = conjugate("K2,sprinkler,,New,,,,beta,19,1", "F2,frequency,,New,,,,gamma,1,4")
    tables["Alternatives"] = "Alternative\nOld\nNew"
    later = ("2023,log starts,,,,,,,New", "2023,log ends", "2023-05-05,,Hall,medium")
    found = shapes(tables | logged(*PERIOD, *FIRES, *later), "K", "K2", "F", "F2", "S")
    assert found == [Beta(10, 2), Beta(20, 1), Gamma(4, 6), Gamma(2, 5), Beta(4, 5)]
    tables["Site"] = "Setting,Value\nBaseline,New"
    assert any('taken to be of "Old"' in each for each in problems_of(tables | logged(*PERIOD)))


def test_a_destroyed_hall_in_the_standard_tree_needs_only_the_alarm():
    found = tallies(worked_tables() | logged("2020-01-01,,Office,destroyed,alarm"))
    assert {label: events for label, (events, _) in found.items()} == {
        "Share of fires – Workshop": 0,
        "Share of fires – Warehouse": 0,
        "Fire potential: small": 0,
        "Fire potential: medium": 0,
        "Fire potential: large": approx(1),
        "The fire alarm works": approx(1),
        "Staff put out the fire, with alarm": 0,
        "Brigade stops a large fire early, with alarm": 0,
        "Brigade stops a large fire late, with alarm": 0,
    }
    assert [trials for _, trials in found.values()] == approx([1] * 9)


def medium_and_large(tables, *more):
    bases = {each.label.en: each.base for each in site_of(tables).quantities}
    return [bases[label] for label in ("Fire potential: medium", "Fire potential: large", *more)]


def test_a_fire_of_unknown_potential_is_shown_as_shared_at_the_updated_values():
    tables = worked_tables() | logged("2020-01-01,,Warehouse,put out early,staff,alarm")
    found, (medium, large) = tallies(tables), medium_and_large(tables)
    assert found["Fire potential: medium"] == approx((medium / (medium + large), 1))
    assert found["Fire potential: small"] == approx((0, 1))
    assert found["Staff put out the fire, without alarm"] == approx((1, 1))
    assert found["The fire alarm works"] == approx((0, 1))


@pytest.mark.slow
def test_a_slow_brigade_is_also_the_remainder_of_a_medium_fire():
    row = "2020-01-01,,Office,smoke damage,brigade slow,alarm"
    tables = worked_tables() | logged(row)
    brigade = [
        f"Brigade stops a {x}, without alarm" for x in ("medium fire early", "large fire late")
    ]
    medium, large, fast, slow = medium_and_large(tables, *brigade)
    found, medium, large = tallies(tables), medium * (1 - fast), large * slow
    assert found["Fire potential: medium"] == approx((medium / (medium + large), 1))
    assert (
        tallies(worked_tables() | logged(row.replace("brigade slow", "") + ",,Brigade: slow"))
        == found
    )


def test_an_alarm_at_a_small_fire_is_noted_but_not_counted():
    tables = worked_tables() | logged("2020-01-01,,Office,small fire,alarm")
    assert "The fire alarm works" not in tallies(tables)
    (fire,) = site_of(tables).part(Evidence).fires
    assert fire.path.en == 'Fire potential: small; the tree does not ask about "alarm"'


def test_the_history_follows_the_log():
    estimates = history(Study(site_of(conjugate() | logged(*PERIOD, *FIRES)), iterations=100))
    assert list(estimates) == [None, 2019, 2020, 2021, 2022]
    assert [s.frequency for s in estimates.values()] == approx([1 / 2, 2 / 3, 1, 4 / 5, 4 / 6])
    assert estimates[2019].at_base == approx(2 / 3 * (4 / 6 * 10 + 2 / 6 * 28))


@pytest.mark.parametrize("seed", range(40))
def test_shares_agree_with_listing_every_path(seed):
    random_ = random.Random(seed)
    names = [*"ABCDE", "good", "bad"]
    nodes = {
        node: tuple(Branch(str(n), random_.choice(names[place + 1 :])) for n in range(3))
        for place, node in enumerate(names[:5])
    }
    tree, chances = Tree("T", nodes), {node: [0.2, 0.3, 0.5] for node in nodes}
    asked = random_.choice(tree.order)
    fact = Fact(frozenset([asked]), frozenset([(asked, 0), (asked, 2)]), is_required=True)
    paths = {}
    for picks in itertools.product(range(3), repeat=5):
        node, path, chance = "A", [], 1
        while node in nodes:
            pick = picks[names.index(node)]
            path.append((node, pick))
            node, chance = nodes[node][pick].next, chance * chances[node][pick]
        if node == "bad" and fact.steps & set(path):
            paths[tuple(path)] = chance
    if not paths:
        with pytest.raises(FireRiskError, match="No way"):
            trace(tree, chances, "bad", [fact])
        return
    traced = trace(tree, chances, "bad", [fact])
    for node in tree.order:
        through = [sum(p for path, p in paths.items() if (node, n) in path) for n in range(3)]
        shares = [each / sum(paths.values()) for each in through]
        # A node that the fire says nothing about is left out, and keeps its own proportions.
        assert traced.shares.get(node, [sum(shares) * p for p in chances[node]]) == approx(shares)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["2019,log starts"], "A2: This period has no end"),
        (["2019,log ends"], "A2: This period has no start"),
        (["2019,log starts", "2020,log starts", "2021,log ends"], "A2: This period has no end"),
        (["2019,log starts,Office", "2020,log ends"], "C2: This row marks a period"),
        (["2019,log starts", "2199,log ends"], "A3: The log ends in the future"),
        (["2020-01-01,,Office"], "A1: The log does not update the frequency"),
        ([",,Office,small fire"], "A2: Date is blank"),
        (["2020,,Ofice"], 'C2: "Ofice" is not on the sheet Areas'),
        (["2020,,Office,big"], 'D2: The tree of this area does not end in "big"'),
        (["2020,,Office,,alarm"], "D2: Outcome is blank"),
        (["2020,,Office,destroyed,staff"], "D2: No way through the tree"),
        (["2020,,Office,put out early,sprinkler"], "D2: This fire took a branch whose probability"),
        (["2020,,Office,destroyed,,,sprinklr"], "G2: The tree of this area has no probability"),
        (["2020,,Office,destroyed,,,,huge"], "H2: The tree of this area has no branch"),
        (["2020,,Office,destroyed,,,,fails"], 'H2: Several nodes have the branch "fails"'),
        ([*PERIOD, "2020,,Office,small fire", "2020,,Office"], "D5: With no Outcome"),
    ],
)
def test_bad_rows(rows, said):
    problems = problems_of(worked_tables() | logged(*rows))
    (problem,) = (each for each in problems if "observations point to" not in each)
    assert problem.startswith("'Fire log'!" + said)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("2018,F,2,5", None),
        ("2024,F,2,2", None),
        ("2020,F,,2,0.5", None),
        ("2018,K,2,2", None),
        ("2020,F,2,1", "would count twice"),
        ("2024,F,2,3", "would count twice"),
        (",F,2,3", "If the row counts the same fires"),
        ("2021,K,2,2", "If the row counts the same fires"),
    ],
)
def test_counting_the_same_fires_twice(row, said):
    problems = problems_of(conjugate() | logged(*PERIOD, *FIRES) | observed(row))
    assert [said in problem for problem in problems] == [True] * bool(said)


def test_a_certain_frequency_is_warned_of():
    (problem,) = problems_of(conjugate(frequency="F,frequency,,,,1") | logged(*PERIOD, *FIRES))
    assert problem.startswith("Parameters!F2: The fire log cannot update the frequency")


@pytest.mark.parametrize(
    "broken",
    [
        {"Tree": "Node,Branch,Probability,Next\nA,a,staff,B\nA,b,,small\nB,a,,A"},
        {"Tree": "Node,Branch,Probability,Next\nA,a,nothing,small\nA,b,,medium"},
        {"Tree": None},
        {"Parameters": None},
        conjugate("X,staff,Hall,,,many"),
    ],
)
def test_faults_elsewhere_are_not_blamed_on_the_log(broken):
    rows = (*PERIOD, *FIRES[:2])
    assert problems_of(conjugate() | broken | logged(*rows)) == problems_of(conjugate() | broken)
