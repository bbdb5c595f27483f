"""Every public name has a docstring, and the examples in docstrings run."""

import ast
import dataclasses
import doctest
import inspect
import re
import shutil
import typing
from importlib import import_module

import pytest

import firerisk_xl
from firerisk_xl import calculators
from tests.shared import ROOT

PUBLIC = {
    name: getattr(module, name)
    for module in (firerisk_xl, calculators)
    for name in module.__all__
    if name != "__version__"
}
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "firerisk_xl").rglob("*.py"))
    if ">>> " in path.read_text("utf-8")
]
ANALYSING_A_SITE = ("firerisk_xl", "firerisk_xl.api", "firerisk_xl.analysis.results")


def docstring(thing):
    """As written: a dataclass without one makes up its own, and a subclass inherits one."""
    return ast.get_docstring(ast.parse(inspect.getsource(thing)).body[0]) or ""


def public_fields(result):
    return [field.name for field in dataclasses.fields(result) if not field.name.startswith("_")]


def result_classes(annotation):
    if dataclasses.is_dataclass(annotation):
        yield annotation
        hints = typing.get_type_hints(annotation)
        inner = [hints[name] for name in public_fields(annotation)]
    else:
        inner = typing.get_args(annotation)
    for each in inner:
        yield from result_classes(each)


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_a_docstring_with_an_example(name):
    text = docstring(PUBLIC[name])
    # A Site and the errors are only ever received from other calls, and need no example.
    assert text and (">>> " in text or name == "Site" or name.endswith("Error"))


@pytest.mark.parametrize("result", list(result_classes(firerisk_xl.Results)))
def test_every_field_of_the_results_is_described(result):
    assert re.findall(r"^    (\w+): ", docstring(result), re.MULTILINE) == public_fields(result)


@pytest.mark.parametrize(
    "module",
    [
        pytest.param(name, marks=[pytest.mark.slow] * (name in ANALYSING_A_SITE))
        for name in WITH_EXAMPLES
    ],
)
def test_the_examples_run(module, tmp_path, monkeypatch):
    shutil.copy(ROOT / "workbooks" / "abb.xlsx", tmp_path)
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testmod(
        import_module(module), verbose=False, optionflags=doctest.ELLIPSIS
    )
    assert tried and not failed
