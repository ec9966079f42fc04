"""The time of a summary, and how well the distances separate known classes."""

from __future__ import annotations

import warnings
from pathlib import Path

import numpy as np
from measure import in_turn, real, table, verdict
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import cdist, squareform

from merge_tree_matching import distance_matrix, read_field_trees, read_trees, summarize
from merge_tree_matching.tree.branches import Floats, Ints

SAMPLES = Path(__file__).resolve().parents[1] / "sample_states" / "data"
#: Seconds for 2,000 members.
TARGET = 10


def timed(name: str, values: Floats) -> list[object]:
    ours, scipy = in_turn(
        lambda: summarize(values, key_frames=20),
        lambda: linkage(squareform(values), "average"),
        rounds=2,
    )
    return [name, f"{ours:.1f}", f"{ours / scipy:.0f}", verdict(ours < TARGET)]


def separation(values: Floats, classes: Ints) -> list[str]:
    """The nearest neighbours of the same class, and the mean distance between over that within."""
    itself, alike = np.eye(len(values), dtype=bool), np.equal.outer(classes, classes)
    right = classes[np.where(itself, np.inf, values).argmin(axis=1)] == classes
    ratio = values[~alike].mean() / values[alike & ~itself].mean()
    return [f"{right.sum()} of {len(right)}", f"{ratio:.2f}"]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    random = np.random.default_rng(0)
    points = {
        "Eight clusters": random.normal(size=(2000, 8)) + 9 * np.eye(8)[np.arange(2000) % 8],
        "A random walk": random.normal(size=(2000, 5)).cumsum(axis=0),
        "Few distinct distances": random.integers(0, 3, (2000, 6)),
    }
    table(
        ["2,000 members", "Seconds", "Time / scipy's linkage", "Target"],
        (timed(name, cdist(one, one, "chebyshev")) for name, one in points.items()),
    )
    ensembles = [
        ("Sample shapes", read_field_trees(SAMPLES / "shapes.vtm"), 5),
        ("Cats and lions", read_trees(real("ensembles/shapes.vtm")), 10),
        ("Isabel", read_trees(real("ensembles/isabel.vtm")), 4),
    ]
    rows: list[list[object]] = []
    for name, trees, size in ensembles:
        matrix, classes = distance_matrix(trees), np.arange(len(trees)) // size
        both = (separation(one, classes) for one in (matrix.values, matrix.bottleneck))
        rows.append([name, *(figure for figures in both for figure in figures)])
    headings = ["neighbour of its class", "between / within"]
    header = [f"{metric}: {one}" for metric in ("Matching", "Bottleneck") for one in headings]
    table(["Ensemble", *header], rows)
