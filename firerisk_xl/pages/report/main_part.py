"""The main part of the report: where the risk lies, what drives it, and the options.

Each takes the leading parts of a result page, so the two cannot disagree.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from firerisk_xl.analysis.decisions.choice import choice
from firerisk_xl.analysis.maximum_losses import largest_losses
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.tornado import moving
from firerisk_xl.analysis.valuation import is_appraised
from firerisk_xl.model.questions import loss_definitions_of
from firerisk_xl.model.report import PAGE_NAMES
from firerisk_xl.pages import intervals, maximum_losses, phrases, plots, spread_remarks, summary
from firerisk_xl.pages.blocks import (
    Charts,
    Content,
    Field,
    Figures,
    Heading,
    Marked,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.decisions import investments, protection, returns
from firerisk_xl.pages.decisions.advice import advice
from firerisk_xl.pages.risk_profile import risk_profile
from firerisk_xl.text import Text, join

_BARS = 10
_PROTECTIONS = 6
_PACKAGES = 3
_TALLEST = 300  # pixels
_PROFILE = Text("How often large losses come", "Hur ofta stora skador inträffar")
_PROTECTION = Text("Where better protection can help", "Var bättre skydd kan göra nytta")


def where(study: Study) -> Page:
    chart = summary.origin_chart(study)
    blocks: list[PageBlock] = [
        Paragraph(join(summary.findings(study), " ")),
        Figures(list(summary.headline_figures(study))),
        *intervals.caution(study),
        *spread_remarks.on_loss(study),
        *([Charts([chart])] if chart else []),
        *_maximum_losses(study),
    ]
    blocks += [block for block in _opening(_PROFILE, risk_profile(study)) if block not in blocks]
    return Page(PAGE_NAMES["where"], phrases.subtitle(study), (28, 12, 16, 13, 39), blocks)


def _maximum_losses(study: Study) -> Iterator[PageBlock]:
    pairs = zip(loss_definitions_of(study.site), largest_losses(study), strict=True)
    rows: list[list[Content | Marked]] = [
        [
            Marked(loss.name, "strong"),
            loss.total,
            loss.compartment,
            maximum_losses.assumptions(definition),
        ]
        for definition, loss in pairs
    ]
    fields = [
        Field(Text("Measure", "Mått")),
        Field(phrases.in_unit(Text("Loss", "Skadekostnad"), study.settings), "amount"),
        Field(Text("Fire starts in", "Branden börjar i")),
        Field(Text("Assumes", "Förutsätter"), span=2),
    ]
    yield Heading(Text("Maximum losses", "Maximala skador"))
    yield Paragraph(maximum_losses.method(study))
    yield Table(fields, rows)


def drivers(study: Study) -> Page | None:
    base = study.expected()
    if not (bars := moving(study.tornado(), base)):
        return None
    text = Text(
        "With every input at its most likely value (Base), the expected loss is {base} a year. "
        "Each bar shows where it goes when one input alone is moved to the ends of its range, "
        "which stand beside the bar. The longer the bar, the more that estimate matters.",
        "Med alla variabler vid sina troligaste värden (Grund) är den förväntade skadekostnaden "
        "{base} per år. Varje stapel visar hur den ändras när en enda variabel sätts till sitt "
        "lägsta och högsta värde, som står intill stapeln. Ju längre stapel, desto större "
        "betydelse har skattningen.",
    ).format(base=phrases.money(study.settings, base))
    if abs((mean := study.simulation().mean) - base) > 0.01 * base:
        text += Text(
            " Elsewhere in the report it is {mean}, which allows for the ranges.",
            " I resten av rapporten anges {mean}, ett medelvärde som tar hänsyn till osäkerheten "
            "i indata.",
        ).format(mean=phrases.money(study.settings, mean))
    if len(bars) > _BARS:
        shown = Text(
            " The chart has the {most} longest bars of {n:,}.",
            " Diagrammet visar de {most} längsta staplarna av {n:,}.",
        )
        text += shown.format(most=_BARS, n=len(bars))
    title = Text("What moves the expected loss most", "Vad som påverkar skadekostnaden mest")
    axis = phrases.expected_loss(study.settings)
    chart = plots.tornado_chart(title, axis, bars[:_BARS], base, study.site.quantities)
    blocks: list[PageBlock] = [
        Paragraph(text),
        Charts([chart]),
        *_opening(_PROTECTION, protection.page(study, _PROTECTIONS)),
    ]
    return Page(PAGE_NAMES["drivers"], phrases.subtitle(study), (30, 20, 20, 30), blocks)


def _opening(heading: Text, page: Page | None) -> Iterator[PageBlock]:
    """A result page up to its first chart."""
    blocks = page.blocks if page else ()
    if end := next((n for n, block in enumerate(blocks, 1) if isinstance(block, Charts)), 0):
        yield Heading(heading)
        *text, last = blocks[:end]
        assert isinstance(last, Charts)
        yield from text
        yield Charts([replace(each, height=min(each.height, _TALLEST)) for each in last.charts])


def options(study: Study) -> Page | None:
    if len(study.site.alternatives) < 2:
        return None
    name, subtitle = PAGE_NAMES["options"], phrases.subtitle(study, first_only=False)
    if not is_appraised(study.site):
        return Page(name, subtitle, summary.widths(study), list(summary.alternatives(study)))
    said, found = study.once(advice), study.once(choice)
    packages = [each for each in found.candidates if len(each.option.members) > 1][:_PACKAGES]
    singles = [e for e in found.options if len(e.option.members) < 2 and e is not found.baseline]
    ranked = sorted((*packages, *singles), key=lambda each: -each.mean)
    blocks: list[PageBlock] = [
        Paragraph(said.headline, "strong"),
        *map(Paragraph, said.reasons[1:]),
        *investments.overview(study, [found.baseline, *ranked], ranked),
        *returns.section(study.site, [(each.option.members, each.cash) for each in ranked]),
    ]
    return Page(name, subtitle, investments.WIDTHS, blocks)
