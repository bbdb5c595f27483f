"""A whole site on a grid of compartments, with every figure uncertain."""

from contextlib import contextmanager, nullcontext
from dataclasses import replace
from unittest.mock import patch

import numpy as np

from firerisk_xl.engine.spread.circuit import TooLarge
from firerisk_xl.model.site import Route
from tests.sites import site_of
from tests.spread.layouts import grid

TREE = """
    Node,Branch,Probability,Next
    Sprinkler,works,sprinkler,small
    Sprinkler,fails,,destroyed
"""


def route(share, is_side_process=False):
    return Route("", share, is_side_process, ())


def grid_tables(rows, columns, storeys=False, **options):
    return tables_of(grid(rows, columns, storeys), **options)


def tables_of(barriers, holds=(0.55, 0.75, 0.95), perspective="total", links=0, shape=None):
    """Four routes and a side process pass a fifth of the compartments each.

    `holds` is Min, Base and Max, of all barriers or of each. They take turns among the `links`.
    """
    rng = np.random.default_rng(0)
    names = [f"Room {index}" for index in range(1 + max(max(w.between, w.and_) for w in barriers))]
    holds = np.broadcast_to(holds, (len(barriers), 3)).tolist()

    def uncertain(base, width=0.3):
        return [base * (1 - width), base, base * (1 + width)]

    def steps():
        return rng.choice(names, max(2, len(names) // 5), replace=False).tolist()

    def barrier_row(index, barrier):
        pair = names[barrier.between], names[barrier.and_], "yes" if barrier.one_way else None
        return [
            f"W{index}",
            *pair,
            f"Type {index % links}" if links else None,
            *holds[index],
            shape,
        ]

    site_wide = {
        "frequency": uncertain(2.0),
        "sprinkler": [0.9, 0.95, 0.98],
        "margin": uncertain(1000.0),
        "deductible": uncertain(500.0),
        "insurance limit": [None, 10_000.0, None],
        "waiting period": [None, 0.5, None],
    }
    sizes = {"property": (500, 1500), "downtime": (1, 9)}
    routes = [[f"Line {n}", 0.25, None, *steps()] for n in range(4)]
    routes.append(["Painting", 0.4, "yes", *steps()])
    step_names = [f"Step {n}" for n in range(1, len(routes[0]) - 2)]
    ends = ["Min", "Base", "Max"]
    return {
        "Site": [["Setting", "Value"], ["Perspective", perspective]],
        "Areas": [["Area"], *([name] for name in names)],
        "Tree": TREE,
        "Parameters": [
            ["Parameter", "Area", *ends],
            *([name, None, *values] for name, values in site_wide.items()),
            *(["origin", name, *uncertain(1 / len(names))] for name in names),
        ],
        "Costs": [
            ["Outcome", "Area", "Type", *ends],
            ["small", None, "property", *uncertain(10.0)],
            *(
                ["destroyed", name, kind, *uncertain(float(rng.uniform(*size)))]
                for name in names
                for kind, size in sizes.items()
            ),
        ],
        "Barriers": [
            ["Code", "Between", "And", "One way", "Link", *ends, "Distribution", "Alternative"],
            *(barrier_row(index, barrier) for index, barrier in enumerate(barriers)),
        ],
        "Flows": [["Route", "Share", "Side process", *step_names], *routes],
    }


def grid_site(*arguments, **options):
    return site_of(grid_tables(*arguments, **options))


def with_alternatives(tables):
    """A better barrier, a barrier that never fails, and better sprinklers."""
    tables["Site"] += [["Discount rate", 0.05], ["Horizon", 20]]
    tables["Alternatives"] = [["Alternative"], ["Now"], ["Better"], ["Sealed"], ["Sprinklers"]]
    sides = tables["Barriers"][10][1:4]
    tables["Barriers"] += [
        ["B", *sides, None, 0.9, 0.95, 0.99, None, "Better"],
        ["S", *sides, None, None, 1, None, None, "Sealed"],
    ]
    tables["Parameters"][0].append("Alternative")
    tables["Parameters"].append(["sprinkler", None, 0.96, 0.98, 0.99, "Sprinklers"])
    return tables


def high_deductible(rows, columns, deductible=8_000):
    """The insurer's loss, behind good barriers."""
    tables = grid_tables(rows, columns, holds=(0.97, 0.98, 0.99), perspective="insurer")
    (row,) = (row for row in tables["Parameters"] if row[0] == "deductible")
    row[2:] = None, deductible, None
    return tables


def without_flows(tables):
    """Exact reach then gives the whole total loss."""
    costs = [row for row in tables["Costs"] if row[2] != "downtime"]
    return {name: rows for name, rows in tables.items() if name != "Flows"} | {"Costs": costs}


def only_barriers_uncertain(site):
    """In a simulation; the tornado still moves everything."""
    barriers = {barrier.quantity for barrier in site.barriers}
    quantities = (
        each if index in barriers else replace(each, distribution=None)
        for index, each in enumerate(site.quantities)
    )
    return replace(site, quantities=tuple(quantities))


@contextmanager
def sampled_only(exact_reach=False):
    """Models made inside sample their spread, however small the site."""
    method = "firerisk_xl.engine.spread.site."
    with (
        patch(method + "ExactSpread", side_effect=TooLarge),
        nullcontext() if exact_reach else patch(method + "ExactReach", side_effect=TooLarge),
    ):
        yield


def misplaced(swings, spans):
    """How many bars, with these true swings, belong outside their span of places."""
    rounding = 1e-9 * swings.max()
    return sum(
        (swings > swing + rounding).sum() >= span[-1] or (swings > swing - rounding).sum() < span[0]
        for swing, span in zip(swings, spans, strict=True)
    )
