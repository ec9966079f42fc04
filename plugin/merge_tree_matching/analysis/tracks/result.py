"""The tracks of a series, and the tables that describe them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...ensemble.result import Columns
from ...tree.branches import Floats, Ints
from ...tree.merge_tree import MergeTree
from ...tree.periods import separation, shared_periods
from .events import merges

#: The kinds of event. A start and an end without another track, and then with one.
KINDS = "birth", "death", "split", "merge"


@dataclass(frozen=True, eq=False, repr=False)
class Tracks:
    """Tracks are numbered by their first step, and within a step by falling persistence."""

    trees: list[MergeTree]
    times: Floats
    #: `ids[step][leaf]` is the track of a leaf, or -1 if it is no feature or is linked to none.
    ids: list[Ints]
    #: No extremum moves farther than this in a step.
    maximum_move: float
    #: Whether `maximum_move` was taken from the data.
    automatic: bool
    #: In the units of the trees. With 0, every extremum is a feature.
    minimum_persistence: float = 0.0

    @cached_property
    def periods(self) -> tuple[float, ...]:
        return shared_periods(*(tree.periods for tree in self.trees))

    def __len__(self) -> int:
        return 1 + max(int(ids.max()) for ids in self.ids)

    def __repr__(self) -> str:
        return f"<Tracks: {self.report()}>"

    def report(self) -> str:
        source = ", taken from the data" * self.automatic
        least = f" Features have a persistence of {self.minimum_persistence:.4g} or more."
        return (
            f"{_counted(len(self), 'track')} over {len(self.trees):,} steps. "
            f"The maximum move (MaximumMove) is {self.maximum_move:.12g}{source}."
            + least
            * bool(self.minimum_persistence)
        )

    def findings(self) -> str:
        """The report, and how many events there are of each kind."""
        kinds = self.events()["Kind"].tolist()
        counts = (_counted(kinds.count(kind), kind) for kind in KINDS)
        findings = "{}\nEvents: {}, {}, {} and {}.".format(self.report(), *counts)
        hint = " Every extremum counts; set a minimum persistence to leave out noise."
        return findings + hint * (not self.minimum_persistence)

    def points(self) -> Columns:
        """A row for each step of each track, track by track."""
        return {name: column.copy() for name, column in self._points.items()}

    @cached_property
    def _points(self) -> Columns:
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
        points = self._points
        ids = points["ConnectedComponentId"]
        lengths = np.bincount(ids)
        last = lengths.cumsum() - 1
        first = last - lengths + 1
        columns = {
            name: points[name][first] for name in ("ConnectedComponentId", "ComponentLength")
        }
        for name, source in {"Step": "TimeStep", **{one: one for one in ("Time", *"XYZ")}}.items():
            columns[f"Birth{name}"], columns[f"Death{name}"] = points[source][[first, last],]
        places = np.column_stack([points[axis] for axis in "XYZ"])
        moves = separation(np.roll(places, 1, axis=0), places, self.periods)
        moves[first] = 0
        sign = self.trees[0].sign
        columns["PathLength"] = np.add.reduceat(moves, first)
        columns["ExtremeScalar"] = sign * np.maximum.reduceat(sign * points["Scalar"], first)
        columns["MaximumPersistence"] = np.maximum.reduceat(points["Persistence"], first)
        return columns

    def events(self) -> Columns:
        """A row for each start and end inside the series, at the track's first or last step.

        `OtherTrack` is the one that it splits from or merges into, or -1.
        """
        table = self.table()
        ends = np.repeat([0, 1], len(self))
        columns = {
            name: np.concatenate([table[f"Birth{name}"], table[f"Death{name}"]])
            for name in ("Step", "Time", *"XYZ")
        }
        step, track = columns.pop("Step"), np.tile(table["ConnectedComponentId"], 2)
        columns = {
            "Step": step,
            "Kind": np.array(KINDS)[ends + 2 * (self._others >= 0)],
            "Track": track,
            "OtherTrack": self._others,
            **columns,
            "MaximumPersistence": table["MaximumPersistence"][track],
        }
        order = np.lexsort((track, ends, step))
        order = order[(step != ends * (len(self.trees) - 1))[order]]
        return {name: column[order] for name, column in columns.items()}

    @cached_property
    def _others(self) -> Ints:
        """The other track at each track's start, and then at each one's end."""
        greatest = self.table()["MaximumPersistence"]
        least = max(self.minimum_persistence, *(tree.removed_persistence for tree in self.trees))
        found = [
            merges(self.trees[::way], self.ids[::way], greatest, least, self.periods)
            for way in (-1, 1)
        ]
        return np.concatenate(found).astype(np.int32)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
