"""The text of the Matching port, which has no view to set it: caption, axis, names and key."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...distances.correspondence.branch_pairs import Matching
from ...distances.correspondence.explanation import rounded
from ...distances.distance import Distance
from ...tree.branches import Floats
from ..drawing.captions import explanation, heading, key_entries, shown_names, wrapped
from ..drawing.colours import Colour
from ..drawing.marks import beside
from ..drawing.scene import Kind, Line, Scene, places_of
from .lettering import legible, lettering

#: The size of plain text, relative to the range of values. It must read in a quarter of a screen.
_TEXT = 0.064
#: From one line of text to the next, in sizes of that text.
_LEADING = 1.35
#: Letters are traced from pixels at this size: smooth on a full screen, and quick to make.
_TRACED_SIZE = 40
#: Digits from 1 on as strokes through points "xy". A view draws lines over letters, so the numbers
#: among the branches must be lines too.
_DIGITS = (
    "16 38 30",
    "06 18 48 57 55 00 50",
    "07 18 48 57 55 44 24 44 53 51 40 10 01",
    "52 02 48 40",
    "58 18 04 25 45 54 51 40 10 01",
)


class Label(NamedTuple):
    words: str
    #: The left end, at half the height.
    x: float
    y: float
    size: float

    @property
    def width(self) -> float:
        return self.size * _width(self.words)

    def centred(self) -> Label:
        return self._replace(x=self.x - self.width / 2)


class Annotation(NamedTuple):
    guides: list[Line]
    labels: list[Label]


def _caption(
    result: Distance | Matching, x: float, y: float, room: float, size: float
) -> list[Label]:
    """The heading and the sentence, in lines no longer than `room`, that stand on (x, y)."""
    rows = wrapped(legible(explanation(result)), room / size, _width)
    step = _LEADING * size
    labels = [Label(row, x, y + (len(rows) - at - 0.5) * step, size) for at, row in enumerate(rows)]
    title = heading(result)
    larger = min(1.4 * size, room / _width(title))
    return [Label(title, x, y + (len(rows) + 0.8) * step, larger), *labels]


def _key(
    result: Distance | Matching, used: set[int], x: float, y: float, size: float
) -> Annotation:
    """What the colours in use stand for, in a row from (x, y)."""
    guides, labels = [], []
    for words, colours in key_entries(result, used):
        ends = np.linspace(x, x + 1.5 * size, len(colours) + 1)
        guides += [_guide(one, (ends[at], y), (ends[at + 1], y)) for at, one in enumerate(colours)]
        labels.append(Label(words, x + 1.9 * size, y, size))
        x = labels[-1].x + labels[-1].width + 1.2 * size
    return Annotation(guides, labels)


def planar_annotation(result: Distance | Matching, scene: Scene) -> Annotation:
    matching = scene.matching
    values = np.concatenate([matching.first.tree.values, matching.second.tree.values])
    low, high = float(values.min()), float(values.max())
    size = _TEXT * (high - low or 1.0)
    places = places_of(scene.lines)
    numbers = _numbers(scene, 0.75 * size, np.array([(-size, low), (-size, high)]))
    heights = np.vstack([places, *(one.places for one in numbers)])[:, 1]
    bottom, top = heights.min(), heights.max()
    guides, labels = value_axis(low, high, -size, size)
    left = min(label.x for label in labels)
    for side, name in enumerate(map(legible, shown_names(matching))):
        own = [one for one in scene.lines if one.side == side and one.kind is Kind.BRANCH]
        x = places_of(own)[:, 0]
        trunk = next(one.places[0, 0] for one in own if len(one.places) == 2)
        fitting = min(1.15 * size, 0.9 * size / _TEXT / _width(name))
        # A long name stays within the room of its tree.
        spare = max(0, np.ptp(x) - fitting * _width(name)) / 2
        middle = (x.min() + x.max()) / 2
        middle += np.clip(trunk - middle, -spare, spare)
        labels.append(Label(name, middle, bottom - 1.1 * size, fitting).centred())
    legend = _key(
        result, {line.colour for line in scene.lines}, left, bottom - 2.9 * size, 0.85 * size
    )
    if any(mark.number > 1 for mark in scene.marks):
        labels.append(
            Label("Numbers rank the differences.", left, bottom - 4.2 * size, 0.85 * size)
        )
    room = max(places[:, 0].max(), 1.9 * size / _TEXT) - left
    labels += _caption(result, left, top + 0.8 * size, room, size)
    return Annotation(guides + legend.guides + numbers, labels + legend.labels)


def _numbers(scene: Scene, size: float, axis: Floats) -> list[Line]:
    """The ranks of the first differences, as in the table."""
    tips = np.array([mark.place[:2] for mark in scene.marks]).reshape(-1, 2)
    sign, lines = scene.matching.first.tree.sign, [axis, *scene.strong_lines([0, 1])]
    numbers = []
    for mark, middle in zip(scene.marks, beside(tips, 0.6 * size, sign, lines=lines)):
        stroke = np.array([list(map(int, point)) for point in _DIGITS[mark.number - 1].split()])
        colour = Colour.CRITICAL if mark.number == 1 else Colour.UNMATCHED
        way = middle - mark.place[:2]
        numbers.append(
            _guide(Colour.LINK, mark.place[:2], middle - 0.7 * size * way / np.hypot(*way))
        )
        numbers.append(_guide(colour, *(middle + size * (stroke - (2.5, 4)) / 8)))
    return numbers


def value_axis(low: float, high: float, x: float, size: float) -> Annotation:
    guides = [_guide(Colour.ROOT, (x, low), (x, high))]
    labels = []
    ticks, step = _ticks(low, high)
    for tick in ticks:
        guides.append(_guide(Colour.ROOT, (x - 0.35 * size, tick), (x, tick)))
        label = Label(rounded(tick, step / 10), x - 0.6 * size, tick, 0.9 * size)
        labels.append(label._replace(x=label.x - label.width))
    return Annotation(guides, labels)


def _ticks(low: float, high: float) -> tuple[list[float], float]:
    """Up to nine round values, and the step between them."""
    least = (high - low) / 8
    if least < 1e-300:
        return [low], 0.0
    power = 10.0 ** math.floor(math.log10(least))
    step = next(factor * power for factor in (1, 2, 2.5, 5, 10, 20) if factor * power >= least)
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [count * step for count in counts] or [low], step


def _guide(colour: int, *places: Sequence[float]) -> Line:
    return Line(
        np.array([(*place, 0) for place in places]), np.full(len(places), -1), Kind.GUIDE, colour
    )


def _width(words: str) -> float:
    """In sizes of the text."""
    return float(lettering(words, _TRACED_SIZE).shape[1] / _TRACED_SIZE)


def text_strip(label: Label) -> Floats:
    """A text as one triangle strip: a rectangle for each run of ink, joined by flat triangles."""
    # Thin strokes would break up in a small view.
    inked = lettering(label.words, _TRACED_SIZE) >= 160
    inked[1:] |= inked[:-1]
    inked[:, 1:] |= inked[:, :-1]
    row, column = np.nonzero(np.diff(inked, axis=1, prepend=False, append=False))
    runs = np.column_stack([column[::2], column[1::2], row[::2]])
    if not len(runs):
        return np.tile([label.x, label.y, 0], (3, 1))
    runs = runs[np.lexsort(runs.T[::-1])]
    is_new = np.append(True, (np.diff(runs, axis=0) != (0, 0, 1)).any(axis=1))
    left, right, top = runs[is_new].T
    bottom = runs[np.append(is_new[1:], True), 2] + 1
    x = np.column_stack([left, left, left, right, right, right]).ravel()
    y = np.column_stack([top, top, bottom, top, bottom, bottom]).ravel() - len(inked) / 2
    scale = label.size / _TRACED_SIZE
    return np.column_stack([label.x + scale * x, label.y - scale * y, 0.0 * x])
