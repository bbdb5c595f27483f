"""Open-PSA files that are read and written, with SCRAM as the judge where it is installed."""

import math
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from firerisk_xl.faulttree.importance import importance
from firerisk_xl.faulttree.psa_reader import parse_open_psa, read_open_psa
from firerisk_xl.faulttree.psa_writer import format_open_psa
from firerisk_xl.faulttree.solve import solve
from firerisk_xl.faulttree.tree import BasicEvent, Gate, Kind, Logic, TreeError, TreeSet
from tests.faulttree.documents import document
from tests.faulttree.trees import gate, probabilities, random_tree, tree_of

needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="scram is absent")

AWKWARD = ["Pump å", "pump Å", "1", "a.b", "a--b-", "<b>&\"'", "=A1", "火", "水", "a\tb\nc", " x "]


def awkward_tree():
    events = [BasicEvent(name, 0.1, kind=Kind.HUMAN, label="<i> & ö") for name in AWKWARD]
    events += [
        BasicEvent("blank"),
        BasicEvent("blank rate", is_rate=True),
        BasicEvent("rate", 0.5, is_rate=True),
        BasicEvent("exposed", 0.25, is_rate=True, exposure=2.0),
    ]
    top = Gate("Inget vatten!", Logic.OR, tuple(event.name for event in events), label="Topp")
    return TreeSet([top], events).tree(top.name, "Sprinkler 1")


def sharing_trees():
    gates = [gate("x", "or", "a shared"), gate("y", "and", "x shared"), gate("shared", "or", "b c")]
    parts = TreeSet(gates, probabilities(a=0.1, b=0.2, c=0.3))
    return [parts.tree("y"), parts.tree("x")]


def scram(tmp_path, trees, *options):
    path = tmp_path / "model.xml"
    path.write_bytes(format_open_psa(trees))
    done = subprocess.run(["scram", *options, path], capture_output=True, timeout=60)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("trees", [[awkward_tree()], sharing_trees()])
def test_what_is_written_is_read_back_the_same(trees):
    assert parse_open_psa(format_open_psa(trees), "model.xml") == trees


def test_random_trees_keep_their_results():
    for seed in range(60):
        tree = random_tree(seed)
        before, after = solve(tree), solve(*parse_open_psa(format_open_psa([tree]), "model.xml"))
        assert after.top.value == pytest.approx(before.top.value)
        assert after.cut_sets.count == before.cut_sets.count


def test_control_characters_do_not_break_the_file():
    tree = tree_of([gate("top", "not", "a\x01")], [BasicEvent("a\x01", 0.1, label="b\x00c")])
    (event,) = parse_open_psa(format_open_psa([tree]), "model.xml")[0].events
    assert (event.name, event.label) == ("a\ufffd", "b c")


def test_one_name_for_two_things_is_not_written():
    trees = [
        tree_of([gate(top, "not", "a")], probabilities(a=p)) for top, p in [("x", 0), ("y", 1)]
    ]
    with pytest.raises(TreeError, match="'a' means different things"):
        format_open_psa(trees)


@needs_scram
@pytest.mark.slow
def test_scram_accepts_what_is_written(tmp_path):
    for trees in [awkward_tree()], sharing_trees(), *([random_tree(seed)] for seed in range(20)):
        scram(tmp_path, trees, "--validate")


@needs_scram
@pytest.mark.slow
def test_scram_finds_the_same_results(tmp_path):
    for seed in range(15):
        tree = random_tree(seed, negation=False)
        report = scram(tmp_path, [tree], "--probability", "true", "--importance", "true")
        results = ElementTree.fromstring(report).find("results")
        solution, totals = solve(tree), results.find("sum-of-products").attrib
        assert solution.top.value == pytest.approx(float(totals["probability"]), rel=1e-5)
        assert solution.cut_sets.count == int(totals["products"])
        ours = {each.event: each for each in importance(solution.top)}
        for theirs in results.find("importance"):
            each = ours[theirs.get("name")]
            expected = [float(theirs.get(key)) for key in ("MIF", "CIF", "RAW")]
            assert [each.birnbaum, each.fussell_vesely, each.raw] == pytest.approx(expected, 1e-5)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("<nand>A B</nand>", 1 - 0.1 * 0.2),
        ("<nor>A B</nor>", 0.9 * 0.8),
        ("<iff>A B</iff>", 0.1 * 0.2 + 0.9 * 0.8),
        ("<and>A <not><or>B B</or></not></and>", 0.1 * 0.8),
        ("A", 0.1),
    ],
)
def test_formulas_beyond_our_own_gates(formula, expected):
    assert solve(*parse_open_psa(document(formula), "f")).top.value == pytest.approx(expected)


@pytest.mark.parametrize(
    ("unit", "time", "expected_failures"),
    [
        ("hours-1", "<system-mission-time/>", 1e-5 * 8760 * 2),
        ("hours-1", '<int value="100"/>', 1e-5 * 100),
        ("years-1", '<float value="3"/>', 1e-5 * 3),
    ],
)
def test_an_exponential_law(unit, time, expected_failures):
    data = document(
        "A",
        f'<exponential><parameter name="z"/>{time}</exponential>',
        f'<define-parameter name="z" unit="{unit}"><float value="1e-5"/></define-parameter>',
    )
    top = solve(*parse_open_psa(data, "f", mission_years=2)).top
    assert top.value == pytest.approx(1 - math.exp(-expected_failures))


def test_a_utf16_file_with_spaces_and_accents_in_its_path(tmp_path):
    path = tmp_path / "fel träd.xml"
    path.write_bytes(document().decode().encode("utf-16"))
    assert solve(*read_open_psa(path)).top.value == pytest.approx(0.28)
