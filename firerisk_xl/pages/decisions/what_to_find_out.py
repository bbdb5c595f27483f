"""Which inputs it would pay to know better."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from firerisk_xl.analysis.decisions.choice import choice
from firerisk_xl.analysis.decisions.criteria import has_criteria
from firerisk_xl.analysis.decisions.information import Information, information
from firerisk_xl.analysis.decisions.switching import FURTHEST, Switch, switching
from firerisk_xl.analysis.decisions.variance import variance_shares
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.tornado import InputGroup
from firerisk_xl.analysis.valuation import is_appraised
from firerisk_xl.pages import phrases, plots
from firerisk_xl.pages.blocks import (
    Charts,
    Content,
    Field,
    Heading,
    Marked,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.charts import Chart
from firerisk_xl.pages.decisions import words
from firerisk_xl.pages.look import Tone
from firerisk_xl.text import Text

_SHOWN = 8
_LEAST_SHARE = 0.001
_LEAST_VALUE = 0.01  # of that of knowing all; less is within the estimate's noise

_CORRELATED = Text(
    "Some inputs are correlated. To learn one of them is to learn something of the others, so "
    "their separate shares would overlap. They therefore stand on one row, whose share or value is "
    "that of knowing them all. Correlation raises that share where they push the loss the same "
    "way, and lowers it where they offset each other; the other shares move the opposite way. "
    "Switching values and the tornado move one input at a time, and ignore correlation.",
    "Vissa variabler är korrelerade. Kunskap om en av dem säger också något om de andra, så deras "
    "andelar skulle överlappa. De redovisas därför på en gemensam rad, som avser kunskap om dem "
    "alla. Korrelationen ökar radens andel om de påverkar skadekostnaden åt samma håll och "
    "minskar den om de motverkar varandra; övriga andelar ändras åt motsatt håll. Brytpunkterna "
    "och tornadodiagrammet ändrar en variabel i taget och bortser från korrelation.",
)


def page(study: Study) -> Page | None:
    blocks = list(_variance(study))
    if is_appraised(study.site):
        blocks = [*_information(study), *_switching(study), *blocks]
    if not blocks:
        return None
    if any(each.correlations for each in study.site.quantities):
        blocks.append(Paragraph(_CORRELATED))
    subtitle = phrases.subtitle(study, first_only=False)
    widths = (9, 33, 9, 9, 9, 10, 21)
    return Page(Text("What to find out", "Utredningsbehov"), subtitle, widths, blocks)


def worth_knowing(found: Information) -> list[tuple[InputGroup, float]]:
    return [pair for pair in found.each[:_SHOWN] if pair[1] > _LEAST_VALUE * found.everything]


def _information(study: Study) -> Iterator[PageBlock]:
    found, settings = study.once(information), study.settings
    if found is None or not any(each.varies for each in study.once(choice).candidates):
        return
    yield Heading(Text("What more knowledge is worth", "Värdet av mer kunskap"))
    if not found.everything:
        yield Paragraph(
            Text(
                "The same choice is the best in all of {n:,} iterations, so knowing more within "
                "the given ranges is unlikely to change it.",
                "Samma handlingsalternativ är bäst i alla {n:,} iterationer, så mer kunskap inom "
                "de angivna intervallen ändrar knappast valet.",
            ).format(n=len(study.draws))
        )
        return
    text = Text(
        "Knowing every input exactly before deciding (EVPI) would be worth {value}, as the choice "
        "would then sometimes change. No study of them is worth more than that. ",
        "Fullständig kunskap om alla indata före beslutet (EVPI) vore värd {value}, eftersom "
        "valet då ibland skulle bli ett annat. Ingen utredning av indata kan vara värd mer än så. ",
    ).format(value=words.worth(settings, found.everything))
    if not (shown := worth_knowing(found)):
        rest = Text(
            "No input is worth much on its own.",
            "Ingen enskild variabel är värd särskilt mycket att utreda.",
        )
        yield Paragraph(text + rest)
        return
    rest = Text(
        "Below is the same for each input alone (EVPPI), from {n:,} iterations. These values "
        "cannot be added.",
        "Nedan visas motsvarande värde för en variabel i taget (EVPPI), beräknat ur {n:,} "
        "iterationer. Värdena kan inte summeras.",
    )
    yield Paragraph(text + rest.format(n=len(study.draws)))
    worth = Text("Worth knowing", "Värde av kunskapen")
    yield Charts(
        [
            plots.ranking(
                Text("The value of knowing one input", "Värdet av att känna en variabel exakt"),
                phrases.in_unit(worth, settings),
                [each.label for each, _ in shown],
                [value for _, value in shown],
            )
        ]
    )
    yield Table(
        [
            Field(words.CODE, for_client=False),
            Field(words.INPUT, span=4),
            Field(worth, "figure"),
            Field(Text("Of EVPI", "Andel av EVPI"), "percent"),
        ],
        [[each.code, each.label, value, value / found.everything] for each, value in shown],
    )


def _switching(study: Study) -> Iterator[PageBlock]:
    found = study.once(switching)
    if found is None or not found.switches:
        return
    text = Text(
        "With every input at Base, {leader} is the best choice. Each input below is moved alone "
        "until another choice is better; a marked value lies between Min and Max. ",
        "Vid grundvärden är {leader} det bästa valet. Variablerna nedan ändras en i taget tills "
        "ett annat val blir bättre. Markerade brytpunkter ligger mellan Min och Max. ",
    ).format(leader=words.quoted(found.leader.name))
    if found.leader is not (best := study.once(choice).best.option):
        text += Text(
            "The recommendation, {best}, differs as it allows for the whole ranges. ",
            "Rekommendationen, {best}, är en annan eftersom den tar hänsyn till osäkerheten i "
            "indata. ",
        ).format(best=words.quoted(best.name))
    if study.settings.budget is not None or has_criteria(study.site):
        text += Text(
            "The choices compared are those that the budget and the criteria allow. ",
            "Endast handlingsalternativ som klarar budgeten och kriterierna jämförs. ",
        )
    text += (
        Text(
            "A dash: no possible value changes the choice, up to {n} times Max.",
            "Ett streck betyder att inget möjligt värde upp till {n} gånger Max ändrar valet.",
        ).format(n=FURTHEST)
        if found.is_wide
        else Text(
            "A dash: no value from Min to Max changes the choice.",
            "Ett streck betyder att inget värde mellan Min och Max ändrar valet.",
        )
    )
    yield Heading(Text("Where the choice flips", "När ett annat val blir bättre"))
    yield Paragraph(text)
    yield Table(
        [
            Field(words.CODE, for_client=False),
            Field(words.INPUT),
            *(Field(end, "range") for end in ("Min", words.BASE, "Max")),
            Field(Text("Switching value", "Brytpunkt"), "figure"),
            Field(Text("The best beyond it", "Bäst efter brytpunkten")),
        ],
        [_switch(study, each) for each in found.switches],
    )
    yield from _distances(study, found.switches)


def _switch(study: Study, switch: Switch) -> list[Content | Marked]:
    each = study.site.quantities[switch.input.members[0]]
    label = switch.input.label
    if len(switch.input.members) > 1:
        label += Text("; values of “{row}”", "; värden för ”{row}”").format(row=each.label)
    low, high = (each.low, each.high) if each.is_uncertain else (None, None)
    tone: Tone = "warning" if switch.is_in_range else "plain"
    value = Marked("–" if switch.value is None else switch.value, tone)
    beyond = switch.to.name if switch.to else None
    return [switch.input.code, label, low, each.base, high, value, beyond]


def _distances(study: Study, switches: list[Switch]) -> Iterator[PageBlock]:
    changes = [
        (each.input.label, each.value / base - 1)
        for each in switches
        if each.value is not None
        and (base := study.site.quantities[each.input.members[0]].base) > 0
    ]
    if changes:
        names, values = zip(*sorted(changes, key=lambda pair: abs(pair[1])), strict=True)
        title = Text("The change that flips the choice", "Ändring som krävs för ett annat val")
        axis = Text("Change from Base", "Ändring från grundvärdet")
        # With room for the labels to the left of the falls.
        room = 0.1 * (max(0, *values) - min(0, *values))
        low = min(values) - room if min(values) < 0 else 0
        y = plots.linear_axis(axis, low, max(0, *values) + room)
        yield Charts([_in_percent(replace(plots.ranking(title, axis, names, values), y=y))])


def _in_percent(chart: Chart) -> Chart:
    return replace(chart, y=replace(chart.y, number_format="0 %"))


def _variance(study: Study) -> Iterator[PageBlock]:
    shown = [each for each in study.once(variance_shares)[:_SHOWN] if each.share >= _LEAST_SHARE]
    if not shown:
        return
    heading = Text("Where the uncertainty comes from", "Varifrån osäkerheten kommer")
    if len(study.site.alternatives) > 1:
        heading += f": {study.site.alternatives[0].name}"
    yield Heading(heading)
    yield Paragraph(
        Text(
            "An input's share is how much the variance of the expected loss would fall, on "
            "average, if that input alone were known. Low to High is a 95 % confidence interval, "
            "from {n:,} iterations.",
            "En variabels andel anger hur mycket variansen i den förväntade skadekostnaden i "
            "genomsnitt skulle minska om just den variabeln vore känd. Låg till Hög är ett "
            "95-procentigt konfidensintervall, beräknat ur {n:,} iterationer.",
        ).format(n=len(study.draws))
    )
    title = Text("Shares of the variance", "Andelar av variansen")
    names, shares = [each.input.label for each in shown], [each.share for each in shown]
    yield Charts([_in_percent(plots.ranking(title, phrases.SHARE, names, shares))])
    others = Text(
        "Other inputs, and inputs acting together",
        "Övriga variabler och samverkan mellan variabler",
    )
    rows: list[list[Content]] = [
        [e.input.code, e.input.label, e.share, e.low, e.high] for e in shown
    ]
    yield Table(
        [
            Field(words.CODE, for_client=False),
            Field(words.INPUT, span=3),
            Field(phrases.SHARE, "percent"),
            Field(Text("Low", "Låg"), "percent"),
            Field(Text("High", "Hög"), "percent"),
        ],
        [*rows, [None, others, max(1 - sum(shares), 0), None, None]],
    )
