"""From TTK's own merge tree filter to a matching, for a ParaView that has TTK.

usage: mtmd-paraview pvpython from_ttk.py [ARRAY FIELD FIELD ...]
"""

import contextlib
import sys
from pathlib import Path

from paraview import servermanager
from paraview import simple as pv

#: The filter's name since TTK 1.3, and before.
NAMES = "TTKMergeTree", "TTKMergeandContourTreeFTM"

if not any(hasattr(pv, name) for name in NAMES):
    with contextlib.suppress(RuntimeError):
        pv.LoadDistributedPlugin("TopologyToolKit", ns=vars(pv))
merge_tree = next((getattr(pv, name) for name in NAMES if hasattr(pv, name)), None)
if merge_tree is None:
    sys.exit(
        "This ParaView has no TTK. The official binaries bundle it; without it, give the fields "
        "themselves, as two_trees.py does."
    )

samples = sorted(str(file) for file in (Path(__file__).parent / "data/two_trees").glob("*.vti"))
array, *files = sys.argv[1:] or ["height", *samples]
# Left unset, TreeType gives a contour tree.
trees = [
    merge_tree(Input=pv.OpenDataFile(file), ScalarField=["POINTS", array], TreeType="Split Tree")
    for file in files
]
distance = pv.MergeTreeMatchingDistance(Input=trees)
servermanager.Fetch(distance, idx=0).Dump()
print(
    servermanager.Fetch(distance, idx=1).GetFieldData().GetAbstractArray("Explanation").GetValue(0)
)
