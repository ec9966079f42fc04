"""A summary as the datasets of the filter's ports."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import (
    vtkCompositeDataSet,
    vtkImageData,
    vtkMultiBlockDataSet,
    vtkPolyData,
    vtkTable,
)

from ...analysis.summary.distance_table import Column
from ...analysis.summary.result import Summary
from ...datasets.arrays import add_arrays, vtk_cells, vtk_points
from ...tree.branches import Floats
from ..drawing.map_style import (
    DISTINCT_CLUSTERS,
    clear_places,
    short_names,
    without_markup,
    worth_naming,
)
from ..drawing.names import printable
from ..tables.summary_columns import cluster_columns, key_frame_columns, lag_columns, member_columns
from .lettering import font_file_for, lettering
from .matrix import AXIS_LABELS, CAPTION

PORT_TYPES = "vtkPolyData", "vtkTable", "vtkTable", "vtkMultiBlockDataSet", "vtkTable", "vtkTable"
ORDERED_DISTANCE = "ClusteredDistance"
#: The pixels that the map is taken to span in a view, a letter of a label, and half a point.
_SPAN, _LETTER, _DOT = 320, (6.5, 12), 5
#: The most rows of the heat map that are named, and the pixels in the height of its letters.
_NAMED_ROWS, _INK_SIZE = 60, 48


def summary_ports(summary: Summary) -> list[Any]:
    members = member_columns(summary)
    ports = [
        _map(summary, members),
        _table(members),
        _table(cluster_columns(summary)),
        _heat_map(summary),
        _table(key_frame_columns(summary)),
        _table(lag_columns(summary)),
    ]
    overall = _overall(summary)
    for port in ports:
        add_arrays(port.GetFieldData(), overall)
    add_arrays(
        ports[0].GetFieldData(), {CAPTION: ["\n".join(summary.caveats() + summary.findings())]}
    )
    names = short_names(summary.names)
    add_arrays(
        ports[3].GetFieldData(),
        {
            CAPTION: ["The distances, in the order of the clusters."],
            AXIS_LABELS: ["\n".join(printable(names[at]) for at in summary.order)],
        },
    )
    return ports


def _overall(summary: Summary) -> dict[str, Column]:
    numbers = {
        "NumberOfClusters": len(summary.medoids),
        "MeanSilhouette": summary.silhouette,
        "Stress": summary.stress,
        "KeyFrameDistance": summary.key_frame_distance,
        "Exact": summary.exact,
    }
    known = {name: np.array([value]) for name, value in numbers.items() if value is not None}
    return {"Summary": summary.explain().split("\n"), **known}


def _table(columns: Mapping[str, Column]) -> Any:
    table = vtkTable()
    add_arrays(table.GetRowData(), columns)
    return table


def _map(summary: Summary, members: Mapping[str, Column]) -> Any:
    count = len(summary.names)
    points = vtkPolyData()
    points.SetPoints(vtk_points(np.pad(summary.position, [(0, 0), (0, 1)])))
    points.SetVerts(vtk_cells(np.arange(count), np.arange(count + 1)))
    if summary.is_series:
        points.SetLines(vtk_cells(np.arange(count), [0, count]))
    add_arrays(points.GetPointData(), {**members, "Label": _labels(summary)})
    width = len(str(count - 1))
    distances = {f"Tree{at:0{width}}": row for at, row in enumerate(summary.table.values)}
    add_arrays(points.GetPointData(), distances, copy=False)
    points.GetPointData().SetActiveScalars("ClusterID")
    return points


def _labels(summary: Summary) -> list[str]:
    """The names that have room above their points; the others are empty."""
    by_height = np.argsort(-summary.position[:, 1], kind="stable")
    tops = by_height[np.unique(summary.cluster[by_height], return_index=True)[1]]
    members = list(dict.fromkeys([*worth_naming(summary), *tops[:DISTINCT_CLUSTERS].tolist()]))
    pixels = summary.position / (np.ptp(summary.position) or 1) * _SPAN
    names = short_names(summary.names)
    texts = [_label(names[member], member) for member in members]
    boxes = []
    for (x, y), text in zip(pixels[members], texts):
        half = len(text) * _LETTER[0] / 2
        boxes.append(np.array([[x - half, y + _DOT, x + half, y + _DOT + _LETTER[1]]]))
    dots = np.hstack([pixels - _DOT, pixels + _DOT - 2])  # a label may graze one
    labels = [""] * len(summary.names)
    for member, text, place in zip(members, texts, clear_places(boxes, dots)):
        labels[member] = "" if place is None else text
    return labels


def _label(name: str, member: int) -> str:
    """A view has one font, which would leave some scripts blank."""
    if not name.isprintable() or font_file_for(name):
        return f"tree {member}"
    return without_markup(name)


def _heat_map(summary: Summary) -> Any:
    """The first row is at the top. A cell is centred on its column, and on minus its row."""
    count = len(summary.names)
    image = vtkImageData()
    image.SetDimensions(count + 1, count + 1, 1)
    image.SetOrigin(-0.5, 0.5 - count, 0)
    ordered = summary.table.values[np.ix_(summary.order[::-1], summary.order)]
    add_arrays(image.GetCellData(), {ORDERED_DISTANCE: ordered.ravel()}, copy=False)
    group = vtkMultiBlockDataSet()
    for at, (name, block) in enumerate([("Distances", image), ("Names", _lettered_rows(summary))]):
        block.GetCellData().SetActiveScalars(ORDERED_DISTANCE)
        group.SetBlock(at, block)
        group.GetMetaData(at).Set(vtkCompositeDataSet.NAME(), name)
    return group


def _lettered_rows(summary: Summary) -> Any:
    """The names as shapes left of the rows and below the columns, so that any view shows them."""
    count = len(summary.names)
    every = math.ceil(count / _NAMED_ROWS)
    height = min(0.7 * every, count / 16)
    names, shapes = short_names(summary.names), []
    for row in range(0, count, every):
        shape = _strokes(names[summary.order[row]]) * height
        shape[:, 0] -= 0.5 + height / 2
        shapes.append(shape - [0, row])
        shapes.append(np.column_stack([row - shape[:, 1], shape[:, 0] + 1 - count]))
    # A pale card behind the rows' names and one behind the columns' set them off on a dark ground.
    edge, end = min(shape[:, 0].min() for shape in shapes[::2]) - height / 2, count - 0.5
    card = np.array(
        [[edge, 0.5], [edge, -end], [-0.5 - height / 4, -end], [-0.5 - height / 4, 0.5]]
    )
    cards = np.vstack([card, np.column_stack([-card[:, 1], card[:, 0] + 1 - count])])
    corners = np.vstack(
        [np.pad(np.vstack(shapes), [(0, 0), (0, 1)]), np.c_[cards, [-count / 100] * 8]]
    )
    letters = vtkPolyData()
    letters.SetPoints(vtk_points(corners))
    letters.SetPolys(vtk_cells(np.arange(len(corners)), np.arange(0, len(corners) + 1, 4)))
    add_arrays(
        letters.GetCellData(),
        {ORDERED_DISTANCE: np.r_[np.full(len(corners) // 4 - 2, np.nan), 0, 0]},
    )
    return letters


def _strokes(name: str) -> Floats:
    """Four corners for each run of ink. The text ends at the origin, and is 1 in size."""
    ink = lettering(name, _INK_SIZE) > 100
    rows, edges = np.nonzero(np.diff(np.pad(ink, [(0, 0), (1, 1)]), axis=1))
    left, right = edges[::2] - ink.shape[1], edges[1::2] - ink.shape[1]
    top = len(ink) / 2 - rows[::2]
    corners = np.column_stack([left, top - 1, right, top - 1, right, top, left, top])
    return corners.reshape(-1, 2) / _INK_SIZE
