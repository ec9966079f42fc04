import multiprocessing
import os
import resource
import shutil
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

from merge_tree_matching import (
    InputError,
    MergeTree,
    MergeTreeWarning,
    WorkerError,
    distance,
    distance_matrix,
)
from merge_tree_matching.ensemble import pool, tiles, workers
from support import DATA, GAP_CASES, random_trees, trees_of

TREES = random_trees(35, 14)


@pytest.fixture(scope="module")
def serial():
    return distance_matrix(TREES)


@pytest.fixture
def eager(monkeypatch):
    monkeypatch.setattr(workers, "WORTH_PROCESSES", 0)


@pytest.fixture
def solved_here(monkeypatch):
    calls, solve = [], tiles.solve
    monkeypatch.setattr(tiles, "solve", lambda *pair: calls.append(pair) or solve(*pair))
    return calls


def assert_same(found, expected):
    for name in "values", "lower", "exact", "bottleneck":
        assert getattr(found, name).tobytes() == getattr(expected, name).tobytes()


def test_the_matrix_holds_every_pair(serial):
    expected = [[distance(a, b).value for b in TREES] for a in TREES]
    assert serial.values.tolist() == expected
    assert serial.exact.all()
    assert serial.names[:2] == ["t0", "t1"]


def test_progress_rises_to_the_number_of_pairs():
    seen = []
    distance_matrix(TREES[:5], progress=lambda done, total: seen.append((done, total)))
    assert seen == [(done, 10) for done in range(11)]


def test_pairs_that_are_not_exact_give_one_warning():
    trees = [tree for case in GAP_CASES[:2] for tree in trees_of(case)]
    with pytest.warns(MergeTreeWarning, match="Raise the search limit") as caught:
        matrix = distance_matrix(trees, search_limit=100)
    assert len(caught) == 1
    assert str(caught[0].message).startswith(f"{(~matrix.exact).sum() // 2} of 6 pairs")


@pytest.mark.parametrize("given", [[], TREES[:1], TREES[0], [TREES[0], "b.vtu"]])
def test_fewer_than_two_trees_are_refused(given):
    with pytest.raises(InputError, match="Give"):
        distance_matrix(given)


@pytest.mark.parametrize("fork", [True, False])
def test_workers_give_the_serial_bits(serial, eager, solved_here, monkeypatch, fork):
    monkeypatch.setattr(pool, "CAN_FORK", fork)
    assert_same(distance_matrix(TREES, workers=2), serial)
    assert len(solved_here) < 10


def test_a_small_job_stays_in_this_process(solved_here):
    distance_matrix(TREES[:3], workers=4)
    assert len(solved_here) == 3


def test_a_dead_worker_is_an_error(eager):
    def kill_one(done, total):
        for child in multiprocessing.active_children()[:1]:
            os.kill(child.pid, signal.SIGKILL)

    with pytest.raises(WorkerError, match="fewer workers"):
        distance_matrix(TREES, workers=2, progress=kill_one)
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_an_executor_gives_the_serial_bits(serial, kind):
    with kind(2) as executor:
        assert_same(distance_matrix(TREES, executor=executor), serial)


def test_a_dask_cluster_gives_the_serial_bits(serial, solved_here):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        assert_same(distance_matrix(TREES, executor=client.get_executor()), serial)
        assert_same(distance_matrix(TREES, executor=client), serial)
    assert not solved_here


def stopped_after(count, path):
    def stop(done, total):
        if done >= count:
            raise KeyboardInterrupt(done)

    with pytest.raises(KeyboardInterrupt) as stopped:
        distance_matrix(TREES, checkpoint=path, progress=stop)
    return stopped.value.args[0]


def test_a_checkpoint_resumes_without_redoing_pairs(serial, solved_here, tmp_path):
    assert stopped_after(200, tmp_path / "run") == len(solved_here) < 595
    assert_same(distance_matrix(TREES, checkpoint=tmp_path / "run"), serial)
    assert_same(distance_matrix(TREES, checkpoint=tmp_path / "run"), serial)
    assert len(solved_here) == 595


@pytest.mark.parametrize("damage", [lambda old: old[:-7], lambda old: old[:-20] + b"x" * 20])
def test_a_damaged_record_is_done_again(serial, solved_here, tmp_path, damage):
    path = tmp_path / "run"
    stopped_after(200, path)
    path.write_bytes(damage(path.read_bytes()))
    assert_same(distance_matrix(TREES, checkpoint=path), serial)
    assert 595 < len(solved_here) <= 599


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"trees": TREES[::-1]}, "other trees"),
        ({"trees": [tree.simplified(0.2) for tree in TREES]}, "other trees"),
        ({"metric": "bottleneck"}, "another metric, matching"),
        ({"search_limit": 5}, "another search limit"),
    ],
)
def test_a_checkpoint_of_another_run_is_refused_and_kept(tmp_path, change, message):
    path = tmp_path / "run"
    stopped_after(20, path)
    before = path.read_bytes()
    with pytest.raises(InputError, match=message):
        distance_matrix(**{"trees": TREES, **change}, checkpoint=path)
    assert path.read_bytes() == before


def placed(trees, step=1.0):
    """Node `i` lies at `i * step` on a line."""
    return [
        MergeTree(tree.values, tree.parents, points=np.outer(range(tree.n_nodes), [step, 0, 0]))
        for tree in trees
    ]


def test_a_maximum_move_reaches_the_workers(eager):
    trees = placed(TREES[:6])
    matrix = distance_matrix(trees, workers=2, maximum_move=0.5)
    expected = [[distance(a, b, maximum_move=0.5).value for b in trees] for a in trees]
    assert matrix.values.tolist() == expected
    assert (matrix.values > distance_matrix(trees).values).any()


@pytest.mark.parametrize(
    ("made", "step", "resumed", "message"),
    [
        (1.5, 1, 2.5, "another maximum move, 1.5"),
        (1.5, 1, None, "another maximum move, 1.5"),
        (None, 1, 1.5, "another maximum move, 0"),
        (1.5, 2, 1.5, "leaves lie elsewhere"),
    ],
)
def test_a_checkpoint_of_other_moves_is_refused(tmp_path, made, step, resumed, message):
    path = tmp_path / "run"
    distance_matrix(placed(TREES[:3]), checkpoint=path, maximum_move=made)
    before = path.read_bytes()
    with pytest.raises(InputError, match=message):
        distance_matrix(placed(TREES[:3], step), checkpoint=path, maximum_move=resumed)
    assert path.read_bytes() == before


def test_a_checkpoint_that_cannot_grow_is_named_and_still_resumes(serial, solved_here, tmp_path):
    path = tmp_path / "run"
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (5000, limits[1]))
    try:
        with pytest.raises(InputError, match=r"run cannot grow \(File too large\).*run again"):
            distance_matrix(TREES, checkpoint=path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert len(solved_here) > 100
    assert_same(distance_matrix(TREES, checkpoint=path), serial)
    assert 595 < len(solved_here) <= 599


def test_the_checkpoint_of_version_2_still_resumes(solved_here, tmp_path):
    trees = placed(tree for case in GAP_CASES[:2] for tree in trees_of(case))
    path = shutil.copy(DATA / "frozen" / "version_2.checkpoint", tmp_path)
    resumed = distance_matrix(trees, checkpoint=path, search_limit=1_000_000, maximum_move=1.5)
    assert len(solved_here) == 3
    assert np.array_equal(resumed.values, distance_matrix(trees, maximum_move=1.5).values)


def test_a_file_that_is_no_checkpoint_is_kept(tmp_path):
    (tmp_path / "notes").write_text("my notes")
    with pytest.raises(InputError, match="no checkpoint"):
        distance_matrix(TREES, checkpoint=tmp_path / "notes")
    assert (tmp_path / "notes").read_text() == "my notes"


def test_the_checkpoint_of_version_1_still_resumes(solved_here, tmp_path):
    trees = [tree for case in GAP_CASES[:2] for tree in trees_of(case)]
    path = shutil.copy(DATA / "frozen" / "version_1.checkpoint", tmp_path)
    resumed = distance_matrix(trees, checkpoint=path, search_limit=1_000_000)
    assert len(solved_here) == 3
    assert np.array_equal(resumed.values, distance_matrix(trees).values)
