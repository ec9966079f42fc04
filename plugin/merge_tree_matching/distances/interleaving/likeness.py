"""Which leaves of two trees are likely to be one feature. This steers the search, and no proof."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...tree.branches import Floats, Ints
from ..bottleneck.neighbours import Sides, diagram_distances
from .shapes import by_shape, profiles

#: For each side, a partner for each of its first leaves.
Guesses = list[list[int]]


class Likeness:
    """For the leaves that are big at a cost."""

    def __init__(self, sides: Sides, cost: float) -> None:
        self._sides, self._cost = sides, cost

    @cached_property
    def in_place(self) -> Guesses:
        """The nearest leaves in space. Empty if that is not known."""
        return [side.in_same_place(side.own.count_big(self._cost)) for side in self._sides]

    @cached_property
    def guesses(self) -> Guesses:
        """In place, unless the fields are unrelated: then a pair that fits only blocks others."""
        if partners := self.in_place[0]:
            apart = diagram_distances(*self._sides.trees, slice(len(partners)), partners)
            if self._sides.reach or (apart <= self._cost).mean() > 1 / 2:
                return self.in_place
        views = zip(self._sides, self._profiles, self._profiles[::-1])
        return [by_shape(*view, self._cost) for view in views]

    def ranked(self, side: int, leaf: int, partners: Ints) -> Ints:
        """Some partners, the likeliest first."""
        apart = np.abs(self._profiles[1 - side][partners] - self._profiles[side][leaf]).max(axis=1)
        ranked: Ints = partners[apart.argsort(kind="stable")]
        return ranked

    @cached_property
    def _profiles(self) -> list[Floats]:
        return profiles(self._sides, self._cost)
