"""The branch that the way from a leaf to the root is on at some height."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .branches import Floats, Ints


class Descent:
    """It takes steps of halving length, as a tree may be deep. Heights are a split tree's."""

    def __init__(self, parent: Ints, saddles: Floats) -> None:
        self.is_root = parent < 0
        self._saddles = np.where(parent < 0, -np.inf, saddles)
        self._steps = [np.where(parent < 0, np.arange(len(parent)), parent)]
        while np.isfinite(self._saddles[self._steps[-1]]).any():
            self._steps.append(self._steps[-1][self._steps[-1]])

    def to(self, heights: NDArray[Any], branches: Ints) -> Ints:
        """From each branch down, the first whose saddle is under the height, or else the root."""
        found = branches.copy()
        below = np.flatnonzero(heights <= self._saddles[branches])
        heights, branches = heights[below], branches[below]
        for step in reversed(self._steps):
            further = step[branches]
            branches = np.where(heights <= self._saddles[further], further, branches)
        found[below] = self._steps[0][branches]
        return found
