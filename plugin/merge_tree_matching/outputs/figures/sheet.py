"""Smooth lines and text on white pixels, placed by coordinates in which y points up."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.ndimage import maximum_filter
from scipy.spatial import cKDTree

from ...pulse import pulse
from ...tree.branches import Floats
from ..drawing.annotation import Label
from ..geometry.lettering import Pixels, lettering

_MARGIN = 32
#: Lines are placed to this fraction of a pixel.
_FINE = 4
#: Segments that are followed at once, which bounds the memory.
_BATCH = 1000


class Sheet:
    def __init__(self, low: ArrayLike, high: ArrayLike, width: int) -> None:
        """Holds the box between two corners, with a margin around it."""
        (left, bottom), (right, top) = np.array([low, high], dtype=np.float64)
        self.scale: float = (width - 2 * _MARGIN) / (right - left)
        self._corner = np.array([left, top])
        height = round((top - bottom) * self.scale) + 2 * _MARGIN
        self.pixels: Pixels = np.full((height, width, 3), 255, dtype=np.uint8)

    def at(self, places: ArrayLike) -> Floats:
        """Columns and rows, of which a pixel's middle has whole ones."""
        found: Floats = (np.asarray(places) - self._corner) * (self.scale, -self.scale) + _MARGIN
        return found

    def paint(self, where: Any, colour: ArrayLike, cover: NDArray[Any]) -> None:
        under = self.pixels[where]
        mixed = under + cover[..., None] * (255 * np.asarray(colour) - under)
        self.pixels[where] = mixed.round()

    def stroke(self, lines: Sequence[ArrayLike], colour: ArrayLike, width: float) -> None:
        marks = self._marks(lines)
        low = np.maximum(marks.min(axis=0) // _FINE - (reach := int(width / 2 + 2)), 0)
        high = np.minimum(marks.max(axis=0) // _FINE + reach + 1, self.pixels.shape[:2])
        near = np.zeros(high - low, dtype=bool)
        near[tuple((marks // _FINE - low).T)] = True
        pixels = np.argwhere(maximum_filter(near, 2 * reach + 1)) + low
        away = cKDTree(marks / _FINE).query(pixels, distance_upper_bound=reach)[0]
        self.paint(tuple(pixels.T), colour, np.clip(width / 2 + 0.5 - away, 0, 1))

    def write(self, label: Label, colour: ArrayLike) -> None:
        ink = lettering(label.words, max(1, int(label.size * self.scale)))
        left, middle = self.at((label.x, label.y))
        top, left = max(0, round(middle - len(ink) / 2)), max(0, round(left))
        where = np.s_[top : top + ink.shape[0], left : left + ink.shape[1]]
        height, width, _ = self.pixels[where].shape
        self.paint(where, colour, ink[:height, :width] / 255)

    def _marks(self, lines: Sequence[ArrayLike]) -> NDArray[np.int64]:
        """The rows and columns of a finer grid that the lines pass through."""
        height, width = np.multiply(self.pixels.shape[:2], _FINE)
        marks = np.zeros(0, dtype=np.int64)
        points = (_FINE * self.at(np.concatenate(lines))).round()
        ends = np.cumsum([np.shape(line)[0] for line in lines])[:-1] - 1
        segments = np.unique(np.delete(np.hstack([points[:-1], points[1:]]), ends, axis=0), axis=0)
        for first in range(0, len(segments), _BATCH):
            pulse()
            start, end = np.hsplit(segments[first : first + _BATCH], 2)
            steps = abs(end - start).max(axis=1).astype(np.int64) + 2
            own, step = counted(steps)
            along = start[own] + (end - start)[own] * (step / (steps[own] - 1))[:, None]
            column, row = np.clip(along.round(), 0, (width - 1, height - 1)).astype(np.int64).T
            marks = np.union1d(marks, row * width + column)
        return np.column_stack(np.divmod(marks, width))


def counted(counts: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Every (i, j) with j below `counts[i]`."""
    own = np.repeat(np.arange(len(counts)), counts)
    return own, np.arange(len(own)) - (np.cumsum(counts) - counts)[own]
