"""The one path from datasets to trees, in one process, among workers, or on MPI ranks."""

from __future__ import annotations

import multiprocessing
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from numpy.typing import NDArray
from vtkmodules.vtkCommonCore import vtkSMPTools

from ...datasets.blocks import Source, blocks_of, tree_names
from ...ensemble.assembly import Progress
from ...ensemble.pool import in_order
from ...ensemble.team import Team
from ...limits import check_tree_count
from ...pulse import pulse
from ...tree.merge_tree import MergeTree
from .array_field import ArrayField
from .choice import Defaults
from .growth import Field, Grown, grow
from .members import Member, members_of, notes_on_tiling, survey
from .notes import Note, report
from .piece import Piece, declared_fills, piece_of
from .plain_arrays import as_dataset
from .settings import FieldSettings

Task = TypeVar("Task")
Result = TypeVar("Result")


class Outcome(NamedTuple):
    member: Member
    #: None on the ranks that did not sweep it.
    tree: MergeTree | None
    #: This rank's datasets of the member, and if asked for, the arc of each of their sites.
    datasets: list[Any]
    arcs: list[NDArray[Any]]


class _Alone:
    count, own = 1, 0

    def each(self, work: Callable[[], Result]) -> list[Result]:
        return [work()]


class Sweeper:
    """Sweeps the fields of one ensemble, in any number of calls, and warns once for them all."""

    def __init__(
        self,
        settings: FieldSettings,
        workers: int = 1,
        progress: Progress | None = None,
        defaults: Defaults | None = None,
    ) -> None:
        self._settings, self._workers, self._progress = settings, workers, progress
        self._defaults = defaults or Defaults()
        self.notes: list[Note] = []

    def trees(self, sources: Sequence[Source], team: Team | None = None) -> list[MergeTree]:
        """Every member of a `team` makes this call, and gets all the trees."""
        own = [outcome.tree for outcome in self.sweep(sources, team)]
        shares = (team or _Alone()).each(lambda: own)
        return [next(tree for tree in copies if tree is not None) for copies in zip(*shares)]

    def sweep(
        self,
        sources: Sequence[Source],
        team: Team | None = None,
        segment: bool = False,
        only: int | None = None,
    ) -> list[Outcome]:
        """Most fields lie on one rank. The pieces of any other go to the first that has one.

        With `only`, the members of other numbers get no tree.
        """
        team = team or _Alone()
        for source in sources:
            if isinstance(source.data, ArrayField) and source.data.periodic is not None:
                self._settings = replace(self._settings, periodic=source.data.periodic)
        sources = [
            one._replace(data=as_dataset(one.data, one.label))
            if isinstance(one.data, ArrayField)
            else one
            for one in sources
        ]
        blocks = list(blocks_of(sources))
        surveys = team.each(lambda: [survey(block, team.own) for block in blocks])
        members = members_of([one for share in surveys for one in share], self._settings)
        check_tree_count(len(members))
        for member in members:
            self._defaults.admit(member.place.label, member.choice, self.notes)
        self.notes += notes_on_tiling(members, self._settings)
        held = {block.place.path: block.data for block in blocks}
        datasets = [
            [held[one.place.path] for one in member.blocks if one.rank == team.own]
            for member in members
        ]
        grown = self._grow(members, datasets, team, segment, only)
        arcs = _own_arcs(members, grown, team) if segment else [[] for _ in members]
        outcomes = []
        for at, name in enumerate(tree_names([member.place for member in members])):
            tree = grown[at].tree if at in grown else None
            if tree is not None:
                tree.name, tree.field_data = name, dict(members[at].blocks[0].field_data)
            outcomes.append(Outcome(members[at], tree, datasets[at], arcs[at]))
        return outcomes

    def report(self) -> None:
        report(self.notes)

    def _grow(
        self,
        members: list[Member],
        datasets: list[list[Any]],
        team: Team,
        segment: bool,
        only: int | None,
    ) -> dict[int, Grown]:
        notes: list[Note] = []

        def pieces(at: int) -> list[Piece]:
            label, choice = members[at].place.label, members[at].choice
            return [piece_of(data, choice, label, notes) for data in datasets[at]]

        def field(at: int) -> Field:
            found = [piece for share in sent for piece in share.get(at, [])]
            declared = [
                fill for one in members[at].blocks for fill in declared_fills(one.field_data)
            ]
            return Field(members[at].place.label, pieces(at) + found, declared)

        own = [at for at, member in enumerate(members) if member.blocks[0].rank == team.own]
        lent = {at for at, held in enumerate(datasets) if held}.difference(own)
        own = [at for at in own if only in (None, at)]
        sent = team.each(lambda: {at: pieces(at) for at in lent})
        grown: dict[int, Grown] = {}
        work = partial(grow, settings=self._settings, segment=segment)
        workers = self._workers if team.count == 1 else 1  # an MPI process must not fork
        with closing(shared_out(work, map(field, own), len(own), workers)) as results:
            for at, result in zip(own, results):
                grown[at] = result
                notes += result.notes
                if self._progress:
                    self._progress(len(grown), len(own))
        self.notes += [note for share in team.each(lambda: notes) for note in share]
        return grown


def shared_out(
    work: Callable[[Task], Result], tasks: Iterable[Task], count: int, workers: int
) -> Generator[Result, None, None]:
    """The results in order. With many tasks, a worker gets a few at a time to save messages."""
    workers = min(workers, count)
    size = min(4, 1 + count // (32 * workers)) if workers > 1 else 1
    waiting = iter(tasks)
    batches = iter(lambda: list(islice(waiting, size)), [])
    with closing(in_order(partial(_each, work), batches, workers)) as results:
        for batch in results:
            pulse()
            yield from batch


def _each(work: Callable[[Task], Result], batch: list[Task]) -> list[Result]:
    if multiprocessing.current_process().daemon:
        vtkSMPTools.SetBackend("Sequential")  # VTK's threads do not survive a fork
    return [work(task) for task in batch]


def _own_arcs(
    members: list[Member], grown: dict[int, Grown], team: Team
) -> list[list[NDArray[Any]]]:
    """Hand the segmentation of each piece back to its rank."""
    arcs = {at: one.arcs for at, one in grown.items()}
    spread = {at: one for at, one in arcs.items() if members[at].blocks[-1].rank != team.own}
    for share in team.each(lambda: spread):
        arcs.update(share)
    return [
        [found for one, found in zip(member.blocks, arcs.get(at, [])) if one.rank == team.own]
        for at, member in enumerate(members)
    ]
