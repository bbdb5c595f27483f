import numpy as np
import pytest
from pytest import approx
from scipy.stats import poisson

from firerisk_xl import analyse
from firerisk_xl.analysis.decisions.annual_loss import PERIODS, compound, year_losses
from tests.decisions.sites import study_of


@pytest.mark.parametrize("frequency", [3e-5, 0.004, 0.7, 12, 60])
def test_one_size_of_loss_is_a_poisson_count(frequency):
    found = compound(np.array([37.0]), np.array([frequency]), PERIODS)
    counts = poisson.isf(1 / PERIODS, frequency)
    fires = np.arange(400)[:, None]
    excess = poisson.pmf(fires[:, 0], frequency) @ np.maximum(fires - counts, 0)
    assert found.var == approx(37 * counts, rel=0.006)
    assert found.tvar == approx(37 * (counts + excess * PERIODS), rel=0.002)


def test_against_four_million_simulated_years():
    rng = np.random.default_rng(1)
    amounts = np.geomspace(1, 3e6, 60)
    frequencies = 0.3 * amounts**-0.6
    count = 4_000_000
    fires = rng.poisson(frequencies * count)
    years = np.bincount(rng.integers(count, size=fires.sum()), np.repeat(amounts, fires), count)
    years = np.sort(years)[::-1]
    periods = np.array([2.0, 10, 100, 1000, 10_000])
    found = compound(amounts, frequencies, periods)
    for period, var, tvar in zip(periods, found.var, found.tvar, strict=True):
        worst = years[: int(count / period)]
        doubt = int(4 * len(worst) ** 0.5)
        assert 0.998 * years[len(worst) + doubt] <= var <= 1.002 * years[len(worst) - doubt]
        error = np.sqrt(np.sum((worst - var) ** 2)) / len(worst)
        assert tvar == approx(worst.mean(), abs=4 * error)


def test_a_rare_giant_does_not_blur_the_small_fires():
    found = compound(np.array([5, 1e12]), np.array([0.3, 2e-4]), np.array([10.0, 100, 10_000]))
    assert found.var == approx([5, 10, 1e12], rel=0.002)


def test_no_loss_at_all():
    found = compound(np.array([0.0, 9]), np.array([1.0, 0]), PERIODS)
    assert (found.mean, found.chance_of_loss, found.var.max(), found.tvar.max()) == (0, 0, 0, 0)


def test_the_deductible_is_paid_for_each_fire_of_the_year():
    study = study_of("D,deductible,,,100,")
    owner, insurer = year_losses(study, 0, "owner", "insurer")
    # One year in 100 has two fires, of 0.2 a year.
    assert (owner.at(100)[0], insurer.at(100)[0]) == approx((200, 1800), rel=0.002)


@pytest.mark.parametrize("most_fires", [0.1, 3, 300])
def test_the_fires_of_a_year_share_the_unknown_inputs(most_fires):
    """With n fires, the year costs n times a cost that is uniform from 500 to 3,000."""
    frequency = f"0,{most_fires},{most_fires / 0.4},uniform"
    study = study_of(frequency=frequency, cost="500,1000,3000,uniform", Iterations=10_000)
    fires = np.arange(1, 500)
    chances = poisson.sf(fires, most_fires) / most_fires  # Poisson, with a uniform mean
    for found in analyse(study.site).alternatives[0].bad_years:
        exceeded = [
            chances @ np.clip((3000 - found.total * factor / fires) / 2500, 0, 1)
            for factor in (1.015, 0.985)
        ]
        assert exceeded[0] <= 1 / found.years <= (exceeded[1] if found.total else 1), found
