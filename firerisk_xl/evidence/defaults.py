"""What a survey uses where the consultant gives no number. Each follows from published figures,
and its `source` tells the client which, and how old they are."""

from __future__ import annotations

from typing import NamedTuple

from firerisk_xl.evidence import costs, library
from firerisk_xl.evidence.estimates import Range
from firerisk_xl.evidence.proportion import Proportion
from firerisk_xl.text import Text, significant


class Default(NamedTuple):
    values: Range
    source: Text


def rounded(low: float, base: float, high: float) -> Range:
    """To three significant digits, which is more than any of the sources warrants."""
    return significant(low), significant(base), significant(high)


def _default(low: float, base: float, high: float, english: str, swedish: str) -> Default:
    return Default(
        rounded(low, base, high), Text(f"Default. {english}", f"Standardvärde. {swedish}")
    )


def frequency(floor_area: float) -> Default:
    low, high = (
        floor_area * library.FIRE_FREQUENCY.value("Industrial building", end)
        for end in ("lowest", "highest")
    )
    values, source = _default(
        low,
        (low + high) / 2,
        high,
        "2 to 10 fires a year per million m² of industry, on {area:,.0f} m². Example values in the "
        "JCSS model code of 2001. Base is midway.",
        "2 till 10 bränder per år och miljon m² industri, på {area:,.0f} m². Exempelvärden i JCSS "
        "modellnorm från 2001. Grund ligger mitt emellan.",
    )
    return Default(values, source.format(area=floor_area))


def sprinklers() -> Default:
    value, british = library.SPRINKLERS.value, "United Kingdom 2011-2016"
    effective = "Effective when operating"
    return _default(
        value("NFPA 2006, storage", "Operates") * value("NFPA 2006", effective),
        value(british, "Operates") * value(british, effective),
        value("All industry"),
        "Min: US storage, 1999–2002 (NFPA). Base: UK, 2011–2016 (fire chiefs' study). Max: "
        "industry, published 1988. NFPA's 0.88 for 2010–2014 lies between.",
        "Min: lager i USA, 1999–2002 (NFPA). Grund: Storbritannien, 2011–2016 (räddningschefernas "
        "studie). Max: industri, publicerat 1988. NFPA:s 0,88 för 2010–2014 ligger däremellan.",
    )


def alarm() -> Default:
    value = library.DETECTION.value
    return _default(
        value("Fire alarm, service by an unapproved firm"),
        value("Fire alarm, non-standard service by an approved firm"),
        value("Fire alarm, standard service by an approved firm"),
        "Fire alarms with the worst to the best kind of service. Moore 1993, in report 3105.",
        "Brandlarm med service av lägsta till högsta klass. Moore 1993, i rapport 3105.",
    )


class Extents(NamedTuple):
    """How far an industry's fires got, of those that the brigade was called to."""

    in_room: Proportion  # more than small, but within the room where it started
    past_room: Proportion
    source: Text


def extents(industry: str) -> Extents:
    first, second = (library.INDUSTRY_FIRES.figure(industry, step) for step in ("p1", "p2"))
    assert first.counts and second.counts
    fires, small, in_room = first.counts.trials, first.counts.successes, second.counts.successes
    source = Text(
        "{industry}, {n:,} Swedish fires without sprinklers, 1996–1998 (report 3113).",
        "{industry}, {n:,} svenska bränder utan sprinkler, 1996–1998 (rapport 3113).",
    ).format(industry=first.subject, n=fires)
    return Extents(Proportion(in_room, fires), Proportion(fires - small - in_room, fires), source)


def medium_fires(industry: str) -> Default:
    """Large fires have no default. The statistics count those that got past their room although
    staff and brigade had tried, while the tree asks how many would if nobody did."""
    in_room, _, whose = extents(industry)
    low, high = in_room.exact_interval
    values, source = _default(
        low,
        in_room.successes / in_room.trials,
        high,
        "{whose} The share that grew but stayed in their room, with its 95 % interval.",
        "{whose} Andelen som växte men stannade i rummet, med 95-procentigt konfidensintervall.",
    )
    return Default(values, source.format(whose=whose))


def _judged_at_abb(low: float, base: float, high: float, place: Text) -> Default:
    values, source = _default(
        low,
        base,
        high,
        "Judged for one electronics plant in 1999 (report 3102, {place}).",
        "Bedömt för en elektronikfabrik 1999 (rapport 3102, {place}).",
    )
    return Default(values, source.format(place=place))


# The lowest, mean and highest of the report's eight areas.
CORROSIVE = _judged_at_abb(0.02, 0.05, 0.1, Text("table 14", "tabell 14"))
MEDIUM_GROWTH = _judged_at_abb(0.3, 0.375, 0.5, Text("table 14", "tabell 14"))
# Minutes: the difference between the response times without and with an alarm.
SHORTEST_DELAY = _judged_at_abb(0.5, 0.5, 0.5, Text("tables 10 and 12", "tabell 10 och 12"))
LONGEST_DELAY = _judged_at_abb(5, 5, 5, Text("tables 10 and 12", "tabell 10 och 12"))
REPLACED = _judged_at_abb(
    costs.REPLACED_SHARE, costs.REPLACED_SHARE, costs.REPLACED_SHARE, Text("ch. 7", "kap. 7")
)
HIDDEN = _default(
    costs.HIDDEN_SHARE,
    costs.HIDDEN_SHARE,
    costs.HIDDEN_SHARE,
    "A very rough mean for ABB companies before 1999 (report 3102, ch. 7). No range is published.",
    "Ett mycket grovt genomsnitt för ABB-bolag före 1999 (rapport 3102, kap. 7). Intervall saknas.",
)
MIDDLE_SCORE = _default(
    1.5,
    2,
    2.5,
    "Not a published range: scores are rounded to whole numbers, so all may be half a point off.",
    "Intervallet är inte publicerat: poängen är heltal, så alla kan slå fel på en halv poäng.",
)


def wall(is_rated: bool, has_doors: bool) -> Default:
    """The probability that it holds. The published figure is an upper limit, and so is Max."""
    kind = "Rated wall, " if is_rated else "Unrated wall, "
    openings = "openings with door closers" if is_rated else "openings without door closers"
    whole, pierced = (
        library.WALLS.value(kind + each, "Holds after flashover")
        for each in ("no openings", openings)
    )
    if not has_doors:
        return _default(
            pierced,
            whole,
            whole,
            "An upper limit of 1996 (Fire Code Reform Centre, in report 3105). Min is for the same "
            "wall with openings.",
            "En övre gräns från 1996 (Fire Code Reform Centre, i rapport 3105). Min gäller samma "
            "vägg med öppningar.",
        )
    return _default(
        pierced * library.DOORS.value("Storage"),
        pierced * library.DOORS.value("All industry"),
        pierced,
        "Max is an upper limit of 1996 (Fire Code Reform Centre). Base and Min allow for doors "
        "kept open in industry and storage, 1972 (both in report 3105).",
        "Max är en övre gräns från 1996 (Fire Code Reform Centre). Grund och Min räknar med "
        "uppställda dörrar i industri och lager, 1972 (båda i rapport 3105).",
    )
