"""Tracks as polylines or as CSV."""

from __future__ import annotations

from pathlib import Path

from ...analysis.tracks.result import Tracks
from ...errors import InputError
from ...writing import PathLike
from ..geometry.tracks import tracks_to_vtk
from ..geometry.vtk_file import write_vtk
from ..tables.column_files import write_columns


def write_tracks(
    tracks: Tracks, path: PathLike, track_layout: str = "space", time_scale: float = 0.0
) -> None:
    """As polylines (.vtp), laid out as by `tracks_to_vtk`, or with a row for each track (.csv)."""
    ending = Path(path).suffix.lower()
    if ending == ".vtp":
        write_vtk(tracks_to_vtk(tracks, track_layout, time_scale), path)
    elif ending == ".csv":
        write_columns(tracks.table(), path)
    else:
        raise InputError(f"{path} cannot hold tracks. Use a name that ends in .vtp or .csv.")


def write_track_points(tracks: Tracks, path: PathLike) -> None:
    write_columns(tracks.points(), path)
