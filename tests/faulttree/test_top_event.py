import math
import pickle

import numpy as np
import pytest

from firerisk_xl.faulttree.importance import importance
from firerisk_xl.faulttree.solve import compile_tree, solve
from firerisk_xl.faulttree.tree import BasicEvent
from tests.faulttree.trees import gate, probabilities, tree_of


def two_of_three():
    return compile_tree(tree_of([gate("top", "atleast", "a b c", 2)], probabilities(a=0, b=0, c=0)))


def test_more_cases_than_one_chunk_holds_leave_the_input_untouched():
    matrix = np.random.default_rng(0).random((3, 400_001))
    a, b, c = before = matrix.copy()
    np.testing.assert_allclose(two_of_three()(matrix), a * b + a * c + b * c - 2 * a * b * c)
    assert (matrix == before).all()


def test_no_cases_give_no_results():
    assert two_of_three()(np.empty((3, 0))).shape == (0,)


def test_a_transposed_matrix_is_refused():
    with pytest.raises(ValueError, match="3 events"):
        two_of_three()(np.zeros((5, 3)))


def test_a_compiled_tree_can_be_pickled():
    assert pickle.loads(pickle.dumps(two_of_three()))([0.5, 0.5, 0.5]) == 0.5


def test_a_rate_with_an_exposure_is_a_probability():
    events = [BasicEvent("pump", 2.0, is_rate=True, exposure=0.25), BasicEvent("valve", 0.1)]
    top = compile_tree(tree_of([gate("top", "or", "pump valve")], events))
    assert not top.is_frequency
    assert top.value == pytest.approx(1 - 0.9 * math.exp(-0.5))
    assert top([[4.0, 0.0], [0.0, 0.3]]) == pytest.approx([1 - math.exp(-1), 0.3])


def test_rare_events_keep_their_digits():
    top = compile_tree(tree_of([gate("top", "or", "a b")], probabilities(a=1e-18, b=1e-30)))
    assert top.value == pytest.approx(1e-18 + 1e-30, rel=1e-14, abs=0)
    assert importance(top)[0].rrw == pytest.approx(1e12 + 1, rel=1e-14)


def test_cut_sets_far_too_many_to_list_are_counted_and_ranked():
    pairs = [gate(f"g{i}", "or", f"a{i} b{i}") for i in range(100)]
    events = [BasicEvent(f"{x}{i}", p) for i in range(100) for x, p in (("a", 0.5), ("b", 0.25))]
    top = gate("top", "and", " ".join(each.name for each in pairs))
    cut_sets = solve(tree_of([top, *pairs], events)).cut_sets
    assert cut_sets.count == 2**100
    first = [(each.rank, each.value) for each in cut_sets.by_value(102)]
    assert first == [(1, 2.0**-100), *[(2, 2.0**-101)] * 100, (102, 2.0**-102)]
