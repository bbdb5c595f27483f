"""House events, scopes, expressions, common causes and several files, with SCRAM as one judge."""

import itertools
import json
import math
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from pytest import approx
from scipy import linalg, stats

from firerisk_xl.analysis.fault_trees import sample_of, solved, trees_of
from firerisk_xl.analysis.study import Study
from firerisk_xl.faulttree.house_events import without_house_events
from firerisk_xl.faulttree.psa_reader import parse_open_psa, read_open_psa
from firerisk_xl.faulttree.solve import compile_tree, solve
from firerisk_xl.problems import FileError
from firerisk_xl.sheets.faulttrees.without_site import read_with_or_without_site
from firerisk_xl.xlsx.package import open_package
from firerisk_xl.xlsx.read import read_grids
from tests.faulttree.documents import call, define, document, group, with_section
from tests.faulttree.random_models import random_model
from tests.faulttree.trees import random_tree
from tests.xlsx.commands import firerisk

needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="scram is absent")
SCRAM_EXAMPLES = Path("/usr/share/scram/input")
LOGNORMAL = call("lognormal-deviate", 0.01, 3, 0.95)
P = '<parameter name="p"/>'


def results(data):
    """The probability, the number of cut sets and the warnings."""
    warnings = []
    solution = solve(*parse_open_psa(data, "model.xml", warn=warnings.append))
    return solution.top.value, solution.cut_sets.count, " ".join(map(str, warnings))


def house(state):
    return define("house-event", "h", f'<constant value="{state}"/>' if state else "")


def written(folder, *models):
    paths = [folder / f"part {number}.xml" for number in range(len(models))]
    for path, model in zip(paths, models, strict=True):
        path.write_bytes(model if isinstance(model, bytes) else model.encode())
    return paths


def assert_as_scram(paths):
    command = ["scram", "--probability", "true", "--ccf", "true", *paths]
    done = subprocess.run(command, capture_output=True, timeout=60)
    assert done.returncode == 0, done.stderr
    (theirs,) = ElementTree.fromstring(done.stdout).iter("sum-of-products")
    ours = solve(*read_open_psa(*paths))
    assert ours.top.value == approx(float(theirs.get("probability")), rel=1e-5)
    assert ours.cut_sets.count == int(theirs.get("products"))


def imported(folder, model):
    """The command's warnings, the sheet's rows by event, and the simulated top event."""
    book = folder / "trees.xlsx"
    warnings = firerisk("faulttree", *written(folder, model), "-o", book).stderr
    rows = list(openpyxl.load_workbook(book).active.values)
    header = next(row for row in rows if "Event" in row)
    grids = read_grids(open_package(book))
    study = Study(read_with_or_without_site(grids, "trees"))
    assert not study.site.problems
    found = solved(study, *trees_of(study))
    assert found.value == approx(results(model)[0])
    by_event = {row[0]: dict(zip(header, row, strict=True)) for row in reversed(rows)}
    return warnings, by_event, sample_of(study, found)


@needs_scram
@pytest.mark.slow
def test_random_models_agree_with_scram(tmp_path):
    for seed in range(30):
        assert_as_scram(written(tmp_path, *random_model(seed, negation=seed % 2)))


@needs_scram
@pytest.mark.skipif(not SCRAM_EXAMPLES.is_dir(), reason="SCRAM's examples are absent")
@pytest.mark.parametrize(
    "files",
    [
        "BSCU/BSCU",
        "Chinese/chinese Chinese/mixed_mcs_prob",
        "HIPPS/HIPPS",
        "SmallTree/SmallTree",
        "ThreeMotor/three_motor",
        "TwoTrain/common_cause",
    ],
)
def test_scrams_own_examples(files):
    assert_as_scram([SCRAM_EXAMPLES / f"{name}.xml" for name in files.split()])


def test_a_bare_doctype():
    assert results(b"<!DOCTYPE opsa-mef>" + document()) == (approx(0.28), 2, "")


@pytest.mark.parametrize(
    ("formula", "state", "probability", "cut_sets", "warning"),
    [
        ("<or>A B {}</or>", "false", 0.28, 2, "h = false"),
        ("<or>A B {}</or>", "", 0.28, 2, "h = false"),
        ("<or>A B {}</or>", "true", 1, 1, "certain"),
        ("<and>A B {}</and>", "0", 0, 0, "impossible"),
        ('<atleast min="2">A B {}</atleast>', "1", 0.28, 2, "h = true"),
        ("<or>A <and>B {}</and></or>", "false", 0.1, 1, "left out: b."),
    ],
)
def test_house_events(formula, state, probability, cut_sets, warning):
    found = results(document(formula.format('<house-event name="h"/>'), more=house(state)))
    assert found[:2] == (approx(probability), cut_sets)
    assert warning in found[2]


def test_a_house_event_acts_as_an_event_of_probability_0_or_1():
    for seed, state in itertools.product(range(25), (False, True)):
        tree = random_tree(seed)
        states = {tree.events[0].name: state, tree.events[-1].name: bool(seed % 2)}
        expected = compile_tree(tree)([states.get(each.name, each.value) for each in tree.events])
        left = without_house_events(tree, states)
        assert (left if isinstance(left, bool) else compile_tree(left).value) == approx(expected)


def scoped(reference):
    private = define("basic-event", "a", 0.3) + define("basic-event", "c", 0.4)
    public = define("basic-event", "d", 0.5, "public")
    component = define("component", "C", private + public, "private")
    data = document(f'<event name="{reference}"/>')
    return data.replace(b"</define-fault-tree>", f"{component}</define-fault-tree>".encode())


@pytest.mark.parametrize(
    ("reference", "expected"), [("a", 0.1), ("C.a", 0.3), ("tree.C.c", 0.4), ("d", 0.5)]
)
def test_names_in_a_private_component(reference, expected):
    assert results(scoped(reference))[0] == approx(expected)


def test_a_private_name_is_out_of_reach_without_its_path():
    with pytest.raises(FileError, match=r"line 2: 'c' is private.*Write 'tree\.C\.c'"):
        results(scoped("c"))


def test_a_beta_factor_group():
    both = '<and><event name="c"/><event name="d"/></and>'
    probability, cut_sets, warnings = results(with_section(group("cde", 0.1, 0.2), formula=both))
    assert (probability, cut_sets) == (approx(1 - (1 - 0.02) * (1 - 0.08**2)), 2)
    assert warnings == "No tree uses: a, b, e."


@pytest.mark.parametrize("repair_rate", [0, 0.002, 0.05])
def test_a_periodic_test_with_repair_against_its_markov_chain(repair_rate):
    # The states are working, failed unnoticed, and under repair. Tests are at 100, 400 and 700 h.
    rates = np.array([[-0.002, 0.002, 0], [0, 0, 0], [repair_rate, 0, -repair_rate]])
    state = np.array([1.0, 0, 0])
    for hours in 100, 300, 300, 50:
        state = np.array([state[0], 0, 1 - state[0]]) @ linalg.expm(rates * hours)
    law = call("periodic-test", 0.002, repair_rate, 300, 100, 750)
    assert results(document("A", law))[0] == approx(1 - state[0])


def test_a_long_chain_of_parameters():
    chain = (define("parameter", f"p{n}", f'<parameter name="p{n + 1}"/>') for n in range(2000))
    more = "".join(chain) + define("parameter", "p2000", 0.3)
    assert results(document("A", '<parameter name="p0"/>', more))[0] == approx(0.3)


def test_what_is_not_used_is_named():
    note = '<attributes><attribute name="room" value="4"/></attributes><float value="0.1"/>'
    warnings = results(document(a=note, more=define("parameter", "spare", 1)))[2]
    assert "No tree uses: spare." in warnings and "left out: room." in warnings


def test_hours_and_years_that_meet_in_arithmetic_are_named():
    yearly = '<define-parameter name="p" unit="years-1"><float value="0.5"/></define-parameter>'
    law = call("exponential", call("div", P, 8760), "<system-mission-time/>")
    probability, _, warnings = results(document("A", law, yearly))
    assert probability == approx(1 - math.exp(-0.5))
    assert "both hours and years: a." in warnings


def test_several_files_on_the_command_line(tmp_path):
    gates, data = document().decode().split("<model-data>")
    paths = written(tmp_path, f"<opsa-mef><model-data>{data}", f"{gates}</opsa-mef>")
    (tree,) = json.loads(firerisk("faulttree", *paths, "--json", "-").stdout)["trees"]
    assert (tree["probability"], tree["cut_sets"]) == (approx(0.28), 2)
    assert "also give the file" in firerisk("faulttree", paths[1], status=1).stderr
    assert "first in" in firerisk("faulttree", *paths, paths[0], status=1).stderr
    assert "JSON would" in firerisk("faulttree", *paths, "--json", paths[1], status=1).stderr
    firerisk("faulttree", paths[0], tmp_path / "site.xlsx", status=2)


def test_the_command_says_that_it_takes_means(tmp_path):
    done = firerisk("faulttree", *written(tmp_path, document(a=LOGNORMAL)))
    assert "probability 0.208 " in done.stdout and "uncertainty of: a." in done.stderr


SIGMA = math.log(3) / stats.norm.ppf(0.95)
MEDIAN = 0.01 * math.exp(-(SIGMA**2) / 2)


@pytest.mark.parametrize(
    ("expression", "quantile"),
    [
        (LOGNORMAL, stats.lognorm(SIGMA, scale=MEDIAN).ppf),
        (call("lognormal-deviate", -5, 0.5), stats.lognorm(0.5, scale=math.exp(-5)).ppf),
        (call("div", call("mul", 6, LOGNORMAL), 3), stats.lognorm(SIGMA, scale=2 * MEDIAN).ppf),
        (call("uniform-deviate", 0.1, 0.3), stats.uniform(0.1, 0.2).ppf),
        (call("normal-deviate", 0.1, 0.01), stats.norm(0.1, 0.01).ppf),
        (call("beta-deviate", 2, 30), stats.beta(2, 30).ppf),
        (
            call("exponential", call("gamma-deviate", 2, 1e-5), 5000),
            lambda share: -np.expm1(-5000 * stats.gamma(2, scale=1e-5).ppf(share)),
        ),
    ],
    ids=["error factor", "mu and sigma", "scaled", "uniform", "normal", "beta", "gamma rate"],
)
def test_a_distribution_goes_to_the_sheet_and_is_drawn(tmp_path, expression, quantile):
    warnings, _, sample = imported(tmp_path, document("<and>A B</and>", expression))
    assert warnings == ""
    shares = np.array([0.05, 0.5, 0.95])
    assert np.quantile(sample.values, shares) == approx(0.2 * quantile(shares), rel=0.005)


def test_events_that_share_a_parameter_share_its_draws(tmp_path):
    more = define("parameter", "p", LOGNORMAL) + define("basic-event", "c", P)
    model = document('<and>A B <event name="c"/></and>', P, more)
    _, rows, sample = imported(tmp_path, model)
    assert rows["a"]["Link"] == rows["c"]["Link"] == "p"
    assert sample.percentile(95) == approx(0.2 * (3 * MEDIAN) ** 2, rel=0.01)


def test_a_groups_distribution_is_split_between_its_causes(tmp_path):
    any_of = '<or><event name="c"/><event name="d"/></or>'
    _, rows, sample = imported(tmp_path, with_section(group("cd", LOGNORMAL), formula=any_of))
    assert rows["G (common cause)"]["A"] == approx(0.002)
    high = 3 * MEDIAN
    assert sample.percentile(95) == approx(1 - (1 - 0.2 * high) * (1 - 0.8 * high) ** 2, rel=0.005)


@pytest.mark.parametrize(
    "expression",
    [
        call("add", LOGNORMAL, LOGNORMAL),
        call("histogram", 0, call("bin", 0.1, 1)),
        call("mul", 0.5, call("beta-deviate", 2, 3)),
        call("exponential", 1e-3, call("uniform-deviate", 10, 20)),
    ],
    ids=["sum", "histogram", "scaled beta", "uncertain time"],
)
def test_a_distribution_that_the_sheet_cannot_hold_is_named(tmp_path, expression):
    warnings, rows, sample = imported(tmp_path, document(a=expression))
    assert "only a Base value: a." in warnings
    assert "cannot hold" in rows["a"]["Note"] and sample is None


def test_a_distribution_that_reaches_well_outside_the_range_is_named(tmp_path):
    warnings, _, _ = imported(tmp_path, document(a=call("normal-deviate", 0.01, 0.01)))
    assert "above 1: a." in warnings
