"""One merge tree on given axes."""

from __future__ import annotations

from typing import Any

from matplotlib.collections import LineCollection

from ...tree.merge_tree import MergeTree
from ..drawing.planar import tree_lines

#: A tree with fewer branches is not stretched across its axes.
_FEWEST = 6


def draw_tree(
    axes: Any, tree: MergeTree, colour: Any, most: int = 16, width: float = 2
) -> dict[int, float]:
    """Draw the `most` persistent branches at their values, and tell where each stands across."""
    lines = tree_lines(tree, most)
    style: dict[str, Any] = {"color": colour, "linewidth": width, "capstyle": "round"}
    axes.add_collection(LineCollection(list(lines.values()), joinstyle="round", **style))
    axes.autoscale_view()
    axes.set(xlim=(-0.03, max(1, _FEWEST / len(lines)) + 0.03), xticks=[])
    axes.spines[["top", "right", "bottom"]].set_visible(False)
    return {branch: line[0][0] for branch, line in lines.items()}
