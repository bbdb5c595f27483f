"""Page one, which stands alone, and the plainer cover of an extract."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from firerisk_xl.analysis.decisions.choice import choice
from firerisk_xl.analysis.decisions.criteria import Verdict
from firerisk_xl.analysis.maximum_losses import largest_losses
from firerisk_xl.analysis.mean_risk import mean_risk
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import baseline_of, is_appraised
from firerisk_xl.model.questions import loss_definitions_of
from firerisk_xl.model.report import PAGE_NAMES
from firerisk_xl.pages import phrases, plots, summary
from firerisk_xl.pages.blocks import (
    Charts,
    Field,
    Figures,
    Heading,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.charts import Chart
from firerisk_xl.pages.decisions import comparison, words
from firerisk_xl.pages.decisions.advice import advice
from firerisk_xl.pages.limitations import limitations, stated_limitations
from firerisk_xl.pages.own_text import own_blocks
from firerisk_xl.pages.report.branding import Branding
from firerisk_xl.pages.report.scope import HOW_TO_READ
from firerisk_xl.sheets.setting_table import SETTINGS
from firerisk_xl.text import Text, join

CONTENTS = Text("Contents", "Innehåll")

_KEY = "first_page"
_WIDTHS = (35, 12, 19, 17, 17)
_BARS = 4
_FIGURES_AND_BARS = 8  # that the page has room for
_MAXIMUM_LOSSES = 2  # the largest
_BARRIERS: dict[float, Text] = {
    0: Text(" if the fire barriers hold", " om brandcellsgränserna håller"),
    1: Text(" if the fire barriers fail", " om brandcellsgränserna brister"),
}


def first_page(study: Study, branding: Branding) -> Page:
    found = study.once(advice)
    blocks: list[PageBlock] = [
        _byline(study, branding),
        Heading(Text("Recommendation", "Rekommendation")),
        Paragraph(found.headline, "strong"),
        *[Figures(found.figures)] * bool(found.figures),
        *map(Paragraph, found.reasons[:1]),
    ]
    if table := found.comparison:
        first, *others = table.fields
        fields = [replace(first, span=len(_WIDTHS) - len(others)), *others]
        key = comparison.explanation() + _on_alarp(table)
        blocks += [replace(table, fields=fields), Paragraph(key, "muted")]
    else:
        blocks.append(Figures(list(summary.headline_figures(study))))
    blocks += [*_maximum_loss(study), Paragraph(_reservation(study), "warning")]
    if chart := _chart(study):
        # The unit goes in the title, which saves a line.
        title = chart.title + ", " + phrases.a_year(study.settings)
        blocks.append(Charts([replace(chart, title=title, y=replace(chart.y, title=""))]))
    blocks += own_blocks(study.site, _KEY)
    subtitle = join(filter(None, (study.settings.name, phrases.payer(study.settings))), "  ·  ")
    return Page(PAGE_NAMES[_KEY], subtitle, _WIDTHS, blocks, is_balanced=False)


def plain_cover(study: Study, branding: Branding, pages: Sequence[Page]) -> Page:
    settings, names = study.settings, [each.name for each in study.site.alternatives]
    facts: list[tuple[Text, Text | str]] = []
    if len(names) > 1:
        facts.append((Text("Alternatives compared", "Jämförda alternativ"), "; ".join(names)))
        facts.append((Text("Shown in detail", "Redovisas i detalj"), names[0]))
    if settings.unit:
        facts.append((Text("Amounts in", "Belopp i"), settings.unit))
    facts.append((CONTENTS, join((page.name for page in pages), "\n")))
    blocks: list[PageBlock] = [
        _byline(study, branding),
        Table([Field(Text("The study", "Utredningen")), Field("")], facts),
        *HOW_TO_READ,
        *limitations(study.site),
    ]
    return Page(PAGE_NAMES[_KEY], settings.name, (24, 66), blocks)


def _byline(study: Study, branding: Branding) -> Paragraph:
    def line(*keys: str) -> list[Text]:
        given = ((SETTINGS[key].name, getattr(branding, key)) for key in keys)
        return [name + ": " + value for name, value in given if value]

    date = Text("Date: ", "Datum: ") + f"{study.made:%Y-%m-%d}"
    lines = [*line("firm", "author"), date], line("client", "project_number", "revision")
    return Paragraph(join((join(each, "  ·  ") for each in lines if each), "\n"))


def _on_alarp(table: Table) -> Text | str:
    text = Text(
        " ALARP means that the risk is tolerable, but should be cut where the cost is reasonable.",
        " ALARP betyder att risken är tolerabel, men bör minskas om det går till rimlig kostnad.",
    )
    return text if words.verdict_cell(Verdict.ALARP) in table.rows[-1] else ""


def _maximum_loss(study: Study) -> Iterator[PageBlock]:
    site, baseline = study.site, baseline_of(study.site)
    parts = []
    pairs = zip(loss_definitions_of(site), largest_losses(study, baseline), strict=True)
    for definition, loss in sorted(pairs, key=lambda pair: pair[1].total)[-_MAXIMUM_LOSSES:]:
        is_plain = not (definition.works or definition.fails) and bool(site.barriers)
        case = _BARRIERS.get(definition.threshold, "") if is_plain else ""
        parts.append(phrases.money(study.settings, loss.total) + case + f" ({loss.name})")
    which: Text | str = ""
    if len(site.alternatives) > 1:
        which = Text(" with ", " i alternativet ") + words.quoted(site.alternatives[baseline].name)
    text = Text(
        "The maximum loss in one fire{which} is {parts}, before insurance.",
        "Den maximala skadan vid en brand{which} är {parts}, före försäkringsersättning.",
    )
    if all(each.largest == math.inf for each in site.quantities):
        text += Text(
            " That is with costs at their most likely values, and they may prove higher.",
            " Beloppen bygger på de troligaste kostnaderna, men de verkliga kan bli högre.",
        )
    # Where every barrier has failed, only higher costs can make a fire worse.
    is_whole = parts and not (definition.works or definition.fails) and definition.threshold == 1
    if is_whole and mean_risk(study, baseline).worst_credible_loss > 1.005 * loss.total:
        text += Text(
            " The worst credible loss allows for higher costs, and is therefore larger.",
            " Den värsta trovärdiga skadan tar hänsyn till att kostnaderna kan bli högre och är "
            "därför större.",
        )
    if parts:
        yield Paragraph(text.format(which=which, parts=words.listed(parts)))


def _chart(study: Study) -> Chart | None:
    if not is_appraised(study.site):
        return summary.origin_chart(study)
    found = study.once(choice)
    ranked = (each for each in (*found.candidates, *found.options) if each is not found.baseline)
    others = {each.option.name: each for each in ranked}
    bars = min(_BARS, _FIGURES_AND_BARS - len(study.once(advice).figures))
    shown = [found.baseline, *islice(others.values(), bars - 1)]
    names = [each.option.name for each in shown]
    return plots.ranking(
        Text(
            "The loss that remains with the leading choices",
            "Kvarstående skadekostnad med de bästa alternativen",
        ),
        phrases.expected_loss(study.settings),
        names,
        [each.mean_loss for each in shown],
        [plots.colour_of(study, name) for name in names],
    )


def _reservation(study: Study) -> Text:
    """The main reservation, and where to find the others."""
    found = study.once(advice)
    stated = [*found.reservations, *stated_limitations(study.site)]
    text = Text("Main reservation: ", "Viktigaste förbehåll: ") + (stated or [_widest(study)])[0]
    more = Text(" See also “{page}”.", " Se även ”{page}”.")
    return text + more.format(page=PAGE_NAMES["scope"])


def _widest(study: Study) -> Text:
    text = Text(
        "The figures rest on estimates, and are long-run averages: in most years no large fire "
        "comes.",
        "Resultaten bygger på skattningar och är långsiktiga genomsnitt: de flesta år inträffar "
        "ingen stor brand.",
    )
    bars = study.tornado()
    if not bars or bars[0].swing <= 1e-9 * study.expected():
        return text
    return text + Text(
        " The estimate that moves the loss most is “{label}”.",
        " Den skattning som påverkar skadekostnaden mest är ”{label}”.",
    ).format(label=bars[0].label)
