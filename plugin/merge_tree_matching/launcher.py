"""Starts a ParaView program with the plugin loaded. It needs only the standard library."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_USAGE = """\
usage: mtmd-paraview [PROGRAM] [ARGUMENT ...]

Runs PROGRAM with the Merge Tree Matching Distance plugin loaded. It is paraview (the default),
pvpython, pvbatch or pvserver, a path to one, or a wrapper such as mpirun or xvfb-run.

  mtmd-paraview
  mtmd-paraview paraview STATE.pvsm
  mtmd-paraview pvpython SCRIPT.py
  mtmd-paraview mpirun -np 4 pvbatch SCRIPT.py
"""


def plugin_path() -> Path:
    """The file to load in ParaView's Manage Plugins, or with `LoadPlugin`."""
    name = "MergeTreeMatchingDistance.py"
    installed = _PACKAGE / "paraview_plugin" / name
    return installed if installed.exists() else _PACKAGE.parent / name


def environment(base: Mapping[str, str]) -> dict[str, str]:
    """`base`, with what ParaView needs in order to find and load the plugin."""
    result = dict(base)
    for name, folder in (
        ("PV_PLUGIN_PATH", plugin_path().parent),
        ("PYTHONPATH", _PACKAGE / "startup"),
    ):
        others = [
            one for one in base.get(name, "").split(os.pathsep) if one not in ("", str(folder))
        ]
        result[name] = os.pathsep.join([str(folder), *others])
    return result


def main(arguments: Sequence[str] | None = None) -> int:
    command = list(sys.argv[1:] if arguments is None else arguments)
    if command[:1] in (["-h"], ["--help"]):
        print(_USAGE, end="")
        return 0
    if not command or command[0].startswith("-") or command[0].endswith(".pvsm"):
        command.insert(0, "paraview")
    program = shutil.which(command[0])
    if program is None:
        print(
            f"mtmd-paraview: {command[0]} was not found. Put ParaView's bin folder on PATH, or "
            "give the program's full path. On Debian: apt-get install paraview python3-paraview "
            "python3-scipy",
            file=sys.stderr,
        )
        return 127
    if os.name == "nt":
        return subprocess.call([program, *command[1:]], env=environment(os.environ))
    os.execve(program, [program, *command[1:]], environment(os.environ))


if __name__ == "__main__":
    sys.exit(main())
