"""What a summary holds, and how it is put into words."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...tree.branches import Floats, Ints
from .clusters import Split
from .distance_table import DistanceTable
from .outliers import neighbours_counted

#: Kruskal calls a stress of 0.2 poor.
_POOR_STRESS = 0.2
#: Items of a list in a sentence.
_LISTED = 8


@dataclass(frozen=True, eq=False)
class Summary:
    """Members are given by their index in the matrix, and arrays have an entry for each."""

    table: DistanceTable = field(repr=False)
    #: Clusters are numbered from 0, along `order`.
    cluster: Ints
    #: For each cluster, its member of the least total distance to the others.
    medoids: Ints
    #: For each cluster, the largest distance from its medoid to a member.
    radii: Floats
    member_silhouette: Floats
    #: The mean of those.
    silhouette: float
    #: The number of clusters with the highest silhouette, whichever number was asked for.
    best_split: Split
    #: The members as the heat map has them.
    order: Ints
    #: N x 2, in the units of the distance.
    position: Floats
    #: The root of the map's squared errors in distance, over that of the squared distances.
    stress: float
    #: The mean distance to the nearest members, of which the root of N count.
    outlier_score: Floats
    nearest_neighbour: Ints
    is_series: bool
    #: Empty unless they were asked for.
    key_frames: Ints
    #: The number of each step's run, and so of its key frame. Empty likewise.
    run: Ints
    #: Entry k is the mean distance between members that are k apart in the matrix.
    mean_by_lag: Floats
    #: The lags at which that has a marked minimum. Empty unless the members are a series.
    lag_dips: Ints
    linkage: str = "average"

    @property
    def names(self) -> list[str]:
        return self.table.names

    @property
    def exact(self) -> bool | None:
        """Whether every distance is proven exact. None if the matrix does not say."""
        inexact = self.table.inexact_pairs
        return None if inexact is None else not inexact.any()

    @property
    def nearest_distance(self) -> Floats:
        return self.distances_to(self.nearest_neighbour)

    @property
    def key_frame_distance(self) -> float | None:
        """The largest distance from a step to the key frame of its run."""
        if not len(self.key_frames):
            return None
        return float(self.distances_to(self.key_frames[self.run]).max())

    @property
    def top_outlier(self) -> int:
        return int(self.order[self.outlier_score[self.order].argmax()])

    def distances_to(self, others: Ints) -> Floats:
        """From each member to the one that is given for it."""
        return self.table.values[np.arange(len(others)), others]

    def explain(self) -> str:
        """The findings and their caveats, one to a line."""
        return "\n".join([*self.findings(), *self.caveats()])

    def findings(self) -> list[str]:
        if not self.table.values.any():
            found = [f"All {len(self.names)} members are at distance 0: they are one cluster."]
        else:
            found = [self._on_clusters(), self._on_map()]
            found += [self._on_outlier()] * (len(self.names) > 2)
        if len(self.key_frames):
            found.append(
                f"Key frames: {self._named(self.key_frames)}. The largest distance from a step to "
                f"its own is {self.key_frame_distance:.6g}, and no other choice of "
                f"{len(self.key_frames)} does better on this matrix."
            )
        if len(self.lag_dips):
            lags = _listed([str(lag) for lag in self.lag_dips])
            found.append(f"The mean distance dips at lag{'s' * (len(self.lag_dips) > 1)} {lags}.")
        return found

    def caveats(self) -> list[str]:
        return list(filter(None, [self.on_structure(), self.on_exactness()]))

    def on_structure(self) -> str:
        clusters, silhouette, structure = self.best_split
        if structure == "clear" or clusters == 1:
            return ""
        reason = {
            "none": "",
            "doubtful": " and leaves no clear gaps",
            "outliers": " and only sets single members apart",
        }
        return (
            f"There {'may be' if structure == 'doubtful' else 'is'} no real cluster structure: the "
            f"best split, into {clusters}, has a silhouette of {silhouette:.2f}{reason[structure]}."
        )

    def on_exactness(self) -> str:
        inexact = self.table.inexact_pairs
        if inexact is None or not inexact.any():
            return ""
        pairs = len(inexact) * (len(inexact) - 1) // 2
        return (
            f"{(int(inexact.sum()) + 1) // 2:,} of {pairs:,} distances are not exact, and the "
            "summary rests on their upper bounds. Compute the matrix with a higher search limit."
        )

    def _on_clusters(self) -> str:
        if len(self.medoids) == 1:
            return (
                f"One cluster of {len(self.names):,} members, with the medoid "
                f"{self._named(self.medoids)} and the radius {self.radii[0]:.6g}."
            )
        best = self.best_split
        better = best.structure == "clear" and best.silhouette > self.silhouette + 0.005
        return (
            f"{len(self.medoids):,} clusters, with a silhouette of {self.silhouette:.2f}"
            + f" ({best.clusters} would have {best.silhouette:.2f})" * better
            + f". Sizes: {_listed([f'{size}' for size in np.bincount(self.cluster)])}."
            + f" Medoids: {self._named(self.medoids)}."
        )

    def _on_map(self) -> str:
        poor = ", so it shows the distances poorly" * (self.stress > _POOR_STRESS)
        return f"The map has a stress of {self.stress:.2f}{poor}."

    def _on_outlier(self) -> str:
        top, few = self.top_outlier, neighbours_counted(len(self.names))
        nearest = self.nearest_neighbour[top]
        return (
            f"The highest outlier score is that of {self.names[top]} (tree {top}): "
            f"{self.outlier_score[top]:.3g} on average to its {few} nearest, where the median is "
            f"{np.median(self.outlier_score):.3g}. Its nearest is {self.names[nearest]} "
            f"(tree {nearest})."
        )

    def _named(self, members: Ints) -> str:
        return _listed([self.names[member] for member in members])


def _listed(items: list[str]) -> str:
    return ", ".join(items[:_LISTED]) + f" and {len(items) - _LISTED} more" * (len(items) > _LISTED)
