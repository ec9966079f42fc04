"""Work is limited by counting steps, so that every machine gets the same numbers."""

from __future__ import annotations

from ..pulse import pulse


class OutOfSteps(Exception):
    """A search used up its budget before it had an answer."""


class Beyond(Exception):
    """The distance is proven to exceed a cutoff, past which the caller does not want it."""

    @classmethod
    def check(cls, lower: float, cutoff: float) -> None:
        if lower > cutoff:
            raise cls


class Budget:
    def __init__(self, steps: float, whole: Budget | None = None) -> None:
        self.left = steps
        self._whole = whole

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self._whole is not None:
            self._whole.spend(steps)
        else:
            pulse()
        if self.left < 0:
            raise OutOfSteps

    def at_most(self, steps: float) -> Budget:
        """Some of the steps that are left. Steps spent from it are spent from this budget too."""
        return Budget(min(steps, self.left), self)

    def share(self, fraction: float) -> Budget:
        return Budget(self.left * fraction, self)
