"""Tracks as polylines, in space or in space and time."""

from __future__ import annotations

from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkTable

from ...analysis.tracks.result import Tracks
from ...datasets.arrays import add_arrays, vtk_cells, vtk_points
from ...tree.branches import Floats
from ..drawing.track_colours import ARRAY, track_colours
from ..drawing.track_style import TrackStyle

#: By default the whole series is this share as long as the longest side of the domain.
_TIME_SHARE = 0.5
_ON_CELLS = "ConnectedComponentId", "ComponentLength", "MaximumPersistence", "PathLength"


def tracks_to_vtk(tracks: Tracks, track_layout: str = "space", time_scale: float = 0.0) -> Any:
    """A polyline for each track. In "space-time", time runs along the domain's thinnest axis."""
    TrackStyle(track_layout, time_scale)
    on_points, table = tracks.points(), tracks.table()
    points = np.column_stack([on_points.pop(axis) for axis in "XYZ"])
    shift = _time_shift(tracks, time_scale) if track_layout.lower() != "space" else np.zeros(3)
    lines = vtkPolyData()
    lines.SetPoints(vtk_points(points + np.outer(on_points["Time"] - tracks.times[0], shift)))
    lines.SetLines(
        vtk_cells(np.arange(len(points)), np.append(0, table["ComponentLength"].cumsum()))
    )
    add_arrays(lines.GetPointData(), on_points)
    add_arrays(lines.GetCellData(), {name: table[name] for name in _ON_CELLS})
    colours = track_colours(table["MaximumPersistence"], tracks.trees)
    add_arrays(lines.GetCellData(), {ARRAY: colours})
    add_arrays(lines.GetFieldData(), {**_about(tracks), "TimeShift": shift[None]})
    lines.GetCellData().SetActiveScalars(ARRAY)
    return lines


def tracks_table(tracks: Tracks) -> Any:
    table = vtkTable()
    add_arrays(table.GetRowData(), tracks.table())
    add_arrays(table.GetFieldData(), _about(tracks))
    return table


def _about(tracks: Tracks) -> dict[str, Any]:
    return {"MaximumMove": np.array([tracks.maximum_move]), "Report": [tracks.report()]}


def _time_shift(tracks: Tracks, scale: float) -> Floats:
    """How far a point moves for each unit of time."""
    sides = np.ptp(np.concatenate([tree.points for tree in tracks.trees]), axis=0)
    shift = np.zeros(3)
    shift[sides.argmin()] = scale or _TIME_SHARE * sides.max() / np.ptp(tracks.times)
    return shift
