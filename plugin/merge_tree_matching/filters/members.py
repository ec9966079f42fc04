"""The members of the ensemble on one input port: their trees, and on demand their regions."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..datasets.blocks import Place, Source, tree_names, unique
from ..ensemble.assembly import Progress
from ..inputs.fields.segmentation import segmentation_of
from ..inputs.fields.settings import FieldSettings
from ..inputs.fields.sweeper import Sweeper
from ..inputs.ttk.recognition import Arcs
from ..inputs.ttk.tree_type import likely_type
from ..inputs.ttk.trees import trees_from_arcs
from ..limits import check_member_count
from ..outputs.geometry.skeleton import tree_to_vtk
from ..tree.merge_tree import MergeTree
from .connections import Connection
from .ranks import Ranks
from .selection import Selection, gathered_arcs, selected

#: The field data that holds a step's time, as in VTK's files.
TIME = "TimeValue"


class Moment(NamedTuple):
    """Some inputs at one of their time steps, or as they are."""

    inputs: Sequence[Connection]
    step: int | None = None

    @property
    def time(self) -> float:
        return math.nan if self.step is None else self.inputs[0].times[self.step]

    def selection(self, ranks: Ranks) -> Selection:
        if self.step is None:
            return selected(self.inputs, ranks)
        for connection in self.inputs:
            connection.run(ranks, self.time)
            ranks.check_upstream(connection.origin()[0])
        return selected(self.inputs, ranks, f", step {self.step}")


def steps_of(inputs: Sequence[Connection]) -> list[list[Moment]]:
    """Inputs with the same times are read together, as one may hold the nodes of another."""
    alike: dict[tuple[float, ...], list[Connection]] = {}
    for connection in inputs:
        alike.setdefault(connection.times, []).append(connection)
    return [
        [Moment(group, step) for step in range(len(times))] or [Moment(group)]
        for times, group in alike.items()
    ]


def member_places(selection: Selection, settings: FieldSettings, ranks: Ranks) -> list[Place]:
    """No tree is built for this."""
    unswept = Sweeper(settings).sweep(selection.fields, ranks, only=-1) if selection.fields else []
    return selection.trees + [one.member.place for one in unswept]


def timed_name(name: str, time: float, is_alone: bool) -> str:
    return f"{name}, " * (not is_alone) + f"t={time:.10g}"


@dataclass
class _Member:
    moment: Moment
    place: Place
    #: Its number among the fields, or among the trees, of its moment.
    number: int
    #: The tree of a field, or the arcs that were given.
    given: MergeTree | Arcs
    has_regions: bool = True


class Members:
    """Of a series only the trees are kept. All ranks make each call, and get all the trees."""

    def __init__(
        self,
        moments: Sequence[Moment],
        settings: FieldSettings,
        tree_type: str,
        workers: int,
        ranks: Ranks,
        progress: Progress,
    ) -> None:
        self._inputs = list(dict.fromkeys(one for moment in moments for one in moment.inputs))
        self._settings, self._workers = settings, workers
        self._members = self._read(moments, tree_type, ranks, progress)
        given = [one.given for one in self._members]
        arcs = [one for one in given if isinstance(one, Arcs)]
        made = iter(trees_from_arcs(arcs, tree_type))
        self.trees = [next(made) if isinstance(one, Arcs) else one for one in given]
        #: The time of each member, NaN for one that is no step. Empty if none is.
        self.times: tuple[float, ...] = ()
        if any(moment.step is not None for moment in moments):
            self.times = tuple(one.moment.time for one in self._members)
        for tree, name in zip(self.trees, _names(self._members)):
            tree.name = name
        for tree, time in zip(self.trees, self.times):
            if not math.isnan(time):
                tree.field_data = {**tree.field_data, TIME: time}

    def has_regions(self, index: int) -> bool:
        """Whether the member is a field, or a tree with its Segmentation."""
        return self._members[index].has_regions

    def segmented(self, indices: Sequence[int], ranks: Ranks) -> list[Arcs]:
        """Arcs with their segmentations, for members that have regions. A step is read again."""
        with _time_kept(self._inputs, ranks):
            return [self._segmented(index, ranks) for index in indices]

    def _segmented(self, index: int, ranks: Ranks) -> Arcs:
        member = self._members[index]
        if isinstance(member.given, Arcs) and member.moment.step is None:
            return member.given
        selection = member.moment.selection(ranks)
        if isinstance(member.given, Arcs):
            parts = [one._replace(data=_kept(one.data)) for one in selection.parts]
            return gathered_arcs(parts, ranks)[member.number]
        sweeper, label = Sweeper(self._settings, self._workers), member.place.label
        field = segmentation_of(
            sweeper.sweep(selection.fields, ranks, True, member.number)[member.number]
        )
        arcs = None if ranks.own else tree_to_vtk(member.given)[1]
        return gathered_arcs([Source(arcs, label), Source(field, label)], ranks)[0]

    def _read(
        self, moments: Sequence[Moment], tree_type: str, ranks: Ranks, progress: Progress
    ) -> list[_Member]:
        check_member_count(len(moments))
        members: list[_Member] = []
        sweeper = None
        with _time_kept(self._inputs, ranks):
            for done, moment in enumerate(moments, 1):
                selection = moment.selection(ranks)
                found = gathered_arcs(selection.parts, ranks)
                for number, arcs in enumerate(found):
                    members.append(
                        _Member(moment, arcs.place, number, arcs, arcs.segmentation is not None)
                    )
                    if moment.step is not None:
                        arcs.segmentation = None  # it holds the field
                if selection.fields:
                    sweeper = sweeper or self._sweeper(found, tree_type, moments, progress)
                    members += _swept(sweeper, moment, selection.fields, ranks)
                check_member_count(len(members))
                progress(done, len(moments))
        if sweeper:
            sweeper.report()
        # Input by input, and block by block, each through all its steps.
        return sorted(members, key=lambda one: one.place.path)

    def _sweeper(
        self, beside: list[Arcs], tree_type: str, moments: Sequence[Moment], progress: Progress
    ) -> Sweeper:
        """Unasked, fields get the type of the trees beside them."""
        if beside and tree_type == "auto":
            self._settings = replace(self._settings, tree_type=likely_type(beside))
        return Sweeper(self._settings, self._workers, progress if len(moments) == 1 else None)


def _swept(sweeper: Sweeper, moment: Moment, fields: list[Source], ranks: Ranks) -> list[_Member]:
    outcomes = sweeper.sweep(fields, ranks)
    shares = ranks.each(lambda: [one.tree for one in outcomes])
    trees = [next(tree for tree in copies if tree is not None) for copies in zip(*shares)]
    return [
        _Member(moment, outcome.member.place, number, tree)
        for number, (outcome, tree) in enumerate(zip(outcomes, trees))
    ]


def _names(members: Sequence[_Member]) -> list[str]:
    """A step is named after its file or block if that is its own, and otherwise by its time."""
    together: dict[int | None, list[int]] = {}
    for at, member in enumerate(members):
        together.setdefault(member.moment.step, []).append(at)
    names = [""] * len(members)
    for group in together.values():
        for at, name in zip(group, tree_names([members[at].place for at in group])):
            names[at] = name
    repeats = Counter(names)
    for at, (moment, name) in enumerate(zip((one.moment for one in members), names)):
        if moment.step is not None and repeats[name] > 1:
            names[at] = timed_name(name, moment.time, len(together[moment.step]) == 1)
    return unique(names)


def _kept(data: Any) -> Any:
    """The pipeline fills the same object with its next step."""
    copy = data.NewInstance()
    if not data.IsA("vtkCompositeDataSet"):
        copy.ShallowCopy(data)
        return copy
    copy.DeepCopy(data)  # a shallow copy of a group shares its blocks, in some versions
    return copy


@contextmanager
def _time_kept(inputs: Sequence[Connection], ranks: Ranks) -> Iterator[None]:
    """Other filters read the same inputs, and must find them at the step that they asked for."""
    before = [(one, one.time) for one in inputs if one.times]
    yield
    for connection, time in before:
        if connection.time != time:
            connection.run(ranks, connection.times[0] if time is None else time)
