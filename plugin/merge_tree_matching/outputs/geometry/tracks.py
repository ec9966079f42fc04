"""Tracks as polylines, in space or in space and time."""

from __future__ import annotations

from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkTable

from ...analysis.tracks.result import Tracks
from ...datasets.arrays import add_arrays, vtk_cells, vtk_points
from ...tree.branches import Floats
from ..drawing.track_colours import ARRAY, track_colours
from ..drawing.track_paths import TrackPaths
from ..drawing.track_style import TrackStyle
from ..tables.track_events import event_columns
from .matrix import CAPTION

#: By default the whole series is this share as long as the longest side of the domain.
_TIME_SHARE = 0.5
_ON_CELLS = "ConnectedComponentId", "ComponentLength", "MaximumPersistence", "PathLength"


def tracks_to_vtk(
    tracks: Tracks,
    track_layout: str = "space",
    time_scale: float = 0.0,
    track_connections: str = "auto",
) -> Any:
    """A polyline for each track, or for each of its parts between seams, and then the connections.

    In "space-time", time runs along the domain's thinnest axis.
    """
    TrackStyle(track_layout, time_scale, track_connections)
    paths, table = TrackPaths(tracks), tracks.table()
    on_points = {name: one for name, one in paths.points.items() if name not in ("X", "Y", "Z")}
    cells = paths.parts()
    parts, wanted = len(cells), track_connections.lower()
    if wanted == "always" or (wanted == "auto" and tracks.minimum_persistence):
        cells += [rows for rows in paths.connections() if not paths.crosses_seam(*rows)]
    shift = _time_shift(tracks, time_scale) if track_layout.lower() != "space" else np.zeros(3)
    lines = vtkPolyData()
    lines.SetPoints(vtk_points(paths.places + np.outer(on_points["Time"] - tracks.times[0], shift)))
    lines.SetLines(vtk_cells(np.concatenate([[], *cells]), np.cumsum([0, *map(len, cells)])))
    add_arrays(lines.GetPointData(), on_points)
    on_cells = {name: table[name] for name in _ON_CELLS}
    on_cells[ARRAY] = track_colours(tracks, table["MaximumPersistence"])
    owners = paths.ids[[rows[0] for rows in cells]]
    add_arrays(lines.GetCellData(), {name: one[owners] for name, one in on_cells.items()})
    add_arrays(lines.GetCellData(), {"IsConnection": np.arange(len(cells)) >= parts})
    add_arrays(lines.GetFieldData(), {**_about(tracks), "TimeShift": shift[None]})
    add_arrays(lines.GetFieldData(), {CAPTION: [tracks.findings()]})
    lines.GetCellData().SetActiveScalars(ARRAY)
    return lines


def tracks_tables(tracks: Tracks) -> list[Any]:
    """The table of the tracks, and that of their events."""
    tables = [vtkTable(), vtkTable()]
    for table, columns in zip(tables, (tracks.table(), event_columns(tracks))):
        add_arrays(table.GetRowData(), columns)
        add_arrays(table.GetFieldData(), _about(tracks))
    return tables


def _about(tracks: Tracks) -> dict[str, Any]:
    return {"MaximumMove": np.array([tracks.maximum_move]), "Report": [tracks.report()]}


def _time_shift(tracks: Tracks, scale: float) -> Floats:
    """How far a point moves for each unit of time."""
    sides = np.ptp(np.concatenate([tree.points for tree in tracks.trees]), axis=0)
    shift = np.zeros(3)
    shift[sides.argmin()] = scale or _TIME_SHARE * sides.max() / np.ptp(tracks.times)
    return shift
