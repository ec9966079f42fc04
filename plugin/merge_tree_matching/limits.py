"""Sizes past which work is refused at once."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from .errors import InputError

MAX_TREE_NODES = 5_000_000
"""Nodes of one tree as given. A distance takes some 700 bytes a node of either tree."""

MAX_TREES = 10_000
"""Trees in one matrix. That is 50 million pairs, and 1.2 GB for the result."""

MAX_MEMBERS = 1_000_000
"""Trees that are read, stored or searched for their nearest. Memory is linear in them."""

MAX_PAIRS = MAX_TREES**2 // 2
"""Entries of rows against columns, or of a table of neighbours."""

MAX_MAGNITUDE = 1e300
"""Larger values could overflow when they are subtracted."""

DEFAULT_SEARCH_LIMIT = 1_000_000
"""Search steps per pair. A step is a few microseconds of work, such as trying one partner."""


def check_tree_size(label: str, nodes: int) -> None:
    if nodes > MAX_TREE_NODES:
        raise InputError(
            f"{label} has {nodes:,} nodes, and the limit is {MAX_TREE_NODES:,}. "
            "Smooth or simplify the field before computing its tree."
        )


def check_tree_count(count: int) -> None:
    if count > MAX_TREES:
        raise InputError(
            f"There are {count:,} trees, and the limit is {MAX_TREES:,} for a full matrix. "
            "Find each one's nearest instead (--nearest, MergeTreeNearest, nearest), or compare a "
            "few against the rest (--against, cross_distances)."
        )


def check_member_count(count: int) -> None:
    if count > MAX_MEMBERS:
        raise InputError(
            f"There are {count:,} members, and the limit is {MAX_MEMBERS:,}. "
            "Take a sample of them, or split them into groups."
        )


@contextmanager
def claiming(what: str, size: int) -> Iterator[None]:
    """Around the allocation of a result of `size` bytes, which comes before the work on it."""
    try:
        yield
    except MemoryError:
        raise InputError(
            f"{what} needs {size / 1e9:.2g} GB of memory, which is not free. Allow more memory, "
            "or compare fewer trees."
        ) from None
