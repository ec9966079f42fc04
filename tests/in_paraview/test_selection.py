"""The distance filter takes what is selected: fields, any port of a tree filter, or a series."""

import json
from pathlib import Path

import inside
import pytest

from merge_tree_matching import distance_matrix, read_field_trees, read_trees
from support import DATA, SAMPLES, TTK, close

STAND_IN = Path(__file__).with_name("ttk_stand_in.py")
STEPS = [SAMPLES / f"vortex_street/step_{step}.vti" for step in range(4)]


def matrix_of(trees):
    return distance_matrix(trees).values.tolist()


def selections(stand_in, steps):
    pv, found = inside.pv, {}

    def note(name, inputs, **properties):
        distance = pv.MergeTreeMatchingDistance(Input=inputs, **properties)
        found[name] = {"matrix": inside.matrix(distance), **inside.table(distance)}
        regions = distance.SMProxy.GetDataInformation(4)
        pairs = regions.GetPointDataInformation().GetArrayInformation("Pair")
        found[name]["regions"] = pairs is not None
        nodes = distance.SMProxy.GetDataInformation(1).GetArrayInformation("VertexId", 0)
        found[name]["ids"] = nodes is not None and nodes.GetComponentRange(0)[1] > 0
        found[name]["panel"] = distance.SMProxy.GetProperty("InputHasFields").GetElement(0)
        return distance

    fields = inside.opened(*(f"fields/{name}.vti" for name in "abc"))
    note("fields", fields)
    note("grouped", pv.GroupDatasets(Input=fields))
    note("beside join trees", [fields[0], *inside.opened("b_join_arcs.vtu"), fields[2]])
    ours = [pv.MergeTreeFromField(Input=one, Segmentation=1) for one in fields]
    note("ours", [pv.OutputPort(tree, port) for port, tree in enumerate(ours)])
    bare = pv.MergeTreeFromField(Input=pv.GroupDatasets(Input=fields))
    note("unsegmented", pv.OutputPort(bare, 2))
    found["why"] = inside.why_empty(bare, 2)
    series = pv.OpenDataFile(steps)
    note("series", series, SecondName="step_2")
    note("series of trees", pv.MergeTreeFromField(Input=series, Segmentation=1))
    note("two series", [series, pv.OpenDataFile(steps[::-1])])
    note("all steps", [series, pv.OpenDataFile(steps[0])], TimeSteps="As Members")
    found["one step"] = inside.why_empty(note("current", series, TimeSteps="Current Only"), 1)
    if stand_in:
        pv.LoadPlugin(stand_in, ns=vars(pv))
        played = [pv.PlayedTree(Member=member) for member in range(3)]
        for port in range(3):
            note(f"ttk {port}", [pv.OutputPort(one, port) for one in played])
        note("ttk twice", [pv.OutputPort(one, port) for port in (0, 2) for one in played])
        note("ttk series", pv.PlayedTree(Member=-1), FirstName="t=1")
    return found


@pytest.mark.parametrize("ranks", [1, 2])
def test_whatever_is_selected(paraview, ranks):
    found, log = paraview.on_ranks(ranks, selections, ranks == 1 and STAND_IN, STEPS)
    files = [TTK / f"fields/{name}.vti" for name in "abc"]
    ours, steps = matrix_of(read_field_trees(*files)), read_field_trees(*STEPS)
    expected = dict.fromkeys(["fields", "grouped", "ours", "unsegmented"], ours)
    expected["beside join trees"] = matrix_of(read_field_trees(*files, tree_type="join"))
    expected["series"] = expected["series of trees"] = matrix_of(steps)
    expected["two series"] = matrix_of([steps[0], steps[-1]])
    expected["all steps"] = matrix_of([*steps, steps[0]])
    for name in ("0", "1", "2", "twice", "series") if ranks == 1 else ():
        expected[f"ttk {name}"] = matrix_of(read_trees(TTK / "abc_split_ensemble.vtm"))
    for name, matrix in expected.items():
        close(found[name]["matrix"], matrix)
        assert found[name]["regions"] == (name not in ("unsegmented", "beside join trees")), name
        assert found[name]["ids"], name
    assert [found[name]["panel"] for name in ("fields", "ours")] == [1, 0]
    assert found["fields"]["treeName"] == found["ours"]["treeName"] == ["a", "b", "c"]
    assert found["series"]["treeName"] == [step.stem for step in STEPS]
    assert found["series"]["TimeValue"] == [0, 1, 2, 3]
    assert ranks > 1 or found["ttk series"]["treeName"] == ["t=0", "t=0.5", "t=1"]
    assert found["why"].startswith("Turn on Segmentation.")
    assert found["current"]["matrix"] == []
    assert found["one step"].startswith("Select two inputs or more")
    assert log.count("ERROR") == 1, log


def test_a_series_is_read_once_and_left_at_its_step(paraview):
    def counted(path):
        pv, runs, found = inside.pv, [], []
        series = pv.Calculator(Input=pv.OpenDataFile(path), Function="speed")
        series.UpdatePipeline(5)
        held = series.GetClientSideObject()
        held.AddObserver("EndEvent", lambda *_: runs.append(None))
        distance = pv.MergeTreeMatchingDistance(Input=series, FindRegions=0)
        for change in [
            lambda: None,
            lambda: distance.UpdatePipeline(9),
            lambda: setattr(distance, "SecondName", "t=16"),
            lambda: setattr(series, "Function", "2 * speed"),
        ]:
            change()
            value = inside.shown(distance)["Distance"][0]
            information = held.GetOutputDataObject(0).GetInformation()
            found.append(
                [value, len(runs), information.Get(held.GetOutputDataObject(0).DATA_TIME_STEP())]
            )
        return found

    (first, later, other_pair, doubled), log = paraview(counted, SAMPLES / "vortex_street.pvd")
    assert 48 <= first[1] == later[1] == other_pair[1] <= 50 < doubled[1]
    assert first[2] == 5
    assert first[0] == later[0] != other_pair[0] == doubled[0] / 2
    assert not log


def test_the_frozen_state_opens_whole(paraview):
    def load(folder):
        import os

        os.chdir(folder)
        inside.pv.LoadState("frozen/series_1.pvsm")
        distance = inside.pv.FindSource("distance")
        return {
            "properties": inside.properties(distance),
            "matrix": inside.matrix(distance),
            "shown": inside.shown(distance)["TreeNames"],
        }

    found, log = paraview(load, DATA)
    expected = json.loads((DATA / "frozen" / "series_1.json").read_text())
    assert found["properties"].items() >= expected["properties"].items()
    close(found["matrix"], expected["matrix"])
    assert found["shown"] == expected["shown"] == ["c", "a"]
    assert "ERR" not in log
