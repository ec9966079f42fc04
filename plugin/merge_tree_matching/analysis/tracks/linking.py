"""Links the leaves of each tree in a series with those of the next."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from ...distances.correspondence.nearness import is_located
from ...errors import InputError, non_negative
from ...tree.branches import Floats
from ...tree.merge_tree import MergeTree, as_one_type
from .default_move import default_move
from .result import Tracks
from .steps import linked_steps

#: Field data that holds the time of a step: ours, and that of VTK's files.
_TIME_NAMES = "Time", "TimeValue"


def track(
    trees: Iterable[MergeTree],
    maximum_move: float | None = None,
    *,
    times: ArrayLike | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Tracks:
    """Follow the features of a series of trees, which need positions, from each step to the next.

    No link is longer than `maximum_move`; None or 0 takes it from the data. `times` label the
    steps, and default to the trees' field data "Time", or else to their numbers.
    """
    given = checked_move(maximum_move)
    series = _checked_series(trees)
    labels = _times_of(series) if times is None else _checked_times(times, len(series))
    limit = given or default_move(series)
    ids = [np.full(tree.n_leaves, -1, dtype=np.int64) for tree in series]
    count = 0
    for step, (_, _, leaves, partners) in enumerate(linked_steps(series, limit)):
        born = np.sort(leaves[ids[step][leaves] < 0])
        ids[step][born] = count + np.arange(len(born))
        count += len(born)
        ids[step + 1][partners] = ids[step][leaves]
        if progress:
            progress(step + 1, len(series) - 1)
    return Tracks(series, labels, ids, limit, automatic=not given)


def checked_move(maximum_move: float | None = None) -> float:
    return non_negative("The maximum move", 0 if maximum_move is None else maximum_move)


def _checked_series(given: Iterable[MergeTree]) -> list[MergeTree]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"The trees are {given!r}. Give a list of two or more MergeTree.")
    trees = as_one_type(list(given))
    if len(trees) < 2:
        raise InputError(
            f"There is {'only one tree' if trees else 'no tree'}, and tracking needs at least two "
            "steps. Give a time series, or the trees of its steps in order."
        )
    for step, tree in enumerate(trees):
        if not is_located(tree) and (tree.value_range or tree.points.any()):
            name = f" ({tree.name!r})" * bool(tree.name)
            raise InputError(
                f"The tree of step {step}{name} has no positions, or some that are not finite, "
                "and tracking needs them. Compute it from a field, or give it its points."
            )
    return trees


def _times_of(trees: list[MergeTree]) -> Floats:
    for name in _TIME_NAMES:
        found = [tree.field_data.get(name) for tree in trees]
        if all(isinstance(one, Real) for one in found) and _rise(np.array(found, dtype=float)):
            return np.array(found, dtype=float)
    return np.arange(len(trees), dtype=float)


def _checked_times(given: ArrayLike, count: int) -> Floats:
    try:
        times = np.array(given, dtype=float)
    except (TypeError, ValueError):
        times = np.empty(0)
    if times.shape != (count,) or not _rise(times):
        raise InputError(f"The times do not fit the {count} trees. Give {count} rising numbers.")
    return times


def _rise(times: Floats) -> bool:
    return bool(np.isfinite(times).all() and (np.diff(times) > 0).all())
