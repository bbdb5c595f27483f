"""The sheets of observations and their columns. A released name never changes."""

from __future__ import annotations

from dataclasses import replace

from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.text import Text

DATE = Column(
    Text("Date", "Datum"),
    Text(
        "The last day that the row covers, as 2024-03-31. A year alone means its last day. Rows "
        "with no date come first.",
        "Den sista dag som raden omfattar, till exempel 2024-03-31. Enbart ett årtal betyder "
        "årets sista dag. Rader utan datum kommer först.",
    ),
    is_date=True,
)
CODE = Column(
    f.CODE.name,
    Text(
        "The Code of a frequency or probability that has Min and Max or a distribution. A "
        "parameter with just one row can also go by its name.",
        "Koden för en frekvens eller sannolikhet som har Min och Max eller en fördelning. En "
        "parameter med bara en rad kan också anges med sitt namn.",
    ),
    16,
    required=True,
    choices_from=(f.PARAMETERS, f.CODE),
)
EVENTS = f.number(
    Text("Events", "Händelser"),
    Text(
        "For a frequency: the number of fires. For a probability: the number of successes. "
        "0 counts too.",
        "För en frekvens: antalet bränder. För en sannolikhet: antalet lyckade försök. Även 0 "
        "räknas.",
    ),
)
EXPOSURE = f.number(
    Text("Exposure", "Exponering"),
    Text(
        "For a frequency: years. For a probability: trials. With an Estimate: how many of them "
        "the expert's view is worth.",
        "För en frekvens: år. För en sannolikhet: försök. Med en Skattning: hur många år eller "
        "försök expertens bedömning motsvarar.",
    ),
    required=True,
)
ESTIMATE = f.number(
    Text("Estimate", "Skattning"),
    Text("An expert's value, in place of Events.", "En experts värde, i stället för Händelser."),
)
DECAY = f.number(
    Text("Decay", "Avtagande"),
    Text(
        "From 0 to 1: the weight that all earlier knowledge keeps, as after a rebuild. Blank: 1.",
        "Från 0 till 1: den vikt som all tidigare kunskap behåller, till exempel efter en "
        "ombyggnad. Tomt: 1.",
    ),
)
OBSERVATIONS = Sheet(
    Text("Observations", "Observationer"),
    Text(
        "Counts, tests and experts' views that update a frequency or a probability, in date "
        "order. Your own Min, Base and Max stay as typed.",
        "Antal, prov och expertbedömningar som uppdaterar en frekvens eller sannolikhet, i "
        "datumordning. Dina egna Min, Grund och Max står kvar.",
    ),
    (DATE, CODE, EVENTS, EXPOSURE, ESTIMATE, DECAY, f.NOTE),
)

ENTRIES = {
    "fire": Text("fire", "brand"),
    "start": Text("log starts", "loggen börjar"),
    "end": Text("log ends", "loggen slutar"),
}
LOG_DATE = replace(DATE, help=Text("As 2024-03-31.", "Till exempel 2024-03-31."))
ENTRY = Column(
    Text("Entry", "Post"),
    Text(
        "Blank: a fire. log starts and log ends mark the days between which every fire was "
        "logged, which the frequency needs. Add another pair after a gap.",
        'Tomt: en brand. "loggen börjar" och "loggen slutar" avgränsar den period då alla bränder '
        "har loggats, vilket krävs för frekvensen. Lägg till ett nytt par efter ett uppehåll.",
    ),
    14,
    choices=tuple(ENTRIES.values()),
    strict=True,
)
LOG_AREA = replace(
    f.AREA,
    help=Text(
        "Where it started, as closely as is known.", "Var branden började, så noga som det är känt."
    ),
    width=18,
)
OUTCOME = Column(
    f.OUTCOME.name,
    Text(
        "How far it got: an end of the tree. Blank: the fire counts only for frequency and origin.",
        "Hur långt branden nådde: ett utfall i trädet. Tomt: branden räknas bara för frekvens och "
        "ursprung.",
    ),
    16,
    choices_from=(f.COSTS, f.OUTCOME),
)
WORKED = Column(
    Text("Worked", "Fungerade"),
    Text(
        "A probability in the tree whose branch the fire took, such as alarm or sprinkler. The "
        "words before a comma are enough: staff. Add columns for more.",
        "En sannolikhet i trädet vars gren branden tog, som larm eller sprinkler. Orden före ett "
        "komma räcker: personal. Lägg till kolumner för fler.",
    ),
    14,
    choices_from=(f.TREE, f.PROBABILITY),
    numbered=2,
)
FAILED = replace(
    WORKED,
    name=Text("Failed", "Fallerade"),
    help=Text(
        "A probability in the tree whose branch the fire did not take. What follows from the "
        "Outcome may be left out.",
        "En sannolikhet i trädet vars gren branden inte tog. Det som följer av Utfall kan "
        "utelämnas.",
    ),
)
BRANCH = Column(
    f.BRANCH.name,
    Text(
        "Any other branch that it took, such as large, or with its node: Brigade: slow. A fire "
        "that can have gone several ways is shared among them.",
        "En annan gren som branden tog, till exempel stor, eller med nodens namn: "
        "Räddningstjänst: långsam. En brand som kan ha gått flera vägar fördelas mellan dem.",
    ),
    14,
    choices_from=(f.TREE, f.BRANCH),
    numbered=1,
)
LOG_ALTERNATIVE = replace(
    f.ALTERNATIVE,
    help=Text(
        "The design that stood at the time; only its rows are updated. Blank: that on the row log "
        "starts, else the first alternative.",
        "Det alternativ som gällde då; bara dess rader uppdateras. Tomt: det som står på raden "
        '"loggen börjar", annars det första.',
    ),
    width=16,
)
FIRE_LOG = Sheet(
    Text("Fire log", "Brandlogg"),
    Text(
        "One row a real fire, small ones too. The frequency, the origin shares and each branch "
        "passed are updated from it, so do not count these fires on Observations as well.",
        "En rad per inträffad brand, även små. Frekvensen, ursprungsandelarna och varje passerad "
        "gren uppdateras ur loggen, så räkna inte dessa bränder också på Observationer.",
    ),
    (LOG_DATE, ENTRY, LOG_AREA, OUTCOME, WORKED, FAILED, BRANCH, LOG_ALTERNATIVE, f.NOTE),
)
