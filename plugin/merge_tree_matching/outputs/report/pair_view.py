"""What the page holds for a pair: its scene, its differences, and the colours of its regions."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import ROUND_FLOOR

import numpy as np

from ...distances.correspondence.branch_pairs import BDT
from ...distances.distance import Distance
from ...tree.branches import Ints
from ..drawing.colours import Colour
from ..drawing.flat_field import branches_of_arcs
from ..drawing.scene import Kind, scene_of
from ..drawing.style import Style
from .charts import Json
from .member_view import Detail, FieldView, branch_rows
from .packing import written, written_distance

_ROWS = 10


def pair_view(result: Distance, fields: Sequence[FieldView | None], detail: Detail) -> Json:
    matching = result.matching
    scene = scene_of(matching, Style.checked(), most=detail.branches, marked=_ROWS)
    lines = [line for line in scene.lines if line.kind == Kind.BRANCH]
    ends = np.array([(line.places[0], line.places[-1]) for line in lines])
    width = ends[..., 0].min() + ends[..., 0].max()
    rows = branch_rows([(line.branch, line.colour) for line in lines], ends, width)
    sides: list[Json] = []
    for side, (bdt, field) in enumerate(zip((matching.first, matching.second), fields)):
        tree = [row for row, line in zip(rows, lines) if line.side == side]
        marks = [mark for mark in scene.marks if mark.side == side]
        told = [
            {"row": one.number - 1, "branch": one.branch, "isRoot": one.node < 0} for one in marks
        ]
        sides.append({"tree": tree, "marks": told})
        if field:
            colours = {int(branch): int(colour) for branch, colour, *_ in tree}
            owners = _owners(bdt, field, colours, [mark.branch for mark in marks], result.value)
            places = field.places(bdt.tree.points[[mark.node for mark in marks]])
            sides[-1].update(places=places, owners=owners.tolist())
    table = matching.differences(_ROWS + 1)
    costs = table["Cost"][:_ROWS].tolist()
    return {
        "distance": written_distance(result.value, not result.exact),
        "lower": written(result.lower, ROUND_FLOOR),
        "sides": sides,
        "links": [matching.pairs[line.pair][:2] for line in scene.lines if line.kind == Kind.LINK],
        "rows": [
            {"text": text, "cost": written(cost), "share": round(100 * cost / costs[0])}
            for text, cost in zip(table["Description"].tolist(), costs)
        ],
        "remark": _remark(result, len(table["Cost"])),
    }


def _remark(result: Distance, rows: int) -> str:
    if not rows:
        return result.matching.explain()
    first = "The first sets the distance." if result.exact else "The first sets the upper bound."
    return f"{first} Point at a row to see its feature." + " Smaller ones follow." * (rows > _ROWS)


def _owners(
    bdt: BDT, field: FieldView, colours: dict[int, int], marked: list[int], distance: float
) -> Ints:
    """The branch of each region, a small one counting as the one that it hangs on.

    The root branch holds all the background, which gets -1. It keeps its tip, down to the first
    branch with a partner, or half way, and at least by the distance.
    """
    root, sign = int(bdt.parent.argmin()), bdt.tree.sign
    step = bdt.parent.copy()
    own = [root, *marked, *(at for at, colour in colours.items() if colour != Colour.SMALL)]
    step[own] = own
    while (step[step] != step).any():
        step = step[step]
    owners: Ints = step[branches_of_arcs(bdt)[field.arcs]]
    top, saddles = sign * bdt.leaf[root], sign * bdt.saddle
    joining = [at for at in colours if colours[at] >= Colour.PARTNERS and bdt.parent[at] == root]
    foot = min(saddles[joining].max(initial=(top + saddles[root]) / 2), top - distance)
    owners[(owners == root) & (sign * bdt.tree.values[field.arcs] <= foot)] = -1
    return owners
