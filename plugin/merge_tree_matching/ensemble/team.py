"""Tasks shared by processes that all run the same call, as MPI ranks do."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from functools import partial
from typing import Protocol, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

#: The exchanges of one job. Each shows progress, but makes all wait for the slowest.
_ROUNDS = 50


class Team(Protocol):
    count: int
    #: The number of this process.
    own: int

    def each(self, work: Callable[[], Result]) -> list[Result]:
        """Do some work in every process, and give each all the results, or the first error."""


def in_team(
    work: Callable[[Task], Result], tasks: Sequence[Task], team: Team
) -> Generator[tuple[int, Result], None, None]:
    """Each task's number and result, in every process."""

    def done(numbers: range) -> list[tuple[int, Result]]:
        return [(number, work(tasks[number])) for number in numbers]

    batch = team.count * (1 + len(tasks) // (team.count * _ROUNDS))
    for start in range(0, len(tasks), batch):
        own = range(len(tasks))[start + team.own : start + batch : team.count]
        for share in team.each(partial(done, own)):
            yield from share
