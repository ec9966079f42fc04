"""Helpers for the test functions that run inside ParaView. Outside it, only the name is needed."""

import json
import os
import re
import traceback
from pathlib import Path

TTK = Path(__file__).resolve().parents[1] / "data" / "ttk"
_INPUT = "vtkSMInputProperty"


def __getattr__(name):
    if name != "pv":
        raise AttributeError(name)
    from paraview import simple

    return simple


def report(function, arguments, path):
    try:
        Path(path).write_text(json.dumps(function(*json.loads(arguments))))
    except Exception:
        os.write(2, traceback.format_exc().encode())  # the GUI's shell would keep it to itself
        raise


def opened(*names):
    readers = [__getattr__("pv").OpenDataFile(str(TTK / name)) for name in names]
    for reader in readers:
        reader.UpdatePipeline()
    return readers


def fetch(source, port=0):
    source.UpdatePipeline()
    return __getattr__("pv").servermanager.Fetch(source, idx=port)


def columns(attributes):
    arrays = (attributes.GetAbstractArray(at) for at in range(attributes.GetNumberOfArrays()))
    return {
        array.GetName(): [array.GetValue(at) for at in range(array.GetNumberOfValues())]
        for array in arrays
    }


def table(distance, port=0):
    return columns(fetch(distance, port).GetRowData())


def matrix(distance):
    return [column for name, column in table(distance).items() if re.search("Tree[0-9]+", name)]


def shown(distance):
    return columns(fetch(distance, 1).GetFieldData())


def sizes(distance):
    """The rows or cells on each port."""
    distance.UpdatePipeline()
    found = (distance.SMProxy.GetDataInformation(port) for port in range(4))
    return [one.GetNumberOfRows() + one.GetNumberOfCells() for one in found]


def count_solves():
    """A list that grows by one for each pair of a matrix that this process solves."""
    from merge_tree_matching.ensemble import tiles

    calls, solve = [], tiles.solve
    tiles.solve = lambda *pair: calls.append(None) or solve(*pair)
    return calls


def distances_in_state():
    sources = __getattr__("pv").GetSources().items()
    wanted = "MergeTreeMatchingDistance"
    return {name: source for (name, _), source in sources if source.GetXMLName() == wanted}


def properties(source):
    names = (name for name in source.ListProperties() if not source.GetProperty(name).IsA(_INPUT))
    return {name: repr(source.GetProperty(name).GetData()) for name in names}


def why_empty(source, port):
    source.UpdatePipeline()
    found = source.SMProxy.GetDataInformation(port).GetFieldDataInformation()
    return found.GetArrayInformation("WhyEmpty").GetStringValue(0)


def on_screen():
    """For each view, by its name: the ports that it shows, and the text that is written over it."""
    found = {}
    for (name, _), view in (
        __getattr__("pv").servermanager.ProxyManager().GetProxiesInGroup("views").items()
    ):
        displays = [one for one in view.Representations if one.Visibility and hasattr(one, "Input")]
        given = [one.SMProxy.GetProperty("Input") for one in displays]
        found[name] = {
            "ports": sorted(
                f"{one.GetProxy(0).GetXMLName()} {one.GetOutputPortForConnection(0)}"
                for one in given
            )
        }
        if view.IsA("vtkSMRenderViewProxy"):
            props = view.GetClientSideObject().GetRenderer(1).GetViewProps()
            texts = [one for one in props if one.IsA("vtkTextActor") and one.GetVisibility()]
            found[name]["text"] = [one.GetInput() for one in texts]
    return found
