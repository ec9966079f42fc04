"""The Regions output and the view of the matching, in ParaView."""

import inside
import numpy as np

from merge_tree_matching import distance, matched_regions, read_field_trees
from merge_tree_matching.outputs.drawing.colours import Colour
from support import SAMPLES, TTK
from vtk_support import pixels_of, shows


def expected(first, second, nodes=0, **options):
    files = [TTK / f"fields/{name}.vti" for name in (first, second)]
    trees = [tree.simplified(max_nodes=nodes) for tree in read_field_trees(*files, **options)]
    return [one.tolist() for one in matched_regions(distance(*trees), *files).pairs]


def test_regions_follow_the_shown_pair_from_either_kind_of_segmentation(paraview):
    def regions():
        from merge_tree_matching.workflows import regions

        pv, found, calls, label = inside.pv, {}, [], regions.labelled
        regions.labelled = lambda *given: calls.append(None) or label(*given)

        def note(name, distance):
            data = inside.fetch(distance, 4)
            blocks = map(data.GetBlock, range(data.GetNumberOfBlocks()))
            found[name] = [inside.columns(one.GetPointData())["Pair"] for one in blocks]
            found[f"labelled until {name}"] = len(calls)

        def ports(*trees):
            return [pv.OutputPort(tree, port) for port in (2, 1) for tree in trees]

        fields = inside.opened(*(f"fields/{name}.vti" for name in "abc"))
        trees = [pv.MergeTreeFromField(Input=one, Segmentation=1) for one in fields]
        distance = pv.MergeTreeMatchingDistance(Input=ports(*trees), FindRegions=0)
        note("unused", distance)
        distance.FindRegions = 1
        note("ours", distance)
        distance.Layout = "Domain"
        note("another layout", distance)
        distance.SecondTree, distance.MaximumNodes = 2, 6
        note("simplified", distance)
        distance.Input = inside.opened("abc_split_ensemble.vtm")
        note("ttk", distance)
        distance.Input = [*inside.opened("a_split_grouped.vtm"), *ports(*trees[1:])]
        note("mixed", distance)
        group = pv.MergeTreeFromField(Input=pv.GroupDatasets(Input=fields), Segmentation=1)
        group.TreeType, distance.Input = "Join Tree", ports(group)
        note("join", distance)
        distance.Input, distance.TreeType = fields, "Join Tree"
        note("fields", distance)
        distance.Input, distance.TreeType, trees[0].Segmentation = trees, "Auto", 0
        note("lacking", distance)
        found["why"] = inside.why_empty(distance, 4)
        found["matrix"] = len(inside.matrix(distance))
        return found

    found, log = paraview(regions)
    assert found["unused"] == found["lacking"] == []
    assert found["ours"] == found["another layout"] == expected("a", "b")
    assert found["simplified"] == found["ttk"] == found["mixed"] == expected("a", "c", 6)
    assert found["join"] == found["fields"] == expected("a", "c", 6, tree_type="join")
    assert [found[f"labelled until {one}"] for one in ("unused", "another layout")] == [0, 2]
    assert found["matrix"] == 3
    assert found["why"].startswith("Turn on Segmentation") and "'a' has no" in found["why"]
    assert not log


def test_the_view_keeps_the_drawing_fitted_until_the_camera_is_moved(paraview, tmp_path):
    def shots(folder):
        pv = inside.pv
        readers = inside.opened(f"{folder}/before.vti", f"{folder}/after.vti")
        trees = [pv.MergeTreeFromField(Input=one, Segmentation=1) for one in readers]
        inputs = [pv.OutputPort(tree, port) for tree in trees for port in (1, 2)]
        distance = pv.MergeTreeMatchingDistance(Input=inputs)
        view = pv.CreateView("MatchingRenderView", ViewSize=[600, 400])
        pv.Show(pv.OutputPort(distance, 1), view, "MatchingRepresentation")
        pv.Render(view)
        distance.Normalize = 1
        pv.Render(view)
        pv.SaveScreenshot("normalized.png", view)
        view.CameraParallelScale = 5
        distance.Normalize = 0
        pv.Render(view)
        other = pv.CreateView("RenderView", ViewSize=[600, 400])
        pv.Show(pv.OutputPort(distance, 4), other, Ambient=1, Diffuse=0)
        pv.ResetCamera(other)
        pv.SaveScreenshot("regions.png", other)
        return view.CameraParallelScale

    assert paraview.with_display(shots, SAMPLES / "landscapes") == (5, "")
    inked = pixels_of(tmp_path / "normalized.png").min(axis=2) < 0.9
    assert 320 < np.ptp(np.nonzero(inked)[0]) < 395
    for name in "normalized.png", "regions.png":
        for half in np.array_split(pixels_of(tmp_path / name), 2, axis=1):
            assert shows(half, Colour.CRITICAL, 20) and shows(half, Colour.PARTNERS, 20)
