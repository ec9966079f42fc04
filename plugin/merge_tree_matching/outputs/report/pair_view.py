"""What the page holds for a pair: its scene, its differences, and the colours of its regions."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...distances.correspondence.branch_pairs import Matching
from ...distances.distance import Distance
from ...tree.branches import Ints
from ..drawing.colours import Colour, colours_by_branch
from ..drawing.flat_field import branches_of_arcs
from ..drawing.scene import Kind, Mark, scene_of
from ..drawing.style import Style
from .charts import Json
from .member_view import WIDTH, Detail, FieldView, branch_rows
from .packing import short, written

_ROWS = 10


def pair_view(result: Distance, fields: Sequence[FieldView | None], detail: Detail) -> Json:
    matching = result.matching
    scene = scene_of(matching, Style.checked(), most=detail.branches, marked=_ROWS)
    table = matching.differences(_ROWS + 1)
    branches = [line for line in scene.lines if line.kind == Kind.BRANCH]
    width = max(line.stops[0].place[0] for line in branches)
    width += min(line.stops[0].place[0] for line in branches)
    span = max(bdt.tree.value_range for bdt in (matching.first, matching.second))
    costs = table["Cost"][:_ROWS].tolist()
    sides = []
    for side, field in enumerate(fields):
        lines = [
            (line.branch, line.colour, [stop.place for stop in line.stops])
            for line in branches
            if line.side == side
        ]
        marks = [mark for mark in scene.marks if mark.side == side]
        shown = [
            {
                "row": mark.number - 1,
                "branch": mark.branch,
                "at": [round(mark.place[0] * WIDTH / width), short(mark.place[1], span)],
            }
            for mark in marks
        ]
        sides.append({"tree": branch_rows(lines, width, span), "marks": shown})
        if field:
            sides[-1]["regions"], in_field = _in_field(matching, side, field, marks)
            for mark, more in zip(shown, in_field):
                mark.update(more)
    return {
        "distance": written(result.value)
        if result.exact
        else f"≤ {written(result.value, math.ceil)}",
        "lower": written(result.lower, math.floor),
        "sides": sides,
        "links": [matching.pairs[line.pair][:2] for line in scene.lines if line.kind == Kind.LINK],
        "rows": [
            {"text": str(text), "cost": written(cost), "share": round(100 * cost / costs[0])}
            for text, cost in zip(table["Description"], costs)
        ],
        "remark": _remark(result, len(table["Cost"])),
    }


def _remark(result: Distance, rows: int) -> str:
    if not rows:
        return result.matching.explain()
    first = "The first sets the distance." if result.exact else "The first sets the upper bound."
    return f"{first} Point at a row to see its feature." + " Smaller ones follow." * (rows > _ROWS)


def _in_field(
    matching: Matching, side: int, field: FieldView, marks: list[Mark]
) -> tuple[list[int], list[Json]]:
    """The colour of each region, and for each mark its place and its regions.

    The root branch holds all the background, so only its tip counts as its region.
    """
    bdt = (matching.first, matching.second)[side]
    colours, root = colours_by_branch(matching, side), int(bdt.parent.argmin())
    is_own = colours[:-1] != Colour.SMALL
    is_own[[root, *(mark.branch for mark in marks)]] = True
    owners = _climbed(branches_of_arcs(bdt)[field.arcs], bdt.parent, is_own)
    owners[(owners == root) & (np.arange(len(owners)) != field.tips[root])] = -1
    points = bdt.tree.points
    if any(mark.number == 1 and mark.node < 0 for mark in marks):
        colours[root] = Colour.ROOT  # it is the other end that sets the distance
    return colours[owners].tolist(), [
        {
            "place": field.place(points[mark.node]),
            "regions": [] if mark.node < 0 else np.flatnonzero(owners == mark.branch).tolist(),
        }
        for mark in marks
    ]


def _climbed(branches: Ints, parent: Ints, is_own: Ints) -> Ints:
    """A small branch is shown as a part of the one that it hangs on."""
    step = np.where(is_own, np.arange(len(parent)), parent)
    while not is_own[step].all():
        step = step[step]
    found: Ints = step[branches]
    return found
