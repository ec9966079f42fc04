"""The matrix as a labelled PNG picture. It needs no display and no OpenGL."""

from __future__ import annotations

import math

import numpy as np

from ...analysis.summary.distance_table import DistanceTable
from ...ensemble.result import DistanceMatrix
from ...tree.branches import Floats
from ...writing import PathLike
from ..drawing.ramp import RAMP
from ..geometry.lettering import Pixels, lettering, shortened, stamp, write_png

_SIDE, _MARGIN, _LINE = 640, 24, 20


def write_heat_map(matrix: DistanceMatrix | DistanceTable, path: PathLike) -> None:
    count = len(matrix.values)
    cell = max(1, _SIDE // count)
    side = cell * count
    highest = float(matrix.values.max()) or 1.0
    labelled = range(0, count, math.ceil(_LINE / cell))
    labels = {at: lettering(shortened(matrix.names[at] or str(at))) for at in labelled}
    ticks = {share: lettering(f"{share * highest:.3g}") for share in (0, 0.25, 0.5, 0.75, 1)}
    title = lettering(f"{matrix.metric} distance".strip().capitalize(), 22)

    room = max(label.shape[1] for label in labels.values()) + 8
    left, top = _MARGIN + room, 2 * _MARGIN + len(title)
    bar = left + side + _MARGIN
    width = bar + 28 + max(tick.shape[1] for tick in ticks.values()) + _MARGIN
    canvas = np.full((top + side + room + _MARGIN, width, 3), 255, dtype=np.uint8)
    canvas[top - 1 : top + side + 1, left - 1 : left + side + 1] = 120
    for at, row in enumerate(matrix.values):  # all at once would take several times their memory
        colours = _colours(row / highest).repeat(cell, axis=0)
        canvas[top + at * cell : top + (at + 1) * cell, left : left + side] = colours
    canvas[top : top + side, bar : bar + 20] = _colours(np.linspace(1, 0, side))[:, None]
    stamp(canvas, title, _MARGIN, left)
    for at, label in labels.items():
        middle = at * cell + cell // 2 - len(label) // 2
        stamp(canvas, label, top + middle, left - 8 - label.shape[1])
        stamp(canvas, np.rot90(label), top + side + 8, left + middle)
    for share, tick in ticks.items():
        stamp(canvas, tick, top + round((1 - share) * side) - len(tick) // 2, bar + 28)
    write_png(canvas, path)


def _colours(shares: Floats) -> Pixels:
    stops = np.linspace(0, 1, len(RAMP))
    channels = [np.interp(shares, stops, channel).astype(np.uint8) for channel in zip(*RAMP)]
    return np.stack(channels, axis=-1)
