"""What `--report` adds to a run, and the size of its file. With `--large`, for 2,000 fields."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from measure import real, table, verdict
from scipy.ndimage import gaussian_filter

from merge_tree_matching import distance_matrix, summarize, trees_from_fields, write_report

SAMPLES = Path(__file__).resolve().parents[1] / "sample_states" / "data"
#: A report may add this share of the run's time, and these seconds.
SHARE, SECONDS = 0.5, 2


def cpu_seconds(*arguments: object) -> float:
    """Of the whole command, on one core."""
    before = sum(os.times()[2:4])
    command = [sys.executable, "-m", "merge_tree_matching", "-q", "-j1", *map(str, arguments)]
    subprocess.run(command, check=True, capture_output=True)
    return sum(os.times()[2:4]) - before


def row(name: str, run: float, added: float, most: float) -> list[object]:
    """`most` is the limit in MB."""
    allowed, size = SHARE * run + SECONDS, page.stat().st_size / 1e6
    seconds = f"{added:.1f} of {allowed:.1f}, {verdict(added <= allowed)}"
    return [name, f"{run:.1f}", seconds, f"{size:.1f} of {most}, {verdict(size <= most)}"]


def of_command(name: str, given: Path) -> list[object]:
    plain = given, "-o", page.with_suffix(".npz")
    times = [(cpu_seconds(*plain), cpu_seconds(*plain, "--report", page)) for _ in range(2)]
    run, whole = np.min(times, axis=0)
    return row(name, run, whole - run, 10)


def of_many_steps() -> list[object]:
    """Smooth random fields with about ten peaks. In Python, so that one matrix serves."""
    fields = gaussian_filter(np.random.default_rng(0).normal(size=(2000, 48, 48)), (3, 4, 4))
    start = time.process_time()
    trees = trees_from_fields(fields, stack=True)
    matrix = distance_matrix(trees)
    computed = time.process_time()
    write_report(summarize(matrix, series=True), page, trees, fields)
    return row("2,000 steps of 48 x 48", computed - start, time.process_time() - computed, 30)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        page, header = Path(folder, "report.html"), ["Input", "Run, s", "Added, s", "MB"]
        if "--large" in sys.argv:
            table(header, [of_many_steps()])
        else:
            cases = {
                "Sample shapes, 20 surfaces": SAMPLES / "shapes.vtm",
                "Vortex street, 157 fields": real("fields/vortex_street"),
                "Heated flow, 30 trees": real("ensembles/heated_flow.vtm"),
                "Isabel, 12 trees": real("ensembles/isabel.vtm"),
            }
            table(header, (of_command(*case) for case in cases.items()))
