"""The tracks of a series, and the two tables that describe them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...ensemble.result import Columns
from ...tree.branches import Floats, Ints
from ...tree.merge_tree import MergeTree


@dataclass(frozen=True, eq=False, repr=False)
class Tracks:
    """Tracks are numbered by their first step, and within a step by falling persistence."""

    trees: list[MergeTree]
    times: Floats
    #: `ids[step][leaf]` is the track of a leaf, or -1 if it has a partner in neither neighbour.
    ids: list[Ints]
    #: No link is longer than this.
    maximum_move: float
    #: Whether `maximum_move` was taken from the data.
    automatic: bool

    def __len__(self) -> int:
        return 1 + max(int(ids.max()) for ids in self.ids)

    def __repr__(self) -> str:
        return f"<Tracks: {self.report()}>"

    def report(self) -> str:
        source = ", taken from the data" * self.automatic
        return (
            f"{len(self):,} track{'s' * (len(self) != 1)} over {len(self.trees):,} steps. "
            f"The maximum move (MaximumMove) is {self.maximum_move:.12g}{source}."
        )

    def points(self) -> Columns:
        """A row for each step of each track, track by track."""
        steps = [self._at(step) for step in range(len(self.trees))]
        columns = {name: np.concatenate([one[name] for one in steps]) for name in steps[0]}
        ids = columns["ConnectedComponentId"]
        columns["ComponentLength"] = np.bincount(ids)[ids].astype(np.int32)
        order = ids.argsort(kind="stable")
        return {name: column[order] for name, column in columns.items()}

    def _at(self, step: int) -> Columns:
        tree, leaves = self.trees[step], np.flatnonzero(self.ids[step] >= 0)
        saddle, value = tree.diagram[leaves].T
        return {
            "ConnectedComponentId": self.ids[step][leaves].astype(np.int32),
            "TimeStep": np.full(len(leaves), step, dtype=np.int32),
            "Time": np.full(len(leaves), self.times[step]),
            **dict(zip("XYZ", tree.points[leaves].T)),
            "Scalar": value,
            "Persistence": np.abs(value - saddle),
            "Leaf": leaves.astype(np.int32),
            "VertexId": tree.vertex_ids[leaves],
        }

    def table(self) -> Columns:
        """A row for each track. Its birth is the first step that has it, and its death the last."""
        points = self.points()
        ids = points["ConnectedComponentId"]
        lengths = np.bincount(ids)
        last = lengths.cumsum() - 1
        first = last - lengths + 1
        columns = {
            name: points[name][first] for name in ("ConnectedComponentId", "ComponentLength")
        }
        for name, source in {"Step": "TimeStep", **{one: one for one in ("Time", *"XYZ")}}.items():
            columns[f"Birth{name}"], columns[f"Death{name}"] = points[source][[first, last],]
        moves = np.linalg.norm([np.diff(points[axis], prepend=0) for axis in "XYZ"], axis=0)
        moves[first] = 0
        sign = self.trees[0].sign
        columns["PathLength"] = np.add.reduceat(moves, first)
        columns["ExtremeScalar"] = sign * np.maximum.reduceat(sign * points["Scalar"], first)
        columns["MaximumPersistence"] = np.maximum.reduceat(points["Persistence"], first)
        return columns
