"""Tiles shared by processes that all run the same call, as MPI ranks do."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Protocol, TypeVar

from ..distances.options import Options
from ..tree.branches import Branches
from .tiles import Solved
from .workers import Results, Tiles, in_this_process

Result = TypeVar("Result")

#: The exchanges of one matrix. Each shows progress, but makes all wait for the slowest.
_ROUNDS = 50


class Team(Protocol):
    count: int
    #: The number of this process.
    own: int

    def each(self, work: Callable[[], Result]) -> list[Result]:
        """Do some work in every process, and give each all the results, or the first error."""


def in_team(trees: Sequence[Branches], tiles: Tiles, options: Options, team: Team) -> Results:
    listed = list(tiles.items())
    batch = team.count * (1 + len(listed) // (team.count * _ROUNDS))
    for start in range(0, len(listed), batch):
        own = dict(listed[start + team.own : start + batch : team.count])
        for share in team.each(partial(_solved, trees, own, options)):
            yield from share


def _solved(trees: Sequence[Branches], tiles: Tiles, options: Options) -> list[Solved]:
    return list(in_this_process(trees, tiles, options))
