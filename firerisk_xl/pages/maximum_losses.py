"""The maximum losses, for the page Scenarios."""

from __future__ import annotations

import math
from collections.abc import Iterator

from firerisk_xl.analysis.maximum_losses import (
    MaximumLoss,
    frequency_of,
    largest_losses,
    maximum_losses,
    site_value,
)
from firerisk_xl.analysis.study import Study
from firerisk_xl.model.questions import LossDefinition, loss_definitions_of
from firerisk_xl.model.standard_labels import merged
from firerisk_xl.model.words import outcome_name
from firerisk_xl.pages import phrases
from firerisk_xl.pages.blocks import Content, Field, Heading, Marked, PageBlock, Paragraph, Table
from firerisk_xl.pages.decisions.words import listed, quoted
from firerisk_xl.pages.phrases import KIND_NAMES, TOTAL
from firerisk_xl.pages.side_by_side import in_detail, naming, side_by_side
from firerisk_xl.text import Text

_LISTED = 50
_NAMED = 5
_COMPARTMENT = Text("Fire starts in", "Branden börjar i")
_REACHED = Text("Reached once in, years", "Återkomsttid, år")
_SHARE = Text("Share of value", "Andel av värdet")


def maximum_loss_blocks(study: Study, columns: int) -> Iterator[PageBlock]:
    """For a page with one wide column, and then so many others: at least 9."""
    site = study.site
    definitions = loss_definitions_of(site)
    yield Heading(Text("Maximum losses", "Maximala skador"), new_page=True)
    yield Paragraph(method(study))
    yield Table(
        [Field(Text("Name", "Namn")), Field(Text("Assumes", "Förutsätter"), span=columns)],
        [[Marked(each.name, "strong"), assumptions(each)] for each in definitions],
    )
    yield _overview(study, columns)
    yield Paragraph(_reading(study), "muted")
    for index in in_detail(site):
        yield from _by_compartment(study, index, columns)
    if len(site.alternatives) > len(in_detail(site)):
        yield from _by_alternative(study, columns)


def assumptions(definition: LossDefinition) -> Text:
    """What a definition assumes, in whole sentences."""
    text = Text("", "")
    if definition.works:
        names = listed([quoted(name) for name in merged([each.label for each in definition.works])])
        text += Text("Works wherever it exists: ", "Fungerar där det finns: ") + names + ". "
    if definition.fails:
        names = listed([quoted(name) for name in merged([each.label for each in definition.fails])])
        text += Text("Fails: ", "Fallerar: ") + names + ". "
    if text.en:
        text += Text(
            "Otherwise the fire takes its worst course. ",
            "I övrigt antas värsta möjliga brandförlopp. ",
        )
    else:
        text += Text(
            "The fire takes its worst course, so all detection and firefighting fail if they can. ",
            "Värsta möjliga brandförlopp antas: all detektering och släckning som kan fallera gör "
            "det. ",
        )
    if definition.threshold == 1:
        return text + Text(
            "Every barrier that can fail does so.", "Alla brandcellsgränser som kan brista gör det."
        )
    if definition.threshold == 0:
        return text + Text(
            "Every barrier that can hold does so.", "Alla brandcellsgränser som kan hålla gör det."
        )
    return text + Text(
        "Barriers fail if their chance of holding is at most {x} %, and the others hold.",
        "Brandcellsgränser som håller med högst {x} % sannolikhet brister, och övriga håller.",
    ).format(x=100 * definition.threshold)


def method(study: Study) -> Text:
    costs = Text("at their Base values", "satta till sina grundvärden")
    if any(each.largest < math.inf for each in study.site.quantities):
        costs = Text(
            "at their Largest where one is given, and else at Base",
            "satta till skadetaket där ett sådant finns och annars till grundvärdet",
        )
    return Text(
        "A maximum loss is the most that one fire can cost under stated assumptions, before "
        "insurance, with costs {costs}. The site's figure is that of its worst compartment.",
        "En maximal skada är den högsta kostnaden för en enskild brand under givna "
        "förutsättningar, före försäkringsersättning och med kostnaderna {costs}. För "
        "anläggningen anges värdet för den värsta brandcellen.",
    ).format(costs=costs)


def _reading(study: Study) -> Text:
    value = phrases.money(study.settings, site_value(study)[-1])
    if study.site.alternatives[1:]:
        value += Text(" with ", " med ") + quoted(study.site.alternatives[0].name)
    text = Text(
        "The site's value is the loss of the same kind if every compartment burnt out: in total "
        "{value}. Totals include any hidden costs. “Reached” is how often some fire on the site "
        "costs that much or more, at Base values; Risk profile allows for the ranges.",
        "Anläggningens värde är motsvarande skada om alla brandceller totalskadades: sammanlagt "
        "{value}. Eventuella dolda kostnader ingår i totalen. Återkomsttiden anger hur ofta en "
        "brand någonstans på anläggningen kostar minst så mycket, vid grundvärden. Riskprofilen "
        "tar även hänsyn till osäkerheten i indata.",
    ).format(value=value)
    if any(study.model(index).is_estimated for index in range(len(study.site.alternatives))):
        text += Text(
            " The amounts are exact, but how often they are reached is estimated.",
            " Beloppen är exakta, men återkomsttiderna är skattade.",
        )
    return text


def _reached(study: Study, alternative: int, loss: MaximumLoss) -> Content:
    if not loss.total:
        return None
    frequency = frequency_of(study, alternative, loss.total)
    if frequency is None:
        return Text("too rare to tell", "för lång för att skatta")
    if not frequency:
        return Text("not at Base", "nås inte vid grundvärden")
    return phrases.return_period(frequency) or phrases.ALMOST_NEVER


def _share(amount: float, value: float) -> float | None:
    return amount / value if value else None


def _overview(study: Study, columns: int) -> Table:
    alternatives = study.site.alternatives
    values = [site_value(study, index) for index in range(len(alternatives))]
    every = (largest_losses(study, index) for index in range(len(alternatives)))
    rows: list[list[Content | Marked]] = []
    for losses in zip(*every, strict=True):
        if alternatives[1:]:
            rows.append([Marked(losses[0].name, "strong"), *[None] * 7])
        for index, loss in enumerate(losses):
            name = alternatives[index].name if alternatives[1:] else loss.name
            amounts = zip(
                (loss.property, loss.interruption, loss.total), values[index], strict=True
            )
            rows.append(
                [
                    Marked(name, indent=int(len(alternatives) > 1)),
                    *(x for amount, value in amounts for x in (amount, _share(amount, value))),
                    _reached(study, index, loss),
                ]
            )
    kinds = (KIND_NAMES[kind] for kind in ("property", "interruption", "total"))
    return Table(
        [
            Field(Text("The whole site", "Hela anläggningen"), span=columns - 6),
            *(f for kind in kinds for f in (Field(kind, "amount"), Field(_SHARE, "percent"))),
            Field(_REACHED, "figure"),
        ],
        rows,
    )


def _by_compartment(study: Study, alternative: int, columns: int) -> Iterator[PageBlock]:
    found, value = maximum_losses(study, alternative), site_value(study, alternative)[-1]
    heading = Text("Maximum losses by compartment", "Maximala skador per brandcell")
    yield Heading(naming(heading, study.site, alternative))
    has_months = any(loss.months for losses in found for loss in losses)
    months = [Field(Text("Longest stop, months", "Längsta stopp, mån"), "typed")] * has_months
    fields = [
        Field(_COMPARTMENT, span=2),
        Field(Text("What burns out", "Totalskadade brandceller"), span=columns - 6 - has_months),
        Field(KIND_NAMES["property"], "amount"),
        Field(KIND_NAMES["interruption"], "amount"),
        Field(TOTAL, "amount"),
        Field(_SHARE, "percent"),
        *months,
        Field(_REACHED, "figure"),
    ]
    for losses in found:
        rows: list[list[Content]] = [
            [
                loss.compartment,
                _what_burns(study, loss),
                loss.property,
                loss.interruption,
                loss.total,
                _share(loss.total, value),
                *[loss.months] * has_months,
                _reached(study, alternative, loss),
            ]
            for loss in sorted(losses, key=lambda loss: -loss.total)[:_LISTED]
        ]
        yield Table(fields, rows, caption=losses[0].name + _left_out(len(losses)))


def _left_out(count: int) -> Text:
    text = Text(" (the {most} largest of {n:,})", " (de {most} största av {n:,})")
    return text.format(most=_LISTED, n=count) if count > _LISTED else Text("", "")


def _by_alternative(study: Study, columns: int) -> Iterator[PageBlock]:
    """Only the compartments whose figure depends on the alternative."""
    every = (maximum_losses(study, index) for index in range(len(study.site.alternatives)))
    rows: list[tuple[str, list[float]]] = []
    for losses in zip(*every, strict=True):
        differing = [
            (f"{same[0].name}: {same[0].compartment}", totals)
            for same in zip(*losses, strict=True)
            if len(set(totals := [loss.total for loss in same])) > 1
        ]
        rows += sorted(differing, key=lambda row: -max(row[1]))[:_LISTED]
    if rows:
        yield Heading(
            Text(
                "Maximum losses that differ between the alternatives",
                "Maximala skador som skiljer sig mellan alternativen",
            )
        )
        yield from side_by_side(study.site, _COMPARTMENT, rows, columns)
    else:
        text = Text(
            "These amounts are the same in every alternative.",
            "Beloppen är desamma i alla alternativ.",
        )
        yield Paragraph(text, "muted")


def _what_burns(study: Study, loss: MaximumLoss) -> Text | str:
    if not loss.burnt:
        return Text("Nothing (", "Inga (") + outcome_name(loss.outcome) + ")"
    if len(loss.burnt) == len(study.site.real_compartments) > 1:
        return Text("Every compartment", "Alla brandceller")
    burnt = set(loss.burnt)
    spared = [name for name in study.site.real_compartments if name not in burnt]
    if 0 < len(spared) <= _NAMED < len(burnt):
        return Text("All but ", "Alla utom ") + ", ".join(spared)
    if len(loss.burnt) <= 3 * _NAMED:
        return ", ".join(loss.burnt)
    more = Text(" and {n:,} more", " och ytterligare {n:,}").format(n=len(loss.burnt) - _NAMED)
    return ", ".join(loss.burnt[:_NAMED]) + more
