"""The distance filter at its limit: memory, and the time to show another pair.

usage: mtmd-paraview pvpython benchmarks/many_trees.py [TREES [THRESHOLD]]

Only the handling of the result is measured, so each tile is filled with ones instead of being
solved. The address space is limited to 4 GB, as by `ulimit -v 4000000`.
"""

from __future__ import annotations

import resource
import sys

import numpy as np
from measure import seconds, table
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet

from merge_tree_matching import tree_from_field, tree_to_vtk
from merge_tree_matching.ensemble import matrix, tiles


def row(count: int = 10_000, threshold: float = 0) -> list[object]:
    random, group = np.random.default_rng(0), vtkMultiBlockDataSet()
    for index in range(int(count)):
        group.SetBlock(index, tree_to_vtk(tree_from_field(random.random(12)))[1])
    source = pv.TrivialProducer()
    source.GetClientSideObject().SetOutput(group)
    source.UpdatePipeline()
    distance = pv.MergeTreeMatchingDistance(Input=source, PersistenceThreshold=threshold)
    first = seconds(distance.UpdatePipeline)
    assert distance.GetDataInformation().GetNumberOfRows() == count
    distance.FirstTree = 2
    again = seconds(distance.UpdatePipeline)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    return [f"{count:,.0f}", f"{peak:.2f}", f"{first:.1f}", f"{again:.2f}", f"{again / first:.3f}"]


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (4_096_000_000,) * 2)
    matrix.solve_tile = lambda _, tile, options: np.ones((tile.size, tiles.FIELDS))
    header = ["Trees", "Peak GB", "First Apply, s", "Another pair, s", "Ratio"]
    table(header, [row(*map(float, sys.argv[1:]))])
