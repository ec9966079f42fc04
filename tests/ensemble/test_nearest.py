import pickle
import warnings
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

from merge_tree_matching import (
    InputError,
    MergeTree,
    MergeTreeWarning,
    distance,
    distance_matrix,
    nearest,
    read_trees,
)
from merge_tree_matching.ensemble import bounds, members, workers
from support import GAP_CASES, METRICS, REAL, needs_real_data, path_tree, random_trees, trees_of

TREES = random_trees(40, 14)


def by_matrix(values, k):
    index = np.argsort(values, axis=1, kind="stable")[:, :k]
    return index.tolist(), np.take_along_axis(values, index, 1).tolist()


def others(values):
    return np.where(np.eye(len(values)), np.inf, values)


def listed(found):
    return found.index.tolist(), found.distance.tolist()


def tied_trees(seed, count=24):
    """Few levels, so that distances tie; with duplicates, constants and both tree types."""
    random = np.random.default_rng(seed)
    paths = [random.integers(0, 5, random.integers(1, 14)) for _ in range(count)]
    paths += [paths[at] for at in random.integers(0, count, 6)]
    trees = [path_tree(path.tolist()) for path in paths]
    sign = (-1) ** seed
    return [
        MergeTree(sign * one.values, one.parents, points=random.integers(1, 4, (one.n_nodes, 3)))
        for one in trees
    ]


@pytest.mark.parametrize("move", [None, 1.5])
@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("seed", range(2))
def test_neighbours_are_those_of_the_matrix(seed, metric, move, monkeypatch):
    monkeypatch.setattr(bounds, "_FIRST_BATCH", 2)
    monkeypatch.setattr(members, "_KEPT_LEAVES", 40)
    trees, options = tied_trees(seed), {"metric": metric, "maximum_move": move}
    values = distance_matrix(trees, **options).values
    for k in 1, 4:
        found = nearest(trees, k=k, **options)
        assert listed(found) == by_matrix(others(values), k)
        assert found.exact.all()
    assert listed(nearest(trees[:9], trees[9:], 5, **options)) == by_matrix(values[:9, 9:], 5)


@pytest.mark.parametrize(
    ("scale", "offset"), [(1, 0), (1e-7, 1e6), (1e290, 0), (1e-320, 0), (1e-9, [0, 1e200, -3])]
)
def test_no_bound_passes_the_bottleneck_distance(scale, offset, monkeypatch):
    monkeypatch.setattr(bounds, "_LONG", 16)  # some trees have more branches, and some fewer
    random = np.random.default_rng(1)
    base = random.random(90)
    paths = [(base + 0.01 * at * random.random(90))[: 90 - 20 * (at % 4)] for at in range(14)]
    trees = [path_tree((one * scale + random.choice(np.ravel(offset))).tolist()) for one in paths]
    values = distance_matrix(trees, "bottleneck").values
    index = bounds.Bounds([tree.branches for tree in trees])
    for query, row in enumerate(values):
        found = list(index.rising(query, 0))
        assert found == sorted(found)
        assert sorted(other for _, other in found) == list(range(len(trees)))
        assert all(bound <= row[other] for bound, other in found)


def test_few_pairs_are_solved_even_among_duplicates():
    assert nearest(random_trees(200, 14)).solved_pairs < 200 * 6
    same = nearest([TREES[0]] * 200, k=2)
    assert same.solved_pairs <= 200 * 2
    assert same.index[:4].tolist() == [[1, 2], [0, 2], [0, 1], [0, 1]]


def test_a_rival_that_is_not_settled_leaves_the_set_unproven():
    query, hard = trees_of(GAP_CASES[0])
    unsettled = distance(query, hard, search_limit=0)
    gap = unsettled.value - unsettled.lower
    assert gap > 0

    def shifted(by):
        return MergeTree(query.values + by, query.parents)

    rivals = [hard, shifted(unsettled.lower + gap / 2), shifted(unsettled.lower / 2)]
    with pytest.warns(MergeTreeWarning, match="1 of 1 queries are not exact"):
        found = nearest(query, rivals, 2, search_limit=0)
    assert found.index.tolist() == [[2, 1]]
    assert np.array_equal(found.lower, found.distance)
    assert found.exact.tolist() == [[True, False]]


def test_a_pair_that_waited_gets_the_whole_search(monkeypatch):
    monkeypatch.setattr("merge_tree_matching.ensemble.nearest._BRIEF_SEARCH", 0)
    trees = [tree for case in GAP_CASES[:3] for tree in trees_of(case)] + TREES[:6]
    for k in 1, 3:
        found = nearest(trees, k=k)
        assert listed(found) == by_matrix(others(distance_matrix(trees).values), k)
        assert found.exact.all()


def test_simplification_comes_first():
    found = nearest(TREES, k=2, normalize=True, threshold=20, threshold_units="percent")
    values = distance_matrix([tree.normalized().simplified(0.2) for tree in TREES]).values
    assert listed(found) == by_matrix(others(values), 2)


def test_workers_and_executors_give_the_serial_bits(monkeypatch):
    monkeypatch.setattr(workers, "WORTH_PROCESSES", 0)
    serial, seen = listed(nearest(TREES, k=3)), []
    assert listed(nearest(TREES, k=3, workers=2, progress=lambda *at: seen.append(at))) == serial
    assert seen[-1] == (40, 40)
    with ProcessPoolExecutor(2) as executor:
        assert listed(nearest(TREES, k=3, executor=executor)) == serial


def test_a_result_names_and_explains_its_neighbours():
    found = pickle.loads(pickle.dumps(nearest(TREES[:2], TREES[2:], 3)))
    table, index = found.table(), found.index[1, 2]
    assert [column[-1] for column in table.values()][:5] == [1, "t1", 3, index, f"t{index + 2}"]
    pair = found.pair(1, 3)
    assert pair.value == table["Distance"][-1]
    assert pair.matching.second.tree.name == found.names[1][2]
    assert nearest(TREES).pair(39).matching.first.tree.name == "t39"
    with pytest.raises(InputError, match="from 1 to 3"):
        found.pair(0, 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"k": 40}, "is 40, but a tree has 39 others"),
        ({"k": 4, "reference": TREES[:3]}, "the reference has 3 trees"),
        ({"k": 0}, "1 or more"),
        ({"reference": []}, "reference trees are an empty list"),
        ({"reference": "store.npz"}, "read_trees"),
        ({"reference": 5}, "reference trees are 5"),
        ({"queries": TREES[0]}, "only one tree"),
        ({"reference": [MergeTree([1, 0], [-1, 0])]}, "Split and join trees are mixed"),
        ({"maximum_move": 1}, "'t0' has no positions"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        nearest(**{"queries": TREES, **arguments})


def test_trees_of_which_only_some_were_normalized_give_a_warning():
    with pytest.warns(MergeTreeWarning, match="'t1' was scaled.*'t0' was not"):
        nearest(TREES[0], [TREES[1].normalized()])


@needs_real_data
@pytest.mark.parametrize("name", ["vortex_street", "shapes"])
def test_real_ensembles_against_an_independent_matrix(name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        trees = read_trees(REAL / "ensembles" / f"{name}.vtm")
    values = others(np.load(REAL / "ensembles" / f"{name}_full.npz")["matching"])
    found = nearest(trees, k=3)
    np.testing.assert_allclose(found.distance, np.sort(values)[:, :3], rtol=1e-9)
    np.testing.assert_allclose(found.distance, np.take_along_axis(values, found.index, 1), 1e-9)
