"""Points lie where the file says, and longitude wraps wherever it is stored."""

import numpy as np
import pytest
import xarray as xr

from field_support import pairs_of, plain_pairs
from labelled_support import STEPS, assert_holds, on_globe, peak, read, saved, top

ROWS, COLUMNS = np.mgrid[:6, :9]
EAST, NORTH = 10 + COLUMNS + 0.25 * ROWS, 40 + ROWS - 0.125 * COLUMNS
FIELD = STEPS[0]
RIGHT = [EAST[peak(FIELD)], NORTH[peak(FIELD)], 0]


@pytest.mark.parametrize(
    ("dims", "names", "is_listed"),
    [
        ("y x", "nav_lon nav_lat", False),
        ("j i", "longitude latitude", True),
        ("south_north west_east", "XLONG XLAT", False),
        ("eta_rho xi_rho", "lon_rho lat_rho", False),
        ("nlat nlon", "TLONG TLAT", True),
        ("yh xh", "geolon geolat", False),
        ("scanline ground_pixel", "lon lat", False),
        ("ny nx", "X Y", False),
    ],
)
def test_curvilinear_coordinates(dims, names, is_listed):
    dims, (x, y) = dims.split(), names.split()
    data = xr.Dataset({"f": (dims, FIELD), y: (dims, NORTH), x: (dims, EAST)})
    if is_listed:
        data = data.assign_coords({dim: np.arange(size) + 1 for dim, size in data.sizes.items()})
        data = data.set_coords([x, y])
        data[x].attrs["units"], data[y].attrs["units"] = "degrees_east", "degrees_north"
    (tree,), _ = assert_holds(saved(data), [FIELD])
    assert top(tree) == RIGHT


def test_a_moving_nest_with_a_staggered_grid_beside_it():
    dims, shifts = ("Time", "south_north", "west_east"), np.arange(3)[:, None, None]
    staggered = (*dims[:2], "west_east_stag"), np.zeros((3, 6, 10))
    data = xr.Dataset({"XLONG_U": staggered, "XLAT_U": staggered, "T2": (dims, STEPS)})
    data = data.assign(XLONG=(dims, EAST + shifts), XLAT=(dims, NORTH + 0 * shifts))
    trees, _ = assert_holds(saved(data), STEPS)
    assert [top(tree)[0] for tree in trees] == [EAST[peak(s)] + at for at, s in enumerate(STEPS)]


def test_an_ocean_volume_whose_land_has_no_coordinates():
    plane, land = ("y", "x"), (ROWS < 2) & (COLUMNS < 2)
    values = np.where(land, np.nan, STEPS)
    data = xr.Dataset({"votemper": (("deptht", *plane), values)}, {"deptht": [5.0, 15, 40]})
    data["nav_lon"], data["nav_lat"] = ((plane, np.where(land, np.nan, c)) for c in (EAST, NORTH))
    (tree,), _ = assert_holds(saved(data), [values])
    at = peak(values)
    assert top(tree) == [EAST[at[1:]], NORTH[at[1:]], [5, 15, 40][at[0]]]


def test_projected_axes_count_before_the_longitudes_beside_them():
    metres = {dim: (dim, 500.0 * np.arange(n), {"units": "m"}) for dim, n in (("y", 6), ("x", 9))}
    degrees = {"lon": (("y", "x"), EAST), "lat": (("y", "x"), NORTH)}
    (tree,), _ = read(xr.Dataset({"f": (("y", "x"), FIELD)}, {**metres, **degrees}))
    assert top(tree) == [500 * peak(FIELD)[1], 500 * peak(FIELD)[0], 0]


@pytest.mark.parametrize("order", ["lev lat lon", "lon lat lev", "lat lon lev", "lev lon lat"])
def test_longitude_is_x_wherever_it_is_stored(order):
    data = on_globe("lev", [3.0, 2, 1]).transpose(*order.split())
    (tree,), _ = read(saved(data), periodic="x")
    assert pairs_of(tree) == plain_pairs(STEPS, {"x"})
    at = peak(STEPS)
    assert top(tree) == [40 * at[2], 50 - 2 * at[1], 3 - at[0]]
    assert list(tree.periods) == [360, 0, 0]


@pytest.mark.parametrize("order", ["ji", "ij"])
def test_a_curvilinear_globe_wraps_along_its_longitudes(order):
    degrees = {"lon": (("j", "i"), (73 + 40 * COLUMNS + ROWS) % 360.0), "lat": (("j", "i"), NORTH)}
    data = xr.Dataset({"tos": (("j", "i"), FIELD)}, degrees).transpose(*order)
    (tree,), _ = read(data, periodic="x")
    assert (pairs_of(tree), tree.periods[0]) == (plain_pairs(FIELD, {"x"}), 360)
    assert "--periodic x" in read(data)[1]


def test_a_region_across_the_date_line_is_not_torn_apart():
    degrees = {"lon": (("y", "x"), (EAST + 345) % 360 - 180), "lat": (("y", "x"), NORTH)}
    (tree,), said = assert_holds(xr.Dataset({"f": (("y", "x"), FIELD)}, degrees), [FIELD])
    assert (tree.periods[0], said) == (360, "")
