"""The differences of a pair as the filter's table."""

from __future__ import annotations

from typing import Any

from vtkmodules.vtkCommonDataModel import vtkTable

from ...datasets.arrays import add_arrays
from ...distances.distance import Distance
from ..tables.differences import difference_columns

#: Of large trees, the rest are noise, and their sentences would slow every Apply.
_MOST_ROWS = 100


def differences_table(result: Distance) -> Any:
    table = vtkTable()
    add_arrays(table.GetRowData(), difference_columns(result, _MOST_ROWS))
    return table
