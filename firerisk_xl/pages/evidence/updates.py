"""What was believed before the evidence, and after it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from firerisk_xl.analysis.study import Study
from firerisk_xl.evidence.curves import curves
from firerisk_xl.evidence.record import Evidence
from firerisk_xl.evidence.updating import Update
from firerisk_xl.model.distributions import JointSample, Marginal, percentile
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.pages import look, phrases, plots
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
from firerisk_xl.pages.charts import Axis, Chart, Series
from firerisk_xl.pages.decisions.words import listed, quoted
from firerisk_xl.text import Text, join

_MOST_CHARTS = 12
_MOST_COLUMNS = 12
_BEFORE, _AFTER = Text("Before", "Före"), Text("After", "Efter")
_CODE, _INPUT = Text("Code", "Kod"), Text("Input", "Variabel")

_METHOD = Text(
    "Each estimate (the prior) has been weighed against what was observed, by Bayes' theorem. All "
    "results use the updated one (the posterior): its mean as Base, and its 5th and 95th "
    "percentiles as Min and Max. Events and Exposure count fires and years, or successes and "
    "trials, after any decay.",
    "Varje skattning (apriorifördelningen) har uppdaterats med observationerna enligt Bayes sats. "
    "Alla resultat bygger på den uppdaterade fördelningen (posteriorifördelningen), med "
    "medelvärdet som Grund och 5:e och 95:e percentilen som Min och Max. Händelser och Exponering "
    "är antal bränder och antal år, eller antal lyckade försök och antal försök, efter eventuell "
    "nedviktning (Avtagande).",
)
_JOINT = Text(
    "These inputs were updated together, as the logged fires bear on them jointly: {groups}. The "
    "simulation keeps their dependence. The tornado moves one at a time, so it can overstate the "
    "effect of each. A fire whose path is unknown counts as part of an event above.",
    "Följande variabler har uppdaterats tillsammans, eftersom de loggade bränderna säger något om "
    "dem gemensamt: {groups}. Simuleringen behåller beroendet mellan dem. Tornadodiagrammet "
    "ändrar en i taget och kan därför överdriva effekten av var och en. En brand med okänd väg "
    "räknas ovan som en bråkdel av en händelse.",
)


def page(study: Study, evidence: Evidence) -> Page | None:
    if not evidence.updates:
        return None
    quantities = study.site.quantities
    fields = [
        Field(_CODE, for_client=False),
        Field(_INPUT),
        Field(Text("Events", "Händelser"), "typed"),
        Field(Text("Exposure", "Exponering"), "typed"),
        *(
            Field(join((when, what)), "figure")
            for when in (_BEFORE, _AFTER)
            for what in ("5\u00a0%", Text("mean", "medel"), "95\u00a0%")
        ),
    ]
    rows = [_row(quantities[index], update) for index, update in evidence.updates.items()]
    blocks: list[PageBlock] = [Paragraph(_METHOD, "muted"), Table(fields, rows)]
    blocks += _joint(quantities)
    blocks += _rescaled(quantities, evidence)
    shown = sorted(evidence.updates, key=lambda index: -_shift(evidence.updates[index]))
    charts = [_chart(quantities[i], evidence.updates[i]) for i in sorted(shown[:_MOST_CHARTS])]
    title = Text("Before and after", "Före och efter")
    if len(shown) > _MOST_CHARTS:
        title += Text(": the {n} that moved most", ": de {n} som ändrades mest").format(
            n=_MOST_CHARTS
        )
    blocks.append(Heading(title))
    blocks += [Charts(charts[first : first + 2]) for first in range(0, len(charts), 2)]
    subtitle = phrases.subtitle(study, first_only=False, by_perspective=False)
    return Page(Text("Updates", "Uppdateringar"), subtitle, (7, 30, 9, 9, *[7.5] * 6), blocks)


def _row(quantity: Quantity, update: Update) -> list[Content | Marked]:
    tally = update.tally
    return [
        quantity.code,
        quantity.label,
        round(tally.events, 2),
        round(tally.exposure, 2),
        percentile(update.prior, 0.05),
        update.prior_mean,
        percentile(update.prior, 0.95),
        update.p5,
        Marked(update.mean, "strong"),
        update.p95,
    ]


def _joint(quantities: Sequence[Quantity]) -> Iterator[PageBlock]:
    labels: dict[JointSample, list[Text]] = {}
    for quantity in quantities:
        if isinstance(quantity.distribution, Marginal):
            labels.setdefault(quantity.distribution.joint, []).append(quoted(quantity.label))
    if groups := [listed(each) for each in labels.values() if len(each) > 1]:
        yield Paragraph(_JOINT.format(groups=join(groups, "; ")), "muted")


def _rescaled(quantities: Sequence[Quantity], evidence: Evidence) -> Iterator[PageBlock]:
    """The shares that the analyses use, where they are neither as typed nor the posterior mean."""
    used: dict[tuple[int, float], None] = {}
    for group in evidence.siblings:
        if not group.has_remainder and not evidence.updates.keys().isdisjoint(group.members):
            for index in group.members:
                share = quantities[index].base / (group.total(quantities) or 1)
                stated = quantities[index] if index in evidence.updates else evidence.typed[index]
                if not math.isclose(share, stated.base, abs_tol=5e-4):
                    used[index, round(share, 12)] = None
    if used:
        yield Heading(Text("Shares scaled to sum to 1", "Andelar som skalats om till summan 1"))
        yield Table(
            [
                Field(_CODE, for_client=False),
                Field(_INPUT),
                Field(Text("Used", "Används"), "figure"),
            ],
            [[quantities[index].code, quantities[index].label, share] for index, share in used],
        )


def _shift(update: Update) -> float:
    width = percentile(update.prior, 0.95) - percentile(update.prior, 0.05)
    return abs(update.mean - update.prior_mean) / (width or 1)


def _chart(quantity: Quantity, update: Update) -> Chart:
    found = curves(update, 120)
    values = found.values.tolist()
    title = quantity.label
    is_frequency = quantity.measure is Measure.FREQUENCY
    what = Text("A year", "Per år") if is_frequency else Text("Probability", "Sannolikhet")
    x = plots.linear_axis(what, values[0], values[-1])
    step = 2 * (x.step or 0)
    low, high = step * math.floor(values[0] / step), step * math.ceil(values[-1] / step)
    x = Axis(what, "General", low=low, high=min(high, quantity.measure.range[1]), step=step)
    as_columns = found.is_discrete and len(values) <= _MOST_COLUMNS
    series = [
        Series(
            name,
            values,
            heights.tolist(),
            shade,
            "points" if found.is_discrete else "dashed" if name is _BEFORE else "solid",
        )
        for name, heights, shade in (
            (_BEFORE, found.prior, look.ORANGE),
            (_AFTER, found.posterior, look.NAVY),
        )
    ]
    y = (
        Axis(Text("Weight", "Vikt"), "0 %", low=0)
        if found.is_discrete
        else Axis(Text("Density", "Täthet"), low=0)
    )
    if as_columns:
        return Chart("column", title, series, Axis(what), y, height=235)
    return Chart("xy", title, series, x, y, height=235)
