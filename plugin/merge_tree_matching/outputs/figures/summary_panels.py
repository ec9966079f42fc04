"""The panels of the summary's figure, each drawn on the matplotlib axes that it is given."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from ...analysis.summary.result import Summary
from ..drawing.map_style import clear_places, cluster_colour, worth_naming
from .canvas import width_of
from .heat_map import paint_distances

NAME_SIZE = 5.5
#: As many names as fit beside the heat map.
_NAMED_ROWS = 30
#: Where a name is tried, around its point: right, left, above, below, and then at the corners.
_SIDES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)])
_INK, _GREY = "0.1", "0.62"


def named_rows(summary: Summary) -> range:
    every = math.ceil(len(summary.order) / _NAMED_ROWS)
    return range(every // 2, len(summary.order), every)


def largest_clusters(summary: Summary, most: int) -> list[int]:
    return sorted(np.argsort(-np.bincount(summary.cluster), kind="stable")[:most].tolist())


def heat_map(axes: Any, bar: Any, summary: Summary, names: list[str]) -> None:
    count, order = len(names), summary.order
    image = paint_distances(axes, summary.table.values[np.ix_(order, order)])
    metric = summary.table.metric
    axes.figure.colorbar(image, bar).set_label(f"{metric} distance".strip(), size=6)
    strip = 0.025 * count
    sizes = np.bincount(summary.cluster)
    for cluster, (start, size) in enumerate(zip(sizes.cumsum() - sizes - 0.5, sizes)):
        style = {"facecolor": cluster_colour(cluster), "linewidth": 0}
        axes.add_patch(Rectangle((-0.5 - 1.25 * strip, start), strip, size, **style))
        axes.add_patch(Rectangle((start, count - 0.5 + strip / 4), size, strip, **style))
    axes.set(xlim=(-0.5 - 1.25 * strip, count - 0.5), ylim=(count - 0.5 + 1.25 * strip, -0.5))
    rows = named_rows(summary)
    labels = [names[order[row]] for row in rows]
    is_whole = len(rows) == count
    axes.set_yticks(rows, labels, size=NAME_SIZE)
    axes.set_xticks(rows if is_whole else [], labels * is_whole, size=NAME_SIZE, rotation=90)
    axes.tick_params(length=0 if is_whole else 2, pad=2)
    axes.set_frame_on(False)


def member_map(axes: Any, size: tuple[float, float], summary: Summary, names: list[str]) -> None:
    """`size` is that of the axes in inches. Both have one scale, so that distances can be read."""
    points, inches = summary.position, np.array(size)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    per_inch = (np.ptp(points, axis=0) / (inches - 0.55)).max() or 1.0
    (left, bottom), (right, top) = middle - inches * per_inch / 2, middle + inches * per_inch / 2
    axes.set(xlim=(left, right), ylim=(bottom, top), xlabel="component 0")
    axes.set_ylabel("component 1", labelpad=1)
    axes.locator_params(nbins=5)
    colours = np.array([cluster_colour(cluster) for cluster in summary.cluster])
    area = float(np.clip(1500 / len(points), 2, 18))
    if summary.is_series:
        axes.plot(*points.T, color=_GREY, linewidth=0.5 if len(points) < 300 else 0.2, zorder=1)
    axes.scatter(*points.T, s=area, c=colours, linewidths=0, zorder=2)
    marked = [("medoid", summary.medoids, "D"), ("key frame", summary.key_frames, "s")]
    for label, members, marker in (one for one in marked if len(one[1])):
        style = {"s": 18, "marker": marker, "edgecolors": _INK, "linewidths": 0.6}
        axes.scatter(*points[members].T, c=colours[members], zorder=3, **style)
        axes.scatter([], [], c="white", label=label, **style)
    axes.legend(
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncol=2,
        frameon=False,
        fontsize=6,
        borderaxespad=0,
        handletextpad=0,
        columnspacing=0.6,
    )
    _name_points(axes, (points - (left, bottom)) / per_inch, inches, summary, names)


def _name_points(axes: Any, places: Any, inches: Any, summary: Summary, names: list[str]) -> None:
    """Names keep clear of each other, of the frame, and of the points that are worth a name."""
    members, dot = worth_naming(summary), 0.03
    width, height = inches
    walls = [(-9, -9, 0, 9), (width, -9, 99, 9), (-9, -9, 99, 0), (-9, height, 99, 99)]
    taken = np.vstack([walls, np.hstack([places[members] - dot, places[members] + dot])])
    choices = []
    for member in members:
        half = np.array([width_of(names[member], NAME_SIZE) / 2, NAME_SIZE / 72 / 2])
        centres = places[member] + _SIDES * (half + 1.6 * dot)
        choices.append(np.hstack([centres - half, centres + half]))
    for member, boxes, side in zip(members, choices, clear_places(choices, taken)):
        if side is not None:
            axes.text(
                *(boxes[side, :2] + boxes[side, 2:]) / 2 / inches,
                names[member],
                transform=axes.transAxes,
                size=NAME_SIZE,
                ha="center",
                va="center_baseline",
                path_effects=[withStroke(linewidth=1.2, foreground="white")],
            )


def medoid_card(axes: Any, summary: Summary, cluster: int, name: str, size: float) -> None:
    members = np.count_nonzero(summary.cluster == cluster)
    facts = f"{members:,} member{'s' * int(members > 1)}, radius {summary.radii[cluster]:.3g}"
    axes.set(xlim=(0, 1), ylim=(0, 1))
    axes.set_axis_off()
    axes.axvline(0, color=cluster_colour(cluster), linewidth=4, clip_on=False, ymin=0.1, ymax=0.9)
    for words, height, font in (name, 0.58, size), (facts, 0.1, 6):
        axes.annotate(words, (0, height), (6, 0), textcoords="offset points", size=font)


def lags(axes: Any, summary: Summary) -> None:
    means, dips = summary.mean_by_lag, summary.lag_dips
    few = "o" if len(means) <= 30 else ""
    axes.plot(range(1, len(means)), means[1:], color=_INK, linewidth=0.8, marker=few, markersize=2)
    axes.plot(dips, means[dips], "o", color=cluster_colour(4), markersize=3)
    for lag in dips[: 12 if len(dips) <= 12 else 1]:
        place = {"xytext": (4, -5), "textcoords": "offset points"}
        axes.annotate(str(lag), (lag, means[lag]), size=6, color=cluster_colour(4), **place)
    _over_steps(axes, "lag in steps", "mean distance", len(means), means.max() * 1.08)


def key_frames(axes: Any, summary: Summary, names: list[str], width: float) -> None:
    keys, steps = summary.key_frames, len(names)
    distances = summary.distances_to(keys[summary.run])
    edges = np.append(0, np.bincount(summary.run).cumsum()) - 0.5
    shaded = [(start, stop - start) for start, stop in zip(edges[1::2], edges[2::2])]
    axes.broken_barh(shaded, (0, 1), color="0.92", lw=0, transform=axes.get_xaxis_transform())
    axes.plot(distances, color=_INK, linewidth=0.8)
    axes.plot(keys, np.zeros(len(keys)), "s", color=cluster_colour(4), markersize=3, clip_on=False)
    axes.axhline(distances.max(), color=_GREY, linewidth=0.5, linestyle="--")
    _over_steps(axes, "step", "distance to key frame", steps, distances.max() * 1.25)
    for key, start, stop in zip(keys, edges, edges[1:]):
        room = (stop - start) / steps * width
        fitting = [one for one in (names[key], str(key)) if width_of(one, NAME_SIZE) < 0.95 * room]
        style = {"size": NAME_SIZE, "ha": "center", "transform": axes.get_xaxis_transform()}
        axes.text((start + stop) / 2, 0.88, "".join(fitting[:1]), **style)


def _over_steps(axes: Any, across: str, up: str, steps: int, highest: float) -> None:
    axes.set(xlabel=across, ylabel=up, xlim=(-0.5, steps - 0.5), ylim=(0, highest or 1))
    axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(4))
    axes.spines[["top", "right"]].set_visible(False)
