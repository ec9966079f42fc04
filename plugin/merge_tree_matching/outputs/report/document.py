"""The page itself. All that users wrote passes through Jinja's escaping, or is packed as data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...analysis.summary.result import Summary
from ...errors import library
from ..drawing.colours import APPEARANCE, Colour
from ..drawing.map_style import short_names
from ..tables.summary_columns import key_frame_columns
from . import charts
from .charts import Json
from .chosen_pairs import Lead, Pair, leads_of
from .packing import data_address, packed_json, packed_matrix, short, written, written_distance

_PAGE = Path(__file__).with_name("page")
_SCRIPTS = "data.js", "fields.js", "trees.js", "pair.js", "main.js"
#: The colours of a field, from the root's value to the extremum's. Lightness falls all the way.
_FIELD_RAMP = (252, 250, 240), (253, 204, 128), (236, 112, 82), (160, 45, 120), (45, 18, 90)
_KEY = Colour.CRITICAL, Colour.PARTNERS, Colour.UNMATCHED, Colour.ROOT, Colour.SMALL


@dataclass(frozen=True)
class Origin:
    """How a report was made, and how to go on from it."""

    version: str
    inputs: Sequence[str]
    settings: Mapping[str, str]
    #: A sentence that leads up to the command.
    instruction: str
    #: What explains any pair, in parts. A 0 or a 1 stands for the index of that member.
    command: Sequence[str | int]


class Plate(NamedTuple):
    """A fixed picture. If it could not be made, the caption tells why."""

    title: str
    caption: str
    png: bytes = b""
    description: str = ""

    @property
    def image(self) -> str:
        return data_address("png", self.png) if self.png else ""


@dataclass(frozen=True)
class Report:
    title: str
    summary: Summary
    origin: Origin
    #: The views of each member and of the chosen pairs. All are empty without trees.
    trees: list[list[list[float]]] = field(default_factory=list)
    fields: list[Json | None] = field(default_factory=list)
    pairs: dict[Pair, Json] = field(default_factory=dict)
    plates: list[Plate] = field(default_factory=list)


def require_libraries() -> None:
    _templates()
    library("plotly.offline", "A report")


def report_html(report: Report) -> str:
    summary, leads = report.summary, leads_of(report.summary)
    is_bound, runs = summary.table.doubtful(), key_frame_columns(summary)
    trusted = library("markupsafe", "A report").Markup

    def distance(pair: Pair) -> str:
        return written_distance(summary.table.values[pair], is_bound[pair])

    page: str = (
        _templates()
        .get_template("report.html")
        .render(
            title=report.title,
            summary=summary,
            names=summary.names,
            origin=report.origin,
            plates=report.plates,
            leads=[_told(lead, report, distance(lead.pair)) for lead in leads],
            nearest=list(map(distance, enumerate(summary.nearest_neighbour.tolist()))),
            sizes=np.bincount(summary.cluster),
            styles=charts.cluster_styles(summary),
            runs=zip(runs["KeyFrame"], runs["FirstStep"], runs["LastStep"]),
            has_trees=bool(report.trees),
            has_fields=any(report.fields),
            dotted=report.pairs and len(summary.names) <= charts.NAMED,
            key=[_key_entry(colour) for colour in _KEY],
            field_ramp={
                name: " ".join(f"{part / 255:.3f}" for part in channel[::-1])
                for name, channel in zip("RGB", zip(*_FIELD_RAMP))
            },
            data=trusted(packed_json(_data(report, leads[0].pair))),
            matrix=trusted(packed_matrix(summary.table.values, is_bound)),
            style=trusted(_text_of("report.css")),
            script=trusted("\n".join(['"use strict";', *map(_text_of, _SCRIPTS)])),
            plotly=trusted(library("plotly.offline", "A report").get_plotlyjs()),
        )
    )
    return page


def notebook_html(summary: Summary, png: bytes) -> str:
    template = _templates().get_template("notebook.html")
    shown: str = template.render(summary=summary, image=data_address("png", png))
    return shown


def _data(report: Report, opening: Pair) -> Json:
    summary = report.summary
    return {
        "names": summary.names,
        "shortNames": short_names(summary.names),
        "labels": charts.labels(summary),
        "cluster": summary.cluster.tolist(),
        "medoids": summary.medoids.tolist(),
        "nearest": summary.nearest_neighbour.tolist(),
        "order": charts.heat_map_order(summary).tolist(),
        "position": short(summary.position, float(np.ptp(summary.position)) / 10),
        "isSeries": summary.is_series,
        "exactnessKnown": summary.exact is not None,
        "charts": charts.charts_of(summary, report.pairs),
        "axis": charts.AXIS,
        "colours": {int(at): charts.css_colour(one[1]) for at, one in APPEARANCE.items()},
        "small": Colour.SMALL,
        "trees": report.trees,
        "fields": report.fields,
        "pairs": {f"{first} {second}": one for (first, second), one in report.pairs.items()},
        "command": report.origin.command,
        "opening": opening,
    }


def _told(lead: Lead, report: Report, distance: str) -> Lead:
    rows = report.pairs.get(lead.pair, {}).get("rows")
    return lead._replace(text=f"{lead.text}: {distance} apart. {rows[0]['text'] if rows else ''}")


def _key_entry(colour: Colour) -> tuple[str, str]:
    label, shares = APPEARANCE[colour]
    return label.strip() or "partners share a colour", charts.css_colour(shares)


def _text_of(name: str) -> str:
    return (_PAGE / name).read_text(encoding="utf-8")


@cache
def _templates() -> Any:
    jinja = library("jinja2", "A report")
    templates = jinja.Environment(
        loader=jinja.FileSystemLoader(str(_PAGE)),
        autoescape=True,
        undefined=jinja.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(number=written, count="{:,}".format)
    return templates
