"""Two landscapes with the same seven hills, of which one crosses from one range to the other."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from output import emptied, image, rounded, write_list

from merge_tree_matching import write_vtk

#: For each hill: x, y, its height and its width.
HILLS = {
    "before": [
        (2.9, 5.2, 10.6, 1.05),
        (9.2, 5.1, 8.0, 1.05),
        (5.95, 4.3, 7.0, 0.75),
        (1.5, 2.4, 4.7, 0.68),
        (10.4, 2.3, 4.6, 0.66),
        (4.2, 1.7, 3.6, 0.62),
        (7.8, 1.1, 2.4, 0.55),
    ],
    "after": [
        (2.8, 5.3, 10.3, 1.05),
        (9.2, 5.2, 8.3, 1.05),
        (6.27, 4.3, 7.0, 0.75),
        (1.5, 2.45, 5.1, 0.68),
        (10.45, 2.4, 4.2, 0.66),
        (4.4, 1.9, 3.3, 0.62),
        (8.0, 1.0, 2.7, 0.55),
    ],
}
_SPACING = 0.05


def landscapes(data: Path) -> None:
    folder = emptied(data / "landscapes")
    x, y = np.meshgrid(np.arange(241) * _SPACING, np.arange(161) * _SPACING)
    for name, hills in HILLS.items():
        field = sum(
            height * np.exp(-((x - east) ** 2 + (y - north) ** 2) / (2 * width**2))
            for east, north, height, width in hills
        )
        write_vtk(image(rounded(field, 9), "height", _SPACING), folder / f"{name}.vti")
    write_list({name: f"{name}.vti" for name in HILLS}, folder / "landscapes.vtm")
