"""A matching as a picture, drawn as ParaView's view draws it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from ...distances.correspondence.branch_pairs import Matching
from ...distances.distance import Distance
from ...tree.branches import Floats
from ..drawing.annotation import (
    Annotation,
    Label,
    caption,
    key,
    matching_of,
    planar_annotation,
    shown_names,
)
from ..drawing.colours import APPEARANCE, Colour
from ..drawing.scene import Kind, Line, Scene, scene_of
from ..drawing.style import Style, widest_axes
from ..geometry.lettering import Pixels, png_bytes
from .sheet import Sheet

WIDTH = 1100
INK = APPEARANCE[Colour.UNMATCHED][1]


def matching_png(result: Distance | Matching) -> bytes:
    """What a notebook shows."""
    return png_bytes(matching_pixels(result, Style.checked()))


def matching_pixels(result: Distance | Matching, style: Style) -> Pixels:
    scene = scene_of(matching_of(result), style)
    lines = scene.lines if scene.is_planar else _flattened(scene.lines)
    annotation = Annotation([], [])
    if style.labels and scene.is_planar:
        annotation = planar_annotation(result, scene)
    elif style.labels:
        annotation = _domain_annotation(result, scene, lines)
    corners = [stop.place[:2] for line in lines for stop in line.stops]
    sheet = sheet_around(corners, annotation)
    draw(sheet, lines, annotation)
    return sheet.pixels


def sheet_around(corners: Sequence[Sequence[float]], annotation: Annotation) -> Sheet:
    places = [*corners, *(stop.place[:2] for line in annotation.guides for stop in line.stops)]
    for label in annotation.labels:
        places.append((label.x, label.y - 0.6 * label.size))
        places.append((label.x + label.width, label.y + 0.6 * label.size))
    low, high = np.min(places, axis=0), np.max(places, axis=0)
    missing = max(0, ((high[1] - low[1]) or 1) - (high[0] - low[0]))  # no taller than wide
    return Sheet(low - (missing / 2, 0), high + np.array([missing / 2, 0]), WIDTH)


def draw(sheet: Sheet, lines: list[Line], annotation: Annotation) -> None:
    def pen(line: Line) -> tuple[int, float]:
        is_axis = line.kind == Kind.GUIDE and line.colour == Colour.ROOT
        if is_axis or line.kind == Kind.LINK or (line.colour == Colour.SMALL and line.pair >= 0):
            return line.colour, 1.6
        return line.colour, 2.6 if line.kind == Kind.RING else 4

    visible = [line for line in lines + annotation.guides if line.colour != Colour.UNSEEN]
    for (colour, width), group in groupby(visible, pen):
        places = [[stop.place[:2] for stop in line.stops] for line in group]
        sheet.stroke(places, APPEARANCE[colour][1], width)
    for label in annotation.labels:
        sheet.write(label, INK)


def _flattened(lines: list[Line]) -> list[Line]:
    branches = [stop.place for line in lines if line.kind == Kind.BRANCH for stop in line.stops]
    across, up = widest_axes(np.ptp(branches, axis=0))
    flat = (
        line._replace(
            stops=[one._replace(place=(one.place[across], one.place[up])) for one in line.stops]
        )
        for line in lines
    )
    # Of the three circles of a ring, two are now seen from the edge.
    return [
        line
        for line in flat
        if line.kind != Kind.RING or np.ptp([one.place for one in line.stops], axis=0).all()
    ]


def _domain_annotation(result: Distance | Matching, scene: Scene, lines: list[Line]) -> Annotation:
    boxes = [
        np.array([stop.place for line in lines if line.side == side for stop in line.stops])
        for side in (0, 1)
    ]
    return around_domains(result, boxes, {line.colour for line in scene.lines})


def around_domains(
    result: Distance | Matching, places: Sequence[Floats], used: set[int]
) -> Annotation:
    """For two things in the plane, given by points of each: their names, a caption and a key."""
    (left, bottom), (right, top) = np.vstack(places).min(axis=0), np.vstack(places).max(axis=0)
    room = max(right - left, top - bottom) or 1.0
    size = room / 52
    left -= (room - (right - left)) / 2
    names = [
        Label(name, (own[:, 0].min() + own[:, 0].max()) / 2, own[:, 1].min() - size, size).centred()
        for name, own in zip(shown_names(matching_of(result)), places)
    ]
    if abs(names[0].y - names[1].y) < size and names[0].x + names[0].width > names[1].x:
        names[1] = names[1]._replace(y=names[0].y - 1.3 * size)
    guides, labels = key(result, used, left, min(one.y for one in names) - 1.8 * size, 0.85 * size)
    return Annotation(
        guides, [*caption(result, left, top + 0.8 * size, room, size), *names, *labels]
    )
