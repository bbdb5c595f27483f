"""The qualitative worksheets and their columns. A released name never changes."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from firerisk_xl.hazards import hazop
from firerisk_xl.hazards.matrix import CONSEQUENCES, FREQUENCIES
from firerisk_xl.model.words import NO, YES
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.text import Text, join

_prose = partial(Column, wraps=True)

CLASS = Column(
    Text("Class", "Klass"),
    Text(
        "1 to 10, the rarest and mildest first. Add or remove rows to change the matrix's size.",
        "1 till 10, med det ovanligaste och lindrigaste först. Lägg till eller ta bort rader för "
        "att ändra matrisens storlek.",
    ),
    7,
    required=True,
    is_number=True,
)
FREQUENCY_NAME = Column(
    Text("Frequency", "Frekvens"),
    Text(
        "The name of this class of frequency. Clear it and its limit for fewer such classes.",
        "Frekvensklassens namn. Töm det och dess gräns för att få färre sådana klasser.",
    ),
    16,
)
LEAST_FREQUENCY = f.number(
    Text("Times a year from", "Gånger per år från"),
    Text(
        "Where the class starts: 0.01 is once in 100 years. Blank for the lowest.",
        "Där klassen börjar: 0,01 är en gång på 100 år. Tomt för den lägsta.",
    ),
)
CONSEQUENCE_NAME = Column(
    Text("Consequence", "Konsekvens"),
    Text(
        "The name of this class of consequence. Clear it and the cells to its right for fewer such "
        "classes.",
        "Konsekvensklassens namn. Töm det och cellerna till höger för att få färre sådana klasser.",
    ),
    16,
)
MEANING = _prose(
    Text("Meaning", "Innebörd"),
    Text("What such a consequence looks like.", "Hur en sådan konsekvens ser ut."),
    36,
)
LEAST_LOSS = f.number(
    Text("Loss from", "Skada från"),
    Text(
        "The total loss in one fire where the class starts, in the site's unit. Blank for the "
        "lowest. Clear the column to keep the model's scenarios off the matrix.",
        "Den totala skadekostnad vid en brand där klassen börjar, i anläggningens enhet. Tomt för "
        "den lägsta. Töm kolumnen om modellens scenarier inte ska visas i matrisen.",
    ),
)
LEAST_PERSONS = f.number(
    Text("Persons from", "Personer från"),
    Text(
        "Optional. A scenario that exposes this many persons is at least of this class.",
        "Valfritt. Ett scenario där så många personer exponeras hör minst till den här klassen.",
    ),
)
_START = Text(
    "The number of the frequency class from which this consequence is a {level} risk. Blank: as "
    "for the class before, and never for the first.",
    "Numret på den frekvensklass från vilken konsekvensen är en {level} risk. Tomt: som för "
    "klassen före, och aldrig för den första.",
)
MEDIUM_FROM = f.number(
    Text("Medium from", "Medel från"), _START.format(level=Text("medium", "medelhög"))
)
HIGH_FROM = f.number(Text("High from", "Hög från"), _START.format(level=Text("high", "hög")))
CLASSES = Sheet(
    Text("Matrix classes", "Matrisklasser"),
    Text(
        "The classes and colours of the risk matrix. Their limits place the model's scenarios on "
        "it; the losses are only a suggestion from the site's largest cost.",
        "Riskmatrisens klasser och färger. Gränserna placerar modellens scenarier i den; "
        "skadebeloppen är bara ett förslag utifrån anläggningens största kostnad.",
    ),
    (
        CLASS,
        FREQUENCY_NAME,
        LEAST_FREQUENCY,
        CONSEQUENCE_NAME,
        MEANING,
        LEAST_LOSS,
        LEAST_PERSONS,
        MEDIUM_FROM,
        HIGH_FROM,
        replace(f.NOTE, width=24),
    ),
)

PROMPT = Column(
    Text("Prompt", "Stöd"),
    Text(
        "Something to think about. A row with nothing to the right of this counts as not examined "
        "yet. Add or remove rows freely.",
        "Något att tänka på. En rad som är tom till höger om detta räknas som inte genomgången. "
        "Lägg till och ta bort rader fritt.",
    ),
    30,
)
AREA = replace(
    f.AREA,
    help=Text(
        "Where it is. It need not be on the sheet Areas.",
        "Var riskkällan finns. Platsen behöver inte stå på bladet Områden.",
    ),
    width=16,
)
CAUSE = _prose(Text("Cause", "Orsak"), Text("How it can come about.", "Hur det kan uppstå."), 24)
EFFECT = _prose(
    Text("Effect", "Följd"),
    Text(
        "What it does to people, property and production.",
        "Följderna för människor, egendom och produktion.",
    ),
    24,
)
SAFEGUARDS = _prose(
    Text("Safeguards", "Befintligt skydd"),
    Text(
        "What already prevents, reveals or limits it.",
        "Det som redan förebygger, upptäcker eller begränsar det.",
    ),
    22,
)
FREQUENCY = Column(
    FREQUENCY_NAME.name,
    Text(
        "A class, by number or name, with today's safeguards. Unless Matrix classes says "
        "otherwise: 1 less than once in 1,000 years, 2 once in 100 to 1,000, 3 in 10 to 100, 4 in "
        "1 to 10, 5 yearly or more.",
        "En klass, med nummer eller namn, med dagens skydd. Om inte Matrisklasser anger annat: 1 "
        "mer sällan än en gång på 1 000 år, 2 en gång på 100 till 1 000, 3 på 10 till 100, 4 på 1 "
        "till 10, 5 varje år eller oftare.",
    ),
    14,
    choices=tuple(join([each.name]) for each in FREQUENCIES),
    choices_from=(CLASSES, FREQUENCY_NAME),
)
CONSEQUENCE = Column(
    CONSEQUENCE_NAME.name,
    Text(
        "A class, by number or name. Unless Matrix classes says otherwise: 1 no harm, 2 first aid "
        "or hours of stop, 3 injury or days, 4 a life at risk or weeks, 5 many lives or months.",
        "En klass, med nummer eller namn. Om inte Matrisklasser anger annat: 1 ingen skada, 2 "
        "första hjälpen eller timmars stopp, 3 personskada eller dagar, 4 fara för ett liv eller "
        "veckor, 5 många liv eller månader.",
    ),
    15,
    choices=tuple(join([each.name]) for each in CONSEQUENCES),
    choices_from=(CLASSES, CONSEQUENCE_NAME),
)
ACTION = _prose(Text("Action", "Åtgärd"), Text("What should be done.", "Vad som bör göras."), 28)
RESPONSIBLE = Column(
    Text("Responsible", "Ansvarig"), Text("Who sees to it.", "Vem som ansvarar för åtgärden."), 14
)
DUE = Column(
    Text("Due", "Klart senast"),
    Text("A date, such as 2030-03-31.", "Ett datum, som 2030-03-31."),
    is_date=True,
)
STATUSES = {
    "open": Text("open", "öppen"),
    "in progress": Text("in progress", "pågår"),
    "done": Text("done", "klar"),
    "accepted": Text("accepted", "accepterad"),
    "not relevant": Text("not relevant", "ej relevant"),
}
STATUS = Column(
    Text("Status", "Status"),
    Text(
        "Blank: an action is open. Once it is done, rate the hazard anew. accepted: nothing will "
        "be done. not relevant: examined, and no hazard here.",
        "Tomt: en åtgärd är öppen. Bedöm risken på nytt när den är klar. accepterad: inget ska "
        "göras. ej relevant: genomgånget, och ingen risk här.",
    ),
    choices=tuple(STATUSES.values()),
    strict=True,
)
_NOTE = replace(
    f.NOTE,
    help=Text(
        "Your own. Never shown in the results.", "Din egen kommentar. Visas aldrig i resultaten."
    ),
    width=24,
)
_ASSESSMENT = (SAFEGUARDS, FREQUENCY, CONSEQUENCE, ACTION, RESPONSIBLE, DUE, STATUS, _NOTE)

HAZARD = _prose(
    Text("Hazard", "Riskkälla"),
    Text("The harmful event, as it is at this site.", "Skadehändelsen, så som den ser ut här."),
    30,
    required=True,
)
HAZARDS = Sheet(
    Text("Hazards", "Grovanalys"),
    Text(
        "Preliminary hazard analysis: a first list of what can go wrong, roughly rated.",
        "En första lista över vad som kan gå fel, grovt bedömd.",
    ),
    (PROMPT, HAZARD, AREA, CAUSE, EFFECT, *_ASSESSMENT),
)

QUESTION_ASKED = replace(
    HAZARD,
    name=Text("What if", "Vad händer om"),
    help=Text(
        "The question, made specific to this site. Blank: the prompt as it stands.",
        "Frågan, anpassad till anläggningen. Tomt: texten under Stöd.",
    ),
)
WHAT_IF = Sheet(
    Text("What-if", "Vad händer om"),
    Text(
        "Ask what follows if something does not go as planned.",
        "Fråga vad som följer om något inte går som planerat.",
    ),
    (PROMPT, QUESTION_ASKED, AREA, CAUSE, EFFECT, *_ASSESSMENT),
)

NODE = Column(
    Text("Node", "Nod"),
    Text(
        "A point of the process, such as a tank, a line or an oven.",
        "En punkt i processen, som en tank, en ledning eller en ugn.",
    ),
    22,
    required=True,
)
CHOSEN = f.yes_no(
    Text("Chosen", "Vald"),
    Text("yes or blank: the node is to be studied.", "ja eller tomt: noden ska gås igenom."),
)
INTENTION = _prose(
    Text("Intention", "Avsedd funktion"),
    Text(
        "What should happen here when all is well, for the team to compare with.",
        "Vad som ska ske här när allt är som det ska, som gruppen jämför med.",
    ),
    36,
    is_remark=True,
)
PARAMETER = Column(
    Text("Parameter", "Parameter"),
    Text("What deviates.", "Det som avviker."),
    15,
    choices=tuple(hazop.PARAMETERS),
)
NODE_PARAMETER = replace(
    PARAMETER,
    help=Text(
        "What to vary; one of your own gets all seven guide words. All blank: {usual}.",
        "Det som ska varieras; en egen parameter får alla sju ledorden. Alla tomma: {usual}.",
    ).format(usual=join(hazop.USUAL_PARAMETERS)),
    numbered=6,
)
NODES = Sheet(
    Text("HazOp nodes", "HazOp-noder"),
    Text(
        "Choose the nodes to study, then add the sheet HazOp, which gets a row for each of their "
        "deviations.",
        "Välj noderna som ska gås igenom och lägg sedan till bladet HazOp, som får en rad för var "
        "och en av deras avvikelser.",
    ),
    (NODE, CHOSEN, INTENTION, NODE_PARAMETER),
)

GUIDE_WORD = Column(
    Text("Guide word", "Ledord"),
    Text("How it departs from the intention.", "Hur det avviker från avsedd funktion."),
    choices=tuple(hazop.GUIDE_WORDS),
)
DEVIATION = _prose(
    Text("Deviation", "Avvikelse"),
    Text(
        "What it means at this node. Blank: the prompt as it stands.",
        "Vad det innebär i den här noden. Tomt: texten under Stöd.",
    ),
    28,
)
HAZOP = Sheet(
    Text("HazOp", "HazOp"),
    Text(
        "Each way that a node can depart from its intention. Rows are made for the nodes chosen on "
        "the sheet HazOp nodes.",
        "Nodernas möjliga avvikelser från avsedd funktion. Rader skapas för de noder som är valda "
        "på bladet HazOp-noder.",
    ),
    (NODE, PARAMETER, GUIDE_WORD, PROMPT, DEVIATION, CAUSE, EFFECT, *_ASSESSMENT),
)

COMPONENT = Column(
    Text("Component", "Komponent"),
    Text("One row for each way that it can fail.", "En rad för varje felfunktion."),
    22,
    required=True,
)
FUNCTION = _prose(
    Text("Function", "Funktion"), Text("What it is there to do.", "Vad den är till för."), 24
)
FAILURE_MODE = _prose(
    Text("Failure mode", "Felfunktion"),
    Text(
        "How it fails. Blank: the prompt as it stands.",
        "Hur den felar. Tomt: texten under Stöd.",
    ),
    26,
)
FMECA = Sheet(
    Text("FMECA", "FMECA"),
    Text(
        "Failure modes, effects and criticality, one component at a time. Use a fault tree for "
        "failures in combination.",
        "Felfunktioner, följder och hur kritiska de är, en komponent i taget. Använd ett felträd "
        "för fel i kombination.",
    ),
    (COMPONENT, FUNCTION, PROMPT, FAILURE_MODE, AREA, CAUSE, EFFECT, *_ASSESSMENT),
)

SUBJECT = Column(Text("Subject", "Ämne"), Text("Groups the questions.", "Grupperar frågorna."), 16)
QUESTION = _prose(
    Text("Question", "Fråga"),
    Text(
        "Put it so that yes is the good answer. Add your own, and those of the rules that apply.",
        "Formulera frågan så att ja är det önskade svaret. Lägg till egna frågor och sådana som "
        "följer av gällande regler.",
    ),
    68,
    required=True,
)
ANSWERS = {
    "yes": YES,
    "partly": Text("partly", "delvis"),
    "no": NO,
    "unknown": Text("unknown", "okänt"),
    "not relevant": STATUSES["not relevant"],
}
ANSWER = Column(
    Text("Answer", "Svar"),
    Text(
        "no, partly and unknown put the row in the risk register.",
        "nej, delvis och okänt för in raden i riskregistret.",
    ),
    choices=tuple(ANSWERS.values()),
    strict=True,
)
FINDING = _prose(
    Text("Finding", "Brist"),
    Text(
        "What is amiss. It goes into the risk register.",
        "Vad som brister. Det förs in i riskregistret.",
    ),
    30,
)
CHECKLIST = Sheet(
    Text("Checklist", "Checklista"),
    Text(
        "Questions for the site visit. They are a start, and no proof that any rule is met.",
        "Frågor för platsbesöket. De är en utgångspunkt och visar inte att några regler är "
        "uppfyllda.",
    ),
    (SUBJECT, QUESTION, ANSWER, FINDING, AREA, *_ASSESSMENT[1:]),
)

WORKSHEETS = (HAZARDS, WHAT_IF, HAZOP, FMECA, CHECKLIST)
SHEETS = (HAZARDS, WHAT_IF, NODES, HAZOP, FMECA, CHECKLIST, CLASSES)
