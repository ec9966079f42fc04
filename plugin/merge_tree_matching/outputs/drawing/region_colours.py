"""The colour of each point of a field."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...datasets.labelled import LabelledField
from ...distances.correspondence.branch_pairs import Matching
from ...distances.correspondence.cause import Reason, cause_of
from ...tree.branches import Floats, Ints
from .colours import Colour, colours_by_branch


class RegionColours:
    """That of its branch. But the root branch holds all the background, so where it sets the
    distance only the end that does so is red.
    """

    def __init__(self, matching: Matching, side: int, field: LabelledField) -> None:
        bdt = (matching.first, matching.second)[side]
        self.by_branch = colours_by_branch(matching, side)
        self._root = root = int(bdt.parent.argmin())
        #: Where the feature that sets the distance lies, if this field has it.
        self.marked: Floats = field.leaves[self.by_branch[:-1] == Colour.CRITICAL]
        self._red = -np.inf, np.inf
        if self.by_branch[root] != Colour.CRITICAL:
            return
        saddles, leaves = bdt.tree.sign * bdt.saddle, bdt.tree.sign * bdt.leaf

        def in_field(height: float) -> float:
            share = (height - saddles[root]) / (bdt.tree.value_range or 1)
            return float(field.heights[0] + share * (field.heights[1] - field.heights[0]))

        if cause_of(matching).reason is Reason.ROOT:
            self.marked = field.root[None]
            self._red = -np.inf, in_field(saddles[root] + matching.cost)
            return
        # Down to the first coloured neighbour, or half way, and at least by the distance.
        neighbours = saddles[(bdt.parent == root) & (self.by_branch[:-1] != Colour.SMALL)]
        foot = neighbours.max() if len(neighbours) else (leaves[root] + saddles[root]) / 2
        self._red = in_field(min(foot, leaves[root] - matching.cost)), np.inf

    def of(self, branches: Ints, heights: NDArray[Any]) -> NDArray[np.int32]:
        colours = self.by_branch.astype(np.int32)[branches]
        if np.isfinite(self._red).any():
            is_outside = (heights < self._red[0]) | (heights > self._red[1])
            colours[(branches == self._root) & is_outside] = Colour.ROOT
        return colours
