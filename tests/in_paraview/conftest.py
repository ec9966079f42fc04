"""Runs functions of the tests inside a real ParaView, started by the launcher."""

import inspect
import json
import os
import shutil
import signal
import subprocess
import textwrap
from pathlib import Path
from typing import Any, NamedTuple

import pytest

from support import ROOT, unavailable

HERE = Path(__file__).parent
XVFB = "xvfb-run", "-a", "-s", "-screen 0 1920x1200x24 -noreset"
MPIRUN = "mpirun", "--oversubscribe", "-np"


class Outcome(NamedTuple):
    value: Any
    log: str


class ParaView:
    def __init__(self, folder):
        self.folder = folder
        self.launcher = [ROOT / "mtmd-paraview"]
        kept = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        self.environment = {
            **kept,
            "PYTHONPATH": str(HERE),
            "XDG_CONFIG_HOME": str(folder / "config"),
            "OMPI_MCA_mpi_yield_when_idle": "1",  # there may be more ranks than cores
            "OMPI_ALLOW_RUN_AS_ROOT": "1",
            "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        }

    def script(self, function, *arguments):
        """A file that calls a function, which sees `inside` and no other global."""
        source = textwrap.dedent(inspect.getsource(function))
        given = json.dumps(arguments, default=str)
        path = self.folder / f"{function.__name__}.py"
        result = str(self.folder / "result.json")
        path.write_text(
            f"import inside\n{source}\ninside.report({function.__name__}, {given!r}, {result!r})\n"
        )
        return path

    def start(self, *command):
        for program in {"pvpython", "xvfb-run", "mpirun"}.intersection(["pvpython", *command]):
            if not shutil.which(program):
                unavailable(f"{program} is not installed")
        return subprocess.Popen(
            [*self.launcher, *command],
            env=self.environment,
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def finish(self, process, status=0):
        try:
            log = process.communicate(timeout=120)[0]
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            pytest.fail(f"ParaView hung:\n{process.communicate()[0]}")
        assert process.returncode == status, log
        assert "fault of the plugin" not in log, log
        result = self.folder / "result.json"
        value = json.loads(result.read_text()) if result.exists() else None
        result.unlink(missing_ok=True)
        return Outcome(value, log)

    def __call__(self, function, *arguments, program=("pvpython",)):
        outcome = self.finish(self.start(*program, self.script(function, *arguments)))
        assert outcome.value is not None, outcome.log
        return outcome

    def with_display(self, function, *arguments):
        return self(function, *arguments, program=(*XVFB, "pvpython"))

    def on_ranks(self, count, function, *arguments):
        return self(function, *arguments, program=(*MPIRUN, str(count), "pvbatch"))

    def command(self, *command, status=0):
        return self.finish(self.start(*XVFB, *command), status)


@pytest.fixture
def paraview(tmp_path):
    return ParaView(tmp_path)
