"""A local search that edits a zigzag where it costs more than a target.

A branch that stays too dear gains weight, until an edit that mends it is worth a fault elsewhere.
So the search learns which chains of swaps are hard, and arranges the others around them.
"""

from __future__ import annotations

import random

from ..budget import Budget
from ..reach import Reach
from .draft import Draft
from .edits import Edits

#: The weight that a fault gains when an edit fails to help. It starts at 1.
_GAIN = 0.1
#: A fault counts 1, and this much more for each target by which it is too dear, up to two.
_SLOPE = 4
#: An edit that does up to this much harm is sometimes kept, to cross between equal states.
_TOLERANCE = 0.4


class Mending:
    def __init__(
        self, draft: Draft, reach: Reach | None, target: float, rng: random.Random
    ) -> None:
        self._draft, self._target, self._rng = draft, target, rng
        self._edits = Edits(draft, reach, target, rng)
        self._weights: dict[int, float] = {}
        #: The branches that cost too much, and how much each counts.
        self.faults = self._faults_in(draft.costs)

    def run(self, budget: Budget) -> None:
        """Go round the faults until none is left, or the steps run out."""
        draft = self._draft
        while self.faults:
            for branch in list(self.faults):
                if branch in self.faults:
                    draft.work = 0
                    if self._edits.make_one(branch) and not self._judge():
                        self._weights[branch] = self._weights.get(branch, 1) + _GAIN
                    budget.spend(2 + draft.work)

    def _judge(self) -> bool:
        """Keep the edit or undo it. Returns whether it helped."""
        outcome, faults, weights = self._draft.outcome(), self.faults, self._weights
        if outcome is None:
            self._draft.undo()
            return False
        found = self._faults_in(outcome.costs)
        former = [branch for branch in outcome.costs if branch in faults]
        harm = 0.0  # not by `sum`, which rounds otherwise from Python 3.12 on
        for branch in former:
            harm -= weights.get(branch, 1) * faults[branch]
        for branch, fault in found.items():
            harm += weights.get(branch, 1) * fault
        if harm > _TOLERANCE * self._rng.random():
            self._draft.undo()
            return False
        self._draft.keep(outcome)
        for branch in former:
            del faults[branch]
        faults.update(found)
        return harm < -1e-9

    def _faults_in(self, costs: dict[int, float]) -> dict[int, float]:
        target = self._target
        return {
            branch: 1 + _SLOPE * ((cost - target) / target if cost < 3 * target else 2)
            for branch, cost in costs.items()
            if cost > target
        }
