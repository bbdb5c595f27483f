"""The risk with and without the recommended choice, as a manager would meet it."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.analysis.decisions.choice import Choice, is_available
from firerisk_xl.analysis.decisions.criteria import has_criteria, verdict_of
from firerisk_xl.analysis.decisions.horizon import BAD_CASE, VERY_BAD_CASE, horizon_cost
from firerisk_xl.analysis.decisions.investment import Appraisal
from firerisk_xl.analysis.mean_risk import MeanRisk
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import terms_of
from firerisk_xl.pages import intervals, phrases
from firerisk_xl.pages.blocks import Content, Field, Marked, Table
from firerisk_xl.pages.decisions import words
from firerisk_xl.text import Text, significant

_YEARS_IF_ENDLESS = 30  # as a burn-out is certain to come some time


def compared(study: Study, found: Choice) -> Appraisal | None:
    """The recommended choice; if that is the baseline, the available one that comes nearest."""
    ranked = (*found.candidates, *(each for each in found.options if is_available(study, each)))
    return next((each for each in ranked if each is not found.baseline), None)


def table(study: Study, found: Choice) -> Table | None:
    if not (other := compared(study, found)):
        return None
    is_package = len(other.option.members) > 1 and other is found.best
    names = found.baseline.option.name, words.THE_PACKAGE if is_package else other.option.name
    return Table(
        [
            Field(Text("The risk, with and without", "Risken med och utan åtgärd")),
            *(Field(name, "figure") for name in names),
        ],
        list(_rows(study, (found.baseline, other))),
    )


def _rows(study: Study, pair: tuple[Appraisal, Appraisal]) -> Iterator[list[Content | Marked]]:
    settings = study.settings
    risks = [study.once(MeanRisk, each.option.model) for each in pair]
    yield [phrases.expected_loss(settings), *(each.sample.mean for each in risks)]
    if intervals.is_given(study):
        between = Text("{low:amount}–{high:amount}", "{low:amount}–{high:amount}")
        ends = ((each.sample.percentile(5), each.sample.percentile(95)) for each in risks)
        label = Text("with 90 % probability within", "med 90 % sannolikhet inom")
        spans = (Marked(between.format(low=low, high=high), "muted") for low, high in ends)
        yield [Marked(label, "muted", indent=1), *spans]
    worst = words.WORST_CREDIBLE + " (" + phrases.how_often(settings.credible_frequency) + ")"
    yield [phrases.in_unit(worst, settings), *map(words.worst_credible, risks)]
    if any(each.burn_out_frequency for each in risks):
        years = _YEARS_IF_ENDLESS if words.is_endless(settings) else terms_of(settings)[1]
        label = Text(
            "Chance that a compartment burns out within {n} {n:year|years}",
            "Sannolikhet för totalskada i någon brandcell inom {n} år",
        ).format(n=years)
        yield [label, *(words.chance_cell(each.burn_out_chance(years)) for each in risks)]
    costs = [study.once(horizon_cost, each) for each in pair]
    total = Text("Total cost ", "Total kostnad ") + words.over_horizon(settings)
    cases = [
        (Text(" in a typical case", " i ett typiskt fall"), [each.typical for each in costs]),
        (Text(" in a bad case", " i ett dåligt fall"), [each.bad for each in costs]),
    ]
    # Where large fires are rare, the bad case has none, and hides what the choice is for.
    if costs[0].very_bad > 2 * costs[0].bad:
        very_bad = Text(
            " in a very bad case (one in {n})", " i ett mycket dåligt fall (ett av {n})"
        )
        cases.append((very_bad.format(n=VERY_BAD_CASE), [each.very_bad for each in costs]))
    for case, values in cases:
        yield [phrases.in_unit(total + case, settings), *(significant(x) for x in values)]
    if has_criteria(study.site):
        verdicts = (verdict_of(study, each.option.model) for each in pair)
        label = Text("Verdict by the acceptance criteria", "Bedömning enligt acceptanskriterierna")
        yield [label, *map(words.verdict_cell, verdicts)]


def explanation() -> Text:
    return Text(
        "The total cost is the losses from the fires that actually come and the extra costs of the "
        "choice, in today's money. Of the simulated futures, at most half cost more than the "
        "typical case, and at most one in {n} more than the bad case.",
        "Den totala kostnaden är nuvärdet av de brandskador som faktiskt inträffar och av "
        "alternativets merkostnader. Av de simulerade förloppen kostar högst hälften mer än det "
        "typiska fallet, och högst ett av {n} mer än det dåliga.",
    ).format(n=BAD_CASE)
