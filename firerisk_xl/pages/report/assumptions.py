"""Every input of the study, with its source."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

from firerisk_xl.analysis.study import Study
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.model.report import PAGE_NAMES
from firerisk_xl.model.words import FOREVER
from firerisk_xl.pages import phrases
from firerisk_xl.pages.blocks import Content, Field, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.survey import facts_blocks
from firerisk_xl.pages.values_used import ends_shown
from firerisk_xl.pages.variation import remark_on
from firerisk_xl.sheets.correlations import Correlations
from firerisk_xl.sheets.format import SOURCE
from firerisk_xl.sheets.setting_table import SETTINGS
from firerisk_xl.text import Text, join

_LONGEST_IN_PLACE = 45  # characters
_COMPUTED = Text("Calculated", "Beräknat")
_UPDATED = Text("Observations", "Observationer")
_CHANCES = Text("Frequencies and probabilities", "Frekvenser och sannolikheter")
_AMOUNTS = Text("Amounts", "Belopp")
_OTHER = Text("Times and other facts", "Tider och övriga uppgifter")
_KINDS = {
    Measure.FREQUENCY: _CHANCES,
    Measure.PROBABILITY: _CHANCES,
    Measure.MONEY: _AMOUNTS,
    Measure.SIGNED_MONEY: _AMOUNTS,
}


def assumptions(study: Study) -> Page:
    groups: dict[Text, list[int]] = {caption: [] for caption in (*_KINDS.values(), _OTHER)}
    for index, each in enumerate(study.site.quantities):
        groups[_KINDS.get(each.measure, _OTHER)].append(index)
    subtitle = phrases.subtitle(study, first_only=False, by_perspective=False)
    blocks = [
        *terms(study),
        *facts_blocks(study),
        *input_tables(study, groups),
        *_dependence(study),
    ]
    return Page(PAGE_NAMES["assumptions"], subtitle, widths(study), blocks)


def widths(study: Study) -> tuple[float, ...]:
    return (6, 50, 8, 8, 8, 8, 18) if _has_sources(study) else (6, 60, 10, 10, 10, 10)


def _has_sources(study: Study) -> bool:
    return bool(study.site.updates) or any(q.source or q.formula for q in study.site.quantities)


def input_tables(study: Study, groups: Mapping[Text, Sequence[int]]) -> Iterator[Table]:
    """A table for each caption's quantities, and then the sources that are too long for a cell.

    They are for a page with `widths`. A source has the same number on every page.
    """
    site, has_sources = study.site, _has_sources(study)
    updated = {update.code for update in site.updates}
    long = (q.source for q in site.quantities if len(str(q.source)) > _LONGEST_IN_PLACE)
    numbers = {stated: number for number, stated in enumerate(dict.fromkeys(long), 1)}
    cited = {site.quantities[index].source for indexes in groups.values() for index in indexes}

    def source(each: Quantity) -> Text:
        stated: Text | str = each.source or (_COMPUTED if each.formula else "")
        if stated in numbers:
            stated = f"[{numbers[stated]}]"
        return join(filter(None, (stated, _UPDATED if each.code in updated else "")), "; ")

    def row(index: int) -> list[Content]:
        each, (low, high) = site.quantities[index], ends_shown(site, index)
        unit = phrases.unit_of(each.measure, study.settings)
        sources = [source(each)] * has_sources
        return [each.label + remark_on(each), unit, low, each.base, high, *sources]

    fields = [
        Field(Text("Input", "Variabel"), span=2),
        Field(Text("Unit", "Enhet")),
        Field("Min", "range"),
        Field(Text("Base", "Grund"), "range"),
        Field("Max", "range"),
        *[Field(SOURCE.name)] * has_sources,
    ]
    for caption, indexes in groups.items():
        if indexes:
            yield Table(fields, list(map(row, indexes)), caption=caption)
    if listed := [[f"[{number}]", text] for text, number in numbers.items() if text in cited]:
        yield Table(
            [Field(Text("No.", "Nr")), Field(SOURCE.name, span=len(fields))],
            listed,
            caption=Text("Sources", "Källor"),
        )


def _dependence(study: Study) -> Iterator[PageBlock]:
    """What the table's Variation and Largest mean, and the stated correlations."""
    if any(remark_on(each).en for each in study.site.quantities):
        said = Text(
            "Variation is how a cost differs from fire to fire: its standard deviation over its "
            "mean, or the name of a set of losses that it follows. Largest is the most that it can "
            "be in one fire.",
            "Variation anger hur en kostnad varierar från brand till brand: standardavvikelsen "
            "delad med medelvärdet, eller namnet på den serie skador som kostnaden följer. "
            "Skadetak är det högsta beloppet vid en enskild brand.",
        )
        yield Paragraph(said, "muted")
    if (stated := study.site.part(Correlations)) and stated.values:
        pair = Field(Text("Inputs that move together", "Variabler som samvarierar"), span=5)
        rank = Field(Text("Rank correlation", "Korrelation"), "typed")
        rows = stated.values.items()
        yield Table(
            [pair, rank], [[" – ".join(map(stated.names.__getitem__, p)), v] for p, v in rows]
        )


def terms(study: Study) -> Iterator[Table]:
    """The numeric settings of the sheet Site, except those that each page's stamp states."""
    settings = study.settings
    rows: list[list[Content]] = [
        [setting.name, _with_unit(study, key, value)]
        for key, setting in SETTINGS.items()
        if key in settings.cells
        and key not in ("iterations", "seed")
        and isinstance(value := getattr(settings, key, None), int | float)
    ]
    if rows:
        name, given = Text("Setting", "Inställning"), Text("Value", "Värde")
        fields = [Field(name, span=2), Field(given, span=len(widths(study)) - 2)]
        yield Table(
            fields, rows, caption=Text("Terms of the study", "Utredningens förutsättningar")
        )


def _with_unit(study: Study, key: str, value: float) -> Text:
    if value == math.inf:
        return FOREVER
    if key in ("budget", "risk_tolerance", "reference_loss", "expected_loss_limit"):
        a_year = Text(" a year", " per år") if key == "expected_loss_limit" else ""
        return phrases.money(study.settings, value, exact=True) + a_year
    units = {
        "discount_rate": Text("{percent} %", "{percent} %"),
        "horizon": Text("{x:,} {x:year|years}", "{x:,} år"),
        "exposed_population": Text("{x:,.10g} {x:person|persons}", "{x:,.10g} {x:person|personer}"),
        "exposed_hours": Text("{x:,.10g} a person and year", "{x:,.10g} per person och år"),
    }
    if key.endswith(("_line", "_frequency")):
        units[key] = Text("{plain} a year, or {often}", "{plain} per år, eller {often}")
    return units.get(key, Text("{x}", "{x}")).format(
        x=value, plain=phrases.plain(value), percent=100.0 * value, often=phrases.how_often(value)
    )
