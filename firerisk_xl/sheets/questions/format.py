"""The columns of Tables, Stress cases and Maximum losses."""

from __future__ import annotations

from dataclasses import replace

from firerisk_xl.model import site, words
from firerisk_xl.model.questions import TableResult
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.sheets.standard_tree import ALARM, LARGE, MEDIUM, SPRINKLER
from firerisk_xl.text import Text

_PARAMETER_NAMES = (f.PARAMETERS, f.PARAMETER)
# For the drop-downs of a survey, which has no sheet Parameters.
_PROTECTIONS = (ALARM, SPRINKLER)
_USUAL = (
    *(words.PARAMETERS[x] for x in (site.FREQUENCY, site.MARGIN)),
    *_PROTECTIONS,
    MEDIUM,
    LARGE,
)
_AN_INPUT = Text(
    "A Code, a Link, or a parameter's name, which stands for all its rows.",
    "En Kod, en Koppling eller en parameters namn, som står för alla dess rader.",
)
_VALUES = Text(
    "With semicolons between them: 0.9; 0.95; 0.99. Blank: five steps from Min to Max.",
    "Åtskilda med semikolon: 0,9; 0,95; 0,99. Tomt: fem steg från Min till Max.",
)
RESULTS: dict[TableResult, Text] = {
    "loss": Text("loss", "skada"),
    "npv": Text("npv", "kapitalvärde"),
}

TABLE = Column(
    Text("Table", "Tabell"), Text("The table's heading.", "Tabellens rubrik."), 30, required=True
)
ROWS = Column(
    Text("Rows", "Rader"),
    _AN_INPUT,
    24,
    required=True,
    choices=_USUAL,
    choices_from=_PARAMETER_NAMES,
)
ROW_VALUES = Column(Text("Row values", "Radvärden"), _VALUES, 22, is_list=True)
COLUMNS = Column(
    Text("Columns", "Kolumner"),
    _AN_INPUT + Text(" Blank: a one-way table.", " Tomt: en tabell med en variabel."),
    24,
    choices=_USUAL,
    choices_from=_PARAMETER_NAMES,
)
COLUMN_VALUES = Column(Text("Column values", "Kolumnvärden"), _VALUES, 22, is_list=True)
ALTERNATIVE = replace(
    f.ALTERNATIVE,
    help=Text(
        "Blank: the first, or for npv the first that is not the baseline.",
        "Tomt: det första, eller för kapitalvärde det första som inte är jämförelsealternativet.",
    ),
)
RESULT = Column(
    Text("Result", "Resultat"),
    Text(
        "loss: the expected loss a year. npv: the net present value against the baseline. Blank: "
        "loss.",
        "skada: förväntad skadekostnad per år. kapitalvärde: mot jämförelsealternativet. Tomt: "
        "skada.",
    ),
    14,
    choices=tuple(RESULTS.values()),
    strict=True,
)
TABLES = Sheet(
    Text("Tables", "Tabeller"),
    Text(
        "Sensitivity tables over one or two inputs, one table a row. Needs Format 2.",
        "Känslighetstabeller över en eller två variabler, en tabell per rad. Kräver Format 2.",
    ),
    (TABLE, ROWS, ROW_VALUES, COLUMNS, COLUMN_VALUES, ALTERNATIVE, RESULT, f.NOTE),
    since=2,
)

CASE = Column(
    Text("Case", "Fall"),
    Text(
        'A name such as "Doors wedged open". Rows with the same name apply together.',
        'Ett namn som "Uppställda branddörrar". Rader med samma namn gäller samtidigt.',
    ),
    36,
    required=True,
)
INPUT = replace(ROWS, name=Text("Input", "Indata"), width=28)
VALUE = f.number(
    Text("Value", "Värde"),
    Text(
        "Takes the place of Base. Give this or Factor.", "Ersätter Grund. Ange detta eller Faktor."
    ),
)
FACTOR = f.number(
    Text("Factor", "Faktor"),
    Text(
        "Multiplies Base. For sprinklers that are off two weeks a year: =50/52.",
        "Multipliceras med Grund. För sprinkler som är avstängd två veckor om året: =50/52.",
    ),
)
STRESS_CASES = Sheet(
    Text("Stress cases", "Stressfall"),
    Text(
        "What if? Each case is shown beside the base case, and is never recommended. Needs "
        "Format 2.",
        "Vad händer om? Varje fall visas bredvid grundfallet och rekommenderas aldrig. Kräver "
        "Format 2.",
    ),
    (CASE, INPUT, VALUE, FACTOR, f.NOTE),
    since=2,
)

NAME = Column(
    Text("Name", "Namn"),
    Text("Such as EML. One definition a row.", "Till exempel EML. En definition per rad."),
    12,
    required=True,
)
WORKS = Column(
    Text("Works", "Fungerar"),
    Text(
        "Parameters that are set to 1 wherever their Base is above 0, with semicolons between "
        "them. The Code or Link of a parameter or barrier will also do.",
        "Parametrar som sätts till 1 överallt där deras Grund är över 0, åtskilda med semikolon. "
        "Kod eller Koppling för en parameter eller brandcellsgräns går också bra.",
    ),
    36,
    choices=_PROTECTIONS,
    choices_from=_PARAMETER_NAMES,
)
FAILS = replace(
    WORKS,
    name=Text("Fails", "Fallerar"),
    help=Text(
        "Parameters that are set to 0, with semicolons between them. Whatever is named in neither "
        "column goes the worst way that it can.",
        "Parametrar som sätts till 0, åtskilda med semikolon. För det som inte står i någon av "
        "kolumnerna antas värsta möjliga utfall.",
    ),
)
THRESHOLD = f.number(
    Text("Barriers fail up to", "Barriärer brister upp till"),
    Text(
        "A barrier fails if its Base is at most this, and below 1. The others hold. Blank: 0.",
        "En brandcellsgräns brister om dess Grund är högst detta och under 1. De andra håller. "
        "Tomt: 0.",
    ),
    18,
)
MAXIMUM_LOSSES = Sheet(
    Text("Maximum losses", "Maximala skador"),
    Text(
        "What each maximum loss assumes. Insurers differ, so use your client's definitions. Needs "
        "Format 2.",
        "Vad varje maximal skada förutsätter. Försäkringsbolagen gör olika, så använd kundens "
        "definitioner. Kräver Format 2.",
    ),
    (NAME, WORKS, FAILS, THRESHOLD, f.NOTE),
    since=2,
)
