"""Other words that people use for our tabs and columns, in English and Swedish.

They are listed by our English name, with commas between. Case, dots and rings do not matter.
"""

from __future__ import annotations

import re

from firerisk_xl.sheets.spelling import words_of


def _words(text: str) -> frozenset[str]:
    return frozenset(words_of(text))


TABS = {
    "Site": "settings, setup, general, project, plant, inställningar, allmänt, projekt",
    "Alternatives": "options, designs, measures, investments, alt, åtgärder, investeringar",
    "Areas": "compartments, rooms, zones, buildings, brandceller, rum, zoner, lokaler, byggnader",
    "Parameters": "params, param, probabilities, sannolikheter",
    "Costs": "losses, damage, damages, consequences, skador, konsekvenser, kostn",
    "Barriers": "walls, firewalls, separations, spread, väggar, avskiljningar, brandcellsgränser, "
    "spridning, barr",
    "Flows": "routes, production, produktion",
}

# In the name of a tab, these only number it or say which version it is.
TAB_MARKS = _words(
    "rev revision revised reviderad v ver version utg utgåva final slutlig slutgiltig new ny nya "
    "updated uppdaterad current aktuell sheet blad tab flik table tabell input inputs indata data"
)
OWN = _words("own egen eget egna")
# In a tab's name, a heading or a section heading, these say that it does not count.
WITHDRAWN = OWN | _words(
    "old gammal gammalt gamla copy kopia backup bak archive archived arkiv unused oanvänd oanvända "
    "obsolete superseded withdrawn removed deleted utgår utgått borttagen borttagna previous "
    "former tidigare föregående example exempel ignore"
)
NOT_IN_USE = re.compile(
    r"\b(?:not (?:in )?use|not (?:included|valid|current)|(?:ej|inte) (?:anvand|aktuell|med\b)|"
    r"(?:anvands|galler) (?:ej|inte))"
)

LOW = _words("min minimum minimi minimal minimalt minsta minst low lo lowest lower")
LOW |= _words("låg lågt lägst lägsta undre nedre")
HIGH = _words("max maximum maximi maximal maximalt största störst high hi highest higher upper")
HIGH |= _words("hög högt högst högsta övre")

# Beside a column's name, or joined to it, these add nothing.
FILLERS = _words(
    "value values värde värden name namn estimate estimated est skattning uppskattad amount "
    "belopp cost kostnad loss skada only endast enbart the of av case fall bound gräns probability "
    "prob sannolikhet label etikett fire brand total optional valfri valfritt is"
)

# These mean the column wherever it is absent. "Sheet: Column" holds for that sheet alone.
COLUMNS = {
    "Base": "most likely, likely, likeliest, most probable, probable, ml, mode, best estimate, "
    "best guess, typical, baseline, basis, bas, trolig, troligt, troligast, troligaste, "
    "mest trolig, mest troligt, mest troliga, mest sannolik, mest sannolikt, typvärde, "
    "bästa skattning, bästa gissning",
    "Barriers: Base": "holds, p holds, p hold, probability of holding, chance of holding, "
    "reliability, håller, sannolikhet att hålla, tillförlitlighet",
    "Distribution": "dist, distr, distrib, distribution type, förd, fördeln, fördelningstyp",
    "A": "alpha, alfa, param a, parameter a",
    "B": "param b, parameter b",
    "Link": "linked, linked to, link group, correlation group, kopplad, kopplad till, "
    "kopplingsgrupp, korrelationsgrupp",
    "Computed from": "calculated from, computed by, derived from, beräknad från, beräknat från, "
    "beräknas ur",
    "Alternative": "alt, option, design, measure, åtgärd, utformning, åtgärdsalternativ, "
    "gäller alternativ",
    "Alternatives: Alternative": "name, namn",
    "Investment": "invest, inv, capex, capital cost, initial cost, initial investment, one-off "
    "cost, upfront cost, installation cost, investeringskostnad, investeringsutgift, "
    "grundinvestering, engångskostnad, installationskostnad",
    "Annual cost": "annual, yearly cost, cost per year, cost a year, running cost, operating cost, "
    "annual operating cost, annual maintenance, maintenance, maintenance cost, opex, ann cost, "
    "årskostnad, årliga kostnader, årl kostnad, årl kostn, årlig kostn, kostnad per år, drift, "
    "driftkostnad, driftskostnad, årlig driftkostnad, drift och underhåll, underhåll, "
    "underhållskostnad, löpande kostnad, kostnad/år, cost/yr, o&m",
    "Combinable": "combine, can be combined, kombinera, kan kombineras",
    "Area": "omr, compartment, brandcell, location, room, zone, plats, rum, zon, lokal, utrymme",
    "Areas: Area": "name, namn",
    "Part of": "part of area, parent, parent area, within, inside, belongs to, located in, "
    "del av område, ingår i, tillhör, ligger i, överordnat, överordnat område, förälder",
    "Compartment": "fire cell, comp",
    "Tree": "event tree, händelseträd",
    "Parameter": "param, variable, variabel",
    "Parameters: Parameter": "name, namn",
    "Outcome": "result, end state, resultat, sluthändelse, skadeutfall",
    "Costs: Type": "kind, category, slag, kategori, kostnadsslag",
    "Between": "compartment 1, compartment a, area 1, area a, side 1, side a, brandcell 1, "
    "brandcell a, område 1, område a, sida 1, sida a",
    "And": "compartment 2, compartment b, area 2, area b, side 2, side b, brandcell 2, "
    "brandcell b, område 2, område b, sida 2, sida b",
    "One way": "1 way, one direction, unidirectional, directed, directional, enkelriktat, "
    "envägs, en väg, en riktning, ett håll",
    "Route": "flow, rutt",
    "Share": "share of production, production share, fraction, proportion, produktionsandel, "
    "andel av produktion, andel av produktionen",
    "Side process": "side, side route, side flow, sidoflöde, biprocess",
    "Step": "stage, station, process step, processteg, moment",
    "Node": "question, fråga",
    "Branch": "answer, svar",
    "Probability": "prob, p, sannol, slh",
    "Next": "next node, leads to, goes to, nästa nod, leder till, går till",
    "Setting": "inställningar",
    "Events": "number of events, no of events, antal händelser",
    "Date": "dat",
    "Decay": "decay factor",
    "Fire log: Area": "area of origin, origin, startutrymme",
    "Programme": "policy, quote, försäkringsprogram, offert",
    "Deductible": "excess, retention",
    "Limit": "insurance limit, policy limit, loss limit, sum insured, ersättningsgräns",
    "Premium": "annual premium, årspremie, årlig premie",
    "Input to": "parent, parent gate",
    "Survey: Compartment": "name, namn",
    "Survey: Floor area": "floor space, golvyta, yta",
    "Survey: Height": "ceiling height, room height, height m, höjd, rumshöjd, takhöjd m",
    "Survey: Detection": "alarm, fire alarm, larm, detektion, automatiskt brandlarm",
    "Survey: Months to rebuild": "rebuild time, byggtid, återuppbyggnadstid",
    "Survey: Persons": "persons exposed, utsatta personer",
    "Survey: Building value": "building cost, byggkostnad",
    "Other tenant": "tenant, hyresgäst",
    "Lifetime": "life, service life, life span, useful life, economic life, technical life, "
    "livstid, teknisk livslängd, ekonomisk livslängd",
    "In detail": "detail, detailed, detaljerad, detaljerat",
    "Row values": "row steps, radsteg",
    "Column values": "col values, column steps, kol värden, kolumnsteg",
    "Works": "working, functioning, operates, fungerande",
    "Fails": "failing, failed, does not work, not working, out of order, brister, fungerar inte, "
    "ur funktion",
    "Barriers fail up to": "threshold, barrier threshold, barriers fail, tröskel, tröskelvärde, "
    "barriärer brister",
    "Hazards: Hazard": "fara",  # its name in an earlier release
}

# These may mean the column, or something else. A table that cannot do without the column takes
# one with a warning; in any other it gets a warning and is not read.
DOUBTFUL = {
    "Base": "value, amount, cost, loss, estimate, probability, mean, expected, average, median, "
    "mid, p50, värde, belopp, kostnad, skada, skattning, sannolikhet, medel, medelvärde, "
    "förväntat, väntevärde",
    "Min": "p5, p05, p10, from, best case, worst case, optimistic, från, bästa fall, värsta fall",
    "Max": "p90, p95, to, pessimistic, till, sämsta fall",
    "Investment": "cost, price, kostnad, pris",
    "Link": "group, correlation, correlated with, dependency, grupp, korrelation, samvariation, "
    "länk",
    "Between": "from, från",
    "And": "to, till",
    "One way": "direction, two way, both ways, up, upward, upwards, vertical, riktning, "
    "dubbelriktad, uppåt, vertikal",
    "Outcome": "scenario, consequence, konsekvens",
    "Share": "percent, weight, procent, vikt",
    "Setting": "parameter, name, item, namn",
    "Events": "fires, successes, count, number, bränder, lyckade, antal",
    "Observations: Exposure": "years, trials, tests, år, försök",
    "Observations: Code": "parameter",
    "Observations: Date": "year, when, när",
    "Fire log: Date": "year, when, day, år, när, dag",
    "Survey: Persons": "people, occupants, headcount",
    "Survey: Building value": "building, byggnad",
    "Survey: Hidden share": "hidden cost, dold kostnad",
    "Decay": "discount, forgetting, glömska",
    "Weight": "probability, sannolikhet",
    "Largest": "cap, ceiling, limit, upper limit, max per fire, tak, högst per brand",
}

# A barrier's number is the chance that it holds, so a heading with one of these is not its Base.
FAILING = _words("fail fails failure failing spread spreads brister fallerar fel spridning")
HOLDING = _words("hold holds holding håller hålla not no inte ej against mot prevent hindra")
CHANCES = _words("probability prob chance likelihood p sannolikhet sannolikheten")

# Headings of the user's own, by which a row may be meant to count several times or not at all.
SWITCHES = {"include", "included", "active", "status", "aktiv", "ta med", "inkludera"}
FIRE_COUNTS = {"fires", "count", "number of fires", "no of fires", "antal", "antal brander"}

# Numbers under such a heading are no amounts.
COUNTING = _words(
    "no nr number nummer id rank rang order ordning priority prioritet life lifetime livslängd "
    "page sida rev phase etapp"
)

TOTALS = _words("total totals totalt totala sum summa subtotal delsumma totalsumma tot sammanlagt")
# Like a total, these sum up the rows above. But they are not sums, so nothing can confirm them.
SUMMARIES = _words("average mean difference medel medelvärde genomsnitt snitt skillnad differens")
