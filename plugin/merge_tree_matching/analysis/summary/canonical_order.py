"""An order of the members that does not depend on the one in which they came.

Ties are common, since one feature often sets many distances. Whatever is computed in this order
breaks them, and rounds its sums, in the same way every time.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...pulse import pulse
from ...tree.branches import Floats, Ints

Hashes = NDArray[np.uint64]

#: Entries of the matrix that refinement may read, about a second's work. Real matrices take one
#: or two rounds; only a large one with very few distinct values gets here.
_WORK = 10**9


def canonical_order(values: Floats, names: Sequence[str]) -> Ints:
    """By colour refinement. Where the distances tell two members not apart, their names do."""
    count = len(values)
    refiner = _Refiner(values)
    by_name = np.array(sorted(range(count), key=names.__getitem__))
    colours = refiner.refined(np.zeros(count, dtype=np.int64))
    while colours.max() < count - 1:
        pulse()
        tied = np.flatnonzero(np.bincount(colours) > 1)[0]
        chosen = by_name[colours[by_name] == tied][0]
        to_chosen = values[chosen].copy()
        to_chosen[chosen] = -1
        split = _ranks(colours, to_chosen)
        # If it only set the chosen one apart, refinement has nothing new to go by.
        colours = split if split.max() == colours.max() + 1 else refiner.refined(split)
    return colours.argsort()


class _Refiner:
    def __init__(self, values: Floats) -> None:
        self._hashes = _scrambled(values.view(np.uint64))
        self._rounds_left = _WORK // values.size

    def refined(self, colours: Ints) -> Ints:
        """Parts members of one colour whose distances to the members of some colour differ."""
        while self._rounds_left and colours.max() < len(colours) - 1:
            pulse()
            self._rounds_left -= 1
            weights = _scrambled(colours.astype(np.uint64)) | np.uint64(1)
            finer = _ranks(colours, self._hashes @ weights)  # integer sums have no order
            if finer.max() == colours.max():
                break
            colours = finer
        return colours


def _ranks(colours: Ints, within: Floats | Hashes) -> Ints:
    order = np.lexsort((within, colours))
    colours, within = colours[order], within[order]
    ranks = np.zeros(len(order), dtype=np.int64)
    ranks[order[1:]] = np.cumsum((colours[1:] != colours[:-1]) | (within[1:] != within[:-1]))
    return ranks


def _scrambled(bits: Hashes) -> Hashes:
    """The mixing step of SplitMix64."""
    mixed: Hashes = bits + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1):
        mixed ^= mixed >> np.uint64(shift)
        mixed *= np.uint64(factor)
    return mixed
