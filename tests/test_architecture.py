import ast
import subprocess
import sys

from support import PACKAGE_ENVIRONMENT, ROOT

PACKAGE = ROOT / "plugin" / "merge_tree_matching"
#: Each part may import those before it.
LAYERS = ["errors", "limits", "files", "tree", "distances", "ensemble", "pipeline"]


def imports():
    """The part that imports, and the part or the outside package that it imports."""
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from ((parts[0], alias.name.split(".")[0]) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level in (0, len(parts)):
                yield parts[0], (node.module or "__init__").split(".")[0]


def test_imports_point_one_way():
    own = {path.stem for path in PACKAGE.iterdir()}
    inward = {(part, other) for part, other in imports() if part in LAYERS and other in own}
    assert ("distances", "tree") in inward
    assert not [pair for pair in inward if pair[1] not in LAYERS[: LAYERS.index(pair[0])]]


def test_only_the_pipeline_imports_vtk_and_nothing_imports_paraview():
    assert {part for part, other in imports() if other in ("vtkmodules", "vtk")} == {"pipeline"}
    assert "paraview" not in {other for _, other in imports()}


def test_distances_need_no_vtk():
    program = """
import sys
sys.modules["vtkmodules"] = None
from merge_tree_matching import MergeTree, distance, read_trees
print(distance(MergeTree([0, 1], [-1, 0]), MergeTree([0, 3], [-1, 0])).value)
read_trees("a.vtu")
"""
    done = subprocess.run(
        [sys.executable, "-c", program], env=PACKAGE_ENVIRONMENT, capture_output=True, text=True
    )
    assert done.stdout == "2.0\n"
    assert "pip install vtk" in done.stderr
