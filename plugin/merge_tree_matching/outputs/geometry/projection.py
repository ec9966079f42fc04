"""The branch and the height of a labelled field at each pixel of a flat view, without OpenGL."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from vtkmodules.vtkFiltersCore import vtkCellCenters, vtkTriangleFilter
from vtkmodules.vtkFiltersGeneral import vtkImageDataToPointSet, vtkRectilinearGridToPointSet
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter

from ...datasets.arrays import add_arrays, cell_points, coordinates, numbers
from ...datasets.labelled import LabelledPiece
from ...pulse import pulse
from ...tree.branches import Floats, Ints
from ...tree.descent import Descent
from ..figures.sheet import counted

#: Triangles that are filled at once, which bounds the memory.
_BATCH = 100_000
#: Up to this many different coordinates along an axis are taken for the planes of a grid.
_PLANES = 2000


class Frame(NamedTuple):
    """The pixels that show a field."""

    #: The axes that run across and up, and the one that points at the viewer.
    axes: list[int]
    #: The coordinates of the columns and of the rows, both rising in even steps.
    across: Floats
    up: Floats


class Projection:
    """A surface shows its front. In a volume a pixel shows the highest point of the best rank."""

    def __init__(
        self, frame: Frame, sign: float, descent: Descent, rank: Callable[[Ints, Floats], Ints]
    ) -> None:
        """`rank` tells how much points of some branches and heights matter, as whole numbers."""
        self._frame, self._sign, self._descent, self._rank = frame, sign, descent, rank
        self._unit = 0.0
        shape = len(frame.up), len(frame.across)
        self.branches: Ints = np.full(shape, -1)
        self.heights: Floats = np.zeros(shape)
        self._nearness = np.full(shape, -np.inf)

    def add(self, piece: LabelledPiece) -> None:
        data = piece.data
        if data.GetNumberOfCells() and data.GetCell(0).GetCellDimension() == 2:
            points, corners, sources = _triangles(piece)
            for first in range(0, len(corners), _BATCH):
                pulse()
                own = np.s_[first : first + _BATCH]
                self._fill(piece, points[corners[own]][..., self._frame.axes], sources[own])
        else:
            self._pile(piece)

    def _fill(self, piece: LabelledPiece, corners: Floats, sources: Ints) -> None:
        across, up = self._frame.across, self._frame.up
        spans = []
        for axis, along in enumerate([across, up]):
            first = np.searchsorted(along, corners[..., axis].min(axis=1))
            spans.append(
                (first, np.searchsorted(along, corners[..., axis].max(axis=1), "right") - first)
            )
        (left, width), (bottom, height) = spans
        own, step = counted(width * height * (piece.branches[sources].min(axis=1) >= 0))
        row, column = bottom[own] + step // width[own], left[own] + step % width[own]
        x, y = corners[own, :, 0] - across[column, None], corners[own, :, 1] - up[row, None]
        weights = np.roll(x * np.roll(y, -1, axis=1) - y * np.roll(x, -1, axis=1), -1, axis=1)
        with np.errstate(divide="ignore", invalid="ignore"):
            weights /= weights.sum(axis=1, keepdims=True)
            inside = (weights >= -1e-9).all(axis=1)
        own, weights = own[inside], weights[inside]
        at_corners = self._sign * piece.values[sources[own]]
        heights = (weights * at_corners).sum(axis=1)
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
        self._unit = self._unit or abs(heights).max() or 1.0  # one for all the pieces
        nearness = self._rank(branches, heights) + np.arctan(heights / self._unit) / 4
        (x, columns, width), (y, rows, height) = (
            _bins(own, along) for own, along in zip(places.T, self._frame[1:])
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
    elif data.IsA("vtkRectilinearGrid"):
        data = _through(data, vtkRectilinearGridToPointSet())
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
