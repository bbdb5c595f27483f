"""Fault trees on one path that share basic events, against a listing of every state."""

import math
import random
from itertools import product

import pytest
from pytest import approx

from firerisk_xl.analysis.decisions.differences import Change, combined
from firerisk_xl.analysis.event_paths import area_tree
from firerisk_xl.analysis.study import Study
from firerisk_xl.engine.cases import at_base, with_changes
from firerisk_xl.engine.model import Model
from firerisk_xl.model.design import design_of
from tests.sites import problems_of, site_of

HEAD = "Event,Input to,Type,k,Min,Base,Max,Exposure,Alternative,Code\n"
SITE = {
    "Areas": "Area\nHall",
    "Tree": """Tree,Node,Branch,Probability,Next
        Main,Alarm,works,alarm,minor
        Main,Alarm,fails,,Sprinklers
        Main,Sprinklers,works,sprinkler,minor
        Main,Sprinklers,fails,,destroyed""",
    "Costs": "Outcome,Type,Base\ndestroyed,property,100000\nminor,property,0",
    "Parameters": """Parameter,Base,Computed from,Code
        frequency,0.5
        alarm,,not No alarm,ALARM
        sprinkler,,not No water""",
    "Fault trees": HEAD
    + """No water,,OR
        Valve,No water,probability,,0.005,0.01,0.03
        Pumps,No water,k-of-n,2
        P1,Pumps,OR
        P2,Pumps,OR
        Diesel,Pumps,failure rate,,0.2,0.5,1,0.1
        Power,P1,probability,,0.01,0.02,0.05,,,POWER
        M1,P1,probability,,,0.03
        Power,P2
        M2,P2,probability,,,0.04
        No alarm,,OR
        Power,No alarm
        Detector,No alarm,probability,,,0.01""",
}


def chance(holds, **events):
    """Of the states of independent events in which `holds` is true."""
    total = 0.0
    for state in product((False, True), repeat=len(events)):
        named = dict(zip(events, state, strict=True))
        weights = (p if named[name] else 1 - p for name, p in events.items())
        total += math.prod(weights) * holds(**named)
    return total


def loss(**changed):
    def both_fail(valve, diesel, power, m1, m2, detector):
        return (power or detector) and (valve or (power or m1) + (power or m2) + diesel >= 2)

    events = {"valve": 0.01, "diesel": -math.expm1(-0.05), "power": 0.02, "detector": 0.01}
    return 50_000 * chance(both_fail, m1=0.03, m2=0.04, **events | changed)


def test_alarm_and_sprinklers_on_one_power_supply():
    assert problems_of(SITE) == []
    study = Study(site_of(SITE), iterations=4000)
    assert study.expected() == approx(loss()) and round(loss()) == 1007
    (bar,) = (each for each in study.tornado(0) if each.code == "POWER")
    assert (bar.at_min, bar.at_max) == approx((loss(power=0.01), loss(power=0.05)))
    at_means = loss(power=0.08 / 3, valve=0.015, diesel=-math.expm1(-0.17 / 3))
    assert study.simulation(0).mean == approx(at_means, rel=2e-3)


def test_the_drawn_event_tree_multiplies_to_the_same_loss():
    tree = area_tree(Study(site_of(SITE)), "Hall", 0)
    path = tree.nodes["Alarm"][1][1] * tree.nodes["Sprinklers"][1][1]
    assert tree.frequency * path * 100_000 == approx(loss())


def test_a_computed_row_that_is_set_to_a_value_no_longer_follows_its_tree():
    site = site_of(SITE)
    alarm = next(index for index, each in enumerate(site.quantities) if each.code == "ALARM")
    found = Study(site).model(0).expected(with_changes(site.quantities, [{alarm: 0.0}, {}]))
    assert found == approx([loss(detector=1), loss()])


def test_a_package_of_measures_keeps_the_dependence():
    trees = SITE["Fault trees"] + "\nValve,,,,,0.001,,,Lock\nDetector,,,,,0.002,,,Test"
    site = site_of(SITE | {"Alternatives": "Alternative\nNow\nLock\nTest", "Fault trees": trees})
    now, *measures = (design_of(site, each.name) for each in site.alternatives)
    both = combined("Both", now, [Change(site, now, measure) for measure in measures])
    found = Model(site, both).expected(at_base(site.quantities))
    assert found == approx([loss(valve=0.001, detector=0.002)])


@pytest.mark.parametrize("seed", range(12))
def test_random_trees_of_probabilities_and_rates_with_a_frequency_that_shares_too(seed):
    rng = random.Random(seed)
    events = {name: round(rng.uniform(0.05, 0.6), 3) for name in "abcde"}
    gates = {
        gate: (rng.choice((1, 2)), rng.sample("abcde", 3)) for gate in ("No alarm", "No water")
    }
    rows = ["Fire,,AND", "Spark,Fire,failure rate,,,2", f"a,Fire,probability,,,{events['a']}"]
    typed = {"a"}
    for gate, (k, inputs) in gates.items():
        rows.append(f"{gate},,OR" if k == 1 else f"{gate},,k-of-n,2")
        for name in inputs:
            rate = -math.log1p(-events[name]) / 0.5
            value = (
                f"failure rate,,,{rate!r},,0.5" if name in "bc" else f"probability,,,{events[name]}"
            )
            rows.append(f"{name},{gate}," + value * (name not in typed))
            typed.add(name)
    parameters = SITE["Parameters"].replace("frequency,0.5", "frequency,,Fire")
    site = site_of(SITE | {"Fault trees": HEAD + "\n".join(rows), "Parameters": parameters})

    def burns_out(**state):
        return state["a"] and all(sum(map(state.get, each)) >= k for k, each in gates.values())

    assert Study(site).expected() == approx(2 * 100_000 * chance(burns_out, **events))


def test_beyond_the_limit_the_least_likely_event_is_left_out_with_a_warning():
    rows = [f"E{n},No water,probability,,,{n / 1000}\nE{n},No alarm" for n in range(1, 10)]
    tables = SITE | {"Fault trees": HEAD + "\n".join(["No water,,OR\nNo alarm,,OR", *rows])}
    (warning,) = problems_of(tables)
    assert "E1" in warning and "E2" not in warning and "8 likeliest" in warning
    others = 1 - math.prod(1 - n / 1000 for n in range(2, 10))
    assert Study(site_of(tables)).expected() == approx(50_000 * (others + (1 - others) * 1e-6))


def test_a_barrier_stays_independent_with_a_warning():
    barriers = "Between,And,Computed from\nHall,Store,not No alarm"
    tables = {"Areas": "Area\nHall\nStore", "Barriers": barriers}
    tables["Parameters"] = SITE["Parameters"].replace("Code", "Code,Area") + "\norigin,1,,,Hall"
    warning = problems_of(SITE | tables)[0]
    assert warning.startswith("Barriers!") and "taken as independent" in warning
