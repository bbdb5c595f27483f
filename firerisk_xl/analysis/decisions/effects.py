"""The main effect of each uncertain input on a result, from the simulation's own draws.

The method is an additive piecewise-linear regression, fitted by least squares. For independent
inputs, each curve estimates the mean of the result given that input. Fitting them together takes
the others' noise out of each, and no case is evaluated beyond those of the simulation. Inputs with
a joint posterior or a correlation are not independent, so they count as one, with the sum of their
curves.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.tornado import InputGroup, input_groups
from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases
from firerisk_xl.model.correlation import connected, draw_key, joint_samples, pairs_among
from firerisk_xl.model.site import Site
from firerisk_xl.text import Text

FEWEST_ITERATIONS = 500

_MOST_INPUTS = 40
_LEADING = 6
_MOST_KNOTS, _FEWEST_KNOTS = 15, 2  # for a leading input, and for the others
_CASES_A_KNOT = 130
_CASES_AN_INPUT = 40


@dataclass(frozen=True)
class Effects:
    """`curves` are [inputs, results, cases], each with mean 0; `rest` is the residual."""

    inputs: list[InputGroup]
    curves: Floats
    rest: Floats  # [results, cases]
    terms: list[int]  # fitted for each input


def effects_of(site: Site, among: Iterable[int], cases: Cases, results: Floats) -> Effects:
    """Of the inputs that matter most to any of `results` [results, cases]."""
    count = len(cases)
    centred = results - results.mean(axis=1, keepdims=True)
    sizes = np.linalg.norm(centred, axis=1, keepdims=True)
    scaled = centred / np.where(sizes > 0, sizes, 1)
    scored = [
        (_score(position, scaled), group)
        for group in input_groups(site, among)
        if (position := _position(site, group, cases)) is not None
    ]
    most = min(_MOST_INPUTS, count // _CASES_AN_INPUT)
    inputs = [group for _, group in sorted(scored, key=lambda pair: -pair[0])[:most]]
    if not inputs:
        return Effects([], np.empty((0, *results.shape)), centred, [])
    knots = min(_MOST_KNOTS, count // _CASES_A_KNOT)
    bases = [
        _basis(position, knots if rank < _LEADING else _FEWEST_KNOTS)
        for rank, group in enumerate(inputs)
        if (position := _position(site, group, cases)) is not None
    ]
    terms = [len(basis) for basis in bases]
    matrix = np.concatenate(bases)
    weights = np.linalg.solve(matrix @ matrix.T + 1e-12 * np.eye(len(matrix)), matrix @ centred.T)
    parts = np.split(weights, np.cumsum(terms)[:-1])
    curves = np.array([part.T @ basis for part, basis in zip(parts, bases, strict=True)])
    merged = _dependent(site, inputs)
    return Effects(
        [_as_one(site, [inputs[place] for place in places]) for places in merged],
        np.array([curves[places].sum(axis=0) for places in merged]),
        centred - curves.sum(axis=0),
        [sum(terms[place] for place in places) for places in merged],
    )


def _dependent(site: Site, inputs: Sequence[InputGroup]) -> list[list[int]]:
    """The places of the inputs, in groups that are drawn independently of each other."""
    joints = [(key, f"joint {each.name}") for key, each in joint_samples(site.quantities).items()]
    sets = connected([*pairs_among(site.quantities), *joints])
    set_of = {key: min(keys) for keys in sets for key in keys}
    found: dict[str | int, list[int]] = {}
    for place, group in enumerate(inputs):
        key = draw_key(site.quantities[group.members[0]], group.members[0])
        found.setdefault(set_of.get(key, place), []).append(place)
    return list(found.values())


def _as_one(site: Site, groups: Sequence[InputGroup]) -> InputGroup:
    first, *others = groups
    if not others:
        return first
    members = tuple(index for group in groups for index in group.members)
    more = Text(", and {n} updated with it", " och {n} som uppdateras samtidigt")
    if any(site.quantities[index].correlations for index in members):
        more = Text(
            ", and {n} correlated with it", " och {n} {n:korrelerad variabel|korrelerade variabler}"
        )
    return InputGroup(first.code, first.label + more.format(n=len(others)), members)


def _position(site: Site, group: InputGroup, cases: Cases) -> Floats | None:
    """Rises with the members' shared percentile; mean 0 and length 1. None if nothing is drawn."""
    drawn = [cases.values[i] for i in group.members if site.quantities[i].distribution]
    varied = [_standard(values) for values in drawn if np.ptp(values) > 0]
    return _standard(np.sum(varied, axis=0)) if varied else None


def _standard(values: Floats) -> Floats:
    centred = values - values.mean()
    return np.asarray(centred / (np.linalg.norm(centred) or 1))


def _score(position: Floats, results: Floats) -> float:
    """Roughly the largest share of a result that a slope or a bend explains."""
    bend = _standard(np.abs(position))
    return float(((results @ position) ** 2 + (results @ bend) ** 2).max())


def _basis(position: Floats, count: int) -> Floats:
    """Orthonormal linear splines, [terms, cases]. An input with few values gets fewer."""
    ordered = np.sort(position)
    steps = ordered[np.diff(ordered, append=np.inf) > 0]
    evenly = ordered[np.arange(1, count + 1) * len(ordered) // (count + 1)]
    knots = steps if len(steps) <= _MOST_KNOTS else evenly
    lines = np.vstack([position, np.maximum(position - knots[:, None], 0)])
    lines -= lines.mean(axis=1, keepdims=True)
    squares, directions = np.linalg.eigh(lines @ lines.T)
    kept = squares > 1e-9 * squares[-1]
    return np.asarray((directions[:, kept] / np.sqrt(squares[kept])).T @ lines)
