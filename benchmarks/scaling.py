"""A smooth random field against a perturbed copy, so that nearly every leaf must be matched."""

from __future__ import annotations

import time
from collections.abc import Iterator

import numpy as np
from measure import table
from scipy.ndimage import gaussian_filter

from merge_tree_matching import distance, tree_from_field


def rows(noise: float) -> Iterator[list[object]]:
    """`noise` is the largest change of a value, as a share of the range."""
    first = None
    for side in 150, 480, 1510:
        random = np.random.default_rng(1)
        field = gaussian_filter(random.random((side, side)), 1.5)
        field /= np.ptp(field)
        a, b = map(tree_from_field, [field, field + random.uniform(-noise, noise, field.shape)])
        start = time.perf_counter()
        result = distance(a, b)
        spent = time.perf_counter() - start
        first = first or spent / a.n_nodes
        yield [
            f"{noise:.2%}",
            f"{a.n_nodes:,}",
            f"{a.branches.count_big(result.lower):,}",
            f"{spent:.3f}",
            f"{spent / a.n_nodes / first:.1f}",
            "yes" if result.exact else f"no: value / lower = {result.value / result.lower:.2f}",
        ]


if __name__ == "__main__":
    header = ["Noise", "Nodes", "Big leaves", "Seconds", "Time a node / the smallest's", "Exact"]
    table(header, (row for noise in (1e-4, 1e-3) for row in rows(noise)))
