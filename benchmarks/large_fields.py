"""Memory and time for large fields: a 4 GB file, ten times the points, and two MPI ranks.

It needs Linux, 4.4 GB in the temporary folder, and for the ranks ParaView and mpirun. To run some
of the three, name them: file, points, ranks.
"""

from __future__ import annotations

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from measure import table, verdict
from numpy.typing import NDArray

from merge_tree_matching import tree_from_field

#: It defines `grown(work)`: by how many bytes the work raises the process's peak memory.
_PEAK = """
import os, re, sys, time
def grown(work):
    def status(name):
        return 1024 * int(re.search(name + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
    with open("/proc/self/clear_refs", "w") as peak:
        peak.write("5")
    before, start = status("VmRSS"), time.process_time()
    work()
    said = f"grown {status('VmHWM') - before} {time.process_time() - start}\\n"
    os.write(1, said.encode())
"""
_FILE = """
from merge_tree_matching import read_field_trees
read_field_trees(sys.argv[1])  # for the imports
grown(lambda: read_field_trees(sys.argv[2]))
"""
_RANKS = """
from paraview import simple
def tree(size):
    field = simple.Wavelet(WholeExtent=[0, size - 1] * 3, XFreq=8, YFreq=6, ZFreq=4)
    simple.MergeTreeFromField(Input=field).UpdatePipeline()
tree(20)
grown(lambda: tree(500))
"""


def waves(layers: range, size: int) -> NDArray[Any]:
    """Smooth, with a maximum for every 100,000 points or so."""
    z, along = np.array(layers, np.float32)[:, None, None], np.arange(size, dtype=np.float32)
    plane = np.sin(along / 7)[:, None] + np.sin(along / 8) + np.sin(np.add.outer(along, along) / 91)
    return np.asarray(plane * (1 + np.sin(z / 53) / 4) + np.sin(z / 7.5))


def measured(command: list[Any], program: str, folder: Path, *arguments: Path) -> NDArray[Any]:
    """Bytes and CPU seconds, for each process."""
    (script := folder / "script.py").write_text(_PEAK + program)
    allowed = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    said = subprocess.check_output([*command, script, *arguments], env={**os.environ, **allowed})
    return np.array(re.findall(r"grown (\d+) ([\d.]+)", said.decode()), dtype=float)


def from_a_file(folder: Path) -> Iterator[list[object]]:
    np.save(small := folder / "small.npy", waves(range(9), 9))
    with (large := folder / "large.npy").open("wb") as file:
        header = {"descr": "<f4", "fortran_order": False, "shape": (1000,) * 3}
        np.lib.format.write_array_header_1_0(file, header)
        for start in range(0, 1000, 10):
            waves(range(start, start + 10), 1000).astype("<f4").tofile(file)
    ((size, seconds),) = measured([sys.executable], _FILE, folder, small, large)
    found = f"{size / 1e9:.2f} GB, {seconds:.1f} s"
    yield ["A 4 GB `.npy`, beyond the imports", found, f"0.5 GB, {verdict(size <= 5e8)}"]


def ten_times_the_points(_: Path) -> Iterator[list[object]]:
    times = []
    for size in 200, 431:
        values, rounds = waves(range(size), size), []
        for _round in range(3):
            start = time.process_time()
            tree_from_field(values)
            rounds.append(time.process_time() - start)
        times.append(min(rounds))
    ratio = times[1] / times[0]
    yield ["Time for 431³ / for 200³", f"{ratio:.1f}", f"12, {verdict(ratio <= 12)}"]


def on_two_ranks(folder: Path) -> Iterator[list[object]]:
    launcher = [Path(__file__).parents[1] / "mtmd-paraview", "mpirun", "--oversubscribe", "-np"]
    one, two = (measured([*launcher, count, "pvbatch"], _RANKS, folder)[:, 0] for count in "12")
    share = two.max() / one.max()
    found = f"{two.max() / 1e6:.0f} / {one.max() / 1e6:.0f} MB = {share:.0%}"
    yield ["500³ and its tree, on each of two ranks / one", found, f"60%, {verdict(share <= 0.6)}"]


if __name__ == "__main__":
    cases = {"file": from_a_file, "points": ten_times_the_points, "ranks": on_two_ranks}
    with tempfile.TemporaryDirectory() as name:
        rows = (row for case in sys.argv[1:] or cases for row in cases[case](Path(name)))
        table(["Measure", "Found", "Target"], rows)
