"""The sentences that argue for the recommendation."""

from __future__ import annotations

import math
from collections.abc import Iterator

from firerisk_xl.analysis.decisions.choice import Choice, cuts_cover, is_available
from firerisk_xl.analysis.decisions.criteria import Verdict, acceptance, has_criteria, verdict_of
from firerisk_xl.analysis.decisions.information import information
from firerisk_xl.analysis.decisions.investment import Appraisal, Option, alternatives
from firerisk_xl.analysis.decisions.protection import protections
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages import intervals
from firerisk_xl.pages.decisions import words
from firerisk_xl.pages.decisions.what_to_find_out import worth_knowing
from firerisk_xl.pages.decisions.words import chance, quoted, worth
from firerisk_xl.pages.phrases import money
from firerisk_xl.text import Text, join

CLEAR = 0.9  # the chance of being the best, from which a choice is called clear
LIKELY_OVERRUN = 0.1  # from this chance, an overrun is a reservation
_WORTH_A_STUDY = 0.01  # of the money at stake

_RISK_IS = {
    Verdict.ACCEPTABLE: Text("acceptable", "acceptabel"),
    Verdict.ALARP: Text(
        "tolerable, but should be cut where the cost is reasonable (ALARP)",
        "tolerabel, men bör minskas om det går till rimlig kostnad (ALARP)",
    ),
    Verdict.UNACCEPTABLE: Text("unacceptable", "oacceptabel"),
}


def without_choice(study: Study) -> list[Text]:
    return _paragraphs(_verdict(study, study.once(alternatives)[0]), _where_to_look(study))


def with_choice(study: Study, found: Choice) -> list[Text]:
    return _paragraphs(
        _nothing_pays(study, found) if found.best is found.baseline else _pays(study, found.best),
        _rivals(study, found),
        _safety(study, found),
        _next_step(study, found),
    )


def _paragraphs(*sentences: Iterator[Text]) -> list[Text]:
    return [text for each in sentences if (text := join(each, " ")).en]


def _where_to_look(study: Study) -> Iterator[Text]:
    """The best system that the site has, and its best barrier."""
    present = [each for each in study.once(protections) if each.is_barrier or each.high > 0]
    present.sort(key=lambda each: -each.avoided)
    for is_barrier, kind in (
        (False, Text("systems and routines", "system och rutiner")),
        (True, Text("barriers", "brandcellsgränser")),
    ):
        if ranked := [each for each in present if each.is_barrier == is_barrier][:2]:
            best, rival = ranked[0], ranked[-1]
            name, avoided = quoted(best.name), money(study.settings, best.avoided)
            if best.is_one_of_many:
                yield Text(
                    "If the event tree always took the branch {name}, the expected loss would be "
                    "{avoided} a year lower.",
                    "Om händelseträdet alltid följde grenen {name} skulle den förväntade "
                    "skadekostnaden minska med {avoided} per år.",
                ).format(name=name, avoided=avoided)
                continue
            lead = Text(
                "Of the site's {kind}, {name} has most to gain",
                "Bland anläggningens {kind} har {name} störst förbättringspotential",
            )
            error = math.hypot(best.error, rival.error) + 1e-9 * best.avoided
            if rival is not best and best.avoided - rival.avoided < 2 * error:
                lead = Text(
                    "Of the site's {kind}, {name} is one of those with most to gain",
                    "Bland anläggningens {kind} hör {name} till dem med störst "
                    "förbättringspotential",
                )
            yield (
                lead
                + Text(
                    ": if it never failed, the expected loss would be {avoided} a year lower.",
                    ": om det skyddet alltid fungerade skulle den förväntade skadekostnaden "
                    "minska med {avoided} per år.",
                )
            ).format(kind=kind, name=name, avoided=avoided)


def _pays(study: Study, best: Appraisal) -> Iterator[Text]:
    if best.cash_gain <= 0:
        yield Text("It is not expected to pay for itself.", "Valet väntas inte löna sig.")
        if best.mean > 0:
            yield Text(
                "It comes first because the risk tolerance makes large losses weigh more than "
                "their size.",
                "Det rankas ändå högst, eftersom risktoleransen ger stora skador extra vikt.",
            )
    elif year := best.cash.break_even():
        yield Text(
            "If fires cost their long-run average every year, it would have paid for itself in "
            "year {year}. In real years they do not, so the gain may come much later or never.",
            "Om bränderna varje år kostade lika mycket som i genomsnitt skulle valet ha betalat "
            "sig år {year}. I verkligheten varierar skadorna från år till år, så vinsten kan "
            "komma mycket senare eller utebli.",
        ).format(year=year)
    yield from _robustness(study, best)
    if study.settings.budget is not None and 0 < best.overrun < LIKELY_OVERRUN:
        yield overrun(study, best)


def _robustness(study: Study, appraisal: Appraisal) -> Iterator[Text]:
    if appraisal.varies and intervals.is_given(study):
        what = Text("its expected net gain", "den förväntade nettovinsten")
        if study.settings.risk_tolerance is not None:
            what = Text("its risk-adjusted value", "det riskjusterade värdet")
        yield Text(
            "Given the ranges of the inputs, the chance that {what} is above 0 is {chance}.",
            "Sannolikheten att {what} är större än 0 är {chance}, med hänsyn till osäkerheten i "
            "indata.",
        ).format(what=what, chance=chance(appraisal.robustness))


def overrun(study: Study, appraisal: Appraisal) -> Text:
    return Text(
        "The chance that the investment overruns the budget of {budget} is {chance}.",
        "Sannolikheten att investeringen överskrider budgeten på {budget} är {chance}.",
    ).format(
        budget=money(study.settings, study.settings.budget or 0, exact=True),
        chance=chance(appraisal.overrun),
    )


def _nothing_pays(study: Study, found: Choice) -> Iterator[Text]:
    settings = study.settings
    others = [e for e in found.options if e is not found.baseline and is_available(study, e)]
    if not others or (nearest := others[0]).mean > 0:
        return
    text = Text(
        "No change{within} is expected to pay for itself {over}. Nearest comes {name}, with an "
        "expected net cost of {cost} in today's money.",
        "Ingen åtgärd{within} väntas löna sig {over}. Närmast ligger {name}, med en förväntad "
        "nettokostnad på {cost} i nuvärde.",
    )
    if settings.risk_tolerance is not None:
        text = Text(
            "No change{within} has a risk-adjusted value above 0 {over}. Nearest comes {name}, "
            "which falls short by {cost}.",
            "Ingen åtgärd{within} har ett positivt riskjusterat värde {over}. Närmast ligger "
            "{name}, där det fattas {cost}.",
        )
    yield text.format(
        within=words.within_budget(settings),
        over=words.over_horizon(settings),
        name=quoted(nearest.option.name),
        cost=money(settings, abs(nearest.mean)),
    )
    yield from _robustness(study, nearest)


def _rivals(study: Study, found: Choice) -> Iterator[Text]:
    best, runners_up = found.best, found.candidates[1:2]
    if runners_up and found.baseline not in (best, *runners_up):
        yield Text(
            "Next comes {name}, which is {gap} behind.",
            "Näst bäst är {name}, vars värde är {gap} lägre.",
        ).format(
            name=quoted(runners_up[0].option.name),
            gap=worth(study.settings, best.mean - runners_up[0].mean),
        )
    if found.chances[0] < CLEAR:
        yield Text(
            "If the inputs were known exactly, the chance that another choice would come first "
            "is {chance}.",
            "Sannolikheten är {chance} att ett annat val skulle visa sig bäst om indata vore "
            "exakt kända.",
        ).format(chance=chance(1 - found.chances[0]))
        sure: list[int] = []
        for member in () if best is found.baseline else best.option.members:
            sure += [member] * (found.chance_of_including(*sure, member) >= CLEAR)
        if sure:
            yield Text(
                "Whichever is the best, it very likely includes {names}.",
                "I det bästa valet ingår dock med stor sannolikhet {names}.",
            ).format(names=words.measures_named(study, sure))
    yield from _passed_over(study, found)


def _passed_over(study: Study, found: Choice) -> Iterator[Text]:
    """For each reason to rule options out, the best option that it rules out."""
    said: dict[Text, Text] = {}
    for each in found.options[: found.options.index(found.best)]:
        text = Text(
            "{name} would be ahead by {gap}, but leaves an unacceptable risk.",
            "{name} vore {gap} bättre, men lämnar en oacceptabel risk.",
        )
        if cuts_cover(study, each):
            text = Text(
                "{name} is left out, as it has less insurance, and the whole loss does not show "
                "what that costs the owner.",
                "{name} ingår inte i jämförelsen, eftersom försäkringsskyddet är sämre och den "
                "totala skadekostnaden inte visar vad det kostar ägaren.",
            )
        elif not each.is_within_budget:
            text = Text(
                "{name} would be ahead by {gap}, but its expected price is over the budget.",
                "{name} vore {gap} bättre, men det förväntade priset överstiger budgeten.",
            )
        gap = worth(study.settings, each.mean - found.best.mean)
        said.setdefault(text, text.format(name=quoted(each.option.name), gap=gap))
    yield from said.values()


def _safety(study: Study, found: Choice) -> Iterator[Text]:
    yield from _verdict(study, found.best.option)
    if verdict_of(study, found.best.option.model) is Verdict.UNACCEPTABLE:
        dearer = (e for e in found.options if not e.is_within_budget and not cuts_cover(study, e))
        for each in sorted(dearer, key=lambda each: each.mean_investment):
            if verdict_of(study, each.option.model) < Verdict.UNACCEPTABLE:
                yield Text(
                    "{name} would meet the criteria, but needs a budget of about {budget}.",
                    "{name} skulle uppfylla kriterierna, men kräver en budget på ungefär {budget}.",
                ).format(
                    name=quoted(each.option.name),
                    budget=money(study.settings, each.mean_investment),
                )
                break
    if has_criteria(study.site) and found.best is not found.baseline:
        baseline = found.baseline.option
        yield Text("With {name} the risk is {verdict}.", "Med {name} är risken {verdict}.").format(
            name=quoted(baseline.name), verdict=_RISK_IS[verdict_of(study, baseline.model)]
        )


def _verdict(study: Study, option: Option) -> Iterator[Text]:
    if not has_criteria(study.site):
        return
    judgement = study.once(acceptance, option.model)["all"]
    is_alone = len(study.site.alternatives) == 1
    name = Text("the package", "paketet") if option.members[1:] else quoted(option.name)
    yield Text(
        "By the criteria, the risk{which} is {verdict}.",
        "Enligt kriterierna är risken{which} {verdict}.",
    ).format(
        which="" if is_alone else Text(" with ", " med ") + name,
        verdict=_RISK_IS[judgement.verdict],
    )
    worst = judgement.chances[Verdict.UNACCEPTABLE]
    if 1e-9 < worst < 1 - 1e-9 and intervals.is_given(study):
        yield Text(
            "That allows for the uncertain inputs; the chance that the true risk is above what "
            "can be tolerated is {chance}.",
            "Bedömningen tar hänsyn till osäkerheten i indata. Sannolikheten att den verkliga "
            "risken är oacceptabel är {chance}.",
        ).format(chance=chance(worst))


def _next_step(study: Study, found: Choice) -> Iterator[Text]:
    known = study.once(information)
    if known and (shown := worth_knowing(known)):
        (what, value), stake = shown[0], max(abs(found.best.mean), abs(found.best.mean_investment))
        if value > _WORTH_A_STUDY * stake:
            yield Text(
                "Before deciding, the most useful thing to find out is {what}. Knowing it exactly "
                "would be worth {value}.",
                "Inför beslutet är det mest värt att utreda {what}. Exakt kunskap om den "
                "variabeln vore värd {value}.",
            ).format(what=quoted(what.label), value=worth(study.settings, value))
