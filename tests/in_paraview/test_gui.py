"""Drives the real window by ParaView's own player of mouse and menu events."""

from xml.etree import ElementTree

import inside
import numpy as np
import pytest

from merge_tree_matching import distance_matrix, read_field_trees
from merge_tree_matching.outputs.drawing.colours import Colour
from support import ROOT, SAMPLES, TTK
from vtk_support import pixels_of, shows

BROWSER = "pipelineBrowserDock/pipelineBrowser"
PANEL = "propertiesDock/propertiesPanel"
CONTROL = 0x04000000


def click(item, keys=0, column=0):
    return [
        (BROWSER, command, f"1,{held},{keys},40,8,{item}:{column}")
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


def on_screen():
    name, distance = next(iter(inside.distances_in_state().items()))
    shown = {}
    for view in inside.pv.GetViews():
        for display in view.Representations:
            if (
                display.Visibility
                and hasattr(display, "Input")
                and display.Input.SMProxy == distance.SMProxy
            ):
                port = display.SMProxy.GetProperty("Input").GetOutputPortForConnection(0)
                shown[port] = [view.GetXMLName()]
                if port == 1:
                    table = display.LookupTable
                    shown[port] += [
                        display.ColorArrayName[1],
                        table.InterpretValuesAsCategories,
                        table.Annotations[1],
                    ]
                    inside.pv.SaveScreenshot("view.png", view, ImageResolution=[900, 500])
                    other = inside.pv.FindView("RenderView1")
                    shown[port].append(view.ViewSize[1] > 1.5 * other.ViewSize[1])
    inside.pv.SaveState("gui.pvsm")
    return {
        "name": name,
        "trees": inside.table(distance)["treeName"],
        "matrix": inside.matrix(distance),
        "shown": shown,
    }


def test_from_the_menu_to_the_table_and_the_matching(paraview):
    """No Python runs before Apply, since importing `paraview.simple` changes what a filter sees."""
    files = [f"--data={TTK / name}" for name in ("a_split_arcs.vtu", "b_split_arcs.vtu")]
    events = [
        APPLY,
        *click("/0:0/0"),
        *click("/0:0/1", CONTROL),
        *choose("MergeTreeMatchingDistance"),
        APPLY,
    ]
    found, log = paraview.command("paraview", *files, *player(paraview, events, on_screen))
    assert found["matrix"] == [[0, 1.9694690704345703], [1.9694690704345703, 0]]
    assert found["trees"] == ["a_split", "b_split"]
    assert found["shown"] == {
        "0": ["SpreadSheetView"],
        "1": ["MatchingRenderView", "MatchingColor", 1, "sets the distance", True],
    }
    assert "warning" not in log.lower()
    view = pixels_of(paraview.folder / "view.png")
    rows, columns = np.nonzero(view.min(axis=2) < 0.9)
    assert 0.8 < np.ptp(rows) / view.shape[0] < 0.99 > np.ptp(columns) / view.shape[1]
    assert shows(view, Colour.CRITICAL) and shows(view, Colour.PARTNERS)
    assert shows(view[: len(view) // 6], Colour.UNMATCHED), "the heading is missing"
    reloaded, _ = paraview.command("paraview", "--state=gui.pvsm", *player(paraview, [], on_screen))
    assert reloaded == found


def test_both_filters_with_workers(paraview):
    def fields(path):
        from merge_tree_matching.ensemble import workers

        workers.WORTH_PROCESSES = 0
        inside.solves = inside.count_solves()
        inside.opened(path)

    def result():
        return inside.matrix(*inside.distances_in_state().values()), len(inside.solves)

    contents = f"{PANEL}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents"
    workers = f"{contents}/PropertiesFrame/ProxyPanel/Workers/LineEdit0"
    events = [
        *click("/0:0/0"),
        *choose("MergeTreeFromField"),
        APPLY,
        *click("/0:0/0:0/0:0/1"),
        *choose("MergeTreeMatchingDistance"),
        (workers, "set_string", "2"),
        APPLY,
    ]
    script = paraview.script(fields, SAMPLES / "shapes.vtm")
    (matrix, solved_here), _ = paraview.command(
        "paraview", f"--script={script}", *player(paraview, events, result)
    )
    assert matrix == distance_matrix(read_field_trees(SAMPLES / "shapes.vtm")).values.tolist()
    assert solved_here == 1


def coloured():
    """For each filter, the view that shows its first output, and the colours there."""
    found = {}
    for view in inside.pv.GetRenderViews():
        for display in view.Representations:
            if display.Visibility and hasattr(display, "ColorArrayName") and display.LookupTable:
                colours = display.ColorArrayName[1], display.LookupTable.InterpretValuesAsCategories
                found[display.Input.GetXMLName()] = [view.GetXMLName(), *colours]
    return found


@pytest.mark.parametrize(
    ("file", "steps", "expected"),
    [
        ("vortex_street.pvd", ["MergeTreeTracking"], ["RenderView", "TrackColor", 1]),
        (
            "shapes.vtm",
            ["MergeTreeMatchingDistance", "MergeTreeEnsembleSummary"],
            ["SummaryRenderView", "ClusterID", 1],
        ),
    ],
    ids=["tracks", "summary"],
)
def test_apply_shows_the_answer_in_colour(paraview, file, steps, expected):
    events = [APPLY, *click("/0:0/0"), *choose("MergeTreeFromField"), APPLY]
    for item, name in zip(["/0:0/0:0/0:0/1", "/0:0/0:0/0:0/1:0/0:0/0"], steps):
        events += [*click(item), *choose(name), APPLY]
    arguments = player(paraview, events, coloured)
    found, log = paraview.command("paraview", f"--data={SAMPLES / file}", *arguments)
    assert found[steps[-1]] == expected
    assert "ERR" not in log


def test_the_documented_command_opens_a_sample(paraview):
    def result():
        return {name: inside.matrix(one)[0][1] for name, one in inside.distances_in_state().items()}

    found, _ = paraview.command(
        ROOT / "sample_states" / "open", "two_trees", *player(paraview, [], result)
    )
    assert found == {"a to b": 1, "a to c": 1.375}
