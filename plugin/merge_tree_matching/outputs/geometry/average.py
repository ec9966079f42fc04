"""An average as the ports of its filter: TTK's nodes and arcs, two tables, and a drawing."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkTable

from ...analysis.average.result import Average
from ...analysis.summary.distance_table import Column
from ...datasets.arrays import add_arrays, vtk_cells, vtk_points
from ..drawing import colours
from ..drawing.average_tree import drawn_features, heading
from ..tables.average_columns import feature_columns, member_columns
from .annotation import Label, text_strip, value_axis
from .lettering import legible
from .skeleton import tree_to_vtk

#: The width of the drawn tree, half that of a band, and the size of text, in ranges of its values.
_WIDTH, _BAND, _TEXT = 1.6, 0.018, 0.055


def average_ports(average: Average) -> list[Any]:
    nodes, arcs = tree_to_vtk(average.tree)
    features, tree = average.features(), average.tree
    for name in "Support", "Spread":
        on_nodes = np.append(features[name], np.full(tree.n_nodes - tree.n_leaves, np.nan))
        add_arrays(nodes.GetPointData(), {name: on_nodes})
    tables = _table(feature_columns([average])), _table(member_columns([average]))
    return [nodes, arcs, *tables, _drawing(average)]


def _table(columns: Mapping[str, Column]) -> Any:
    table = vtkTable()
    add_arrays(table.GetRowData(), columns)
    return table


def _drawing(average: Average) -> Any:
    """Height is value. Bands are pale, and so is a feature that half or more lack."""
    tree, drawn = average.tree, drawn_features(average)
    unit, sign = tree.value_range or 1.0, tree.sign
    values = [*tree.values, *(end for one in drawn for end in one.band)]
    low, high, size = min(values), max(values), _TEXT * unit
    guides, labels = value_axis(low, high, 0.0, size)
    lines = [one.places for one in guides]
    line_cells, bands, band_cells = [(int(colours.Colour.ROOT), -1)] * len(lines), [], []
    small = size * min(0.8, 10 / len(drawn))
    for one in drawn:
        strong = colours.Colour.PARTNERS + one.number % colours.HUES
        pale, x = strong + colours.HUES, size + _WIDTH * unit * one.x
        lines.append(np.array([(size + _WIDTH * unit * at, value, 0) for at, value in one.line]))
        line_cells.append((strong if one.support > 0.5 else pale, one.number))
        sides = x - _BAND * unit, x + _BAND * unit
        bands.append(np.array([(at, end, -size / 10) for at in sides for end in one.band]))
        band_cells.append((pale, one.number))
        for row, words in enumerate(one.words):
            labels.append(
                Label(words, x, one.band[1] + sign * (row + 0.7) * small, small).centred()
            )
    top = max(high, *(one.y for one in labels))
    labels.append(Label(legible(heading(average, len(drawn))), 0, top + 1.6 * size, 1.1 * size))
    key = "Bands span the members' values. A percentage is the share that has a feature."
    labels.append(Label(key, 0, min(low, *(one.y for one in labels)) - 1.4 * size, 0.8 * size))

    strips = bands + [text_strip(one) for one in labels]
    offsets = np.cumsum([0, *map(len, lines + strips)])
    middle = offsets[len(lines)]
    data = vtkPolyData()
    data.SetPoints(vtk_points(np.vstack(lines + strips).astype(np.float64)))
    data.SetLines(vtk_cells(np.arange(middle), offsets[: len(lines) + 1]))
    data.SetStrips(vtk_cells(np.arange(middle, offsets[-1]), offsets[len(lines) :] - middle))
    cells = line_cells + band_cells + [(int(colours.Colour.UNMATCHED), -1)] * len(labels)
    colour, feature = np.array(cells, dtype=np.int32).T
    add_arrays(data.GetCellData(), {"Feature": feature, colours.ARRAY: colour})
    data.GetCellData().SetActiveScalars(colours.ARRAY)
    return data
