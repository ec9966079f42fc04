"""What the distance filter spends on Isabel besides the matrix, as multiples of the matrix."""

import time
from collections.abc import Callable

from measure import real, table
from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataReader

from merge_tree_matching import distance, distance_matrix, matching_to_vtk, trees_from_vtk
from merge_tree_matching.filters.distance_filter import DistanceFilter
from merge_tree_matching.outputs.geometry.differences import differences_table

ROUNDS = 5


def one_round(data: object) -> dict[str, float]:
    """CPU time. Each stage builds on the last, as in the filter."""
    times = {}

    def timed(name: str, work: Callable[[], object]) -> object:
        start = time.process_time()
        result = work()
        times[name] = time.process_time() - start
        return result

    trees = timed("Trees from TTK's arcs", lambda: trees_from_vtk(data))
    timed("Matrix", lambda: distance_matrix(trees))
    result = distance(*trees[:2])
    timed("Shown matching", lambda: result.matching)
    timed("Differences", lambda: differences_table(result))
    timed("Drawing", lambda: matching_to_vtk(result))
    whole = DistanceFilter()
    whole.AddInputDataObject(0, data)
    timed("Whole filter", whole.Update)
    return times


if __name__ == "__main__":
    reader = vtkXMLMultiBlockDataReader()
    reader.SetFileName(str(real("ensembles/isabel.vtm")))
    reader.Update()
    rounds = [one_round(reader.GetOutput()) for _ in range(ROUNDS)]
    best = {name: min(one[name] for one in rounds) for name in rounds[0]}
    table(
        ["Stage", "ms", "Times the matrix"],
        ([name, f"{1e3 * own:.0f}", f"{own / best['Matrix']:.1f}"] for name, own in best.items()),
    )
