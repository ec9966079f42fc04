import numpy as np
import pytest

from merge_tree_matching import MergeTree, tree_from_field


@pytest.mark.parametrize("tree_type", ["split", "join"])
def test_the_values_span_zero_to_one_and_all_else_stays(tree_type):
    whole = tree_from_field(np.array([4.0, 12, 6, 10, 8, 9, 5, 11]), tree_type=tree_type)
    tree = whole.simplified(1.5)
    scaled = tree.normalized()
    assert scaled.values.tolist() == ((tree.values - 4) / 8).tolist()
    assert scaled.removed_persistence == 1 / 8
    for name in "tree_type", "parents", "points", "node_ids", "vertex_ids":
        assert np.array_equal(getattr(scaled, name), getattr(tree, name))


def test_a_constant_tree_lies_at_zero():
    assert MergeTree([3, 3], [-1, 0]).normalized().values.tolist() == [0, 0]
