"""Trees that feed the site model. SIMPLE loses 14 + 32 × P(sprinklers fail) a fire."""

import pytest
from pytest import approx

from firerisk_xl import analyse
from tests.sites import SIMPLE, problems_of, site_of

HEAD = "Event,Input to,Type,Min,Base,Max,Exposure,Alternative,Code\n"
# Shut OR (Electric AND Diesel), where both pumps fail with the one tank.
SPRINKLERS = """\
No water,,OR
Shut,No water,probability,0.01,0.02,0.06,,,V
No pump,No water,AND
Electric,No pump,OR
Diesel,No pump,OR
Power cut,Electric,probability,0.05,0.1,0.3,,,E
No start,Diesel,probability,,0.2,
Tank,Electric,probability,,0.01,
Tank,Diesel
"""


def no_water(shut=0.02, power_cut=0.1):
    return 1 - (1 - shut) * 0.99 * (1 - power_cut * 0.2)


def loss(fails):
    return 14 + 32 * fails


def tables(trees=SPRINKLERS, frequency="1,", staff="0.6,", sprinkler=",not No water"):
    return SIMPLE | {
        "Fault trees": HEAD + trees,
        "Parameters": "Parameter,Base,Computed from\n"
        f"frequency,{frequency}\nstaff,{staff}\nsprinkler,{sprinkler}",
        "Costs": SIMPLE["Costs"].replace("50,100,200", ",100,"),
    }


def results(tables):
    return analyse(site_of(tables), iterations=4000).alternatives


def test_a_top_event_is_a_probability_of_the_site():
    assert problems_of(tables()) == []
    (found,) = results(tables())
    assert found.expected_annual.total == approx(loss(no_water()))


def test_its_basic_events_are_in_the_tornado_and_the_simulation():
    (found,) = results(tables())
    assert [(bar.code, bar.at_min, bar.at_max) for bar in found.tornado] == [
        ("V", approx(loss(no_water(shut=0.01))), approx(loss(no_water(shut=0.06)))),
        ("E", approx(loss(no_water(power_cut=0.05))), approx(loss(no_water(power_cut=0.3)))),
    ]
    # The top event is linear in each independent event, so their means give its mean.
    assert found.simulation.mean == approx(loss(no_water(0.03, 0.15)), rel=1e-4)


def test_a_top_event_is_the_sites_frequency():
    trees = (
        "Fire,,AND\nHot,Fire,OR\nA,Hot,failure rate,,0.3\nB,Hot,failure rate,,1.2\n"
        "Cut-out,Fire,probability,,0.1"
    )
    (found,) = results(tables(trees, frequency=",Fire", sprinkler="0.95,"))
    assert found.expected_annual.total == approx(0.15 * 15.6)


def test_a_top_event_is_a_barrier():
    site = tables(sprinkler="0,") | {
        "Areas": "Area\nHall\nStore",
        "Costs": "Outcome,Area,Type,Base\nsmall,,property,0\nmedium,,property,0\n"
        "destroyed,Hall,property,0\ndestroyed,Store,property,1000",
        "Parameters": "Parameter,Area,Base\nfrequency,,1\nstaff,,0\nsprinkler,,0\norigin,Hall,1",
        "Barriers": "Between,And,Computed from\nHall,Store,not No water",
    }
    assert results(site)[0].expected_annual.total == approx(1000 * no_water())


def test_an_alternative_changes_one_basic_event():
    site = tables(SPRINKLERS + "Shut,,,,0.001,,,Locked") | {
        "Alternatives": "Alternative\nToday\nLocked"
    }
    losses = [each.expected_annual.total for each in results(site)]
    assert losses == approx([loss(no_water()), loss(no_water(shut=0.001))])


def test_observations_update_a_basic_event():
    trees = "No water,,OR\nShut,No water,probability,,,,,,V,beta,1,9"
    site = tables() | {
        "Fault trees": HEAD.replace("\n", ",Distribution,A,B\n") + trees,
        "Observations": "Date,Code,Events,Exposure\n2020,V,1,30",
    }
    assert results(site)[0].expected_annual.total == approx(loss(2 / 40))


def test_a_tree_that_nothing_uses_changes_nothing():
    (found,), (plain,) = results(SIMPLE | {"Fault trees": HEAD + SPRINKLERS}), results(SIMPLE)
    assert (found.expected_annual, found.simulation) == (plain.expected_annual, plain.simulation)


def test_a_failure_used_as_a_success_is_warned_of():
    (warning,) = problems_of(tables(sprinkler=",No water"))
    assert 'type "not No water"' in warning


@pytest.mark.parametrize(
    ("old", "new", "cell", "words"),
    [
        ("Tank,Diesel", "Tank,Deisel", "B10", 'Did you mean "Diesel"'),
        ("Tank,Diesel", "Tank,Diesel,probability,,0.01", "C10", "already defines"),
        ("Tank,Diesel", "Tank,Diesel,,,0.5", "E10", "only repeats"),
        ("Tank,Diesel", "Tank,Shut", "B10", "takes no inputs"),
        ("Tank,Diesel", "No water,Diesel", "C6", "its own cause"),
        ("No pump,No water,AND", "No pump,No water,AND,,0.1", "E4", "is a gate"),
        ("No start,Diesel,probability", "No start,Diesel,failure rate", "C6", "frequenc"),
        ("probability,,0.2,", "probability,,20,", "E8", "20"),
        ("probability,,0.2,", "probability", "E8", "has no number"),
    ],
)
def test_a_fault_names_its_cell(old, new, cell, words):
    (problem,) = problems_of(tables(SPRINKLERS.replace(old, new)))
    assert problem.startswith(f"'Fault trees'!{cell}") and words in problem


@pytest.mark.parametrize(
    ("use", "words"),
    [
        ({"frequency": ",No water"}, "where a frequency is needed"),
        ({"sprinkler": ",Shut"}, "is a basic event"),
        ({"sprinkler": ",No watr"}, 'Did you mean "No water"'),
    ],
)
def test_a_wrong_use_names_its_cell(use, words):
    (problem,) = problems_of(tables(**use))
    assert problem.startswith("Parameters!C") and words in problem
