"""Carries an alternative's own basic events through to the rows computed from their trees."""

from __future__ import annotations

from dataclasses import replace

from firerisk_xl.faulttree.site_trees import SiteTrees
from firerisk_xl.model import words
from firerisk_xl.model.design import design_of
from firerisk_xl.model.quantity import with_computed_bases
from firerisk_xl.model.site import Parameter, Site
from firerisk_xl.sheets.faulttrees.sources import Sources
from firerisk_xl.text import fold


def with_varied_rows(site: Site, sources: Sources, trees: SiteTrees) -> Site:
    """Give each alternative its own copy of every general row whose tree it changes."""
    quantities, parameters = list(site.quantities), list(site.parameters)
    barriers = list(site.barriers)
    general = {i: use for i, use in trees.uses.items() if not quantities[i].alternative}
    below = {use.gate: trees.parts.tree(use.gate) for use in general.values()}
    for name in dict.fromkeys(alternative for _, alternative in trees.rows if alternative):
        design = design_of(site, name)
        applying, copies = design.quantities, {}
        for index, use in general.items():
            if index in applying and trees.differs(below[use.gate], name):
                quantity = quantities[index]
                copies[index] = len(quantities)
                sources.uses[len(quantities)] = use
                quantities.append(
                    replace(
                        quantity,
                        code=f"{quantity.code} ({name})",
                        label=words.label(quantity.label, alternative=name),
                        alternative=name,
                        identity=quantity.identity + fold(name),
                        formula=sources.formula(use, name),
                    )
                )
        varied = [row for row in site.parameters if row.quantity in copies]
        # An alternative's row overrides every general row, also those of the areas under it.
        # So those are copied to the alternative too, to keep applying.
        parameters += [
            replace(row, alternative=name, quantity=copies.get(row.quantity, row.quantity))
            for row in site.parameters
            if not row.alternative
            and row.quantity in applying
            and any(_lies_under(site, row, each) for each in varied)
        ]
        barriers += [
            replace(row, alternative=name, quantity=copies[row.quantity])
            for row in site.barriers
            if row.quantity in copies
        ]
    return replace(
        site,
        quantities=with_computed_bases(quantities),
        parameters=tuple(parameters),
        barriers=tuple(barriers),
    )


def _lies_under(site: Site, row: Parameter, other: Parameter) -> bool:
    return row.name == other.name and other.area in (*site.lineage(row.area), "")
