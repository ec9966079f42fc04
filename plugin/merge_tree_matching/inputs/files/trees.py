"""The trees in files, of TTK's output or of scalar fields."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...datasets.arrays import text
from ...datasets.blocks import Source, unique
from ...tree.merge_tree import MergeTree
from ...writing import PathLike
from ..fields.trees import Field, field_trees, fields_of
from ..ttk.recognition import Arcs, Part, RawField, Segmentation
from ..ttk.trees import parts_of, trees_from_parts
from .collections import files_in
from .vtk_formats import read_vtk


def read_trees(*paths: PathLike, tree_type: str = "auto") -> list[MergeTree]:
    """The trees in files of TTK's output, or in folders of such files, each with a unique name."""
    return trees_from_parts(parts_of(read_sources(paths)), tree_type)


def read_field_trees(
    *paths: PathLike, array: str | None = None, tree_type: str = "split"
) -> list[MergeTree]:
    """The tree of the scalar field in each file or block; see `trees_from_fields`."""
    return field_trees(_fields_in(paths), array, tree_type)


def read_trees_and_fields(
    paths: Iterable[PathLike], array: str | None, tree_type: str
) -> list[MergeTree]:
    """The trees of files that hold either. With an `array`, a segmentation counts as a field."""
    parts: list[Part] = []
    field_sources: list[int] = []

    def fields() -> Iterator[Field]:
        for number, source in enumerate(read_sources(paths)):
            try:
                found = parts_of([source], number)
                if array is None or not all(isinstance(part, Segmentation) for part in found):
                    parts.extend(found)
                    continue
            except RawField:
                pass
            for field in fields_of([source], number):
                field_sources.append(number)
                yield field

    trees = field_trees(fields(), array, "split" if tree_type == "auto" else tree_type)
    trees += trees_from_parts(parts, tree_type)
    sources = field_sources + [part.place.path[0] for part in parts if isinstance(part, Arcs)]
    trees = [trees[at] for at in sorted(range(len(trees)), key=sources.__getitem__)]
    for tree, name in zip(trees, unique([tree.name for tree in trees])):
        tree.name = name
    return trees


def _fields_in(paths: Iterable[PathLike]) -> Iterator[Field]:
    for number, source in enumerate(read_sources(paths)):
        yield from fields_of([source], number)


def read_sources(paths: Iterable[PathLike]) -> Iterator[Source]:
    for path in files_in(paths):
        yield Source(read_vtk(path), f"File {text(str(path))}", str(path))
