"""Words and marks that the pages on decisions share."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from firerisk_xl.analysis.decisions.choice import choice
from firerisk_xl.analysis.decisions.criteria import Verdict
from firerisk_xl.analysis.decisions.investment import Option, alternatives, appraisals
from firerisk_xl.analysis.mean_risk import MeanRisk
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import baseline_of, is_appraised
from firerisk_xl.model.settings import Settings
from firerisk_xl.pages.blocks import Marked, PageBlock, Paragraph
from firerisk_xl.pages.look import Tone
from firerisk_xl.pages.phrases import money
from firerisk_xl.text import Text, join, significant

NPV = Text("Net present value", "Kapitalvärde")
MEAN = Text("Mean", "Medel")
ROBUSTNESS = Text("Robustness", "Robusthet")
EXTRA_INVESTMENT = Text("Extra investment", "Merinvestering")
EXTRA_ANNUAL_COST = Text("Extra cost a year", "Merkostnad per år")
CODE, INPUT = Text("Code", "Kod"), Text("Input", "Variabel")
WORST_CREDIBLE = Text("Worst credible loss", "Värsta trovärdiga skada")
THE_PACKAGE = Text("The package", "Paketet")
VERDICT = Text("Verdict", "Bedömning")
BASE = Text("Base", "Grund")
VERDICTS = {
    Verdict.ACCEPTABLE: Text("Acceptable", "Acceptabel"),
    Verdict.ALARP: Text("ALARP", "ALARP"),
    Verdict.UNACCEPTABLE: Text("Unacceptable", "Oacceptabel"),
}

_TONES: tuple[Tone, ...] = ("good", "warning", "bad")
_STRONG_AVERSION = 10


def verdict_cell(verdict: Verdict) -> Marked:
    return Marked(VERDICTS[verdict], _TONES[verdict])


def quoted(name: Text | str) -> Text:
    return Text("“{name}”", "”{name}”").format(name=name)


def against(name: str, baseline: str) -> Text:
    return quoted(name) + Text(" against ", " mot ") + quoted(baseline)


def listed(names: Sequence[Text | str]) -> Text:
    """A, B and C."""
    if len(names) < 2:
        return join(names)
    return join(names[:-1]) + Text(" and ", " och ") + names[-1]


def chance(share: float) -> Text:
    """For a sentence. A simulation cannot show that something is certain, or impossible."""
    if share > 0.99:
        return Text("over 99\u00a0%", "över 99\u00a0%")
    if share < 0.01:
        return Text("under 1\u00a0%", "under 1\u00a0%")
    return Text("{share:.0%}", "{share:.0%}").format(share=share)


def chance_cell(share: float) -> Marked:
    """For a table. A chance that would round to certainty is put in words."""
    return Marked(chance(share)) if share >= 0.9995 else Marked(share, shown="percent")


def measures_named(study: Study, members: Sequence[int]) -> Text:
    return listed([quoted(study.site.alternatives[each].name) for each in members])


def within_budget(settings: Settings) -> Text | str:
    return "" if settings.budget is None else Text(" within the budget", " inom budgeten")


def npv_name(settings: Settings) -> Text:
    """With a risk tolerance it is a certainty equivalent, and must not pass for money."""
    if settings.risk_tolerance is None:
        return NPV
    return Text("Risk-adjusted value", "Riskjusterat värde")


def worth(settings: Settings, amount: float) -> Text:
    """A net present value, or a difference of two, for a sentence."""
    if settings.risk_tolerance is None:
        return money(settings, amount)
    return money(settings, amount) + Text(" (risk-adjusted)", " (riskjusterat)")


def rough(value: float, is_uncertain: bool) -> float:
    """For a headline: an uncertain figure of five digits or more keeps three."""
    return significant(value) if is_uncertain and abs(value) >= 10_000 else value


def worst_credible(risk: MeanRisk) -> float:
    return rough(risk.worst_credible_loss, risk.sample.varies)


def is_endless(settings: Settings) -> bool:
    return settings.horizon == math.inf


def over_horizon(settings: Settings) -> Text:
    """For a sentence: "over 20 years"."""
    if is_endless(settings):
        return Text("over an endless horizon", "på obegränsad tid")
    if settings.horizon == 1:
        return Text("over 1 year", "under 1 år")
    return Text("over {n} years", "under {n} år").format(n=settings.horizon)


def after_unit(settings: Settings, remark: Text) -> Text:
    """Beside a headline figure."""
    return join(filter(None, (settings.unit, remark)))


def risk_name(settings: Settings) -> Text:
    if settings.risk_tolerance is None:
        return Text("Expected loss a year", "Förväntad skadekostnad per år")
    return Text("Risk value a year", "Riskvärde per år")


def options_shown(study: Study) -> list[Option]:
    """The alternatives, and the recommended package if it is one."""
    options = study.once(alternatives)
    if is_appraised(study.site) and (best := study.once(choice).best.option) not in options:
        return [*options, best]
    return options


def risk_attitude(study: Study) -> Iterator[PageBlock]:
    """What a risk tolerance does to the baseline's risk."""
    settings = study.settings
    if settings.risk_tolerance is None:
        return
    baseline = study.once(appraisals)[baseline_of(study.site)]
    risk, expected = baseline.mean_risk, baseline.mean_loss
    text = Text(
        "With a risk tolerance of {tolerance}, large losses weigh more than their size: an "
        "expected loss of {expected} a year is as bad as a sure cost of {risk}, its risk value. "
        "Risk-adjusted values rest on that. They rank the choices, but are not money to be had.",
        "Risktoleransen {tolerance} ger stora skador extra vikt: en förväntad skadekostnad på "
        "{expected} per år likställs med en säker kostnad på {risk}, som kallas riskvärdet. De "
        "riskjusterade värdena bygger på detta. De rangordnar alternativen men är inga faktiska "
        "belopp.",
    ).format(
        tolerance=money(settings, settings.risk_tolerance, exact=True),
        expected=money(settings, expected),
        risk=money(settings, risk),
    )
    if risk > _STRONG_AVERSION * expected:
        text += Text(
            " The tolerance is so far below the largest losses that the very rarest fires decide "
            "the result. Check it before relying on these figures.",
            " Risktoleransen ligger så långt under de största skadorna att de allra sällsyntaste "
            "bränderna avgör resultatet. Kontrollera den innan värdena används.",
        )
    yield Paragraph(text, "warning" if risk > _STRONG_AVERSION * expected else "muted")
