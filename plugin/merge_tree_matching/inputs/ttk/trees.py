"""Merge trees from whatever TTK gives."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...datasets.blocks import Source, as_inputs, blocks_of, tree_names
from ...errors import one_of, several, warn
from ...pulse import pulse
from ...tree.branches import Ints
from ...tree.merge_tree import PERIODS, TREE_TYPES, MergeTree
from ...tree.sweep import Edges, Swept, sweep
from .default_arrays import DEFAULT_ARRAY, check_default_arrays
from .grouping import grouped
from .recognition import Arcs, Part, Segmentation, part_of
from .tree_type import common_type


def trees_from_vtk(*data: Any, tree_type: str = "auto") -> list[MergeTree]:
    """The trees in VTK data: TTK's nodes, arcs and segmentations, in any order and nesting."""
    return trees_from_parts(parts_of(as_inputs(data)), tree_type)


def parts_of(
    sources: Iterable[Source], first_number: int = 0, keep_datasets: bool = False
) -> list[Part]:
    """The datasets of segmentations are let go unless asked for, as all may not fit in memory."""
    parts = []
    for block in blocks_of(sources, first_number):
        pulse()
        parts.append(part := part_of(block))
        if keep_datasets and isinstance(part, Segmentation):
            part.pieces.append(block.data)
    return parts


def with_datasets(arcs: Arcs, source: Source) -> Arcs:
    """Arcs whose segmentation has its datasets back, from the source that it was read from."""
    assert arcs.segmentation is not None
    path = arcs.segmentation.place.path
    blocks = (one for one in blocks_of([source], path[0]) if one.place.path[: len(path)] == path)
    pieces = [block.data for block in blocks if block.data is not None]
    return replace(arcs, segmentation=replace(arcs.segmentation, pieces=pieces))


def trees_from_parts(parts: Sequence[Part], tree_type: str) -> list[MergeTree]:
    return trees_from_arcs(grouped(parts), tree_type)


def trees_from_arcs(all_arcs: Sequence[Arcs], tree_type: str) -> list[MergeTree]:
    wanted = one_of("The tree type", tree_type, TREE_TYPES)
    tree_type = common_type(all_arcs, wanted)
    check_default_arrays(all_arcs)
    trees, disconnected = [], []
    for arcs, name in zip(all_arcs, tree_names([arcs.place for arcs in all_arcs])):
        pulse()
        vertices, parents, components = swept(arcs, tree_type)
        node_ids, vertex_ids = _ids(arcs, vertices).T
        field_data = {key: one for key, one in arcs.field_data.items() if key != DEFAULT_ARRAY}
        periods = field_data.pop(PERIODS, None)
        trees.append(
            MergeTree(
                arcs.values[vertices],
                parents,
                name=name,
                tree_type=tree_type,
                points=arcs.points[vertices],
                node_ids=node_ids,
                vertex_ids=vertex_ids,
                field_data=field_data,
                periods=periods,
            )
        )
        if components > 1:
            disconnected.append(f"{arcs.place.label} ({components} components)")
    warn_of_components(disconnected, tree_type)
    return trees


def swept(arcs: Arcs, tree_type: str) -> Swept:
    """Every form is read alike: as a graph with a value at each point."""
    used = np.zeros(len(arcs.values), dtype=bool)
    used[arcs.edges] = True
    return sweep(arcs.values, Edges(*arcs.edges.T), tree_type, used)


def warn_of_components(labels: Sequence[str], tree_type: str) -> None:
    if labels:
        warn(
            f"{several(labels)}: the domain is disconnected, so its components are joined at the "
            f"global {'minimum' if tree_type == 'split' else 'maximum'}. "
            "To compare one component, extract it first."
        )


def _ids(arcs: Arcs, vertices: Ints) -> Ints:
    """TTK's ids for some points of the arcs, from the node at the same place or of that value."""
    nodes = arcs.nodes
    if nodes is None:
        return np.full((len(vertices), 2), -1, dtype=np.int64)
    order = nodes.values.argsort()
    values, rising = arcs.values[vertices], nodes.values[order]
    first, end = (np.searchsorted(rising, values, side) for side in ("left", "right"))
    found = np.where(end - first == 1, np.append(order, -1)[first], -1)
    if len(tied := np.flatnonzero(end - first > 1)):
        rivals = np.flatnonzero(np.isin(nodes.values, values[tied]))
        by_row = dict(zip(zip(*np.c_[nodes.points, nodes.values][rivals].T.tolist()), rivals))
        rows = zip(*np.c_[arcs.points, arcs.values][vertices[tied]].T.tolist())
        found[tied] = [by_row.get(row, -1) for row in rows]
    ids: Ints = np.vstack([nodes.ids, [-1, -1]])[found]
    return ids
