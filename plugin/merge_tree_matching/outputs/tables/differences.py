"""The differences of a pair as columns."""

from __future__ import annotations

from ...analysis.summary.distance_table import Column
from ...distances.distance import Distance


def difference_columns(result: Distance, most: int | None = None) -> dict[str, Column]:
    table = result.matching.differences(most)
    return {name: one.tolist() if one.dtype.kind == "U" else one for name, one in table.items()}
