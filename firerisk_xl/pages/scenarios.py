"""The deterministic result: the expected loss taken apart, down to each scenario."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from firerisk_xl.analysis.deterministic import Deterministic, Share
from firerisk_xl.analysis.study import Study
from firerisk_xl.model.costs import KINDS, MONEY_KINDS, MONEY_TYPES, OPTIONAL_KINDS, Kind
from firerisk_xl.model.words import outcome_name
from firerisk_xl.pages import look, phrases, plots, spread_remarks
from firerisk_xl.pages.blocks import (
    Charts,
    Content,
    Field,
    Heading,
    Marked,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.charts import Chart, Series
from firerisk_xl.pages.phrases import KIND_NAMES, SHARE, TIMES_A_YEAR, TOTAL
from firerisk_xl.text import Text, join

_LISTED = 5_000
_LISTED_IF_SAMPLED = 500
_PRINTED = 25
_CHARTED = 12
_NAMED = 12


def kinds_in_use(study: Study) -> list[Kind]:
    """The column of an optional cost type is left out where the site has no such rows."""
    absent = OPTIONAL_KINDS - {cost.type for cost in study.site.costs}
    return [kind for kind in KINDS if kind not in absent]


def scenarios(study: Study) -> Page:
    found, kinds = study.deterministic(), kinds_in_use(study)
    areas = sorted(found.by_area(), key=lambda share: -share.expected["total"])
    outcomes = sorted(found.by_outcome(), key=lambda share: -share.expected["total"])
    unit = phrases.a_year(study.settings)
    blocks: list[PageBlock] = [
        Heading(Text("Expected loss at Base values", "Förväntad skada vid grundvärden")),
        _headline(found, kinds),
        *spread_remarks.on_loss(study),
        Heading(Text("By outcome, ", "Efter utfall, ") + unit),
        _shares(
            found,
            Text("Outcome", "Utfall"),
            outcomes,
            kinds,
            [outcome_name(o.name) for o in outcomes],
        ),
        Heading(Text("By where the fire starts, ", "Efter var branden börjar, ") + unit),
        _shares(found, Text("Area", "Område"), areas, kinds, [area.name for area in areas]),
        *_area_chart(study, areas, kinds),
        *_compartments(found, kinds),
        *_scenario_list(found, kinds),
    ]
    widths = (28, *[11] * (len(kinds) + 2))
    subtitle = phrases.subtitle(study, by_perspective=False)
    return Page(Text("Scenarios", "Scenarier"), subtitle, widths, blocks)


def _kind_fields(kinds: Sequence[Kind], shown: look.Shown) -> list[Field]:
    return [Field(KIND_NAMES[kind], shown if kind in MONEY_KINDS else "figure") for kind in kinds]


def _headline(found: Deterministic, kinds: Sequence[Kind]) -> Table:
    fires = found.fire_frequency
    rows: list[list[Content]] = [
        [Text("A year", "Per år"), fires, *(found.expected[k] for k in kinds), None]
    ]
    if fires:
        rows.append(
            [Text("A fire", "Per brand"), None, *(found.expected[k] / fires for k in kinds), None]
        )
    return Table(
        [
            Field(""),
            Field(Text("Fires", "Bränder"), "figure"),
            *_kind_fields(kinds, "figure"),
            Field(""),
        ],
        rows,
    )


def _shares(
    found: Deterministic,
    what: Text,
    shares: Sequence[Share],
    kinds: Sequence[Kind],
    names: Sequence[Text | str],
) -> Table:
    total = found.expected["total"]

    def row(name: Text | str, share: Share) -> list[Content]:
        part = share.expected["total"] / total if total else None
        return [name, share.frequency, *(share.expected[kind] for kind in kinds), part]

    return Table(
        [
            Field(what),
            Field(Text("Fires a year", "Bränder per år"), "frequency"),
            *_kind_fields(kinds, "amount"),
            Field(SHARE, "percent"),
        ],
        list(map(row, names, shares)),
        row(TOTAL, Share("", found.fire_frequency, found.expected)),
    )


def _area_chart(study: Study, areas: Sequence[Share], kinds: Sequence[Kind]) -> Iterator[PageBlock]:
    shown = [area for area in areas[:_CHARTED] if area.expected["total"] > 0]
    if len(shown) < 2:
        return
    names = [phrases.shortened(area.name, 40) for area in shown]
    series = [
        Series(
            KIND_NAMES[kind], names, [area.expected[kind] for area in shown], plots.colour(index)
        )
        for index, kind in enumerate(MONEY_TYPES)
        if kind in kinds
    ]
    title = Text("The areas whose fires cost most", "Områdena vars bränder kostar mest")
    axis = plots.linear_axis(phrases.expected_loss(study.settings), 0, shown[0].expected["total"])
    yield Charts([Chart("stacked bar", title, series, y=axis, height=130 + 20 * len(shown))])


def _compartments(found: Deterministic, kinds: Sequence[Kind]) -> Iterator[PageBlock]:
    compartments = [each for each in found.compartments() if each.burns > 0]
    if not compartments:
        return
    yield Heading(Text("Compartments that can burn out", "Brandceller som kan brinna ut"))
    yield Table(
        [
            Field(Text("Compartment", "Brandcell"), span=len(kinds) - 4),
            Field(Text("Burns first, a year", "Brinner först, per år"), "frequency"),
            Field(Text("Burns in all, a year", "Brinner totalt, per år"), "frequency"),
            Field(phrases.ONCE_IN, "figure"),
            Field(Text("Loss if it alone burns", "Skada om bara den brinner"), "amount"),
            Field(Text("Property, with spread", "Egendom, med spridning"), "amount"),
            Field(Text("Interruption, with spread", "Avbrott, med spridning"), "amount"),
            Field(Text("Total, with spread", "Totalt, med spridning"), "amount"),
        ],
        [
            [
                each.name,
                each.burns_first,
                each.burns,
                phrases.return_period(each.burns),
                each.alone,
                *(each.with_spread[kind] for kind in ("property", "interruption", "total")),
            ]
            for each in compartments
        ],
    )
    yield Paragraph(
        Text(
            "“In all” includes fires that spread into the compartment. “With spread” is the "
            "expected loss once it has burnt out first, counting all that the fire may then reach.",
            "”Totalt” omfattar bränder som sprids in i brandcellen. ”Med spridning” är den "
            "förväntade skadan när den har brunnit ut först, med allt som branden sedan kan nå.",
        ),
        "muted",
    )


def _scenario_list(found: Deterministic, kinds: Sequence[Kind]) -> Iterator[PageBlock]:
    is_exact = found.spread_error is None
    listed, count = found.scenarios(_LISTED if is_exact else _LISTED_IF_SAMPLED)
    if not listed:
        return
    total = found.expected["total"]
    rows: list[Sequence[Content | Marked]] = []
    for each in listed:
        course = join([outcome_name(each.outcome)])
        if each.spreads_to:
            more = len(each.spreads_to) - _NAMED
            course += Text(", with ", ", med ") + ", ".join(each.spreads_to[:_NAMED])
            course += Text(" and {n} more", " och {n} till").format(n=more) if more > 0 else ""
        expected = each.frequency * each.loss["total"]
        part = expected / total if total else None
        rows.append([each.area, course, each.frequency, each.loss["total"], expected, part])
    said = Text("Largest expected loss first.", "Störst förväntad skada först.")
    if found.model.costs_vary:
        said += Text(
            " Costs vary from fire to fire, so each loss on this sheet is a mean.",
            " Kostnaderna varierar från brand till brand, så varje skada på detta blad är ett "
            "medelvärde.",
        )
    if count > len(listed) or not is_exact:
        covered = sum(each.frequency * each.loss["total"] for each in listed) / (total or 1)
        said += Text(
            " There are too many to list; these {n:,} make up {share:.1%} of the loss.",
            " De är för många att räkna upp; dessa {n:,} står för {share:.1%} av skadan.",
        ).format(n=len(listed), share=covered)
    if len(listed) > _PRINTED:
        said += Text(
            " The sheet lists {n:,}, and the first {printed} are printed.",
            " Bladet visar {n:,}, och de första {printed} skrivs ut.",
        ).format(n=len(listed), printed=_PRINTED)
    yield Heading(Text("Every scenario", "Alla scenarier"))
    yield Paragraph(said, "muted")
    yield Table(
        [
            Field(Text("Starts in", "Börjar i")),
            Field(Text("Outcome", "Utfall"), span=len(kinds) - 2),
            Field(TIMES_A_YEAR, "frequency"),
            Field(Text("Loss", "Skada"), "figure"),
            Field(Text("Expected loss a year", "Förväntad skada per år"), "frequency"),
            Field(SHARE, "percent"),
        ],
        rows,
        printed=_PRINTED,
    )
