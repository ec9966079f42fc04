"""From a point's segment and value to its branch in a BDT, which may be simplified or normalized.

A point is known by some leaf above it and by its height. Going down from that leaf's branch, it
belongs to the first branch whose saddle lies below it. So a simplified branch goes to the one that
it hung on, and it does not matter to which of its arcs a back end gives a saddle.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ...datasets.arrays import numbers
from ...datasets.labelled import LabelledField, LabelledPiece
from ...distances.correspondence.branch_pairs import BDT
from ...errors import InputError
from ...pulse import pulse
from ...tree.branches import Branches, Floats, Ints
from ...tree.descent import Descent
from ...tree.merge_tree import MergeTree
from .recognition import SEGMENT, Arcs, Segmentation, as_single, segmented_attributes
from .trees import swept

_NO_FIELDS = (SEGMENT, "RegionSize", "RegionSpan", "RegionType", "vtkGhostType")


class Misfit(InputError):
    """A field or a segmentation is not that of its tree."""


def labelled(arcs: Arcs, bdt: BDT) -> LabelledField:
    """The segmentation of some arcs, by the branches of a BDT that was made from them."""
    whole = arcs.segmentation
    assert whole is not None
    vertices, parents, _ = swept(arcs, bdt.tree.tree_type)
    full = MergeTree(
        arcs.values[vertices],
        parents,
        tree_type=bdt.tree.tree_type,
        points=arcs.points[vertices],
        node_ids=vertices,
    )
    leaves = _same_leaves(full, bdt, whole.place.label)
    descent = Descent(bdt.parent, _saddle_heights(full.branches, leaves, bdt))
    segments = _Segments(arcs, full, leaves, descent)
    pieces = [segments.labelled(piece, whole) for piece in whole.pieces]
    heights, points = (full.branches.saddle[0], full.branches.leaf[0]), full.points
    return LabelledField(
        pieces, whole.is_partition, whole.box, descent, heights, points[leaves], points[-1]
    )


def _same_leaves(full: MergeTree, bdt: BDT, label: str) -> Ints:
    """Each leaf of the BDT in the full tree: at its place, or if the places differ, at its rank."""
    tree, count = bdt.tree, len(bdt)
    by_rank = np.arange(min(count, full.n_leaves))
    places = full.points[: full.n_leaves]
    guesses = [by_rank]
    if not np.array_equal(places[:count], tree.points[:count]) and np.isfinite(places).all():
        guesses.insert(0, cKDTree(places).query(tree.points[:count])[1])
    own = tree.sign * np.concatenate([bdt.leaf, bdt.saddle]) - tree.branches.saddle[0]
    own *= full.value_range / (tree.value_range or 1)
    rounding = 1e-6 * np.abs(full.values).max()  # TTK stores values in single precision
    for leaves in guesses:
        if len(np.unique(leaves)) == count:
            heights = full.branches.leaf_array[leaves], _saddle_heights(full.branches, leaves, bdt)
            if np.allclose(np.concatenate(heights) - full.branches.saddle[0], own, 0, rounding):
                return leaves
    raise Misfit(
        f"{label} does not give the tree {repr(tree.name) if tree.name else 'that was compared'}. "
        "Give the two fields in the order of the trees, with the options that made the trees."
    )


def _saddle_heights(full: Branches, leaves: Ints, bdt: BDT) -> Floats:
    return np.where(bdt.parent < 0, full.saddle[0], full.merge_heights(leaves, leaves[bdt.parent]))


class _Segments:
    """For each `SegmentationId`, the heights that it spans and the branch at its top."""

    def __init__(self, arcs: Arcs, full: MergeTree, leaves: Ints, descent: Descent) -> None:
        self._sign, self._descent, self._tree = full.sign, descent, arcs.place.label
        self._span = as_single(arcs.values.min(), arcs.values.max())
        with np.errstate(over="ignore"):
            self._is_single = np.array_equal(arcs.values.astype(np.float32), arcs.values)
        heights = full.sign * arcs.values
        ids = np.repeat(arcs.segments, 2)
        ends = arcs.edges.ravel()[: len(ids)]
        order = np.lexsort((heights[ends], ids))
        self._ids, first, count = np.unique(ids[order], return_index=True, return_counts=True)
        bottom, top = ends[order[first]], ends[order[first + count - 1]]
        self._low, self._high = heights[bottom], heights[top]
        branch, joins_at = _nearest_kept(full.branches, leaves, _leaf_above(arcs, full)[top])
        self._branch = descent.to(np.minimum(self._high, joins_at), branch)

    def labelled(self, data: Any, whole: Segmentation) -> LabelledPiece:
        attributes = segmented_attributes(data)
        ids = numbers(attributes, SEGMENT)
        if ids is not None and ids.ndim == 1 and len(self._ids):
            segment = np.minimum(np.searchsorted(self._ids, ids), len(self._ids) - 1)
            known, counts = self._ids[segment] == ids, ids >= 0
            if (ghosts := numbers(attributes, "vtkGhostType")) is not None:
                counts &= ghosts == 0  # the values of copies can be wrong
            for name in sorted(whole.ranges, key=lambda one: whole.ranges[one] != self._span):
                pulse()
                values = None if name in _NO_FIELDS else self._values(attributes, name)
                if values is None:
                    continue
                heights = self._sign * values
                fits = known & (self._low[segment] <= heights) & (heights <= self._high[segment])
                if fits[counts].all():
                    branches = np.where(known, self._descent.to(heights, self._branch[segment]), -1)
                    on_cells = not data.GetPointData().HasArray(SEGMENT)
                    return LabelledPiece(data, on_cells, values, branches)
        raise Misfit(
            f"{whole.place.label} is not the Segmentation of {self._tree}, or it lacks the array "
            "of the field. Connect both as the merge tree filter gives them, in the same order."
        )

    def _values(self, attributes: Any, name: str) -> NDArray[Any] | None:
        """Rounded as those of the arcs are."""
        values = numbers(attributes, name)
        if values is None:
            return None
        if values.ndim > 1:
            values = np.linalg.norm(values.astype(np.float64), axis=1)
        with np.errstate(over="ignore"):
            return values.astype(np.float32 if self._is_single else np.float64, copy=False)


def _leaf_above(arcs: Arcs, full: MergeTree) -> Ints:
    """For each point of the arcs, a leaf to which it can climb. A plateau climbs as one."""
    count, (one, other) = len(arcs.values), arcs.edges.T
    rise = full.sign * (arcs.values[other] - arcs.values[one])
    flat = rise == 0
    graph = coo_matrix((np.ones(flat.sum()), (one[flat], other[flat])), (count, count))
    plateau = connected_components(graph, directed=False)[1]
    uphill = np.arange(count)
    lower, upper = np.where(rise > 0, [one, other], [other, one])[:, ~flat]
    uphill[plateau[lower]] = plateau[upper]
    while not np.array_equal(uphill[uphill], uphill):
        uphill = uphill[uphill]
    leaf = np.zeros(count, dtype=np.int64)
    leaf[plateau[full.node_ids[: full.n_leaves]]] = np.arange(full.n_leaves)
    found: Ints = leaf[uphill[plateau]]
    return found


def _nearest_kept(full: Branches, kept: Ints, leaves: Ints) -> tuple[Ints, Floats]:
    """For each leaf, the index of the kept one that it merges with first, and at what height."""
    position = full.position_array
    in_order = position[kept].argsort()
    after = np.searchsorted(position[kept][in_order], position[leaves])
    beside = in_order[np.clip([after - 1, after], 0, len(kept) - 1)]
    heights = full.merge_heights(leaves[None], kept[beside])
    return np.where(heights[0] > heights[1], *beside), heights.max(axis=0)
