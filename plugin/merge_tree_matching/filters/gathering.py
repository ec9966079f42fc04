"""The trees in a filter's inputs, whichever MPI ranks hold them."""

from __future__ import annotations

from collections import defaultdict

from ..datasets.blocks import Source, held_paths
from ..inputs.ttk.recognition import Part, joined
from ..inputs.ttk.trees import parts_of, trees_from_parts
from ..tree.merge_tree import MergeTree
from .ranks import Ranks


def gathered_trees(sources: list[Source], tree_type: str, ranks: Ranks) -> list[MergeTree]:
    """All the trees, on every rank."""
    pieces: dict[tuple[int, ...], list[Part]] = defaultdict(list)
    for parts in ranks.each(lambda: parts_of(sources)):
        for part in parts:
            pieces[part.place.path].append(part)
    return trees_from_parts([joined(pieces[path]) for path in held_paths(pieces)], tree_type)
