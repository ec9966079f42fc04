"""A summary as one figure for a paper: its layout."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...analysis.summary.result import Summary
from ...tree.merge_tree import MergeTree
from ...writing import PathLike
from ..drawing.map_style import cluster_colour, short_names
from . import summary_panels as panels
from .canvas import FONT, legible, png_bytes, save_figure, styled, width_of
from .trees import draw_tree

#: Two columns of a journal. All lengths here are in inches.
_WIDTH, _MARGIN, _DPI = 7.2, 0.1, 300
_TITLE, _AXIS, _LINE = 0.26, 0.42, 0.13
_MEDOIDS_IN_ROW, _MEDOIDS = 4, 12
#: As many branches of a medoid as fit, and the share of the range below which one is a stub.
_BRANCHES, _STUB = 16, 0.02
_STYLE = {
    "font.size": 7,
    "axes.titlesize": 8,
    "axes.linewidth": 0.5,
    **{f"{axis}tick.major.width": 0.5 for axis in "xy"},
    **{f"{axis}tick.major.size": 2 for axis in "xy"},
    **{f"{axis}tick.labelsize": 6 for axis in "xy"},
}


def write_figure(summary: Summary, path: PathLike, trees: Sequence[MergeTree] | None) -> None:
    names = [legible(name) for name in short_names(summary.names)]
    with styled(names, _STYLE):
        save_figure(summary_figure(summary, names, trees), path)


def summary_png(summary: Summary, dpi: int = 130) -> bytes:
    """What a notebook shows."""
    names = [legible(name) for name in short_names(summary.names)]
    with styled(names, _STYLE):
        return png_bytes(summary_figure(summary, names, None), dpi)


def summary_figure(summary: Summary, names: list[str], trees: Sequence[MergeTree] | None) -> Any:
    page = _Page()
    _heat_map_and_map(page, summary, names)
    _medoids(page, summary, names, trees)
    if summary.is_series:
        _series(page, summary, names)
    for line in (line for one in summary.caveats() for line in textwrap.wrap(one, 135)):
        page.write(_MARGIN, line, style="italic")
        page.down += _LINE
    return page.finished()


class _Page:
    """A figure that is filled from the top, and then cut to the height that it took."""

    def __init__(self) -> None:
        self.figure = Figure((_WIDTH, 1), dpi=_DPI)
        self._letters = iter("abcde")
        self._placed: list[tuple[Any, tuple[float, ...]]] = []
        self._written: list[tuple[Any, float, float]] = []
        self.down = _MARGIN

    def write(self, left: float, words: str, **style: Any) -> None:
        self._written.append((self.figure.text(0, 0, words, va="top", **style), left, self.down))

    def title(self, left: float, words: str) -> None:
        self.write(left, next(self._letters), size=9, weight="bold", family=FONT)
        self.write(left + 0.16, words, size=8)

    def axes(self, left: float, width: float, height: float, lower: float = 0) -> Any:
        axes = self.figure.add_axes((0, 0, width / _WIDTH, height), label=str(len(self._placed)))
        self._placed.append((axes, (left, self.down + lower + height, width, height)))
        return axes

    def finished(self) -> Any:
        tall = self.down + _MARGIN
        self.figure.set_figheight(tall)
        for axes, (left, bottom, width, height) in self._placed:
            axes.set_position((left / _WIDTH, 1 - bottom / tall, width / _WIDTH, height / tall))
        for text, left, top in self._written:
            text.set_position((left / _WIDTH, 1 - top / tall))
        return self.figure


def _heat_map_and_map(page: _Page, summary: Summary, names: list[str]) -> None:
    rows = panels.named_rows(summary)
    room = 0.1 + max(width_of(names[summary.order[row]], panels.NAME_SIZE) for row in rows)
    side = min(2.7, max(1.9, 3.3 - room))
    bar = _MARGIN + room + side + 0.07
    left = bar + 1.0
    some = f" ({len(rows)} of {len(names):,} named)" * (len(rows) < len(names))
    page.title(_MARGIN, f"Distances in cluster order{some}")
    page.title(left - _AXIS, f"Map (stress {summary.stress:.2f})")
    page.down += _TITLE
    heat, colours = page.axes(_MARGIN + room, side, side), page.axes(bar, 0.08, side)
    panels.heat_map(heat, colours, summary, names)
    below = room if len(rows) == len(names) else 0
    size = _WIDTH - _MARGIN - left, max(side, min(side + below - _AXIS, 2.8))
    panels.member_map(page.axes(left, *size), size, summary, names)
    page.down += max(side + below, size[1] + _AXIS) + 0.1


def _medoids(
    page: _Page, summary: Summary, names: list[str], trees: Sequence[MergeTree] | None
) -> None:
    count = len(summary.medoids)
    shown = panels.largest_clusters(summary, _MEDOIDS)
    which = f"the {len(shown)} largest of " * (len(shown) < count)
    heading = f"Medoids of {which}{count:,} clusters (silhouette {summary.silhouette:.2f})"
    page.title(_MARGIN, heading if count > 1 else "Medoid")
    page.down += _TITLE
    rows = math.ceil(len(shown) / _MEDOIDS_IN_ROW)
    in_row = math.ceil(len(shown) / rows)
    left = _MARGIN + (_AXIS if trees else 0.16)
    pitch = (_WIDTH - _MARGIN - left) / max(in_row, 3)
    drawn = [trees[summary.medoids[one]] for one in shown] if trees else []
    for start in range(0, len(shown), in_row):
        for column, cluster in enumerate(shown[start : start + in_row]):
            at, name = left + column * pitch, names[summary.medoids[cluster]]
            size = min(7, 7 * (pitch - 0.25) / width_of(name + " ", 7))
            panels.medoid_card(page.axes(at, pitch - 0.1, 0.27), summary, cluster, name, size)
            if drawn:
                axes = page.axes(at, pitch - 0.1, 0.8, lower=0.31)
                _medoid_tree(axes, drawn[start + column], drawn, cluster, not column)
        page.down += 1.25 if drawn else 0.38
    page.down += 0.08


def _series(page: _Page, summary: Summary, names: list[str]) -> None:
    frames = len(summary.key_frames)
    pitch = (_WIDTH - _MARGIN) / (2 if frames else 1)
    left, width = _MARGIN + 0.5, pitch - 0.6
    page.title(_MARGIN, "Mean distance by lag")
    panels.lags(page.axes(left, width, 1.1, _TITLE), summary)
    if frames:
        error = f"largest distance {summary.key_frame_distance:.3g}"
        page.title(_MARGIN + pitch, f"{frames:,} key frame{'s' * (frames > 1)} ({error})")
        axes = page.axes(left + pitch, width, 1.1, _TITLE)
        panels.key_frames(axes, summary, names, width)
    page.down += _TITLE + 1.1 + _AXIS


def _medoid_tree(
    axes: Any, tree: MergeTree, beside: Sequence[MergeTree], cluster: int, has_scale: bool
) -> None:
    """On the same scale as the trees `beside` it."""
    shown = tree.simplified(_STUB * tree.value_range)
    draw_tree(axes, shown, cluster_colour(cluster), _BRANCHES, 0.9)
    low, high = min(one.diagram.min() for one in beside), max(one.diagram.max() for one in beside)
    spare = 0.04 * ((high - low) or abs(high) or 1)
    axes.set_ylim(low - spare, high + spare)
    axes.yaxis.set_major_locator(MaxNLocator(3))
    axes.tick_params(labelleft=has_scale)
    axes.yaxis.offsetText.set_visible(False)
    axes.yaxis.set_major_formatter("{x:.4g}")
