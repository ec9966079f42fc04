"""The average tree: its truth on generated peaks, its place among real members, and its cost."""

from __future__ import annotations

import sys
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measure import real, table, verdict

from merge_tree_matching import average, between, distance_matrix, read_trees, trees_from_fields

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from jittered_peaks import jittered_peaks, rows_of_peaks

SEEDS = range(100, 110)


def truth() -> Iterator[list[object]]:
    for name, scene in {
        "jitter alone": {},
        "1% noise": {"noise": 0.01},
        "three bumps of its own in each": {"bumps": 3},
    }.items():
        worst = np.zeros(3)
        for seed in SEEDS:
            fields, heights = jittered_peaks(seed=seed, **scene)
            features = average(trees_from_fields(fields)).features()
            rows = rows_of_peaks(features)
            height = np.abs(features["Scalar"][rows] - np.nanmean(heights, axis=0)).max()
            support = np.abs(features["Support"][rows] - np.isfinite(heights).mean(axis=0)).max()
            worst = np.maximum(worst, [height, support, len(features["Scalar"])])
        met = verdict(worst[:2].max() <= 0.03)
        yield [name, f"{worst[0]:.3f}", f"{worst[1]:.3f}", int(worst[2]), met]


def beside_the_medoid() -> Iterator[list[object]]:
    for name in "vortex_street", "heated_flow", "shapes", "isabel":
        trees = read_trees(real(f"ensembles/{name}.vtm"))
        medoid, unasked = distance_matrix(trees).values.mean(axis=1).min(), average(trees)
        by_value = average(trees, pairing="value").distances.mean()
        mean = f"{unasked.distances.mean():.3g} (by {unasked.pairing})"
        yield [name, f"{medoid:.3g}", mean, f"{by_value:.3g}"]


def growth() -> Iterator[list[object]]:
    trees, first = trees_from_fields(jittered_peaks(2000, bumps=3)[0]), 0.0
    for count in 200, 2000:
        start = time.process_time()
        average(trees[:count])
        spent = time.process_time() - start
        first = first or spent
        yield [count, f"{spent:.2f}", f"{spent / first:.1f}"]


def memory() -> None:
    a, b = sorted(read_trees(real("ensembles/isabel.vtm")), key=len)[-2:]
    tracemalloc.start()
    between(a, b, 0.5)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    print(f"Between Isabel's two largest trees: {peak:.0f} MB of 100, {verdict(peak <= 100)}")


if __name__ == "__main__":
    table(["Members", "Worst height", "Worst support", "Most features", "Within 0.03"], truth())
    table(["Ensemble", "Medoid", "Average", "Paired by value"], beside_the_medoid())
    table(["Members", "CPU seconds", "Ratio"], growth())
    memory()
