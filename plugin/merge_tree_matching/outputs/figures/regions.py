"""The two fields of a matching as maps, in which partners share a colour."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.patheffects import withStroke

from ...datasets.labelled import LabelledField
from ...distances.distance import Distance
from ...tree.branches import Floats, Ints
from ..drawing.colours import APPEARANCE, Colour
from ..drawing.flat_field import Frame
from ..drawing.marks import marks_of
from ..drawing.region_colours import RegionColours
from ..drawing.style import widest_axes
from ..geometry.projection import Projection
from .canvas import png_bytes
from .explained import INK, WIDTH, draw_numbers, explained

#: Samples along the longer side of a field, for each inch that it takes.
_SAMPLES = 150
#: The contour lines that show the field under the colours, as shares of its range.
_LEVELS = np.arange(1, 13) / 12.5
#: In inches: what a map's name and ticks take, and the greatest height of a map.
_AROUND, _TALLEST = 0.65, 6.0


def regions_png(result: Distance, fields: Sequence[LabelledField]) -> bytes:
    matching = result.matching
    shown = widest_axes(np.ptp(np.vstack([field.box for field in fields]), axis=0))
    palettes = [RegionColours(matching, side, field) for side, field in enumerate(fields)]
    slope = max(_slope(Frame.around(field.box, 1, shown).box) for field in fields)
    rows, columns = (2, 1) if slope < 0.5 else (1, 2)  # long, flat fields are stacked
    height = rows * (min(slope * (WIDTH / columns - _AROUND), _TALLEST) + _AROUND)
    longest = round(_SAMPLES * max(WIDTH / columns, height / rows))
    frames = [Frame.around(field.box, longest, shown) for field in fields]
    used = {colour for one in palettes for colour in one.by_branch.tolist()}
    with explained(result, height, used) as (figure, names):
        maps = figure.subplots(rows, columns)
        for axes, field, frame, palette, name in zip(maps, fields, frames, palettes, names):
            _paint(axes, field, frame, matching.first.tree.sign, palette)
            axes.set_title(name, size=11)
        figure.draw_without_rendering()
        marks = marks_of(matching)
        for side, (axes, field) in enumerate(zip(maps, fields)):
            own = [mark for mark in marks if mark.side == side]
            places = np.vstack([field.leaves, field.root])[[mark.node for mark in own]]
            draw_numbers(axes, [mark.number for mark in own], places[:, list(shown)])
        return png_bytes(figure)


def _slope(box: Floats) -> float:
    width, height = box[1] - box[0]
    return float(height / width)


def _paint(
    axes: Any, field: LabelledField, frame: Frame, sign: float, palette: RegionColours
) -> None:
    def rank(branches: Ints, heights: Floats) -> Ints:
        colours = palette.of(branches, heights)
        is_plain = np.isin(colours, [Colour.ROOT, Colour.SMALL])
        return np.where(colours == Colour.CRITICAL, 3, ~is_plain)

    view = Projection(field, frame, sign, rank)
    shade, colours = view.shade, palette.of(view.branches, view.heights)
    table = np.array([*(APPEARANCE[at][1] for at in range(len(APPEARANCE))), (1, 1, 1)])
    # The root's region is all the background, so it fades out toward the root.
    fades = np.append(field.descent.is_root, False)[view.branches] & (colours != Colour.CRITICAL)
    strength = np.where(fades, 0.15 + 0.85 * shade, 0.75 + 0.25 * shade)
    pixels = (255 * (1 - strength[..., None] * (1 - table[colours]))).round().astype(np.uint8)
    axes.imshow(pixels, origin="lower", extent=frame.box.T.ravel())
    seen = np.ma.masked_array(shade, view.branches < 0)
    if (
        min(shade.shape) > 1
        and seen.count()
        and seen.min() < _LEVELS[-1]
        and seen.max() > _LEVELS[0]
    ):
        axes.contour(frame.across, frame.up, seen, _LEVELS, colors="k", alpha=0.25, linewidths=0.4)
    halo = [withStroke(linewidth=3, foreground="white")]
    ring = {"ms": 10, "mfc": "none", "mec": INK, "path_effects": halo, "clip_on": False}
    axes.plot(*palette.marked[:, frame.axes[:2]].T, "o", scalex=False, scaley=False, **ring)
    axes.tick_params(labelsize=8)
    for axis, along, corners in zip((axes.xaxis, axes.yaxis), frame.axes, field.box.T[frame.axes]):
        axis.set_label_text("xyz"[along], size=8)
        axis.labelpad = 1
        axis.set_visible(corners[0] < corners[1])
