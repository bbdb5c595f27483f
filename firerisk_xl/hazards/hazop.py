"""Deviations from a node's intention: guide words × parameters (report 7011, table 5)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from firerisk_xl.text import Text, fold

NO = Text("no", "inget")
MORE = Text("more", "mer")
LESS = Text("less", "mindre")
AS_WELL_AS = Text("as well as", "dessutom")
PART_OF = Text("part of", "delvis")
REVERSE = Text("reverse", "motsatt")
OTHER_THAN = Text("other than", "i stället för")

# What each asks of a parameter of the user's own.
GUIDE_WORDS = {
    NO: Text("It is absent altogether", "Det uteblir helt"),
    MORE: Text("It is higher than intended", "Det är högre än avsett"),
    LESS: Text("It is lower than intended", "Det är lägre än avsett"),
    AS_WELL_AS: Text("Something unintended comes with it", "Något oavsiktligt följer med"),
    PART_OF: Text("Only some of it is achieved", "Bara en del av det uppnås"),
    REVERSE: Text("It goes the opposite way", "Det går åt motsatt håll"),
    OTHER_THAN: Text("Something else takes its place", "Något annat tar dess plats"),
}

# Only the guide words that mean something for each.
PARAMETERS: dict[Text, dict[Text, Text]] = {
    Text("flow", "flöde"): {
        NO: Text(
            "Blocked line, shut valve or stopped pump", "Igensatt rör, stängd ventil, pumpstopp"
        ),
        MORE: Text(
            "Valve stuck open, or a burst downstream", "Ventil fastnar i öppet läge, eller rörbrott"
        ),
        LESS: Text(
            "A leak, a clogged filter or a worn pump", "Läcka, igensatt filter, sliten pump"
        ),
        AS_WELL_AS: Text(
            "Air, water or sparks are carried along", "Luft, vatten, gnistor följer med"
        ),
        PART_OF: Text("One of the feeds stops", "Ett av tillflödena upphör"),
        REVERSE: Text("Backflow, siphoning or flashback", "Bakströmning, hävert eller bakeld"),
        OTHER_THAN: Text("It goes to the wrong place", "Det går till fel ställe"),
    },
    Text("pressure", "tryck"): {
        NO: Text("All pressure is lost", "Trycket försvinner helt"),
        MORE: Text(
            "Shut-in liquid warms, or relief fails", "Instängd vätska värms, avlastning felar"
        ),
        LESS: Text("A leak or a weak supply", "Läcka eller svag matning"),
        REVERSE: Text("A vacuum draws air in", "Undertryck suger in luft"),
    },
    Text("temperature", "temperatur"): {
        MORE: Text(
            "Lost cooling, friction or runaway", "Utebliven kylning, friktion, skenande reaktion"
        ),
        LESS: Text("Freezing, condensation or flame-out", "Frysning, kondens eller slocknad låga"),
    },
    Text("level", "nivå"): {
        NO: Text("It runs dry", "Torrkörning"),
        MORE: Text("It overflows", "Överfyllning"),
        LESS: Text("A heater or an inlet is uncovered", "En värmare eller ett inlopp friläggs"),
    },
    Text("composition", "sammansättning"): {
        MORE: Text("Too strong a mixture", "För stark blandning"),
        LESS: Text("Too weak a mixture", "För svag blandning"),
        AS_WELL_AS: Text("A contaminant gets in", "En förorening kommer in"),
        PART_OF: Text("An inhibitor or inert gas is missing", "Inhibitor eller skyddsgas saknas"),
        OTHER_THAN: Text("The wrong substance is used", "Fel ämne används"),
    },
    Text("ventilation", "ventilation"): {
        NO: Text("Vapour or dust builds up", "Ånga eller damm ansamlas"),
        MORE: Text("Dust is raised, or a glow is fanned", "Damm virvlar upp eller glöd får luft"),
        LESS: Text("Deposits narrow the duct", "Avlagringar stryper kanalen"),
        REVERSE: Text("Fumes are pushed into other rooms", "Ångor trycks in i andra rum"),
    },
    Text("power", "elkraft"): {
        NO: Text("Cooling and controls stop", "Kylning och styrning stannar"),
        MORE: Text("Overload or a surge", "Överlast eller överspänning"),
        PART_OF: Text("One phase is lost", "En fas faller bort"),
    },
    Text("sequence", "arbetsgång"): {
        NO: Text("A step is skipped", "Ett steg hoppas över"),
        MORE: Text(
            "A step lasts too long or comes late", "Ett steg tar för lång tid eller kommer sent"
        ),
        LESS: Text("A step is cut short or comes early", "Ett steg kortas av eller kommer tidigt"),
        REVERSE: Text("Steps are done in the wrong order", "Steg görs i fel ordning"),
        OTHER_THAN: Text("The wrong unit is operated", "Fel enhet manövreras"),
    },
}
USUAL_PARAMETERS = tuple(PARAMETERS)[:5]

_KNOWN = {fold(spelt): word for word in (*GUIDE_WORDS, *PARAMETERS) for spelt in (word.en, word.sv)}


@dataclass(frozen=True)
class Deviation:
    node: Text | str
    parameter: Text | str
    guide_word: Text
    prompt: Text


def deviations(node: Text | str, parameters: Sequence[str] = ()) -> Iterator[Deviation]:
    """With no parameters, the usual ones."""
    chosen = {key_of(typed): typed for typed in parameters}
    named = [_KNOWN.get(fold(typed), typed) for typed in chosen.values()]
    for parameter in named or USUAL_PARAMETERS:
        prompts = PARAMETERS.get(parameter) if isinstance(parameter, Text) else None
        for guide_word, prompt in (prompts or GUIDE_WORDS).items():
            yield Deviation(node, parameter, guide_word, prompt)


def key_of(*names: Text | str) -> tuple[str, ...]:
    """A key for comparing names, the same for the English and the Swedish of a built-in name."""
    return tuple(fold(str(_KNOWN.get(fold(str(name)), name))) for name in names)
