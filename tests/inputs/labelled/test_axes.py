"""What is space, what counts members, and what is selected."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import netCDF4
import numpy as np
import pytest
import xarray as xr

from field_support import noise, pairs_of, plain_pairs
from labelled_support import LAT, LON, STEPS, assert_holds, on_globe, read, saved
from merge_tree_matching import InputError, tree_from_field
from merge_tree_matching.cli import main
from merge_tree_matching.inputs.labelled.values import Values

DAYS = {"units": "days since 2020-02-28"}
FOUR = noise(2, 3, 6, 9)


@pytest.mark.parametrize(
    ("axis", "labels", "attrs", "names"),
    [
        ("model", ["b", "a", "c"], {}, "b a c"),
        ("source_id", ["CESM2", "MIROC6", "UKESM"], {}, "CESM2 MIROC6 UKESM"),
        ("q", ["DJF", "MAM", "JJA"], {}, "DJF MAM JJA"),
        ("member_id", ["r1i1p1", "r2i1p1", "r3i1p1"], {}, "r1i1p1 r2i1p1 r3i1p1"),
        ("number", [0, 1, 2], {}, "number=0 number=1 number=2"),
        ("L", [0.5, 1.5, 2.5], {"standard_name": "forecast_period"}, "L=0.5 L=1.5 L=2.5"),
        ("tau", [6, 12, 18], {"units": "hours"}, "tau=6 tau=12 tau=18"),
        ("leadtime", [1, 2, 3], {}, "leadtime=1 leadtime=2 leadtime=3"),
        ("step", [0, 6, 12], {"units": "hours"}, "step=0 step=6 step=12"),
        ("e", [1, 2, 3], {"long_name": "ensemble member"}, "e=1 e=2 e=3"),
        ("date", [20200101, 20200102, 20200103], {}, "date=20200101 date=20200102 date=20200103"),
        ("S", [0, 1, 2], DAYS, "2020-02-28 2020-02-29 2020-03-01"),
        ("time", [0, 1, 2], {**DAYS, "calendar": "noleap"}, "2020-02-28 2020-03-01 2020-03-02"),
        ("time", [0, 1, 2], {"units": "months since 2020-01-01"}, "a_0 a_1 a_2"),
        ("realization", None, {}, "a_0 a_1 a_2"),
        ("time_counter", None, {}, "a_0 a_1 a_2"),
    ],
)
def test_members_are_named_by_their_labels(axis, labels, attrs, names):
    assert_holds(saved(on_globe(axis, labels, **attrs)), STEPS, names)


@pytest.mark.parametrize(
    "axis",
    [
        "lev",
        "plev",
        "olevel",
        "deptht",
        "bottom_top_stag",
        "s_rho",
        "z_t",
        "st_ocean",
        "isobaricInhPa",
        "model_level_number",
        "nVertLevels",
        "sigma",
        "height",
        "zl",
        "k",
    ],
)
def test_a_vertical_axis_is_space_by_its_name(axis):
    assert_holds(on_globe(axis), [STEPS])


@pytest.mark.parametrize("attrs", [{"positive": "up"}, {"units": "hPa"}, {"axis": "Z"}])
def test_a_vertical_axis_is_space_by_its_attributes(attrs):
    assert_holds(on_globe("q", [1, 2, 3], **attrs), [STEPS])


@pytest.mark.parametrize(
    ("axis", "attrs"),
    [("category", {}), ("pft", {}), ("wavelength", {"units": "m"}), ("confidence_level", {})],
)
def test_an_unknown_axis_needs_a_word(axis, attrs):
    data = on_globe(axis, [1, 2, 4], **attrs)
    with pytest.raises(InputError, match=f"'{axis}'.*--select {axis}=VALUE.*--members {axis}"):
        read(data)
    assert_holds(data, STEPS[2:], select={axis: 4})
    assert_holds(data, STEPS, members=axis)
    assert_holds(data, [STEPS], space=axis)
    assert_holds(data, STEPS[[2, 0]], members=axis, select={axis: [4, 1]})


def test_several_axes_of_members_in_any_place():
    labels = {"model": ["a", "b"], "lead": [6, 12, 18], "lat": LAT, "lon": LON}
    data = xr.Dataset({"tas": (("model", "lead", "lat", "lon"), FOUR)}, labels)
    names = " ".join(f"{model}/lead={lead}" for model in "ab" for lead in (6, 12, 18))
    path = saved(data.transpose("lon", "model", "lat", "lead"))
    trees, _ = assert_holds(path, FOUR.reshape(6, 6, 9), names)
    assert trees[4].field_data == {"model": "b", "lead": 12}
    assert_holds(path, FOUR[1], "lead=6 lead=12 lead=18", select={"model": "b"})


def test_labels_as_letters_beside_their_axis():
    """As classic NetCDF has them, and WRF its times."""
    data = on_globe("Time").assign(Times=("Time", [f"2020-01-0{d}_06:00:00" for d in "123"]))
    path = saved(data, format="NETCDF3_CLASSIC")
    assert_holds(path, STEPS, " ".join(data.Times.values))
    assert_holds(path, STEPS[1:2], select={"Time": "2020-01-02"})


def test_selection_by_date_by_rounded_number_and_by_index():
    path = saved(on_globe("time", [0, 1, 2], **DAYS))
    assert_holds(path, STEPS[:2], select={"time": "2020-02"})
    assert_holds(path, STEPS[2:], select={"time": np.datetime64("2020-03-01T00:00:00", "ns")})
    assert_holds(
        on_globe("depth", np.float32([0.1, 0.494, 5])), STEPS[1:2], select={"depth": 0.494}
    )
    assert_holds(on_globe("lev"), STEPS[1:2], select={"lev": 1})
    assert_holds(on_globe("lev"), STEPS, members="lev")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"select": {"lev": 600}}, "no lev=600. Select among: 1000, 850, 500"),
        ({"select": {"level": 500}}, "axis 'level', which --select names.*lat, lev, lon"),
        ({"members": "run"}, "axis 'run', which --members names"),
        ({"select": "lev=500"}, "Give a dict"),
        ({"select": {"lev": []}}, "Nothing is selected"),
        ({"members": "lev", "space": "lev"}, "Choose one"),
    ],
)
def test_a_slip_in_the_options(options, words):
    with pytest.raises(InputError, match=words):
        read(saved(on_globe("lev", [1000.0, 850, 500])), **options)


def test_a_single_level_must_be_the_one_selected():
    data = on_globe("lev", [1000, 850, 500]).isel(lev=2)
    assert_holds(data, STEPS[2:], select={"lev": 500})
    with pytest.raises(InputError, match="no lev=850"):
        read(data, select={"lev": 850})


@pytest.mark.parametrize("dims", [("lat", "lon"), ("row", "col"), ("a", "b"), ("NY", "NX")])
def test_an_unlimited_axis_of_a_plane_is_space(dims):
    path = saved(xr.Dataset({"h": (dims, STEPS[0])}), unlimited_dims=dims[:1])
    assert_holds(path, STEPS[:1])


def test_an_unlimited_axis_beside_a_plane_counts_members_unless_it_is_vertical():
    assert_holds(saved(on_globe("n"), unlimited_dims=["n"]), STEPS)
    assert_holds(saved(on_globe("depth"), unlimited_dims=["depth"]), [STEPS])


def test_an_empty_step_is_left_out():
    gap = STEPS.copy()
    gap[1] = np.nan
    data = on_globe("model", ["a", "b", "c"], gap)
    for given in data, saved(data):
        _, said = assert_holds(given, STEPS[::2], "a c")
        assert "step 1 'b': the step has no values, and is left out" in said
    unwritten = saved(data.fillna(netCDF4.default_fillvals["f8"]))
    assert_holds(unwritten, STEPS[::2], "a c")
    with pytest.raises(InputError, match="no step has any values"):
        read(saved(data * np.nan))


def test_objects_in_memory_decoded_lazy_or_bare():
    stored = (STEPS * 1000).astype("i2")
    stored[0, 1, 1], stored[1, 2, 2] = -1, 2000
    packed = on_globe("time", [0, 1, 2], stored, **DAYS, calendar="360_day")
    packed.tas.attrs.update(scale_factor=0.5, _FillValue=-1, valid_range=np.int16([0, 1000]))
    fields = np.where((stored < 0) | (stored > 1000), np.nan, stored / 2)
    names = "2020-02-28 2020-02-29 2020-02-30"
    with xr.open_dataset(saved(packed)) as opened:
        for given in packed, opened, opened.tas, opened.chunk(), "a.nc":
            assert_holds(given, fields, names)
    assert pairs_of(tree_from_field(xr.DataArray(STEPS))) == plain_pairs(STEPS)
    assert_holds(xr.DataArray(STEPS), STEPS, stack=True)


def test_the_field_is_found_among_what_describes_it():
    data = on_globe("time").rename(tas="t")
    data["areacella"] = data["mask"] = data.t[0]
    data["lat_bnds"] = ("lat", "bnds"), np.zeros((6, 2))
    data["mean"] = "time", np.zeros(3)
    assert_holds(data, STEPS)
    data["z"] = 2 * data.t
    with pytest.raises(InputError, match="among: t, z"):
        read(data)
    assert_holds(data, [*(2 * STEPS), *STEPS], array=["z", "t"])


def test_a_group_for_each_step():
    for at, step in zip([10, 2, 1], STEPS):
        group = xr.Dataset({"p": (("y", "x"), step), "q": (("y", "x"), -step)})
        group.to_netcdf("a.nc", "w" if at == 10 else "a", group=f"step_{at}")
    assert_holds("a.nc", STEPS[::-1], "step_1 step_2 step_10", array="p")
    assert_holds("a.nc", STEPS[1:2], array="step_2/p")
    with pytest.raises(InputError, match=r"among: p, q\."):
        read("a.nc")


def test_the_command_tells_how_it_understood_a_file(capsys):
    data = xr.Dataset({"q": (("time", "level", "lat", "lon"), FOUR)}, {"level": [9, 5, 2]})
    assert main([saved(data), "--select", "level=5"]) == 0
    said = "'q' is read on lat (6) by lon (9), at level=5, with a member for each time (2)."
    assert f"note: File a.nc: {said}" in capsys.readouterr().err
    assert main(["a.nc", "--select", "level"]) == 1
    assert "Give AXIS=VALUE" in capsys.readouterr().err


def test_a_file_is_closed_after_reading_and_read_anew():
    assert_holds(path := saved(on_globe("time")), STEPS)
    with netCDF4.Dataset(path, "a") as file:
        file["tas"][:] = -STEPS
    assert_holds(path, -STEPS)


def test_a_large_field_is_never_read_whole(monkeypatch):
    z, y, x = np.ogrid[:60, :300, :300]
    values = (np.sin(x / 20) + np.cos(y / 30) + np.sin(z / 9)).astype("f4")
    path = saved(xr.Dataset({"f": (("lon", "lat", "lev"), values.T)}), format="NETCDF3_64BIT")
    sizes, get = [], Values.__getitem__
    monkeypatch.setattr(
        Values, "__getitem__", lambda *given: sizes.append((part := get(*given)).size) or part
    )
    assert pairs_of(read(path)[0][0]) == pairs_of(tree_from_field(values))
    assert max(sizes) < values.size / 2


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork")
def test_forked_processes_do_not_share_their_place_in_a_file():
    steps = np.sort(noise(60, 40, 60).ravel()).reshape(60, 40, 60)
    path = saved(xr.Dataset({"f": (("time", "y", "x"), steps)}), format="NETCDF3_64BIT")
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as executor:
        trees, _ = read(path, executor=executor)
    assert [tree.values.max() for tree in trees] == steps.max(axis=(1, 2)).tolist()
