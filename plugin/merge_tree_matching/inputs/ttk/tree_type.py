"""Whether arcs form a split, a join or a contour tree. TTK does not say."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from ...errors import InputError, MergeTreeNotice, several, warn
from ...tree.branches import Ints
from ...tree.merge_tree import mixed_types
from .recognition import Arcs


def common_type(trees: Sequence[Arcs], wanted: str) -> str:
    """The type of merge tree to take from all the arcs."""
    labels: dict[str, list[str]] = {"split": [], "join": [], "contour": [], "either": []}
    for arcs in trees:
        labels[_shape(arcs)].append(arcs.place.label)
    split, join, contour = labels["split"], labels["join"], labels["contour"]
    if split and join:
        raise mixed_types(split[0], join[0])
    if wanted == "auto":
        if contour and join:
            raise InputError(
                f"Split and join trees are mixed: {contour[0]} is a contour tree, which gives its "
                f"split tree, and {join[0]} is a join tree. Set the tree type (TreeType) to join."
            )
        wanted = "join" if join else "split"
    other = "join" if wanted == "split" else "split"
    if labels[other] and not (contour and other == "join"):
        raise InputError(
            f"{labels[other][0]} is a {other} tree, but the tree type (TreeType) asks for {wanted} "
            f"trees. Set it to auto, or compute {wanted} trees."
        )
    if labels[other]:
        warn(
            f"{several(join)}: a join tree, or a contour tree with only one maximum. "
            "It is taken for a contour tree like the others, so its split tree is a single arc."
        )
    if contour:
        warn(
            f"{several(contour)}: a contour tree, of which the {wanted} tree is used. "
            f"Set the tree type (TreeType) to {other} for the other one.",
            MergeTreeNotice,
        )
    return wanted


def likely_type(trees: Sequence[Arcs]) -> str:
    """What `common_type` takes for "auto", without its checks and messages."""
    return "join" if any(_shape(arcs) == "join" for arcs in trees) else "split"


def _shape(arcs: Arcs) -> str:
    """A split tree has one minimum in each component, and a join tree one maximum.

    The ids of the arcs' ends settle only what the values leave open, since they can be wrong.
    """
    first, second = arcs.edges.T
    rise = arcs.values[second] - arcs.values[first]
    lower, upper = np.where(rise > 0, first, second), np.where(rise > 0, second, first)
    component = _components(len(arcs.values), first, second)
    plateau = component
    if rise.any():
        plateau = _components(len(arcs.values), first[rise == 0], second[rise == 0])
    spare = len(np.unique(plateau[arcs.edges])) - len(np.unique(component[first]))
    forks_up = len(np.unique(plateau[lower[rise != 0]])) < spare
    forks_down = len(np.unique(plateau[upper[rise != 0]])) < spare
    if forks_up:
        return "contour" if forks_down or _ids_fork(arcs, component[first]) else "split"
    if forks_down:
        return "join"
    return "split" if _ids_descend(arcs) else "either"


def _components(count: int, first: Ints, second: Ints) -> Ints:
    if not len(first):
        return np.arange(count)
    graph = coo_matrix((np.ones(len(first)), (first, second)), (count, count))
    labels: Ints = connected_components(graph, directed=False)[1]
    return labels


def _proper_ends(arcs: Arcs) -> Ints:
    """Without the arcs from a node to itself, which the ExTreeM back end writes."""
    ends: Ints = arcs.ends[arcs.ends[:, 0] != arcs.ends[:, 1]]
    return ends


def _ids_fork(arcs: Arcs, component: Ints) -> bool:
    """In a merge tree "up" is toward the root, so no node has two ways up."""
    if len(arcs.ends) != len(component) or component.min() != component.max():
        return False
    ends = _proper_ends(arcs)
    down, up = ends[np.lexsort(ends.T[::-1])].T
    return bool(np.any((down[1:] == down[:-1]) & (up[1:] != up[:-1])))


def _ids_descend(arcs: Arcs) -> bool:
    """Only in a split tree does "up" lead to lower values."""
    ends = _proper_ends(arcs)
    if arcs.nodes is None or len(arcs.nodes.values) != 2 or not len(ends):
        return False
    ids = arcs.nodes.ids[:, 0 if arcs.nodes.ids[0, 0] >= 0 else 1]
    value = dict(zip(ids.tolist(), arcs.nodes.values.tolist()))
    down, up = ends[0].tolist()
    return down in value and up in value and value[up] < value[down]
