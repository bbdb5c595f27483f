"""Switching values: how far one input must move from Base for another option to be the best."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.decisions.choice import choice
from firerisk_xl.analysis.decisions.investment import Option, npvs_at, npvs_at_ends, quantities_of
from firerisk_xl.analysis.decisions.packages import is_large
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.tornado import InputGroup, input_groups, results_of
from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases, with_changes
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.problems import FireRiskError

FURTHEST = 100  # times its size, for an input with no upper limit

_LEADING, _APART = 7, 2
_GRID = 8
_ZOOMS = 2


@dataclass(frozen=True)
class Switch:
    """Beyond `value`, `to` is the best; both are None if no value does that.

    For linked inputs the value is that of the first.
    """

    input: InputGroup
    value: float | None = None
    to: Option | None = None
    is_in_range: bool = False


@dataclass(frozen=True)
class Switching:
    """`leader` is the best candidate at Base. Without `is_wide`, only Min to Max was searched."""

    leader: Option
    switches: list[Switch]
    is_wide: bool


def switching(study: Study) -> Switching | None:
    candidates = sorted(study.once(choice).candidates, key=lambda each: -each.npv)
    if len(candidates) < 2:
        return None
    search = _Search(study, [each.option for each in candidates])
    inputs = search.leading()
    # Far out, sampled spread is slow, and the risk tolerance may be refused.
    if not is_large(study):
        with suppress(FireRiskError):
            return Switching(candidates[0].option, search.switches(inputs, 2), True)
    return Switching(candidates[0].option, search.switches(inputs, 1), False)


def _value(quantity: Quantity, step: float) -> float:
    """Base at step 0, Min or Max at ∓1, and the end of the valid range at ∓2."""
    end, limit = (quantity.low, quantity.high)[step > 0], quantity.measure.range[step > 0]
    beyond = abs(step) - 1
    if beyond <= 0:
        return quantity.base + abs(step) * (end - quantity.base)
    if math.isfinite(limit):
        return end + beyond * (limit - end)
    size = max(abs(quantity.low), abs(quantity.high))
    return end + math.copysign(size, step) * (math.pow(FURTHEST, beyond) - 1)


class _Search:
    def __init__(self, study: Study, options: list[Option]) -> None:
        self._study, self._site, self._options = study, study.site, options

    def _changes(self, group: InputGroup, step: float) -> dict[int, float]:
        return {index: _value(self._site.quantities[index], step) for index in group.members}

    def _lead(self, cases: Cases) -> Floats:
        npvs = npvs_at(self._study, self._options, cases)
        return np.asarray(npvs[0] - npvs[1:].max(axis=0))

    def _leads(self, groups: list[InputGroup], steps: Floats) -> Floats:
        """The leader's margin over its nearest rival, [groups, steps]."""
        pairs = zip(groups, steps.tolist(), strict=True)
        changes = [self._changes(group, step) for group, row in pairs for step in row]
        found = results_of(self._site, self._lead, changes, self._study.progress)
        return found.reshape(steps.shape)

    def leading(self) -> list[InputGroup]:
        """The inputs worth searching: those that cut the leader's margin most within their range,
        then the rows that set it apart from its nearest rival, and its investments."""
        site = self._site
        groups = input_groups(site, quantities_of(site, self._options))
        npvs = np.array([npvs_at_ends(self._study, option, groups) for option in self._options])
        leads = npvs[0] - npvs[1:].max(axis=0)
        matters = np.ptp(leads, axis=1) > 1e-9 * np.abs(leads).max(initial=0)
        found = [groups[i] for i in np.argsort(leads.min(axis=1), kind="stable") if matters[i]]
        leader, rival = (option.model.design.quantities for option in self._options[:2])
        apart = [group for group in found[_LEADING:] if (leader - rival) & set(group.members)]
        found[_LEADING:] = apart[:_APART]
        for member in self._options[0].members:
            index = site.alternatives[member].investment
            if index is not None and all(index not in group.members for group in found):
                quantity = site.quantities[index]
                found += [InputGroup(quantity.code, quantity.label, (index,))] * bool(quantity.base)
        return found

    def switches(self, inputs: list[InputGroup], reach: int) -> list[Switch]:
        """The switch nearest to Base on a grid, which is then narrowed down."""
        outward = np.linspace(0, reach, reach * _GRID + 1)
        steps = np.tile(np.concatenate([-outward, outward]), (len(inputs), 1))
        leads = self._leads(inputs, steps).reshape(len(inputs), 2, len(outward))
        rounding = 1e-12 * np.abs(leads[:, :, : _GRID + 1]).max(initial=0)
        groups, brackets = [], []
        for group, is_lost in zip(inputs, leads < -rounding, strict=True):
            if is_lost.any():
                place = max(int(is_lost.any(axis=0).argmax()), 1)
                groups.append(group)
                brackets.append(outward[place - 1 : place + 1] * (1 if is_lost[1, place] else -1))
        found = dict(zip(groups, self._narrowed(groups, np.array(brackets)), strict=True))
        return [found.get(group) or Switch(group) for group in inputs]

    def _narrowed(self, groups: list[InputGroup], brackets: Floats) -> list[Switch]:
        """Refines `brackets` [groups, 2] of steps on finer grids, and then interpolates."""
        if not groups:
            return []
        rows = np.arange(len(groups))[:, None]
        for _ in range(_ZOOMS):
            steps = np.linspace(brackets[:, 0], brackets[:, 1], _GRID + 1, axis=1)
            leads = self._leads(groups, steps)
            places = np.maximum((leads < 0).argmax(axis=1), 1)[:, None] + np.array([-1, 0])
            brackets, ends = steps[rows, places], leads[rows, places]
        past = list(map(self._changes, groups, brackets[:, 1].tolist()))
        npvs = npvs_at(self._study, self._options[1:], with_changes(self._site.quantities, past))
        found = []
        for group, (near, far), (ahead, behind), rival in zip(
            groups, brackets.tolist(), ends.tolist(), npvs.argmax(axis=0).tolist(), strict=True
        ):
            index = group.members[0]
            first, last = (_value(self._site.quantities[index], step) for step in (near, far))
            value = first + (last - first) * max(ahead, 0) / (max(ahead, 0) - behind)
            found.append(Switch(group, value, self._options[1 + rival], abs(far) <= 1))
        return found
