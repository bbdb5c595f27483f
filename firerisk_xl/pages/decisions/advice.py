"""The recommendation that ends the Summary. It claims no more than the figures show."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from firerisk_xl.analysis import spread_error
from firerisk_xl.analysis.decisions.choice import Choice, choice
from firerisk_xl.analysis.decisions.criteria import (
    Verdict,
    acceptance,
    has_criteria,
    has_persons,
    verdict_at_base,
)
from firerisk_xl.analysis.decisions.information import information
from firerisk_xl.analysis.decisions.investment import Appraisal, Option, alternatives
from firerisk_xl.analysis.decisions.life_safety import sparing
from firerisk_xl.analysis.decisions.packages import Search, is_affordable, measures_of
from firerisk_xl.analysis.decisions.protection import protections
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import annuity_of, baseline_of, is_appraised
from firerisk_xl.pages import spread_remarks
from firerisk_xl.pages.blocks import Figure, Figures, Heading, PageBlock, Paragraph
from firerisk_xl.pages.decisions import words
from firerisk_xl.pages.decisions.what_to_find_out import worth_knowing
from firerisk_xl.pages.decisions.words import chance, quoted
from firerisk_xl.pages.phrases import money
from firerisk_xl.text import Text, join

_CLEAR = 0.9  # the chance of being the best, from which a choice is called clear
_FEWEST_ITERATIONS = 500
_WORTH_A_STUDY = 0.01  # of the money at stake

_RISK_IS = {
    Verdict.ACCEPTABLE: Text("acceptable", "acceptabel"),
    Verdict.ALARP: Text(
        "tolerable, but should be cut where the cost is reasonable (ALARP)",
        "tolerabel men bör minskas där kostnaden är rimlig (ALARP)",
    ),
    Verdict.UNACCEPTABLE: Text("unacceptable", "oacceptabel"),
}


def recommendation(study: Study) -> list[PageBlock]:
    """The blocks that end the Summary. With a choice to make, they print as a page of their own."""
    has_choice = is_appraised(study.site)
    blocks = _with_choice(study) if has_choice else _without_choice(study)
    return [Heading(Text("Recommendation", "Rekommendation"), new_page=has_choice), *blocks]


def _paragraphs(*sentences: Iterator[Text]) -> Iterator[PageBlock]:
    return (Paragraph(text) for each in sentences if (text := join(each, " ")).en)


def _without_choice(study: Study) -> Iterator[PageBlock]:
    yield Paragraph(
        Text(
            "No measure has been appraised, so none is recommended.",
            "Ingen åtgärd har värderats, så ingen rekommenderas.",
        ),
        "strong",
    )
    yield from _paragraphs(_verdict(study, study.once(alternatives)[0]), _where_to_look(study))
    yield Paragraph(
        Text(
            "To see what pays, list priced measures on Alternatives, and give Discount rate and "
            "Horizon on Site.",
            "För att se vad som lönar sig: lägg in prissatta åtgärder på Alternativ, och ange "
            "Kalkylränta och Tidshorisont på Anläggning.",
        ),
        "muted",
        for_client=False,
    )


def _where_to_look(study: Study) -> Iterator[Text]:
    """The best system that the site has, and its best barrier."""
    present = [each for each in study.once(protections) if each.is_barrier or each.high > 0]
    present.sort(key=lambda each: -each.avoided)
    for is_barrier, kind in (
        (False, Text("systems and routines", "system och rutiner")),
        (True, Text("barriers", "barriärer")),
    ):
        if ranked := [each for each in present if each.is_barrier == is_barrier][:2]:
            best, rival = ranked[0], ranked[-1]
            lead = Text(
                "Of the site's {kind}, {name} has most to gain",
                "Av anläggningens {kind} finns mest att vinna på {name}",
            )
            error = math.hypot(best.error, rival.error)
            if rival is not best and best.avoided - rival.avoided < 2 * error:
                lead = Text(
                    "Of the site's {kind}, {name} is one of those with most to gain",
                    "Av anläggningens {kind} hör {name} till dem där det finns mest att vinna",
                )
            yield (
                lead
                + Text(
                    ": if it never failed, the expected loss would be {avoided} a year lower.",
                    ": om det skyddet aldrig fallerade vore den förväntade skadan {avoided} lägre "
                    "per år.",
                )
            ).format(kind=kind, name=quoted(best.name), avoided=money(study.settings, best.avoided))


def _with_choice(study: Study) -> Iterator[PageBlock]:
    found = study.once(choice)
    best, baseline = found.best, found.baseline
    yield Paragraph(_headline(study, found), "strong")
    if best is not baseline:
        yield Figures(list(_figures(study, found)))
    yield from _paragraphs(
        _nothing_pays(study, found) if best is baseline else _how_sure(study, found),
        _passed_over(study, found),
        _safety(study, found),
        _next_step(study, found),
    )
    yield from words.risk_attitude(study, baseline.risk, study.expected(baseline_of(study.site)))
    if caveats := list(_caveats(study, found)):
        yield Paragraph(join(caveats, " "), "warning")
    # Where nothing pays, the figures given are those of the option that comes nearest.
    others = [each for each in found.candidates if each is not baseline]
    yield from spread_remarks.on_appraisals(study, others[:1])
    yield Paragraph(_basis(study), "muted")


def _named(study: Study, members: Sequence[int]) -> Text:
    return words.listed([quoted(study.site.alternatives[each].name) for each in members])


def _within(study: Study) -> Text | str:
    return "" if study.settings.budget is None else Text(" within the budget", " inom budgeten")


def _headline(study: Study, found: Choice) -> Text:
    best = found.best
    if verdict_at_base(best.option.model) is Verdict.UNACCEPTABLE:
        text = Text(
            "None of the choices{within} meets the criteria: other measures are needed. In money "
            "alone, the best is {name}.",
            "Inget av valen{within} uppfyller kriterierna: andra åtgärder behövs. Sett bara till "
            "pengar är {name} bäst.",
        )
    elif len(found.candidates) == 1:
        text = Text(
            "The only choice{within} that can be recommended is {name}.",
            "Det enda val{within} som kan rekommenderas är {name}.",
        )
    elif found.chances[0] >= _CLEAR:
        text = Text("The best choice{within} is {name}.", "Det bästa valet{within} är {name}.")
    else:
        text = Text(
            "On what is known today, the best choice{within} is {name}.",
            "Med dagens kunskap är det bästa valet{within} {name}.",
        )
    name = _named(study, best.option.members)
    if len(best.option.members) > 1:
        name = Text("the package of ", "paketet med ") + name
    return text.format(within=_within(study), name=name)


def _figures(study: Study, found: Choice) -> Iterator[Figure]:
    """All are means, so that the gain follows from the others."""
    settings, best = study.settings, found.best
    compared = Text("compared with ", "jämfört med ") + quoted(found.baseline.option.name)
    for label, mean, base in (
        (words.EXTRA_INVESTMENT, best.mean_investment, best.investment),
        (words.EXTRA_ANNUAL_COST, best.mean_annual_cost, best.annual_cost),
    ):
        remark = compared
        if abs(mean - base) > 1e-3 * abs(base):
            remark += Text(
                "; the mean of its range, and {base:amount} at Base",
                "; medel över spannet, och {base:amount} vid Grund",
            ).format(base=base)
        if mean or base:
            yield Figure(label, mean, words.after_unit(settings, remark))
    against = Text(
        "allowing for uncertainty; {before:amount} with {baseline}",
        "med hänsyn till osäkerheten; {before:amount} med {baseline}",
    ).format(before=found.baseline.mean_risk, baseline=quoted(found.baseline.option.name))
    yield Figure(words.risk_name(settings), best.mean_risk, words.after_unit(settings, against))
    remark = Text("in today's money", "i dagens pengar")
    if best.varies:
        remark += Text(
            "; 90 % lies within {low:amount} to {high:amount}",
            "; 90 % ligger inom {low:amount} till {high:amount}",
        ).format(low=best.p5, high=best.p95)
    gain = Text("Net gain ", "Nettovinst ") + words.over_horizon(settings)
    yield Figure(gain, best.mean, words.after_unit(settings, remark))


def _how_sure(study: Study, found: Choice) -> Iterator[Text]:
    best = found.best
    if best.mean <= 0:
        yield Text("It is not expected to pay for itself.", "Det väntas inte betala sig.")
    elif best.mean_break_even:
        yield Text(
            "It is expected to have paid for itself in year {year}.",
            "Det väntas ha betalat sig år {year}.",
        ).format(year=best.mean_break_even)
    if best.varies:
        yield Text(
            "The chance that it pays {over} is {chance}.",
            "Sannolikheten att det lönar sig {over} är {chance}.",
        ).format(over=words.over_horizon(study.settings), chance=chance(best.robustness))
    if best.mean > 0 >= best.npv:
        yield Text(
            "With every input at its most likely value, it does not pay.",
            "Med alla indata på sina troligaste värden lönar det sig inte.",
        )
    if len(found.candidates) > 1 and (rival := found.candidates[1]) is not found.baseline:
        yield Text(
            "Next comes {name}, which is worth {gap} less.",
            "Därnäst kommer {name}, som är värt {gap} mindre.",
        ).format(name=quoted(rival.option.name), gap=money(study.settings, best.mean - rival.mean))
    if found.chances[0] < _CLEAR:
        yield Text(
            "The chance that another choice proves better is {chance}.",
            "Sannolikheten att ett annat val visar sig bättre är {chance}.",
        ).format(chance=chance(1 - found.chances[0]))
        if sure := [m for m in best.option.members if found.chance_of_including(m) >= _CLEAR]:
            yield Text(
                "Whichever is the best, it very likely includes {names}.",
                "Vilket som än är bäst ingår med stor sannolikhet {names}.",
            ).format(names=_named(study, sure))


def _nothing_pays(study: Study, found: Choice) -> Iterator[Text]:
    others = [each for each in found.options if each is not found.baseline]
    allowed = [each for each in others if is_affordable(study.settings, each.investment)]
    if not allowed or (nearest := allowed[0]).mean > 0:
        return
    yield Text(
        "No change{within} is expected to pay for itself {over}. Nearest comes "
        "{name}, with a net cost of {cost} in today's money.",
        "Ingen ändring{within} väntas betala sig {over}. Närmast kommer {name}, med "
        "nettokostnaden {cost} i dagens pengar.",
    ).format(
        within=_within(study),
        over=words.over_horizon(study.settings),
        name=quoted(nearest.option.name),
        cost=money(study.settings, abs(nearest.mean)),
    )
    if nearest.varies:
        yield Text(
            "The chance that it would pay is {chance}.",
            "Sannolikheten att det skulle löna sig är {chance}.",
        ).format(chance=chance(nearest.robustness))


def _passed_over(study: Study, found: Choice) -> Iterator[Text]:
    """The best option that the budget rules out, and the best that the criteria do."""
    better: dict[bool, Appraisal] = {}
    for each in found.options[: found.options.index(found.best)]:
        better.setdefault(is_affordable(study.settings, each.investment), each)
    for is_within, each in better.items():
        why = (
            Text("leaves an unacceptable risk", "lämnar en oacceptabel risk")
            if is_within
            else Text("is over the budget", "ligger över budgeten")
        )
        yield Text(
            "In money, {name} would be {gap} better, but it {why}.",
            "I pengar vore {name} {gap} bättre, men det {why}.",
        ).format(
            name=quoted(each.option.name),
            gap=money(study.settings, each.mean - found.best.mean),
            why=why,
        )


def _safety(study: Study, found: Choice) -> Iterator[Text]:
    best, baseline = found.best, found.baseline
    yield from _verdict(study, best.option)
    if best is baseline:
        return
    if has_criteria(study.site):
        yield Text("With {name} it is {verdict}.", "Med {name} är den {verdict}.").format(
            name=quoted(baseline.option.name),
            verdict=_RISK_IS[verdict_at_base(baseline.option.model)],
        )
    if has_persons(study.site) and sparing(study, best).persons < 0:
        yield Text(
            "The choice puts more persons at risk than {baseline}.",
            "Valet utsätter fler personer för risk än {baseline}.",
        ).format(baseline=quoted(baseline.option.name))


def _verdict(study: Study, option: Option) -> Iterator[Text]:
    if not has_criteria(study.site):
        return
    judgement = study.once(acceptance, option.model).judgements["all"]
    is_alone = len(study.site.alternatives) == 1
    name = Text("the package", "paketet") if option.members[1:] else quoted(option.name)
    text = Text(
        "By the criteria, the risk{which} is {verdict}",
        "Enligt kriterierna är risken{which} {verdict}",
    ).format(
        which="" if is_alone else Text(" with ", " med ") + name,
        verdict=_RISK_IS[judgement.at_base],
    )
    worst = judgement.chances[Verdict.UNACCEPTABLE]
    if 0 < worst < 1 or (worst > 0) != (judgement.at_base is Verdict.UNACCEPTABLE):
        text += Text(
            "; allowing for uncertainty, the chance that it is unacceptable is {chance}",
            "; med hänsyn till osäkerheten är sannolikheten {chance} att den är oacceptabel",
        ).format(chance=chance(worst))
    yield text + "."


def _next_step(study: Study, found: Choice) -> Iterator[Text]:
    known = study.once(information)
    if known and (shown := worth_knowing(known)):
        (what, value), stake = shown[0], max(abs(found.best.mean), abs(found.best.investment))
        if value > _WORTH_A_STUDY * stake:
            yield Text(
                "Before deciding, the most useful thing to find out is {what}. Knowing it is "
                "worth at most {value}.",
                "Före beslutet är det mest värdefullt att ta reda på {what}. Att veta det är värt "
                "högst {value}.",
            ).format(what=quoted(what.label), value=money(study.settings, value))


def _caveats(study: Study, found: Choice) -> Iterator[Text]:
    site, best = study.site, found.best
    if best is not found.baseline and best.investment <= 0 and best.annual_cost <= 0:
        members = [site.alternatives[each] for each in (*best.option.members, baseline_of(site))]
        if all(each.investment is None and each.annual_cost is None for each in members):
            yield Text(
                "No price has been given for this choice, so it counts as free.",
                "Inget pris har angetts för detta val, så det räknas som gratis.",
            )
    if measures_of(site) and not study.once(Search).is_complete:
        yield Text(
            "Not every package could be tried, so a better one may exist.",
            "Alla paket kunde inte prövas, så ett bättre kan finnas.",
        )
    if study.settings.iterations < _FEWEST_ITERATIONS and any(e.varies for e in found.options):
        yield Text(
            "The iterations are too few to rely on the chances.",
            "Iterationerna är för få för att sannolikheterna ska gå att lita på.",
        )
    if len(found.candidates) > 1:
        rival = found.candidates[1]
        _, error = spread_error.saving(study, rival.option.model, best.option.model)
        if best.mean - rival.mean < 2 * error * annuity_of(study.settings):
            yield Text(
                "Fire spread is estimated on this site, and the lead is within that error.",
                "Brandspridningen skattas för denna anläggning, och försprånget ligger inom det "
                "felet.",
            )


def _basis(study: Study) -> Text:
    whose = {
        "total": Text(
            "The whole loss is counted, also what an insurer pays. ",
            "Hela skadan räknas, också det som en försäkring betalar. ",
        ),
        "owner": Text("Only the owner's loss is counted. ", "Bara ägarens skada räknas. "),
        "insurer": Text(
            "Only the insurer's loss is counted. ", "Bara försäkringsgivarens skada räknas. "
        ),
    }
    return whose[study.settings.perspective] + Text(
        "The gain is a long-run average: in most years no large fire comes, and protection only "
        "costs. The advice holds for the choices and inputs of this study. It puts no price on "
        "lives, and does not replace what the law requires.",
        "Vinsten är ett genomsnitt på lång sikt: de flesta år kommer ingen stor brand, och skyddet "
        "bara kostar. Rådet gäller de val och indata som ingår i utredningen. Det sätter inget "
        "pris på liv och ersätter inte vad lagen kräver.",
    )
