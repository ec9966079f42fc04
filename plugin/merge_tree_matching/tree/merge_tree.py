"""The public merge tree."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError, non_negative, one_of, whole_number
from .branches import Branches, Floats, Ints
from .pairing import Pairs, branches_of, pairs_in
from .sweep import Nodes
from .validation import (
    breadth_first,
    checked_parents,
    checked_periods,
    checked_type,
    checked_values,
)

TREE_TYPES = ("auto", "split", "join")
FieldValue = Union[float, int, str, tuple[float, ...]]
#: The field data that holds a tree's periods in VTK data.
PERIODS = "mtmdPeriods"


class _Nodes(NamedTuple):
    parents: Ints
    #: Each node's index in the arrays that the tree was made from.
    sources: Ints


class MergeTree:
    """A split or join tree, held in normal form.

    `values` and `parents` give each node's value and the index of its parent, with -1 at the root.
    The type follows from them. `points`, `node_ids` and `vertex_ids` hold an entry per node, and
    like `name` and `field_data` they are carried along to the outputs. They affect no exact
    distance, but for `points` under a maximum move. `periods` holds the length after which the
    domain repeats along x, y and z, or 0 where it does not.

    The attributes of the same names describe the normal form: first the leaves, by falling
    persistence, then the saddles, and last the root, which has one child.
    """

    #: Whether `normalized` made this tree, so that its values are not in the field's units.
    is_normalized = False
    #: Trees that were pickled without periods have none.
    periods: tuple[float, ...] = (0.0, 0.0, 0.0)

    def __init__(
        self,
        values: ArrayLike,
        parents: ArrayLike,
        *,
        name: str = "",
        tree_type: str = "auto",
        points: ArrayLike | None = None,
        node_ids: ArrayLike | None = None,
        vertex_ids: ArrayLike | None = None,
        field_data: Mapping[str, FieldValue] | None = None,
        periods: ArrayLike | None = None,
    ) -> None:
        label = f"Tree '{name}'" if name else "The tree"
        given = checked_values(label, values)
        count = len(given)
        parents, root_first = checked_parents(label, parents, count)
        self.name = name
        self.tree_type = checked_type(
            label, given, parents, one_of("tree_type", tree_type, TREE_TYPES)
        )
        self.field_data = dict(field_data or {})
        if periods is not None:
            self.periods = checked_periods(label, periods)
        self._hold(
            given,
            pairs_in(self.sign * given, parents, root_first),
            _per_node(label, "points", points, np.zeros((count, 3))),
            _per_node(label, "node_ids", node_ids, np.arange(count)),
            _per_node(label, "vertex_ids", vertex_ids, np.full(count, -1)),
        )

    @classmethod
    def _of_sweep(
        cls, name: str, tree_type: str, swept: Nodes, points: Floats, periods: tuple[float, ...]
    ) -> MergeTree:
        """A sweep's nodes are a tree, and are paired already."""
        tree = cls.__new__(cls)
        tree.name, tree.tree_type, tree.field_data, tree.periods = name, tree_type, {}, periods
        values = checked_values(f"Tree '{name}'", swept.values)
        pairs = swept.pairs
        if swept.has_ties:
            pairs = pairs_in(tree.sign * values, swept.parents, breadth_first(swept.parents))
        tree._hold(values, pairs, points, swept.node_ids, swept.vertices)
        return tree

    def _hold(
        self, values: Floats, pairs: Pairs, points: Floats, node_ids: Ints, vertex_ids: Ints
    ) -> None:
        #: The largest persistence that simplification has removed.
        self.removed_persistence = 0.0
        #: The tree as a split tree: for a join tree, the values are negated.
        self.branches: Branches
        self.branches, self._leaves, self._saddles = branches_of(self.sign * values, pairs)
        self._values, self._points = values, points
        self._node_ids, self._vertex_ids = node_ids, vertex_ids
        places = points.take(self._leaves, axis=0)
        reach = np.abs(places).max()
        if not reach:  # copies of one tree with other values still share their numbering
            places[:, 0] = node_ids[self._leaves]
        self.branches.places = places if reach < 1e100 else None
        self.branches.periods = self.periods

    def __repr__(self) -> str:
        return f"<MergeTree {self.name!r}: {self.tree_type}, {self.n_nodes} nodes>"

    def __len__(self) -> int:
        return self.n_nodes

    @property
    def sign(self) -> float:
        """The factor that turns values into the heights of a split tree, and back."""
        return 1.0 if self.tree_type == "split" else -1.0

    @property
    def n_nodes(self) -> int:
        return len(self._nodes.parents)

    @property
    def n_leaves(self) -> int:
        return self.branches.size

    @property
    def value_range(self) -> float:
        return self.branches.leaf[0] - self.branches.saddle[0]

    @property
    def values(self) -> Floats:
        return self._values[self._nodes.sources]

    @property
    def parents(self) -> Ints:
        return self._nodes.parents.copy()

    @property
    def points(self) -> Floats:
        return self._points[self._nodes.sources]

    @property
    def node_ids(self) -> Ints:
        """TTK's `NodeId` of each node; by default, its index as given."""
        return self._node_ids[self._nodes.sources]

    @property
    def vertex_ids(self) -> Ints:
        """The mesh vertex of each node, or -1 where that is not known."""
        return self._vertex_ids[self._nodes.sources]

    @property
    def diagram(self) -> Floats:
        """The persistence pairs as rows (saddle value, leaf value), the global pair first."""
        pairs: Floats = np.column_stack([self.branches.saddle, self.branches.leaf])
        return self.sign * pairs

    def simplified(self, threshold: float = 0.0, max_nodes: int | None = None) -> MergeTree:
        """A copy without the pairs of persistence below `threshold`, with `max_nodes // 2` at most.

        The global pair always stays. A `max_nodes` of None or 0 sets no limit.
        """
        threshold = non_negative("The persistence threshold", threshold)
        persistence = self.branches.leaf_array - self.branches.saddle_array
        keep = int(np.count_nonzero(persistence >= threshold))
        if max_nodes is not None and whole_number("The node limit", max_nodes, 0):
            keep = min(keep, int(max_nodes) // 2)
        keep = max(keep, 1)
        tree = copy.copy(self)
        tree.field_data = dict(self.field_data)
        if keep < self.n_leaves:
            tree.branches = self.branches.prefix(keep)
            tree._leaves, tree._saddles = self._leaves[:keep], self._saddles[:keep]
            tree.removed_persistence = max(self.removed_persistence, float(persistence[keep]))
            vars(tree).pop("_nodes", None)
        return tree

    def normalized(self) -> MergeTree:
        """A copy whose values are scaled to the range 0 to 1. A constant tree lies at 0."""
        values = self.values
        span = self.value_range or 1.0
        tree = MergeTree(
            (values - values.min()) / span,
            self.parents,
            name=self.name,
            tree_type=self.tree_type,
            points=self.points,
            node_ids=self.node_ids,
            vertex_ids=self.vertex_ids,
            field_data=self.field_data,
            periods=self.periods,
        )
        tree.removed_persistence = self.removed_persistence / span
        tree.is_normalized = True
        return tree

    @cached_property
    def _nodes(self) -> _Nodes:
        branches = self.branches
        parents = [-1] * branches.size
        sources: list[int] = self._leaves.tolist()
        saddle_sources: list[int] = self._saddles.tolist()
        lowest = list(range(branches.size))  # the lowest node so far on each branch
        level = list(branches.leaf)
        for branch in branches.downward:
            elder = branches.elder[branch]
            if level[elder] != branches.saddle[branch]:
                parents[lowest[elder]] = len(parents)
                lowest[elder], level[elder] = len(parents), branches.saddle[branch]
                parents.append(-1)
                sources.append(saddle_sources[branch])
            parents[lowest[branch]] = lowest[elder]
        parents[lowest[0]] = len(parents)
        parents.append(-1)
        sources.append(saddle_sources[0])
        return _Nodes(*(np.array(part, dtype=np.int64) for part in (parents, sources)))


def _per_node(
    label: str, name: str, given: ArrayLike | None, default: NDArray[Any]
) -> NDArray[Any]:
    if given is None:
        return default
    array = np.array(given, dtype=default.dtype)
    if array.shape != default.shape:
        raise InputError(f"{label}: {name} has shape {array.shape}. Give it shape {default.shape}.")
    return array


def as_one_type(trees: Sequence[MergeTree]) -> list[MergeTree]:
    """Check that trees can be compared. A constant tree takes the type of the others."""
    examples: dict[str, str] = {}
    for index, tree in enumerate(trees):
        if not isinstance(tree, MergeTree):
            raise InputError(
                f"Tree {index} is a {type(tree).__name__}. Give MergeTree objects, as made by "
                "MergeTree(values, parents), read_trees or tree_from_field."
            )
        if tree.tree_type not in examples and tree.value_range > 0:
            examples[tree.tree_type] = f"'{tree.name}'" if tree.name else f"tree {index}"
    if len(examples) > 1:
        raise mixed_types(examples["split"], examples["join"])
    common = next(iter(examples), "split")
    return [tree if tree.tree_type == common else _retyped(tree, common) for tree in trees]


def mixed_types(split: str, join: str) -> InputError:
    return InputError(
        f"Split and join trees are mixed: {split} is a split tree and {join} is a join tree. "
        "Compute all the trees with the same tree type."
    )


def _retyped(constant: MergeTree, tree_type: str) -> MergeTree:
    tree = copy.copy(constant)
    tree.tree_type = tree_type
    height = -constant.branches.leaf[0]
    tree.branches = Branches([height], [height], [-1])
    return tree
