"""Points that lie in one place, and which of them are one point of the field."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ...pulse import pulse
from ...tree.branches import Floats, Ints
from ...tree.graph import NONE
from .notes import Note, notice
from .piece import Field, Piece, rounding, scalar

#: Rounding is this many units of a number's last place, or this share of the range of its kind.
#: The share covers text with seven digits, and doubles that passed through single precision.
_UNITS, _SHARE = 4, 1e-6
#: However coarse the coordinates, points that are this share of an edge apart are two.
_OF_AN_EDGE = 0.25
#: A direction along which the points of no ordinary mesh line up.
_OBLIQUE = np.array([0.6180339887, 0.5497371032, 0.5619850117])


def bounds_of(points: NDArray[Any]) -> Floats:
    """The lowest and the highest finite coordinates, as two rows."""
    finite = (along[np.isfinite(along)] for along in points.T)
    return np.transpose([(one.min(), one.max()) if len(one) else (0, 0) for one in finite]).astype(
        float
    )


def place_tolerance(points: Floats, precision: float) -> float:
    low, high = bounds_of(points)
    return float(max(_UNITS * precision * np.abs([low, high]).max(), _SHARE * (high - low).max()))


def value_tolerance(field: Field, fills: Sequence[float]) -> float:
    def ends(_: int, piece: Piece) -> list[NDArray[Any]]:
        scalars = (scalar(values, missing, fills) for values, missing in piece.portions())
        found = (one[np.isfinite(one) if out is None else ~out] for one, out in scalars)
        return [one[[one.argmin(), one.argmax()]] for one in found if one.size]

    found = [one for share in field.each(ends) for one in share]
    if not (precision := max((rounding(one.dtype) for one in found), default=0.0)):
        return 0.0
    low, high = float(np.min(found)), float(np.max(found))
    return max(_UNITS * precision * max(-low, high), _SHARE * high - _SHARE * low)


def gaps(one: NDArray[Any], other: NDArray[Any]) -> NDArray[Any]:
    """Between whole numbers, only whether there is one."""
    with np.errstate(invalid="ignore", over="ignore"):
        return np.asarray(np.abs(one - other) if one.dtype.kind == "f" else one != other)


def edge_lengths(one: Floats, other: Floats) -> Floats:
    """An edge that has collapsed, as at a pole, sets no scale, and counts as infinite."""
    lengths = np.linalg.norm(one - other, axis=1)
    least = 16 * np.finfo(np.float64).eps * np.abs(one).max(initial=0)
    return np.where(lengths > least, lengths, np.inf)


def places_of(points: Floats, tolerance: float, shortest_edges: Callable[[Ints], Floats]) -> Ints:
    """For each point, the first that lies in its place.

    `shortest_edges` gives the length of the shortest edge at some of the points.
    """
    place = np.arange(len(points))
    near = np.flatnonzero(np.isfinite(points).all(axis=1))
    if len(near) < 2:
        return place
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


class Joined(NamedTuple):
    #: For each site, the one that stands for it.
    vertex: Ints
    #: The owners that gave way to others, and the first site of each place whose owners disagree.
    merged: Ints = NONE
    torn: Ints = NONE


def joined_sites(
    place: Ints, values: NDArray[Any], standing: NDArray[np.int8], owners: bool, tolerance: float
) -> Joined:
    """Ghosts and sites without a value give way to an owner; `owners` join if they agree."""
    vertex = np.arange(len(place))
    sites = np.flatnonzero(np.bincount(place)[place] > 1)
    if not len(sites):
        return Joined(vertex)
    sites = sites[np.lexsort((values[sites], standing[sites] % 2, place[sites]))]
    rank, value, here = standing[sites], values[sites], place[sites]
    apart = gaps(value[1:], value[:-1]) > tolerance
    apart |= (here[1:] != here[:-1]) | (rank[1:] % 2 == 1)
    precedence = rank.astype(np.int64) * len(place) + sites
    agreeing = _best_of_each(np.append(0, np.cumsum(apart)), precedence)
    best = _best_of_each(here, precedence)
    chosen = np.where(rank[agreeing] == 0, agreeing, best)
    vertex[sites] = np.where(owners | (rank >= 2), sites[chosen], sites)
    if not owners:
        return Joined(vertex)
    return Joined(
        vertex, sites[(vertex[sites] != sites) & (rank < 2)], np.unique(here[chosen != best])
    )


def notes_on_joining(label: str, merged: int, torn: int = 0) -> list[Note]:
    joined = notice(
        f"{label} ({merged:,} points)",
        "coincident points are joined. To keep them apart, use --no-join-points "
        "(join_points=False; in ParaView, turn off Join Points).",
    )
    cut = Note(
        f"{label} ({torn:,} places)",
        "coincident points disagree in value, and are not joined, so the field is cut there. If "
        "it is continuous, merge them first with Clean to Grid, or compute it with ghost cells.",
    )
    return [joined] * bool(merged) + [cut] * bool(torn)


def _best_of_each(groups: Ints, precedence: Ints) -> Ints:
    """For each entry, the index of that with the lowest precedence in its group."""
    order = np.lexsort((precedence, groups))
    starts = np.append(True, groups[order][1:] != groups[order][:-1])
    best = np.empty(len(groups), dtype=np.int64)
    best[order] = order[starts][np.cumsum(starts) - 1]
    return best
