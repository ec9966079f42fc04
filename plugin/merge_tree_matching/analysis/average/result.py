"""An average tree, its features, and how far it is from each member."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...distances.distance import distance_with
from ...distances.options import Options
from ...ensemble.result import Columns
from ...tree.branches import Floats
from ...tree.merge_tree import MergeTree
from ...tree.periods import separation
from .mean_tree import mean_of
from .pairing import CLEAR


@dataclass(frozen=True, eq=False, repr=False)
class Average:
    """Feature `i` is leaf `i` of `tree`. Another tree may lie nearer to the members."""

    tree: MergeTree
    members: list[MergeTree]
    #: `leaves[member, feature]` is that member's leaf, or -1 if it lacks the feature.
    leaves: NDArray[Any]
    #: "place" or "value"; or "matching" for the tree between two members.
    pairing: str
    #: No leaf is paired with a feature farther away. It is 0 if there was no limit.
    maximum_move: float
    _options: Options

    def __repr__(self) -> str:
        return f"<Average: {self._described()}>"

    @property
    def distances(self) -> Floats:
        """From the average to each member, without a limit on moves. Computed on first use."""
        distances: Floats = self._bounds[0]
        return distances

    @property
    def exact(self) -> NDArray[np.bool_]:
        exact: NDArray[np.bool_] = self._bounds[0] == self._bounds[1]
        return exact

    @cached_property
    def _bounds(self) -> Floats:
        results = (distance_with(self.tree, one, self._options) for one in self.members)
        return np.array([(one.value, one.lower) for one in results]).T

    def member_table(self) -> Columns:
        return {
            "Distance": self.distances,
            "LowerBound": self._bounds[1],
            "Exact": self.exact,
            "Features": np.count_nonzero(self.leaves >= 0, axis=1).astype(np.int32),
        }

    def features(self) -> Columns:
        """A row for each leaf of the tree. Its figures are over the members that have it."""
        return dict(self._features)

    @cached_property
    def _features(self) -> Columns:
        counts, periods = np.count_nonzero(self.leaves >= 0, axis=0), self.tree.periods
        # In one order, so that no sum depends on that of the members.
        order = canonical_order(self.members)
        members, held = [self.members[at] for at in order], self.leaves[order]
        places = mean_of([one.points for one in members], held, periods)
        squares = sum(
            np.where(row >= 0, separation(places, one.points[row], periods) ** 2, 0)
            for row, one in zip(held, members)
        )
        columns: Columns = {
            "Feature": np.arange(len(counts), dtype=np.int32),
            "Support": counts / len(members),
            **dict(zip("XYZ", places.T)),
            "Spread": np.sqrt(squares / counts),
        }
        diagrams = [one.diagram for one in members]
        for name, values in {
            "Scalar": [one[:, 1] for one in diagrams],
            "Persistence": [np.abs(one[:, 1] - one[:, 0]) for one in diagrams],
        }.items():
            lowest, highest = np.full((2, len(counts)), np.nan)
            for row, own in zip(held, values):
                had = np.where(row >= 0, own[row], np.nan)
                lowest, highest = np.fmin(lowest, had), np.fmax(highest, had)
            columns[name] = mean_of(values, held)
            columns[f"Lowest{name}"], columns[f"Highest{name}"] = lowest, highest
        return columns

    def report(self) -> str:
        """What the members agree on, and how far they are from the tree."""
        farthest = int(self.distances.argmax())
        name = self.members[farthest].name or f"member {farthest}"
        inexact = int(np.count_nonzero(~self.exact))
        return (
            f"{self._described()} Its {self._options.metric} distance to them is "
            f"{self.distances.mean():.4g} on average, and at most {self.distances.max():.4g} "
            f"({name})." + f" {inexact:,} of these are upper bounds." * bool(inexact)
        )

    def how_paired(self) -> str:
        by = "by the matching" if self.pairing == "matching" else f"by {self.pairing}"
        return by + f" within {self.maximum_move:.12g}" * bool(self.maximum_move)

    def _described(self) -> str:
        columns, count = self._features, self.tree.n_leaves
        is_clear = columns["Persistence"] >= CLEAR * self.tree.value_range
        in_all = int(np.count_nonzero(is_clear & (columns["Support"] == 1)))
        return (
            f"{count:,} feature{'s' * (count != 1)}, paired {self.how_paired()}. "
            f"{is_clear.sum():,} span a tenth of the range or more, and {in_all:,} of those are in "
            + ("both members." if len(self.members) == 2 else f"all {len(self.members):,} members.")
        )


def canonical_order(trees: list[MergeTree]) -> list[int]:
    """An order that depends only on what the trees hold."""

    def digest(at: int) -> bytes:
        parts = trees[at].values, trees[at].parents, trees[at].points
        return sha256(b"".join(part.tobytes() for part in parts)).digest()

    return sorted(range(len(trees)), key=digest)
