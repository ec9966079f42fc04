"""The trees in a filter's inputs, whichever MPI ranks hold them."""

from __future__ import annotations

from collections import defaultdict

from ..datasets.blocks import Source, held_paths
from ..inputs.ttk.grouping import grouped
from ..inputs.ttk.recognition import Arcs, Part, joined
from ..inputs.ttk.trees import parts_of, trees_from_arcs
from ..tree.merge_tree import MergeTree
from .ranks import Ranks


def gathered_trees(sources: list[Source], tree_type: str, ranks: Ranks) -> list[MergeTree]:
    """All the trees, on every rank."""
    return trees_from_arcs(gathered_arcs(sources, ranks), tree_type)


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
