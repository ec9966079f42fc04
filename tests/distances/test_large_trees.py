import numpy as np
import pytest

from merge_tree_matching import distance, matching_to_vtk, tree_from_field
from reference import replayed
from support import path_tree


def test_a_tree_nested_5000_deep_needs_no_recursion():
    depth = np.arange(5000.0)
    field = np.column_stack([4 * depth, 60_000 - 4 * depth]).ravel()
    a, b = path_tree(field.tolist()), path_tree((field + np.arange(10_000) % 3 / 2).tolist())
    result = distance(a, b)
    assert (result.value, result.exact) == (1, True)
    assert result.matching.first.parent.tolist() == list(range(-1, 4999))
    assert matching_to_vtk(result).GetNumberOfLines() > 10_000


def perturbed(side, noise, seed):
    random = np.random.default_rng(seed)
    field = random.random((side, side))
    return tree_from_field(field), tree_from_field(
        field + random.uniform(-noise, noise, field.shape)
    )


@pytest.mark.parametrize(("side", "noise"), [(60, 1e-2), (150, 1e-3)])
def test_thousands_of_big_leaves_are_matched_exactly(side, noise):
    result = distance(*perturbed(side, noise, 1))
    assert result.exact
    assert result.bottleneck <= result.value <= noise
    assert result.matching.cost == result.value


def test_where_the_leaves_lie_changes_no_exact_distance():
    a, b = perturbed(60, 1e-3, 2)
    with_places = distance(a, b)
    a.branches.places = b.branches.places = None
    without = distance(a, b)
    assert with_places.exact and without.exact
    assert with_places.value == without.value


@pytest.mark.parametrize("limit", [0, 300, None])
def test_a_large_matching_replays_to_its_value_at_any_limit(limit):
    result = distance(*perturbed(50, 1e-2, 3), search_limit=limit)
    assert result.lower <= 1e-2
    assert replayed(result.matching) == result.value >= result.lower
