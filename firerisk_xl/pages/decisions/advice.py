"""The recommendation that ends the Summary. It claims no more than the figures show."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from firerisk_xl.analysis.decisions.choice import Choice, choice
from firerisk_xl.analysis.decisions.criteria import Verdict, verdict_of
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import is_appraised
from firerisk_xl.pages import intervals, spread_remarks
from firerisk_xl.pages.blocks import Figure, Figures, Heading, PageBlock, Paragraph, Table
from firerisk_xl.pages.decisions import comparison, reasons, words
from firerisk_xl.pages.decisions.reservations import reservations
from firerisk_xl.pages.decisions.words import quoted
from firerisk_xl.text import Text, join

_WHOSE = {
    "total": Text(
        "The whole loss is counted, also what an insurer pays. ",
        "Hela skadekostnaden ingår, även det som försäkringen ersätter. ",
    ),
    "owner": Text("Only the owner's loss is counted. ", "Endast ägarens skadekostnad ingår. "),
    "insurer": Text(
        "Only the insurer's loss is counted. ", "Endast försäkringsgivarens skadekostnad ingår. "
    ),
}
_SCOPE = Text(
    "The advice holds for the choices and inputs of this study. It puts no price on lives, and "
    "does not replace what the law requires.",
    "Rekommendationen gäller de handlingsalternativ och indata som ingår i utredningen. Den "
    "värderar inte liv i pengar och ersätter inte lagens krav.",
)


@dataclass(frozen=True)
class Advice:
    """What to do and why, in parts that any page can use. Get it with `study.once(advice)`."""

    headline: Text
    reasons: Sequence[Text]  # a short paragraph each
    reservations: Sequence[Text]  # the weightiest first
    basis: Text
    figures: Sequence[Figure] = ()  # what the choice costs and gains
    # Three columns: the risk with the baseline, and with the choice or else its nearest rival.
    comparison: Table | None = None


def advice(study: Study) -> Advice:
    basis, reserved = _WHOSE[study.settings.perspective] + _SCOPE, list(reservations(study))
    if not is_appraised(study.site):
        headline = Text(
            "No measure has been appraised, so none is recommended.",
            "Ingen åtgärd har värderats, och därför lämnas ingen rekommendation.",
        )
        return Advice(headline, reasons.without_choice(study), reserved, basis)
    found = study.once(choice)
    return Advice(
        _headline(study, found),
        reasons.with_choice(study, found),
        reserved,
        basis,
        [] if found.best is found.baseline else list(_figures(study, found)),
        comparison.table(study, found),
    )


def recommendation(study: Study, columns: int = 3) -> list[PageBlock]:
    """The blocks that end the Summary. With a choice to make, they print as a page of their own."""
    found, has_choice = study.once(advice), is_appraised(study.site)
    blocks: list[PageBlock] = [
        Heading(Text("Recommendation", "Rekommendation"), new_page=has_choice),
        Paragraph(found.headline, "strong"),
    ]
    if not has_choice:
        hint = Text(
            "To see what pays, list priced measures on Alternatives, and give Discount rate and "
            "Horizon on Site.",
            "För att se vad som lönar sig: lägg in prissatta åtgärder på Alternativ, och ange "
            "Kalkylränta och Tidshorisont på Anläggning.",
        )
        return [*blocks, *map(Paragraph, found.reasons), Paragraph(hint, "muted", for_client=False)]
    if found.figures:
        blocks.append(Figures(found.figures))
    blocks += map(Paragraph, found.reasons)
    if table := found.comparison:
        first, *others = table.fields
        blocks.append(replace(table, fields=[replace(first, span=columns - len(others)), *others]))
        blocks.append(Paragraph(comparison.explanation(), "muted"))
    blocks += words.risk_attitude(study)
    if found.reservations:
        blocks.append(Paragraph(join(found.reservations, " "), "warning"))
    if compared := comparison.compared(study, study.once(choice)):
        blocks += spread_remarks.on_appraisals(study, [compared])
    return [*blocks, Paragraph(found.basis, "muted")]


def _headline(study: Study, found: Choice) -> Text:
    best = found.best
    if verdict_of(study, best.option.model) is Verdict.UNACCEPTABLE:
        text = Text(
            "None of the choices{within} meets the criteria: other measures are needed. Leaving "
            "the criteria aside, the best is {name}.",
            "Inget handlingsalternativ{within} uppfyller kriterierna, så andra åtgärder behövs. "
            "Bortsett från kriterierna är {name} bäst.",
        )
    elif len(found.candidates) == 1:
        text = Text(
            "The only choice{within} that can be recommended is {name}.",
            "Det enda handlingsalternativ{within} som kan rekommenderas är {name}.",
        )
    elif found.chances[0] >= reasons.CLEAR and intervals.is_given(study):
        text = Text("The best choice{within} is {name}.", "Det bästa valet{within} är {name}.")
    else:
        text = Text(
            "On what is known today, the best choice{within} is {name}.",
            "Det bästa valet{within} är med dagens kunskap {name}.",
        )
    name = words.measures_named(study, best.option.members)
    if len(best.option.members) > 1:
        name = Text("the package of ", "paketet med ") + name
    return text.format(within=words.within_budget(study.settings), name=name)


def _figures(study: Study, found: Choice) -> Iterator[Figure]:
    """All are means, so that the gain follows from the others."""
    settings, best = study.settings, found.best
    compared = Text("compared with ", "jämfört med ") + quoted(found.baseline.option.name)
    renewals = float(best.cash.capital[0] - best.cash.investment[0])
    price = compared
    if best.flows.investment[0] and abs(best.mean_investment / best.flows.investment[0] - 1) > 1e-3:
        price += Text("; the mean of its range", "; prisintervallets medelvärde")
    for label, value, remark in (
        (words.EXTRA_INVESTMENT, best.mean_investment, price),
        (
            Text("Renewals less residual value", "Reinvesteringar minus restvärde"),
            renewals,
            Text("in today's money", "i nuvärde"),
        ),
        (words.EXTRA_ANNUAL_COST, best.mean_annual_cost, compared),
        (
            Text("Fall in expected loss a year", "Minskad förväntad skadekostnad per år"),
            float(best.cash.fall[0]),
            compared,
        ),
    ):
        if value:
            yield Figure(label, value, words.after_unit(settings, remark))
    value = words.rough(best.mean, best.varies)
    interval = intervals.clause(study, best.p5, best.p95)
    gain = Text("Expected net gain ", "Förväntad nettovinst ") + words.over_horizon(settings)
    remark = Text("in today's money", "i nuvärde")
    if settings.risk_tolerance is None:
        yield Figure(gain, value, words.after_unit(settings, remark + interval))
        return
    yield Figure(gain, words.rough(best.cash_gain, best.varies), words.after_unit(settings, remark))
    remark = Text(
        "a certainty equivalent and not money", "säkerhetsekvivalent, inte ett faktiskt belopp"
    )
    yield Figure(words.npv_name(settings), value, words.after_unit(settings, remark + interval))
