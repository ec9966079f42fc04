"""A matrix of 1,000 trees with one worker and with two, and what two cores can give at best."""

from __future__ import annotations

import multiprocessing
import statistics

import numpy as np
from measure import seconds, table, verdict
from scipy.ndimage import gaussian_filter

from merge_tree_matching import MergeTree, distance_matrix, tree_from_field

ROUNDS = 5


def side_by_side(trees: list[MergeTree]) -> None:
    """Two serial runs at once, which share nothing. Shared cores or caches slow them too."""
    runs = [multiprocessing.Process(target=distance_matrix, args=[trees]) for _ in range(2)]
    for run in runs:
        run.start()
    for run in runs:
        run.join()


def one_round(trees: list[MergeTree]) -> tuple[float, float, float]:
    results = []
    one = seconds(lambda: results.append(distance_matrix(trees, workers=1).values))
    two = seconds(lambda: results.append(distance_matrix(trees, workers=2).values))
    assert np.array_equal(*results)
    return one, one / two, 2 * one / seconds(lambda: side_by_side(trees))


if __name__ == "__main__":
    random = np.random.default_rng(1)
    ensemble = [tree_from_field(gaussian_filter(random.random((24, 24)), 2.5)) for _ in range(1000)]
    times, gains, limits = zip(*(one_round(ensemble) for _ in range(ROUNDS)))
    shown = [
        f"{statistics.median(one):.2f} ({min(one):.2f} to {max(one):.2f})"
        for one in (gains, limits)
    ]
    table(
        ["One worker, s", "Speed-up of two", "Of two separate runs", "Target"],
        [
            [
                f"{statistics.median(times):.0f}",
                *shown,
                f"1.7, {verdict(statistics.median(gains) >= 1.7)}",
            ]
        ],
    )
