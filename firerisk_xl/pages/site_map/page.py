"""The page with the map, what it leaves out, and the figures behind it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from firerisk_xl.analysis.site_graph import SiteGraph, site_graph
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages import phrases
from firerisk_xl.pages.blocks import Charts, Field, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.site_map.picture import MOST_NAMED, picture
from firerisk_xl.text import Text, join

_MOST_DRAWN = 200  # compartments
_MOST_LISTED = 8


def site_map(study: Study) -> Page | None:
    if not 2 <= len(study.site.real_compartments) <= _MOST_DRAWN:
        return None
    graph = site_graph(study)
    blocks: list[PageBlock] = [
        Paragraph(
            Text(
                "Each circle is a fire compartment, coloured by the expected loss from the fires "
                "that start in it, wherever they spread. A line is a barrier that fire may pass: "
                "the heavier the line, the weaker the barrier. Where there is no line, the study "
                "assumes that fire never passes directly. The losses are the site's mean loss "
                "shared out, and values and barriers are at Base.",
                "Varje cirkel är en brandcell, färgad efter den förväntade skadekostnaden för de "
                "bränder som börjar där, inklusive spridning. Varje linje är en brandcellsgräns "
                "som branden kan ta sig igenom: ju kraftigare linje, desto svagare gräns. Där "
                "linje saknas antas branden aldrig spridas direkt. Skadekostnaderna är "
                "anläggningens medelvärde fördelat på brandcellerna. Egendomsvärden och "
                "brandcellsgränser visas med sina grundvärden.",
            )
        ),
        Charts([picture(graph, study.settings)]),
        Paragraph(join(_remarks(study, graph), " ")),
    ]
    if not any(node.position for node in graph.nodes):
        how = Text(
            "To place the compartments as on the site plan, fill in Map X and Map Y for them "
            "(Format 2).",
            "Fyll i Karta X och Karta Y för brandcellerna (Format 2) för att placera dem som på "
            "situationsplanen.",
        )
        blocks.append(Paragraph(how, "muted", for_client=False))
    blocks.append(_table(graph))
    name = Text("Site map", "Anläggningskarta")
    return Page(name, phrases.subtitle(study), (6, 40, 14, 14, 12, 14), blocks)


def _listed(names: Sequence[str]) -> Text:
    separator = "; " if any("," in name for name in names) else ", "
    return join(names[:_MOST_LISTED], separator) + phrases.and_more(len(names), _MOST_LISTED)


def _remarks(study: Study, graph: SiteGraph) -> Iterator[Text]:
    nodes = graph.nodes
    unplaced = [node.name for node in nodes if not node.position]
    if len(unplaced) == len(nodes):
        yield Text(
            "The map shows what borders on what, not where things lie.",
            "Kartan visar vad som gränsar till vad, inte var något ligger.",
        )
    else:
        yield Text("The map is schematic.", "Kartan är schematisk.")
        if unplaced:
            yield Text(
                "These have no given position, and are drawn beside the others: {names}.",
                "Följande saknar angivet läge och ritas vid sidan av de andra: {names}.",
            ).format(names=_listed(unplaced))
    if len(nodes) > MOST_NAMED:
        yield Text("The numbers are those of the table.", "Numren hänvisar till tabellen.")
    if any(edge.one_way for edge in graph.barriers):
        yield Text(
            "Fire passes a grey or black arrow only in its direction.",
            "Vid en grå eller svart pil kan branden bara spridas i pilens riktning.",
        )
    for sides in sorted({tuple(sorted(e.sides)) for e in graph.barriers if len(e.nodes) > 2}):
        first, second = (_listed([nodes[place].name for place in side]) for side in sides)
        yield Text(
            "Dashed purple lines lead to one wall, with {first} on one side and {second} on the "
            "other.",
            "Streckade lila linjer leder till en och samma vägg, med {first} på ena sidan och "
            "{second} på den andra.",
        ).format(first=first, second=second)
    joined = {end for edge in graph.barriers for end in edge.nodes}
    if alone := [node.name for place, node in enumerate(nodes) if place not in joined]:
        yield Text(
            "No fire is assumed to spread to or from: {names}.",
            "Ingen brand antas sprida sig till eller från: {names}.",
        ).format(names=_listed(alone))
    if graph.loss_elsewhere:
        yield Text(
            "Fires that start outside the compartments add {loss} a year.",
            "Bränder som börjar utanför brandcellerna ger ytterligare {loss} per år.",
        ).format(loss=phrases.money(study.settings, graph.loss_elsewhere))
    if graph.steps_elsewhere:
        yield Text(
            "The flows skip the steps that lie in no single compartment: {names}.",
            "Flödessteg som inte ligger i en enskild brandcell visas inte: {names}.",
        ).format(names=_listed(graph.steps_elsewhere))
    if study.model().is_estimated:
        yield Text(
            "Fire spread is estimated on this site, so the losses are approximate.",
            "Brandspridningen är skattad, så skadekostnaderna är ungefärliga.",
        )


def _table(graph: SiteGraph) -> Table:
    """In the order of the numbers where the map has those, and else the largest loss first."""
    weakest: dict[int, float] = {}
    for edge in graph.barriers:
        for end in edge.nodes:
            weakest[end] = min(edge.holds, weakest.get(end, 1))
    places = list(range(len(graph.nodes)))
    if len(places) <= MOST_NAMED:
        places.sort(key=lambda place: -graph.nodes[place].loss)
    has_flows = any(node.production for node in graph.nodes)
    return Table(
        [
            Field(Text("No.", "Nr"), "count"),
            Field(Text("Compartment", "Brandcell"), span=2 - has_flows),
            Field(Text("Property value", "Egendomsvärde"), "amount"),
            Field(Text("Expected loss a year", "Förväntad skadekostnad per år"), "amount"),
            Field(Text("Weakest barrier holds", "Svagaste gränsen håller"), "percent"),
            *[
                Field(
                    Text("Production that stops with it", "Andel av produktionen som stoppas"),
                    "percent",
                )
            ]
            * has_flows,
        ],
        [
            [
                number,
                node.name,
                node.value,
                node.loss,
                weakest.get(place),
                *[node.production] * has_flows,
            ]
            for number, place in enumerate(places, 1)
            for node in [graph.nodes[place]]
        ],
        caption=Text("The compartments", "Brandcellerna"),
    )
