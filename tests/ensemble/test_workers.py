import multiprocessing
import os
import signal
import time
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

from merge_tree_matching import InputError, MergeTreeNotice, WorkerError
from merge_tree_matching.ensemble import workers
from merge_tree_matching.ensemble.cores import available_cores
from merge_tree_matching.ensemble.workers import share_out


def napping(seconds):
    time.sleep(seconds)
    return seconds, os.getpid()


def failing(error):
    if isinstance(error, Exception):
        raise error
    os.kill(os.getpid(), error)


def processes_used(*arguments, **options):
    return {process for _, (_, process) in share_out(napping, *arguments, **options)}


@pytest.mark.parametrize("lazy", [list, iter, lambda tasks: (task for task in tasks)])
def test_results_keep_their_numbers_across_the_start_of_processes(monkeypatch, lazy):
    monkeypatch.setattr(workers, "WORTH_PROCESSES", 0.002)
    tasks = [number * 1e-7 for number in range(500)]
    found = list(share_out(napping, lazy(tasks), 2))
    assert [(number, seconds) for number, (seconds, _) in found] == list(enumerate(tasks))
    assert len({process for _, (_, process) in found}) > 1


def test_results_come_in_order_or_as_finished():
    with ThreadPoolExecutor(2) as executor:
        for ordered, expected in (True, [0, 1, 2]), (False, [1, 2, 0]):
            found = share_out(napping, [0.4, 0, 0.01], executor=executor, ordered=ordered)
            assert [number for number, _ in found] == expected


def test_only_a_long_job_starts_processes():
    assert processes_used([0] * 5, 4) == processes_used([0], 4, seconds=9) == {os.getpid()}
    assert os.getpid() not in processes_used([0] * 5, 4, seconds=9)


def test_few_heavy_tasks_are_under_way():
    tasks = iter([0] * 100)
    with ThreadPoolExecutor(2) as executor:
        next(share_out(napping, tasks, executor=executor, ordered=False, heavy=True))
    assert len(list(tasks)) == 96


def inside_a_pool():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        used = processes_used([0] * 5, 2, seconds=9)
    return used == {os.getpid()}, [one.category for one in caught]


def test_a_worker_of_a_pool_carries_on_with_one_core():
    with multiprocessing.Pool(1) as pool:
        assert pool.apply(inside_a_pool) == (True, [MergeTreeNotice])


@pytest.mark.parametrize(
    ("error", "kind", "message"),
    [
        (InputError("Mend it."), InputError, "^Mend it.$"),
        (KeyError("k"), WorkerError, "KeyError: 'k'"),
        (ModuleNotFoundError("h5py"), WorkerError, "h5py.*Install"),
        (MemoryError(), WorkerError, "out of memory"),
        (signal.SIGKILL, WorkerError, "signal 9|terminated abruptly"),
    ],
)
def test_a_failure_names_only_its_known_cause(error, kind, message):
    with ProcessPoolExecutor(1) as executor:
        for sharing in {"workers": 2, "seconds": 9}, {"executor": executor}:
            with pytest.raises(kind, match=message) as caught:
                list(share_out(failing, [error] * 2, **sharing))
            assert ("memory" in str(caught.value)) == isinstance(error, MemoryError)


def test_stopping_one_dask_call_spares_an_equal_one():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}
    with distributed.Client(processes=False, threads_per_worker=4, **options) as client:
        for executor in client, client.get_executor():
            tasks = [0, 0.5]
            stopped, spared = (share_out(napping, tasks, executor=executor) for _ in range(2))
            next(stopped), next(spared)
            stopped.close()
            assert [seconds for _, (seconds, _) in spared] == [0.5]


V1 = "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_"


@pytest.mark.parametrize(
    ("groups", "files", "slurm", "cores"),
    [
        ("0::/", {"sys/fs/cgroup/cpu.max": "max 100000"}, {}, 16),
        ("0::/", {"sys/fs/cgroup/cpu.max": "250000 100000"}, {}, 3),
        ("0::/job/step", {"sys/fs/cgroup/job/cpu.max": "5000 100000"}, {}, 1),
        ("3:cpu,cpuacct:/docker/a", {V1 + "quota_us": "400", V1 + "period_us": "100"}, {}, 4),
        ("3:cpu,cpuacct:/", {V1 + "quota_us": "-1", V1 + "period_us": "100"}, {}, 16),
        ("", {}, {"SLURM_CPUS_PER_TASK": "6", "SLURM_CPUS_ON_NODE": "12"}, 6),
        ("", {}, {"SLURM_CPUS_ON_NODE": "12"}, 12),
        ("", {}, {"SLURM_CPUS_ON_NODE": "64"}, 16),
    ],
)
def test_cores_heed_affinity_and_quotas(tmp_path, monkeypatch, groups, files, slurm, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    for name in "SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE":
        monkeypatch.setenv(name, slurm.get(name, ""))
    for name, text in {"proc/self/cgroup": groups, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert available_cores(tmp_path) == cores
