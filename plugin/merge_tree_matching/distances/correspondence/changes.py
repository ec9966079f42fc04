"""What became of each feature, freed of what is only the matching's way to be cheap.

A matching may pair peaks crosswise, drop a peak and insert it again, hang a branch on either of
two twins, or charge a branch because another moves past it. So here a leaf's counterpart is the
leaf in its place, if there is one, and else its partner. Both trees are cut into branches by one
order of those features, and only their own values are compared.
"""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ...tree.branches import Floats, Ints
from ...tree.merge_tree import MergeTree
from ..matching.decomposition import Decomposition
from .in_place import one_is_noise
from .pairing import BDT, Pairing

#: A change that costs less than this share of the distance is left out.
_LEAST = 0.01
#: Merge heights that are looked up to tell who joins another neighbour, the dearest features first.
#: For the rest, only the level of the saddle is compared.
_LOOKUPS = 200_000
#: A new neighbour is the news only if it wins by this share of the saddle's shift.
_CLEAR = 0.25


class What(IntEnum):
    LEAF = 0
    SADDLE = 1
    NEIGHBOUR = 2
    PRESENCE = 3
    ROOT = 4


class Change(NamedTuple):
    #: The feature's leaf in either tree, or -1.
    first: int
    second: int
    what: What
    #: How far the value moves; for a feature that appears or vanishes, half its length.
    size: float
    #: As much of that as the matching pays.
    cost: float


class Changes:
    """The largest change of each feature, and that of the root."""

    def __init__(self, matching: Pairing) -> None:
        self._matching = matching
        self._trees = matching.first.tree, matching.second.tree
        #: Rows of counterparts, the highest first.
        self._both = both = _counterparts(matching)
        self.first, self.second = (_bdt(*one) for one in zip(self._trees, both.T))
        #: For each pair, the number of its chain: the pairs that share their features.
        self.chain = _chains(matching)
        self._dearest = np.zeros(len(self.chain))
        np.maximum.at(self._dearest, self.chain, matching.costs)
        self._least = _LEAST * matching.cost
        ends, what, size, cost = (
            np.concatenate(part)
            for part in zip(self._of_root(), self._of_counterparts(), *map(self._alone, (0, 1)))
        )
        order = np.lexsort((-size, -cost))[: np.count_nonzero(cost >= self._least)]
        #: By falling cost.
        self.listed = list(
            map(
                Change,
                *ends[order].T.tolist(),
                map(list(What).__getitem__, what[order]),
                size[order].tolist(),
                cost[order].tolist(),
            )
        )

    def _paid(self, side: int, leaves: Ints) -> Floats:
        paid: Floats = self._dearest[self.chain[self._matching.pair_of[side][leaves]]]
        return paid

    def _of_root(self) -> tuple[Ints, Ints, Floats, Floats]:
        here, there = (tree.branches.saddle[0] for tree in self._trees)
        size = np.array([abs(here - there)])
        return self._both[:1], np.array([What.ROOT]), size, size

    def _alone(self, side: int) -> tuple[Ints, Ints, Floats, Floats]:
        bdt = (self.first, self.second)[side]
        leaves = np.setdiff1d(np.arange(len(bdt)), self._both[:, side], assume_unique=True)
        ends = np.full((len(leaves), 2), -1)
        ends[:, side] = leaves
        size = np.abs(bdt.leaf - bdt.saddle)[leaves] / 2
        cost = np.minimum(size, self._paid(side, leaves))
        return ends, np.full(len(leaves), What.PRESENCE), size, cost

    def _of_counterparts(self) -> tuple[Ints, Ints, Floats, Floats]:
        """A ripple on a rising slope costs no more than to remove it and put it in again."""
        here, there, (own, other) = self.first, self.second, self._both.T
        rise = np.abs(here.leaf[own] - there.leaf[other])
        shift = np.abs(here.saddle[own] - there.saddle[other])
        lengths = np.abs([(here.leaf - here.saddle)[own], (there.leaf - there.saddle)[other]])
        removal = lengths.max(axis=0) / 2
        most = np.minimum(removal, self._matching.cost)
        shift[0], most[0] = 0, self._matching.cost  # the root branch
        is_crossed = self._matching.ends[own, 1] != other
        is_crossed |= self._matching.diagram_only
        most = np.where(is_crossed, np.minimum(most, self._paid(0, own)), most)
        what, size = np.where(shift > rise, What.SADDLE, What.LEAF), np.maximum(rise, shift)
        if not self._matching.diagram_only:
            gap = self._gaps(most)
            is_clear = (gap > 0) & (gap >= _CLEAR * shift)
            what[is_clear & (np.maximum(gap, shift) > rise)] = What.NEIGHBOUR
            size = np.maximum(size, gap)
        ends, cost = self._both.copy(), np.minimum(size, most)
        # A feature that leaves only noise behind has vanished.
        faded = np.flatnonzero(one_is_noise(*lengths / (lengths[:, :1].max() or 1))[1:]) + 1
        ends[faded, lengths[:, faded].argmin(axis=0)] = -1
        what[faded], size[faded] = What.PRESENCE, removal[faded]
        return ends, what, size, cost

    def _gaps(self, most: Floats) -> Floats:
        """For each feature, how far its first merges in the two trees are from sharing a senior."""
        rank = np.empty(len(self.first), dtype=np.int64)
        own, other = self._both.T
        rank[own] = np.arange(len(own))
        carriers = other[rank[self.first.parent[own[1:]]]]
        moved = 1 + np.flatnonzero(carriers != self.second.parent[other[1:]])
        moved = moved[most[moved] >= self._least]
        moved = moved[np.argsort(-most[moved], kind="stable")]
        moved = moved[moved.cumsum() <= _LOOKUPS]  # a feature has as many seniors as its rank
        gaps = np.zeros(len(own))
        if len(moved):
            starts = moved.cumsum() - moved
            feature, senior = moved.repeat(moved), np.arange(moved.sum()) - starts.repeat(moved)
            drops = [
                bdt.tree.sign * bdt.saddle[leaves[feature]]
                - bdt.tree.branches.merge_heights(leaves[feature], leaves[senior])
                for bdt, leaves in [(self.first, own), (self.second, other)]
            ]
            gaps[moved] = np.minimum.reduceat(np.maximum(*drops), starts)
        return gaps


def _counterparts(matching: Pairing) -> Ints:
    both = matching.ends[matching.ends.min(axis=1) >= 0]
    if matching.in_place:
        in_place = np.array(list(matching.in_place.items()))
        is_taken = np.isin(both[:, 0], in_place[:, 0]) | np.isin(both[:, 1], in_place[:, 1])
        both = np.vstack([both[~is_taken], in_place])
    here, there = (bdt.tree.branches.leaf_array for bdt in (matching.first, matching.second))
    ranked: Ints = both[np.lexsort((both.sum(axis=1), -here[both[:, 0]] - there[both[:, 1]]))]
    return ranked


def _chains(matching: Pairing) -> Ints:
    """Each pair leads to the one that holds the leaf in its place, in paths and rings."""
    holder = matching.pair_of[1].tolist()
    after = {leaf: holder[other] for leaf, other in (matching.in_place or {}).items()}
    chains = np.arange(len(matching.pairs))
    for start in [*after.keys() - after.values(), *after]:
        at = start
        while at in after:
            at = after.pop(at)
            chains[at] = start
    return chains


def _bdt(tree: MergeTree, ranked: Ints) -> BDT:
    """At each saddle the earliest of some leaves continues, and else the elder."""
    own = tree.branches
    rank = np.arange(own.size) + own.size
    rank[ranked] = np.arange(len(ranked))
    before, head = rank.tolist(), list(range(own.size))
    whole = Decomposition(own, {}, {})
    for branch in own.downward:
        winner, loser = head[own.elder[branch]], head[branch]
        if before[loser] < before[winner]:
            winner, loser = loser, winner
            head[own.elder[branch]] = winner
        whole.saddle[loser], whole.parent[loser] = own.saddle[branch], winner
    whole.saddle[head[0]], whole.parent[head[0]] = own.saddle[0], -1
    return BDT.of(tree, whole)
