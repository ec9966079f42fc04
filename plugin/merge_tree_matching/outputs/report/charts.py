"""The charts of a summary, as Plotly's JSON. The page fills in the heat map's cells."""

from __future__ import annotations

import html
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...analysis.summary.result import Summary
from ...tree.branches import Ints
from ..drawing.map_style import cluster_colour, short_names
from ..drawing.ramp import RAMP
from ..tables.summary_columns import key_frame_columns
from .chosen_pairs import Pair, medoids_by_size
from .packing import short

Json = dict[str, Any]

AXIS: Json = {"gridcolor": "#eceef3", "zeroline": False, "automargin": True, "exponentformat": "e"}
#: Up to so many members, the heat map has room for names, and for a dot in a cell.
NAMED = 30
#: More names than this hide the map, and so does any name in a crowd of so many members.
_NAMED_MEDOIDS, _CROWD = 8, 500
_INK, _BLUE, _ORANGE = "#1c2330", "#1d5ca6", "#e66100"
#: A shape tells a cluster where its colour does not. Their number shares no factor with the
#: colours', so that 84 clusters differ.
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "star")
_GLYPHS = "●■◆▲▼✚★"


class ClusterStyle(NamedTuple):
    colour: str
    symbol: str
    glyph: str


def css_colour(shares: Sequence[float]) -> str:
    return "#" + bytes(round(255 * share) for share in shares).hex()


def cluster_styles(summary: Summary) -> list[ClusterStyle]:
    return [
        ClusterStyle(css_colour(cluster_colour(at)), _SYMBOLS[at % 7], _GLYPHS[at % 7])
        for at in range(len(summary.medoids))
    ]


def labels(summary: Summary) -> list[str]:
    """Names for use in a chart. Plotly reads tags in a label, and these three entities."""
    return [html.escape(name, quote=False) for name in short_names(summary.names)]


def heat_map_order(summary: Summary) -> Ints:
    return np.arange(len(summary.names)) if summary.is_series else summary.order


def charts_of(summary: Summary, embedded: Iterable[Pair]) -> dict[str, Json]:
    """By the id of their place on the page."""
    charts = {"heat-map": _heat_map(summary, embedded), "map": _map(summary)}
    return (
        {**charts, "steps": _steps(summary), "lags": _lags(summary)}
        if summary.is_series
        else charts
    )


def _chart(data: list[Json], x: Json, y: Json, **layout: Any) -> Json:
    margin = {"l": 8, "r": 8, "t": 8, "b": 8}
    axes = {"xaxis": {**AXIS, **x}, "yaxis": {**AXIS, **y}}
    common = {"margin": margin, "showlegend": False, "hovermode": "closest", "dragmode": "zoom"}
    return {"data": data, "layout": {**common, **axes, **layout}}


def _heat_map(summary: Summary, embedded: Iterable[Pair]) -> Json:
    order, count = heat_map_order(summary), len(summary.names)
    scale = [[at / (len(RAMP) - 1), "#" + bytes(colour).hex()] for at, colour in enumerate(RAMP)]
    bar = {"thickness": 10, "outlinewidth": 0, "len": 0.8, "xpad": 4, "exponentformat": "e"}
    top = float(summary.table.values.max()) or 1
    cells = {"type": "heatmap", "hoverinfo": "none", "zmin": 0, "zmax": top}
    flat = {"colorscale": [[0, _ORANGE], [1, _ORANGE]], "showscale": False, "hoverinfo": "skip"}
    data: list[Json] = [
        {**cells, "colorscale": scale, "colorbar": bar},
        {**cells, **flat, "visible": summary.exact is False},
    ]
    edge = count / 40  # the clusters' colours run along the left side
    for cluster, style in enumerate(cluster_styles(summary)):
        is_in = np.concatenate([[0], summary.cluster[order] == cluster, [0]])
        ends = (np.flatnonzero(np.diff(is_in)) - 0.5).reshape(-1, 2).tolist()
        rows = [row for run in ends for row in (*run, None)]
        line = {"color": style.colour, "width": 7}
        strip = {"mode": "lines", "line": line, "hoverinfo": "skip"}
        data.append({"x": [-0.5 - 0.7 * edge] * len(rows), "y": rows, **strip})
    plain = {"showgrid": False, "ticks": "", "constrain": "domain"}
    x: Json = {**plain, "range": [-0.5 - 1.4 * edge, count - 0.5]}
    y: Json = {**plain, "range": [count - 0.5, -0.5], "scaleanchor": "x"}
    x["showticklabels"] = y["showticklabels"] = summary.is_series
    if count <= NAMED:
        names, places = labels(summary), order.argsort()
        ticks = {"tickvals": list(range(count)), "ticktext": [names[member] for member in order]}
        y.update(ticks, showticklabels=True, tickfont={"size": 12 if count <= 15 else 10})
        x["showticklabels"] = False
        dots = places[np.array([*embedded], dtype=int).reshape(-1, 2)]
        marker = {"size": 4, "color": "white", "line": {"color": _INK, "width": 1}}
        both = {"x": dots.ravel().tolist(), "y": dots[:, ::-1].ravel().tolist()}
        data.append({**both, "mode": "markers", "marker": marker, "hoverinfo": "skip"})
    return _chart(data, x, y)


def _map(summary: Summary) -> Json:
    count, styles = len(summary.names), cluster_styles(summary)
    span = float(np.ptp(summary.position)) or 1.0
    x, y = short(summary.position.T, span / 10)
    size = np.full(count, 10 if count <= 60 else 7 if count <= _CROWD else 5)
    size[summary.medoids] += 5
    marker = {
        "color": [styles[cluster].colour for cluster in summary.cluster],
        "symbol": [styles[cluster].symbol for cluster in summary.cluster],
        "size": size.tolist(),
        "opacity": 1,
        "line": {"color": _INK, "width": 0.5},
    }
    points = {
        "x": x,
        "y": y,
        "mode": "markers+lines" if summary.is_series else "markers",
        "marker": marker,
        "line": {"color": "#c5cbd6", "width": 1},
        "hoverinfo": "none",
    }
    names, named = labels(summary), medoids_by_size(summary)[: _NAMED_MEDOIDS * (count <= _CROWD)]
    notes = [
        {
            "x": x[member],
            "y": y[member],
            "text": names[member],
            "font": {"size": 11, "color": _INK},
            "bgcolor": "rgba(255, 255, 255, 0.75)",
            "arrowhead": 0,
            "arrowwidth": 0.7,
            "standoff": 7,
            "ax": -14 if x[member] > 0 else 14,
            "ay": -22,
            "xanchor": "right" if x[member] > 0 else "left",
        }
        for member in named
    ]
    across, up = ({"range": [min(one) - span / 14, max(one) + span / 10]} for one in (x, y))
    return _chart([points], across, {**up, "scaleanchor": "x"}, annotations=notes)


def _steps(summary: Summary) -> Json:
    changes, runs = summary.table.values.diagonal(1), key_frame_columns(summary)
    is_bound = summary.table.doubtful().diagonal(1)
    marker = {
        "size": np.where(is_bound, 8, 5 if len(changes) < 200 else 0).tolist(),
        "symbol": np.where(is_bound, "triangle-down", "circle").tolist(),
        "color": np.where(is_bound, _ORANGE, _BLUE).tolist(),
        "line": {"width": 0},
    }
    curve = {"x0": 0.5, "y": changes.tolist(), "mode": "lines+markers", "marker": marker}
    tall = {"yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    band = {**tall, "type": "rect", "fillcolor": "#edf1f7", "line": {"width": 0}}
    shapes = [
        {**band, "x0": int(first) - 0.5, "x1": int(last) + 0.5}
        for first, last in zip(runs["FirstStep"][::2], runs["LastStep"][::2])
    ]
    dotted = {**tall, "type": "line", "line": {"color": _INK, "width": 1, "dash": "dot"}}
    shapes += [{**dotted, "x0": frame, "x1": frame} for frame in summary.key_frames.tolist()]
    data = [{**curve, "line": {"color": _BLUE, "width": 1.5}, "hoverinfo": "none"}]
    x = {"title": {"text": "Step"}, "showgrid": False}
    return _chart(data, x, _from_zero("Distance"), shapes=shapes, hovermode="x")


def _lags(summary: Summary) -> Json:
    means, dips = summary.mean_by_lag, summary.lag_dips.tolist()
    hover = {"hovertemplate": "lag %{x}: %{y:.4g}<extra></extra>"}
    data: list[Json] = [
        {"x0": 1, "y": means[1:].tolist(), "line": {"color": _BLUE, "width": 2}, **hover},
        {
            "x": dips,
            "y": means[dips].tolist(),
            "text": dips,
            "mode": "markers+text",
            "textposition": "middle left",
            "marker": {"color": _INK, "size": 8},
            "hoverinfo": "skip",
        },
    ]
    return _chart(data, {"title": {"text": "Lag, in steps"}}, _from_zero("Mean distance"))


def _from_zero(title: str) -> Json:
    return {"title": {"text": title}, "rangemode": "tozero"}
