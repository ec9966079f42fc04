"""Merge trees of scalar fields, without TTK."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...datasets.blocks import Block, Place, Source, as_inputs, blocks_of, tree_names
from ...errors import InputError, one_of, several, warn
from ...limits import check_tree_count
from ...tree.merge_tree import MergeTree
from ...tree.sweep import Edges, sweep
from ..ttk.trees import warn_of_components
from .domain import Domain, domain_of, stitched

FIELD_TREE_TYPES = ("split", "join")


class Field(NamedTuple):
    """A dataset, which may come in partitions."""

    place: Place
    #: Those that are not empty.
    blocks: list[Block]


def trees_from_fields(
    *data: Any, array: str | None = None, tree_type: str = "split"
) -> list[MergeTree]:
    """A tree for each dataset, and for each block of a multiblock.

    `array` names a point array; a vector gives its magnitude. By default it is the active scalars
    or the only array.
    """
    return field_trees(fields_of(as_inputs(data)), array, tree_type)


def tree_from_field(data: Any, array: str | None = None, tree_type: str = "split") -> MergeTree:
    """The tree of one VTK dataset, or of a numpy array of one to three axes, the last being x."""
    if not hasattr(data, "IsA"):
        sweeper = Sweeper(tree_type)
        trees = [sweeper.tree(Place((0,), "The field", ("",)), _on_grid(data))]
        sweeper.report()
    else:
        trees = trees_from_fields(data, array=array, tree_type=tree_type)
    if len(trees) != 1:
        raise InputError(f"The input holds {len(trees)} fields. Use trees_from_fields.")
    return trees[0]


def fields_of(sources: Sequence[Source], first_number: int = 0) -> list[Field]:
    fields: dict[tuple[int, ...], Field] = {}
    for block in blocks_of(sources, first_number):
        place = block.place
        if block.is_partition:
            place = Place(place.path[:-1], place.label, place.names[:-1])
        field = fields.setdefault(place.path, Field(place, []))
        if block.data is not None:
            field.blocks.append(block)
    return list(fields.values())


def field_trees(fields: Iterable[Field], array: str | None, tree_type: str) -> list[MergeTree]:
    """The fields are taken one at a time, so that they need not all be in memory."""
    sweeper = Sweeper(tree_type)
    trees: list[MergeTree] = []
    places = []
    for field in fields:
        check_tree_count(len(trees) + 1)
        trees.append(sweeper.tree(field.place, whole(field.place, pieces_of(field, array))))
        trees[-1].field_data = field.blocks[0].field_data
        places.append(field.place)
    for tree, name in zip(trees, tree_names(places)):
        tree.name = name
    sweeper.report()
    return trees


def pieces_of(field: Field, array: str | None) -> list[Domain]:
    return [domain_of(block.data, array, field.place.label) for block in field.blocks]


def whole(place: Place, pieces: list[Domain]) -> Domain:
    if not pieces:
        raise InputError(f"{place.label} is empty. Remove that block, or mend what should fill it.")
    return stitched(pieces)


class Sweeper:
    """Sweeps fields, and warns once for them all."""

    def __init__(self, tree_type: str) -> None:
        self._tree_type = one_of("The tree type", tree_type, FIELD_TREE_TYPES)
        self.incomplete: list[str] = []
        self.disconnected: list[str] = []

    def tree(self, place: Place, domain: Domain) -> MergeTree:
        label, values, valid = place.label, domain.values, domain.valid
        if isinstance(domain.shape, Edges):
            if not len(domain.shape.first):
                raise InputError(
                    f"{label} has no cells that connect its points. Mesh it first, for example "
                    "with Delaunay 2D or 3D."
                )
            connected = np.zeros(len(values), dtype=bool)
            connected[domain.shape.first] = connected[domain.shape.second] = True
            valid = valid & connected
        missing = len(valid) - int(np.count_nonzero(valid))
        if missing == len(valid):
            raise InputError(f"{label}: every point is NaN or blanked. Choose another array.")
        if np.any(np.isinf(values) & valid):
            raise InputError(
                f"{label} has infinite values. Replace them, with NaN to leave those points out."
            )
        swept = sweep(values, domain.graph, self._tree_type, valid if missing else None)
        if missing:
            self.incomplete.append(f"{label} ({missing:,} of {len(valid):,} points)")
        if swept.components > 1:
            self.disconnected.append(f"{label} ({swept.components} components)")
        return MergeTree(
            values[swept.vertices],
            swept.parents,
            name=place.names[-1],
            tree_type=self._tree_type,
            points=domain.points_at(swept.vertices),
            vertex_ids=swept.vertices,
        )

    def report(self) -> None:
        if self.incomplete:
            warn(
                f"{several(self.incomplete)}: points that are NaN, blanked or in no cell are left "
                "out. Fill them in if they should count."
            )
        warn_of_components(self.disconnected, self._tree_type)


def _on_grid(given: Any) -> Domain:
    array = np.ma.asarray(given)
    if array.dtype.kind not in "biuf" or not 1 <= array.ndim <= 3 or not array.size:
        raise InputError(
            f"The field is an array of {array.dtype} with shape {array.shape}. Give a VTK dataset, "
            "or real numbers along one to three axes."
        )
    values = np.asarray(array).ravel()
    width, height, _ = sizes = [*array.shape[::-1], 1, 1][:3]
    return Domain(
        values,
        (values == values) & ~np.ma.getmaskarray(array).ravel(),
        np.array([(0, size - 1) for size in sizes]),
        lambda vertex: (vertex % width, vertex // width % height, vertex // (width * height)),
    )
