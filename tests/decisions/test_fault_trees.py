"""Measures that change basic events. Fires are 1 a year, and a burn-out costs 1000."""

from pytest import approx

from firerisk_xl.analysis.decisions.differences import Change
from firerisk_xl.analysis.decisions.packages import Search
from firerisk_xl.analysis.study import Study
from tests.sites import site_of

TREES = """Event,Input to,Type,Base,Alternative,Code
No water,,OR
Valve,No water,probability,0.2,,V
Power,No water,probability,0.1,,P
No alarm,,OR
Detector,No alarm,probability,0.3,,D
Power,No alarm
"""
COMPUTED = "sprinkler,,,,not No water\nalarm,,,,not No alarm"


def study_of(events, parameters=COMPUTED):
    sheets = {
        "Site": "Setting,Value\nDiscount rate,0.1\nHorizon,10\nIterations,10",
        "Alternatives": "Alternative,Investment,Combinable\nToday\nA,1,yes\nB,1,yes",
        "Areas": "Area\nHall\nStore",
        "Parameters": "Parameter,Area,Alternative,Base,Computed from\n"
        f"frequency,,,1\norigin,Hall,,0.5\n{parameters}",
        "Costs": "Outcome,Area,Type,Base\ndestroyed,Hall,property,1000\n"
        "destroyed,Store,property,1000",
        "Tree": """
            Node,Branch,Probability,Next
            Alarm,sounds,alarm,no loss
            Alarm,fails,,Sprinkler
            Sprinkler,works,sprinkler,no loss
            Sprinkler,fails,,destroyed
        """,
        "Fault trees": TREES + events,
    }
    return Study(site_of(sheets))


def test_two_events_of_one_tree_clash():
    search = Search(study_of("Valve,,,0.02,A\nPower,,,0.01,B"))
    assert search.conflicts == [(1, 2)]
    assert {package.members for package in search.packages} == {(1,), (2,)}


def test_a_new_row_clashes_with_a_change_to_the_tree_it_is_computed_from():
    rows = "alarm,,,0\nsprinkler,Hall,,,not No water\nsprinkler,Store,,0\n"
    search = Search(study_of("Valve,,,0.02,A", rows + "sprinkler,Store,B,,not No water"))
    assert search.conflicts == [(1, 2)]


def test_events_of_two_trees_combine_although_the_trees_share_a_third():
    search = Search(study_of("Valve,,,0.02,A\nDetector,,,0.03,B"))
    (both,) = (package for package in search.packages if package.members == (1, 2))
    assert both.risk == approx(1000 * (0.1 + 0.9 * 0.02 * 0.03))  # the shared event fails both


def test_a_computed_row_that_is_only_carried_along_is_no_change():
    rows = "alarm,,,0\nsprinkler,,,,not No water\nsprinkler,Store,,,not No alarm\n"
    study = study_of("Valve,,,0.02,A,V2", rows + "sprinkler,Store,B,0.99")
    (both,) = (package for package in Search(study).packages if package.members == (1, 2))
    assert both.risk == approx(500 * (1 - 0.98 * 0.9) + 500 * 0.01)
    row, event = Change(study.site, study.model(0).design, study.model(1).design).differences()
    assert row.areas == ("Hall",)
    assert [study.site.quantities[i].code for i in (event.before, event.after)] == ["V", "V2"]
