import gc
import weakref

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from firerisk_xl.analysis.risk_profile import RiskProfile
from firerisk_xl.analysis.simulation import Sample
from firerisk_xl.analysis.study import Study
from firerisk_xl.portfolio import sites
from firerisk_xl.portfolio.sums import MOST_LOSSES, STRATA, LossSum, ProfileSum, strata
from tests.sites import SIMPLE, workbook_of


def normal(mean, sd, count):
    return Sample(stats.norm(mean, sd).ppf((np.arange(count) + 0.5) / count))


@pytest.mark.parametrize("count", [2, 7, 999, STRATA, 33_333])
def test_strata_keep_the_mean_of_a_run_of_any_length(count):
    values = np.random.default_rng(count).lognormal(3, 2, count)
    found = strata(Sample(values))
    assert len(found) == STRATA and found.mean() == approx(values.mean(), rel=1e-9)


def test_variances_add_when_independent_and_deviations_when_in_step():
    total = LossSum()
    total.add(strata(normal(100, 3, 4_000)))
    total.add(strata(normal(50, 4, 25_000)))
    for sample, sd in ((total.independent, 5), (total.in_step, 7)):
        assert sample.mean == approx(150)
        # The 95th percentile of 10,000 shuffled pairs has a standard error of 0.1.
        assert sample.percentile(95) == approx(stats.norm(150, sd).ppf(0.95), abs=0.3)


@pytest.mark.parametrize("scenarios", [30, MOST_LOSSES])
def test_the_combined_profile_counts_the_fires_of_all_sites(scenarios):
    rng, total = np.random.default_rng(1), ProfileSum()
    losses = np.sort(rng.lognormal(5, 3, (4, scenarios)))
    frequencies = rng.random(losses.shape)
    for own, often in zip(losses, frequencies, strict=True):
        total.add(RiskProfile(own, np.cumsum(often[::-1])[::-1]))
    found = total.profile
    assert total.is_thinned == (scenarios == MOST_LOSSES) and len(found.losses) <= MOST_LOSSES
    for place in rng.integers(len(found.losses), size=50):
        assert found.frequencies[place] == approx(frequencies[losses >= found.losses[place]].sum())


def test_a_sites_study_is_freed_before_the_next_site(tmp_path, monkeypatch):
    studies = []

    def watched(site):
        studies.append(weakref.ref(study := Study(site, iterations=50)))
        return study

    monkeypatch.setattr(sites, "Study", watched)
    gc.disable()
    try:
        found = sites.analyse_file(workbook_of(SIMPLE, tmp_path / "site.xlsx"), None)
    finally:
        gc.enable()
    assert isinstance(found, sites.Analysed)
    assert [study() for study in studies] == [None]
