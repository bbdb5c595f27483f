"""Seeded random trees against their truth tables."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from firerisk_xl.faulttree.importance import importance
from firerisk_xl.faulttree.solve import compile_tree, solve
from firerisk_xl.faulttree.tree import BasicEvent, Kind
from tests.faulttree.trees import chance, failing_states, gate, minimal, random_tree, tree_of


def close(expected):
    return pytest.approx(expected, rel=1e-9, abs=1e-13)


def own_values(tree):
    return {event.name: event.value for event in tree.events}


@pytest.mark.parametrize("negation", [False, True])
@pytest.mark.slow
def test_probability_and_cut_sets(negation):
    for seed in range(400):
        tree = random_tree(seed, negation)
        states, values = failing_states(tree), own_values(tree)
        expected = minimal(states)
        products = sorted((math.prod(map(values.get, each)) for each in expected), reverse=True)
        solution = solve(tree)
        listed = solution.cut_sets.by_value(1000)
        assert solution.top.value == close(chance(states, values)), seed
        assert solution.cut_sets.count == len(listed) == len(expected), seed
        assert {frozenset(each.events) for each in listed} == expected, seed
        assert [each.value for each in listed] == close(products), seed
        assert solution.cut_sets.rare_event() == close(sum(products)), seed


@pytest.mark.parametrize("negation", [False, True])
@pytest.mark.slow
def test_importance(negation):
    for seed in range(100):
        tree = random_tree(seed, negation)
        states, values = failing_states(tree), own_values(tree)
        base = chance(states, values)
        found = importance(compile_tree(tree))
        assert sorted(each.event for each in found) == sorted(values)
        for each in found:
            never, certain = (chance(states, values | {each.event: end}) for end in (0, 1))
            assert each.birnbaum == close(certain - never), seed
            ratios = [each.fussell_vesely, each.raw, each.rrw]
            if base:
                rrw = base / never if never else math.inf
                assert ratios == close([1 - never / base, certain / base, rrw]), seed
            else:
                assert ratios == [None] * 3, seed
        shares = [each.fussell_vesely or 0 for each in found]
        assert shares == sorted(shares, reverse=True)


def test_each_case_of_a_matrix_including_certain_and_impossible_events():
    rng = np.random.default_rng(1)
    for seed in range(60):
        tree = random_tree(seed)
        matrix = rng.uniform(-0.2, 1.2, (len(tree.events), 6)).clip(0, 1)
        states = failing_states(tree)
        cases = (dict(zip(own_values(tree), column, strict=True)) for column in matrix.T)
        assert compile_tree(tree)(matrix) == close([chance(states, each) for each in cases]), seed


def test_ranking_by_kind():
    for seed in range(100):
        tree, rng = random_tree(seed, negation=False), random.Random(seed)
        kinds = {event.name: rng.choice([*Kind, None]) for event in tree.events}
        tree = replace(tree, events=tuple(BasicEvent(e, kind=kind) for e, kind in kinds.items()))
        keys = {
            each: (len(each), *(-sum(kinds[name] is kind for name in each) for kind in Kind))
            for each in minimal(failing_states(tree))
        }
        expected = sorted(keys.values())
        listed = solve(tree).cut_sets.most_important(1000)
        assert [keys[frozenset(each.events)] for each in listed] == expected, seed
        assert [each.rank for each in listed] == [expected.index(key) + 1 for key in expected]


def frequency_tree(seed):
    """Two initiating events, one of them repeated, each let through by gates of a random tree."""
    below, rng = random_tree(seed), random.Random(seed)
    first, second = (rng.choice(below.gates).name for _ in range(2))
    gates = [
        gate("top", "or", "a b"),
        gate("a", "and", f"either {first}"),
        gate("b", "and", f"spark {second}"),
        gate("either", "or", "spark leak"),
    ]
    rates = [BasicEvent("spark", 3.0, is_rate=True), BasicEvent("leak", 0.02, is_rate=True)]
    return tree_of([*gates, *below.gates], [*rates, *below.events])


def frequency(states, values):
    """Each initiating event's rate times the chance that it alone causes the top event."""
    rates = {"spark", "leak"}
    enablers = {name: value for name, value in values.items() if name not in rates}
    return sum(
        values[name] * chance([each for each in states if each & rates == {name}], enablers)
        for name in rates
    )


@pytest.mark.slow
def test_frequency_and_its_importance():
    for seed in range(60):
        tree = frequency_tree(seed)
        states, values = failing_states(tree), own_values(tree)
        top, base = compile_tree(tree), frequency(states, values)
        assert top.is_frequency
        assert top.value == close(base), seed
        for each in importance(top) if base else ():
            never, certain = (frequency(states, values | {each.event: end}) for end in (0, 1))
            assert each.birnbaum == close(certain - never), seed
            assert each.fussell_vesely == close(1 - never / base), seed
            assert each.rrw == close(base / never if never else math.inf), seed
            assert each.raw == (None if each.event in ("spark", "leak") else close(certain / base))
