"""The option that writes the report, and the command that the report quotes."""

from __future__ import annotations

import os
import shlex
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from .. import __version__
from ..analysis.tracks.result import Tracks
from ..distances.options import Options
from ..ensemble.settings import Simplification
from ..errors import InputError
from . import tracks
from .file_names import ending
from .inputs import add_input_options
from .matrix import table_of
from .run import Run
from .summary import summary_of
from .terminal import progress_bar

if TYPE_CHECKING:
    from ..outputs.report.document import Origin

FOR_SAVED: tuple[str, ...] = ("report", "title")


def add_options(command: ArgumentParser) -> None:
    add = command.add_argument_group("report").add_argument
    add(
        "--report",
        type=ending(".html", ".htm"),
        metavar="FILE",
        help="the findings and the telling pairs as one .html page, to explore and to send",
    )
    add("--title", metavar="TEXT", help="of the report (default: the name of the input)")


def files(given: Namespace) -> list[Path]:
    if not given.report:
        if given.title:
            raise InputError(
                "--title is that of a report. Add --report FILE.html, or leave it out."
            )
        return []
    from ..outputs.report.document import require_libraries

    require_libraries()
    return [given.report]


def replaces_matrix(given: Namespace) -> bool:
    return bool(given.report)


def check(run: Run) -> None:
    if run.given.report:
        from ..workflows.report.making import check_size

        check_size(len(run.once(table_of).names if run.saved_matrix else run.ensemble.trees))
        _asked_tracks(run)


def write(run: Run) -> None:
    given, compared = run.given, None
    if not given.report:
        return
    from ..workflows.report.compared import Compared
    from ..workflows.report.making import save_report

    if not run.saved_matrix:
        from ..workflows.regions import segmented_member

        segmented = partial(segmented_member, run.members)
        trees, options = run.ensemble.trees, run.settings.options
        compared = Compared(trees, options, segmented, tracks=_asked_tracks(run))
    summary = run.once(summary_of)
    title = given.title or Path(_shared_path(given.inputs)).name or given.report.stem
    with progress_bar("views", given.quiet) as progress:
        save_report(
            given.report, title, summary, _origin(run), compared, run.settings.workers, progress
        )
    run.tell(f"Open {given.report} in a browser.")


def _asked_tracks(run: Run) -> Tracks | None:
    is_asked = run.given.minimum_persistence or tracks.files(run.given)
    return run.once(tracks.tracks_of) if is_asked else None


def _origin(run: Run) -> Origin:
    """It names no folder of this machine that the user did not type as a relative path."""
    from ..outputs.report.document import Origin

    inputs, instruction = run.given.inputs, "This command explains it:"
    if any(map(os.path.isabs, inputs)):
        home = _shared_path([os.path.dirname(os.path.abspath(path)) for path in inputs])
        inputs = [os.path.relpath(path, home) if home else Path(path).name for path in inputs]
        instruction = "In the folder that holds the inputs, this command explains it:"
    options = _options(run)
    words = ["mtmd", *(f"./{path}" if path.startswith("-") else path for path in inputs), *options]
    if run.saved_matrix:
        metric = run.once(table_of).metric
        words = ["mtmd", "INPUTS", *[f"--metric={metric}"] * (metric not in ("", "matching"))]
        instruction = "With the inputs and options that made the matrix, this command explains it:"
    command: list[str | int] = [f"{shlex.join(words)} --first-tree ", 0, " --second-tree ", 1]
    command.append(" --differences differences.csv --matching matching.png")
    settings = {"Options": shlex.join(options)} if options else {}
    return Origin(__version__, inputs, settings, instruction, command)


def _options(run: Run) -> list[str]:
    """Those that bear on a distance, and are not at their defaults."""
    reading = ArgumentParser(add_help=False)
    add_input_options(reading)
    options = [(one.option_strings[0], one.dest, one.default) for one in reading._actions]
    defaults = {**asdict(Options.checked()), **asdict(Simplification())}
    options += [(f"--{name.replace('_', '-')}", name, one) for name, one in defaults.items()]
    words = []
    for flag, name, default in options:
        if (value := getattr(run.given, name, None)) not in (None, default):
            values = value if isinstance(value, list) else [value]
            words += [flag if isinstance(one, bool) else f"{flag}={one}" for one in values]
    return words


def _shared_path(paths: list[str]) -> str:
    """Empty if they lie on several drives."""
    try:
        return os.path.commonpath([os.path.abspath(path) for path in paths])
    except ValueError:
        return ""
