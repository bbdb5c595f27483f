"""What the recommendation says, in each situation that it tells apart."""

import pytest
from pytest import approx

from firerisk_xl.pages.blocks import Figures, Heading, Paragraph
from firerisk_xl.pages.decisions import recommendation
from firerisk_xl.pages.summary import summary
from firerisk_xl.text import say
from tests.decisions.sites import ANNUITY, study_of

UNIFORM = "0,0.5,1,uniform"
DRILL = "S2,staff,Drill,,0.8,"


def said(study):
    blocks = recommendation(study)
    text = " ".join(say(block.text, "en") for block in blocks if isinstance(block, Paragraph))
    return text.replace("\u00a0", " ")


def test_the_summary_ends_in_it():
    study = study_of()
    advice = recommendation(study, columns=7)
    assert isinstance(advice[0], Heading)
    assert summary(study).blocks[-len(advice) :] == advice


def test_the_gain_follows_from_the_figures_beside_it():
    study = study_of(alternatives="Sprinkler,500,10,,400,900", frequency="0.4,0.5,0.9")
    (panel,) = (block for block in recommendation(study) if isinstance(block, Figures))
    investment, annual_cost, fall, gain = (figure.value for figure in panel.figures)
    assert (investment, annual_cost, fall) == approx((600, 10, 216), rel=1e-3)
    assert gain == approx((fall - annual_cost) * ANNUITY - investment, rel=1e-4)


@pytest.mark.parametrize(
    ("site", "phrases"),
    [
        ({}, ["best choice is “Sprinkler”.", "itself in year 4", "No estimate behind the loss"]),
        ({"frequency": "0.4,0.5,0.6"}, ["The best choice is “Sprinkler”."]),
        (
            {"alternatives": "Sprinkler,5000,10"},
            ["best choice is “Today”.", f"net cost of {round(5000 - 170 * ANNUITY, -1):,.0f}"],
        ),
        (
            # It pays from 0.3 fires a year.
            {"alternatives": f"Sprinkler,{108 * ANNUITY},0", "frequency": UNIFORM},
            [
                "On what is known today",
                "gain is above 0 is 70 %",
                "first is 30 %",
                "is “Fires a year”",
            ],
        ),
        (
            {"alternatives": "Sprinkler,1200,0", "frequency": "0.4,0.5,3"},
            ["is “Sprinkler”"],
        ),
        (
            {"Budget": 400},
            ["only choice within the budget that can be recommended is “Today”", "over the budget"],
        ),
        (
            {"alternatives": "Sprinkler,5000,10", "Expected_loss_limit": 100},
            ["recommended is “Sprinkler”", "not expected to pay", "leaves an unacceptable risk"],
        ),
        ({"Expected_loss_limit": 1}, ["None of the choices meets the criteria"]),
        (
            {"parameters": DRILL, "alternatives": "Sprinkler,100,1,yes\nDrill,20,2,yes"},
            ["the package of “Sprinkler” and “Drill”", "Next comes “Sprinkler”"],
        ),
        (
            {
                "parameters": DRILL,
                "alternatives": "Sprinkler,10,0,yes\nDrill,60,0,yes",
                "frequency": "0.2,0.5,0.9",
            },
            ["very likely includes “Sprinkler”."],
        ),
        (
            {"costs": "N,destroyed,persons,,,1,\nN2,destroyed,persons,Sprinkler,,20,"},
            ["more persons at risk than “Today”"],
        ),
        ({"alternatives": "Sprinkler,,"}, ["counts as free"]),
        ({"frequency": UNIFORM, "Iterations": 50}, ["iterations are too few"]),
        ({"Risk_tolerance": 100}, ["very rarest fires decide"]),
        (
            {"Horizon": None},
            ["none is recommended", "“staff” has most to gain", "200 a year lower"],
        ),
    ],
)
def test_it_says(site, phrases):
    text = said(study_of(**site))
    assert [phrase for phrase in phrases if phrase not in text] == [], text


def test_a_measure_barred_by_the_criteria_is_not_said_not_to_pay():
    study = study_of(
        costs="N,destroyed,persons,Sprinkler,,100,",
        alternatives="Sprinkler,500,10\nNothing,7,0",
        Upper_FN_line=1,
        Lower_FN_line=0.1,
    )
    text = said(study)
    assert "best choice is “Today”" in text and "leaves an unacceptable risk" in text
    assert "No change is expected to pay" not in text
