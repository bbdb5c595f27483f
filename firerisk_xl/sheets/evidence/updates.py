"""Applies the observations and the fire log to the site's quantities."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Container, Iterable, Sequence
from dataclasses import replace

from firerisk_xl.evidence.joint import with_joint_updates
from firerisk_xl.evidence.observations import Tally
from firerisk_xl.evidence.record import DatedObservation, Evidence, years_between
from firerisk_xl.evidence.siblings import siblings_of, with_updates
from firerisk_xl.evidence.updating import Update, update
from firerisk_xl.model import site as model
from firerisk_xl.model.distributions import Marginal
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.model.site import Site
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.computed import with_priors
from firerisk_xl.sheets.evidence import columns as c
from firerisk_xl.sheets.evidence.fire_log import FireLog
from firerisk_xl.sheets.evidence.measures import check_measures
from firerisk_xl.sheets.evidence.observations import read_observations
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Entry, Sheet
from firerisk_xl.text import Text, join

_MOST_LISTED = 4

_SLACK = 0.02  # years by which a rounded Exposure may reach into the log's period

_UNDATED = Text(
    "With Decay the order matters, and this row has no Date while others for the same code have. "
    "Give it one.",
    "Med Avtagande spelar ordningen roll, och denna rad saknar Datum medan andra för samma kod "
    "har det. Ange ett.",
)
_TWICE = Text(
    "These years overlap the fire log's period, {first} to {last}, so they would count twice. "
    "Keep only the years outside it, with their last day as Date. Give figures from other sites "
    "as an Estimate.",
    "Dessa år överlappar brandloggens period, {first} till {last}, så de skulle räknas två "
    "gånger. Behåll bara åren utanför den, med deras sista dag som Datum. Ange uppgifter från "
    "andra anläggningar som en Skattning.",
)
_PERHAPS_TWICE = Text(
    "The fire log updates this quantity too. If the row counts the same fires, remove it. If it "
    "counts tests or other fires, give their share or rate as an Estimate to end this warning.",
    "Brandloggen uppdaterar också denna variabel. Ta bort raden om den räknar samma bränder. Om "
    "den gäller prov eller andra bränder anger du deras andel eller frekvens som Skattning, så "
    "upphör varningen.",
)
_NO_PERIOD = Text(
    'The log does not update the frequency, as it has no period. Add dated rows "log starts" and '
    '"log ends" in the column Entry.',
    "Loggen uppdaterar inte frekvensen, eftersom den saknar period. Lägg till daterade rader "
    '"loggen börjar" och "loggen slutar" i kolumnen Post.',
)
_DETACHED = Text(
    "Evidence updates these computed values: {rows}. Each is then a quantity of its own, over the "
    "range that its inputs give. In the tornado, simulation and stress cases it no longer follows "
    "those inputs: {inputs}.",
    "Underlaget uppdaterar dessa beräknade värden: {rows}. Vart och ett blir då en egen variabel, "
    "över det intervall som dess indata ger. I tornadodiagram, simulering och stressfall följer "
    "det inte längre dessa indata: {inputs}.",
)
_FIXED_FREQUENCY = Text(
    "The fire log cannot update the frequency, as it is certain, fixed or computed from a fault "
    "tree. Give it a Min and a Max.",
    "Brandloggen kan inte uppdatera frekvensen, eftersom den är säker, fast eller beräknad ur ett "
    "felträd. Ge den Min och Max.",
)
_OVERFULL = Text(
    "After updating, the shares in {cells} sum to {total:.4g}, which leaves nothing for the other "
    "branches. Widen or lower those that the evidence has not moved enough, or add observations "
    "for them.",
    "Efter uppdateringen har andelarna i {cells} summan {total:.4g}, så inget blir kvar till "
    "de andra grenarna. Vidga eller sänk dem som underlaget inte har ändrat tillräckligt, eller "
    "lägg till observationer för dem.",
)
_OVERFULL_AT_BASE = Text(
    "After updating, the means in {cells} sum to {total:.4g}. At Base they are scaled to 1 and the "
    "other branches get nothing, so rely on the simulation, or lower Max in these rows.",
    "Efter uppdateringen har medelvärdena i {cells} summan {total:.4g}. Vid grundvärden skalas "
    "de om till 1 och de andra grenarna får inget, så lita på simuleringen eller sänk Max i dessa "
    "rader.",
)
_RESCALED = Text(
    "After updating, the shares in {cells} sum to {total:.4g}, and are all scaled to sum to 1. "
    "Leave one branch as the remainder to keep the updated values.",
    "Efter uppdateringen har andelarna i {cells} summan {total:.4g} och skalas alla om till "
    "summan 1. Låt en gren ta resten för att behålla de uppdaterade värdena.",
)


def finish(reading: Reading, site: Site) -> Site:
    observed = list(read_observations(reading, site))
    log = FireLog(reading, site, reading.has_skeleton)
    fires, counts = log.counted(site.quantities)
    frequencies = list(log.frequencies(observed))
    borne_on = (s.quantity for s in (*observed, *frequencies, *counts) if s.observation.exposure)
    typed, site = site, with_priors(site, borne_on)
    if site is not typed:
        _tell_detached(reading, typed, site)
        log = FireLog(reading, site, reading.has_skeleton)
        fires, counts = log.counted(site.quantities)
    passed_over = {
        each.quantity
        for each in (*frequencies, *counts)
        if site.quantities[each.quantity].distribution is None
    }
    _check_log(reading, site, log, observed, counts, passed_over)
    seen = _by_quantity([*observed, *frequencies, *counts], passed_over)
    updates = {
        index: found
        for index, own in seen.items()
        if (found := _update(reading, site.quantities[index], own))
    }
    if reading.has_errors or not (seen or frequencies or fires):
        return site
    evidence = Evidence(
        site.quantities,
        seen,
        updates,
        siblings_of(site),
        log.periods,
        tuple(fires),
        tuple(sorted(passed_over)),
        tuple((fire.date, paths) for fire in log.fires for paths in fire.joint_terms),
    )
    if evidence.joint_terms:
        try:
            evidence = _jointly(evidence, log, [*observed, *frequencies])
        except FireRiskError as error:
            reading.error(reading.header(c.FIRE_LOG), error.message)
            return site
    quantities = with_updates(site.quantities, evidence.updates, evidence.siblings)
    for index, each in evidence.updates.items():
        if warning := each.warning:
            limitation = _AGAINST_EXPERIENCE.format(label=quantities[index].label)
            reading.warn(quantities[index].cell, warning, limitation)
    _check_sums(reading, evidence, quantities)
    check_measures(reading, site, evidence, quantities)
    told = tuple(
        model.Update(quantities[index].code, each.prior_mean, each.mean, each.p5, each.p95)
        for index, each in evidence.updates.items()
    )
    return replace(site, quantities=quantities, updates=told).with_part(evidence)


def _tell_detached(reading: Reading, typed: Site, site: Site) -> None:
    """Of the estimated rows that `with_priors` has parted from their inputs."""

    def listed(quantities: Sequence[Quantity]) -> Text:
        more = Text("; …", "; …") if quantities[_MOST_LISTED:] else ""
        return join((each.label for each in quantities[:_MOST_LISTED]), "; ") + more

    # Every logged fire bears on all the origins, which would crowd out the rest.
    origins = {each.quantity for each in site.parameters if each.name == model.ORIGIN}
    places = sorted(range(len(typed.quantities)), key=origins.__contains__)
    pairs = ((typed.quantities[index], site.quantities[index]) for index in places)
    rows = [(old, old.formula.inputs) for old, new in pairs if old.formula and new.distribution]
    if rows:
        inputs = [typed.quantities[i] for i in dict.fromkeys(i for _, own in rows for i in own)]
        inputs.sort(key=lambda each: not each.is_uncertain)
        message = _DETACHED.format(rows=listed([row for row, _ in rows]), inputs=listed(inputs))
        reading.warn(rows[0][0].cell, message)


def _by_quantity(
    seen: Iterable[DatedObservation], passed_over: Container[int]
) -> dict[int, tuple[DatedObservation, ...]]:
    found: dict[int, list[DatedObservation]] = {}
    for each in sorted(seen, key=lambda each: (each.quantity, each.order)):
        if not (each.is_logged and each.quantity in passed_over):
            found.setdefault(each.quantity, []).append(each)
    return {index: tuple(own) for index, own in found.items()}


def _jointly(evidence: Evidence, log: FireLog, uncounted: Sequence[DatedObservation]) -> Evidence:
    """With the joint posterior, and the fires counted anew at its means.

    `uncounted` is the evidence that does not come from counting origins and branches.
    """
    updates = with_joint_updates(evidence, evidence.updates, dt.date.max)
    fires, counts = log.counted(with_updates(evidence.typed, updates, evidence.siblings))
    seen = _by_quantity([*uncounted, *counts], evidence.passed_over)
    for index, each in updates.items():
        if isinstance(each.posterior, Marginal):
            shown = (one.observation for one in seen.get(index, ()))
            updates[index] = replace(each, tally=Tally.of(each.tally.measure, shown))
    return replace(evidence, seen=seen, updates=updates, fires=tuple(fires))


def _update(
    reading: Reading, quantity: Quantity, seen: Sequence[DatedObservation]
) -> Update | None:
    """With the evidence that bears on this quantity alone."""
    if math.isnan(quantity.base):
        return None
    if seen[0].date is None and seen[-1].date and any(s.observation.decay < 1 for s in seen):
        reading.error(seen[0].cell, _UNDATED)
    typed = [each for each in seen if not each.is_logged]
    cell = typed[-1].cell if typed else quantity.cell
    observations = [each.observation for each in seen if not each.is_joint]
    if not observations:
        return None
    try:
        return update(quantity.distribution, quantity.measure, observations)
    except FireRiskError as error:
        reading.error(cell, error.message)
        return None


def _check_log(
    reading: Reading,
    site: Site,
    log: FireLog,
    observed: Sequence[DatedObservation],
    logged: Sequence[DatedObservation],
    passed_over: set[int],
) -> None:
    counts = [seen for seen in observed if seen.observation.events is not None]
    frequencies = {p.quantity for p in site.parameters if p.name == model.FREQUENCY}
    is_counted = log.periods or any(seen.quantity in frequencies for seen in counts)
    if log.fires and not is_counted and not reading.has_errors:
        reading.warn(reading.header(c.FIRE_LOG), _NO_PERIOD)
    for index in frequencies & passed_over:
        if not math.isnan(site.quantities[index].base):
            reading.warn(site.quantities[index].cell, _FIXED_FREQUENCY)
    first_counted: dict[int, dt.date] = {}
    for each in sorted(logged, key=lambda each: each.order):
        first_counted.setdefault(each.quantity, each.order[0])
    for seen in counts:
        if site.quantities[seen.quantity].measure is Measure.FREQUENCY:
            _check_years(reading, log, seen)
        elif seen.observation.exposure:
            first = first_counted.get(seen.quantity)
            if first and (seen.date or first) >= first:
                reading.warn(seen.cell, _PERHAPS_TWICE)


def _check_years(reading: Reading, log: FireLog, seen: DatedObservation) -> None:
    """A row on Observations covers the years up to its date."""
    for period in log.periods:
        if log.frequency_of(period) != seen.quantity:
            continue
        if seen.date is None:
            reading.warn(seen.cell, _PERHAPS_TWICE)
        elif seen.date >= period.first:
            after = years_between(period.last, seen.date)
            if seen.observation.exposure > after + _SLACK:
                reading.error(seen.cell, _TWICE.format(first=period.first, last=period.last))


def _check_sums(reading: Reading, evidence: Evidence, quantities: Sequence[Quantity]) -> None:
    updates = evidence.updates
    for group in evidence.siblings:
        changed = [i for i in group.members if quantities[i].base != evidence.typed[i].base]
        if not changed:
            continue
        total, cell = group.total(quantities), quantities[changed[0]].cell
        cells = ", ".join(str(quantities[index].cell) for index in group.members[:8])
        # Shares that are all updated never quite sum to 1, and that is nobody's slip.
        allowed = 0.1 if all(index in updates for index in group.members) else 0.01
        if group.is_overfull(quantities, updates):
            # A joint posterior allows for the scaling, so there only the result at Base suffers.
            if any(isinstance(quantities[i].distribution, Marginal) for i in group.members):
                reading.warn(cell, _OVERFULL_AT_BASE.format(cells=cells, total=total))
            else:
                reading.error(cell, _OVERFULL.format(cells=cells, total=total))
        elif not group.has_remainder and abs(total - 1) > allowed:
            reading.warn(cell, _RESCALED.format(cells=cells, total=total))


def starter(sheet: Sheet, grids: Sequence[Grid]) -> list[Entry]:
    """Rows that show the way, and count for nothing until they are filled in."""
    if sheet is c.FIRE_LOG:
        return [
            {
                c.ENTRY: c.ENTRIES["start"],
                f.NOTE: Text(
                    "Date: the day from which every fire is logged.",
                    "Datum: från denna dag är alla bränder loggade.",
                ),
            },
            {
                c.ENTRY: c.ENTRIES["end"],
                f.NOTE: Text(
                    "Date: the last day checked. Move it on at each visit.",
                    "Datum: sista kontrollerade dag. Flytta fram vid varje besök.",
                ),
            },
            {
                f.NOTE: Text(
                    "A fire: Date, Area, Outcome, and what worked or failed.",
                    "En brand: Datum, Område, Utfall och vad som fungerade.",
                )
            },
        ]
    examples = (
        Text(
            "3 fires in 5 years: Code frequency, Events 3, Exposure 5",
            "3 bränder på 5 år: Kod frekvens, Händelser 3, Exponering 5",
        ),
        Text(
            "19 of 20 tests passed: Events 19, Exposure 20",
            "19 av 20 prov godkända: Händelser 19, Exponering 20",
        ),
        Text(
            "An expert worth 10 trials: Estimate 0.9, Exposure 10",
            "En expertbedömning som motsvarar 10 försök: Skattning 0,9, Exponering 10",
        ),
    )
    return [{f.NOTE: example} for example in examples]


_AGAINST_EXPERIENCE = Text(
    'What has been observed of "{label}" does not agree with the first estimate, and the value '
    "used lies between the two. The figures may be off in either direction.",
    "Observationerna av ”{label}” stämmer inte med den ursprungliga skattningen, och värdet som "
    "används ligger mellan de två. Resultaten kan slå fel åt båda hållen.",
)
