"""Sites for the live model, and what brute force makes of their investments."""

import math
import random

from firerisk_xl.analysis.study import Study
from firerisk_xl.live.book import live_model
from firerisk_xl.xlsx.render import render
from tests.engine.random_sites import random_site
from tests.sites import site_of


def priced_site(seed):
    """A random site with prices. Seeds take turns with each setting."""
    tables, chance = random_site(seed), random.Random(seed)
    settings = {
        "Format": 2,
        "Language": "sv" if seed % 4 == 1 else "en",
        "Perspective": ("total", "owner", "insurer")[seed % 3],
        "Discount rate": 0 if seed % 5 == 3 else chance.uniform(0.03, 0.1),
        "Horizon": "forever" if seed % 5 == 2 else chance.randint(5, 40),
        "Risk tolerance": 900 if seed % 2 else None,
        "Baseline": "Changed" if seed % 7 == 4 else "As built",
    }
    tables["Site"] = [{"Setting": name, "Value": value} for name, value in settings.items()]
    for row in tables["Alternatives"]:
        row["Investment"], row["Annual cost"] = chance.uniform(0, 900), chance.uniform(0, 20)
        row["Lifetime"] = chance.choice([None, chance.randint(3, 30)])
    return tables, settings


def risk_value(slow, settings):
    kind, tolerance = settings["Perspective"], settings["Risk tolerance"]
    if tolerance is None:
        return slow.expected(kind)
    return sum(often * tolerance * math.expm1(loss[kind] / tolerance) for often, loss in slow.fires)


def present_cost(row, risk, rate, horizon):
    """Of an alternative's fires and prices, year by year."""
    years, life = 1500 if horizon == "forever" else horizon, row["Lifetime"]
    worth = sum((risk + row["Annual cost"]) * (1 + rate) ** -year for year in range(1, years + 1))
    paid = range(0, years, life or years)
    worth += sum(row["Investment"] * (1 + rate) ** -year for year in paid)
    unused = (paid[-1] + life - years) / life if life else 0
    return worth - unused * row["Investment"] * (1 + rate) ** -years


def canvases_of(sheets):
    """Of a site, or of its sheets."""
    return live_model(Study(site_of(sheets) if isinstance(sheets, dict) else sheets))


def written(sheets, path):
    canvases = canvases_of(sheets)
    path.write_bytes(render(canvases))
    return canvases


def named(canvases):
    """The stored value of each defined name."""
    return {
        name: canvas.cells[place].value
        for canvas in canvases
        for name, place in canvas.names.items()
    }


def text_of(canvas):
    return "\n".join(cell.value for cell in canvas.cells.values() if isinstance(cell.value, str))
