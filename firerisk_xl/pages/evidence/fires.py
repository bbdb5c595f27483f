"""How each logged fire was counted, so that the counting can be checked."""

from __future__ import annotations

from firerisk_xl.analysis.study import Study
from firerisk_xl.evidence.record import Evidence, Period, years_between
from firerisk_xl.model import words
from firerisk_xl.pages import phrases
from firerisk_xl.pages.blocks import Field, Heading, Page, PageBlock, Paragraph, Table
from firerisk_xl.text import Text, join

_MOST_NAMED = 20
_SHARED = Text(
    "Where a fire can have taken several paths, the percentages say how likely each is with the "
    "updated values. Such a fire tells less than one whose path is known: fill in Worked, Failed "
    "or Branch to settle it.",
    "När en brand kan ha tagit flera vägar visar procenttalen sannolikheten för varje väg med de "
    "uppdaterade värdena. En sådan brand säger mindre än en med känd väg. Fyll i Fungerade, "
    "Fallerade eller Gren för att ange vägen.",
)
_PASSED_OVER = Text(
    "Not updated, as they are certain, fixed or computed from a fault tree: {names}.",
    "Följande variabler uppdateras inte, eftersom de är säkra, fasta eller beräknade ur ett "
    "felträd: {names}.",
)


def page(study: Study, evidence: Evidence) -> Page | None:
    if not evidence.fires and not evidence.periods:
        return None
    blocks: list[PageBlock] = [Paragraph(_period(each, evidence)) for each in evidence.periods]
    if evidence.passed_over:
        quantities = [study.site.quantities[index] for index in evidence.passed_over]
        names = [each.label + f" ({each.code})" for each in quantities[:_MOST_NAMED]]
        listed = join(names, "; ") + phrases.and_more(len(quantities), _MOST_NAMED)
        blocks.append(Paragraph(_PASSED_OVER.format(names=listed)))
    if evidence.fires:
        fields = [
            Field(Text("Date", "Datum")),
            Field(Text("Area", "Område")),
            Field(Text("Outcome", "Utfall")),
            Field(Text("In the frequency", "Ingår i frekvensen")),
            Field(Text("Counted as", "Räknad som")),
            Field("Cell"),
        ]
        rows = [
            (
                fire.date,
                fire.area,
                words.outcome_name(fire.outcome),
                words.YES if fire.is_in_period else words.NO,
                fire.path,
                fire.cell,
            )
            for fire in evidence.fires
        ]
        heading = Heading(Text("The fires", "Bränderna"))
        blocks += [heading, Paragraph(_SHARED, "muted"), Table(fields, rows)]
    subtitle = phrases.subtitle(study, first_only=False, by_perspective=False)
    name = Text("Fires counted", "Räknade bränder")
    return Page(name, subtitle, (11, 18, 16, 11, 74, 15), blocks, landscape=True)


def _period(period: Period, evidence: Evidence) -> Text:
    said = Text(
        "Fires from {first} to {last}: {fires:,} in {years:.2f} years.",
        "Från {first} till {last}: {fires:,} {fires:brand|bränder} på {years:.2f} år.",
    ).format(
        first=period.first,
        last=period.last,
        fires=sum(period.first <= fire.date <= period.last for fire in evidence.fires),
        years=years_between(period.first, period.last),
    )
    return said + f" ({period.alternative})" if period.alternative else said
