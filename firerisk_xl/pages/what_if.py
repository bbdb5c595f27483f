"""The consultant's own questions: stress cases and sensitivity tables."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.what_if import filled, stress_losses
from firerisk_xl.model.questions import Change, stress_cases_of, tables_of
from firerisk_xl.pages import phrases, plots, spread_remarks
from firerisk_xl.pages.blocks import (
    Charts,
    Content,
    Field,
    Heading,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.heat_map import heat_map
from firerisk_xl.pages.side_by_side import naming, side_by_side
from firerisk_xl.text import Text, join, significant

_COLUMNS = 7
_CHARTED = 15
_CASE = Text("Case", "Fall")
_BASE_CASE = Text("Base case", "Grundfall")


def what_if(study: Study) -> Page | None:
    blocks = list(_stress_cases(study))
    for table in tables_of(study.site):
        blocks += heat_map(study, study.once(filled, table), 1, _COLUMNS)
    if not blocks:
        return None
    blocks += spread_remarks.on_loss(study)
    subtitle = phrases.subtitle(study, first_only=False)
    return Page(Text("What if", "Parameterstudier"), subtitle, (26, *[10.5] * _COLUMNS), blocks)


def _stress_cases(study: Study) -> Iterator[PageBlock]:
    site, cases = study.site, stress_cases_of(study.site)
    if not cases:
        return
    losses = study.once(stress_losses)
    bases = [study.expected(index) for index in range(len(site.alternatives))]
    own: list[float] = losses[0].tolist()
    yield Heading(naming(Text("Stress cases", "Stressfall"), site, 0))
    yield Paragraph(
        Text(
            "Each case shows what the expected loss would be if its changes were lasting, "
            "with all else at Base. A case is a question, and says nothing of how likely it is.",
            "Varje fall visar vad den förväntade skadekostnaden skulle bli om ändringarna blev "
            "bestående, med övriga variabler vid grundvärden. Fallen är hypotetiska, och tabellen "
            "säger inget om hur sannolika de är.",
        )
    )
    rows: list[list[Content]] = [[_BASE_CASE, None, bases[0], None]]
    for case, loss in zip(cases, own, strict=True):
        changes = join((_described(study, change) for change in case.changes), "\n")
        rows.append([case.name, changes, loss, loss / bases[0] - 1 if bases[0] else None])
    yield Table(
        [
            Field(_CASE),
            Field(Text("What changes", "Vad som ändras"), span=_COLUMNS - 2),
            Field(Text("Expected loss a year", "Förväntad skadekostnad per år"), "amount"),
            Field(Text("Change", "Ändring"), "change"),
        ],
        rows,
    )
    names: list[Text | str] = [_BASE_CASE, *(case.name for case in cases)]
    axis = phrases.expected_loss(study.settings)
    if len(cases) <= _CHARTED:
        title = naming(
            Text("The cases beside the base case", "Stressfallen jämförda med grundfallet"), site, 0
        )
        yield Charts([plots.ranking(title, axis, names, [bases[0], *own])])
    if len(bases) > 1:
        heading = Text(
            "Expected loss in each alternative, ", "Förväntad skadekostnad per alternativ, "
        )
        yield Heading(heading + phrases.a_year(study.settings))
        table = list(zip(names, [bases, *losses.T.tolist()], strict=True))
        yield from side_by_side(site, _CASE, table, _COLUMNS)


def _described(study: Study, change: Change) -> Text:
    members = [study.site.quantities[index] for index in change.input.members]
    label = change.input.label
    if len(members) > 1:
        label += Text(" (all {n} values)", " (alla {n} värden)").format(n=len(members))
    number = significant(change.number, 4 if change.is_factor else 6)
    if change.is_factor:
        return label + Text(" × {x:,.10g}", " × {x:,.10g}").format(x=number)
    text = phrases.with_unit(label, {members[0].measure}, study.settings)
    text += Text(": {x:,.10g}", ": {x:,.10g}").format(x=number)
    if len({each.base for each in members}) == 1:
        was = Text(" instead of {x:,.10g}", " i stället för {x:,.10g}")
        text += was.format(x=significant(members[0].base, 4))
    return text
