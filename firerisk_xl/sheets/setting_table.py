"""The settings of the sheet Site, each declared once with its name, help and parser."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from firerisk_xl import limits
from firerisk_xl.model import words
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets import report
from firerisk_xl.sheets.cells import is_forever
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column, needs_format
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Language, Text, fold

_LANGUAGES: dict[str, Language] = {
    **dict.fromkeys(("en", "english", "engelska"), "en"),
    **dict.fromkeys(("sv", "swedish", "svenska"), "sv"),
}

HIGHEST_FORMAT = 10**9

_Read = Callable[[Reading, Row, Column], object]


@dataclass(frozen=True)
class Setting:
    """`read` gives None where the value is at fault."""

    name: Text
    help: Text
    read: _Read
    choices: tuple[Text, ...] = ()
    since: int = 1


def _text(_: Reading, row: Row, column: Column) -> object:
    return row.name(column)


def _language(_: Reading, row: Row, column: Column) -> object:
    found = _LANGUAGES.get(fold(row.name(column)))
    if not found:
        row.error(column, Text("Language must be en or sv.", "Språk måste vara en eller sv."))
    return found


def _whole(low: int, high: int) -> _Read:
    return lambda _, row, column: row.whole_number(column, low, high)


def _number(low: float, high: float = math.inf) -> _Read:
    def read(_: Reading, row: Row, column: Column) -> object:
        value = row.number(column, low, high)
        return None if value is None or math.isnan(value) else value

    return read


def _horizon(reading: Reading, row: Row, column: Column) -> object:
    if not is_forever(row.value(column)):
        return row.whole_number(column, 1, limits.YEARS)
    if reading.format < 2:
        message = Text("The Horizon has no end. ", "Tidshorisonten saknar slut. ")
        row.error(column, message + needs_format(2))
    return math.inf


# By the field of Settings that each fills.
SETTINGS = {
    "name": Setting(
        Text("Name", "Namn"), Text("Shown on every page.", "Visas på varje sida."), _text
    ),
    "unit": Setting(
        Text("Unit", "Enhet"),
        Text(
            "The unit of all amounts, such as kSEK.", "Enheten för alla belopp, till exempel tkr."
        ),
        _text,
    ),
    "language": Setting(
        Text("Language", "Språk"),
        Text("Of the result sheets: en or sv.", "För resultatbladen: en eller sv."),
        _language,
        (Text("en", "en"), Text("sv", "sv")),
    ),
    "format": Setting(
        Text("Format", "Format"),
        Text(
            "Which sheets and columns are read. Older releases refuse a higher number.",
            "Vilka blad och kolumner som läses. Äldre versioner avvisar ett högre tal.",
        ),
        _whole(1, HIGHEST_FORMAT),
    ),
    "perspective": Setting(
        Text("Perspective", "Perspektiv"),
        Text(
            "Whose loss the tornado, simulation, risk profile and investments use.",
            "Vems skadekostnad som tornadodiagram, simulering, riskprofil och investeringar avser.",
        ),
        lambda _, row, column: row.choice(column, words.PERSPECTIVES),
        tuple(words.PERSPECTIVES.values()),
    ),
    "iterations": Setting(
        Text("Iterations", "Iterationer"),
        Text("Of the simulation. Blank: 10,000.", "I simuleringen. Tomt: 10 000."),
        _whole(limits.FEWEST_ITERATIONS, limits.ITERATIONS),
    ),
    "seed": Setting(
        Text("Seed", "Slumpfrö"),
        Text("The same seed gives the same draws.", "Samma slumpfrö ger samma slumptal."),
        _whole(0, limits.SEED),
    ),
    "credible_frequency": Setting(
        Text("Credible frequency", "Trovärdig frekvens"),
        Text(
            "The worst credible loss is reached this often a year. Blank: 0.0001.",
            "Frekvensen per år för den värsta trovärdiga skadan. Tomt: 0,0001.",
        ),
        _number(1e-12),
    ),
    "baseline": Setting(
        Text("Baseline", "Jämförelsealternativ"),
        Text(
            "The alternative that investments are measured against. Blank: the first.",
            "Alternativet som investeringar jämförs med. Tomt: det första.",
        ),
        lambda reading, row, column: row.one_of(column, reading.alternatives, f.ALTERNATIVES),
    ),
    "discount_rate": Setting(
        Text("Discount rate", "Kalkylränta"),
        Text("A year: 0.05 for 5 %.", "Per år: 0,05 för 5 %."),
        _number(0, 1),
    ),
    "horizon": Setting(
        Text("Horizon", "Tidshorisont"),
        Text(
            "The years over which investments count, or the word forever.",
            'Antal år som investeringarna räknas på, eller "för alltid".',
        ),
        _horizon,
    ),
    "risk_tolerance": Setting(
        Text("Risk tolerance", "Risktolerans"),
        Text(
            "An amount: losses near it or above weigh more than their size. Blank: risk neutral.",
            "Ett belopp: skador av den storleken eller större får extra vikt. Tomt: riskneutral.",
        ),
        _number(1e-12),
    ),
    "budget": Setting(
        Text("Budget", "Budget"),
        Text(
            "The most that may be invested beyond the baseline. Blank: no limit.",
            "Det mesta som får investeras utöver jämförelsealternativet. Tomt: ingen gräns.",
        ),
        _number(0),
    ),
    "expected_loss_limit": Setting(
        Text("Expected loss limit", "Gräns för förväntad skada"),
        Text(
            "A criterion: a larger expected loss a year is unacceptable.",
            "Ett kriterium: en större förväntad skadekostnad per år är oacceptabel.",
        ),
        _number(0),
    ),
    "reference_loss": Setting(
        Text("Reference loss", "Referensskada"),
        Text(
            "The amount at which the two loss lines are given.",
            "Beloppet som de två skadelinjerna anges vid.",
        ),
        _number(1e-12),
    ),
    "upper_loss_line": Setting(
        Text("Upper loss line", "Övre skadelinje"),
        Text(
            "Times a year: reaching the reference loss more often is unacceptable.",
            "Gånger per år: oacceptabelt om referensskadan uppnås oftare.",
        ),
        _number(1e-12),
    ),
    "lower_loss_line": Setting(
        Text("Lower loss line", "Undre skadelinje"),
        Text(
            "Times a year: up to this is acceptable. Between the lines is ALARP.",
            "Gånger per år: acceptabelt upp till detta. Mellan linjerna ligger ALARP-området.",
        ),
        _number(1e-12),
    ),
    "loss_line_slope": Setting(
        Text("Loss line slope", "Skadelinjernas lutning"),
        Text(
            "1: ten times the loss may come a tenth as often. 2: a hundredth. Blank: 1.",
            "1: tio gånger större skada tillåts en tiondel så ofta. 2: en hundradel. Tomt: 1.",
        ),
        _number(0.1, 5),
    ),
    "upper_fn_line": Setting(
        Text("Upper FN line", "Övre FN-linje"),
        Text(
            "Times a year: exposing at least one person more often is unacceptable.",
            "Gånger per år: oacceptabelt om minst en person exponeras oftare.",
        ),
        _number(1e-12),
    ),
    "lower_fn_line": Setting(
        Text("Lower FN line", "Undre FN-linje"),
        Text(
            "Times a year: up to this is acceptable. Between the lines is ALARP.",
            "Gånger per år: acceptabelt upp till detta. Mellan linjerna ligger ALARP-området.",
        ),
        _number(1e-12),
    ),
    "fn_line_slope": Setting(
        Text("FN line slope", "FN-linjernas lutning"),
        Text(
            "1: ten times the persons may come a tenth as often. 2: a hundredth. Blank: 1.",
            "1: tio gånger fler exponerade tillåts en tiondel så ofta. 2: en hundradel. Tomt: 1.",
        ),
        _number(0.1, 5),
    ),
    "exposed_population": Setting(
        Text("Exposed population", "Exponerad population"),
        Text(
            "How many persons share the risk. Gives the average individual risk.",
            "Hur många personer som delar risken. Ger den genomsnittliga individrisken.",
        ),
        _number(1),
    ),
    "exposed_hours": Setting(
        Text("Exposed hours", "Exponeringstimmar"),
        Text(
            "The hours that each of them spends on the site in a year. Gives a FAR that "
            "counts persons exposed, not deaths.",
            "Antal timmar som var och en av dem vistas på anläggningen under ett år. Ger ett FAR "
            "som räknar exponerade personer, inte omkomna.",
        ),
        _number(1, 8784),
    ),
    "client": Setting(
        Text("Client", "Beställare"),
        Text("On the report's cover and in its footers.", "På rapportens framsida och i sidfoten."),
        _text,
        since=2,
    ),
    "project_number": Setting(
        Text("Project number", "Uppdragsnummer"),
        Text("On the report's cover and in its footers.", "På rapportens framsida och i sidfoten."),
        _text,
        since=2,
    ),
    "revision": Setting(
        Text("Revision", "Revision"),
        Text("Of the report, such as B.", "Rapportens revision, till exempel B."),
        _text,
        since=2,
    ),
    "firm": Setting(
        Text("Firm", "Företag"),
        Text("Blank: as set with firerisk firm.", "Tomt: det som har angetts med firerisk firm."),
        _text,
        since=2,
    ),
    "author": Setting(
        Text("Author", "Författare"),
        Text("Blank: as set with firerisk firm.", "Tomt: det som har angetts med firerisk firm."),
        _text,
        since=2,
    ),
    "colour": Setting(
        Text("Colour", "Färg"),
        Text(
            "Of the report's headings and tables, such as #1F3A5F.",
            "För rapportens rubriker och tabeller, till exempel #1F3A5F.",
        ),
        report.read_colour,
        since=2,
    ),
    "logo": Setting(
        Text("Logo", "Logotyp"),
        Text(
            "A PNG or JPEG file beside the workbook, such as logo.png.",
            "En PNG- eller JPEG-fil bredvid arbetsboken, till exempel logo.png.",
        ),
        _text,
        since=2,
    ),
    "appendix": Setting(
        Text("Appendix", "Bilagor"),
        Text(
            "The pages that follow the short report, such as Sensitivity; Assumptions. Or none.",
            "Sidor efter den korta rapporten, som Känslighet; Antaganden. Eller inga.",
        ),
        report.read_appendix,
        since=2,
    ),
    "result_sheets": Setting(
        Text("Result sheets", "Resultatblad"),
        Text(
            "Those that a run writes, such as Summary; Sensitivity. Blank: all.",
            "De som en körning skriver, till exempel Sammanfattning; Känslighet. Tomt: alla.",
        ),
        report.read_result_sheets,
        since=2,
    ),
}
