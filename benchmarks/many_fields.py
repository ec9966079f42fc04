"""The trees of many field files: the gain from a second worker, and the memory that they take."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from measure import seconds, table, verdict
from scipy.ndimage import gaussian_filter

from merge_tree_matching import read_field_trees

FILES, SIDE, ROUNDS = 64, 200, 5
TARGET = 1.7


def speed_up(files: list[str]) -> tuple[float, float]:
    one = seconds(lambda: read_field_trees(*files, workers=1))
    return one, one / seconds(lambda: read_field_trees(*files, workers=2))


def peak_megabytes(files: list[str]) -> float:
    """Of a new process that reads them."""
    program = "import sys, merge_tree_matching as m; m.read_field_trees(*sys.argv[1:])"
    process = subprocess.Popen([sys.executable, "-c", program, *files])
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


if __name__ == "__main__":
    random = np.random.default_rng(1)
    with tempfile.TemporaryDirectory() as folder:
        paths = [str(Path(folder) / f"{at}.npy") for at in range(FILES)]
        for path in paths:
            np.save(path, gaussian_filter(random.random((SIDE,) * 3, dtype=np.float32), 7))
        few, many = peak_megabytes(paths[:4]), peak_megabytes(paths)
        times, gains = zip(*(speed_up(paths) for _ in range(ROUNDS)))
    gain = statistics.median(gains)
    table(
        ["One worker, s", "Speed-up of two", "Target", f"Peak memory of {FILES} files / of 4"],
        [
            [
                f"{statistics.median(times):.0f}",
                f"{gain:.2f} ({min(gains):.2f} to {max(gains):.2f})",
                f"{TARGET}, {verdict(gain >= TARGET)}",
                f"{many / few:.2f}",
            ]
        ],
    )
