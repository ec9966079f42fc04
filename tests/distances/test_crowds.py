"""Diagrams in which many branches are alike: flat levels, whole numbers, saturated peaks."""

import numpy as np
import pytest
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_bipartite_matching

from merge_tree_matching import MergeTree, distance
from merge_tree_matching.distances import reach
from merge_tree_matching.distances.bottleneck import cover
from reference import replayed, within_reach


def comb(leaves, saddles, **details):
    """Every leaf but the one of height 20 hangs on that one, and the root is at 0."""
    count, order = len(leaves), np.argsort(saddles)
    values = np.concatenate([[0], np.asarray(saddles)[order], [20], np.asarray(leaves)[order]])
    return MergeTree(values, [*range(-1, count + 1), *range(1, count + 1)], **details)


def crowd(random, kind, count, **details):
    leaves, saddles = random.uniform(2, 12, count), np.ones(count)
    if kind == "whole":
        leaves, saddles = random.integers(6, 12, count), random.integers(1, 6, count)
    elif kind == "saturated":
        leaves, saddles = np.full(count, 12), leaves - 1
    elif kind == "dense":
        leaves, saddles = random.uniform(10, 12, count), random.uniform(1, 3, count)
    elif kind == "tenths":  # equal differences that round apart
        leaves, saddles = random.integers(20, 40, count) / 10, random.integers(1, 20, count) / 10
    return comb(leaves, saddles, **details)


def feasible(a, b, cost, allowed):
    """Whether a matching within `cost` covers the big branches of each tree, by a plain graph."""
    near = (np.abs(a.diagram[1:, None] - b.diagram[1:]).max(axis=2) <= cost) & allowed[1:, 1:]
    for tree, graph in (a, near), (b, near.T):
        big = np.diff(tree.diagram[1:])[:, 0] / 2 > cost
        if big.any() and maximum_bipartite_matching(csr_matrix(graph[big]), "column").min() < 0:
            return False
    return True


@pytest.mark.parametrize("kind", ["flat", "whole", "saturated", "dense", "tenths"])
@pytest.mark.parametrize("limit", [None, 0.5])
def test_the_bottleneck_distance_is_the_least_feasible_cost(kind, limit, monkeypatch):
    monkeypatch.setattr(cover, "_EXCHANGE_STEPS", 0)
    random = np.random.default_rng(5)
    for attempt in range(12):
        monkeypatch.setattr(reach, "_TABLE_SIZE", attempt % 2 * 10**6)
        size = random.integers(2, 70)
        counts = size, size + random.integers(0, 3)
        a, b = (crowd(random, kind, n, points=random.random((2 * n + 2, 3))) for n in counts)
        allowed = np.zeros((a.n_leaves, b.n_leaves), dtype=bool)
        allowed[tuple(zip(*within_reach(a, b, limit)))] = True
        result = distance(a, b, "bottleneck", maximum_move=limit)
        assert feasible(a, b, result.value, allowed)
        assert not result.value or not feasible(a, b, np.nextafter(result.value, 0), allowed)
        assert result.matching.cost == result.value


@pytest.mark.parametrize("count", [120, 3000])
@pytest.mark.parametrize("metric", ["interleaving", "matching"])
def test_peaks_on_one_level_are_exact_without_a_search(count, metric):
    random = np.random.default_rng(count)
    a, b = (crowd(random, "flat", count) for _ in range(2))
    result = distance(a, b, metric, search_limit=0)
    assert result.exact
    assert result.value == result.bottleneck <= np.abs(a.diagram - b.diagram).max()
    assert metric != "matching" or count > 120 or replayed(result.matching) == result.value
