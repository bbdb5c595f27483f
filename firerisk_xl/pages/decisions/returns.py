"""The benefit-cost ratio and the internal rate of return, as tables show them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from firerisk_xl.analysis.decisions.cash_flows import CashFlows
from firerisk_xl.analysis.decisions.investment import name_of
from firerisk_xl.analysis.valuation import baseline_of
from firerisk_xl.model.site import Site
from firerisk_xl.pages import phrases
from firerisk_xl.pages.blocks import Content, Field, Heading, PageBlock, Paragraph, Table
from firerisk_xl.pages.decisions import words
from firerisk_xl.text import Text, join

HEADING = Text("Return on the money", "Lönsamhet")
FIELDS = (
    Field(Text("Benefit-cost ratio", "Nyttokostnadskvot"), "figure"),
    Field(Text("Internal rate of return", "Internränta"), "percent"),
)


def cells(ratio: float | None, irr: float | None) -> list[Content]:
    return ["–" if each is None else each for each in (ratio, irr)]


def explanation(has_saved_investment: bool) -> Paragraph:
    text = Text(
        "The benefit-cost ratio is the present value of the fall in expected loss over that of the "
        "extra costs: above 1, the choice pays. The internal rate of return is the discount rate "
        "at which it would just break even. A dash means that there is no such single figure. A "
        "small measure can lead on both and still gain less, so choose by net present value.",
        "Nyttokostnadskvoten är nuvärdet av minskningen i förväntad skadekostnad delat med "
        "nuvärdet av merkostnaderna. Är den över 1 lönar sig alternativet. Internräntan är den "
        "kalkylränta där det går jämnt upp. Ett streck betyder att entydigt värde saknas. En "
        "liten åtgärd kan vara bäst enligt båda måtten och ändå ge mindre vinst, så välj efter "
        "kapitalvärdet.",
    )
    if has_saved_investment:
        text += Text(
            " A choice that saves an investment is like a loan: the lower its rate, the better.",
            " Ett alternativ som sparar in en investering liknar ett lån: ju lägre ränta, desto "
            "bättre.",
        )
    return Paragraph(text, "muted")


def section(
    site: Site, options: Sequence[tuple[tuple[int, ...], CashFlows]]
) -> Iterator[PageBlock]:
    """For a page of nine columns. Each option is its members, and its mean cash flows."""
    rows: list[list[Content]] = []
    for members, flows in options:
        found = flows.returns()
        figures = cells(found.benefit_cost_ratio, found.irr)
        rows.append([name_of(site, members), found.benefit, found.cost, *figures])
    yield Heading(HEADING)
    yield Table(
        [
            Field(phrases.ALTERNATIVE, span=5),
            Field(Text("Fall in loss, present value", "Minskad skadekostnad, nuvärde"), "figure"),
            Field(Text("Extra costs, present value", "Merkostnader, nuvärde"), "figure"),
            *FIELDS,
        ],
        rows,
    )
    yield explanation(any(flows.investment[0] < 0 for _, flows in options))
    yield from _lifetimes(site, {baseline_of(site), *(m for each, _ in options for m in each)})


def _lifetimes(site: Site, shown: set[int]) -> Iterator[Paragraph]:
    priced = [e for i, e in enumerate(site.alternatives) if i in shown and e.investment is not None]
    lives = [words.quoted(each.name) + f" {each.lifetime}" for each in priced if each.lifetime]
    if not lives:
        return
    text = Text(
        "Lifetimes in years: {lives}. Such an investment is paid again each time that it runs out",
        "Livslängd i år: {lives}. En sådan investering görs om varje gång livslängden löper ut",
    ).format(lives=join(lives))
    if not words.is_endless(site.settings):
        text += Text(
            ", and the unused share of the last one is credited at the horizon",
            ", och restvärdet tillgodoräknas vid tidshorisontens slut",
        )
    text += Text(". The extra costs include this.", ". Detta ingår i merkostnaderna.")
    if len(lives) < len(priced):
        text += Text(" Other investments are paid once.", " Övriga investeringar betalas en gång.")
    yield Paragraph(text, "muted")
