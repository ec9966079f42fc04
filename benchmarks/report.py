"""What `--report` adds to a run, and the size of its file. With `--large`, for 2,000 fields."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from measure import real, table, verdict
from scipy.ndimage import gaussian_filter

SAMPLES = Path(__file__).resolve().parents[1] / "sample_states" / "data"
#: A report may add this share of the run's time, and these seconds.
SHARE, SECONDS = 0.5, 2


def cpu_seconds(*arguments: object) -> float:
    """Of the whole command, on one core."""
    before = sum(os.times()[2:4])
    command = [sys.executable, "-m", "merge_tree_matching", "-q", "-j1", *map(str, arguments)]
    subprocess.run(command, check=True, capture_output=True)
    return sum(os.times()[2:4]) - before


def measured(name: str, given: list[object], most: float, rounds: int = 2) -> list[object]:
    """`most` is the limit in MB."""
    plain, page = [*given, "-o", folder / "matrix.npz"], folder / "report.html"
    times = [(cpu_seconds(*plain), cpu_seconds(*plain, "--report", page)) for _ in range(rounds)]
    run, whole = np.min(times, axis=0)
    allowed, size = SHARE * run + SECONDS, page.stat().st_size / 1e6
    added = f"{whole - run:.1f} of {allowed:.1f}, {verdict(whole - run <= allowed)}"
    return [name, f"{run:.1f}", added, f"{size:.1f} of {most}, {verdict(size <= most)}"]


def many_steps(count: int) -> Path:
    """A series of smooth random fields of 48 x 48, with about ten peaks each."""
    noise = np.random.default_rng(0).normal(size=(count, 48, 48))
    np.save(folder / "steps.npy", gaussian_filter(noise, (3, 4, 4)))
    return folder / "steps.npy"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cases: list[tuple] = [
            ("Sample shapes, 20 surfaces", [SAMPLES / "shapes.vtm"], 10),
            ("Vortex street, 157 fields", [real("fields/vortex_street")], 10),
            ("Heated flow, 30 trees", [real("ensembles/heated_flow.vtm")], 10),
            ("Isabel, 12 trees", [real("ensembles/isabel.vtm")], 10),
        ]
        if "--large" in sys.argv:
            cases = [("2,000 fields", [many_steps(2000), "--stack", "--series=yes"], 30, 1)]
        header = ["Input", "Run, s", "Added, s", "MB"]
        table(header, (measured(*case) for case in cases))
