"""What the pages of a portfolio call it and its sites."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from firerisk_xl.portfolio.gather import Portfolio
from firerisk_xl.text import Text, fold, join

MOST_CHARTED = 12
SITE = Text("Site", "Anläggning")
_PAYERS = {
    "owner": Text("the owner's loss", "ägarens skadekostnad"),
    "insurer": Text("the insurer's loss", "försäkringsgivarens skadekostnad"),
}


def subtitle(portfolio: Portfolio) -> Text:
    settings = portfolio.settings
    parts = [
        Text("Sites: {n:,}", "{n:,} {n:anläggning|anläggningar}").format(n=len(portfolio.members))
    ]
    if portfolio.left_out:
        parts.append(
            Text("files left out: {n:,}", "{n:,} {n:utelämnad fil|utelämnade filer}").format(
                n=len(portfolio.left_out)
            )
        )
    if settings.unit:
        parts.append(Text("amounts in ", "belopp i ") + settings.unit)
    if settings.perspective in _PAYERS:
        parts.append(_PAYERS[settings.perspective])
    return join(parts, "  ·  ")


def site_names(portfolio: Portfolio) -> Mapping[Path, str]:
    """Sites that share a name are told apart by their files."""
    counts = Counter(fold(member.settings.name) for member in portfolio.members)
    return {
        member.file: member.settings.name
        + (f" ({member.file.stem})" if counts[fold(member.settings.name)] > 1 else "")
        for member in portfolio.members
    }
