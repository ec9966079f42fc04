"""What one command works on. Each part is computed when an output first asks for it."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar, cast

from ..distances.distance import Distance
from ..ensemble.comparison import Comparison, Ensemble
from ..ensemble.result import DistanceMatrix
from ..ensemble.settings import Settings
from ..errors import InputError
from ..limits import check_member_count, check_tree_count
from .inputs import read_inputs
from .terminal import progress_bar, say

if TYPE_CHECKING:
    from ..inputs.files.trees import Members

Value = TypeVar("Value")


class Run:
    def __init__(self, given: Namespace, outputs: set[str], executor: Any = None) -> None:
        """`outputs` holds the real paths of the files that the command will write."""
        self.given, self.outputs, self.executor = given, outputs, executor
        self.settings = Settings.checked(vars(given))
        #: Cleared by whatever finds a distance that is not proven.
        self.is_exact = True
        self._comparison = Comparison()
        self._members: Members | None = None
        self._made: dict[object, Any] = {}

    def once(self, make: Callable[[Run], Value]) -> Value:
        """A result that several outputs share."""
        if make not in self._made:
            self._made[make] = make(self)
        return cast(Value, self._made[make])

    def tell(self, finding: str) -> None:
        if not self.given.quiet:
            say(finding)

    @cached_property
    def saved_matrix(self) -> str | None:
        """The input, if it is a matrix. There are then no trees."""
        from ..inputs.files.saved_matrix import is_saved_matrix

        inputs: list[str] = self.given.inputs
        saved = [path for path in inputs if os.path.isfile(path) and is_saved_matrix(path)]
        if saved and len(inputs) > 1:
            raise InputError(
                f"{saved[0]} is a saved matrix, among other inputs. Give it alone, or leave it out."
            )
        return saved[0] if saved else None

    @property
    def members(self) -> Members:
        """The trees as they were read."""
        return self._read(check_member_count)

    @cached_property
    def ensemble(self) -> Ensemble:
        """The trees as they are compared, if they are neither too few nor too many for a matrix."""
        given = Ensemble.checked(self._read(check_tree_count))
        return self._comparison.simplified(given, self.settings)

    def _read(self, check_count: Callable[[int], None]) -> Members:
        if self._members is None:
            self._members = read_inputs(self.given, self.outputs, self.executor, check_count)
        return self._members

    @cached_property
    def matrix(self) -> DistanceMatrix:
        ensemble, checkpoint = self.ensemble, self.given.checkpoint
        with progress_bar("pairs", self.given.quiet) as progress:
            matrix = self._comparison.matrix(
                ensemble, self.settings, progress, checkpoint, executor=self.executor
            )
        self.is_exact &= not matrix.shortfall()
        return matrix

    @property
    def shown(self) -> Distance:
        """The pair that --first-tree and --second-tree name."""
        return self._comparison.shown(self.ensemble, self.settings)
