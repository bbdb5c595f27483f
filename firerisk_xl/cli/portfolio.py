"""The command that ranks and sums many sites."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from firerisk_xl.cli.common import (
    EXPECTED,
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
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import LANGUAGES, Language, Text

if TYPE_CHECKING:
    from firerisk_xl.model.settings import Perspective
    from firerisk_xl.portfolio.gather import Portfolio

_LISTED = 10
_REST = Text("  {n:,} more: {loss:amount}", "  ytterligare {n:,}: {loss:amount}")
_TOTAL = Text(
    "Total: {loss:amount} ({base:amount} at Base values)",
    "Totalt: {loss:amount} ({base:amount} vid grundvärden)",
)
_INTERVAL = Text(
    "  90 % in {low:amount} to {high:amount} if the sites' estimates err {how}",
    "  med 90 % sannolikhet mellan {low:amount} och {high:amount} om skattningarnas fel {how}",
)


@click.command()
@click.argument("paths", metavar="FILE_OR_FOLDER...", type=FILE, nargs=-1, required=True)
@click.option("-o", "--output", metavar="OUT.xlsx", type=FILE, required=True, help="The result.")
@json_option
@click.option(
    "--perspective",
    type=click.Choice(("total", "owner", "insurer")),
    help="In place of each workbook's setting.",
)
@click.option("--language", type=click.Choice(LANGUAGES), help="Default: that of most sites.")
@click.option(
    "--jobs", metavar="N", type=click.IntRange(1), help="Sites at a time. Default: one a core."
)
def portfolio(
    paths: tuple[Path, ...],
    output: Path,
    json_path: str | None,
    perspective: Perspective | None,
    language: Language | None,
    jobs: int | None,
) -> None:
    """Rank and sum many sites in a new workbook. Their own files are not changed."""
    from firerisk_xl.portfolio.files import check_output, site_files
    from firerisk_xl.portfolio.gather import gather
    from firerisk_xl.portfolio.pages import portfolio_canvases
    from firerisk_xl.portfolio.results import as_dict
    from firerisk_xl.portfolio.workers import cores
    from firerisk_xl.xlsx.render import render

    files = site_files(paths)
    check_output(output, files)
    check_json_path(json_path, output, *files)
    with progress_bar() as progress:
        found = gather(files, jobs or cores(), perspective, progress)
    speak(language or found.language)
    for file, warning in found.warnings():
        click.echo(said(Text("Warning: ", "Varning: ") + f"{file}: " + warning), err=True)
    for each in found.left_out:
        for cause in each.causes:
            click.echo(f"{each.file}: {said(cause)}", err=True)
    if not found.members:
        raise FireRiskError(
            Text(
                "No site could be analysed, so nothing was written.",
                "Ingen anläggning kunde analyseras, så inget skrevs.",
            )
        )
    check_output(output, files)  # again, as the run may have been long
    write_output(render(portfolio_canvases(found, language)), output)
    if json_path is not None:
        write_json(as_dict(found), json_path)
    if json_path != STANDARD_OUTPUT:
        _sum_up(found)
        click.echo(said(WROTE.format(path=output)))
    if found.left_out:
        incomplete = Text(
            "The totals are incomplete. Files left out: {n:,}.",
            "Summorna är ofullständiga: {n:,} {n:fil|filer} har utelämnats.",
        )
        raise FireRiskError(incomplete.format(n=len(found.left_out)))


def _sum_up(found: Portfolio) -> None:
    def echo(line: Text, **values: object) -> None:
        click.echo(said(line.format(**values)))

    settings = found.settings
    unit = f", {settings.unit}" if settings.unit else ""
    click.echo(said(EXPECTED[settings.perspective] + unit))
    for member in found.members[:_LISTED]:
        echo(Text(*["  {name}: {loss:amount}"] * 2), name=member.settings.name, loss=member.loss)
    if rest := found.members[_LISTED:]:
        echo(_REST, n=len(rest), loss=sum(each.loss for each in rest))
    echo(_TOTAL, loss=found.loss, base=found.expected[settings.perspective])
    samples = (
        (Text("independently", "är oberoende"), found.independent),
        (Text("in step", "samvarierar"), found.in_step),
    )
    for how, sample in samples if found.has_interval else ():
        echo(_INTERVAL, low=sample.percentile(5), high=sample.percentile(95), how=how)
