"""A loss as a smooth function of a few levels, fitted to noisy values and gradients."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from firerisk_xl.arrays import Floats

_KNOTS = np.linspace(-2, 2, 7)[:, None]
_FEW_LEVELS = 6
_RIDGE = 1e-3
_NUDGE = 1e-5
# Gradients join in once the values alone have brought the fit close.
_STEPS, _STEPS_ON_VALUES = 12, 4


class Surface:
    """`levels` and `gradients` are [levels, points], with the levels in standard deviations.

    The logarithm is a polynomial in the levels, bent along the direction in which the loss rises
    fastest. With no levels the surface is flat.
    """

    def __init__(self, levels: Floats, losses: Floats, gradients: Floats) -> None:
        self._unit = float(losses.mean())
        losses, gradients = losses / self._unit, gradients / self._unit
        steepest = gradients.mean(axis=1)
        self._direction = steepest / (np.linalg.norm(steepest) + 1e-100)
        terms = self._terms(levels)
        nudged = (self._terms(levels + _NUDGE * unit[:, None]) for unit in np.eye(len(levels)))
        rates = [(each - terms) / _NUDGE for each in nudged]
        self._weights = weights = np.zeros(len(terms))
        for number in range(_STEPS):
            fitted = np.exp(weights @ terms)
            seen = [(terms, losses - fitted)]
            if number >= _STEPS_ON_VALUES:
                seen += [
                    (rate + terms * (weights @ rate), gradient - fitted * (weights @ rate))
                    for rate, gradient in zip(rates, gradients, strict=True)
                ]
            left, right = _RIDGE * np.eye(len(terms)), -_RIDGE * weights
            for effects, misses in seen:
                noise = np.mean(misses**2 / fitted) + 1e-8
                left += (effects * fitted) @ effects.T / noise
                right += effects @ misses / noise
            step = np.linalg.solve(left, right)
            weights += step / max(1, np.abs(step @ terms).max() / 2)

    def __call__(self, levels: Floats) -> Floats:
        return np.asarray(self._unit * np.exp(self._weights @ self._terms(levels)))

    def shares(self, levels: Floats, figures: Floats) -> Callable[[Floats], Floats]:
        """A rougher fit of `figures` [figures, points] as shares of the loss."""
        terms = self._first_terms(levels)
        left = (terms * self(levels)) @ terms.T + _RIDGE * self._unit * np.eye(len(terms))
        weights = np.linalg.solve(left, terms @ figures.T).T
        return lambda others: weights @ self._first_terms(others)

    def _first_terms(self, levels: Floats) -> Floats:
        ones = np.ones((1, levels.shape[1]))
        return np.vstack([ones, self._ramps(levels)[1::2], levels]) if len(levels) else ones

    def _ramps(self, levels: Floats) -> Floats:
        return np.asarray(np.tanh(1.2 * (self._direction @ levels - _KNOTS)))

    def _terms(self, levels: Floats) -> Floats:
        if not len(levels):
            return self._first_terms(levels)
        bend = np.tanh(0.7 * self._direction @ levels)
        one, other = np.triu_indices(len(levels))
        pairs = levels[one] * levels[other]
        terms = [self._first_terms(levels), self._ramps(levels)[::2], pairs, levels**3, levels**4]
        terms += [levels * bend, levels * bend**2]
        if len(levels) > _FEW_LEVELS:
            return np.vstack([*terms, levels**2 * bend])
        return np.vstack(
            [*terms, pairs * bend, pairs * bend**2, levels * bend**3, levels**3 * bend]
        )
