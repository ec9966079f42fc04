"""Lists of trees that may be far longer than a full matrix allows."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator

from ..distances.options import Options
from ..errors import InputError, warn
from ..limits import check_member_count
from ..pulse import pulse
from ..tree.branches import Branches
from ..tree.merge_tree import MergeTree, as_one_type

#: The leaves of the trees whose tables are kept between pairs. Each takes about a kilobyte.
_KEPT_LEAVES = 200_000


def checked_members(given: Iterable[MergeTree] | MergeTree, label: str) -> list[MergeTree]:
    """One or more trees of one type."""
    if isinstance(given, MergeTree):
        return [given]
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"{label} are {given!r}. Give a list of MergeTree, as read_trees does.")
    trees = list(given)
    if not trees:
        raise InputError(f"{label} are an empty list. Give one tree or more.")
    check_member_count(len(trees))
    return as_one_type(trees)


def comparable(given: list[MergeTree]) -> list[MergeTree]:
    """Of one type, and with a warning if not of one scale, as when only a store was normalized."""
    trees = as_one_type(given)
    scales = {tree.is_normalized: tree for tree in trees}
    if len(scales) > 1:
        warn(
            f"Tree {scales[True].name!r} was scaled to the range 0 to 1, and "
            f"{scales[False].name!r} was not. Normalize them all (--normalize, Normalize)."
        )
    return trees


class Prepared:
    """`options.prepared`, made on use. Solving leaves tables on a tree, so it gets a copy."""

    def __init__(self, trees: list[MergeTree], options: Options) -> None:
        self._trees, self._options = trees, options
        self._kept: dict[int, Branches] = {}
        self._leaves = 0
        options.check_sizes(trees)
        if options.maximum_move:  # a tree without positions is refused before the work starts
            for _ in self:
                pulse()

    def __iter__(self) -> Iterator[Branches]:
        return map(self._fresh, range(len(self._trees)))

    def __getitem__(self, index: int) -> Branches:
        if (branches := self._kept.get(index)) is None:
            if self._leaves > _KEPT_LEAVES and len(self._kept) > 1:
                self._kept, self._leaves = {}, 0
            branches = self._kept[index] = self._fresh(index)
            self._leaves += branches.size
        return branches

    def _fresh(self, index: int) -> Branches:
        tree = copy.copy(self._trees[index])
        tree.name, tree.branches = tree.name or str(index), copy.copy(tree.branches)
        return self._options.prepared([tree])[0]
