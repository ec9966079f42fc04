"""The tree between two lies on a shortest way."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from merge_tree_matching import InputError, MergeTree, between, distance, read_trees
from support import REAL, SMALL_CASES, needs_real_data, path_tree, trees_of

HEIGHTS = st.lists(st.integers(0, 6), min_size=1, max_size=24)


def check_way(a, b, t):
    whole = distance(a, b, "interleaving")
    assert whole.exact
    middle = between(a, b, t)
    parts = [distance(middle, end, "interleaving").value for end in (a, b)]
    assert parts == pytest.approx([t * whole.value, (1 - t) * whole.value], rel=1e-9, abs=1e-12)
    return middle


def upside_down(tree):
    return MergeTree(-tree.values, tree.parents, tree_type="join")


@settings(max_examples=200, deadline=None, derandomize=True)
@given(HEIGHTS, HEIGHTS, st.floats(0, 1), st.booleans())
def test_distances_are_shares_with_ties_and_join_trees(first, second, t, as_join):
    a, b = (path_tree(one, tree_type="split") for one in (first, second))
    check_way(*map(upside_down, (a, b)) if as_join else (a, b), t)


def test_distances_are_shares_in_the_small_cases():
    for case in SMALL_CASES:
        check_way(*trees_of(case), 0.3)


@needs_real_data
def test_distances_are_shares_on_real_trees():
    trees = read_trees(REAL / "ensembles" / "heated_flow.vtm")
    for first, second in (0, 1), (5, 20), (23, 27):
        check_way(trees[first], trees[second], 0.7)


def peaks(heights, xs, **more):
    """Two peaks over a saddle at 1."""
    points = np.zeros((4, 3))
    points[:, 0] = [0.5, 3, *xs]
    return MergeTree([0, 1, *heights], [-1, 0, 1, 1], points=points, **more)


def test_the_ends_are_the_trees_themselves():
    a, b = peaks([5, 3], [1, 7]), peaks([6, 3.5], [2, 9])
    for t, end in (0, a), (1, b):
        for name in "values", "parents", "points":
            assert np.array_equal(getattr(between(a, b, t), name), getattr(end, name))


def test_partners_move_and_a_lone_feature_fades_where_it_stands():
    a, b = peaks([5, 1.4], [1, 7]), MergeTree([0, 6], [-1, 0], points=[[0.5, 0, 0], [5, 0, 0]])
    middle = between(a, b, 0.25)
    assert middle.diagram == pytest.approx(np.array([[0, 5.25], [1.05, 1.35]]))
    assert middle.points[:2, 0].tolist() == [2, 7]


def test_a_feature_crosses_the_seam():
    a, b = (peaks([5, 3], [x, 5], periods=(10, 0, 0)) for x in (9, 1))
    middle = between(a, b, 0.25)
    assert (middle.points[0, 0], middle.periods) == (9.5, (10, 0, 0))


@pytest.mark.parametrize("t", [-0.1, 1.5, float("nan"), "half", None])
def test_a_share_outside_the_way_is_refused(t):
    with pytest.raises(InputError, match="from 0 to 1"):
        between(peaks([5, 3], [1, 7]), peaks([5, 3], [1, 7]), t)
