"""The options that follow features through the inputs, taken as a series."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from ..analysis.tracks.linking import track
from ..ensemble.settings import picked
from ..outputs.track_style import TRACK_LAYOUTS, TrackStyle
from ..tree.merge_tree import MergeTree
from .file_names import ending
from .terminal import ProgressBar, say


def add_track_options(command: ArgumentParser) -> None:
    about = (
        "The inputs are the steps, in order. Without --maximum-move, or with 0, it is taken from "
        "the data. No matrix is computed unless another option needs it."
    )
    add = command.add_argument_group("tracks", about).add_argument
    add(
        "--tracks",
        action="append",
        default=[],
        type=ending(".vtp", ".csv"),
        metavar="FILE",
        help="a polyline (.vtp) or a row (.csv) for each feature; may be repeated",
    )
    add(
        "--track-points",
        type=ending(".csv"),
        metavar="FILE",
        help="each track's place, value and persistence at each step, as .csv",
    )
    add("--track-layout", choices=TRACK_LAYOUTS, default="space", help="of the polylines")
    add(
        "--time-scale",
        type=float,
        default=0.0,
        metavar="X",
        help="in space-time, the length of a unit of time (default: fit the domain)",
    )


def track_files(given: Namespace) -> list[Path]:
    """The files to write. It raises what can be known before any work."""
    picked(TrackStyle, vars(given))
    return [*given.tracks, *filter(None, [given.track_points])]


def write_track_outputs(given: Namespace, trees: Iterable[MergeTree]) -> None:
    from ..outputs.track_files import write_track_points, write_tracks

    with closing(ProgressBar("steps")) as bar:
        progress = bar if sys.stderr.isatty() and not given.quiet else None
        tracks = track(trees, given.maximum_move, progress=progress)
    for path in given.tracks:
        write_tracks(tracks, path, given.track_layout, given.time_scale)
    if given.track_points:
        write_track_points(tracks, given.track_points)
    if not given.quiet:
        say(tracks.report())
