"""Warnings for fault trees that are legal but probably not used as meant."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.faulttree.site_trees import SiteTrees
from firerisk_xl.faulttree.tree import Logic
from firerisk_xl.model.design import Design
from firerisk_xl.model.shared_events import MOST_SHARED_EVENTS, dependence
from firerisk_xl.model.site import DESTROYED, Site, Tree
from firerisk_xl.problems import Problem
from firerisk_xl.sheets.checks import listed
from firerisk_xl.text import Text, fold

# Parameters of the standard tree that are chances of success, though a fire can end badly anyway.
_ALARMS = ("alarm", "larm")


def shared_events(site: Site, design: Design, trees: SiteTrees) -> Iterator[Problem]:
    """Each dependence between two fault trees on one path that the engine leaves out."""
    names = {row.index: row.event.name for row in trees.rows.values()}
    told = set()
    for each in dependence(site, design).left_out:
        first, second = trees.uses[each.earlier].gate, trees.uses[each.later].gate
        if frozenset((first, second)) not in told:
            told.add(frozenset((first, second)))
            message = (_SAME_TREE if first == second else _SHARED).format(
                first=first,
                second=second,
                cell=site.quantities[each.earlier].cell,
                events=listed([names[index] for index in each.events]),
            )
            message += (_TOO_MANY if each.is_over_limit else _NOT_A_BRANCH) + _CURE
            limitation = _UNDERSTATED.format(first=first, second=second)
            yield Problem(site.quantities[each.later].cell, message, False, limitation)


def missing_negations(site: Site, trees: SiteTrees) -> Iterator[Problem]:
    """Warns where a chance of success is computed from a tree without "not", and is below 0.5.

    A tree gives the chance of failing, so the negation has probably been forgotten.
    """
    successes = {name for tree in site.trees.values() for name in _successes(tree)}
    rows = {row.quantity for row in site.parameters if row.name in successes}
    rows |= {row.quantity for row in site.barriers}
    for index, use in trees.uses.items():
        quantity = site.quantities[index]
        is_negated = use.is_negated or trees.parts.gates[use.gate].logic is Logic.NOT
        if index in rows and not is_negated and quantity.base < 0.5:
            message = _NOT_NEGATED.format(name=use.gate, value=quantity.base)
            yield Problem(quantity.cell, message, is_error=False)


def _successes(tree: Tree) -> Iterator[str]:
    """The parameters of branches that avert a burn-out which is still possible at their node."""
    at_risk = {DESTROYED}
    for node in reversed(tree.order):
        branches = tree.nodes[node]
        if any(branch.next in at_risk for branch in branches):
            at_risk.add(node)
            yield from (
                branch.parameter
                for branch in branches
                if branch.next not in at_risk or fold(branch.parameter) in _ALARMS
            )


_SHARED = Text(
    'One fire can meet both "{second}" here and "{first}" at {cell}, and the two fault trees '
    "share {events}.",
    'Samma brand kan bero av både "{second}" här och "{first}" i {cell}, och de två felträden '
    "delar {events}.",
)
_SAME_TREE = Text(
    'One fire can meet the fault tree "{first}" both here and at {cell}, so both rest on {events}.',
    'Samma brand kan bero av felträdet "{first}" både här och i {cell}, så båda bygger på '
    "{events}.",
)
_TOO_MANY = Text(
    " Only the {most} likeliest shared events are allowed for.",
    " Hänsyn tas bara till de {most} troligaste gemensamma händelserna.",
).format(most=MOST_SHARED_EVENTS)
_NOT_A_BRANCH = Text(
    " A barrier, an origin and a node with more than two branches are taken as independent.",
    " En brandcellsgräns, ett ursprung och en nod med fler än två grenar räknas som oberoende.",
)
_CURE = Text(
    " So a failure of both at once is likely to be understated. Make a shared cause a node of the "
    "event tree, or give separate parts separate names.",
    " Därför underskattas troligen samtidiga fel i båda. Gör en gemensam orsak till en nod i "
    "händelseträdet, eller ge skilda komponenter skilda namn.",
)
_UNDERSTATED = Text(
    'The failures "{first}" and "{second}" have causes in common that the study does not fully '
    "allow for. The risk that both happen in one fire, and so the loss, is likely to be "
    "understated.",
    "Felen ”{first}” och ”{second}” har gemensamma orsaker som utredningen inte fullt ut tar "
    "hänsyn till. Sannolikheten att båda inträffar vid samma brand, och därmed skadekostnaden, "
    "underskattas troligen.",
)
_NOT_NEGATED = Text(
    "This row is the chance that something works or holds, but gets only {value:.3g} from the "
    'fault tree "{name}". If the tree describes a failure, type "not {name}".',
    "Denna rad är sannolikheten att något fungerar eller håller, men får bara {value:.3g} från "
    'felträdet "{name}". Skriv "inte {name}" om trädet beskriver ett fel.',
)
