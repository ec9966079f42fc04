"""Links the leaves of each tree in a series with those of the next."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from ...distances.correspondence.nearness import is_located
from ...ensemble.settings import THRESHOLD_UNITS
from ...errors import InputError, non_negative, one_of, warn
from ...tree.branches import Floats, Ints
from ...tree.merge_tree import MergeTree, as_one_type
from ...tree.periods import shared_periods
from .defaults import LEADING, clear_persistence, default_move, typical_range
from .features import feature_links
from .result import Tracks
from .steps import Step, forward, staying

#: Field data that holds the time of a step: ours, and that of VTK's files.
_TIME_NAMES = "Time", "TimeValue"


@dataclass(frozen=True)
class Linking:
    """The settings of `track`, which the filter and the command check before they read a series."""

    maximum_move: float | None = None
    minimum_persistence: float | None = None
    threshold_units: str = "absolute"

    def __post_init__(self) -> None:
        for name, value in [
            ("The maximum move", self.maximum_move),
            ("The minimum persistence", self.minimum_persistence),
        ]:
            non_negative(name, 0 if value is None else value)
        one_of("The unit of the threshold", self.threshold_units, THRESHOLD_UNITS)


def track(
    trees: Iterable[MergeTree],
    maximum_move: float | None = None,
    *,
    minimum_persistence: float | None = None,
    threshold_units: str = "absolute",
    times: ArrayLike | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Tracks:
    """Follow the features of a series of trees, which need positions, from each step to the next.

    No extremum moves farther than `maximum_move`; None or 0 takes it from the data. Extrema that
    less than `minimum_persistence` parts are one feature. With `threshold_units="percent"` that is
    a percentage of the steps' median range. `times` label the steps, and default to the trees'
    field data "Time", or else to their numbers.
    """
    Linking(maximum_move, minimum_persistence, threshold_units)
    series = _checked_series(trees)
    labels = _times_of(series) if times is None else _checked_times(times, len(series))
    limit, minimum = float(maximum_move or 0), float(minimum_persistence or 0)
    if threshold_units.lower() == "percent":
        minimum *= typical_range(series) / 100
    periods = shared_periods(*(tree.periods for tree in series))
    if any(any(tree.periods[axis] for tree in series) > bool(periods[axis]) for axis in range(3)):
        warn(
            "Give every step the same periodic axes and size, if tracks are to cross the seam. "
            "Along an axis whose period differs between steps, moves are measured straight."
        )

    passes, done = (2 if minimum else 1), count(1)

    def counted(steps: Iterable[Step]) -> Iterator[Step]:
        for step in steps:
            yield step
            if progress:
                progress(next(done) // passes, len(series) - 1)

    if minimum:
        still = list(staying(series, periods, clear=max(minimum, clear_persistence(series))))
        links, limit = _linked_either_way(still, limit, counted)
        links = feature_links([tree.branches for tree in series], links, minimum)
    else:
        leading = forward(staying(series, periods, LEADING), None)
        limit = limit or default_move(step for step, _ in leading)
        links = _partners(step for step, _ in forward(counted(staying(series, periods)), limit))
    return Tracks(series, labels, _numbered(series, links), limit, not maximum_move, minimum)


def _linked_either_way(
    still: list[Step],
    limit: float,
    counted: Callable[[Iterable[Step]], Iterator[Step]],
) -> tuple[list[Ints], float]:
    """The links and their limit, from the direction of time in which the links score higher.

    A course is known only from the steps before, so the two differ. Trying both gives a series
    played backward the same links.
    """
    onward = list(forward(counted(still), None))
    backward = list(forward(counted(step.flipped() for step in reversed(still)), None))
    best = max(onward, backward, key=lambda way: sum(step.links.scores.sum() for step, _ in way))
    limit = limit or default_move(step for step, _ in best)
    steps = [candidates.chosen(limit) for _, candidates in best]
    return _partners(steps if best is onward else map(Step.flipped, reversed(steps))), limit


def _partners(steps: Iterable[Step]) -> list[Ints]:
    found = []
    for before, _, links in steps:
        found.append(np.full(before.count, -1, dtype=np.int64))
        found[-1][links.leaves] = links.partners
    return found


def _numbered(trees: list[MergeTree], links: list[Ints]) -> list[Ints]:
    ids = [np.full(tree.n_leaves, -1, dtype=np.int64) for tree in trees]
    tracks = 0
    for here, there, partners in zip(ids, ids[1:], links):
        leaves = np.flatnonzero(partners >= 0)
        born = leaves[here[leaves] < 0]
        here[born] = tracks + np.arange(len(born))
        tracks += len(born)
        there[partners[leaves]] = here[leaves]
    return ids


def _checked_series(given: Iterable[MergeTree]) -> list[MergeTree]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"The trees are {given!r}. Give a list of two or more MergeTree.")
    trees = as_one_type(list(given))
    if len(trees) < 2:
        raise InputError(
            "Give a time series, or its steps in order: tracking needs at least two steps, and "
            f"there is {'only one tree' if trees else 'no tree'}."
        )
    for step, tree in enumerate(trees):
        if not is_located(tree) and (tree.value_range or tree.points.any()):
            name = f" ({tree.name!r})" * bool(tree.name)
            raise InputError(
                "Compute each tree from a field, or give it its points. The tree of step "
                f"{step}{name} has no positions, or some that are not finite."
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
