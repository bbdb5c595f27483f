"""Files that are not read, each with its line and cause."""

import random
import re

import pytest

from firerisk_xl.faulttree.psa_reader import parse_open_psa, read_open_psa
from firerisk_xl.faulttree.psa_writer import format_open_psa
from firerisk_xl.faulttree.psa_xml import MAX_BYTES
from firerisk_xl.problems import FileError
from tests.faulttree.documents import call, document, group, with_section
from tests.faulttree.trees import random_tree

CIRCLE = '<define-parameter name="p"><parameter name="p"/></define-parameter>'
YEARLY = '<define-parameter name="p" unit="years-1"><float value="1"/></define-parameter>'
YEARLY_LAW = '<exponential><parameter name="p"/><system-mission-time/></exponential>'
REFUSED = {
    "empty": (b"", 1, "not well-formed"),
    "truncated": (document()[:-5], 6, "not well-formed"),
    "another format": (b"<html/>", 1, "starts with <opsa-mef>"),
    "no tree": (b"<opsa-mef/>", 1, "no <define-fault-tree>"),
    "undeclared entity": (document(a='<float value="&x;"/>'), 4, "undefined entity"),
    "entity after a bare DOCTYPE": (
        b"<!DOCTYPE opsa-mef>" + document(a='<float value="0.&x;1"/>'),
        4,
        "undefined entity",
    ),
    "nesting": (document("<not>" * 5000 + "A" + "</not>" * 5000), 2, "nested more than"),
    "unknown event": (document('<event name="c"/>'), 2, "no event 'c'"),
    "event as gate": (document('<gate name="a"/>'), 2, "no gate 'a'"),
    "loop": (document('<or>A <gate name="top"/></or>'), 2, "its own cause"),
    "k too large": (document('<atleast min="3">A B</atleast>'), 2, "needs k"),
    "upper bound": (document('<atleast min="1" max="1">A B</atleast>'), 2, "'max'"),
    "two formulas": (document("A B"), 2, "holds 2 elements"),
    "percent": (document(a='<float value="96"/>'), 4, "probability 96"),
    "decimal comma": (document(a='<float value="0,1"/>'), 4, "not a valid number"),
    "nan": (document(a='<float value="nan"/>'), 4, "not a valid number"),
    "loose number": (document(a="0.1"), 4, "loose text"),
    "other law": (document(a="<Gompertz/>"), 4, "<Gompertz> is not supported"),
    "too few arguments": (document(a=call("Weibull", 1, 2)), 4, "with 2 arguments"),
    "full periodic test": (document(a=call("periodic-test", *[1] * 11)), 4, "with 11 arguments"),
    "division by zero": (document(a=call("div", 1, 0)), 4, "no value for the arguments 1, 0"),
    "overflow": (document(a=call("mul", 1e200, 1e200)), 4, "no value"),
    "error factor": (document(a=call("lognormal-deviate", 0.1, 0.5, 0.95)), 4, "no value"),
    "no bins": (document(a=call("histogram", 0, 1)), 4, "<float> is not supported here"),
    "truth": (document('<constant value="yes"/>'), 2, "true or false"),
    "private data": (document(more='<define-basic-event name="c" role="private"/>'), 6, "role"),
    "event tree": (with_section('<define-event-tree name="e"/>'), 6, "<define-event-tree> is not"),
    "substitution": (with_section('<define-substitution name="s"/>'), 6, "is not supported"),
    "alignment": (with_section('<define-alignment name="s"/>'), 6, "is not supported"),
    "library": (with_section('<define-extern-library name="s" path="x"/>'), 6, "is not supported"),
    "other group": (with_section(group("cd").replace("beta-factor", "MGL")), 6, "'MGL'"),
    "group of one": (with_section(group("c")), 6, "two or more members"),
    "level": (with_section(group("cde").replace('"3"', '"2"')), 6, "This group has 3"),
    "factor": (with_section(group("cd", beta=1.5)), 6, "factor (1.5)"),
    "member with a value": (with_section(group("ac")), 6, "first in model.xml, line 4"),
    "defined twice": (document(more='<define-basic-event name="a"/>'), 6, "more than once"),
    "circular parameter": (document(a='<parameter name="p"/>', more=CIRCLE), 6, "by itself"),
    "rate as probability": (document(a='<parameter name="p"/>', more=YEARLY), 4, "units"),
    "years and hours": (document(a=YEARLY_LAW, more=YEARLY), 4, "units"),
}


def refusal(data):
    with pytest.raises(FileError) as caught:
        parse_open_psa(data, "model.xml")
    return caught.value.message.en


@pytest.mark.parametrize("case", REFUSED)
def test_line_and_cause(case):
    data, line, cause = REFUSED[case]
    message = refusal(data)
    assert message.startswith(f"model.xml, line {line}: ")
    assert cause in message


@pytest.mark.parametrize(
    "doctype",
    [
        '[<!ENTITY x "0.5">]',
        '[<!ENTITY x SYSTEM "{}">]',
        '[<!ENTITY % x SYSTEM "{}">]',
        'SYSTEM "{}"',
        'SYSTEM ""',
        'PUBLIC "x" "{}"',
        '[<!ATTLIST float value CDATA "0.5">]',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_entities_and_external_references(doctype, encoding, tmp_path):
    text = f"<!DOCTYPE opsa-mef {doctype.format((tmp_path / 'other').as_uri())}>"
    assert "DOCTYPE is refused" in refusal((text + document().decode()).encode(encoding))


@pytest.mark.parametrize("element", ['<include file="b.xml"/>', '<xi:include href="b.xml"/>'])
def test_included_files(element):
    assert "refers to another file" in refusal(document(more=element))


def test_a_file_beyond_the_size_limit():
    assert "more than 20 MB" in refusal(document() + b" " * MAX_BYTES)


def test_a_missing_file(tmp_path):
    with pytest.raises(FileError, match=r"gone\.xml cannot be read"):
        read_open_psa(tmp_path / "gone.xml")


@pytest.mark.parametrize("encoding", ["UT-8", "shift_jis", "hex", "idna", "punycode", "undefined"])
def test_an_encoding_that_the_parser_lacks(encoding):
    declaration = f'<?xml version="1.0" encoding="{encoding}"?>'.encode()
    assert "Save it as UTF-8" in refusal(declaration + document())


def test_an_endless_name_does_not_flood_the_message():
    message = refusal(document(f'<event name="{"9" * 5000}"/>'))
    assert len(message) < 600
    assert "Correct the name" in message


@pytest.mark.slow
def test_a_mutated_file_is_refused_or_can_be_written_back():
    rng, outcomes = random.Random(0), set()
    originals = [re.split(b'([<>"])', format_open_psa([random_tree(seed)])) for seed in range(8)]
    for _ in range(1500):
        pieces = list(rng.choice(originals))
        pieces[rng.randrange(0, len(pieces), 2)] = rng.choice([*pieces[::2], rng.randbytes(2)])
        try:
            trees = parse_open_psa(b"".join(pieces), "model.xml")
        except FileError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            again = parse_open_psa(format_open_psa(trees), "model.xml")
            assert [set(each.events) for each in again] == [set(each.events) for each in trees]
    assert outcomes == {"read", "refused"}
