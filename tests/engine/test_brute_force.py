"""Reader and engine together, against the slow evaluator on random sites."""

import pytest
from pytest import approx

from firerisk_xl.analysis.study import Study
from firerisk_xl.engine.sampling import draw
from tests.engine.brute_force import KINDS, BruteForce
from tests.engine.random_sites import ALTERNATIVES, as_sheets, random_site
from tests.sites import site_of
from tests.spread.sites import sampled_only

PERSPECTIVES = ("total", "owner", "insurer")


def study_of(seed):
    tables = random_site(seed)
    tables["Site"] = [{"Setting": "Perspective", "Value": PERSPECTIVES[seed % 3]}]
    return tables, Study(site_of(as_sheets(tables)), iterations=3)


def close(value):
    return approx(value, rel=1e-9, abs=1e-10)


@pytest.mark.parametrize("seed", range(36))
def test_expected_losses_and_the_risk_profile(seed):
    tables, study = study_of(seed)
    kind = study.settings.perspective
    for index, name in enumerate(ALTERNATIVES):
        slow = BruteForce(tables, name)
        assert study.deterministic(index).expected == close({k: slow.expected(k) for k in KINDS})
        profile = study.risk_profile(index)
        losses = {f"{loss[kind]:.6e}" for f, loss in slow.fires if f > 1e-15 and loss[kind] > 1e-9}
        assert {f"{loss:.6e}" for loss in profile.losses} == losses
        assert profile.frequencies == close([slow.frequency_of(x, kind) for x in profile.losses])


@pytest.mark.parametrize("seed", range(12))
def test_every_breakdown_sums_to_the_whole(seed):
    tables, study = study_of(seed)
    slow, found = BruteForce(tables, ALTERNATIVES[0]), study.deterministic()
    scenarios, count = found.scenarios(10**6)
    assert len(scenarios) == count
    for kind in KINDS:
        whole = close(slow.expected(kind))
        assert sum(share.expected[kind] for share in found.by_area()) == whole
        assert sum(share.expected[kind] for share in found.by_outcome()) == whole
        assert sum(each.frequency * each.loss[kind] for each in scenarios) == whole
    assert sum(each.frequency for each in scenarios) == close(sum(f for f, _ in slow.fires))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(400, 409))
def test_sampled_spread_is_within_its_stated_error(seed):
    tables, study = study_of(seed)
    with sampled_only(exact_reach=seed % 2 == 1):
        results = [study.deterministic(index) for index in range(len(ALTERNATIVES))]
    for name, found in zip(ALTERNATIVES, results, strict=True):
        slow = BruteForce(tables, name)
        for kind in KINDS:
            allowed = 4.5 * found.losses.spread_error(kind) + 1e-9
            assert found.expected[kind] == approx(slow.expected(kind), abs=allowed)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(200, 209))
def test_each_end_of_the_tornado(seed):
    tables, study = study_of(seed)
    groups = {}
    for row in (*tables["Parameters"], *tables["Costs"], *tables["Barriers"]):
        if row.get("Min") != row.get("Max") and row.get("Alternative") != ALTERNATIVES[0]:
            groups.setdefault(row.get("Link", row["Code"]), []).append(row)
    bars = study.tornado(1)
    assert sorted(bar.code for bar in bars) == sorted(groups)
    swings = [bar.swing for bar in bars]
    assert swings == close(sorted(swings, reverse=True))
    for bar in bars:
        for end, found in (("Min", bar.at_min), ("Max", bar.at_max)):
            moved = {row["Code"]: row[end] for row in groups[bar.code]}
            slow = BruteForce(tables, ALTERNATIVES[1], moved)
            assert found == close(slow.expected(study.settings.perspective)), (bar.code, end)


@pytest.mark.parametrize("seed", range(300, 315))
def test_each_iteration_of_a_simulation(seed):
    tables, study = study_of(seed)
    quantities = study.site.quantities
    (cases,) = draw(quantities, 3, study.settings.seed)
    for iteration in range(3):
        values = zip(quantities, cases.values[:, iteration], strict=True)
        moved = {quantity.code: value for quantity, value in values if quantity.distribution}
        for index, name in enumerate(ALTERNATIVES):
            slow = BruteForce(tables, name, moved).expected(study.settings.perspective)
            assert study.simulation(index).values[iteration] == close(slow)
