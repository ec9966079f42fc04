"""A matrix of 1,000 trees with one worker and with two."""

from __future__ import annotations

import numpy as np
from measure import in_turn, table, verdict
from scipy.ndimage import gaussian_filter

from merge_tree_matching import distance_matrix, tree_from_field

if __name__ == "__main__":
    random = np.random.default_rng(1)
    trees = [tree_from_field(gaussian_filter(random.random((24, 24)), 2.5)) for _ in range(1000)]
    results = []
    one, two = in_turn(
        lambda: results.append(distance_matrix(trees, workers=1).values.tobytes()),
        lambda: results.append(distance_matrix(trees, workers=2).values.tobytes()),
        rounds=3,
    )
    assert len(set(results)) == 1
    row = [f"{one:.0f}", f"{two:.0f}", f"{one / two:.2f}", f"1.7, {verdict(one >= 1.7 * two)}"]
    table(["One worker, s", "Two workers, s", "Speed-up", "Target"], [row])
