"""Tracks as files: polylines, tables, and a picture over their field."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..analysis.tracks.result import Tracks
from ..errors import InputError
from ..inputs.ttk.recognition import Arcs
from ..inputs.ttk.trees import trees_from_arcs
from ..outputs.figures import require_matplotlib
from ..outputs.geometry.tracks import tracks_to_vtk
from ..outputs.geometry.vtk_file import write_vtk
from ..outputs.tables.column_files import write_columns
from ..outputs.tables.track_events import event_columns
from ..writing import PathLike, replacing
from .regions import flat_field, segmented_input

#: The pixels along the longer side of the field in the picture.
_PIXELS = 500


def write_tracks(
    tracks: Tracks,
    path: PathLike,
    track_layout: str = "space",
    time_scale: float = 0.0,
    track_connections: str = "auto",
    *,
    field: Any = None,
    **options: Any,
) -> None:
    """As the polylines of `tracks_to_vtk` (.vtp), a row for each track (.csv), or a picture (.png).

    The picture shows the paths over `field`, if that of the last step is given as for
    `matched_regions`, with its `options`.
    """
    ending = Path(path).suffix.lower()
    if ending == ".vtp":
        write_vtk(tracks_to_vtk(tracks, track_layout, time_scale, track_connections), path)
    elif ending == ".csv":
        write_columns(tracks.table(), path)
    elif ending == ".png":
        require_matplotlib(path)
        if not (field is None or isinstance(field, Arcs)):
            options = {"tree_type": tracks.trees[-1].tree_type, **options}
            field = segmented_input(field, "The field", options)
        with replacing(path) as temporary:
            temporary.write_bytes(tracks_picture(tracks, field))
    else:
        raise InputError(f"{path} cannot hold tracks. Use a name that ends in .vtp, .csv or .png.")


def tracks_picture(tracks: Tracks, last: Arcs | None, dpi: float | None = None) -> bytes:
    """As PNG. `last` is the last step with its segmentation, if there is one."""
    from ..outputs.figures.tracks import tracks_png

    if last is None or last.segmentation is None:
        return tracks_png(tracks, None, dpi)
    (tree,) = trees_from_arcs([last], tracks.trees[-1].tree_type)
    return tracks_png(tracks, flat_field(tree, last, _PIXELS), dpi)


def write_track_points(tracks: Tracks, path: PathLike) -> None:
    write_columns(tracks.points(), path)


def write_events(tracks: Tracks, path: PathLike) -> None:
    """The births, deaths, merges and splits, as CSV."""
    write_columns(event_columns(tracks), path)
