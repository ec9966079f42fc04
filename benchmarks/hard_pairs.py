"""Pairs on which a greedy matching fails, with interleaving distances that a SAT solver found."""

from __future__ import annotations

import json
import time
from itertools import groupby
from typing import Any

from measure import real, table, verdict

from merge_tree_matching import MergeTree, distance

#: For each kind, the largest value / lower for the interleaving and for the matching distance.
TARGETS = {
    "photograph": (1, 1),
    "comb": (1, 1),
    "smooth noise": (1, 1.05),
    "white noise": (1.25, 1.25),
}
#: For the kinds whose interleaving distance must be exact.
SECONDS = 2


def row(kind: str, cases: list[dict[str, Any]], metric: str) -> list[object]:
    gaps, times = [], []
    for case in cases:
        a, b = MergeTree(**case["a"]), MergeTree(**case["b"])
        start = time.perf_counter()
        result = distance(a, b, metric)
        times.append(time.perf_counter() - start)
        gaps.append(result.value / result.lower)
        assert case["interleaving"] <= result.value
        assert metric == "matching" or result.lower <= case["interleaving"]
    target = TARGETS[kind][metric == "matching"]
    in_time = metric == "matching" or target > 1 or max(times) <= SECONDS
    return [
        kind,
        metric,
        f"{gaps.count(1)} of {len(gaps)}",
        f"{max(gaps):.3f}",
        f"{max(times):.2f}",
        verdict(max(gaps) <= target and in_time),
    ]


if __name__ == "__main__":
    lines = map(json.loads, real("hard_pairs.jsonl").read_text().splitlines())
    kinds = [(kind, list(cases)) for kind, cases in groupby(lines, lambda case: case["kind"])]
    header = ["Kind", "Metric", "Exact", "Worst value / lower", "Longest, s", "Target"]
    table(header, (row(*kind, metric) for metric in ("interleaving", "matching") for kind in kinds))
