"""The reference library: published figures to start an estimate from.

Every topic has the same shape, a list of figures each with a subject and a measure, so that
one table can show them all and one function can look them up.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial

from firerisk_xl.evidence.figures import Figure, Source, differs
from firerisk_xl.evidence.incidents import development_figures
from firerisk_xl.evidence.names import choose, named, read_rows
from firerisk_xl.evidence.proportion import Proportion
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text, join

_SUBJECTS = Text('the subjects of "{topic}"', 'posterna i "{topic}"')
_MEASURES = Text('the figures for "{subject}"', 'uppgifterna om "{subject}"')
_WHICH = Text(
    '"{subject}" has several figures. Name one of: {measures}.',
    '"{subject}" har flera uppgifter. Ange någon av: {measures}.',
)
_NO_VALUE = Text(
    'There is no estimate of {measure} for "{subject}": no fire got that far. Use a similar group.',
    'Det finns ingen skattning av {measure} för "{subject}": ingen brand nådde så långt. '
    "Använd en liknande grupp.",
)
_CASUALTIES = {
    "fires": "Fires with casualties",
    "dead": "Dead",
    "seriously_injured": "Seriously injured",
    "slightly_injured": "Slightly injured",
}


@dataclass(frozen=True)
class ReferenceTable:
    name: Text
    about: Text
    _read: Callable[[], Iterator[Figure]] = field(repr=False, compare=False)

    @cached_property
    def figures(self) -> tuple[Figure, ...]:
        return tuple(self._read())

    def figures_of(self, subject: str) -> tuple[Figure, ...]:
        subjects = (figure.subject for figure in self.figures)
        chosen = choose(subject, subjects, _SUBJECTS.format(topic=self.name))
        return tuple(figure for figure in self.figures if figure.subject == chosen)

    def figure(self, subject: str, measure: str | None = None) -> Figure:
        """The measure may be left out where the subject has only one."""
        figures = {figure.measure: figure for figure in self.figures_of(subject)}
        first = next(iter(figures.values()))
        if measure:
            return figures[choose(measure, figures, _MEASURES.format(subject=first.subject))]
        if len(figures) > 1:
            raise FireRiskError(_WHICH.format(subject=first.subject, measures=join(figures, "; ")))
        return first

    def value(self, subject: str, measure: str | None = None) -> float:
        figure = self.figure(subject, measure)
        if figure.value is None:
            raise FireRiskError(_NO_VALUE.format(measure=figure.measure, subject=figure.subject))
        return figure.value


def _listed(file: str = "", topic: str = "") -> Iterator[Figure]:
    """The reports' figures in `file`, and then the newer ones on `topic`."""
    newer = [row for row in read_rows("newer") if row["topic"] == topic] if topic else []
    for row in (read_rows(file) if file else []) + newer:
        counts = Proportion(int(row["count"]), int(row["sample"])) if row.get("count") else None
        value = counts.estimate if counts else float(row["value"])
        misprinted = row["value"] and differs(row["value"], value)
        printed = float(row["value"]) if misprinted else None
        subject, measure = named(row["subject"]), named(row["measure"])
        note = Text(row["note"], row["note_sv"])
        yield Figure(subject, measure, value, Source.of(row), counts, printed, note)


def _casualties() -> Iterator[Figure]:
    rows = read_rows("casualties")
    for building in dict.fromkeys(row["subject"] for row in rows):
        rooms = [row for row in rows if row["subject"] == building]
        parts = {named(building): rooms}
        parts |= {named(building) + ": " + named(row["room"]): [row] for row in rooms}
        for subject, part in parts.items():
            for column, measure in _CASUALTIES.items():
                total = float(sum(int(row[column]) for row in part))
                yield Figure(subject, named(measure), total, Source.of(rooms[0]))


_INDUSTRY_STEPS = Text(
    "p1: the fire stays small. p2: if not, it stays in its room. p3: if not, it stays in its "
    "compartment. Fires that the brigade never heard of are missing, so p1 is probably too low.",
    "p1: branden förblir liten. p2: annars stannar den i startrummet. p3: annars stannar den i "
    "brandcellen. Bränder som räddningstjänsten inte har larmats till saknas, så p1 är troligen "
    "för låg.",
)

INDUSTRY_FIRES = ReferenceTable(
    Text("Industry without sprinklers", "Industri utan sprinkler"),
    _INDUSTRY_STEPS,
    partial(development_figures, "no"),
)
SPRINKLERED_FIRES = ReferenceTable(
    Text("Industry with sprinklers", "Industri med sprinkler"),
    _INDUSTRY_STEPS,
    partial(development_figures, "yes"),
)
BUILDING_FIRES = ReferenceTable(
    Text("Other buildings", "Andra byggnader"),
    Text(
        "p1: the fire stays small. p2: if not, there is no flashover. p3: after flashover, it "
        "stays in its compartment. p2 and p3 cannot be compared with those of industry.",
        "p1: branden förblir liten. p2: annars uteblir övertändning. p3: efter övertändning "
        "stannar den i brandcellen. p2 och p3 kan inte jämföras med industrins.",
    ),
    partial(development_figures, ""),
)
ORIGIN = ReferenceTable(
    Text("Origin", "Startutrymme"),
    Text(
        "The share of fires that started in each type of room. Rooms with no fires are left out.",
        "Andelen bränder som startade i varje typ av utrymme. Utrymmen utan bränder är utelämnade.",
    ),
    partial(_listed, "origin"),
)
DETECTION = ReferenceTable(
    Text("Detection", "Detektering"),
    Text(
        "The probability that one detector, or a whole fire alarm, works on demand.",
        "Sannolikheten att en detektor, eller ett helt brandlarm, fungerar vid behov.",
    ),
    partial(_listed, "detection"),
)
SPRINKLERS = ReferenceTable(
    Text("Sprinklers", "Sprinkler"),
    Text(
        "The probability that sprinklers control a fire. The studies define success differently.",
        "Sannolikheten att sprinkler begränsar en brand. Studierna använder olika definitioner.",
    ),
    partial(_listed, "sprinklers", "Sprinklers"),
)
WALLS = ReferenceTable(
    Text("Walls", "Väggar"),
    Text("The probability that a wall holds.", "Sannolikheten att en vägg håller."),
    partial(_listed, "walls"),
)
DOORS = ReferenceTable(
    Text("Doors", "Dörrar"),
    Text(
        "The share of fire doors that nothing kept from closing, or of the time that they stood "
        "closed.",
        "Andelen branddörrar som inte var hindrade från att stängas, eller andelen av tiden som "
        "de stod stängda.",
    ),
    partial(_listed, "doors", "Doors"),
)
RUTSTEIN = ReferenceTable(
    Text("Rutstein", "Rutstein"),
    Text("Fires a year = a × (floor area in m²)^b.", "Bränder per år = a × (golvarea i m²)^b."),
    partial(_listed, "rutstein"),
)
FIRE_FREQUENCY = ReferenceTable(
    Text("Fire frequency", "Brandfrekvens"),
    Text(
        "Figures newer than Rutstein's. A site's own log, which also counts the smallest fires, "
        "often shows more.",
        "Nyare värden än Rutsteins. En anläggnings egen logg, som även räknar de minsta bränderna, "
        "visar ofta fler.",
    ),
    partial(_listed, topic="Fire frequency"),
)
FLASHOVER = ReferenceTable(
    Text("Flashover", "Övertändning"),
    Text(
        "The probability that a fire becomes fully developed, by protection. An order of "
        "magnitude, to check a tree against.",
        "Sannolikheten att en brand blir fullt utvecklad, vid olika skydd. En storleksordning att "
        "jämföra ett träd med.",
    ),
    partial(_listed, topic="Flashover"),
)
GROWTH = ReferenceTable(
    Text("Growth", "Tillväxt"),
    Text(
        "α in: heat release (kW) = α × (seconds)².",
        "α i formeln brandeffekt (kW) = α × (tid i sekunder)².",
    ),
    partial(_listed, "growth"),
)
OCCUPANTS = ReferenceTable(
    Text("Occupant density", "Persontäthet"),
    Text(
        "Persons per m² of net floor area, as observed. These are not design values.",
        "Uppmätt antal personer per m² nettoarea. Värdena är inte dimensionerande.",
    ),
    partial(_listed, "occupants"),
)
CASUALTIES = ReferenceTable(
    Text("Casualties", "Personskador"),
    Text(
        "Counts for one year, in all and by room of origin, out of all the fires in the sample. "
        "They are too few to give probabilities.",
        "Antal under ett år, totalt och per startutrymme, av alla bränder i underlaget. "
        "De är för få för att ge sannolikheter.",
    ),
    _casualties,
)

TOPICS = (
    INDUSTRY_FIRES,
    SPRINKLERED_FIRES,
    BUILDING_FIRES,
    ORIGIN,
    DETECTION,
    SPRINKLERS,
    WALLS,
    DOORS,
    RUTSTEIN,
    FIRE_FREQUENCY,
    FLASHOVER,
    GROWTH,
    OCCUPANTS,
    CASUALTIES,
)


def topic_named(name: str) -> ReferenceTable:
    topics = {topic.name: topic for topic in TOPICS}
    return topics[choose(name, topics, Text("the library's topics", "bibliotekets ämnen"))]


def look_up(topic: str, subject: str, measure: str | None = None) -> float:
    """One figure of the reference library, by its names on the sheet Reference data.

    `measure` is the column Figure, and may be left out where the subject has only one. An unknown
    name raises FireRiskError, which suggests the nearest or lists the choices.

    >>> look_up("Growth", "fast")
    0.046
    """
    return topic_named(topic).value(subject, measure)
