"""The manual's links, file names, commands and limits agree with the repository."""

import re

import click
import pytest

from firerisk_xl import limits
from firerisk_xl.cli import main
from tests.shared import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@every_page
def test_links_lead_somewhere(page):
    for link in re.findall(r'(?:\]\(|src=")([^)" ]+)', prose(page)):
        if not link.startswith("http"):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            assert target.exists(), link
            assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    assert [each.name for each in PAGES[2:] if f"(docs/{each.name}" not in prose(PAGES[0])] == []


def test_the_source_files_that_are_named_exist():
    folders = ("firerisk_xl", "tests", "install", "benchmarks", "workbooks")
    files = "\n".join(path.as_posix() for each in folders for path in (ROOT / each).rglob("*.py"))
    named = {name for page in PAGES for name in re.findall(r"[\w/]+\.py\b", prose(page))}
    assert named and [name for name in named if f"/{name}" not in files] == []


def test_every_command_is_listed_with_its_options():
    lines = prose(ROOT / "docs" / "commands.md").splitlines()
    context = click.Context(main)
    for name in main.list_commands(context):
        (line,) = (each for each in lines if re.match(rf"\| [^|]*`{name}[ `]", each))
        for option in main.get_command(context, name).params:
            assert isinstance(option, click.Argument) or option.opts[0] in line, (name, option)


def test_every_limit_is_stated():
    stated = set(re.findall(r"\d[\d,]*\d|\d", prose(ROOT / "docs" / "limits.md")))
    whole = {f"{v:,}" for k, v in vars(limits).items() if k.isupper() and isinstance(v, int)}
    assert whole - stated == set()
