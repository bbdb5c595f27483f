"""The commands that build, install and examine the Excel add-in."""

from __future__ import annotations

import sys
from pathlib import Path

import click

from firerisk_xl.cli.common import WROTE
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import LANGUAGES, Language, Text

_language = click.option(
    "--language",
    type=click.Choice(LANGUAGES),
    help="Language of the ribbon and its messages. Default: as installed, else the system's.",
)


def _chosen(language: Language | None) -> Language:
    from firerisk_xl.excel.addin.build import settings_of
    from firerisk_xl.excel.addin.settings import users_language
    from firerisk_xl.excel.places import this_system

    system = this_system()
    installed = settings_of(system.addin) if system else None
    return language or (installed.language if installed else users_language())


@click.group()
def addin() -> None:
    """Build, install or remove the Excel add-in."""


@addin.command()
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The .xlam file to write.",
)
@_language
def build(output: Path, language: Language | None) -> None:
    """Write the add-in to a file. It will run the Python that built it."""
    from firerisk_xl.excel.addin.build import build
    from firerisk_xl.excel.addin.settings import Settings
    from firerisk_xl.xlsx.save import write_file

    if output.suffix.lower() != ".xlam":
        raise click.BadParameter("an add-in's name ends in .xlam", param_hint="--output")
    settings = Settings.here(_chosen(language))
    write_file(build(settings), output, overwrite=True)
    click.echo(WROTE.format(path=str(output))[settings.language])


@addin.command()
@_language
def install(language: Language | None) -> None:
    """Build the add-in and put it where Excel opens it."""
    from firerisk_xl.excel.addin.install import install
    from firerisk_xl.excel.addin.settings import Settings
    from firerisk_xl.excel.places import system_with_excel

    system, settings = system_with_excel(), Settings.here(_chosen(language))
    install(system, settings)
    done = Text(
        "Installed {path}\nStart Excel anew, and press Self-test on the Fire risk tab.",
        "Installerade {path}\nStarta om Excel och tryck på Självtest på fliken Brandrisk.",
    )
    click.echo(done.format(path=str(system.addin))[settings.language])


@addin.command()
def remove() -> None:
    """Take the add-in out of Excel. Workbooks are not touched."""
    from firerisk_xl.excel.addin.install import remove
    from firerisk_xl.excel.places import system_with_excel

    language = _chosen(None)
    removed = remove(system_with_excel())
    for path in removed:
        click.echo(Text("Removed {path}", "Tog bort {path}").format(path=str(path))[language])
    if not removed:
        click.echo(Text("No add-in is installed.", "Inget tillägg är installerat.")[language])


@click.command()
def doctor() -> None:
    """Check the installation, and name the cure for each fault."""
    from firerisk_xl.excel.addin.doctor import about_log, examine
    from firerisk_xl.excel.addin.settings import users_language
    from firerisk_xl.excel.places import NO_EXCEL, this_system
    from firerisk_xl.text import join
    from firerisk_xl.version import __version__

    system, language = this_system(), users_language()
    click.echo(f"firerisk_xl {__version__}, {sys.executable}")
    faults = []
    for finding in examine(system):
        if finding.is_well:
            click.echo(finding.message[language])
        else:
            faults.append(finding.message)
    click.echo((about_log(system) if system else NO_EXCEL)[language])
    if faults:
        raise FireRiskError(join(faults, "\n"))
