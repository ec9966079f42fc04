import shutil
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from merge_tree_matching import (
    InputError,
    MergeTree,
    MergeTreeWarning,
    cross_distances,
    distance_matrix,
)
from merge_tree_matching.ensemble import tiles, workers
from support import DATA, GAP_CASES, random_trees, trees_of

TREES = [tree.simplified(0.1) for tree in random_trees(68, 10)]
ROWS, COLUMNS = TREES[:33], TREES[33:]
GAPS = [tree for case in GAP_CASES[:2] for tree in trees_of(case)]


@pytest.fixture(scope="module")
def whole():
    return distance_matrix(TREES)


@pytest.fixture
def solved_here(monkeypatch):
    calls, solve = [], tiles.solve
    monkeypatch.setattr(tiles, "solve", lambda *pair: calls.append(pair) or solve(*pair))
    return calls


def test_it_is_a_block_of_the_full_matrix(whole):
    found = cross_distances(ROWS, COLUMNS)
    for name in "values", "lower", "exact", "bottleneck":
        assert np.array_equal(getattr(found, name), getattr(whole, name)[:33, 33:])
    bounds = np.array(whole.unsimplified_bounds())[:, :33, 33:]
    assert np.array_equal(found.unsimplified_bounds(), bounds)
    assert found.row_names + found.column_names == whole.names
    assert cross_distances(TREES[0], TREES[:2]).values.tolist() == [[0, whole.values[0, 1]]]


def test_workers_and_executors_give_the_serial_bits(whole, monkeypatch):
    monkeypatch.setattr(workers, "WORTH_PROCESSES", 0)
    with ThreadPoolExecutor(2) as executor:
        for sharing in {"workers": 2}, {"executor": executor}:
            found = cross_distances(ROWS[:5], COLUMNS, **sharing)
            assert np.array_equal(found.values, whole.values[:5, 33:])


def test_a_checkpoint_resumes_and_serves_no_other_shape(whole, solved_here, tmp_path):
    def stop(done, total):
        if done > total / 2:
            raise KeyboardInterrupt

    path = tmp_path / "run"
    with pytest.raises(KeyboardInterrupt):
        cross_distances(ROWS, COLUMNS, checkpoint=path, progress=stop)
    with pytest.raises(InputError, match="another shape"):
        cross_distances(TREES[:35], TREES[35:], checkpoint=path)
    with pytest.raises(InputError, match="another shape"):
        distance_matrix(TREES, checkpoint=path)
    found = cross_distances(ROWS, COLUMNS, checkpoint=path)
    assert np.array_equal(found.values, whole.values[:33, 33:])
    assert len(solved_here) == 33 * 35


def test_the_checkpoint_of_version_3_still_resumes(solved_here, tmp_path):
    path = shutil.copy(DATA / "frozen" / "version_3.checkpoint", tmp_path)
    resumed = cross_distances(GAPS[:2], GAPS[1:], checkpoint=path, search_limit=1_000_000)
    assert len(solved_here) == 3
    assert np.array_equal(resumed.values, distance_matrix(GAPS).values[:2, 1:])


def test_a_checkpoint_under_a_maximum_move_covers_the_periods(tmp_path):
    def tree(periods):
        return MergeTree([0, 1], [-1, 0], points=[[0, 0, 0], [1, 0, 0]], periods=periods)

    options = {"checkpoint": tmp_path / "run", "maximum_move": 1}
    cross_distances(tree([4, 0, 0]), tree([4, 0, 0]), **options)
    for periods in [0, 0, 0], [5, 0, 0]:
        with pytest.raises(InputError, match="other periods"):
            cross_distances(tree(periods), tree(periods), **options)


def test_pairs_that_are_not_exact_give_a_warning():
    with pytest.warns(MergeTreeWarning, match=r"1 of 2 pairs .*\(row 0 and column 1\)"):
        found = cross_distances(GAPS[:1], GAPS[:2], search_limit=0)
    assert found.exact.tolist() == [[True, False]]


def test_too_many_pairs_are_refused_at_once():
    with pytest.raises(InputError, match=r"limit is 50,000,000.*nearest"):
        cross_distances(TREES[:1] * 8000, TREES[:1] * 8000)
