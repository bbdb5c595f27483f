"""Errors and warnings, each with a link to its cell, and what was read."""

from __future__ import annotations

from collections.abc import Sequence

from firerisk_xl.pages.blocks import Field, Heading, Marked, Page, PageBlock, Paragraph, Table
from firerisk_xl.problems import WHAT_WAS_READ, Account, Problem
from firerisk_xl.text import Text

_ERROR = Marked(Text("Error", "Fel"), "bad")
_WARNING = Marked(Text("Warning", "Varning"), "warning")


def checks(name: str, problems: Sequence[Problem], account: Account | None = None) -> Page:
    errors = sum(problem.is_error for problem in problems)
    if errors:
        text = Text(
            "Errors: {n}. Nothing can be calculated until {n:it is|they are} mended.",
            "{n} fel. Inget kan beräknas förrän {n:det är rättat|de är rättade}.",
        )
        verdict = Paragraph(text.format(n=errors), "bad")
    elif problems:
        text = Text(
            "No errors. Warnings: {n}. {n:It marks|They mark} input that is allowed but may not "
            "be meant.",
            "Inga fel, men {n} {n:varning|varningar} om indata som är tillåtna men kanske inte "
            "avsedda.",
        )
        verdict = Paragraph(text.format(n=len(problems)), "warning")
    else:
        verdict = Paragraph(
            Text("No errors and no warnings.", "Inga fel och inga varningar."), "good"
        )
    blocks: list[PageBlock] = [verdict]
    if problems:
        blocks.append(
            Table(
                [
                    Field(Text("Kind", "Typ")),
                    Field("Cell"),
                    Field(Text("Cause and cure", "Orsak och åtgärd"), span=2),
                ],
                [[_ERROR if p.is_error else _WARNING, p.cell, p.message] for p in problems],
            )
        )
    if account:
        blocks += [Heading(WHAT_WAS_READ), _what_was_read(account)]
    return Page(Text("Checks", "Kontroller"), name, (9, 20, 32, 38), blocks)


def _what_was_read(account: Account) -> Table:
    return Table(
        [
            Field(Text("Sheet", "Blad"), span=2),
            Field(Text("Read", "Inläst")),
            Field(Text("Left alone", "Inte inläst")),
        ],
        [[sheet.tab, sheet.read, sheet.left_alone] for sheet in account.sheets],
    )
