"""The search for nearest members against solving every pair, and a store of 100,000 trees.

usage: python benchmarks/nearest.py [real] [speed] [store]

Times are CPU times on one core. Every pair's is scaled up from the full matrix of 400 of the first
4,000. Among 4,000 all members are queries; among 20,000 one in forty is, and pays for the index.
"""

from __future__ import annotations

import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from measure import real, table, verdict
from scipy.ndimage import gaussian_filter

import merge_tree_matching as mtm

SAMPLE = 400


def drifting(count: int, seed: int = 0) -> Iterator[mtm.MergeTree]:
    """Smooth noise on 32 x 32 points, of which each step keeps 0.9. A tree has some 17 leaves."""
    random, field = np.random.default_rng(seed), np.zeros((32, 32))
    for step in range(-50, count):
        field = 0.9 * field + gaussian_filter(random.standard_normal(field.shape), 2)
        if step >= 0:
            yield mtm.tree_from_field(field)


def cpu(work: Callable[..., object], *arguments: object) -> float:
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def real_ensembles() -> None:
    def row(name: str) -> list[object]:
        trees = mtm.read_trees(real(f"ensembles/{name}.vtm"))
        values = mtm.distance_matrix(trees).values + np.diag(np.full(len(trees), np.inf))
        found = mtm.nearest(trees, k=5)
        same = np.array_equal(found.index, values.argsort(kind="stable")[:, :5])
        same &= np.array_equal(found.distance, np.sort(values)[:, :5])
        exact = f"{found.exact.mean():.0%}"
        return [name, f"{found.solved_pairs / len(trees):.1f}", exact, verdict(same)]

    names = "vortex_street", "heated_flow", "shapes", "isabel"
    table(["Ensemble", "Pairs a query, k = 5", "Exact", "As the matrix"], map(row, names))


def speed() -> None:
    def row(count: int, k: int, step: int, target: int) -> list[object]:
        some = trees[:count]
        asked = (some, None, k) if step == 1 else (some[::step], some, k + 1)  # with itself
        every, search = pair * count * (count - 1), step * cpu(mtm.nearest, *asked)
        ratio = f"{every / search:.0f}", f"{target}, {verdict(every >= target * search)}"
        return [f"{count:,}", k, f"{every:,.0f}", f"{search:.0f}", *ratio]

    trees = list(drifting(20_000))
    pair = cpu(mtm.distance_matrix, trees[: 4_000 : 4_000 // SAMPLE]) / SAMPLE / (SAMPLE - 1)
    cases = (4_000, 5, 1, 25), (20_000, 1, 40, 100), (20_000, 5, 40, 40)
    header = ["Members", "k", "Every pair, s", "Search, s", "Times sooner", "Target"]
    table(header, (row(*case) for case in cases))


def save(path: Path) -> None:
    mtm.write_trees(drifting(100_000), path)


def store() -> None:
    """Another process builds the store, so that its memory does not count."""
    with tempfile.TemporaryDirectory() as folder:
        path, trees = Path(folder, "store.npz"), []
        builder = multiprocessing.Process(target=save, args=[path])
        builder.start()
        builder.join()
        opening = cpu(lambda: trees.extend(mtm.read_trees(path)))
        search = cpu(mtm.nearest, list(drifting(100, seed=1)), trees, 5)
        size = path.stat().st_size / 1e6
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9
    figures = f"{size:.0f}", f"{opening:.1f}", f"{search:.1f}", f"{peak:.2f}"
    header = ["Trees", "File, MB", "Opening, s", "100 queries, k = 5, s", "Peak GB", "Target"]
    table(header, [[f"{len(trees):,}", *figures, f"2, {verdict(peak <= 2)}"]])


if __name__ == "__main__":
    parts = {"store": store, "real": real_ensembles, "speed": speed}  # the peak is taken first
    for name in parts:
        if name in (sys.argv[1:] or parts):
            parts[name]()
