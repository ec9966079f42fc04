"""A matching as a picture, from the scene that ParaView's view shows."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection

from ...distances.correspondence.branch_pairs import Matching
from ...distances.distance import Distance
from ...tree.branches import Floats
from ..drawing.captions import matching_of
from ..drawing.colours import APPEARANCE, Colour
from ..drawing.scene import Kind, Line, Scene, places_of, scene_of
from ..drawing.style import Style, widest_axes
from .canvas import figure_for, png_bytes
from .explained import WIDTH, draw_numbers, explained

#: Of the trees, in inches.
_HEIGHT = 4.6


def matching_png(result: Distance | Matching, style: Style | None = None) -> bytes:
    style = style or Style.checked()
    scene = scene_of(matching_of(result), style)
    shown = _shown_axes(scene)
    across, up = np.ptp(places_of(scene.lines)[:, shown], axis=0)
    height = _HEIGHT if scene.is_planar else np.clip(WIDTH * up / (across or 1) + 1, 2, WIDTH)
    if not style.labels:
        with figure_for([], (WIDTH, height)) as figure:
            draw_scene(figure.subplots(), scene)
            figure.axes[0].set_axis_off()
            return png_bytes(figure)
    with explained(result, height, {line.colour for line in scene.lines}) as (figure, names):
        axes = figure.subplots()
        draw_scene(axes, scene)
        _name_trees(axes, scene, names)
        figure.draw_without_rendering()
        places = np.array([mark.place for mark in scene.marks]).reshape(-1, 3)[:, shown]
        sign = scene.matching.first.tree.sign if scene.is_planar else 1
        draw_numbers(
            axes, [mark.number for mark in scene.marks], places, sign, scene.strong_lines(shown)
        )
        return png_bytes(figure)


def draw_scene(axes: Any, scene: Scene) -> None:
    """Both trees, their links and the rings. In the planar layout the y axis has their values."""
    shown = _shown_axes(scene)
    lines = [one for one in scene.lines if one.colour != Colour.UNSEEN and one.kind != Kind.RING]
    strokes = LineCollection(
        [line.places[:, shown] for line in lines],
        colors=[APPEARANCE[line.colour][1] for line in lines],
        linewidths=[0.9 if _is_faint(line) else 2.2 for line in lines],
        capstyle="round",
        joinstyle="round",
    )
    axes.add_collection(strokes)
    rings = [one.places[:-1, shown].mean(axis=0) for one in scene.lines if one.kind == Kind.RING]
    red = APPEARANCE[Colour.CRITICAL][1]
    axes.plot(*np.reshape(rings, (-1, 2)).T, "o", ms=11, mfc="none", mec=red, mew=1.4)
    axes.margins(0.04, 0.085)
    axes.set_xticks([])
    axes.spines[["top", "right", "bottom"]].set_visible(False)
    if not scene.is_planar:
        axes.set_aspect("equal", "datalim")
        axes.set_axis_off()


def _is_faint(line: Line) -> bool:
    return line.kind == Kind.LINK or line.colour == Colour.SMALL


def _branches(scene: Scene, *sides: int) -> Floats:
    return places_of([one for one in scene.lines if one.kind == Kind.BRANCH and one.side in sides])


def _shown_axes(scene: Scene) -> list[int]:
    return [0, 1] if scene.is_planar else list(widest_axes(np.ptp(_branches(scene, 0, 1), axis=0)))


def _name_trees(axes: Any, scene: Scene, names: list[str]) -> None:
    places = [_branches(scene, side)[:, _shown_axes(scene)] for side in (0, 1)]
    middles = [(own[:, 0].min() + own[:, 0].max()) / 2 for own in places]
    if scene.is_planar:
        axes.set_xticks(middles, names, size=11)
        axes.tick_params("x", length=0)
        return
    for name, middle, own in zip(names, middles, places):
        below = {"xytext": (0, -10), "textcoords": "offset points", "va": "top", "ha": "center"}
        axes.annotate(name, (middle, own[:, 1].min()), size=11, **below)
