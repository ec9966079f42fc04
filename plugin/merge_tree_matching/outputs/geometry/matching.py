"""A drawn matching as polygonal data. Its text is geometry too, so that any view shows it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from ...datasets.arrays import add_arrays, vtk_cells, vtk_points
from ...distances.correspondence.branch_pairs import OPERATIONS
from ...distances.distance import Distance
from ...tree.branches import Floats
from ..drawing import colours, roles
from ..drawing.scene import Kind, Line, Scene, places_of, scene_of
from ..drawing.style import Style
from .annotation import Annotation, planar_annotation, text_strip


def matching_to_vtk(
    result: Distance,
    layout: str = "planar",
    display_threshold: float = 0.0,
    offset: Sequence[float] | None = None,
    labels: bool = True,
) -> Any:
    """Draw the matching of a result, as the filter's second output does.

    Pairs shorter than `display_threshold` percent of the range are left out, unless they set the
    distance. In the "domain" layout the second tree is shifted by `offset`; by default, just clear.
    With `labels`, the planar layout has an axis and text.
    """
    style = Style.checked(layout, display_threshold, offset, labels=labels)
    scene = scene_of(result.matching, style)
    has_labels = scene.is_planar and style.labels
    guides, texts = planar_annotation(result, scene) if has_labels else Annotation([], [])
    lines = scene.lines + guides
    data = _geometry(scene, lines, [text_strip(label) for label in texts])
    cells = lines + [
        Line(np.zeros((0, 3)), np.zeros(0, int), Kind.TEXT, colours.Colour.UNMATCHED)
    ] * len(texts)
    add_arrays(data.GetCellData(), _cell_arrays(scene, cells))
    add_arrays(data.GetCellData(), {"Text": [""] * len(lines) + [one.words for one in texts]})
    data.GetCellData().SetActiveScalars(colours.ARRAY)
    add_result(data, result, scene.shift)
    return data


def add_result(data: Any, result: Distance, shift: Floats) -> None:
    matching = result.matching
    add_arrays(
        data.GetFieldData(),
        {
            "Distance": np.array([result.value]),
            "LowerBound": np.array([result.lower]),
            "Exact": np.array([result.exact], dtype=np.int32),
            "Direction": [matching.direction],
            "Explanation": [matching.explain()],
            "TreeNames": [matching.first.tree.name, matching.second.tree.name],
            "Offset": shift[None],
        },
    )


def _geometry(scene: Scene, lines: list[Line], strips: list[Floats]) -> Any:
    places = places_of(lines)
    points = np.vstack([places, *strips])
    data = vtkPolyData()
    data.SetPoints(vtk_points(points))
    ends = np.cumsum([0, *(len(one.nodes) for one in lines)])
    data.SetLines(vtk_cells(np.arange(len(places)), ends))
    if strips:
        ids = np.arange(len(places), len(points))
        data.SetStrips(vtk_cells(ids, np.cumsum([0, *map(len, strips)])))
    first, second = scene.matching.first.tree, scene.matching.second.tree
    index = np.full(len(points), -1)
    index[: len(places)] = np.concatenate([line.nodes for line in lines])
    values = np.concatenate([first.values, second.values])[index]
    add_arrays(
        data.GetPointData(),
        {
            "Value": points[:, 1].copy() if scene.is_planar else values,
            "NodeId": np.concatenate([first.node_ids, second.node_ids, [-1]])[index],
            "VertexId": np.concatenate([first.vertex_ids, second.vertex_ids, [-1]])[index],
        },
    )
    return data


def _cell_arrays(scene: Scene, cells: list[Line]) -> dict[str, Any]:
    """Each list of the pairs' properties ends with that of the cells of no pair."""
    matching = scene.matching
    kind, colour, side, pair, role, branch = (
        np.fromiter(own, np.int32) for own in list(zip(*cells))[2:]
    )
    first, second = np.vstack([matching.ends, [-1, -1]])[pair].T
    number = np.zeros(len(cells))
    for mark in reversed(scene.marks):
        number[(side == mark.side) & (branch == mark.branch)] = mark.number
    operation = np.array([*(OPERATIONS.index(one.operation) for one in matching.pairs), -1])[pair]
    whole = {
        "Kind": kind,
        "Tree": side,
        "Branch": branch,
        "Partner": np.where(side == 1, first, second),
        "Pair": pair,
        "Operation": operation,
        "SetsDistance": role == roles.Role.CRITICAL,
        "Difference": number,
        roles.ARRAY: role,
        colours.ARRAY: colour,
    }
    return {
        **{name: np.array(values, dtype=np.int32) for name, values in whole.items()},
        "OperationName": np.array([*OPERATIONS, ""])[operation].tolist(),
        "Cost": np.append(matching.costs, 0)[pair],
        "Persistence": np.append(roles.extents(matching), 0)[pair],
    }
