"""The command that solves fault trees, and moves them between workbooks and Open-PSA files."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from firerisk_xl.cli.common import (
    EDITED_SHEET_KEPT,
    FILE,
    STANDARD_OUTPUT,
    WROTE,
    check_json_path,
    json_option,
    said,
    speak,
    tell,
    write_json,
)
from firerisk_xl.problems import FileError, Problem
from firerisk_xl.text import LANGUAGES, Language, Text

if TYPE_CHECKING:
    from firerisk_xl.analysis.study import Study
    from firerisk_xl.faulttree.findings import Findings
    from firerisk_xl.faulttree.tree import FaultTree
    from firerisk_xl.xlsx.package import Package


@click.command()
@click.argument("paths", metavar="MODEL...", type=FILE, nargs=-1, required=True)
@click.option("-o", "--output", metavar="OUT", type=FILE, help="A workbook or .xml file to write.")
@click.option("--language", type=click.Choice(LANGUAGES), help="Of a new workbook (en).")
@json_option
def faulttree(
    paths: tuple[Path, ...], output: Path | None, language: Language | None, json_path: str | None
) -> None:
    """Solve the fault trees of a workbook, or of an Open-PSA model in one or more XML files.

    \b
    With -o it also writes:
      BOOK.xlsx -o OUT.xlsx      the workbook with its fault tree pages
      BOOK.xlsx -o MODEL.xml     the trees as Open-PSA XML, at Base values
      MODEL.xml... -o BOOK.xlsx  the trees as a sheet of a new or existing workbook
    """
    is_workbook = any(map(_is_workbook, paths))
    if is_workbook and len(paths) > 1:
        raise click.UsageError("Give one workbook, or the XML files of one model.")
    if output and not (_is_workbook(output) or (is_workbook and output.suffix.lower() == ".xml")):
        raise click.UsageError(f"OUT must end in .xlsx{' or .xml' * is_workbook}.")
    if language and (is_workbook or not output or output.exists()):
        raise click.UsageError("--language is only for a new workbook made from an XML file.")
    check_json_path(json_path, *paths, output or paths[0])
    # A tree that is too large to solve can still be converted.
    is_solved = json_path is not None or not output or is_workbook == _is_workbook(output)
    if is_workbook:
        found = _from_workbook(paths[0], output, is_solved)
    else:
        found = _from_xml(paths, output, language or "en", is_solved)
    if json_path is not None:
        write_json({"trees": [_as_json(each) for each in found]}, json_path)
    if json_path != STANDARD_OUTPUT:
        for each in found:
            click.echo(said(_as_line(each)))
        if output:
            click.echo(said(WROTE.format(path=str(output))))


def _is_workbook(path: Path) -> bool:
    return path.suffix.lower().startswith((".xl", ".ods"))


def _warn(message: Text) -> None:
    tell([Problem(None, message, is_error=False)])


def _from_xml(
    paths: Sequence[Path], output: Path | None, language: Language, is_solved: bool
) -> list[Findings]:
    from firerisk_xl.faulttree.findings import findings_of
    from firerisk_xl.faulttree.psa_reader import listed, read_open_psa
    from firerisk_xl.faulttree.rates import frequencies

    speak(language)
    trees = read_open_psa(*paths, warn=_warn)
    for tree in trees:
        frequencies(tree)
    found = [findings_of(tree) for tree in trees if is_solved]
    uncertain = [event.name for tree in trees for event in tree.events if event.uncertainty]
    if found and uncertain:
        _warn(_AT_MEANS.format(names=listed(uncertain)))
    if output:
        from firerisk_xl.sheets.faulttrees.entries import truncated, without_distribution

        _write_sheet(trees, output, language)
        if names := without_distribution(trees):
            _warn(_NO_DISTRIBUTION.format(names=listed(names)))
        if names := truncated(trees):
            _warn(_TRUNCATED.format(names=listed(names)))
    return found


def _write_sheet(trees: Sequence[FaultTree], output: Path, language: Language) -> None:
    from firerisk_xl.pages.faulttrees.imported import sheet_of
    from firerisk_xl.xlsx.graft import graft
    from firerisk_xl.xlsx.package import open_package
    from firerisk_xl.xlsx.read import read_grids
    from firerisk_xl.xlsx.render import render
    from firerisk_xl.xlsx.save import save, write_file
    from firerisk_xl.xlsx.site_file import ensure_xlsx

    if output.exists():
        package = open_package(output)
        canvas = sheet_of(trees, read_grids(package))
        save(graft(package, [canvas]), package, output)
    else:
        ensure_xlsx(output)
        write_file(render([sheet_of(trees, (), language)]), output, overwrite=False)


def _from_workbook(path: Path, output: Path | None, is_solved: bool) -> list[Findings]:
    from firerisk_xl.analysis.fault_trees import solved, trees_of
    from firerisk_xl.analysis.study import Study
    from firerisk_xl.sheets.faulttrees.without_site import read_with_or_without_site
    from firerisk_xl.sheets.reader import language_of
    from firerisk_xl.xlsx.package import open_package
    from firerisk_xl.xlsx.read import read_grids

    package = open_package(path)
    grids = read_grids(package)
    speak(language_of(grids))
    study = Study(read_with_or_without_site(grids, path.stem))
    tell(study.site.problems)
    trees = trees_of(study)
    if not trees:
        raise FileError(_NO_TREES.format(path=str(path)))
    found = [solved(study, tree) for tree in trees if is_solved]
    if output and _is_workbook(output):
        _write_pages(study, package, output)
    elif output:
        _write_xml(study, trees, output)
    return found


def _write_pages(study: Study, package: Package, output: Path) -> None:
    from firerisk_xl.pages.book import canvas_of
    from firerisk_xl.pages.faulttrees import FAULT_TREE_PAGES
    from firerisk_xl.xlsx.graft import graft
    from firerisk_xl.xlsx.save import save

    canvases = [
        canvas_of(study, kind.key, page) for kind in FAULT_TREE_PAGES if (page := kind.make(study))
    ]
    if backup := save(graft(package, canvases), package, output):
        click.echo(said(EDITED_SHEET_KEPT.format(path=str(backup))), err=True)


def _write_xml(study: Study, trees: Sequence[FaultTree], output: Path) -> None:
    from firerisk_xl.faulttree.psa_writer import format_open_psa
    from firerisk_xl.faulttree.site_trees import SiteTrees
    from firerisk_xl.xlsx.save import write_file

    write_file(format_open_psa(trees), output, overwrite=False)
    part = study.site.part(SiteTrees)
    rows = part.rows.items() if part else ()
    if any(key[1] or (row.typed and row.typed.is_uncertain) for key, row in rows):
        click.echo(said(_ONLY_BASE), err=True)


def _as_json(found: Findings) -> dict[str, object]:
    is_frequency = found.top.is_frequency
    return {
        "name": found.top.tree.name,
        "probability": None if is_frequency else found.value,
        "cut_sets": found.count,
        "frequency": found.value if is_frequency else None,
        "rare_event": found.rare_event,
    }


def _as_line(found: Findings) -> Text:
    result = _FREQUENCY if found.top.is_frequency else _PROBABILITY
    result = _NO_NUMBERS if found.value is None else result.format(value=found.value)
    if found.rare_event is not None:
        result += _RARE_EVENT.format(value=found.rare_event)
    count = _TOO_LARGE if found.count is None else _COUNT.format(count=found.count)
    return _LINE.format(name=found.top.tree.name, result=result, count=count)


_LINE = Text(
    "{name}: {result}; minimal cut sets: {count}", "{name}: {result}; minimala snitt: {count}"
)
_NO_NUMBERS = Text("numbers are missing", "värden saknas")
_FREQUENCY = Text("{value:.6g} times a year", "{value:.6g} gånger per år")
_PROBABILITY = Text("probability {value:.6g}", "sannolikhet {value:.6g}")
_RARE_EVENT = Text(" (rare-event approximation {value:.6g})", " (summa av snitten {value:.6g})")
_COUNT = Text("{count:,}", "{count:,}")
_TOO_LARGE = Text("too large to find", "för omfattande för att tas fram")
_ONLY_BASE = Text(
    "Only the Base values of the first alternative are written.",
    "Bara det första alternativets grundvärden skrivs.",
)
_AT_MEANS = Text(
    "The result takes each distribution at its mean, and so leaves out the uncertainty of: "
    "{names}.",
    "Resultatet använder varje fördelnings medelvärde och bortser alltså från osäkerheten i: "
    "{names}.",
)
_NO_DISTRIBUTION = Text(
    "The sheet cannot hold the distributions of these events, so they get only a Base value: "
    "{names}. Give them a Min and a Max to make them uncertain.",
    "Bladet stöder inte fördelningarna för följande händelser, så de får bara ett grundvärde: "
    "{names}. Ge dem Min och Max för att göra dem osäkra.",
)
_TRUNCATED = Text(
    "Over 1 % of these events' distributions lies below 0 or, for a probability, above 1: {names}. "
    "The sheet drops that part, so a simulation has another mean than Base.",
    "För följande händelser ligger över 1 % av fördelningen under 0 eller, för en sannolikhet, "
    "över 1: {names}. Bladet tar bort den delen, så en simulering får ett annat medelvärde än "
    "Grund.",
)
_NO_TREES = Text(
    '{path} has no fault tree. Start one with: firerisk add-sheet "{path}" "Fault trees"',
    '{path} har inget felträd. Påbörja ett med: firerisk add-sheet "{path}" Felträd',
)
