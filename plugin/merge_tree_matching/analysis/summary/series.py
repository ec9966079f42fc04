"""Whether the members are steps in time, and how their distance goes with the lag between them."""

from __future__ import annotations

import re

import numpy as np

from ...errors import warn
from ...tree.branches import Floats, Ints
from .distance_table import DistanceTable

_TIME = re.compile(r"time[ _]?(step|value)?|step", re.IGNORECASE)
_STEP_NAME = re.compile(r"time|step|frame|(?<![a-z])t[ _=-]?\d", re.IGNORECASE)
#: Unordered members are as far from the next as from the next but one, and a smooth series is half
#: as far. With fewer members than this, chance would decide.
_SMOOTH, _ENOUGH = 0.8, 10
#: A dip counts if it is this share of the curve's range deep, and rests on this many pairs.
_DEPTH, _PAIRS = 0.1, 8


def looks_like_series(table: DistanceTable) -> bool:
    """By a time column; or else by names that differ only in numbers, and say so or change so."""
    time = _time_column(table)
    if time:
        return _rises(table, time)
    if len({re.sub(r"[\d.]+", "0", name) for name in table.names}) > 1:
        return False
    if _STEP_NAME.search(table.names[0]):
        return True
    if len(table.names) < _ENOUGH:
        return False
    steps = table.values.diagonal(1)
    smooth = np.median(steps) < _SMOOTH * np.median(table.values.diagonal(2))
    jumps = steps.max() >= table.values.mean()  # as members that are sorted by class do
    return bool(smooth and not jumps)


def warn_unless_in_order(table: DistanceTable) -> None:
    time = _time_column(table)
    if time and not _rises(table, time):
        warn(
            f"The members are taken as a series in the order given, in which {time} does not "
            "always rise. Give the steps of one series, in order."
        )


def mean_by_lag(values: Floats) -> Floats:
    return np.array([values.diagonal(lag).mean() for lag in range(len(values))])


def dips(means: Floats) -> Ints:
    """The lags at which the mean distance has a marked local minimum; of a flat one, the middle.

    This is scipy's `find_peaks` with a prominence, whose import takes longer than most summaries.
    """
    curve = means[1:]
    starts = np.flatnonzero(np.diff(curve, prepend=np.inf))
    levels, middles = curve[starts], (starts + np.append(starts[1:], len(curve)) - 1) // 2
    lowest = 1 + np.flatnonzero((levels[1:-1] < levels[:-2]) & (levels[1:-1] < levels[2:]))
    depths = np.array([min(_rise(levels[at::-1]), _rise(levels[at:])) for at in lowest])
    lags: Ints = 1 + middles[lowest[depths >= _DEPTH * np.ptp(curve)]]
    return lags[len(means) - lags >= min(_PAIRS, len(means) // 2)]


def _rise(levels: Floats) -> float:
    """How far a curve climbs before it falls below its start."""
    end = int((levels < levels[0]).argmax()) or len(levels)
    return float(levels[:end].max() - levels[0])


def _time_column(table: DistanceTable) -> str:
    """One that is the same for all members says when an ensemble was taken, and is passed over."""
    for name, column in table.columns.items():
        numeric = isinstance(column, np.ndarray) and column.size == len(table.names)
        if numeric and _TIME.fullmatch(name) and np.ptp(column) > 0:
            return name
    return ""


def _rises(table: DistanceTable, time: str) -> bool:
    times = np.ravel(table.columns[time])
    return bool((times[1:] > times[:-1]).all())
