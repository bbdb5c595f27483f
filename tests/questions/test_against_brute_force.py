"""Tables, stress cases and maximum losses on random sites, against the slow evaluator."""

import random

import numpy as np
import pytest
from pytest import approx

from firerisk_xl.analysis import maximum_losses as largest
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.what_if import filled, stress_losses
from firerisk_xl.model.questions import tables_of
from tests.engine.brute_force import BruteForce
from tests.engine.random_sites import ALTERNATIVES, as_sheets, random_site
from tests.sites import site_of
from tests.spread.sites import sampled_only

PERSPECTIVES = ("total", "owner", "insurer")
ANNUITY = sum(1.05**-year for year in range(1, 11))


def site_with(seed):
    tables = random_site(seed)
    settings = {"Format": 2, "Perspective": PERSPECTIVES[seed % 3]}
    settings |= {"Discount rate": 0.05, "Horizon": 10}
    tables["Site"] = [{"Setting": name, "Value": value} for name, value in settings.items()]
    tables["Alternatives"][1] |= {"Investment": 30, "Annual cost": 2}
    return tables, random.Random(seed), settings["Perspective"]


def study_of(tables):
    return Study(site_of(as_sheets(tables)), iterations=3)


def close(value):
    return approx(value, rel=1e-9, abs=1e-9)


def branch_names(tables):
    names = (row.get("Probability") for row in tables["Tree"])
    return [name for name in names if isinstance(name, str)]


def rows_called(tables, name):
    return [row for row in tables["Parameters"] if row["Parameter"] == name]


def stressed(seed):
    """One case with a Factor on a parameter and on a cost, and every barrier set."""
    tables, chance, kind = site_with(seed)
    name, cost = chance.choice(["frequency", *branch_names(tables)]), chance.choice(tables["Costs"])
    moved = {row["Code"]: 0.7 * row["Base"] for row in rows_called(tables, name)}
    holds = {row["Code"]: chance.random() for row in tables["Barriers"]}
    tables["Stress cases"] = [
        {"Case": "Bad", "Input": name, "Factor": 0.7},
        {"Case": "Quiet", "Input": "frequency", "Value": 0},
        {"Case": "bad", "Input": cost["Code"], "Factor": 3},
        *({"Case": "Bad", "Input": code, "Value": value} for code, value in holds.items()),
    ]
    moved |= holds | {cost["Code"]: 3 * cost["Base"]}
    return tables, [[BruteForce(tables, each, moved).expected(kind), 0] for each in ALTERNATIVES]


@pytest.mark.parametrize("seed", range(8))
def test_stress_cases(seed):
    tables, slow = stressed(seed)
    assert stress_losses(study_of(tables)) == close(np.array(slow))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [400, 403, 406])
def test_stress_cases_where_spread_is_sampled(seed):
    tables, slow = stressed(seed)
    with sampled_only():
        assert stress_losses(study_of(tables)) == approx(np.array(slow), rel=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20, 25))
def test_tables(seed):
    tables, chance, kind = site_with(seed)
    name = chance.choice(branch_names(tables))
    cost = chance.choice([row for row in tables["Costs"] if "Min" in row])
    both = {"Rows": name, "Row values": "0,25; 90 %", "Columns": cost["Code"]}
    tables["Tables"] = [
        {"Table": "Loss", **both, "Alternative": ALTERNATIVES[1]},
        {"Table": "Value", **both, "Result": "npv"},
    ]

    def losses(share, step):
        moved = {row["Code"]: share for row in rows_called(tables, name)}
        moved[cost["Code"]] = cost["Min"] + (cost["Max"] - cost["Min"]) * step / 4
        return [BruteForce(tables, each, moved).expected(kind) for each in ALTERNATIVES]

    slow = np.array([[losses(share, step) for step in range(5)] for share in (0.25, 0.9)])
    npvs = (slow[..., 0] - slow[..., 1] - 2) * ANNUITY - 30
    study = study_of(tables)
    loss, value = (filled(study, table) for table in tables_of(study.site))
    assert loss.values == close(slow[..., 1])
    assert value.values == close(npvs)
    assert loss.decisions.tolist() == value.decisions.tolist() == (npvs > 0).tolist()


class FiresIn(BruteForce):
    """Only those that start in one compartment, as often in each of its leaves."""

    def __init__(self, compartment, *arguments):
        self.compartment = compartment
        super().__init__(*arguments)

    def _origins(self, parent=None, share=1.0):
        leaves = self.areas.keys() - {row.get("Part of") for row in self.areas.values()}
        return [(leaf, 1.0) for leaf in leaves if self._compartment(leaf) == self.compartment]


def with_a_definition(seed):
    """And the values that it means, by code."""
    tables, chance, _ = site_with(seed)
    names = branch_names(tables)
    chance.shuffle(names)
    works, fails, threshold = names[:1], names[1:2], chance.choice([0, 0.4, 0.7, 1])
    tables["Maximum losses"] = [
        {"Name": "X", "Works": ";".join(works), "Fails": ";".join(fails)}
        | {"Barriers fail up to": threshold}
    ]
    moved = {row["Code"]: 1 for name in works for row in rows_called(tables, name) if row["Base"]}
    moved |= {row["Code"]: 0 for name in fails for row in rows_called(tables, name)}
    for row in tables["Barriers"]:
        moved[row["Code"]] = 0 if row["Base"] <= threshold and row["Base"] < 1 else 1
    for row in tables["Costs"] if seed % 2 else ():
        if chance.random() < 0.3:
            moved[row["Code"]] = row["Largest"] = 2 * row.get("Max", row["Base"])
    return tables, moved


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40, 60))
def test_maximum_losses_and_how_often_they_are_reached(seed):
    tables, moved = with_a_definition(seed)
    study = study_of(tables)
    for index, name in enumerate(ALTERNATIVES):
        (found,) = largest.maximum_losses(study, index)
        slow = {}
        for compartment in study.site.compartments:
            fires = FiresIn(compartment, tables, name, moved).fires
            if possible := [loss for often, loss in fires if often > 1e-14]:
                slow[compartment] = max(possible, key=lambda loss: loss["total"])
        assert [each.compartment for each in found] == list(slow)
        at_base = BruteForce(tables, name)
        for each in found:
            wanted = [slow[each.compartment][k] for k in ("property", "interruption", "total")]
            assert [each.property, each.interruption, each.total] == close(wanted)
            if each.total:
                often = at_base.frequency_of(each.total, "total")
                assert largest.frequency_of(study, index, each.total) == close(often)
        whole = BruteForce(tables, name, moved)._loss("destroyed", study.site.compartments)
        assert largest.site_value(study, index)[-1] == close(whole["total"])
