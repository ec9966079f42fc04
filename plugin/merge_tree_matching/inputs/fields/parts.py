"""What grids and meshes have in common: they fall into parts, which are reduced one by one."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from math import isinf
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ...ensemble.assembly import Progress
from ...ensemble.background import in_background
from ...tree.branches import Ints
from ...tree.graph import Part, Reduced
from .fill import Ends

Result = TypeVar("Result")
#: Turns a part's numbers for some vertices into the field's.
Numbering = Callable[[Ints], Ints]
#: Gives the arc of each vertex of a part.
Labelling = Callable[[Any, Numbering], NDArray[np.int32]]

#: With more vertices than this, one call of numpy may keep an abort waiting.
_LARGE = 200_000


class Sharing(NamedTuple):
    """Who reduces the slabs of one field, and who hears of it."""

    workers: int = 1
    executor: Executor | None = None
    progress: Progress | None = None


class Share(NamedTuple):
    """All that leaves a part."""

    #: None if no vertex has a value.
    reduced: Reduced | None
    left_out: int
    has_infinite: bool = False
    ends: Ends | None = None


def share_of(part: Part, reduce: Callable[[], Reduced], number: Numbering, left_out: int) -> Share:
    if not len(part.values) or (part.present is not None and not part.present.any()):
        return Share(None, left_out)
    reduced = reduce()
    highest, lowest = reduced.values[reduced.n_peaks - 1], reduced.values[-1]
    reduced = Reduced(number(reduced.vertices), *reduced[1:])
    return Share(reduced, left_out, isinf(highest) or isinf(lowest))


def heeding(vertices: int, work: Callable[[], Result]) -> Result:
    return in_background(work) if vertices > _LARGE else work()
