"""What the commands share: arguments, progress bars and JSON."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from firerisk_xl.problems import FileError, Problem
from firerisk_xl.progress import Progress, silent
from firerisk_xl.text import Language, Text

if TYPE_CHECKING:
    from tqdm import tqdm

# Whether a file exists and can be read is a fault of the file (exit 1), and not of usage.
FILE = click.Path(path_type=Path, readable=False)
STANDARD_OUTPUT = "-"
_LANGUAGE = "firerisk_xl.language"
WROTE = Text("Wrote {path}", "Sparade {path}")
EDITED_SHEET_KEPT = Text(
    "A result sheet had been edited. The old file is kept as {path}",
    "Ett resultatblad hade redigerats. Den gamla filen är sparad som {path}",
)
_KEPT = Text(
    "{path} was no untouched earlier output. The old file is kept as {backup}",
    "{path} var inte en oförändrad tidigare resultatfil. Den gamla filen är sparad som {backup}",
)
EXPECTED = {
    "total": Text("Expected annual loss", "Förväntad årlig skadekostnad"),
    "owner": Text("Expected annual loss of the owner", "Ägarens förväntade årliga skadekostnad"),
    "insurer": Text(
        "Expected annual loss of the insurer", "Försäkringsgivarens förväntade årliga skadekostnad"
    ),
}

site_argument = click.argument("path", metavar="SITE.xlsx", type=FILE)
json_option = click.option(
    "--json",
    "json_path",
    metavar="FILE",
    help="Also write the results as JSON; - prints only JSON.",
)
detail_option = click.option(
    "--detail",
    "detailed",
    metavar="ALTERNATIVE",
    multiple=True,
    help="Also give this alternative a tornado and a breakdown of the loss; repeat it for more.",
)


def speak(language: Language) -> None:
    """From here on the command speaks this language, which is its workbook's."""
    if context := click.get_current_context(silent=True):
        context.meta[_LANGUAGE] = language


def _language() -> Language:
    context = click.get_current_context(silent=True)
    language: Language = context.meta.get(_LANGUAGE, "en") if context else "en"
    return language


def said(text: Text) -> str:
    return text[_language()]


def tell(problems: Iterable[Problem]) -> None:
    for problem in problems:
        kind = "" if problem.is_error else said(Text("Warning: ", "Varning: "))
        click.echo(kind + problem.describe(_language()), err=True)


@contextlib.contextmanager
def progress_bar() -> Iterator[Progress]:
    """On a terminal, and only for a run that takes a while."""
    if not sys.stderr.isatty():
        yield silent
        return
    from tqdm import tqdm

    bar: tqdm[Any]
    layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}"
    with tqdm(total=1.0, leave=False, delay=0.7, bar_format=layout, miniters=0) as bar:

        def show(stage: Text, done: float) -> None:
            bar.set_description_str(said(stage), refresh=False)
            bar.update(done - bar.n)

        yield show


def write_output(data: bytes, path: Path) -> None:
    """A whole workbook or document, in place of any file there. Someone's work is kept."""
    from firerisk_xl.xlsx.signature import is_untouched, signed

    _replace(signed(data), path, is_ours=is_untouched)


def _replace(data: bytes, path: Path, is_ours: Callable[[bytes], bool]) -> None:
    from firerisk_xl.xlsx.save import ensure_writable, keep_backup, write_file

    ensure_writable(path)
    tell_backup(path, keep_backup(path, unless=is_ours))
    write_file(data, path, overwrite=True)


def tell_backup(path: Path, backup: Path | None) -> None:
    if backup:
        click.echo(said(_KEPT.format(path=str(path), backup=str(backup))), err=True)


def check_json_path(json_path: str | None, *workbooks: Path) -> None:
    """Before the work starts, so that a slip cannot put JSON in a workbook's place."""
    if json_path is None or json_path == STANDARD_OUTPUT:
        return
    from firerisk_xl.xlsx.save import ensure_writable, is_same_file

    path = Path(json_path)
    is_workbook = path.suffix.lower().startswith((".xl", ".ods"))
    if is_workbook or any(is_same_file(path, each) for each in workbooks):
        message = Text(
            "{path}: JSON would take the place of a workbook or model. Give it a name ending in "
            ".json.",
            "{path}: JSON-filen skulle skriva över en arbetsbok eller modell. Ge den ett namn som "
            "slutar på .json.",
        )
        raise FileError(message.format(path=json_path))
    ensure_writable(path)


def write_json(content: object, json_path: str) -> None:
    import json

    text = json.dumps(content, indent=1, allow_nan=False)
    if json_path == STANDARD_OUTPUT:
        click.echo(text)
    else:
        _replace(f"{text}\n".encode(), Path(json_path), is_ours=lambda old: old.startswith(b"{"))
