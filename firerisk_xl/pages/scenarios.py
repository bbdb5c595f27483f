"""The deterministic result: the expected loss taken apart, down to each scenario."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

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
from firerisk_xl.pages.maximum_losses import maximum_loss_blocks
from firerisk_xl.pages.phrases import KIND_NAMES, SHARE, TOTAL
from firerisk_xl.pages.side_by_side import in_detail, naming, side_by_side
from firerisk_xl.text import Text, join

_LISTED = 5_000
_LISTED_IF_SAMPLED = 500
_PRINTED = 25
_CHARTED = 12
_NAMED = 12
_FEWEST_COLUMNS = 9
_AREA, _STARTS_IN = Text("Area", "Område"), Text("Starts in", "Startområde")
_BY_AREA = Text("By where the fire starts, ", "Per startområde, ")


def kinds_in_use(study: Study) -> list[Kind]:
    """The column of an optional cost type is left out where the site has no such rows."""
    absent = OPTIONAL_KINDS - {cost.type for cost in study.site.costs}
    return [kind for kind in KINDS if kind not in absent]


def scenarios(study: Study) -> Page:
    kinds, detailed = kinds_in_use(study), in_detail(study.site)
    blocks: list[PageBlock] = []
    for index in detailed:
        blocks += _breakdown(study, index, kinds)
    blocks += _by_alternative(study, kinds)
    blocks += maximum_loss_blocks(study, _columns(kinds))
    blocks += _scenario_list(study, kinds)
    widths = (22, *[9] * _columns(kinds))
    subtitle = phrases.subtitle(study, first_only=False, by_perspective=False)
    return Page(Text("Scenarios", "Scenarier"), subtitle, widths, blocks)


def _columns(kinds: Sequence[Kind]) -> int:
    """Beside the first."""
    return max(_FEWEST_COLUMNS, len(kinds) + 2)


def _first_field(heading: Text | str, kinds: Sequence[Kind]) -> Field:
    """Of a table with a column for each kind, and two more."""
    return Field(heading, span=_columns(kinds) - len(kinds) - 1)


def _breakdown(study: Study, alternative: int, kinds: Sequence[Kind]) -> Iterator[PageBlock]:
    found = study.deterministic(alternative)
    areas = sorted(found.by_area(), key=lambda share: -share.expected["total"])
    outcomes = sorted(found.by_outcome(), key=lambda share: -share.expected["total"])
    unit = phrases.a_year(study.settings)
    named = partial(naming, site=study.site, alternative=alternative)
    heading = Text("Expected loss at Base values", "Förväntad skadekostnad vid grundvärden")
    yield Heading(named(heading), new_page=alternative > 0)
    yield _headline(found, kinds)
    if not alternative:
        yield from spread_remarks.on_loss(study)
    yield Heading(named(Text("By outcome, ", "Per utfall, ") + unit))
    names = [outcome_name(outcome.name) for outcome in outcomes]
    yield _shares(found, Text("Outcome", "Utfall"), outcomes, kinds, names)
    yield Heading(named(_BY_AREA + unit))
    yield _shares(found, _AREA, areas, kinds, [area.name for area in areas])
    yield from _area_chart(study, areas, kinds)
    yield from _given_a_fire(found, areas, kinds, named)
    yield from _compartments(found, kinds, named)


def _by_alternative(study: Study, kinds: Sequence[Kind]) -> Iterator[PageBlock]:
    site = study.site
    if len(site.alternatives) < 2:
        return
    every = [study.deterministic(index) for index in range(len(site.alternatives))]

    def rows(shares: Callable[[Deterministic], list[Share]]) -> list[tuple[str, list[float]]]:
        totals: dict[str, list[float]] = {}
        for share in (share for found in every for share in shares(found)):
            totals.setdefault(share.name, []).append(share.expected["total"])
        return sorted((x for x in totals.items() if any(x[1])), key=lambda row: -row[1][0])

    heading = Text("The total loss in each alternative, ", "Total skadekostnad per alternativ, ")
    yield Heading(heading + phrases.a_year(study.settings))
    outcomes = [(outcome_name(name), values) for name, values in rows(Deterministic.by_outcome)]
    total = TOTAL, [found.expected["total"] for found in every]
    yield from side_by_side(site, Text("Outcome", "Utfall"), outcomes, _columns(kinds), total)
    if len(areas := rows(Deterministic.by_area)) > 1:
        yield from side_by_side(site, _STARTS_IN, areas, _columns(kinds), total)
    if len(in_detail(site)) == 1:
        hint = Text(
            "For another alternative's whole breakdown and tornado, set In detail to yes on "
            "Alternatives. That needs Format 2.",
            "Sätt I detalj till ja på bladet Alternativ för att få fullständig uppdelning och "
            "tornadodiagram även för ett annat alternativ. Det kräver Format 2.",
        )
        yield Paragraph(hint, "muted", for_client=False)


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
            _first_field("", kinds),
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
            _first_field(what, kinds),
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
    names = [area.name for area in shown]
    series = [
        Series(
            KIND_NAMES[kind], names, [area.expected[kind] for area in shown], plots.colour(index)
        )
        for index, kind in enumerate(MONEY_TYPES)
        if kind in kinds
    ]
    title = Text("The areas whose fires cost most", "Områden där bränderna kostar mest")
    axis = plots.linear_axis(phrases.expected_loss(study.settings), 0, shown[0].expected["total"])
    yield Charts([Chart("stacked bar", title, series, y=axis)])


def _given_a_fire(
    found: Deterministic,
    areas: Sequence[Share],
    kinds: Sequence[Kind],
    named: Callable[[Text], Text],
) -> Iterator[PageBlock]:
    """Johansson 2004, report 3130, §3.1.1."""
    burning = [area for area in areas if area.frequency > 0]
    if len(burning) < 2:
        return
    burning.sort(key=lambda area: -area.expected["total"] / area.frequency)
    heading = Text("Expected loss given a fire", "Förväntad skadekostnad givet en brand")
    unit = found.model.site.settings.unit
    yield Heading(named(heading + (f", {unit}" if unit else "")))
    yield Table(
        [
            _first_field(_STARTS_IN, kinds),
            Field(Text("Fires a year", "Bränder per år"), "frequency"),
            *_kind_fields(kinds, "amount"),
            Field(Text("Share of fires", "Andel bränder"), "percent"),
        ],
        [
            [
                area.name,
                area.frequency,
                *(area.expected[kind] / area.frequency for kind in kinds),
                area.frequency / found.fire_frequency,
            ]
            for area in burning
        ],
    )
    yield Paragraph(
        Text(
            "The mean cost of one fire that starts there, small ones and spread included. It shows "
            "where a fire is worst, however seldom one starts.",
            "Genomsnittlig kostnad för en brand som börjar i området, inklusive små bränder och "
            "spridning. Den visar var en brand får störst följder, oavsett hur ofta det brinner "
            "där.",
        ),
        "muted",
    )


def _compartments(
    found: Deterministic, kinds: Sequence[Kind], named: Callable[[Text], Text]
) -> Iterator[PageBlock]:
    compartments = [each for each in found.compartments() if each.burns > 0]
    if not compartments:
        return
    yield Heading(named(Text("Compartments that can burn out", "Brandceller som kan totalskadas")))
    yield Table(
        [
            Field(Text("Compartment", "Brandcell"), span=_columns(kinds) - 5),
            Field(Text("Burns first once in, years", "Återkomsttid som startcell, år"), "figure"),
            Field(Text("Burns at all once in, years", "Återkomsttid totalt, år"), "figure"),
            Field(Text("Loss if it alone burns", "Kostnad utan spridning"), "amount"),
            Field(Text("Property, with spread", "Egendom, med spridning"), "amount"),
            Field(Text("Interruption, with spread", "Avbrott, med spridning"), "amount"),
            Field(Text("Total, with spread", "Totalt, med spridning"), "amount"),
        ],
        [
            [
                each.name,
                phrases.return_period(each.burns_first),
                phrases.return_period(each.burns),
                each.alone,
                *(each.with_spread[kind] for kind in ("property", "interruption", "total")),
            ]
            for each in compartments
        ],
    )
    yield Paragraph(
        Text(
            "“At all” includes fires that spread into the compartment. “With spread” is the "
            "expected loss once it has burnt out first, counting all that the fire may then reach.",
            "”Återkomsttid totalt” omfattar även bränder som sprids in i brandcellen. ”Med "
            "spridning” är den förväntade skadekostnaden när en brand har börjat i brandcellen "
            "och totalskadat den, inklusive allt som branden sedan kan nå.",
        ),
        "muted",
    )


def _scenario_list(study: Study, kinds: Sequence[Kind]) -> Iterator[PageBlock]:
    found = study.deterministic()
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
            course += Text(", spreading to ", ", med spridning till ") + ", ".join(
                each.spreads_to[:_NAMED]
            )
            course += (
                Text(" and {n} more", " och ytterligare {n}").format(n=more) if more > 0 else ""
            )
        expected = each.frequency * each.loss["total"]
        part = expected / total if total else None
        years = phrases.return_period(each.frequency) or phrases.ALMOST_NEVER
        rows.append([each.area, course, each.frequency, years, each.loss["total"], expected, part])
    said = Text("Largest expected loss first.", "Störst förväntad skadekostnad först.")
    if found.model.costs_vary:
        said += Text(
            " Costs vary from fire to fire, so each loss here is a mean.",
            " Kostnaderna varierar från brand till brand, så varje belopp här är ett medelvärde.",
        )
    if count > len(listed) or not is_exact:
        covered = sum(each.frequency * each.loss["total"] for each in listed) / (total or 1)
        said += Text(
            " There are too many to list; these {n:,} make up {share:.1%} of the loss.",
            " Scenarierna är för många för att listas. Dessa {n:,} står för {share:.1%} av "
            "skadekostnaden.",
        ).format(n=len(listed), share=covered)
    if len(listed) > _PRINTED:
        said += Text(
            " Of {n:,}, the first {printed} are printed.",
            " De {printed} första av {n:,} skrivs ut.",
        ).format(n=len(listed), printed=_PRINTED)
    yield Heading(naming(Text("Every scenario", "Alla scenarier"), study.site, 0))
    yield Paragraph(said, "muted")
    yield Table(
        [
            Field(_STARTS_IN),
            Field(Text("Outcome", "Utfall"), span=_columns(kinds) - 5),
            Field(phrases.TIMES_A_YEAR, "frequency", for_client=False),
            Field(phrases.ONCE_IN, "figure"),
            Field(Text("Loss", "Skadekostnad"), "amount"),
            Field(Text("Expected loss a year", "Förväntad skadekostnad per år"), "amount"),
            Field(SHARE, "percent"),
        ],
        rows,
        printed=_PRINTED,
    )
