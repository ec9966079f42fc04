"""Drives the real window by ParaView's own player of mouse and menu events."""

from xml.etree import ElementTree

import inside
import numpy as np

from merge_tree_matching import distance_matrix, read_field_trees
from merge_tree_matching.outputs.drawing.colours import Colour
from merge_tree_matching.outputs.drawing.ramp import RAMP
from support import REAL, ROOT, SAMPLES, close, needs_real_data
from vtk_support import pixels_of, shows

BROWSER = "pipelineBrowserDock/pipelineBrowser"
PANEL = "propertiesDock/propertiesPanel"
PROPERTIES = (
    f"{PANEL}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/PropertiesFrame/ProxyPanel"
)


def click(item):
    return [
        (BROWSER, command, f"1,{held},0,40,8,{item}:0")
        for command, held in [("mousePress", 1), ("mouseRelease", 0)]
    ]


def choose(name):
    return [
        ("menubar", "activate", "menuFilters"),
        ("menubar/menuFilters/Merge Trees", "activate", name),
    ]


APPLY = (f"{PANEL}/Accept", "activate", "")


def player(paraview, events, function):
    """The arguments that play some events, and then run a function in the Python shell."""
    events = [
        *events,
        ("menubar", "activate", "menu_View"),
        ("menubar/menu_View", "activate", "Python Shell"),
        (
            "pythonShellDock/pythonShell/consoleWidget",
            "executeCommand",
            f"exec(open({str(paraview.script(function))!r}).read())",
        ),
    ]
    root = ElementTree.Element("pqevents")
    for target, command, arguments in events:
        ElementTree.SubElement(
            root,
            "pqevent",
            object=f"pqClientMainWindow/{target}",
            command=command,
            arguments=arguments,
        )
    ElementTree.ElementTree(root).write(paraview.folder / "events.xml")
    return "--dr", f"--test-script={paraview.folder / 'events.xml'}", "--exit"


def pictures():
    """What Apply has left, and then what a click on the heat map makes of it."""
    pv, (distance,) = inside.pv, inside.distances_in_state().values()
    pv.RenderAllViews()
    heat_map, matching = map(pv.FindView, ["HeatMapRenderView1", "MatchingRenderView1"])
    found = {"views": inside.on_screen(), "matrix": inside.matrix(distance)}
    found["settings"] = [distance.FirstTree, distance.SecondTree, distance.Workers]
    pv.SaveState("gui.pvsm")
    pv.SaveScreenshot("heat_map.png", heat_map, ImageResolution=[700, 600])
    pv.SaveScreenshot("matching.png", matching, ImageResolution=[900, 500])
    pv.RenderAllViews()
    renderer, interactor = heat_map.GetRenderer(), heat_map.GetInteractor()
    renderer.SetWorldPoint(30, -10, 0, 1)
    renderer.WorldToDisplay()
    interactor.SetEventPosition(*map(round, renderer.GetDisplayPoint()[:2]))
    for event in "LeftButtonPressEvent", "LeftButtonReleaseEvent":
        interactor.InvokeEvent(event)
    found["clicked"] = [
        distance.FirstTree,
        distance.SecondTree,
        inside.shown(distance)["Distance"][0],
    ]
    return found


def four_actions(paraview, file):
    """No Python runs before Apply, since importing `paraview.simple` changes what a filter sees."""
    events = [
        ("menubar", "activate", "menu_File"),
        ("menubar/menu_File", "activate", "actionFileOpen"),
        ("FileOpenDialog", "filesSelected", str(file)),
        APPLY,
        *choose("MergeTreeMatchingDistance"),
        APPLY,
    ]
    found, log = paraview.command("paraview", *player(paraview, events, pictures))
    assert "warning" not in log.lower() and "ERR" not in log, log
    matrix, (first, second, workers) = np.array(found["matrix"]), found["settings"]
    assert (matrix[first, second], workers) == (matrix.max(), 0)
    views = found["views"]
    assert len(views) == 3 and len(views["RenderView1"]["ports"]) == 1
    assert views["MatchingRenderView1"]["ports"] == ["MergeTreeMatchingDistance 1"]
    assert views["HeatMapRenderView1"]["ports"] == ["MergeTreeMatchingDistance 3"]
    assert views["HeatMapRenderView1"]["text"].count("0") == 2, "a time on each axis"
    *pair, value = found["clicked"]
    assert np.allclose(pair, [10, 30], atol=1) and value == matrix[tuple(pair)]

    heat_map = pixels_of(paraview.folder / "heat_map.png")
    for colour in RAMP[0], RAMP[2]:
        assert (np.abs(heat_map * 255 - colour).max(axis=2) < 8).sum() > 100
    matching = pixels_of(paraview.folder / "matching.png")
    rows, columns = np.nonzero(matching.min(axis=2) < 0.9)
    assert 0.8 < max(np.ptp(rows) / matching.shape[0], np.ptp(columns) / matching.shape[1]) < 0.99
    assert shows(matching, Colour.CRITICAL) and shows(matching, Colour.PARTNERS)
    assert shows(matching[: len(matching) // 5], Colour.UNMATCHED), "the heading is missing"
    return found


def test_open_apply_the_filter_apply_and_the_state_of_that(paraview):
    found = four_actions(paraview, SAMPLES / "vortex_street.pvd")
    assert (
        found["matrix"]
        == distance_matrix(read_field_trees(SAMPLES / "vortex_street")).values.tolist()
    )
    reloaded, _ = paraview.command("paraview", "--state=gui.pvsm", *player(paraview, [], pictures))
    assert reloaded == found


@needs_real_data
def test_four_actions_on_the_real_vortex_street(paraview):
    found = four_actions(paraview, REAL / "fields" / "vortex_street" / "vortex_street_..vti")
    close(found["matrix"], np.load(REAL / "ensembles" / "vortex_street_full.npz")["matching"])


def test_both_filters_with_workers(paraview):
    def fields(path):
        from merge_tree_matching.ensemble import workers

        workers.WORTH_PROCESSES = 0
        inside.solves = inside.count_solves()
        inside.opened(path)

    def result():
        return inside.matrix(*inside.distances_in_state().values()), len(inside.solves)

    events = [
        *click("/0:0/0"),
        *choose("MergeTreeFromField"),
        APPLY,
        *choose("MergeTreeMatchingDistance"),
        (f"{PROPERTIES}/Workers/LineEdit0", "set_string", "2"),
        APPLY,
    ]
    script = paraview.script(fields, SAMPLES / "shapes.vtm")
    (matrix, solved_here), _ = paraview.command(
        "paraview", f"--script={script}", *player(paraview, events, result)
    )
    assert matrix == distance_matrix(read_field_trees(SAMPLES / "shapes.vtm")).values.tolist()
    assert solved_here == 1


def views_and_colours():
    inside.pv.RenderAllViews()
    found = inside.on_screen()
    for name, view in found.items():
        displays = inside.pv.FindView(name).Representations
        tables = [one.LookupTable for one in displays if hasattr(one, "ColorArrayName")]
        view["categories"] = [one.InterpretValuesAsCategories for one in tables if one]
    return found


def test_a_failure_opens_no_view_and_no_filter_draws_over_another(paraview):
    def time_steps(choice):
        return f"{PROPERTIES}/TimeSteps/ComboBox", "activated", choice

    def on_series(name):
        return [*click("/0:0/0"), *choose(name)]

    failure = [*on_series("MergeTreeMatchingDistance"), time_steps("Current Only"), APPLY]
    events = [APPLY, *failure, (f"{PANEL}/Delete", "activate", "")]
    events += [*failure, time_steps("Auto"), APPLY, *choose("MergeTreeEnsembleSummary"), APPLY]
    for name in "MergeTreeTracking", "MergeTreeFromField", "MergeTreeMatchingDistance":
        events += [*on_series(name), APPLY]
    arguments = player(paraview, events, views_and_colours)
    found, log = paraview.command("paraview", f"--data={SAMPLES / 'vortex_street.pvd'}", *arguments)
    assert log.count("ERR") == log.count("ERROR: Merge Trees: Select two inputs") == 2, log
    assert {name: view["ports"] for name, view in found.items()} == {
        "RenderView1": ["MergeTreeFromField 0", "MergeTreeFromField 1", "PVDReader 0"],
        **{f"MatchingRenderView{at}": ["MergeTreeMatchingDistance 1"] for at in (1, 2)},
        **{f"HeatMapRenderView{at}": ["MergeTreeMatchingDistance 3"] for at in (1, 3)},
        "SummaryRenderView1": ["MergeTreeEnsembleSummary 0"],
        "HeatMapRenderView2": ["MergeTreeEnsembleSummary 3"],
        "TrackRenderView1": ["MergeTreeTracking 0"],
    }
    assert (
        found["SummaryRenderView1"]["categories"] == found["TrackRenderView1"]["categories"] == [1]
    )
    assert found["SummaryRenderView1"]["text"][0].startswith("16 clusters,")


def test_the_documented_command_opens_a_sample(paraview):
    def result():
        return {name: inside.matrix(one)[0][1] for name, one in inside.distances_in_state().items()}

    found, _ = paraview.command(
        ROOT / "sample_states" / "open", "two_trees", *player(paraview, [], result)
    )
    assert found == {"a to b": 1, "a to c": 1.375}
