import itertools
import math

import pytest
from pytest import approx
from scipy import stats

from firerisk_xl.analysis.study import Study
from firerisk_xl.evidence.estimates import Estimates
from firerisk_xl.evidence.origin import origin_shares
from firerisk_xl.model.distributions import Triangular
from tests.evidence.sites import conjugate, filled, observed, parameters, quantity, run
from tests.evidence.tables import TABLES
from tests.sites import SIMPLE, problems_of, rows_of, site_of


def estimates(*rows):
    return {"Estimates": "Estimate,Method,Input,Min,Base,Max,Choice\n" + "\n".join(rows)}


def using(frequency=",1", staff=",0.6"):
    """A name takes its value from that estimate."""
    cells = [each if each[0] == "," else f",,,,,,{each}" for each in (frequency, staff)]
    return SIMPLE | parameters(
        f"F,frequency,,,{cells[0]}", f"S,staff,,,{cells[1]}", "K,sprinkler,,,,0.95"
    )


def ends(tables, code):
    found = quantity(site_of(tables), code)
    return found.low, found.base, found.high


def results(tables):
    return {
        (str(estimate.name), str(result.part or result.label)): result
        for estimate in site_of(tables).part(Estimates).estimates
        for result in estimate.results
    }


HOSPITAL = ("H,Rutstein,use,,,,hospital", "H,,floor area,,1350")
STAFF = ("T,staff score,equipment,2,2,3", "T,,presence,1,1,3", "T,,visibility,,2")


def test_a_workbook_takes_its_frequency_and_staff_from_estimates(tmp_path):
    tables = using("h", "T") | estimates(*HOSPITAL, "H,,factor,0.5,1,2", *STAFF)
    first = run(tables, tmp_path)["alternatives"][0]
    fires = 0.0007 * 1350**0.75
    assert fires == approx(0.156, abs=5e-4)
    total = fires * (0.44 * 10 + 0.56 * 24)
    assert first["expected_annual"]["total"] == approx(total)
    bar = next(bar for bar in first["tornado"] if bar["code"] == "F")
    assert (bar["at_min"], bar["at_max"]) == approx((total / 2, total * 2))
    assert ends(tables, "S") == approx((0.44, 0.44, 0.80))
    assert isinstance(quantity(site_of(tables), "S").distribution, Triangular)


def test_swedish_names():
    tables = using("H", "h: Sannolikhet")
    tables["Skattningar"] = (
        "Skattning,Metod,Indata,Grund,Val\nH,,användning,,sjukhus\nH,rutstein,Golvarea,1350"
    )
    assert ends(tables, "S") == approx([1 - math.exp(-0.0007 * 1350**0.75)] * 3)


@pytest.mark.slow
def test_every_method_against_a_sum_by_hand():
    found = {key: result.values for key, result in results(filled()).items()}
    assert found["Own law", "Fires a year"] == approx([a * 9000**0.55 for a in (1e-3, 2e-3, 4e-3)])
    assert found["Site fires", "Fires a year"] == approx((0.11, 0.12, 0.13))
    assert found["Ten years", "Chance of at least one fire"][1] == approx(1 - math.exp(-0.5))
    assert found["Hall smoke", "Critical fuel mass, g"][1] == approx(4653, abs=0.5)
    assert found["Hall smoke", "Time to smoke damage, s"][1] == approx(171, abs=0.5)
    assert found["Hall smoke", "Time to 11 MW, s"][1] == approx(489, abs=0.5)
    # At Base the responses are uniform from 540 to 1,200 s, and a medium fire takes 969.6 s.
    assert found["Office brigade", "fails"][1] == approx(1 - 0.5 * 429.6 / 660, abs=1e-4)
    assert found["Office clean-up", "Property loss"] == approx((400, 600, 1000))
    assert found["New office", "Property loss"] == approx((5400, 6200, 7800))
    assert found["Office stop", "Interruption loss"] == approx(
        [days * 8 * 6.1 + 150 for days in (10, 20, 40)]
    )
    stepped = filled()
    stepped["Estimates"] = [
        *rows_of(stepped["Estimates"]),
        ["Office brigade", None, "rule", *[None] * 3, "three-point"],
    ]
    # Three responses in four, at 540 and 870 s, beat it.
    fails = results(stepped)["Office brigade", "fails"].values
    assert fails == approx((0.3 * 0.75, 1 - 0.5 * 0.75, 1 - 0.3 / 4))
    low, high = stats.binomtest(425, 852).proportion_ci()
    assert found["Metal p1", "Metal and machinery: p1"] == approx(
        (0.9 * low, 425 / 852, 1.1 * high)
    )
    assert found["Metal", "p1"] == approx((low, 425 / 852, high))
    assert [found["Metal", p][1] for p in ("p2", "p3")] == approx((0.84, 0.44), abs=0.005)


def test_incident_counts_give_the_reports_interval_and_both_classifications():
    assert "the reports' is 0.33 to 0.56" in results(filled())["Metal", "p3"].remark.en
    head, first, *rest = TABLES["Incident counts"]
    tables = using(staff="Metal: p2") | {
        "Incident counts": [head, [*first[:-1], "byggnader"], *rest]
    }
    assert ends(tables, "S")[1] == approx((250 + 62) / 427)


def test_a_fit_keeps_its_shape_and_updates_in_closed_form():
    tables = using("G", "B") | estimates("B,beta fit,mean,0.85,0.95,0.99", "G,gamma fit,mean,1,2,4")
    beta, gamma = (quantity(site_of(tables), code).distribution for code in "SF")
    assert stats.beta(beta.a, beta.b).cdf([0.85, 0.99]) @ [-1, 1] == approx(0.9)
    assert stats.gamma(gamma.shape, scale=1 / gamma.rate).cdf([1, 4]) @ [-1, 1] == approx(0.9)
    assert (beta.mean, gamma.mean) == approx((0.95, 2))
    (update,) = site_of(tables | observed("2020,S,8,10")).updates
    assert update.mean == approx((beta.a + 8) / (beta.a + beta.b + 10))


def test_costs_and_barriers_take_estimates():
    tables = conjugate("O,origin,Hall,,,1") | {"Areas": "Area\nHall\nStore"}
    tables["Costs"] = """
        Outcome,Area,Type,Base,Computed from
        small,,property,0
        medium,,property,0
        destroyed,Hall,property,0
        destroyed,Store,property,,R
    """
    tables["Barriers"] = "Between,And,Computed from\nHall,Store,Door"
    tables |= estimates(
        *("R,rebuild,floor area,,100", "R,,building per m2,,10"),
        *("Door,reference data,topic,,,,Doors", "Door,,subject,,,,Storage"),
    )
    assert Study(site_of(tables)).expected() == approx(0.5 * 0.4 * 0.1 * 0.37 * 1000)


def floors(areas, *rows, computed):
    head = "Area,Use,Floor area,Weight,Weight min,Weight max,Building type\n"
    origins = (f"O{area},origin,{area},,,,,,,,Floor areas" for area in computed)
    return conjugate(*origins) | {"Areas": areas, "Floor areas": head + "\n".join(rows)}


def test_origin_in_the_department_store_of_report_3105():
    rows = (
        *("A,Lager,400,,,,Retail", "A,Sales area,1500", "B,storage,200", "B,sales area,1000"),
        *("C,Sales area,1500", "C,Office,200", "C,Staff room,50"),
        *("D,Kitchen,200", "D,Office,400", "D,Staff room,100"),
    )
    tables = floors("Area\nA\nB\nC\nD", *rows, computed="ABCD")
    assert [ends(tables, f"O{area}")[1] for area in "ABCD"] == approx(
        [0.230, 0.145, 0.230, 0.395], abs=5e-4
    )
    assert not problems_of(tables)


def test_a_share_is_of_the_parent_and_spans_every_mix_of_weights():
    sizes = {"B": {"x": 10, "y": 5, "z": 1}, "C": {"x": 30, "y": 1, "z": 1}, "D": {"y": 9, "z": 4}}
    weights = {"x": (1, 2, 5), "y": (0, 1, 3), "z": (2, 3, 4)}
    rows = [
        f"{area},{use},{size},{weights[use][1]},{weights[use][0]},{weights[use][2]}"
        for area, uses in sizes.items()
        for use, size in uses.items()
    ]
    tables = floors("Area,Part of\nA\nB,A\nC,A\nD", *rows, computed="AB")
    mixes = [
        origin_shares(sizes, dict(zip(weights, mix, strict=True)))
        for mix in itertools.product(*weights.values())
    ]
    of_site = [mix["B"] + mix["C"] for mix in mixes]
    of_parent = [mix["B"] / (mix["B"] + mix["C"]) for mix in mixes]
    for code, shares in (("OA", of_site), ("OB", of_parent)):
        assert ends(tables, code) == approx((min(shares), shares[13], max(shares)))


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["A,x,10,1"], 'Parameters!K5: The sheet Floor areas has no floor area for "B"'),
        (["A,x,10,1", "B"], 'Parameters!K5: The sheet Floor areas has no floor area for "B"'),
        (["A,x,0,1", "B,x,0"], "Parameters!K5: No fire can start"),
        (["A,x,10,0", "B,x,5"], "Parameters!K5: No fire can start"),
        (["A,x,10", "B,x,5"], "'Floor areas'!D2: \"x\" has no Weight"),
        (["A,x,10,1", "B,x,5,2"], "'Floor areas'!D3: Row 2 gives another Weight"),
        (["A,x,10,1", "B,x"], "'Floor areas'!C3: Floor area is blank"),
        (["A,x,10,1", "Z,x,3"], "'Floor areas'!A3: \"Z\" is not on the sheet Areas"),
        (["A,Ofice,10,,,,Retail", "B,Office,5"], "'Floor areas'!B2: There is no \"Ofice\""),
        (["A,Office,10,,,,Shed", "B,Office,5"], "'Floor areas'!G2: There is no \"Shed\""),
        (["A,Office,10,,,,Retail", "B,x,5,30"], "'Floor areas'!D3: Weight (30) must be between"),
    ],
)
def test_bad_floor_areas(rows, said):
    (problem,) = problems_of(floors("Area\nA\nB", *rows, computed="A"))
    assert problem.startswith(said)


def test_floor_area_is_not_counted_for_both_a_whole_and_its_parts():
    tables = floors("Area,Part of\nA\nB,A", "A,x,10,1", "B,x,5", computed="")
    assert problems_of(tables)[0].startswith("'Floor areas'!A2: The parts of")


DOOR = ("T,reference data,topic,,,,Doors", "T,,subject,,,,Office")


@pytest.mark.parametrize(
    ("name", "rows", "said"),
    [
        ("T", ["T,,equipment,,2"], 'Estimates!B2: The estimate "T" has no Method'),
        ("T", ["T,staff scor,equipment,,2"], 'Estimates!B2: "staff scor" is not one of'),
        ("T: x", STAFF[:2], 'Estimates!A2: The estimate "T" lacks rows for: visibility'),
        ("T", [*STAFF[:2], "T,brigade,visibility,,2"], "Estimates!B4: Row 2 gives the same"),
        ("T", [*STAFF[:2], "T,,visibilty,,2"], 'Estimates!C4: "visibilty" is not one of'),
        ("T", [*STAFF, STAFF[2]], "Estimates!C5: Row 4 is for the same thing"),
        ("T", [*STAFF[:2], "T,,visibility,,4"], "Estimates!E4: Base (4) must be at most 3"),
        ("T", [*STAFF[:2], "T,,visibility,3,2,3"], "Estimates!D4: Min (3) is above Base (2)"),
        ("T", [*STAFF[:2], "T,,visibility"], "Estimates!E4: Base is blank"),
        ("T", [*STAFF[:2], "T,,visibility,,,,good"], "Estimates!G4: visibility is a number"),
        ("T: fast", STAFF, 'Parameters!K3: "T" has no such result. Type one of: T; T: no alarm.'),
        ("H", HOSPITAL, 'Parameters!K3: This row needs a probability, which "H" does not give'),
        ("H", ["H,Rutstein,use,,,,mill", HOSPITAL[1]], 'Estimates!G2: There is no "mill"'),
        ("H", ["H,Rutstein,use,,hotel", HOSPITAL[1]], "Estimates!E2: use is a word"),
        ("H", ["H,Finnish rule,floor area,,50"], "Estimates!A2: The Finnish rule holds from"),
        ("T", ["T,beta fit,mean,,0.5"], "Estimates!E2: The mean (0.5) must lie inside"),
        ("T", [*DOOR, "T,,factor,1,1,2"], 'Parameters!K3: "T" reaches 1.64'),
        ("T", [DOOR[0], "T,,subject,,,,Ofice"], 'Estimates!G3: There is no "Ofice"'),
        ("Tt", STAFF, 'Parameters!K3: No fault tree or estimate is called "Tt"'),
    ],
)
def test_bad_estimates(name, rows, said):
    (problem,) = problems_of(using(staff=name) | estimates(*rows))
    assert problem.startswith(said)


def test_bad_incident_counts():
    head, *rows = TABLES["Incident counts"]

    def problem(name, rows, **more):
        (found,) = problems_of(using(staff=name) | {"Incident counts": [head, *rows]} | more)
        return found

    assert "lacks rows for: In several compartments" in problem("Metal: p1", rows[:5])
    assert "C7: 0.5 is not a whole" in problem("Metal", [*rows[:5], [*rows[5][:2], 0.5, *[0] * 5]])
    assert "Type one of: Metal: p1; Metal: p2" in problem("Metal", rows)
    assert "No fire got this far" in problem("Metal: p3", [[*r[:2], *[0] * 6] for r in rows])
    twice = estimates("Metal,beta fit,mean,0.1,0.2,0.3")
    assert 'another estimate is also called "Metal"' in problem("Metal", rows, **twice)
