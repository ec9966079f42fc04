"""The options that summarize the matrix, and the command that starts from a saved one."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from ..analysis.summary.clusters import LINKAGES
from ..analysis.summary.distance_table import DistanceTable
from ..analysis.summary.summarize import SERIES, Request, Summarizer
from ..ensemble.result import DistanceMatrix
from ..ensemble.settings import picked
from ..errors import InputError
from ..tree.merge_tree import MergeTree
from .file_names import ending
from .terminal import say

_OPTIONS = "summary", "lags", "clusters", "key_frames", "tolerance", "series", "linkage"
#: Any other option would change how distances are computed, or needs the trees.
_FOR_SAVED = (*_OPTIONS, "inputs", "heat_map", "quiet", "require_exact")


def add_summary_options(command: ArgumentParser) -> None:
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


def summary_files(given: Namespace) -> list[Path]:
    return [*given.summary, *filter(None, [given.lags])]


def summary_request(given: Namespace) -> Request | None:
    """What is asked for, if anything. It raises what can be known before any work."""
    from ..outputs.summary_files import require_matplotlib

    request = picked(Request.checked, vars(given))
    for path in given.summary:
        if path.suffix.lower() == ".png":
            require_matplotlib(path)
    asked = summary_files(given) or given.clusters is not None or request != Request.checked()
    return request if asked else None


def summarize_trees(
    given: Namespace, request: Request, matrix: DistanceMatrix, trees: Sequence[MergeTree]
) -> None:
    from ..outputs.tables import field_columns

    _summarize(given, request, DistanceTable.of_matrix(matrix, field_columns(trees)), trees)


def starts_from_matrix(given: Namespace) -> bool:
    from ..inputs.files.saved_matrix import is_saved_matrix

    saved = [path for path in given.inputs if os.path.isfile(path) and is_saved_matrix(path)]
    if saved and len(given.inputs) > 1:
        raise InputError(
            f"{saved[0]} is a saved matrix, among other inputs. Give it alone, or leave it out."
        )
    return bool(saved)


def summarize_saved(given: Namespace, command: ArgumentParser) -> bool:
    """Returns whether no distance is known to be inexact."""
    from ..inputs.files.saved_matrix import read_matrix
    from ..outputs.pictures.heat_map import write_heat_map

    (path,), defaults = given.inputs, vars(command.parse_args([]))
    for name, value in vars(given).items():
        if name not in _FOR_SAVED and value != defaults[name]:
            raise InputError(
                f"{path} is a saved matrix, to which --{name.replace('_', '-')} does not apply. "
                "Leave the option out, or start from the trees or fields."
            )
    request = summary_request(given) or Request.checked()
    table = read_matrix(path)
    if table.inexact_pairs is None:
        unknown = f"{path} does not record whether its distances are exact"
        if given.require_exact:
            raise InputError(f"{unknown}. Save the matrix as .npz, or leave out --require-exact.")
        if not given.quiet:
            say(f"note: {unknown}; a .npz does.")
    _summarize(given, request, table, None)
    if given.heat_map:
        write_heat_map(table, given.heat_map)
    return table.inexact_pairs is None or not table.inexact_pairs.any()


def _summarize(
    given: Namespace, request: Request, table: DistanceTable, trees: Sequence[MergeTree] | None
) -> None:
    from ..outputs.summary_files import write_lags, write_summary

    request.check_members(len(table.names))
    summary = Summarizer(table).summary(request)
    for path in given.summary:
        write_summary(summary, path, trees)
    if given.lags:
        write_lags(summary, given.lags)
    if not given.quiet:
        for finding in summary.findings():
            say(finding)
