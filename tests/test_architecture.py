import ast
import subprocess
import sys

from support import PACKAGE_ENVIRONMENT, ROOT, ttk

PACKAGE = ROOT / "plugin" / "merge_tree_matching"
#: Each part may import those on earlier lines, and a folder in it those before it on its line.
LAYERS = [
    ["errors", "pulse"],
    ["limits", "writing", "launcher"],
    ["tree"],
    ["distances"],
    ["ensemble"],
    ["analysis"],
    ["datasets"],
    ["inputs", "outputs"],
    ["workflows"],
    ["filters", "cli", "learn"],
]
INNER = {
    "distances": ["bottleneck", "interleaving", "matching", "correspondence"],
    "inputs": ["ttk", "fields", "labelled", "files"],
    "outputs": ["drawing", "tables", "geometry", "figures", "report", "saving"],
}
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}


def imports():
    """Each module, with each one that it imports: as a tuple if it is ours, or else by name."""
    for path in PACKAGE.rglob("*.py"):
        own = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((own, alias.name.split(".")[0]) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield own, node.module.split(".")[0]
            elif isinstance(node, ast.ImportFrom):
                base = (*own[: -node.level], *filter(None, (node.module or "").split(".")))
                yield from ((own, (*base, alias.name)) for alias in node.names)


INWARD = [(own, other) for own, other in imports() if isinstance(other, tuple)]


def test_every_part_has_its_place():
    found = {path.relative_to(PACKAGE).with_suffix("").parts[0] for path in PACKAGE.rglob("*.py")}
    assert found - {"__init__", "__main__", "startup"} == set(LEVEL)
    for part in LEVEL:
        folders = {path.parent.name for path in (PACKAGE / part).glob("*/__init__.py")}
        assert part not in INNER or folders == set(INNER[part])


def test_every_folder_says_what_it_holds_and_imports():
    for path in PACKAGE.glob("*/**/__init__.py"):
        said = ast.get_docstring(ast.parse(path.read_text(encoding="utf-8")))
        assert "imports" in said.lower(), path


def test_imports_point_one_way():
    between = {(own[0], other[0]) for own, other in INWARD if own[0] != other[0]}
    between = {pair for pair in between if set(pair) <= set(LEVEL)}
    assert ("distances", "tree") in between
    assert not [(own, other) for own, other in between if LEVEL[other] >= LEVEL[own]]


def test_imports_within_a_part_point_one_way():
    for part, order in INNER.items():
        between = {(own[1], other[1]) for own, other in INWARD if own[0] == other[0] == part}
        between = [tuple(map(order.index, pair)) for pair in between if set(pair) <= set(order)]
        assert between
        assert all(own >= other for own, other in between), part


def test_vtk_is_imported_from_the_datasets_on_and_paraview_nowhere():
    with_vtk = {own[0] for own, other in imports() if other in ("vtkmodules", "vtk")}
    assert with_vtk == {"datasets", "inputs", "outputs", "filters"}
    assert "paraview" not in {other for _, other in imports()}


def test_distances_need_no_vtk():
    program = """
import sys
sys.modules["vtkmodules"] = None
from merge_tree_matching import MergeTree, distance, read_trees
print(distance(MergeTree([0, 1], [-1, 0]), MergeTree([0, 3], [-1, 0])).value)
read_trees(sys.argv[1])
"""
    done = subprocess.run(
        [sys.executable, "-c", program, ttk("a_split")[1]],
        env=PACKAGE_ENVIRONMENT,
        capture_output=True,
        text=True,
    )
    assert done.stdout == "2.0\n"
    assert "pip install vtk" in done.stderr
