"""How many cores this process may use, which on a shared machine is fewer than it has."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath


def available_cores(root: Path = Path("/")) -> int:
    """The least of what affinity, SLURM and the control groups of a container allow."""
    has_affinity = hasattr(os, "sched_getaffinity")
    limits = [len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1]
    with suppress(ValueError):
        granted = os.environ.get("SLURM_CPUS_PER_TASK") or os.environ.get("SLURM_CPUS_ON_NODE", "")
        limits.append(int(granted))
    for files in _quota_files(root):
        with suppress(OSError, ValueError, ZeroDivisionError):  # no quota is "max", or -1
            quota, period = " ".join(file.read_text() for file in files).split()
            limits.append(math.ceil(int(quota) / int(period)))
    return min(limit for limit in limits if limit > 0)


def _quota_files(root: Path) -> Iterator[list[Path]]:
    """Those of our own groups and of all above them. A container sees its own at the top."""
    try:
        lines = (root / "proc/self/cgroup").read_text(errors="replace").splitlines()
    except OSError:
        return
    for line in lines:
        controllers, _, path = line.partition(":")[2].partition(":")
        own = PurePosixPath(path.lstrip("/"))
        for group in own, *own.parents:
            if not controllers:  # version 2
                yield [root / "sys/fs/cgroup" / group / "cpu.max"]
            elif "cpu" in controllers.split(","):
                for mount in {"cpu", controllers}:
                    folder = root / "sys/fs/cgroup" / mount / group
                    yield [folder / "cpu.cfs_quota_us", folder / "cpu.cfs_period_us"]
