"""The one pair of an ensemble whose matching is shown."""

from __future__ import annotations

from collections.abc import Sequence

from ..distances.distance import Distance, distance
from ..distances.solve import Options
from ..errors import InputError
from ..tree.merge_tree import MergeTree


def check_pair(first: int, second: int, count: int) -> None:
    for name, index in ("first tree (FirstTree)", first), ("second tree (SecondTree)", second):
        if not 0 <= index < count:
            raise InputError(
                f"The {name} is {index}, which is out of range for {count} trees. "
                f"Choose an index from 0 to {count - 1}."
            )


def shown_pair(trees: Sequence[MergeTree], first: int, second: int, options: Options) -> Distance:
    """Solved in the order of the matrix, so that even a value that is not exact is the same."""
    one, other = (trees[index] for index in sorted([first, second]))
    result = distance(one, other, options.metric, options.method, search_limit=options.search_limit)
    return result if first <= second else result.reversed()
