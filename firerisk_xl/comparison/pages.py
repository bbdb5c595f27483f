"""The sheets of a comparison's workbook."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Iterator

from firerisk_xl.comparison.compare import Comparison, with_code
from firerisk_xl.comparison.edits import Edit, shown
from firerisk_xl.model.words import PERSPECTIVES
from firerisk_xl.pages import look, phrases, plots
from firerisk_xl.pages.blocks import (
    Charts,
    Content,
    Field,
    Figure,
    Figures,
    Heading,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.charts import Chart, Series
from firerisk_xl.pages.layout import lay_out
from firerisk_xl.text import Text, fold, join, significant
from firerisk_xl.version import __version__

TITLE = Text("What changed", "Vad som har ändrats")

_STEPS = 12  # of the waterfall
_BEFORE, _AFTER = Text("Before", "Före"), Text("After", "Efter")


def comparison_canvases(found: Comparison) -> list[Canvas]:
    """In the new workbook's language."""
    stamp = Text(
        "Calculated {when} from inputs {old} and {new}, by firerisk_xl {version}",
        "Beräknat {when} med firerisk_xl {version}, indata {old} och {new}",
    ).format(
        when=f"{dt.datetime.now():%Y-%m-%d %H:%M}",
        old=found.old.site.fingerprint,
        new=found.new.site.fingerprint,
        version=__version__,
    )
    settings = found.new.site.settings
    parts = [
        settings.name,
        *filter(None, [settings.unit and Text("amounts in ", "belopp i ") + settings.unit]),
    ]
    subtitle = join(parts, "  ·  ")
    pages = [Page(TITLE, subtitle, (52, 16, 16, 16), list(_overview(found)))]
    if found.edits:
        name = Text("Changed inputs", "Ändrade indata")
        pages.append(Page(name, subtitle, (13, 31, 14, 21, 21), list(_edits(found.edits))))
    canvases = [lay_out(page, None, settings.language, stamp) for page in pages]
    for canvas in canvases:
        canvas.tab_colour, canvas.footer = look.NAVY, f"{canvas.name}  ·  {settings.name}"
    return canvases


def _overview(found: Comparison) -> Iterator[PageBlock]:
    difference = found.new_loss - found.old_loss
    figures = []
    for label, book, loss in (
        (
            Text("Expected loss a year, before", "Förväntad skadekostnad per år, före"),
            found.old,
            found.old_loss,
        ),
        (
            Text("Expected loss a year, after", "Förväntad skadekostnad per år, efter"),
            found.new,
            found.new_loss,
        ),
    ):
        own = book.site
        remarks: list[Text | str] = [
            book.file,
            *(each.name for each in own.alternatives[:1] if own.alternatives[1:]),
        ]
        if own.settings.perspective != "total":
            remarks.append(
                Text("perspective ", "perspektiv ") + PERSPECTIVES[own.settings.perspective]
            )
        figures.append(Figure(label, loss, join(remarks)))
    share = (
        Text("{x:+.1%}", "{x:+.1%}").format(x=difference / found.old_loss) if found.old_loss else ""
    )
    is_moved = any(effect for _, effect in found.effects)
    yield Figures(
        [
            *figures,
            Figure(
                Text("Difference", "Skillnad"), difference * is_moved, share if is_moved else ""
            ),
        ]
    )
    yield from (Paragraph(each, "warning") for each in _warnings(found))
    if not is_moved:
        same = Text("No input differs.", "Indata är desamma.")
        idle = Text(
            "No change moves the first alternative's expected loss at Base.",
            "Ingen ändring påverkar det första alternativets förväntade skadekostnad vid "
            "grundvärden.",
        )
        yield Paragraph(idle if found.edits or found.effects else same, "strong")
        return
    yield Charts([_waterfall(found)])
    yield Heading(Text("What each change does, at Base", "Varje ändrings effekt, vid grundvärden"))
    method = Text(
        "Changes strengthen or weaken each other, so each effect is an average over the orders in "
        "which they could be made (its Shapley value). The effects sum to the difference. A change "
        "may be one in the plant, or only in what is known of it.",
        "Ändringar förstärker eller motverkar varandra, så varje effekt är ett medelvärde över "
        "alla ordningsföljder som de kan göras i (Shapleyvärdet). Summan av effekterna är lika "
        "med skillnaden. En ändring kan gälla anläggningen eller bara kunskapen om den.",
    )
    if found.error:
        method += Text(
            " The orders are too many to count, so they are sampled: the standard error of an "
            "effect is at most about {error}.",
            " Ordningsföljderna är för många för att gås igenom, så ett urval används: medelfelet "
            "i en effekt är högst omkring {error}.",
        ).format(error=Text("{x:,.10g}", "{x:,.10g}").format(x=significant(found.error, 1)))
    yield Paragraph(method, "muted")
    yield Table(
        [
            Field(Text("Change", "Ändring")),
            Field(_BEFORE, "typed"),
            Field(_AFTER, "typed"),
            Field(Text("Effect on the loss a year", "Effekt på skadekostnaden per år"), "figure"),
        ],
        [[with_code(each), each.old, each.new, effect] for each, effect in found.effects],
        [phrases.TOTAL, None, None, difference],
    )


def _warnings(found: Comparison) -> Iterator[Text]:
    sites = found.old.site, found.new.site
    names = [site.alternatives[0].name for site in sites if site.alternatives[1:]]
    if len({*map(fold, names)}) > 1:
        yield Text(
            "The first alternatives are compared, and their names differ: “{old}” and “{new}”.",
            "Det första alternativet i varje fil jämförs, och de har olika namn: ”{old}” och "
            "”{new}”.",
        ).format(old=names[0], new=names[1])
    walls = [filter(None, map(site.wall_of, site.barriers)) for site in sites]
    pairs = [{frozenset(map(fold, p)) for wall in each for p in wall.passages} for each in walls]
    if any(pair <= set(map(fold, sites[1].compartments)) for pair in pairs[0] - pairs[1]):
        yield Text(
            "A barrier's row was removed, so fire is now assumed never to pass there. If the wall "
            "itself is gone, keep the row and give it the Base 0.",
            "Raden för en brandcellsgräns har tagits bort, så branden antas nu aldrig spridas "
            "där. Om det är väggen som är borta ska raden stå kvar, med Grund 0.",
        )
    for book in (found.old, found.new):
        if book.site.problems:
            yield Text(
                "Warnings on the inputs of {file}: {n}. Check lists {n:it|them}.",
                "Indata i {file} har gett {n} {n:varning|varningar}. Kör Kontrollera för att se "
                "{n:den|dem}.",
            ).format(file=book.file, n=len(book.site.problems))


def _waterfall(found: Comparison) -> Chart:
    """The rises come first, so that the running total never falls below 0."""
    steps = [(each.label, effect) for each, effect in found.effects if effect]
    if rest := steps[_STEPS:] if len(steps) > _STEPS + 1 else []:
        others = Text("{n} smaller {n:change|changes}", "{n} mindre {n:ändring|ändringar}").format(
            n=len(rest)
        )
        steps[_STEPS:] = [(others, math.fsum(effect for _, effect in rest))]
    steps.sort(key=lambda step: step[1] < 0)
    named = Text("{name}: {sign}{x:exact}", "{name}: {sign}{x:exact}")
    names = [named.format(name=_BEFORE, sign="", x=found.old_loss)]
    starts, level = [0.0], found.old_loss
    for name, effect in steps:
        names.append(named.format(name=name, sign="−" if effect < 0 else "+", x=abs(effect)))
        starts.append(max(min(level, level + effect), 0))
        level += effect
    names.append(named.format(name=_AFTER, sign="", x=found.new_loss))
    lengths = [found.old_loss, *(abs(effect) for _, effect in steps), found.new_loss]
    colours = [look.NAVY, *(look.ORANGE if e > 0 else look.TEAL for _, e in steps), look.NAVY]
    axis = phrases.expected_loss(found.new.site.settings)
    highest = max(map(sum, zip([*starts, 0.0], lengths, strict=True)))
    return Chart(
        "stacked bar",
        Text("From the old expected loss to the new", "Förväntad skadekostnad före och efter"),
        [
            Series(Text("From", "Från"), names, [*starts, 0.0], ""),
            Series(axis, names, lengths, look.NAVY, colours=colours),
        ],
        y=plots.linear_axis(axis, 0, highest),
        legend="none",
    )


def _edits(edits: list[Edit]) -> Iterator[PageBlock]:
    yield Paragraph(
        Text(
            "Every input that was added, removed or changed, also those that do not move the first "
            "alternative's loss at Base. Rows are matched by what they are about, wherever they "
            "stand, so one that was renamed shows as removed and added. Notes are not compared.",
            "Alla indata som har lagts till, tagits bort eller ändrats, även de som inte påverkar "
            "det första alternativets skadekostnad vid grundvärden. Rader matchas efter vad de "
            "gäller, oavsett var de står, så en rad som har bytt namn visas som borttagen och "
            "tillagd. Kommentarer jämförs inte.",
        )
    )
    fields = [
        Field(Text("Sheet", "Blad")),
        Field(Text("Row for", "Raden gäller")),
        Field(Text("What", "Vad")),
    ]
    rows = [[edit.sheet.name, edit.subject, *line] for edit in edits for line in _lines(edit)]
    yield Table([*fields, Field(_BEFORE, "typed"), Field(_AFTER, "typed")], rows)


def _lines(edit: Edit) -> list[list[Content]]:
    if edit.old and edit.new:
        return [[c.name, shown(edit.old, c), shown(edit.new, c)] for c in edit.columns]
    cell = Text("{name} {value}", "{name} {value}")
    whole = join(
        (cell.format(name=c.name, value=shown(edit.old or edit.new, c)) for c in edit.columns), "; "
    )
    if edit.new:
        return [[Text("Row added", "Rad tillagd"), None, whole]]
    return [[Text("Row removed", "Rad borttagen"), whole, None]]
