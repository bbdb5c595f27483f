"""Deep, wide and hopeless trees."""

import math
import sys

import pytest

from firerisk_xl.faulttree.importance import importance
from firerisk_xl.faulttree.limits import Limits, TreeTooLarge
from firerisk_xl.faulttree.psa_reader import parse_open_psa
from firerisk_xl.faulttree.psa_writer import format_open_psa
from firerisk_xl.faulttree.solve import compile_tree, solve
from firerisk_xl.faulttree.tree import BasicEvent
from firerisk_xl.problems import FireRiskError
from tests.faulttree.trees import gate, tangle, tree_of

DEPTH = 3000


@pytest.mark.slow
def test_a_chain_deeper_than_the_recursion_limit():
    gates = [gate(f"g{i}", "and" if i % 2 else "or", f"e{i} g{i + 1}") for i in range(DEPTH)]
    events = [BasicEvent(f"e{i}", 0.999 if i % 2 else 0.001) for i in range(DEPTH)]
    expected = 0.5
    for i in reversed(range(DEPTH)):
        expected = 0.999 * expected if i % 2 else 0.001 + 0.999 * expected
    written = format_open_psa([tree_of(gates, [*events, BasicEvent(f"g{DEPTH}", 0.5)])])
    solution = solve(*parse_open_psa(written, "deep.xml"))
    assert solution.top.value == pytest.approx(expected)
    assert solution.cut_sets.count == DEPTH // 2 + 1
    assert len(solution.cut_sets.by_value(1)[0].events) == DEPTH // 2 + 1
    assert len(importance(solution.top)) == DEPTH + 1


def test_one_module_with_thousands_of_variables():
    """Two neighbours in a row both fail."""
    pairs = [gate(f"g{i}", "and", f"e{i} e{i + 1}") for i in range(DEPTH)]
    top = gate("top", "or", " ".join(each.name for each in pairs))
    solution = solve(tree_of([top, *pairs], [BasicEvent(f"e{i}", 0.01) for i in range(DEPTH + 1)]))
    last_works, last_failed = 1.0, 0.0
    for _ in range(DEPTH + 1):
        last_works, last_failed = 0.99 * (last_works + last_failed), 0.01 * last_works
    assert solution.top.value == pytest.approx(1 - last_works - last_failed)
    assert solution.cut_sets.count == DEPTH


def vote():
    """Large enough to be built in a child process."""
    events = [BasicEvent(f"e{i}", 0.5) for i in range(101)]
    return tree_of([gate("top", "atleast", " ".join(e.name for e in events), 51)], events)


def test_a_large_vote():
    solution = solve(vote())
    assert solution.top.value == pytest.approx(0.5)
    assert solution.cut_sets.count == math.comb(101, 51)


@pytest.mark.parametrize(
    ("limits", "cause"),
    [(Limits(seconds=0.5), "more than 0.5 s"), (Limits(working_nodes=50_000), "too many nodes")],
)
def test_a_hopeless_tree_is_refused(limits, cause):
    with pytest.raises(TreeTooLarge, match=f"'top' .*too large.*{cause}"):
        solve(tangle(200, 600), limits)


def test_a_finished_diagram_that_is_too_large_is_refused():
    with pytest.raises(TreeTooLarge, match="too many nodes"):
        compile_tree(vote(), Limits(final_nodes=100))


def test_a_host_program_is_not_started_in_place_of_python(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "EXCEL.EXE"))
    assert compile_tree(vote()).value == pytest.approx(0.5)


def test_start_up_hooks_may_print(monkeypatch, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("print('Welcome', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert compile_tree(vote()).value == pytest.approx(0.5)


def test_a_missing_interpreter_is_not_blamed_on_the_tree(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    with pytest.raises(FireRiskError, match="Check the Python installation"):
        compile_tree(vote())
