"""Top events, their cut sets and the importance of each basic event."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from firerisk_xl.analysis.fault_trees import attempt, sample_of, trees_of, value_in
from firerisk_xl.analysis.study import Study
from firerisk_xl.faulttree.findings import Findings
from firerisk_xl.faulttree.importance import DEFINITIONS, importance
from firerisk_xl.faulttree.rates import gate_inputs, reliability, unreliability
from firerisk_xl.faulttree.site_trees import SiteTrees
from firerisk_xl.faulttree.words import KINDS
from firerisk_xl.pages import phrases
from firerisk_xl.pages.blocks import (
    Content,
    Field,
    Heading,
    Marked,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.faulttrees.subtitle import subtitle
from firerisk_xl.text import Text, join

_WIDTHS = (35, 13, 11, 11, 10, 10, 10)
_CUT_SETS = 25
_EVENTS = 200
_DETAILED_TREES = 50
_YEARS = (1, 5, 10, 25, 50)
_EXACT_COUNT = 10**15  # what a cell can hold

_PROBABILITY = Text("Probability", "Sannolikhet")
_RANK = Field(Text("Rank", "Rang"), "count")
_EVENT_COUNT = Field(Text("Events", "Händelser"), "count")


def page(study: Study, _: SiteTrees) -> Page:
    attempts = [attempt(study, tree) for tree in trees_of(study)]
    solved = [each for each in attempts if isinstance(each, Findings)]
    blocks: list[PageBlock] = [
        Paragraph(each.message, "bad") for each in attempts if not isinstance(each, Findings)
    ]
    if solved:
        blocks += [_overview(study, solved), Paragraph(_METHOD, "muted"), *_uses(study)]
        blocks += _alternatives(study, solved)
    for found in solved[:_DETAILED_TREES]:
        blocks += [*_over_time(study, found), *_cut_sets(found), *_ranking(found)]
        blocks += _importance(found)
    if solved[_DETAILED_TREES:]:
        blocks.append(Paragraph(_ONLY_SOME.format(most=_DETAILED_TREES), "warning"))
    if any(found.value is not None for found in solved):
        blocks.append(Heading(Text("Definitions", "Definitioner")))
        blocks.append(Paragraph(join((*DEFINITIONS.values(), _ON_IMPORTANCE), "\n"), "muted"))
    name = Text("Fault tree results", "Felträdsresultat")
    return Page(name, subtitle(study), _WIDTHS, blocks)


def _unit(found: Findings) -> Text:
    return phrases.TIMES_A_YEAR if found.top.is_frequency else _PROBABILITY


def _title(found: Findings, what: Text) -> Heading:
    return Heading(found.top.tree.name + ": " + what)


def _overview(study: Study, solved: Sequence[Findings]) -> Table:
    rows: list[list[Content | Marked]] = []
    for found in solved:
        sample, count = sample_of(study, found), found.count
        rows.append(
            [
                found.top.tree.name,
                Text("No numbers", "Utan värden") if found.value is None else _unit(found),
                Marked(found.value, "strong"),
                found.rare_event,
                *(sample.percentile(percent) if sample else None for percent in (5, 95)),
                count if count is None or count < _EXACT_COUNT else f"> 1E+{len(str(count)) - 1}",
            ]
        )
    fields = [
        Field(Text("Top event", "Topphändelse")),
        Field(Text("Unit", "Enhet")),
        Field(Text("Exact", "Exakt"), "frequency"),
        Field(Text("Rare-event approximation", "Summa av snitten"), "frequency"),
        Field(Text("Low (5 %)", "Låg (5 %)"), "frequency"),
        Field(Text("High (95 %)", "Hög (95 %)"), "frequency"),
        Field(Text("Minimal cut sets", "Minimala snitt"), "count"),
    ]
    return Table(fields, rows)


def _uses(study: Study) -> Iterator[PageBlock]:
    part = study.site.part(SiteTrees)
    if not part or not part.uses:
        yield Paragraph(_UNUSED, "muted", for_client=False)
        return
    rows: list[list[Content]] = []
    for index in sorted(part.uses):
        quantity = study.site.quantities[index]
        assert quantity.formula is not None
        rows.append([quantity.label, quantity.formula.name, quantity.base, quantity.cell])
    yield Heading(Text("Used in the site model", "Används i anläggningens modell"))
    fields = [
        Field(Text("Input", "Variabel")),
        Field(Text("Computed as", "Beräknas som"), span=3),
        Field(Text("Base", "Grund"), "typed"),
        Field("Cell", span=2, for_client=False),
    ]
    yield Table(fields, rows)


def _alternatives(study: Study, solved: Sequence[Findings]) -> Iterator[PageBlock]:
    part = study.site.part(SiteTrees)
    assert part is not None
    names = [alternative.name for alternative in study.site.alternatives]
    rows: list[list[Content]] = [
        [found.top.tree.name, name, value_in(study, found, index)]
        for found in solved
        if any(part.differs(found.top.tree, name) for name in names)
        for index, name in enumerate(names)
    ]
    if rows:
        yield Heading(Text("By alternative", "Per alternativ"))
        top, exact = Text("Top event", "Topphändelse"), Text("Exact", "Exakt")
        yield Table(
            [Field(top), Field(phrases.ALTERNATIVE, span=5), Field(exact, "frequency")], rows
        )


def _over_time(study: Study, found: Findings) -> Iterator[PageBlock]:
    if found.value is None or not found.top.is_frequency:
        return
    horizon = study.settings.horizon
    years = sorted({*_YEARS, horizon}) if horizon and horizon < math.inf else list(_YEARS)
    survives, fails = reliability(found.value, years), unreliability(found.value, years)
    yield _title(found, Text("over time", "över tid"))
    yield Table(
        [
            Field(Text("Years, t", "År, t"), span=6 - len(years) + 1),
            *(Field(str(each), "frequency") for each in years),
        ],
        [
            [
                Text("R(t): it does not occur", "R(t): inträffar inte"),
                *(Marked(each, shown="typed") for each in survives.tolist()),
            ],
            [
                Text("Q(t): it occurs at least once", "Q(t): inträffar minst en gång"),
                *fails.tolist(),
            ],
        ],
    )


def _listed(events: Sequence[Text | str]) -> Text:
    return (
        join(events, "  &  ") if events else Text("(no event is needed)", "(ingen händelse krävs)")
    )


def _how_many_are_shown(found: Findings) -> Iterator[Paragraph]:
    if found.count and found.count > _CUT_SETS:
        said = Text("The first {shown} of {count:,}.", "De första {shown} av {count:,}.")
        yield Paragraph(said.format(shown=_CUT_SETS, count=found.count), "muted")


def _cut_sets(found: Findings) -> Iterator[PageBlock]:
    if found.value is None:
        return
    yield _title(found, Text("minimal cut sets", "minimala snitt"))
    if not found.cut_sets or not found.count:
        yield Paragraph(_IMPOSSIBLE if found.cut_sets else _NO_CUT_SETS, "warning")
        return
    total = found.rare_event
    yield from _how_many_are_shown(found)
    yield Table(
        [
            Field(_TOGETHER, span=3),
            _RANK,
            _EVENT_COUNT,
            Field(_unit(found), "frequency"),
            Field(Text("Share of their sum", "Andel av summan"), "percent"),
        ],
        [
            [
                _listed(each.events),
                each.rank,
                len(each.events),
                each.value,
                (each.value or 0) / total if total else None,
            ]
            for each in found.cut_sets.by_value(_CUT_SETS)
        ],
    )


def _ranking(found: Findings) -> Iterator[PageBlock]:
    kinds = {event.name: KINDS[event.kind] for event in found.top.tree.events if event.kind}
    if not found.cut_sets or found.value is not None:
        return
    yield _title(found, Text("cut sets ranked without numbers", "snitt rangordnade utan värden"))
    yield Paragraph(_BY_KIND if found.count else _IMPOSSIBLE, "muted")
    yield from _how_many_are_shown(found)
    yield Table(
        [Field(_TOGETHER, span=3), _RANK, _EVENT_COUNT, Field(Text("Kinds", "Typ"), span=2)],
        [
            [
                _listed(each.events),
                each.rank,
                len(each.events),
                join(kinds.get(name, "?") for name in each.events),
            ]
            for each in found.cut_sets.by_kind(_CUT_SETS)
        ],
    )


def _importance(found: Findings) -> Iterator[PageBlock]:
    if found.value is None:
        return
    tree = found.top.tree
    events = {event.name: event for event in tree.events}
    values = dict(zip(events, gate_inputs(tree).tolist(), strict=True))
    yield _title(found, Text("importance of the basic events", "bashändelsernas betydelse"))
    if len(events) > _EVENTS:
        said = Text("The first {shown} of {count:,}.", "De första {shown} av {count:,}.")
        yield Paragraph(said.format(shown=_EVENTS, count=len(events)), "muted")
    yield Table(
        [
            Field(Text("Basic event", "Bashändelse")),
            Field(Text("Unit", "Enhet")),
            Field(Text("Value", "Värde"), "frequency"),
            Field("Fussell-Vesely", "percent"),
            Field("Birnbaum", "frequency"),
            Field("RAW", "figure"),
            Field("RRW", "figure"),
        ],
        [
            [
                each.event,
                phrases.TIMES_A_YEAR if events[each.event].is_frequency else _PROBABILITY,
                values[each.event],
                each.fussell_vesely,
                each.birnbaum,
                each.raw,
                "∞" if each.rrw == math.inf else each.rrw,
            ]
            for each in importance(found.top)[:_EVENTS]
        ],
    )


_TOGETHER = Text("Events that together cause it", "Händelser som tillsammans ger topphändelsen")
_METHOD = Text(
    "The exact result is at Base values, and counts a repeated event once. The rare-event "
    "approximation is the sum over the minimal cut sets, and is never lower. Low and High come "
    "from drawing the uncertain basic events. Basic events are taken as independent.",
    "Det exakta resultatet gäller vid grundvärden och räknar en upprepad händelse en gång. Summan "
    "av de minimala snitten (approximationen för sällsynta händelser) är aldrig lägre. Låg och "
    "Hög fås genom simulering av de osäkra bashändelserna. Bashändelserna antas vara oberoende.",
)
_UNUSED = Text(
    "No loss is computed from these trees. To use one, name its top event under Computed from.",
    "Ingen skadekostnad beräknas ur dessa träd. Ange en topphändelse under Beräknas från för att "
    "använda den.",
)
_BY_KIND = Text(
    "The fewest events first; then human errors before active parts, and those before passive "
    "ones (Nystedt 2000, report 7011).",
    "Snitten med minst antal händelser står först. Därefter går mänskliga fel före fel i aktiva "
    "komponenter, och dessa före fel i passiva (Nystedt 2000, rapport 7011).",
)
_ON_IMPORTANCE = Text(
    "All four are exact. A frequency has no RAW, and RRW is ∞ for an event that is in every cut "
    "set. A failure rate with an exposure time counts as its probability.",
    "Alla fyra måtten är exakta. En frekvens saknar RAW, och RRW är ∞ för en händelse som ingår i "
    "alla snitt. En felfrekvens med exponeringstid räknas om till en sannolikhet.",
)
_IMPOSSIBLE = Text(
    "No set of events causes this top event. Check its NOT and XOR gates.",
    "Ingen kombination av händelser orsakar denna topphändelse. Kontrollera dess ICKE- och "
    "XOR-grindar.",
)
_NO_CUT_SETS = Text(
    "The cut sets of this tree are too large to find. The top event is still exact.",
    "Trädets snitt är för omfattande för att tas fram. Topphändelsen är ändå exakt.",
)
_ONLY_SOME = Text(
    "Only the first {most} trees are shown in detail.",
    "Bara de {most} första träden redovisas i detalj.",
)
