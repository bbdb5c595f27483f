"""Whether the risk is acceptable."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from firerisk_xl.analysis.decisions.criteria import (
    Criterion,
    CriterionLines,
    Verdict,
    acceptance,
    has_criteria,
    loss_lines,
)
from firerisk_xl.analysis.decisions.investment import Option
from firerisk_xl.analysis.mean_risk import MeanRisk
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.subsample import subsample
from firerisk_xl.model.costs import Kind
from firerisk_xl.pages import intervals, look, phrases, plots
from firerisk_xl.pages.blocks import Charts, Field, Heading, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.charts import Axis, Chart, Series
from firerisk_xl.pages.decisions import words
from firerisk_xl.pages.phrases import money
from firerisk_xl.text import Text, significant

_CURVES = 7
_BARS = 20
_DECADES = 7
_SHADES = {Verdict.ACCEPTABLE: look.TEAL, Verdict.ALARP: "#E3B93C", Verdict.UNACCEPTABLE: "#B23A48"}


def page(study: Study) -> Page | None:
    if not has_criteria(study.site):
        return None
    settings, options = study.settings, words.options_shown(study)
    criteria = list(study.once(acceptance, options[0].model))
    blocks: list[PageBlock] = [
        Paragraph(
            Text(
                "ALARP means that the risk can be borne, but should be cut where the cost is "
                "reasonable. The verdict is on the mean risk, and the worst criterion decides it. "
                "As the inputs are uncertain, the true risk may lie in another zone: each zone's "
                "chance is its share of {n:,} iterations. Where a stricter verdict is more likely "
                "than not, that one is given.",
                "ALARP innebär att risken kan tolereras, men bör minskas om det går till rimlig "
                "kostnad. Bedömningen gäller riskens medelvärde, och det kriterium som ger sämst "
                "resultat avgör. Eftersom indata är osäkra kan den verkliga risken ligga i en "
                "annan zon. Sannolikheten för varje zon är dess andel av {n:,} iterationer. Om en "
                "strängare bedömning har över 50 % sannolikhet anges den i stället.",
            ).format(n=len(study.once(subsample).cases))
        ),
        *intervals.caution(study),
        verdict_table(study, options, "all"),
        Charts([_chances(study, options[:_BARS])]),
    ]
    if settings.expected_loss_limit is not None:
        heading = Text(
            "Expected loss: at most {x} a year", "Förväntad skadekostnad: högst {x} per år"
        )
        blocks.append(
            Heading(heading.format(x=money(settings, settings.expected_loss_limit, exact=True)))
        )
        blocks += [verdict_table(study, options, "expected loss")] * (len(criteria) > 2)
    if lines := loss_lines(settings):
        loss = phrases.in_unit(Text("Loss in one fire", "Skadekostnad vid en brand"), settings)
        title = Text(
            "The mean risk profile against the lines", "Riskprofil (medelvärde) och kriterier"
        )
        blocks += [
            Heading(Text("Risk profile", "Riskprofil")),
            Paragraph(
                rule(
                    lines,
                    Text("A fire that costs at least ", "En brand som kostar minst ")
                    + money(settings, lines.reference, exact=True),
                )
            ),
            *profiles(study, title, loss, options, settings.perspective, lines),
            *[verdict_table(study, options, "risk profile")] * (len(criteria) > 2),
        ]
    if "persons" in criteria and len(criteria) > 2:
        blocks += [Heading(Text("FN curve", "FN-kurva")), verdict_table(study, options, "persons")]
    if isinstance(blocks[-1], Heading):
        blocks.insert(1, blocks.pop())
    subtitle = phrases.subtitle(study, first_only=False)
    return Page(Text("Acceptance", "Riskvärdering"), subtitle, (44, 14, 13, 13, 13), blocks)


def rule(lines: CriterionLines, what: Text) -> Text:
    figures = (1 / lines.lower, 1 / lines.upper, 10**lines.slope)
    lower, upper, factor = (significant(each) for each in figures)
    return Text(
        "{what}: acceptable up to once in {lower:,.10g} years, and unacceptable more often than "
        "once in {upper:,.10g} years. A fire that is ten times as bad must be {factor:,.10g} times "
        "rarer.",
        "{what}: acceptabelt högst en gång på {lower:,.10g} år och oacceptabelt oftare än en gång "
        "på {upper:,.10g} år. För en tio gånger större konsekvens ska frekvensen vara "
        "{factor:,.10g} gånger lägre.",
    ).format(what=what, lower=lower, upper=upper, factor=factor)


def verdict_table(
    study: Study, options: Sequence[Option], criterion: Criterion, span: int = 1
) -> Table:
    judged = [study.once(acceptance, option.model)[criterion] for option in options]
    return Table(
        [
            Field(phrases.ALTERNATIVE, span=span),
            Field(words.VERDICT),
            *(
                Field(Text("Chance: ", "Sannolikhet: ") + name, "percent")
                for name in words.VERDICTS.values()
            ),
        ],
        [
            [option.name, words.verdict_cell(judgement.verdict), *judgement.chances]
            for option, judgement in zip(options, judged, strict=True)
        ],
    )


def _chances(study: Study, options: Sequence[Option]) -> Chart:
    names = [option.name for option in options]
    chances = [study.once(acceptance, each.model)["all"].chances for each in options]
    return Chart(
        "stacked bar",
        Text("The chance of each verdict", "Sannolikhet för varje bedömning"),
        [
            Series(name, names, [each[verdict] for each in chances], _SHADES[verdict])
            for verdict, name in words.VERDICTS.items()
        ],
        y=Axis("", "0 %", low=0, high=1),
    )


def profiles(
    study: Study,
    title: Text,
    axis: Text,
    options: Sequence[Option],
    kind: Kind,
    lines: CriterionLines | None,
) -> Iterator[PageBlock]:
    """The mean profiles. Of many options the first ones are drawn, and the last."""
    shown = options if len(options) <= _CURVES else [*options[: _CURVES - 1], options[-1]]
    found = ((each.name, study.once(MeanRisk, each.model).profile(kind)) for each in shown)
    curves = [(name, profile) for name, profile in found if len(profile.losses)]
    if not curves:
        return
    smallest, largest = plots.losses_shown([profile for _, profile in curves])
    x = plots.log_axis(axis, smallest * (1 if smallest == 1 else 0.99), largest * 1.01)
    assert x.low and x.high
    often = max(profile.frequencies[0] for _, profile in curves)
    rarely = max(min(profile.frequencies[-1] for _, profile in curves) / 2, often / 10**_DECADES)
    rarely = max(rarely, plots.rarest_shown(study, often))
    if lines:
        # Both lines are to be seen, however far from the curves they lie.
        often = max(often, 2 * lines.upper * (lines.reference / x.high) ** lines.slope)
        rarely = min(rarely, lines.lower * (lines.reference / x.low) ** lines.slope / 2)
    y = plots.frequency_axis(rarely, often * 1.05)
    series = [
        plots.staircase(name, profile, x, y, plots.colour_of(study, name))
        for name, profile in curves
    ]
    yield Charts([Chart("xy", title, [*series, *_lines(lines, x, y)], x, y, height=420)])


def _lines(lines: CriterionLines | None, x: Axis, y: Axis) -> Iterator[Series]:
    if lines is None:
        return
    assert x.low and x.high and y.low and y.high
    for name, level, verdict in (
        (
            Text("Unacceptable above", "Gräns för oacceptabel risk"),
            lines.upper,
            Verdict.UNACCEPTABLE,
        ),
        (Text("Acceptable below", "Gräns för acceptabel risk"), lines.lower, Verdict.ACCEPTABLE),
    ):
        enters, leaves = (
            lines.reference * (level / f) ** (1 / lines.slope) for f in (y.high, y.low)
        )
        ends = [max(enters, x.low), min(leaves, x.high)]
        heights = [level * (lines.reference / end) ** lines.slope for end in ends]
        yield Series(name, ends, heights, _SHADES[verdict], "dashed")
