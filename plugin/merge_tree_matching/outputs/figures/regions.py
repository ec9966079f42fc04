"""The two fields of a matching as a map, in which partners share a colour."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...datasets.labelled import LabelledField
from ...distances.distance import Distance
from ...tree.branches import Floats, Ints
from ..drawing.colours import APPEARANCE, Colour
from ..drawing.region_colours import RegionColours
from ..drawing.style import widest_axes
from ..geometry.lettering import Pixels
from ..geometry.projection import Frame, Projection
from .matching import INK, around_domains, draw, sheet_around
from .sheet import Sheet

#: A field is sampled this many times along each side of a pixel.
_SAMPLES = 2
#: How many contour lines show the field under the colours.
_CONTOURS = 12
#: In pixels, of the ring on the leaf that sets the distance.
_RING = 9


def regions_pixels(result: Distance, fields: Sequence[LabelledField]) -> Pixels:
    matching = result.matching
    axes = list(widest_axes(np.ptp(np.vstack([field.box for field in fields]), axis=0)))
    boxes = [_thickened(field.box[:, axes]) for field in fields]
    shifts = np.zeros(2), _beside(*boxes)
    palettes = [RegionColours(matching, side, field) for side, field in enumerate(fields)]
    moved = [box + shift for box, shift in zip(boxes, shifts)]
    annotation = around_domains(
        result, moved, {at for one in palettes for at in one.by_branch.tolist()}
    )
    sheet = sheet_around(np.vstack(moved).tolist(), annotation)
    for field, box, shift, palette in zip(fields, moved, shifts, palettes):
        (left, bottom), (right, top) = sheet.at(box).round().astype(int)
        middles = [
            np.linspace(low, high, 2 * _SAMPLES * max(count, 1) + 1)[1::2]
            for low, high, count in zip(
                box[0] - shift, box[1] - shift, [right - left, bottom - top]
            )
        ]
        frame = Frame([*axes, 3 - sum(axes)], *middles)
        area = _map(field, frame, matching.first.tree.sign, palette)
        sheet.pixels[top : top + len(area), left : left + area.shape[1]] = area
        for place in palette.marked:
            _ring(sheet, place[axes] + shift)
    draw(sheet, [], annotation)
    return sheet.pixels


def _thickened(box: Floats) -> Floats:
    """A field along a line becomes a band."""
    size = np.ptp(box, axis=0)
    spare = np.where(size > 0, 0, (size.max() or 1) / 20)
    return np.array([box[0] - spare, box[1] + spare])


def _beside(first: Floats, second: Floats) -> Floats:
    """Side by side; but long, flat fields one under the other, with room for a name between."""
    width, height = np.maximum(first[1] - first[0], second[1] - second[0])
    if width > 2 * height:
        return np.array([first[0, 0] - second[0, 0], first[0, 1] - second[1, 1] - 0.06 * width])
    gap = 0.06 * max(width, height)
    return np.array([first[1, 0] - second[0, 0] + gap, first[0, 1] - second[0, 1]])


def _map(field: LabelledField, frame: Frame, sign: float, palette: RegionColours) -> Pixels:
    def rank(branches: Ints, heights: Floats) -> Ints:
        colours = palette.of(branches, heights)
        is_plain = np.isin(colours, [Colour.ROOT, Colour.SMALL])
        return np.where(colours == Colour.CRITICAL, 3, ~is_plain)

    view = Projection(frame, sign, field.descent, rank)
    for piece in field.pieces:
        view.add(piece)
    seen = view.branches >= 0
    heights = view.heights[seen] if seen.any() else np.zeros(1)
    share = np.clip((view.heights - heights.min()) / (np.ptp(heights) or 1), 0, 1)
    colours = palette.of(view.branches, view.heights)
    table = np.array([*(APPEARANCE[at][1] for at in range(len(APPEARANCE))), (1, 1, 1)])
    # The root's region is all the background, so it fades out toward the root.
    fades = np.append(field.descent.is_root, False)[view.branches] & (colours != Colour.CRITICAL)
    strength = np.where(fades, 0.15 + 0.85 * share, 0.75 + 0.25 * share)
    rgb = 1 - strength[..., None] * (1 - table[colours])
    band = np.where(seen, (share * (_CONTOURS + 0.5)).astype(int), -1)
    contour = np.zeros_like(seen)
    contour[1:] |= band[1:] != band[:-1]
    contour[:, 1:] |= band[:, 1:] != band[:, :-1]
    rgb[contour] *= 0.72
    blocks = rgb[::-1].reshape(len(rgb) // _SAMPLES, _SAMPLES, -1, _SAMPLES, 3)
    return np.asarray((255 * blocks.mean(axis=(1, 3))).round(), dtype=np.uint8)


def _ring(sheet: Sheet, centre: Floats) -> None:
    angles = np.linspace(0, 2 * np.pi, 33)
    circle = centre + _RING / sheet.scale * np.column_stack([np.cos(angles), np.sin(angles)])
    sheet.stroke([circle], (1, 1, 1), 5)
    sheet.stroke([circle], INK, 2)
