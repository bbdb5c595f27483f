"""Phrases in both languages."""

import ast
import re
import string

import pytest

from firerisk_xl.text import Text
from tests.shared import ROOT

# What CONTRIBUTING.md's glossary has another word for.
AVOIDED = re.compile(
    r"förväntade? (?:årliga? )?skad(?:a|an|or)\b|\b(?:varje|en|ett|vilken) indata\b|\bstorhet|"
    r"utsatta personer|\bbarriär(?:en|erna)?\b|\bspann\b|\} stycken|skyddsvärde",
    re.IGNORECASE,
)
RELEASED_INPUT_NAMES = {"Gräns för förväntad skada"}


@pytest.fixture(scope="module")
def phrases():
    return [
        Text(*(each.value for each in node.args))
        for path in (ROOT / "firerisk_xl").rglob("*.py")
        if "Text(" in (source := path.read_text("utf-8"))
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Text"
        if [type(each) for each in node.args] == [ast.Constant, ast.Constant]
    ]


@pytest.mark.parametrize(
    ("n", "english", "swedish"),
    [
        (0, "0 fires", "0 bränder"),
        (1, "1 fire", "1 brand"),
        (1.0, "1 fire", "1 brand"),
        (1.5, "1.5 fires", "1,5 bränder"),
    ],
)
def test_a_noun_follows_its_number(n, english, swedish):
    fires = Text("{n} {n:fire|fires}", "{n} {n:brand|bränder}")
    assert fires.format(n=n) == Text(english, swedish)


@pytest.mark.slow
def test_both_languages_have_the_same_fields(phrases):
    def fields(phrase):
        return {name for _, name, _, _ in string.Formatter().parse(phrase) if name} - {"en", "sv"}

    assert len(phrases) > 3000
    assert [each for each in phrases if fields(each.en) != fields(each.sv)] == []


@pytest.mark.slow
def test_the_swedish_keeps_to_the_glossary(phrases):
    assert {each.sv for each in phrases if AVOIDED.search(each.sv)} == RELEASED_INPUT_NAMES
