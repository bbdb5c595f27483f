"""The live model as a client uses it: inputs are typed, and LibreOffice recalculates."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from firerisk_xl.analysis.appraisal import internal_rate_of_return
from firerisk_xl.analysis.study import Study
from firerisk_xl.engine.cases import with_changes
from firerisk_xl.live import buildings, spread
from firerisk_xl.model.arithmetic import Arithmetic
from firerisk_xl.model.quantity import Formula, with_computed_bases
from tests.engine.brute_force import BruteForce
from tests.engine.fire_by_fire import FireByFire, varied_site
from tests.engine.random_sites import ALTERNATIVES, as_sheets
from tests.evidence.test_inputs_stay_inputs import two_halls
from tests.excel.desktop import LiveFile
from tests.faulttree import test_shared_events as shared
from tests.live.sites import present_cost, priced_site, risk_value, text_of, written
from tests.sites import SIMPLE, site_of
from tests.spread.sites import grid_tables
from tests.survey import test_walls as walls
from tests.survey.sites import HALL, STORE, survey

pytestmark = pytest.mark.slow

KINDS = ("total", "owner", "insurer")


@pytest.fixture
def opened(engine, tmp_path):
    """Every formula is recalculated, and must come to the value that was stored with it."""
    files = []

    def open_live(sheets):
        path = tmp_path / f"live {len(files)}.xlsx"
        canvases = written(sheets, path)
        files.append(live := LiveFile(engine.impl.app.desktop, path))
        live.doc.calculateAll()
        for canvas in canvases:
            rows = live.rows(canvas.name)
            for (row, column), cell in canvas.cells.items():
                found = rows[row][column] if cell.formula else cell.value
                assert found == cell.value or found == approx(cell.value, rel=1e-7, abs=1e-6), (
                    canvas.name, row, column, cell.formula
                )  # fmt: skip
        live.canvases = canvases
        return live

    yield open_live
    for each in files:
        each.close()


def close(value):
    return approx(value, rel=1e-8, abs=1e-9)


def quantity_rows(tables):
    return [*tables["Parameters"], *tables["Costs"], *tables["Barriers"]]


def some_changes(tables, chance, count):
    """Also of inputs that are certain, and to values outside Min to Max."""
    moved = {}
    rows = quantity_rows(tables)
    for row in chance.sample(rows, min(count, len(rows))):
        name = row.get("Parameter", "")
        is_probability = "Between" in row or name == "origin" or name.startswith("chance")
        moved[row["Code"]] = chance.random() * (1 if is_probability else 2 * row["Base"])
    return moved


def type_in(live, moved):
    for code, value in moved.items():
        live[f"input_{code}"] = value


def banner(live):
    return " ".join(str(x) for row in live.rows(live.canvases[0].name) for x in (row[0], row[8]))


@pytest.mark.parametrize("seed", [1, 2, 3, 4, 6])
def test_typed_inputs_give_what_brute_force_does(opened, seed):
    tables, settings = priced_site(seed)
    live, chance = opened(as_sheets(tables)), random.Random(seed)
    baseline = ALTERNATIVES.index(settings["Baseline"])
    for count in (4, 25, 0):
        moved = some_changes(tables, chance, count)
        type_in(live, moved)
        if count == 25:
            live["discount_rate"] = settings["Discount rate"] = 0.07
            if tables["Alternatives"][1]["Lifetime"]:
                live["lifetime_2"] = tables["Alternatives"][1]["Lifetime"] = 7
            if settings["Horizon"] != "forever":
                live["horizon"] = settings["Horizon"] = 21
            if settings["Risk tolerance"]:
                live["risk_tolerance"] = settings["Risk tolerance"] = 1500
        slow = [BruteForce(tables, name, moved) for name in ALTERNATIVES]
        costs = [
            present_cost(
                row, risk_value(each, settings), settings["Discount rate"], settings["Horizon"]
            )
            for row, each in zip(tables["Alternatives"], slow, strict=True)
        ]
        for n, each in enumerate(slow, 1):
            assert [live[f"{kind}_{n}"] for kind in KINDS] == close(list(map(each.expected, KINDS)))
            assert live[f"npv_{n}"] == close(costs[baseline] - costs[n - 1])
        check_returns(live, tables["Alternatives"], slow, settings)
        if count == 4:
            check_tornado(live, tables, moved, settings["Perspective"])
            check_compartments(live, tables, moved, settings["Perspective"])
        type_in(live, dict.fromkeys(moved))


def check_returns(live, rows, slow, settings):
    """The ratio from its definition, and the rate from the engine's own search."""
    baseline = ALTERNATIVES.index(settings["Baseline"])
    own, rate, horizon = 1 - baseline, settings["Discount rate"], settings["Horizon"]
    front = live.rows(live.canvases[0].name)
    ratio, irr = [row for row in front if row[0] == ALTERNATIVES[own]][-1][5:7]
    cost = present_cost(rows[own], 0, rate, horizon) - present_cost(
        rows[baseline], 0, rate, horizon
    )
    assert ratio == (close(1 + live[f"npv_{own + 1}"] / cost) if cost > 0 else "–")
    gain = risk_value(slow[baseline], settings) - risk_value(slow[own], settings)
    gain -= rows[own]["Annual cost"] - rows[baseline]["Annual cost"]
    prices = {rows[own]["Lifetime"]: rows[own]["Investment"]}
    life = rows[baseline]["Lifetime"]
    prices[life] = prices.get(life, 0) - rows[baseline]["Investment"]
    expected = internal_rate_of_return(gain, prices, math.inf if horizon == "forever" else horizon)
    assert irr == ("–" if expected is None else approx(expected, rel=1e-7, abs=1e-8))


def check_tornado(live, tables, moved, kind):
    groups = {}
    for row in quantity_rows(tables):
        if row.get("Min") != row.get("Max") and row.get("Alternative") != ALTERNATIVES[1]:
            groups.setdefault(row.get("Link", row["Code"]), []).append(row)
    rows = live.rows("Tornado")[3:]
    now, changes = live[f"{kind}_1"], []
    for row in rows:
        ends = [
            BruteForce(tables, ALTERNATIVES[0], moved | {x["Code"]: x[end] for x in groups[row[0]]})
            for end in ("Min", "Max")
        ]
        changes.append([each.expected(kind) - now for each in ends])
    changes.sort(key=lambda ends: -round(abs(ends[1] - ends[0]), 7))
    assert [x for row in rows for x in row[-2:]] == approx(
        [x for ends in changes for x in ends], abs=1e-8 * now + 1e-9
    )


def check_compartments(live, tables, moved, kind):
    class FromOne(BruteForce):
        def _origins(self, parent=None, share=1.0):
            found = super()._origins(parent, share)
            return (each for each in found if parent or self._compartment(each[0]) == name)

    front = live.rows(live.canvases[0].name)
    shown = {row[8]: row[9] for row in front if row[8].startswith("Area")}
    for name, loss in shown.items():  # noqa: B007
        assert loss == close(FromOne(tables, ALTERNATIVES[0], moved).expected(kind))
    assert sum(shown.values()) == close(live[f"{kind}_1"])


def test_no_typed_value_gives_a_quiet_wrong_figure(opened):
    live = opened(SIMPLE)
    assert "give the study's own figures" in banner(live) and "All inputs are at Base" in banner(
        live
    )
    for value, status, total in (
        (0.7, "Changed", 7 + 0.3 * 24),
        (0, "Outside Min–Max", 24),
        (1.2, "Not a valid value", None),
        (-0.1, "Not a valid value", None),
        ("'0.7", "Not a valid value", None),
        (" ", "Not a valid value", None),
        ("=1/0", "Not a valid value", None),
        (None, "", 15.6),
    ):
        live["input_S"] = value
        assert (live.status("input_S"), live["total_1"]) == (status, total and close(total))
        assert ("No results" in banner(live)) == (total is None) == (live["owner_1"] is None)
        assert "Check failed" not in banner(live)
    live.cell("total_1").setValue(15.7)
    assert "Check failed" in banner(live)


def test_branches_that_had_to_be_scaled_are_pointed_out(opened):
    origins = "\n        A,origin,A,,,0.5,\n        B,origin,B,,,0.3,"
    live = opened(
        SIMPLE | {"Areas": "Area\nA\nB\nC", "Parameters": SIMPLE["Parameters"].rstrip() + origins}
    )
    for share, is_scaled in ((0.7, False), (0.9, True)):
        live["input_A"] = share
        assert ("have been scaled" in banner(live)) == is_scaled
        assert live["total_1"] == close(15.6)


def test_unchanged_branches_of_0_share_equally(opened):
    tree = "Node,Branch,Probability,Next\nN,a,staff,small\nN,b,0,medium\nN,c,0,destroyed"
    parameters = "Code,Parameter,Base\nF,frequency,1\nS,staff,1"
    live = opened(SIMPLE | {"Tree": tree, "Parameters": parameters})
    live["input_S"] = 0.6
    assert live["total_1"] == close(6 + 0.2 * 20 + 0.2 * 100)


def test_fault_trees_keep_their_shared_events(opened):
    live = opened(shared.SITE)
    assert live["total_1"] == close(shared.loss())
    (bar,) = (row for row in live.rows("Tornado") if row[0] == "POWER")
    assert bar[2:4] == close((shared.loss(power=0.01), shared.loss(power=0.05)))
    apart = (1 - 0.98 * 0.99) * shared.loss(detector=1)
    assert f"would be {apart:.1f} instead of 1,010" in text_of(live.canvases[2])
    live["input_ALARM"] = 0.9
    assert live["total_1"] == close(0.1 * shared.loss(detector=1))
    live["input_POWER"] = 0.03
    assert (live.status("input_POWER"), live["total_1"]) == ("Cannot be changed", None)


def test_estimates_follow_their_inputs_until_typed_over(opened):
    live, model = opened(two_halls()), Study(site_of(two_halls())).model()
    place = {each.code: index for index, each in enumerate(model.site.quantities)}
    assert "input_T" in live.canvases[0].names
    for moved in ({"T": 900}, {"T": 2500}, {"T": 2500, "K": 0.2}):
        before = live["total_1"]
        type_in(live, moved)
        cases = with_changes(model.site.quantities, [{place[c]: x for c, x in moved.items()}])
        assert before != live["total_1"] == close(model.expected(cases)[0])


def test_an_estimate_that_becomes_impossible_gives_no_result(opened):
    """Today's estimators keep within range, so here the staff's chance is 0.03 times a cost."""
    site = site_of(SIMPLE)
    place = {each.code: index for index, each in enumerate(site.quantities)}
    formula = Formula("Unbounded", (place["C2"],), Arithmetic((0.03,), ((np.multiply, (0, 1)),)))
    quantities = list(site.quantities)
    quantities[place["S"]] = replace(quantities[place["S"]], formula=formula, distribution=None)
    live = opened(replace(site, quantities=with_computed_bases(quantities)))
    live["input_C2"] = 30
    assert live["total_1"] == close(9 + 0.1 * (0.95 * 30 + 5))
    live["input_C2"] = 50
    assert live["total_1"] is None and "a computed input impossible" in banner(live)


def test_a_survey_follows_its_facts_and_says_when_no_fire_starts_anywhere(opened):
    tables = survey(HALL, STORE)
    live, study = opened(tables), Study(site_of(tables), iterations=2)
    quantities, drawn = study.site.quantities, study.draws[:1]
    rows = zip(quantities, drawn.values[:, 0], drawn.moved[:, 0], strict=True)
    type_in(live, {each.code: value for each, value, is_drawn in rows if is_drawn})
    assert live["total_1"] == close(study.model().expected(drawn)[0])
    type_in(live, {each.code: 0 for each in quantities if "Weight of fires" in each.label.en})
    assert live["total_1"] is None and "cannot be calculated" in banner(live)


def test_a_wall_between_groups_is_one_input(opened):
    tables = walls.building("B; A,C;D,0.9", "A,B,0.6", "D,E,1")
    live = opened(tables)
    type_in(live, {"B1": 0.3, "B3": 0.5})
    changed = ("AB", "CD", 0.3, False), ("A", "B", 0.6, False), ("D", "E", 0.5, False)
    assert live["total_1"] == close(walls.brute_force(*changed))


def test_costs_that_vary_stay_within_half_a_per_cent(opened):
    tables = varied_site(1)
    live, moved = opened(as_sheets(tables)), some_changes(tables, random.Random(1), 12)
    type_in(live, moved)
    slow = FireByFire(tables, ALTERNATIVES[0], moved)
    assert [live[f"{k}_1"] for k in KINDS] == approx(list(map(slow.expected, KINDS)), rel=0.005)
    assert "how costs vary" in banner(live)


def test_a_building_too_large_to_list_holds_its_barriers_and_says_so(opened, monkeypatch):
    tables = grid_tables(2, 4)
    monkeypatch.setattr(buildings, "MOST_SETS", 100)
    monkeypatch.setattr(spread, "SETS_KEPT", 130)
    live, model = opened(tables), Study(site_of(tables)).model()
    quantities, chance = model.site.quantities, random.Random(0)
    assert live["total_1"] == close(model.expected(with_changes(quantities, [{}]))[0])
    free = sorted(model.design.quantities - set(model.barrier_quantities.tolist()))
    moved = {i: chance.uniform(quantities[i].low, quantities[i].high) for i in free}
    type_in(live, {quantities[index].code: value for index, value in moved.items()})
    for kind in KINDS:
        exact = model.expected(with_changes(quantities, [moved]), kind)[0]
        assert live[f"{kind}_1"] == approx(exact, rel=0.02)
    assert "some barriers" in banner(live) and "In any case tried" in text_of(live.canvases[2])
    live["input_W0"] = 0.9
    assert (live.status("input_W0"), live["total_1"]) == ("Cannot be changed", None)
