"""What a filter's inputs hold at one time: fields, and trees with the ports beside them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..datasets.blocks import Place, Source, blocks_of, held_paths, place_of
from ..inputs.ttk.grouping import grouped
from ..inputs.ttk.recognition import Arcs, Part, joined, role_of
from ..inputs.ttk.trees import parts_of
from .connections import Connection
from .ranks import Ranks

#: What the ports of a tree filter hold, be it TTK's or Merge Tree From Field.
_PORTS = ({"nodes"}, {"arcs"}, {"segmentation"})


class Selection(NamedTuple):
    """The same on every rank, but for the data. The places order the sources of both lists."""

    fields: list[Source]
    parts: list[Source]
    #: Where the parts hold arcs.
    trees: list[Place]


def selected(inputs: Sequence[Connection], ranks: Ranks, suffix: str = "") -> Selection:
    """Any port of a tree filter brings the others. The suffix ends each label."""
    fields, parts, trees = selection = Selection([], [], [])
    taken = [one.origin() for one in inputs]
    for connection in inputs:
        given, (producer, port) = connection.source(), connection.origin()
        data = {0: given.data}
        if held := _tree_ports(producer, port, ranks):
            data = {at: one for at, one in held.items() if (producer, at) not in taken}
            data.update({port: given.data} if port in held else {})
            taken += [(producer, at) for at in held]
        for at, one in sorted(data.items()):
            place = place_of(len(_PORTS) * connection.index + at, given.label + suffix, given.file)
            place = place._replace(names=(place.names[0] or f"input{connection.index}",))
            roles = _roles(source := Source(one, place.label, given.file, place), ranks)
            (fields if set(roles.values()) == {"field"} else parts).append(source)
            trees += [place] * (not roles)  # empty at this time step, but perhaps not at others
            trees += [where for where, role in roles.items() if role == "arcs"]
    return selection


def gathered_arcs(sources: list[Source], ranks: Ranks) -> list[Arcs]:
    """All the arcs, on every rank. The datasets of a segmentation stay where they are."""
    own = parts_of(sources, keep_datasets=True)
    held = ranks.each(lambda: own)
    held[ranks.own] = own
    pieces: dict[tuple[int, ...], list[Part]] = defaultdict(list)
    for parts in held:
        for part in parts:
            pieces[part.place.path].append(part)
    return grouped([joined(pieces[path]) for path in held_paths(pieces)])


def _tree_ports(producer: Any, port: int, ranks: Ranks) -> dict[int, Any]:
    """The filled ports of a tree filter, or none if the producer is not one."""
    count = min(producer.GetNumberOfOutputPorts(), len(_PORTS))
    if count < 2 or port >= count:
        return {}
    data = [producer.GetOutputDataObject(at) for at in range(count)]
    roles = [set(_roles(Source(one, ""), ranks).values()) for one in data]
    held = {at: one for at, one in enumerate(data) if roles[at] == _PORTS[at]}
    return held if {0, 1} <= held.keys() else {}


def _roles(source: Source, ranks: Ranks) -> dict[Place, str]:
    """That of each block that some rank holds."""
    shares = ranks.each(lambda: [(one.place, role_of(one.data)) for one in blocks_of([source])])
    held = {one[0].path: one for share in shares for one in share if one[1] != "empty"}
    return dict(held.values())
