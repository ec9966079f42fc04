"""A query beside its nearest members, above its explained matching with the first."""

from __future__ import annotations

import io
import math
from typing import Any

from PIL import Image

from ...distances.correspondence.explanation import rounded
from ...ensemble.neighbours import Neighbours
from ..drawing.map_style import short_names
from .canvas import DPI, figure_for, legible, png_bytes, width_of
from .explained import INK, WIDTH
from .matching import matching_png
from .trees import draw_tree

#: Trees in a row, and rows at most.
_ACROSS, _ROWS = 6, 2
#: In inches: the height of a row and of the heading, and the width of the axis and the margins.
_ROW, _HEADING, _AXIS = 2.3, 0.6, 1.3
_NEIGHBOUR = "#3b6ea8"


def neighbours_png(found: Neighbours, query: int) -> bytes:
    pictures = matching_png(found.pair(query)), _gallery_png(found, query)
    below, above = (Image.open(io.BytesIO(one)) for one in pictures)
    whole = Image.new("RGB", (above.width, above.height + below.height), "white")
    whole.paste(above)
    whole.paste(below, (0, above.height))
    written = io.BytesIO()
    whole.save(written, "png", dpi=(DPI, DPI))
    return written.getvalue()


def _gallery_png(found: Neighbours, query: int) -> bytes:
    shown = found.index[query, : _ACROSS * _ROWS - 1].tolist()
    trees = [found.queries[query], *(found.reference[at] for at in shown)]
    names = short_names([tree.name or f"tree {at}" for tree, at in zip(trees, [query, *shown])])
    captions = ["Query", *(_caption(found, query, place) for place in range(len(shown)))]
    rows, across = math.ceil(len(trees) / _ACROSS), min(len(trees), _ACROSS)
    with figure_for(names, (WIDTH, rows * _ROW + _HEADING)) as figure:
        panels: Any = figure.subplots(rows, across, sharey=True, squeeze=False).ravel()
        names = [legible(name) for name in names]
        size = min(10, 10 * (WIDTH - _AXIS) / across / max(width_of(one, 10) for one in names))
        for at, (axes, tree) in enumerate(zip(panels, trees)):
            draw_tree(axes, tree, _NEIGHBOUR if at else INK, width=1.5)
            axes.set_title(captions[at], size=10)
            axes.set_xlabel(names[at], size=size)
        for axes in panels[len(trees) :]:
            axes.set_axis_off()
        among = len(found.reference) - (found.reference is found.queries)
        count = f"The {len(shown)} nearest" if len(shown) > 1 else "The nearest"
        proof = "" if found.exact[query, : len(shown)].all() else " (not exact)"
        title = f"{count} of {among:,} by the {found.metric} distance{proof}"
        figure.suptitle(title, x=0.023, ha="left", size=16, color=INK)
        figure.get_layout_engine().set(h_pad=0.12)
        return png_bytes(figure)


def _caption(found: Neighbours, query: int, place: int) -> str:
    value, lower = found.distance[query, place], found.lower[query, place]
    return f"No. {place + 1}: {'≤ ' * bool(lower < value)}{rounded(value, 0)}"
