"""Diagrams in which many branches are alike, beside GUDHI's bottleneck distance.

Give the numbers of leaves as arguments. At 100,000, GUDHI alone takes minutes for each row.
"""

from __future__ import annotations

import sys
from collections.abc import Callable

import gudhi
import numpy as np
from measure import seconds, table, verdict
from numpy.typing import NDArray

from merge_tree_matching import MergeTree, distance

Random = np.random.Generator
Ends = tuple[NDArray[np.generic], NDArray[np.generic]]

#: The saddles and the leaves of each kind of tree.
KINDS: dict[str, Callable[[Random, int], Ends]] = {
    "one flat level": lambda random, n: (np.ones(n), random.uniform(2, 12, n)),
    "three levels": lambda random, n: (random.integers(2, 5, n) / 2, random.uniform(3, 12, n)),
    "saturated peaks": lambda random, n: (random.uniform(1, 11, n), np.full(n, 12.0)),
    "whole numbers": lambda random, n: (random.integers(1, 50, n), random.integers(200, 250, n)),
    "dense cloud": lambda random, n: (random.uniform(1, 3, n), random.uniform(10, 12, n)),
}
TARGET = 10


def comb(ends: Ends) -> MergeTree:
    order = ends[0].argsort()
    values = np.concatenate([[0], ends[0][order], [255], ends[1][order]])
    return MergeTree(values, [*range(-1, len(order) + 1), *range(1, len(order) + 1)])


def row(kind: str, leaves: int) -> list[object]:
    random = np.random.default_rng(1)
    a, b = (comb(KINDS[kind](random, leaves)) for _ in range(2))
    ours = seconds(lambda: distance(a, b, "bottleneck"))
    theirs = seconds(lambda: gudhi.bottleneck_distance(a.diagram, b.diagram))
    exact = []
    matching = seconds(lambda: exact.append(distance(a, b).exact))
    return [
        kind,
        f"{leaves:,}",
        f"{ours:.2f}",
        f"{ours / theirs:.2f}, {verdict(ours / theirs <= TARGET)}",
        f"{matching:.2f}, {'exact' if exact[0] else 'NOT EXACT'}",
    ]


if __name__ == "__main__":
    sizes = [int(size) for size in sys.argv[1:]] or [1000, 10_000]
    header = ["Diagram", "Leaves", "Bottleneck, s", "Time / GUDHI's", "Matching distance, s"]
    table(header, (row(kind, leaves) for kind in KINDS for leaves in sizes))
