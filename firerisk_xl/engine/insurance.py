"""Who pays for a fire (Johansson 1999, report 3102). Nothing else divides a loss."""

from __future__ import annotations

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.model.costs import COST_TYPES, MONEY_TYPES

INSURED_TYPES = tuple(name for name in MONEY_TYPES if COST_TYPES[name].is_insured)
UNINSURED_TYPES = tuple(name for name in MONEY_TYPES if name not in INSURED_TYPES)

# Kinds of amount, which make up the total whatever the deductible and the limit.
CLAIM, UNINSURED = "claim", "uninsured"

PerCase = Floats | float


def covered_months(buffer: Floats, waiting: Floats, indemnity: Floats) -> tuple[Floats, Floats]:
    """From when to when, in months after the fire, lost production is part of the claim."""
    return np.maximum(buffer, waiting), indemnity


def insurer_pays(claim: Floats, deductible: PerCase, limit: PerCase) -> Floats:
    """The claim [events, cases] less the deductible, up to the limit [cases]."""
    return np.asarray(np.clip(claim - deductible, 0, limit))


def owner_pays(claim: Floats, uninsured: PerCase, deductible: PerCase, limit: PerCase) -> Floats:
    """All the rest. It is summed from its parts, as a subtraction would leave rounding errors
    where the owner pays nothing."""
    retained = np.minimum(claim, deductible) + np.maximum(claim - deductible - limit, 0)
    return np.asarray(retained + uninsured)
