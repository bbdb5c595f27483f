"""What the pages say of the errors of sampled fire spread. Where it is exact they say nothing."""

from __future__ import annotations

import math
import statistics
from collections.abc import Iterator, Sequence

from firerisk_xl.analysis import spread_error
from firerisk_xl.analysis.decisions.investment import Appraisal, Option
from firerisk_xl.analysis.decisions.protection import protections
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import annuity_of, baseline_of
from firerisk_xl.pages.blocks import Paragraph
from firerisk_xl.pages.look import Tone
from firerisk_xl.pages.phrases import money
from firerisk_xl.text import Text, join

# Shares of a saving, or of an interval's width.
_WORTH_SAYING, _WORTH_A_WARNING = 0.01, 0.1
_MOST_NAMED = 5

_ESTIMATED = Text("Fire spread is estimated on this site.", "Brandspridningen är skattad.")


def on_loss(study: Study) -> Iterator[Paragraph]:
    """The expected loss at Base."""
    if study.model().is_estimated and study.deterministic().expected["total"]:
        text = Text(
            "Fire can spread in too many ways to list them all, so spread is estimated.",
            "Branden kan spridas på för många sätt för att alla ska kunna beräknas, så "
            "spridningen är skattad.",
        )
        if not spread_error.warning(study):
            share = spread_error.relative_error(study)
            text += Text(
                " The standard error of the expected loss from that is {under}{share:.2%}.",
                " Det ger den förväntade skadekostnaden ett medelfel på {under}{share:.2%}.",
            ).format(under="under " * (share < 1e-4), share=max(share, 1e-4))
        yield Paragraph(text, "muted")
    if warnings := list(spread_error.warnings(study)):
        yield Paragraph(join(warnings[:_MOST_NAMED], " "), "warning")


def on_intervals(study: Study) -> Iterator[Paragraph]:
    """The simulated expected loss of the alternatives."""
    alternatives = study.site.alternatives
    shares = [spread_error.loss_noise_share(study, index) for index in range(len(alternatives))]
    what = Text("the expected loss", "den förväntade skadekostnaden")
    said = [
        (spread_error.widening(share), _widened(what + _with(each.name, len(shares) > 1), share))
        for each, share in zip(alternatives, shares, strict=True)
    ]
    zeros = Text(
        "Many iterations meet no fire that causes such a loss, so the low percentiles may be 0 by "
        "chance.",
        "I många iterationer förekommer ingen brand som ger en sådan skada, så de låga "
        "percentilerna kan bli 0 av en slump.",
    )
    has_zeros = any(
        share and not study.simulation(i).percentile(5) for i, share in enumerate(shares)
    )
    yield from _worst(said, *[zeros] * has_zeros)


def on_savings(study: Study, options: Sequence[Option]) -> Iterator[Paragraph]:
    """What these options save at Base, against the baseline."""
    baseline, said = study.model(baseline_of(study.site)), []
    for option in options:
        if baseline.is_estimated or option.model.is_estimated:
            saved, error = spread_error.saving(study, baseline, option.model)
            text = Text(
                "At Base values the risk is {saved} a year {side}{option}, with a standard error "
                "of {error}.",
                "Vid grundvärden är risken {saved} {side} per år{option}, med medelfelet {error}.",
            ).format(
                saved=money(study.settings, abs(saved)),
                side=Text("lower", "lägre") if saved >= 0 else Text("higher", "högre"),
                option=_with(option.name),
                error=money(study.settings, error),
            )
            said.append((error / abs(saved) if saved else math.inf if error else 0, text))
    yield from _worst(said)


def on_appraisals(study: Study, appraisals: Sequence[Appraisal]) -> Iterator[Paragraph]:
    """The savings of these options, and the intervals of their net present values."""
    yield from on_savings(study, [each.option for each in appraisals])
    baseline, said = study.model(baseline_of(study.site)), []
    for each in appraisals:
        if baseline.is_estimated or each.option.model.is_estimated:
            annual = each.npvs() / annuity_of(study.settings)
            share = spread_error.saving_noise_share(study, baseline, each.option.model, annual)
            what = Text("the net present value", "kapitalvärdet") + _with(each.option.name)
            said.append((spread_error.widening(share), _widened(what, share)))
    effect = Text(
        "The noise also blurs the chance that a choice pays or is the best, but hardly the means.",
        "Slumpbruset gör också sannolikheten att ett alternativ lönar sig eller är bäst osäker, "
        "men påverkar knappt medelvärdena.",
    )
    yield from _worst(said, effect)


def on_protections(study: Study) -> Iterator[Paragraph]:
    """What each barrier would save if it never failed."""
    shares = [each.error / each.avoided for each in study.once(protections) if each.is_barrier]
    if shares and (share := statistics.median(shares)) > _WORTH_SAYING:
        text = Text(
            "The gain of a barrier typically has a standard error of {share:.0%}, so barriers "
            "with nearly the same gain may be in the wrong order.",
            "Vinsten för en brandcellsgräns har typiskt ett medelfel på {share:.0%}, så "
            "brandcellsgränser med nästan samma vinst kan stå i fel ordning.",
        )
        yield from _worst([(share, text.format(share=share))])


def _with(name: str, is_named: bool = True) -> Text | str:
    return Text(" with “{name}”", " med ”{name}”").format(name=name) if is_named else ""


def _widened(what: Text, noise_share: float) -> Text:
    if noise_share > 0.5:
        return Text(
            "The interval of {what} is mostly sampling noise; the true one is much narrower.",
            "Intervallet för {what} består mest av slumpbrus; det verkliga är mycket smalare.",
        ).format(what=what)
    return Text(
        "Sampling noise makes the interval of {what} about {share:.0%} too wide.",
        "Slumpbrus gör intervallet för {what} ungefär {share:.0%} för brett.",
    ).format(what=what, share=spread_error.widening(noise_share))


def _worst(said: Sequence[tuple[float, Text]], *after: Text) -> Iterator[Paragraph]:
    """The sentences whose shares are largest, if any is worth saying."""
    worst = sorted((each for each in said if each[0] > _WORTH_SAYING), key=lambda each: -each[0])
    if worst:
        sentences = [_ESTIMATED, *(text for _, text in worst[:_MOST_NAMED])]
        if more := len(worst[_MOST_NAMED:]):
            rest = Text("Others that are less affected: {n}.", "Ytterligare {n} påverkas mindre.")
            sentences.append(rest.format(n=more))
        tone: Tone = "warning" if worst[0][0] > _WORTH_A_WARNING else "muted"
        yield Paragraph(join([*sentences, *after], " "), tone)
