"""Trees of fields beside release 1.1, which is taken from git. CPU time, on one core."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from measure import RELEASE, real, released, table, timed, verdict
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

import merge_tree_matching as today
from merge_tree_matching.datasets.arrays import add_arrays, cell_points


def smooth(shape: tuple[int, ...], width: float, seed: int = 0) -> NDArray[Any]:
    noise = np.random.default_rng(seed).random(shape, dtype=np.float32)
    return np.asarray(gaussian_filter(noise, width))


def image(path: Path) -> Any:
    reader = vtkXMLImageDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def on_tetrahedra(on_cells: bool, shift: int, size: int = 32) -> list[Any]:
    """Each round has a mesh of its own, so that it must find the neighbours once."""
    grid, cutter, members = vtkImageData(), vtkDataSetTriangleFilter(), []
    grid.SetDimensions(size, size, size)
    grid.SetOrigin(shift, 0, 0)
    cutter.SetInputData(grid)
    cutter.Update()
    for seed in range(10):
        members.append(member := cutter.GetOutput().NewInstance())
        member.DeepCopy(cutter.GetOutput())
        values = smooth((size,) * 3, 2, seed).ravel()
        if on_cells:
            corners = cell_points(member.GetCells())[0]
            values = values[corners].reshape(-1, 4).mean(axis=1)
        add_arrays(member.GetCellData() if on_cells else member.GetPointData(), {"f": values})
    return members


def cases() -> Iterator[tuple[str, float, list[Any]]]:
    """A name, the times sooner that it should be, and the input for each round."""
    random = np.random.default_rng(0)
    street = sorted(real("fields/vortex_street").iterdir())
    yield "Isabel", 5, [image(real("fields/isabel_0002.vti"))] * 9
    yield "Smooth, 200³", 15, [smooth((200,) * 3, 8)] * 3
    yield "A vortex-street field", 2, [image(street[len(street) // 2])] * 200
    yield "All 157 of them", 0, [[image(path) for path in street]] * 3
    yield "40 x 40, smooth", 3, [smooth((40, 40), 2)] * 300
    yield "40 x 40, white noise", 3, [random.random((40, 40))] * 300
    yield "White noise, 100³", 1.2, [random.random((100,) * 3, dtype=np.float32)] * 3
    for name, on_cells in ("point", False), ("cell", True):
        rounds = [on_tetrahedra(on_cells, shift) for shift in range(2)]
        yield f"Ten members on 149,000 tetrahedra, {name} data", 3, rounds
    rough = smooth((1000, 1000), 3)
    yield "8-bit, 1000²", 0, [np.uint8(255 * (rough - rough.min()) / np.ptp(rough))] * 3


def row(release: Any, name: str, target: float, rounds: list[Any]) -> list[object]:
    times = []
    for given in rounds:
        function = "trees_from_fields" if isinstance(given, list) else "tree_from_field"
        calls = (getattr(package, function) for package in (release, today))
        (old, theirs), (new, ours) = (timed(call, given) for call in calls)
        times.append((old, new))
    pairs = list(zip(ours, theirs)) if isinstance(ours, list) else [(ours, theirs)]
    for part in "values", "parents", "vertex_ids":
        assert all(np.array_equal(*(getattr(one, part) for one in pair)) for pair in pairs)
    old, new = np.min(times, axis=0)
    judged = f"{target:g}, {verdict(old >= target * new)}" if target else ""
    return [name, f"{1e3 * old:,.2f}", f"{1e3 * new:,.2f}", f"{old / new:.1f}", judged]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        release = released(folder)
        header = ["Input", f"ms, {RELEASE}", "ms, today", "Times sooner", "Target"]
        wanted = (case for case in cases() if any(word in case[0] for word in sys.argv[1:] or [""]))
        table(header, (row(release, *case) for case in wanted))
