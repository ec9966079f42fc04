"""Files of numpy, NetCDF, CSV and pictures give the trees of the arrays in them."""

import shutil

import numpy as np
import pytest
from PIL import Image
from scipy.io import netcdf_file
from vtkmodules.vtkIOHDF import vtkHDFReader

from field_support import hearing, noise, pairs_of, plain_pairs
from labelled_support import STEPS, assert_holds, read
from merge_tree_matching import InputError, read_field_trees
from merge_tree_matching.inputs.files.saved_matrix import is_saved_matrix
from support import DATA, FILES

NETCDF4 = DATA / "netcdf4"
FIELD = np.round(noise(6, 9) * 100 + 0.01, 2)


@pytest.mark.parametrize("kind", ["<f8", ">f4", "<f2", ">i2", "u1"])
@pytest.mark.parametrize("order", "CF")
def test_npy_of_any_type_and_order(kind, order):
    values = np.array(FIELD, kind, order=order)
    np.save("a.npy", values)
    assert_holds("a.npy", [values.astype(float)])


def test_a_stack_is_a_volume_unless_its_first_axis_counts_members():
    np.save("run.npy", STEPS)
    np.savez_compressed("run.npz", STEPS)
    for path in "run.npy", "run.npz":
        assert_holds(path, [STEPS])
        trees, _ = assert_holds(path, STEPS, stack=True)
        assert [tree.name for tree in trees] == ["run_0", "run_1", "run_2"]


def test_npz_with_axes_parameters_and_several_fields():
    x, y = np.meshgrid(np.arange(9.0), np.arange(6.0))
    np.savez("a.npz", X=x, Y=y, t=np.arange(4.0), Z=FIELD, Re=160)
    (tree,), _ = assert_holds("a.npz", [FIELD])
    assert tree.field_data == {"Re": 160}
    np.savez("b.npz", x=x[0], u=STEPS[0], v=STEPS[1])
    with pytest.raises(InputError, match=r"b.npz has no one array.*among: u, v"):
        read("b.npz")
    assert_holds("b.npz", STEPS[1:2], array="v")
    trees, _ = assert_holds("b.npz", STEPS[:2], all_arrays=True)
    assert [tree.name for tree in trees] == ["u", "v"]


def test_nothing_is_unpickled():
    objects = np.array([{}, []], dtype=object)
    np.save("a.npy", objects)
    np.savez("a.npz", objects)
    for path in "a.npy", "a.npz":
        with pytest.raises(InputError, match=path):
            read(path)


def write_netcdf(path, axes, **variables):
    with netcdf_file(path, "w") as file:
        for axis, size in axes.items():
            file.createDimension(axis, size)
        for name, (along, values, attributes) in variables.items():
            variable = file.createVariable(name, np.asarray(values).dtype, along.split())
            variable[:] = values
            for attribute in attributes.items():
                setattr(variable, *attribute)


@pytest.mark.parametrize("declared", [{"_FillValue": 77}, {"missing_value": 77}, {}])
def test_netcdf_steps_are_members_unpacked_and_in_the_order_of_their_times(declared):
    stored = (STEPS * 30000).astype("i2")
    stored[:, 2, 2] = fill = 77 if declared else -32767
    packing = {"scale_factor": np.float64(0.5), "add_offset": np.float64(250)}
    write_netcdf(
        "sst.nc",
        {"T": None, "depth": 1, "lat": 6, "lon": 9, "nv": 2},
        T=("T", [6.0, 0, 3], {"units": "days since 2000-01-01", "bounds": "edges"}),
        edges=("T nv", np.zeros((3, 2)), {}),
        mean=("T", np.zeros(3), {}),
        lat=("lat", np.linspace(50, -50, 6), {}),
        lon=("lon", np.arange(0.0, 360, 40), {"units": "degrees_east"}),
        sst=("T depth lat lon", stored[:, None], {**packing, **declared}),
    )
    fields = np.where(stored == fill, np.nan, stored * 0.5 + 250)[[1, 2, 0]]
    trees, said = assert_holds("sst.nc", fields)
    assert [tree.field_data["TimeValue"] for tree in trees] == [0, 3, 6]
    row, column = np.unravel_index(np.nanargmax(fields[0]), (6, 9))
    assert trees[0].points[0].tolist() == [40 * column, 50 - 20 * row, 0]
    assert "--periodic x" in said


def test_netcdf_with_several_variables_members_and_a_volume():
    write_netcdf(
        "a.nc",
        {"member": 3, "z": 3, "y": 6, "x": 9},
        u=("member y x", STEPS, {"valid_max": np.float64(0.95)}),
        w=("z y x", STEPS, {}),
    )
    with pytest.raises(InputError, match=r"among: (u, w|w, u)"):
        read("a.nc")
    assert_holds("a.nc", np.where(STEPS > 0.95, np.nan, STEPS), array="u")
    assert_holds("a.nc", [STEPS], array="w")
    assert_holds("a.nc", STEPS, array="w", stack=True)


@pytest.mark.parametrize("name", ["packed.nc", "packed_cdf5.nc"])
@pytest.mark.parametrize("workers", [1, 2])
def test_netcdf4_and_cdf5(name, workers):
    steps = np.load(NETCDF4 / "steps.npy")
    fields = np.where(steps > 950, np.nan, steps * 0.25 + 200)[[1, 2, 0]]
    assert_holds(NETCDF4 / name, fields, workers=workers)


def test_plain_hdf5():
    assert_holds(NETCDF4 / "plain.h5", np.load(NETCDF4 / "steps.npy"), stack=True)


def rows(delimiter=",", spelled=str):
    return [delimiter.join(map(spelled, row)) for row in FIELD.tolist()]


def numbered(lines, word=str):
    return [f"{word(at)},{line}" for at, line in enumerate(lines)]


POINTS = [f"{2 * x},{y / 4},{FIELD[y, x]}" for x in range(9) for y in range(6)]
NAMES = ",".join(f"V{at}" for at in range(9))
COUNT = ",".join(map(str, range(9)))
CSV_FORMS = {
    "plain": rows(),
    "decimal commas": rows(";", lambda value: str(value).replace(".", ",")),
    "tabs": rows("\t"),
    "spaces": rows("  ", "{:.6E}".format),
    "quoted": rows(",", '"{}"'.format),
    "last comma": [line + "," for line in rows()],
    "title": ["Pressure at step 3", "", *rows()],
    "numpy": ["# saved by numpy", *rows()],
    "headings": [NAMES, *rows()],
    "pandas": ["," + COUNT, *numbered(rows())],
    "pandas without an index": [COUNT, *rows()],
    "R": ['"",' + NAMES, *numbered(rows(), '"{}"'.format)],
    "named rows": ["row," + NAMES, *numbered(rows(), "r{}".format)],
    "points": ["x,y,z", *POINTS],
    "points of ParaView": ['"Points:0","Points:1","p","Points:2"', *(f"{one},0" for one in POINTS)],
    "bare points": POINTS,
}


@pytest.mark.parametrize("form", CSV_FORMS)
@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")]
)
def test_csv(tmp_path, form, encoding, end):
    (tmp_path / "a.csv").write_bytes(end.join([*CSV_FORMS[form], ""]).encode(encoding))
    assert_holds("a.csv", [FIELD])


def test_csv_with_gaps(tmp_path):
    (tmp_path / "a.csv").write_text(",2,1\n3,NA,7\n4,5,6\n")
    _, said = assert_holds("a.csv", [[[np.nan, 2, 1], [3, np.nan, 7], [4, 5, 6]]])
    assert "2 of 9 points" in said


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("1,2,3\n4,5\n6,7,8\n", "line 2, has 2 cells"),
        ("1,2,3\n4,five,6\n", "line 2, has 'five'"),
        ('1,"2,500"\n3,4\n', "line 1, has '2,500'"),
        ("1,5;2\n1.234;4\n", "a point .line 2. and with a comma .line 1."),
        ("x,y,p\n" + "".join(f"{x},{y},1\n" for x, y in noise(30, 2)), "on no grid"),
        ("x,y,p\n0,0,1\n0,0,2\n0,1,3\n", "more than once"),
        ("", "no row of numbers"),
    ],
)
def test_bad_csv(tmp_path, content, words):
    (tmp_path / "a.csv").write_text(content)
    with pytest.raises(InputError, match=f"a.csv.*{words}"):
        read("a.csv")


def is_either_way_up(tree, values):
    return any(
        len(pairs := plain_pairs(one)) == tree.n_leaves and np.allclose(pairs_of(tree), pairs)
        for one in (values, values[::-1])
    )


@pytest.mark.parametrize("name", ["a.png", "a.tif"])
@pytest.mark.parametrize("mode", ["L", "LA", "RGB", "RGBA", "P"])
def test_a_picture_gives_its_luminance(name, mode):
    picture = Image.fromarray((255 * noise(6, 9, 3)).astype(np.uint8)).convert(mode)
    picture.save(name)
    (tree,), _ = read(name)
    colours = np.array(picture.convert("RGB")).astype(int)
    assert is_either_way_up(tree, colours @ [299, 587, 114] / 1000)


@pytest.mark.parametrize(("name", "kind"), [("a.png", "u2"), ("a.tif", "u2"), ("a.tif", "f4")])
def test_a_deep_picture_keeps_its_values(name, kind):
    Image.fromarray(values := (FIELD * 600).astype(kind)).save(name)
    assert is_either_way_up(read(name)[0][0], values.astype(float))


def test_a_jpeg():
    Image.fromarray(FIELD.astype("u1")).save("a.jpg", quality=100)
    assert read("a.jpg")[0][0].values.max() == pytest.approx(FIELD.max(), abs=3)


def test_a_tiff_stack_is_a_volume_or_an_ensemble():
    pages = [Image.fromarray(step) for step in STEPS.astype("f4")]
    pages[0].save("a.tif", save_all=True, append_images=pages[1:])
    (volume,), said = read("a.tif")
    assert pairs_of(volume) in [plain_pairs(one.astype("f4")) for one in (STEPS, STEPS[:, ::-1])]
    assert "--stack" in said
    trees, _ = read("a.tif", stack=True)
    assert [is_either_way_up(*pair) for pair in zip(trees, STEPS)] == [True] * 3


@pytest.mark.parametrize("ending", ["npy", "npz", "nc", "png", "tif", "jpg", "vti", "vtkhdf", "h5"])
@pytest.mark.parametrize("kept", [0, 0.1, 0.7])
def test_a_file_that_is_cut_short_is_named(tmp_path, ending, kept):
    whole = tmp_path / f"whole.{ending}"
    if ending in ("png", "tif", "jpg"):
        Image.fromarray((255 * noise(99, 99)).astype("u1")).save(whole)
    else:
        others = {
            "vti": FILES / "clean/a.vti",
            **dict.fromkeys(["h5", "vtkhdf"], NETCDF4 / "plain.h5"),
        }
        shutil.copy(others.get(ending, FILES / f"formats/a.{ending}"), whole)
    content = whole.read_bytes()
    (tmp_path / f"cut.{ending}").write_bytes(content[: int(kept * len(content))])
    with pytest.raises(InputError, match=f"cut.{ending}"):
        read(f"cut.{ending}")


def test_a_column_of_remarks_is_no_part_of_a_field(tmp_path):
    values = noise(3, 4)
    rows = [f"{x},{y},{values[y, x]},checked" for y in range(3) for x in range(4)]
    (tmp_path / "a.csv").write_text("\n".join(["x,y,f,remarks", *rows]))
    assert not is_saved_matrix(tmp_path / "a.csv")
    with hearing() as said:
        (tree,) = read_field_trees(tmp_path / "a.csv")
    assert pairs_of(tree) == plain_pairs(values)
    assert "column 4 holds names or remarks" in said[0]


def test_vtkhdf_grids_pieces_and_steps():
    values, folder = (np.arange(60).reshape(3, 4, 5) * 37) % 61, DATA / "vtkhdf"
    with hearing():
        volume, pieces = read_field_trees(folder / "volume.vtkhdf", folder / "pieces.vtkhdf")
    assert pairs_of(volume) == plain_pairs(values)
    assert pairs_of(pieces) == plain_pairs(values.ravel()[:9])
    if not hasattr(vtkHDFReader, "SetStep"):
        with pytest.raises(InputError, match=r"steps\.vtkhdf"):
            read_field_trees(folder / "steps.vtkhdf")
        return
    steps = read_field_trees(folder / "steps.vtkhdf")
    assert list(map(pairs_of, steps)) == [plain_pairs(times * values) for times in (1, 2, 3)]
    assert [tree.field_data["Time"] for tree in steps] == [0, 0.5, 2]
