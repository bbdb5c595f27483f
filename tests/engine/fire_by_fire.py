"""Brute force where costs vary: every course of a fire, priced at each of many percentiles."""

import math
import random

import numpy as np
from scipy import stats

from tests.engine.brute_force import KINDS, BruteForce
from tests.engine.random_sites import random_site

SET = [0, 3, 3, 10, 40, 44, 200]

_EDGES = np.union1d(stats.norm.cdf(np.linspace(-4, 6.5, 8_000)), np.linspace(0, 1, len(SET) + 1))
_WEIGHTS, _PERCENTILES = np.diff(_EDGES), (_EDGES[1:] + _EDGES[:-1]) / 2
_SCORES = stats.norm.ppf(_PERCENTILES)


def varied_site(seed, is_capped=False, **settings):
    """A random site on which most cost rows vary, by a lognormal or by the set."""
    tables, chance = random_site(seed), random.Random(seed)
    settings = {"Format": 2, "Perspective": ("total", "owner", "insurer")[seed % 3]} | settings
    tables["Site"] = [{"Setting": k.replace("_", " "), "Value": v} for k, v in settings.items()]
    tables["Losses"] = [{"Set": "Claims", "Amount": amount} for amount in SET]
    for row in tables["Costs"]:
        row["Variation"] = chance.choice([None, "Claims", 0.3, 1, chance.uniform(0, 2)])
        largest = row["Base"] * chance.uniform(1, 4)
        row["Largest"] = largest if chance.random() < 0.5 or is_capped else None
    return tables


class FireByFire(BruteForce):
    """`frequencies` and each of `losses`, by kind, list all those fires. `terms` replace
    parameters, by name."""

    def __init__(self, tables, alternative, moved=None, terms=None):
        self.terms = terms or {}
        super().__init__(tables, alternative, moved)
        courses = {}
        for frequency, course in self.fires:
            courses[course] = courses.get(course, 0) + frequency
        self.frequencies = np.concatenate([often * _WEIGHTS for often in courses.values()])
        priced = [self._priced(*course) for course in courses]
        self.losses = {kind: np.concatenate([each[kind] for each in priced]) for kind in priced[0]}

    def expected(self, kind):
        return self.frequencies @ self.losses[kind]

    def frequency_of(self, amount, kind):
        return self.frequencies[self.losses[kind] >= amount * (1 - 1e-9)].sum()

    def _setting(self, name, default=0.0):
        return self.terms.get(name, super()._setting(name, default))

    def _loss(self, outcome, areas):
        return outcome, frozenset(areas)

    def _cost(self, row):
        value = np.full(len(_WEIGHTS), self._value(row))
        variation = row and row.get("Variation")
        if variation == "Claims":
            value *= np.take(SET, (_PERCENTILES * len(SET)).astype(int)) / np.mean(SET)
        elif variation:
            sigma = math.sqrt(math.log1p(variation**2))
            value *= np.exp(sigma * _SCORES - sigma**2 / 2)
        return value.clip(max=(row and row.get("Largest")) or math.inf)

    def _priced(self, outcome, areas):
        loss = {kind: np.zeros(len(_WEIGHTS)) for kind in KINDS}
        stopped = []
        for area in areas:
            places = [*self._upwards(area), None]
            for kind in ("property", "interruption", "hidden", "persons"):
                loss[kind] += self._cost(self._row("Costs", places, Outcome=outcome, Type=kind))
            if row := self._row("Costs", places, Outcome=outcome, Type="downtime"):
                stops = area if outcome == "destroyed" else row.get("Area")
                stopped.append((stops or self._compartment(area), self._cost(row)))
        buffer = self._setting("buffer")
        covered = self._flow_loss(
            stopped,
            max(buffer, self._setting("waiting period")),
            self._setting("indemnity period", math.inf),
        )
        loss["claim"] = loss["property"] + loss["interruption"] + covered
        above = loss["claim"] - self._setting("deductible")
        loss["insurer"] = above.clip(0, self._setting("insurance limit", math.inf))
        loss["interruption"] += self._flow_loss(stopped, buffer, math.inf)
        loss["total"] = loss["property"] + loss["interruption"] + loss["hidden"]
        loss["owner"] = loss["total"] - loss["insurer"]
        return loss

    def _flow_loss(self, stopped, start, end):
        flows = self.tables["Flows"]
        routes = [row for row in flows if row.get("Alternative") == self.alternative]
        routes = routes or [row for row in flows if "Alternative" not in row]
        backs = np.full((len(routes), len(_WEIGHTS)), float(start))
        for back, route in zip(backs, routes, strict=True):
            within = {a for k, step in route.items() if "Step" in k for a in self._upwards(step)}
            for area, months in stopped:
                if area in within:
                    np.maximum(back, np.minimum(months, end), out=back)
        is_side = np.array([route["Side process"] == "yes" for route in routes])
        shares = np.array([[route["Share"]] for route in routes])
        lost, before = 0.0, start
        for after in np.sort(backs, axis=0):
            still = shares * (backs >= after)
            share = np.maximum(still[~is_side].sum(axis=0), still[is_side].max(axis=0, initial=0))
            lost, before = lost + (after - before) * share, after
        return lost * self._setting("margin")
