"""A field as a flat picture, in which each pixel knows its place in the tree."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...distances.correspondence.branch_pairs import BDT
from ...tree.branches import Floats, Ints
from ...tree.descent import Descent
from ...tree.merge_tree import MergeTree
from .style import widest_axes


class Frame(NamedTuple):
    """The pixels that show a field."""

    #: The axes that run across and up, and the one that points at the viewer.
    axes: list[int]
    #: The lower left and the upper right corner.
    box: Floats
    #: The coordinates of the middles of the columns and of the rows, both rising.
    across: Floats
    up: Floats

    @classmethod
    def around(cls, box: Floats, longest: int, axes: tuple[int, int] | None = None) -> Frame:
        """With so many pixels along the longer side. A field along a line becomes a band."""
        shown = list(axes or widest_axes(np.ptp(box, axis=0)))
        size = np.ptp(box[:, shown], axis=0)
        box = box[:, shown] + np.outer([-1, 1], np.where(size > 0, 0, (size.max() or 1) / 20))
        size = box[1] - box[0]
        counts = np.maximum(np.rint(longest * size / size.max()), 1).astype(int)
        across, up = (
            np.linspace(low, high, 2 * count + 1)[1::2] for low, high, count in zip(*box, counts)
        )
        return cls([*shown, 3 - sum(shown)], box, across, up)


class FlatField(NamedTuple):
    """Rows run from the bottom up."""

    #: The arc at each pixel, by its leafward node, or -1 outside the field.
    arcs: Ints
    #: From 0 at the root to 1 at the highest leaf.
    shade: Floats
    #: Those that run across and up.
    axes: list[int]
    #: The lower left and the upper right corner.
    box: Floats


def arcs_at(tree: MergeTree, branches: Ints, shade: Floats) -> Ints:
    """Of pixels on the elder-rule branches. A twig simplified away counts by its height."""
    parents, heights = tree.parents, tree.sign * tree.values
    parents[parents == tree.n_nodes - 1] = -1
    shares = (heights - heights[-1]) / (tree.value_range or 1)
    arcs = Descent(parents, shares[parents]).to(shade.ravel(), np.maximum(branches, 0).ravel())
    return np.where(branches < 0, -1, arcs.reshape(branches.shape))


def branches_of_arcs(bdt: BDT) -> Ints:
    """The branch that each arc lies on, with a last entry of -1 for the pixels outside."""
    tree = bdt.tree
    above = list(range(tree.n_nodes))
    for node, parent in enumerate(tree.parents[:-1].tolist()):  # from the leaves to the root
        above[parent] = above[node]
    descent = Descent(bdt.parent, tree.sign * bdt.saddle)
    return np.append(descent.to(tree.sign * tree.values, np.array(above)), -1)
