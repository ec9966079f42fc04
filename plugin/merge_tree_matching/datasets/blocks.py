"""The datasets in an input, however they are nested, and names for the trees that they give."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePath
from typing import Any, NamedTuple

from ..tree.merge_tree import FieldValue
from .text import text

#: Names that say what a block is, or that ParaView made up, and so tell no tree from another.
_GENERIC = re.compile(
    r"(skeleton)?[ _]?(arcs|nodes)|segmentation|(block|partition|dataset|root)[ _]?\d*"
    r"|(TTK\w*Tree\w*|MergeTreeFromField|GroupDatasets)\d*|",
    re.IGNORECASE,
)


class Place(NamedTuple):
    #: The number of the source, and then of the block at each level.
    path: tuple[int, ...]
    label: str
    #: The names of the source and of the blocks on the way.
    names: tuple[str, ...]

    def block(self, index: int, name: str) -> Place:
        label = f"{self.label}, block {index}" + f" '{name}'" * bool(name)
        return Place((*self.path, index), label, (*self.names, name))

    def array(self, index: int, name: str) -> Place:
        return self.block(index, name)._replace(label=f"{self.label}, array '{name}'")

    def step(self, index: tuple[int, ...], name: str = "") -> Place:
        """One of the members along some axes. Without a name of its own, it is numbered."""
        numbers = [str(one) for one in index]
        label = f"{self.label}, step {', '.join(numbers)}" + f" '{name}'" * bool(name)
        outer, blanks = self.names, ("",) * (len(index) - 1)
        if not name:
            name = "_".join([self.names[-1] or f"input{self.path[0]}", *numbers])
            outer = (*outer[:-1], "") if len(outer) > 1 else outer
        return Place((*self.path, *index), label, (*outer, *blanks, name))


class Source(NamedTuple):
    """A pipeline input or a file."""

    data: Any
    #: How a message refers to it.
    label: str
    #: The file that it comes from, if that is known.
    file: str = ""
    #: Set for a block or a step that is read apart from the rest of its file.
    place: Place | None = None


class Block(NamedTuple):
    place: Place
    #: None if the block is empty, as it is on an MPI rank that does not hold it.
    data: Any
    #: Its own field data, over that of the groups around it.
    field_data: dict[str, FieldValue]
    #: Whether it is one of the partitions of a dataset. Its path then ends in their index.
    is_partition: bool
    #: The file behind a pipeline's input, if that is known.
    file: str = ""


def as_inputs(data: Iterable[Any]) -> list[Source]:
    return [Source(one, f"Input {number}") for number, one in enumerate(data)]


def place_of(number: int, label: str, file: str) -> Place:
    stem = re.sub(r"(?i)(?<=.)[ _.-](arcs|nodes)$", "", PurePath(text(file)).stem)
    return Place((number,), label, (stem,))


def blocks_of(sources: Iterable[Source], first_number: int = 0) -> Iterator[Block]:
    from .arrays import first_tuples  # so that places and names serve without VTK

    for number, source in enumerate(sources, first_number):
        place = source.place or place_of(number, source.label, source.file)
        waiting = [Block(place, source.data, {}, False)]
        while waiting:
            place, data, field_data, is_partition, _ = waiting.pop()
            if data is not None and not isinstance(data, _Domain):
                field_data = {**field_data, **first_tuples(data)}
            children, parted = _parts(data)
            if children is None:
                empty = data is not None and data.IsA("vtkDataSet") and not data.GetNumberOfPoints()
                file = "" if source.place else source.file
                yield Block(place, None if empty else data, field_data, is_partition, file)
                continue
            for index, (name, child) in reversed(list(enumerate(children or [("", None)]))):
                inner = place.block(index, name)
                if not children or (parted and len(children) == 1):
                    inner = inner._replace(label=place.label)
                waiting.append(Block(inner, child, field_data, parted))


def modification_times(sources: Sequence[Source]) -> list[tuple[str, int]]:
    """Changes whenever an input does. A group's own time does not cover its blocks."""
    times, waiting = [], [(source.label, source.data) for source in sources]
    for name, data in waiting:
        times.append((name, 0 if data is None else data.GetMTime()))
        waiting += _children(data) or []
    return times


def held_paths(paths: Iterable[tuple[int, ...]]) -> list[tuple[int, ...]]:
    """The blocks that all ranks list, in order. One may lack a group that another has."""
    ordered = sorted(paths)
    return [one for one, after in zip(ordered, [*ordered[1:], ()]) if after[: len(one)] != one]


class _Domain(NamedTuple):
    """The element blocks of one step of an Exodus file, which are the pieces of one field."""

    pieces: list[tuple[str, Any]]


def _parts(data: Any) -> tuple[list[tuple[str, Any]] | None, bool]:
    """The children of a group, and whether they are partitions. Exodus' sets are no fields."""
    if isinstance(data, _Domain):
        return data.pieces, True
    if (children := _children(data)) is None or data.IsA("vtkPartitionedDataSet"):
        return children, True
    if children and children[0][0] == "Element Blocks":
        return _leaves([children[0][1]]), True
    if not data.IsA("vtkPartitionedDataSetCollection") or not (assembly := data.GetDataAssembly()):
        return children, False
    nodes = assembly.FindNodesWithName("element_blocks")
    steps = [_leaves(children[at][1] for at in assembly.GetDataSetIndices(one)) for one in nodes]
    if len(steps) > 1:  # from Group Time Steps
        return [(f"timestep{at}", _Domain(pieces)) for at, pieces in enumerate(steps)], False
    return (steps[0], True) if steps else (children, False)


def _leaves(groups: Iterable[Any]) -> list[tuple[str, Any]]:
    found = []
    for group in groups:
        inner = _children(group)
        found += [("", group)] if inner is None else _leaves(one for _, one in inner)
    return found


def _children(data: Any) -> list[tuple[str, Any]] | None:
    for kind, part in [
        ("vtkMultiBlockDataSet", "Block"),
        ("vtkPartitionedDataSetCollection", "PartitionedDataSet"),
        ("vtkPartitionedDataSet", "PartitionAsDataObject"),
    ]:
        if data is not None and data.IsA(kind):
            count = getattr(data, f"GetNumberOf{part.removesuffix('AsDataObject')}s")()
            return [(_name(data, at), getattr(data, f"Get{part}")(at)) for at in range(count)]
    return None


def _name(group: Any, index: int) -> str:
    if group.IsA("vtkPartitionedDataSet") or not group.HasMetaData(index):
        return ""
    return text(group.GetMetaData(index).Get(group.NAME()) or "")


def tree_names(places: Sequence[Place]) -> list[str]:
    """The innermost name that says something; with outer ones, or a number, where it must be."""
    in_source = Counter(place.path[0] for place in places)
    seen: Counter[int] = Counter()
    chains = []
    for place in places:
        source = place.path[0]
        chain = [name for name in place.names[1:] if not _GENERIC.fullmatch(name)]
        outer = place.names[0] or f"input{source}"
        if not chain and in_source[source] > 1:
            outer = f"{outer}_{seen[source]}"
        seen[source] += 1
        chains.append([outer, *chain])
    short = Counter(chain[-1] for chain in chains)
    return unique([chain[-1] if short[chain[-1]] == 1 else "/".join(chain) for chain in chains])


def unique(names: Sequence[str], taken: Sequence[str] = ()) -> list[str]:
    """Number the repeats."""
    given, used, result = set(names), set(taken), []
    repeats: Counter[str] = Counter()
    for name in names:
        free = name
        while free in used or (free != name and free in given):
            repeats[name] += 1
            free = f"{name} ({repeats[name] + 1})"
        used.add(free)
        result.append(free)
    return result
