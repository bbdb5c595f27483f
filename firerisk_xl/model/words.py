"""The reserved words in both languages, and the labels that results show for quantities."""

from __future__ import annotations

from firerisk_xl.model import costs, site
from firerisk_xl.model.settings import Perspective
from firerisk_xl.text import Text

YES, NO = Text("yes", "ja"), Text("no", "nej")
FOREVER = Text("forever", "för alltid")

OUTCOMES = {
    site.DESTROYED: Text("destroyed", "förstörd"),
    site.NO_LOSS: Text("no loss", "ingen skada"),
}
PARAMETERS = {
    site.FREQUENCY: Text("frequency", "frekvens"),
    site.ORIGIN: Text("origin", "ursprung"),
    site.MARGIN: Text("margin", "täckningsbidrag"),
    site.DEDUCTIBLE: Text("deductible", "självrisk"),
    site.INSURANCE_LIMIT: Text("insurance limit", "försäkringsbelopp"),
    site.BUFFER: Text("buffer", "buffert"),
    site.WAITING_PERIOD: Text("waiting period", "karenstid"),
    site.INDEMNITY_PERIOD: Text("indemnity period", "ansvarstid"),
}
COST_TYPES = {name: each.word for name, each in costs.COST_TYPES.items()}
PERSPECTIVES: dict[Perspective, Text] = {
    "total": Text("total", "totalt"),
    "owner": Text("owner", "ägare"),
    "insurer": Text("insurer", "försäkringsgivare"),
}
DISTRIBUTIONS = {
    "triangular": Text("triangular", "triangel"),
    "uniform": Text("uniform", "likformig"),
    "pert": Text("pert", "pert"),
    "beta": Text("beta", "beta"),
    "gamma": Text("gamma", "gamma"),
    "normal": Text("normal", "normal"),
    "lognormal": Text("lognormal", "lognormal"),
    "discrete": Text("discrete", "diskret"),
    "fixed": Text("fixed", "fast"),
}

PARAMETER_LABELS = {
    site.FREQUENCY: Text("Fires a year", "Bränder per år"),
    site.ORIGIN: Text("Share of fires", "Andel av bränderna"),
    site.MARGIN: Text("Contribution margin a month", "Täckningsbidrag per månad"),
    site.DEDUCTIBLE: Text("Deductible", "Självrisk"),
    site.INSURANCE_LIMIT: Text("Insurance limit", "Försäkringsbelopp"),
    site.BUFFER: Text("Buffer stock, months", "Buffertlager, månader"),
    site.WAITING_PERIOD: Text("Waiting period, months", "Karenstid, månader"),
    site.INDEMNITY_PERIOD: Text("Indemnity period, months", "Ansvarstid, månader"),
}
COST_LABELS = {name: each.label for name, each in costs.COST_TYPES.items()}


def outcome_name(outcome: str) -> Text | str:
    return OUTCOMES.get(outcome, outcome)


def label(what: Text | str, area: str = "", alternative: str = "") -> Text:
    shown = Text("", "") + what
    if area:
        shown += f" – {area}"
    return shown + f" ({alternative})" if alternative else shown
