"""The files that VTK's collections, multiblocks and parallel files list."""

from __future__ import annotations

import json
import math
import os
import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from ...errors import InputError, MergeTreeNotice, warn
from ..labelled.dataset import TIME
from .entry import Entry, unreadable
from .text_tables import decoded

SERIES = (".pvd", ".series")
GROUPS = (".vtm", ".vtpd", ".vtpc")
PARALLEL = (".pvtu", ".pvtp", ".pvti", ".pvtr", ".pvts")

#: Two times are one if they agree to this many digits. Sums of steps differ in the last few.
_DIGITS = 14


def parsed(path: Path) -> ElementTree.Element:
    """A collection that is still being written lacks its last tags, and is closed here."""
    content = re.sub(r"^\s*<\?xml.*?\?>", "", decoded(path), flags=re.DOTALL)
    content, appended, _ = content.partition("<AppendedData")
    if "<Collection" in content and "</Collection" not in content:
        content += "</Collection></VTKFile>"
    try:
        return ElementTree.fromstring(content + "</VTKFile>" * bool(appended))
    except (ElementTree.ParseError, ValueError) as error:
        raise unreadable(path, f"it is no XML ({error})") from None


def named_by(index: Path, name: str) -> Path:
    """Backslashes part folders, unless a file of that very name exists."""
    file = index.parent / name
    return file if os.path.exists(file) else index.parent / name.replace("\\", "/")


def existing(index: Path, name: str) -> Path:
    file = named_by(index, name)
    if not os.path.isfile(file):
        raise InputError(f"{index} lists {file}, which is missing. Copy its folder too.")
    if file.suffix.lower() in SERIES or file.resolve() == index.resolve():
        raise InputError(f"{index} lists {file}, which is no dataset. Save it again.")
    return file


def listed_names(path: Path) -> list[str]:
    """The names in a file of any of the three kinds; none for any other."""
    if path.suffix.lower() == ".series":
        return [name for name, _, _ in _of_series(path)]
    if path.suffix.lower() not in (*SERIES, *GROUPS, *PARALLEL):
        return []
    return [name for one in parsed(path).iter() if (name := one.get("file") or one.get("Source"))]


def steps_of(path: Path) -> list[Entry]:
    """The steps of a .pvd or a .series by their times, each with all its parts."""
    listed = _of_series(path) if path.suffix.lower() == ".series" else _of_pvd(path)
    if not listed:
        raise InputError(f"{path} lists no file. Save it again.")
    if all(time is None for _, time, _ in listed):
        files = tuple(existing(path, name) for name, _, _ in listed)
        parts = tuple(part for _, _, part in listed)
        are_parts = len(set(parts)) == len(parts)
        return [Entry(files, parts=parts)] if are_parts else [Entry((file,)) for file in files]
    steps: dict[float, dict[Path, str]] = defaultdict(dict)
    for name, time, part in listed:
        step, file = steps[_time(path, name, time)], existing(path, name)
        step.pop(file, None)  # the last listing counts
        step[file] = part
    if repeats := len(listed) - sum(map(len, steps.values())):
        warn(f"{path} repeats {repeats:,} of its entries, which count once.", MergeTreeNotice)
    return [
        Entry(tuple(steps[time]), {TIME: time}, tuple(steps[time].values()))
        for time in sorted(steps)
    ]


def common_stem(files: Iterable[Path]) -> str:
    """What the names of a step's parts share: step_7 for step_7_0 and step_7_1."""
    words = [re.findall(r"[_. -]*(?:[0-9]+|[^0-9_. -]+)", file.stem) for file in files]
    shared = "".join(alike[0] for alike in zip(*words) if len(set(alike)) == 1)
    return shared.lstrip("_. -") or "".join(words[-1])


def _time(path: Path, name: str, given: Any) -> float:
    try:
        time = float(str(given).replace(",", ".").lower().replace("d", "e"))  # as Fortran may
    except ValueError:
        time = math.nan
    if not math.isfinite(time):
        problem = "has no time" if given is None else f"has the time {given!r}"
        raise InputError(f"{path}: its step {name} {problem}. Give every step a number.")
    return float(f"{time:.{_DIGITS}g}")


def _of_pvd(path: Path) -> list[tuple[str, Any, str]]:
    return [
        (name, one.get("timestep") or None, f"{one.get('group', '')}/{one.get('part', '0')}")
        for one in parsed(path).iter("DataSet")
        if (name := one.get("file"))
    ]


def _of_series(path: Path) -> list[tuple[str, Any, str]]:
    try:
        content = re.sub(r",(\s*[]}])", r"\1", decoded(path))  # ParaView allows a last comma
        return [(str(one["name"]), one.get("time"), "") for one in json.loads(content)["files"]]
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise unreadable(path, f"it is no JSON list of files ({error})") from None
