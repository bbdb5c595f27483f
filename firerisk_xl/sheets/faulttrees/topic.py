"""How the sheet Fault trees takes part in reading a site."""

from __future__ import annotations

from firerisk_xl.faulttree.site_trees import SiteTrees
from firerisk_xl.model.design import design_of
from firerisk_xl.model.site import Site
from firerisk_xl.sheets import checks
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.faulttrees.alternatives import with_varied_rows
from firerisk_xl.sheets.faulttrees.entries import starter
from firerisk_xl.sheets.faulttrees.rows import TreeRows
from firerisk_xl.sheets.faulttrees.sources import Sources
from firerisk_xl.sheets.faulttrees.warnings import missing_negations, shared_events
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.text import Text, fold

__all__ = ["finish", "offer", "starter"]

# The key under which `offer` leaves its Sources for `finish`. No gate can have this name.
_SOURCES_KEY = ""


def offer(reading: Reading, site: Site) -> None:
    sources = reading.sources[_SOURCES_KEY] = Sources(TreeRows(reading))
    sources.offer()


def finish(reading: Reading, site: Site) -> Site:
    sources = reading.sources.pop(_SOURCES_KEY)
    assert isinstance(sources, Sources)
    _refuse_ambiguous_names(reading, sources)
    trees = sources.trees
    if reading.has_errors or not trees or not trees.parts.gates:
        return site
    _warn_of_missing_numbers(sources, trees)
    if trees.uses:
        reading.problems += missing_negations(site, trees)
        typed, site = site, with_varied_rows(site, sources, trees)
        site = site.with_part(trees.quantities)
        designs = [design_of(site, alternative.name) for alternative in site.alternatives]
        if len(site.quantities) > len(typed.quantities):
            # The branches of a node may sum to something else with an alternative's events.
            header = reading.header(f.PARAMETERS)
            found = [checks.check_design(site, design, header) for design in designs]
            reading.problems += checks.in_alternatives(site, found)
        found = [shared_events(site, design, trees) for design in designs]
        reading.problems += checks.in_alternatives(site, found)
        _warn_of_unused_rows(reading, site, trees)
    return site.with_part(trees)


def _refuse_ambiguous_names(reading: Reading, sources: Sources) -> None:
    others = {fold(name) for name, source in reading.sources.items() if source is not sources}
    for row in reading.computed.values():
        typed = row.name(f.COMPUTED_FROM)
        if fold(typed) in others and sources.use_of(typed):
            message = Text(
                'Both an estimate and an event on Fault trees are called "{name}". Rename one.',
                'Både en skattning och en händelse på Felträd heter "{name}". Byt namn på den ena.',
            )
            row.error(f.COMPUTED_FROM, message.format(name=typed))


def _warn_of_missing_numbers(sources: Sources, trees: SiteTrees) -> None:
    message = Text(
        '"{name}" has no number, so the tree "{top}" gets cut sets but no result.',
        '"{name}" saknar värde, så trädet "{top}" får snitt men inget resultat.',
    )
    for top in trees.parts.tops:
        rows = trees.rows_of(trees.parts.tree(top), "")
        blank = [row.event.name for row in rows if not row.typed]
        if len(blank) < len(rows):
            for name in blank:
                sources.rows.homes[name].warn(f.BASE, message.format(name=name, top=top))


def _warn_of_unused_rows(reading: Reading, site: Site, trees: SiteTrees) -> None:
    message = Text(
        'This row changes no loss: nothing in "{alternative}" is computed from a tree with '
        '"{name}" in it.',
        'Denna rad påverkar ingen skadekostnad: inget i "{alternative}" beräknas från ett träd '
        'där "{name}" ingår.',
    )
    used = {index for each in site.quantities if each.formula for index in each.formula.inputs}
    for (name, alternative), row in trees.rows.items():
        if alternative and row.typed and row.index not in used:
            reading.warn(row.typed.cell, message.format(name=name, alternative=alternative))
