"""A workbook with every sheet of format 1, and the results that it gave. Never rebuild them.

A figure in the JSON may change only where it has been shown to be wrong. These were:

- The updates in CORRECTED. They are branches of one node, or origins of sibling areas, and each had
  been updated alone. A test here works out their joint posterior on a grid.
- Through them, the expected losses, by about 1 %, and all that follows from those. With the
  recorded updates put back, every recorded figure must still come out.
"""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import firerisk_xl
from tests.xlsx import books
from tests.xlsx.commands import assert_users_parts_kept, firerisk, result_tabs

pytestmark = pytest.mark.slow
FROZEN = Path(__file__).with_name("format-1.xlsx")
THEN = json.loads(FROZEN.with_suffix(".json").read_text("utf-8"))
CORRECTED = ("P4", "P6", "P7", "P8", "P9", "P18", "P19")


@pytest.fixture(scope="module")
def rerun(tmp_path_factory):
    path = Path(shutil.copy(FROZEN, tmp_path_factory.mktemp("frozen")))
    return path, json.loads(firerisk("run", path, "--json", "-").stdout)


def test_it_opens_whole_and_its_result_sheets_are_replaced_in_place(rerun):
    path, now = rerun
    before, after = FROZEN.read_bytes(), path.read_bytes()
    tabs = books.opened(before).sheet_names
    (warning,) = now["warnings"]
    assert warning.startswith("Barriers!G8: This uncertain row replaces the uncertain row")
    assert list(path.parent.iterdir()) == [path], "an untouched result sheet needs no backup"
    assert books.opened(after).sheet_names[: len(tabs)] == tabs
    assert len(result_tabs(before)) == 24
    assert result_tabs(before).items() <= result_tabs(after).items()
    assert_users_parts_kept(before, after)


@pytest.fixture(scope="module")
def with_recorded_updates():
    """The JSON, with the corrected quantities' Min, Base and Max as they were."""
    site = firerisk_xl.load(FROZEN)
    recorded = {
        each["code"]: {"low": each["p5"], "base": each["mean"], "high": each["p95"]}
        for each in THEN["updates"]
        if each["code"] in CORRECTED
    }
    quantities = tuple(replace(each, **recorded.get(each.code, {})) for each in site.quantities)
    return firerisk_xl.analyse(replace(site, quantities=quantities), iterations=100).to_dict()


def test_the_deterministic_results_stay(with_recorded_updates):
    for then, now in zip(THEN["alternatives"], with_recorded_updates["alternatives"], strict=True):
        assert then.keys() <= now.keys()
        assert now["expected_annual"] == approx(now["expected_annual"] | then["expected_annual"])
        assert now["risk_profile"] == [approx(step) for step in then["risk_profile"]]
        ends = [{b["code"]: [b["at_min"], b["at_max"]] for b in x["tornado"]} for x in (then, now)]
        assert ends[1] == {code: approx(pair) for code, pair in ends[0].items()}
        if then["investment"]:
            assert now["investment"]["npv"] == approx(then["investment"]["npv"])


def test_the_other_updates_stay(rerun):
    for then, now in zip(THEN["updates"], rerun[1]["updates"], strict=True):
        same = ("code", "prior_mean") if then["code"] in CORRECTED else then
        assert {key: now[key] for key in same} == approx({key: then[key] for key in same})


def on_a_grid(*triangles):
    """The values and the joint density of independent triangular priors."""
    steps = (np.arange(120) + 0.5) / 120
    values = np.meshgrid(*(low + (high - low) * steps for low, _, high in triangles))
    heights = [np.interp(x, ends, (0, 1, 0)) for x, ends in zip(values, triangles, strict=True)]
    return values, np.prod(heights, axis=0)


def joint_posteriors():
    """By code, the values on a grid and their weights, from the five logged fires."""
    # Four began in the workshop and one in the warehouse. The office is the remainder.
    values, prior = on_a_grid((0.55, 0.7, 0.8), (0.1, 0.15, 0.2))
    workshop, warehouse = values / np.maximum(sum(values), 1)
    weights = prior * workshop**4 * warehouse
    yield from {"P4": (workshop, weights), "P6": (warehouse, weights)}.items()
    # Two were small, one medium, one large, and one either medium or large.
    values, prior = on_a_grid((0.6, 0.7, 0.8), (0.1, 0.2, 0.3), (0.05, 0.1, 0.15))
    small, medium, large = values / sum(values)
    weights = prior * small**2 * medium * large * (medium + large)
    yield from {"P7": (small, weights), "P8": (medium, weights), "P9": (large, weights)}.items()
    # At the large one the brigade was slow.
    (fast, slow), prior = on_a_grid((0.2, 0.3, 0.45), (0.15, 0.3, 0.4))
    yield from {"P18": (fast, prior * slow), "P19": (slow, prior * slow)}.items()


def test_the_corrected_updates_are_the_joint_posterior(rerun):
    updates = {each["code"]: each for each in rerun[1]["updates"]}
    posteriors = dict(joint_posteriors())
    assert tuple(posteriors) == CORRECTED
    for code, (values, weights) in posteriors.items():
        now = updates[code]
        assert now["mean"] == approx(np.average(values, weights=weights), abs=2e-4)
        below = [np.average(values < now[end], weights=weights) for end in ("p5", "p95")]
        assert below == approx([0.05, 0.95], abs=0.004)


def test_the_simulations_move_only_as_the_corrections_move_the_loss_at_base(rerun):
    for then, now in zip(THEN["alternatives"], rerun[1]["alternatives"], strict=True):
        moved = now["expected_annual"]["total"] / then["expected_annual"]["total"]
        assert moved == approx(0.989, abs=0.002)
        error = then["simulation"]["standard_error"]
        assert now["simulation"]["mean"] == approx(
            moved * then["simulation"]["mean"], abs=3 * error
        )
