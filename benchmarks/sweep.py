"""The tree of a field beside a stable sort of its values: Isabel's, and ten mirrored copies."""

from __future__ import annotations

from typing import Any

import numpy as np
from measure import in_turn, real, table, verdict
from numpy.typing import NDArray
from vtkmodules.vtkCommonDataModel import vtkImageData

from merge_tree_matching import tree_from_field
from merge_tree_matching.datasets.arrays import add_arrays, numbers
from merge_tree_matching.inputs.files.trees import read_sources


def row(field: NDArray[Any]) -> list[object]:
    image, values = vtkImageData(), field.ravel()
    image.SetDimensions(*field.shape[::-1])
    add_arrays(image.GetPointData(), {"field": values})
    ours, sort = in_turn(
        lambda: tree_from_field(image), lambda: np.argsort(values, kind="stable"), rounds=3
    )
    return [
        f"{field.size:,}",
        f"{1e9 * ours / field.size:.0f}",
        f"{ours / sort:.1f}",
        f"10, {verdict(ours <= 10 * sort)}",
    ]


if __name__ == "__main__":
    data = next(read_sources([real("fields/isabel_0002.vti")])).data
    isabel = np.reshape(numbers(data.GetPointData(), "velocityMag"), data.GetDimensions()[::-1])
    tenfold = np.concatenate([isabel[:: (-1) ** copy] * (1 + copy / 64) for copy in range(10)])
    table(["Points", "ns a point", "Time / argsort's", "Target"], map(row, [isabel, tenfold]))
