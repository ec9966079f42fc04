"""Articulated figures in several poses, with their average geodesic distance."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from output import rounded, write_ensemble
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkFlyingEdges3D, vtkQuadricDecimation

from merge_tree_matching.datasets.arrays import add_arrays, cell_points, coordinates, vtk_points

POSES, SAMPLES, TRIANGLES = 5, 100, 1100
_VOXEL = 0.04

#: A limb is where it starts on the spine (0 to 1), its direction in degrees, and its length.
FIGURES = {
    "person": (
        (0, 1.0),
        [(1, 90, 0.35), (0.9, 10, 1.0), (0.9, 170, 1.0), (0, -52, 1.3), (0, -128, 1.3)],
    ),
    "lizard": (
        (1.1, 0),
        [
            (1, 0, 0.6),
            (0, 180, 1.4),
            (0.9, 80, 0.55),
            (0.9, -80, 0.55),
            (0.1, 100, 0.55),
            (0.1, -100, 0.55),
        ],
    ),
    "starfish": ((0, 0.01), [(0, 90 + 72 * arm, 1.35) for arm in range(5)]),
    "bird": ((0, 0.5), [(1, 90, 0.55), (0.7, 10, 1.7), (0.7, 170, 1.7), (0, -90, 0.7)]),
}


def shapes(data: Path) -> None:
    random = np.random.default_rng(7)
    members = {}
    for row, (kind, (spine, limbs)) in enumerate(FIGURES.items()):
        for pose in range(POSES):
            mesh = _surface(_bones(complex(*spine), limbs, random))
            points = coordinates(mesh)
            geodesic = rounded(_average_geodesic(points, cell_points(mesh.GetPolys())[0]), 12)
            points += np.array([3.7 * pose, -3.4 * row, 0]) - (points.min(0) + points.max(0)) / 2
            figure = members[f"{kind}_{pose + 1}"] = vtkPolyData()
            figure.SetPoints(vtk_points(rounded(points, 8).astype(np.float32)))
            figure.SetPolys(mesh.GetPolys())
            add_arrays(figure.GetPointData(), {"geodesic": geodesic.astype(np.float32)})
            figure.GetPointData().SetActiveScalars("geodesic")
            add_arrays(figure.GetFieldData(), {"Class": [kind]})
    write_ensemble(members, data / "shapes.vtm")


def _bones(spine: complex, limbs: Any, random: Any) -> list[tuple[complex, complex, float]]:
    """Both ends and the radius of each bone. A pose turns every limb at its three joints."""
    bones = [(0j, spine, 0.24)]
    for start, degrees, length in limbs:
        joint, angle = spine * start, np.radians(degrees)
        bend = random.uniform(-0.42, 0.42)
        for radius in 0.15, 0.125, 0.1:
            end = joint + length / 3 * np.exp(1j * (angle + random.uniform(-0.15, 0.15)))
            bones.append((joint, end, radius))
            joint, angle = end, angle + bend
    return bones


def _surface(bones: list[tuple[complex, complex, float]]) -> Any:
    wide, flat = np.arange(-60, 61) * _VOXEL, np.arange(-8, 9) * _VOXEL
    z, y, x = np.meshgrid(flat, wide, wide, indexing="ij")
    outside = np.full(x.shape, np.inf)
    for start, end, radius in bones:
        along = np.clip(((x + 1j * y - start) / (end - start)).real, 0, 1)
        apart = np.abs(x + 1j * y - start - along * (end - start))
        outside = np.minimum(outside, np.hypot(apart, z) - radius)
    grid = vtkImageData()
    grid.SetDimensions(*x.shape[::-1])
    grid.SetSpacing(_VOXEL, _VOXEL, _VOXEL)
    add_arrays(grid.GetPointData(), {"outside": outside.ravel()})
    grid.GetPointData().SetActiveScalars("outside")
    contour = vtkFlyingEdges3D()
    contour.SetInputData(grid)
    contour.SetValue(0, 1e-4)
    contour.Update()
    fewer = vtkQuadricDecimation()
    fewer.SetInputData(contour.GetOutput())
    fewer.SetTargetReduction(1 - TRIANGLES / contour.GetOutput().GetNumberOfCells())
    fewer.Update()
    return fewer.GetOutput()


def _average_geodesic(points: NDArray[Any], corners: NDArray[Any]) -> NDArray[Any]:
    """The mean distance along the edges to samples that are each farthest from those before."""
    following = np.roll(corners.reshape(-1, 3), 1, axis=1).ravel()
    lengths = np.linalg.norm(points[corners] - points[following], axis=1)
    distances = dijkstra(csr_matrix((lengths, (corners, following))), directed=False)
    samples = [0]
    while len(samples) < SAMPLES:
        samples.append(int(distances[samples].min(axis=0).argmax()))
    return distances[samples].mean(axis=0)
