"""The ParaView plugin: proxies for the filters of `merge_tree_matching`, described in `xml/`."""

import sys
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any, Callable
from xml.etree import ElementTree

from paraview.modules.vtkRemotingServerManager import vtkSMSettings
from paraview.util.vtkAlgorithm import smhint, smproperty, smproxy

_HERE = Path(__file__).resolve().parent


def _import_package(name: str = "merge_tree_matching") -> None:
    """Import the package that this file came with, and leave `sys.path` alone.

    Once installed, its neighbours may be a numpy or a VTK that would clash with ParaView's.
    """
    if find_spec("scipy") is None:
        raise ImportError("Merge Tree Matching Distance needs scipy. On Debian: python3-scipy.")
    folder = _HERE.parent if _HERE.parent.name == name else _HERE / name
    if name not in sys.modules and folder.is_dir():
        spec = spec_from_file_location(name, folder / "__init__.py")
        assert spec and spec.loader
        sys.modules[name] = module_from_spec(spec)
        spec.loader.exec_module(sys.modules[name])


_import_package()

from merge_tree_matching import __version__  # noqa: E402
from merge_tree_matching.pipeline.distance_filter import DistanceFilter  # noqa: E402
from merge_tree_matching.pipeline.field_filter import FieldFilter  # noqa: E402
from merge_tree_matching.pipeline.roles import display_settings  # noqa: E402

paraview_plugin_version = __version__

# A default of low priority: what a user saves for the same array wins, and nothing is written.
vtkSMSettings.GetInstance().AddCollectionFromString(display_settings(), 1.0)


def _proxy(cls: Any) -> Any:
    """Declare a filter from its XML file. In one piece, the panel keeps its order."""
    proxy = ElementTree.parse(_HERE / "xml" / f"{cls.__name__}.xml").getroot()
    for hint in proxy.iterfind("Hints/*"):
        cls = smhint.xml(ElementTree.tostring(hint, "unicode"))(cls)
    body = "".join(ElementTree.tostring(one, "unicode") for one in proxy if one.tag != "Hints")
    return smproxy.filter(**proxy.attrib, support_reload=False)(smproperty.xml(body)(cls))


def _setter(setting: str) -> Callable[..., None]:
    return lambda self, *values: self.change(setting, values if len(values) > 1 else values[0])


class MatchingView:
    """ParaView has no decorator for a view, but takes the XML of whatever has this attribute."""

    _pvsm_proxy_xml = (_HERE / "xml" / "MatchingView.xml").read_text()


@_proxy
class MergeTreeMatchingDistance(DistanceFilter):
    SetMetric = _setter("metric")
    SetTreeType = _setter("tree_type")
    SetPersistenceThreshold = _setter("threshold")
    SetThresholdUnits = _setter("threshold_units")
    SetMaximumNodes = _setter("maximum_nodes")
    SetFirstTree = _setter("first_tree")
    SetSecondTree = _setter("second_tree")
    SetLayout = _setter("layout")
    SetDisplayThreshold = _setter("display_threshold")
    SetAutomaticOffset = _setter("automatic_offset")
    SetOffset = _setter("offset")
    SetSearchLimit = _setter("search_limit")
    SetWorkers = _setter("workers")


@_proxy
class MergeTreeFromField(FieldFilter):
    SetTreeType = _setter("tree_type")
