import numpy as np
import pytest

from merge_tree_matching import InputError, MergeTree, distance, distance_matrix, limits
from support import path_tree


def test_normal_form_drops_regular_nodes_and_flat_leaves_and_fuses_saddles():
    tree = MergeTree([0, 1, 2, 2, 9, 7, 5, 2, 6], [-1, 0, 1, 2, 8, 3, 2, 3, 3])
    assert tree.values.tolist() == [9, 7, 5, 2, 0]
    assert tree.parents.tolist() == [3, 3, 3, 4, -1]
    assert tree.node_ids[:3].tolist() == [4, 5, 6]


def test_a_join_tree_is_inferred_and_keeps_its_values():
    tree = MergeTree([9, 5, 0, 3], [-1, 0, 1, 1])
    assert tree.tree_type == "join"
    assert tree.diagram.tolist() == [[9, 0], [5, 3]]


def test_a_single_node_compares_with_either_type():
    point = MergeTree([4], [-1])
    assert distance(point, MergeTree([3, 6], [-1, 0])).value == 2
    assert distance(point, MergeTree([5, 1], [-1, 0])).value == 3


def test_simplification_keeps_what_reaches_the_threshold():
    tree = path_tree([0, 10, 1, 5, 2, 4, 3, 4])
    assert (tree.diagram @ [-1, 1]).tolist() == [10, 4, 2, 1]
    assert [tree.simplified(threshold).n_leaves for threshold in (0, 2, 2.1, 99)] == [4, 3, 2, 1]
    assert [tree.simplified(max_nodes=n).n_leaves for n in (None, 0, 1, 5, 6)] == [4, 4, 1, 2, 3]
    assert tree.simplified(2.1).removed_persistence == 2
    assert tree.n_leaves == 4


@pytest.mark.parametrize(
    ("values", "parents", "message"),
    [
        ([0, np.nan], [-1, 0], "NaN"),
        ([0, np.inf], [-1, 0], "infinite"),
        (["low", "high"], [-1, 0], "not real numbers"),
        ([], [], "one number per node"),
        ([0, 1, 2], [-1, 2, 1], "cycle"),
        ([0, 1], [1, 0], "cycle"),
        ([0, 1], [-1, 5], r"parents\[1\] is 5"),
        ([0, 1], [-1, 0.5], r"parents\[1\] is 0.5"),
        ([0, 1], [-1, -1], "2 roots"),
        ([0, 1], [-1], "has 2 values"),
        ([1, 2, 0], [-1, 0, 0], "no merge tree"),
    ],
)
def test_bad_arrays_are_named(values, parents, message):
    with pytest.raises(InputError, match=f"'probe'.*{message}"):
        MergeTree(values, parents, name="probe")


@pytest.mark.parametrize("options", [{"threshold": -1}, {"threshold": np.nan}, {"max_nodes": -2}])
def test_bad_simplification_is_refused(options):
    with pytest.raises(InputError, match="Use a"):
        path_tree([0, 1]).simplified(**options)


def test_mixed_types_are_refused():
    with pytest.raises(InputError, match="'up' is a split tree and 'down' is a join tree"):
        distance(MergeTree([0, 1], [-1, 0], name="up"), MergeTree([1, 0], [-1, 0], name="down"))


def test_sizes_past_the_limits_are_refused():
    count = limits.MAX_TREE_NODES + 1
    with pytest.raises(InputError, match="limit is 5,000,000"):
        MergeTree(np.zeros(count), np.arange(count) - 1)
    with pytest.raises(InputError, match="limit is 10,000"):
        distance_matrix([path_tree([0, 1])] * (limits.MAX_TREES + 1))
