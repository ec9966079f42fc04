"""What the benchmarks share. Each figure is a ratio of two times taken in turn, in one run."""

from __future__ import annotations

import io
import os
import subprocess
import sys
import tarfile
import time
from collections.abc import Callable, Iterable
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any

REAL = Path(os.environ.get("MTMD_REAL_DATA", Path(__file__).resolve().parents[2] / "shared/data"))
RELEASE = "cbbb5e9"


def released(folder: str) -> Any:
    """The package of release 1.1, from git, under the name `released`."""
    command = ["git", "archive", RELEASE, "plugin/merge_tree_matching"]
    archive = subprocess.run(
        command, cwd=Path(__file__).parents[1], capture_output=True, check=True
    )
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder)
    spec = spec_from_file_location("released", Path(folder, command[-1], "__init__.py"))
    assert spec is not None and spec.loader is not None
    sys.modules["released"] = package = module_from_spec(spec)
    spec.loader.exec_module(package)
    return package


def real(path: str) -> Path:
    if not (REAL / path).exists():
        sys.exit(f"This benchmark needs {path}. Set MTMD_REAL_DATA to the folder that holds it.")
    return REAL / path


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    """The CPU seconds, and the result."""
    start = time.process_time()
    result = work(*arguments)
    return time.process_time() - start, result


def in_turn(*works: Callable[[], object], rounds: int) -> list[float]:
    """The best time of each, so that a busy moment of the machine harms neither."""
    return [min(times) for times in zip(*([seconds(one) for one in works] for _ in range(rounds)))]


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def table(header: list[str], rows: Iterable[list[object]]) -> None:
    for row in header, ["---"] * len(header):
        print("|", " | ".join(row), "|")
    for cells in rows:
        print("|", " | ".join(map(str, cells)), "|", flush=True)
    print()
