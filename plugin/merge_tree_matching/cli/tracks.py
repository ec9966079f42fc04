"""The options that follow features through the inputs, taken as a series."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from pathlib import Path

from ..analysis.tracks.linking import Linking, track
from ..analysis.tracks.result import Tracks
from ..ensemble.settings import picked
from ..outputs.drawing.track_style import CONNECTIONS, TRACK_LAYOUTS, TrackStyle
from ..outputs.figures import require_matplotlib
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
        type=ending(".vtp", ".csv", ".png"),
        metavar="FILE",
        help="a polyline (.vtp) or a row (.csv) for each feature, or a picture of their paths and "
        "the tracking graph (.png); may be repeated",
    )
    add(
        "--events",
        type=ending(".csv"),
        metavar="FILE",
        help="each birth, death, merge and split, as .csv",
    )
    add(
        "--minimum-persistence",
        type=float,
        default=0.0,
        metavar="X",
        help="follow features, not extrema: those that less than this parts are one. In the units "
        "of --threshold-units; 5 percent is a good start",
    )
    add(
        "--track-points",
        type=ending(".csv"),
        metavar="FILE",
        help="each track's place, value and persistence at each step, as .csv",
    )
    add("--track-layout", choices=TRACK_LAYOUTS, default="space", help="of the polylines")
    add(
        "--track-connections",
        choices=CONNECTIONS,
        default="auto",
        help="lines for merges and splits among the polylines; auto: with --minimum-persistence",
    )
    add(
        "--time-scale",
        type=float,
        default=0.0,
        metavar="X",
        help="in space-time, the length of a unit of time (default: fit the domain)",
    )


def files(given: Namespace) -> list[Path]:
    picked(TrackStyle, vars(given))
    picked(Linking, vars(given))
    for path in filter(_is_picture, given.tracks):
        require_matplotlib(path)
    return [*given.tracks, *filter(None, [given.track_points, given.events])]


def replaces_matrix(given: Namespace) -> bool:
    return bool(files(given))


def check(run: Run) -> None:
    """Tracks come first, so whatever they refuse is refused before any distance."""


def write(run: Run) -> None:
    given = run.given
    if not files(given):
        return
    from ..workflows.regions import segmented_member
    from ..workflows.tracks import write_events, write_track_points, write_tracks

    tracks, style = run.once(tracks_of), asdict(picked(TrackStyle, vars(given)))
    for path in given.tracks:
        field = segmented_member(run.members, len(tracks.trees) - 1) if _is_picture(path) else None
        write_tracks(tracks, path, **style, field=field)
    if given.track_points:
        write_track_points(tracks, given.track_points)
    if given.events:
        write_events(tracks, given.events)
    has_events = given.events or any(map(_is_picture, given.tracks))
    for line in (tracks.findings() if has_events else tracks.report()).splitlines():
        run.tell(line)


def tracks_of(run: Run) -> Tracks:
    """Not of the ensemble, since a series may be longer than a matrix can be."""
    trees = map(run.settings.simplification.applied_to, run.members)
    with progress_bar("steps", run.given.quiet) as progress:
        return track(trees, **asdict(picked(Linking, vars(run.given))), progress=progress)


def _is_picture(path: Path) -> bool:
    return path.suffix.lower() == ".png"
