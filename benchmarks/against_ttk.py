"""From fields to the matrix, by TTK and by this plugin: CPU times in one pvpython, on one thread.

usage: mtmd-paraview pvpython benchmarks/against_ttk.py ARRAY FIELD ...

It needs a ParaView with TTK; TTK_PLUGIN names TTK's library if that is not loaded by itself.
TTK computes its Wasserstein distance with its default settings, and with TTK_THRESHOLD percent of
persistence removed (default 0). Our trees stay unsimplified.
"""

from __future__ import annotations

import os
import sys
import time
from typing import Any

from measure import table
from paraview import simple as pv

ONE_THREAD = {"UseAllCores": 0, "ThreadNumber": 1, "DebugLevel": 0}


def cpu_seconds(*sources: Any) -> float:
    start = time.process_time()
    for source in sources:
        source.UpdatePipeline()
    return time.process_time() - start


def compare(array: str, files: list[str]) -> list[object]:
    fields = [pv.OpenDataFile(file) for file in files]
    cpu_seconds(*fields)
    chosen = {"ScalarField": ["POINTS", array], "TreeType": "Split Tree"}
    ours = [pv.MergeTreeFromField(Input=field, **chosen) for field in fields]
    theirs = [pv.TTKMergeTree(Input=field, **chosen, **ONE_THREAD) for field in fields]
    trees = cpu_seconds(*ours), cpu_seconds(*theirs)

    # Both matrices start from TTK's trees, grouped as TTK wants them.
    ports = [pv.GroupDatasets(Input=[pv.OutputPort(one, at) for one in theirs]) for at in (0, 1)]
    ensemble = pv.GroupDatasets(Input=ports)
    cpu_seconds(ensemble)
    threshold = float(os.environ.get("TTK_THRESHOLD", 0))
    matrices = [
        cpu_seconds(pv.MergeTreeMatchingDistance(Input=ensemble)),
        cpu_seconds(
            pv.TTKMergeTreeDistanceMatrix(
                Input=ensemble, PersistenceThreshold=threshold, **ONE_THREAD
            )
        ),
    ]
    count = len(files)
    return [
        count,
        " / ".join(f"{1000 * one / count:.1f}" for one in trees),
        " / ".join(f"{2000 * one / count / (count - 1):.2f}" for one in matrices),
        " / ".join(f"{one + other:.1f}" for one, other in zip(trees, matrices)),
    ]


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    if "TTK_PLUGIN" in os.environ:
        pv.LoadPlugin(os.environ["TTK_PLUGIN"], ns=vars(pv))
    if not hasattr(pv, "TTKMergeTree"):
        sys.exit("This ParaView has no TTK. Set TTK_PLUGIN to the file TopologyToolKit.so.")
    header = ["Fields", "ms a tree, ours / TTK", "ms a pair", "Whole job, s"]
    table(header, [compare(sys.argv[1], sys.argv[2:])])
