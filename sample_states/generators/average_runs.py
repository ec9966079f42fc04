"""Runs with the same five hills, each jittered. Two of the hills are in only some runs."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from output import emptied, image, rounded

from merge_tree_matching import write_vtk

#: For each hill: x, y, its height, and how many runs have it.
_HILLS = [
    (2.6, 5.2, 9, 20),
    (5.2, 4.4, 7, 20),
    (9.4, 5.4, 8, 20),
    (9.2, 2.2, 5.5, 14),
    (3, 1.7, 4, 5),
]
_RUNS, _SPACING = 20, 0.2


def runs(data: Path) -> None:
    folder, random = emptied(data / "runs"), np.random.default_rng(1)
    x, y = np.meshgrid(np.arange(61) * _SPACING, np.arange(41) * _SPACING)
    fields = np.zeros((_RUNS, *x.shape))
    for *hill, count in _HILLS:
        for run in random.permutation(_RUNS)[:count]:
            east, north, height = random.normal(hill, [0.15, 0.15, 0.5])
            fields[run] += height * np.exp(-((x - east) ** 2 + (y - north) ** 2) / 1.1)
    for run, field in enumerate(fields):
        write_vtk(image(rounded(field, 9), "height", _SPACING), folder / f"run_{run:02}.vti")
