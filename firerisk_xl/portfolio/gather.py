"""Analyses the sites and sums them."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from firerisk_xl.analysis.deterministic import Amounts
from firerisk_xl.analysis.risk_profile import RiskProfile
from firerisk_xl.analysis.simulation import Sample
from firerisk_xl.model.costs import KINDS
from firerisk_xl.model.settings import Perspective, Settings
from firerisk_xl.model.words import PERSPECTIVES
from firerisk_xl.portfolio import sites
from firerisk_xl.portfolio.investments import Investment
from firerisk_xl.portfolio.sites import Analysed, LeftOut, Member
from firerisk_xl.portfolio.sums import LossSum, ProfileSum
from firerisk_xl.portfolio.workers import in_order
from firerisk_xl.problems import FireRiskError
from firerisk_xl.progress import Progress, silent
from firerisk_xl.text import Language, Text, fold, join

_STAGE = Text("{done} of {count} files", "{done} av {count} filer")
_NAMED = 5


@dataclass(frozen=True)
class Portfolio:
    members: Sequence[Member]  # the largest mean loss first
    left_out: Sequence[LeftOut]
    passed_over: Sequence[Path]
    independent: Sample
    in_step: Sample
    profile: RiskProfile  # at Base
    mean_profile: RiskProfile

    @property
    def settings(self) -> Settings:
        """For the unit and the perspective, which all sites share."""
        return self.members[0].settings

    @property
    def expected(self) -> Amounts:
        """At Base."""
        return {kind: math.fsum(m.expected[kind] for m in self.members) for kind in KINDS}

    @property
    def mean(self) -> Amounts:
        return {kind: math.fsum(m.mean[kind] for m in self.members) for kind in KINDS}

    @property
    def has_interval(self) -> bool:
        """Not where most of the loss is at sites whose inputs nearly all lack a range."""
        return self.in_step.varies and self.loss > 2 * self.loss_without_ranges

    @property
    def loss_without_ranges(self) -> float:
        return math.fsum(member.loss for member in self.members if member.has_few_ranges)

    @property
    def loss(self) -> float:
        return self.mean[self.settings.perspective]

    def options(self) -> list[tuple[Member, Investment]]:
        """Every site's alternatives and simulated packages, with its baseline."""
        return [(m, each) for m in self.members if m.advice for each in m.advice.options]

    def duplicates(self) -> Iterator[tuple[Path, Text]]:
        """A warning for each file that seems to be a site which is already counted."""
        message = Text(
            "It has the same {what} as {other}. Both are counted; remove one if they are the same "
            "site.",
            "Filen har samma {what} som {other}. Båda räknas; ta bort den ena om de gäller samma "
            "anläggning.",
        )
        by_name: dict[str, Member] = {}
        for member in self.members:
            first = by_name.setdefault(fold(member.settings.name), member)
            if first is not member:
                is_copy = first.fingerprint == member.fingerprint
                what = Text("inputs", "indata") if is_copy else Text("site name", "anläggningsnamn")
                yield member.file, message.format(what=what, other=first.file.name)

    @property
    def language(self) -> Language:
        """That of most of the sites."""
        swedish = sum(member.settings.language == "sv" for member in self.members)
        return "sv" if 2 * swedish > len(self.members) else "en"

    def warnings(self) -> list[tuple[Path, Text]]:
        own = ((member.file, text) for member in self.members for text in member.warnings)
        return [*self.duplicates(), *own]


def gather(
    files: Sequence[Path],
    workers: int,
    perspective: Perspective | None = None,
    progress: Progress = silent,
) -> Portfolio:
    """Raises FireRiskError if the sites differ in unit or perspective. There may be no members."""
    members: list[Member] = []
    left_out, passed_over = [], []
    losses, at_base, means = LossSum(), ProfileSum(), ProfileSum()
    job = partial(sites.analyse_file, perspective=perspective)
    with contextlib.closing(in_order(job, files, workers, sites.crashed)) as results:
        for done, result in enumerate(results, 1):
            progress(_STAGE.format(done=done, count=len(files)), done / len(files))
            if isinstance(result, Analysed):
                members.append(result.member)
                if _basis(result.member.settings) != _basis(members[0].settings):
                    results.close()
                    raise _mixed(members, files[done:], workers, perspective)
                losses.add(result.strata)
                at_base.add(result.profile)
                means.add(result.mean_profile)
            elif isinstance(result, LeftOut):
                left_out.append(result)
            else:
                passed_over.append(result.file)
    members.sort(key=lambda member: -member.loss)
    sums = losses.independent, losses.in_step, at_base.profile, means.profile
    return Portfolio(members, left_out, passed_over, *sums)


def _basis(settings: Settings) -> tuple[str, Perspective]:
    return fold(settings.unit), settings.perspective


def _mixed(
    members: Sequence[Member], rest: Sequence[Path], workers: int, perspective: Perspective | None
) -> FireRiskError:
    """The rest are read but not analysed, so that one message names all that differ."""
    read = in_order(partial(sites.settings_of, perspective=perspective), rest, workers, _nothing)
    found = [(member.file, member.settings) for member in members]
    found += [(file, settings) for file, settings in zip(rest, read, strict=True) if settings]
    units = Text(
        "The sites' amounts are in different units and cannot be summed. Give them the same Unit "
        "on the sheet Site, converting the amounts where it is not just the spelling:",
        "Anläggningarnas belopp har olika enheter och kan inte summeras. Ge dem samma Enhet på "
        "bladet Anläggning, och räkna om beloppen om det inte bara är stavningen som skiljer:",
    )
    perspectives = Text(
        "The sites have different perspectives, so their losses cannot be summed. Choose one for "
        "all with --perspective:",
        "Anläggningarna har olika perspektiv, så deras skadekostnader kan inte summeras. Välj ett "
        "för alla med --perspective:",
    )
    lines = [
        *_groups(units, found, lambda s: s.unit or Text("no unit", "ingen enhet")),
        *_groups(perspectives, found, lambda s: PERSPECTIVES[s.perspective]),
    ]
    return FireRiskError(join(lines, "\n"))


def _nothing(file: Path) -> None:
    return None


def _groups(
    lead: Text, found: Sequence[tuple[Path, Settings]], label: Callable[[Settings], Text | str]
) -> Iterator[Text]:
    groups: dict[str, tuple[Text | str, list[str]]] = {}
    for file, settings in found:
        groups.setdefault(fold(str(label(settings))), (label(settings), []))[1].append(str(file))
    if len(groups) < 2:
        return
    yield lead
    ranked = sorted(groups.values(), key=lambda group: -len(group[1]))
    for place, (shared, names) in enumerate(ranked):
        # The odd ones out are those to mend, so each of them is named.
        shown = names if place else names[:_NAMED]
        line = Text("  ", "  ") + shared + ": " + ", ".join(shown)
        more = Text(" and {n:,} more", " och ytterligare {n:,}").format(n=len(names) - len(shown))
        yield line + more if len(shown) < len(names) else line
