"""Points that lie in one place, and which of them are one point of the field."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ...pulse import pulse
from ...tree.branches import Floats, Ints
from .notes import Note, notice
from .piece import rounding

#: Rounding is this many units of a number's last place, or this share of the range of its kind.
#: The share covers text with seven digits, and doubles that passed through single precision.
_UNITS, _SHARE = 4, 1e-6
#: However coarse the coordinates, points that are this share of an edge apart are two.
_OF_AN_EDGE = 0.25
#: A direction along which the points of no ordinary mesh line up.
_OBLIQUE = np.array([0.6180339887, 0.5497371032, 0.5619850117])


def place_tolerance(points: Floats, precision: float) -> float:
    low, high = points.min(axis=0), points.max(axis=0)
    return float(max(_UNITS * precision * np.abs([low, high]).max(), _SHARE * (high - low).max()))


def value_tolerance(values: NDArray[Any]) -> float:
    """`values` are those of the field, without the missing ones."""
    values = values[np.isfinite(values)]
    if values.dtype.kind != "f" or not values.size:
        return 0.0
    low, high = float(values.min()), float(values.max())
    return max(_UNITS * rounding(values.dtype) * max(-low, high), _SHARE * high - _SHARE * low)


def differ(one: NDArray[Any], other: NDArray[Any], tolerance: float) -> NDArray[np.bool_]:
    if not tolerance:
        return np.asarray(one != other)
    with np.errstate(invalid="ignore", over="ignore"):
        return np.asarray(np.abs(one - other) > tolerance)


def edge_lengths(one: Floats, other: Floats) -> Floats:
    """An edge that has collapsed, as at a pole, sets no scale, and counts as infinite."""
    lengths = np.linalg.norm(one - other, axis=1)
    least = 16 * np.finfo(np.float64).eps * np.abs(one).max(initial=0)
    return np.where(lengths > least, lengths, np.inf)


def places_of(points: Floats, precision: float, shortest_edges: Callable[[Ints], Floats]) -> Ints:
    """For each point, the first that lies in its place.

    `shortest_edges` gives the length of the shortest edge at some of the points.
    """
    place = np.arange(len(points))
    near = np.flatnonzero(np.isfinite(points).all(axis=1))
    if len(near) < 2:
        return place
    tolerance = place_tolerance(points[near], precision)
    # A sort along one direction clears most points, and brings exact copies together.
    shadow = sum((points[near, axis] - points[near[0], axis]) * _OBLIQUE[axis] for axis in range(3))
    order = np.argsort(shadow)
    close = np.diff(np.take(shadow, order)) <= tolerance
    near = near[order][np.append(close, False) | np.append(False, close)]
    if not len(near):
        return place
    pulse()
    is_copy = np.append(False, (points[near[1:]] == points[near[:-1]]).all(axis=1))
    distinct = near[~is_copy]
    sample = shortest_edges(distinct[:: 1 + len(distinct) // 1000])
    radius = min(tolerance, _OF_AN_EDGE * sample.max())
    search = cKDTree(points[distinct], balanced_tree=False, compact_nodes=False)
    pairs = search.query_pairs(radius, output_type="ndarray")
    pulse()
    if len(pairs):
        ends = distinct[pairs]
        apart = np.linalg.norm(points[ends[:, 0]] - points[ends[:, 1]], axis=1)
        edges = shortest_edges(ends.ravel()).reshape(-1, 2).min(axis=1)
        pairs = pairs[apart <= _OF_AN_EDGE * edges]
    links = coo_matrix((np.ones(len(pairs)), tuple(pairs.T)), (len(distinct), len(distinct)))
    groups = connected_components(links, directed=False)[1][np.cumsum(~is_copy) - 1]
    place[near] = near[_best_of_each(groups, near)]
    return place


def joined_sites(
    place: Ints,
    values: NDArray[Any],
    standing: NDArray[np.int8],
    join_owners: bool,
    label: str,
    notes: list[Note],
) -> Ints:
    """For each site, the one that stands for it.

    Sites in one place are joined if their values agree. Ghosts, and sites without a value, give way
    to an owner in any case.
    """
    vertex = np.arange(len(place))
    sites = np.flatnonzero(np.bincount(place)[place] > 1)
    if not len(sites):
        return vertex
    sites = sites[np.lexsort((values[sites], standing[sites] % 2, place[sites]))]
    rank, value, here = standing[sites], values[sites], place[sites]
    apart = differ(value[1:], value[:-1], value_tolerance(values[standing == 0]))
    apart |= (here[1:] != here[:-1]) | (rank[1:] % 2 == 1)
    precedence = rank.astype(np.int64) * len(place) + sites
    agreeing = _best_of_each(np.append(0, np.cumsum(apart)), precedence)
    best = _best_of_each(here, precedence)
    chosen = np.where(rank[agreeing] == 0, agreeing, best)
    if not join_owners:
        vertex[sites] = np.where(rank >= 2, sites[chosen], sites)
        return vertex
    vertex[sites] = sites[chosen]
    if joined := np.count_nonzero((vertex[sites] != sites) & (rank < 2)):
        notes.append(joined_points(label, int(joined)))
    if torn := len(np.unique(here[chosen != best])):
        notes.append(
            Note(
                f"{label} ({torn:,} places)",
                "coincident points disagree in value, and are not joined, so the field is cut "
                "there. If it is continuous, merge them first with Clean to Grid, or compute it "
                "with ghost cells.",
            )
        )
    return vertex


def joined_points(label: str, count: int) -> Note:
    return notice(
        f"{label} ({count:,} points)",
        "coincident points are joined. To keep them apart, use --no-join-points "
        "(join_points=False; in ParaView, turn off Join Points).",
    )


def _best_of_each(groups: Ints, precedence: Ints) -> Ints:
    """For each entry, the index of that with the lowest precedence in its group."""
    order = np.lexsort((precedence, groups))
    starts = np.append(True, groups[order][1:] != groups[order][:-1])
    best = np.empty(len(groups), dtype=np.int64)
    best[order] = order[starts][np.cumsum(starts) - 1]
    return best
