"""Work that cannot fit into memory is refused before it starts."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from pathlib import Path

from ...errors import InputError

#: Less than this is not worth a look at the system's files.
_SMALL = 1 << 27


def check_room(label: str, what: str, size: int, remedy: str) -> None:
    if size > _SMALL and size > (free := free_memory()):
        raise InputError(
            f"{label} needs {size / 1e9:,.1f} GB of memory for {what}, and {free / 1e9:,.1f} GB "
            f"are free. {remedy}"
        )


def free_memory() -> float:
    """The least that the machine, a container and `ulimit -v` leave. Only Linux tells."""
    machine = _number("/proc/meminfo", "MemAvailable:") + _number("/proc/meminfo", "SwapFree:")
    mapped = 1024 * _number("/proc/self/status", "VmSize:")
    held = 1024 * _number("/proc/self/status", "RssAnon:")
    limits = [
        1024 * machine,
        _number("/proc/self/limits", "Max address space") - mapped,
        _number("/sys/fs/cgroup/memory.max") - held,
        _number("/sys/fs/cgroup/memory/memory.limit_in_bytes") - held,
    ]
    return min((limit for limit in limits if not math.isnan(limit)), default=math.inf)


def _number(path: str, after: str = "") -> float:
    with suppress(OSError):
        if found := re.search(rf"(?m)^{after}\s*(\d+)", Path(path).read_text(errors="replace")):
            return float(found[1])
    return math.nan
