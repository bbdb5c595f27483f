"""Reads the sheet Correlations."""

from __future__ import annotations

from dataclasses import dataclass, replace

from firerisk_xl import limits
from firerisk_xl.model.correlation import completed, connected, draw_key, joint_samples
from firerisk_xl.model.distributions import JointSample
from firerisk_xl.model.site import Site
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.spelling import suggestion
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold

_MOST_ROWS_SIFTED = 30
_NOTICEABLE = 0.05

_UNKNOWN = Text(
    'No row has the Code or Link "{typed}". A code that was made up for a blank cell does not '
    "count: type it in its row.",
    'Ingen rad har Kod eller Koppling "{typed}". Automatiskt skapade koder räknas inte: skriv in '
    "koden på sin rad.",
)
_AMBIGUOUS = Text(
    '"{typed}" is both the Code of one row and the Link of others. Rename one of them.',
    '"{typed}" är både Kod för en rad och Koppling för andra. Byt namn på den ena.',
)
_NOT_DRAWN = Text(
    'This row is not used, as "{typed}" is not drawn in a simulation: it is certain, fixed or '
    "computed from a fault tree.",
    'Raden används inte, eftersom "{typed}" inte slumpas i simuleringen: värdet är säkert, fast '
    "eller beräknat från ett felträd.",
)
_SAME = Text(
    "The two are the same quantity, or share a Link and so move as one. Remove this row or the "
    "Link.",
    "De två är samma variabel, eller har samma Koppling och följs därför åt. Ta bort denna rad "
    "eller kopplingen.",
)
_IMPOSSIBLE = Text(
    "No joint distribution has all the correlations in rows {rows}. Weaken them, or check their "
    "signs.",
    "Korrelationerna på rad {rows} kan inte gälla samtidigt. Minska dem eller kontrollera tecknen.",
)
_FORCED = Text(
    'The correlations in rows {rows} cannot hold unless other pairs are correlated too. "{one}" '
    'and "{other}" get the most, {value:.2f}. Add rows for such pairs to choose yourself.',
    'Korrelationerna på rad {rows} kan bara gälla om också andra par är korrelerade. "{one}" och '
    '"{other}" får den starkaste, {value:.2f}. Lägg till rader för sådana par för att välja själv.',
)
_JOINT = Text(
    '"{one}" and "{other}" are updated together by the evidence, which settles how they depend on '
    "each other, so only one of them can be correlated here. Change or remove rows: {rows}.",
    '"{one}" och "{other}" uppdateras tillsammans, och underlaget avgör beroendet mellan dem, så '
    "bara en av dem kan korreleras här. Ändra eller ta bort rader: {rows}.",
)

Pair = tuple[str, str]


@dataclass(frozen=True)
class Correlations:
    """As stated, by `draw_key`. `names` gives each key's Code or Link as it was typed."""

    values: dict[Pair, float]
    rows: dict[Pair, Row]
    names: dict[str, str]

    def row_numbers(self, pairs: list[Pair]) -> str:
        return ", ".join(str(self.rows[pair].index + 1) for pair in pairs)


def finish(reading: Reading, site: Site) -> Site:
    """Runs before the evidence, so that the quantities have their correlations at every date."""
    stated = _read(reading, site)
    if len(stated.names) > limits.CORRELATED:
        things = Text("correlated quantities", "korrelerade variabler")
        reading.limit(f.CORRELATIONS, len(stated.names), things, limits.CORRELATED)
        return site
    others: dict[str, list[tuple[str, float]]] = {}
    for keys in connected(stated.values):
        pairs = [pair for pair in stated.values if pair[0] in keys]
        for (one, other), value in _completed(stated, pairs).items():
            if value:
                others.setdefault(one, []).append((other, value))
                others.setdefault(other, []).append((one, value))
    quantities = tuple(
        replace(each, correlations=tuple(found))
        if (found := others.get(draw_key(each, i)))
        else each
        for i, each in enumerate(site.quantities)
    )
    return replace(site, quantities=quantities).with_part(stated)


def check(reading: Reading, site: Site) -> None:
    """The draws of a joint posterior can be put in order by one of its quantities only."""
    stated, joints = site.part(Correlations), joint_samples(site.quantities)
    first: dict[JointSample, str] = {}
    for key in stated.names if stated else ():
        if stated and key in joints and (one := first.setdefault(joints[key], key)) != key:
            pairs = [pair for pair in stated.rows if one in pair or key in pair]
            names = {"one": stated.names[one], "other": stated.names[key]}
            message = _JOINT.format(rows=stated.row_numbers(pairs), **names)
            stated.rows[pairs[-1]].error(f.CORRELATED, message)


def _read(reading: Reading, site: Site) -> Correlations:
    stated = Correlations({}, {}, {})
    keys = [draw_key(each, index) for index, each in enumerate(site.quantities)]
    codes = {code: keys[index] for code, index in reading.codes.items()}
    links = {
        fold(each.link): key for each, key in zip(site.quantities, keys, strict=True) if each.link
    }
    drawn = {key for each, key in zip(site.quantities, keys, strict=True) if each.distribution}

    def key_of(row: Row, column: Column) -> str:
        typed = row.name(column)
        code, link = codes.get(fold(typed)), links.get(fold(typed))
        if code and link and code != link:
            row.error(column, _AMBIGUOUS.format(typed=typed))
        elif typed and not (code or link):
            known = [site.quantities[index].code for index in reading.codes.values()]
            hint = suggestion(typed, [*known, *(q.link for q in site.quantities if q.link)])
            row.error(column, _UNKNOWN.format(typed=typed) + hint)
        return code or link or ""

    for row in reading.rows(f.CORRELATIONS):
        named = {column: key_of(row, column) for column in (f.CORRELATED, f.WITH)}
        value = row.number(f.CORRELATION, -1, 1)
        one, other = sorted(named.values())
        if row.is_sound and one == other:
            row.error(f.WITH, _SAME)
        if not row.is_sound or value is None or not reading.is_first(row, f.WITH, one, other):
            continue
        if idle := [column for column, key in named.items() if key not in drawn]:
            if not reading.has_errors:  # or the quantity's own row may be at fault
                row.warn(idle[0], _NOT_DRAWN.format(typed=row.name(idle[0])))
            continue
        stated.values[one, other], stated.rows[one, other] = value, row
        for column, key in named.items():
            stated.names.setdefault(key, row.name(column))
    return stated


def _completed(stated: Correlations, pairs: list[Pair]) -> dict[Pair, float]:
    """For one connected set of pairs; none if they are impossible, which is reported."""
    found = completed({pair: stated.values[pair] for pair in pairs})
    if found is None:
        # Rows that the contradiction does not need are left out of the message.
        for pair in pairs if len(pairs) <= _MOST_ROWS_SIFTED else ():
            rest = [each for each in pairs if each != pair]
            if completed({each: stated.values[each] for each in rest}) is None:
                pairs = rest
        message = _IMPOSSIBLE.format(rows=stated.row_numbers(pairs))
        stated.rows[pairs[0]].error(f.CORRELATION, message)
        return {}
    forced = [(abs(value), pair) for pair, value in found.items() if pair not in stated.values]
    if forced and max(forced)[0] >= _NOTICEABLE:
        one, other = pair = max(forced)[1]
        names = {"one": stated.names[one], "other": stated.names[other]}
        message = _FORCED.format(rows=stated.row_numbers(pairs), value=found[pair], **names)
        stated.rows[pairs[0]].warn(f.CORRELATION, message)
    return found
