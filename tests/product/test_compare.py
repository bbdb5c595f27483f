import copy
import json
import random
from functools import cache
from itertools import permutations

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner
from pytest import approx

from firerisk_xl.cli import main
from firerisk_xl.comparison import shapley
from firerisk_xl.comparison.compare import compare, workbook
from tests.engine.brute_force import BruteForce
from tests.engine.random_sites import as_sheets, random_site
from tests.sites import SIMPLE, grids_of, workbook_of


def compared(old, new):
    return compare(workbook("old", grids_of(old)), workbook("new", grids_of(new))).to_dict()


def effects(old, new):
    found = compared(old, new)
    assert sum(each["effect"] for each in found["changes"]) == approx(found["new"] - found["old"])
    return {each["label"]: each["effect"] for each in found["changes"]}


def edited(tables, **sheets):
    """Each sheet has pairs of texts: the old and the new."""
    for name, texts in sheets.items():
        for old, new in zip(texts[::2], texts[1::2], strict=True):
            assert old in tables[name]
            tables = tables | {name: tables[name].replace(old, new)}
    return tables


def shuffled(tables, seed):
    """The first alternative and each tree's root must stay first."""
    mix = random.Random(seed)
    found = {name: mix.sample(rows, len(rows)) for name, rows in tables.items()}
    found["Tree"].sort(key=lambda row: (row["Tree"], row["Node"] != "Node 0"))
    return found | {"Alternatives": tables["Alternatives"]}


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3, 4, 6, 7])
def test_each_effect_is_the_mean_over_all_orders_by_brute_force(seed):
    old, pick = random_site(seed), random.Random(seed)
    payer = pick.choice(["total", "owner", "insurer"])
    old["Site"] = [{"Setting": "Perspective", "Value": payer}]
    rows = [row for name in ("Costs", "Barriers") for row in old[name] if "Alternative" not in row]
    rows = pick.sample([row for row in rows if row.get("Type") != "persons"], 4)
    rows.append(next(row for row in old["Parameters"] if row["Parameter"] == "frequency"))
    codes = [row["Code"] for row in rows]
    # The first is removed, unless its outcome would then have no row, and the others are changed.
    is_removed = "Area" in rows[0] or rows[0].get("Type") != "property"

    def site(made):
        tables = copy.deepcopy(old)
        for name in ("Parameters", "Costs", "Barriers"):
            for row in [row for row in tables[name] if row["Code"] in made]:
                row |= {"Min": None, "Base": 0.3 * row["Base"] + 0.2, "Max": None}
                if is_removed and row["Code"] == codes[0]:
                    tables[name].remove(row)
        return tables

    loss = cache(lambda made: BruteForce(site(made), "As built").expected(payer))
    orders = list(permutations(codes))
    wanted = dict.fromkeys(codes, 0)
    for order in orders:
        for place, code in enumerate(order):
            step = loss(frozenset(order[: place + 1])) - loss(frozenset(order[:place]))
            wanted[code] += step / len(orders)
    found = effects(as_sheets(old), as_sheets(shuffled(site(codes), seed)))
    by_code = {label.rpartition("[")[2][:-1]: effect for label, effect in found.items()}
    assert by_code == approx(wanted, rel=1e-9, abs=1e-9)


@pytest.mark.slow
def test_two_unrelated_sites_are_bridged_exactly_in_any_order_of_rows():
    old, new = random_site(2), random_site(52)
    found = effects(as_sheets(old), as_sheets(new))
    losses = [BruteForce(each, "As built").expected("total") for each in (old, new)]
    assert sum(found.values()) == approx(losses[1] - losses[0])
    assert not any("Numerical" in label for label in found)
    assert effects(as_sheets(shuffled(old, 1)), as_sheets(shuffled(new, 2))) == approx(found)


def test_order_case_and_language_are_no_change():
    site = random_site(3)
    text = json.dumps(shuffled(site, 0)).replace('"Area 1"', '"AREA 1"').replace('"yes"', '"ja"')
    other = json.loads(text.replace('"destroyed"', '"förstörd"').replace('"origin"', '"ursprung"'))
    found = compared(as_sheets(site), as_sheets(other))
    assert (found["changes"], found["inputs"]) == ([], [])


def test_sampled_orders_come_within_their_standard_error():
    factors = np.random.default_rng(1).uniform(0.6, 1.6, 10)

    def product(states):
        return np.where(states, factors, 1).prod(axis=1)

    found, errors = shapley.sampled(10, product, 100)
    assert found.sum() == approx(factors.prod() - 1)
    assert (np.abs(found - shapley.exact(10, product)) < 4 * errors).all() and errors.max() < 0.01


def test_two_changes_share_what_they_do_together():
    new = edited(
        SIMPLE, Parameters=(",1,\n", ",2,\n", "0.4,0.6", "0.3,0.6"), Costs=(",10,", ",20,")
    )
    assert effects(SIMPLE, new) == approx(
        {"Fires a year [F]": 18.6, "Property loss, small [C1]": 9}
    )
    staff = {"sheet": "Parameters", "subject": "staff", "old": {"Min": 0.4}, "new": {"Min": 0.3}}
    assert staff in compared(SIMPLE, new)["inputs"]


def test_a_new_area_takes_its_rows_along_and_rows_that_replace_one_go_together():
    new = edited(
        SIMPLE | {"Areas": "Area\nHall\nStore", "Barriers": "Between,And,Base\nHall,Store,0.5"},
        Parameters=("F,", ",origin,Store,,,0.5,\n        F,"),
    )
    assert effects(SIMPLE, new) == approx({"Areas added: Store": 0.02 * 0.5 * 100})
    own = edited(new, Parameters=("S,staff,,", ",staff,Store,,,0.6,\n        S,staff,Hall,"))
    assert list(effects(new, own).values()) == [0]


def test_another_perspective_is_a_change():
    old = edited(SIMPLE, Parameters=("F,", ",deductible,,,,5,\n        F,"))
    new = old | {"Site": "Setting,Value\nPerspective,owner"}
    assert effects(old, new) == approx({"Perspective": 5 - 15.6})


COMPUTED = {
    "Areas": "Area\nHall\nStore\nOffice",
    "Parameters": "Parameter,Area,Base,Computed from\nfrequency,,1\nstaff,,0.6\n"
    "sprinkler,Hall,,not Dry\nsprinkler,,,not Dry\n"
    "origin,Hall,,Floor areas\norigin,Store,,Floor areas\norigin,Office,,Floor areas",
    "Floor areas": "Area,Use,Floor area,Weight\nHall,a,500,1\nStore,a,300,\nOffice,a,200,",
    "Fault trees": "Event,Input to,Type,Base\nDry,,OR\nPump,Dry,probability,0.1\n"
    "Valve,Dry,probability,0.2",
    "Costs": "Outcome,Area,Type,Base\nsmall,,property,0\nmedium,,property,0\n"
    "destroyed,Hall,property,1000\ndestroyed,Store,property,0\ndestroyed,Office,property,0",
    "Tree": SIMPLE["Tree"],
}


@pytest.mark.parametrize(
    ("sheet", "texts", "label", "effect"),
    [
        ("Floor areas", ("500", "1500"), "Hall, a: Floor area", 400 * 0.28 * 0.25),
        ("Fault trees", ("0.1", "0.5"), "Pump", 200 * (0.6 - 0.28)),
        ("Fault trees", ("OR", "AND"), "Dry: Type", 200 * (0.02 - 0.28)),
    ],
)
def test_a_fact_behind_several_rows_is_one_change(sheet, texts, label, effect):
    ((said, found),) = effects(COMPUTED, edited(COMPUTED, **{sheet: texts})).items()
    assert label in said and found == approx(effect)


def test_an_estimators_inputs_are_changes_of_their_own_even_if_they_are_certain():
    old = SIMPLE | {
        "Site": "Setting,Value\nFormat,2",
        "Costs": "Outcome,Type,Base,Computed from\nsmall,property,0\nmedium,property,,Hall\n"
        "destroyed,property,,Hall",
        "Estimates": "Estimate,Method,Input,Base\nHall,rebuild,floor area,100\n"
        "Hall,,building per m2,8",
    }
    new = edited(old, Estimates=("100", "200", ",8", ",10"))
    assert list(effects(old, new).values()) == approx([0.4 * 100 * 9, 0.4 * 2 * 150])


@pytest.mark.slow
def test_with_estimated_spread_the_effects_still_sum_to_the_difference():
    def grid(frequency, holds):
        names = [f"R{n}" for n in range(30)]
        pairs = [(n, n + step) for n in range(30) for step in (1, 6) if n + step < 30]
        barriers = [[names[a], names[b], holds if a < 3 else 0.9] for a, b in pairs]
        origins = "".join(f"\norigin,{name},{1 / 30}" for name in names[1:])
        given = f"frequency,,{frequency}\nstaff,,0.6\nsprinkler,,0{origins}"
        return SIMPLE | {
            "Areas": "\n".join(["Area", *names]),
            "Parameters": f"Parameter,Area,Base\n{given}",
            "Barriers": [["Between", "And", "Base"], *barriers],
        }

    found = effects(grid(1, 0.9), grid(2, 0.5))
    frequency, barriers, *error = found
    assert frequency == "Fires a year" and barriers.startswith("6 changes together: Barrier")
    assert all(abs(found[each]) < 0.02 * found[frequency] for each in error)


def run(*arguments):
    return CliRunner().invoke(main, ["compare", *map(str, arguments)], catch_exceptions=False)


@pytest.fixture
def files(tmp_path):
    new = edited(SIMPLE, Parameters=(",1,\n", ",2,\n"), Costs=(",10,", ",5,"))
    return workbook_of(SIMPLE, tmp_path / "old.xlsx"), workbook_of(new, tmp_path / "new.xlsx")


def test_the_command_writes_a_waterfall_and_touches_neither_file(files, tmp_path):
    before = [each.read_bytes() for each in files]
    found = json.loads(run(*files, "-o", tmp_path / "out.xlsx", "--json", "-").stdout)
    assert (found["old"], found["new"]) == approx((15.6, 25.2))
    assert [each.read_bytes() for each in files] == before
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book.sheetnames == ["What changed", "Changed inputs"]
    columns = [
        [x for x in column if x is not None] for column in zip(*book.active.values, strict=True)
    ]
    assert columns[-2][1:] == approx([0, 15.6, 25.2, 0])
    assert columns[-1][1:] == approx([15.6, 14.1, 4.5, 25.2])


def test_what_cannot_be_compared_is_refused_and_nothing_is_written(files, tmp_path):
    euros = workbook_of(SIMPLE | {"Site": "Setting,Value\nUnit,EUR"}, tmp_path / "euros.xlsx")
    faulty = workbook_of(edited(SIMPLE, Costs=(",10,", ",ten,")), tmp_path / "faulty.xlsx")
    for new, output, said in (
        (euros, tmp_path / "out.xlsx", "old.xlsx has no unit, and euros.xlsx has EUR"),
        (faulty, tmp_path / "out.xlsx", "faulty.xlsx: Costs!F2"),
        (files[1], files[0], "would be lost"),
    ):
        result = run(files[0], new, "-o", output)
        assert result.exit_code == 1 and said in result.stderr
    assert not (tmp_path / "out.xlsx").exists()
