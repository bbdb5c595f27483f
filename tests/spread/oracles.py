"""Answers worked out with none of the product's methods."""

from collections import defaultdict
from itertools import product

import numpy as np


def brute_force(layout, holds):
    """{(start, burnt set): probability}, by listing every state of the barriers."""
    chances = defaultdict(float)
    for held in product([True, False], repeat=len(layout.barriers)):
        chance = 1.0
        onward = defaultdict(list)
        for barrier, stands, hold in zip(layout.barriers, held, holds, strict=True):
            chance *= hold if stands else 1 - hold
            if not stands:
                onward[barrier.between].append(barrier.and_)
                if not barrier.one_way:
                    onward[barrier.and_].append(barrier.between)
        for start in range(layout.compartments if chance else 0):
            burnt = [start]
            for compartment in burnt:
                burnt.extend(set(onward[compartment]) - set(burnt))
            chances[start, frozenset(burnt)] += chance
    return dict(chances)


def graphillion_reach(layout, holds, start, target):
    """Two-way barriers only, and in row order for a grid."""
    from graphillion import GraphSet

    GraphSet.omp_set_num_threads(1)  # its threads spin while they wait for a busy core
    edges = [(barrier.between, barrier.and_) for barrier in layout.barriers]
    GraphSet.set_universe(edges, traversal="as-is")
    failing = {edge: 1 - hold for edge, hold in zip(edges, holds, strict=True)}
    return GraphSet.reliability(failing, [start, target])


def months_lost(routes, standstill, start=0.0, end=np.inf):
    """Walks from one restart to the next."""
    months, before = 0.0, start
    for restart in sorted(min(time, end) for time in standstill):
        if restart > before:
            stopped = [r for r, time in zip(routes, standstill, strict=True) if time > before]
            main = sum(r.share for r in stopped if not r.is_side_process)
            side = [r.share for r in stopped if r.is_side_process]
            months += max([main, *side]) * (restart - before)
            before = restart
    return months
