"""From a matrix to its summary: the path behind the function, the filter and the command."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ...ensemble.result import DistanceMatrix
from ...errors import InputError, non_negative, one_of, warn, whole_number
from ...tree.branches import Floats, Ints
from .canonical_order import canonical_order
from .clusters import LINKAGES, Hierarchy
from .distance_table import DistanceTable
from .key_frames import best_runs, fewest_frames
from .outliers import neighbourhoods
from .result import Summary
from .scaling import scaled_to_plane
from .series import dips, looks_like_series, mean_by_lag, warn_unless_in_order

SERIES = {"auto": None, "yes": True, "no": False}


def summarize(
    matrix: DistanceMatrix | DistanceTable | ArrayLike,
    clusters: int | None = None,
    key_frames: int | None = None,
    *,
    tolerance: float | None = None,
    series: bool | None = None,
    linkage: str = "average",
    names: Sequence[str] | None = None,
) -> Summary:
    """The clusters, map and outliers of an ensemble, and the key frames and lags of a series.

    `matrix` is a `DistanceMatrix`, what `read_matrix` returns, or a square array. Without a number
    of `clusters`, the silhouette chooses. Ask for a number of `key_frames`, or for the fewest that
    leave no step farther than `tolerance` from its own. `series` says whether the members are
    steps in order; by default that is guessed. Warns if there is no real cluster structure, and
    if some distances are not exact.
    """
    request = Request.checked(clusters, key_frames, tolerance, series, linkage)
    if isinstance(matrix, DistanceMatrix):
        matrix = DistanceTable.of_matrix(matrix)
    if not isinstance(matrix, DistanceTable):
        matrix = DistanceTable.checked(matrix, names)
    elif names is not None:
        matrix = replace(matrix, names=DistanceTable.checked(matrix.values, names).names)
    return Summarizer(matrix).summary(request)


@dataclass(frozen=True)
class Request:
    """The settings of a summary."""

    clusters: int | None
    key_frames: int | None
    tolerance: float | None
    series: bool | None
    linkage: str

    @classmethod
    def checked(
        cls,
        clusters: int | None = None,
        key_frames: int | None = None,
        tolerance: float | None = None,
        series: bool | str | None = None,
        linkage: str = "average",
    ) -> Request:
        """A count of 0 is no count."""
        if clusters is not None:
            clusters = whole_number("The number of clusters", clusters, 0) or None
        if key_frames is not None:
            key_frames = whole_number("The number of key frames", key_frames, 0) or None
        if tolerance is not None:
            tolerance = non_negative("The tolerance of the key frames", tolerance)
        if isinstance(series, str):
            series = SERIES[one_of("The choice of series", series, list(SERIES))]
        if key_frames and tolerance is not None:
            raise InputError("Key frames are asked for by number and by tolerance. Give only one.")
        if key_frames or tolerance is not None:
            if series is not None and not series:
                raise InputError(
                    "Key frames are asked for, of members that are said to be no series. "
                    "Leave out one of the two."
                )
            series = True
        linkage = one_of("The linkage", linkage, LINKAGES)
        return cls(clusters, key_frames, tolerance, series, linkage)

    def check_members(self, count: int) -> None:
        for name, asked in ("clusters", self.clusters), ("key frames", self.key_frames):
            if asked and asked > count:
                raise InputError(
                    f"The number of {name} is {asked}, and there are only {count} members. "
                    f"Ask for 1 to {count}."
                )


class Summarizer:
    """Keeps what no setting changes, so that another request is quick."""

    def __init__(self, table: DistanceTable) -> None:
        self.table = table
        self._members = canonical_order(table.values, table.names)
        self._places = self._members.argsort()
        self._values = table.values[np.ix_(self._members, self._members)]
        self._position, self._stress = scaled_to_plane(self._values)
        self._nearest, self._outlier_score = neighbourhoods(self._values)

    def summary(self, request: Request) -> Summary:
        table, members, places = self.table, self._members, self._places
        request.check_members(len(members))
        hierarchy = Hierarchy(self._values, request.linkage, self._position[:, 0])
        best = hierarchy.best_split()
        count = request.clusters or (1 if best.structure == "none" else best.clusters)
        if count > hierarchy.distinct:
            warn(
                f"{count} clusters would part members that are at distance 0, so there "
                f"{'is' if hierarchy.distinct == 1 else 'are'} only {hierarchy.distinct}."
            )
            count = hierarchy.distinct
        order = members[hierarchy.order]
        medoids, radii = hierarchy.medoids(count)
        silhouettes = hierarchy.silhouettes(count)
        is_series = looks_like_series(table) if request.series is None else bool(request.series)
        key_frames, run = _key_frames(table.values, request)
        means = mean_by_lag(table.values)
        summary = Summary(
            table=table,
            cluster=hierarchy.labels(count)[order.argsort()],
            medoids=members[medoids],
            radii=radii,
            member_silhouette=silhouettes[order.argsort()],
            silhouette=float(silhouettes.mean()),
            best_split=best,
            order=order,
            position=self._position[places],
            stress=self._stress,
            outlier_score=self._outlier_score[places],
            nearest_neighbour=members[self._nearest][places],
            is_series=is_series,
            key_frames=key_frames,
            run=run,
            mean_by_lag=means,
            lag_dips=dips(means) if is_series else np.zeros(0, dtype=np.int64),
            linkage=request.linkage,
        )
        if is_series:
            warn_unless_in_order(table)
        if request.clusters != 1 and summary.on_structure():
            warn(summary.on_structure())
        if summary.on_exactness():
            warn(summary.on_exactness())
        return summary


def _key_frames(values: Floats, request: Request) -> tuple[Ints, Ints]:
    count = request.key_frames
    if request.tolerance is not None:
        count = fewest_frames(values, request.tolerance)
    none = np.zeros(0, dtype=np.int64)
    return best_runs(values, count) if count else (none, none)
