"""A model of a vortex street: two staggered rows of vortices that drift downstream and fade."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from output import emptied, image, rounded

from merge_tree_matching import write_vtk

PERIOD, STEPS = 16, 48
_SPACING, _WAVELENGTH = 0.1, 2.4


def vortex_street(data: Path) -> None:
    folder = emptied(data / "vortex_street")
    x, y = np.meshgrid(np.arange(91) * _SPACING, (np.arange(27) - 13) * _SPACING)
    place = x + 1j * y
    entries = []
    for step in range(STEPS):
        velocity = np.ones_like(place)
        for number in range(-8, 10):
            downstream = _WAVELENGTH * (step / PERIOD + number / 2)
            upper = number % 2 == 0
            grown = np.clip(downstream / 1.6, 0, 1) ** 2 * np.exp(-downstream / 9)
            # The rows differ a little and the flow slowly gains, so no two steps are quite alike.
            strength = grown * (-0.55 if upper else 0.47) * (1 + step / 800)
            apart = place - (downstream + (0.45j if upper else -0.45j))
            square = np.abs(apart) ** 2 + 1e-9
            velocity += strength * 1j * apart / square * (1 - np.exp(-square / 0.12))
        name = f"step_{step}.vti"
        write_vtk(image(rounded(np.abs(velocity), 9), "speed", _SPACING), folder / name)
        entries.append(f'    <DataSet timestep="{step}" file="{folder.name}/{name}"/>')
    series = [
        '<VTKFile type="Collection">',
        "  <Collection>",
        *entries,
        "  </Collection>",
        "</VTKFile>",
    ]
    (data / "vortex_street.pvd").write_text("\n".join(series) + "\n")
