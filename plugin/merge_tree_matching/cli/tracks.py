"""The options that follow features through the inputs, taken as a series."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..analysis.tracks.linking import track
from ..analysis.tracks.result import Tracks
from ..ensemble.settings import picked
from ..outputs.drawing.track_style import TRACK_LAYOUTS, TrackStyle
from .file_names import ending
from .run import Run
from .terminal import progress_bar

FOR_SAVED: tuple[str, ...] = ()


def add_options(command: ArgumentParser) -> None:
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


def files(given: Namespace) -> list[Path]:
    picked(TrackStyle, vars(given))
    return [*given.tracks, *filter(None, [given.track_points])]


def replaces_matrix(given: Namespace) -> bool:
    return bool(files(given))


def check(run: Run) -> None:
    """Tracks come first, so whatever they refuse is refused before any distance."""


def write(run: Run) -> None:
    given = run.given
    if not files(given):
        return
    from ..outputs.saving.tracks import write_track_points, write_tracks

    tracks = run.once(tracks_of)
    for path in given.tracks:
        write_tracks(tracks, path, given.track_layout, given.time_scale)
    if given.track_points:
        write_track_points(tracks, given.track_points)
    run.tell(tracks.report())


def tracks_of(run: Run) -> Tracks:
    """Not of the ensemble, since a series may be longer than a matrix can be."""
    trees = map(run.settings.simplification.applied_to, run.members)
    with progress_bar("steps", run.given.quiet) as progress:
        return track(trees, run.given.maximum_move, progress=progress)
