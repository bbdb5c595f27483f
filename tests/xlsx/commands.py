"""The real command line, run in this process on real site workbooks."""

import json
from functools import cache

from click.testing import CliRunner

from firerisk_xl.cli import main
from firerisk_xl.pages.template import long_template
from firerisk_xl.xlsx.owned import OwnedSheets
from tests.xlsx import books

QUICK = ("--iterations", 20)


def firerisk(*arguments, status=0):
    """A traceback is never caught, so it fails the test."""
    done = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done


def run(path, *options):
    """The figures of the first alternative."""
    done = firerisk("run", path, *QUICK, "--json", "-", *options)
    return json.loads(done.stdout)["alternatives"][0]["expected_annual"]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def refusal(path, *arguments):
    """The message of a command that must fail and leave the folder of `path` as it was."""
    before = contents(path.parent)
    done = firerisk(*arguments, status=1)
    assert contents(path.parent) == before
    assert done.stdout == ""
    return done.stderr


@cache
def _input_sheets():
    return long_template("en")


def with_site(host):
    return books.grafted(host, _input_sheets()).data


def result_tabs(data):
    return {key: page.tab for key, page in OwnedSheets(books.opened(data)).pages.items()}


def assert_users_parts_kept(before, after):
    """Like `books.assert_untouched`, for a file that already holds results."""
    package, tabs = books.opened(before), result_tabs(before).values()
    ours = package.archive.reachable(*(each.part for each in package.sheets if each.name in tabs))
    theirs = {
        name: data
        for name, data in books.parts(before).items()
        if name.lower().replace("_rels/", "").removesuffix(".rels") not in ours
    }
    books.assert_untouched(books.zipped(theirs), after)


def assert_no_growth(first, second):
    """Part by part and unpacked, as the time of a run may pack a few bytes better or worse."""
    sizes = [{name: len(part) for name, part in books.parts(d).items()} for d in (first, second)]
    assert sizes[0] == sizes[1]
