"""Reads which areas' event trees to draw."""

from __future__ import annotations

from collections.abc import Sequence

from firerisk_xl.faulttree.site_trees import TreesToDraw
from firerisk_xl.model.site import Site
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.faulttrees import format as t
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.reader import start_reading
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Entry, Sheet
from firerisk_xl.sheets.structure import leaf_names
from firerisk_xl.text import Text

_MOST_TREES = 100


def finish(reading: Reading, site: Site) -> Site:
    places = {alternative.name: place for place, alternative in enumerate(site.alternatives)}
    choices: dict[tuple[str, int], None] = {}
    for row in reading.rows(t.TREES_TO_DRAW):
        area = row.one_of(t.DRAWN_AREA, reading.areas, f.AREAS)
        alternative = row.one_of(t.DRAWN_ALTERNATIVE, reading.alternatives, f.ALTERNATIVES)
        if not reading.has_errors:
            leaves = (leaf for leaf in site.leaves if area in site.lineage(leaf))
            choices |= dict.fromkeys((leaf, places.get(alternative, 0)) for leaf in leaves)
    reading.limit(
        t.TREES_TO_DRAW, len(choices), Text("trees to draw", "träd att rita"), _MOST_TREES
    )
    return site.with_part(TreesToDraw(tuple(choices))) if choices else site


def starter(sheet: Sheet, grids: Sequence[Grid]) -> list[Entry]:
    """The first area where fires start."""
    return [{t.DRAWN_AREA: name} for name in leaf_names(start_reading(grids))[:1]]
