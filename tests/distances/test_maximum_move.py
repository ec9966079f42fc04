"""Distances under a limit on how far apart partners lie, against enumeration."""

import numpy as np
import pytest

import reference
from merge_tree_matching import InputError, MergeTree, distance, distance_matrix
from merge_tree_matching.distances import reach
from support import METRICS, path_tree


def placed(field, places, periods=None):
    points = np.zeros((len(field), 3))
    points[:, :2] = np.reshape(places, (len(field), -1))
    return path_tree(list(field), points=points, periods=periods)


def random_pair(seed, leaves):
    """Two paths whose vertices lie anywhere on a small grid. Every third pair has tied values."""
    random = np.random.default_rng(seed)
    trees = []
    for _ in range(2):
        count = 2 * random.integers(leaves - 1, leaves + 1)
        field = random.uniform(0, 6, count) + 4 * (np.arange(count) % 2)
        field = field if seed % 3 else field.round()
        trees.append(placed(field, random.integers(1, 5, (count, 2))))
    return *trees, random.choice([1, 1.5, 2, 3])


@pytest.mark.parametrize("method", ["auto", "astar"])
def test_the_matching_distance_equals_enumeration(method):
    raised = 0
    for seed in range(60):
        a, b, limit = random_pair(seed, 4)
        result = distance(a, b, method=method, maximum_move=limit)
        assert result.exact
        assert result.value == reference.enumerated(a, b, limit)
        raised += result.value > distance(a, b).value
    assert raised > 15


@pytest.mark.parametrize("metric", ["bottleneck", "interleaving"])
def test_the_other_distances_equal_enumeration(metric):
    for seed in range(60):
        a, b, limit = random_pair(seed, 5)
        result = distance(a, b, metric, maximum_move=limit)
        assert (result.value, result.exact) == (getattr(reference, metric)(a, b, limit), True)


@pytest.mark.parametrize("indexed", [False, True])
@pytest.mark.parametrize("metric", METRICS)
def test_a_move_may_cross_the_seam_of_a_periodic_domain(metric, indexed, monkeypatch):
    def moved(limit, *periods):
        a, b = (
            placed([0, 20, 1, 9, 2, 5], [4, 5, 6, x, 4, 5], (period, period, 0))
            for x, period in zip([9, 1], periods)
        )
        return distance(a, b, metric, maximum_move=limit).value

    if indexed:
        monkeypatch.setattr(reach, "_TABLE_SIZE", 0)
    assert moved(3, 0, 0) == moved(3, 10, 0) == moved(3, 10, 15) == 4
    assert moved(3, 10, 10) == 0
    assert moved(2.8, 10, 10) == 4


def test_two_peaks_may_exchange_their_ranks_in_place():
    a = placed([0, 20, 1, 10, 5, 9.5], range(6))
    b = placed([0, 20, 1, 9.5, 5, 10], range(6))
    assert distance(a, b).value == 0
    assert distance(a, b, maximum_move=1).value == 0.5
    assert distance(a, b, "bottleneck", maximum_move=1).value == 4


@pytest.mark.parametrize("metric", METRICS)
def test_the_global_maxima_may_be_partners_at_any_distance(metric):
    a, b = placed([0, 9, 1, 2], range(4)), placed([0, 8, 1, 2], range(100, 104))
    assert distance(a, b, metric, maximum_move=1).value == 1


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("limit", [None, 0, 100, 1e300])
def test_no_limit_or_a_wide_one_gives_the_plain_distance(metric, limit):
    a, b, _ = random_pair(3, 8)
    assert distance(a, b, metric, maximum_move=limit).value == distance(a, b, metric).value


@pytest.mark.parametrize("metric", METRICS)
def test_the_bounds_on_the_unsimplified_distance_hold(metric):
    """In the first pair, simplification removes the only near partner of a high peak."""
    pairs = [(placed([0, 20, 1, 10], [0, 1, 2, 9]), placed([0, 20, 1, 10, 9.8, 9.9], range(6)), 5)]
    pairs += [random_pair(seed, 5) for seed in range(30)]
    for a, b, limit in pairs:
        simplified = [tree.simplified(max_nodes=2 * min(a.n_leaves, 3)) for tree in (a, b)]
        lower, upper = distance_matrix(simplified, metric, maximum_move=limit).unsimplified_bounds()
        truth = distance(a, b, metric, maximum_move=limit)
        assert lower[0, 1] - 1e-14 <= truth.value and truth.lower <= upper[0, 1]


def test_a_tree_without_positions_is_refused():
    bare, good = path_tree([0, 3, 1, 2], name="bare"), placed([0, 3, 1, 2], range(4))
    with pytest.raises(
        InputError, match=r"Tree 'bare' has no positions.*set the maximum move to 0"
    ):
        distance(good, bare, maximum_move=1)
    with pytest.raises(InputError, match="Tree 1 has a leaf whose position is not a number"):
        distance_matrix([good, placed([0, 3, 1, 2], [0, np.nan, 1, 2])], maximum_move=1)


def test_a_constant_tree_needs_no_positions():
    constant = MergeTree([1, 1], [1, -1])
    assert distance(placed([0, 3, 1, 2], range(4)), constant, maximum_move=1).value == 2


@pytest.mark.parametrize("limit", [-1, np.nan, np.inf, "far"])
def test_a_limit_that_is_no_length_is_refused(limit):
    with pytest.raises(InputError, match="The maximum move is"):
        distance(*random_pair(0, 3)[:2], maximum_move=limit)
