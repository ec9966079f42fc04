"""The matrix as a labelled PNG picture. It needs no display and no OpenGL."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOImage import vtkPNGWriter
from vtkmodules.vtkRenderingCore import vtkTextProperty
from vtkmodules.vtkRenderingFreeType import vtkFreeTypeStringToImage

from ...datasets.arrays import text
from ...ensemble.result import DistanceMatrix
from ...tree.branches import Floats
from ...writing import PathLike, replacing

Pixels = NDArray[np.uint8]

#: From near to far. Lightness falls all the way, so the picture also reads in grey.
RAMP = ((255, 252, 224), (168, 220, 182), (62, 172, 192), (36, 96, 168), (14, 26, 84))
_SIDE, _MARGIN, _LINE, _LONGEST_LABEL = 640, 24, 20, 28


def write_heat_map(matrix: DistanceMatrix, path: PathLike) -> None:
    count = len(matrix.values)
    cell = max(1, _SIDE // count)
    side = cell * count
    highest = float(matrix.values.max()) or 1.0
    labelled = range(0, count, math.ceil(_LINE / cell))
    labels = {at: _lettering(_shortened(matrix.names[at] or str(at))) for at in labelled}
    ticks = {share: _lettering(f"{share * highest:.3g}") for share in (0, 0.25, 0.5, 0.75, 1)}
    title = _lettering(f"{matrix.metric.capitalize()} distance", 22)

    room = max(label.shape[1] for label in labels.values()) + 8
    left, top = _MARGIN + room, 2 * _MARGIN + len(title)
    bar = left + side + _MARGIN
    width = bar + 28 + max(tick.shape[1] for tick in ticks.values()) + _MARGIN
    canvas = np.full((top + side + room + _MARGIN, width, 3), 255, dtype=np.uint8)
    colours = _colours(matrix.values / highest).repeat(cell, axis=0).repeat(cell, axis=1)
    canvas[top - 1 : top + side + 1, left - 1 : left + side + 1] = 120
    canvas[top : top + side, left : left + side] = colours
    canvas[top : top + side, bar : bar + 20] = _colours(np.linspace(1, 0, side))[:, None]
    _stamp(canvas, title, _MARGIN, left)
    for at, label in labels.items():
        middle = at * cell + cell // 2 - len(label) // 2
        _stamp(canvas, label, top + middle, left - 8 - label.shape[1])
        _stamp(canvas, np.rot90(label), top + side + 8, left + middle)
    for share, tick in ticks.items():
        _stamp(canvas, tick, top + round((1 - share) * side) - len(tick) // 2, bar + 28)
    _write_png(canvas, path)


def _shortened(name: str) -> str:
    name = "".join(letter if letter.isprintable() else " " for letter in text(name))
    half = _LONGEST_LABEL // 2
    return name if len(name) <= _LONGEST_LABEL else f"{name[: half - 2]}...{name[1 - half :]}"


def _colours(shares: Floats) -> Pixels:
    stops = np.linspace(0, 1, len(RAMP))
    channels = [np.interp(shares, stops, channel).astype(np.uint8) for channel in zip(*RAMP)]
    return np.stack(channels, axis=-1)


def _lettering(words: str, size: int = 14) -> Pixels:
    """How much ink a text puts on each pixel."""
    style = vtkTextProperty()
    style.SetFontSize(size)
    image, extent = vtkImageData(), [0, 0]
    vtkFreeTypeStringToImage().RenderString(style, words, 72, image, extent)
    width, height, _ = image.GetDimensions()
    ink: Pixels = vtk_to_numpy(image.GetPointData().GetScalars()).reshape(height, width, 4)
    return ink[: max(extent[1], 1), : max(extent[0], 1), 3][::-1].copy()


def _stamp(canvas: Pixels, ink: Pixels, top: int, left: int) -> None:
    area = canvas[top : top + ink.shape[0], left : left + ink.shape[1]]
    np.minimum(area, 255 - ink[: area.shape[0], : area.shape[1], None], out=area)


def _write_png(canvas: Pixels, path: PathLike) -> None:
    image = vtkImageData()
    image.SetDimensions(canvas.shape[1], canvas.shape[0], 1)
    image.GetPointData().SetScalars(numpy_to_vtk(canvas[::-1].reshape(-1, 3), True))
    writer = vtkPNGWriter()
    writer.SetInputData(image)
    writer.WriteToMemoryOn()
    writer.Write()
    with replacing(path) as temporary:
        temporary.write_bytes(vtk_to_numpy(writer.GetResult()).tobytes())
