"""The branch and the height of a labelled field at each pixel of a flat view, without OpenGL."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkCellCenters, vtkTriangleFilter
from vtkmodules.vtkFiltersGeneral import vtkImageDataToPointSet
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter

from ...datasets.arrays import add_arrays, cell_points, coordinates, numbers
from ...datasets.labelled import LabelledField, LabelledPiece
from ...pulse import pulse
from ...tree.branches import Floats, Ints
from ..drawing.flat_field import Frame

#: Triangles that are filled at once, which bounds the memory.
_BATCH = 100_000
#: Up to this many different coordinates along an axis are taken for the planes of a grid.
_PLANES = 2000
#: With more pixels than this for each point of a flat grid, heights are blended between them.
_ENLARGED = 3


class Projection:
    """A surface shows its front. In a volume a pixel shows the highest point of the best rank."""

    def __init__(
        self, field: LabelledField, frame: Frame, sign: float, rank: Callable[[Ints, Floats], Ints]
    ) -> None:
        """`rank` tells how much points of some branches and heights matter, as whole numbers."""
        self._frame, self._sign, self._descent, self._rank = frame, sign, field.descent, rank
        self._low, self._span = field.heights[0], field.heights[1] - field.heights[0] or 1.0
        shape = len(frame.up), len(frame.across)
        self.branches: Ints = np.full(shape, -1)
        self.heights: Floats = np.zeros(shape)
        self._nearness = np.full(shape, -np.inf)
        for piece in field.pieces:
            self._add(piece)

    @property
    def shade(self) -> Floats:
        """From 0 at the root to 1 at the highest leaf."""
        return self._share(self.heights)

    def _share(self, heights: Floats) -> Floats:
        shares: Floats = np.clip((heights - self._low) / self._span, 0, 1)
        return shares

    def _add(self, piece: LabelledPiece) -> None:
        data = piece.data
        if planes := _planes(piece):
            self._sample(piece, planes)
        elif data.GetNumberOfCells() and data.GetCell(0).GetCellDimension() == 2:
            points, corners, sources = _triangles(piece)
            for first in range(0, len(corners), _BATCH):
                pulse()
                own = np.s_[first : first + _BATCH]
                self._fill(piece, points[corners[own]][..., self._frame.axes], sources[own])
        else:
            self._pile(piece)

    def _sample(self, piece: LabelledPiece, planes: list[Floats]) -> None:
        """A grid along the axes is flattened as an array."""
        across, up, depth = self._frame.axes
        shape = [max(len(one) - piece.on_cells, 1) for one in planes[::-1]]
        branches, values = (
            one.reshape(shape).transpose(2 - depth, 2 - up, 2 - across)
            for one in (piece.branches, piece.values)
        )
        heights = np.where(branches < 0, self._low, self._sign * values.astype(np.float64))
        nearness = np.where(branches < 0, -np.inf, self._merit(branches, heights))
        is_volume = len(branches) > 1
        front = (nearness.argmax(axis=0), *np.indices(branches.shape[1:])) if is_volume else 0
        branches, heights, nearness = branches[front], heights[front], nearness[front]
        (rows, y), (columns, x) = (
            _steps(planes[axis], pixels)
            for axis, pixels in [(up, self._frame.up), (across, self._frame.across)]
        )
        nearest = [
            np.minimum((steps + 0.5 * (not piece.on_cells)).astype(int), count - 1)
            for steps, count in zip((y, x), branches.shape)
        ]
        seen = [one[nearest[0]][:, nearest[1]] for one in (branches, heights, nearness)]
        if not (is_volume or piece.on_cells) and seen[0].size > _ENLARGED * branches.size:
            seen[:2] = self._blended(branches, heights, y, x, *seen[:2])
        is_nearer = seen[2] > self._nearness[rows, columns]
        for whole, own in zip((self.branches, self.heights, self._nearness), seen):
            np.copyto(whole[rows, columns], own, where=is_nearer)

    def _blended(
        self, branches: Ints, heights: Floats, y: Floats, x: Floats, top: Ints, highest: Floats
    ) -> tuple[Ints, Floats]:
        """A region ends where the field passes its saddle, which is between the points.

        `top` and `highest` start as the branch and the height of each pixel's nearest point.
        """
        rows, columns = (np.array([np.floor(one), np.ceil(one)], int) for one in (y, x))
        between = heights[rows[0]] + (y % 1)[:, None] * (heights[rows[1]] - heights[rows[0]])
        between = between[:, columns[0]] * (1 - x % 1) + between[:, columns[1]] * (x % 1)
        for row, column in product(rows, columns):
            corner = heights[row][:, column]
            is_higher = (highest < between) & (corner > highest) & (top >= 0)
            top = np.where(is_higher, branches[row][:, column], top)
            highest = np.where(is_higher, corner, highest)
        lower = self._descent.to(between.ravel(), top.ravel()).reshape(top.shape)
        return np.where(top < 0, -1, lower), between

    def _merit(self, branches: Ints, heights: Floats) -> Floats:
        merit: Floats = self._rank(branches, heights) + self._share(heights) / 2
        return merit

    def _fill(self, piece: LabelledPiece, corners: Floats, sources: Ints) -> None:
        across, up = self._frame.across, self._frame.up
        spans = []
        for axis, along in enumerate([across, up]):
            first = np.searchsorted(along, corners[..., axis].min(axis=1))
            spans.append(
                (first, np.searchsorted(along, corners[..., axis].max(axis=1), "right") - first)
            )
        (left, width), (bottom, height) = spans
        own, step = _counted(width * height * (piece.branches[sources].min(axis=1) >= 0))
        row, column = bottom[own] + step // width[own], left[own] + step % width[own]
        x, y = corners[own, :, 0] - across[column, None], corners[own, :, 1] - up[row, None]
        weights = np.roll(x * np.roll(y, -1, axis=1) - y * np.roll(x, -1, axis=1), -1, axis=1)
        with np.errstate(divide="ignore", invalid="ignore"):
            weights /= weights.sum(axis=1, keepdims=True)
            inside = (weights >= -1e-9).all(axis=1)
        own, weights = own[inside], weights[inside]
        at_corners = self._sign * piece.values[sources[own]].astype(np.float64)
        lowest = at_corners.min(axis=1)  # measured from there, rounding leaves a plateau level
        heights = lowest + (weights * (at_corners - lowest[:, None])).sum(axis=1)
        # A region ends where the field passes its saddle, which is between the points.
        top = piece.branches[sources[own, at_corners.argmax(axis=1)]]
        branches = self._descent.to(heights, top)
        nearness = (weights * corners[own, :, 2]).sum(axis=1)
        self._keep_nearest(row[inside], column[inside], nearness, branches, heights)

    def _pile(self, piece: LabelledPiece) -> None:
        """The points fall into columns, and each pixel takes the column that it lies in."""
        counts = np.flatnonzero(piece.branches >= 0)
        if not len(counts):
            return
        places = _places(piece)[counts][:, self._frame.axes[:2]]
        branches, heights = piece.branches[counts], self._sign * piece.values[counts].astype(float)
        nearness = self._merit(branches, heights)
        (x, columns, width), (y, rows, height) = (
            _bins(own, along) for own, along in zip(places.T, [self._frame.across, self._frame.up])
        )
        best = np.full((height + 1, width + 1), -1)  # the last row and column are for no bin
        order = nearness.argsort()
        best[y[order], x[order]] = order
        seen = best[np.ix_(rows, columns)]
        row, column = np.nonzero(seen >= 0)
        point = seen[row, column]
        self._keep_nearest(row, column, nearness[point], branches[point], heights[point])

    def _keep_nearest(
        self, row: Ints, column: Ints, nearness: Floats, branches: Ints, heights: Floats
    ) -> None:
        nearer = np.flatnonzero(nearness > self._nearness[row, column])
        nearer = nearer[nearness[nearer].argsort(kind="stable")]
        where = row[nearer], column[nearer]
        self._nearness[where] = nearness[nearer]
        self.branches[where], self.heights[where] = branches[nearer], heights[nearer]


def _planes(piece: LabelledPiece) -> list[Floats]:
    """The coordinates along x, y and z, if the piece is a grid along those axes."""
    data = piece.data
    if data.IsA("vtkRectilinearGrid"):
        along = data.GetXCoordinates(), data.GetYCoordinates(), data.GetZCoordinates()
        return [vtk_to_numpy(one).astype(np.float64) for one in along]
    if not data.IsA("vtkImageData") or not data.GetDirectionMatrix().IsIdentity():
        return []
    return [
        origin + spacing * np.arange(first, last + 1)
        for origin, spacing, (first, last) in zip(
            data.GetOrigin(), data.GetSpacing(), np.reshape(data.GetExtent(), (3, 2))
        )
    ]


def _steps(planes: Floats, pixels: Floats) -> tuple[slice, Floats]:
    """The pixels within a grid, and how many of its steps each lies from its first plane."""
    order = planes.argsort()
    within = (
        slice(*np.searchsorted(pixels, planes[order[[0, -1]]])) if len(planes) > 1 else np.s_[:]
    )
    return within, np.interp(pixels[within], planes[order], order)


def _counted(counts: Ints) -> tuple[Ints, Ints]:
    """Every (i, j) with j below `counts[i]`."""
    own = np.repeat(np.arange(len(counts)), counts)
    return own, np.arange(len(own)) - (np.cumsum(counts) - counts)[own]


def _bins(places: Floats, pixels: Floats) -> tuple[Ints, Ints, int]:
    """The bin of each place, that of each pixel or -1, and the number of bins."""
    middles = np.unique(places)
    if len(middles) > _PLANES:
        middles = np.linspace(middles[0], middles[-1], round(len(places) ** (1 / 3)))
    borders = (middles[1:] + middles[:-1]) / 2
    reach = np.diff(middles).max() / 2 if len(borders) else np.inf
    covered = (pixels >= middles[0] - reach) & (pixels <= middles[-1] + reach)
    of_pixels = np.where(covered, np.searchsorted(borders, pixels), -1)
    return np.searchsorted(borders, places), of_pixels, len(middles)


def _through(data: Any, *filters: Any) -> Any:
    for algorithm in filters:
        algorithm.SetInputData(data)
        algorithm.Update()
        data = algorithm.GetOutput()
    return data


def _bare(piece: LabelledPiece) -> Any:
    data = piece.data.NewInstance()
    data.CopyStructure(piece.data)
    for attributes in data.GetPointData(), data.GetCellData():
        attributes.Initialize()
    return data


def _places(piece: LabelledPiece) -> Floats:
    data = _bare(piece)
    if piece.on_cells:
        return coordinates(_through(data, vtkCellCenters()))
    if data.IsA("vtkImageData"):
        data = _through(data, vtkImageDataToPointSet())
    return coordinates(data)


def _triangles(piece: LabelledPiece) -> tuple[Floats, Ints, Ints]:
    """Points, the corners of each triangle, and the entry of the piece's arrays for each corner."""
    data = _bare(piece)
    attributes = data.GetCellData() if piece.on_cells else data.GetPointData()
    add_arrays(attributes, {"source": np.arange(len(piece.values))})
    cutter = vtkTriangleFilter()
    cutter.PassVertsOff()
    cutter.PassLinesOff()
    mesh = _through(data, vtkDataSetSurfaceFilter(), cutter)
    corners = cell_points(mesh.GetPolys())[0].reshape(-1, 3)
    source: NDArray[Any] | None = numbers(
        mesh.GetCellData() if piece.on_cells else mesh.GetPointData(), "source"
    )
    assert source is not None
    return (
        coordinates(mesh),
        corners,
        source[:, None].repeat(3, 1) if piece.on_cells else source[corners],
    )
