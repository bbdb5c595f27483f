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
                "Siffrorna räknar personer som utsätts för kritiska förhållanden, som värme eller "
                "tät rök, och inte omkomna. Personer prissätts inte i något annat resultat.",
            )
        ),
        *_expected(study, options),
        *criteria.profiles(
            study,
            Text("FN curve, as a mean", "FN-kurva, som medelvärde"),
            Text("Persons exposed in one fire", "Utsatta personer i en brand"),
            options,
            "persons",
            lines,
        ),
    ]
    if lines:
        blocks += [
            Heading(Text("Against the FN lines", "Mot FN-linjerna")),
            Paragraph(
                criteria.rule(
                    lines, Text("A fire that exposes anyone", "En brand som utsätter någon")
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
        Field(Text("Persons exposed a year", "Utsatta personer per år"), "frequency"),
        *[Field("5 %", "frequency"), Field("95 %", "frequency")] * has_interval,
    ]
    if settings.exposed_population is not None:
        fields.append(Field(Text("Each person is exposed", "Varje person utsätts")))
    if settings.exposed_hours is not None:
        heading = Text("FAR of exposure, not of deaths", "FAR för utsatta, inte omkomna")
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
            "{n:,.10g} persons; some of them bear more. ",
            "Hur ofta varje person utsätts är individrisken. Den är genomsnittet för {n:,.10g} "
            "personer; för några av dem är den högre. ",
        ).format(n=settings.exposed_population)
        if settings.exposed_hours is not None:
            text += Text(
                "FAR usually counts deaths per 100 million hours on site, but here it counts "
                "persons exposed. ",
                "FAR brukar räkna omkomna per 100 miljoner timmar på plats, men räknar här "
                "utsatta personer. ",
            )
        text += Text(
            "Set against criteria for deaths, this overstates the risk.",
            "Mot kriterier för dödsfall överskattar detta risken.",
        )
        yield Paragraph(text, "muted")


def _costs(study: Study, options: list[Option]) -> Iterator[PageBlock]:
    if not is_appraised(study.site):
        return
    found = study.once(choice)
    appraisals = {each.option: each for each in found.options if each is not found.baseline}
    spared = {each: sparing(study, appraisals[each]) for each in options if each in appraisals}
    yield Heading(
        Text("The cost of each exposure avoided", "Kostnaden för varje person som slipper utsättas")
    )
    yield Paragraph(
        Text(
            "Against {baseline}, as means. The cost a year is the extra running cost, and the "
            "extra investment as an annuity. Net of the smaller loss, a figure below 0 means that "
            "the measure pays even without the persons.",
            "Mot {baseline}, som medelvärden. Kostnaden per år är den extra driftkostnaden "
            "och den extra investeringen som annuitet. Netto efter den minskade skadan betyder ett "
            "tal under 0 att åtgärden lönar sig även utan personerna.",
        ).format(baseline=words.quoted(found.baseline.option.name)),
        "muted",
    )
    yield Table(
        [
            Field(phrases.ALTERNATIVE, span=2),
            Field(Text("Fewer exposed a year", "Färre utsatta per år"), "frequency"),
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
