"""Fields against their noisy copies, where nearly every leaf is big and many are alike."""

import pickle

import numpy as np
import pytest

from merge_tree_matching import distance
from merge_tree_matching.distances.bottleneck.neighbours import both_sides
from merge_tree_matching.distances.interleaving import probing
from merge_tree_matching.distances.interleaving.guessed import agreeing
from merge_tree_matching.distances.interleaving.leaf_matching import LeafMatching
from merge_tree_matching.distances.interleaving.shapes import by_shape, profiles
from perturbed import noisy_copy
from support import path_tree


def disagreement(first, second, pairs):
    """The largest difference of merge heights, over every two pairs."""
    own, other = np.array(list(pairs.items())).T
    here, there = (
        first.merge_heights(own[:, None], own),
        second.merge_heights(other[:, None], other),
    )
    return np.abs(here - there).max()


def cost_by_definition(a, b, matching):
    pairs = {pair.first: pair.second for pair in matching.pairs if None not in pair[:2]}
    first, second = a.branches, b.branches
    left = [np.delete(first.half, list(pairs)), np.delete(second.half, list(pairs.values()))]
    roots = abs(first.saddle[0] - second.saddle[0])
    return max(disagreement(first, second, pairs), roots, *np.concatenate(left))


@pytest.mark.parametrize(
    ("shape", "noise", "seed"), [((180, 180), 0.05, 2), ((30, 30, 30), 0.05, 7), ((90, 90), 0.1, 8)]
)
def test_a_noisy_copy_has_one_exact_distance_with_positions_and_without(shape, noise, seed):
    values = set()
    for positions in True, False:
        a, b, l_infinity = noisy_copy(shape, noise, seed, positions)
        result = distance(a, b, "interleaving")
        assert result.exact
        assert result.value <= l_infinity
        values.add(result.value)
    assert values == {cost_by_definition(a, b, result.matching)}


def test_maxima_that_trade_their_ranks_do_not_bar_the_other_pairs():
    a, b, l_infinity = noisy_copy((180, 180), 0.05, 2)
    assert np.linalg.norm(a.points[0] - b.points[0]) > 10
    result = distance(a, b, search_limit=50_000)
    assert result.exact
    assert result.value < l_infinity


def test_a_zigzag_among_near_partners_serves_where_the_free_search_finds_a_worse_one():
    a, b, _ = noisy_copy((46, 46, 46), 0.1, 101)
    result = distance(a, b, search_limit=100_000)
    assert result.lower < result.value <= distance(a, b, maximum_move=5).value
    assert result.matching.cost == result.value


@pytest.mark.parametrize("leaves", [20, 100])
def test_peaks_that_stay_in_place_keep_the_value_below_l_infinity_with_no_search(
    leaves, monkeypatch
):
    monkeypatch.setattr(probing, "_RESERVE", 0)
    random, not_exact = np.random.default_rng(leaves), 0
    points = np.arange(2 * leaves)[:, None] * [1.0, 0, 0]
    for _ in range(8):
        field = random.uniform(0, 3, 2 * leaves) + 6 * (np.arange(2 * leaves) % 2)
        copy = field + random.uniform(-0.5, 0.5, len(field))
        a, b = (path_tree(one.tolist(), points=points) for one in (field, copy))
        result = distance(a, b, "interleaving", search_limit=0)
        assert cost_by_definition(a, b, result.matching) <= result.value
        assert result.value <= np.abs(field - copy).max()
        not_exact += not result.exact
    assert not_exact


def test_a_value_that_is_not_exact_is_the_same_in_a_worker():
    a, b, _ = noisy_copy((70, 70), 0.2, 1, positions=False)
    here = distance(a, b, search_limit=2000)
    there = distance(*pickle.loads(pickle.dumps((a, b))), search_limit=2000)
    assert not here.exact
    assert (here.lower, here.value) == (there.lower, there.value)


def test_most_leaves_are_recognized_by_shape():
    a, b, l_infinity = noisy_copy((120, 120), 0.05, 0)
    sides, cost = both_sides(a.branches, b.branches), 0.7 * l_infinity
    found = by_shape(sides.first, *profiles(sides, cost), cost)
    assert np.mean(np.equal(found, sides.first.in_same_place(len(found)))) > 0.8


def test_agreeing_pairs_are_valid_and_obstacles_are_just_the_pairs_that_clash():
    a, b, cost = noisy_copy((60, 60), 0.1, 3)
    first, second = a.branches, b.branches
    sides, random = both_sides(first, second), np.random.default_rng(0)
    right = list(enumerate(sides.first.in_same_place(first.count_big(cost))))
    wrong = random.integers(0, min(first.size, second.size), (40, 2)).tolist()
    pairs = agreeing(sides, [*map(tuple, wrong), *right], cost)
    assert len(pairs.items() & set(right)) > 0.9 * len(right)
    assert len(set(pairs.values())) == len(pairs)
    assert disagreement(first, second, pairs) <= cost
    matching = LeafMatching(first, second, cost, pairs)
    for leaf, partner in wrong:
        clashing = [
            one
            for one, two in pairs.items()
            if (one == leaf) != (two == partner)
            or abs(first.merge[leaf][one] - second.merge[partner][two]) > cost
        ]
        assert sorted(matching.obstacles(leaf, partner, len(pairs))) == sorted(clashing)
