"""Words that several pages share."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

from firerisk_xl.model.costs import COST_TYPES
from firerisk_xl.model.quantity import Measure
from firerisk_xl.model.settings import Settings
from firerisk_xl.text import Text, decimals, join, significant

if TYPE_CHECKING:
    from firerisk_xl.analysis.study import Study

KIND_NAMES = {
    **{name: each.heading for name, each in COST_TYPES.items()},
    "total": Text("Total", "Totalt"),
    "owner": Text("Owner", "Ägare"),
    "insurer": Text("Insurer", "Försäkring"),
}
TOTAL = KIND_NAMES["total"]
ALTERNATIVE = Text("Alternative", "Alternativ")
AT_BASE = Text("At Base values", "Vid grundvärden")
SHARE = Text("Share", "Andel")
TIMES_A_YEAR = Text("Times a year", "Gånger per år")
ONCE_IN = Text("Once in, years", "Återkomsttid, år")
ALMOST_NEVER = Text("> 1 billion", "> 1 miljard")  # years, where `return_period` gives None
METHODS = Text(
    "Methods: Johansson 1999, 2000 and 2004, and Nystedt 2000; Lund University reports 3102, "
    "3105, 3113, 3130 and 7011",
    "Metoder: Johansson 1999, 2000 och 2004 samt Nystedt 2000; Lunds universitet, rapport "
    "3102, 3105, 3113, 3130 och 7011",
)

_PAYERS = {
    "owner": Text("the owner's loss", "ägarens skadekostnad"),
    "insurer": Text("the insurer's loss", "försäkringsgivarens skadekostnad"),
}


def subtitle(study: Study, *, first_only: bool = True, by_perspective: bool = True) -> Text:
    """Which site, design, unit and payer a page's figures are about."""
    settings, alternatives = study.settings, study.site.alternatives
    parts: list[Text | str] = [settings.name]
    if first_only and len(alternatives) > 1:
        parts.append(alternatives[0].name)
    if settings.unit:
        parts.append(Text("amounts in ", "belopp i ") + settings.unit)
    if by_perspective and (whose := payer(settings)):
        parts.append(whose)
    return join(parts, "  ·  ")


def payer(settings: Settings) -> Text | None:
    """Whose loss the figures are, unless it is the whole."""
    return _PAYERS.get(settings.perspective)


def caption(study: Study, what: Text) -> Text:
    """For a table on the first alternative, which is named where there are others."""
    first, *others = study.site.alternatives
    return what + f": {first.name}" if others else what


def money(settings: Settings, amount: float, exact: bool = False) -> Text:
    """For a sentence: a result to three significant digits, or `exact`, as for an input."""
    unit = f"\u00a0{settings.unit}" if settings.unit else ""
    shown = "{x:exact}" if exact else "{x:amount}"
    return Text(shown, shown).format(x=amount) + unit


def plain(number: float) -> Text:
    """With all its digits, and with no exponent down to a thousand millionth."""
    code = f"{{x:,.{max(decimals(number, 10), 1)}f}}" if 1e-9 <= abs(number) < 1e15 else ""
    if not code:
        return Text("{x:.10g}", "{x:.10g}").format(x=number)
    shown = Text(code, code).format(x=number)
    return Text(shown.en.rstrip("0").rstrip("."), shown.sv.rstrip("0").rstrip(","))


def a_year(settings: Settings) -> Text:
    return (
        Text("{unit} a year", "{unit} per år").format(unit=settings.unit)
        if settings.unit
        else Text("a year", "per år")
    )


def in_unit(what: Text, settings: Settings) -> Text:
    return what + f", {settings.unit}" if settings.unit else what


def expected_loss(settings: Settings) -> Text:
    return join((Text("Expected loss", "Förväntad skadekostnad"), a_year(settings)))


def unit_of(measure: Measure, settings: Settings) -> Text | str:
    if measure in (Measure.MONEY, Measure.SIGNED_MONEY):
        return settings.unit
    units = {
        Measure.FREQUENCY: Text("a year", "per år"),
        Measure.MONTHS: Text("months", "månader"),
        Measure.PERSONS: Text("persons", "personer"),
    }
    return units.get(measure, "")


def with_unit(label: Text, measures: Collection[Measure], settings: Settings) -> Text:
    """The label of inputs that share a unit, unless it says the unit already."""
    unit = Text("", "") + (unit_of(next(iter(measures)), settings) if len(measures) == 1 else "")
    return label if unit.en.lower() in label.en.lower() else label + ", " + unit


def shortened(text: Text | str, most: int) -> Text:
    """Only where text cannot wrap. The middle goes, as the end often names the area."""
    both = Text("", "") + text
    half = (most - 1) // 2
    return Text(*(t if len(t) <= most else f"{t[:half]}…{t[-half:]}" for t in (both.en, both.sv)))


def and_more(count: int, shown: int) -> Text | str:
    """The end of a list of `count` things, of which only some are `shown`."""
    more = Text(" and {n:,} more", " och ytterligare {n:,}")
    return more.format(n=count - shown) if count > shown else ""


def how_often(frequency: float) -> Text:
    """Such as "once in 10,000 years", to two significant digits. `frequency` is a year."""
    if frequency <= 0:
        return Text("never", "aldrig")
    if frequency <= 1e-9:
        return Text("less than once in a billion years", "mer sällan än en gång på en miljard år")
    if frequency < 0.95:
        text, n = Text("once in {n:,.10g} years", "en gång på {n:,.10g} år"), 1 / frequency
    elif frequency < 1.05:
        return Text("once a year", "en gång per år")
    else:
        text, n = Text("{n:,.10g} times a year", "{n:,.10g} gånger per år"), frequency
    return text.format(n=significant(n, 2))


def return_period(frequency: float) -> float | None:
    """None beyond a thousand million years, where the number says nothing."""
    return significant(1 / frequency) if frequency > 1e-9 else None
