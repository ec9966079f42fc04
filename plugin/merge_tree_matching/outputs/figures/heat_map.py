"""Distances as a labelled picture. The first row is at the top, as in a table."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap

from ...analysis.summary.distance_table import DistanceTable
from ...ensemble.cross import CrossDistances
from ...ensemble.result import DistanceMatrix
from ...tree.branches import Floats
from ...writing import PathLike
from ..drawing.map_style import short_names
from ..drawing.ramp import RAMP
from .canvas import figure_for, legible, save_figure, width_of

#: Of the square of distances, and of what surrounds it besides the names, in inches.
_SIDE, _AROUND = 5.25, (1.4, 0.8)
#: As many names as fit along it, and their size.
_NAMES, _NAME_SIZE = 32, 8
#: More rows than this are averaged first, as matplotlib would take several times their memory.
_ROWS = 1000


def write_heat_map(matrix: DistanceMatrix | CrossDistances | DistanceTable, path: PathLike) -> None:
    sides = (
        [matrix.names] * 2
        if isinstance(matrix, DistanceTable)
        else [matrix.row_names, matrix.column_names]
    )
    rows, columns = ([name or str(at) for at, name in enumerate(names)] for names in sides)
    with figure_for(rows + columns, (_SIDE, _SIDE)) as figure:
        axes = figure.subplots()
        draw_heat_map(axes, matrix.values, rows, columns, "")
        room = max(width_of(label.get_text(), _NAME_SIZE) for label in axes.get_yticklabels())
        figure.set_size_inches(*(_SIDE + room + more for more in _AROUND))
        axes.set_title(legible(f"{matrix.metric} distance".strip().capitalize()), loc="left")
        axes.set_box_aspect(1)
        figure.get_layout_engine().set(w_pad=0.12, h_pad=0.12)
        save_figure(figure, path)


def draw_heat_map(
    axes: Any, values: Floats, rows: Sequence[str], columns: Sequence[str], label: str
) -> None:
    """With names on both axes, and a colour bar that has the label."""
    image = paint_distances(axes, values)
    axes.figure.colorbar(image, axes.inset_axes((1.03, 0, 0.035, 1)), label=label)
    for axis, names, turn in (axes.yaxis, rows, 0), (axes.xaxis, columns, 90):
        named, short = range(0, len(names), math.ceil(len(names) / _NAMES)), short_names(names)
        axis.set_ticks(named, [legible(short[at]) for at in named], size=_NAME_SIZE, rotation=turn)


def paint_distances(axes: Any, values: Floats) -> Any:
    """Each entry is centred on its column and its row."""
    ramp = LinearSegmentedColormap.from_list("distance", np.array(RAMP) / 255)
    extent, highest = (-0.5, values.shape[1] - 0.5, len(values) - 0.5, -0.5), values.max() or 1
    for _ in "rows", "columns":
        if len(values) > _ROWS:
            edges = np.linspace(0, len(values), _ROWS + 1).astype(int)
            values = np.add.reduceat(values, edges[:-1]) / np.diff(edges)[:, None]
        values = values.T
    smoothing = "nearest" if max(values.shape) < _ROWS / 2 else "antialiased"
    return axes.imshow(
        values, ramp, vmin=0, vmax=highest, aspect="auto", extent=extent, interpolation=smoothing
    )
