import numpy as np
import pytest
from pytest import approx

from firerisk_xl.analysis.decisions.choice import choice
from firerisk_xl.analysis.decisions.criteria import CriterionLines, Verdict, acceptance, verdict_of
from tests.decisions.sites import study_of, tables
from tests.sites import problems_of

LINES = {"Reference_loss": 100, "Lower_loss_line": 1, "Upper_loss_line": 3}


def test_each_zone_has_the_chance_of_its_frequencies():
    # A loss of 1000 may come 0.1 and 0.3 times a year, and comes 0.4 × frequency.
    study = study_of(frequency="0,0.5,1,uniform", Expected_loss_limit=240, **LINES)
    found = acceptance(study, study.model())
    assert found["risk profile"].chances == approx((0.25, 0.5, 0.25), abs=1e-3)
    assert found["expected loss"].chances == approx((0.6, 0, 0.4), abs=1e-3)
    assert found["all"].chances == approx((0.25, 0.35, 0.4), abs=1e-3)
    assert [each.verdict for each in found.values()] == [0, 1, 1]


def test_fn_lines_judge_the_persons():
    study = study_of(
        costs="P,destroyed,persons,,,10,", Upper_FN_line=10, Lower_FN_line=1, FN_line_slope=2
    )
    assert verdict_of(study, study.model(0)) is Verdict.UNACCEPTABLE  # 0.2 against 0.1
    assert verdict_of(study, study.model(1)) is Verdict.ALARP  # 0.02 against 0.01


def test_a_risk_on_the_line_is_not_above_it():
    study = study_of(Expected_loss_limit=200, **LINES | {"Lower_loss_line": 2})
    assert verdict_of(study, study.model()) is Verdict.ACCEPTABLE


def test_verdicts_against_a_check_of_every_loss():
    rng = np.random.default_rng(2)
    amounts = rng.integers(0, 9, (12, 300)).astype(float)
    frequencies = rng.random((12, 300)) ** 4
    heights = [
        max(often[sizes >= size].sum() * (size / 4) ** 1.5 for size in sizes)
        for sizes, often in zip(amounts.T, frequencies.T, strict=True)
    ]
    expected = [int(height > 1.5) + int(height > 3) for height in heights]
    assert set(expected) == {0, 1, 2}
    assert CriterionLines(4, 1.5, 3, 1.5).verdicts(amounts, frequencies).tolist() == expected


@pytest.mark.parametrize(
    ("price", "settings", "best"),
    [
        (500, {}, "Sprinkler"),
        (500, {"Budget": 500}, "Sprinkler"),
        (500, {"Budget": 499}, "Today"),
        (5000, {}, "Today"),
        (5000, {"Expected_loss_limit": 100}, "Sprinkler"),
        (5000, {"Expected_loss_limit": 100, "Budget": 10}, "Today"),
        (5000, {"Expected_loss_limit": 1}, "Today"),
    ],
)
def test_the_choice_keeps_to_the_budget_and_then_to_the_criteria(price, settings, best):
    assert (
        choice(study_of(alternatives=f"Sprinkler,{price},0", **settings)).best.option.name == best
    )


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"Upper_loss_line": 1}, "B5: Upper loss line also needs Reference loss, Lower loss line"),
        ({"Upper_FN_line": 1, "Lower_FN_line": 2}, "B6: Lower FN line (2) is above Upper FN"),
        ({"Exposed_hours": 1700}, "B5: Exposed hours also needs Exposed population"),
        ({"Exposed_population": 9}, "B5: Exposed population is not used"),
        ({"Budget": -1}, "B5: Budget (-1)"),
    ],
)
def test_settings_that_do_not_fit_together(settings, message):
    assert problems_of(tables(**settings))[0].startswith(f"Site!{message}")
