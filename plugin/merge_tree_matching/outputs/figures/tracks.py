"""The paths of tracks over their field, and the tracking graph."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from ...analysis.tracks.result import Tracks
from ...tree.branches import Floats, Ints
from ..drawing.flat_field import FlatField
from ..drawing.style import widest_axes
from ..drawing.track_colours import COLOURS, track_colours
from ..drawing.track_paths import TrackPaths
from .canvas import DPI, png_bytes, styled

#: More tracks than this could not be told apart, so only the most persistent are drawn.
_MOST = 60
#: In a domain this many times as long as wide, features pass in file, and the graph shows where.
_LONG = 3
#: The width of the most persistent track, in points. Widths go by the root of the persistence.
_WIDEST = 7
_MARKERS = {"birth": "o", "death": "X", "split": "<", "merge": ">"}
_MARKER_STYLE = {"markersize": 6, "color": "white", "markeredgecolor": "black", "linestyle": ""}


def tracks_png(tracks: Tracks, field: FlatField | None = None, dpi: float | None = None) -> bytes:
    """`field` is that of the last step."""
    drawing = _Drawing(tracks)
    nodes = np.concatenate([tree.points for tree in tracks.trees])
    shown = list(field.axes if field else widest_axes(np.ptp(nodes, axis=0)))
    box = field.box if field else np.array([nodes.min(axis=0), nodes.max(axis=0)])[:, shown]
    width, height = np.ptp(box, axis=0)
    is_flat = width > _LONG * height
    with styled([]):  # with fixed margins, as a layout engine would draw everything twice
        figure = Figure((11, 8) if is_flat else (13, 6.5), dpi=DPI)
        figure.subplots_adjust(0.07, 0.13, 0.98, 0.9, 0.17, 0.28)
        if is_flat:
            above, graph = figure.subplots(2, height_ratios=[max(2 * height / width, 0.15), 1])
        else:
            above, graph = figure.subplots(1, 2)
        _draw_paths(above, drawing, field, shown, box)
        along = (
            shown[int(height > width)] if max(width, height) > _LONG * min(width, height) else -1
        )
        _draw_graph(graph, drawing, along)
        figure.suptitle(drawing.heading())
        figure.legend(handles=drawing.key(), loc="lower center", ncol=6, frameon=False)
        return png_bytes(figure, dpi)


class _Drawing:
    """The tracks that are shown, with their lines and events."""

    def __init__(self, tracks: Tracks) -> None:
        self.tracks, self.paths = tracks, TrackPaths(tracks)
        self.greatest = tracks.table()["MaximumPersistence"]
        hues = track_colours(tracks, self.greatest)
        self.colours = np.array(COLOURS)[hues] / 255
        strongest = np.argsort(-self.greatest, kind="stable")[:_MOST]
        self.shown = np.sort(strongest[hues[strongest] > 0])
        self.moves, self.connections = (
            rows[np.isin(self.paths.ids[rows], self.shown).all(axis=1)]
            for rows in (self.paths.moves(), self.paths.connections())
        )
        self.ends = np.searchsorted(self.paths.ids, self.shown, side="right") - 1

    def heading(self) -> str:
        tracks = self.tracks
        extrema = "maxima" if tracks.trees[0].sign > 0 else "minima"
        heading = f"Tracks of the {extrema} over {len(tracks.trees):,} steps"
        if tracks.minimum_persistence:
            heading += f", from a persistence of {tracks.minimum_persistence:.3g}"
        if len(self.shown) < len(tracks):
            heading += f": the {len(self.shown)} most persistent of {len(tracks):,}"
        return heading if len(tracks) else f"{heading}: none"

    def width(self, persistence: Any) -> Any:
        return np.maximum(_WIDEST * np.sqrt(persistence / (self.greatest.max(initial=0) or 1)), 0.6)

    def draw(self, axes: Any, places: Floats, scale: float, has_seams: bool) -> None:
        """`places` holds two coordinates for each row of the paths."""
        paths = self.paths
        for rows, is_move in (self.moves, True), (self.connections, False):
            rows = rows[~(has_seams & paths.crosses_seam(*rows.T))]
            widths = scale * self.width(paths.points["Persistence"][rows].mean(axis=1))
            lines = LineCollection(
                places[rows],
                colors=self.colours[paths.ids[rows[:, 0]]] if is_move else "black",
                linewidths=widths if is_move else 1,
                capstyle="round",
            )
            axes.add_collection(lines)
        events = self.tracks.events()
        for kind, marker in _MARKERS.items():
            own = (events["Kind"] == kind) & np.isin(events["Track"], self.shown)
            rows = paths.row(events["Track"][own], events["Step"][own])
            axes.plot(
                *places[rows].T,
                marker=marker,
                zorder=3,
                **{**_MARKER_STYLE, "markersize": 6 * scale},
            )

    def number(self, axes: Any, places: Floats, room: Any) -> None:
        """Write each track's number at its end, unless a stronger one's is within `room`."""
        taken = np.empty((0, 2))
        for at in np.argsort(-self.greatest[self.shown], kind="stable"):
            place = places[self.ends[at]]
            if (np.abs(taken - place) > room).any(axis=1).all():
                axes.annotate(self.shown[at], place, (4, 2), textcoords="offset points", size=7)
                taken = np.vstack([taken, place])

    def key(self) -> list[Any]:
        key = [
            Line2D([], [], marker=m, label=kind, **_MARKER_STYLE) for kind, m in _MARKERS.items()
        ]
        for share in (1, 0.1) * bool(len(self.shown)):
            persistence = float(f"{share * self.greatest.max():.2g}")
            label = f"persistence {persistence:g}"
            key.append(Line2D([], [], color="0.4", linewidth=self.width(persistence), label=label))
        return key


def _draw_paths(
    axes: Any, drawing: _Drawing, field: FlatField | None, shown: list[int], box: Floats
) -> None:
    if field:
        values = np.where(field.arcs < 0, np.nan, field.shade)
        # The features are dark, and the greys stop short of black, so that the lines stand out.
        axes.imshow(values, "Greys", origin="lower", extent=box.T.ravel(), vmin=0, vmax=1.5)
    places = drawing.paths.places[:, shown]
    drawing.draw(axes, places, 0.7, has_seams=True)
    drawing.number(axes, places, 0.025 * np.ptp(box, axis=0).max())
    axes.scatter(*places[drawing.ends].T, 14, drawing.colours[drawing.shown], zorder=2.1)
    axes.update_datalim(box)
    axes.set(
        xlabel="xyz"[shown[0]], ylabel="xyz"[shown[1]], aspect=1 if np.ptp(box[:, 1]) else "auto"
    )
    axes.set_title("Paths, numbered at their ends" + ", over the last step" * bool(field), size=10)


def _draw_graph(axes: Any, drawing: _Drawing, along: int) -> None:
    """Upward is the axis `along`, or with -1 a lane for each track."""
    paths, times = drawing.paths, drawing.tracks.times
    if along < 0:
        order = _in_lanes(drawing)
        lanes = np.zeros(len(drawing.tracks))
        lanes[order] = np.arange(len(order))
        heights = lanes[paths.ids]
        axes.set_yticks(lanes[order], order, fontsize=min(9, 350 / max(len(order), 1)))
        axes.set(ylabel="track", ylim=(len(order), -1))
    else:
        heights = paths.places[:, along]
        axes.set_ylabel("xyz"[along])
    places = np.column_stack([paths.points["Time"], heights])
    drawing.draw(axes, places, 1, has_seams=along >= 0)
    if along >= 0 and len(places):
        drawing.number(axes, places, 0.02 * np.ptp(places, axis=0))
    are_steps = np.array_equal(times, np.arange(len(times)))
    margin = 0.025 * np.ptp(times)
    axes.set(xlabel="step" if are_steps else "time", xlim=(times[0] - margin, times[-1] + margin))
    axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=are_steps))
    axes.set_title("Tracking graph", size=10)


def _in_lanes(drawing: _Drawing) -> Ints:
    """The shown tracks in an order in which those that merge or split lie close together."""
    count = len(drawing.shown)
    if not count:
        return drawing.shown
    pairs = np.searchsorted(drawing.shown, drawing.paths.ids[drawing.connections])
    graph = csr_matrix((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count))
    order = reverse_cuthill_mckee(graph)
    families = connected_components(graph, directed=False)[1]
    lanes: Ints = drawing.shown[order[families[order].argsort(kind="stable")]]
    return lanes
