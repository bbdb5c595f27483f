"""The risk to persons."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.analysis.decisions.choice import choice
from firerisk_xl.analysis.decisions.criteria import fn_lines, has_persons
from firerisk_xl.analysis.decisions.investment import Option
from firerisk_xl.analysis.decisions.life_safety import life_risk, persons_interval, sparing
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import is_appraised
from firerisk_xl.pages import intervals, phrases
from firerisk_xl.pages.blocks import Content, Field, Heading, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.decisions import criteria, words
from firerisk_xl.text import Text


def page(study: Study) -> Page | None:
    if not has_persons(study.site):
        return None
    options, lines = words.options_shown(study), fn_lines(study.site)
    blocks: list[PageBlock] = [
        Paragraph(
            Text(
                "The figures count persons exposed to critical conditions, such as heat or dense "
                "smoke, and not deaths. No price is put on persons in any other result.",
                "Värdena avser personer som exponeras för kritiska förhållanden, som värme eller "
                "tät rök, inte omkomna. Personskador värderas inte i pengar i något annat "
                "resultat.",
            )
        ),
        *_expected(study, options),
        *criteria.profiles(
            study,
            Text("FN curve, as a mean", "FN-kurva, medelvärde"),
            Text("Persons exposed in one fire", "Exponerade personer vid en brand"),
            options,
            "persons",
            lines,
        ),
    ]
    if lines:
        blocks += [
            Heading(Text("Against the FN lines", "Jämfört med FN-linjerna")),
            Paragraph(
                criteria.rule(
                    lines, Text("A fire that exposes anyone", "En brand där någon exponeras")
                )
            ),
            criteria.verdict_table(study, options, "persons", span=2),
        ]
    blocks += _costs(study, options)
    subtitle = phrases.subtitle(study, first_only=False)
    return Page(Text("Life safety", "Personsäkerhet"), subtitle, (25, 12, 13, 12, 20, 14), blocks)


def _expected(study: Study, options: list[Option]) -> Iterator[PageBlock]:
    settings = study.settings
    has_interval = intervals.is_given(study)
    fields = [
        Field(Text("Persons exposed a year", "Exponerade personer per år"), "frequency"),
        *[Field("5 %", "frequency"), Field("95 %", "frequency")] * has_interval,
    ]
    if settings.exposed_population is not None:
        fields.append(Field(Text("Each person is exposed", "Varje person exponeras")))
    if settings.exposed_hours is not None:
        heading = Text("FAR of exposure, not of deaths", "FAR för exponerade, inte omkomna")
        fields.append(Field(heading, "figure"))
    rows: list[list[Content]] = []
    for option in options:
        risk = study.once(life_risk, option.model)
        ends = persons_interval(study, option.model) if has_interval else []
        figures: list[Content] = [
            risk.persons,
            *ends,
            phrases.how_often(risk.individual or 0),
            risk.far,
        ]
        rows.append([option.name, *figures[: len(fields)]])
    yield Table([Field(phrases.ALTERNATIVE, span=6 - len(fields)), *fields], rows)
    if settings.exposed_population is not None:
        text = Text(
            "How often each person is exposed is the individual risk. It is the average over "
            "{n:,.10g} {n:person|persons}; some may bear more. ",
            "Individrisken anger hur ofta en person exponeras. Den är här ett genomsnitt för "
            "{n:,.10g} {n:person|personer} och kan vara högre för enskilda. ",
        ).format(n=settings.exposed_population)
        if settings.exposed_hours is not None:
            text += Text(
                "FAR usually counts deaths per 100 million hours on site, but here it counts "
                "persons exposed. ",
                "FAR anger vanligen antalet omkomna per 100 miljoner vistelsetimmar, men avser "
                "här exponerade personer. ",
            )
        text += Text(
            "Set against criteria for deaths, this overstates the risk.",
            "Vid jämförelse med kriterier för dödsfall överskattas därför risken.",
        )
        yield Paragraph(text, "muted")


def _costs(study: Study, options: list[Option]) -> Iterator[PageBlock]:
    if not is_appraised(study.site):
        return
    found = study.once(choice)
    appraisals = {each.option: each for each in found.options if each is not found.baseline}
    spared = {each: sparing(study, appraisals[each]) for each in options if each in appraisals}
    yield Heading(Text("The cost of each exposure avoided", "Kostnad per undviken exponering"))
    yield Paragraph(
        Text(
            "Against {baseline}, as means. The cost a year is the extra running cost, and the "
            "extra investment as an annuity. Net of the smaller loss, a figure below 0 means that "
            "the measure pays even without the persons.",
            "Medelvärden, jämfört med {baseline}. Kostnaden per år är den ökade driftkostnaden "
            "plus merinvesteringen som annuitet. I nettot är den minskade skadekostnaden "
            "avdragen. Ett netto under 0 betyder att åtgärden lönar sig även utan hänsyn till "
            "personsäkerheten.",
        ).format(baseline=words.quoted(found.baseline.option.name)),
        "muted",
    )
    yield Table(
        [
            Field(phrases.ALTERNATIVE, span=2),
            Field(Text("Fewer exposed a year", "Färre exponerade per år"), "frequency"),
            Field(Text("Cost a year", "Kostnad per år"), "figure"),
            Field(Text("Cost a person", "Kostnad per person"), "figure"),
            Field(Text("Net cost a person", "Netto per person"), "figure"),
        ],
        [
            [
                option.name,
                each.persons,
                appraisals[option].annualised_cost,
                each.cost,
                each.net_cost,
            ]
            for option, each in spared.items()
        ],
    )
