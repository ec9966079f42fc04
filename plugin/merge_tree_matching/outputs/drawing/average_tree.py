"""Where the branches, bands and labels of an average tree lie, in any medium."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...analysis.average.result import Average
from .names import shortened
from .planar import tree_lines

#: At most so many features are drawn, and none with less than this share of the range.
_MOST, _FAINTEST = 20, 0.01


class DrawnFeature(NamedTuple):
    number: int
    support: float
    #: Its branch as (across from 0 to 1, value), from the leaf on.
    line: list[tuple[float, float]]
    mean: float
    #: The values that its members take: that nearest the root, and the farthest.
    band: tuple[float, float]

    @property
    def x(self) -> float:
        return self.line[0][0]

    @property
    def words(self) -> list[str]:
        """Its number, and its support unless that is full. Rounding gives neither 0 nor 100%."""
        share = f"{min(max(self.support, 0.01), 0.99):.0%}"
        return [str(self.number), share][: 1 + (self.support < 1)]


def drawn_features(average: Average) -> list[DrawnFeature]:
    tree, features = average.tree, average.features()
    count = np.count_nonzero(np.ptp(tree.diagram, axis=1) >= _FAINTEST * tree.value_range)
    ends = ("LowestScalar", "HighestScalar")[:: int(tree.sign)]
    return [
        DrawnFeature(
            at,
            float(features["Support"][at]),
            line,
            float(features["Scalar"][at]),
            (float(features[ends[0]][at]), float(features[ends[1]][at])),
        )
        for at, line in sorted(tree_lines(tree, min(int(count), _MOST)).items())
    ]


def heading(average: Average, shown: int) -> str:
    tree, count = average.tree, len(average.members)
    features = f", {shown} of {tree.n_leaves:,} features" * (shown < tree.n_leaves)
    return f"{shortened(tree.name, 48)}: {count:,} member{'s' * (count > 1)}{features}"
