"""Rows to write on a new sheet Fault trees: a worked example, or trees from a file."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace

from firerisk_xl import limits
from firerisk_xl.faulttree.teseo import FACTORS
from firerisk_xl.faulttree.tree import BasicEvent, FaultTree, Gate, Kind, Logic, value_faults
from firerisk_xl.faulttree.words import KINDS
from firerisk_xl.model.distributions import Beta, Gamma, Lognormal, Normal, Uniform
from firerisk_xl.model.words import DISTRIBUTIONS
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.faulttrees import format as t
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.schema import Column, Entry, Sheet
from firerisk_xl.sheets.table import too_many
from firerisk_xl.text import Text, fold

_LEAST = 1e-12  # The sheet takes no smaller A or B.


def starter(sheet: Sheet, grids: Sequence[Grid]) -> list[Entry]:
    """A tree that nothing uses, so that it changes no result."""
    top = Text("Sprinklers fail", "Sprinklern felar")
    pumps = Text("No pump delivers", "Ingen pump ger vatten")
    electric = Text("No water from electric pump", "Inget vatten från elpumpen")
    diesel = Text("No water from diesel pump", "Inget vatten från dieselpumpen")
    tank = Text("Tank empty", "Tanken är tom")

    def row(name: Text, gate: Text | None, row_type: t.RowType) -> Entry:
        return {t.EVENT: name, t.INPUT_TO: gate, t.TYPE: t.TYPES[row_type]}

    def event(name: Text, gate: Text, row_type: t.RowType, kind: Kind, *values: float) -> Entry:
        numbers = dict(zip((f.MIN, f.BASE, f.MAX, t.EXPOSURE), values, strict=False))
        return {**row(name, gate, row_type), t.KIND: KINDS[kind], **numbers}

    invented = Text("An example with invented numbers.", "Ett exempel med påhittade siffror.")
    levels = zip(FACTORS, (1, 2, 1, 2, 1), strict=True)
    return [
        {**row(top, None, Logic.OR), t.DESCRIPTION: invented},
        {
            **row(Text("Valve left shut", "Ventilen lämnad stängd"), top, "teseo"),
            f.MIN: 0.002,
            f.MAX: 0.02,
            t.KIND: KINDS[Kind.HUMAN],
            **{t.TESEO[factor]: factor.levels[level].name for factor, level in levels},
        },
        event(
            Text("Pipe blocked", "Röret är igensatt"),
            top,
            "probability",
            Kind.PASSIVE,
            0.002,
            0.004,
            0.01,
        ),
        row(pumps, top, Logic.AND),
        row(electric, pumps, Logic.OR),
        event(
            Text("Power cut", "Strömavbrott"),
            electric,
            "probability",
            Kind.ACTIVE,
            0.02,
            0.05,
            0.15,
        ),
        event(tank, electric, "probability", Kind.PASSIVE, 0.001, 0.002, 0.005),
        row(diesel, pumps, Logic.OR),
        event(
            Text("Diesel does not start", "Dieseln startar inte"),
            diesel,
            "rate",
            Kind.ACTIVE,
            0.2,
            0.5,
            1,
            0.1,
        ),
        {
            t.EVENT: tank,
            t.INPUT_TO: diesel,
            f.NOTE: Text(
                "The same tank again: no Type and no numbers.",
                "Samma tank igen: ingen Typ och inga värden.",
            ),
        },
    ]


def entries_of(trees: Sequence[FaultTree]) -> list[Entry]:
    """Each gate, followed by all that is below it. Raises if the sheet cannot hold the trees."""
    parts: dict[str, Gate | BasicEvent] = {}
    for tree in trees:
        parts |= {gate.name: gate for gate in tree.gates}
        parts |= {event.name: event for event in tree.events}
    events = (part for part in parts.values() if isinstance(part, BasicEvent))
    links = Counter(e.uncertainty.link for e in events if e.uncertainty and _distribution(e))
    shared = {link for link, count in links.items() if link and count > 1}
    _require_distinct(parts)
    _require_distinct(sorted(shared))
    # A tree on a sheet is called by its top event.
    titles = {tree.top.name: tree.name for tree in trees if tree.name != tree.top.name}
    entries: list[Entry] = []
    for name, gate, is_new in _outline(parts):
        part = parts[name]
        entry = {t.EVENT: name, t.INPUT_TO: gate}
        label = {t.DESCRIPTION: part.label or titles.get(name)}
        entries.append({**entry, **_definition(part, shared), **label} if is_new else entry)
    if len(entries) > limits.ROWS:
        raise FireRiskError(too_many(len(entries), Text("rows", "rader"), limits.ROWS))
    return entries


def _outline(parts: dict[str, Gate | BasicEvent]) -> Iterator[tuple[str, str | None, bool]]:
    gates = {name: part for name, part in parts.items() if isinstance(part, Gate)}
    used = {name for gate in gates.values() for name in gate.inputs}
    waiting: list[tuple[str, str | None]] = [(n, None) for n in reversed(gates) if n not in used]
    seen = set()
    while waiting:
        name, above = waiting.pop()
        yield name, above, name not in seen
        if name in gates and name not in seen:
            waiting += [(each, name) for each in reversed(gates[name].inputs)]
        seen.add(name)


def without_distribution(trees: Sequence[FaultTree]) -> list[str]:
    """The uncertain events that the sheet can only hold as one number."""
    events = (event for tree in trees for event in tree.events)
    return [event.name for event in events if event.uncertainty and not _distribution(event)]


def truncated(trees: Sequence[FaultTree]) -> list[str]:
    """The events of whose distribution the sheet drops over 1 %, as outside the valid range."""
    names = []
    for event in (event for tree in trees for event in tree.events):
        shape = event.uncertainty.distribution if event.uncertainty else None
        if isinstance(shape, Gamma | Normal | Lognormal) and _distribution(event):
            high = math.inf if event.is_rate else 1.0
            if replace(shape, low=0.0, high=high).kept < 0.99:
                names.append(event.name)
    return names


def _require_distinct(names: Iterable[str]) -> None:
    spelt: dict[str, str] = {}
    for name in names:
        if spelt.setdefault(fold(name), name) != name:
            raise FireRiskError(_ALIKE.format(first=spelt[fold(name)], second=name))


def _definition(part: Gate | BasicEvent, shared_links: Container[str]) -> Entry:
    if isinstance(part, Gate):
        return {t.TYPE: t.TYPES[part.logic], t.K: part.at_least}
    entry: dict[Column, object] = {
        t.TYPE: t.TYPES["rate" if part.is_rate else "probability"],
        f.BASE: part.value,
        t.EXPOSURE: part.exposure,
        t.KIND: part.kind and KINDS[part.kind],
    }
    if part.uncertainty is None:
        return entry
    if not (distribution := _distribution(part)):
        return entry | {f.NOTE: _ONE_NUMBER}
    link = part.uncertainty.link
    return {**entry, **distribution, f.LINK: link if link in shared_links else None}


def _distribution(event: BasicEvent) -> Entry:
    """The cells that give the event its distribution; none if the sheet cannot express it."""
    shape = event.uncertainty.distribution if event.uncertainty else None
    match shape:
        case Uniform(low, high) if not (value_faults(event, low) or value_faults(event, high)):
            return {f.DISTRIBUTION: DISTRIBUTIONS["uniform"], f.MIN: low, f.MAX: high}
        case Beta(a, b, 0, 1) | Gamma(a, b) | Normal(a, b) | Lognormal(a, b) if min(a, b) >= _LEAST:
            return {f.DISTRIBUTION: DISTRIBUTIONS[type(shape).__name__.lower()], f.A: a, f.B: b}
    return {}


_ONE_NUMBER = Text(
    "Uncertain in the imported file, with a distribution that this sheet cannot hold.",
    "Osäker i den importerade filen, med en fördelning som detta blad inte stöder.",
)
_ALIKE = Text(
    'In a workbook "{first}" and "{second}" would be the same name, as letter case and spaces do '
    "not count there. Rename one of them in the file.",
    'I en arbetsbok vore "{first}" och "{second}" samma namn, eftersom versaler och mellanslag '
    "inte räknas där. Byt namn på det ena i filen.",
)
