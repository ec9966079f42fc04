"""The options that summarize the matrix, and the command that starts from a saved one."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..analysis.summary.clusters import LINKAGES
from ..analysis.summary.result import Summary
from ..analysis.summary.summarize import SERIES, Request, Summarizer
from ..ensemble.settings import picked
from ..outputs.figures import require_matplotlib
from ..outputs.saving.summary import write_lags, write_summary
from .file_names import ending
from .matrix import table_of
from .run import Run

FOR_SAVED: tuple[str, ...] = (
    "summary",
    "lags",
    "clusters",
    "key_frames",
    "tolerance",
    "series",
    "linkage",
)


def add_options(command: ArgumentParser) -> None:
    about = "The input may also be one matrix that --output saved; then no distance is computed."
    add = command.add_argument_group("summary", about).add_argument
    add(
        "--summary",
        action="append",
        default=[],
        type=ending(".csv", ".png"),
        metavar="FILE",
        help="clusters, map and outliers, as a .csv table or a .png figure; may be repeated",
    )
    add("--clusters", type=int, metavar="K", help="how many (default: by the silhouette)")
    add("--linkage", choices=LINKAGES, default="average", help="default: average")
    add("--series", choices=SERIES, default="auto", help="whether the members are steps in order")
    add("--key-frames", type=int, metavar="K", help="the K steps that stand best for a series")
    add(
        "--tolerance",
        type=float,
        metavar="X",
        help="or the fewest key frames that leave no step farther than X",
    )
    add("--lags", type=ending(".csv"), metavar="FILE", help="the mean distance by lag, as .csv")


def files(given: Namespace) -> list[Path]:
    _request(given)
    for path in given.summary:
        if path.suffix.lower() == ".png":
            require_matplotlib(path)
    return [*given.summary, *filter(None, [given.lags])]


def replaces_matrix(given: Namespace) -> bool:
    return bool(given.summary or given.lags)


def check(run: Run) -> None:
    if _is_asked(run) and not run.saved_matrix:
        _request(run.given).check_members(len(run.ensemble.trees))


def write(run: Run) -> None:
    if not _is_asked(run):
        return
    summary = run.once(summary_of)
    for path in run.given.summary:
        write_summary(summary, path, None if run.saved_matrix else run.ensemble.trees)
    if run.given.lags:
        write_lags(summary, run.given.lags)
    for finding in summary.findings():
        run.tell(finding)


def summary_of(run: Run) -> Summary:
    table, request = run.once(table_of), _request(run.given)
    request.check_members(len(table.names))
    return Summarizer(table).summary(request)


def _request(given: Namespace) -> Request:
    return picked(Request.checked, vars(given))


def _is_asked(run: Run) -> bool:
    is_set = run.given.clusters is not None or _request(run.given) != Request.checked()
    return is_set or replaces_matrix(run.given) or bool(run.saved_matrix or run.given.report)
