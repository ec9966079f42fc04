"""Ridges with chosen peaks and saddles: the data of the first two samples."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from output import emptied, image, rounded, write_ensemble

from merge_tree_matching import write_vtk

#: Peaks and saddles in turn, from left to right. In `a` the fourth peak lies on the flank of the
#: fifth, and in `b` on that of the third, so the two have one persistence diagram.
PROFILES = {
    "a": (4.5, 1.5, 8.75, 6.5, 10, 3, 6.75, 4, 8.25),
    "b": (4.5, 1.5, 8.75, 6.5, 10, 4, 6.75, 3, 8.25),
    "c": (3.5, 1.75, 9.25, 5.25, 7.25, 6.25, 10.25, 3.25, 8.5),
}


def ridge(profile: Sequence[float], step: int, rows: int) -> NDArray[Any]:
    """A field whose crest takes the profile's values, `step` points apart, and that ends at 0."""
    crest = np.array([0, *profile, 0])
    position = np.arange(step * (len(crest) - 1) + 1) / step
    eased = np.floor(position) + (1 - np.cos(np.pi * (position % 1))) / 2
    height = np.interp(eased, np.arange(len(crest)), crest)
    return rounded(height * np.cos(np.linspace(-1, 1, rows) * np.pi / 2)[:, None] ** 2, 10)


def two_trees(data: Path) -> None:
    folder = emptied(data / "two_trees")
    for name, profile in PROFILES.items():
        write_vtk(image(ridge(profile, 12, 41), "height", 1 / 12), folder / f"{name}.vti")


def stability(data: Path) -> None:
    """Three maxima, two saddles 0.125 apart, and 36 random planes times a Gaussian."""
    step, rows = 8, 17
    baseline = ridge((10, 4, 7, 4.125, 8.5), step, rows)
    x, y = np.meshgrid(np.arange(6 * step + 1) / step - 3, np.linspace(-1, 1, rows))
    random = np.random.default_rng(2022)
    members = {"baseline": image(baseline, "height", 1 / step, LInfinity=0.0, SaddlesSwap=0)}
    for number, angle in enumerate(np.sort(random.uniform(0, 2 * np.pi, 36)), 1):
        slope, lift = random.uniform(0.6, 0.8), random.uniform(-0.04, 0.04)
        plane = slope * (np.cos(angle) * x + np.sin(angle) * y) + lift
        field = baseline + rounded(plane * np.exp(-(x**2) / 1.4 - y**2 / 0.3), 10)
        crest = field.max(axis=0)
        left, right = crest[step : 3 * step].min(), crest[3 * step : 5 * step].min()
        members[f"perturbed_{number:02}"] = image(
            field,
            "height",
            1 / step,
            LInfinity=np.abs(field - baseline).max(),
            SaddlesSwap=int(left > right),
        )
    write_ensemble(members, data / "stability.vtm")
