"""Peak memory beyond the imports, for the whole Isabel matrix and for ever larger trees."""

from __future__ import annotations

import resource
import sys
import tracemalloc

import numpy as np
from measure import real, table, verdict

from merge_tree_matching import distance, distance_matrix, read_trees, tree_from_field


def peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def growth(side: int) -> list[object]:
    random = np.random.default_rng(1)
    field = random.random((side, side))
    a, b = map(tree_from_field, [field, field + random.uniform(-1e-5, 1e-5, field.shape)])
    tracemalloc.start()
    distance(a, b)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return [f"{a.n_nodes:,}", f"{peak / 1e6:.1f}", f"{peak / (a.n_nodes + b.n_nodes):.0f}"]


if __name__ == "__main__":
    imported = peak_megabytes()
    distance_matrix(read_trees(real("ensembles/isabel.vtm")))
    extra = peak_megabytes() - imported
    isabel = ["Reading isabel, and its matrix", f"{extra:.0f}", f"300, {verdict(extra < 300)}"]
    table(["Work", "MB of the process", "Target"], [isabel])
    table(["Nodes of each tree", "MB for a distance", "Bytes a node"], map(growth, [60, 190, 590]))
