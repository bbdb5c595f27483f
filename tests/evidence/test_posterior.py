"""Numerical posteriors against scipy's quadrature, and against closed forms at the extremes."""

import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from firerisk_xl.evidence.observations import Observation, Tally
from firerisk_xl.evidence.posterior import Posterior
from firerisk_xl.evidence.updating import update
from firerisk_xl.model.distributions import Beta, Gamma, Lognormal, Normal, Triangular, Uniform
from firerisk_xl.model.quantity import Measure

FREQUENCY, PROBABILITY = Measure.FREQUENCY, Measure.PROBABILITY
SHARES = np.array([0.001, 0.05, 0.3, 0.5, 0.95, 0.999])


def lognormal(mean, sd):
    spread = 1 + (sd / mean) ** 2
    return stats.lognorm(math.sqrt(math.log(spread)), scale=mean / math.sqrt(spread))


# Each with scipy's version of the prior, and a range that holds all of the posterior.
CASES = [
    (Triangular(0.5, 1, 3), stats.triang(0.2, 0.5, 2.5), FREQUENCY, 7, 5, (0.5, 1, 3)),
    (Triangular(0, 0, 2), stats.triang(0, 0, 2), FREQUENCY, 0, 3, (0, 2)),
    (Triangular(0.6, 1, 1), stats.triang(1, 0.6, 0.4), PROBABILITY, 9, 10, (0.6, 1)),
    (Triangular(0.1, 0.2, 0.5), stats.triang(0.25, 0.1, 0.4), FREQUENCY, 6000, 600, (0.49, 0.5)),
    (Uniform(0.2, 0.7), stats.uniform(0.2, 0.5), PROBABILITY, 1, 500, (0.2, 0.3)),
    (Beta.pert(0.6, 0.9, 1), stats.beta(4, 2, 0.6, 0.4), PROBABILITY, 2, 6, (0.6, 1)),
    (Beta(2, 5), stats.beta(2, 5), FREQUENCY, 3, 4, (0, 1)),
    (Gamma(3, 4, 0, 1), stats.gamma(3, scale=1 / 4), PROBABILITY, 4, 5, (0, 1)),
    (Gamma(3, 4, 1, 2), stats.gamma(3, scale=1 / 4), FREQUENCY, 4, 5, (1, 2)),
    (Normal(0.9, 0.1, 0, 1), stats.norm(0.9, 0.1), PROBABILITY, 20, 20, (0, 0.9, 1)),
    (Normal(1, 0.01, 0), stats.norm(1, 0.01), FREQUENCY, 20000, 1000, (1.7, 2, 2.3)),
    (Normal(0.5, 1), stats.norm(0.5, 1), FREQUENCY, 0, 2, (0, 12)),
    (Lognormal(0.1, 0.3), lognormal(0.1, 0.3), FREQUENCY, 2, 1, (0, 0.1, 1, 60)),
    (Lognormal(0.01, 0.002, 0, 1), lognormal(0.01, 0.002), PROBABILITY, 900, 1000, (0.5, 0.95)),
]


@pytest.mark.parametrize("decay", [1, 0.8])
@pytest.mark.parametrize(("prior", "reference", "measure", "events", "exposure", "span"), CASES)
@pytest.mark.slow
def test_against_quadrature(prior, reference, measure, events, exposure, span, decay):
    def log_density(x):
        if measure is FREQUENCY:
            scale, likelihood = x, events * np.log(x) - exposure * x
        else:
            scale, likelihood = x * (1 - x), events * np.log(x) + (exposure - events) * np.log1p(-x)
        return decay * reference.logpdf(x) + (decay - 1) * np.log(scale) + likelihood

    peak = log_density(np.linspace(span[0], span[-1], 2001)[1:-1]).max()

    def integral(upto, power=0):
        ends = [end for end in span if end < upto] + [upto]
        return sum(
            integrate.quad(lambda x: x**power * math.exp(log_density(x) - peak), a, b, epsabs=0)[0]
            for a, b in pairwise(ends)
        )

    result = update(prior, measure, [Observation(events=events, exposure=exposure, decay=decay)])
    total = integral(span[-1])
    assert result.mean == approx(integral(span[-1], 1) / total, rel=1e-7)
    assert integral(result.p5) / total == approx(0.05, abs=1e-6)
    assert integral(result.p95) / total == approx(0.95, abs=1e-6)


def test_random_betas_from_u_shaped_to_needle_thin():
    random = np.random.default_rng(1)
    for _ in range(60):
        a, b = 10 ** random.uniform(-2, 4, 2)
        events, failures = 10 ** random.uniform(-1, 8, 2) * random.integers(0, 2, 2)
        weight = random.choice([1, random.uniform(0.05, 1)])
        posterior = Posterior(Beta(a, b), Tally(PROBABILITY, weight, events, failures))
        exact = stats.beta(weight * a + events, weight * b + failures)
        assert posterior.mean == approx(exact.mean(), rel=1e-7, abs=0)
        assert posterior.ppf(SHARES) == approx(exact.ppf(SHARES), abs=1e-5 * exact.std())


def test_random_gammas_from_spiked_to_needle_thin():
    random = np.random.default_rng(2)
    for _ in range(60):
        shape, rate, years = 10 ** random.uniform(-2, 6, 3)
        events = 10 ** random.uniform(-1, 8) * random.integers(0, 2)
        weight = random.choice([1, random.uniform(0.05, 1)])
        posterior = Posterior(Gamma(shape, rate), Tally(FREQUENCY, weight, events, years=years))
        exact = stats.gamma(weight * shape + events, scale=1 / (weight * rate + years))
        assert posterior.mean == approx(exact.mean(), rel=1e-7, abs=0)
        assert posterior.ppf(SHARES) == approx(exact.ppf(SHARES), abs=1e-5 * exact.std())


def test_a_uniform_and_the_same_beta_agree_under_decay():
    observations = [Observation(events=2, exposure=2, decay=0.5)] * 3
    numerical, exact = (update(p, PROBABILITY, observations) for p in (Uniform(0, 1), Beta(1, 1)))
    assert numerical.posterior.ppf(SHARES) == approx(exact.posterior.ppf(SHARES), abs=1e-6)


def test_the_largest_observation_allowed():
    result = update(Uniform(0, 1), PROBABILITY, [Observation(events=3e11, exposure=1e12)])
    sd = math.sqrt(0.21 / 1e12)
    assert (result.mean, result.p95) == approx((0.3, 0.3 + 1.6449 * sd), abs=sd / 100)


@pytest.mark.parametrize("prior", [Lognormal(1, 1000), Normal(5, 1e-7, 0), Triangular(1, 2, 9)])
def test_no_observations_leave_the_prior(prior):
    posterior = update(prior, FREQUENCY, []).posterior
    assert posterior.mean == approx(prior.mean, rel=1e-8)
    assert posterior.ppf(SHARES) == approx(prior.ppf(SHARES), rel=1e-5)


def test_draws_rise_stay_in_range_and_keep_their_shape():
    seen = [Observation(events=1, exposure=30)]
    posterior = update(Triangular(0.6, 0.95, 0.98), PROBABILITY, seen).posterior
    draws = posterior.ppf(np.linspace(0, 1, 20_000).reshape(2, -1))
    assert draws.shape == (2, 10_000)
    assert (np.diff(draws.ravel()) >= 0).all() and draws.min() >= 0.6 and draws.max() <= 0.98
    assert draws.mean() == approx(posterior.mean, rel=1e-4)
