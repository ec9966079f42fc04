"""The settings of a comparison, which the filters and the command share.

A setting is a field of one of these classes. A property of a filter names it in its `setting`
attribute, and an option of the command in its `dest`; `picked` then carries it here.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from inspect import signature
from typing import Any, TypeVar

from ..distances.options import Options
from ..errors import InputError, non_negative, one_of, whole_number
from ..pulse import pulse
from ..tree.merge_tree import MergeTree
from .workers import checked_workers

THRESHOLD_UNITS = ("absolute", "percent")
Made = TypeVar("Made")


def picked(make: Callable[..., Made], named: Mapping[str, Any]) -> Made:
    """Call `make` with those of the named values that it has a parameter for."""
    return make(**{name: named[name] for name in signature(make).parameters if name in named})


@dataclass(frozen=True)
class Simplification:
    threshold: float = 0.0
    #: "percent" is of each tree's own range.
    threshold_units: str = "absolute"
    max_nodes: int = 0
    #: Whether a tree is scaled to the range 0 to 1, which comes before the threshold.
    normalize: bool = False

    def __post_init__(self) -> None:
        non_negative("The persistence threshold", self.threshold)
        one_of("The unit of the threshold", self.threshold_units, THRESHOLD_UNITS)
        whole_number("The maximum of nodes", self.max_nodes, 0)

    def applied_to(self, tree: MergeTree) -> MergeTree:
        pulse()
        if self.normalize:
            tree = tree.normalized()
        threshold = self.threshold
        if self.threshold_units == "percent":
            threshold = threshold * tree.value_range / 100
        return tree.simplified(threshold, self.max_nodes)

    def applied_to_all(self, trees: list[MergeTree]) -> list[MergeTree]:
        changes = self.threshold or self.max_nodes or self.normalize
        return [self.applied_to(tree) for tree in trees] if changes else trees


@dataclass(frozen=True)
class ChosenPair:
    """The two trees whose matching is shown."""

    first_tree: int = 0
    second_tree: int = 1

    def check(self, count: int) -> None:
        for name, index in [
            ("first tree (FirstTree)", self.first_tree),
            ("second tree (SecondTree)", self.second_tree),
        ]:
            if not 0 <= index < count:
                raise InputError(
                    f"The {name} is {index}, which is out of range for {count} trees. "
                    f"Choose an index from 0 to {count - 1}."
                )


@dataclass(frozen=True)
class Settings:
    options: Options
    simplification: Simplification
    pair: ChosenPair
    workers: int

    @classmethod
    def checked(cls, named: Mapping[str, Any]) -> Settings:
        return cls(
            picked(Options.checked, named),
            picked(Simplification, named),
            picked(ChosenPair, named),
            picked(checked_workers, named),
        )
