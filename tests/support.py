"""Paths and small helpers that the tests share."""

import json
import os
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from merge_tree_matching import MergeTree

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests" / "data"
TTK = DATA / "ttk"
FILES = DATA / "files"
SAMPLES = ROOT / "sample_states" / "data"
#: Real ensembles and fields. They are other people's data, and are not in the repository.
REAL = Path(os.environ.get("MTMD_REAL_DATA", ROOT.parent / "shared" / "data"))
METRICS = "bottleneck", "interleaving", "matching"
PACKAGE_ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT / "plugin")}

needs_real_data = pytest.mark.skipif(
    not (REAL / "ensembles").is_dir(), reason="the real ensembles are absent; set MTMD_REAL_DATA"
)

SMALL_CASES = [json.loads(line) for line in (DATA / "small_cases.jsonl").read_text().splitlines()]
GAP_CASES = [case for case in SMALL_CASES if case["kind"] == "above l_infinity"]


def unavailable(reason):
    """Skip for want of a program, except in CI, where everything must run."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def close(found, expected):
    np.testing.assert_allclose(found, expected, rtol=1e-9, atol=0)


def trees_of(case):
    return MergeTree(**case["a"]), MergeTree(**case["b"])


def ttk(name):
    return TTK / f"{name}_nodes.vtu", TTK / f"{name}_arcs.vtu"


def path_tree(values, **details):
    """The split tree of a function on a path, built the slow and obvious way."""
    parents, lowest = [-1] * len(values), {}
    for vertex in sorted(range(len(values)), key=lambda at: (values[at], at), reverse=True):
        left, right = lowest.get(vertex - 1), lowest.get(vertex + 1)
        for run in filter(None, [left, right]):
            parents[run[2]] = vertex
        first, last = left[0] if left else vertex, right[1] if right else vertex
        lowest[first] = lowest[last] = (first, last, vertex)
    return MergeTree(values, parents, **details)


def random_trees(count, length=20, seed=0):
    random = np.random.default_rng(seed)
    return [path_tree(random.random(length).tolist(), name=f"t{at}") for at in range(count)]


def lag_means(values):
    return {lag: np.diagonal(values, lag).mean() for lag in range(1, len(values))}


def nearest_neighbours(values):
    return np.where(np.eye(len(values)), np.inf, values).argmin(axis=1)


def least_traced(measure):
    """Of three runs. The trace counts the whole process, and so what earlier tests left running."""
    found = []
    for _ in range(3):
        tracemalloc.start()
        try:
            found.append(measure())
        finally:
            tracemalloc.stop()
    return min(found)
