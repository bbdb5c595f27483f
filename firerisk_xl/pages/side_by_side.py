"""What the pages share that show more than the first alternative."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from firerisk_xl.model.site import Site
from firerisk_xl.pages.blocks import Field, Table
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text, fold

Row = tuple[Text | str, Sequence[float]]

_WIDEST = 3  # columns for the names; more would part them from their figures
_UNKNOWN = Text(
    'There is no alternative "{name}". The site has: {names}.',
    'Det finns inget alternativ "{name}". Anläggningen har: {names}.',
)


def with_detail(site: Site, names: Sequence[str]) -> Site:
    """As if these alternatives were marked In detail, a column that format 1 lacks."""
    known = [each.name for each in site.alternatives]
    for name in names:
        if fold(name) not in map(fold, known):
            raise FireRiskError(_UNKNOWN.format(name=name, names="; ".join(known)))
    wanted = set(map(fold, names))
    marked = (
        replace(x, is_detailed=True) if fold(x.name) in wanted else x for x in site.alternatives
    )
    return replace(site, alternatives=tuple(marked))


def in_detail(site: Site) -> list[int]:
    """The first alternative, and those that are marked In detail."""
    return [index for index, each in enumerate(site.alternatives) if each.is_detailed or not index]


def naming(heading: Text, site: Site, alternative: int) -> Text:
    """A heading that says which alternative it is for, where there are several."""
    return (
        heading + f": {site.alternatives[alternative].name}" if site.alternatives[1:] else heading
    )


def side_by_side(
    site: Site,
    what: Text,
    rows: Sequence[Row],
    room: int,
    total: Row | None = None,
) -> Iterator[Table]:
    """An amount for each row and alternative, in tables of at most `room` alternatives."""
    largest = max((abs(value) for _, values in rows for value in values), default=0)
    for first in range(0, len(site.alternatives), room):
        part = slice(first, first + room)
        fields = [Field(each.name, "amount", largest=largest) for each in site.alternatives[part]]
        yield Table(
            [Field(what, span=min(1 + room - len(fields), _WIDEST)), *fields],
            [[name, *values[part]] for name, values in rows],
            total and [total[0], *total[1][part]],
        )
