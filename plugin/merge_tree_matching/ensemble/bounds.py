"""Lower bounds on the bottleneck distance from one tree to many, and so on all three metrics.

The coarse bound is the largest difference of two signatures: the global pair, the largest half
persistences, and samples of the first persistence landscapes. None of these changes by more than
the bottleneck distance. The fine bound is the most that any long branch must pay, for its nearest
partner or for its removal. It is mostly the distance, but dearer, so few trees get it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..pulse import pulse
from ..tree.branches import Branches

Singles = NDArray[np.float32]

#: A signature's half persistences; and its landscapes, each at so many heights.
_HALVES, _LANDSCAPES, _HEIGHTS = 16, 6, 24
#: The branches of each tree that the fine bound looks at.
_LONG = 32
#: Trees whose fine bound is found at a time, at first and at most.
_FIRST_BATCH, _LAST_BATCH = 64, 256
#: Branches whose signatures are made at a time.
_BRANCHES_AT_ONCE = 50_000
#: Single precision errs by less than this share of the values, and every bound is lowered by it.
_ROUNDING = 2e-6


class Bounds:
    """It takes a kilobyte a tree."""

    def __init__(self, trees: Sequence[Branches]) -> None:
        sample = trees[:: 1 + len(trees) // 500]
        ends = np.array([(tree.leaf_array[0], tree.saddle_array[0]) for tree in sample])
        self._centre, self._unit = np.median(ends), float(np.median(ends[:, 0] - ends[:, 1])) or 1.0
        leaves, saddles = self._diagrams(sample, 1 + _LONG)
        middles = ((leaves + saddles) / 2)[leaves > saddles]
        shares = (np.arange(_HEIGHTS) + 0.5) / _HEIGHTS
        self._heights = np.quantile(middles if middles.size else [0], shares).astype(np.float32)

        self._signatures = np.empty((2 + _HALVES + _LANDSCAPES * _HEIGHTS, len(trees)), np.float32)
        #: Each tree's long branches, as a row of leaves and one of saddles.
        self._long = np.empty((len(trees), 2, _LONG), np.float32)
        #: The largest half persistence among its other branches.
        self._rest = np.empty(len(trees), np.float32)
        self._sizes = np.array([tree.size for tree in trees])
        waiting = self._sizes.argsort()[::-1]  # trees of like size need little padding
        while len(waiting):
            pulse()
            width = max(self._sizes[waiting[0]], 2 + _LONG)
            some, waiting = np.split(waiting, [1 + _BRANCHES_AT_ONCE // width])
            self._describe(some, *self._diagrams([trees[at] for at in some], width))

    def rising(self, query: int, first: int) -> Iterator[tuple[float, int]]:
        """The bound and index of each tree from `first` on, in order. Work is done on demand."""
        apart = self._signatures[:, first:] - self._signatures[:, query, None]
        coarse = np.abs(apart, out=apart).max(axis=0)
        waiting = np.sort(self._keys(query, coarse, np.arange(first, first + len(coarse))))
        refined, batch = waiting[:0], _FIRST_BATCH
        while len(waiting):
            pulse()
            some, waiting = waiting[:batch], waiting[batch:]
            others = some & 0xFFFFFFFF
            fine = self._keys(query, self._fine(query, others), others)
            refined = np.sort(np.concatenate([refined, np.maximum(some, fine)]))
            due = refined.searchsorted(waiting[0]) if len(waiting) else len(refined)
            bounds = (refined[:due] >> 32).astype(np.int32).view(np.float32).tolist()
            for bound, index in zip(bounds, (refined[:due] & 0xFFFFFFFF).tolist()):
                yield bound * self._unit, index
            refined, batch = refined[due:], min(2 * batch, _LAST_BATCH)

    def _keys(self, query: int, bounds: Singles, indices: NDArray[Any]) -> NDArray[np.int64]:
        """Numbers that sort by bound and then by index, as a positive float's bits keep its order.

        A tree's values lie within its global pair, and that within the bound of the query's. So
        the query and the bound tell how large the rounding can be.
        """
        size = float(np.abs(self._signatures[:2, query]).max())
        slack = np.float32(_ROUNDING * size + 1e-30 + 1e-300 / self._unit)  # underflow too
        safe = np.maximum(bounds * np.float32(1 - _ROUNDING), slack) - slack
        keys: NDArray[np.int64] = safe.view(np.int32).astype(np.int64) << 32 | indices
        return keys

    def _fine(self, query: int, others: NDArray[Any]) -> Singles:
        """A partner that is not among the long branches is at least as far as it is shorter."""
        own = self._long[query, :, : max(1, self._sizes[query] - 1), None]
        theirs = self._long[others, :, : max(1, self._sizes[others].max() - 1)]
        theirs = np.ascontiguousarray(theirs.transpose(1, 2, 0))
        apart, saddles = own[0, :, None] - theirs[0], own[1, :, None] - theirs[1]
        np.maximum(np.abs(apart, out=apart), np.abs(saddles, out=saddles), out=apart)
        there = np.minimum(apart.min(axis=1), (own[0] - own[1]) / 2 - self._rest[others])
        back = np.minimum(apart.min(axis=0), (theirs[0] - theirs[1]) / 2 - self._rest[query])
        bounds: Singles = np.maximum(there.max(axis=0), back.max(axis=0))
        return bounds

    def _diagrams(self, trees: Sequence[Branches], width: int) -> Singles:
        """Leaves and saddles, a row for each tree, padded with branches of no length.

        They are scaled to suit single precision. Clipping brings no two values further apart.
        """
        ends = np.full((2, len(trees), width), self._centre)
        for row, tree in enumerate(trees):
            ends[0, row, : tree.size] = tree.leaf_array[:width]
            ends[1, row, : tree.size] = tree.saddle_array[:width]
        with np.errstate(over="ignore"):
            scaled: Singles = ((ends - self._centre) / self._unit).clip(-1e30, 1e30).astype("f4")
        return scaled

    def _describe(self, indices: NDArray[Any], leaves: Singles, saddles: Singles) -> None:
        entries = [leaves[:, :1], saddles[:, :1]]
        leaves, saddles = leaves[:, 1:], saddles[:, 1:]
        halves = (leaves - saddles) / 2
        entries.append(np.sort(halves)[:, -_HALVES:])
        for height in self._heights:
            tents = np.minimum(leaves - height, height - saddles).clip(0)
            entries.append(np.sort(tents)[:, -_LANDSCAPES:])
        self._signatures[:, indices] = np.hstack(entries).T
        self._long[indices] = np.stack([leaves[:, :_LONG], saddles[:, :_LONG]], axis=1)
        self._rest[indices] = halves[:, _LONG:].max(axis=1)
