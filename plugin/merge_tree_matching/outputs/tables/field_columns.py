"""The field data of trees as columns."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...analysis.summary.distance_table import Column
from ...tree.merge_tree import FieldValue, MergeTree


def field_columns(trees: Sequence[MergeTree]) -> dict[str, Column]:
    names = dict.fromkeys(name for tree in trees for name in tree.field_data)
    return {name: column([tree.field_data.get(name) for tree in trees]) for name in names}


def column(values: list[FieldValue | None]) -> Column:
    if any(isinstance(value, str) for value in values):
        return ["" if value is None else str(value) for value in values]
    if all(isinstance(value, int) and -(2**63) <= value < 2**63 for value in values):
        return np.array(values, dtype=np.int64)
    rows = [np.ravel([] if value is None else value) for value in values]
    padded = np.full((len(rows), max(map(len, rows))), np.nan)
    for place, row in zip(padded, rows):
        place[: len(row)] = row
    return padded
