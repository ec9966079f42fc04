"""Average trees with the range of each feature, beside the features' places in the domain."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.colors import to_rgba
from matplotlib.patches import Circle

from ...analysis.average.averaging import cluster_averages
from ...analysis.average.features import sample_of
from ...analysis.average.result import Average
from ...tree.branches import Floats, Ints
from ...tree.merge_tree import MergeTree
from ..drawing.average_tree import DrawnFeature, drawn_features, heading
from .canvas import figure_for, legible, png_bytes

#: Each feature is drawn with the leaves of so many members.
_MEMBERS = 200
#: A quick picture looks at so many members of a cluster, and at twice the features that it shows.
_SAMPLE, _NODES = 24, 80
#: Okabe and Ito's colours, which the colour-blind tell apart. Features are numbered too.
_COLOURS = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b87f00", "#3a9bd1", "#444444"


@contextmanager
def average_figure(averages: Sequence[Average]) -> Iterator[Any]:
    """A row for each average, on common scales. Save the figure within this."""
    located = any(one.tree.points.any() and np.isfinite(one.tree.points).all() for one in averages)
    names = [one.tree.name for one in averages]
    inches = 11 if located else 7, 0.6 + (4.2 if len(averages) == 1 else 3.2) * len(averages)
    with figure_for(names, inches) as figure:
        # Fixed margins, in inches: a layout engine would draw everything once more.
        figure.set_layout_engine(None)
        width, height = inches
        figure.subplots_adjust(
            0.85 / width, 0.95 / height, 1 - 0.2 / width, 1 - 0.4 / height, 0.2, 0.3
        )
        grid = figure.subplots(len(averages), 1 + located, squeeze=False, sharey="col")
        box = _box_of(np.vstack([_box_of(one.points) for each in averages for one in each.members]))
        for row, average in zip(grid, averages):
            drawn = drawn_features(average)
            _draw_tree(row[0], average, drawn)
            if located:
                _draw_places(row[1], average, len(drawn), box)
        figure.supxlabel(
            "A band spans a feature's lowest and highest value. Faint features, marked with a "
            "percentage, are in only that share of the members."
            + "\nA circle is the spread of a feature's place; dots are the members."
            * located,
            fontsize=8.5,
            color="0.3",
            wrap=True,
        )
        yield figure


def clusters_png(trees: Sequence[MergeTree], clusters: Ints, maximum_move: float = 0) -> bytes:
    """A quick picture of each cluster's average, from a sample of its members' main features."""
    chosen = []
    for cluster in np.unique(clusters):
        members = np.flatnonzero(clusters == cluster)
        chosen += members[sample_of(len(members), _SAMPLE)].tolist()
    sample = [trees[at].simplified(max_nodes=_NODES) for at in chosen]
    averages = cluster_averages(sample, clusters[chosen], maximum_move=maximum_move)
    for one, size in zip(averages, np.unique(clusters, return_counts=True)[1]):
        one.tree.name += f", a sample of its {size:,}" * bool(size > _SAMPLE)
    with average_figure(averages) as figure:
        return png_bytes(figure, 105)


def _box_of(points: Floats) -> Floats:
    return np.array([points.min(axis=0), points.max(axis=0)])


def _colour(feature: int, support: float, opacity: float = 1) -> Any:
    return to_rgba(_COLOURS[feature % len(_COLOURS)], opacity * (0.15 + 0.85 * support**2))


def _draw_tree(axes: Any, average: Average, drawn: list[DrawnFeature]) -> None:
    sign = int(average.tree.sign)
    colours, pale = ([_colour(one.number, one.support, by) for one in drawn] for by in (1, 0.35))
    layers: list[tuple[Any, dict[str, Any]]] = [
        ([one.line for one in drawn], {"colors": colours, "linewidths": 2}),
        ([[one.line[0], (one.x, one.mean)] for one in drawn], {"colors": colours, "ls": ":"}),
        ([[(one.x, end) for end in one.band] for one in drawn], {"colors": pale, "linewidths": 9}),
    ]
    for lines, style in layers:
        axes.add_collection(LineCollection(lines, **style))
    axes.scatter([one.x for one in drawn], [one.mean for one in drawn], 25, colours, linewidths=0)
    for one in drawn:
        axes.annotate(
            "\n".join(one.words[::-sign]),
            (one.x, one.band[1]),
            (0, 4 * sign),
            textcoords="offset points",
            ha="center",
            va="bottom" if sign > 0 else "top",
            fontsize=8 if len(drawn) < 12 else 6.5,
        )
    axes.set_title(legible(heading(average, len(drawn))), loc="left")
    axes.margins(y=0.12)
    axes.set(xlim=(-0.03, 1.03), xticks=[], ylabel="value")
    axes.spines[["top", "right", "bottom"]].set_visible(False)


def _draw_places(axes: Any, average: Average, count: int, box: Floats) -> None:
    """Seen along the axis on which the domain is thinnest."""
    sizes, features = box[1] - box[0], average.features()
    plane = np.sort(np.argsort(-sizes, kind="stable")[:2])
    colours, pale = (
        np.array([_colour(at, features["Support"][at], by) for at in range(count)])
        for by in (1, 0.2)
    )
    chosen = sample_of(len(average.members), _MEMBERS)
    leaves = average.leaves[chosen, :count]
    dots = np.array([average.members[at].points[row] for at, row in zip(chosen, leaves)])
    tints = np.array([_colour(at, 1, 0.35) for at in range(count)])[np.nonzero(leaves >= 0)[1]]
    axes.scatter(*dots[leaves >= 0][:, plane].T, 5, tints, linewidths=0)
    centres = average.tree.points[:count, plane]
    circles = list(map(Circle, centres, features["Spread"]))
    axes.add_collection(PatchCollection(circles, facecolors=pale, edgecolors=colours))
    axes.scatter(*centres.T, 25, colours, linewidths=0)
    for feature, centre in enumerate(centres):
        axes.annotate(str(feature), centre, (4, 4), textcoords="offset points", fontsize=8)
    limits = box[:, plane] + np.array([[-1], [1]]) * 0.05 * (sizes.max() or 1)
    axes.set(xlim=limits[:, 0], ylim=limits[:, 1], aspect="equal")
    axes.set(xlabel="xyz"[plane[0]], ylabel="xyz"[plane[1]])
    axes.set_title(f"Paired {average.how_paired()}", loc="left")
