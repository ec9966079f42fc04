"""A picture of a pair that explains itself: a heading, a key, and the numbered differences."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from matplotlib.legend_handler import HandlerTuple
from matplotlib.lines import Line2D

from ...distances.correspondence.branch_pairs import Matching
from ...distances.distance import Distance
from ...tree.branches import Floats
from ..drawing.captions import heading, key_entries, matching_of, sentences, shown_names, wrapped
from ..drawing.colours import APPEARANCE, Colour
from ..drawing.marks import MARKED, beside
from .canvas import FONT, figure_for, legible, width_of

INK = APPEARANCE[Colour.UNMATCHED][1]
#: All lengths here are in inches, and sizes of text in points.
WIDTH = 8.8
_MARGIN, _HEADING, _KEY, _LINE, _PARAGRAPH, _INDENT = 0.2, 0.55, 0.45, 0.2, 0.07, 0.3
_TEXT, _DISC = 10, 0.095


@contextmanager
def explained(
    result: Distance | Matching, height: float, used: Collection[int]
) -> Iterator[tuple[Any, list[str]]]:
    """A figure with so much room for axes that show the colours `used`, and the trees' names."""
    names = shown_names(matching_of(result))
    with figure_for(names, (WIDTH, height)) as figure:
        room = WIDTH - 2 * _MARGIN - _INDENT
        paragraphs = [
            (number, wrapped(legible(one), room, lambda words: width_of(words, _TEXT)))
            for number, one in sentences(result, MARKED)
        ]
        y = _MARGIN + sum(_LINE * len(rows) + _PARAGRAPH for _, rows in paragraphs)
        tall = y + _KEY + height + _HEADING
        figure.set_figheight(tall)
        figure.get_layout_engine().set(rect=(0.015, (y + _KEY) / tall, 0.97, height / tall))
        inches = {"transform": figure.dpi_scale_trans, "va": "center", "color": INK}
        title = heading(result)
        size = min(16, 16 * room / width_of(title, 16))
        figure.text(_MARGIN, tall - _HEADING / 2, title, size=size, **inches)
        _key(figure, key_entries(result, used), (y + _KEY / 2) / tall)
        for number, rows in paragraphs:
            if number:
                place = _MARGIN + _DISC, y - _LINE / 2, str(number)
                figure.text(*place, transform=figure.dpi_scale_trans, **_disc(number))
            for row in rows:
                figure.text(_MARGIN + _INDENT, y - _LINE / 2, row, size=_TEXT, **inches)
                y -= _LINE
            y -= _PARAGRAPH
        yield figure, [legible(name) for name in names]


def draw_numbers(
    axes: Any, numbers: Sequence[int], places: Floats, sign: float = 1, lines: Sequence[Floats] = ()
) -> None:
    """Each in a disc beside its place. The figure must have been laid out."""
    dpi = axes.figure.dpi
    points, *lines = (axes.transData.transform(one) / dpi for one in (places, *lines))
    line = {"arrowstyle": "-", "color": INK, "linewidth": 0.7, "shrinkA": 0, "shrinkB": 1}
    ways = beside(points, _DISC, sign, axes.bbox.y1 / dpi, lines) - points
    for number, place, way in zip(numbers, places, 72 * ways):
        style = {"textcoords": "offset points", "arrowprops": line, "annotation_clip": False}
        axes.annotate(str(number), place, way, zorder=10, **style, **_disc(number)).set_in_layout(
            False
        )


def _disc(number: int) -> dict[str, Any]:
    edge = APPEARANCE[Colour.CRITICAL][1] if number == 1 else INK
    box = {"boxstyle": "circle,pad=0.22", "facecolor": "white", "edgecolor": edge, "linewidth": 0.9}
    return {
        "size": 8.5,
        "weight": "bold",
        "family": FONT,
        "color": edge,
        "ha": "center",
        "va": "center",
        "bbox": box,
    }


def _key(figure: Any, entries: list[tuple[str, list[int]]], height: float) -> None:
    samples = [
        tuple(Line2D([], [], color=APPEARANCE[one][1], lw=3, solid_capstyle="butt") for one in own)
        for _, own in entries
    ]
    if entries:
        figure.legend(
            samples,
            [words for words, _ in entries],
            handler_map={tuple: HandlerTuple(None, 0)},
            loc="center",
            bbox_to_anchor=(0.5, height),
            ncol=len(entries),
            frameon=False,
            fontsize=9,
        )
