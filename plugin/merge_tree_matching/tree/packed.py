"""Many trees as a few flat arrays, and back. `docs/nearest.md` has the layout.

The rows are branches, so a tree comes back with its ties broken as they were, and needs no pairing.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..limits import MAX_MAGNITUDE
from ..pulse import pulse
from .branches import Branches, Floats, Ints
from .merge_tree import MergeTree

Arrays = dict[str, NDArray[Any]]

#: The first array of a store, which holds the version of its format.
MARK, VERSION = "merge_trees", 1
#: Each array's type in memory, and the shape of a row. A branch has two ends: leaf and saddle.
_OF_ENDS = {
    "values": (np.float64, (2,)),
    "points": (np.float64, (2, 3)),
    "node_ids": (np.int64, (2,)),
    "vertex_ids": (np.int64, (2,)),
}
_OF_BRANCHES = {**_OF_ENDS, "elders": (np.int64, ())}
_OF_TREES = {
    "n_leaves": (np.int64, ()),
    "periods": (np.float64, (3,)),
    "removed_persistence": (np.float64, ()),
    "is_normalized": (np.bool_, ()),
}


def packed(trees: Sequence[MergeTree]) -> Arrays:
    """All but the names, the field data and the type."""
    arrays: Arrays = {
        name: np.array([getattr(tree, name) for tree in trees], kind)
        for name, (kind, _) in _OF_TREES.items()
    }
    stops = arrays["n_leaves"].cumsum().tolist()
    for name, (kind, shape) in _OF_BRANCHES.items():
        arrays[name] = np.empty((stops[-1], *shape), kind)
    for tree, start, stop in zip(trees, [0, *stops], stops):
        pulse()
        ends = np.array([tree._leaves, tree._saddles]).T
        for name in _OF_ENDS:
            arrays[name][start:stop] = getattr(tree, f"_{name}")[ends]
        arrays["elders"][start:stop] = tree.branches.elder_array
    return arrays


def unpacked(stored: Mapping[str, NDArray[Any]], tree_type: str) -> list[MergeTree]:
    """The trees share these arrays. A `ValueError` tells what is wrong with them."""
    own = _checked(stored, _OF_TREES, len(stored["n_leaves"]), *_OF_TREES)
    sizes, lengths = own[0], np.append(own[1], own[2])
    if not np.all(sizes > 0):
        raise ValueError("a tree has no branch")
    if not np.all((lengths >= 0) & (lengths < np.inf)):
        raise ValueError("a period or a removed persistence is no length")
    stops = sizes.cumsum()
    values, elders = _checked(stored, _OF_BRANCHES, stops[-1], "values", "elders")
    heights = values if tree_type == "split" else -values
    _check_branches(heights, elders, np.repeat(stops - sizes, sizes))  # while memory is still free
    points, node_ids, vertex_ids = _checked(
        stored, _OF_BRANCHES, stops[-1], "points", "node_ids", "vertex_ids"
    )

    numbers, trees = np.arange(2 * sizes.max()), []
    for stop, size, periods, removed, is_normalized in zip(
        *(one.tolist() for one in (stops, *own))
    ):
        pulse()
        rows, tree = slice(stop - size, stop), MergeTree.__new__(MergeTree)
        tree.name, tree.tree_type, tree.field_data = "", tree_type, {}
        tree.periods, tree.is_normalized = tuple(periods), is_normalized
        tree.removed_persistence = removed
        tree._leaves, tree._saddles = numbers[0 : 2 * size : 2], numbers[1 : 2 * size : 2]
        tree._values, tree._points = values[rows].ravel(), points[rows].reshape(-1, 3)
        tree._node_ids, tree._vertex_ids = node_ids[rows].ravel(), vertex_ids[rows].ravel()
        tree.branches = _Rows((heights, elders, points, node_ids), rows.start, size, tree.periods)
        trees.append(tree)
    return trees


def _checked(
    stored: Mapping[str, NDArray[Any]], layout: Mapping[str, Any], rows: int, *names: str
) -> list[NDArray[Any]]:
    arrays = []
    for name in names:
        array, (kind, shape) = stored[name], layout[name]
        if array.shape != (rows, *shape) or not np.can_cast(array.dtype, kind):
            raise ValueError(f"'{name}' has shape {array.shape} and type {array.dtype}")
        arrays.append(np.ascontiguousarray(array, kind))
    return arrays


def _check_branches(heights: Floats, elders: Ints, starts: Ints) -> None:
    """What `Branches` promises. `starts` holds the first row of each row's tree."""
    number, (leaf, saddle) = np.arange(len(starts)) - starts, heights.T
    is_global = number == 0
    if not np.all(np.where(is_global, elders == -1, (elders >= 0) & (elders < number))):
        raise ValueError("a branch comes before its elder")
    if not np.all(np.abs(heights) <= MAX_MAGNITUDE):
        raise ValueError("a value is not finite")
    elder, length = starts + elders.clip(0), leaf - saddle
    hangs = (leaf <= leaf[elder]) & (length > 0)
    hangs &= np.where(elders > 0, saddle > saddle[elder], saddle >= saddle[elder])
    if not np.all(np.where(is_global, length >= 0, hangs & (length <= np.roll(length, 1)))):
        raise ValueError("its branches form no merge tree")


class _Rows(Branches):
    """Branches that stay in the shared arrays until their lists, thrice as large, are asked for."""

    def __init__(
        self, shared: tuple[NDArray[Any], ...], start: int, size: int, periods: tuple[float, ...]
    ) -> None:
        self._shared, self._start, self.size, self.periods = shared, start, size, periods

    def __reduce__(self) -> tuple[Any, ...]:
        return Branches, self._arguments()

    def __getattr__(self, name: str) -> Any:
        if name not in ("leaf", "saddle", "elder", "half", "places"):
            raise AttributeError(name)
        Branches.__init__(self, *self._arguments())
        return getattr(self, name)

    def _arguments(self) -> tuple[Any, ...]:
        heights, elders, points, node_ids = map(self._own, self._shared)
        places = points[:, 0].copy()
        if not places.any():  # as `MergeTree` does
            places[:, 0] = node_ids[:, 0]
        known = places if np.abs(places).max() < 1e100 else None
        return (*heights.T.tolist(), elders.tolist(), known, self.periods)

    def _own(self, array: NDArray[Any]) -> NDArray[Any]:
        return array[self._start : self._start + self.size]

    def prefix(self, count: int) -> Branches:
        return _Rows(self._shared, self._start, count, self.periods)

    @cached_property
    def leaf_array(self) -> Floats:
        return self._own(self._shared[0])[:, 0]

    @cached_property
    def saddle_array(self) -> Floats:
        return self._own(self._shared[0])[:, 1]

    @cached_property
    def elder_array(self) -> Ints:
        return self._own(self._shared[1])
