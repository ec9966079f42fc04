"""The one path from datasets to trees, in one process, among workers, or on MPI ranks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...datasets.blocks import Block, Source, blocks_of, place_of, tree_names
from ...ensemble.assembly import Progress
from ...ensemble.executors import checked_executor
from ...ensemble.team import Team
from ...ensemble.workers import share_out
from ...limits import check_member_count
from ...tree.merge_tree import MergeTree
from .array_field import ArrayField
from .choice import Choice, Defaults
from .growth import Grown, grow
from .members import Box, Member, Survey, members_of, notes_on_tiling, survey
from .notes import Note, report
from .parts import Sharing
from .piece import Alone, Field, Piece, by_number
from .plain_arrays import in_one_piece, is_streamed
from .settings import FieldSettings

#: Arrays are members each, and never look like tiles.
_NOWHERE = Box(np.zeros((3, 2)), np.zeros(3))


class Outcome(NamedTuple):
    member: Member
    #: None on the ranks but the first that holds a piece of it.
    tree: MergeTree | None
    #: This rank's datasets of the member, and if asked for, the arc of each of their sites.
    datasets: list[Any]
    arcs: list[NDArray[Any]]


class Sweeper:
    """Sweeps the fields of one ensemble, in any number of calls, and warns once for them all."""

    def __init__(
        self,
        settings: FieldSettings,
        workers: int = 1,
        progress: Progress | None = None,
        defaults: Defaults | None = None,
        executor: Executor | None = None,
    ) -> None:
        self._settings, self._workers, self._progress = settings, workers, progress
        self._defaults, self._executor = defaults or Defaults(), checked_executor(executor)
        self.notes: list[Note] = []

    def trees(self, sources: Sequence[Source], team: Team | None = None) -> list[MergeTree]:
        """Every member of a `team` makes this call, and gets all the trees."""
        found = enumerate(outcome.tree for outcome in self.sweep(sources, team))
        return by_number(team or Alone(), lambda: {at: one for at, one in found if one is not None})

    def sweep(
        self,
        sources: Sequence[Source],
        team: Team | None = None,
        segment: bool = False,
        only: int | None = None,
    ) -> list[Outcome]:
        """With `only`, the members of other numbers get no tree."""
        team = team or Alone()
        members, held = self._members(sources, team)
        datasets = [
            {
                at: held[one.place.path]
                for at, one in enumerate(member.blocks)
                if one.rank == team.own
            }
            for member in members
        ]
        wanted = [at for at in range(len(members)) if only in (None, at)]
        cut = [at for at in wanted if len({one.rank for one in members[at].blocks}) > 1]
        own = [at for at in wanted if datasets[at] and at not in cut]
        notes: list[Note] = []

        def field(at: int, team: Team = Alone()) -> Field:  # noqa: B008
            return self._field(members[at], datasets[at], team, notes)

        grown: dict[int, Grown] = {}
        total, may_share = len(own) + len(cut), team.count == 1  # an MPI process must not fork
        apart = [at for at in own if len(own) == 1 or any(map(is_streamed, datasets[at].values()))]
        whole = sorted(set(own).difference(apart))
        sharing = Sharing(self._workers, self._executor) if may_share else Sharing()
        work = partial(grow, settings=self._settings, segment=segment)

        def results() -> Iterator[tuple[int, Grown]]:
            if whole:
                fields = map(field, whole)
                found = share_out(work, fields, *sharing[:2], count=len(whole), heavy=True)
                with closing(found):
                    yield from ((whole[number], one) for number, one in found)
            for at in apart:
                slabs = partial(self._report_slabs, len(grown), total)
                is_told = any(map(is_streamed, datasets[at].values()))
                told = sharing._replace(progress=slabs) if is_told else sharing
                yield at, grow(field(at), self._settings, segment, told)
            for at in cut:
                yield at, grow(field(at, team), self._settings, segment, sharing)

        with closing(results()) as found:  # type: ignore[type-var]
            for at, result in found:
                grown[at] = result
                if self._progress:
                    self._progress(len(grown), total)
        firsts = [at for at in sorted(grown) if members[at].blocks[0].rank == team.own]
        notes += [note for at in firsts for note in grown[at].notes]
        self.notes += [note for share in team.each(lambda: notes) for note in share]
        names, outcomes = tree_names([member.place for member in members]), []
        trees = {at: grown[at].tree for at in firsts}
        for at, member in enumerate(members):
            if (tree := trees.get(at)) is not None:
                tree.name = names[at]
            arcs = grown[at].arcs if at in grown else []
            outcomes.append(Outcome(member, tree, list(datasets[at].values()), arcs))
        return outcomes

    def report(self) -> None:
        report(self.notes)

    def _members(
        self, sources: Sequence[Source], team: Team
    ) -> tuple[list[Member], dict[tuple[int, ...], Any]]:
        """Also the dataset at each place of this rank."""
        blocks: list[Block] = []
        members, held = [], {}
        for number, source in enumerate(sources):
            if isinstance(field := source.data, ArrayField):
                place = source.place or place_of(number, source.label, source.file)
                block = Survey(team.own, place, False, dict(field.field_data), [], _NOWHERE)
                members.append(Member(place, [block], Choice(field.name, False)))
                held[place.path] = field
            else:
                blocks += blocks_of([source], number)
        if blocks or team.count > 1:
            surveys = team.each(lambda: [survey(block, team.own) for block in blocks])
            found = members_of([one for share in surveys for one in share], self._settings)
            for member in found:
                self._defaults.admit(member.place.label, member.choice, self.notes)
            self.notes += notes_on_tiling(found, self._settings)
            members = sorted(members + found, key=lambda member: member.place.path[0])
            held.update((block.place.path, block.data) for block in blocks)
        check_member_count(len(members))
        return members, held

    def _field(
        self, member: Member, datasets: dict[int, Any], team: Team, notes: list[Note]
    ) -> Field:
        label, first = member.place.label, next(iter(datasets.values()), None)
        if isinstance(first, ArrayField):
            return in_one_piece(first, label)
        from .vtk_piece import piece_of

        own = {at: piece_of(data, member.choice, label, notes) for at, data in datasets.items()}
        said = [*(block.field_data for block in member.blocks), member.declared]
        field = Field(label, own, list(own.values()), team, said)
        if team.count > 1:
            field = field._replace(outlines=field.each(lambda _, piece: Piece.outline(piece)))
        return field

    def _report_slabs(self, fields: int, total: int, done: int, slabs: int) -> None:
        if self._progress and done < slabs:
            self._progress(fields * slabs + done, total * slabs)
