"""A matching as a user reads it: its pairs of branches, and what they say in words."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from .differences import Differences
from .explanation import sentence
from .pairing import BDT, OPERATIONS, BranchPair, Pairing

__all__ = ["BDT", "OPERATIONS", "BranchPair", "Matching"]


class Matching(Pairing):
    def explain(self) -> str:
        """The feature that sets the distance, where it is, and what differs about it."""
        return sentence(self)

    def differences(self, most: int | None = None) -> dict[str, NDArray[Any]]:
        """What changed from the first tree to the second, as columns, by falling `Cost`.

        The first row sets the distance. There are no more rows than `most`, and none for a change
        that costs less than a hundredth of the distance.
        """
        return self.ranking.table(most)

    @cached_property
    def ranking(self) -> Differences:
        return Differences(self)
