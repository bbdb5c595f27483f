"""Warnings for evidence that cannot have the effect that the user expects."""

import pytest

from tests.evidence.sites import conjugate, logged, observed, parameters
from tests.sites import SIMPLE, problems_of

RANGES = SIMPLE | parameters(
    "F,frequency,,,0.2,0.4,0.7", "S,staff,,,0.4,0.6,0.8", "K,sprinkler,,,0.9,0.95,0.99"
)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (",F,8,5", "F2: The observations point to about 1.6, but the prior allows at most 0.7,"),
        (",F,75,100", "F2: The observations point to about 0.75, but the prior allows at most"),
        (",F,0,20", "F2: The observations point to about 0, but the prior allows no less than 0.2"),
        (",K,14,20", "F4: The observations point to about 0.7, but the prior allows no less than"),
        (",F,1,1", None),
        (",F,0,5", None),
        (",F,60,100", None),
        (",K,20,20", None),
        (",K,0,1", None),
    ],
)
def test_observations_pressed_against_the_end_of_a_range(row, said):
    problems = problems_of(RANGES | observed(row))
    assert [said in problem for problem in problems] == [True] * bool(said)


def left_behind(tables):
    """These sites also get the warning that a replaced row has no Link."""
    return [problem for problem in problems_of(tables) if "the same Link" not in problem]


def with_drill(row, *observations):
    """The baseline's staff has the mean 0.6, which 16 of 20 raise to 0.76."""
    tables = conjugate(row) | {"Alternatives": "Alternative\nToday\nDrill"}
    return tables | observed(*(observations or [",S,16,20"]))


def test_evidence_that_moves_the_baselines_row_but_not_the_measures():
    (problem,) = left_behind(with_drill("S2,staff,,Drill,0.6,0.7,0.8"))
    assert problem.startswith(
        "Parameters!F5: Evidence has moved the mean of Parameters!F3 from 0.6 to 0.76. This row "
        'replaces it in "Drill" and stays at 0.7,'
    )


def test_the_fire_log_can_leave_a_measure_behind_too():
    tables = with_drill("S2,staff,,Drill,,0.7") | {"Observations": None}
    (problem,) = left_behind(
        tables | logged("2020,log starts", "2020,log ends", *["2020-05-05,,Hall,small"] * 2)
    )
    assert "from 0.6 to 0.714" in problem and "needs a Min and a Max" in problem


@pytest.mark.parametrize(
    "tables",
    [
        with_drill("S2,staff,,Drill,0.6,0.7,0.8", ",S,16,20", ",S2,,5,0.75"),
        with_drill("S2,staff,,Drill,0.8,0.9,1", ",S,13,21"),
        with_drill("S2,staff,,Drill,0.6,0.7,0.8", ",K,3,4"),
        with_drill("S2,staff,,Drill,,0"),
    ],
    ids=["confirmed", "barely moved", "another row", "the system is removed"],
)
def test_a_measure_that_is_not_left_behind(tables):
    assert left_behind(tables) == []


def test_evidence_on_a_basic_event_can_leave_a_measure_behind():
    tables = SIMPLE | parameters(
        "F,frequency,,,,1", "S,staff,,,,0.6", "K,sprinkler,,,,,,,,,not Dry"
    )
    tables["Alternatives"] = "Alternative\nToday\nNew pump"
    tables["Fault trees"] = """
        Event,Input to,Type,Min,Base,Max,Alternative,Code
        Dry,,OR
        Valve,Dry,probability,,0.01
        Pump,Dry,probability,0,0.05,0.2,,P
        Pump,,probability,0,0.02,0.1,New pump
    """
    (problem,) = left_behind(tables | observed(",P,0,30"))
    assert problem.startswith("'Fault trees'!") and 'replaces it in "New pump"' in problem
