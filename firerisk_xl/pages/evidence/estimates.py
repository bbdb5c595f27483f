"""What each estimator gave, and which rows use it."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.analysis.study import Study
from firerisk_xl.evidence.estimates import Estimate, Estimates
from firerisk_xl.pages import phrases
from firerisk_xl.pages.blocks import Content, Field, Marked, Page, Paragraph, Table
from firerisk_xl.text import Text, join

_METHOD = Text(
    "Base comes from the inputs' Base, and Min and Max are the lowest and highest results over all "
    "mixes of the inputs' Min, Base and Max. To use a result, type its name in Computed from and "
    "leave that row's own values blank. The reports are Johansson's, Lund University, 1999 and "
    "2000.",
    "Grund beräknas ur variablernas grundvärden. Min och Max är det lägsta och högsta resultatet "
    "över alla kombinationer av deras Min, Grund och Max. Skriv namnet i Beräknas från för att "
    "använda ett resultat, och lämna den radens egna värden tomma. Rapporterna är Johanssons, "
    "Lunds universitet, 1999 och 2000.",
)
_FOLLOWS = Text(
    " In the tornado and the simulation the inputs move, and the rows that use a result follow.",
    " I tornadodiagrammet och simuleringen är det indata som ändras, och raderna som använder ett "
    "resultat följer med.",
)
_UNUSED = Marked(Text("not used", "används inte"), "muted")


def page(study: Study, found: Estimates) -> Page:
    fields = [
        Field(Text("Name in Computed from", "Namn i Beräknas från")),
        Field(Text("Result", "Resultat")),
        Field("Min", "figure"),
        Field(Text("Base", "Grund"), "figure"),
        Field("Max", "figure"),
        Field(Text("Used by", "Används av")),
        Field(Text("Method and source", "Metod och källa")),
        Field(Text("Inputs", "Indata")),
    ]
    rows = [row for estimate in found.estimates for row in _rows(study, found, estimate)]
    follows = any(result.expression is not None for result in found.users)
    return Page(
        Text("Estimate results", "Skattningsresultat"),
        phrases.subtitle(study, first_only=False, by_perspective=False),
        (26, 28, 8, 8, 8, 13, 42, 19),
        [Paragraph(_METHOD + (_FOLLOWS if follows else ""), "muted"), Table(fields, rows)],
        landscape=True,
    )


def _rows(study: Study, found: Estimates, estimate: Estimate) -> Iterator[list[Content | Marked]]:
    method = (
        join((estimate.method, estimate.source), ". ") if estimate.source.en else estimate.method
    )
    for place, result in enumerate(estimate.results):
        low, base, high = result.values or (None, None, None)
        codes = [study.site.quantities[index].code for index in found.users.get(result, ())]
        said = [method] * (not place) + [result.remark] * bool(result.remark)
        yield [
            Marked(result.reference(estimate.name), "plain" if place else "strong"),
            result.label,
            low if low != high else None,
            "–" if base is None else base,
            high if low != high else None,
            ", ".join(codes) or (_UNUSED if result.measures else None),
            Marked(join(said, ". "), "muted"),
            None if place else estimate.cell,
        ]
