"""Cell data on cells of several sizes has the tree of the same field on the finest cells."""

import itertools

import numpy as np
import pytest
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter

from field_support import STEPS, attach, noise, pairs_of, plain_pairs, tree_and_words
from merge_tree_matching.datasets.arrays import vtk_cells, vtk_points
from vtk_support import through

KINDS = {
    "pixel": (model.VTK_PIXEL, [0, 1, 2, 3]),
    "quad": (model.VTK_QUAD, [0, 1, 3, 2]),
    "polygon": (model.VTK_POLYGON, [0, 2, 3, 1]),
    "voxel": (model.VTK_VOXEL, list(range(8))),
    "hexahedron": (model.VTK_HEXAHEDRON, [0, 1, 3, 2, 4, 5, 7, 6]),
}


def boxes_as_mesh(boxes, values, kind, move=lambda points: points):
    """Each box, given by two corners, has points of its own."""
    kind, order = KINDS[kind]
    corners = np.array([list(itertools.product(*zip(*box))) for box in boxes], float)[:, order]
    points = corners.reshape(-1, corners.shape[-1])[:, ::-1]
    data = model.vtkUnstructuredGrid()
    data.SetPoints(vtk_points(move(np.pad(points, [(0, 0), (0, 3 - points.shape[1])]))))
    data.SetCells(kind, vtk_cells(range(len(points)), range(0, len(points) + 1, len(order))))
    attach(data.GetCellData(), f=np.asarray(values, float))
    return data


def refined(low, size, ratio, random):
    if size == 1 or (size < ratio**2 and random.random() < 0.5):
        return [(low, low + size)]
    parts = itertools.product(range(0, size, size // ratio), repeat=len(low))
    return [box for part in parts for box in refined(low + part, size // ratio, ratio, random)]


def turned_far_and_single(points):
    turn = np.linalg.qr(noise(3, 3))[0]
    return (points * [1, 3, 0.2] @ turn + 500).astype("f4")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("ratio", [2, 3])
@pytest.mark.parametrize("move", [lambda points: points, turned_far_and_single])
def test_refined_cells(kind, ratio, move):
    axes = 2 + (len(KINDS[kind][1]) == 8)
    boxes = refined(np.zeros(axes, int), ratio**2, ratio, np.random.default_rng(ratio))
    values, fine = noise(len(boxes)), np.empty([ratio**2] * axes)
    for box, value in zip(boxes, values):
        fine[tuple(map(slice, *box))] = value
    data = boxes_as_mesh(boxes, values, kind, move)
    for cells in data, through(vtkDataSetTriangleFilter(), data):
        assert pairs_of(tree_and_words(cells)[0]) == plain_pairs(fine, steps=STEPS[:3])


def test_bricks_that_share_no_corner():
    boxes = [((0, 0), (1, 2)), ((1, 1), (2, 3)), ((2, 2.5), (3, 4))]
    tree, said = tree_and_words(boxes_as_mesh(boxes, [5, 1, 3], "quad"))
    assert (pairs_of(tree), said) == ([(1, 3), (1, 5)], "")


@pytest.mark.parametrize(
    ("boxes", "kind"),
    [
        ([((0, 0), (2, 2)), ((2.01, 0), (3, 1))], "quad"),
        ([((0, 0), (2, 2)), ((2, 2), (3, 3))], "quad"),
        ([((0, 0, 0), (1e-3, 9, 9)), ((2e-3, 0, 0), (3e-3, 4, 4))], "hexahedron"),
        ([((0, 0, 0), (2, 2, 2)), ((2, 2, 0), (3, 3, 1))], "hexahedron"),
    ],
)
def test_a_gap_a_corner_or_an_edge_joins_nothing(boxes, kind):
    assert "2 components" in tree_and_words(boxes_as_mesh(boxes, [1, 2], kind))[1]
