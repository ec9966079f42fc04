"""A small drawing of a merge tree, for the summary's figure."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from matplotlib.ticker import MaxNLocator

from ...tree.merge_tree import MergeTree
from ..drawing.map_style import cluster_colour

#: As many branches as fit, and the share of the range below which one would be a mere stub.
_BRANCHES, _STUB = 16, 0.02


def medoid_tree(
    axes: Any, tree: MergeTree, beside: Sequence[MergeTree], cluster: int, has_scale: bool
) -> None:
    """Its most persistent branches, on the same scale as the trees `beside` it."""
    shown = tree.simplified(_STUB * tree.value_range, 2 * _BRANCHES)
    values, parents = shown.values, shown.parents
    across = _across(parents.tolist(), shown.n_leaves)
    for node, parent in enumerate(parents[:-1]):
        corner = [across[node], across[node], across[parent]], values[[node, parent, parent]]
        axes.plot(*corner, color=cluster_colour(cluster), linewidth=0.9, solid_capstyle="round")
    low, high = min(one.diagram.min() for one in beside), max(one.diagram.max() for one in beside)
    spare = 0.04 * ((high - low) or abs(high) or 1)
    axes.set(xlim=(-1, max(shown.n_leaves, 6)), ylim=(low - spare, high + spare), xticks=[])
    axes.yaxis.set_major_locator(MaxNLocator(3))
    axes.spines[["top", "right", "bottom"]].set_visible(False)
    axes.tick_params(labelleft=has_scale)
    axes.yaxis.offsetText.set_visible(False)
    axes.yaxis.set_major_formatter("{x:.4g}")


def _across(parents: list[int], leaves: int) -> list[int]:
    """The column of each node: that of its eldest leaf. Leaves are numbered eldest first."""
    eldest: dict[int, int] = {}
    columns: list[int] = []
    joins: dict[int, int] = {}
    for leaf in range(leaves):
        node = leaf
        while node >= 0 and node not in eldest:
            eldest[node], node = leaf, parents[node]
        joins[leaf] = node
    for leaf in range(leaves):  # a branch stands right of those that join its elder nearer the tip
        inner = [one for one in columns if _passes(parents, one, joins[leaf])]
        columns.insert(columns.index(inner[-1]) + 1 if inner else 0, leaf)
    return [columns.index(eldest[node]) for node in range(len(parents))]


def _passes(parents: list[int], leaf: int, node: int) -> bool:
    while leaf not in (node, -1):
        leaf = parents[leaf]
    return leaf == node
