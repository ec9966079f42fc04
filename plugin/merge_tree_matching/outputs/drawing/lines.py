"""A matching as polygonal data: both trees, the links between them, and rings on what matters."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from ...datasets.arrays import add_arrays, vtk_cells, vtk_points
from ...distances.correspondence.branch_pairs import OPERATIONS, Matching
from ...distances.distance import Distance
from ...errors import InputError
from ...tree.branches import Floats
from .planar import columns
from .roles import ARRAY, Role, extents, featured, pair_of_branch, roles, with_ancestors
from .style import Style

_BRANCH, _LINK, _RING = range(3)
#: In the planar layout, relative to the range of values: a tree's width, and the gap between.
_WIDTH, _GAP = 0.75, 0.2


class _Stop(NamedTuple):
    """A point of a line: where it is, and the node that it shows."""

    place: Sequence[float]
    side: int
    #: -1 within the arch of a link.
    node: int


class _Line(NamedTuple):
    stops: list[_Stop]
    kind: int
    #: -1 for a link.
    side: int
    pair: int
    role: Role


#: For each side, and each branch that is drawn, its line from the leaf to the saddle.
_Paths = list[dict[int, list[_Stop]]]


def matching_to_vtk(
    result: Distance,
    layout: str = "planar",
    display_threshold: float = 0.0,
    offset: Sequence[float] | None = None,
) -> Any:
    """Draw the matching of a result, as the filter's second output does.

    Pairs shorter than `display_threshold` percent of the range are left out, unless they set the
    distance. In the "domain" layout the second tree is shifted by `offset`; by default, just clear.
    """
    style = Style.checked(layout, display_threshold, offset)
    layout = style.layout
    matching = result.matching
    extent, shown = extents(matching), featured(matching)
    role = roles(matching, extent, shown)
    least = min(style.display_threshold / 100, 1) * max(extent)
    drawn = with_ancestors(
        matching, {at for at, one in enumerate(extent) if one >= least} | {*shown}
    )
    pair_of = [
        {branch: at for branch, at in pair_of_branch(matching, side).items() if at in drawn}
        for side in (0, 1)
    ]
    shift = _domain_offset(matching, offset) if layout == "domain" else np.zeros(3)
    paths = (
        _in_domain(matching, pair_of, shift)
        if layout == "domain"
        else _planar(matching, pair_of, role)
    )

    lines = [
        _Line(path, _BRANCH, side, pair_of[side][branch], role[pair_of[side][branch]])
        for side in (0, 1)
        for branch, path in paths[side].items()
    ]
    size = np.ptp([stop.place for line in lines for stop in line.stops], axis=0).max()
    rise = 0 if layout == "domain" else matching.first.tree.sign * size / 30
    lines += _links(matching, paths, role, rise)
    lines += _rings(matching, paths, shown, size / 70, layout == "domain")
    # The last drawn lie on top.
    lines.sort(key=lambda line: (line.role != Role.MINOR, line.role == Role.CRITICAL))
    data = _polydata(matching, lines, extent, layout == "planar")
    add_arrays(
        data.GetFieldData(),
        {
            "Distance": np.array([result.value]),
            "LowerBound": np.array([result.lower]),
            "Exact": np.array([result.exact], dtype=np.int32),
            "Direction": [matching.direction],
            "Explanation": [matching.explain()],
            "TreeNames": [matching.first.tree.name, matching.second.tree.name],
            "Offset": shift[None],
        },
    )
    return data


def _planar(matching: Matching, pair_of: list[dict[int, int]], role: list[Role]) -> _Paths:
    bdts = matching.first, matching.second
    span = float(np.ptp(np.concatenate([bdt.tree.values for bdt in bdts]))) or 1.0
    paths: _Paths = []
    sides: dict[int, int] = {}
    for side, bdt in enumerate(bdts):
        minor = {branch for branch, at in pair_of[side].items() if role[at] == Role.MINOR}
        place, chosen = columns(bdt, list(pair_of[side]), minor, sides)
        # A branch of the second tree stands on the same side of its parent as its partner.
        sides = {
            pair.second: chosen[pair.first]
            for pair in matching.pairs
            if pair.first in chosen and pair.first is not None and pair.second is not None
        }
        x = {branch: span * (_WIDTH * at + side * (_WIDTH + _GAP)) for branch, at in place.items()}
        starts = bdt.start_nodes()
        leaf, saddle, parent = bdt.leaf.tolist(), bdt.saddle.tolist(), bdt.parent.tolist()
        paths.append(
            {
                branch: [
                    _Stop((x[branch], leaf[branch], 0), side, branch),
                    *(
                        _Stop((x[column], saddle[branch], 0), side, starts[branch])
                        for column in (branch, parent[branch])
                        if column >= 0
                    ),
                ]
                for branch in pair_of[side]
            }
        )
    return paths


def _in_domain(matching: Matching, pair_of: list[dict[int, int]], shift: Floats) -> _Paths:
    """Each branch runs through the saddles of the branches that are drawn on it."""
    paths: _Paths = []
    for side, bdt in enumerate((matching.first, matching.second)):
        points = (bdt.tree.points + side * shift).tolist()
        starts, parent = bdt.start_nodes(), bdt.parent.tolist()
        nodes = {branch: {branch, starts[branch]} for branch in pair_of[side]}
        for branch in pair_of[side]:
            nodes.get(parent[branch], set()).add(starts[branch])
        paths.append(  # nodes are numbered from the leaves to the root
            {
                branch: [_Stop(points[node], side, node) for node in sorted(on_it)]
                for branch, on_it in nodes.items()
            }
        )
    return paths


def _domain_offset(matching: Matching, given: Sequence[float] | None) -> Floats:
    if given is not None:
        shift = np.array(given, dtype=np.float64)
        if shift.shape != (3,) or not np.isfinite(shift).all():
            raise InputError(f"The offset is {given!r}. Give three finite numbers.")
        return shift
    first, second = matching.first.tree.points, matching.second.tree.points
    size = np.ptp(np.vstack([first, second]), axis=0)
    axis = int(size[0] > 1.5 * size[1])  # long, flat domains are stacked
    shift = np.zeros(3)
    shift[axis] = first[:, axis].max() - second[:, axis].min() + 0.1 * (size.max() or 1)
    return shift


def _links(matching: Matching, paths: _Paths, role: list[Role], rise: float) -> list[_Line]:
    """Leaf to leaf, but for minor branches, whose links would hide the trees.

    An arch tells a link from the straight lines of a tree.
    """
    along = np.linspace(0, 1, 17 if rise else 2)[1:-1, None]
    links = []
    for at, (first, second, *_) in enumerate(matching.pairs):
        if (
            first is not None
            and second is not None
            and first in paths[0]
            and role[at] != Role.MINOR
        ):
            start, end = paths[0][first][0], paths[1][second][0]
            arch = (1 - along) * start.place + along * end.place
            arch[:, 1:2] += 4 * rise * along * (1 - along)
            stops = [start, *(_Stop(place, 0, -1) for place in arch.tolist()), end]
            links.append(
                _Line(stops, _LINK, -1, at, role[at] if role[at] == Role.CRITICAL else Role.LINK)
            )
    return links


def _rings(
    matching: Matching, paths: _Paths, shown: list[int], radius: float, in_space: bool
) -> list[_Line]:
    """Around the ends that set the distance: for a movement, the saddles that swap."""
    if not shown:
        return []
    first, second, _, cost, _ = matching.pairs[shown[0]]
    ends = [(at, -1) for at in shown]
    if first is None or second is None:
        ends.append((shown[0], 0))
    elif abs(matching.first.leaf[first] - matching.second.leaf[second]) == cost:
        ends = [(shown[0], 0)]
    angles = np.linspace(0, 2 * np.pi, 25)
    circle = radius * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    circles = [np.roll(circle, turn, axis=1) for turn in range(3 if in_space else 1)]
    rings = []
    for at, end in ends:
        for side, branch in enumerate(matching.pairs[at][:2]):
            if branch is not None:
                centre = paths[side][branch][end]
                for ring in circles:
                    stops = [
                        centre._replace(place=place) for place in (ring + centre.place).tolist()
                    ]
                    rings.append(_Line(stops, _RING, side, at, Role.CRITICAL))
    return rings


def _polydata(matching: Matching, lines: list[_Line], extent: list[float], is_planar: bool) -> Any:
    data = vtkPolyData()
    places, sides, nodes = zip(*(stop for line in lines for stop in line.stops))
    data.SetPoints(vtk_points(np.array(places, dtype=np.float64)))
    data.SetLines(vtk_cells(range(len(places)), np.cumsum([0, *(len(one.stops) for one in lines)])))
    first, second = matching.first.tree, matching.second.tree
    index = np.where(np.less(nodes, 0), -1, np.array(nodes) + first.n_nodes * np.array(sides))
    values = np.concatenate([first.values, second.values])[index]
    add_arrays(
        data.GetPointData(),
        {
            "Value": np.array(places)[:, 1].copy() if is_planar else values,
            "NodeId": np.concatenate([first.node_ids, second.node_ids, [-1]])[index],
            "VertexId": np.concatenate([first.vertex_ids, second.vertex_ids, [-1]])[index],
        },
    )
    pairs = [matching.pairs[line.pair] for line in lines]
    # A link counts as its branch in the first tree.
    ends = [pair[1::-1] if line.side == 1 else pair[:2] for line, pair in zip(lines, pairs)]
    whole = {
        "Kind": [line.kind for line in lines],
        "Tree": [line.side for line in lines],
        "Branch": [own for own, _ in ends],
        "Partner": [-1 if other is None else other for _, other in ends],
        "Pair": [line.pair for line in lines],
        "Operation": [OPERATIONS.index(pair.operation) for pair in pairs],
        "SetsDistance": [line.role == Role.CRITICAL for line in lines],
        ARRAY: [line.role for line in lines],
    }
    add_arrays(
        data.GetCellData(),
        {
            **{name: np.array(values, dtype=np.int32) for name, values in whole.items()},
            "OperationName": [pair.operation for pair in pairs],
            "Cost": np.array([pair.cost for pair in pairs]),
            "Persistence": np.array([extent[line.pair] for line in lines]),
        },
    )
    data.GetCellData().SetActiveScalars(ARRAY)
    return data
