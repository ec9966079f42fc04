"""Each way to install, used away from the checkout."""

import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from importlib.util import find_spec

import inside
import pytest

from support import DATA, ROOT, TTK, unavailable

AB = 1.9694690704345703


def main_job(plugin):
    import sys

    if plugin:
        inside.pv.LoadPlugin(plugin, ns=vars(inside.pv))
    readers = inside.opened("a_split_arcs.vtu", "b_split_arcs.vtu")
    value = inside.matrix(inside.pv.MergeTreeMatchingDistance(Input=readers))[0][1]
    return value, sys.modules["merge_tree_matching"].__file__


def without_launcher(paraview, package):
    """Only the mend for Debian 12 stays."""
    paraview.launcher = []
    paraview.environment["PYTHONPATH"] += f":{package / 'startup'}"


@pytest.mark.parametrize("by_path", [True, False])
def test_a_copy_of_the_plugin_folder_is_enough(paraview, tmp_path, by_path):
    copy = shutil.copytree(ROOT / "plugin", tmp_path / "my plugins")
    without_launcher(paraview, copy / "merge_tree_matching")
    if by_path:
        paraview.environment["PV_PLUGIN_PATH"] = str(copy)
    (value, package), _ = paraview(
        main_job, None if by_path else copy / "MergeTreeMatchingDistance.py"
    )
    assert value == AB
    assert package.startswith(str(copy))


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def pip_commands():
    manual = (ROOT / "docs" / "install.md").read_text(encoding="utf-8")
    return [line for line in manual.splitlines() if line.startswith("pip ")]


@pytest.mark.skipif(not find_spec("ensurepip"), reason="this Python has no pip")
def test_the_manuals_pip_commands_give_a_package_that_finds_its_plugin(paraview, tmp_path):
    """With the pip that a fresh environment has. The dependencies are those of this Python."""
    if not shutil.which("git"):
        unavailable("git is not installed")
    source, fresh = tmp_path / "source", tmp_path / "fresh"
    shutil.copytree(ROOT / "plugin", source / "plugin")
    for name in "pyproject.toml", "README.md", "LICENSE", ".gitignore":
        shutil.copy(ROOT / name, source)
    git = [
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@localhost",
        "-c",
        "commit.gpgsign=false",
    ]
    for step in ["init", "--quiet"], ["add", "."], ["commit", "--quiet", "-m", "Test"]:
        run(*git, *step, cwd=source)
    run(sys.executable, "-m", "venv", fresh)
    commands = pip_commands()[:3]
    for number, command in enumerate(commands):
        as_written = command.replace("/path/to/checkout", str(source))
        words = shlex.split(as_written, comments=True)[1:]
        if words[0] == "install":
            words += "--no-deps", "--target", tmp_path / f"site{number}"
        run(fresh / "bin" / "pip", *words, cwd=source)

    site = tmp_path / "site1"
    (built,) = source.glob("*.whl")
    with zipfile.ZipFile(built) as wheel:
        names = wheel.namelist()
        metadata = wheel.read(next(name for name in names if name.endswith("METADATA"))).decode()
    metadata = metadata.replace("netCDF4", "netcdf4")
    assert all((place / name).exists() for place in (tmp_path / "site0", site) for name in names)
    required = set(re.findall(r"(?m)^Requires-Dist: (\w+)[^;\n]*$", metadata))
    assert required >= {"numpy", "scipy", "xarray", "netcdf4", "h5py", "tifffile", "imagecodecs"}
    assert "vtk" not in required
    shutil.rmtree(source)

    elsewhere = {"cwd": tmp_path, "env": {**paraview.environment, "PYTHONPATH": str(site)}}
    assert str(AB) in run(
        sys.executable, site / "bin" / "mtmd", TTK / "abc_split_ensemble.vtm", **elsewhere
    )
    plugin = run(sys.executable, site / "bin" / "mtmd", "--plugin-path", **elsewhere).strip()
    paraview.launcher = [sys.executable, site / "merge_tree_matching" / "launcher.py"]
    launched, _ = paraview(main_job, None)
    without_launcher(paraview, site / "merge_tree_matching")
    loaded, _ = paraview(main_job, plugin)
    assert launched == loaded == [AB, str(site / "merge_tree_matching" / "__init__.py")]


def versions():
    import sys

    import numpy

    return "{}.{}".format(*sys.version_info), numpy.__version__


def of_files(*paths):
    from merge_tree_matching import distance, read_field_trees

    found = []
    for path in paths:
        try:
            found.append(distance(*read_field_trees(path)).value)
        except ImportError as error:
            found.append(str(error))
    return found


@pytest.mark.skipif(not find_spec("pip"), reason="this Python has no pip")
def test_the_manuals_line_gives_paraviews_python_the_libraries_of_files(paraview, tmp_path):
    names = (
        "exodus/heat.e",
        "axes/models.nc",
        "axes/groups.h5",
        "ome/tyx.ome.tif",
        "tables/long.csv",
    )
    paths = [DATA / "labelled" / name for name in names]
    (exodus, *others), _ = paraview(of_files, *paths)
    assert exodus == pytest.approx(4.117810249328613)
    assert all("`pip install " in one for one in others if isinstance(one, str))

    (python, numpy), _ = paraview(versions)
    line = pip_commands()[3].replace("3.11", python).replace("1.24.2", numpy)
    words = shlex.split(line.replace("~", str(tmp_path)), comments=True)
    run(sys.executable, "-m", *words, "--no-compile", "--quiet", cwd=ROOT)
    paraview.environment["PYTHONPATH"] += f":{tmp_path / 'mtmd'}"
    found, _ = paraview(of_files, *paths)
    assert found == pytest.approx([exodus, *[1.71345853805542] * 4])
