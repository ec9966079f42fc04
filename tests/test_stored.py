"""What earlier releases wrote still opens whole."""

import pickle

import numpy as np

from merge_tree_matching import distance, distance_matrix, read_trees
from support import DATA, TTK

TREES = read_trees(TTK / "abc_split_ensemble.vtm")


class AnyNumpy(pickle.Unpickler):
    """The sample was written under numpy 2, whose arrays numpy 1 knows by another module's name."""

    def find_class(self, module, name):
        if np.__version__.startswith("1."):
            module = module.replace("numpy._core", "numpy.core")
        return super().find_class(module, name)


def stored(name, version=1):
    with (DATA / "frozen" / f"version_{version}.pickle").open("rb") as file:
        return AnyNumpy(file).load()[name]


def test_pickled_trees():
    trees, expected = stored("trees"), [*TREES[:2], TREES[2].simplified(max_nodes=4)]
    for tree, fresh in zip(trees, expected):
        for name in "name", "values", "parents", "points", "vertex_ids", "removed_persistence":
            assert np.array_equal(getattr(tree, name), getattr(fresh, name))
    assert np.array_equal(distance_matrix(trees).values, distance_matrix(expected).values)


def test_a_pickled_matrix():
    matrix, expected = stored("matrix"), distance_matrix(TREES)
    for name in "metric", "names", "values", "lower", "exact", "bottleneck":
        assert np.array_equal(getattr(matrix, name), getattr(expected, name))
    assert np.array_equal(matrix.unsimplified_bounds(), expected.unsimplified_bounds())


def test_a_pickled_distance_with_its_matching():
    result, expected = stored("distance", 2), distance(TREES[0], TREES[2])
    assert (result.value, result.matching.explain()) == (
        expected.value,
        expected.matching.explain(),
    )
    assert result.matching.differences()["Cost"][0] == expected.value
