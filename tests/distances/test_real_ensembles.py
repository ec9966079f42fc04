from functools import cache

import numpy as np
import pytest

from merge_tree_matching import distance, distance_matrix, read_field_trees, read_trees
from reference import replayed
from support import REAL, close, lag_means, nearest_neighbours, needs_real_data

pytestmark = needs_real_data
NAMES = "vortex_street", "heated_flow", "shapes", "isabel"


@cache
def trees(name):
    return read_trees(REAL / "ensembles" / f"{name}.vtm")


@cache
def matrix(name, nodes=None, metric="matching"):
    return distance_matrix([tree.simplified(max_nodes=nodes) for tree in trees(name)], metric)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("nodes", [None, 14])
def test_every_pair_is_exact_and_as_expected(name, nodes):
    expected = np.load(REAL / "ensembles" / f"{name}_{'14_nodes' if nodes else 'full'}.npz")
    assert matrix(name, nodes).exact.all()
    close(matrix(name, nodes).values, expected["matching"])
    close(matrix(name, nodes).bottleneck, expected["bottleneck"])
    close(matrix(name, nodes, "interleaving").values, expected["matching"])


@pytest.mark.parametrize("name", NAMES)
def test_the_bounds_from_14_nodes_hold_the_full_distance(name):
    lower, upper = matrix(name, 14).unsimplified_bounds()
    assert (lower <= matrix(name).values).all()
    assert (matrix(name).values <= upper).all()


@pytest.mark.parametrize("name", NAMES[:3])
def test_matchings_replay_to_their_values(name):
    for first, second in [(0, 1), (4, 13), (2, 19), (-7, -3)]:
        result = distance(trees(name)[first], trees(name)[second])
        assert replayed(result.matching) == result.value


def test_the_vortex_street_has_its_period_and_half_of_it():
    means = lag_means(matrix("vortex_street").values)
    assert min(range(10, 120), key=means.get) in (74, 75)
    assert min(range(10, 60), key=means.get) == 37


def test_heated_flow_is_often_above_the_bottleneck_distance():
    assert np.triu(matrix("heated_flow").values > matrix("heated_flow").bottleneck).sum() == 166


def test_cats_are_nearest_to_cats_and_lions_to_lions():
    is_cat = np.array([name.startswith("cat") for name in matrix("shapes").names])
    assert is_cat.sum() == 10
    assert (is_cat[nearest_neighbours(matrix("shapes").values)] == is_cat).all()


def test_isabel_has_three_phases():
    assert (nearest_neighbours(matrix("isabel").values) // 4 == np.arange(12) // 4).all()


def test_our_trees_of_the_real_fields_are_those_of_ttk():
    ours = read_field_trees(REAL / "fields" / "vortex_street")
    ours += read_field_trees(REAL / "fields" / "isabel_0002.vti")
    theirs = [*trees("vortex_street"), trees("isabel")[0]]
    assert [distance(a, b).value for a, b in zip(ours, theirs)] == [0] * 158
