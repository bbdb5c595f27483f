"""Insurance programmes side by side: what each costs the owner, on average and in a bad year."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

from firerisk_xl.analysis.insurance import NO_INSURANCE, ProgrammeResult, comparison, programmes_of
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages import phrases
from firerisk_xl.pages.blocks import Content, Field, Heading, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.insurance_layers import deductible_curve, layers
from firerisk_xl.pages.phrases import money
from firerisk_xl.sheets import format as f
from firerisk_xl.text import Text, significant

_PERIODS = (10, 20, 50, 100, 200, 1000, 10_000)
_NO_INSURANCE = Text("No insurance", "Ingen försäkring")

_TERMS = Text(
    "The deductible and the limit are for each fire; the other amounts are a year. Retained is the "
    "expected loss that the owner bears, with all that no insurance covers, and ceded is what the "
    "insurer is expected to pay. The total cost of risk is the premium plus the retained loss. The "
    "limit is exhausted when one fire takes all of it. All figures allow for the uncertainty of "
    "the inputs.",
    "Självrisk och försäkringsbelopp gäller per brand, övriga belopp per år. Egen kostnad är den "
    "förväntade skadekostnad som ägaren bär, inklusive allt som är oförsäkrat. Ersättning är vad "
    "försäkringsgivaren väntas betala. Total riskkostnad är premien plus egen kostnad. "
    "Försäkringsbeloppet är förbrukat när hela beloppet går åt till en enda brand. Alla värden "
    "tar hänsyn till osäkerheten i indata.",
)
_ONLY_FIRE = Text(
    "Only fire is counted. A premium that also covers other perils makes insurance look dearer "
    "here than it is.",
    "Endast brand ingår. Om premien också täcker andra skador ser försäkringen dyrare ut här än "
    "den är.",
)


def cost_of_risk(study: Study) -> Page | None:
    if not programmes_of(study):
        return None
    found = study.once(comparison)
    blocks: list[PageBlock] = [
        Paragraph(_finding(study, found.outcomes)),
        _side_by_side(found.outcomes),
        Paragraph(_TERMS + " " + _ONLY_FIRE, "muted"),
        *_bad_years(found.outcomes),
        *layers(study, found),
        *deductible_curve(study, found),
    ]
    subtitle = phrases.subtitle(study, by_perspective=False)
    return Page(Text("Cost of risk", "Riskkostnad"), subtitle, (23, *[11] * 7), blocks)


def _name(outcome: ProgrammeResult) -> Text | str:
    return _NO_INSURANCE if outcome.programme is NO_INSURANCE else outcome.programme.name


def _bad_year(outcome: ProgrammeResult, period: int) -> float:
    """The owner's loss once in `period` years, to the three digits that its grid resolves."""
    return significant(outcome.years.at(period)[0])


def _finding(study: Study, outcomes: Sequence[ProgrammeResult]) -> Text:
    """No insurance is nearly always cheapest on average, so it is told apart from the rest."""
    settings = study.settings
    # A commoner year would hide the rare fires that insurance is bought for.
    period = next((n for n in _PERIODS if n * settings.credible_frequency >= 0.999), _PERIODS[-1])
    priced = [each for each in outcomes if each.cost_of_risk is not None]
    insured = [each for each in priced if each.programme.limit]
    bare = next(each for each in priced if not each.programme.limit and not each.programme.premium)

    def cost(outcome: ProgrammeResult) -> float:
        return outcome.cost_of_risk or 0.0

    def bad_year(outcome: ProgrammeResult) -> float:
        return (outcome.programme.premium or 0) + _bad_year(outcome, period)

    def least(figure: Callable[[ProgrammeResult], float]) -> ProgrammeResult:
        return min(insured, key=lambda each: (figure(each), cost(each)))

    def filled(text: Text, outcome: ProgrammeResult) -> Text:
        mean, bad = (money(settings, figure(outcome)) for figure in (cost, bad_year))
        return text.format(name=_name(outcome), cost=mean, bad=bad, n=period)

    said = Text("", "")
    if insured:
        opening = Text(
            "With “{name}” the total cost of risk is {cost} a year on average",
            "Med ”{name}” är den totala riskkostnaden i genomsnitt {cost} per år",
        )
        if len(insured) > 1:
            opening += Text(
                ", the lowest of those priced", ", lägst av programmen med angiven premie"
            )
        with_premium = Text(
            ". In a year so bad that it comes once in {n:,}, the premium and the owner's loss come "
            "to {bad}. ",
            ". Under ett dåligt år, med {n:,} års återkomsttid, uppgår premien och ägarens "
            "skadekostnad tillsammans till {bad}. ",
        )
        said += filled(opening + with_premium, least(cost))
        if least(bad_year) is not least(cost):
            safest = Text(
                "“{name}” does best in such a year, with {bad}, but costs {cost} on average. ",
                "Ett sådant år är ”{name}” billigast, med {bad}, men genomsnittskostnaden är "
                "{cost}. ",
            )
            said += filled(safest, least(bad_year))
    without = Text(
        "With no insurance, fires cost {cost} a year on average, and {bad} in a year that comes "
        "once in {n:,}.",
        "Utan försäkring kostar bränder i genomsnitt {cost} per år, och {bad} under ett dåligt år "
        "med {n:,} års återkomsttid.",
    )
    said += filled(without, bare)
    if insured and settings.risk_tolerance and bare.risk_value is not None:
        best = min(priced, key=lambda each: (each.programme.premium or 0) + (each.risk_value or 0))
        said += Text(
            " When large losses are weighted by the risk tolerance of {amount}, “{name}” ranks "
            "first.",
            " När stora skador viktas med risktoleransen {amount} är ”{name}” bäst.",
        ).format(amount=money(settings, settings.risk_tolerance, exact=True), name=_name(best))
    return said


def _side_by_side(outcomes: Sequence[ProgrammeResult]) -> Table:
    def row(outcome: ProgrammeResult) -> list[Content]:
        terms = outcome.programme
        is_limited = 0 < terms.limit < math.inf
        return [
            _name(outcome),
            terms.deductible if terms.limit else None,
            Text("No limit", "Obegränsat") if terms.limit == math.inf else terms.limit or None,
            terms.premium,
            outcome.retained,
            outcome.ceded,
            outcome.cost_of_risk,
            outcome.exhaustion if is_limited else None,
        ]

    fields = [
        Field(f.PROGRAMME.name),
        *(Field(column.name, "typed") for column in (f.DEDUCTIBLE, f.LIMIT, f.PREMIUM)),
        Field(Text("Retained", "Egen kostnad"), "amount"),
        Field(Text("Ceded", "Ersättning"), "amount"),
        Field(Text("Total cost of risk", "Total riskkostnad"), "amount"),
        Field(
            Text("Limit exhausted, chance a year", "Beloppet förbrukat, sannolikhet per år"),
            "frequency",
        ),
    ]
    return Table(fields, [row(each) for each in outcomes])


def _bad_years(outcomes: Sequence[ProgrammeResult]) -> Iterator[PageBlock]:
    yield Heading(Text("The owner's bad years", "Ägarens dåliga år"))
    yield Paragraph(
        Text(
            "What the owner bears of all the fires of a year. Each amount is exceeded at most as "
            "often as its heading says. The premium comes on top.",
            "Ägarens del av årets alla bränder. Beloppet överskrids högst så ofta som rubriken "
            "anger. Premien tillkommer.",
        )
    )
    one_in = Text("1 year in {n:,}", "1 år av {n:,}")
    yield Table(
        [Field(f.PROGRAMME.name), *(Field(one_in.format(n=n), "amount") for n in _PERIODS)],
        [[_name(each), *(_bad_year(each, n) for n in _PERIODS)] for each in outcomes],
    )
