"""The average tree finds what members agree on."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jittered_peaks import jittered_peaks, rows_of_peaks
from merge_tree_matching import InputError, MergeTree, average, between, distance, trees_from_fields
from support import path_tree, random_trees


def peaks(heights, xs, **more):
    """Peaks over one saddle at 1."""
    points = np.zeros((2 + len(xs), 3))
    points[:, 0] = [0.5, 3, *xs]
    return MergeTree([0, 1, *heights], [-1, 0, *[1] * len(xs)], points=points, **more)


@pytest.mark.parametrize(
    "scene",
    [
        {"seed": 10},
        {"seed": 11, "jitter": 0},
        {"seed": 12, "jitter": 0.04},
        {"seed": 13, "noise": 0.01},
        {"seed": 14, "bumps": 3},
        {"seed": 15, "shares": (1, 1, 0.3, 0.15, 1, 0.6)},
    ],
    ids=str,
)
@pytest.mark.parametrize("sign", [1, -1])
def test_heights_and_supports_are_the_true_ones(scene, sign):
    fields, heights = jittered_peaks(**scene)
    kind = "split" if sign > 0 else "join"
    result = average(trees_from_fields([sign * one for one in fields], tree_type=kind))
    features, supports = result.features(), np.isfinite(heights).mean(axis=0)
    rows = rows_of_peaks(features)
    assert features["Support"][rows] == pytest.approx(supports, abs=0.03)
    assert sign * features["Scalar"][rows] == pytest.approx(np.nanmean(heights, axis=0), abs=0.03)
    lowest = features["LowestScalar" if sign > 0 else "HighestScalar"][rows]
    assert sign * lowest == pytest.approx(np.nanmin(heights, axis=0), abs=0.05)
    common = rows[supports > 0.5]
    assert np.array_equal(result.tree.values[common], features["Scalar"][common])
    assert len(features["Support"]) == result.tree.n_leaves <= 12  # a noisy member has 250
    assert result.pairing == "place"


def test_the_order_of_the_members_does_not_matter():
    trees = trees_from_fields(jittered_peaks(12, noise=0.01)[0])
    order = np.random.default_rng(0).permutation(len(trees))
    for pairing in "place", "value":
        one = average(trees, pairing=pairing)
        other = average([trees[at] for at in order], pairing=pairing)
        assert np.array_equal(one.tree.values, other.tree.values)
        assert np.array_equal(one.leaves[order], other.leaves)
        np.testing.assert_equal(one.features(), other.features())


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 6), min_size=1, max_size=24), st.integers(1, 6), st.booleans())
def test_copies_of_a_tree_average_to_it(heights, count, located):
    points = np.arange(1, 1 + 3 * len(heights)).reshape(-1, 3) if located else None
    tree = path_tree(heights, points=points)
    result = average([tree] * count)
    assert not result.distances.any()
    assert result.features()["Support"].tolist() == [1] * tree.n_leaves


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.lists(st.lists(st.integers(0, 9), min_size=1, max_size=12), min_size=2, max_size=7))
def test_each_feature_has_its_own_leaves(ensemble):
    trees = [path_tree(one, points=np.ones((len(one), 3)).cumsum(axis=0)) for one in ensemble]
    for pairing in "place", "value":
        result = average(trees, pairing=pairing)
        for row in result.leaves:
            assert len(set(row[row >= 0])) == np.count_nonzero(row >= 0)
        for feature, column in enumerate(result.leaves.T):
            values = [tree.values[leaf] for tree, leaf in zip(trees, column) if leaf >= 0]
            assert result.features()["Scalar"][feature] == pytest.approx(np.mean(values))


def test_peaks_that_trade_places_are_not_averaged_crosswise():
    trees = [peaks([5, 4], [10, 20]), peaks([4, 5], [10, 20])]
    assert average(trees).features()["Scalar"].tolist() == [4.5, 4.5]
    assert average(trees, pairing="value").features()["Scalar"].tolist() == [5, 4]


def test_a_maximum_move_sets_the_reach():
    trees = [peaks([9, 4], [0, x]) for x in (50, 50, 51, 62, 63, 63)]
    assert average(trees, 20).features()["Support"].tolist() == [1, 1]
    assert average(trees, 3).features()["Support"].tolist() == [1, 0.5, 0.5]


def test_a_rare_feature_is_shrunk_in_the_tree_but_not_in_the_table():
    trees = [peaks([9, 5], [0, 50])] * 2 + [peaks([9], [0])] * 6
    result = average(trees)
    assert result.tree.diagram.tolist() == [[0, 9], [2.5, 3.5]]
    assert [result.features()[name][1] for name in ("Scalar", "Support")] == [5, 0.25]


def test_a_feature_on_the_seam_is_one():
    trees = [peaks([9, 4], [50, x], periods=(100, 0, 0)) for x in (99, 1, 98, 2)]
    features = average(trees).features()
    assert features["Support"].tolist() == [1, 1]
    assert (features["X"][1] + 50) % 100 == pytest.approx(50)
    assert features["Spread"][1] == pytest.approx(2.5**0.5)


def test_it_states_its_distance_to_each_member():
    trees = random_trees(5)
    result = pickle.loads(pickle.dumps(average(trees, metric="interleaving")))
    assert result.pairing == "value"
    expected = [distance(result.tree, one, "interleaving").value for one in trees]
    assert result.distances.tolist() == expected
    assert result.exact.all()
    assert f"{np.mean(expected):.4g} on average" in result.report()


def test_a_share_gives_the_tree_between():
    a, b = random_trees(2)
    assert np.array_equal(average([a, b], share=0.2).tree.values, between(a, b, 0.2).values)


@pytest.mark.parametrize(
    ("trees", "options", "words"),
    [
        ([], {}, "no tree"),
        (random_trees(3), {"share": 0.5}, "needs two members"),
        (random_trees(3), {"maximum_move": 1}, "'t.' has no finite positions"),
        (random_trees(3), {"maximum_move": -1}, "not negative"),
        (random_trees(3), {"pairing": "value", "maximum_move": 1}, "takes no maximum move"),
        ([MergeTree([0, 1], [-1, 0]), MergeTree([1, 0], [-1, 0])], {}, "are mixed"),
    ],
)
def test_bad_input_is_named(trees, options, words):
    with pytest.raises(InputError, match=words):
        average(trees, **options)
