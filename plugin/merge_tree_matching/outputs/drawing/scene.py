"""A matching as lines: both trees, the links between them, and rings on what matters."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np

from ...distances.correspondence.branch_pairs import BDT, Matching
from ...distances.correspondence.cause import Reason, cause_of
from ...tree.branches import Floats, Ints
from .colours import Colour, pair_colours
from .marks import MARKED, Mark, marks_of
from .planar import columns, elbows
from .roles import Role, extents, featured, longest_pairs, roles, with_ancestors
from .style import Style, shift_apart

#: In the planar layout, relative to the range of values: a tree's width, and the gap between.
_WIDTH, _GAP = 0.95, 0.15
#: More links than this hide the planar trees. Colour alone then tells the partners.
_VISIBLE_LINKS = 6


class Kind(IntEnum):
    BRANCH = 0
    LINK = 1
    RING = 2
    #: The axis, and the samples in the key.
    GUIDE = 3
    TEXT = 4


class Line(NamedTuple):
    #: Rows of x, y and z. A branch runs from its leaf to its saddle.
    places: Floats
    #: The node at each place, those of the second tree numbered after the first's; or -1.
    nodes: Ints
    kind: Kind
    colour: int
    #: -1 for a link, and -2 for what is no part of the matching.
    side: int = -2
    pair: int = -1
    role: Role = Role.ANNOTATION
    #: In the tree of its side; for a link, in the first.
    branch: int = -1


@dataclass(frozen=True)
class Scene:
    matching: Matching
    is_planar: bool
    #: The last ones lie on top.
    lines: list[Line]
    #: Of the second tree.
    shift: Floats
    marks: list[Mark]

    def strong_lines(self, axes: list[int]) -> list[Floats]:
        """The branches that have a colour, as seen along the third axis."""
        strong = (
            one for one in self.lines if one.kind is Kind.BRANCH and one.colour != Colour.SMALL
        )
        return [line.places[:, axes] for line in strong]


#: For each side, and each branch that is drawn, its places and nodes.
_Paths = list[dict[int, tuple[Floats, Ints]]]


def scene_of(
    matching: Matching, style: Style, most: int | None = None, marked: int = MARKED
) -> Scene:
    """Only the `most` longest pairs are drawn, and those of the first `marked` differences."""
    is_planar = style.layout == "planar"
    extent, shown = extents(matching), featured(matching)
    least = min(style.display_threshold / 100, 1) * extent.max()
    marks = marks_of(matching, marked)
    marks = [one for one in marks if one.number == 1 or extent[one.pair] >= least]
    needed = [*shown, *(mark.pair for mark in marks)]
    role, colour = roles(matching, needed), pair_colours(matching).tolist()
    count = min(int(np.count_nonzero(extent >= least)), most or len(extent))
    drawn = with_ancestors(matching, {*longest_pairs(matching, count), *needed})
    pair_of = [
        {branch: at for branch, at in enumerate(own.tolist()) if at in drawn}
        for own in matching.pair_of
    ]
    if is_planar:
        shift, paths = np.zeros(3), _planar(matching, pair_of, colour)
    else:
        shift = shift_apart(matching.first.tree.points, matching.second.tree.points, style.offset)
        paths = _in_domain(matching, pair_of, shift)

    lines = [
        Line(*paths[side][branch], Kind.BRANCH, colour[at], side, at, role[at], branch)
        for side in (0, 1)
        for branch, at in pair_of[side].items()
    ]
    size = np.ptp(places_of(lines), axis=0).max()
    lines += _links(matching, paths, role, matching.first.tree.sign * size / 30 * is_planar)
    lines += _rings(matching, paths, shown, size / 75, not is_planar)
    lines.sort(key=lambda line: _layer(line.colour, line.kind))
    marks = [
        one._replace(place=paths[one.side][one.branch][0][min(one.node, 0)].tolist())
        for one in marks
    ]
    return Scene(matching, is_planar, lines, shift, marks)


def places_of(lines: list[Line]) -> Floats:
    return np.concatenate([line.places for line in lines])


@cache
def _layer(colour: int, kind: Kind) -> tuple[int, ...]:
    is_critical, is_small = colour == Colour.CRITICAL, colour == Colour.SMALL
    return is_critical, kind != Kind.LINK, not is_small, -colour, kind


def _planar(matching: Matching, pair_of: list[dict[int, int]], colour: list[int]) -> _Paths:
    bdts = matching.first, matching.second
    span = float(np.ptp(np.concatenate([bdt.tree.values for bdt in bdts]))) or 1.0
    paths: _Paths = []
    sides: dict[int, int] = {}
    is_small, partner = np.equal(colour, Colour.SMALL), matching.ends[:, 1].tolist()
    for side, bdt in enumerate(bdts):
        minor = set(np.flatnonzero(is_small[matching.pair_of[side]]).tolist()) & set(pair_of[side])
        place, chosen = columns(bdt, list(pair_of[side]), minor, sides)
        # A branch of the second tree stands on the same side of its parent as its partner.
        sides = {} if side else {partner[branch]: way for branch, way in chosen.items()}
        branches = np.array(list(place))
        places = np.zeros((len(branches), 3, 3))
        places[..., :2] = elbows(bdt, place)
        places[..., 0] = span * (_WIDTH * places[..., 0] + side * (_WIDTH + _GAP))
        starts = np.array(bdt.start_nodes())[branches]
        nodes = np.column_stack([branches, starts, starts]) + side * bdts[0].tree.n_nodes
        paths.append(dict(zip(place, zip(places, nodes))))
        paths[side][int(branches[0])] = places[0, :2], nodes[0, :2]  # the root has no elbow
    return paths


def _in_domain(matching: Matching, pair_of: list[dict[int, int]], shift: Floats) -> _Paths:
    """Each branch runs through the saddles of the branches that are drawn on it."""
    paths: _Paths = []
    for side, bdt in enumerate((matching.first, matching.second)):
        points = bdt.tree.points + side * shift
        starts, parent = bdt.start_nodes(), bdt.parent.tolist()
        nodes = {branch: {branch, starts[branch]} for branch in pair_of[side]}
        for branch in pair_of[side]:
            nodes.get(parent[branch], set()).add(starts[branch])
        # Nodes are numbered from the leaves to the root.
        ordered = {branch: np.array(sorted(on_it)) for branch, on_it in nodes.items()}
        before = side * matching.first.tree.n_nodes
        paths.append({branch: (points[own], own + before) for branch, own in ordered.items()})
    return paths


def _links(matching: Matching, paths: _Paths, role: list[Role], rise: float) -> list[Line]:
    """Leaf to leaf, but for minor branches. An arch tells a link from the lines of a tree."""
    linked = [
        (at, first, second)
        for at, (first, second) in enumerate(matching.ends.tolist())
        if role[at] is not Role.MINOR and first in paths[0] and second >= 0
    ]
    plain = Colour.UNSEEN if rise and len(linked) > _VISIBLE_LINKS else Colour.LINK
    along = np.linspace(0, 1, 25 if rise else 2)[:, None]
    links = []
    for at, first, second in linked:
        (start, here), (end, there) = paths[0][first], paths[1][second]
        arch = (1 - along) * start[0] + along * end[0]
        arch[:, 1:2] += 4 * rise * along * (1 - along)
        nodes = np.array([here[0], *[-1] * (len(along) - 2), there[0]])
        own = (Colour.CRITICAL, role[at]) if role[at] is Role.CRITICAL else (plain, Role.LINK)
        links.append(Line(arch, nodes, Kind.LINK, own[0], -1, at, own[1], first))
    return links


def _rings(
    matching: Matching, paths: _Paths, shown: list[int], radius: float, in_space: bool
) -> list[Line]:
    angles = np.linspace(0, 2 * np.pi, 25)
    circle = radius * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    circles = [np.roll(circle, turn, axis=1) for turn in range(3 if in_space else 1)]
    rings = []
    for side in (0, 1):
        for branch, end in _ringed(matching, shown, side):
            (places, nodes), at = paths[side][branch], int(matching.pair_of[side][branch])
            own = Kind.RING, Colour.CRITICAL, side, at, Role.CRITICAL, branch
            rings += [Line(one + places[end], np.full(25, nodes[end]), *own) for one in circles]
    return rings


def _ringed(matching: Matching, shown: list[int], side: int) -> list[tuple[int, int]]:
    """The ends that set the distance, each as a branch and 0 for its leaf or -1 for its saddle."""
    bdt, reason = (matching.first, matching.second)[side], cause_of(matching).reason
    ends = (matching.pairs[at].second if side else matching.pairs[at].first for at in shown)
    branches = [branch for branch in ends if branch is not None]
    if reason is Reason.LEAF:
        return [(branches[0], 0)]
    if reason is Reason.ROOT:
        return [(int(bdt.parent.argmin()), -1)]
    if reason is Reason.MERGE:
        return [(_last_to_join(bdt, branches[0], branches[-1]), -1)]
    is_alone = reason is Reason.UNMATCHED and matching.critical[side] is not None
    return [(branch, -1) for branch in branches] + [(one, 0) for one in branches[:is_alone]]


def _last_to_join(bdt: BDT, one: int, other: int) -> int:
    """The branch at whose saddle two leaves merge."""
    height = np.where(bdt.parent < 0, -np.inf, bdt.tree.sign * bdt.saddle)
    last = one
    while one != other:
        last, other = (one, other) if height[one] >= height[other] else (other, one)
        one = int(bdt.parent[last])
    return last
