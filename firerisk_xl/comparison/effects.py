"""What each change does to the expected loss, from the sites between the old and the new.

A change in a Base is one more case of a model. Any other needs a model of its own, which takes far
longer, so where those are many they are grouped.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from firerisk_xl.arrays import Flags, Floats
from firerisk_xl.comparison import shapley
from firerisk_xl.comparison.changes import Change, listed
from firerisk_xl.comparison.inputs import Inputs, Key, mixed
from firerisk_xl.engine.cases import at_base
from firerisk_xl.engine.model import Model
from firerisk_xl.model.design import design_of
from firerisk_xl.text import Text

_MOST_PAIRS = 200
_MOST_CASES, _FEWEST_CASES, _EVENTS_IN_ALL = 33_000, 256, 3e7
_MOST_MODELS, _FEWEST_MODELS, _EVENTS_COMPILED = 256, 32, 1e5
_MODELS_IF_SAMPLED = 4


@dataclass(frozen=True)
class Effects:
    """`error` is the largest standard error of an effect, and 0 where all orders were counted."""

    by_change: list[tuple[Change, float]]
    error: float = 0.0


def effects_of(
    old: Inputs,
    new: Inputs,
    changes: Sequence[Change],
    differing: Mapping[Key, bool],
    ends: Sequence[Model],
    report: Callable[[float], None],
) -> Effects:
    """`differing` tells which parts differ only in a Base. `ends` are the two sites' models."""
    if not changes:
        return Effects([])
    events = max(model.event_count for model in ends) or 1
    cases = int(np.clip(_EVENTS_IN_ALL / events, _FEWEST_CASES, _MOST_CASES))
    models = int(np.clip(_EVENTS_COMPILED / events, _FEWEST_MODELS, _MOST_MODELS))
    plain = {key for key, is_plain in differing.items() if is_plain}
    if any(model.is_estimated for model in ends):
        # Each case with other barriers would run the sampled fires again.
        cases, models = _FEWEST_CASES, _MODELS_IF_SAMPLED
        plain -= _behind_barriers(old) | _behind_barriers(new)
    values = [each for each in changes if each.keys <= plain]
    rebuilds = _grouped([each for each in changes if not each.keys <= plain], max(models // 4, 2))
    count = len(values) + len(rebuilds)
    evaluate = _IntermediateSites(old, new, rebuilds, values, report)
    if 2**count <= cases and 2 ** len(rebuilds) <= models:
        effects, errors = shapley.exact(count, evaluate), np.zeros(1)
    else:
        pairs = min(cases // (2 * count), _MOST_PAIRS)
        if 2 ** len(rebuilds) > models:
            pairs = min(pairs, models // (2 * len(rebuilds)))
        effects, errors = shapley.sampled(count, evaluate, max(pairs, 2))
    return Effects(
        list(zip([*rebuilds, *values], effects.tolist(), strict=True)), float(errors.max())
    )


def _behind_barriers(inputs: Inputs) -> set[Key]:
    indexes = [row.quantity for key, row in inputs.rows.items() if key[0] == "barrier"]
    for index in indexes:
        formula = inputs.site.quantities[index].formula
        indexes += formula.inputs if formula else ()
    return {inputs.keys[index] for index in indexes}


def _grouped(changes: list[Change], most: int) -> list[Change]:
    """By their kind of part if they are more than `most`, and if still too many then all in one."""
    if len(changes) <= most:
        return changes
    kinds: dict[str, list[Change]] = defaultdict(list)
    for change in changes:
        kinds[max(change.keys)[0]].append(change)

    def merged(group: list[Change]) -> Change:
        together = Text("{n} changes together: ", "{n} ändringar tillsammans: ").format(
            n=len(group)
        )
        keys = frozenset(key for each in group for key in each.keys)
        label = together + listed([each.label for each in group], "; ")
        return Change(keys, label) if group[1:] else group[0]

    return [merged(group) for group in (kinds.values() if len(kinds) <= most else [changes])]


@dataclass
class _IntermediateSites:
    """The expected loss in each state of [states, rebuilds and then values]."""

    old: Inputs
    new: Inputs
    rebuilds: Sequence[Change]
    values: Sequence[Change]
    report: Callable[[float], None]

    def __call__(self, states: Flags) -> Floats:
        first = len(self.rebuilds)
        sites: dict[bytes, list[int]] = defaultdict(list)
        for number, state in enumerate(states):
            sites[state[:first].tobytes()].append(number)
        results = np.empty(len(states))
        like: dict[tuple[str, ...], Model] = {}
        for done, (made, numbers) in enumerate(sites.items()):
            self.report(done / len(sites))
            keys = {
                k for each, on in zip(self.rebuilds, made, strict=True) if on for k in each.keys
            }
            site, indexes = mixed(self.old, self.new, keys)
            model = Model(
                site, design_of(site, site.alternatives[0].name), like.get(site.compartments)
            )
            like.setdefault(site.compartments, model)
            for chunk in np.array_split(numbers, len(numbers) * len(indexes) // 2_000_000 + 1):
                cases = at_base(site.quantities, len(chunk))
                # Shares that do not sum to 1 between the two sites are then scaled so that they do.
                cases.moved[[not each.formula for each in site.quantities]] = True
                for place, change in enumerate(self.values, first):
                    for key in change.keys:
                        cases.values[indexes[key], states[chunk, place]] = self.new.quantity(
                            key
                        ).base
                results[chunk] = model.expected(cases)
        return results
