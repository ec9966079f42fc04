"""Each way to install, used away from the checkout."""

import shutil
import subprocess
import sys
import zipfile
from importlib.util import find_spec

import inside
import pytest

from support import ROOT, TTK, unavailable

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


@pytest.mark.skipif(not find_spec("pip"), reason="this Python has no pip")
@pytest.mark.parametrize("form", ["wheel", "git"])
def test_an_installed_package_runs_and_finds_its_plugin(paraview, tmp_path, form):
    pip, site, source = (
        (sys.executable, "-m", "pip", "--quiet"),
        tmp_path / "site",
        tmp_path / "source",
    )
    shutil.copytree(ROOT / "plugin", source / "plugin")
    for name in "pyproject.toml", "README.md", "LICENSE", ".gitignore":
        shutil.copy(ROOT / name, source)
    if form == "wheel":
        run(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, source)
        (wanted,) = tmp_path.glob("*.whl")
        with zipfile.ZipFile(wanted) as wheel:
            metadata = next(
                wheel.read(name) for name in wheel.namelist() if name.endswith("METADATA")
            )
        required = [
            line for line in metadata.decode().splitlines() if line.startswith("Requires-Dist")
        ]
        assert [line.split()[1][:5] for line in required if "extra" not in line] == [
            "numpy",
            "scipy",
        ]
    else:
        if not shutil.which("git"):
            unavailable("git is not installed")
        git = (
            "git",
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@localhost",
            "-c",
            "commit.gpgsign=false",
        )
        for step in ["init", "--quiet"], ["add", "."], ["commit", "--quiet", "-m", "Test"]:
            run(*git, *step, cwd=source)
        wanted = f"git+{source.as_uri()}"
    run(*pip, "install", "--no-deps", "--target", site, wanted)
    shutil.rmtree(source)

    elsewhere = {"cwd": tmp_path, "env": {**paraview.environment, "PYTHONPATH": str(site)}}
    assert str(AB) in run(site / "bin" / "mtmd", TTK / "abc_split_ensemble.vtm", **elsewhere)
    plugin = run(site / "bin" / "mtmd", "--plugin-path", **elsewhere).strip()
    paraview.launcher = [sys.executable, site / "merge_tree_matching" / "launcher.py"]
    launched, _ = paraview(main_job, None)
    without_launcher(paraview, site / "merge_tree_matching")
    loaded, _ = paraview(main_job, plugin)
    assert launched == loaded == [AB, str(site / "merge_tree_matching" / "__init__.py")]
