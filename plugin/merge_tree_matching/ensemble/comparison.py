"""From trees to their matrix and one pair's matching: the path behind the filter and `mtmd`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from ..distances.distance import Distance, distance_with
from ..tree.merge_tree import MergeTree
from ..writing import PathLike
from .assembly import Progress
from .checkpoint import fingerprint
from .matrix import fill_matrix
from .result import DistanceMatrix, checked_ensemble
from .settings import Settings
from .team import Team

Value = TypeVar("Value")


class Stage(Generic[Value]):
    """A result that is kept with what it was computed from."""

    def __init__(self) -> None:
        self._kept: tuple[object, Value] | None = None

    def holds(self, key: object) -> bool:
        return self._kept is not None and self._kept[0] == key

    def get(self, key: object, compute: Callable[[], Value]) -> Value:
        if self._kept is None or not self.holds(key):
            self.clear()  # the old result and the new one may not both fit
            self._kept = key, compute()
        return self._kept[1]

    def clear(self) -> None:
        self._kept = None


@dataclass(frozen=True, eq=False)
class Ensemble:
    """Two or more trees of one type. As a key of a `Stage`, it equals only itself."""

    trees: list[MergeTree]

    @classmethod
    def checked(cls, trees: Iterable[MergeTree]) -> Ensemble:
        return cls(checked_ensemble(trees))


class Comparison:
    """Asked again with other settings, it repeats only the stages that they touch."""

    def __init__(self) -> None:
        self._simplified: Stage[Ensemble] = Stage()
        self._digest: Stage[object] = Stage()
        self._matrix: Stage[DistanceMatrix] = Stage()
        self._shown: Stage[Distance] = Stage()

    def simplified(self, given: Ensemble, settings: Settings) -> Ensemble:
        """The trees as they are compared, which the other two methods take."""
        settings.pair.check(len(given.trees))
        rule = settings.simplification
        return self._simplified.get(
            (given, rule), lambda: Ensemble([rule.applied_to(tree) for tree in given.trees])
        )

    def matrix(
        self,
        ensemble: Ensemble,
        settings: Settings,
        progress: Progress | None = None,
        checkpoint: PathLike | None = None,
        team: Team | None = None,
        executor: Executor | None = None,
    ) -> DistanceMatrix:
        trees, options = ensemble.trees, settings.options
        content = self._digest.get((ensemble, options), lambda: fingerprint(trees, options))
        matrix = self._matrix.get(
            (content, options),
            lambda: fill_matrix(
                trees, options, settings.workers, executor, progress, checkpoint, team
            ),
        )
        return replace(
            matrix,
            names=[tree.name for tree in trees],
            removed_persistence=np.array([tree.removed_persistence for tree in trees]),
        )

    def shown(self, ensemble: Ensemble, settings: Settings) -> Distance:
        """Solved in the order of the matrix, so that even a value that is not exact is the same."""
        first, second = settings.pair.first_tree, settings.pair.second_tree

        def solved() -> Distance:
            one, other = (ensemble.trees[index] for index in sorted([first, second]))
            result = distance_with(one, other, settings.options)
            return result if first <= second else result.reversed()

        return self._shown.get((ensemble, settings.options, settings.pair), solved)
