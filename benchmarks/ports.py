"""What the distance filter spends on Isabel besides the matrix, and its gain over release 1.1."""

import tempfile
import time
from collections.abc import Callable
from importlib import import_module

from measure import RELEASE, in_turn, real, released, table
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


def ensemble(name: str) -> object:
    reader = vtkXMLMultiBlockDataReader()
    reader.SetFileName(str(real(f"ensembles/{name}.vtm")))
    reader.Update()
    return reader.GetOutput()


def beside_the_release(name: str) -> list[object]:
    def run(kind: type) -> None:
        whole = kind()
        whole.AddInputDataObject(0, data)
        whole.Update()
        assert whole.GetOutputDataObject(0).GetNumberOfRows()

    data, former = ensemble(name), import_module("released.filters.distance_filter").DistanceFilter
    old, new = in_turn(lambda: run(former), lambda: run(DistanceFilter), rounds=ROUNDS)
    return [name, f"{1e3 * old:,.0f}", f"{1e3 * new:,.0f}", f"{old / new:.1f}"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        released(folder)
        names = "vortex_street", "heated_flow", "shapes", "isabel"
        header = ["Whole filter", f"ms, {RELEASE}", "ms, today", "Times sooner"]
        table(header, map(beside_the_release, names))
    isabel = ensemble("isabel")
    rounds = [one_round(isabel) for _ in range(ROUNDS)]
    best = {name: min(one[name] for one in rounds) for name in rounds[0]}
    table(
        ["Stage", "ms", "Times the matrix"],
        ([name, f"{1e3 * own:.0f}", f"{own / best['Matrix']:.1f}"] for name, own in best.items()),
    )
