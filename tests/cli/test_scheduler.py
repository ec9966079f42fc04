import shutil

import numpy as np
import pytest

from support import SAMPLES


def test_a_dask_cluster_gives_the_same_matrix_from_another_folder(mtmd, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    shutil.copytree(SAMPLES / "two_trees", tmp_path / "here" / "vtk")
    np.save(tmp_path / "here" / "stack.npy", np.random.default_rng(0).random((4, 9, 9)))
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as watcher:
        monkeypatch.chdir(tmp_path / "here")  # the workers stay where they started
        for inputs, members in (["vtk"], 3), (["stack.npy", "--stack"], 4):
            with distributed.get_task_stream(watcher) as stream:
                shared = mtmd(*inputs, "--scheduler", cluster.scheduler_address)[0]
            assert shared == mtmd(*inputs, "--workers", 1)[0]
            assert len(shared) == 1 + members
            assert len(stream.data) >= 2  # fields, and then pairs


def test_an_address_that_is_none_is_named(mtmd):
    pytest.importorskip("distributed")
    said = mtmd(SAMPLES / "two_trees", "--scheduler", "nonsense://", status=1)[1]
    assert "scheduler at nonsense:// cannot be reached" in said
