"""HDF5, Zarr, MATLAB, microscopy, maps, scans and GRIB, as their own libraries write them."""

import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import h5py
import imagecodecs
import nibabel
import nrrd
import numpy as np
import pytest
import scipy.io
import tifffile
import zarr

from field_support import noise
from labelled_support import STEPS, assert_holds, on_globe, peak, read, saved, top
from merge_tree_matching import InputError
from merge_tree_matching.inputs.fields.settings import FieldSettings
from merge_tree_matching.inputs.files.collections import entries_in
from merge_tree_matching.inputs.files.opened import close_file
from merge_tree_matching.inputs.files.sources import members_in, placed, source_of
from support import DATA, FILES, PACKAGE_ENVIRONMENT

LABELLED = DATA / "labelled"
FIELD, FOUR = STEPS[0], noise(2, 5, 6, 9).astype("f4")
GREY = {"photometric": "minisblack"}


def hdf5(arrays, path="a.h5"):
    with h5py.File(path, "w") as file:
        for name, values in arrays.items():
            file[name] = values
    return path


@pytest.mark.parametrize("form", ["step_{}/u", "{}/fields/u", "Step#{}/u", "u/{}", "frame_{}"])
def test_hdf5_with_a_group_or_an_array_for_each_step(form):
    path = hdf5(
        {"grid/x": np.arange(9) * 2.0, **{form.format(9 + at): STEPS[at] for at in range(3)}}
    )
    trees, _ = assert_holds(path, STEPS)
    assert top(trees[0])[0] == 2 * peak(FIELD)[1]


def test_groups_go_by_their_times_but_levels_are_no_steps():
    with h5py.File(hdf5({f"out{at}/u": STEPS[at] for at in range(3)}), "a") as file:
        for at, time in enumerate([2.5, 0.5, 1.5]):
            file[f"out{at}"].attrs["time"] = time
    assert_holds("a.h5", STEPS[[1, 2, 0]], "out1 out2 out0")
    with pytest.raises(InputError, match="among: level_0/u, level_1/u"):
        read(hdf5({"level_0/u": FIELD, "level_1/u": FIELD}))
    assert_holds(hdf5({"cold/u": STEPS[0], "warm/u": STEPS[1]}), STEPS[:2], "cold warm", array="u")


def test_a_vector_or_a_scale_of_times_tells_of_steps():
    assert_holds(hdf5({"u": STEPS, "t": [0, 0.5, 1]}), STEPS)
    with h5py.File(hdf5({"u": STEPS, "when": [0, 1, 2]}), "a") as file:
        file["when"].attrs["units"] = "days since 2001-01-01"
        file["when"].make_scale()
        file["u"].dims[0].attach_scale(file["when"])
    assert_holds("a.h5", STEPS, "2001-01-01 2001-01-02 2001-01-03")


@pytest.mark.parametrize("version", ["5", "7.3"])
def test_matlab_has_the_same_axes_in_either_version(version):
    def save(**arrays):
        if version == "5":
            return scipy.io.savemat("a.mat", arrays) or "a.mat"
        return hdf5({name: np.atleast_2d(one).T for name, one in arrays.items()}, "a.mat")

    (tree,), _ = assert_holds(save(u=STEPS, Re=160.0), [STEPS])
    assert tree.field_data == {"Re": 160}
    trees, _ = assert_holds(
        save(u=np.moveaxis(STEPS, 0, -1), time=[0.0, 1, 2], x=np.r_[1:10]), STEPS
    )
    assert top(trees[0])[0] == 1 + peak(FIELD)[1]


def test_matlab_structs_and_cells():
    cells = np.empty(3, object)
    cells[:] = list(STEPS)
    scipy.io.savemat("a.mat", {"run": {"u": FIELD, "title": "cold"}})
    scipy.io.savemat("b.mat", {"u": cells})
    assert_holds("a.mat", [FIELD])
    assert_holds("b.mat", STEPS)
    scipy.io.savemat("c.mat", {"u": FIELD + 1j})
    with pytest.raises(InputError, match="no numeric array 'u'"):
        read("c.mat", array="u")


@pytest.mark.filterwarnings("ignore")
def test_zarr_of_xarray_bare_and_of_microscopy():
    gaps = np.where(STEPS > 0.9, np.nan, STEPS)
    on_globe("model", ["a", "b", "c"], gaps).to_zarr("store", encoding={"tas": {"_FillValue": 7.0}})
    assert_holds("store", gaps, "a b c")
    zarr.save("bare.zarr", STEPS)
    assert_holds("bare.zarr", [STEPS])
    zarr.save_group("cells.zarr", **{"0": FOUR, "1": FOUR[..., ::2, ::2]})
    scale = [{"type": "scale", "scale": [1, 2, 0.5, 0.25]}]
    levels = [{"path": path, "coordinateTransformations": scale} for path in "01"]
    image = {"axes": [{"name": name} for name in "tzyx"], "datasets": levels}
    zarr.open_group("cells.zarr").attrs["multiscales"] = [image]
    trees, _ = assert_holds("cells.zarr", FOUR)
    assert top(trees[0]) == np.multiply(peak(FOUR[0])[::-1], [0.25, 0.5, 2]).tolist()


@pytest.mark.parametrize("compression", [None, "zlib"])
def test_ome_channels_by_name_and_sizes_in_one_unit(compression):
    sizes = {"PhysicalSizeX": 0.5, "PhysicalSizeY": 0.25, "PhysicalSizeZ": 2000}
    described = {"axes": "CZYX", "Channel": {"Name": ["DAPI", "GFP"]}, "PhysicalSizeZUnit": "nm"}
    tifffile.imwrite("a.ome.tif", FOUR, metadata=described | sizes, compression=compression)
    with pytest.raises(InputError, match="--select channel="):
        read("a.ome.tif")
    (tree,), _ = assert_holds("a.ome.tif", FOUR[1:], select={"channel": "GFP"})
    assert top(tree) == pytest.approx(np.multiply(peak(FOUR[1])[::-1], [0.5, 0.25, 2]))
    assert_holds("a.ome.tif", FOUR, "DAPI GFP", members="channel")


def test_the_images_of_an_ome_file_and_pages_written_one_by_one():
    for path in "a.ome.tif", "a.tif":
        with tifffile.TiffWriter(path) as file:
            for step in STEPS:
                file.write(step)
    assert_holds("a.ome.tif", STEPS, "image_0 image_1 image_2")
    assert_holds("a.tif", [STEPS])
    tifffile.imwrite("a.tif", FIELD[:4], append=True)
    with pytest.raises(InputError, match=r"differ in size.*--stack"):
        read("a.tif")
    assert_holds("a.tif", [*STEPS, FIELD[:4]], stack=True)


def test_imagej_calibration_and_a_file_that_lists_one_page():
    described = {"axes": "TZYX", "unit": "um", "spacing": 3}
    tifffile.imwrite(
        "a.tif", FOUR, imagej=True, truncate=True, resolution=(2, 4), metadata=described
    )
    trees, _ = assert_holds("a.tif", FOUR)
    assert top(trees[0]) == np.multiply(peak(FOUR[0])[::-1], [0.5, 0.25, 3]).tolist()


@pytest.mark.parametrize(("kind", "half"), [(1, 0.5), (2, 0)])
def test_geotiff_of_areas_or_points_upright_or_turned(kind, half):
    keys = 34735, "H", 8, (1, 1, 0, 1, 1025, 0, 1, kind)
    row, column = np.add(peak(FIELD), half)
    upright = [(33550, "d", 3, (30, 20, 0)), (33922, "d", 6, (1, 2, 0, 500, 900, 0)), keys]
    tifffile.imwrite("a.tif", FIELD, extratags=upright)
    assert top(read("a.tif")[0][0]) == [500 + 30 * (column - 1), 900 - 20 * (row - 2), 0]
    turned = [(34264, "d", 16, (3, 4, 0, 500, 4, -3, 0, 900, *[0] * 7, 1)), keys]
    tifffile.imwrite("a.tif", FIELD, extratags=turned)
    assert top(read("a.tif")[0][0]) == [500 + 3 * column + 4 * row, 900 + 4 * column - 3 * row, 0]


def test_a_band_by_its_number():
    tifffile.imwrite("a.tif", STEPS, planarconfig="separate", **GREY)
    assert_holds("a.tif", STEPS[1:2], select={"band": 2})


@pytest.mark.parametrize("name", ["a.asc", "a.txt"])
def test_an_esri_grid(name):
    header = "NCOLS 9\nNROWS 6\nXLLCORNER 100\nYLLCORNER 200\nCELLSIZE 10\nNODATA_VALUE 0.5"
    np.savetxt(name, np.where(FIELD < 0.1, 0.5, FIELD).reshape(-1, 6), header=header, comments="")
    (tree,), _ = assert_holds(name, [np.where(FIELD < 0.1, np.nan, FIELD)])
    assert top(tree) == [105 + 10 * peak(FIELD)[1], 255 - 10 * peak(FIELD)[0], 0]


def test_scans_with_their_positions_and_times():
    affine = np.array([[-2, 0, 0, 90], [0, 3, 0, -10], [0, 0, 4, 5], [0, 0, 0, 1.0]])
    nibabel.save(nibabel.Nifti1Image(FOUR.T, affine), "bold.nii.gz")
    header = {"kinds": ["domain"] * 3 + ["time"], "space origin": affine[:3, 3]}
    header |= {"space dimension": 3, "space directions": [*affine[:3, :3].T, [np.nan] * 3]}
    nrrd.write("bold.nrrd", FOUR.T, header)
    for path in "bold.nii.gz", "bold.nrrd":
        trees, _ = assert_holds(path, FOUR, "bold_0 bold_1")
        assert top(trees[0]) == (affine @ [*peak(FOUR[0])[::-1], 1])[:3].tolist()


def test_a_png_keeps_sixteen_bits_of_colour():
    colours = (60000 * noise(6, 9, 3)).astype("u2")
    Path("a.png").write_bytes(imagecodecs.png_encode(colours))
    assert read("a.png")[0][0].values.max() == pytest.approx(
        (colours @ [299, 587, 114]).max() / 1e3
    )


def test_grib():
    """In a process of its own, since ecCodes loads many libraries for good."""
    program = """
import eccodes, numpy as np, merge_tree_matching as m
with open("run", "wb") as file:
    for step in 6, 12:
        message = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
        eccodes.codes_set(message, "step", step)
        values = np.zeros(eccodes.codes_get(message, "numberOfPoints"))
        values[17] = step
        eccodes.codes_set_values(message, values)
        eccodes.codes_write(message, file)
print([(tree.values.max().item(), tree.points[0].tolist()) for tree in m.read_field_trees("run")])
"""
    done = subprocess.run(
        [sys.executable, "-c", program], env=PACKAGE_ENVIRONMENT, capture_output=True
    )
    assert done.stdout == b"[(6.0, [2.0, 58.0, 0.0]), (12.0, [2.0, 58.0, 0.0])]\n", done.stderr
    assert [one.name for one in Path().iterdir()] == ["run"]


SAMPLES = [
    *(
        LABELLED / "formats" / name
        for name in ["a.mha", "b.nrrd", "v5.mat", "v73.mat", "user_block.h5"]
    ),
    *(LABELLED / name for name in ["formats/terrain.asc", "exodus/heat.e", "ome/tzyx.ome.tif"]),
    *(LABELLED / name for name in ["axes/models.nc", "axes/gap.nc", "formats/zstd.tif"]),
    *(DATA / name for name in ["netcdf4/packed_cdf5.nc", "tiff/pages.tif"]),
    *(FILES / "formats" / f"a.{ending}" for ending in ("npy", "npz", "png")),
    FILES / "clean/a.vti",
]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_a_file_is_known_by_its_content(sample):
    expected = [tree.values.tolist() for tree in read(sample)[0]]
    shutil.copy(sample, "run.001")
    (tmp := Path("log")).write_text("done")
    for path in "run.001", tmp.parent:
        assert [tree.values.tolist() for tree in read(path)[0]] == expected


@pytest.mark.parametrize(
    "sample", [*SAMPLES, LABELLED / "formats/scan.nii.gz"], ids=lambda p: p.name
)
@pytest.mark.parametrize("kept", [0.02, 0.5, 0.9])
def test_a_file_that_is_cut_short_is_named(sample, kept):
    content = sample.read_bytes()
    Path(sample.name).write_bytes(content[: int(kept * len(content))])
    with pytest.raises(InputError, match=sample.name):
        read(sample.name)


@pytest.mark.parametrize(
    "name",
    [
        "axes/models.nc",
        "axes/groups.h5",
        "formats/store.zarr",
        "formats/scan.nii.gz",
        "ome/tyx.ome.tif",
    ],
)
def test_another_process_gets_a_way_to_the_values_and_not_the_values(name):
    settings = FieldSettings()
    entry = members_in(placed(entries_in([LABELLED / name]), settings)[0], settings)[0]
    values = source_of(entry, settings, []).data.values
    expected, sent = values[1:3], pickle.dumps(values)
    close_file()
    assert expected[0].tobytes() not in sent
    assert np.array_equal(pickle.loads(sent)[1:3], expected)


def test_a_scan_whose_checksum_fails_is_named():
    nibabel.save(nibabel.Nifti1Image(noise(30, 30, 30), np.eye(4)), "a.nii.gz")
    content = bytearray(Path("a.nii.gz").read_bytes())
    content[-6] ^= 1
    Path("a.nii.gz").write_bytes(content)
    with pytest.raises(InputError, match=r"a\.nii\.gz.*damaged"):
        read("a.nii.gz")


def test_a_damaged_chunk_is_named():
    shutil.copytree(LABELLED / "formats/store.zarr", "a.zarr")
    Path("a.zarr/wind/1.0.0").write_bytes(b"\x02\x01" + bytes(30))
    with pytest.raises(InputError, match=r"a\.zarr, step 1.*damaged"):
        read("a.zarr")


def test_only_vtks_formats_need_vtk_and_a_missing_library_is_named():
    program = """
import sys
sys.modules["vtkmodules"] = sys.modules["nibabel"] = None
from merge_tree_matching import read_field_trees, read_matrix
from merge_tree_matching.cli import main
read_field_trees(sys.argv[1])
assert "xarray" not in sys.modules
assert main([sys.argv[2], "-o", "m.csv"]) == 0
print(read_matrix("m.csv").names)
main([sys.argv[3]]), main([sys.argv[4]])
"""
    paths = [FILES / "formats/a.npy", saved(on_globe("model", ["a", "b", "c"]))]
    paths += [FILES / "clean/a.vti", LABELLED / "formats/scan.nii.gz"]
    command = [sys.executable, "-c", program, *paths]
    done = subprocess.run(command, env=PACKAGE_ENVIRONMENT, capture_output=True, text=True)
    assert "'a', 'b', 'c'" in done.stdout, done.stderr
    assert "pip install vtk" in done.stderr
    assert "pip install nibabel" in done.stderr
