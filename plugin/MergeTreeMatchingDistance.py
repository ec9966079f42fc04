"""The ParaView plugin: proxies for the filters of `merge_tree_matching`, described in `xml/`."""

import json
import sys
from importlib import import_module
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any, Callable
from xml.etree import ElementTree

# Without this, the GUI and pvserver show Python no file name on ParaView's readers.
import paraview.modules.vtkPVVTKExtensionsIOCore  # noqa: F401
from paraview.modules.vtkRemotingServerManager import vtkSMProxyManager, vtkSMSettings
from paraview.modules.vtkRemotingViews import vtkSMParaViewPipelineControllerWithRendering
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
from merge_tree_matching.filters.display.settings import shared_settings  # noqa: E402
from merge_tree_matching.filters.display.watch import watch  # noqa: E402

paraview_plugin_version = __version__


def _setter(declared: ElementTree.Element) -> Callable[..., None]:
    """Hands a property to the filter as its `setting`, and an entry of a list as its `choice`."""
    setting = declared.attrib["setting"]
    choices = {
        int(entry.attrib["value"]): entry.attrib["choice"]
        for entry in declared.iterfind("EnumerationDomain/Entry[@choice]")
    }
    return lambda self, *values: self.change(
        setting, values if len(values) > 1 else choices.get(values[0], values[0])
    )


def _add_defaults(settings: dict[str, Any]) -> None:
    """At a low priority: what a user saves for the same array wins, and nothing is written."""
    vtkSMSettings.GetInstance().AddCollectionFromString(json.dumps(settings), 1.0)


def _expanded(parent: ElementTree.Element) -> ElementTree.Element:
    """With the content of `xml/parts/NAME.xml` in the place of each `<Include part="NAME"/>`."""
    children: list[ElementTree.Element] = []
    for child in parent:
        if child.tag == "Include":
            file = _HERE / "xml" / "parts" / f"{child.attrib['part']}.xml"
            children += _expanded(ElementTree.parse(file).getroot())
        else:
            children.append(_expanded(child))
    parent[:] = children
    return parent


def _filter(proxy: ElementTree.Element) -> Any:
    """Declare a filter from its XML. In one piece, the panel keeps its order."""
    module, _, name = proxy.attrib.pop("algorithm").rpartition(".")
    source = import_module(f"merge_tree_matching.filters.{module}")
    algorithm = getattr(source, name)
    if hasattr(source, "display_settings"):
        _add_defaults(source.display_settings())
    setters = {one.attrib["command"]: _setter(one) for one in proxy.iterfind("*[@setting]")}
    cls: Any = type(proxy.attrib["name"], (algorithm,), {"__module__": __name__, **setters})
    for hint in proxy.iterfind("Hints/*"):
        cls = smhint.xml(ElementTree.tostring(hint, "unicode"))(cls)
    body = "".join(ElementTree.tostring(one, "unicode") for one in proxy if one.tag != "Hints")
    declare = smproxy.source if proxy.find("InputProperty") is None else smproxy.filter
    return declare(**proxy.attrib, support_reload=False)(smproperty.xml(body)(cls))


def _declare_all() -> None:
    """ParaView looks among this module's globals for whatever has XML attached."""
    views: dict[str, dict[int, str]] = {}
    flat_views: list[str] = []
    for file in sorted((_HERE / "xml").glob("*.xml")):
        root = _expanded(ElementTree.parse(file).getroot())
        if root.tag == "SourceProxy":
            hints = root.iterfind("Hints/View")
            views[root.attrib["name"]] = {
                int(one.attrib["port"]): one.attrib["type"] for one in hints
            }
            declared = _filter(root)
        else:  # ParaView has no decorator for a view
            flat = root.iterfind(".//*[@name='FittedCamera']/..")
            flat_views += [one.attrib["name"] for one in flat]
            declared = type(
                file.stem, (), {"_pvsm_proxy_xml": ElementTree.tostring(root, "unicode")}
            )
        globals()[file.stem] = declared
    _add_defaults(shared_settings(flat_views))
    watch(
        vtkSMProxyManager.GetProxyManager(), vtkSMParaViewPipelineControllerWithRendering(), views
    )


_declare_all()
