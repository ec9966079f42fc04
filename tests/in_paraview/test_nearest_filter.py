import json

import inside
import numpy as np

from merge_tree_matching import nearest, read_field_trees, write_trees
from support import DATA, SAMPLES


def searches(samples):
    from merge_tree_matching.filters import nearest_filter

    pv, calls, find = inside.pv, [], nearest_filter.find_nearest
    nearest_filter.find_nearest = lambda *given: calls.append(None) or find(*given)
    shapes = pv.OpenDataFile(f"{samples}/shapes.vtm")
    near = pv.MergeTreeNearest(Input=shapes, K=2)
    found = {"others": inside.table(near)}
    near.Query, near.Rank = 7, 2
    found["shown"], found["differences"] = inside.shown(near), inside.table(near, 2)
    found["searches"] = len(calls)
    near.Query = 0
    near.Input = pv.OpenDataFile(f"{samples}/two_trees/a.vti")
    near.Reference = pv.OpenDataFile(f"{samples}/vortex_street.pvd")
    near.Metric, near.MaximumNodes = "Bottleneck", 8
    found["series"] = inside.table(near)
    near.Reference, near.ReferenceStore, near.K = pv.OpenDataFile("two.npz"), "shapes.npz", 22
    found["stores"] = inside.table(near)
    near.K = 23
    found["refused"] = [inside.table(near), inside.fetch(near, 1).GetNumberOfPoints()]
    return found


def columns(found):
    return {name: np.array(one).tolist() for name, one in found.table().items()}


def test_the_filter_gives_the_neighbours_of_the_api(paraview, tmp_path):
    names = "shapes.vtm", "two_trees", "vortex_street.pvd"
    shapes, (query, *two), street = (read_field_trees(SAMPLES / name) for name in names)
    write_trees(shapes, tmp_path / "shapes.npz")
    write_trees(two, tmp_path / "two.npz")
    found, log = paraview(searches, SAMPLES)
    expected, options = nearest(shapes, k=2), {"metric": "bottleneck", "max_nodes": 8}
    assert found["others"].items() >= columns(expected).items()
    assert found["others"]["Neighbour_Class"][10] == "lizard"
    assert found["searches"] == 1
    assert found["shown"]["Distance"] == [expected.distance[7, 1]]
    assert expected.names[7][1] in found["differences"]["Description"][0]
    for name in "Neighbour", "Distance":
        assert found["series"][name] == columns(nearest(query, street, 2, **options))[name]
    assert found["stores"].items() >= columns(nearest(query, two + shapes, 22, **options)).items()
    assert found["refused"] == [{}, 0]
    assert "the reference has 22 trees" in log
    shared = paraview.on_ranks(2, searches, SAMPLES).value
    for name in "others", "series", "stores":
        assert shared[name]["Distance"] == found[name]["Distance"]
        assert shared[name]["NeighbourName"] == found[name]["NeighbourName"]


def frozen(folder):
    import os

    os.chdir(folder)
    inside.pv.LoadState("frozen/nearest_1.pvsm")
    filters = {name: inside.pv.FindSource(name) for name in ("nearest", "stored")}
    return {
        name: {"properties": inside.properties(one), "neighbours": inside.table(one)}
        for name, one in filters.items()
    }


def test_the_frozen_state_opens_whole(paraview):
    found, log = paraview(frozen, DATA)
    for name, parts in json.loads((DATA / "frozen" / "nearest_1.json").read_text()).items():
        for part, expected in parts.items():
            assert found[name][part].items() >= expected.items()
    assert "ERR" not in log
