"""A zigzag within a cost for a matching of leaves, built in layers from large features to small.

Partners share a rank, and the leaf of least rank continues at each saddle. A later layer ranks
last, so it only hangs new branches on the BDTs. Where a chain of swaps costs too much, ranks are
changed, and if that fails a small pair is given up.
"""

from __future__ import annotations

import random
from collections.abc import Iterable
from typing import NamedTuple

from ...pulse import pulse
from ..interleaving.leaf_matching import LeafPairs, inverse
from ..matching.decomposition import Decomposition, by_priority
from ..matching.zigzag import Witness, in_direction
from .blame import Blame
from .wishes import Wishes

Ranks = tuple[dict[int, float], dict[int, float]]

#: The first layer holds the big leaves and so many leading ones. Each next one is so much larger.
_FIRST_LAYER, _GROWTH = 64, 6
#: Rounds of changed ranks in a layer: so many at most, and on so many pairs in all.
_ROUNDS, _ROUND_PAIRS = 30, 6000
#: A layer that the cost does not need gets fewer: more keep under 1% more of its small pairs.
_SPARE_ROUND_PAIRS = 1500
#: Rounds in which pairs are given up, before a whole layer is.
_CUTS = 8


class Layered(NamedTuple):
    """Pairs from the first tree to the second, with their zigzag."""

    pairs: LeafPairs
    ranks: Ranks
    witness: Witness


class _Trial(NamedTuple):
    ranks: Ranks
    #: None if the root branches are not partners.
    witness: Witness | None
    #: For each branch that costs too much, the first tree's leaves of it and of those around it.
    faults: list[list[int]]


class Stuck(Exception):
    """Pairs that the cost needs have no zigzag within it."""

    def __init__(self, faults: list[list[int]]) -> None:
        self.faults = faults


def of_witness(witness: Witness) -> Layered:
    """Any zigzag as a first layer."""
    zigzag = witness.zigzag
    ranks = _ranks_of(zigzag.start), _ranks_of(zigzag.end)
    if witness.forward:
        return Layered(zigzag.pairs, ranks, witness)
    return Layered(inverse(zigzag.pairs), ranks[::-1], witness)


def _ranks_of(bdt: Decomposition) -> dict[int, float]:
    """Negative, and each branch after its parent."""
    order = sorted(bdt.parent, key=lambda leaf: (bdt.saddle[leaf], bdt.parent[leaf] >= 0))
    return {leaf: rank for rank, leaf in enumerate(order, -len(order))}


def layered(wishes: Wishes, pairs: LeafPairs, base: Layered | None = None) -> Layered:
    """Add to `base` as many of the pairs as the cost allows, or raise `Stuck` if one is needed."""
    seen = set(base.pairs if base else ())
    size = _FIRST_LAYER
    while len(seen) < len(pairs):
        leading = [pair[0] for pair in pairs.items() if min(pair) < size or wishes.needs(*pair)]
        layer = with_elders(wishes, pairs, leading, seen)
        try:
            base = _Layer(wishes, base, dict(layer)).settled() if layer else base
        except Stuck:
            if any(wishes.needs(*pair) for pair in layer.items()):
                raise
        size *= _GROWTH
    assert base is not None
    return base


def with_elders(wishes: Wishes, pairs: LeafPairs, waiting: list[int], seen: set[int]) -> LeafPairs:
    """The pairs of some leaves and of their elders in both trees, but for those seen before."""
    back = inverse(pairs)
    layer: LeafPairs = {}
    while waiting:
        leaf = waiting.pop()
        if leaf not in seen:
            seen.add(leaf)
            layer[leaf] = pairs[leaf]
            for side, (matched, elder) in enumerate([(pairs, leaf), (back, pairs[leaf])]):
                elder = wishes.trees[side].elder[elder]
                while elder > 0 and elder not in matched:
                    elder = wishes.trees[side].elder[elder]
                if elder >= 0:
                    waiting.append(back[elder] if side else elder)
    return dict(sorted(layer.items()))


class _Layer:
    def __init__(self, wishes: Wishes, base: Layered | None, new: LeafPairs) -> None:
        self._wishes, self._base, self._new = wishes, base, new
        self._pairs = {**(base.pairs if base else {}), **new}
        self._directions = [base.witness.forward] if base else [True, False]

    def settled(self) -> Layered:
        self._give_up_ties()
        trial = self._reordered()
        for _ in range(_CUTS):
            if not trial.faults:
                break
            self._give_up(self._to_blame(trial))
            self._give_up_ties()
            trial = self._tried(trial.ranks)
        if trial.faults or trial.witness is None:
            raise Stuck(trial.faults)
        return Layered(self._pairs, trial.ranks, trial.witness)

    def _reordered(self) -> _Trial:
        """The order with the fewest faults. The elder rule comes first, as the easiest to read."""
        best = None if self._base else self._tried(self._ranked(by_own_leaf=True))
        if best is not None and not best.faults:
            return best
        rng = random.Random(0)  # only its `random()` is the same in every Python
        best = trial = self._tried(self._ranked(by_own_leaf=False))
        is_needed = any(self._wishes.needs(*pair) for pair in self._new.items())
        effort = _ROUND_PAIRS if is_needed else _SPARE_ROUND_PAIRS
        for _ in range(min(_ROUNDS, effort // len(self._pairs))):
            if not best.faults:
                break
            here, there = ranks = dict(trial.ranks[0]), dict(trial.ranks[1])
            for near in trial.faults:
                free = sorted(self._new.keys() & near, key=here.__getitem__)
                if len(free) > 1:  # a step down the order would disturb all that hangs on a leaf
                    place = 1 + int(rng.random() * (len(free) - 1))
                    rank = here[free[int(rng.random() * place)]] - rng.random() / _ROUNDS
                    here[free[place]] = there[self._pairs[free[place]]] = rank
            if ranks == trial.ranks:
                break
            changed = self._tried(ranks)
            if len(changed.faults) <= len(trial.faults) + 1:
                trial = changed
            best = min(best, changed, key=lambda one: len(one.faults))
        return best

    def _ranked(self, by_own_leaf: bool) -> Ranks:
        here, there = (dict(one) for one in (self._base.ranks if self._base else ({}, {})))
        start = 2 + max([0, *here.values(), *there.values()])
        for leaf, partner in self._new.items():
            here.setdefault(leaf, start + leaf)
            there.setdefault(partner, start + (partner if by_own_leaf else leaf))
        return here, there

    def _tried(self, ranks: Ranks) -> _Trial:
        pulse()
        pairs, back = self._pairs, inverse(self._pairs)
        first, second = (
            by_priority(tree, {leaf: rank[leaf] for leaf in matched})
            for tree, rank, matched in zip(self._wishes.trees, ranks, (pairs, back))
        )
        here, there = (min(bdt.parent, key=bdt.parent.__getitem__) for bdt in (first, second))
        if pairs[here] != there:
            return _Trial(ranks, None, [[here, back[there]]] * len(pairs))
        trials: list[_Trial] = []
        for forward in self._directions:
            if not trials or trials[0].faults:
                witness = in_direction(first, second, pairs, forward)
                trials.append(_Trial(ranks, witness, self._faults(witness)))
        return min(trials, key=lambda one: len(one.faults))

    def _faults(self, witness: Witness) -> list[list[int]]:
        if witness.cost <= self._wishes.delta:
            return []
        blame = Blame(witness)
        return [blame.around(branch) for branch in blame.dearer_than(self._wishes.delta)]

    def _to_blame(self, trial: _Trial) -> set[int]:
        if trial.witness is None:
            raise Stuck(trial.faults[:1])
        spare = {pair[0] for pair in self._new.items() if not self._wishes.needs(*pair)}
        blame = Blame(trial.witness)
        blamed = blame.nearest_among(spare, blame.dearer_than(self._wishes.delta))
        if not blamed:
            raise Stuck(trial.faults)
        return blamed

    def _give_up(self, leaves: Iterable[int]) -> None:
        for leaf in leaves:
            del self._new[leaf], self._pairs[leaf]

    def _give_up_ties(self) -> None:
        """Of two leaves of one height, the unmatched one must not be shown as the elder."""
        first, second = self._wishes.trees
        while True:
            back = inverse(self._pairs)
            tied = [
                leaf
                for leaf, partner in self._new.items()
                for tree, own, matched in [(first, leaf, self._pairs), (second, partner, back)]
                if own and tree.elder[own] not in matched
                if tree.leaf[tree.elder[own]] == tree.leaf[own]
            ]
            if needed := [[leaf] for leaf in tied if self._wishes.needs(leaf, self._new[leaf])]:
                raise Stuck(needed)
            if not tied:
                return
            self._give_up(set(tied))
