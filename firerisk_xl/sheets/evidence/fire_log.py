"""Reads the sheet Fire log."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Iterator, Sequence

from firerisk_xl.evidence.counting import Account, Branches, Fire, chances_at_base
from firerisk_xl.evidence.record import DatedObservation, LoggedFire, Period
from firerisk_xl.evidence.tracing import Fact, Trace, branch_fact, family, system_fact
from firerisk_xl.model import words
from firerisk_xl.model.design import Design, design_of, quantity_of
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.model.site import FREQUENCY, Site, Tree
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.checks import listed
from firerisk_xl.sheets.evidence import columns as c
from firerisk_xl.sheets.evidence.periods import count_fires, read_periods
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.spelling import Names, suggestion
from firerisk_xl.sheets.structure import RESERVED_OUTCOMES
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold, join

_NOT_AN_OUTCOME = Text(
    'The tree of this area does not end in "{typed}". Choose among: {outcomes}.',
    'Områdets träd saknar utfallet "{typed}". Välj bland: {outcomes}.',
)
_NO_PARAMETER = Text(
    'The tree of this area has no probability called "{typed}".',
    'Områdets träd har ingen sannolikhet som heter "{typed}".',
)
_NO_BRANCH = Text(
    'The tree of this area has no branch called "{typed}".',
    'Områdets träd har ingen gren som heter "{typed}".',
)
_WHICH_PART = Text(
    "The probabilities differ between {areas}. Name the area where the fire started.",
    "Sannolikheterna skiljer sig mellan {areas}. Ange området där branden började.",
)
_OUTSIDE = Text(
    "The fire lies outside the log's period, so it counts for origin and branches but not for the "
    "frequency. Check the dates. If only large fires are remembered from then, remove it.",
    "Branden ligger utanför loggens period, så den räknas för ursprung och grenar men inte för "
    "frekvensen. Kontrollera datumen. Ta bort den om bara stora bränder är kända från den tiden.",
)
_NO_OUTCOME = Text(
    "With no Outcome this fire is left out of the branches, while others count. That skews them "
    "if it is mostly small fires that lack one. Fill it in.",
    "Utan Utfall räknas denna brand inte i grenarna, medan andra räknas. Det snedvrider dem om "
    "det mest är små bränder som saknar utfall. Fyll i det.",
)
_WHICH_DESIGN = Text(
    'The log is taken to be of "{first}", although the Baseline is "{baseline}". Name the design '
    'that stood in the column Alternative, on the row "log starts" or on each fire.',
    'Loggen antas gälla "{first}", trots att jämförelsealternativet är "{baseline}". Ange det '
    'alternativ som gällde i kolumnen Alternativ, på raden "loggen börjar" eller för varje brand.',
)
_UNASKED = Text("the tree does not ask about {names}", "trädet innehåller inte {names}")

_Nodes = dict[str, Branches]


class FireLog:
    """Without `has_skeleton`, which is sound areas and trees, only the cells are checked."""

    def __init__(self, reading: Reading, site: Site, has_skeleton: bool) -> None:
        self._reading, self._site, self._has_skeleton = reading, site, has_skeleton
        self._designs: dict[str, Design] = {}
        self._leaves: dict[tuple[str, str], list[tuple[str, _Nodes]]] = {}
        self._accounts: dict[tuple[object, ...], Account] = {}
        self._areas: dict[Fire, str] = {}
        self.fires: list[Fire] = []
        rows = [(r, r.choice(c.ENTRY, c.ENTRIES) or "fire") for r in reading.rows(c.FIRE_LOG)]
        marks = [(row, entry) for row, entry in rows if entry != "fire"]
        self.periods = tuple(read_periods(reading, marks))
        self._has_periods = bool(self.periods) and all(row.is_sound for row, _ in marks)
        fires = [row for row, entry in rows if entry == "fire" and row.is_sound]
        has_outcomes = any(row.has(c.OUTCOME) for row in fires)
        for row in fires:
            self._read_fire(row)
            if has_outcomes and row.is_sound and not row.has(c.OUTCOME):
                row.warn(c.OUTCOME, _NO_OUTCOME)
        self.fires.sort(key=lambda fire: fire.date)

    def counted(
        self, quantities: Sequence[Quantity]
    ) -> tuple[list[LoggedFire], list[DatedObservation]]:
        """Each fire in words, and its counts, with unknown paths weighed at these Base values."""
        described: list[LoggedFire] = []
        counts: list[DatedObservation] = []
        accounts = {fire.account for fire in self.fires if fire.account}
        traces = {account: account.trace(quantities) for account in accounts}
        for fire in self.fires:
            outcome, traced, path = "", None, Text("", "")
            if account := fire.account:
                outcome, traced = account.outcome, traces[account]
                path = _in_words(account, traced)
            is_in_period = self._period_of(fire.date) is not None
            area = self._areas[fire]
            described.append(LoggedFire(fire.date, area, outcome, path, is_in_period, fire.cell))
            counts += fire.counts(traced)
        return described, counts

    def frequencies(self, observed: Sequence[DatedObservation]) -> Iterator[DatedObservation]:
        dates = [fire.date for fire in self.fires]
        for period in self.periods if self._has_skeleton else ():
            if (index := self.frequency_of(period)) is not None:
                cuts = (seen.date for seen in observed if seen.quantity == index and seen.date)
                yield from count_fires(period, index, dates, cuts)

    def frequency_of(self, period: Period) -> int | None:
        row = self._design(period.alternative).site_wide.get(FREQUENCY)
        return row.quantity if row else None

    def _period_of(self, date: dt.date) -> Period | None:
        return next((each for each in self.periods if each.first <= date <= each.last), None)

    def _design(self, alternative: str) -> Design:
        if alternative not in self._designs:
            first, baseline = self._site.alternatives[0].name, self._site.settings.baseline
            if not alternative and fold(baseline) not in ("", fold(first)):
                message = _WHICH_DESIGN.format(first=first, baseline=baseline)
                self._reading.warn(self._reading.header(c.FIRE_LOG), message)
            self._designs[alternative] = design_of(self._site, alternative or first)
        return self._designs[alternative]

    def _read_fire(self, row: Row) -> None:
        reading = self._reading
        date = row.date(c.LOG_DATE) if row.need(c.LOG_DATE) else None
        area = row.one_of(c.LOG_AREA, reading.areas, f.AREAS)
        alternative = row.one_of(c.LOG_ALTERNATIVE, reading.alternatives, f.ALTERNATIVES)
        if not row.is_sound or not date or not self._has_skeleton:
            return
        period = self._period_of(date)
        if self._has_periods and not period:
            row.warn(c.LOG_DATE, _OUTSIDE)
        design = self._design(alternative or (period.alternative if period else ""))
        origins, account = list(self._origins(area, design)), self._account(row, area, design)
        try:
            fire = Fire(date, row.cell(c.LOG_DATE), origins, account, self._site.quantities)
        except FireRiskError as error:
            row.error(c.OUTCOME, error.message)
            return
        self.fires.append(fire)
        self._areas[fire] = area

    def _origins(self, area: str, design: Design) -> Iterator[tuple[Branches, int]]:
        for within in self._site.lineage(area):
            siblings = self._site.children[self._site.areas[within].part_of]
            rows = map(design.origins.get, siblings)
            yield [row.quantity if row else None for row in rows], siblings.index(within)

    def _account(self, row: Row, area: str, design: Design) -> Account | None:
        """None if the row tells nothing of the fire's course, or it or its tree has errors."""
        told = (c.OUTCOME, c.WORKED, c.FAILED, c.BRANCH)
        if not any(row.has(column, part) for column in told for part in row.parts(column)):
            return None
        (leaf, groups), *unlike = self._unlike_leaves(area, design)
        if unlike:
            row.error(c.LOG_AREA, _WHICH_PART.format(areas=listed([leaf, unlike[0][0]])))
            return None
        tree = self._site.tree_of(leaf)
        outcome, facts = _outcome(row, tree), _facts(row, tree)
        key = (leaf, design.name, outcome, *facts)
        if row.is_sound and key not in self._accounts:
            typed = self._site.quantities
            chances = (chances_at_base(each, typed) for each in groups.values())
            is_whole = all((leaf, name) in design.parameters for name in tree.parameters)
            if is_whole and not math.isnan(sum(map(sum, chances))):
                self._accounts[key] = Account(tree, groups, outcome, facts, typed)
        return self._accounts.get(key) if row.is_sound else None

    def _unlike_leaves(self, area: str, design: Design) -> list[tuple[str, _Nodes]]:
        """Of the leaves within the area, one for each set of rows that they use."""
        site = self._site
        if (area, design.name) not in self._leaves:
            found: dict[str, tuple[str, _Nodes]] = {}
            for leaf in (a for a in site.leaves if not area or area in site.lineage(a)):
                tree = site.tree_of(leaf)
                groups: _Nodes = {
                    node: [quantity_of(design, leaf, branch) for branch in tree.nodes[node]]
                    for node in tree.order
                }
                found.setdefault(repr((tree.name, groups)), (leaf, groups))
            self._leaves[area, design.name] = list(found.values())
        return self._leaves[area, design.name]


def _outcome(row: Row, tree: Tree) -> str:
    typed = row.name(c.OUTCOME) if row.need(c.OUTCOME) else ""
    found = Names(tree.outcomes).find(RESERVED_OUTCOMES.get(fold(typed), typed))
    if not found:
        outcomes = join(map(words.outcome_name, tree.outcomes[:12]), "; ")
        row.error(c.OUTCOME, _NOT_AN_OUTCOME.format(typed=typed, outcomes=outcomes))
    return found or ""


def _facts(row: Row, tree: Tree) -> list[tuple[str, Fact]]:
    """Each with the words that were typed."""
    facts = []
    for column in (c.WORKED, c.FAILED, c.BRANCH):
        for part in row.parts(column):
            if typed := row.name(column, part):
                try:
                    fact = (
                        _branch(tree, typed)
                        if column is c.BRANCH
                        else _system(tree, typed, worked=column is c.WORKED)
                    )
                    facts.append((typed, fact))
                except FireRiskError as error:
                    row.error(column, error.message, part)
    return facts


def _system(tree: Tree, typed: str, worked: bool) -> Fact:
    if fact := system_fact(tree, typed, worked):
        return fact
    known = [*tree.parameters, *map(family, tree.parameters)]
    raise FireRiskError(_NO_PARAMETER.format(typed=typed) + suggestion(typed, known))


def _branch(tree: Tree, typed: str) -> Fact:
    if fact := branch_fact(tree, typed):
        return fact
    known = [
        name
        for node in tree.order
        for branch in tree.nodes[node]
        for name in (branch.name, f"{family(node)}: {branch.name}")
    ]
    raise FireRiskError(_NO_BRANCH.format(typed=typed) + suggestion(typed, known))


def _in_words(account: Account, traced: Trace) -> Text:
    questions: dict[str, dict[str, float]] = {}
    for node, shares in traced.shares.items():
        answers = questions.setdefault(family(node), {})
        for branch, share in zip(account.tree.nodes[node], shares, strict=True):
            name = branch.name or branch.next
            answers[name] = answers.get(name, 0) + share
    parts = [
        f"{question}: "
        + ", ".join(
            name if math.isclose(share, 1, abs_tol=1e-6) else f"{name} {100 * share:.0f}\u00a0%"
            for name, share in answers.items()
            if share > 1e-6
        )
        for question, answers in questions.items()
        if sum(answers.values()) > 1e-6
    ]
    unasked = [account.facts[index][0] for index in traced.unasked]
    rest = [_UNASKED.format(names=listed(unasked))] if unasked else []
    return join([*parts, *rest], "; ")
