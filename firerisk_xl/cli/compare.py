"""The command that shows what changed between two workbooks of a site."""

from __future__ import annotations

from pathlib import Path

import click

from firerisk_xl.cli.common import (
    FILE,
    STANDARD_OUTPUT,
    WROTE,
    check_json_path,
    json_option,
    progress_bar,
    said,
    speak,
    write_json,
    write_output,
)
from firerisk_xl.problems import FileError
from firerisk_xl.text import Text

_LISTED = 5


@click.command()
@click.argument("old", metavar="OLD.xlsx", type=FILE)
@click.argument("new", metavar="NEW.xlsx", type=FILE)
@click.option("-o", "--output", metavar="OUT.xlsx", type=FILE, required=True, help="The result.")
@json_option
def compare(old: Path, new: Path, output: Path, json_path: str | None) -> None:
    """Show what changed, and what that did to the expected loss. Neither file is changed."""
    from firerisk_xl.comparison.compare import compare, with_code, workbook
    from firerisk_xl.comparison.pages import comparison_canvases
    from firerisk_xl.pages import phrases
    from firerisk_xl.sheets.reader import language_of
    from firerisk_xl.xlsx.package import open_package
    from firerisk_xl.xlsx.read import read_grids
    from firerisk_xl.xlsx.render import render
    from firerisk_xl.xlsx.save import is_same_file
    from firerisk_xl.xlsx.site_file import ensure_replaceable

    grids = [read_grids(open_package(path)) for path in (old, new)]
    speak(language_of(grids[1]))
    if any(is_same_file(output, path) for path in (old, new)):
        message = Text(
            "{path} is one of the two to compare, and would be lost. Choose another name.",
            "{path} är en av de två filer som ska jämföras och skulle gå förlorad. Välj ett annat "
            "namn.",
        )
        raise FileError(message.format(path=str(output)))
    ensure_replaceable(output)
    check_json_path(json_path, old, new, output)
    # Last year's often has the same name, in another folder.
    names = [
        p.name if old.name != new.name else f"{p.absolute().parent.name}/{p.name}"
        for p in (old, new)
    ]
    books = [
        workbook(n.encode(errors="replace").decode(), g) for n, g in zip(names, grids, strict=True)
    ]
    for book in books:
        for problem in book.site.problems:
            told = Text("Warning: {file}: {en}", "Varning: {file}: {sv}")
            en, sv = problem.describe("en"), problem.describe("sv")
            click.echo(said(told.format(file=book.file, en=en, sv=sv)), err=True)
    with progress_bar() as progress:
        found = compare(books[0], books[1], progress)
    write_output(render(comparison_canvases(found)), output)
    if json_path is not None:
        write_json(found.to_dict(), json_path)
    if json_path == STANDARD_OUTPUT:
        return
    headline = Text(
        "{what}, at Base: {old:exact} before and {new:exact} after",
        "{what}, vid grundvärden: {old:exact} före och {new:exact} efter",
    )
    what = phrases.expected_loss(found.new.site.settings)
    click.echo(said(headline.format(what=what, old=found.old_loss, new=found.new_loss)))
    for change, effect in found.effects[:_LISTED]:
        line = Text("  {name}: {sign}{x:exact}", "  {name}: {sign}{x:exact}")
        click.echo(said(line.format(name=with_code(change), sign="+" * (effect > 0), x=effect)))
    if rest := found.effects[_LISTED:]:
        click.echo(said(Text("  and {n} more", "  och ytterligare {n}").format(n=len(rest))))
    click.echo(said(WROTE.format(path=str(output))))
