"""Averages as tables of named columns, for the filter's ports and for CSV."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...analysis.average.result import Average
from ...analysis.summary.distance_table import Column
from ...ensemble.result import Columns


def feature_columns(averages: Sequence[Average]) -> dict[str, Column]:
    return _by_cluster([one.features() for one in averages])


def member_columns(averages: Sequence[Average]) -> dict[str, Column]:
    names = [member.name for one in averages for member in one.members]
    return {"treeName": names, **_by_cluster([one.member_table() for one in averages])}


def _by_cluster(tables: Sequence[Columns]) -> dict[str, Column]:
    """Several averages are those of clusters, in order."""
    columns: dict[str, Column] = {}
    if len(tables) > 1:
        sizes = [len(next(iter(one.values()))) for one in tables]
        columns["Cluster"] = np.repeat(np.arange(len(tables)), sizes)
    columns.update({name: np.concatenate([one[name] for one in tables]) for name in tables[0]})
    return columns
