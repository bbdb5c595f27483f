"""The command line. Each command imports what it needs when it runs."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import click

from firerisk_xl.cli.common import said, tell
from firerisk_xl.problems import FireRiskError, InputError
from firerisk_xl.version import __version__

# Each command's module, in the order that the help lists them.
_COMMANDS = {
    **dict.fromkeys(("new", "check", "run", "share", "live", "add-sheet"), "site"),
    "compare": "compare",
    **dict.fromkeys(("report", "firm"), "report"),
    "portfolio": "portfolio",
    "faulttree": "faulttree",
    **dict.fromkeys(("addin", "doctor"), "addin"),
}


class _Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module = import_module(f"{__name__}.{_COMMANDS[cmd_name]}")
        command: click.Command = getattr(module, cmd_name.replace("-", "_"))
        return command

    def main(self, args: Sequence[str] | None = None, *rest: Any, **options: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                # On Windows a pipe or a file gets the ANSI code page, which has no Ł.
                encoding = "utf-8" if sys.platform == "win32" else None
                stream.reconfigure(encoding=encoding, errors="replace")
        if args is None and sys.platform == "win32":
            # Given the arguments, click leaves them alone. Otherwise it expands wildcards, and
            # takes "Hall [1].xlsx" for "Hall 1.xlsx".
            args = [_from_home(word) for word in sys.argv[1:]]
        return super().main(args, *rest, **options)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            tell(error.problems)
        except FireRiskError as error:
            click.echo(said(error.message), err=True)
        raise click.exceptions.Exit(1)


def _from_home(word: str) -> str:
    """Windows' shells do not expand the tilde."""
    return os.path.expanduser(word) if word[:2] in ("~", "~/", "~\\") else word


@click.group(cls=_Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="firerisk")
def main() -> None:
    """Fire risk analysis of industrial sites, in the consultant's Excel workbook."""
