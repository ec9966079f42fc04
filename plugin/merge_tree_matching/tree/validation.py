"""Checks that arrays describe a merge tree."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import breadth_first_order

from ..errors import InputError
from ..limits import MAX_MAGNITUDE, check_tree_size
from .branches import Floats, Ints


def checked_values(label: str, values: ArrayLike) -> Floats:
    try:
        if np.iscomplexobj(values):
            raise TypeError("they are complex")
        array = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(
            f"{label}: the values are not real numbers ({error}). Give one number per node."
        ) from None
    if array.ndim != 1 or not array.size:
        raise InputError(
            f"{label}: the values have shape {array.shape}. Give a flat list, one number per node."
        )
    check_tree_size(label, len(array))
    if not np.abs(array).max() <= MAX_MAGNITUDE:
        bad = np.flatnonzero(~(np.abs(array) <= MAX_MAGNITUDE))
        raise InputError(
            f"{label} has {bad.size} NaN, infinite or overlarge value(s); node {bad[0]} is "
            f"{array[bad[0]]}. Values must be finite and within {MAX_MAGNITUDE:g} of zero. "
            "Remove or replace them in the field, and compute the tree again."
        )
    return array


def checked_parents(label: str, parents: ArrayLike, count: int) -> tuple[Ints, Ints]:
    """Return the parents, and the nodes in an order that has each after its parent."""
    remedy = "Give each node the index of its parent, and the one root -1."
    try:
        given = np.array(parents, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{label}: parents is not a list of indices. {remedy}") from None
    if given.shape != (count,):
        raise InputError(
            f"{label} has {count} values, but parents has shape {given.shape}. {remedy}"
        )
    bad = np.flatnonzero(~((given >= -1) & (given < count) & (given == np.floor(given))))
    if bad.size:
        raise InputError(
            f"{label}: parents[{bad[0]}] is {given[bad[0]]:g}, which is no index of its "
            f"{count} nodes. {remedy}"
        )
    array = given.astype(np.int64)
    roots, others = np.flatnonzero(array < 0), np.flatnonzero(array >= 0)
    if not roots.size:
        raise InputError(f"{label}: parents has no root, so it holds a cycle. {remedy}")
    if roots.size > 1:
        raise InputError(f"{label}: parents has {roots.size} roots. {remedy}")
    root_first = breadth_first(array)
    if len(root_first) < count:
        lost = np.setdiff1d(others, root_first)[0]
        raise InputError(
            f"{label}: parents holds a cycle, so node {lost} never reaches the root. {remedy}"
        )
    return array, root_first


def breadth_first(parents: Ints) -> Ints:
    """The nodes that hang on the one root, level by level."""
    count, order = len(parents), parents.argsort(kind="stable").astype(np.int32)
    starts = np.cumsum(np.bincount(parents + 1, minlength=count + 1), dtype=np.int32) - 1
    children = csr_matrix((np.ones(count - 1), order[1:], starts), shape=(count, count))
    found: Ints = breadth_first_order(children, order[0], return_predecessors=False)
    return found.astype(np.int64)


def checked_type(label: str, values: Floats, parents: Ints, wanted: str) -> str:
    """Return "split" or "join", from whether the values rise or fall away from the root."""
    rise = np.where(parents >= 0, values - values[parents], 0)
    rises, falls = np.flatnonzero(rise > 0), np.flatnonzero(rise < 0)
    if rises.size and falls.size:
        raise InputError(
            f"{label} is no merge tree: node {rises[0]} lies above its parent and node {falls[0]} "
            "below. Values must only rise (split tree) or only fall (join tree) from the root."
        )
    if not rises.size and not falls.size:
        return "split" if wanted == "auto" else wanted
    found = "split" if rises.size else "join"
    if wanted not in ("auto", found):
        raise InputError(
            f"{label} is a {found} tree, not a {wanted} tree. Leave tree_type at 'auto'."
        )
    return found


def checked_periods(label: str, given: ArrayLike) -> tuple[float, ...]:
    try:
        periods = np.asarray(given, dtype=np.float64)
    except (TypeError, ValueError):
        periods = np.empty(0)
    if periods.shape != (3,) or not np.all((periods >= 0) & (periods < np.inf)):
        raise InputError(
            f"{label} has the periods {given!r}. Give three finite lengths, along x, y and z, "
            "with 0 where the domain does not repeat."
        )
    return tuple(periods.tolist())
