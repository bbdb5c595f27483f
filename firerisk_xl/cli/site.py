"""The commands that work on one site's workbook."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from firerisk_xl import limits
from firerisk_xl.cli.common import (
    EDITED_SHEET_KEPT,
    EXPECTED,
    FILE,
    STANDARD_OUTPUT,
    WROTE,
    check_json_path,
    detail_option,
    json_option,
    progress_bar,
    said,
    site_argument,
    speak,
    tell,
    tell_backup,
    write_json,
    write_output,
)
from firerisk_xl.examples import EXAMPLES, example
from firerisk_xl.problems import WHAT_WAS_READ, Account, InputError, Problem
from firerisk_xl.text import LANGUAGES, Language, Text

if TYPE_CHECKING:
    from firerisk_xl.analysis.study import Study
    from firerisk_xl.model.site import Site
    from firerisk_xl.pages.report.branding import Branding
    from firerisk_xl.xlsx.package import Package

_NO_ERRORS = Text("{path}: no errors", "{path}: inga fel")
_WARNINGS = Text("; warnings: {n}", "; {n} {n:varning|varningar}")
_LEFT_ALONE = Text("Left alone: {what}", "Inte inläst: {what}")
_STALE = Text(
    "Out of date, as the inputs have changed: {tabs}. firerisk run renews them.",
    "Följande blad är inaktuella, eftersom indata har ändrats: {tabs}. Uppdatera dem med firerisk "
    "run.",
)
_AT_BASE = Text(" ({base:amount} at Base values)", " ({base:amount} vid grundvärden)")


def _site_in(package: Package, detailed: tuple[str, ...] = ()) -> Site:
    """Also sets the language of all that follows, errors included."""
    from firerisk_xl.xlsx.site_file import site_in

    try:
        site = site_in(package)
    except InputError as error:
        speak(error.account.language if error.account else "en")
        raise
    speak(site.settings.language)
    if detailed:
        from firerisk_xl.pages.side_by_side import with_detail

        return with_detail(site, detailed)
    return site


@click.command()
@site_argument
@click.option("--language", type=click.Choice(LANGUAGES), help="The template's language (en).")
@click.option("--example", "name", type=click.Choice(EXAMPLES), help="A finished example instead.")
@click.option("--long", "is_long", is_flag=True, help="Start from the long sheets, with no survey.")
def new(path: Path, language: Language | None, name: str | None, is_long: bool) -> None:
    """Write a template with a small worked site in it. Never overwrites."""
    from firerisk_xl.xlsx.save import write_file
    from firerisk_xl.xlsx.site_file import ensure_xlsx

    if name and language not in (None, "en"):
        raise click.UsageError("The examples are in English: leave out --language.")
    if name and is_long:
        raise click.UsageError("An example is finished as it is: leave out --long.")
    speak(language or "en")
    ensure_xlsx(path)
    if name:
        data = example(name)
    else:
        from firerisk_xl.pages.template import long_template, template
        from firerisk_xl.xlsx.render import render

        data = render((long_template if is_long else template)(language or "en"))
    write_file(data, path, overwrite=False)
    click.echo(said(WROTE.format(path=path)))


@click.command()
@site_argument
def check(path: Path) -> None:
    """List every problem in a site workbook, and what was read. Writes nothing."""
    from firerisk_xl.xlsx.package import open_package

    package = open_package(path)
    try:
        site = _site_in(package)
    except InputError as error:
        _show(error.account)
        tell(error.problems)
        _tell_stale(package, None)
        raise click.exceptions.Exit(1) from error
    _show(site.part(Account))
    tell(site.problems)
    _tell_stale(package, site.fingerprint)
    warnings = _WARNINGS.format(n=len(site.problems)) if site.problems else ""
    click.echo(said(_NO_ERRORS.format(path=path) + warnings))


def _show(account: Account | None) -> None:
    if account is None:
        return
    click.echo(said(WHAT_WAS_READ))
    width = max((len(sheet.tab) for sheet in account.sheets), default=0)
    for sheet in account.sheets:
        left = sheet.left_alone and _LEFT_ALONE.format(what=sheet.left_alone)
        told = ". ".join(said(text) for text in (sheet.read, left) if text)
        click.echo(f"  {sheet.tab:{width}}  {told}")


def _tell_stale(package: Package, fingerprint: str | None) -> None:
    from firerisk_xl.xlsx.site_file import stale_results

    if tabs := stale_results(package, fingerprint):
        click.echo(said(_STALE.format(tabs=", ".join(tabs))))


@click.command()
@site_argument
@click.option("-o", "--output", metavar="OUT.xlsx", type=FILE, help="Write a copy instead.")
@click.option(
    "--iterations",
    metavar="N",
    type=click.IntRange(limits.FEWEST_ITERATIONS),
    help="In place of the workbook's setting.",
)
@click.option(
    "--seed", metavar="S", type=click.IntRange(0), help="In place of the workbook's setting."
)
@detail_option
@json_option
def run(
    path: Path,
    output: Path | None,
    iterations: int | None,
    seed: int | None,
    detailed: tuple[str, ...],
    json_path: str | None,
) -> None:
    """Run the analyses and write the result sheets into the workbook."""
    from firerisk_xl.analysis import spread_error
    from firerisk_xl.analysis.study import Study
    from firerisk_xl.xlsx.package import open_package
    from firerisk_xl.xlsx.save import ensure_writable, is_same_file
    from firerisk_xl.xlsx.site_file import write_results

    target = output or path
    package = open_package(path)
    site = _site_in(package, detailed)
    ensure_writable(target, package)
    check_json_path(json_path, path, target)
    tell(site.problems)
    with progress_bar() as progress:
        study = Study(site, iterations=iterations, seed=seed, progress=progress)
        if json_path is not None:
            from firerisk_xl.analysis.collect import results_of

            content = results_of(study).to_dict()
        backup = write_results(study, package, target)
    tell(Problem(None, text, is_error=False) for text in spread_error.warnings(study))
    if backup and is_same_file(path, target):
        click.echo(said(EDITED_SHEET_KEPT.format(path=backup)), err=True)
    else:
        tell_backup(target, backup)
    if json_path is not None:
        write_json(content, json_path)
    if json_path != STANDARD_OUTPUT:
        _sum_up(study, target)


def _sum_up(study: Study, target: Path) -> None:
    from firerisk_xl.analysis.valuation import is_appraised
    from firerisk_xl.pages import intervals
    from firerisk_xl.pages.decisions.advice import advice

    def echo(text: Text) -> None:
        click.echo(said(text).replace("\u00a0", " "))

    settings = study.settings
    unit = f", {settings.unit}" if settings.unit else ""
    echo(EXPECTED[settings.perspective] + unit)
    for index, alternative in enumerate(study.site.alternatives):
        sample = study.simulation(index)
        line = f"  {alternative.name}: " + Text(*["{x:amount}"] * 2).format(x=sample.mean)
        line += intervals.clause(study, sample.percentile(5), sample.percentile(95))
        echo(line + _AT_BASE.format(base=study.expected(index)) if sample.varies else line)
    found = study.once(advice)
    for text in (*[found.headline] * is_appraised(study.site), *found.reservations):
        echo(text)
    click.echo(said(WROTE.format(path=target)))


@click.command()
@site_argument
@click.option("-o", "--output", metavar="CLIENT.xlsx", type=FILE, required=True, help="The copy.")
@click.option(
    "--page",
    "pages",
    metavar="NAME",
    multiple=True,
    help="A page to include, such as Summary; repeat it for more. Without it, all are.",
)
@click.option("--assumptions", is_flag=True, help="Add a table of all the inputs.")
@click.option("--brief", is_flag=True, help="The main part only; --page then picks its appendix.")
@detail_option
def share(
    path: Path,
    output: Path,
    pages: tuple[str, ...],
    assumptions: bool,
    brief: bool,
    detailed: tuple[str, ...],
) -> None:
    """Write the client's copy: fresh results, with values and charts only."""
    from firerisk_xl.analysis.study import Study
    from firerisk_xl.pages.client_copy import client_copy
    from firerisk_xl.xlsx.package import open_package
    from firerisk_xl.xlsx.render import render
    from firerisk_xl.xlsx.site_file import ensure_replaceable

    site = _site_in(open_package(path), detailed)
    ensure_replaceable(output)
    tell(site.problems)
    branding = branding_for(site, path)
    with progress_bar() as progress:
        canvases = client_copy(Study(site, progress=progress), pages, assumptions, brief, branding)
    write_output(render(canvases), output)
    click.echo(said(WROTE.format(path=output)))


@click.command()
@site_argument
@click.option("-o", "--output", metavar="LIVE.xlsx", type=FILE, required=True, help="The model.")
def live(path: Path, output: Path) -> None:
    """Write the live model: a workbook of ordinary formulas, with inputs to change."""
    from firerisk_xl.analysis.study import Study
    from firerisk_xl.live.book import live_model
    from firerisk_xl.xlsx.package import open_package
    from firerisk_xl.xlsx.render import render
    from firerisk_xl.xlsx.site_file import ensure_replaceable

    site = _site_in(open_package(path))
    ensure_replaceable(output)
    tell(site.problems)
    with progress_bar() as progress:
        canvases = live_model(Study(site, progress=progress))
    write_output(render(canvases), output)
    click.echo(said(WROTE.format(path=output)))


def branding_for(site: Site, path: Path) -> Branding:
    from firerisk_xl.firm import branding_of, logo_notice

    branding = branding_of(site.settings, path.parent)
    if notice := logo_notice(site.settings, branding):
        click.echo(said(notice), err=True)
    return branding


@click.command("add-sheet")
@site_argument
@click.argument("names", metavar="[SHEET]...", nargs=-1)
def add_sheet(path: Path, names: tuple[str, ...]) -> None:
    """Add optional input sheets to a workbook. With no SHEET, list those that it lacks."""
    from firerisk_xl.pages.template import addable, sheet_called, sheet_to_add
    from firerisk_xl.sheets.reader import language_of
    from firerisk_xl.xlsx.graft import graft
    from firerisk_xl.xlsx.package import open_package
    from firerisk_xl.xlsx.read import read_grids
    from firerisk_xl.xlsx.save import save

    package = open_package(path)
    grids = read_grids(package)
    speak(language_of(grids))
    if not names:
        for sheet in addable(package.sheet_names):
            click.echo(said(sheet.name + ": " + sheet.purpose))
        return
    canvases = [sheet_to_add(sheet, grids) for sheet in dict.fromkeys(map(sheet_called, names))]
    save(graft(package, canvases), package, path)
    added = Text("Added {tabs} to {path}", "Lade till {tabs} i {path}")
    click.echo(said(added.format(tabs=", ".join(canvas.name for canvas in canvases), path=path)))
