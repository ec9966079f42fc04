"""Which nodes and which segmentation belong to which arcs, whatever their order and nesting."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...datasets.blocks import Place
from ...errors import InputError, warn
from ...limits import check_member_count
from ...tree.branches import Floats
from .recognition import Arcs, Empty, Nodes, Part, Segmentation, as_single, whole_segmentation


def grouped(parts: Sequence[Part]) -> list[Arcs]:
    """The arcs in order, each with its nodes, its segmentation, and the field data of all three."""
    parts = _with_whole_segmentations(parts)
    for part in parts:
        if isinstance(part, Empty):
            raise InputError(
                f"{part.place.label} is empty. Remove that block or input, or mend the filter or "
                "file that should fill it."
            )
    trees = [part for part in parts if isinstance(part, Arcs)]
    check_member_count(len(trees))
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


def _with_whole_segmentations(parts: Sequence[Part]) -> list[Part]:
    """The partitions of a segmentation become one part, and some of them may be empty."""
    partitions: dict[tuple[int, ...], list[Segmentation]] = defaultdict(list)
    others = []
    for part in parts:
        if isinstance(part, Segmentation) and part.is_partition:
            partitions[part.place.path[:-1]].append(part)
        else:
            others.append(part)
    if not partitions:
        return others
    others = [
        one for one in others if not (isinstance(one, Empty) and one.place.path[:-1] in partitions)
    ]
    for path, (first, *rest) in partitions.items():
        place = Place(path, first.place.label, first.place.names[:-1])
        others.append(whole_segmentation([replace(first, place=place), *rest]))
    return sorted(others, key=lambda part: part.place.path)


def _attach_segmentations(segmentations: list[Segmentation], trees: list[Arcs]) -> None:
    """By the range of the field, then by the block's name, then by its group, then in order."""
    if not segmentations:
        return
    if not trees:
        raise InputError(
            f"{segmentations[0].place.label} is a Segmentation alone: connect Skeleton Arcs too."
        )
    having: dict[object, set[int]] = defaultdict(set)
    for at, arcs in enumerate(trees):
        span = as_single(arcs.values.min(), arcs.values.max())
        for sign in ("range", span), *_signs(arcs.place):
            having[sign].add(at)
    free = set(range(len(trees)))
    for part in segmentations:
        by_range = set().union(*(having["range", span] for span in part.ranges.values()))
        likely, has_sign = free, False
        for alike in by_range, *(having[sign] for sign in _signs(part.place)):
            if narrower := likely & alike:
                likely, has_sign = narrower, True
        if not likely or not (has_sign or len(segmentations) == len(trees)):
            warn(
                f"{part.place.label} is the Segmentation of none of the trees, and is left out. "
                "Connect its Skeleton Arcs too."
            )
            continue
        owner = trees[min(likely)]
        free.remove(min(likely))
        owner.segmentation = part
        owner.field_data = {**part.field_data, **owner.field_data}


def _signs(place: Place) -> list[tuple[str, object]]:
    signs = ("name", place.names[-1]), ("group", place.path[:-1])
    return [sign for sign in signs if sign[1]]
