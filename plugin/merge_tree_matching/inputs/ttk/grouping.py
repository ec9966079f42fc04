"""Which nodes and which segmentation belong to which arcs, whatever their order and nesting."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ...errors import InputError, warn
from ...limits import check_tree_count
from ...tree.branches import Floats
from .recognition import Arcs, Empty, Nodes, Part, Segmentation, as_single


def grouped(parts: Sequence[Part]) -> list[Arcs]:
    """The arcs in order, each with its nodes and with the field data of all its parts."""
    for part in parts:
        if isinstance(part, Empty):
            raise InputError(
                f"{part.place.label} is empty. Remove that block or input, or mend the filter or "
                "file that should fill it."
            )
    trees = [part for part in parts if isinstance(part, Arcs)]
    check_tree_count(len(trees))
    _attach_nodes([part for part in parts if isinstance(part, Nodes)], trees)
    _attach_segmentations([part for part in parts if isinstance(part, Segmentation)], trees)
    return trees


def _attach_nodes(all_nodes: list[Nodes], trees: list[Arcs]) -> None:
    """By the points and their values; by the values alone if a filter has moved the points."""
    known: dict[bytes, list[Arcs]] = defaultdict(list)
    for arcs in trees if all_nodes else ():
        for key in _keys(arcs.points[arcs.is_node], arcs.values[arcs.is_node]):
            known[key].append(arcs)
    for nodes in all_nodes:
        owners = [arcs for key in _keys(nodes.points, nodes.values) for arcs in known[key]]
        if not owners:
            raise InputError(
                f"{nodes.place.label} holds Skeleton Nodes without their arcs, and nodes alone are "
                "no tree: connect Skeleton Arcs too."
            )
        owner = next((arcs for arcs in owners if arcs.nodes is None), None)
        if owner is not None:
            owner.nodes = nodes
            owner.field_data = {**nodes.field_data, **owner.field_data}


def _keys(points: Floats, values: Floats) -> tuple[bytes, bytes]:
    rows = np.column_stack([points, values]) + 0.0
    return b"rows" + np.sort(rows, axis=0).tobytes(), np.unique(rows[:, 3]).tobytes()


def _attach_segmentations(segmentations: list[Segmentation], trees: list[Arcs]) -> None:
    """By the range of the field, then by the block's name, then by its group, then in order."""
    if not segmentations:
        return
    free = [(arcs, as_single(arcs.values.min(), arcs.values.max())) for arcs in trees]
    in_order = len(segmentations) == len(trees)
    for part in segmentations:
        if not trees:
            raise InputError(
                f"{part.place.label} is a Segmentation alone: connect Skeleton Arcs too."
            )
        signs = [
            (
                span in part.ranges,
                arcs.place.names[-1] == part.place.names[-1] != "",
                arcs.place.path[:-1] == part.place.path[:-1] != (),
            )
            for arcs, span in free
        ]
        if not signs or not (any(max(signs)) or in_order):
            warn(f"{part.place.label} is the Segmentation of none of the trees, and is left out.")
            continue
        owner, _ = free.pop(signs.index(max(signs)))
        owner.field_data = {**part.field_data, **owner.field_data}
